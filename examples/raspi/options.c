/* SPDX-License-Identifier: MIT */
#include "raspi.h"

#include <errno.h>
#include <string.h>

#define DEFAULT_FILE "/etc/system/config/raspi.conf"

static int parse_line(raspi_context_t *raspi, char *line)
{
	static char *const keys[] = { "base", "xres", "yres", NULL };
	unsigned *const values[] = { &raspi->peripheral_base, &raspi->xres, &raspi->yres };

	while (*line) {
		char *const option = line, *value, *end = NULL;
		const int index = getsubopt(&line, keys, &value);

		if (index >= 0 && value)
			*values[index] = (unsigned)strtoul(value, &end, 0);
		if (!end || end == value || *end) {
			slogf(_SLOGC_GRAPHICS, _SLOG_ERROR, "raspi: bad option %s", option);
			return -1;
		}
	}
	return 0;
}

int raspi_read_options(raspi_context_t *raspi, const char *filename)
{
	const char *const path = filename ? filename : DEFAULT_FILE;
	FILE *const file = fopen(path, "r");
	char line[256] = "";

	raspi->peripheral_base = 0x20000000;
	raspi->xres = 640;
	raspi->yres = 480;
	if (!file) {
		slogf(_SLOGC_GRAPHICS, filename ? _SLOG_ERROR : _SLOG_INFO, "raspi: %s: %s", path,
		      strerror(errno));
		return filename ? -1 : 0;
	}
	while (!*line && fgets(line, sizeof(line), file))
		line[strcspn(line, "#\r\n")] = '\0';
	fclose(file);
	return parse_line(raspi, line);
}
