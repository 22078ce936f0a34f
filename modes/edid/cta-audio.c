/* SPDX-License-Identifier: MIT */
/* The data blocks of CTA-861 about audio formats and speakers. */
#include "modes/edid/cta.h"

#define SAD_BYTES 3

enum audio_format {
	AUDIO_PCM = 1,
	AUDIO_LAST_WITH_BIT_RATE = 8,
	AUDIO_EXTENDED = 15,
	AUDIO_MPEG_H = 16 + 11,
	AUDIO_AC_4,
	AUDIO_PCM_3D
};

/* Extended types count from 16. */
static const char *const format_names[32] = {
	[1] = "PCM",
	"AC-3",
	"MPEG-1",
	"MP3",
	"MPEG-2",
	"AAC LC",
	"DTS",
	"ATRAC",
	"DSD",
	"E-AC-3",
	"DTS-HD",
	"MAT",
	"DST",
	"WMA Pro",
	[16 + 4] = "HE-AAC",
	"HE-AAC v2",
	"MPEG-4 AAC LC",
	"DRA",
	"HE-AAC with MPEG Surround",
	NULL,
	"AAC LC with MPEG Surround",
	"MPEG-H",
	"AC-4",
	"PCM 3D",
	"Auro-Cx",
	"MPEG-D USAC",
};

static const char *const rate_names[] = { "32 kHz", "44.1 kHz",	 "48 kHz", "88.2 kHz",
					  "96 kHz", "176.4 kHz", "192 kHz" };
static const char *const depth_names[] = { "16 bits", "20 bits", "24 bits" };

static const char *const speaker_names[] = {
	"front pair",
	"LFE",
	"front center",
	"back pair",
	"back center",
	"front pair near center",
	"rear pair near center",
	"front wide pair",
	"top front pair",
	"top center",
	"top front center",
	"surround pair",
	"second LFE",
	"top back center",
	"side pair",
	"top side pair",
	"top back pair",
	"bottom front center",
	"bottom front pair",
	"top surround pair",
	"direct surround pair",
};

const struct dvg_bits dvg_cta_speakers[] = { SET("Present", BITS(0, 0, 24), NAMED(speaker_names)),
					     END_OF_FIELDS };

const struct dvg_bits dvg_cta_room[] = { STATED("Speakers", BITS(0, 0, 5), .bias = 1),
					 SET("Present", BITS(1, 0, 24), NAMED(speaker_names)),
					 STATED("Max x", BYTE(4), .decimals = 1, .unit = "m"),
					 STATED("Max y", BYTE(5), .decimals = 1, .unit = "m"),
					 STATED("Max z", BYTE(6), .decimals = 1, .unit = "m"),
					 END_OF_FIELDS };

const char *devg_edid_audio_name(uint32_t format)
{
	return format < DVG_COUNT(format_names) ? format_names[format] : NULL;
}

static void describe_format_detail(struct dvg_decoder *decoder, uint32_t format, const uint8_t *sad)
{
	static const struct dvg_bits pcm[] = {
		SET("Sample sizes", BITS(2, 0, 3), NAMED(depth_names)), END_OF_FIELDS
	};
	static const struct dvg_bits compressed[] = {
		NUMBER("Max bit rate", BYTE(2), .scale = 8, .unit = "kbit/s"), END_OF_FIELDS
	};
	static const struct dvg_bits other[] = { CODE("Format bits", BYTE(2)), END_OF_FIELDS };
	static const struct dvg_bits extended[] = { CODE("Format bits", BITS(2, 0, 3)),
						    END_OF_FIELDS };
	const struct dvg_bits *fields = format > AUDIO_EXTENDED ? extended : other;

	if (format == AUDIO_PCM || format == AUDIO_PCM_3D)
		fields = pcm;
	else if (format <= AUDIO_LAST_WITH_BIT_RATE)
		fields = compressed;
	dvg_put_fields(decoder, fields, sad, SAD_BYTES);
}

