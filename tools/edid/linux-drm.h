/* SPDX-License-Identifier: MIT */
/* The monitors that Linux's DRM drivers publish. */
#ifndef TOOLS_EDID_LINUX_DRM_H
#define TOOLS_EDID_LINUX_DRM_H

#include "tools/edid/input.h"

#define LINUX_DRM_FOLDER "/sys/class/drm"

/* edid_visit_connected(), on a folder laid out like that one. */
devg_status linux_drm_visit(const char *folder, edid_visitor *visit, void *user);

/* Stores the /dev path of a connector's DDC bus. The name may lack its card, as in DP-1. */
devg_status linux_drm_find_bus(const char *folder, const char *connector, char *path,
			       size_t capacity);

#endif
