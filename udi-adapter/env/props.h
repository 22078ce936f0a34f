/* SPDX-License-Identifier: MIT */
/*
 * udiprops.txt. Parsed properties are the well-formed declarations as one string after another,
 * with single spaces between tokens and an empty string at the end.
 */
#ifndef UDI_ADAPTER_PROPS_H
#define UDI_ADAPTER_PROPS_H

#include <stdbool.h>
#include <stdint.h>
#include <udi.h>

typedef void dvg_udi_skip_fn(void *user, unsigned line, const char *declaration, const char *why);

/* Reports each line that it leaves out. NULL without memory; free it with devg_host_free(). */
char *dvg_udi_props_parse(const char *text, dvg_udi_skip_fn *skipped, void *user);

/*
 * The arguments of the next declaration with that keyword, or NULL. `after` is the last result, or
 * NULL for the first.
 */
const char *dvg_udi_props_next(const char *props, const char *keyword, const char *after);

/* These take tokens from the front of a declaration's arguments. */
uint32_t dvg_udi_props_number(const char **tokens);
void dvg_udi_props_skip(const char **tokens, unsigned count);
/* A name, `between` other tokens, a type and a value. False if they are malformed. */
bool dvg_udi_props_attribute(const char **tokens, unsigned between,
			     udi_instance_attr_list_t *attribute);

#define DVG_UDI_META_INDEXES (UINT8_MAX + 1)

enum dvg_udi_meta {
	DVG_UDI_META_NONE,
	DVG_UDI_META_GFX,
	DVG_UDI_META_BRIDGE,
	DVG_UDI_META_OTHER
};

/* Stores the enum dvg_udi_meta that each meta_idx is first declared as. */
void dvg_udi_props_metas(const char *props, uint8_t metas[DVG_UDI_META_INDEXES]);

/* Stores a message with its escapes resolved. False if there is none of that number. */
bool dvg_udi_props_message(const char *props, uint32_t number, char *text, size_t capacity);

#endif
