/* SPDX-License-Identifier: MIT */
/*
 * The devg driver interface: adapters, surfaces, pixel formats and blending.
 *
 * A driver is a module whose devg_get_*funcs() entry points fill tables of function pointers:
 * mode setting (mode.h), video memory (vmem.h), drawing (draw.h) and capture (vcap.h). This header
 * includes those four. The helper library is declared apart, in disputil.h, vbios.h and ffb.h.
 *
 * Throughout these headers an int result is 0 on success and -1 on failure unless a comment says
 * otherwise, indexes count from 0, and a rectangle x1, y1, x2, y2 includes both corners and has
 * x1 <= x2 and y1 <= y2.
 */
#ifndef _GRAPHICS_DISPLAY_H_INCLUDED
#define _GRAPHICS_DISPLAY_H_INCLUDED

/* Sources written for QNX count on getting its system headers from here. */
#ifdef __QNXNTO__
#include <devg-qnx.h>
#endif

#include <stddef.h>
#include <stdint.h>

#if __STDC_HOSTED__
#include <sys/types.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#endif

#include <graphics/inout.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Modules */

#define DDK_VERSION_MAJOR 1
#define DDK_VERSION_MINOR 2
#define DDK_REVISION 0

#define WINSIM_API
#define SOFT3D_API

/* Keeps a symbol visible to the loader in a module built with -fvisibility=hidden. */
#define DISP_EXPORT __attribute__((visibility("default")))

/*
 * Every module exports the same names, so two cannot share one static link. Compiling a module
 * with -DDEVG_STATIC_MODULE=bochs turns devg_get_modefuncs into bochs_devg_get_modefuncs, and so
 * on, with no change to its source.
 */
#ifdef DEVG_STATIC_MODULE
#define DISP_PASTE_(a, b) a##b
#define DISP_PREFIX_(module, suffix) DISP_PASTE_(module, suffix)

#define devg_get_modefuncs DISP_PREFIX_(DEVG_STATIC_MODULE, _devg_get_modefuncs)
#define devg_get_memfuncs DISP_PREFIX_(DEVG_STATIC_MODULE, _devg_get_memfuncs)
#define devg_get_miscfuncs DISP_PREFIX_(DEVG_STATIC_MODULE, _devg_get_miscfuncs)
#define devg_get_corefuncs DISP_PREFIX_(DEVG_STATIC_MODULE, _devg_get_corefuncs)
#define devg_get_contextfuncs DISP_PREFIX_(DEVG_STATIC_MODULE, _devg_get_contextfuncs)
#define devg_get_vcapfuncs DISP_PREFIX_(DEVG_STATIC_MODULE, _devg_get_vcapfuncs)
#define devg_shmem_size DISP_PREFIX_(DEVG_STATIC_MODULE, _devg_shmem_size)
#define devg_get_extfuncs DISP_PREFIX_(DEVG_STATIC_MODULE, _devg_get_extfuncs)
#define devg_match_table DISP_PREFIX_(DEVG_STATIC_MODULE, _devg_match_table)
#endif

/* What a table's module_info entry reports. */
typedef struct disp_module_info {
	uint8_t ddk_version_major; /* DDK_VERSION_MAJOR */
	uint8_t ddk_version_minor; /* DDK_VERSION_MINOR */
	uint8_t ddk_rev;	   /* DDK_REVISION */
	uint8_t driver_rev;	   /* numbered as the driver likes */
	char *description;	   /* stays the driver's; use a literal */
	unsigned reserved[16];
} disp_module_info_t;

/*
 * Fill one entry of a table, provided that the caller's table of tabsize bytes is long enough to
 * have it. That lets a driver load into a framework built with shorter tables. Entries a driver
 * skips keep the NULL that the caller put there, which marks them as absent.
 */
#define DISP_ADD_FUNC(tabtype, table, entry, func, tabsize)                                 \
	do {                                                                                \
		if (offsetof(tabtype, entry) + sizeof(void (*)(void)) <= (size_t)(tabsize)) \
			(table)->entry = (func);                                            \
	} while (0)

