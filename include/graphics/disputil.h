/* SPDX-License-Identifier: MIT */
/*
 * The helper library for drivers: logging, delays, timings, memory, PCI and VGA.
 *
 * It serves the display server. Code that runs in a drawing client can use just the two functions
 * named *_external.
 */
#ifndef _GRAPHICS_DISPUTIL_H_INCLUDED
#define _GRAPHICS_DISPUTIL_H_INCLUDED

#include <graphics/display.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

/* General */

/* Call at the start of the mode table's init, and unregister at the end of its fini. */
int disp_register_adapter(disp_adapter_t *adapter);
int disp_unregister_adapter(disp_adapter_t *adapter);

/*
 * Log a message; a final newline is optional. The format is left unchecked at compile time because
 * existing drivers would not pass. In firmware it takes no floating point.
 */
void disp_printf(disp_adapter_t *adapter, const char *fmt, ...);
/* Log in the manner of perror(). */
void disp_perror(disp_adapter_t *adapter, char *what);

/* Both can overshoot. Only disp_usecspin(), which never sleeps, suits an interrupt handler. */
void disp_usecspin(unsigned usecs);
void disp_delay(unsigned msecs);
/* Call check(adapter, arg) until it is nonzero, sleeping between calls, for up to 5 seconds. */
void disp_wait_condition(disp_adapter_t *adapter, int (*check)(disp_adapter_t *, void *),
			 void *arg);

/* Complete a timing with the VESA GTF formula. Set xres, yres, refresh and both granularities. */
int disp_crtc_calc(disp_crtc_settings_t *settings);
/* Fill settings from the DMT and CTA tables, which stand in for the timing file fname. */
int disp_mode_get_entry(disp_adapter_t *adapter, disp_crtc_settings_t *settings, const char *fname,
			int xres, int yres, int refresh);
/* Check whether a generic mode allows this size and refresh rate. */
int disp_check_generic_mode(disp_adapter_t *adapter, disp_mode_info_t *info, int xres, int yres,
			    int refresh);

/* from and to are DISP_SURFACE_FORMAT_* values. palette can be NULL if neither is indexed. */
disp_color_t disp_color_translate(disp_color_t *palette, unsigned from, unsigned to,
				  disp_color_t color);

/* Mappings and system memory. Lengths are in bytes, prot is DISP_PROT_* and flags DISP_MAP_*. */

/* Map device memory at any alignment. Returns NULL on failure. */
void *disp_mmap_device_memory(disp_paddr_t base, size_t len, int prot, int flags);
void disp_munmap_device_memory(volatile void *addr, size_t len);

/*
 * Get a handle on a range of registers; add a register's offset and pass it to in8(), out8() and
 * the rest. Mind the order of the arguments, which is the reverse of the call above. Failure gives
 * all ones.
 */
unsigned long disp_mmap_device_io(size_t len, disp_paddr_t base);
int disp_munmap_device_io(uintptr_t io, size_t len);

/* Translate an address in a mapping or from disp_getmem(). Any other gives DISP_PADDR_INVALID. */
disp_paddr_t disp_phys_addr(void *addr);

/* Allocate size bytes, rounded up to pages, or return NULL. For DMA, pass DISP_MAP_PHYS. */
void *disp_getmem(int size, unsigned prot, unsigned flags);
void disp_freemem(void *addr, int size);

/* Video memory pools */

typedef struct disp_vm_pool *pool_handle_t;

#define DISP_VM_MAX_ZONES 16

/*
 * Make an allocator for the stride * height bytes that surf describes. Its vidptr, offset and paddr
 * give the start of that memory, and its flags are the ones that allocations can ask for. surf need
 * not outlive the call. Surfaces start on multiples of bytealign.
 */
pool_handle_t disp_vm_create_pool(disp_adapter_t *adapter, disp_surface_t *surf, int bytealign);
/* As above, but split into nzones parts, which DISP_SURFACE_ZONE_MASK chooses among. */
pool_handle_t disp_vm_create_pool_with_zones(disp_adapter_t *adapter, disp_surface_t *surf,
					     int bytealign, int nzones, int *zone_sizes);
/* Surfaces that are still allocated go with the pool. */
int disp_vm_destroy_pool(disp_adapter_t *adapter, pool_handle_t pool);

/* stride is in bytes. Returns NULL if the pool is too full or lacks one of the flags. */
disp_surface_t *disp_vm_alloc_surface(pool_handle_t pool, int width, int height, int stride,
				      unsigned format, unsigned flags);
/* Return the memory to whichever pool it came from. surf is invalid afterwards. */
int disp_vm_free_surface(disp_adapter_t *adapter, disp_surface_t *surf);
/* The number of unallocated bytes. */
unsigned long disp_vm_mem_avail(pool_handle_t pool);

