/* SPDX-License-Identifier: MIT */
/* The JSON view: the summary, the modes, the findings, and the tree of parts and fields. */
#include "tools/edid/report.h"
#include "tools/common/json-mode.h"
#include "tools/common/mode-text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SHARED_FLAGS (DEVG_EDID_MODE_ALSO_420 << 1) /* the flags that are common */

struct tree {
	/* The report itself, then each open part. A part's own `parts` array is made on demand. */
	json_object *objects[DEVG_EDID_MAX_DEPTH + 1], *parts[DEVG_EDID_MAX_DEPTH + 1];
	int depth;
};

struct key {
	char text[80];
	size_t length;
};

/* "Max TMDS clock" and "MHz" make max_tmds_clock_mhz, and "4:2:0" makes 420. */
static void append_words(struct key *key, const char *words)
{
	bool parted = true;

	for (; *words && key->length + 2 < sizeof(key->text); words++) {
		if (!isalnum((unsigned char)*words)) {
			parted |= *words != ':' && *words != '\'';
			continue;
		}
		if (parted && key->length)
			key->text[key->length++] = '_';
		key->text[key->length++] = (char)tolower((unsigned char)*words);
		parted = false;
	}
	key->text[key->length] = '\0';
}

/* Each key is kept until the program ends. There are a few hundred at most. */
static const char *key_of(const struct devg_edid_field *field)
{
	static struct lh_table *keys;
	struct key key = { .length = 0 };
	void *kept;

	append_words(&key, field->name);
	append_words(&key, field->unit ? field->unit : "");
	if (!keys)
		keys = edid_require(lh_kchar_table_new(1024, NULL));
	if (!lh_table_lookup_ex(keys, key.text, &kept)) {
		kept = edid_require(strdup(key.text));
		if (lh_table_insert(keys, kept, kept))
			edid_require(NULL);
	}
	return kept;
}

static void add_decimal(json_object *object, const char *key, int64_t value, unsigned decimals)
{
	if (decimals)
		out_add_digits(object, key, decimal_text(value, decimals).text);
	else
		out_add_int(object, key, value);
}

static void add_hex(json_object *object, const char *key, const uint8_t *data, size_t bytes)
{
	char hex[2 * DEVG_EDID_BLOCK_BYTES + 1] = "";

	for (size_t i = 0; i < bytes && i < DEVG_EDID_BLOCK_BYTES; i++) {
		hex[2 * i] = "0123456789abcdef"[data[i] >> 4];
		hex[2 * i + 1] = "0123456789abcdef"[data[i] & 0xf];
	}
	out_add_text(object, key, hex);
}

static void add_elements(json_object *array, const struct devg_edid_field *field)
{
	for (int i = 0; field->type == DEVG_EDID_LIST && i < field->value; i++)
		out_add_int(array, NULL, field->data[i]);
	for (int bit = 0; field->type == DEVG_EDID_SET && field->value >> bit; bit++)
		if (field->value >> bit & 1)
			out_add_text(array, NULL, field->names[bit]);
}

static void add_field(void *user, const struct devg_edid_field *field)
{
	const struct tree *const tree = user;
	json_object *const part = tree->objects[tree->depth];
	const char *const key = key_of(field);

	switch (field->type) {
	case DEVG_EDID_FLAG:
		out_add_bool(part, key, field->value);
		break;
	case DEVG_EDID_TEXT:
		out_add_text(part, key, field->text);
		break;
	case DEVG_EDID_SET:
	case DEVG_EDID_LIST:
		add_elements(out_add_array(part, key), field);
		break;
	case DEVG_EDID_BYTES:
		add_hex(part, key, field->data, (size_t)field->value);
		break;
	default:
		add_decimal(part, key, field->value, field->decimals);
		break;
	}
}

static void enter_part(void *user, const struct devg_edid_part *part)
{
	struct tree *const tree = user;

	if (!tree->parts[tree->depth])
		tree->parts[tree->depth] = out_add_array(tree->objects[tree->depth], "parts");
	json_object *const object = out_add_object(tree->parts[tree->depth], NULL);

	out_add_text(object, "part", part->name);
	out_add_int(object, tree->depth ? "offset" : "block",
		    tree->depth ? part->offset : part->block);
	tree->objects[++tree->depth] = object;
	tree->parts[tree->depth] = NULL;
}

