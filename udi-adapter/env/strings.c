/* SPDX-License-Identifier: MIT */
/* The calls of <udi.h> that need no environment, but for formatting. */
#include "udi-adapter/env/env.h"

static udi_sbit8_t sign(int difference)
{
	return (udi_sbit8_t)((difference > 0) - (difference < 0));
}

udi_size_t udi_strlen(const char *s)
{
	return strlen(s);
}

char *udi_strcpy(char *s1, const char *s2)
{
	return memcpy(s1, s2, strlen(s2) + 1);
}

char *udi_strncpy(char *s1, const char *s2, udi_size_t n)
{
	return strncpy(s1, s2, n);
}

char *udi_strcat(char *s1, const char *s2)
{
	udi_strcpy(s1 + strlen(s1), s2);
	return s1;
}

char *udi_strncat(char *s1, const char *s2, udi_size_t n)
{
	return strncat(s1, s2, n);
}

char *udi_strncpy_rtrim(char *s1, const char *s2, udi_size_t n)
{
	while (n && s2[n - 1] == ' ')
		n--;
	memmove(s1, s2, n);
	s1[n] = '\0';
	return s1;
}

udi_sbit8_t udi_strcmp(const char *s1, const char *s2)
{
	return sign(strcmp(s1, s2));
}

udi_sbit8_t udi_strncmp(const char *s1, const char *s2, udi_size_t n)
{
	return sign(strncmp(s1, s2, n));
}

udi_sbit8_t udi_memcmp(const void *s1, const void *s2, udi_size_t n)
{
	return sign(memcmp(s1, s2, n));
}

char *udi_strchr(const char *s, char c)
{
	return strchr(s, c);
}

char *udi_strrchr(const char *s, char c)
{
	return strrchr(s, c);
}

void *udi_memchr(const void *s, udi_ubit8_t c, udi_size_t n)
{
	return memchr(s, c, n);
}

void *udi_memcpy(void *s1, const void *s2, udi_size_t n)
{
	return memcpy(s1, s2, n);
}

void *udi_memmove(void *s1, const void *s2, udi_size_t n)
{
	return memmove(s1, s2, n);
}

void *udi_memset(void *s, udi_ubit8_t c, udi_size_t n)
{
	return memset(s, c, n);
}

/* Too large for any base if it is no digit. */
static uint32_t digit_value(char c)
{
	if (c >= '0' && c <= '9')
		return (uint32_t)(c - '0');
	c |= 'a' - 'A';
	return c >= 'a' && c <= 'z' ? (uint32_t)(c - 'a' + 10) : UINT32_MAX;
}

udi_ubit32_t udi_strtou32(const char *s, char **endptr, int base)
{
	const char *at = s + strspn(s, " \t\n\v\f\r");
	const bool negative = *at == '-';
	uint32_t radix = base >= 0 && base <= 36 ? (uint32_t)base : 1;
	uint64_t value = 0;

	at += negative || *at == '+';
	if ((!radix || radix == 16) && at[0] == '0' && (at[1] == 'x' || at[1] == 'X') &&
	    digit_value(at[2]) < 16) {
		radix = 16;
		at += 2;
	} else if (!radix) {
		radix = *at == '0' ? 8 : 10;
	}
	for (; radix > 1 && digit_value(*at) < radix; s = ++at)
		if (value <= UINT32_MAX)
			value = value * radix + digit_value(*at);
	if (endptr)
		*endptr = (char *)s;
	if (value > UINT32_MAX)
		return UINT32_MAX;
	return negative ? 0 - (uint32_t)value : (uint32_t)value;
}

void udi_enqueue(udi_queue_t *new_el, udi_queue_t *old_el)
{
	new_el->next = old_el->next;
	new_el->prev = old_el;
	old_el->next->prev = new_el;
	old_el->next = new_el;
}

udi_queue_t *udi_dequeue(udi_queue_t *element)
{
	element->next->prev = element->prev;
	element->prev->next = element->next;
	return element;
}

void udi_endian_swap(const void *src, void *dst, udi_ubit8_t swap_size, udi_ubit8_t stride,
		     udi_ubit16_t rep_count)
{
	for (size_t item = 0; item < rep_count; item++) {
		const uint8_t *const from = (const uint8_t *)src + item * stride;
		uint8_t *const to = (uint8_t *)dst + item * stride;

		for (size_t low = 0, high = swap_size; low < high--; low++) {
			const uint8_t first = from[low];

			to[low] = from[high];
			to[high] = first;
		}
	}
}
