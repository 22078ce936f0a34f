/* SPDX-License-Identifier: MIT */
/*
 * What `devgctl port` leaves in OUTDIR. Only plain names enter the Makefile: a path with anything
 * that make, the shell or the linker would interpret is reached through a link in OUTDIR/links.
 */
#include "tools/port/port.h"

#include "tools/common/files.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <udi_devg_module.h>
#include <unistd.h>

#define LARGEST_FILE_BYTES (1u << 20)

/* Each of @NAME@ and the like stands for a value of the job. */
static const char makefile_head[] =
	"# Builds a QNX display driver as the devg module devg-@NAME@.so\n"
	"# and as the UDI module @UDI@.so. It is yours to keep and change; it needs GNU make.\n"
	"\n"
	"object_of = obj/$(subst /,+,$(patsubst $(SRCDIR)/%,%,$(1))).o\n"
	"\n";

static const char makefile_rules[] =
	"\n"
	"# QNX builds drivers unoptimised, and their polling loops can depend on that.\n"
	"CFLAGS ?= -O0 -g\n"
	"\n"
	"if_known = $(shell $(CC) -Werror $(1) -fsyntax-only -xc /dev/null 2>/dev/null && echo $(1))\n"
	"\n"
	"# The C of GCC 4, in which mistakes that later compilers refuse are warnings.\n"
	"OLD_C := -std=gnu99 -fgnu89-inline -fcommon -fno-strict-aliasing -fwrapv @CHAR@ \\\n"
	"\t-Wno-error=implicit-int -Wno-error=implicit-function-declaration \\\n"
	"\t-Wno-error=int-conversion -Wno-error=incompatible-pointer-types \\\n"
	"\t-Wreturn-type -Wno-error=return-type -Wno-pointer-sign \\\n"
	"\t$(call if_known,-Wno-error=return-mismatch) \\\n"
	"\t$(call if_known,-Wno-error=incompatible-function-pointer-types) \\\n"
	"\t$(call if_known,-ftrivial-auto-var-init=zero) \\\n"
	"\t$(call if_known,-ftrack-macro-expansion=0)\n"
	"\n"
	"# devgkit's headers come first, because a tree may hold copies of QNX's.\n"
	"KIT = -I$(DEVG_INCLUDE) -I$(DEVG_INCLUDE)/graphics -I$(DEVG_QNX_INCLUDE)\n"
	"QNX = -D__QNX__ -D__QNXNTO__ -Ulinux -Uunix -U__linux -U__linux__ \\\n"
	"\t-D_LARGEFILE64_SOURCE -U_FORTIFY_SOURCE -include devg-qnx.h\n"
	"\n"
	"# Calls that mean something else on QNX go to libdevg-qnx.\n"
	"WRAPPED = mmap mmap64 munmap msync open open64 close fopen fopen64 dlopen pthread_create \\\n"
	"\tprintf vprintf puts putchar disp_mmap_device_memory disp_phys_addr\n"
	"\n"
	"# Drivers cancel their threads without joining them, so the code is never unloaded.\n"
	"LINK = $(CC) -shared $(CFLAGS) $(LDFLAGS) $(WRAPPED:%=-Wl,--wrap=%) -Wl,-z,nodelete \\\n"
	"\t-Wl,--version-script=exports.map,-Bsymbolic,--gc-sections,--as-needed \\\n"
	"\t-L$(DEVG_LIB) -Wl,-rpath,$(DEVG_RUN_PATH) -Wl,-z,defs\n"
	"LIBS = -ldevg-qnx -ldevg -lm -lpthread -ldl $(LDLIBS)\n"
	"\n"
	"OBJECTS = $(foreach source,$(SOURCES),$(call object_of,$(source)))\n"
	"\n"
	"all: devg-@NAME@.so @UDI@.so\n"
	"\n"
	"# A link that fails leaves the last good module in place.\n"
	"devg-@NAME@.so: $(OBJECTS) exports.map\n"
	"\t$(LINK) -o obj/$@ $(OBJECTS) $(LIBS) && mv obj/$@ $@\n"
	"\n"
	"@UDI@.so: obj/udi-module.o devg-@NAME@.so\n"
	"\t$(LINK) -o obj/$@ $< $(OBJECTS) -ldevg-udi $(LIBS) && mv obj/$@ $@\n"
	"\n"
	"define compile\n"
	"$(call object_of,$(1)): $(1) Makefile | obj\n"
	"\t$$(CC) $$(KIT) $$(QNX) $$(INCLUDES) $$(DEFINES) $$(CPPFLAGS) $$(OLD_C) $$(CFLAGS) \\\n"
	"\t\t-fPIC -ffunction-sections -fdata-sections -MD -MP -c -o $$@ $$<\n"
	"endef\n"
	"$(foreach source,$(SOURCES),$(eval $(call compile,$(source))))\n"
	"\n"
	"obj/udi-module.o: udi-module.c Makefile | obj\n"
	"\t$(CC) $(KIT) -I$(DEVG_INCLUDE)/udi $(CFLAGS) -fPIC -MD -MP -c -o $@ $<\n"
	"\n"
	"obj:\n"
	"\tmkdir -p $@\n"
	"\n"
	"clean:\n"
	"\trm -rf obj devg-@NAME@.so @UDI@.so\n"
	"\n"
	"# No built-in rule may remake anything in the source tree.\n"
	"MAKEFLAGS += --no-builtin-rules\n"
	".SUFFIXES:\n"
	".PHONY: all clean\n"
	"-include $(OBJECTS:.o=.d) obj/udi-module.d\n";

