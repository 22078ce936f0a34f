/* SPDX-License-Identifier: MIT */
/*
 * Gives each parser an input and then one ten times as large, and prints a line for each: its size
 * and its name. scaling.sh counts the instructions inside measure().
 */
#include "bench/scaling.h"

#include "host/host.h"
#include "modes/choose.h"
#include "tests/udi-env/rig.h"
#include "tools/edid/report.h"
#include "tools/port/port.h"
#include "udi-adapter/env/props.h"
#include "udi-adapter/module/layout.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static struct {
	char *text;
	size_t bytes;
	unsigned count;
} input;

static void require(bool done)
{
	if (done)
		return;
	fprintf(stderr, "scaling: %s%s\n", devg_error_message(), rig.log);
	exit(EXIT_FAILURE);
}

/* ---- Pastes and EDIDs ---- */

static void ignore_edid(const struct edid_input *edid, void *user)
{
	(void)edid, (void)user;
}

static void read_paste(void)
{
	const devg_status status =
		edid_visit_memory("paste", (uint8_t *)input.text, input.bytes, ignore_edid, NULL);

	require(status == DEVG_OK || status == DEVG_ERR_BAD_DATA);
}

static void decode_edid(void)
{
	struct devg_edid_summary summary = { .size = sizeof(summary) };
	size_t bytes = input.bytes;

	require(!devg_edid_summarize(input.text, bytes, &summary) && !summary.status);
	require(!devg_edid_repair(input.text, &bytes) && bytes == input.bytes);
}

static void report_edid(void)
{
	const struct edid_input edid = { "edid", (uint8_t *)input.text, input.bytes, NULL };
	struct edid_report report;

	edid_report_make(&report, &edid);
	require(report.mode_count > input.count * 30);
	edid_report_free(&report);
}

static enum devg_verdict take_any(void *chip, const struct devg_timing *timing)
{
	(void)chip, (void)timing;
	return DEVG_MODE_USABLE;
}

static void list_modes(void)
{
	const struct dvg_mode_sources sources = { (uint8_t *)input.text, input.bytes,
						  .judge = take_any };
	const size_t capacity = dvg_modes_list(&sources, NULL, 0);
	struct dvg_mode *const modes = calloc(capacity, sizeof(*modes));

	require(modes && dvg_modes_list(&sources, modes, capacity) > input.count * 30);
	free(modes);
}

/* ---- UDI ---- */

static void log_message(udi_cb_t *gcb)
{
	udi_log_write(rig_got_status, gcb, UDI_TREVENT_LOG, UDI_LOG_WARNING, 0, UDI_OK, 1);
}

static void start_driver(void)
{
	rig_reset();
	rig.driver.properties = input.text;
	require(!rig_try_open() && !rig_run(log_message));
}

static void run_mapped(udi_cb_t *gcb, udi_pio_handle_t handle)
{
	udi_pio_trans(rig_got_result, gcb, handle, 0, NULL, NULL);
	udi_pio_unmap(handle);
}

static void map_list(udi_cb_t *gcb)
{
	udi_pio_map(run_mapped, gcb, RIG_BAR_MEMORY, 0, 4, (void *)input.text,
		    (udi_ubit16_t)(input.bytes / sizeof(udi_pio_trans_t)), UDI_PIO_LITTLE_ENDIAN, 0,
		    0);
}

static void run_list(void)
{
	require(!rig_run(map_list) && rig.status == UDI_OK);
}

static void get_node(udi_gfx_range_cb_t *cb)
{
	const struct devg_udi_node *const node = (struct devg_udi_node *)input.text + cb->attribute;

	udi_gfx_get_engine_operator_ack(cb, node->op, node->arg[0], node->arg[1], node->arg[2]);
}

static void get_node_count(udi_gfx_state_cb_t *cb)
{
	udi_gfx_get_engine_ack(cb, (udi_ubit32_t)(input.bytes / sizeof(struct devg_udi_node)));
}

static void read_tree(void)
{
	struct dvg_udi_store store;

	rig.gfx.gfx_get_engine_req_op = get_node_count;
	rig.gfx.gfx_get_engine_operator_req_op = get_node;
	require(!dvg_udi_tree_store(rig.udi, 0, &store));
}

/* ---- The memory device ---- */

