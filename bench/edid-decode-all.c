/* SPDX-License-Identifier: MIT */
/* Decodes each file named with a visitor that looks at every result, for callgrind to count. */
#include <devg/edid.h>
#include <stdio.h>

struct tally {
	unsigned long parts, fields, modes, findings;
	uint64_t digest; /* keeps every value needed */
};

static void on_part(void *user, const struct devg_edid_part *part)
{
	struct tally *const tally = user;

	tally->parts++;
	tally->digest += part->offset + (uint8_t)part->name[0];
}

static void on_field(void *user, const struct devg_edid_field *field)
{
	struct tally *const tally = user;

	tally->fields++;
	tally->digest +=
		field->type == DEVG_EDID_TEXT ? (uint8_t)field->text[0] : (uint64_t)field->value;
}

static void on_mode(void *user, const struct devg_edid_mode *mode)
{
	struct tally *const tally = user;

	tally->modes++;
	tally->digest += mode->timing.pixel_clock_khz + mode->flags;
}

static void on_finding(void *user, const struct devg_edid_finding *finding)
{
	struct tally *const tally = user;

	tally->findings++;
	tally->digest += finding->offset + (uint8_t)finding->message[0];
}

int main(int argc, char **argv)
{
	static const struct devg_edid_visitor visitor = { .size = sizeof(visitor),
							  .enter = on_part,
							  .field = on_field,
							  .mode = on_mode,
							  .finding = on_finding };
	static uint8_t edid[256 * DEVG_EDID_BLOCK_BYTES];
	struct tally tally = { 0 };

	for (int i = 1; i < argc; i++) {
		struct devg_edid_summary summary = { .size = sizeof(summary) };
		FILE *const file = fopen(argv[i], "rb");

		if (!file) {
			perror(argv[i]);
			return 1;
		}
		const size_t bytes = fread(edid, 1, sizeof(edid), file);

		fclose(file);
		if (devg_edid_decode(edid, bytes, &visitor, &tally, &summary) == DEVG_OK)
			tally.digest += summary.features;
	}
	printf("%lu parts, %lu fields, %lu modes and %lu findings (digest %llx)\n", tally.parts,
	       tally.fields, tally.modes, tally.findings, (unsigned long long)tally.digest);
	return 0;
}
