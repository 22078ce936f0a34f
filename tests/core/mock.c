/* SPDX-License-Identifier: MIT */
#include "tests/core/mock.h"

#include <graphics/disputil.h>
#include <graphics/extra/devctl.h>
#include <string.h>

#define READ_WRITE (DISP_PROT_READ | DISP_PROT_WRITE)

struct mock mock;
static pool_handle_t pool;
static disp_adapter_t *server;

static int note(const char *name)
{
	const size_t length = strlen(mock.calls);

	snprintf(mock.calls + length, sizeof(mock.calls) - length, "%s ", name);
	return 0;
}

static int init(disp_adapter_t *adapter, char *options)
{
	server = adapter;
	snprintf(mock.options, sizeof(mock.options), "%s", options ? options : "(none)");
	if (options)
		options[0] = '\0'; /* as getsubopt() does */
	memset(adapter->shmem, 0, 2048);
	adapter->vsync_counter = mock.retraces;
	adapter->adapter_ram = mock.memory_bytes;
	mock.memory = disp_getmem(MOCK_MEMORY_BYTES, READ_WRITE, DISP_MAP_PHYS); /* never freed */
	if (mock.displays < 0)
		disp_printf(adapter, "the clock is \033[1mdead\n");
	note("init");
	return mock.displays;
}

static void fini(disp_adapter_t *adapter)
{
	(void)adapter;
	note("fini");
}

static int get_modelist(disp_adapter_t *adapter, int dispno, disp_mode_t *list, int index, int size)
{
	const int room = mock.list == MOCK_LIST_IGNORES_SIZE ? mock.mode_count :
			 mock.list == MOCK_LIST_FILLS_PAGE   ? size :
							       size - 1;
	int count = 0;

	(void)adapter;
	(void)dispno;
	if (mock.list == MOCK_LIST_IGNORES_INDEX)
		index = 0;
	for (; count < room && index + count < mock.mode_count; count++)
		list[count] = (disp_mode_t)(index + count +
					    (mock.list == MOCK_LIST_HAS_16_BITS ? 0x8000 : 0));
	if (mock.list != MOCK_LIST_HAS_NO_END &&
	    (count < size || mock.list != MOCK_LIST_FILLS_PAGE))
		list[count] = DISP_MODE_LISTEND;
	return 0;
}

static int get_modeinfo(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			disp_mode_info_t *info)
{
	(void)adapter;
	(void)dispno;
	info->xres = 64 + mode;
	info->yres = 48;
	info->pixel_format = mode ? DISP_SURFACE_FORMAT_ARGB8888 : DISP_SURFACE_FORMAT_PAL8;
	info->flags = mock.width_step ? DISP_MODE_GENERIC : 0;
	if (mock.width_step)
		info->u.generic.h_granularity = mock.width_step;
	else
		info->u.fixed.refresh[0] = 60;
	return 0;
}

static int set_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
		    disp_crtc_settings_t *settings, disp_surface_t *surface, unsigned flags)
{
	(void)adapter;
	(void)flags;
	note("set_mode");
	CHECK_EQUAL(surface->width, 64 + mode);
	mock.settings = *settings;
	mock.offsets[dispno] = 0;
	return mock.refuses_modes || settings->xres == mock.bad_width ? -1 : 0;
}

static int wait_vsync(disp_adapter_t *adapter, int dispno)
{
	adapter->callback(adapter->callback_handle, DISP_CALLBACK_UNLOCK, NULL);
	if (mock.while_unlocked)
		mock.while_unlocked();
	if (!mock.forgets_to_lock)
		adapter->callback(adapter->callback_handle, DISP_CALLBACK_LOCK, NULL);
	mock.retraces[dispno] += !mock.retrace_is_dead;
	return note("wait");
}

static int set_display_offset(disp_adapter_t *adapter, int dispno, unsigned offset, int wait)
{
	(void)wait;
	mock.offsets[dispno] = offset;
	if (mock.waits_by_callback)
		adapter->callback(adapter->callback_handle, DISP_CALLBACK_WAIT_VSYNC, &dispno);
	return note("show");
}

static int misc_set_palette(disp_adapter_t *adapter, int index, int count, disp_color_t *colors)
{
	(void)adapter;
	return index + count <= 256 && colors ? note("misc_palette") : -1;
}

static int mode_set_palette(disp_adapter_t *adapter, int dispno, int index, int count,
			    disp_color_t *colors)
{
	(void)adapter;
	return !dispno && index + count <= 256 && colors ? note("mode_palette") : -1;
}

static int set_color_lut16(disp_adapter_t *adapter, int dispno, const uint16_t *red,
			   const uint16_t *green, const uint16_t *blue)
{
	(void)adapter;
	return !dispno && red && green && blue && !mock.refuses_gamma ? note("gamma") : -1;
}

static int devctl(disp_adapter_t *adapter, int dispno, disp_mode_devctl_t command, void *in,
		  int in_bytes, void *out, int *out_bytes)
{
	size_t bytes;
	const uint8_t *const edid = disp_monitor_edid(adapter, &bytes);

	if (dispno || (int)command != DEVCTL_DDC || !in || in_bytes != sizeof(devctl_ddc_t))
		return -1;
	memcpy(out, edid, bytes);
	*out_bytes = (int)bytes;
	return 0;
}

static int get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	(void)adapter;
	CHECK_EQUAL(tabsize, sizeof(*funcs));
	funcs->init = init;
	funcs->fini = fini;
	funcs->get_modelist = get_modelist;
	funcs->get_modeinfo = get_modeinfo;
	funcs->set_mode = set_mode;
	funcs->set_display_offset = set_display_offset;
	funcs->set_color_lut16 = set_color_lut16;
	funcs->wait_vsync = mock.has_retrace ? wait_vsync : NULL;
	funcs->set_palette = mock.mode_palette ? mode_set_palette : NULL;
	funcs->devctl = mock.has_devctl ? devctl : NULL;
	return 0;
}

