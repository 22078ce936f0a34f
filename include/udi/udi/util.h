/* SPDX-License-Identifier: MIT */
/*
 * Part of <udi.h>: helpers that need no control block, in place of a C library.
 * Unless it says otherwise, a macro here may evaluate an argument more than once.
 */
#ifndef _UDI_UTIL_H
#define _UDI_UTIL_H

#include "types.h"

_UDI_BEGIN_DECLS

/* Strings and memory, as in <string.h>. The comparisons give exactly -1, 0 or 1. */

udi_size_t udi_strlen(const char *s);
char *udi_strcpy(char *s1, const char *s2);
char *udi_strncpy(char *s1, const char *s2, udi_size_t n);
char *udi_strcat(char *s1, const char *s2);
char *udi_strncat(char *s1, const char *s2, udi_size_t n);
udi_sbit8_t udi_strcmp(const char *s1, const char *s2);
udi_sbit8_t udi_strncmp(const char *s1, const char *s2, udi_size_t n);
char *udi_strchr(const char *s, char c);
char *udi_strrchr(const char *s, char c);
udi_sbit8_t udi_memcmp(const void *s1, const void *s2, udi_size_t n);
void *udi_memchr(const void *s, udi_ubit8_t c, udi_size_t n);
void *udi_memcpy(void *s1, const void *s2, udi_size_t n);
void *udi_memmove(void *s1, const void *s2, udi_size_t n);
void *udi_memset(void *s, udi_ubit8_t c, udi_size_t n);

/* Turns a space-padded field of n characters into a string. s1 needs room for n + 1. */
char *udi_strncpy_rtrim(char *s1, const char *s2, udi_size_t n);

/* strtoul() in 32 bits. */
udi_ubit32_t udi_strtou32(const char *s, char **endptr, int base);

/*
 * Writes at most max_bytes, NUL included, and returns the length of what it wrote. This is not
 * printf(): a conversion may have a 0 or - flag and a width, but no precision, and is one of
 *
 *	%d %u %x %X	32 bits; %hd and so on for 16, %bd and so on for 8
 *	%c %s %%	the usual
 *	%p %P		a pointer, in lower or upper case
 *	%a %A		a 64-bit bus address, in lower or upper case
 *	%<...>		32 bits by name: %<0=Ready,~1=Idle,4-5=Speed:0=Low:1=High>
 */
udi_size_t udi_snprintf(char *s, udi_size_t max_bytes, const char *format, ...);
udi_size_t udi_vsnprintf(char *s, udi_size_t max_bytes, const char *format, va_list ap);

/* Queues: circular and doubly linked, with one element that serves as the head. */

typedef struct udi_queue {
	struct udi_queue *next;
	struct udi_queue *prev;
} udi_queue_t;

/* new_el becomes the successor of old_el. */
void udi_enqueue(udi_queue_t *new_el, udi_queue_t *old_el);
/* Returns its argument. */
udi_queue_t *udi_dequeue(udi_queue_t *element);

#define UDI_QUEUE_INIT(head) ((head)->next = (head)->prev = (head))
#define UDI_QUEUE_EMPTY(head) ((head)->next == (head))

#define UDI_NEXT_ELEMENT(el) ((el)->next)
#define UDI_PREV_ELEMENT(el) ((el)->prev)
#define UDI_FIRST_ELEMENT(head) UDI_NEXT_ELEMENT(head)
#define UDI_LAST_ELEMENT(head) UDI_PREV_ELEMENT(head)

#define UDI_QUEUE_INSERT_AFTER(old, el) udi_enqueue(el, old)
#define UDI_QUEUE_INSERT_BEFORE(old, el) udi_enqueue(el, UDI_PREV_ELEMENT(old))
#define UDI_QUEUE_REMOVE(el) ((void)udi_dequeue(el))

#define UDI_ENQUEUE_HEAD(head, el) UDI_QUEUE_INSERT_AFTER(head, el)
#define UDI_ENQUEUE_TAIL(head, el) UDI_QUEUE_INSERT_BEFORE(head, el)
/* Check for an empty queue first. */
#define UDI_DEQUEUE_HEAD(head) udi_dequeue(UDI_FIRST_ELEMENT(head))
#define UDI_DEQUEUE_TAIL(head) udi_dequeue(UDI_LAST_ELEMENT(head))

