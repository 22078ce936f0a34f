/* SPDX-License-Identifier: MIT */
/*
 * The application interface of devgkit.
 *
 * A device is one chip driven by one module, and has one or more displays. A display shows a scene:
 * layers from back to front over black, and a cursor. The framework puts each layer on a hardware
 * plane where it can and composes the rest, with the same picture either way.
 *
 * A structure that begins with `size` may grow in later releases. Set `size` to sizeof the
 * structure, here and where the library fills it in; zero is the default of every other member
 * unless stated. Any thread may make any call, but nothing may run beside devg_device_close().
 */
#ifndef DEVG_DEVG_H
#define DEVG_DEVG_H

#include <devg/error.h>
#include <devg/host.h>
#include <devg/i2c.h>
#include <devg/pixel.h>
#include <devg/timing.h>

#ifdef __cplusplus
extern "C" {
#endif

#define DEVG_MAX_DISPLAYS 8
#define DEVG_MAX_LAYERS 16
#define DEVG_MAX_CURSOR_SIZE 512
#define DEVG_MAX_EDID_BYTES 32768

typedef struct devg_device devg_device;
typedef struct devg_display devg_display;
typedef struct devg_surface devg_surface;
struct devg_module; /* a module linked into the program; see <graphics/ext.h> */

const char *devg_version(void);

/* Who provides a feature. */
enum devg_support {
	DEVG_ABSENT,
	DEVG_SOFTWARE,
	DEVG_HARDWARE
};

/* ---- Finding devices and modules ---- */

/* Strings last until the callback returns. */
struct devg_listing {
	uint32_t size;
	const char *name;	 /* for `device` or `module` of devg_open_params */
	const char *description; /* may be empty */
	const char *module;	 /* devices: the module that matches, or NULL */
	const char *holder;	 /* devices: the kernel driver that is bound, or NULL */
	const char *path;	 /* modules: the file */
	const char *problem;	 /* why it cannot be opened, or NULL */
};

typedef void devg_listing_fn(void *user, const struct devg_listing *entry);

/* Neither touches hardware or starts an emulator. */
devg_status devg_list_devices(devg_listing_fn *visit, void *user);
devg_status devg_list_modules(devg_listing_fn *visit, void *user);

/* ---- Devices ---- */

#define DEVG_OPEN_FORCE 0x1u /* take a device that a kernel driver holds */
#define DEVG_OPEN_TRACE 0x2u /* log table calls and register accesses */

/* Gets one line, without a newline. It may not call the library. */
typedef void devg_log_fn(void *user, devg_log_level level, const char *line);

struct devg_open_params {
	uint32_t size;
	uint32_t flags; /* DEVG_OPEN_* */
	/*
	 * "soft" (the default), "qemu:MODEL" or "pci:[DDDD:]BB:DD.F"; in firmware, a platform name.
	 * Inside a driver entry, "inherit" is the hardware of that driver's own device.
	 */
	const char *device;
	const char *module;	    /* a name or a path, or NULL to match one to the device */
	const char *module_options; /* given to the module's init entries as it is */
	const void *monitor_edid;   /* for modules that simulate a monitor; copied */
	size_t monitor_edid_bytes;
	/* Modules linked into the program, tried before any file. NULL ends the list. */
	const struct devg_module *const *linked_modules;
	devg_log_fn *log; /* NULL sends warnings, errors and the trace to the host's log */
	void *log_user;
	/*
	 * For adapters that stack one device on another. The new device has no hardware of its own,
	 * takes its captures from `parent`, and once open closes `parent` with itself.
	 */
	devg_device *parent;
	void *module_data; /* what disp_module_data() gives the module */
};

/* Strings last as long as the device. */
struct devg_device_info {
	uint32_t size;
	uint32_t display_count;
	const char *device, *module, *module_description;
	uint32_t module_revision;
	uint16_t pci_vendor, pci_device; /* 0 off PCI */
	uint64_t video_memory_bytes;	 /* 0 if the chip scans out of system memory */
};

/* `params` may be NULL. On failure *device is NULL and nothing is left behind. */
devg_status devg_device_open(const struct devg_open_params *params, devg_device **device);

/* Frees the displays and surfaces too, and restores the earlier mode if the chip can. */
void devg_device_close(devg_device *device);

devg_status devg_device_get_info(devg_device *device, struct devg_device_info *info);
devg_status devg_device_get_display(devg_device *device, uint32_t index, devg_display **display);

/* ---- Modes ---- */

/* Later releases may add reasons. */
enum devg_verdict {
	DEVG_MODE_USABLE,
	DEVG_MODE_NOT_ON_CHIP,
	DEVG_MODE_NEEDS_MEMORY,
	DEVG_MODE_CLOCK_TOO_HIGH, /* for the chip */
	DEVG_MODE_CLOCK_TOO_LOW,
	DEVG_MODE_NO_INTERLACE,
	DEVG_MODE_NOT_ON_MONITOR,
	DEVG_MODE_UNSOUND /* the timing contradicts itself */
};

const char *devg_verdict_text(enum devg_verdict verdict);

typedef void devg_mode_fn(void *user, const struct devg_timing *timing, enum devg_verdict verdict);

/* Visits every mode of the monitor and the chip, usable ones first and the best at their head. */
devg_status devg_display_list_modes(devg_display *display, devg_format format, devg_mode_fn *visit,
				    void *user);

struct devg_mode_request {
	uint32_t size;
	devg_format format;
	uint32_t width, height; /* 0: the best mode that chip, memory and monitor all take */
	uint32_t refresh_mhz;	/* 0: the best rate for that size */
	const struct devg_timing *timing; /* exactly this, in place of the three above */
	uint32_t virtual_width; /* of a wider surface that will be panned without copying */
	uint32_t buffers;	/* to compose into: 1 to 3; 0 is two, or one if memory is short */
};

/* The timing that devg_display_set_mode() would set. Changes nothing. */
devg_status devg_display_choose_mode(devg_display *display, const struct devg_mode_request *request,
				     struct devg_timing *timing);

/*
 * `request` may be NULL. Afterwards the display is black: no layers, cursor hidden, power on. On
 * failure the earlier mode and scene are back. Either way surfaces keep their pixels, but those of
 * the whole device may move: draw on none meanwhile, and map them again.
 */
devg_status devg_display_set_mode(devg_display *display, const struct devg_mode_request *request);

/* ---- Displays ---- */

enum devg_power {
	DEVG_POWER_ON = 0,
	DEVG_POWER_STANDBY = 1,
	DEVG_POWER_SUSPEND = 2,
	DEVG_POWER_OFF = 4
};

struct devg_display_info {
	uint32_t size;
	uint32_t formats;	   /* DEVG_FORMAT_BIT() of each format that a mode can have */
	struct devg_timing timing; /* all zero before a mode is set */
	devg_format format;
	uint32_t stride_bytes; /* of the frame that is scanned out */
	uint32_t buffers;      /* at present; spare ones give way when video memory is short */
	uint32_t layer_count;  /* in the current scene */
	uint32_t plane_count;  /* hardware layers */
	uint32_t power;	       /* enum devg_power */
	/*
	 * Each an enum devg_support. `cursor` speaks of the current image, if there is one. What a
	 * module offers counts as hardware until the module has refused it.
	 */
	uint32_t cursor, retrace, flip, palette, gamma, dpms, edid, i2c;
	/* What the chip can time freely. All 0 if it has fixed modes only; a 0 limit is none. */
	uint32_t min_clock_khz, max_clock_khz, max_width, max_height, width_step;
};

devg_status devg_display_get_info(devg_display *display, struct devg_display_info *info);

#define DEVG_PLANE_SCALES 0x1u
#define DEVG_PLANE_BLENDS 0x2u
#define DEVG_PLANE_KEYS 0x4u
#define DEVG_PLANE_MOVES 0x8u
#define DEVG_PLANE_ADJUSTS 0x10u

/* A summary of one hardware layer. A test commit gives the exact answer for a scene. */
struct devg_plane_info {
	uint32_t size;
	uint32_t formats;  /* DEVG_FORMAT_BIT() */
	uint32_t features; /* DEVG_PLANE_* */
	uint32_t max_width, max_height;
};

devg_status devg_display_get_plane(devg_display *display, uint32_t index,
				   struct devg_plane_info *info);

/* Colours are 0xRRGGBB. The palette serves PAL8 modes, and PAL8 surfaces that have none. */
devg_status devg_display_set_palette(devg_display *display, uint32_t first, uint32_t count,
				     const uint32_t *colors);
devg_status devg_display_get_palette(devg_display *display, uint32_t first, uint32_t count,
				     uint32_t *colors);

/* Three ramps of 256 entries, 0xffff being full. Three NULLs restore the identity. */
devg_status devg_display_set_gamma(devg_display *display, const uint16_t *red,
				   const uint16_t *green, const uint16_t *blue);

/* A chip without DPMS shows black in the three saving states. */
devg_status devg_display_set_power(devg_display *display, enum devg_power power);

/*
 * Reads the monitor afresh, for later mode choices too. *bytes is what was stored: whole blocks, as
 * many as fit. With no monitor the result is DEVG_ERR_NOT_FOUND or DEVG_ERR_NO_ACK, and with no way
 * to ask DEVG_ERR_UNSUPPORTED.
 */
devg_status devg_display_read_edid(devg_display *display, uint8_t *edid, size_t capacity,
				   size_t *bytes);

/* A transfer on the display's DDC bus. A write that could alter the monitor's EEPROM is refused. */
devg_status devg_display_i2c_transfer(devg_display *display,
				      const struct devg_i2c_message *messages, size_t count);

/*
 * Copies what the device scans out, as 0xffRRGGBB words in host order, `width` to a row. On an
 * emulated chip this is the emulator's own screen dump; a chip that cannot tell has the surfaces
 * that it was given read back, without its own cursor and gamma. `width` and `height` are the
 * mode's.
 */
devg_status devg_display_capture(devg_display *display, uint32_t *pixels, uint32_t width,
				 uint32_t height);

/* ---- Retrace ---- */

/* Other threads can use the device meanwhile. A timer stands in if the chip has no retrace. */
devg_status devg_display_wait_retrace(devg_display *display);

/* Rises at least once for each wait, and wraps. */
uint32_t devg_display_retrace_count(devg_display *display);

typedef void devg_retrace_fn(void *user, uint32_t count);

/*
 * Calls `notify` after each retrace, on a thread of the library, until it is replaced or NULL, or
 * the display loses its mode. It may commit, but not call this function or close the device.
 * Firmware has no such thread and gets DEVG_ERR_UNSUPPORTED: wait in a task of your own.
 */
devg_status devg_display_on_retrace(devg_display *display, devg_retrace_fn *notify, void *user);

/* ---- Surfaces ---- */

enum devg_memory {
	/* Video memory if the chip can show it and reads there are fast, else system memory. */
	DEVG_MEMORY_ANY,
	/* Video memory or failure. Composing such a surface is the one case that reads it back. */
	DEVG_MEMORY_VIDEO,
	DEVG_MEMORY_SYSTEM
};

struct devg_pixels {
	uint32_t size;
	devg_format format;
	uint32_t width, height;
	uint8_t *data[DEVG_MAX_PLANES];
	uint32_t stride_bytes[DEVG_MAX_PLANES];
	uint32_t memory; /* DEVG_MEMORY_VIDEO or DEVG_MEMORY_SYSTEM */
};

/* A zeroed surface for that display, whose mode must be set. */
devg_status devg_surface_create(devg_display *display, uint32_t width, uint32_t height,
				devg_format format, enum devg_memory memory,
				devg_surface **surface);

/* A surface over the caller's memory, which must last for as long as a scene shows it. */
devg_status devg_surface_wrap(devg_display *display, const struct devg_pixels *pixels,
			      devg_surface **surface);

/* A surface that is being shown lasts until the retrace at which it leaves the screen. */
void devg_surface_destroy(devg_surface *surface);

/* Says where to draw. Changes are certain to show after the next commit. */
devg_status devg_surface_map(devg_surface *surface, struct devg_pixels *pixels);

/* Gives a PAL8 surface its own 0xAARRGGBB palette, certain to show after the next commit. */
devg_status devg_surface_set_palette(devg_surface *surface, uint32_t first, uint32_t count,
				     const uint32_t *colors);

/* ---- Scenes ---- */

#define DEVG_PLACE_HIDDEN (-1)	 /* disabled, off screen or covered */
#define DEVG_PLACE_COMPOSED (-2) /* drawn by the CPU */

struct devg_layer {
	uint32_t size;
	uint32_t flags; /* DEVG_LAYER_* */
	devg_surface *surface;
	struct devg_rect source; /* starts inside the surface; all zero is the whole of it */
	struct devg_rect dest;	 /* may be off screen; a size of 0 by 0 is that of the source */
	uint32_t blend;
	uint8_t m1, m2;		 /* the global multipliers */
	devg_surface *alpha_map; /* A8, at least as large as the surface, and aligned with it */
	uint32_t key_mode;
	uint32_t key; /* 0xRRGGBB; a palette index for the source key of a PAL8 surface */
	int8_t brightness, contrast, saturation, hue;
	/*
	 * The parts of the surface that differ from what this layer last showed. With none, and
	 * without DEVG_LAYER_UNCHANGED, all of it does. Their members may be up to 2^20.
	 */
	uint32_t damage_count;
	const struct devg_rect *damage;
	/* Set by a commit or test: the hardware plane, or a DEVG_PLACE_* value. */
	int32_t placement;
	uint32_t reserved;
};

/* The initial state of a layer: the whole surface, opaque, at the top left. */
#define DEVG_LAYER_INIT(layer_surface)                                                            \
	{                                                                                         \
		sizeof(struct devg_layer), 0, (layer_surface), { 0, 0, 0, 0 }, { 0, 0, 0, 0 }, 0, \
			255, 255, NULL, 0, 0, 0, 0, 0, 0, 0, NULL, DEVG_PLACE_HIDDEN, 0           \
	}

#define DEVG_COMMIT_TEST 0x1u	   /* check and place the layers, but change nothing */
#define DEVG_COMMIT_NO_WAIT 0x2u   /* wait only if no buffer is free: triple buffering */
#define DEVG_COMMIT_IMMEDIATE 0x4u /* never wait, at the risk of tearing */

/*
 * Replaces the scene with `layers`, back to front, or changes nothing. By default it returns after
 * the retrace at which the scene appeared, so that surfaces that left it are free to be drawn on.
 */
devg_status devg_display_commit(devg_display *display, struct devg_layer *layers, size_t count,
				uint32_t flags);

/* Commits a scene of one opaque surface, whose pixel (x, y) is at the top left of the screen. */
devg_status devg_display_flip(devg_display *display, devg_surface *surface, int32_t x, int32_t y,
			      uint32_t flags);

/* A layer of the current scene, with its defaults filled in and its present placement. */
devg_status devg_display_get_layer(devg_display *display, uint32_t index, struct devg_layer *layer);

/* ---- Cursor ---- */

/*
 * Either `argb`, or two bitmaps whose leftmost pixel is the top bit. A bit set in `background`
 * gives that colour, else one set in `foreground` gives that; elsewhere the cursor is clear.
 */
struct devg_cursor {
	uint32_t size;
	uint32_t width, height;
	int32_t hot_x, hot_y;
	uint32_t stride_bytes; /* 0: the rows have no gaps */
	const uint32_t *argb;  /* 0xAARRGGBB with straight alpha */
	const uint8_t *foreground, *background;
	uint32_t foreground_color, background_color;
};

/* The image is copied. NULL is a standard arrow. */
devg_status devg_display_set_cursor(devg_display *display, const struct devg_cursor *cursor);
devg_status devg_display_show_cursor(devg_display *display, bool visible);

/* Puts the hotspot at (x, y), which may be off screen. Never waits for a retrace. */
devg_status devg_display_move_cursor(devg_display *display, int32_t x, int32_t y);

#ifdef __cplusplus
}
#endif

#endif
