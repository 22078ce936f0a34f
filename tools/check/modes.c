/* SPDX-License-Identifier: MIT */
/* Rules about the mode list, and about setting modes. */
#include "tools/check/rules.h"
#include "tools/check/screen.h"
#include "tools/common/describe.h"

#include <stdlib.h>

#define MOST_MODES 4096
#define LIST_ROOM (2 * MOST_MODES) /* for a module that ignores `size` */
#define LARGEST_NUMBER 0x7fff
#define UNWRITTEN (CHECK_CANARY * 0x101)
#define HIGHEST_REFRESH_HZ 2000
#define MOST_TIMINGS_SET 128 /* in one format */

struct list {
	int result, count;
	disp_mode_t modes[LIST_ROOM];
};

static void read_page(struct check *check, struct list *list, int index, int size)
{
	memset(list->modes, CHECK_CANARY, sizeof(list->modes));
	list->result = CALL(check, mode, get_modelist, check->dispno, list->modes, index, size);
	for (list->count = 0; list->result >= 0 && list->count < LIST_ROOM - 1; list->count++)
		if (list->modes[list->count] == DISP_MODE_LISTEND ||
		    list->modes[list->count] == UNWRITTEN)
			break;
}

static bool is_ended(const struct list *list)
{
	return list->modes[list->count] == DISP_MODE_LISTEND;
}

static bool read_list(struct check *check, struct list *list)
{
	read_page(check, list, 0, MOST_MODES + 1);
	if (list->count && is_ended(list))
		return true;
	check_skip(check, "the mode list cannot be read; see list-end");
	return false;
}

void rule_list_end(struct check *check)
{
	struct list list;

	read_page(check, &list, 0, MOST_MODES + 1);
	if (!check_accepts(check, list.result, "the display exists"))
		return;
	if (!is_ended(&list))
		check_fail_call(
			check,
			"wrote %d entries and no end mark; list[%d] has to be DISP_MODE_LISTEND",
			list.count, list.count);
	else if (!list.count)
		check_fail_call(check, "listed no mode");
	if (list.result > 0)
		check_warn_call(check, "returned %d; success is 0, not a count", list.result);
}

static int find_mode(const struct list *list, int count, disp_mode_t number)
{
	while (count-- > 0)
		if (list->modes[count] == number)
			break;
	return count;
}

void rule_list_numbers(struct check *check)
{
	struct list list;

	if (!read_list(check, &list))
		return;
	for (int i = 0; i < list.count; i++) {
		const int twin = find_mode(&list, i, list.modes[i]);

		if (list.modes[i] > LARGEST_NUMBER)
			check_fail_call(
				check,
				"gave 0x%x in list[%d]; a mode number has 15 bits, so is at most 0x7fff",
				list.modes[i], i);
		if (twin >= 0)
			check_fail_call(
				check,
				"gave 0x%x in both list[%d] and list[%d]; each mode needs a number of its own",
				list.modes[i], twin, i);
	}
}

/* The first place where a later reading differs, or -1. */
static int find_change(struct check *check, const struct list *first, struct list *again)
{
	for (int round = 0; round < 4; round++) {
		read_page(check, again, 0, MOST_MODES + 1);
		for (int i = 0; i <= first->count; i++)
			if (again->modes[i] != first->modes[i])
				return i;
	}
	return -1;
}

void rule_list_stable(struct check *check)
{
	struct list first, again;
	const int place = read_list(check, &first) ? find_change(check, &first, &again) : -1;

	if (place >= 0)
		check_fail_call(
			check,
			"gave 0x%x in list[%d], and 0x%x there before; the order has to be the same each time",
			again.modes[place], place, first.modes[place]);
}

/* Every small size, and those around the length of the list. */
static int next_size(int size, int count)
{
	return size < 8 ? size + 1 : DVG_MAX(size + 1, count - 1);
}

