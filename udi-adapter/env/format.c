/* SPDX-License-Identifier: MIT */
/* udi_snprintf(), whose conversions are not those of C. Each is translated into one that is. */
#include "udi-adapter/env/env.h"

#define WIDEST_FIELD 4096

struct output {
	char *next;
	size_t room; /* with the NUL */
};

struct field {
	int width; /* negative to align left */
	bool zeros;
};

DEVG_PRINTF(2, 3)
static void put(struct output *out, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	const size_t length = devg_text_vformat(out->next, out->room, format, arguments);
	va_end(arguments);
	out->next += length;
	out->room -= length;
}

static void put_text(struct output *out, const char *text, size_t length)
{
	put(out, "%.*s", (int)DVG_MIN(length, INT32_MAX), text);
}

/* Unlike C, UDI pads text with zeros too. Gives the width that is left for the text. */
static int put_zeros(struct output *out, struct field field, size_t length)
{
	if (!field.zeros)
		return field.width;
	for (; length < (size_t)field.width; length++)
		put(out, "0");
	return 0;
}

static void put_hex(struct output *out, struct field field, unsigned long long value, bool upper)
{
	put(out, upper ? "%*.*llX" : "%*.*llx", field.width, field.zeros ? field.width : 1, value);
}

static void put_integer(struct output *out, struct field field, char conversion, unsigned bits,
			uint32_t value)
{
	const long long modulus = 1LL << bits;
	long long number = value & (modulus - 1);

	if (conversion == 'x' || conversion == 'X') {
		put_hex(out, field, (unsigned long long)number, conversion == 'X');
		return;
	}
	if (conversion != 'u' && number >= modulus / 2)
		number -= modulus;
	put(out, field.zeros ? "%0*lld" : "%*lld", field.width, number);
}

/* Takes a number and the "=" after it. */
static uint32_t take_number(const char **at)
{
	char *end;
	const uint32_t number = udi_strtou32(*at, &end, 10);

	*at = end + (*end == '=');
	return number;
}

/* The rest of "4-5=Speed:0=Low:1=High", from "Speed" on: the label, and the value by name. */
static const char *put_bit_field(struct output *out, const char *at, uint32_t value)
{
	size_t length = strcspn(at, ":,>");
	bool named = false;

	put_text(out, at, length);
	put(out, "=");
	for (at += length; *at == ':'; at += length) {
		at++;
		const bool matches = take_number(&at) == value && !named;

		length = strcspn(at, ":,>");
		if (matches)
			put_text(out, at, length);
		named |= matches;
	}
	if (!named)
		put(out, "%X", (unsigned)value);
	return at;
}

/* `at` follows the "<". Gives what follows the ">". */
static const char *put_bits(struct output *out, const char *at, uint32_t value)
{
	const char *separator = "";

	put(out, "<");
	while (*at && *at != '>') {
		const bool inverted = *at == '~';

		at += inverted;
		const uint32_t low = take_number(&at) % 32;
		const bool is_field = *at == '-' && at[-1] != '=';
		const size_t length = strcspn(at, ",>");

		if (is_field || (value >> low & 1) != inverted) {
			put(out, "%s", separator);
			separator = ", ";
			if (!is_field)
				put_text(out, at, length);
		}
		if (is_field) {
			at++;
			const uint32_t high = take_number(&at) % 32;

			at = put_bit_field(out, at, (value & UINT32_MAX >> (31 - high)) >> low);
		} else {
			at += length;
		}
		at += *at == ',';
	}
	put(out, ">");
	return at + (*at == '>');
}

/* `at` follows the "%". Gives what follows the conversion. */
static const char *convert(struct output *out, const char *at, va_list *arguments)
{
	const char *const start = at - 1;
	const bool left = *at == '-';
	struct field field = { 0 };

	for (at += left; *at >= '0' && *at <= '9'; at++)
		field.width = DVG_MIN(field.width * 10 + (*at - '0'), WIDEST_FIELD);
	field.zeros = start[1] == '0' && field.width;
	field.width = left ? -field.width : field.width;
	const unsigned bits = *at == 'h' ? 16 : *at == 'b' ? 8 : 32;

	at += bits != 32;
	if (!*at) {
		put_text(out, start, (size_t)(at - start));
		return at;
	}
	if (strchr("diuxX", *at)) {
		put_integer(out, field, *at, bits, va_arg(*arguments, udi_ubit32_t));
	} else if (*at == 'p' || *at == 'P') {
		put_hex(out, field, (uintptr_t)va_arg(*arguments, void *), *at == 'P');
	} else if (*at == 'a' || *at == 'A') {
		put_hex(out, field, va_arg(*arguments, uint64_t), *at == 'A');
	} else if (*at == 'c') {
		put(out, "%*c", put_zeros(out, field, 1), va_arg(*arguments, int));
	} else if (*at == 's') {
		const char *text = va_arg(*arguments, const char *);

		text = text ? text : "(null)";
		put(out, "%*s", put_zeros(out, field, strlen(text)), text);
	} else if (*at == '<') {
		return put_bits(out, at + 1, va_arg(*arguments, udi_ubit32_t));
	} else {
		put_text(out, start, *at == '%' ? 1 : (size_t)(at + 1 - start));
	}
	return at + 1;
}

udi_size_t udi_vsnprintf(char *s, udi_size_t max_bytes, const char *format, va_list ap)
{
	struct output out = { s, max_bytes };
	va_list arguments;

	if (!max_bytes)
		return 0;
	va_copy(arguments, ap);
	while (*format) {
		const size_t plain = strcspn(format, "%");

		put_text(&out, format, plain);
		format += plain;
		if (*format)
			format = convert(&out, format + 1, &arguments);
	}
	va_end(arguments);
	*out.next = '\0';
	return max_bytes - out.room;
}

udi_size_t udi_snprintf(char *s, udi_size_t max_bytes, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	const size_t length = udi_vsnprintf(s, max_bytes, format, arguments);
	va_end(arguments);
	return length;
}
