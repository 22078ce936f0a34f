/* SPDX-License-Identifier: MIT */
/* The extended driver's modes: the provider lists them, or tells its limits and tests each. */
#include "udi-adapter/module/extended.h"

#define MOST_LISTED_MODES 1024
#define CLOCK_LIMITS 2 /* the first of the limit properties */
#define DMT_1024X768 0x10

devg_status dvg_udi_send_mode(disp_adapter_t *adapter, int dispno, devg_format format,
			      const struct devg_timing *timing, uint32_t flags)
{
	udi_gfx_devg_set_mode_t request = { .flags = flags, .format = format, .timing = *timing };

	if (!(flags & UDI_GFX_DEVG_TEST))
		request.virtual_width = dvg_udi_display_of(adapter, dispno)->virtual_width;
	return dvg_udi_command(adapter, dispno, UDI_GFX_DEVG_SET_MODE, &request.header,
			       sizeof(request));
}

static devg_status add_fixed_modes(disp_adapter_t *adapter, int dispno, devg_format format)
{
	udi_gfx_devg_list_modes_t request = { .format = format };
	udi_gfx_devg_listed_mode_t listed;
	uint8_t *reply;
	size_t bytes;
	devg_status status = dvg_udi_long_command(
		adapter, dispno, UDI_GFX_DEVG_LIST_MODES, &request.header, sizeof(request),
		sizeof(request) + MOST_LISTED_MODES * sizeof(listed), &reply, &bytes);

	for (size_t at = sizeof(request); !status && at + sizeof(listed) <= bytes;
	     at += sizeof(listed)) {
		memcpy(&listed, reply + at, sizeof(listed));
		if (listed.verdict == DEVG_MODE_USABLE ||
		    listed.verdict == DEVG_MODE_NEEDS_MEMORY ||
		    listed.verdict == DEVG_MODE_NOT_ON_MONITOR)
			status =
				dvg_udi_add_mode(dvg_udi_display_of(adapter, dispno),
						 &(struct dvg_udi_mode){ .format = format,
									 .timing = listed.timing });
	}
	devg_host_free(reply);
	return status;
}

/*
 * The provider tells the limits of one format, which is XRGB8888 if the chip has that. Another may
 * take longer rows or a faster clock, and check_mode then finds out how long and how fast.
 */
static devg_status add_generic_mode(disp_adapter_t *adapter, int dispno, devg_format format)
{
	struct dvg_udi_mode mode = { .format = format };
	uint32_t *const limits[] = { &mode.min_clock_khz, &mode.max_clock_khz, &mode.max_width,
				     &mode.max_height, &mode.width_step };
	const size_t known = format == DEVG_FORMAT_XRGB8888 ? DVG_COUNT(limits) : CLOCK_LIMITS;
	struct devg_timing faster;

	for (uint32_t i = 0; i < known; i++)
		*limits[i] = dvg_udi_connector_value(adapter, dispno,
						     UDI_GFX_DEVG_PROP_MIN_CLOCK_KHZ + i);
	devg_timing_dmt(DMT_1024X768, &faster);
	faster.pixel_clock_khz = mode.max_clock_khz + 1;
	if (mode.max_clock_khz &&
	    !dvg_udi_send_mode(adapter, dispno, format, &faster, UDI_GFX_DEVG_TEST))
		mode.max_clock_khz = 0;
	return dvg_udi_add_mode(dvg_udi_display_of(adapter, dispno), &mode);
}

devg_status dvg_udi_list_modes(disp_adapter_t *adapter, int dispno)
{
	const uint32_t formats =
		dvg_udi_connector_value(adapter, dispno, UDI_GFX_DEVG_PROP_MODE_FORMATS);
	const bool is_free = dvg_udi_connector_value(adapter, dispno, UDI_GFX_DEVG_PROP_WIDTH_STEP);
	devg_status status = DEVG_OK;

	for (devg_format format = 0; format < DVG_UDI_MODE_FORMATS && !status; format++)
		if (formats & DEVG_FORMAT_BIT(format))
			status = (is_free ? add_generic_mode : add_fixed_modes)(adapter, dispno,
										format);
	return status;
}

/* A mode that plainly lacks memory is let through, for the framework to refuse with that reason. */
int dvg_udi_check_mode(disp_adapter_t *adapter, int dispno, disp_mode_t number,
		       const disp_crtc_settings_t *settings)
{
	const devg_format format = dvg_udi_display_of(adapter, dispno)->modes[number].format;
	const struct devg_timing timing = dvg_udi_timing_of(settings);
	const uint64_t bytes =
		(uint64_t)timing.width * timing.height * devg_format_bits(format) / 8;

	if (adapter->adapter_ram && bytes > (uint64_t)adapter->adapter_ram)
		return 0;
	return dvg_udi_result(
		dvg_udi_send_mode(adapter, dispno, format, &timing, UDI_GFX_DEVG_TEST));
}
