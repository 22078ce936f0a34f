/* SPDX-License-Identifier: MIT */
/* EDIDs: the decoder, repair and the choice of a mode, and then the command's views of them. */
#include "base/util.h"
#include "modes/choose.h"
#include "tests/fuzz/fuzz.h"
#include "tests/modes/sample.h"
#include "tools/edid/report.h"

#include <stdlib.h>
#include <string.h>

#define BLOCK DEVG_EDID_BLOCK_BYTES
#define MOST_FIELDS 128

/* ---- Decoding ---- */

struct decoding {
	size_t bytes, depth, errors;
	struct {
		const char *names[MOST_FIELDS];
		size_t count;
	} parts[DEVG_EDID_MAX_DEPTH + 1];
};

static void on_enter(void *user, const struct devg_edid_part *part)
{
	struct decoding *const decoding = user;

	REQUIRE(*part->name && decoding->depth < DEVG_EDID_MAX_DEPTH);
	REQUIRE(part->block < decoding->bytes / BLOCK && part->offset + part->bytes <= BLOCK);
	decoding->parts[++decoding->depth].count = 0;
}

static void on_leave(void *user)
{
	struct decoding *const decoding = user;

	REQUIRE(decoding->depth > 0);
	decoding->depth--;
}

static void on_field(void *user, const struct devg_edid_field *field)
{
	struct decoding *const decoding = user;
	const char **const names = decoding->parts[decoding->depth].names;
	size_t *const count = &decoding->parts[decoding->depth].count;

	REQUIRE(decoding->depth > 0 && *count < MOST_FIELDS);
	for (size_t i = 0; i < *count; i++)
		REQUIRE(strcmp(names[i], field->name) != 0);
	names[(*count)++] = field->name;
	if (field->type == DEVG_EDID_FLAG)
		REQUIRE(field->value == 0 || field->value == 1);
	if (field->type == DEVG_EDID_TEXT)
		REQUIRE(strlen(field->text) <= BLOCK);
	for (unsigned bit = 0; field->type == DEVG_EDID_SET && field->value >> bit; bit++)
		REQUIRE(!(field->value >> bit & 1) || *field->names[bit]);
	if (field->type == DEVG_EDID_BYTES || field->type == DEVG_EDID_LIST)
		free(fuzz_copy(field->data, (size_t)field->value));
}

static void on_mode(void *user, const struct devg_edid_mode *mode)
{
	const struct decoding *const decoding = user;

	REQUIRE(*mode->list && mode->block < decoding->bytes / BLOCK && mode->offset < BLOCK);
	REQUIRE(mode->flags & DEVG_EDID_MODE_UNSOUND || dvg_timing_is_sound(&mode->timing));
}

static void on_finding(void *user, const struct devg_edid_finding *finding)
{
	struct decoding *const decoding = user;

	REQUIRE(*finding->message && finding->severity <= DEVG_EDID_ERROR);
	REQUIRE((size_t)finding->block * BLOCK + finding->offset <= decoding->bytes);
	decoding->errors += finding->severity == DEVG_EDID_ERROR;
}

static enum devg_edid_status decode(const uint8_t *edid, size_t bytes)
{
	static const struct devg_edid_visitor visitor = { sizeof(visitor), on_enter, on_field,
							  on_leave,	   on_mode,  on_finding };
	struct decoding decoding = { .bytes = bytes };
	struct devg_edid_summary full = { .size = sizeof(full) }, brief = full;
	const devg_status status = devg_edid_decode(edid, bytes, &visitor, &decoding, &full);

	REQUIRE(status == (full.status == DEVG_EDID_UNUSABLE ? DEVG_ERR_BAD_DATA : DEVG_OK));
	REQUIRE((full.status == DEVG_EDID_OK) == !decoding.errors);
	REQUIRE(decoding.depth == 0 && full.blocks <= bytes / BLOCK);
	REQUIRE(devg_edid_summarize(edid, bytes, &brief) == status);
	REQUIRE(memcmp(&brief, &full, sizeof(full)) == 0);
	REQUIRE(strlen(full.name) < sizeof(full.name) && strlen(full.text) < sizeof(full.text) &&
		strlen(full.serial) < sizeof(full.serial));
	return full.status;
}

/* ---- Repair ---- */

static void require_checksums(const uint8_t *edid, size_t bytes)
{
	uint8_t sum = 0;

	REQUIRE(bytes && bytes % BLOCK == 0);
	for (size_t i = 0; i < bytes; i++) {
		sum += edid[i];
		REQUIRE((i + 1) % BLOCK || !sum);
	}
}

