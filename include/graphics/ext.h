/* SPDX-License-Identifier: MIT */
/*
 * What devgkit adds to the QNX driver interface. All of it is optional: a module that exports
 * neither symbol below and calls nothing here is a plain QNX driver.
 */
#ifndef DEVG_GRAPHICS_EXT_H
#define DEVG_GRAPHICS_EXT_H

#include <devg/host.h>
#include <devg/i2c.h>
#include <graphics/display.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define DEVG_MODULE_EXPORT __attribute__((visibility("default")))
#define DEVG_MODULE_OPTIONAL __attribute__((weak))
#else
#define DEVG_MODULE_EXPORT
#define DEVG_MODULE_OPTIONAL
#endif

/* ---- Symbols that a module may export ---- */

/*
 * A device that the module drives. A match by vendor and device beats one by class alone, so a
 * generic module such as vesa is the last resort. An all-zero row ends the table.
 */
typedef struct devg_match {
	uint16_t pci_vendor, pci_device;
	uint16_t pci_class;   /* base class and subclass, for a row without ids */
	const char *platform; /* for a device off PCI: "soft", "exynos" and so on */
} devg_match_t;

extern DEVG_MODULE_EXPORT const devg_match_t devg_match_table[];

/* Fill it with DISP_ADD_FUNC. Entries that give a devg_status explain it with devg_error_set(). */
typedef struct devg_extfuncs {
	/* The I2C bus of a display's monitor, or -1. Without this entry it is bus `dispno`. */
	int (*ddc_bus)(disp_adapter_t *adapter, int dispno);
	/* A whole transfer with repeated starts, which EDIDs of more than two blocks need. */
	devg_status (*i2c_transfer)(disp_adapter_t *adapter, int busno,
				    const struct devg_i2c_message *messages, size_t count);
	/* One 128-byte block, for chips that have the EDID but no bus. DDC is tried first. */
	devg_status (*read_edid)(disp_adapter_t *adapter, int dispno, unsigned block,
				 uint8_t data[128]);
	/*
	 * 0 if set_mode would take these settings for a generic mode, else -1, with the reason
	 * logged or in devg_error_set(). Touches nothing. Only a module with this entry is given
	 * interlaced timings.
	 */
	int (*check_mode)(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			  const disp_crtc_settings_t *settings);
	/* Like set_hw_cursor, for 0xAARRGGBB pixels with straight alpha, `width` to a row. */
	int (*set_argb_cursor)(disp_adapter_t *adapter, int dispno, const uint32_t *pixels,
			       int hotspot_x, int hotspot_y, int width, int height);
	/*
	 * Says that the CPU wrote a rectangle of a surface from the memory table. It is called
	 * before the layer calls or set_display_offset that show the change, if any are needed.
	 */
	int (*surface_damaged)(disp_adapter_t *adapter, disp_surface_t *surface, int x1, int y1,
			       int x2, int y2);
	/* In place of the memory table's alloc_surface, where a surface belongs to one display. */
	disp_surface_t *(*alloc_surface)(disp_adapter_t *adapter, int dispno, int width, int height,
					 unsigned format, unsigned flags);
} devg_extfuncs_t;

/* Called after the modeswitcher's init, so the table may depend on what that found. */
DEVG_MODULE_EXPORT int devg_get_extfuncs(disp_adapter_t *adapter, devg_extfuncs_t *funcs,
					 int tabsize);

/*
 * For adapter->caps: surfaces are shadows that the driver copies from when told of damage, so a
 * second frame would only cost time, and a mode has one unless more are asked for.
 */
#define DEVG_CAP_SHADOWED 0x10000u

/* ---- Modules linked into the program ---- */

struct devg_module {
	uint32_t size;
	const char *name;
	int (*get_modefuncs)(disp_adapter_t *, disp_modefuncs_t *, int);
	/* The rest may be NULL. */
	int (*get_memfuncs)(disp_adapter_t *, disp_memfuncs_t *, int);
	int (*get_miscfuncs)(disp_adapter_t *, disp_draw_miscfuncs_t *, int);
	int (*get_extfuncs)(disp_adapter_t *, devg_extfuncs_t *, int);
	const devg_match_t *match_table;
	const int *shmem_size;
};

/*
 * Defines NAME_module, for `linked_modules`, from objects compiled with -DDEVG_STATIC_MODULE=NAME.
 * A linker takes no archive member for an optional symbol's sake, so keep all the exported symbols
 * of a module in one file.
 */