void rule_list_size(struct check *check)
{
	struct list whole, page;

	if (!read_list(check, &whole))
		return;
	for (int size = 1; size <= whole.count + 1; size = next_size(size, whole.count)) {
		read_page(check, &page, 0, size);
		if (check_canary_lives(page.modes + size,
				       (size_t)(LIST_ROOM - size) * sizeof(*page.modes)))
			continue;
		check_fail_call(check,
				"wrote past list[%d]; the array has only size entries, and %s",
				size - 1,
				page.modes[size] == DISP_MODE_LISTEND ?
					"the end mark counts as one" :
					"the other modes belong on later pages");
		return;
	}
}

/* A full page may or may not give its last place to an end mark. */
static bool page_is_right(struct check *check, const struct list *whole, int index, int size)
{
	const int left = DVG_MAX(whole->count - index, 0);
	struct list page;

	read_page(check, &page, index, size);
	if (page.result < 0 && !left)
		return true;
	if (!check_accepts(check, page.result, "the list has %d modes", whole->count))
		return false;
	for (int i = 0; i < size && i <= left; i++) {
		const disp_mode_t wanted = i < left ? whole->modes[index + i] : DISP_MODE_LISTEND;

		if (page.modes[i] == wanted ||
		    (i == size - 1 && page.modes[i] == DISP_MODE_LISTEND))
			continue;
		if (page.modes[i] == UNWRITTEN)
			check_fail_call(check, "left list[%d] unwritten; expected 0x%x", i, wanted);
		else if (i < left)
			check_fail_call(
				check,
				"gave 0x%x in list[%d]; expected 0x%x, which is at position %d of the whole list; a page starts at position index",
				page.modes[i], i, wanted, index + i);
		else
			check_fail_call(
				check,
				"gave 0x%x in list[%d]; expected DISP_MODE_LISTEND, as the list has %d modes",
				page.modes[i], i, whole->count);
		return false;
	}
	return true;
}

void rule_list_paging(struct check *check)
{
	static const int sizes[] = { 2, 3, 5, DISP_MAX_MODES };
	struct list whole, again;

	if (!read_list(check, &whole))
		return;
	if (find_change(check, &whole, &again) >= 0) {
		check_skip(check, "the list keeps changing; see list-stable");
		return;
	}
	for (int index = 0; index <= whole.count + 1; index++)
		for (size_t i = 0; i < DVG_COUNT(sizes); i++)
			if (!page_is_right(check, &whole, index, sizes[i]))
				return;
}

/* ---- Describing modes ---- */

static bool is_surface_format(unsigned format)
{
	static const unsigned formats[] = {
		DISP_SURFACE_FORMAT_PAL4,     DISP_SURFACE_FORMAT_PAL8,
		DISP_SURFACE_FORMAT_ARGB1555, DISP_SURFACE_FORMAT_RGB565,
		DISP_SURFACE_FORMAT_RGB556,   DISP_SURFACE_FORMAT_RGB888,
		DISP_SURFACE_FORMAT_ARGB8888, DISP_SURFACE_FORMAT_RGBA8888,
	};

	for (size_t i = 0; i < DVG_COUNT(formats); i++)
		if (formats[i] == format)
			return true;
	return DISP_SURFACE_ISYUV(format) && DISP_BITS_PER_PIXEL(format);
}

static void judge_fixed_mode(struct check *check, const disp_mode_info_t *info)
{
	const short *const rates = info->u.fixed.refresh;

	if (info->xres < 1 || info->xres > DEVG_MAX_SIZE || info->yres < 1 ||
	    info->yres > DEVG_MAX_SIZE)
		check_fail_call(
			check,
			"gave the size %dx%d; set xres and yres, or DISP_MODE_GENERIC in flags",
			info->xres, info->yres);
	if (!rates[0])
		check_warn_call(check, "gave no rate in u.fixed.refresh, which is taken as 60 Hz");
	for (int i = 0; i < DISP_MODE_NUM_REFRESH && rates[i]; i++)
		if (rates[i] < 0 || rates[i] > HIGHEST_REFRESH_HZ)
			check_fail_call(
				check,
				"gave %d in u.fixed.refresh[%d]; rates are in Hz, and 0 ends them",
				rates[i], i);
}

