/* SPDX-License-Identifier: MIT */
#include "tests/modes/sample.h"
#include "tests/support/harness.h"

#include <devg/edid.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST_FIELDS 64

/* What a decode gave. The visitor also holds every result to the promises of the header. */
struct result {
	struct devg_edid_summary summary;
	size_t bytes, modes, counts[DEVG_EDID_ERROR + 1];
	char first_error[160]; /* "BLOCK:OFFSET MESSAGE" */
	size_t depth, field_counts[DEVG_EDID_MAX_DEPTH + 1];
	const char *names[DEVG_EDID_MAX_DEPTH + 1][MOST_FIELDS];
	size_t touched;
};

static void on_enter(void *user, const struct devg_edid_part *part)
{
	struct result *const result = user;

	CU_ASSERT_FATAL(result->depth < DEVG_EDID_MAX_DEPTH);
	CU_ASSERT(part->offset + part->bytes <= SAMPLE_BLOCK &&
		  part->block < result->bytes / SAMPLE_BLOCK);
	result->field_counts[++result->depth] = 0;
}

static void on_leave(void *user)
{
	((struct result *)user)->depth--;
}

static void on_field(void *user, const struct devg_edid_field *field)
{
	struct result *const result = user;
	size_t *const count = &result->field_counts[result->depth];

	CU_ASSERT_FATAL(result->depth > 0 && *count < MOST_FIELDS);
	for (size_t i = 0; i < *count; i++)
		if (strcmp(result->names[result->depth][i], field->name) == 0)
			CU_FAIL("a name occurs twice in one part");
	result->names[result->depth][(*count)++] = field->name;
	if (field->type == DEVG_EDID_TEXT)
		result->touched += strlen(field->text);
	for (int bit = 0; field->type == DEVG_EDID_SET && field->value >> bit; bit++)
		if (field->value >> bit & 1)
			result->touched += strlen(field->names[bit]);
	if (field->type == DEVG_EDID_BYTES || field->type == DEVG_EDID_LIST)
		result->touched += field->data[field->value - 1];
}

static void on_mode(void *user, const struct devg_edid_mode *mode)
{
	struct result *const result = user;

	CU_ASSERT(mode->block < result->bytes / SAMPLE_BLOCK);
	result->modes++;
}

static void on_finding(void *user, const struct devg_edid_finding *finding)
{
	struct result *const result = user;

	CU_ASSERT(finding->block * SAMPLE_BLOCK + finding->offset <= result->bytes);
	if (!result->counts[finding->severity]++ && finding->severity == DEVG_EDID_ERROR)
		snprintf(result->first_error, sizeof(result->first_error), "%u:%u %s",
			 finding->block, finding->offset, finding->message);
}

/* From a copy of the exact size, so that a sanitizer sees any read past the end. */
static struct result decode(const struct sample *sample)
{
	static const struct devg_edid_visitor visitor = { sizeof(visitor), on_enter, on_field,
							  on_leave,	   on_mode,  on_finding };
	struct result result = { .summary.size = sizeof(result.summary), .bytes = sample->bytes };
	void *const copy = malloc(sample->bytes ? sample->bytes : 1);

	memcpy(copy, sample->data, sample->bytes);
	const devg_status status =
		devg_edid_decode(copy, sample->bytes, &visitor, &result, &result.summary);

	free(copy);
	CHECK_EQUAL(status,
		    result.summary.status == DEVG_EDID_UNUSABLE ? DEVG_ERR_BAD_DATA : DEVG_OK);
	CHECK_EQUAL(result.summary.status == DEVG_EDID_OK, !result.counts[DEVG_EDID_ERROR]);
	CHECK_EQUAL(result.depth, 0);
	return result;
}

static void a_flawless_monitor_has_no_finding(void)
{
	const struct sample sample = sample_monitor();
	const struct result result = decode(&sample);

	CHECK_EQUAL(result.counts[DEVG_EDID_NOTE] + result.counts[DEVG_EDID_WARNING], 0);
	CHECK_EQUAL(result.modes, 6);
	CU_ASSERT_STRING_EQUAL(result.summary.manufacturer, "DVG");
	CU_ASSERT_STRING_EQUAL(result.summary.name, "Sample");
	CHECK_EQUAL(result.summary.product_code, 0x1234);
	CHECK_EQUAL(result.summary.serial_number, 0x12345678);
	CHECK_EQUAL(result.summary.year, 2024);
	CHECK_EQUAL(result.summary.max_clock_khz, 170000);
	CHECK_EQUAL(result.summary.preferred.pixel_clock_khz, 148500);
}