static void leave_part(void *user)
{
	((struct tree *)user)->depth--;
}

static void add_parts(json_object *object, const struct edid_input *input)
{
	static const struct devg_edid_visitor visitor = { .size = sizeof(visitor),
							  .enter = enter_part,
							  .field = add_field,
							  .leave = leave_part };
	struct tree tree = { .objects = { object }, .parts = { out_add_array(object, "parts") } };

	(void)devg_edid_decode(input->data, input->bytes, &visitor, &tree, NULL);
}

static void add_labels(json_object *object, const char *key, const struct edid_label *labels,
		       uint32_t bits)
{
	json_object *const array = out_add_array(object, key);

	for (; labels->name; labels++)
		if (bits & labels->bit)
			out_add_text(array, NULL, labels->name);
}

static void add_null(json_object *object, const char *key)
{
	out_add_text(object, key, NULL);
}

/* Zero is how the summary says "not stated". */
static void add_stated(json_object *object, const char *key, int64_t value, unsigned decimals)
{
	if (value)
		add_decimal(object, key, value, decimals);
	else
		add_null(object, key);
}

static void add_identity(json_object *object, const struct devg_edid_summary *summary)
{
	char version[24];

	snprintf(version, sizeof(version), "%u.%u", summary->version, summary->revision);
	out_add_text(object, "manufacturer", summary->manufacturer);
	out_add_text(object, "manufacturer_name", edid_vendor_name(summary->manufacturer));
	out_add_int(object, "product_code", summary->product_code);
	out_add_text(object, "name", summary->name[0] ? summary->name : NULL);
	out_add_text(object, "text", summary->text[0] ? summary->text : NULL);
	out_add_text(object, "serial", summary->serial[0] ? summary->serial : NULL);
	add_stated(object, "serial_number", summary->serial_number, 0);
	out_add_int(object, "year", summary->year);
	add_stated(object, "week", summary->week, 0);
	out_add_text(object, "version", version);
}

static void add_size(json_object *size, const struct edid_report *report)
{
	static const char *const kinds[] = { "unknown", "trusted", "placeholder", "contradictory" };

	out_add_text(size, "kind", kinds[report->summary.size_kind]);
	add_stated(size, "width_mm", report->summary.width_mm, 0);
	add_stated(size, "height_mm", report->summary.height_mm, 0);
	add_stated(size, "diagonal_inches", lround(10 * edid_diagonal_inches(report)), 1);
	add_stated(size, "dpi", edid_dots_per_inch(report), 0);
}

static void add_signal(json_object *object, const struct devg_edid_summary *summary)
{
	json_object *const input = out_add_object(object, "input");
	json_object *const range = out_add_object(object, "range");
	json_object *const variable = out_add_object(object, "variable_refresh");

	out_add_bool(input, "digital", summary->features & DEVG_EDID_DIGITAL);
	add_labels(input, "interfaces", edid_inputs, summary->features);
	add_labels(input, "features", edid_link_features, summary->features);
	add_stated(input, "max_tmds_khz", summary->max_tmds_khz, 0);
	add_stated(input, "max_frl_gbps", summary->max_frl_gbps, 0);
	add_stated(range, "min_refresh_hz", summary->min_refresh_hz, 0);
	add_stated(range, "max_refresh_hz", summary->max_refresh_hz, 0);
	add_stated(range, "min_line_khz", summary->min_line_khz, 0);
	add_stated(range, "max_line_khz", summary->max_line_khz, 0);
	add_stated(range, "max_pixel_clock_khz", summary->max_clock_khz, 0);
	add_labels(variable, "kinds", edid_variable_kinds, summary->features);
	add_stated(variable, "min_hz", summary->min_variable_hz, 0);
	add_stated(variable, "max_hz", summary->max_variable_hz, 0);
}