static void use_memory_device(void)
{
	const int file = memfd_create("rules", 0);
	struct dvg_bus *bus = NULL;
	char name[64];
	bool direct;

	snprintf(name, sizeof(name), "memory:/dev/fd/%d", file);
	require(write(file, input.text, input.bytes) > 0 && !dvg_host_bus_open(name, 0, &bus));
	close(file);
	require(bus->ops->map(bus, 0, (size_t)input.count * SCALING_RULE_STEP, &direct));
	for (uint64_t i = 0; i < input.count; i++)
		require(bus->ops->read(bus, DVG_SPACE_MEMORY, i * SCALING_RULE_STEP, 4) == 1);
	bus->ops->close(bus);
}

/* ---- devgctl port ---- */

static const struct port empty_port = {
	.root = "/absent", .out = "/absent/out", .folder = "/absent", .kit = { "/", "/", "/" }
};

/* The report asks of each call whether the driver defines the function itself. */
static void scan_source(void)
{
	struct port_file file = { 0 };

	port_scan_text(&file, input.text, input.bytes);
	for (unsigned i = 0; i < input.count; i++)
		require(file.tokens.count > i && !port_defines(&file, "in32"));
	port_free_all();
}

static void convert_makefile(void)
{
	struct port port = empty_port;

	port_parse_makefile(&port, "/absent/common.mk", input.text, NULL);
	require(strstr(port_make_variables(&port), "OPTION_0") || !strstr(input.text, "CCFLAGS"));
	port_free_all();
}

static void read_log(void)
{
	struct port_round round = { .log = input.text };

	port_parse_log(&empty_port, &round);
	require(round.diagnostics.count || round.undefined.count == input.count);
	port_free_all();
}

static const struct {
	const char *name;
	void (*write)(FILE *file, unsigned count);
	unsigned count; /* of the smaller input */
	void (*parse)(void);
} cases[] = {
	{ "paste: a kernel log", write_log, 20, read_paste },
	{ "paste: many dumps", write_dumps, 5, read_paste },
	{ "paste: near-headers", write_near_headers, 24, read_paste },
	{ "paste: nothing but ff", write_erased, 20, read_paste },
	{ "paste: a long prefix", write_long_prefix, 1000, read_paste },
	{ "paste: a long row, repeated", write_repeats, 3, read_paste },
	{ "EDID: decode and repair", write_distinct_modes, 25, decode_edid },
	{ "EDID: the command's report", write_distinct_modes, 6, report_edid },
	{ "EDID: the list of modes", write_distinct_modes, 6, list_modes },
	{ "udiprops: devices", write_declarations, 100, start_driver },
	{ "udiprops: bindings", write_bindings, 200, start_driver },
	{ "udiprops: attributes", write_attributes, 200, start_driver },
	{ "udiprops: nested messages", write_nested_messages, 16, start_driver },
	{ "PIO: a straight list", write_straight_list, 1000, run_list },
	{ "PIO: branches", write_branches, 1000, run_list },
	{ "tree: a chain", write_chain, 50, read_tree },
	{ "memory file: map and read all", write_rules, 400, use_memory_device },
	{ "port: C functions", write_functions, 50, scan_source },
	{ "port: unclosed brackets", write_open_brackets, 50, scan_source },
	{ "port: a makefile's macros", write_macros, 150, convert_makefile },
	{ "port: a long folder name", write_long_folder, 300, convert_makefile },
	{ "port: warnings", write_diagnostics, 20, read_log },
	{ "port: undefined names", write_undefined, 100, read_log },
	{ "port: a long error", write_long_diagnostic, 100, read_log },
};

static __attribute__((noinline)) void measure(void (*parse)(void))
{
	parse();
	printf("%zu ", input.bytes);
}

int main(void)
{
	for (size_t i = 0; i < 2 * COUNT(cases); i++) {
		FILE *const file = open_memstream(&input.text, &input.bytes);

		input.count = cases[i / 2].count * (i % 2 ? 10 : 1);
		require(file);
		cases[i / 2].write(file, input.count);
		fclose(file);
		rig_reset();
		rig.params.timeout_ms = 600000; /* valgrind is slow */
		require(!rig_try_open());
		measure(cases[i / 2].parse);
		puts(cases[i / 2].name);
		rig_close();
		free(input.text);
	}
	return EXIT_SUCCESS;
}