static void the_summary_gathers_what_cta_says(void)
{
	const struct sample sample = sample_television();
	const struct devg_edid_summary summary = decode(&sample).summary;

	CHECK_EQUAL(summary.status, DEVG_EDID_OK);
	CHECK_EQUAL(summary.blocks, 3); /* byte 126 counts one extension, and the override two */
	CHECK_EQUAL(summary.features,
		    DEVG_EDID_DIGITAL | DEVG_EDID_HDMI | DEVG_EDID_YCBCR444 | DEVG_EDID_YCBCR422 |
			    DEVG_EDID_YCBCR420 | DEVG_EDID_SRGB | DEVG_EDID_BT2020 |
			    DEVG_EDID_DCI_P3 | DEVG_EDID_HDR10 | DEVG_EDID_HLG |
			    DEVG_EDID_HDR10_PLUS | DEVG_EDID_DOLBY_VISION | DEVG_EDID_FREESYNC |
			    DEVG_EDID_HDMI_VRR | DEVG_EDID_LOW_LATENCY | DEVG_EDID_DSC |
			    DEVG_EDID_BASIC_AUDIO);
	CHECK_EQUAL(summary.bits_per_color, 12);
	CHECK_EQUAL(summary.max_tmds_khz, 600000);
	CHECK_EQUAL(summary.max_frl_gbps, 40);
	CHECK_EQUAL(summary.min_variable_hz, 40);
	CHECK_EQUAL(summary.max_variable_hz, 165);
	CHECK_EQUAL(summary.max_luminance, 800 * 10000); /* 50 * 2^(128/32) */
	CHECK_EQUAL(summary.audio_formats, 1 << 1 | 1 << 2 | 1 << 10);
	CHECK_EQUAL(summary.audio_channels, 8);
	CU_ASSERT_STRING_EQUAL(devg_edid_audio_name(10), "E-AC-3");
}

static void the_summary_gathers_what_displayid_says(void)
{
	const struct sample sample = sample_displayid();
	const struct devg_edid_summary summary = decode(&sample).summary;

	CHECK_EQUAL(summary.status, DEVG_EDID_OK);
	CHECK_EQUAL(summary.max_variable_hz, 300);
	CHECK_EQUAL(summary.max_luminance, 1000 * 10000);
	CHECK_EQUAL(summary.audio_channels, 2); /* from an embedded CTA block */
	CHECK_EQUAL(summary.tile_columns, 2);
	CHECK_EQUAL(summary.tile_height, 2160);
}

static void add_rate(void *user, const struct devg_edid_mode *mode)
{
	char *const rates = user;

	if (mode->timing.origin == DEVG_ORIGIN_OVT && mode->timing.width == 2560 &&
	    mode->timing.height == 1440)
		snprintf(rates + strlen(rates), 12, " %u",
			 devg_timing_refresh_mhz(&mode->timing) / 1000);
}

static void a_video_format_offers_each_base_rate_times_each_factor(void)
{
	static const struct devg_edid_visitor visitor = { .size = sizeof(visitor),
							  .mode = add_rate };
	struct sample sample = sample_monitor();
	char rates[128] = "";

	sample_add_cta(&sample, "c3 01 c8 c6",
		       ""); /* 24 and 144 Hz; 50 and 60 Hz, once and twice */
	CHECK_OK(devg_edid_decode(sample.data, sample.bytes, &visitor, rates, NULL));
	CU_ASSERT_STRING_EQUAL(rates, " 24 50 60 100 120 144");
}

