/* SPDX-License-Identifier: MIT */
/*
 * The soft module with one fault. The options are the fault's name, a comma, and soft's own. A name
 * is that of the rule of devgctl check that has to find it, then perhaps a dot and a variant.
 * Some names are no faults: "blind" takes the snapshot away, "chatty" prints a lot, "roomy" uses
 * all of the shared memory, and "kill.*" ends the child whose id is in the file qemu.pid.
 */
#undef DEVG_STATIC_MODULE /* that is for soft's sources: this file does export */

#include <fcntl.h>
#include <graphics/disputil.h>
#include <graphics/ext.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define SOFT_MODES 5
#define RGB565_MODE 2
#define OVERLAY 1

DEVG_LINK_MODULE(soft);

static disp_modefuncs_t soft;
static disp_memfuncs_t soft_mem;
static char fault[64];
static disp_mode_t last_mode;

static bool is(const char *name)
{
	return strcmp(fault, name) == 0;
}

static void call_back(disp_adapter_t *adapter, unsigned command)
{
	adapter->callback(adapter->callback_handle, command, NULL);
}

static void kill_qemu(void)
{
	char text[16];
	FILE *const file = fopen("qemu.pid", "r");
	const long pid = file && fgets(text, sizeof(text), file) ? strtol(text, NULL, 10) : 0;

	if (file)
		fclose(file);
	remove("qemu.pid");
	if (pid > 0 && kill((pid_t)pid, SIGKILL) == 0)
		waitid(P_PID, (id_t)pid, &(siginfo_t){ 0 }, WEXITED | WNOWAIT);
}

/* ---- Modes ---- */

static void module_info(disp_adapter_t *adapter, disp_module_info_t *info)
{
	soft.module_info(adapter, info);
	if (is("module-info"))
		info->description = NULL;
}

static int get_modelist(disp_adapter_t *adapter, int dispno, disp_mode_t *list, int index, int size)
{
	static disp_mode_t calls;
	disp_mode_t *const start = list;

	(void)adapter;
	if (dispno && !is("bad-display"))
		return -1;
	if (is("list-paging"))
		index = 0;
	if (is("list-size"))
		size = SOFT_MODES + 1;
	if (is("list-size.end-mark"))
		size++;
	calls += is("list-stable");
	for (; index < SOFT_MODES && size > 1; size--)
		*list++ = (disp_mode_t)((calls + index++) % SOFT_MODES);
	if (is("list-numbers") && index == SOFT_MODES && list > start)
		list[-1] |= 0x8000;
	if (!is("list-end") && !(is("list-paging.last-page") && list == start && size > 1))
		*list = DISP_MODE_LISTEND;
	return 0;
}

static int get_modeinfo(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			disp_mode_info_t *info)
{
	const int result = soft.get_modeinfo(adapter, dispno, mode & 0x7fff, info);

	info->mode = mode;
	if (is("mode-info") && mode == RGB565_MODE)
		info->pixel_format = DISP_LAYER_FORMAT_RGB565;
	if (is("mode-caps"))
		info->caps |= DISP_MCAP_BACKLIGHT_CONTROL;
	if (is("open"))
		info->pixel_format = DISP_SURFACE_FORMAT_RGB556;
	return result;
}

static int set_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
		    disp_crtc_settings_t *settings, disp_surface_t *surface, unsigned flags)
{
	static int width, height;
	const bool repeats =
		settings->xres == width && settings->yres == height && mode == last_mode;

	for (int line = 0; is("chatty") && !width && line < 4096; line++)
		puts("more than the pipes to the command and from it can hold between them");
	if (is("set-mode") || (is("every-mode.deep") && mode < RGB565_MODE) ||
	    (is("every-mode") && mode == RGB565_MODE))
		return -1;
	if (is("bad-mode") && mode >= SOFT_MODES)
		return 0;
	if (is("layer-modeswitch") && repeats && !dispno)
		return 0;
	width = settings->xres, height = settings->yres, last_mode = mode;
	return soft.set_mode(adapter, dispno, mode, settings, surface, flags);
}

/* ---- Memory ---- */

static disp_surface_t *alloc_surface(disp_adapter_t *adapter, int width, int height,
				     unsigned format, unsigned flags, unsigned hints)
{
	static unsigned char *first_pixels;
	disp_surface_t *const surface =
		soft_mem.alloc_surface(adapter, width, height, format, flags, hints);

	if (surface && is("surface-alloc"))
		surface->flags &= ~(unsigned)DISP_SURFACE_CPU_LINEAR_READABLE;
	/* Only at a size that nothing draws in. */
	if (surface && is("surface-overlap") && width % 2 && height % 2 &&
	    flags & DISP_SURFACE_DISPLAYABLE)
		surface->vidptr = first_pixels = first_pixels ? first_pixels : surface->vidptr;
	return surface;
}

