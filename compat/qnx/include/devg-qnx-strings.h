/* SPDX-License-Identifier: MIT */
/*
 * String functions of QNX's C library. Drivers and newer C libraries may have their own, so these
 * go by other names, and `devgctl port` adds such as -Ditoa=devg_qnx_itoa when the linker misses
 * one.
 */
#ifndef _DEVG_QNX_STRINGS_H
#define _DEVG_QNX_STRINGS_H

#include <stddef.h>
#include <stdint.h>

static __inline__ size_t devg_qnx_strlcpy(char *to, const char *from, size_t size)
{
	const size_t length = __builtin_strlen(from);

	if (size) {
		const size_t copied = length < size ? length : size - 1;

		__builtin_memcpy(to, from, copied);
		to[copied] = '\0';
	}
	return length;
}

static __inline__ size_t devg_qnx_strlcat(char *to, const char *from, size_t size)
{
	size_t used = 0;

	while (used < size && to[used])
		used++;
	return used + devg_qnx_strlcpy(to + used, from, size - used);
}

static __inline__ char *devg_qnx_strlwr(char *text)
{
	char *at;

	for (at = text; *at; at++)
		if (*at >= 'A' && *at <= 'Z')
			*at += 'a' - 'A';
	return text;
}

static __inline__ char *devg_qnx_strupr(char *text)
{
	char *at;

	for (at = text; *at; at++)
		if (*at >= 'a' && *at <= 'z')
			*at -= 'a' - 'A';
	return text;
}

/* A radix outside 2 to 36 gives an empty text. */
static __inline__ char *devg_qnx_ulltoa(uint64_t value, char *text, int radix)
{
	const unsigned base = (unsigned)radix;
	size_t length = 1;
	uint64_t rest;

	*text = '\0';
	if (base < 2 || base > 36)
		return text;
	for (rest = value / base; rest; rest /= base)
		length++;
	for (text[length] = '\0'; length; value /= base)
		text[--length] = "0123456789abcdefghijklmnopqrstuvwxyz"[value % base];
	return text;
}

/* Only decimal numbers have a sign. */
static __inline__ char *devg_qnx_lltoa(int64_t value, char *text, int radix)
{
	if (value >= 0 || radix != 10)
		return devg_qnx_ulltoa((uint64_t)value, text, radix);
	*text = '-';
	devg_qnx_ulltoa(-(uint64_t)value, text + 1, radix);
	return text;
}

static __inline__ char *devg_qnx_utoa(unsigned value, char *text, int radix)
{
	return devg_qnx_ulltoa(value, text, radix);
}

static __inline__ char *devg_qnx_itoa(int value, char *text, int radix)
{
	return radix == 10 ? devg_qnx_lltoa(value, text, radix) :
			     devg_qnx_utoa((unsigned)value, text, radix);
}

#endif
