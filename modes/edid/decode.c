/* SPDX-License-Identifier: MIT */
/* The EDID as a sequence of blocks: which are there, which are whole, and who describes each. */
#include "modes/edid/describe.h"

static void ignore_part(void *user, const struct devg_edid_part *part)
{
	(void)user;
	(void)part;
}

static void ignore_field(void *user, const struct devg_edid_field *field)
{
	(void)user;
	(void)field;
}

static void ignore_leave(void *user)
{
	(void)user;
}

static void ignore_mode(void *user, const struct devg_edid_mode *mode)
{
	(void)user;
	(void)mode;
}

static void ignore_finding(void *user, const struct devg_edid_finding *finding)
{
	(void)user;
	(void)finding;
}

static devg_status take_visitor(struct devg_edid_visitor *ours,
				const struct devg_edid_visitor *theirs)
{
	const devg_status status =
		theirs ? dvg_sized_import(ours, sizeof(*ours), theirs, "devg_edid_visitor") :
			 DEVG_OK;

	ours->enter = ours->enter ? ours->enter : ignore_part;
	ours->field = ours->field ? ours->field : ignore_field;
	ours->leave = ours->leave ? ours->leave : ignore_leave;
	ours->mode = ours->mode ? ours->mode : ignore_mode;
	ours->finding = ours->finding ? ours->finding : ignore_finding;
	return status;
}

static void check_sum(struct dvg_decoder *decoder, const uint8_t *block,
		      enum devg_edid_severity severity)
{
	const uint8_t sum = dvg_edid_block_sum(block);

	if (sum)
		dvg_reportf(decoder, severity, block + EDID_CHECKSUM,
			    "the checksum is 0x%02x, but the bytes call for 0x%02x",
			    block[EDID_CHECKSUM], (uint8_t)(block[EDID_CHECKSUM] - sum));
}

static void decode_base(struct dvg_decoder *decoder)
{
	const uint8_t *const edid = decoder->edid;

	for (size_t i = 0; i < EDID_HEADER_BYTES; i++)
		if (edid[i] != dvg_edid_header[i])
			dvg_reportf(decoder, DEVG_EDID_ERROR, edid + i,
				    "a header byte is 0x%02x in place of 0x%02x", edid[i],
				    dvg_edid_header[i]);
	check_sum(decoder, edid, DEVG_EDID_ERROR);
	dvg_enter(decoder, "Base block", edid, EDID_BLOCK);
	dvg_describe_base(decoder);
	dvg_leave(decoder);
	decoder->summary.blocks = 1;
}

#ifndef DEVG_WITHOUT_EDID_EXTENSIONS
static void describe_block_map(struct dvg_decoder *decoder, const uint8_t *map, size_t followers)
{
	size_t used = EDID_CHECKSUM - 1;

	while (used && !map[used])
		used--;
	dvg_put_bytes(decoder, "Tags", map + 1, used);
	for (size_t i = 1; i <= followers && i < EDID_CHECKSUM; i++)
		if (map[i] != map[i * EDID_BLOCK])
			dvg_reportf(decoder, DEVG_EDID_WARNING, map + i,
				    "the block map gives tag 0x%02x for a block of tag 0x%02x",
				    map[i], map[i * EDID_BLOCK]);
}

static void describe_extension(struct dvg_decoder *decoder, const uint8_t *block, size_t followers)
{
	static const struct {
		uint8_t tag;
		const char *name;
		void (*describe)(struct dvg_decoder *decoder, const uint8_t *block);
	} types[] = {
		{ EDID_TAG_CTA, "CTA-861 extension", dvg_describe_cta },
		{ EDID_TAG_DISPLAYID, "DisplayID extension", dvg_describe_displayid },
		{ EDID_TAG_VTB, "Video timing extension", dvg_describe_vtb },
		{ 0x40, "Display information extension", dvg_describe_di_ext },
		{ EDID_TAG_BLOCK_MAP, "Block map", NULL },
		{ 0x20, "EDID 2.0 extension", NULL },
		{ 0x50, "Localized string extension", NULL },
		{ 0x60, "Digital packet video link extension", NULL },
		{ 0xff, "Manufacturer extension", NULL },
	};
	size_t i = 0;

	while (i < DVG_COUNT(types) && types[i].tag != block[0])
		i++;
	const bool is_known = i < DVG_COUNT(types);

	dvg_enter(decoder, is_known ? types[i].name : "Unknown extension", block, EDID_BLOCK);
	if (is_known && types[i].describe)
		types[i].describe(decoder, block);
	else if (block[0] == EDID_TAG_BLOCK_MAP)
		describe_block_map(decoder, block, followers);
	else
		dvg_put_bytes(decoder, "Data", block, EDID_BLOCK);
	dvg_leave(decoder);
	if (!is_known)
		dvg_reportf(decoder, DEVG_EDID_WARNING, block,
			    "no standard has an extension of tag 0x%02x", block[0]);
}