static unsigned long freed_bytes;

static int free_surface(disp_adapter_t *adapter, disp_surface_t *surface)
{
	freed_bytes += surface->stride;
	return soft_mem.free_surface(adapter, surface);
}

static unsigned long mem_avail(disp_adapter_t *adapter, unsigned flags)
{
	return soft_mem.mem_avail(adapter, flags) - (is("surface-free") ? freed_bytes : 0);
}

static int get_alloc_info(disp_adapter_t *adapter, int width, int height, unsigned format,
			  unsigned flags, unsigned hints, disp_alloc_info_t *info)
{
	(void)adapter, (void)height, (void)format, (void)flags, (void)hints;
	info->max_stride = is("alloc-info") ? (unsigned)width : 0;
	return 0;
}

/* ---- Layers ---- */

static int layer_query(disp_adapter_t *adapter, int dispno, int layer, int format,
		       disp_layer_query_t *info)
{
	if (is("kill.layer-query"))
		kill_qemu();
	if (is("layer-index") && layer < 0)
		layer = 0;
	if (is("layer-index.endless") && layer > OVERLAY)
		layer = OVERLAY;
	const bool is_extra = is("layer-query") && layer == OVERLAY && format == 2;

	if (is("format-index") || is_extra)
		format = 0;
	const int result = soft.layer_query(adapter, dispno, layer, format, info);

	if (result < 0 || layer != OVERLAY)
		return result;
	if (is_extra)
		info->pixel_format = DISP_SURFACE_FORMAT_RGB565;
	if (is("layer-formats.unlisted") && info->pixel_format == DISP_LAYER_FORMAT_YUY2)
		return -1;
	if (is("layer-enable"))
		info->caps &= ~(unsigned)DISP_LAYER_CAP_DISABLE;
	if (is("layer-source"))
		info->src_max_viewport_height = 1000;
	if (is("layer-dest"))
		info->dst_min_width = 8;
	if (is("layer-dest.pan"))
		info->caps &= ~(unsigned)DISP_LAYER_CAP_PAN_DEST;
	if (is("layer-blending"))
		info->alpha_valid_flags &= ~(unsigned)DISP_ALPHA_M1_GLOBAL;
	if (is("layer-chromakey"))
		info->chromakey_caps = 0;
	if (is("layer-adjust"))
		info->caps &= ~(unsigned)DISP_LAYER_CAP_SET_HUE;
	if (is("layer-flags"))
		info->caps &= ~(unsigned)DISP_LAYER_CAP_EDGE_WRAP;
	if (is("layer-order"))
		info->order_mask = 1 << OVERLAY;
	return 0;
}

static int layer_enable(disp_adapter_t *adapter, int dispno, int layer)
{
	if (layer > OVERLAY && is("bad-layer"))
		return 0;
	if (layer > OVERLAY && is("bad-layer.crash"))
		*(volatile char *)(uintptr_t)layer = 0;
	if (layer > OVERLAY && is("bad-layer.exit")) {
		puts("ok 99 \033[2J\xff # SKIP");
		exit(0);
	}
	while (layer > OVERLAY && is("bad-layer.hang")) {
		puts("still here");
		usleep(10000);
	}
	return soft.layer_enable(adapter, dispno, layer);
}

static int layer_disable(disp_adapter_t *adapter, int dispno, int layer)
{
	const int result = soft.layer_disable(adapter, dispno, layer);

	if (!result && is("layer-update")) {
		soft.layer_update_end(adapter, dispno, UINT64_C(1) << layer, 0);
		soft.layer_update_begin(adapter, dispno, UINT64_C(1) << layer);
	}
	return result;
}

static void layer_reset(disp_adapter_t *adapter, int dispno, int layer)
{
	if (is("layer-reset.colors"))
		soft.layer_disable(adapter, dispno, layer);
	else if (!is("layer-reset"))
		soft.layer_reset(adapter, dispno, layer);
}

/* No fault: so it looks when an emulator is held up for longer than a driver waits. */
static bool retrace_has_stopped;

static void layer_update_end(disp_adapter_t *adapter, int dispno, uint64_t layers, int wait)
{
	if (is("unlock")) {
		call_back(adapter, DISP_CALLBACK_UNLOCK);
		call_back(adapter, DISP_CALLBACK_LOCK);
	}
	retrace_has_stopped |= wait && is("retrace-stops");
	soft.layer_update_end(adapter, dispno, layers, wait && !is("flip-wait"));
}

