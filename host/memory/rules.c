/* SPDX-License-Identifier: MIT */
#include "host/memory/rules.h"

#include "base/util.h"
#include "host/posix/range.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define SEPARATORS " \t\f\v,;="
#define HEX_DIGITS "0123456789abcdefABCDEF"
#define DEFAULT_RAM_BASE 0x80000000
#define DEFAULT_RAM_BYTES (512 << 20)
#define RAM_LIMIT (UINT64_C(1) << 32)
#define MAX_IRQ_HZ 10000

/* After the first failure every take_*() gives 0, so a statement reads straight through. */
struct parser {
	struct memory_rules *rules;
	const char *name;
	unsigned line;
	char *rest; /* of the line */
	const struct statement *statement;
	uint64_t base;
	size_t value_count;
	uint32_t seen; /* a bit for each row of `statements` */
	devg_status status;
};

struct statement {
	const char *keyword, *usage;
	void (*parse)(struct parser *parser);
	enum memory_rule_kind kind;
	bool once;
};

static DEVG_PRINTF(2, 3) void complain(struct parser *parser, const char *format, ...)
{
	char text[256];
	va_list arguments;

	if (parser->status)
		return;
	va_start(arguments, format);
	devg_text_vformat(text, sizeof(text), format, arguments);
	va_end(arguments);
	for (char *c = text; *c; c++)
		if (*c < ' ' || *c > '~')
			*c = '?';
	parser->status =
		devg_error_set(DEVG_ERR_BAD_DATA, "%s:%u: %s", parser->name, parser->line, text);
}

/* ---- Words and numbers ---- */

static bool has_word(struct parser *parser)
{
	parser->rest += strspn(parser->rest, SEPARATORS);
	return *parser->rest && !parser->status;
}

static void complain_of_form(struct parser *parser)
{
	complain(parser, "the form is '%s %s'", parser->statement->keyword,
		 parser->statement->usage);
}

static const char *take_word(struct parser *parser)
{
	if (!has_word(parser)) {
		complain_of_form(parser);
		return "";
	}
	char *const word = parser->rest;

	parser->rest += strcspn(word, SEPARATORS);
	if (*parser->rest)
		*parser->rest++ = '\0';
	return word;
}

/* Skips `prefix` if the next word begins with it. */
static bool take_prefix(struct parser *parser, const char *prefix)
{
	if (!has_word(parser) || strncasecmp(parser->rest, prefix, strlen(prefix)) != 0)
		return false;
	parser->rest += strlen(prefix);
	return true;
}

/* How far a suffix shifts its number, or -1. Those of C let values be pasted from a header. */
static int shift_of(const char *suffix)
{
	static const struct {
		const char *text;
		int shift;
	} suffixes[] = { { "", 0 },	{ "u", 0 },  { "ul", 0 },   { "ull", 0 }, { "k", 10 },
			 { "kib", 10 }, { "m", 20 }, { "mib", 20 }, { "g", 30 },  { "gib", 30 } };

	for (size_t i = 0; i < DVG_COUNT(suffixes); i++)
		if (strcasecmp(suffix, suffixes[i].text) == 0)
			return suffixes[i].shift;
	return -1;
}

static uint64_t take_number(struct parser *parser, uint64_t max)
{
	const char *const word = take_word(parser);
	char *suffix;

	errno = 0;
	const uint64_t number = strtoull(word, &suffix, 0);
	const int shift = shift_of(suffix);

	/* "0010" could be meant as binary, octal, decimal or hexadecimal. */
	if (!isdigit((uint8_t)word[0]) || shift < 0 ||
	    (word[0] == '0' && isdigit((uint8_t)word[1])))
		complain(parser, "'%.*s' is not a number such as 64, 0x40 or 16M", 40, word);
	else if (errno || number > max >> shift)
		complain(parser, "'%.*s' is above the limit of 0x%llx", 40, word,
			 (unsigned long long)max);
	else if (!parser->status)
		return number << shift;
	return 0;
}

