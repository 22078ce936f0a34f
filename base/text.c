/* SPDX-License-Identifier: MIT */
/* printf formatting for code that has no C library. */
#include <devg/host.h>

#include <string.h>

#define WIDEST_FIELD 4096

struct sink {
	char *text;
	size_t length, room;
};

enum length {
	LENGTH_INT,
	LENGTH_LONG,
	LENGTH_LONG_LONG
};

struct field {
	bool left, zeros, prefixed;
	int width, precision;
	enum length length;
};

static void put(struct sink *sink, const char *text, size_t length)
{
	while (length-- && sink->length < sink->room)
		sink->text[sink->length++] = *text++;
}

static void pad(struct sink *sink, char filler, int count)
{
	while (count-- > 0)
		put(sink, &filler, 1);
}

static void put_field(struct sink *sink, const struct field *field, const char *prefix, int zeros,
		      const char *text, size_t length)
{
	const size_t used = strlen(prefix) + (size_t)zeros + length;
	const int spare = used < (size_t)field->width ? field->width - (int)used : 0;

	if (!field->left && !field->zeros)
		pad(sink, ' ', spare);
	put(sink, prefix, strlen(prefix));
	pad(sink, '0', zeros + (!field->left && field->zeros ? spare : 0));
	put(sink, text, length);
	if (field->left)
		pad(sink, ' ', spare);
}

static void put_number(struct sink *sink, const struct field *field, const char *prefix,
		       unsigned long long value, char conversion)
{
	const char *const glyphs = conversion == 'X' ? "0123456789ABCDEF" : "0123456789abcdef";
	const unsigned base = conversion == 'u' ? 10 : conversion == 'o' ? 8 : 16;
	char digits[24];
	int count = 0;

	do {
		digits[sizeof(digits) - (size_t)++count] = glyphs[value % base];
		value /= base;
	} while (value);
	put_field(sink, field, prefix, field->precision > count ? field->precision - count : 0,
		  digits + sizeof(digits) - count, (size_t)count);
}

static void put_string(struct sink *sink, const struct field *field, const char *text)
{
	size_t length = 0;

	if (!text)
		text = "(null)";
	while ((field->precision < 0 || length < (size_t)field->precision) && text[length])
		length++;
	put_field(sink, field, "", 0, text, length);
}

static int read_count(const char **format, va_list *arguments)
{
	int count = 0;

	if (**format == '*') {
		++*format;
		return va_arg(*arguments, int);
	}
	for (; **format >= '0' && **format <= '9'; ++*format)
		if (count < WIDEST_FIELD)
			count = count * 10 + (**format - '0');
	return count;
}

static struct field read_field(const char **format, va_list *arguments)
{
	struct field field = { .precision = -1 };

	for (; **format && strchr("-0#+ ", **format); ++*format) {
		field.left |= **format == '-';
		field.zeros |= **format == '0';
		field.prefixed |= **format == '#';
	}
	field.width = read_count(format, arguments);
	if (field.width < 0) {
		field.left = true;
		field.width = field.width < -WIDEST_FIELD ? WIDEST_FIELD : -field.width;
	}
	if (**format == '.') {
		++*format;
		field.precision = read_count(format, arguments);
	}
	for (; **format && strchr("hlzjt", **format); ++*format) {
		if (**format == 'j' || (**format == 'l' && field.length == LENGTH_LONG))
			field.length = LENGTH_LONG_LONG;
		else if (**format != 'h') /* size_t is as wide as long wherever devgkit runs */
			field.length = LENGTH_LONG;
	}
	return field;
}

static long long read_signed(enum length length, va_list *arguments)
{
	if (length == LENGTH_INT)
		return va_arg(*arguments, int);
	if (length == LENGTH_LONG)
		return va_arg(*arguments, long);
	return va_arg(*arguments, long long);
}

static unsigned long long read_unsigned(enum length length, va_list *arguments)
{
	if (length == LENGTH_INT)
		return va_arg(*arguments, unsigned);
	if (length == LENGTH_LONG)
		return va_arg(*arguments, unsigned long);
	return va_arg(*arguments, unsigned long long);
}

/* False for a conversion whose argument cannot be skipped, such as a floating-point one. */
static bool convert(struct sink *sink, const struct field *field, char conversion,
		    va_list *arguments)
{
	if (conversion == 'd' || conversion == 'i') {
		const long long value = read_signed(field->length, arguments);
		const unsigned long long bits = (unsigned long long)value;

		put_number(sink, field, value < 0 ? "-" : "", value < 0 ? 0 - bits : bits, 'u');
	} else if (strchr("uoxX", conversion)) {
		put_number(sink, field, field->prefixed && conversion == 'x' ? "0x" : "",
			   read_unsigned(field->length, arguments), conversion);
	} else if (conversion == 'p') {
		put_number(sink, field, "0x", (uintptr_t)va_arg(*arguments, void *), 'x');
	} else if (conversion == 's') {
		put_string(sink, field, va_arg(*arguments, const char *));
	} else if (conversion == 'c') {
		const char character = (char)va_arg(*arguments, int);

		put_field(sink, field, "", 0, &character, 1);
	} else if (conversion == '%') {
		put(sink, "%", 1);
	} else {
		return false;
	}
	return true;
}

size_t devg_text_vformat(char *text, size_t capacity, const char *format, va_list arguments)
{
	struct sink sink = { text, 0, capacity - 1 };
	va_list rest;

	if (!capacity)
		return 0;
	va_copy(rest, arguments);
	while (*format) {
		const char *const start = format++;

		if (*start != '%') {
			put(&sink, start, 1);
			continue;
		}
		const struct field field = read_field(&format, &rest);

		if (!*format || !convert(&sink, &field, *format++, &rest)) {
			put(&sink, start, strlen(start));
			break;
		}
	}
	va_end(rest);
	text[sink.length] = '\0';
	return sink.length;
}

size_t devg_text_format(char *text, size_t capacity, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	const size_t length = devg_text_vformat(text, capacity, format, arguments);
	va_end(arguments);
	return length;
}