static int mem_init(disp_adapter_t *adapter, char *options)
{
	(void)adapter;
	CU_ASSERT_STRING_EQUAL(options ? options : "(none)", mock.options);
	note("mem_init");
	return -1; /* stands for the result that some drivers forget to give */
}

static void mem_fini(disp_adapter_t *adapter)
{
	disp_vm_destroy_pool(adapter, pool);
	memset(mock.memory, 0x5a, MOCK_MEMORY_BYTES);
	note("mem_fini");
}

static int mem_reset(disp_adapter_t *adapter, disp_surface_t *unused)
{
	disp_surface_t all = { .vidptr = mock.memory,
			       .stride = (unsigned)mock.memory_bytes,
			       .height = 1,
			       .flags = DISP_SURFACE_CAPS_MASK };

	(void)unused;
	pool = disp_vm_create_pool(adapter, &all, 16);
	return note("mem_reset");
}

static disp_surface_t *alloc_surface(disp_adapter_t *adapter, int width, int height,
				     unsigned format, unsigned flags, unsigned hints)
{
	(void)adapter;
	(void)hints;
	disp_surface_t *const surface = disp_vm_alloc_surface(
		pool, width, height, width * (int)DISP_BYTES_PER_PIXEL(format), format, flags);

	if (surface && mock.one_buffer)
		surface->vidptr += MOCK_MEMORY_BYTES / 2; /* not the memory that is shown */
	return surface;
}

static int query_apertures(disp_adapter_t *adapter, disp_aperture_t *apertures)
{
	(void)adapter;
	apertures[0].base = disp_phys_addr(mock.memory);
	apertures[0].size = MOCK_MEMORY_BYTES;
	return 1;
}

static int query_surface(disp_adapter_t *adapter, disp_surface_t *surface,
			 disp_surface_info_t *info)
{
	(void)adapter;
	info->offset = mock.one_buffer ? 0 : surface->offset;
	return 0;
}

static int get_alloc_info(disp_adapter_t *adapter, int width, int height, unsigned format,
			  unsigned flags, unsigned hints, disp_alloc_info_t *info)
{
	(void)adapter;
	(void)height;
	(void)hints;
	info->start_align = 1 << 16;
	info->min_stride = (unsigned)width * DISP_BYTES_PER_PIXEL(format);
	info->stride_gran = 96;
	return flags & DISP_SURFACE_DISPLAYABLE ? -1 : 0;
}

static int get_memfuncs(disp_adapter_t *adapter, disp_memfuncs_t *funcs, int tabsize)
{
	(void)adapter;
	CHECK_EQUAL(tabsize, sizeof(*funcs));
	funcs->init = mem_init;
	funcs->fini = mem_fini;
	funcs->reset = mem_reset;
	funcs->alloc_surface = mock.only_rules ? NULL : alloc_surface;
	funcs->free_surface = disp_vm_free_surface;
	funcs->query_apertures = query_apertures;
	funcs->query_surface = query_surface;
	funcs->get_alloc_info = mock.only_rules ? get_alloc_info : NULL;
	return 0;
}

static int misc_init(disp_adapter_t *adapter, char *options)
{
	(void)adapter;
	(void)options;
	return note("misc_init");
}

static void misc_fini(disp_adapter_t *adapter)
{
	(void)adapter;
	note("misc_fini");
}

static int attach_external(disp_adapter_t *adapter, disp_aperture_t apertures[])
{
	CU_ASSERT(adapter != server && adapter->shmem == server->shmem);
	CU_ASSERT(apertures[0].vaddr == mock.memory);
	return note("attach");
}

static int detach_external(disp_adapter_t *adapter)
{
	CU_ASSERT(adapter != server);
	return note("detach");
}

static int get_miscfuncs(disp_adapter_t *adapter, disp_draw_miscfuncs_t *funcs, int tabsize)
{
	(void)adapter;
	CHECK_EQUAL(tabsize, sizeof(*funcs));
	funcs->init = misc_init;
	funcs->fini = misc_fini;
	funcs->attach_external = attach_external;
	funcs->detach_external = detach_external;
	funcs->set_palette = mock.misc_palette ? misc_set_palette : NULL;
	return 0;
}

static void count_warning(void *user, devg_log_level level, const char *line)
{
	(void)user;
	(void)line;
	mock.warnings += level <= DEVG_LOG_WARNING;
}

void mock_reset(void)
{
	mock = (struct mock){ .mode_count = 4, .memory_bytes = MOCK_MEMORY_BYTES };
}

devg_status mock_open(const char *options, devg_device **device)
{
	static const struct devg_module module = { sizeof(module), "mock",	  get_modefuncs,
						   get_memfuncs,   get_miscfuncs, NULL,
						   NULL,	   NULL };
	uint8_t edid[128] = { 0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0, [127] = 6 };
	const struct devg_open_params params = {
		.size = sizeof(params),
		.module = "mock",
		.module_options = options,
		.monitor_edid = edid,
		.monitor_edid_bytes = sizeof(edid),
		.linked_modules = (const struct devg_module *const[]){ &module, NULL },
		.log = count_warning,
	};

	return devg_device_open(&params, device);
}

uint32_t mock_pixel(int display, uint32_t x)
{
	const uint8_t *const pixel = mock.memory + mock.offsets[display] + x * 4;

	return (uint32_t)pixel[2] << 16 | (uint32_t)pixel[1] << 8 | pixel[0];
}