/* tmp runs one step ahead, so the body may unlink or free el. */
#define UDI_QUEUE_FOREACH(head, el, tmp)                              \
	for ((el) = (head)->next, (tmp) = (el)->next; (el) != (head); \
	     (el) = (tmp), (tmp) = (el)->next)

/* The struct_type whose member_name is at memberp. */
#define UDI_BASE_STRUCT(memberp, struct_type, member_name) \
	((struct_type *)(void *)((char *)(memberp)-offsetof(struct_type, member_name)))

/* Byte order */

/* Mirrors rep_count items of swap_size bytes that lie stride bytes apart. dst may equal src. */
void udi_endian_swap(const void *src, void *dst, udi_ubit8_t swap_size, udi_ubit8_t stride,
		     udi_ubit16_t rep_count);

#define UDI_ENDIAN_SWAP_16(v) ((udi_ubit16_t)_UDI_WORD(_UDI_BYTE(v, 1), _UDI_BYTE(v, 0), 0, 0))
#define UDI_ENDIAN_SWAP_32(v) \
	_UDI_WORD(_UDI_BYTE(v, 3), _UDI_BYTE(v, 2), _UDI_BYTE(v, 1), _UDI_BYTE(v, 0))
#define UDI_ENDIAN_SWAP_ARRAY(src, element_size, count) \
	udi_endian_swap(src, src, element_size, element_size, count)

/* A field of len bits within a byte, the lowest of them being bit p. */

#define UDI_BFMASK(p, len) (~(~0U << (len)) << (p))
#define UDI_BFGET(val, p, len) ((udi_ubit8_t)((udi_ubit32_t)(val) >> (p)&UDI_BFMASK(0, len)))
#define UDI_BFSET(val, p, len, dst)                            \
	((dst) = (udi_ubit8_t)(((dst) & ~UDI_BFMASK(p, len)) | \
			       ((udi_ubit32_t)(val) << (p)&UDI_BFMASK(p, len))))

/*
 * A number spread over N one-byte members, such as len0 (the low byte), len1 and len2, in whatever
 * order the hardware has them. N is the literal 2, 3 or 4. The setters read val once, beforehand.
 */

#define UDI_MBGET(N, structp, field) UDI_MBGET_##N(structp, field)
#define UDI_MBSET(N, structp, field, val) UDI_MBSET_##N(structp, field, val)

#define UDI_MBGET_2(structp, field) _UDI_WORD((structp)->field##0, (structp)->field##1, 0, 0)
#define UDI_MBGET_3(structp, field) \
	_UDI_WORD((structp)->field##0, (structp)->field##1, (structp)->field##2, 0)
#define UDI_MBGET_4(structp, field)                                              \
	_UDI_WORD((structp)->field##0, (structp)->field##1, (structp)->field##2, \
		  (structp)->field##3)

#define UDI_MBSET_2(structp, field, val)                     \
	do {                                                 \
		udi_ubit32_t _udi_mb = (udi_ubit32_t)(val);  \
		(structp)->field##0 = _UDI_BYTE(_udi_mb, 0); \
		(structp)->field##1 = _UDI_BYTE(_udi_mb, 1); \
	} while (0)
#define UDI_MBSET_3(structp, field, val)                     \
	do {                                                 \
		udi_ubit32_t _udi_mb = (udi_ubit32_t)(val);  \
		(structp)->field##0 = _UDI_BYTE(_udi_mb, 0); \
		(structp)->field##1 = _UDI_BYTE(_udi_mb, 1); \
		(structp)->field##2 = _UDI_BYTE(_udi_mb, 2); \
	} while (0)
#define UDI_MBSET_4(structp, field, val)                     \
	do {                                                 \
		udi_ubit32_t _udi_mb = (udi_ubit32_t)(val);  \
		(structp)->field##0 = _UDI_BYTE(_udi_mb, 0); \
		(structp)->field##1 = _UDI_BYTE(_udi_mb, 1); \
		(structp)->field##2 = _UDI_BYTE(_udi_mb, 2); \
		(structp)->field##3 = _UDI_BYTE(_udi_mb, 3); \
	} while (0)

_UDI_END_DECLS

#endif /* _UDI_UTIL_H */