/* A drawing client's way to the memory table's alloc_surface and free_surface. */
disp_surface_t *disp_vm_alloc_surface_external(disp_adapter_t *adapter, int width, int height,
					       unsigned flags);
void disp_vm_free_surface_external(disp_adapter_t *adapter, disp_surface_t *surf);

/* PCI */

/* What disp_pci_init() should enable. A device that does DMA needs MASTER on top of ALL. */
#define DISP_PCI_INIT_IRQ 0x00010000
#define DISP_PCI_INIT_ROM 0x00020000
#define DISP_PCI_INIT_BASE0 0x00040000
#define DISP_PCI_INIT_BASE1 0x00080000
#define DISP_PCI_INIT_BASE2 0x00100000
#define DISP_PCI_INIT_BASE3 0x00200000
#define DISP_PCI_INIT_BASE4 0x00400000
#define DISP_PCI_INIT_BASE5 0x00800000
#define DISP_PCI_INIT_BASES 0x00fc0000
#define DISP_PCI_INIT_ALL 0x00ff0000
#define DISP_PCI_INIT_MASTER 0x01000000

/*
 * Attach to the device that the adapter's ids and index name, and fill in bus_type, irq,
 * bus.pci.base and bus.pci.apsize. The other PCI calls depend on it.
 */
int disp_pci_init(disp_adapter_t *adapter, unsigned flags);
int disp_pci_shutdown(disp_adapter_t *adapter);

/*
 * Transfer count items of size 1, 2 or 4 between buf and configuration space, from byte offset on.
 * Failure is a nonzero PCI status, which need not be -1.
 */
int disp_pci_read_config(disp_adapter_t *adapter, unsigned offset, unsigned count, size_t size,
			 void *buf);
int disp_pci_write_config(disp_adapter_t *adapter, unsigned offset, unsigned count, size_t size,
			  void *buf);

/*
 * The same by address. Only the driver's own function is found or reached; any other, such as a
 * host bridge, is reported as absent. Note that vendor_id is the second argument.
 */
int disp_pci_dev_find(unsigned device_id, unsigned vendor_id, unsigned index, unsigned *bus,
		      unsigned *devfunc);
int disp_pci_dev_read_config(unsigned bus, unsigned devfunc, unsigned offset, unsigned count,
			     size_t size, void *buf);
int disp_pci_dev_write_config(unsigned bus, unsigned devfunc, unsigned offset, unsigned count,
			      size_t size, void *buf);

/* Find out if the machine has a PCI bus. */
int disp_pci_info(unsigned *lastbus, unsigned *version, unsigned *hardware);

/*
 * Copy the expansion ROM image with this PCI code type (0 for an x86 BIOS) and store its length in
 * *size. Release the result with free().
 */
char *disp_get_rom_image(disp_adapter_t *adapter, int code_type, int *size, int map_bar,
			 int map_offset);

/* Legacy VGA */

typedef struct {
	uint8_t misc_out;
	uint8_t seq[5]; /* sequencer */
	uint8_t crtc[25];
	uint8_t gc[9];	  /* graphics controller */
	uint8_t attr[21]; /* attribute controller */
	uint8_t pal[192]; /* 64 DAC colours, three bytes each */
	uint8_t pad[3];
} disp_vga_state_t;

/* All VGA cards answer at the same addresses. Put these around any access to them. */
int disp_acquire_vga_resources(disp_adapter_t *adapter);
int disp_release_vga_resources(disp_adapter_t *adapter);

/* These cover the standard registers; a chip's extended ones are up to its driver. */
void disp_vga_save_state(disp_adapter_t *adapter, disp_vga_state_t *state);
void disp_vga_restore_state(disp_adapter_t *adapter, disp_vga_state_t *state);

/* Start up a card that the firmware skipped, by executing rom. */
int disp_warm_boot(disp_adapter_t *adapter, uint8_t *rom);
/* Find the card that the firmware booted on. */
int disp_get_primary_vga(disp_adapter_t *adapter, int *bus, int *devfunc);
/* Turn I/O and memory decoding on or off, for the boot card and for this one. */
int disp_primary_active(disp_adapter_t *adapter, int io_active, int mem_active);
int disp_device_active(disp_adapter_t *adapter, int io_active, int mem_active);

/* The text-mode font, which a graphics mode overwrites. */
int disp_vgafont_load(char *font, int count, int start);
int disp_vgafont_save(char *font, int count, int start);
int disp_vgafont_push(void);
int disp_vgafont_pop(void);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif /* _GRAPHICS_DISPUTIL_H_INCLUDED */
