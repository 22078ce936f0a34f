/* SPDX-License-Identifier: MIT */
/* Builds in rounds, supplying after each what the compiler or the linker says is missing. */
#include "tools/port/port.h"

#define MOST_ROUNDS 100
#define SHOWN_LOG_LINES 10

/* ---- Supplying what is missing ---- */

/* Packages have a header for each system on a chip, which drivers often include without need. */
static bool is_chip_header(const char *name)
{
	static const char *const families[] = { "arm/", "mips/", "ppc/", "sh/", "x86/" };

	for (size_t i = 0; i < DVG_COUNT(families); i++)
		if (strncmp(name, families[i], strlen(families[i])) == 0)
			return true;
	return false;
}

/* For a report on a file that was taken although another would have served. */
static const char *rival_text(const struct port *port, const struct port_file *rival)
{
	return rival ? port_format("; --exclude it to get %s", port_shown_path(port, rival->path)) :
		       "";
}

/* Whether a header of that name can be put in OUTDIR/include. */
static bool can_stand_in(const char *name)
{
	return *name != '/' && !strstr(name, "..") && !strchr(name, '\\');
}

static bool supply_header(struct port *port, const struct port_finding *wanted)
{
	const char *const name = wanted->text;

	if (!can_stand_in(name) || !port_add_text(&port->sought_headers, name))
		return false;
	const struct port_file *file = port_find_header(port, name);

	/* This one is QNX's own, and back ends want only the types that it takes from the other. */
	if (!file && strcmp(name, "EGL/egl.h") == 0)
		file = port_find_header(port, "EGL/eglplatform.h");
	if (!file) {
		if ((!is_chip_header(name) && !port->allow_missing) ||
		    !port_write_header(port, name, NULL))
			return false;
		port_note(port, PORT_CHOICE, wanted->path, wanted->line,
			  "%s is not provided; include/%s in the output folder stands in for it",
			  name, name);
		return true;
	}
	if (port_ends_with(file->path, port_format("/%s", name)))
		port_add_text(&port->found_folders,
			      port_format("%.*s", (int)(strlen(file->path) - strlen(name) - 1),
					  file->path));
	else if (!port_write_header(port, name, file->path))
		return false;
	port_note(port, PORT_CHOICE, wanted->path, wanted->line, "%s is taken from %s%s", name,
		  port_shown_path(port, file->path),
		  rival_text(port, port_other_header(port, name, file)));
	return true;
}

static bool is_called(struct port *port, const char *name)
{
	const struct port_list files = port_files_in_use(port);
	struct port_file *file;

	PORT_EACH (file, files)
		for (size_t i = 0; i < file->tokens.count; i++)
			if (port_token_is(&file->tokens, i, name) &&
			    port_token_is(&file->tokens, i + 1, "("))
				return true;
	return false;
}

/* Each file joins once, however many of the names it defines. */
static void add_definitions(struct port *port, const struct port_list *names)
{
	struct port_list added = { 0 };
	const char *name;

	PORT_EACH (name, *names) {
		struct port_file *const file =
			port_any_defines(&added, name) ? NULL : port_find_definition(port, name);

		if (!file)
			continue;
		file->wanted_for = name;
		file->is_library = !port_path_within(port->folder, file->path);
		port_append(&added, file);
		port_append(&port->sources, file);
		if (file->is_library)
			port_read_makefile(port,
					   port_format("%s/common.mk", port_folder_of(file->path)),
					   file);
	}
}

/* The macro that gives the driver a string function of QNX's C library; NULL for other names. */
static const char *string_macro(const char *name)
{
	/* A long has 32 bits on QNX, and the driver's buffers are sized for that. */
	static const char *const functions[][2] = {
		{ "itoa", "devg_qnx_itoa" },	   { "ltoa", "devg_qnx_itoa" },
		{ "lltoa", "devg_qnx_lltoa" },	   { "utoa", "devg_qnx_utoa" },
		{ "ultoa", "devg_qnx_utoa" },	   { "ulltoa", "devg_qnx_ulltoa" },
		{ "strlcat", "devg_qnx_strlcat" }, { "strlcpy", "devg_qnx_strlcpy" },
		{ "strlwr", "devg_qnx_strlwr" },   { "strupr", "devg_qnx_strupr" },
		{ "strcmpi", "stricmp" },
	};

	for (size_t i = 0; i < DVG_COUNT(functions); i++)
		if (strcmp(name, functions[i][0]) == 0)
			return port_format("%s=%s", name, functions[i][1]);
	return NULL;
}

