/* SPDX-License-Identifier: MIT */
/* The properties of connectors. mode.c has those that make up the mode. */
#include "udi-adapter/provider/provider.h"

#define INFO(member) offsetof(struct devg_display_info, member)

/* From UDI_GFX_DEVG_PROP_MODE_FORMATS on. */
static const uint8_t info_members[] = {
	INFO(formats),	     INFO(stride_bytes), INFO(plane_count), INFO(cursor),
	INFO(retrace),	     INFO(flip),	 INFO(palette),	    INFO(gamma),
	INFO(dpms),	     INFO(edid),	 INFO(i2c),	    INFO(min_clock_khz),
	INFO(max_clock_khz), INFO(max_width),	 INFO(max_height),  INFO(width_step),
};

struct devg_display_info dvg_connector_info(const struct connector *connector)
{
	struct devg_display_info info = { .size = sizeof(info) };

	devg_display_get_info(connector->display, &info);
	return info;
}

void dvg_connector_init(struct connector *connector)
{
	struct config *config = &connector->config;

	config->enable = UDI_GFX_PROP_ENABLE_DISABLED;
	config->power = DEVG_POWER_ON;
	dvg_connector_init_mode(connector);
	dvg_engines_init(connector, UDI_GFX_PROP_ENABLE_DISABLED);
	config->engines[0].value[STANDARD(ENABLE)] = UDI_GFX_PROP_ENABLE_ENABLED;
	dvg_scene_show_damage(connector);
}

static bool read_derived(const struct connector *connector, uint32_t property, uint32_t *value)
{
	static const uint8_t sockets[] = { UDI_GFX_CONNECTOR_HIDDEN, UDI_GFX_CONNECTOR_VGA };
	const struct devg_display_info info = dvg_connector_info(connector);
	const uint32_t row = property - UDI_GFX_DEVG_PROP_MODE_FORMATS;
	/* devg knows no sockets. An output that can ask for an EDID at least has one. */
	const bool has_socket = info.edid != DEVG_ABSENT;
	struct devg_device_info device = { .size = sizeof(device) };

	if (row < DVG_COUNT(info_members)) {
		*value = *(const uint32_t *)(const void *)((const char *)&info + info_members[row]);
	} else if (property == UDI_GFX_PROP_SIGNAL) {
		*value = has_socket ? UDI_GFX_SIGNAL_RGBHV : UDI_GFX_SIGNAL_INTEGRATED;
	} else if (property == UDI_GFX_PROP_CONNECTOR_TYPE) {
		*value = sockets[has_socket];
	} else if (property == UDI_GFX_DEVG_PROP_RETRACE_COUNT) {
		*value = devg_display_retrace_count(connector->display);
	} else if (property == UDI_GFX_DEVG_PROP_VIDEO_MEMORY_KIB) {
		devg_device_get_info(connector->provider->device, &device);
		*value = (uint32_t)(device.video_memory_bytes >> 10);
	} else {
		return false;
	}
	return true;
}

/* False if there is no such property. */
static bool read_property(struct connector *connector, uint32_t property, uint32_t *value)
{
	const struct config *config = &connector->config;
	const uint32_t cursor = connector->first_engine + CURSOR;
	const uint32_t plain[][2] = {
		{ UDI_GFX_PROP_ENABLE, config->enable },
		{ UDI_GFX_PROP_INPUT, config->input },
		{ UDI_GFX_PROP_CLIP, UDI_GFX_CLIP_INPUT },
		{ UDI_GFX_DEVG_PROP_MAGIC, UDI_GFX_DEVG_MAGIC },
		{ UDI_GFX_DEVG_PROP_POWER, config->power },
		{ UDI_GFX_DEVG_PROP_FIRST_ENGINE, connector->first_engine },
		{ UDI_GFX_DEVG_PROP_CURSOR_ENGINE, cursor },
		{ UDI_GFX_DEVG_PROP_DISPLAY_PALETTE,
		  cursor * UDI_GFX_DEVG_IMAGE_PARTS + UDI_GFX_DEVG_PALETTE_PART },
	};

	for (size_t i = 0; i < DVG_COUNT(plain); i++) {
		if (plain[i][0] == property) {
			*value = plain[i][1];
			return true;
		}
	}
	return dvg_connector_read_mode(connector, property, value) ||
	       read_derived(connector, property, value);
}

uint32_t dvg_connector_get(struct connector *connector, uint32_t property)
{
	uint32_t value = 0;

	read_property(connector, property, &value);
	return value;
}

void dvg_connector_range(struct connector *connector, uint32_t property, struct range *range)
{
	const int32_t first = (int32_t)connector->first_engine;
	uint32_t value;

	if (!read_property(connector, property, &value))
		return;
	switch (property) {
	case UDI_GFX_PROP_ENABLE:
		dvg_range_add(range, 0, UDI_GFX_PROP_ENABLE_RESET, 1);
		break;
	case UDI_GFX_PROP_INPUT:
		dvg_range_add_one(range, NONE);
		dvg_range_add(range, first, first + CURSOR, 1);
		break;
	case UDI_GFX_DEVG_PROP_POWER:
		dvg_range_add(range, DEVG_POWER_ON, DEVG_POWER_SUSPEND, 1);
		dvg_range_add_one(range, DEVG_POWER_OFF);
		break;
	default:
		dvg_connector_mode_range(connector, property, range);
	}
	dvg_range_add_one(range, value);
}

devg_status dvg_connector_set(struct connector *connector, uint32_t property, uint32_t value)
{
	struct config *config = &connector->config;
	struct range range = { .probe = (int32_t)value };

	dvg_connector_range(connector, property, &range);
	devg_status status = dvg_range_verdict(&range, property);
	/* MODE_FORMAT reads as the automatic choice, so setting what it reads is a change. */
	if (status || (value == dvg_connector_get(connector, property) &&
		       property != UDI_GFX_DEVG_PROP_MODE_FORMAT))
		return status;

	if (property == UDI_GFX_PROP_ENABLE) {
		config->enable = value;
		for (uint32_t i = 0; i < ENGINES && value == UDI_GFX_PROP_ENABLE_RESET; i++)
			config->engines[i].own = (struct image){ .connector = connector };
	} else if (property == UDI_GFX_PROP_INPUT) {
		config->input = value;
		connector->scene_is_stale = true;
	} else if (property == UDI_GFX_DEVG_PROP_POWER) {
		config->power = value;
	} else {
		status = dvg_connector_change_mode(connector, property, value);
	}
	/* The property is there, so a mode that the chip lacks is a bad value. */
	return status == DEVG_ERR_UNSUPPORTED ? DEVG_ERR_INVALID : status;
}
