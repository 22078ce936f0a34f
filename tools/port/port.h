/* SPDX-License-Identifier: MIT */
/* The parts of `devgctl port`. Calls that give false have reported the cause. */
#ifndef TOOLS_PORT_PORT_H
#define TOOLS_PORT_PORT_H

#include "base/util.h"
#include "tools/common/cli.h"

#include <string.h>

/* ---- Memory that lasts until port_free_all(). Running out of it ends the program. ---- */

struct port_list {
	void **items;
	size_t count, capacity;
	size_t *slots; /* of a set: a hash table of the items' numbers, at most half full */
};

#define PORT_EACH(item, list)         \
	for (size_t item##_index = 0; \
	     item##_index < (list).count && ((item) = (list).items[item##_index]); item##_index++)

_Noreturn void port_out_of_memory(void);
void *port_alloc(size_t bytes);
char *port_format(const char *format, ...) DEVG_PRINTF(1, 2);
char *port_vformat(const char *format, va_list arguments) DEVG_PRINTF(1, 0);
void port_append(struct port_list *list, const void *item);
void port_free_all(void);

bool port_has_item(const struct port_list *list, const void *item);

/* A set is a list of texts that only these calls change. */
bool port_add_text(struct port_list *set, const char *text); /* false if it was there */
void port_keep_texts(struct port_list *set, size_t count);   /* drops all but the first ones */
bool port_has_text(const struct port_list *set, const char *text);
size_t port_text_number(const struct port_list *set, const char *text); /* from 1; 0 if absent */

uint32_t port_hash(const char *text, size_t bytes); /* FNV-1a */
const char *port_join(const struct port_list *texts);
bool port_ends_with(const char *text, const char *end);
/* Replaces each values[i][0] in the text with values[i][1]. */
const char *port_expand(const char *text, const char *const values[][2], size_t count);
bool port_is_define(const char *text); /* NAME or NAME=VALUE, on one line */

/* Paths are absolute, and their folders free of links, unless said otherwise. */
const char *port_real_path(const char *path); /* NULL, with errno, if there is no such thing */
bool port_exists(const char *folder, const char *name);
const char *port_folder_of(const char *path);
const char *port_name_of(const char *path);
const char *port_path_within(const char *folder, const char *path); /* NULL if outside */

/* ---- C source, as words ---- */

enum port_token_kind {
	PORT_NAME,
	PORT_STRING, /* what is between the quotes */
	PORT_HEADER, /* the name in an #include */
	PORT_MARK    /* one character */
};

struct port_token {
	enum port_token_kind kind;
	uint32_t line;
	bool in_directive, starts_line;
	const char *text;
};

struct port_file {
	const char *path;
	const char *wanted_for; /* the name that brought it into the build, if one did */
	bool is_scanned;
	bool is_program; /* it is in the driver's folder, and defines main */
	bool is_library; /* it is from outside that folder, and was tried for a missing name */
	bool is_unfit;	 /* such a file that does not compile */
	struct port_list defines;     /* of a library's file, from the library's makefile */
	struct port_list tokens;      /* without comments, numbers and #if 0 */
	struct port_list definitions; /* names */
};

void port_scan_text(struct port_file *file, const char *text, size_t bytes);
const struct port_list *port_tokens(struct port_file *file);
/* False for an index past either end. */
bool port_token_is(const struct port_list *tokens, size_t index, const char *text);

/* Whether the file defines a function or variable of that name for other files. */
bool port_defines(struct port_file *file, const char *name);
bool port_any_defines(const struct port_list *files, const char *name);

/* ---- The job ---- */

/* In the order of the report. */
enum port_section {
	PORT_CHOICE,
	PORT_TIE,
	PORT_HAZARD,
	PORT_UDI_NEED,
	PORT_ERROR
};

struct port_finding {
	enum port_section section;
	size_t rank;		    /* of the topic within its section */
	const char *topic, *advice; /* may be NULL */
	const char *path;	    /* NULL for the driver as a whole */
	uint32_t line;		    /* 0 for a whole file */
	const char *text;
};

/* Where devgkit's own headers and libraries are. */
struct port_kit {
	const char *include, *qnx_include, *lib;
};

struct port {
	const char *root, *out;	  /* SRCDIR and OUTDIR */
	const char *name;	  /* devg-NAME.so */
	const char *udi_name;	  /* of the UDI module, and an identifier */
	const char *folder;	  /* of the file that defines devg_get_modefuncs */
	const char *options_file; /* the name of the default one, or NULL */
	bool force, allow_missing;
	bool has_own_headers; /* in OUTDIR/include */
	bool has_log;	      /* build.log is of this run */
	struct port_kit kit;

	/* Texts from the command line; QNX's makefiles add to the last. */
	struct port_list include_folders, defines, excludes;
	/* Texts from QNX's makefiles; the macros that this command chooses join them. */
	struct port_list own_folders, own_defines, source_folders;
	/* Texts from the rounds of the build. */
	struct port_list sought_headers, found_folders;
	struct port_list missing;     /* functions that missing.c stands in for */
	struct port_list unfit_names; /* whose defining file does not compile */
	struct port_list links;	      /* what the links in OUTDIR/links lead to */

	/* Of struct port_file. */
	struct port_list tree;	  /* SRCDIR and the source folders */
	struct port_list sources; /* what is compiled */
	struct port_list package; /* the board support package around SRCDIR, read when needed */
	bool has_package;

	struct port_list findings;
	/* The lengths of three lists, for taking back library files that turn out unfit. */
	size_t folders_before_trial, headers_before_trial, findings_before_trial;
};

/* ---- Finding the files ---- */

bool port_find_kit(struct port_kit *kit);
bool port_kit_has_header(const struct port_kit *kit, const char *name);

/* Of the driver, or else of the library that the source belongs to. It need not exist. */
void port_read_makefile(struct port *port, const char *path, struct port_file *library_source);
void port_parse_makefile(struct port *port, const char *path, char *text,
			 struct port_file *library_source); /* overwrites the text */
bool port_is_for_x86(const struct port *port);

/* Lists the regular files in and under a folder, shallowest first. */
bool port_walk(const struct port *port, const char *top, struct port_list *files);
/* Reads the tree and picks the first sources, as QNX's makefiles would. */
bool port_choose_sources(struct port *port, const struct port_list *extra_paths);

/* Each looks further afield for what the compiler or the linker misses. NULL if it is nowhere. */
const struct port_file *port_find_header(struct port *port, const char *name);
struct port_file *port_find_definition(struct port *port, const char *name);
/* Another header of that name in the tree, as each variant of a driver may have; or NULL. */
const struct port_file *port_other_header(const struct port *port, const char *name,
					  const struct port_file *taken);

/* The sources and the headers of the tree that they include. */
struct port_list port_files_in_use(struct port *port);

/* ---- OUTDIR ---- */

/* What the driver's devg_get_modefuncs is compiled as when default-options.c wraps it. */
#define PORT_RENAMED_ENTRY "driver_get_modefuncs"

enum port_output {
	PORT_MAKEFILE,
	PORT_UDI_MODULE,
	PORT_UDI_PROPERTIES,
	PORT_EXPORTS,
	PORT_MISSING,
	PORT_DEFAULT_OPTIONS,
	PORT_OUTPUTS
};

bool port_is_plain(const char *path); /* it means nothing to make, the shell or the linker */
/* The path if it is plain, or else that of a link, which port_write_output() will make. */
const char *port_plain_path(struct port *port, const char *path);
const char *port_object_of(struct port *port, const struct port_file *source); /* within OUTDIR */
const char *port_make_variables(struct port *port);

const char *port_output_text(struct port *port, enum port_output output); /* NULL if not needed */
/* Of a header in OUTDIR/include: one that includes `forward_to`, or with NULL an empty one. */
const char *port_header_text(struct port *port, const char *name, const char *forward_to);

bool port_make_folders(const char *path);
bool port_is_output_folder(const char *path);
/* Refuses an OUTDIR in which files of the user would be overwritten. */
bool port_check_output(const struct port *port);
void port_choose_options_file(struct port *port);
bool port_write_output(struct port *port);
bool port_write_header(struct port *port, const char *name, const char *forward_to);
void port_remove_old_headers(const struct port *port); /* those that the user has not edited */

/* ---- Building ---- */

/* What one run of make came to. */
struct port_round {
	bool succeeded;
	char *log;
	struct port_list diagnostics;	   /* of struct port_finding */
	struct port_list headers;	   /* not found: findings whose text is the name */
	struct port_list undefined, twice; /* names */
};

void port_parse_log(const struct port *port, struct port_round *round); /* fills in the lists */
bool port_run_make(struct port *port,
		   struct port_round *round); /* false if make could not be run */
bool port_list_imports(const struct port *port, struct port_list *names); /* of the UDI module */

/* Runs make, supplying what is missing until the modules are built or nothing more helps. */
bool port_build(struct port *port);

/* ---- The report ---- */

/* Adds the ties to QNX and the hazards of a 64-bit host. */
void port_survey_sources(struct port *port, bool built);
void port_survey_imports(struct port *port, const struct port_list *names);

/* Drivers disagree on how disp_mmap_device_memory() fails, so each gets what it tests for. */
void port_choose_map_failure(struct port *port);

struct port_finding *port_note(struct port *port, enum port_section section, const char *path,
			       uint32_t line, const char *format, ...) DEVG_PRINTF(5, 6);
const char *port_shown_path(const struct port *port, const char *path);
void port_print_report(struct port *port, bool json);

#endif