static void repair(const uint8_t *edid, size_t bytes, bool is_usable)
{
	uint8_t *const mended = fuzz_copy(edid, bytes);
	size_t kept = bytes;

	REQUIRE(devg_edid_repair(mended, &kept) == (is_usable ? DEVG_OK : DEVG_ERR_BAD_DATA));
	REQUIRE(is_usable ? kept <= bytes : kept == bytes && memcmp(mended, edid, bytes) == 0);
	if (is_usable) {
		uint8_t *const again = fuzz_copy(mended, kept);
		size_t kept_again = kept;

		require_checksums(again, kept);
		REQUIRE(decode(again, kept) == DEVG_EDID_OK);
		REQUIRE(devg_edid_repair(again, &kept_again) == DEVG_OK);
		REQUIRE(kept_again == kept && memcmp(again, mended, kept) == 0);
		free(again);
	}
	free(mended);
}

/* ---- Choosing a mode ---- */

static enum devg_verdict judge(void *chip, const struct devg_timing *timing)
{
	const uint32_t *const max_clock_khz = chip;

	REQUIRE(dvg_timing_is_sound(timing));
	return timing->pixel_clock_khz > *max_clock_khz ? DEVG_MODE_CLOCK_TOO_HIGH :
							  DEVG_MODE_USABLE;
}

static void choose_freely(const struct dvg_mode_sources *sources)
{
	const size_t capacity = dvg_modes_list(sources, NULL, 0);
	struct dvg_mode *const modes = calloc(capacity, sizeof(*modes));
	struct devg_timing chosen;

	REQUIRE(modes);
	const size_t count = dvg_modes_list(sources, modes, capacity);

	REQUIRE(dvg_modes_choose(sources, 0, 0, 0, &chosen) == DEVG_OK);
	REQUIRE(judge(sources->chip, &chosen) == DEVG_MODE_USABLE);
	REQUIRE(count && modes[0].verdict == DEVG_MODE_USABLE);
	REQUIRE(modes[0].timing.width == chosen.width && modes[0].timing.height == chosen.height);
	for (size_t i = 1; i < count; i++)
		REQUIRE(modes[i].verdict != DEVG_MODE_USABLE ||
			modes[i - 1].verdict == DEVG_MODE_USABLE);
	free(modes);
}

/* The EDID's product code, serial number and date stand in for the chip and the request. */
static void choose(const uint8_t *edid, size_t bytes)
{
	struct fuzz_input input = { edid, bytes };
	uint8_t header[10];

	fuzz_take_bytes(&input, header, sizeof(header));
	const uint32_t width = fuzz_take(&input, 2) % DEVG_MAX_SIZE + 1;
	const uint32_t height = fuzz_take(&input, 2) % DEVG_MAX_SIZE + 1;
	const uint32_t refresh_mhz = fuzz_take(&input, 1) * 1000;
	uint32_t max_clock_khz = 25175 + fuzz_take(&input, 1) * 10000;
	struct devg_timing fixed, chosen;
	const bool has_fixed = devg_timing_dmt(fuzz_take(&input, 1), &fixed) == DEVG_OK;
	const struct dvg_mode_sources sources = { edid,	     bytes, &fixed,
						  has_fixed, judge, &max_clock_khz };

	REQUIRE(devg_edid_best_mode(edid, bytes, &chosen) == DEVG_OK);
	REQUIRE(dvg_timing_is_sound(&chosen));
	choose_freely(&sources);
	if (dvg_modes_choose(&sources, width, height, refresh_mhz, &chosen))
		return;
	REQUIRE(chosen.width == width && chosen.height == height);
	REQUIRE(judge(&max_clock_khz, &chosen) == DEVG_MODE_USABLE);
	REQUIRE(!refresh_mhz || abs((int)(devg_timing_refresh_mhz(&chosen) - refresh_mhz)) < 1000);
}

static bool run_library(const uint8_t *data, size_t bytes)
{
	const bool is_usable = decode(data, bytes) != DEVG_EDID_UNUSABLE;

	repair(data, bytes, is_usable);
	choose(data, bytes);
	return is_usable;
}

/* ---- The command ---- */

static bool run_views(const uint8_t *data, size_t bytes)
{
	const struct edid_input input = { "input", data, bytes, NULL };
	struct edid_report report;

	edid_report_make(&report, &input);
	const bool is_usable = report.summary.status != DEVG_EDID_UNUSABLE;

	fuzz_capture_begin();
	edid_print_findings(&report);
	if (is_usable) {
		edid_print_overview(&report);
		edid_print_details(&report);
		edid_print_modelines(&report);
	}
	free(fuzz_capture_end());
	fuzz_capture_begin();
	edid_print_json(&report);
	char *const json = fuzz_capture_end();

	fuzz_require_json(json);
	free(json);
	edid_report_free(&report);
	return is_usable;
}

static void make_seeds(fuzz_seed_fn *add)
{
	const struct sample samples[] = { sample_monitor(), sample_television(), sample_displayid(),
					  sample_vesa() };

	for (size_t i = 0; i < DVG_COUNT(samples); i++)
		add(samples[i].data, samples[i].bytes);
}

const struct fuzz_target fuzz_edid = { "edid", run_library, make_seeds };
const struct fuzz_target fuzz_edid_views = { "edid-views", run_views, make_seeds };