#define DEVG_LINK_MODULE(name)                                                                 \
	int name##_devg_get_modefuncs(disp_adapter_t *, disp_modefuncs_t *, int);              \
	DEVG_MODULE_OPTIONAL int name##_devg_get_memfuncs(disp_adapter_t *, disp_memfuncs_t *, \
							  int);                                \
	DEVG_MODULE_OPTIONAL int name##_devg_get_miscfuncs(disp_adapter_t *,                   \
							   disp_draw_miscfuncs_t *, int);      \
	DEVG_MODULE_OPTIONAL int name##_devg_get_extfuncs(disp_adapter_t *, devg_extfuncs_t *, \
							  int);                                \
	extern DEVG_MODULE_OPTIONAL const devg_match_t name##_devg_match_table[];              \
	extern DEVG_MODULE_OPTIONAL int name##_devg_shmem_size;                                \
	static const struct devg_module name##_module = {                                      \
		sizeof(struct devg_module), #name,                                             \
		name##_devg_get_modefuncs,  name##_devg_get_memfuncs,                          \
		name##_devg_get_miscfuncs,  name##_devg_get_extfuncs,                          \
		name##_devg_match_table,    &name##_devg_shmem_size                            \
	}

/* ---- Calls into the framework ---- */

/* What the application passed as `module_data`. */
void *disp_module_data(disp_adapter_t *adapter);

/* The EDID that the application gave for a simulated monitor, or NULL. Lasts until fini. */
const uint8_t *disp_monitor_edid(disp_adapter_t *adapter, size_t *bytes);

/*
 * Between these two, calls that take no adapter act on this one, as inside one of its entries. They
 * are for a driver that runs at other times too, take no lock, and nest.
 */
void *disp_enter(disp_adapter_t *adapter);
void disp_leave(void *outer);

/* Logs one line. `adapter` may be NULL inside a driver entry. */
void disp_log(disp_adapter_t *adapter, devg_log_level level, const char *format, ...)
	DEVG_PRINTF(3, 4);
bool disp_tracing(disp_adapter_t *adapter);

/*
 * Runs `handler` for each interrupt: in firmware in interrupt context, elsewhere on a thread. It
 * may touch registers and call devg_host_event_signal(). A host without interrupts gives
 * DEVG_ERR_UNSUPPORTED, and the driver then polls.
 */
devg_status disp_irq_attach(disp_adapter_t *adapter, int irq, void (*handler)(void *), void *area);
void disp_irq_detach(disp_adapter_t *adapter, int irq);

/* As `irq`: a timer of 60 Hz in place of a line. `n`, from 0, tells several apart. Hosted only. */
#define DISP_IRQ_TIMER(n) (-2 - (n))

/*
 * A ready-made memory table for a chip with one linear range of video memory. Call attach from the
 * modeswitcher's init and detach from its fini, and have devg_get_memfuncs call the third. Surfaces
 * have their `offset` counted from `base`, aligned like their stride.
 */
int disp_linear_attach(disp_adapter_t *adapter, disp_paddr_t base, uint32_t bytes,
		       uint32_t stride_align);
void disp_linear_detach(disp_adapter_t *adapter);
int disp_linear_get_memfuncs(disp_adapter_t *adapter, disp_memfuncs_t *funcs, int tabsize);

/* The stride that the table above gives to such a surface; set_mode programs the same. */
uint32_t disp_linear_stride(disp_adapter_t *adapter, int width, unsigned format);

/*
 * Keeps the top of the range for the driver, such as for a cursor image. Call it after attach, in
 * init. Gives the CPU's address and stores the offset, which is a multiple of `bytes`, or is NULL.
 */
void *disp_linear_reserve(disp_adapter_t *adapter, uint32_t bytes, uint32_t *offset);

/* The two lines of an I2C bus. Setting a line high lets it float; getting reads the wire. */
typedef struct disp_i2c_lines {
	void *context;
	void (*set_scl)(void *context, bool high);
	void (*set_sda)(void *context, bool high);
	bool (*get_scl)(void *context); /* NULL if unreadable: no clock stretching then */
	bool (*get_sda)(void *context);
	uint32_t half_period_ns; /* 5000 for 100 kHz */
} disp_i2c_lines_t;

devg_status disp_i2c_bitbang(const disp_i2c_lines_t *lines, const struct devg_i2c_message *messages,
			     size_t count);

/* Fills the table's three I2C entries with ones that go through the module's i2c_transfer. */
void disp_i2c_add_funcs(disp_modefuncs_t *funcs, int tabsize);

#ifdef __cplusplus
}
#endif

#endif
