/* SPDX-License-Identifier: MIT */
/*
 * Calls into a card's real-mode video BIOS. The ROM runs in an x86 emulator, so they are available
 * on every CPU.
 */
#ifndef _GRAPHICS_VBIOS_H_INCLUDED
#define _GRAPHICS_VBIOS_H_INCLUDED

#include <graphics/display.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Bytes in the transfer buffer, which carries tables to and from the BIOS. */
#define VBIOS_TRANSBUF_MAX 2048

/* For vbios_register(). On QNX they choose between emulation and virtual 8086 mode. */
#define VBIOS_FLAG_FORCE_EMU86 1
#define VBIOS_FLAG_FORCE_V86 2

typedef struct vbios_context {
	disp_adapter_t *adp;
	unsigned xfer_area_seg, xfer_area_off; /* the transfer buffer, to the BIOS */
	unsigned char *xfer_area_ptr;	       /* the transfer buffer, to the driver */
	uint8_t *zeropage, *rom;	       /* copies that belong to the library */
	int romsize;
	uint8_t *c0000_ptr;
} vbios_context_t;

/* The CPU's registers before and after a call. Only the low 32 bits of a member count. */
typedef struct _v86reg {
	long edi, esi, ebp, exx, ebx, edx, ecx, eax;
	long eip, cs, efl, esp, ss;
	long es, ds, fs, gs;
} vbios_regs_t;

#pragma GCC visibility push(default)

/* Create the context and store it in adapter->vbios. Call it ahead of disp_register_adapter(). */
int vbios_register(disp_adapter_t *adapter, unsigned flags);
int vbios_register_noemu(disp_adapter_t *adapter, unsigned flags);
void vbios_unregister(vbios_context_t *ctx);

/*
 * Execute "int inum", or a far call to seg:offs. The first xfer_size bytes of the transfer buffer
 * travel in both directions. The BIOS reports its own verdict in regs, so check that as well.
 */
int vbios_int(vbios_context_t *ctx, int inum, vbios_regs_t *regs, int xfer_size);
int vbios_call(vbios_context_t *ctx, int seg, int offs, vbios_regs_t *regs, int xfer_size);

/* Put the card through its POST, with ax in AX, unless it has already had one. */
int vbios_dowarmboot(vbios_context_t *ctx, unsigned ax, unsigned char *rom, int rom_size);

/*
 * Follow a far pointer that the BIOS returned. Gives NULL if seg:off is out of reach, and otherwise
 * a place from which 64 KiB can be read.
 */
void *vbios_get_realptr(vbios_context_t *ctx, unsigned seg, unsigned off);

/* QNX declares these without describing them; they are here for drivers that call them. */
int vbios_store_bios(disp_adapter_t *adapter, vbios_context_t *ctx);
int vbios_retrieve_bios(disp_adapter_t *adapter, uint8_t **zeropage, uint8_t **rom, int *romsize);
int vbios_acquire_bios_resources(vbios_context_t *ctx);
void vbios_release_bios_resources(vbios_context_t *ctx);
int vbios_set_text_mode3(vbios_context_t *ctx);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif /* _GRAPHICS_VBIOS_H_INCLUDED */
