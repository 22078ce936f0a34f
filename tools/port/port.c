/* SPDX-License-Identifier: MIT */
/* devgctl port: builds the source of a QNX driver into a devg module and a UDI module. */
#include "tools/port/port.h"

#include "tools/commands.h"
#include "tools/common/json.h"

#include <ctype.h>
#include <errno.h>
#include <sys/stat.h>

#define LONGEST_NAME 48

static const char help[] =
	"Usage: devgctl port SRCDIR -o OUTDIR [OPTIONS]\n"
	"Builds the source of a QNX 6.4 or 6.5 display driver, unchanged, into devg-NAME.so and the\n"
	"UDI module udi_NAME.so. Leaves a Makefile, and reports what ties the driver to QNX.\n\n"
	"  -o, --output OUTDIR    where everything is written\n"
	"  -I FOLDER              also look for headers there\n"
	"  -D NAME[=VALUE]        define a macro\n"
	"      --name NAME        name the modules (default: after the driver's folder)\n"
	"      --source FILE.c    build this file too\n"
	"      --exclude PATTERN  leave out the files that match\n"
	"      --allow-missing    build without the functions and headers that nothing provides\n"
	"      --force            overwrite edited files in OUTDIR\n"
	"      --json             one object a line\n\n"
	"CC, CPPFLAGS, CFLAGS, LDFLAGS and LDLIBS are taken from the environment.\n\n"
	"Example:\n"
	"  devgctl port bsp/src/hardware/devg/bcm2835 -o out\n"
	"  devgctl show --device qemu:raspi --module out/devg-bcm2835.so --screenshot card.png\n";

enum {
	OPTION_NAME = 0x100,
	OPTION_SOURCE,
	OPTION_EXCLUDE,
	OPTION_ALLOW_MISSING,
	OPTION_OVERWRITE,
	OPTION_JSON
};

static const struct option options[] = {
	{ "output", required_argument, NULL, 'o' },
	{ "name", required_argument, NULL, OPTION_NAME },
	{ "source", required_argument, NULL, OPTION_SOURCE },
	{ "exclude", required_argument, NULL, OPTION_EXCLUDE },
	{ "allow-missing", no_argument, NULL, OPTION_ALLOW_MISSING },
	{ "force", no_argument, NULL, OPTION_OVERWRITE },
	{ "json", no_argument, NULL, OPTION_JSON },
	{ "help", no_argument, NULL, 'h' },
	{ 0 },
};

struct request {
	const char *output; /* as the user spelt it */
	struct port_list sources;
	bool json;
};

/* NULL, after a message, unless the path leads to that kind of thing. */
static const char *existing(const char *path, bool folder)
{
	const char *const real = port_real_path(path);
	struct stat status;

	if (!real || stat(real, &status))
		cli_warn("%s: %s", path, strerror(errno));
	else if (folder ? !S_ISDIR(status.st_mode) : !S_ISREG(status.st_mode))
		cli_warn("%s: not a %s", path, folder ? "folder" : "file");
	else
		return real;
	return NULL;
}

static enum cli_exit add_existing(struct port_list *paths, const char *path, bool folder)
{
	const char *const real = existing(path, folder);

	if (real)
		port_add_text(paths, real);
	return real ? CLI_DONE : CLI_FAILED;
}

static char *with_only(const char *name, const char *marks)
{
	char *const plain = port_format("%.*s", LONGEST_NAME, name);

	for (char *at = plain; *at; at++)
		if (!isalnum((unsigned char)*at) && !strchr(marks, *at))
			*at = '_';
	return plain;
}

static enum cli_exit take_option(struct port *port, struct request *request, int option)
{
	switch (option) {
	case 'o':
		request->output = optarg;
		return CLI_DONE;
	case 'I':
		return add_existing(&port->include_folders, optarg, true);
	case 'D':
		if (!port_is_define(optarg))
			return cli_usage_error("-D takes NAME or NAME=VALUE on one line, not '%s'",
					       optarg);
		port_append(&port->defines, optarg);
		return CLI_DONE;
	case OPTION_NAME:
		if (!*optarg || strcmp(with_only(optarg, "-"), optarg) != 0)
			return cli_usage_error(
				"--name takes up to %d letters, digits, '-' and '_', not '%s'",
				LONGEST_NAME, optarg);
		port->name = optarg;
		return CLI_DONE;
	case OPTION_SOURCE:
		if (!port_ends_with(optarg, ".c"))
			return cli_usage_error("--source takes a C file, not '%s'", optarg);
		return add_existing(&request->sources, optarg, false);
	case OPTION_EXCLUDE:
		port_append(&port->excludes, optarg);
		return CLI_DONE;
	case OPTION_ALLOW_MISSING:
		port->allow_missing = true;
		return CLI_DONE;
	case OPTION_OVERWRITE:
		port->force = true;
		return CLI_DONE;
	case OPTION_JSON:
		request->json = true;
		return CLI_DONE;
	default:
		return CLI_USAGE;
	}
}