static void judge_range(struct check *check, const char *name, int least, int most)
{
	if (least < 0 || most < 0 || (most && least > most))
		check_fail_call(check, "gave min_%s %d and max_%s %d, which no timing meets", name,
				least, name, most);
}

static void judge_generic_mode(struct check *check, const disp_mode_info_t *info)
{
	judge_range(check, "vfreq", info->u.generic.min_vfreq, info->u.generic.max_vfreq);
	judge_range(check, "hfreq", info->u.generic.min_hfreq, info->u.generic.max_hfreq);
	judge_range(check, "pixel_clock", info->u.generic.min_pixel_clock,
		    info->u.generic.max_pixel_clock);
	if (!info->u.generic.h_granularity || !info->u.generic.v_granularity)
		check_warn_call(check, "gave a granularity of 0, which is taken as 1");
}

static void judge_mode(struct check *check, disp_mode_t number)
{
	struct {
		disp_mode_info_t info;
		uint8_t canary[CHECK_CANARY_BYTES];
	} room = { 0 };
	const disp_mode_info_t *const info = &room.info;

	memset(room.canary, CHECK_CANARY, sizeof(room.canary));
	if (!check_accepts(check,
			   CALL(check, mode, get_modeinfo, check->dispno, number, &room.info),
			   "get_modelist lists this number, which is not an index"))
		return;
	if (!check_canary_lives(room.canary, sizeof(room.canary)))
		check_fail_call(check, "wrote past the structure");
	if (!is_surface_format(info->pixel_format))
		check_fail_call(check,
				"gave the pixel_format 0x%x; expected a DISP_SURFACE_FORMAT_*",
				info->pixel_format);
	if (info->flags & DISP_MODE_GENERIC)
		judge_generic_mode(check, info);
	else
		judge_fixed_mode(check, info);
	if (info->mode && info->mode != number)
		check_fail_call(check, "described mode 0x%x instead", info->mode);
	else if (info->mode != number || info->size != sizeof(*info))
		check_warn(
			check,
			"get_modeinfo does not set info->size to the structure's size and info->mode to the number");
}

void rule_mode_info(struct check *check)
{
	struct list list;

	if (read_list(check, &list))
		for (int i = 0; i < list.count; i++)
			judge_mode(check, list.modes[i]);
}

void rule_mode_caps(struct check *check)
{
	const disp_modefuncs_t *const mode = check->mode;
	const struct {
		unsigned cap;
		bool present;
		const char *name, *entry;
	} caps[] = {
		{ DISP_MCAP_SET_DISPLAY_OFFSET, mode->set_display_offset, "SET_DISPLAY_OFFSET",
		  "set_display_offset" },
		{ DISP_MCAP_DPMS_SUPPORTED, mode->set_dpms_mode, "DPMS_SUPPORTED",
		  "set_dpms_mode" },
		{ DISP_MCAP_BACKLIGHT_CONTROL, mode->set_backlight_intensity, "BACKLIGHT_CONTROL",
		  "set_backlight_intensity" },
	};
	struct list list;

	if (!read_list(check, &list))
		return;
	for (int i = 0; i < list.count; i++) {
		disp_mode_info_t info = { .size = sizeof(info) };

		if (CALL(check, mode, get_modeinfo, check->dispno, list.modes[i], &info) < 0)
			continue;
		for (size_t j = 0; j < DVG_COUNT(caps); j++)
			if (info.caps & caps[j].cap && !caps[j].present)
				check_fail_call(check, "gave DISP_MCAP_%s, but the table has no %s",
						caps[j].name, caps[j].entry);
	}
}

/* ---- Setting modes ---- */

/* Finds the format that the later rules work in: the deepest that can be set. */
void rule_set_mode(struct check *check)
{
	char first_refusal[CHECK_TEXT_BYTES] =
		"the display has no mode in a format that devgkit knows";
	const uint32_t formats = check_display_info(check).formats;
	bool tried = false;

	for (check->format = 0; check->format <= DEVG_FORMAT_PAL8; check->format++) {
		if (!(formats & DEVG_FORMAT_BIT(check->format)))
			continue;
		if (!check_set_mode(check, check->format, 1))
			return;
		if (!tried)
			devg_text_format(first_refusal, sizeof(first_refusal), "in %s: %s",
					 devg_format_name(check->format), devg_error_message());
		tried = true;
	}
	check_fail(check, "no mode can be set; %s", first_refusal);
}

