/* SPDX-License-Identifier: MIT */
#include "tools/common/mode-text.h"

#include "tools/common/json-mode.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>

struct short_text mode_size_text(const struct devg_timing *timing)
{
	struct short_text size;

	snprintf(size.text, sizeof(size.text), "%" PRIu32 "x%" PRIu32 "%s", timing->width,
		 timing->height, timing->flags & DEVG_TIMING_INTERLACED ? "i" : "");
	return size;
}

struct short_text mode_origin_text(const struct devg_timing *timing)
{
	const char *const name = cli_origin_name(timing);
	struct short_text origin;

	if (timing->origin == DEVG_ORIGIN_DMT)
		snprintf(origin.text, sizeof(origin.text), "DMT 0x%02x", timing->code);
	else if (timing->origin == DEVG_ORIGIN_VIC)
		snprintf(origin.text, sizeof(origin.text), "VIC %u", timing->code);
	else
		snprintf(origin.text, sizeof(origin.text), "%s", name);
	if (timing->origin == DEVG_ORIGIN_CVT || timing->origin == DEVG_ORIGIN_GTF ||
	    timing->origin == DEVG_ORIGIN_OVT)
		for (char *letter = origin.text; *letter; letter++)
			*letter = (char)toupper((unsigned char)*letter);
	return origin;
}

struct short_text decimal_text(int64_t value, unsigned decimals)
{
	struct short_text number;
	int64_t unit = 1;

	for (; decimals && value % 10 == 0; decimals--)
		value /= 10;
	for (unsigned i = 0; i < decimals; i++)
		unit *= 10;
	/* With no decimals, the precision of 0 leaves the fraction of 0 out. */
	snprintf(number.text, sizeof(number.text), "%s%jd%s%.*jd", value < 0 ? "-" : "",
		 imaxabs(value / unit), decimals ? "." : "", (int)(decimals % 16),
		 imaxabs(value % unit));
	return number;
}

struct short_text mode_name(const struct devg_timing *timing)
{
	struct short_text name;

	snprintf(name.text, sizeof(name.text), "%.24s_%.2f", mode_size_text(timing).text,
		 devg_timing_refresh_mhz(timing) / 1000.0);
	return name;
}

static char sign(const struct devg_timing *timing, uint32_t positive)
{
	return timing->flags & positive ? '+' : '-';
}

void mode_print_row(const struct devg_timing *timing)
{
	printf("%-10s %7.3f Hz %8.3f MHz  h %3" PRId32 " %3" PRId32 " %3" PRId32 " %c  v %2" PRId32
	       " %2" PRId32 " %2" PRId32 " %c  %s",
	       mode_size_text(timing).text, devg_timing_refresh_mhz(timing) / 1000.0,
	       timing->pixel_clock_khz / 1000.0, timing->h_front, timing->h_sync, timing->h_back,
	       sign(timing, DEVG_TIMING_H_POSITIVE), timing->v_front, timing->v_sync,
	       timing->v_back, sign(timing, DEVG_TIMING_V_POSITIVE), mode_origin_text(timing).text);
}

static void print_axis(int64_t active, int64_t front, int64_t sync, int64_t back)
{
	printf("  %" PRId64 " %" PRId64 " %" PRId64 " %" PRId64, active, active + front,
	       active + front + sync, active + front + sync + back);
}

void mode_print_modeline(const struct devg_timing *timing, const char *name)
{
	const bool interlaced = timing->flags & DEVG_TIMING_INTERLACED;
	/* A modeline counts the lines of a whole frame: both fields, and their two half lines. */
	const int64_t fields = interlaced ? 2 : 1;
	const bool has_half_lines = interlaced && !(timing->flags & DEVG_TIMING_WHOLE_LINES);

	printf("Modeline \"%s\" %.3f", name, timing->pixel_clock_khz / 1000.0);
	print_axis(timing->width, timing->h_front, timing->h_sync, timing->h_back);
	print_axis(timing->height, fields * timing->v_front, fields * timing->v_sync,
		   fields * timing->v_back + has_half_lines);
	printf("  %cHSync %cVSync%s", sign(timing, DEVG_TIMING_H_POSITIVE),
	       sign(timing, DEVG_TIMING_V_POSITIVE), interlaced ? " Interlace" : "");
}
