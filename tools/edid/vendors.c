/* SPDX-License-Identifier: MIT */
/* Makers' names, from hwdata's pnp.ids: lines of three letters, a tab and a name. */
#include "tools/edid/report.h"
#include "tools/common/files.h"

#include <stdlib.h>
#include <string.h>

#define LIMIT_BYTES ((size_t)4 << 20)
#define LETTERS 26
#define WITHDRAWN "DO NOT USE" /* stands in the list in place of a name */

/* -1 unless the text starts with three capitals. */
static int slot_of(const char *letters)
{
	int slot = 0;

	for (int i = 0; i < 3; i++) {
		if (letters[i] < 'A' || letters[i] > 'Z')
			return -1;
		slot = slot * LETTERS + (letters[i] - 'A');
	}
	return slot;
}

static char *read_list(void)
{
	static const char *const paths[] = { "/usr/share/hwdata/pnp.ids",
					     "/usr/local/share/hwdata/pnp.ids",
					     "/usr/share/misc/pnp.ids" };
	const char *const chosen = getenv("DEVG_PNP_IDS");
	uint8_t *text;
	size_t bytes;

	for (size_t i = 0; i < sizeof(paths) / sizeof(paths[0]); i++)
		if (file_read(chosen ? chosen : paths[i], LIMIT_BYTES, &text, &bytes) == DEVG_OK)
			return (char *)text;
	return NULL;
}

const char *edid_vendor_name(const char *letters)
{
	/* Read once, and kept until the program ends. */
	static const char *names[LETTERS * LETTERS * LETTERS];
	static char *list;
	static bool tried;
	const int wanted = slot_of(letters);

	if (!tried) {
		tried = true;
		list = read_list();
		for (char *rest = list, *line; (line = strsep(&rest, "\n"));)
			if (slot_of(line) >= 0 && line[3] == '\t' && !strstr(line, WITHDRAWN))
				names[slot_of(line)] = line + 4;
	}
	return wanted < 0 ? NULL : names[wanted];
}
