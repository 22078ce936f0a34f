/* SPDX-License-Identifier: MIT */
/* udi_snprintf(), whose conversions are not those of C. */
#include "udi-adapter/env/env.h"

struct output {
	char *text;
	size_t capacity, length;
};

struct field {
	bool zeros, left;
	size_t width;
};

static void put(struct output *out, const char *text, size_t length)
{
	length = DVG_MIN(length, out->capacity - 1 - out->length);
	memcpy(out->text + out->length, text, length);
	out->length += length;
}

static void pad(struct output *out, const char *filler, size_t count)
{
	for (count = DVG_MIN(count, out->capacity); count; count--)
		put(out, filler, 1);
}

static void put_field(struct output *out, const struct field *field, const char *text,
		      size_t length)
{
	const size_t padding = field->width > length ? field->width - length : 0;

	if (field->zeros && *text == '-') {
		put(out, text++, 1);
		length--;
	}
	if (!field->left)
		pad(out, field->zeros ? "0" : " ", padding);
	put(out, text, length);
	if (field->left)
		pad(out, " ", padding);
}

static void put_hex(struct output *out, const struct field *field, uint64_t value, bool upper)
{
	char digits[17];

	put_field(out, field, digits,
		  devg_text_format(digits, sizeof(digits), upper ? "%llX" : "%llx",
				   (unsigned long long)value));
}

static void put_integer(struct output *out, const struct field *field, char conversion,
			unsigned bits, uint32_t value)
{
	const uint32_t mask = UINT32_MAX >> (32 - bits);
	const bool negative = conversion != 'u' && value >> (bits - 1) & 1;
	char digits[12];

	if (conversion == 'x' || conversion == 'X')
		put_hex(out, field, value & mask, conversion == 'X');
	else
		put_field(out, field, digits,
			  devg_text_format(digits, sizeof(digits), "%s%lu", negative ? "-" : "",
					   (unsigned long)((negative ? 0 - value : value) & mask)));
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
	const struct field plain = { 0 };
	size_t length = strcspn(at, ":,>");
	bool named = false;

	put(out, at, length);
	put(out, "=", 1);
	for (at += length; *at == ':'; at += length) {
		at++;
		const bool matches = take_number(&at) == value && !named;

		length = strcspn(at, ":,>");
		if (matches)
			put(out, at, length);
		named |= matches;
	}
	if (!named)
		put_hex(out, &plain, value, true);
	return at;
}

/* `at` follows the "<". Gives what follows the ">". */
static const char *put_bits(struct output *out, const char *at, uint32_t value)
{
	const char *separator = "";

	put(out, "<", 1);
	while (*at && *at != '>') {
		const bool inverted = *at == '~';

		at += inverted;
		const uint32_t low = take_number(&at) % 32;
		const bool is_field = *at == '-' && at[-1] != '=';
		const size_t length = strcspn(at, ",>");

		if (is_field || (value >> low & 1) != inverted) {
			put(out, separator, strlen(separator));
			separator = ", ";
			if (!is_field)
				put(out, at, length);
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
	put(out, ">", 1);
	return at + (*at == '>');
}

/* `at` follows the "%". Gives what follows the conversion. */
static const char *convert(struct output *out, const char *at, va_list *arguments)
{
	const char *const start = at - 1;
	struct field field = { .zeros = *at == '0', .left = *at == '-' };

	for (at += field.left; *at >= '0' && *at <= '9'; at++)
		field.width = DVG_MIN(field.width * 10 + (size_t)(*at - '0'), UINT16_MAX);
	const unsigned bits = *at == 'h' ? 16 : *at == 'b' ? 8 : 32;

	at += bits != 32;
	if (!*at) {
		put(out, start, (size_t)(at - start));
		return at;
	}
	if (strchr("diuxX", *at)) {
		put_integer(out, &field, *at, bits, va_arg(*arguments, udi_ubit32_t));
	} else if (*at == 'p' || *at == 'P') {
		put_hex(out, &field, (uintptr_t)va_arg(*arguments, void *), *at == 'P');
	} else if (*at == 'a' || *at == 'A') {
		put_hex(out, &field, va_arg(*arguments, uint64_t), *at == 'A');
	} else if (*at == 'c') {
		const char c = (char)va_arg(*arguments, int);

		put_field(out, &field, &c, 1);
	} else if (*at == 's') {
		const char *text = va_arg(*arguments, const char *);

		text = text ? text : "(null)";
		put_field(out, &field, text, strlen(text));
	} else if (*at == '<') {
		return put_bits(out, at + 1, va_arg(*arguments, udi_ubit32_t));
	} else {
		put(out, start, *at == '%' ? 1 : (size_t)(at + 1 - start));
	}
	return at + 1;
}

udi_size_t udi_vsnprintf(char *s, udi_size_t max_bytes, const char *format, va_list ap)
{
	struct output out = { s, max_bytes, 0 };
	va_list arguments;

	if (!max_bytes)
		return 0;
	va_copy(arguments, ap);
	while (*format) {
		const size_t plain = strcspn(format, "%");

		put(&out, format, plain);
		format += plain;
		if (*format)
			format = convert(&out, format + 1, &arguments);
	}
	va_end(arguments);
	s[out.length] = '\0';
	return out.length;
}

udi_size_t udi_snprintf(char *s, udi_size_t max_bytes, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	const size_t length = udi_vsnprintf(s, max_bytes, format, arguments);
	va_end(arguments);
	return length;
}