static void only_a_size_that_nothing_contradicts_is_trusted(void)
{
	static const struct {
		const char *centimetres, *millimetres;
		enum devg_edid_size kind;
		uint32_t width_mm;
	} cases[] = {
		{ "351e", "0f2821", DEVG_EDID_SIZE_TRUSTED, 527 },
		{ "351e", "000000", DEVG_EDID_SIZE_TRUSTED, 530 },
		{ "1009", "9a5600", DEVG_EDID_SIZE_TRUSTED, 154 }, /* a true 7 inches */
		{ "1009", "a05a00", DEVG_EDID_SIZE_PLACEHOLDER, 160 },
		{ "a05a", "408463", DEVG_EDID_SIZE_PLACEHOLDER, 1600 },
		{ "0000", "100900", DEVG_EDID_SIZE_PLACEHOLDER, 16 },
		{ "7341", "0f2821", DEVG_EDID_SIZE_CONTRADICTORY, 1150 },
		{ "4f00", "0f2821", DEVG_EDID_SIZE_UNKNOWN, 0 },
	};

	for (size_t i = 0; i < sizeof(cases) / sizeof(cases[0]); i++) {
		struct sample sample = sample_monitor();

		sample_put(&sample, 21, cases[i].centimetres);
		sample_put(&sample, SAMPLE_DESCRIPTOR(0) + 12, cases[i].millimetres);
		const struct result result = decode(&sample);

		CHECK_EQUAL(result.summary.size_kind, cases[i].kind);
		CHECK_EQUAL(result.summary.width_mm, cases[i].width_mm);
		CHECK_EQUAL(result.counts[DEVG_EDID_WARNING],
			    cases[i].kind > DEVG_EDID_SIZE_TRUSTED);
	}
}

/* The fault is found where it is, `modes` modes survive it, and repair keeps them. */
static void check_fault(struct sample sample, const char *error, size_t modes)
{
	struct result result = decode(&sample);

	CHECK_EQUAL(result.summary.status, DEVG_EDID_DAMAGED);
	if (strncmp(result.first_error, error, strlen(error)) != 0) {
		printf("\nfound '%s', not '%s'\n", result.first_error, error);
		CU_FAIL("another error");
	}
	CHECK_EQUAL(result.modes, modes);
	CHECK_OK(devg_edid_repair(sample.data, &sample.bytes));
	result = decode(&sample);
	CHECK_EQUAL(result.summary.status, DEVG_EDID_OK);
	CHECK_EQUAL(result.modes, modes);
}

/* Nine modes: six in the base block, two VICs and a detailed timing. */
static struct sample with_cta(size_t offset, const char *hex)
{
	struct sample sample = sample_monitor();

	sample_add_cta(&sample, "42 10 04 23 090707", SAMPLE_720P);
	sample_put(&sample, offset, hex);
	return sample;
}

static void decoding_goes_on_past_damaged_bytes(void)
{
	struct sample sample = with_cta(0, "");

	sample.data[3] = 0xf7;
	check_fault(sample, "0:3 a header byte is 0xf7", 9);
	sample = with_cta(0, "");
	sample.data[127]++;
	check_fault(sample, "0:127 the checksum", 9);
	sample = with_cta(0, "");
	sample.data[255]++;
	check_fault(sample, "1:127 the checksum", 9);
	check_fault(with_cta(SAMPLE_BLOCK + 7, "3f"),
		    "1:7 a data block overruns: 32 bytes in room for 4", 9);
	check_fault(with_cta(SAMPLE_BLOCK + 2, "02"), "1:2 the detailed timings cannot start", 6);

	sample = sample_monitor();
	sample_add_cta(&sample, "43 10 04",
		       SAMPLE_720P); /* miscounted by one, so its VICs are kept */
	check_fault(sample, "1:4 a data block overruns: 4 bytes in room for 3", 9);

	sample = sample_monitor();
	sample_add_displayid(&sample, 0x13, "060001 2f 060009 30");
	check_fault(sample, "1:9 a data block overruns: 12 bytes in room for 4", 7);
	sample_put(&sample, SAMPLE_BLOCK + 11, "01");
	check_fault(sample, "1:13 the DisplayID checksum", 8);
}

