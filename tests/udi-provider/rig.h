/* SPDX-License-Identifier: MIT */
/* The built-in provider on a device, as its tests use it. Any failed request ends the test. */
#ifndef TESTS_RIG_H
#define TESTS_RIG_H

#define UDI_GFX_VERSION 0x101

#include "tests/support/harness.h"

#include <devg/udi.h>
#include <udi_gfx_devg.h>

#define PROP(name) UDI_GFX_PROP_##name
#define OURS(name) UDI_GFX_DEVG_PROP_##name
#define HEADER(command)                                                             \
	{                                                                           \
		UDI_GFX_DEVG_MAGIC, UDI_GFX_DEVG_##command, 0, DEVG_ERR_UNSUPPORTED \
	}
#define CONNECTOR DEVG_UDI_CONNECTOR
#define ENGINE DEVG_UDI_ENGINE
#define NONE UINT32_MAX

struct rig {
	devg_udi *udi;
	devg_display *display;
	uint32_t connectors, engines;
	uint64_t seed;
};

/* Opens `soft`, strictly, and binds. */
struct rig rig_open(const char *module_options);
/* The same, for any device. */
struct rig rig_open_device(const char *device, const char *module_options);
/* `soft` with connector 0 enabled at that size. */
struct rig rig_open_enabled(const char *module_options, uint32_t width, uint32_t height);

uint32_t rig_get(const struct rig *rig, enum devg_udi_unit kind, uint32_t unit, uint32_t property);
#define RIG_SET(rig, kind, unit, property, value) \
	CHECK_OK(devg_udi_set((rig)->udi, (kind), (unit), (property), (uint32_t)(value)))

/* Sends a command and stores the structure of its reply over it. Gives its result and message. */
devg_status rig_command(const struct rig *rig, void *command, size_t bytes);
devg_status rig_commit(const struct rig *rig, const udi_gfx_devg_setting_t *settings, size_t count,
		       uint32_t flags);
udi_gfx_devg_image_t rig_create(const struct rig *rig, devg_format format, uint32_t width,
				uint32_t height);

/* Writes one value to every entry of a buffer. */
void rig_fill(const struct rig *rig, uint32_t buffer, uint32_t value);

/* What the display shows, for the caller to free; and one pixel of that as 0xRRGGBB. */
uint32_t *rig_capture(const struct rig *rig, uint32_t *width, uint32_t *height);
uint32_t rig_pixel(const struct rig *rig, uint32_t x, uint32_t y);

#endif