static uint64_t take_register(struct parser *parser)
{
	uint64_t key;

	if (take_prefix(parser, "io:"))
		return MEMORY_PORT_KEYS + take_number(parser, MEMORY_PORT_COUNT - 1);
	if (take_prefix(parser, "config:"))
		key = MEMORY_CONFIG_KEYS + take_number(parser, MEMORY_CONFIG_BYTES - 1);
	else
		key = parser->base + take_number(parser, MEMORY_SPACE_BYTES - 1 - parser->base);
	if (key % 4)
		complain(parser, "a register has 32 bits, so its address is a multiple of 4");
	return key;
}

static uint32_t take_bits(struct parser *parser, uint64_t key)
{
	return (uint32_t)take_number(parser, dvg_all_ones(memory_register_bytes(key)));
}

static struct memory_operand take_operand(struct parser *parser, uint64_t max)
{
	if (take_prefix(parser, "@"))
		return (struct memory_operand){ take_register(parser), true };
	return (struct memory_operand){ take_number(parser, max), false };
}

/* ---- Statements about a register ---- */

static struct memory_rule *begin_rule(struct parser *parser)
{
	struct memory_rule *const rule = &parser->rules->rules[parser->rules->count++];

	rule->kind = parser->statement->kind;
	rule->key = take_register(parser);
	rule->mask = UINT32_MAX;
	rule->line = parser->line;
	return rule;
}

static void parse_value(struct parser *parser)
{
	struct memory_rule *const rule = begin_rule(parser);

	rule->value = take_bits(parser, rule->key);
	if (rule->kind == MEMORY_FIXED && has_word(parser))
		rule->mask = take_bits(parser, rule->key);
}

static void parse_mask(struct parser *parser)
{
	struct memory_rule *const rule = begin_rule(parser);

	rule->mask = take_bits(parser, rule->key);
	if (rule->kind == MEMORY_SELF_CLEAR && has_word(parser))
		rule->count = (uint32_t)take_number(parser, UINT32_MAX);
}

static void parse_follow(struct parser *parser)
{
	struct memory_rule *const rule = begin_rule(parser);

	rule->mask = take_bits(parser, rule->key);
	rule->source = take_register(parser);
	rule->value = take_bits(parser, rule->source);
}

static void parse_sequence(struct parser *parser)
{
	struct memory_rule *const rule = begin_rule(parser);
	uint32_t *const values = parser->rules->values + parser->value_count;

	do
		values[rule->count++] = take_bits(parser, rule->key);
	while (has_word(parser));
	rule->values = values;
	parser->value_count += rule->count;
}

/* ---- Statements about the device ---- */

static void parse_base(struct parser *parser)
{
	parser->base = take_number(parser, MEMORY_SPACE_BYTES - 1);
}

static void parse_interrupt(struct parser *parser)
{
	parser->rules->irq = (int)take_number(parser, INT32_MAX);
	parser->rules->irq_hz = (uint32_t)take_number(parser, UINT32_MAX);
	if (parser->rules->irq_hz < 1 || parser->rules->irq_hz > MAX_IRQ_HZ)
		complain(parser, "an interrupt comes 1 to %d times a second", MAX_IRQ_HZ);
	if (!has_word(parser))
		return;
	const struct memory_rule *const rule = &parser->rules->rules[parser->rules->count];

	parse_mask(parser);
	parser->rules->irq_key = rule->key;
	parser->rules->irq_bits = rule->mask;
}

static void parse_framebuffer(struct parser *parser)
{
	struct memory_rules *const rules = parser->rules;

	rules->frame_address = take_operand(parser, MEMORY_SPACE_BYTES - 1);
	const char *const name = take_word(parser);

	for (devg_format format = DEVG_FORMAT_XRGB8888; format < DEVG_FORMAT_PAL8; format++) {
		if (strcasecmp(name, devg_format_name(format)) == 0) {
			rules->frame_format = format;
			rules->has_frame = true;
		}
	}
	if (!rules->has_frame)
		complain(parser, "'%.*s' is none of xrgb8888, rgb888, rgb565 and argb1555", 40,
			 name);
	if (has_word(parser))
		rules->frame_stride = take_operand(parser, UINT32_MAX);
}

static void check_one_identity(struct parser *parser)
{
	if (parser->rules->is_pci && parser->rules->platform[0])
		complain(parser, "a device has PCI ids or a platform name, not both");
}