static void decoding_goes_on_past_lost_blocks(void)
{
	struct sample sample = with_cta(126, "02");

	check_fault(sample, "0:126 3 blocks are declared, but the data ends after 2", 9);
	sample.bytes -= 10;
	check_fault(sample, "0:126 3 blocks are declared, but the data is cut short", 6);
	sample.bytes = 3 * SAMPLE_BLOCK;
	check_fault(sample, "2:0 this extension is blank", 9);
	memcpy(sample.data + 2 * SAMPLE_BLOCK, sample.data, SAMPLE_BLOCK);
	check_fault(sample, "2:0 a base block", 9);
	memcpy(sample.data + 2 * SAMPLE_BLOCK, sample.data + SAMPLE_BLOCK, SAMPLE_BLOCK);
	check_fault(sample, "2:0 this extension is a copy", 9);

	sample = sample_television();
	sample.bytes -= SAMPLE_BLOCK;
	check_fault(sample, "1:6 3 blocks are declared", 15);
}

static void a_dump_stored_twice_is_read_once(void)
{
	const struct sample once = with_cta(0, "");
	struct sample twice = once;

	memcpy(twice.data + once.bytes, once.data, once.bytes);
	twice.bytes *= 2;
	const struct result result = decode(&twice);

	CHECK_EQUAL(result.summary.status, DEVG_EDID_OK);
	CHECK_EQUAL(result.summary.blocks, 2);
	CHECK_EQUAL(result.modes, 9);
	CHECK_OK(devg_edid_repair(twice.data, &twice.bytes));
	CU_ASSERT(twice.bytes == once.bytes && memcmp(twice.data, once.data, once.bytes) == 0);
}

static void what_is_no_edid_is_refused_with_the_reason(void)
{
	struct sample sample = with_cta(0, "");
	struct devg_edid_summary summary = { .size = sizeof(summary) };

	CHECK_FAILS(devg_edid_summarize(NULL, 128, &summary), DEVG_ERR_BAD_DATA, "this has 0");
	CHECK_FAILS(devg_edid_summarize(sample.data, 127, &summary), DEVG_ERR_BAD_DATA,
		    "this has 127");
	CHECK_FAILS(devg_edid_summarize(sample.data + SAMPLE_BLOCK, 128, &summary),
		    DEVG_ERR_BAD_DATA, "an extension stands");
	CHECK_FAILS(devg_edid_summarize(sample.data + 20, 128, &summary), DEVG_ERR_BAD_DATA,
		    "header");
	memset(sample.data + 8, 0, 118); /* all but the count of extensions, which repair changes */
	CHECK_FAILS(devg_edid_repair(sample.data, &sample.bytes), DEVG_ERR_BAD_DATA,
		    "blank after its header");
	memset(sample.data, 0xff, sample.bytes);
	CHECK_FAILS(devg_edid_repair(sample.data, &sample.bytes), DEVG_ERR_BAD_DATA,
		    "every byte is 0xff");
	CHECK_EQUAL(summary.status, DEVG_EDID_UNUSABLE);
}

static void any_bytes_decode_and_what_repair_gives_is_whole(void)
{
	const struct sample samples[] = { sample_television(), sample_displayid(), sample_vesa() };
	uint64_t seed = 3;

	for (int i = 0; i < 20000; i++) {
		struct sample sample = samples[i % 3];

		for (uint32_t changes = 1u << test_random(&seed) % 8; changes; changes--)
			sample.data[test_random(&seed) % sample.bytes] =
				(uint8_t)test_random(&seed);
		if (i % 5 == 0)
			sample.bytes = test_random(&seed) % sizeof(sample.data);
		if (decode(&sample).summary.status == DEVG_EDID_UNUSABLE)
			continue;
		CHECK_OK(devg_edid_repair(sample.data, &sample.bytes));
		CHECK_EQUAL(decode(&sample).summary.status, DEVG_EDID_OK);
	}
}

TEST_MAIN(TEST(a_flawless_monitor_has_no_finding), TEST(the_summary_gathers_what_cta_says),
	  TEST(the_summary_gathers_what_displayid_says),
	  TEST(a_video_format_offers_each_base_rate_times_each_factor),
	  TEST(only_a_size_that_nothing_contradicts_is_trusted),
	  TEST(decoding_goes_on_past_damaged_bytes), TEST(decoding_goes_on_past_lost_blocks),
	  TEST(a_dump_stored_twice_is_read_once), TEST(what_is_no_edid_is_refused_with_the_reason),
	  TEST(any_bytes_decode_and_what_repair_gives_is_whole))