/* The driver is not to blame for a library that does not compile, so it is built without. */
static bool supply_definitions(struct port *port, const struct port_list *names)
{
	const size_t before = port->sources.count, findings_before = port->findings.count;
	bool stood_in = false;
	const char *name;

	add_definitions(port, names);
	if (port->sources.count > before) {
		port->folders_before_trial = port->found_folders.count;
		port->headers_before_trial = port->sought_headers.count;
		port->findings_before_trial = findings_before;
		return true;
	}
	PORT_EACH (name, *names) {
		const char *const macro = string_macro(name);

		if (macro && port_add_text(&port->own_defines, macro))
			stood_in = true;
		else if ((port->allow_missing || port_has_text(&port->unfit_names, name)) &&
			 is_called(port, name))
			stood_in |= port_add_text(&port->missing, name);
	}
	return stood_in;
}

/* Takes back library files that were tried and do not compile, and their headers. */
static bool drop_unfit_sources(struct port *port, const struct port_round *round)
{
	struct port_list kept = { 0 }, unfit = { 0 };
	struct port_file *file;

	PORT_EACH (file, port->sources) {
		file->is_unfit =
			file->is_library &&
			strstr(round->log, port_format(" %s] Error", port_object_of(port, file)));
		port_append(file->is_unfit ? &unfit : &kept, file);
	}
	if (!unfit.count)
		return false;
	port->sources = kept;
	port_keep_texts(&port->found_folders, port->folders_before_trial);
	port_keep_texts(&port->sought_headers, port->headers_before_trial);
	port->findings.count = port->findings_before_trial;
	PORT_EACH (file, unfit) {
		port_add_text(&port->unfit_names, file->wanted_for);
		port_note(port, PORT_CHOICE, file->path, 0,
			  "left out: it defines %s, but does not compile here; --source shows why",
			  file->wanted_for);
	}
	port->findings_before_trial = port->findings.count;
	return true;
}

static bool improve(struct port *port, const struct port_round *round)
{
	const struct port_finding *header;
	bool supplied = false;

	PORT_EACH (header, round->headers)
		supplied |= supply_header(port, header);
	return supplied || drop_unfit_sources(port, round) ||
	       supply_definitions(port, &round->undefined);
}

/* ---- What the last round leaves to say ---- */

static void note_uses(struct port *port, enum port_section section, const char *name,
		      const char *problem)
{
	const struct port_list files = port_files_in_use(port);
	const size_t before = port->findings.count;
	const struct port_token *token;
	struct port_file *file;

	PORT_EACH (file, files)
		PORT_EACH (token, file->tokens)
			if (token->kind == PORT_NAME && strcmp(token->text, name) == 0)
				port_note(port, section, file->path, token->line, "%s %s", name,
					  problem);
	if (port->findings.count == before)
		port_note(port, section, NULL, 0, "%s %s", name, problem);
}

/* False for the commands that make echoes, and for the source that the compiler quotes. */
static bool is_message(const char *line)
{
	return *line && !strchr(" \t", *line) && !strstr(line, " -fPIC ") &&
	       !strstr(line, "-Wl,") && !port_ends_with(line, "\\") &&
	       strcmp(line, "mkdir -p obj") != 0;
}

static void note_log_end(struct port *port, const char *log)
{
	char *rest = port_format("%s", log);
	struct port_list lines = { 0 };

	for (char *line; (line = strsep(&rest, "\n"));)
		if (is_message(line))
			port_append(&lines, line);
	for (size_t i = lines.count - DVG_MIN(lines.count, SHOWN_LOG_LINES); i < lines.count; i++)
		port_note(port, PORT_ERROR, NULL, 0, "%s", (const char *)lines.items[i])->rank = i;
}

