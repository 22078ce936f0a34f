/* SPDX-License-Identifier: MIT */
#include "modes/edid/describe.h"

#include <devg/host.h>

#define LONGEST_MESSAGE 128
#define VERSION_BYTES 8

static uint32_t read_bits(const struct dvg_bits *row, const uint8_t *data)
{
	const uint8_t *const first = data + row->offset;
	uint32_t bits = first[0];

	for (unsigned i = row->more_bytes; i; i--)
		bits |= (uint32_t)first[i] << 8 * i;
	return bits >> row->shift & row->mask;
}

static int64_t scaled(const struct dvg_bits *row, uint32_t bits)
{
	const int64_t value = (int64_t)bits + row->bias;

	if (!row->scale)
		return value;
	return (value * row->scale + (1 << row->fraction_bits >> 1)) >> row->fraction_bits;
}

static const char *choice_name(struct dvg_decoder *decoder, const struct dvg_bits *row,
			       const uint8_t *data, uint32_t bits)
{
	if (bits < row->name_count && row->names[bits])
		return row->names[bits];
	dvg_reportf(decoder, DEVG_EDID_WARNING, data + row->offset,
		    "\"%s\" has the reserved value %u", row->name, (unsigned)bits);
	return "reserved";
}

static const char *version_text(char text[VERSION_BYTES], uint32_t nibbles)
{
	devg_text_format(text, VERSION_BYTES, "%u.%u", (unsigned)nibbles >> 4,
			 (unsigned)nibbles & 0xf);
	return text;
}

/* A member of `field` that a type does not use may still hold what an earlier row left there. */
void dvg_put_fields(struct dvg_decoder *decoder, const struct dvg_bits *table, const uint8_t *data,
		    size_t bytes)
{
	struct devg_edid_field field = { .name = NULL };
	char version[VERSION_BYTES];

	for (const struct dvg_bits *row = table; row->name; row++) {
		if ((size_t)row->offset + row->more_bytes >= bytes)
			continue;
		const uint32_t bits = read_bits(row, data);

		field.name = row->name;
		field.unit = row->unit;
		field.type = row->type;
		field.value = bits;
		if (row->type == DEVG_EDID_SET) {
			field.names = row->names;
			field.value =
				bits & ~(UINT32_MAX << row->name_count) & ~(uint32_t)row->gaps;
		} else if (row->type == DEVG_EDID_TEXT) {
			field.text = row->names ? choice_name(decoder, row, data, bits) :
						  version_text(version, bits);
		} else if (row->type == DEVG_EDID_NUMBER) {
			if (!bits && row->zero_is_unstated)
				continue;
			field.decimals = row->decimals;
			field.value = scaled(row, bits);
		}
		decoder->visitor.field(decoder->user, &field);
	}
}

void dvg_put_number(struct dvg_decoder *decoder, const char *name, int64_t value, uint32_t decimals,
		    const char *unit)
{
	const struct devg_edid_field field = { .name = name,
					       .unit = unit,
					       .type = DEVG_EDID_NUMBER,
					       .decimals = decimals,
					       .value = value };

	decoder->visitor.field(decoder->user, &field);
}

void dvg_put_text(struct dvg_decoder *decoder, const char *name, const char *text)
{
	const struct devg_edid_field field = { .name = name, .type = DEVG_EDID_TEXT, .text = text };

	decoder->visitor.field(decoder->user, &field);
}

void dvg_put_oui(struct dvg_decoder *decoder, uint32_t oui)
{
	char text[] = "00-00-00";

	for (unsigned i = 0; i < 6; i++)
		text[i + i / 2] = "0123456789ABCDEF"[oui >> (20 - 4 * i) & 0xf];
	dvg_put_text(decoder, "OUI", text);
}

static void put_data(struct dvg_decoder *decoder, enum devg_edid_type type, const char *name,
		     const uint8_t *data, size_t count)
{
	const struct devg_edid_field field = {
		.name = name, .type = type, .value = (int64_t)count, .data = data
	};

	if (count)
		decoder->visitor.field(decoder->user, &field);
}

void dvg_put_list(struct dvg_decoder *decoder, const char *name, const uint8_t *data, size_t count)
{
	put_data(decoder, DEVG_EDID_LIST, name, data, count);
}

void dvg_put_bytes(struct dvg_decoder *decoder, const char *name, const uint8_t *data, size_t bytes)
{
	put_data(decoder, DEVG_EDID_BYTES, name, data, bytes);
}

void dvg_copy_text(char *text, size_t capacity, const uint8_t *data, size_t bytes)
{
	const size_t most = DVG_MIN(bytes, capacity - 1);
	size_t length = 0;

	for (; length < most && data[length] && data[length] != '\n'; length++)
		text[length] = (char)data[length];
	while (length && (text[length - 1] == ' ' || text[length - 1] == '\r'))
		length--;
	text[length] = '\0';
}

const struct dvg_block_type *dvg_find_type(const struct dvg_block_type *types, size_t count,
					   uint32_t tag)
{
	for (; count--; types++)
		if (types->tag == tag)
			return types;
	return NULL;
}

void dvg_put_block(struct dvg_decoder *decoder, const struct dvg_block_type *type,
		   const struct dvg_data_block *block)
{
	if (block->bytes < type->least_bytes) {
		dvg_reportf(decoder, DEVG_EDID_WARNING, block->start,
			    "the \"%s\" block has %zu bytes of data, and needs %u", type->name,
			    block->bytes, type->least_bytes);
		dvg_put_bytes(decoder, "Data", block->data, block->bytes);
		return;
	}
	if (type->fields)
		dvg_put_fields(decoder, type->fields, block->data, block->bytes);
	if (type->describe)
		type->describe(decoder, block);
	if (!type->fields && !type->describe)
		dvg_put_bytes(decoder, "Data", block->data, block->bytes);
}

void dvg_report(struct dvg_decoder *decoder, enum devg_edid_severity severity, const uint8_t *at,
		const char *message)
{
	const uint32_t position = (uint32_t)(at - decoder->edid);
	const struct devg_edid_finding finding = { message, severity, position / EDID_BLOCK,
						   position % EDID_BLOCK };

	if (severity == DEVG_EDID_ERROR)
		decoder->summary.status = DEVG_EDID_DAMAGED;
	decoder->visitor.finding(decoder->user, &finding);
}

void dvg_reportf(struct dvg_decoder *decoder, enum devg_edid_severity severity, const uint8_t *at,
		 const char *format, ...)
{
	char message[LONGEST_MESSAGE];
	va_list arguments;

	va_start(arguments, format);
	devg_text_vformat(message, sizeof(message), format, arguments);
	va_end(arguments);
	dvg_report(decoder, severity, at, message);
}

void dvg_note_variable_refresh(struct dvg_decoder *decoder, uint32_t feature, uint32_t min_hz,
			       uint32_t max_hz)
{
	struct devg_edid_summary *const summary = &decoder->summary;

	if (!min_hz || (max_hz && max_hz <= min_hz))
		return;
	summary->features |= feature;
	if (!summary->min_variable_hz || min_hz < summary->min_variable_hz)
		summary->min_variable_hz = min_hz;
	summary->max_variable_hz = DVG_MAX(summary->max_variable_hz, max_hz);
}