static void parse_pci(struct parser *parser)
{
	const char *const ids = take_word(parser);

	if (strlen(ids) != 9 || strspn(ids, HEX_DIGITS) != 4 || ids[4] != ':' ||
	    strspn(ids + 5, HEX_DIGITS) != 4) {
		complain_of_form(parser);
		return;
	}
	parser->rules->is_pci = true;
	parser->rules->pci_vendor = (uint16_t)strtoul(ids, NULL, 16);
	parser->rules->pci_device = (uint16_t)strtoul(ids + 5, NULL, 16);
	check_one_identity(parser);
}

static void parse_platform(struct parser *parser)
{
	char *const platform = parser->rules->platform;
	const char *const name = take_word(parser);

	devg_text_format(platform, sizeof(parser->rules->platform), "%s", name);
	for (size_t i = 0; name[i] && !parser->status; i++)
		if (!platform[i] || name[i] < '!' || name[i] > '~')
			complain(parser, "a platform name is at most 63 ASCII characters");
	check_one_identity(parser);
}

static void parse_bar(struct parser *parser)
{
	struct dvg_bar *const bar = &parser->rules->bars[take_number(parser, DVG_PCI_BARS - 1)];

	if (!parser->rules->is_pci)
		complain(parser, "'bar' needs a 'pci' line before it");
	if (bar->bytes)
		complain(parser, "that BAR is given twice");
	bar->is_port = take_prefix(parser, "io:");
	const uint64_t limit = bar->is_port ? MEMORY_PORT_COUNT : RAM_LIMIT;

	bar->base = take_number(parser, limit - 1);
	bar->bytes = take_number(parser, limit - bar->base);
	if (!bar->bytes)
		complain(parser, "a BAR cannot be empty");
}

static void parse_ram(struct parser *parser)
{
	struct memory_rules *const rules = parser->rules;

	rules->ram_base = take_number(parser, RAM_LIMIT - 1);
	rules->ram_bytes = take_number(parser, RAM_LIMIT - rules->ram_base);
	if (!rules->ram_bytes || (rules->ram_base | rules->ram_bytes) % dvg_page_bytes())
		complain(parser, "RAM is whole pages of %zu bytes", dvg_page_bytes());
}

static const struct statement statements[] = {
	{ "value", "REGISTER VALUE", parse_value, MEMORY_VALUE, false },
	{ "fixed", "REGISTER VALUE [MASK]", parse_value, MEMORY_FIXED, false },
	{ "self-clear", "REGISTER MASK [READS]", parse_mask, MEMORY_SELF_CLEAR, false },
	{ "write-1-clear", "REGISTER MASK", parse_mask, MEMORY_WRITE_1_CLEAR, false },
	{ "follow", "REGISTER MASK SOURCE SOURCE-MASK", parse_follow, MEMORY_FOLLOW, false },
	{ "follow-not", "REGISTER MASK SOURCE SOURCE-MASK", parse_follow, MEMORY_FOLLOW_NOT,
	  false },
	{ "sequence", "REGISTER VALUE...", parse_sequence, MEMORY_SEQUENCE, false },
	{ "cycle", "REGISTER VALUE...", parse_sequence, MEMORY_CYCLE, false },
	{ "interrupt", "NUMBER HZ [REGISTER MASK]", parse_interrupt, MEMORY_RAISE, true },
	{ "base", "ADDRESS", .parse = parse_base },
	{ "framebuffer", "ADDRESS|@REGISTER FORMAT [STRIDE|@REGISTER]", parse_framebuffer,
	  .once = true },
	{ "pci", "VVVV:DDDD", parse_pci, .once = true },
	{ "bar", "INDEX ADDRESS BYTES", .parse = parse_bar },
	{ "platform", "NAME", parse_platform, .once = true },
	{ "ram", "ADDRESS BYTES", parse_ram, .once = true },
};

/* ---- Lines ---- */

static void complain_of_keyword(struct parser *parser, const char *keyword)
{
	char known[160];
	size_t used = 0;

	for (size_t i = 0; i < DVG_COUNT(statements); i++)
		used += devg_text_format(known + used, sizeof(known) - used, "%s%s", i ? ", " : "",
					 statements[i].keyword);
	complain(parser, "'%.*s' is none of %s", 40, keyword, known);
}