static const char udi_module[] =
	"/* The driver as a UDI gfx provider. It shares its objects with the devg module. */\n"
	"#define @UDI@_devg_get_modefuncs devg_get_modefuncs\n"
	"#define @UDI@_devg_get_memfuncs devg_get_memfuncs\n"
	"#define @UDI@_devg_get_miscfuncs devg_get_miscfuncs\n"
	"#define @UDI@_devg_get_extfuncs devg_get_extfuncs\n"
	"#define @UDI@_devg_match_table devg_match_table\n"
	"#define @UDI@_devg_shmem_size devg_shmem_size\n"
	"\n"
	"#include <udi_devg_module.h>\n"
	"\n"
	"DEVG_UDI_MODULE(@UDI@);\n";

static const char default_options[] =
	"/* Gives the driver its options file when the user names none, as display.conf does on QNX. */\n"
	"#undef devg_get_modefuncs\n"
	"\n"
	"static int (*driver_init)(disp_adapter_t *adapter, char *options);\n"
	"\n"
	"static int init(disp_adapter_t *adapter, char *options)\n"
	"{\n"
	"\tchar path[] = \"/etc/system/config/@OPTIONS@\";\n"
	"\n"
	"\treturn driver_init(adapter, options ? options : devg_qnx_if_present(path));\n"
	"}\n"
	"\n"
	"int devg_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)\n"
	"{\n"
	"\tconst int result = driver_get_modefuncs(adapter, funcs, tabsize);\n"
	"\n"
	"\tif (result >= 0 && tabsize >= (int)(offsetof(disp_modefuncs_t, init) + sizeof(&init)) &&\n"
	"\t    funcs->init) {\n"
	"\t\tdriver_init = funcs->init;\n"
	"\t\tfuncs->init = init;\n"
	"\t}\n"
	"\treturn result;\n"
	"}\n";

static const char udi_properties[] = DEVG_UDI_PROPERTIES("@UDI@", "\n");

static const char exports[] = "{ global: devg_*; udi_init_info; local: *; };\n";

/* ---- Files that the user may take over ---- */

/* A last line that tells, by an FNV-1a hash of the rest, whether the file is still as written. */
static const char *seal_of(const char *name, const char *text, size_t bytes)
{
	const bool is_c = port_ends_with(name, ".c") || port_ends_with(name, ".map") ||
			  strncmp(name, "include/", strlen("include/")) == 0;
	uint32_t hash = 2166136261u;

	for (size_t i = 0; i < bytes; i++)
		hash = (hash ^ (uint8_t)text[i]) * 16777619u;
	return port_format("%s devgctl port replaces this file only while it is unedited: %08x%s\n",
			   is_c ? "/*" : "#", hash, is_c ? " */" : "");
}

static bool is_users(const struct port *port, const char *name)
{
	const size_t seal_bytes = strlen(seal_of(name, "", 0));
	uint8_t *data;
	size_t bytes;
	const devg_status status =
		file_read(port_format("%s/%s", port->out, name), LARGEST_FILE_BYTES, &data, &bytes);
	const char *const text = (const char *)data;
	const bool is_ours =
		status == DEVG_ERR_NOT_FOUND ||
		(status == DEVG_OK && bytes >= seal_bytes &&
		 strcmp(text + bytes - seal_bytes, seal_of(name, text, bytes - seal_bytes)) == 0);

	free(data);
	return !is_ours && !port->force;
}

bool port_check_output(const struct port *port)
{
	static const char *const names[] = { "Makefile",    "udi-module.c", "udiprops.txt",
					     "exports.map", "missing.c",    "default-options.c" };

	for (size_t i = 0; i < DVG_COUNT(names); i++) {
		if (is_users(port, names[i])) {
			cli_warn("%s/%s is your own or was edited; run make there, or replace it "
				 "with --force",
				 port->out, names[i]);
			return false;
		}
	}
	return true;
}

