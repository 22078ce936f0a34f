/* SPDX-License-Identifier: MIT */
/* The text of the files that `devgctl port` leaves in OUTDIR. */
#include "tools/port/port.h"

#include <udi_devg_module.h>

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
	"# The C library's inline functions would get past the wrapping below.\n"
	"QNX = -D__QNX__ -D__QNXNTO__ -Ulinux -Uunix -U__linux -U__linux__ \\\n"
	"\t-D_LARGEFILE64_SOURCE -U_FORTIFY_SOURCE -D__NO_INLINE__ -include devg-qnx.h\n"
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
	"# The compiler does not quote all that make acts on, so only headers with plain names are followed.\n"
	"list_headers = sed -E '/^([[:alnum:]/._+-]|\\\\ )+:$$/!d; p; s|(.*):|$@: \\1|' $(@:.o=.d) >$@.mk\n"
	"\n"
	"define compile\n"
	"$(call object_of,$(1)): $(1) Makefile | obj\n"
	"\t$$(CC) $$(KIT) $$(QNX) $$(INCLUDES) $$(DEFINES) $$(DEFINES_$$@) $$(CPPFLAGS) $$(OLD_C) \\\n"
	"\t\t$$(CFLAGS) -fPIC -ffunction-sections -fdata-sections -MD -MP -c -o $$@ $$<\n"
	"\t@$$(list_headers)\n"
	"endef\n"
	"$(foreach source,$(SOURCES),$(eval $(call compile,$(source))))\n"
	"\n"
	"obj/udi-module.o: udi-module.c Makefile | obj\n"
	"\t$(CC) $(KIT) -I$(DEVG_INCLUDE)/udi $(CFLAGS) -fPIC -MD -MP -c -o $@ $<\n"
	"\t@$(list_headers)\n"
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
	"-include $(OBJECTS:=.mk) obj/udi-module.o.mk\n";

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
	"\tconst int result = " PORT_RENAMED_ENTRY "(adapter, funcs, tabsize);\n"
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

/* The assembler's name avoids a clash with whatever prototype the headers have. */
static const char *missing_text(const struct port *port)
{
	struct port_list parts = { 0 };
	const char *name;

	port_append(&parts,
		    "/* Functions that nothing provides. Each logs its name and gives -1. */\n");
	PORT_EACH (name, port->missing)
		port_append(
			&parts,
			port_format(
				"\nlong missing_%s(void) __asm__(\"%s\");\n"
				"long missing_%s(void)\n{\n\treturn devg_qnx_missing(\"%s\");\n}\n",
				name, name, name, name));
	return port_join(&parts);
}

const char *port_output_text(struct port *port, enum port_output output)
{
	switch (output) {
	case PORT_MAKEFILE:
		return port_format("%s%s%s", expand(port, makefile_head), port_make_variables(port),
				   expand(port, makefile_rules));
	case PORT_UDI_MODULE:
		return expand(port, udi_module);
	case PORT_UDI_PROPERTIES:
		return expand(port, udi_properties);
	case PORT_EXPORTS:
		return exports;
	case PORT_MISSING:
		return port->missing.count ? missing_text(port) : NULL;
	default:
		return port->options_file ? expand(port, default_options) : NULL;
	}
}

const char *port_header_text(struct port *port, const char *name, const char *forward_to)
{
	if (!forward_to)
		return "/* Stands in for a header of QNX. Define here what the driver needs. */\n";
	const char *const target = port_plain_path(port, forward_to);
	/* A link lies in OUTDIR, which is one step up for each part of the name. */
	const char *up = *target == '/' ? "" : "../";

	for (const char *at = name; *up && (at = strchr(at, '/')); at++)
		up = port_format("../%s", up);
	return port_format("#include \"%s%s\"\n", up, target);
}