static int layer_set_surface(disp_adapter_t *adapter, int dispno, int layer, unsigned format,
			     disp_surface_t *surfaces[])
{
	if (is("layer-formats") && format == DISP_LAYER_FORMAT_YUY2)
		return -1;
	return soft.layer_set_surface(adapter, dispno, layer, format, surfaces);
}

static int set_display_offset(disp_adapter_t *adapter, int dispno, unsigned offset, int wait)
{
	static unsigned first_offset;

	if (is("pixels-flip") && offset > first_offset && first_offset && !dispno)
		return 0;
	first_offset = offset;
	return soft.set_display_offset(adapter, dispno, offset, wait);
}

static int layer_set_source_viewport(disp_adapter_t *adapter, int dispno, int layer, int x1, int y1,
				     int x2, int y2)
{
	if (is("pixels-layers") && x1 > 0)
		x2 -= x1, x1 = 0;
	if (is("layer-scaling") && x2 < 8)
		return -1;
	return soft.layer_set_source_viewport(adapter, dispno, layer, x1, y1, x2, y2);
}

static int layer_set_blending(disp_adapter_t *adapter, int dispno, int layer, unsigned mode, int m1,
			      int m2)
{
	return soft.layer_set_blending(adapter, dispno, layer, mode,
				       is("pixels-blending") ? 255 - m1 : m1, m2);
}

static int layer_set_chromakey(disp_adapter_t *adapter, int dispno, int layer, unsigned mode,
			       disp_color_t color0, disp_color_t color1, disp_color_t mask)
{
	return soft.layer_set_chromakey(adapter, dispno, layer, mode,
					is("pixels-chromakey") ? color1 : color0, color1, mask);
}

static int layer_set_contrast(disp_adapter_t *adapter, int dispno, int layer, int value)
{
	return soft.layer_set_contrast(adapter, dispno, layer, is("pixels-adjust") ? 0 : value);
}

static int layer_set_order(disp_adapter_t *adapter, int dispno, unsigned order[])
{
	const int result = soft.layer_set_order(adapter, dispno, order);

	if (is("pixels-order"))
		soft.layer_set_order(adapter, dispno, (unsigned[]){ 0, OVERLAY });
	return result;
}

/* ---- The rest of the picture ---- */

static int wait_vsync(disp_adapter_t *adapter, int dispno)
{
	if (retrace_has_stopped)
		return -1;
	if (is("retrace-wait") && !dispno) {
		call_back(adapter, DISP_CALLBACK_UNLOCK);
		call_back(adapter, DISP_CALLBACK_LOCK);
		adapter->vsync_counter[0]++;
		return 0;
	}
	if (is("retrace-counter.crash"))
		abort();
	if (is("relock.twice"))
		call_back(adapter, DISP_CALLBACK_LOCK);
	const int result = soft.wait_vsync(adapter, dispno);

	if (is("relock"))
		call_back(adapter, DISP_CALLBACK_UNLOCK);
	return result;
}

static int set_dpms_mode(disp_adapter_t *adapter, int dispno, int mode)
{
	if (is("kill.dpms"))
		kill_qemu();
	if (is("dpms") && mode >= 3)
		mode = 7 - mode;
	if (is("dpms.stays-dark") && mode == DISP_DPMS_MODE_ON && !dispno)
		return 0;
	return soft.set_dpms_mode(adapter, dispno, mode);
}

static int set_palette(disp_adapter_t *adapter, int dispno, int index, int count,
		       disp_color_t *colors)
{
	if (is("palette") && index == 255)
		return -1;
	return soft.set_palette(adapter, dispno, is("pixels-palette") ? 0 : index, count, colors);
}

static int set_hw_cursor(disp_adapter_t *adapter, int dispno, uint8_t *fg, uint8_t *bg,
			 unsigned fg_color, unsigned bg_color, int hot_x, int hot_y, int width,
			 int height, int stride)
{
	if (is("cursor-size") && height > 1000)
		return 0;
	if (is("pixels-cursor"))
		hot_x = hot_y = 0;
	if (is("pixels-cursor.cut") && width == 65)
		width = height = 64;
	return soft.set_hw_cursor(adapter, dispno, fg, bg, fg_color, bg_color, hot_x, hot_y, width,
				  height, stride);
}

static int i2c_writeread(disp_adapter_t *adapter, int bus, int address, uint8_t *out, int out_bytes,
			 uint8_t *in, int in_bytes)
{
	const int result = soft.i2c_writeread(adapter, bus, address, out, out_bytes, in,
					      in_bytes + is("i2c.overrun"));

	return is("i2c") ? 0 : result;
}

