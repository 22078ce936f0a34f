/* SPDX-License-Identifier: MIT */
/* JSON output on top of json-c. Running out of memory ends the program. */
#ifndef TOOLS_COMMON_JSON_H
#define TOOLS_COMMON_JSON_H

#include <devg/timing.h>
#include <json.h>
#include <stdbool.h>

json_object *out_object(void);

/*
 * Each adds a member to an object or, with NULL for the key, an element to an array. A key must be
 * new to its object, and last as long as it.
 */
json_object *out_add_object(json_object *parent, const char *key);
json_object *out_add_array(json_object *parent, const char *key);
void out_add_int(json_object *parent, const char *key, int64_t value);
void out_add_bool(json_object *parent, const char *key, bool value);
void out_add_digits(json_object *parent, const char *key, const char *digits); /* as in "0.25" */
void out_add_thousandths(json_object *parent, const char *key, int64_t value);
/* NULL is null. Bytes that are not UTF-8 are read as Latin-1. */
void out_add_text(json_object *parent, const char *key, const char *text);

/* Prints the object as one line of standard output, and frees it. */
void out_print(json_object *object);

#endif