/* Tells whether there was an error. Warnings about other people's files are only counted. */
static bool note_diagnostics(struct port *port, const struct port_round *round)
{
	const struct port_finding *finding;
	size_t elsewhere = 0;
	bool has_error = false;

	PORT_EACH (finding, round->diagnostics) {
		has_error |= finding->section == PORT_ERROR;
		if (finding->section == PORT_ERROR || port_path_within(port->root, finding->path))
			port_append(&port->findings, finding);
		else
			elsewhere++;
	}
	if (elsewhere)
		port_note(port, PORT_HAZARD, NULL, 0,
			  "build.log has %zu warning%s about files in other folders", elsewhere,
			  elsewhere == 1 ? "" : "s");
	return has_error;
}

static void note_sources(struct port *port)
{
	const struct port_file *file;

	PORT_EACH (file, port->sources)
		if (file->wanted_for)
			port_note(port, PORT_CHOICE, file->path, 0, "built too, for %s%s",
				  file->wanted_for,
				  rival_text(port, port_find_definition(port, file->wanted_for)));
	PORT_EACH (file, port->tree)
		if (file->is_program && !file->wanted_for)
			port_note(port, PORT_CHOICE, file->path, 0, "left out: it is a program");
}

static void note_undefined(struct port *port, const char *symbol)
{
	const char *const name =
		strcmp(symbol, PORT_RENAMED_ENTRY) == 0 ? "devg_get_modefuncs" : symbol;
	const char *problem = "is not provided; add its file with --source";

	if (port_any_defines(&port->sources, name))
		problem = "is defined but not compiled; an #if around it may need a macro from -D";
	else if (is_called(port, name))
		problem =
			"is not provided; add its file with --source, or let calls to it fail with "
			"--allow-missing";
	note_uses(port, PORT_ERROR, name, problem);
}

static void note_outcome(struct port *port, const struct port_round *round)
{
	const struct port_finding *finding;
	struct port_file *file;
	const char *name;
	const bool has_error = note_diagnostics(port, round) || round->headers.count ||
			       round->undefined.count || round->twice.count;

	note_sources(port);
	PORT_EACH (finding, round->headers)
		port_note(port, PORT_ERROR, finding->path, finding->line,
			  "the header %s is not provided; name its folder with -I%s", finding->text,
			  can_stand_in(finding->text) ? ", or do without it with --allow-missing" :
							"");
	PORT_EACH (name, round->undefined)
		note_undefined(port, name);
	PORT_EACH (name, port->missing)
		note_uses(port, PORT_HAZARD, name,
			  "is not provided: a call is logged and gives -1");
	PORT_EACH (name, round->twice)
		PORT_EACH (file, port->sources)
			if (port_defines(file, name))
				port_note(
					port, PORT_ERROR, file->path, 0,
					"%s is defined in another file too; leave one out with --exclude",
					name);
	if (!round->succeeded && (!has_error || round->twice.count))
		note_log_end(port, round->log);
}

static bool build_once(struct port *port, struct port_round *round)
{
	return port_write_output(port) && port_run_make(port, round);
}

bool port_build(struct port *port)
{
	struct port_list imports = { 0 };
	struct port_round round;
	int rounds = 1;

	/* One from an earlier run would hide that its header is missing, or was found since. */
	port_remove_old_headers(port);
	if (!build_once(port, &round))
		return false;
	for (; !round.succeeded && rounds < MOST_ROUNDS && improve(port, &round); rounds++)
		if (!build_once(port, &round))
			return false;
	note_outcome(port, &round);
	if (!round.succeeded && rounds == MOST_ROUNDS)
		port_note(
			port, PORT_ERROR, NULL, 0,
			"the search for missing files ends after %d builds; name more with -I or --source",
			MOST_ROUNDS);
	if (round.succeeded && port_list_imports(port, &imports))
		port_survey_imports(port, &imports);
	else if (round.succeeded)
		cli_warn("nm failed, so the needs of the UDI module are not listed");
	return round.succeeded;
}