static void describe_sad(struct dvg_decoder *decoder, const uint8_t *sad)
{
	static const struct dvg_bits rates[] = {
		SET("Sample rates", BITS(1, 0, 7), NAMED(rate_names)), END_OF_FIELDS
	};
	struct devg_edid_summary *const summary = &decoder->summary;
	const uint32_t code = sad[0] >> 3 & 0xfu;
	const uint32_t format = code == AUDIO_EXTENDED ? 16u + (sad[2] >> 3) : code;
	const char *const name = devg_edid_audio_name(format);
	uint32_t channels = (sad[0] & 7u) + 1;

	if (!name) {
		dvg_put_bytes(decoder, "Data", sad, SAD_BYTES);
		dvg_report(decoder, DEVG_EDID_WARNING, sad,
			   "an audio descriptor has a reserved format");
		return;
	}
	if (format == AUDIO_PCM_3D)
		channels += (sad[0] & 0x80u) >> 4 | (sad[1] & 0x80u) >> 3;
	dvg_put_text(decoder, "Format", name);
	/* MPEG-H and AC-4 use these bits for something else. */
	if (format != AUDIO_MPEG_H && format != AUDIO_AC_4) {
		dvg_put_number(decoder, "Channels", channels, 0, NULL);
		summary->audio_channels = DVG_MAX(summary->audio_channels, channels);
	}
	dvg_put_fields(decoder, rates, sad, SAD_BYTES);
	describe_format_detail(decoder, format, sad);
	summary->audio_formats |= UINT32_C(1) << format;
}

void dvg_describe_audio(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	for (size_t at = 0; at + SAD_BYTES <= block->bytes; at += SAD_BYTES) {
		dvg_enter(decoder, "Audio format", block->data + at, SAD_BYTES);
		describe_sad(decoder, block->data + at);
		dvg_leave(decoder);
	}
	dvg_warn_if(decoder, block->bytes % SAD_BYTES, block->start,
		    "an audio block ends in part of a descriptor");
}

static const struct dvg_bits speakers_3d[] = {
	CHOICE("Layout", BITS(3, 4, 4), NAMES(NULL, "10.2", "22.2", "30.2")),
	SET("Present", BITS(0, 0, 24), NAMED(speaker_names)), END_OF_FIELDS
};

void dvg_describe_hdmi_audio(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	static const struct dvg_bits streams[] = { STATED("Max streams", BITS(0, 0, 2), .bias = 1),
						   FLAG("Unmixed streams", 0, 2), END_OF_FIELDS };
	static const struct dvg_bits format[] = {
		CHOICE("Format", BITS(0, 0, 4), NAMED(format_names)),
		NUMBER("Channels", BITS(1, 0, 5), .bias = 1),
		SET("Sample rates", BITS(2, 0, 7), NAMED(rate_names)), CODE("Format bits", BYTE(3)),
		END_OF_FIELDS
	};
	const size_t formats = block->data[1] & 7u;

	dvg_put_fields(decoder, streams, block->data, block->bytes);
	for (size_t i = 0; formats && i <= formats && 6 + 4 * i <= block->bytes; i++) {
		const uint8_t *const entry = block->data + 2 + 4 * i;

		dvg_enter(decoder, i < formats ? "3D audio format" : "3D speakers", entry, 4);
		dvg_put_fields(decoder, i < formats ? format : speakers_3d, entry, 4);
		dvg_leave(decoder);
	}
}

void dvg_describe_speaker_locations(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	static const struct dvg_bits fields[] = { NUMBER("Channel", BITS(0, 0, 5)),
						  FLAG("Active", 0, 5),
						  NUMBER("Speaker id", BITS(1, 0, 5)),
						  END_OF_FIELDS };
	static const char *const axes[] = { "x", "y", "z" };

	for (size_t at = 0, bytes; at < block->bytes; at += bytes) {
		const uint8_t *const entry = block->data + at;

		bytes = entry[0] & 0x40 ? 5 : 2;
		if (at + bytes > block->bytes)
			return;
		dvg_enter(decoder, "Speaker", entry, bytes);
		dvg_put_fields(decoder, fields, entry, bytes);
		/* Signed, in 64ths of the room's extent. */
		for (size_t i = 2; i < bytes; i++)
			dvg_put_number(decoder, axes[i - 2], ((entry[i] ^ 0x80) - 0x80) * 1000 / 64,
				       3, NULL);
		dvg_leave(decoder);
	}
}