static void choose_names(struct port *port)
{
	const char *name = port_name_of(port->folder);

	if (strcmp(name, "src") == 0)
		name = port_name_of(port_folder_of(port->folder));
	if (strncmp(name, "devg-", strlen("devg-")) == 0 && name[strlen("devg-")])
		name += strlen("devg-");
	if (!port->name)
		port->name = with_only(name, "-");
	port->udi_name = port_format("udi_%s", with_only(port->name, "_"));
}

/* OUTDIR is made only once there is something to build. */
static bool prepare(struct port *port, const struct request *request, const char *source_folder)
{
	port->root = existing(source_folder, true);
	port->out = port_real_path(request->output);
	if (!port->out)
		port->out = "";
	if (!port->root || !port_find_kit(&port->kit))
		return false;
	if (strcmp(port->out, port->root) == 0) {
		cli_warn("OUTDIR is SRCDIR, and the sources are never changed; choose another");
		return false;
	}
	if (!port_choose_sources(port, &request->sources) || !port_make_folders(request->output))
		return false;
	port->out = existing(request->output, true);
	choose_names(port);
	port_choose_map_failure(port);
	port_choose_options_file(port);
	return port->out && port_check_output(port);
}

static const char *output_path(const struct request *request, const char *name)
{
	return port_format("%s%s%s", request->output,
			   port_ends_with(request->output, "/") ? "" : "/", name);
}

static const char *for_shell(const char *path)
{
	static const char *const quotes[][2] = { { "'", "'\\''" } };

	return port_is_plain(path) ? path : port_format("'%s'", port_expand(path, quotes, 1));
}

static void print_result(const struct port *port, const struct request *request)
{
	const char *const module = output_path(request, port_format("devg-%s.so", port->name));
	const char *const udi = output_path(request, port_format("%s.so", port->udi_name));

	if (request->json) {
		json_object *const object = out_object();

		out_add_text(object, "kind", "result");
		out_add_text(object, "module", module);
		out_add_text(object, "udi_module", udi);
		out_print(object);
		return;
	}
	putchar('\n');
	cli_put_text(stdout, port_format("Built %s and %s.", module, udi));
	fputs("\nTry it on a chip from 'devgctl list', or on plain memory:\n  ", stdout);
	cli_put_text(stdout,
		     port_format("devgctl check --device memory --module %s", for_shell(module)));
	putchar('\n');
}

static enum cli_exit run(int argc, char **argv)
{
	struct port port = { 0 };
	struct request request = { 0 };

	for (int option; (option = cli_next_option(argc, argv, "o:I:D:", options)) != -1;) {
		if (option == 'h') {
			fputs(help, stdout);
			return CLI_DONE;
		}
		const enum cli_exit result = take_option(&port, &request, option);

		if (result != CLI_DONE)
			return result;
	}
	if (argc - optind != 1 || !request.output || !*request.output)
		return cli_usage_error("give one SRCDIR, and an OUTDIR with -o");
	if (!prepare(&port, &request, argv[optind]))
		return CLI_FAILED;
	const bool built = port_build(&port);

	port_survey_sources(&port, built);
	port_print_report(&port, request.json);
	if (!built && port.has_log)
		return cli_fail("the driver was not built; the compiler's own words are in %s",
				output_path(&request, "build.log"));
	if (!built)
		return cli_fail("the driver was not built");
	print_result(&port, &request);
	return port.missing.count ? CLI_FAULTY : CLI_DONE;
}

enum cli_exit command_port(int argc, char **argv)
{
	const enum cli_exit result = run(argc, argv);

	port_free_all();
	return result;
}