static void set_listed_mode(struct check *check, devg_format format,
			    const struct devg_timing *timing)
{
	const struct devg_mode_request request = {
		.size = sizeof(request), .format = format, .timing = timing, .buffers = 1
	};
	const devg_status status = devg_display_set_mode(check->display, &request);

	if (status)
		check_note(check, status == DEVG_ERR_NO_MEMORY ? VERDICT_WARN : VERDICT_FAIL,
			   "%s in %s is offered, but cannot be set: %s", describe_mode(timing).text,
			   devg_format_name(format), devg_error_message());
}

/* A generic mode stands for countless timings, so it gets the best and the least. */
void rule_every_mode(struct check *check)
{
	const uint32_t formats = check_display_info(check).formats;
	const bool all_fixed = !check_display_info(check).width_step;

	for (devg_format format = 0; format <= DEVG_FORMAT_PAL8; format++) {
		struct devg_timing *timings = NULL;
		const size_t count = formats & DEVG_FORMAT_BIT(format) ?
					     check_timings(check, format, &timings) :
					     0;

		for (size_t i = 0; i < count; i++)
			if (i == 0 || i == count - 1 || (all_fixed && i < MOST_TIMINGS_SET))
				set_listed_mode(check, format, &timings[i]);
		free(timings);
	}
}

void rule_bad_mode(struct check *check)
{
	struct check_mode current = check->current;
	disp_mode_info_t info = { .size = sizeof(info) };
	disp_mode_t number = current.number;
	struct list list;

	if (!read_list(check, &list))
		return;
	while (find_mode(&list, list.count, number) >= 0)
		number = (number + 1) & LARGEST_NUMBER;
	if (CALL(check, mode, get_modeinfo, check->dispno, number, &info) >= 0)
		check_warn_call(check, "succeeded for a mode that is not listed; expected -1");
	check_refuses(check,
		      CALL(check, mode, set_mode, check->dispno, number, &current.settings,
			   &current.surface, 0),
		      "get_modelist does not list this mode");
}

static void try_display(struct check *check, int dispno, const char *why)
{
	struct check_mode current = check->current;
	disp_mode_info_t info = { .size = sizeof(info) };
	disp_layer_query_t layer = { .size = sizeof(layer) };
	disp_mode_t list[LIST_ROOM];
	disp_color_t black = 0;
	uint8_t bitmap[32] = { 0 };

#define REFUSES(entry, ...)          \
	(void)(check->mode->entry && \
	       check_refuses(check, CALL(check, mode, entry, __VA_ARGS__), "%s", why))
	REFUSES(get_modelist, dispno, list, 0, MOST_MODES);
	REFUSES(get_modeinfo, dispno, current.number, &info);
	REFUSES(layer_query, dispno, 0, 0, &layer);
	check_layer_refusals(check, dispno, 0, why);
	REFUSES(wait_vsync, dispno);
	REFUSES(set_dpms_mode, dispno, DISP_DPMS_MODE_ON);
	REFUSES(set_display_offset, dispno, check->shown_offset, 0);
	REFUSES(set_palette, dispno, 0, 1, &black);
	REFUSES(set_hw_cursor, dispno, bitmap, bitmap, 0xffffff, 0, 0, 0, 16, 16, 2);
	REFUSES(set_mode, dispno, current.number, &current.settings, &current.surface, 0);
#undef REFUSES
}

void rule_bad_display(struct check *check)
{
	const int numbers[] = CHECK_BAD_INDEXES(check->display_count);
	char why[CHECK_NAME_BYTES];

	devg_text_format(why, sizeof(why), "the displays are numbered from 0 to %d",
			 check->display_count - 1);
	for (size_t i = 0; i < DVG_COUNT(numbers) && !check_has_failed(check); i++)
		try_display(check, numbers[i], why);
}