/* Evaluated only when DISP_DEBUG is defined, so keep side effects out of it. */
#if !defined(DISP_DEBUG)
#define DISP_ASSERT(x) ((void)0)
#elif __STDC_HOSTED__
#define DISP_ASSERT(x) \
	((x) ? (void)0 : (fprintf(stderr, "%s:%d: %s is false\n", __FILE__, __LINE__, #x), abort()))
#else
#define DISP_ASSERT(x) ((x) ? (void)0 : __builtin_trap())
#endif

/* Basic types */

typedef uint32_t disp_color_t; /* 0xAARRGGBB in true colour */
typedef uint64_t disp_paddr_t; /* a physical address */
typedef int disp_fx_t;	       /* 16.16 fixed point */
typedef uint8_t *ch_address;
typedef int32_t pm_power_mode_t;

typedef struct {
	int32_t x, y;
} disp_point_t;

#define DISP_PADDR_INVALID (~(disp_paddr_t)0)

/* The usual number of entries in a buffer for get_modelist. */
#define DISP_MAX_MODES 72

/* Reported to clients of a device that needs layer_flushrect after they draw. */
#define DISP_DEV_REQUIRES_LAYER_FLUSHRECT 0x1

#define DISP_TRUE_ALPHA(c) (((c) >> 24) & 0xff)
#define DISP_TRUE_RED(c) (((c) >> 16) & 0xff)
#define DISP_TRUE_GREEN(c) (((c) >> 8) & 0xff)
#define DISP_TRUE_BLUE(c) ((c)&0xff)

/* The channels are not masked: each must be 0 to 255. */
#define DISP_MK_TRUECOLOR(a, r, g, b)                                                 \
	((disp_color_t)(a) << 24 | (disp_color_t)(r) << 16 | (disp_color_t)(g) << 8 | \
	 (disp_color_t)(b))

/* Adapters */

struct disp_memfuncs;
struct disp_modefuncs;
struct pci_dev_info;
struct vbios_context;

/*
 * One display device. The framework allocates it, zeroes it and passes it to every entry. A driver
 * hangs its state on the *_ctx members, not on globals, so that one module can run several cards.
 */
typedef struct disp_adapter {
	int size; /* sizeof(disp_adapter_t) */

	/* The driver's own state for each table. The framework never looks inside. */
	void *gd_ctx;	/* drawing */
	void *ms_ctx;	/* mode setting */
	void *mm_ctx;	/* video memory */
	void *vid_ctx;	/* the obsolete overlay interface */
	void *vcap_ctx; /* capture */

	/* Asks the framework for a service: callback(callback_handle, DISP_CALLBACK_*, data). */
	void *(*callback)(void *handle, unsigned cmd, void *data);
	void *callback_handle;

	/*
	 * The driver points this at its retrace counters, one for each display. Counting every
	 * retrace is best; counting the one that ends each wait_vsync is the minimum.
	 */
	volatile unsigned *vsync_counter;

	void *display_update_mutex;
	uintptr_t reserved;
	void **hook_context; /* hook modules only */
	int hook_index;	     /* hook modules only */
	int irq;	     /* from disp_pci_init(); -1 for none */
	uintptr_t reserved1[2];

	int bus_type; /* DISP_BUS_TYPE_* */
	/* The framework sets the ids and the index. Both views of them share their storage. */
	union {
		struct {
			int pci_handle;	      /* the helper library's */
			void *pci_dev_handle; /* the helper library's */
			unsigned short pci_vendor_id;
			unsigned short pci_device_id;
			short pci_index; /* counts devices with equal ids */
			struct pci_dev_info *dev_info;
			disp_paddr_t base[6];	/* BAR addresses, from disp_pci_init() */
			disp_paddr_t apsize[6]; /* BAR lengths in bytes, likewise */
		} pci;
		struct {
			unsigned reserved1;
			uintptr_t reserved2;
			unsigned short vendor_id;
			unsigned short device_id;
			short index;
		} generic;
	} bus;

	unsigned caps; /* DISP_CAP_*, from the driver */
#if __STDC_HOSTED__
	FILE *dbgfile; /* where debug text goes; may be NULL */
#else
	void *dbgfile;
#endif
	uintptr_t reserved2;
	uintptr_t reserved3;

	/*
	 * Memory from the framework for state that the server shares with drawing clients. To ask
	 * for a size in bytes, define "DISP_EXPORT int devg_shmem_size" in the module.
	 */
	void *shmem;

	void *hydra_shmem;		  /* state shared among cards */
	struct disp_modefuncs *modefuncs; /* deprecated */
	struct disp_memfuncs *memfuncs;	  /* deprecated */
	int adapter_ram;		  /* bytes of video memory, from the driver */
	struct vbios_context *vbios;	  /* from vbios_register() */
	void *ffb_extension;
	int pulseprio; /* priority to give interrupt pulses */
	uintptr_t reserved4[2];
	unsigned cbsize; /* size of a permanent capture buffer */
	unsigned dflags; /* debugging switches */
} disp_adapter_t;

/*
 * Commands for adapter->callback. The comments give the data argument.
 *
 * An entry that is about to block brackets the wait with UNLOCK and LOCK. Other entries can run in
 * between, so state read before the wait may be stale after it.
 */
#define DISP_CALLBACK_LOCK 1	      /* NULL */
#define DISP_CALLBACK_UNLOCK 2	      /* NULL */
#define DISP_CALLBACK_WAIT_IDLE 3     /* NULL; calls the misc table's wait_idle */
#define DISP_CALLBACK_ALLOC_SURFACE 4 /* a template surface; returns the new one */
#define DISP_CALLBACK_FREE_SURFACE 5  /* a surface from ALLOC_SURFACE */
#define DISP_CALLBACK_WAIT_VSYNC 6    /* pointer to the display number, an int */
#define DISP_CALLBACK_DEVCTL 7	      /* unspecified */
#define DISP_CALLBACK_SURFACE_SID 8   /* unspecified */

/* adapter->caps */
#define DISP_CAP_MULTI_MONITOR_SAFE 0x01 /* works beside another VGA card */
#define DISP_CAP_2D_ACCEL 0x02
#define DISP_CAP_3D_ACCEL 0x04
#define DISP_CAP_NO_IO_PRIVITY 0x08	 /* draws without touching I/O ports */
#define DISP_CAP_DYNAMIC_MODESWITCH 0x10 /* set_mode keeps surfaces and layers */
#define DISP_CAP_VG_ACCEL 0x20		 /* OpenVG */

/* adapter->bus_type */
#define DISP_BUS_TYPE_UNKNOWN 0x00
#define DISP_BUS_TYPE_PCI 0x01
#define DISP_BUS_TYPE_AGP 0x02
#define DISP_BUS_TYPE_ISA 0x04
#define DISP_BUS_TYPE_VL 0x10

#define DISP_BUS_TYPE_IS_PCI_OR_AGP(t) ((t) & (DISP_BUS_TYPE_PCI | DISP_BUS_TYPE_AGP))

/* Exported by hook modules; a device driver leaves it out. */
DISP_EXPORT int devg_hook_fini(disp_adapter_t *adapter);

/* Surfaces */

/* A block of pixels, with its address as the device, the CPU and the bus each see it. */
typedef struct disp_surface {
	int size;	       /* sizeof(disp_surface_t) */
	unsigned pixel_format; /* DISP_SURFACE_FORMAT_* */
	unsigned offset;       /* device address, for set_display_offset */
	unsigned char *vidptr; /* CPU address */
	disp_paddr_t paddr;    /* physical address */
	unsigned stride;       /* row pitch in bytes */
	unsigned flags;	       /* DISP_SURFACE_* */
	int width, height;     /* in pixels */
	disp_color_t *palette; /* indexed formats only, else NULL */
	int palette_valid_entries;
	disp_adapter_t *adapter; /* the device that made it, or NULL */
	ch_address **buffer;
	uintptr_t driver_private;
	unsigned char *ffb_vidptr; /* separate mapping for ffb, or NULL */
	unsigned ffb_size;	   /* its length in bytes */
	uintptr_t reserved[5];
} disp_surface_t;

/*
 * Surface formats. Bits 31:24 hold the depth in bits. An RGB name reads from the high bits of a
 * pixel to the low ones, and pixels are stored low byte first, so ARGB8888 is B, G, R, A in memory.
 */
#define DISP_SURFACE_FORMAT_BYTES 0x08000000
#define DISP_SURFACE_FORMAT_PAL8 0x08000001
#define DISP_SURFACE_FORMAT_ARGB1555 0x10000002
#define DISP_SURFACE_FORMAT_RGB565 0x10000003
#define DISP_SURFACE_FORMAT_RGB888 0x18000004
#define DISP_SURFACE_FORMAT_ARGB8888 0x20000005
#define DISP_SURFACE_FORMAT_RGBA8888 0x20000006
#define DISP_SURFACE_FORMAT_PAL4 0x04000006
#define DISP_SURFACE_FORMAT_RGB556 0x10000007
#define DISP_SURFACE_FORMAT_PACKEDYUV_IYU1 0x0c40000a
#define DISP_SURFACE_FORMAT_PACKEDYUV_IYU2 0x1840000b
#define DISP_SURFACE_FORMAT_PACKEDYUV_UYVY 0x1040000c
#define DISP_SURFACE_FORMAT_PACKEDYUV_YUY2 0x1040000d
#define DISP_SURFACE_FORMAT_PACKEDYUV_YVYU 0x1040000e
#define DISP_SURFACE_FORMAT_PACKEDYUV_V422 0x1040000f
#define DISP_SURFACE_FORMAT_PACKEDYUV_CLJR 0x08400010
#define DISP_SURFACE_FORMAT_PACKEDYUV_AYUV 0x20400011
#define DISP_SURFACE_FORMAT_PACKEDYUV_IYU1_INTERLACED 0x0c600012
#define DISP_SURFACE_FORMAT_PACKEDYUV_IYU2_INTERLACED 0x18600013
#define DISP_SURFACE_FORMAT_PACKEDYUV_UYVY_INTERLACED 0x10600014
#define DISP_SURFACE_FORMAT_PACKEDYUV_YUY2_INTERLACED 0x10600015
#define DISP_SURFACE_FORMAT_PACKEDYUV_YVYU_INTERLACED 0x10600016
#define DISP_SURFACE_FORMAT_PACKEDYUV_V422_INTERLACED 0x10600017
#define DISP_SURFACE_FORMAT_PACKEDYUV_CLJR_INTERLACED 0x08600018
#define DISP_SURFACE_FORMAT_PACKEDYUV_AYUV_INTERLACED 0x20600019
#define DISP_SURFACE_FORMAT_YPLANE 0x00400011
#define DISP_SURFACE_FORMAT_UPLANE 0x00400012
#define DISP_SURFACE_FORMAT_VPLANE 0x00400013

/*
 * These take a surface format, never a layer format. The byte count rounds up, and both sizes are
 * 0 for YPLANE, UPLANE and VPLANE.
 */
#define DISP_BITS_PER_PIXEL(f) ((f) >> 24)
#define DISP_BYTES_PER_PIXEL(f) (((f) + 0x07000000) >> 27)
#define DISP_SURFACE_ISYUV(f) ((f)&0x00400000)
#define DISP_SURFACE_IS_INTERLACED(f) ((f)&0x00200000)
#define DISP_SURFACE_ISPAL(f) \
	((f) == DISP_SURFACE_FORMAT_PAL4 || (f) == DISP_SURFACE_FORMAT_PAL8 || ((f)&0x00800000))

/*
 * Layer formats, for the layer_* entries and layer allocation. Their numbers are unrelated to the
 * surface formats, and 0 means PAL8, not "unset".
 */
#define DISP_LAYER_FORMAT_PAL8 0
#define DISP_LAYER_FORMAT_ARGB1555 1
#define DISP_LAYER_FORMAT_RGB565 2
#define DISP_LAYER_FORMAT_RGB888 3
#define DISP_LAYER_FORMAT_ARGB8888 4
#define DISP_LAYER_FORMAT_RGB556 5
#define DISP_LAYER_FORMAT_BYTES 6
#define DISP_LAYER_FORMAT_YUY2 0x10000	 /* bytes Y0 U Y1 V */
#define DISP_LAYER_FORMAT_UYVY 0x10001	 /* bytes U Y0 V Y1 */
#define DISP_LAYER_FORMAT_YVYU 0x10002	 /* bytes Y0 V Y1 U */
#define DISP_LAYER_FORMAT_V422 0x10003	 /* bytes V Y0 U Y1 */
#define DISP_LAYER_FORMAT_NV12 0x10004	 /* 4:2:0, a Y plane and then UV pairs */
#define DISP_LAYER_FORMAT_AYUV 0x10005	 /* bytes V U Y A */
#define DISP_LAYER_FORMAT_YVU9 0x20000	 /* planes; one U and V for 4x4 pixels */
#define DISP_LAYER_FORMAT_YV12 0x20001	 /* planes Y, U, V; 4:2:0 */
#define DISP_LAYER_FORMAT_YUV420 0x20002 /* planes; really 4:2:2 */

#define DISP_LAYER_FORMAT_YUY2_INTERLACED 0x18000
#define DISP_LAYER_FORMAT_UYVY_INTERLACED 0x18001
#define DISP_LAYER_FORMAT_YVYU_INTERLACED 0x18002
#define DISP_LAYER_FORMAT_V422_INTERLACED 0x18003
#define DISP_LAYER_FORMAT_NV12_INTERLACED 0x18004
#define DISP_LAYER_FORMAT_AYUV_INTERLACED 0x18005
#define DISP_LAYER_FORMAT_YVU9_INTERLACED 0x28000
#define DISP_LAYER_FORMAT_YV12_INTERLACED 0x28001
#define DISP_LAYER_FORMAT_YUV420_INTERLACED 0x28002

/* Surface flags: requirements when passed to an allocator, facts when found in a surface. */
#define DISP_SURFACE_DISPLAYABLE 0x00000001 /* fit for scan-out */
#define DISP_SURFACE_CPU_LINEAR_READABLE 0x00000002
#define DISP_SURFACE_CPU_LINEAR_WRITEABLE 0x00000004
#define DISP_SURFACE_2D_READABLE 0x00000008
#define DISP_SURFACE_3D_READABLE 0x00000010
#define DISP_SURFACE_2D_TARGETABLE 0x00000020
#define DISP_SURFACE_3D_TARGETABLE 0x00000040
#define DISP_SURFACE_SCALER_DISPLAYABLE 0x00000080 /* fit for the video scaler */
#define DISP_SURFACE_VMI_TARGETABLE 0x00000100	   /* can receive captured video */
#define DISP_SURFACE_DMA_SAFE 0x00000200	   /* contiguous to a DMA engine */
#define DISP_SURFACE_PAGE_ALIGNED 0x00000400	   /* at both ends */
#define DISP_SURFACE_MULTISAMPLED 0x00000800
#define DISP_SURFACE_BYTES_REVERSED 0x00001000 /* high byte first; 16, 32 bpp */
#define DISP_SURFACE_OTHER_ENDIAN DISP_SURFACE_BYTES_REVERSED
#define DISP_SURFACE_NON_CACHEABLE 0x00002000
#define DISP_SURFACE_WT_CACHEABLE 0x00004000 /* no write-back caching */
#define DISP_SURFACE_PHYS_CONTIG 0x00008000
#define DISP_SURFACE_DRIVER_NOT_OWNER 0x00010000 /* someone else's memory */
#define DISP_SURFACE_ALPHA_MAP 0x00020000
#define DISP_SURFACE_RECT 0x00040000
#define DISP_SURFACE_STRIDE_ALIGNED 0x00080000
#define DISP_SURFACE_DRIVER_PRIVATE 0x00100000 /* each process maps it itself */
#define DISP_SURFACE_VG_READABLE 0x00200000
#define DISP_SURFACE_VG_TARGETABLE 0x00400000
#define DISP_SURFACE_UMA_MEM 0x00800000 /* main memory behind an aperture */
#define DISP_SURFACE_CAPS_MASK 0x00ffffff

/* The zone of a pool to allocate from. */
#define DISP_SURFACE_ZONE_MASK 0x0f000000
#define DISP_SURFACE_ZONE_SHIFT 24

/* Makes DISP_SURFACE_BYTES_REVERSED binding on the allocator. */
#define DISP_SURFACE_RESPECT_BYTE_ORDER 0x10000000

/* Hints. The 2D and 3D ones share a bit and cannot be told apart. */
#define DISP_SURFACE_SLOW_2D_ENGINE_ACCESS 0x40000000
#define DISP_SURFACE_SLOW_3D_ENGINE_ACCESS 0x40000000
#define DISP_SURFACE_SLOW_CPU_ACCESS 0x80000000

/* Mappings */

/*
 * QNX's additions to <sys/mman.h>. Drivers use them and the DISP_ names interchangeably. QNX's own
 * values mean other things to Linux, so these sit on bits that its mmap() leaves free.
 */
#ifndef PROT_NOCACHE
#define PROT_NOCACHE 0x00001000
#endif
#ifndef MAP_PHYS
#define MAP_PHYS 0x00200000
#endif
#ifndef MAP_BELOW16M
#define MAP_BELOW16M 0x00400000
#endif
#ifndef MAP_LAZY
#define MAP_LAZY 0x00800000
#endif

#if __STDC_HOSTED__
#define DISP_PROT_READ PROT_READ
#define DISP_PROT_WRITE PROT_WRITE
#else
#define DISP_PROT_READ 1
#define DISP_PROT_WRITE 2
#endif
#define DISP_PROT_NOCACHE PROT_NOCACHE

#define DISP_MAP_PHYS MAP_PHYS	       /* one physical run */
#define DISP_MAP_BELOW16M MAP_BELOW16M /* within reach of ISA DMA */
#define DISP_MAP_LAZY MAP_LAZY	       /* combine writes where possible */
#define DISP_MAP_LAZYWRITE MAP_LAZY
#define DISP_MAP_WRITECOMBINE 0x00000100
#define DISP_MAP_WRITETHROUGH 0x00000200
#define DISP_MAP_WRITEBACK 0x00000400
#define DISP_MAP_WRITEALLOC 0x00000800
#define DISP_MAP_WRITENOALLOC 0x00100000

/*
 * Alpha modes
 *
 *	result = source * source factor + destination * destination factor
 *
 * The factors are built from two multipliers, M1 and M2. A mode has four fields, each holding one
 * value at most: DISP_ALPHA_M1_*, DISP_ALPHA_M2_*, DISP_BLEND_SRC_* and DISP_BLEND_DST_*. A mode of
 * 0 is opaque. Ordinary "over" with straight alpha is
 *
 *	DISP_ALPHA_M1_SRC_PIXEL_ALPHA | DISP_BLEND_SRC_M1 | DISP_BLEND_DST_1mM1
 */
#define DISP_ALPHA_M1_SRC_PIXEL_ALPHA 0x00010000
#define DISP_ALPHA_M1_DST_PIXEL_ALPHA 0x00020000
#define DISP_ALPHA_M1_GLOBAL 0x00040000 /* a constant from 0 to 255 */
#define DISP_ALPHA_M1_MAP 0x00080000	/* looked up in the alpha map */
#define DISP_ALPHA_M2_SRC_PIXEL_ALPHA 0x01000000
#define DISP_ALPHA_M2_DST_PIXEL_ALPHA 0x02000000
#define DISP_ALPHA_M2_GLOBAL 0x04000000
#define DISP_ALPHA_M2_MAP 0x08000000
#define DISP_ALPHA_TEST 0x10000000  /* apply a DISP_TEST_*, not a blend */
#define DISP_ALPHA_MERGE 0x20000000 /* experimental: both images translucent */

#define DISP_ALPHA_M1_ORIGIN(m) ((m)&0x00ff0000)
#define DISP_ALPHA_M2_ORIGIN(m) ((m)&0x0f000000)
#define DISP_BLEND_SRC_GET(m) ((m)&0xff00)
#define DISP_BLEND_DST_GET(m) ((m)&0x00ff)
#define DISP_TEST_GET(m) ((m)&0x00ff)

/*
 * Blend factors. They are enumerated, so extract the field and compare with ==; testing with &
 * gives false matches. Each comment is the factor for alpha, then the factor for colour.
 */
#define DISP_BLEND_SRC_0 0x0000	     /* 0, 0 */
#define DISP_BLEND_SRC_M1 0x0100     /* M1, M1 */
#define DISP_BLEND_SRC_1mM1 0x0200   /* 1 - M1, 1 - M1 */
#define DISP_BLEND_SRC_1mD 0x0300    /* 1 - M2, 1 - destination */
#define DISP_BLEND_SRC_M2 0x0400     /* M2, M2 */
#define DISP_BLEND_SRC_D 0x0500	     /* M2, destination */
#define DISP_BLEND_SRC_1 0x0600	     /* 1, 1 */
#define DISP_BLEND_SRC_A1M1 0x0700   /* 1, M1 */
#define DISP_BLEND_SRC_1mM2 0x0800   /* 1 - M2, 1 - M2 */
#define DISP_BLEND_SRC_1mA1M1 0x0900 /* 0, 1 - M1 */
#define DISP_BLEND_SRC_A1M2 0x0a00   /* 1, M2 */
#define DISP_BLEND_SRC_1mA1M2 0x0b00 /* 0, 1 - M2 */
#define DISP_BLEND_SRC_A0M1 0x0c00   /* 0, M1 */
#define DISP_BLEND_SRC_1mA0M1 0x0d00 /* 1, 1 - M1 */
#define DISP_BLEND_SRC_A0M2 0x0e00   /* 0, M2 */
#define DISP_BLEND_SRC_1mA0M2 0x0f00 /* 1, 1 - M2 */
#define DISP_BLEND_SRC_M1_ALPHA DISP_BLEND_SRC_M1
#define DISP_BLEND_SRC_ONE_MINUS_M1_ALPHA DISP_BLEND_SRC_1mM1
#define DISP_BLEND_SRC_M2_ALPHA DISP_BLEND_SRC_M2
#define DISP_BLEND_SRC_ONE_MINUS_M2_ALPHA DISP_BLEND_SRC_1mM2

#define DISP_BLEND_DST_0 0x00	   /* 0, 0 */
#define DISP_BLEND_DST_M1 0x01	   /* M1, M1 */
#define DISP_BLEND_DST_1mM1 0x02   /* 1 - M1, 1 - M1 */
#define DISP_BLEND_DST_1mS 0x03	   /* 1 - M1, 1 - source */
#define DISP_BLEND_DST_M2 0x04	   /* M2, M2 */
#define DISP_BLEND_DST_S 0x05	   /* M1, source */
#define DISP_BLEND_DST_1 0x06	   /* 1, 1 */
#define DISP_BLEND_DST_A1M1 0x07   /* 1, M1 */
#define DISP_BLEND_DST_1mM2 0x08   /* 1 - M2, 1 - M2 */
#define DISP_BLEND_DST_1mA1M1 0x09 /* 0, 1 - M1 */
#define DISP_BLEND_DST_A1M2 0x0a   /* 1, M2 */
#define DISP_BLEND_DST_1mA1M2 0x0b /* 0, 1 - M2 */
#define DISP_BLEND_DST_A0M1 0x0c   /* 0, M1 */
#define DISP_BLEND_DST_1mA0M1 0x0d /* 1, 1 - M1 */
#define DISP_BLEND_DST_A0M2 0x0e   /* 0, M2 */
#define DISP_BLEND_DST_1mA0M2 0x0f /* 1, 1 - M2 */
#define DISP_BLEND_DST_M1_ALPHA DISP_BLEND_DST_M1
#define DISP_BLEND_DST_ONE_MINUS_M1_ALPHA DISP_BLEND_DST_1mM1
#define DISP_BLEND_DST_M2_ALPHA DISP_BLEND_DST_M2
#define DISP_BLEND_DST_ONE_MINUS_M2_ALPHA DISP_BLEND_DST_1mM2

/* With DISP_ALPHA_TEST, a pixel is written where "M1 <test> M2" holds. */
#define DISP_TEST_NEVER 0
#define DISP_TEST_ALWAYS 1
#define DISP_TEST_LESS_THAN 2
#define DISP_TEST_LESS_THAN_OR_EQUAL 3
#define DISP_TEST_EQUAL 4
#define DISP_TEST_GREATER_THAN_OR_EQUAL 5
#define DISP_TEST_GREATER_THAN 6
#define DISP_TEST_NOT_EQUAL 7

/*
 * For disp_layer_query_t.alpha_combinations: which <source alpha>_WITH_<destination alpha> pairs
 * work together. SPP is source per pixel and DPP destination per pixel.
 */
#define DISP_ALPHA_CAP_SPP_WITH_GLOBAL 0x1
#define DISP_ALPHA_CAP_GLOBAL_WITH_DPP 0x2
#define DISP_ALPHA_CAP_SPP_WITH_DPP 0x4
#define DISP_ALPHA_CAP_GLOBAL_WITH_GLOBAL 0x8

#define DISP_ALPHA_BLEND_CAP_SPP_WITH_GLOBAL DISP_ALPHA_CAP_SPP_WITH_GLOBAL
#define DISP_ALPHA_BLEND_CAP_GLOBAL_WITH_DPP DISP_ALPHA_CAP_GLOBAL_WITH_DPP
#define DISP_ALPHA_BLEND_CAP_SPP_WITH_DPP DISP_ALPHA_CAP_SPP_WITH_DPP
#define DISP_ALPHA_BLEND_CAP_GLOBAL_WITH_GLOBAL DISP_ALPHA_CAP_GLOBAL_WITH_GLOBAL

/*
 * Chroma modes
 *
 * 0 disables the key. Otherwise one *_MATCH picks the pixel to compare, and one of DRAW and NO_DRAW
 * says what happens to the source on a match. Keys are 0xRRGGBB, or indexes on a palette surface.
 */
#define DISP_CHROMA_OP_SRC_MATCH 0x1
#define DISP_CHROMA_OP_DST_MATCH 0x2
#define DISP_CHROMA_OP_DRAW 0x4
#define DISP_CHROMA_OP_NO_DRAW 0x8
#define DISP_CHROMA_OP_UNDEFINED (~0xf)

#ifdef __cplusplus
}
#endif

/* Last, because they need the types above. Each includes this file ahead of its own guard. */
#include <graphics/rop.h>
#include <graphics/vmem.h>
#include <graphics/draw.h>
#include <graphics/mode.h>
#include <graphics/vid.h>
#include <graphics/vcap.h>
#include <graphics/dinline.h>
#include <graphics/fixed.h>

#endif /* _GRAPHICS_DISPLAY_H_INCLUDED */
