/* SPDX-License-Identifier: MIT */
/* Sorting without a C library. Equal items end in any order. */
#ifndef BASE_SORT_H
#define BASE_SORT_H

#include <stdbool.h>
#include <stddef.h>

struct dvg_sort {
	void *items;
	void *spare; /* room for one more */
	size_t item_bytes;
	bool (*is_before)(const void *user, const void *a, const void *b);
	const void *user;
};

void dvg_sort(const struct dvg_sort *sort, size_t count);

#endif
