/* SPDX-License-Identifier: MIT */
#include "tests/udi-provider/rig.h"

#include <stdlib.h>
#include <string.h>

struct rig rig_open_device(const char *device, const char *module_options)
{
	const struct devg_open_params open = { .size = sizeof(open),
					       .device = device,
					       .module_options = module_options };
	const struct devg_udi_params params = { .size = sizeof(params),
						.flags = DEVG_UDI_STRICT,
						.open = &open };
	struct rig rig = { .seed = 1 };

	CHECK_OK(devg_udi_open(&params, &rig.udi));
	CHECK_OK(devg_udi_bind(rig.udi, &rig.connectors, &rig.engines));
	CHECK_OK(devg_device_get_display(devg_udi_get_device(rig.udi), 0, &rig.display));
	return rig;
}

struct rig rig_open(const char *module_options)
{
	return rig_open_device(NULL, module_options);
}

struct rig rig_open_enabled(const char *module_options, uint32_t width, uint32_t height)
{
	const struct rig rig = rig_open(module_options);

	RIG_SET(&rig, CONNECTOR, 0, PROP(WIDTH), width);
	RIG_SET(&rig, CONNECTOR, 0, PROP(HEIGHT), height);
	RIG_SET(&rig, CONNECTOR, 0, PROP(ENABLE), PROP(ENABLE_ENABLED));
	return rig;
}

uint32_t rig_get(const struct rig *rig, enum devg_udi_unit kind, uint32_t unit, uint32_t property)
{
	uint32_t value = 0;

	CHECK_OK(devg_udi_get(rig->udi, kind, unit, property, &value));
	return value;
}

devg_status rig_command(const struct rig *rig, void *command, size_t bytes)
{
	struct {
		udi_gfx_devg_header_t header;
		char rest[2048];
	} reply = { 0 };
	size_t reply_bytes = 0;

	CHECK_OK(devg_udi_command(rig->udi, CONNECTOR, command, bytes, &reply, sizeof(reply),
				  &reply_bytes));
	if (reply.header.result)
		return devg_error_set(reply.header.result, "%s", reply.rest);
	memcpy(command, &reply, reply_bytes < bytes ? reply_bytes : bytes);
	return DEVG_OK;
}

devg_status rig_commit(const struct rig *rig, const udi_gfx_devg_setting_t *settings, size_t count,
		       uint32_t flags)
{
	struct {
		udi_gfx_devg_commit_t commit;
		udi_gfx_devg_setting_t settings[64];
	} command = { .commit = { HEADER(COMMIT), flags, 0 } };

	for (size_t i = 0; i < count; i++)
		command.settings[i] = settings[i];
	return rig_command(rig, &command, sizeof(command.commit) + count * sizeof(*settings));
}

udi_gfx_devg_image_t rig_create(const struct rig *rig, devg_format format, uint32_t width,
				uint32_t height)
{
	udi_gfx_devg_image_t image = { HEADER(CREATE), .format = format, .width = width,
				       .height = height };

	CHECK_OK(rig_command(rig, &image, sizeof(image)));
	return image;
}

void rig_fill(const struct rig *rig, uint32_t buffer, uint32_t value)
{
	struct devg_udi_buffer info;

	CHECK_OK(devg_udi_buffer_info(rig->udi, buffer, &info));
	const struct devg_rect all = { 0, 0, (int32_t)info.width, (int32_t)info.height };
	const size_t entry_bytes = info.bits / 8, bytes = entry_bytes * info.width * info.height;
	uint8_t *data = malloc(bytes);

	for (size_t i = 0; i < bytes; i++)
		data[i] = (uint8_t)(value >> i % entry_bytes * 8);
	CHECK_OK(devg_udi_buffer_write(rig->udi, buffer, &all, data, bytes, 0));
	free(data);
}

uint32_t *rig_capture(const struct rig *rig, uint32_t *width, uint32_t *height)
{
	struct devg_display_info info = { .size = sizeof(info) };

	CHECK_OK(devg_display_get_info(rig->display, &info));
	*width = info.timing.width;
	*height = info.timing.height;
	uint32_t *pixels = calloc((size_t)*width * *height, sizeof(*pixels));
	CHECK_OK(devg_display_capture(rig->display, pixels, *width, *height));
	return pixels;
}

uint32_t rig_pixel(const struct rig *rig, uint32_t x, uint32_t y)
{
	uint32_t width, height;
	uint32_t *pixels = rig_capture(rig, &width, &height);
	const uint32_t pixel = pixels[y * width + x] & 0xffffff;

	free(pixels);
	return pixel;
}
