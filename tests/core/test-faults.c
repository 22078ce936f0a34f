/* SPDX-License-Identifier: MIT */
/*
 * The main job, with each allocation and each call of a driver entry failing in turn. A step may
 * work around the fault or fail with a message; either way the screen is right, trying again works,
 * and nothing leaks. A lock left held would hang the next step.
 */
#include "tests/support/allocations.h"
#include "tests/support/device.h"

#include <graphics/ext.h>
#include <stdio.h>
#include <string.h>

#define SIDE 24
#define RED 0xff0000u
#define BLUE 0x0000ffu

static long calls_made, call_to_fail;
static const char *failed_entry;
static devg_library *soft;
static disp_modefuncs_t mode;
static disp_memfuncs_t mem;

#define A disp_adapter_t *a
#define LAYER A, int d, int l
#define RECT int x1, int y1, int x2, int y2
#define ENTRIES(X)                                                                              \
	X(mode, init, (A, char *o), (a, o))                                                     \
	X(mode, get_modelist, (A, int d, disp_mode_t *l, int i, int n), (a, d, l, i, n))        \
	X(mode, set_mode,                                                                       \
	  (A, int d, disp_mode_t m, disp_crtc_settings_t *c, disp_surface_t *s, unsigned f),    \
	  (a, d, m, c, s, f))                                                                   \
	X(mode, wait_vsync, (A, int d), (a, d))                                                 \
	X(mode, set_dpms_mode, (A, int d, int m), (a, d, m))                                    \
	X(mode, set_display_offset, (A, int d, unsigned o, int w), (a, d, o, w))                \
	X(mode, set_palette, (A, int d, int i, int n, disp_color_t *p), (a, d, i, n, p))        \
	X(mode, layer_query, (LAYER, int f, disp_layer_query_t *q), (a, d, l, f, q))            \
	X(mode, layer_enable, (LAYER), (a, d, l))                                               \
	X(mode, layer_disable, (LAYER), (a, d, l))                                              \
	X(mode, layer_set_surface, (LAYER, unsigned f, disp_surface_t *s[]), (a, d, l, f, s))   \
	X(mode, layer_set_source_viewport, (LAYER, RECT), (a, d, l, x1, y1, x2, y2))            \
	X(mode, layer_set_dest_viewport, (LAYER, RECT), (a, d, l, x1, y1, x2, y2))              \
	X(mode, layer_set_blending, (LAYER, unsigned b, int m, int n), (a, d, l, b, m, n))      \
	X(mode, layer_set_chromakey,                                                            \
	  (LAYER, unsigned m, disp_color_t c, disp_color_t e, disp_color_t f),                  \
	  (a, d, l, m, c, e, f))                                                                \
	X(mode, layer_set_brightness, (LAYER, int v), (a, d, l, v))                             \
	X(mode, layer_set_saturation, (LAYER, int v), (a, d, l, v))                             \
	X(mode, layer_set_contrast, (LAYER, int v), (a, d, l, v))                               \
	X(mode, layer_set_hue, (LAYER, int v), (a, d, l, v))                                    \
	X(mode, layer_set_flags, (LAYER, unsigned m, unsigned v), (a, d, l, m, v))              \
	X(mode, layer_set_alpha_map, (LAYER, disp_surface_t * s), (a, d, l, s))                 \
	X(mode, layer_set_palette, (LAYER, int i, int n, disp_color_t *p), (a, d, l, i, n, p))  \
	X(mode, layer_set_order, (A, int d, unsigned o[]), (a, d, o))                           \
	X(mode, set_hw_cursor,                                                                  \
	  (A, int d, uint8_t *f, uint8_t *b, unsigned c, unsigned e, RECT, int s),              \
	  (a, d, f, b, c, e, x1, y1, x2, y2, s))                                                \
	X(mode, set_color_lut16,                                                                \
	  (A, int d, const uint16_t *r, const uint16_t *g, const uint16_t *b), (a, d, r, g, b)) \
	X(mode, i2c_writeread, (A, int b, int s, uint8_t *o, int n, uint8_t *i, int m),         \
	  (a, b, s, o, n, i, m))                                                                \
	X(mem, reset, (A, disp_surface_t * s), (a, s))