static void parse_line(struct parser *parser, char *line)
{
	line[strcspn(line, "#")] = '\0';
	char *const comment = strstr(line, "//");
	size_t row = 0;

	if (comment)
		*comment = '\0';
	parser->rest = line;
	if (!has_word(parser))
		return;
	const char *const keyword = take_word(parser);

	while (row < DVG_COUNT(statements) && strcasecmp(keyword, statements[row].keyword) != 0)
		row++;
	if (row == DVG_COUNT(statements)) {
		complain_of_keyword(parser, keyword);
		return;
	}
	parser->statement = &statements[row];
	if (parser->statement->once && parser->seen >> row & 1)
		complain(parser, "'%s' is given twice", parser->statement->keyword);
	parser->seen |= UINT32_C(1) << row;
	parser->statement->parse(parser);
	if (has_word(parser))
		complain_of_form(parser);
}

/* Only comments can hold more than ASCII, so UTF-16 needs no real decoding. */
static size_t narrow_utf16(uint8_t *text, size_t bytes)
{
	const bool little = bytes >= 2 && text[0] == 0xff && text[1] == 0xfe;
	size_t length = 0;

	if (!little && !(bytes >= 2 && text[0] == 0xfe && text[1] == 0xff))
		return bytes;
	for (size_t at = 2; at + 1 < bytes; at += 2)
		text[length++] = text[at + little] ? '?' : text[at + !little];
	text[length] = '\0';
	return length;
}

/* Byte-order marks, and the no-break spaces that come with text from a data sheet. */
static void blank_invisibles(char *text)
{
	static const char *const marks[] = { "\xef\xbb\xbf", "\xc2\xa0", "\xa0" };

	for (size_t i = 0; i < DVG_COUNT(marks); i++)
		for (char *at = text; (at = strstr(at, marks[i]));)
			memset(at, ' ', strlen(marks[i]));
}

static int compare_rules(const void *left, const void *right)
{
	const struct memory_rule *const a = left, *const b = right;

	if (a->key != b->key)
		return a->key < b->key ? -1 : 1;
	return (a->line > b->line) - (a->line < b->line);
}

devg_status dvg_memory_rules_parse(const char *name, char *text, size_t bytes,
				   struct memory_rules *rules)
{
	struct parser parser = { .rules = rules, .name = name };
	const char *const end = text + narrow_utf16((uint8_t *)text, bytes);

	/* A keyword and its line's end take six bytes at least, and a value takes two. */
	*rules = (struct memory_rules){
		.rules = devg_host_alloc((bytes / 6 + 1) * sizeof(*rules->rules)),
		.values = devg_host_alloc((bytes / 2 + 1) * sizeof(*rules->values)),
		.ram_base = DEFAULT_RAM_BASE,
		.ram_bytes = DEFAULT_RAM_BYTES,
		.irq = -1,
	};
	if (!rules->rules || !rules->values)
		return DEVG_ERR_NO_MEMORY;
	blank_invisibles(text);
	for (char *line = text, *next; line < end && !parser.status; line = next) {
		char *const stop = line + strcspn(line, "\r\n");

		parser.line++;
		if (!*stop && stop < end)
			complain(&parser, "this is not text; save the file as UTF-8");
		next = stop + (stop[0] == '\r' && stop[1] == '\n' ? 2 : 1);
		*stop = '\0';
		parse_line(&parser, line);
	}
	qsort(rules->rules, rules->count, sizeof(*rules->rules), compare_rules);
	return parser.status;
}

size_t dvg_memory_rules_find(const struct memory_rules *rules, uint64_t key)
{
	size_t first = 0;

	for (size_t end = rules->count; first < end;) {
		const size_t middle = first + (end - first) / 2;

		if (rules->rules[middle].key < key)
			first = middle + 1;
		else
			end = middle;
	}
	return first;
}

void dvg_memory_rules_release(struct memory_rules *rules)
{
	devg_host_free(rules->rules);
	devg_host_free(rules->values);
}
