/* SPDX-License-Identifier: MIT */
/* The findings of `devgctl port`, as text and as JSON. */
#include "tools/port/port.h"

#include "tools/common/json.h"

#include <stdlib.h>

#define MOST_SHOWN_ERRORS 50

static const struct {
	const char *key, *title;
} sections[] = {
	[PORT_CHOICE] = { "choice", "How it is built" },
	[PORT_TIE] = { "qnx", "What ties the driver to QNX" },
	[PORT_HAZARD] = { "warning", "What may go wrong on this host" },
	[PORT_UDI_NEED] = { "udi", "What the UDI module needs beyond standard UDI, by first use" },
	[PORT_ERROR] = { "error", NULL },
};

struct port_finding *port_note(struct port *port, enum port_section section, const char *path,
			       uint32_t line, const char *format, ...)
{
	struct port_finding *const finding = port_alloc(sizeof(*finding));
	va_list arguments;

	va_start(arguments, format);
	*finding = (struct port_finding){ .section = section,
					  .path = path,
					  .line = line,
					  .text = port_vformat(format, arguments) };
	va_end(arguments);
	port_append(&port->findings, finding);
	return finding;
}

const char *port_shown_path(const struct port *port, const char *path)
{
	const char *const within = port_path_within(port->root, path);
	const char *const beside = port_path_within(port_folder_of(port->root), path);

	if (within)
		return within;
	return beside && strcmp(path, port->root) != 0 ? port_format("../%s", beside) : path;
}

static int compare_numbers(size_t a, size_t b)
{
	return (a > b) - (a < b);
}

static int compare(const void *left, const void *right)
{
	const struct port_finding *const a = *(void *const *)left, *const b = *(void *const *)right;
	const int orders[] = { compare_numbers(a->section, b->section),
			       compare_numbers(a->rank, b->rank),
			       strcmp(a->path ? a->path : "", b->path ? b->path : ""),
			       compare_numbers(a->line, b->line), strcmp(a->text, b->text) };

	for (size_t i = 0; i < DVG_COUNT(orders); i++)
		if (orders[i])
			return orders[i];
	return 0;
}

static const char *line_of(const struct port *port, const struct port_finding *finding)
{
	if (!finding->path)
		return finding->text;
	return port_format("%s%s: %s", port_shown_path(port, finding->path),
			   finding->line ? port_format(":%u", finding->line) : "", finding->text);
}

/* Names that are found on one line of a file are listed on one line too. */
static bool continues(const struct port_finding *finding, const struct port_finding *before)
{
	return before && finding->topic && finding->topic == before->topic &&
	       finding->section == before->section && finding->line &&
	       finding->path == before->path && finding->line == before->line;
}

/* Leaves the line open. */
static void print_text(const struct port *port, const struct port_finding *finding,
		       const struct port_finding *before)
{
	const bool opens_section = !before || before->section != finding->section;

	if (continues(finding, before)) {
		cli_put_text(stdout, port_format(", %s", finding->text));
		return;
	}
	if (before)
		putchar('\n');
	if (opens_section)
		printf("%s%s:\n", before ? "\n" : "", sections[finding->section].title);
	if (finding->topic && (opens_section || before->topic != finding->topic))
		printf("  %s (%s)\n", finding->topic, finding->advice);
	fputs(finding->topic ? "    " : "  ", stdout);
	cli_put_text(stdout, line_of(port, finding));
}

static void print_json(const struct port *port, const struct port_finding *finding)
{
	json_object *const object = out_object();

	out_add_text(object, "kind", sections[finding->section].key);
	out_add_text(object, "file", finding->path ? port_shown_path(port, finding->path) : NULL);
	out_add_int(object, "line", finding->line);
	out_add_text(object, "message", finding->text);
	out_add_text(object, "topic", finding->topic);
	out_add_text(object, "note", finding->advice);
	out_print(object);
}

void port_print_report(struct port *port, bool json)
{
	const struct port_finding *finding, *before = NULL;
	size_t errors = 0;

	if (port->findings.count)
		qsort(port->findings.items, port->findings.count, sizeof(void *), compare);
	PORT_EACH (finding, port->findings) {
		if (before && compare(&before, &finding) == 0)
			continue;
		if (json)
			print_json(port, finding);
		else if (finding->section != PORT_ERROR)
			print_text(port, finding, before);
		if (finding->section == PORT_ERROR && !errors && before && !json)
			putchar('\n');
		if (finding->section == PORT_ERROR && errors++ < MOST_SHOWN_ERRORS)
			cli_warn("%s", line_of(port, finding));
		before = finding;
	}
	if (!errors && before && !json)
		putchar('\n');
	if (errors > MOST_SHOWN_ERRORS)
		cli_warn("and %zu more errors", errors - MOST_SHOWN_ERRORS);
}