bool port_make_folders(const char *path)
{
	char *const partial = port_format("%s/", path);

	for (char *slash = partial; (slash = strchr(slash + 1, '/')); *slash = '/') {
		*slash = '\0';
		if (mkdir(partial, 0777) && errno != EEXIST) {
			cli_warn("%s: %s", partial, strerror(errno));
			return false;
		}
	}
	return true;
}

static bool write_sealed(const struct port *port, const char *name, const char *text)
{
	const char *const path = port_format("%s/%s", port->out, name);
	const char *const whole = port_format("%s%s", text, seal_of(name, text, strlen(text)));

	if (is_users(port, name))
		return true;
	if (!port_make_folders(port_folder_of(path)))
		return false;
	if (file_write(path, whole, strlen(whole)) == DEVG_OK)
		return true;
	cli_fail_library();
	return false;
}

/* ---- Text for make ---- */

static bool is_plain(const char *path)
{
	for (; *path; path++)
		if (!isalnum((unsigned char)*path) && !strchr("/._-+", *path))
			return false;
	return true;
}

/* A plain name for a path. Links are made afterwards, from port->links. */
static const char *plain_path(struct port *port, const char *path)
{
	size_t index = 0;

	if (is_plain(path))
		return path;
	port_add_text(&port->links, path);
	while (strcmp(port->links.items[index], path) != 0)
		index++;
	char *const name = port_format("%.64s", port_name_of(path));

	for (char *at = name; *at; at++)
		if (!is_plain((char[]){ *at, '\0' }))
			*at = '_';
	return port_format("links/%zu-%s%s", index + 1, name,
			   port_ends_with(path, ".c") && !port_ends_with(name, ".c") ? ".c" : "");
}

static bool make_links(struct port *port)
{
	const char *target;

	if (port->links.count && !port_make_folders(port_format("%s/links", port->out)))
		return false;
	PORT_EACH (target, port->links) {
		const char *const link = port_format("%s/%s", port->out, plain_path(port, target));
		struct stat old;

		if (lstat(link, &old) == 0 && S_ISLNK(old.st_mode))
			unlink(link);
		if (symlink(target, link)) {
			cli_warn("%s: %s", link, strerror(errno));
			return false;
		}
	}
	return true;
}

static const char *make_path(struct port *port, const char *path)
{
	const char *const within = port_path_within(port->root, path);

	if (strcmp(path, port->root) == 0)
		return "$(SRCDIR)";
	if (within && is_plain(within))
		return port_format("$(SRCDIR)/%s", within);
	if (!is_plain(path) && is_plain(port_name_of(path)) && port_ends_with(path, ".c"))
		return port_format("%s/%s", plain_path(port, port_folder_of(path)),
				   port_name_of(path));
	return plain_path(port, path);
}

/* One word for the shell, as the value of a variable of make. */
static void put_define(FILE *stream, const char *define)
{
	fputs("DEFINES += '-D", stream);
	for (; *define; define++) {
		if (*define == '#' || *define == '\'' || *define == '$')
			fputs(*define == '#' ? "''\\#''" : *define == '$' ? "$$" : "'\\''", stream);
		else
			fputc(*define, stream);
	}
	fputs("'\n", stream);
}

static void put_variables(struct port *port, FILE *stream)
{
	const char *const lib = plain_path(port, port->kit.lib);
	struct port_list linked_from = { 0 };
	const struct port_file *file;
	const char *text;

	fprintf(stream, "SRCDIR = %s\n\n", plain_path(port, port->root));
	PORT_EACH (file, port->sources) {
		fprintf(stream, "SOURCES += %s\n", make_path(port, file->path));
		if (!is_plain(port_name_of(file->path)))
			port_add_text(&linked_from, port_folder_of(file->path));
	}
	if (port->missing.count)
		fputs("SOURCES += missing.c\n", stream);
	if (port->options_file)
		fputs("SOURCES += default-options.c\n", stream);
	fprintf(stream, "\nINCLUDES = -I%s\n", make_path(port, port->folder));
	PORT_EACH (text, linked_from)
		fprintf(stream, "INCLUDES += -iquote %s\n", make_path(port, text));
	PORT_EACH (text, port->include_folders)
		fprintf(stream, "INCLUDES += -I%s\n", make_path(port, text));
	PORT_EACH (text, port->own_folders)
		fprintf(stream, "INCLUDES += -I%s\n", make_path(port, text));
	PORT_EACH (text, port->found_folders)
		fprintf(stream, "INCLUDES += -idirafter %s\n", make_path(port, text));
	if (port->has_own_headers)
		fputs("INCLUDES += -idirafter include\n", stream);
	fputs("DEFINES =\n", stream);
	if (port->options_file)
		put_define(stream, "devg_get_modefuncs=driver_get_modefuncs");
	PORT_EACH (text, port->own_defines)
		put_define(stream, text);
	PORT_EACH (text, port->defines)
		put_define(stream, text);
	PORT_EACH (file, port->sources) {
		PORT_EACH (text, file->defines) {
			fprintf(stream, "$(call object_of,%s): ", make_path(port, file->path));
			put_define(stream, text);
		}
	}
	fprintf(stream, "\nDEVG_INCLUDE = %s\n", plain_path(port, port->kit.include));
	fprintf(stream, "DEVG_QNX_INCLUDE = %s\n", plain_path(port, port->kit.qnx_include));
	fprintf(stream, "DEVG_LIB = %s\nDEVG_RUN_PATH = %s$(DEVG_LIB)\n", lib,
		*lib == '/' ? "" : "'$$ORIGIN'/");
}