/* Past the declared end, only a block with content of its own is worth a word each. */
static void decode_extension(struct dvg_decoder *decoder, size_t index, size_t present,
			     size_t declared)
{
	static const char *const faults[] = {
		[DVG_BLOCK_BLANK] = "this extension is blank: one byte value fills it",
		[DVG_BLOCK_BASE] = "a base block stands where an extension should be",
		[DVG_BLOCK_COPY] = "this extension is a copy of an earlier one",
	};
	const uint8_t *const block = decoder->edid + index * EDID_BLOCK;
	const enum dvg_block_kind kind = dvg_edid_block_kind(decoder->edid, index);

	if (kind == DVG_BLOCK_DATA) {
		dvg_warn_if(decoder, index >= declared, block,
			    "the EDID does not count this block, so a source will not read it");
		check_sum(decoder, block, index < declared ? DEVG_EDID_ERROR : DEVG_EDID_WARNING);
		describe_extension(decoder, block,
				   DVG_MAX(DVG_MIN(present, declared), index + 1) - index - 1);
		decoder->summary.blocks++;
	} else if (index < declared) {
		dvg_report(decoder, DEVG_EDID_ERROR, block, faults[kind]);
	} else if (index == declared) {
		dvg_report(decoder, DEVG_EDID_NOTE, block,
			   kind == DVG_BLOCK_BLANK ?
				   "padding follows the EDID, and is ignored" :
				   "the dump repeats itself from here, which is ignored");
	}
}

static void decode_extensions(struct dvg_decoder *decoder, size_t present, size_t bytes)
{
	const uint8_t *const edid = decoder->edid;
	const size_t count_offset = dvg_edid_count_offset(edid, present);
	const size_t declared = edid[count_offset] + 1u;

	for (size_t i = 1; i < present; i++)
		decode_extension(decoder, i, present, declared);
	if (present < declared)
		dvg_reportf(decoder, DEVG_EDID_ERROR, edid + count_offset,
			    "%zu blocks are declared, but %s ends after %zu", declared,
			    bytes % EDID_BLOCK ? "the data is cut short and" : "the data", present);
	else if (bytes > present * EDID_BLOCK)
		dvg_reportf(decoder, DEVG_EDID_NOTE, edid + count_offset,
			    "%zu bytes follow the last block, and are ignored",
			    bytes - present * EDID_BLOCK);
	dvg_warn_if(decoder,
		    edid[EDID_REVISION] == 3 && edid[EDID_EXTENSIONS] > 1 && present > 1 &&
			    edid[EDID_BLOCK] != EDID_TAG_BLOCK_MAP,
		    edid + EDID_EXTENSIONS, "EDID 1.3 needs a block map before several extensions");
	dvg_check_cta(decoder);
}
#endif

static devg_status refuse(struct dvg_decoder *decoder, size_t bytes)
{
	const devg_status status = dvg_edid_explain_unusable(decoder->edid, bytes);
	const struct devg_edid_finding finding = { devg_error_message(), DEVG_EDID_ERROR, 0, 0 };

	decoder->summary.status = DEVG_EDID_UNUSABLE;
	decoder->visitor.finding(decoder->user, &finding);
	return status;
}

devg_status devg_edid_decode(const void *edid, size_t bytes,
			     const struct devg_edid_visitor *visitor, void *user,
			     struct devg_edid_summary *summary)
{
	struct dvg_decoder decoder = { .edid = edid, .user = user };
	const size_t present = dvg_edid_blocks_present(edid, bytes);
	devg_status status = take_visitor(&decoder.visitor, visitor);

	if (status)
		return status;
	if (present) {
		decode_base(&decoder);
#ifndef DEVG_WITHOUT_EDID_EXTENSIONS
		decode_extensions(&decoder, present, bytes);
#endif
		dvg_describe_modes(&decoder, bytes);
		dvg_settle_size(&decoder);
	} else {
		status = refuse(&decoder, bytes);
	}
	if (summary &&
	    dvg_sized_export(summary, &decoder.summary, sizeof(*summary), "devg_edid_summary"))
		return DEVG_ERR_INVALID;
	return status;
}

devg_status devg_edid_summarize(const void *edid, size_t bytes, struct devg_edid_summary *summary)
{
	return devg_edid_decode(edid, bytes, NULL, NULL, summary);
}