static bool fails_now(const char *entry)
{
	if (++calls_made != call_to_fail)
		return false;
	failed_entry = entry;
	return true;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are lists, with their own parentheses */
#define DEFINE(table, entry, parameters, arguments)                    \
	static int faulty_##entry parameters                           \
	{                                                              \
		return fails_now(#entry) ? -1 : table.entry arguments; \
	}
ENTRIES(DEFINE)
/* NOLINTEND(bugprone-macro-parentheses) */

static disp_surface_t *faulty_alloc_surface(A, int w, int h, unsigned format, unsigned flags,
					    unsigned hints)
{
	return fails_now("alloc_surface") ? NULL : mem.alloc_surface(a, w, h, format, flags, hints);
}

static disp_surface_t *faulty_alloc_layer_surface(A, int d[], int l[], int n, unsigned format,
						  int plane, int w, int h, unsigned flags,
						  unsigned hints)
{
	return fails_now("alloc_layer_surface") ?
		       NULL :
		       mem.alloc_layer_surface(a, d, l, n, format, plane, w, h, flags, hints);
}

static disp_modefuncs_t faulty_mode;
static disp_memfuncs_t faulty_mem;

static int get_modefuncs(A, disp_modefuncs_t *funcs, int tabsize)
{
	((get_modefuncs_t)devg_host_library_symbol(soft, "devg_get_modefuncs"))(a, &mode, tabsize);
	((get_memfuncs_t)devg_host_library_symbol(soft, "devg_get_memfuncs"))(a, &mem, sizeof(mem));
	faulty_mode = mode;
	faulty_mem = mem;
#define INSTALL(table, entry, parameters, arguments) \
	faulty_##table.entry = (table).entry ? faulty_##entry : NULL;
	ENTRIES(INSTALL)
	faulty_mem.alloc_surface = faulty_alloc_surface;
	faulty_mem.alloc_layer_surface = faulty_alloc_layer_surface;
	*funcs = faulty_mode;
	return fails_now("devg_get_modefuncs") ? -1 : 0;
}

static int get_memfuncs(A, disp_memfuncs_t *funcs, int tabsize)
{
	(void)a;
	memcpy(funcs, &faulty_mem, (size_t)tabsize);
	return fails_now("devg_get_memfuncs") ? -1 : 0;
}

static int get_extfuncs(A, devg_extfuncs_t *funcs, int tabsize)
{
	int (*const real)(A, devg_extfuncs_t *, int) =
		devg_host_library_symbol(soft, "devg_get_extfuncs");

	real(a, funcs, tabsize);
	funcs->i2c_transfer = NULL; /* so that the table's own I2C entries are used */
	return fails_now("devg_get_extfuncs") ? -1 : 0;
}

static void load_soft(void *unused, const struct devg_listing *entry)
{
	(void)unused;
	if (!soft && strcmp(entry->name, "soft") == 0)
		CHECK_OK(devg_host_library_open(entry->path, &soft));
}

struct job {
	const char *options;
	devg_device *device;
	devg_display *display;
	struct devg_layer layers[3];
	uint32_t corner; /* what the screen should show there */
	int failures;
};

/* Looks at the screen without a fault getting in the way. */
static void check_screen(const struct job *job)
{
	const long allocation = test_allocation_to_fail, made = test_allocations_made;
	const long call = call_to_fail, calls = calls_made;

	test_allocation_to_fail = call_to_fail = 0;
	if (job->display && test_info(job->display).timing.width) {
		const uint32_t corner = test_pixel(job->display, SIDE - 1, SIDE - 1);

		if (corner != job->corner)
			printf("allocation %ld, call %ld (%s)\n", allocation, call, failed_entry);
		CHECK_EQUAL(corner, job->corner);
	}
	test_allocation_to_fail = allocation;
	test_allocations_made = made;
	call_to_fail = call;
	calls_made = calls;
}

static bool failed(struct job *job, devg_status status)
{
	if (!status)
		return false;
	CU_ASSERT(strstr(devg_error_message(), "memory") ||
		  strstr(devg_error_message(), "module faulty"));
	check_screen(job);
	job->failures++;
	return true;
}

#define STEP(call, shows)               \
	do {                            \
		if (failed(job, call))  \
			CHECK_OK(call); \
		job->corner = (shows);  \
		check_screen(job);      \
	} while (0)

static devg_status open_device(struct job *job)
{
	static const struct devg_module module = { sizeof(module), "faulty", get_modefuncs,
						   get_memfuncs,   NULL,     get_extfuncs,
						   NULL,	   NULL };
	const struct devg_open_params params = {
		.size = sizeof(params),
		.module = "faulty",
		.module_options = job->options,
		.linked_modules = (const struct devg_module *const[]){ &module, NULL },
	};

	return devg_device_open(&params, &job->device);
}

static devg_status set_mode(const struct job *job, devg_format format)
{
	const struct devg_timing timing = { 1440, SIDE, SIDE, 8, 8, 8, 2, 2, 2, 0, 0, 0, 0 };
	const struct devg_mode_request request = { .size = sizeof(request),
						   .format = format,
						   .timing = &timing };

	return devg_display_set_mode(job->display, &request);
}

/* The layers are a blue backdrop, and a red box in each of two corners. */
static devg_status make_layer(struct job *job, size_t index)
{
	const uint32_t side = index ? 8 : SIDE;
	devg_surface *surface;
	const devg_status status = devg_surface_create(job->display, side, side, DEVG_FORMAT_RGB888,
						       DEVG_MEMORY_ANY, &surface);

	if (status)
		return status;
	const struct devg_pixels pixels = test_map(surface);

	for (size_t i = 0; i < side * side; i++)
		pixels.data[0][i / side * pixels.stride_bytes[0] + i % side * 3 + (index ? 2 : 0)] =
			0xff;
	job->layers[index] = (struct devg_layer)DEVG_LAYER_INIT(surface);
	job->layers[index].dest.x = job->layers[index].dest.y = index == 2 ? SIDE - 8 : 0;
	return DEVG_OK;
}

static void run_job(struct job *job)
{
	static const uint16_t dark[256];
	struct devg_timing timing;

	STEP(open_device(job), 0);
	job->display = test_display(job->device, 0);
	STEP(set_mode(job, DEVG_FORMAT_XRGB8888), 0);
	if (!strstr(job->options, "layers=3"))
		STEP(devg_display_choose_mode(job->display, NULL, &timing), 0);
	for (size_t i = 0; i < 3; i++)
		STEP(make_layer(job, i), 0);
	STEP(devg_display_commit(job->display, job->layers, 3, 0), RED);
	STEP(devg_display_show_cursor(job->display, true), RED);
	STEP(devg_display_commit(job->display, job->layers, 2, 0), BLUE);
	STEP(devg_display_set_power(job->display, DEVG_POWER_OFF), 0);
	STEP(devg_display_set_power(job->display, DEVG_POWER_ON), BLUE);
	STEP(devg_display_set_gamma(job->display, dark, dark, dark), 0);
	STEP(devg_display_set_gamma(job->display, NULL, NULL, NULL), BLUE);
	STEP(set_mode(job, DEVG_FORMAT_PAL8), 0);
	STEP(devg_display_commit(job->display, job->layers, 3, 0), RED);
	STEP(devg_display_set_palette(job->display, 255, 1, &(uint32_t){ 0x123456 }), RED);
	STEP(devg_display_set_gamma(job->display, dark, dark, dark), 0);
	devg_device_close(job->device);
}

/* Gives how many runs met their fault as an error. */
static int fail_each(const char *options, bool allocations)
{
	int failures = 0;
	bool reached = true;

	CHECK_OK(devg_list_modules(load_soft, NULL));
	for (long turn = 1; reached && !CU_get_number_of_failures(); turn++) {
		struct job job = { .options = options };

		test_allocations_made = calls_made = 0;
		test_allocation_to_fail = allocations ? turn : 0;
		call_to_fail = allocations ? 0 : turn;
		run_job(&job);
		CHECK_EQUAL(test_allocations_live, 0);
		reached = (allocations ? test_allocations_made : calls_made) >= turn;
		failures += job.failures;
	}
	return failures;
}

static const char *const chips[] = { "displays=1,layers=3,formats=argb8888+rgb888+pal8",
				     "displays=1,layers=0,cursor=0,gamma=0,dpms=0" };

static void each_allocation_can_fail(void)
{
	for (size_t i = 0; i < 2; i++)
		CU_ASSERT(fail_each(chips[i], true) > 10);
}

static void each_call_of_a_driver_entry_can_fail(void)
{
	for (size_t i = 0; i < 2; i++)
		CU_ASSERT(fail_each(chips[i], false) > 5);
}

TEST_MAIN(TEST(each_allocation_can_fail), TEST(each_call_of_a_driver_entry_can_fail))
