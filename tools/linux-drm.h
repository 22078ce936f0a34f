/* SPDX-License-Identifier: MIT */
/* The monitors that Linux's DRM drivers publish. */
#ifndef TOOLS_LINUX_DRM_H
#define TOOLS_LINUX_DRM_H

#include "tools/edid-input.h"

/* edid_visit_connected(), on a folder laid out like /sys/class/drm. */
devg_status linux_drm_visit(const char *folder, edid_visitor *visit, void *user);

#endif