static void add_content(json_object *object, const struct devg_edid_summary *summary)
{
	json_object *const color = out_add_object(object, "color");
	json_object *const hdr = out_add_object(object, "hdr");
	json_object *const audio = out_add_object(object, "audio");
	json_object *const formats = out_add_array(audio, "formats");

	add_stated(color, "bits", summary->bits_per_color, 0);
	add_labels(color, "gamuts", edid_gamuts, summary->features);
	add_labels(color, "ycbcr", edid_encodings, summary->features);
	add_labels(hdr, "kinds", edid_hdr_kinds, summary->features);
	add_stated(hdr, "min_luminance_cd_m2", summary->min_luminance, 4);
	add_stated(hdr, "max_luminance_cd_m2", summary->max_luminance / 1000, 1);
	for (uint32_t format = 0; format < 32; format++)
		if (summary->audio_formats >> format & 1)
			out_add_text(formats, NULL, devg_edid_audio_name(format));
	add_stated(audio, "channels", summary->audio_channels, 0);
	out_add_bool(audio, "basic", summary->features & DEVG_EDID_BASIC_AUDIO);
}

static void add_finding(json_object *findings, enum devg_edid_severity severity, uint32_t block,
			uint32_t offset, const char *message)
{
	json_object *const object = out_add_object(findings, NULL);

	out_add_text(object, "severity", edid_severity_name(severity));
	out_add_int(object, "block", block);
	out_add_int(object, "offset", offset);
	out_add_text(object, "message", message);
}

static void fill_mode(json_object *object, const struct devg_edid_mode *mode)
{
	out_add_mode_members(object, &mode->timing);
	add_labels(object, "notes", edid_mode_flags, mode->flags);
}

/*
 * Most modes are the same few rows of DMT and CTA, and building them anew is half the time of a
 * run over many monitors. Each is built and turned into text once, and kept until the program ends.
 */
static json_object *shared_mode(const struct devg_edid_mode *mode)
{
	static json_object *shared[2][UINT8_MAX + 1][SHARED_FLAGS];
	json_object **const slot = &shared[mode->timing.origin == DEVG_ORIGIN_VIC]
					  [(uint8_t)mode->timing.code][mode->flags];

	if (*slot)
		return *slot;
	*slot = out_object();
	fill_mode(*slot, mode);
	const char *const text = json_object_to_json_string_ext(*slot, JSON_C_TO_STRING_PLAIN);
	char *const copy = text ? strdup(text) : NULL;

	if (copy)
		json_object_set_serializer(*slot, json_object_userdata_to_json_string, copy,
					   json_object_free_userdata);
	return *slot;
}

static void add_modes(json_object *object, const struct edid_report *report)
{
	if (report->best.width)
		out_add_mode_members(out_add_object(object, "best_mode"), &report->best);
	else
		add_null(object, "best_mode");
	json_object *const modes = out_add_array(object, "modes");

	for (size_t i = 0; i < report->mode_count; i++) {
		const struct devg_edid_mode *const mode = &report->modes[i];

		if (mode->timing.code && !(mode->timing.flags & DEVG_TIMING_PREFERRED) &&
		    mode->flags < SHARED_FLAGS)
			json_object_array_add(modes, json_object_get(shared_mode(mode)));
		else
			fill_mode(out_add_object(modes, NULL), mode);
	}
}

void edid_print_json_failure(const char *source, const char *message)
{
	json_object *const object = out_object();

	out_add_text(object, "source", source);
	out_add_text(object, "status", "unusable");
	add_null(object, "manufacturer");
	add_null(object, "product_code");
	add_null(object, "name");
	out_add_int(object, "blocks", 0);
	add_finding(out_add_array(object, "findings"), DEVG_EDID_ERROR, 0, 0, message);
	out_add_array(object, "modes");
	out_print(object);
}

void edid_print_json(const struct edid_report *report)
{
	if (report->summary.status == DEVG_EDID_UNUSABLE) {
		edid_print_json_failure(report->input->source, report->findings[0].message);
		return;
	}
	json_object *const object = out_object();

	out_add_text(object, "source", report->input->source);
	out_add_text(object, "status", edid_status_name(report));
	add_identity(object, &report->summary);
	out_add_int(object, "blocks", report->summary.blocks);
	add_size(out_add_object(object, "size"), report);
	add_signal(object, &report->summary);
	add_content(object, &report->summary);
	json_object *const findings = out_add_array(object, "findings");

	for (size_t i = 0; i < report->finding_count; i++) {
		const struct edid_finding *const at = &report->findings[i];

		add_finding(findings, at->severity, at->block, at->offset, at->message);
	}
	add_modes(object, report);
	add_parts(object, report->input);
	out_print(object);
}
