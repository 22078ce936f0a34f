/* SPDX-License-Identifier: MIT */
/* A mode as every command prints it. */
#ifndef TOOLS_COMMON_JSON_MODE_H
#define TOOLS_COMMON_JSON_MODE_H

#include "tools/common/json.h"

/* Adds the members that make an object a mode. */
void out_add_mode_members(json_object *object, const struct devg_timing *timing);

/* One lower-case word, such as "dmt" or "detailed". */
const char *cli_origin_name(const struct devg_timing *timing);

#endif