static int snapshot(disp_adapter_t *adapter, int dispno, int output, int x1, int y1, int x2, int y2,
		    disp_surface_t *surface)
{
	const int result = soft.snapshot(adapter, dispno, output, x1, y1, x2, y2, surface);

	if (is("pixels-formats") && last_mode == RGB565_MODE)
		memset(surface->vidptr + (size_t)y2 * surface->stride, 0x80, surface->stride);
	return result;
}

/* ---- Life ---- */

static void drop_entries(disp_modefuncs_t *funcs)
{
	funcs->layer_set_palette = NULL; /* so that set_palette colours the frame */
	if (is("entry-sets"))
		funcs->disable_hw_cursor = NULL;
	if (is("blind"))
		funcs->snapshot = NULL;
}

/* False unless it was clear. Whole kilobytes leave out what the allocator has added. */
static bool fill_shmem(uint8_t *shmem)
{
	const size_t bytes = malloc_usable_size(shmem) / 1024 * 1024;
	const bool was_clear = !shmem[0] && memcmp(shmem, shmem + 1, bytes - 1) == 0;

	memset(shmem, 0xff, bytes);
	printf("shmem has %zu bytes\n", bytes);
	fflush(stdout);
	return was_clear;
}

static int init(disp_adapter_t *adapter, char *options)
{
	static unsigned idle_counter;
	static int starts;
	const char *const name = strsep(&options, ",");

	snprintf(fault, sizeof(fault), "%s", name ? name : "");
	if (is("restart") && starts++)
		return -1;
	if (is("roomy") && !fill_shmem(adapter->shmem))
		return -1;
	if (is("init.crash"))
		abort();
	if (is("fini"))
		disp_getmem(1, DISP_PROT_READ, 0);
	if (is("restart.heap"))
		adapter->gd_ctx = malloc(100);
	if (is("restart.file"))
		adapter->irq = open("/dev/null", O_RDONLY);
	const int displays = soft.init(adapter, options);

	drop_entries(adapter->modefuncs);
	if (is("retrace-counter"))
		adapter->vsync_counter = &idle_counter;
	return is("init") ? 0x1234 : is("init.zero") ? 0 : displays;
}

static void fini(disp_adapter_t *adapter)
{
	soft.fini(adapter);
	while (is("fini.hang"))
		pause();
}

#define REPLACE(type, entry) DISP_ADD_FUNC(type, funcs, entry, entry, tabsize)
#define MODE(entry) REPLACE(disp_modefuncs_t, entry)

int devg_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	soft_module.get_modefuncs(adapter, &soft, sizeof(soft));
	soft_module.get_modefuncs(adapter, funcs, is("tabsize") ? (int)sizeof(*funcs) : tabsize);
	MODE(init);
	MODE(fini);
	MODE(module_info);
	MODE(get_modelist);
	MODE(get_modeinfo);
	MODE(set_mode);
	MODE(layer_query);
	MODE(layer_enable);
	MODE(layer_disable);
	MODE(layer_reset);
	MODE(layer_update_end);
	MODE(layer_set_surface);
	MODE(layer_set_source_viewport);
	MODE(layer_set_blending);
	MODE(layer_set_chromakey);
	MODE(layer_set_contrast);
	MODE(layer_set_order);
	MODE(set_display_offset);
	MODE(wait_vsync);
	MODE(set_dpms_mode);
	MODE(set_palette);
	MODE(set_hw_cursor);
	MODE(i2c_writeread);
	MODE(snapshot);
	/* The tables come before the options. */
	if (getenv("BROKEN_TABLES"))
		funcs->set_mode = NULL;
	return 0;
}

int devg_get_memfuncs(disp_adapter_t *adapter, disp_memfuncs_t *funcs, int tabsize)
{
	soft_module.get_memfuncs(adapter, &soft_mem, sizeof(soft_mem));
	soft_module.get_memfuncs(adapter, funcs,
				 tabsize + (is("tabsize.memory") ? (int)sizeof(void *) : 0));
	REPLACE(disp_memfuncs_t, alloc_surface);
	REPLACE(disp_memfuncs_t, free_surface);
	REPLACE(disp_memfuncs_t, mem_avail);
	REPLACE(disp_memfuncs_t, get_alloc_info);
	return 0;
}

int devg_get_extfuncs(disp_adapter_t *adapter, devg_extfuncs_t *funcs, int tabsize)
{
	return soft_module.get_extfuncs(adapter, funcs, tabsize);
}
