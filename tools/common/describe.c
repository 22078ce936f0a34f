/* SPDX-License-Identifier: MIT */
#include "tools/common/describe.h"

#include <devg/edid.h>
#include <strings.h>

bool describe_monitor(devg_display *display, struct phrase *phrase)
{
	static uint8_t edid[DEVG_MAX_EDID_BYTES];
	struct devg_edid_summary summary = { .size = sizeof(summary) };
	size_t bytes = 0;

	if (devg_display_read_edid(display, edid, sizeof(edid), &bytes) ||
	    devg_edid_summarize(edid, bytes, &summary)) {
		snprintf(phrase->text, sizeof(phrase->text), "%s", devg_error_message());
		return false;
	}
	const char *const name = *summary.name ? summary.name : "unnamed";

	snprintf(phrase->text, sizeof(phrase->text), "%s (%s %04x)", name, summary.manufacturer,
		 summary.product_code);
	return true;
}

struct phrase describe_mode(const struct devg_timing *timing)
{
	struct phrase phrase;

	snprintf(phrase.text, sizeof(phrase.text), "%ux%u%s@%.2f", timing->width, timing->height,
		 timing->flags & DEVG_TIMING_INTERLACED ? "i" : "",
		 devg_timing_refresh_mhz(timing) / 1000.0);
	return phrase;
}

bool take_mode_format(const char *name, devg_format *format)
{
	for (*format = 0; *format <= DEVG_FORMAT_PAL8; ++*format)
		if (strcasecmp(name, devg_format_name(*format)) == 0)
			return true;
	cli_usage_error("--format takes xrgb8888, rgb888, rgb565, argb1555 or pal8, not '%s'",
			name);
	return false;
}

devg_format default_mode_format(devg_display *display)
{
	struct devg_display_info info = { .size = sizeof(info) };
	struct devg_mode_request request = { .size = sizeof(request) };
	struct devg_timing timing;

	for (request.format = 0; request.format <= DEVG_FORMAT_PAL8; request.format++)
		if (devg_display_choose_mode(display, &request, &timing) == DEVG_OK)
			return request.format;
	devg_display_get_info(display, &info);
	return info.formats ? (devg_format)(ffs((int)info.formats) - 1) : DEVG_FORMAT_XRGB8888;
}
