/* SPDX-License-Identifier: MIT */
/* Heapsort, which needs no memory and has no bad case. */
#include "base/sort.h"

#include <string.h>

static void *item(const struct dvg_sort *sort, size_t index)
{
	return (char *)sort->items + index * sort->item_bytes;
}

static bool is_before(const struct dvg_sort *sort, size_t a, size_t b)
{
	return sort->is_before(sort->user, item(sort, a), item(sort, b));
}

static void swap(const struct dvg_sort *sort, size_t a, size_t b)
{
	memcpy(sort->spare, item(sort, a), sort->item_bytes);
	memcpy(item(sort, a), item(sort, b), sort->item_bytes);
	memcpy(item(sort, b), sort->spare, sort->item_bytes);
}

static void sift_down(const struct dvg_sort *sort, size_t parent, size_t count)
{
	for (size_t child; (child = 2 * parent + 1) < count; parent = child) {
		child += child + 1 < count && is_before(sort, child, child + 1);
		if (!is_before(sort, parent, child))
			return;
		swap(sort, parent, child);
	}
}

void dvg_sort(const struct dvg_sort *sort, size_t count)
{
	for (size_t parent = count / 2; parent--;)
		sift_down(sort, parent, count);
	while (count > 1) {
		swap(sort, 0, --count);
		sift_down(sort, 0, count);
	}
}