static const char *expand(const struct port *port, const char *text)
{
	const char *const values[][2] = {
		{ "@NAME@", port->name },
		{ "@UDI@", port->udi_name },
		{ "@OPTIONS@", port->options_file ? port->options_file : "" },
		/* A plain char is signed on x86 alone among QNX's targets. */
		{ "@CHAR@", port_is_for_x86(port) ? "-fsigned-char" : "-funsigned-char" },
	};

	return port_expand(text, values, DVG_COUNT(values));
}

static const char *makefile_text(struct port *port)
{
	char *variables = NULL;
	size_t bytes;
	FILE *const stream = open_memstream(&variables, &bytes);

	if (stream)
		put_variables(port, stream);
	if (!stream || fclose(stream))
		exit((int)cli_fail("out of memory"));
	const char *const text = port_format("%s%s%s", expand(port, makefile_head), variables,
					     expand(port, makefile_rules));

	free(variables);
	return text;
}

/* The assembler's name avoids a clash with whatever prototype the headers have. */
static const char *missing_text(const struct port *port)
{
	const char *text =
		"/* Functions that nothing provides. Each logs its name and gives -1. */\n";
	const char *name;

	PORT_EACH (name, port->missing)
		text = port_format(
			"%s\nlong missing_%s(void) __asm__(\"%s\");\n"
			"long missing_%s(void)\n{\n\treturn devg_qnx_missing(\"%s\");\n}\n",
			text, name, name, name, name);
	return text;
}

void port_choose_options_file(struct port *port)
{
	const char *const names[] = { port_format("%s.conf", port_name_of(port->folder)),
				      port_format("%s.conf", port->name) };
	const struct port_file *file;

	PORT_EACH (file, port->tree) {
		const char *const name = port_name_of(file->path);

		if (port_path_within(port->folder, file->path) && is_plain(name) &&
		    (strcmp(name, names[0]) == 0 || strcmp(name, names[1]) == 0)) {
			port->options_file = name;
			port_note(
				port, PORT_CHOICE, file->path, 0,
				"its copy in the output folder is the default for --module-options");
			return;
		}
	}
}

/* Beside the module is where a driver finds what it looks for in /etc/system/config. */
static bool copy_options_files(const struct port *port)
{
	const struct port_file *file;
	bool copied = true;

	PORT_EACH (file, port->tree) {
		const char *const copy = port_format("%s/%s", port->out, port_name_of(file->path));
		uint8_t *data = NULL;
		size_t bytes;

		if (copied && port_ends_with(file->path, ".conf") &&
		    port_path_within(port->folder, file->path) && access(copy, F_OK) != 0)
			copied = !file_read(file->path, LARGEST_FILE_BYTES, &data, &bytes) &&
				 !file_write(copy, data, bytes);
		free(data);
	}
	if (!copied)
		cli_fail_library();
	return copied;
}

bool port_write_output(struct port *port)
{
	return write_sealed(port, "Makefile", makefile_text(port)) && make_links(port) &&
	       write_sealed(port, "udi-module.c", expand(port, udi_module)) &&
	       write_sealed(port, "udiprops.txt", expand(port, udi_properties)) &&
	       write_sealed(port, "exports.map", exports) &&
	       (!port->missing.count || write_sealed(port, "missing.c", missing_text(port))) &&
	       (!port->options_file ||
		write_sealed(port, "default-options.c", expand(port, default_options))) &&
	       copy_options_files(port);
}

bool port_write_header(struct port *port, const char *name, const char *forward_to)
{
	const char *const target = forward_to ? plain_path(port, forward_to) : NULL;
	const char *text =
		"/* Stands in for a header of QNX. Define here what the driver needs. */\n";

	if (target) {
		/* A link lies in OUTDIR, which is one step up for each part of the name. */
		const char *up = *target == '/' ? "" : "../";

		for (const char *at = name; *up && (at = strchr(at, '/')); at++)
			up = port_format("../%s", up);
		text = port_format("#include \"%s%s\"\n", up, target);
	}
	port->has_own_headers = true;
	return write_sealed(port, port_format("include/%s", name), text);
}
