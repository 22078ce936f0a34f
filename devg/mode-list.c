/* SPDX-License-Identifier: MIT */
/* Reading the driver's mode list, page by page, without trusting it. */
#include "devg/display.h"

#include <string.h>

#define PAGE_MODES 128
#define PAGE_ROOM 512 /* some drivers ignore the size that they are given */
#define MOST_MODES 4096
#define LARGEST_MODE_NUMBER 0x7fff
#define UNWRITTEN 0xfefe
#define USUAL_REFRESH_HZ 60

/* Appends one page to `numbers`; *more says whether to ask again. */
static devg_status read_page(devg_display *display, disp_mode_t *numbers, size_t *count, bool *more)
{
	devg_device *const device = display->device;
	disp_mode_t *const page = numbers + *count;
	size_t length = 0;

	memset(page, UNWRITTEN & 0xff, PAGE_ROOM * sizeof(*page));
	if (DVG_CALL(device, mode.get_modelist, display->index, page, (int)*count, PAGE_MODES) < 0)
		return dvg_driver_failed(device, "get_modelist");
	while (length < PAGE_ROOM && page[length] <= LARGEST_MODE_NUMBER)
		length++;
	const unsigned end = length < PAGE_ROOM ? page[length] : UNWRITTEN;

	if (end == UNWRITTEN && length != PAGE_MODES)
		return dvg_driver_broke(device, "its mode list has no end mark");
	if (end != UNWRITTEN && end != DISP_MODE_LISTEND)
		return dvg_driver_broke(device,
					"its mode list has 0x%x, which is more than 15 bits", end);
	if (*count && length && page[0] == numbers[0])
		return dvg_driver_broke(device, "its mode list never ends: the index is ignored");
	*count += length;
	if (*count > MOST_MODES)
		return dvg_driver_broke(device, "its mode list has more than %d modes", MOST_MODES);
	/* Most drivers keep a place for the end mark even on a full page. */
	*more = length >= PAGE_MODES - 1;
	return DEVG_OK;
}

static devg_status read_numbers(devg_display *display, disp_mode_t **numbers, size_t *count)
{
	devg_status status = DEVG_OK;

	for (bool more = true; more && !status;) {
		disp_mode_t *const grown = devg_host_alloc((*count + PAGE_ROOM) * sizeof(*grown));

		if (!grown)
			return DEVG_ERR_NO_MEMORY;
		if (*numbers)
			memcpy(grown, *numbers, *count * sizeof(*grown));
		devg_host_free(*numbers);
		*numbers = grown;
		status = read_page(display, grown, count, &more);
	}
	return status;
}

/* A mode in a format that has no name here is left out. */
static devg_status add_mode(devg_display *display, disp_mode_t number)
{
	devg_device *const device = display->device;
	struct dvg_chip_mode *const mode = &display->chip_modes[display->chip_mode_count];
	disp_mode_info_t *const info = &mode->info;

	*info = (disp_mode_info_t){ .size = sizeof(*info), .mode = number };
	if (DVG_CALL(device, mode.get_modeinfo, display->index, number, info) < 0)
		return dvg_driver_failed(device, "get_modeinfo for a listed mode");
	info->mode = number;
	if (!(info->flags & DISP_MODE_GENERIC)) {
		if ((unsigned)info->xres - 1 >= DEVG_MAX_SIZE ||
		    (unsigned)info->yres - 1 >= DEVG_MAX_SIZE)
			return dvg_driver_broke(device, "its mode 0x%x has the size %dx%d", number,
						info->xres, info->yres);
		if (info->u.fixed.refresh[0] <= 0) {
			info->u.fixed.refresh[0] = USUAL_REFRESH_HZ;
			info->u.fixed.refresh[1] = 0;
		}
	}
	for (mode->format = 0; mode->format < DVG_MODE_FORMAT_COUNT; mode->format++) {
		if (dvg_format_get(mode->format)->surface_format == info->pixel_format) {
			display->chip_mode_count++;
			break;
		}
	}
	return DEVG_OK;
}

devg_status dvg_mode_list_read(devg_display *display)
{
	disp_mode_t *numbers = NULL;
	size_t count = 0;
	devg_status status = read_numbers(display, &numbers, &count);

	if (!status) {
		display->chip_modes = devg_host_alloc(count * sizeof(*display->chip_modes));
		status = display->chip_modes ? DEVG_OK : DEVG_ERR_NO_MEMORY;
	}
	for (size_t i = 0; !status && i < count; i++) {
		status = add_mode(display, numbers[i]);
		/* One bad mode does not cost the user the rest. */
		if (status && (display->chip_mode_count || i + 1 < count)) {
			disp_log(&display->device->adapter, DEVG_LOG_WARNING, "%s",
				 devg_error_message());
			status = DEVG_OK;
		}
	}
	devg_host_free(numbers);
	return status;
}
