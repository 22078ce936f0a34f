/* SPDX-License-Identifier: MIT */
/* The VISUAL ioctls of Solaris 2.6, on a devgkit display. See devg_visual(3). */
#ifndef DEVG_SYS_VISUAL_IO_H
#define DEVG_SYS_VISUAL_IO_H

#include <devg/devg.h>
#include <errno.h>

/* The system's own ioctl() has to be declared before the macro below. */
#if defined(__has_include) && __STDC_HOSTED__
#if __has_include(<sys/ioctl.h>)
#include <sys/ioctl.h>
#define DEVG_VISUAL_OTHER_IOCTL ioctl
#endif
#endif
#ifndef DEVG_VISUAL_OTHER_IOCTL
#define DEVG_VISUAL_OTHER_IOCTL devg_visual_ioctl_errno
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef unsigned char uchar_t;
typedef unsigned int uint_t;
typedef uint_t unit_t; /* as the manual page spells it */
typedef short screen_pos_t;
typedef short screen_size_t;
typedef unsigned char color_t; /* an index into the colour map */

#define VIOC ('V' << 8)
#define VIOCF ('F' << 8)

/* Requests, and what the argument points to. */
#define VIS_GETIDENTIFIER (VIOC | 0)	 /* vis_identifier */
#define VIS_DEVINIT (VIOC | 1)		 /* vis_devinit */
#define VIS_DEVFINI (VIOC | 2)		 /* nothing */
#define VIS_CONSCURSOR (VIOC | 3)	 /* vis_conscursor */
#define VIS_STAND_CONSCURSOR (VIOC | 4)	 /* vis_conscursor */
#define VIS_CONSDISPLAY (VIOC | 5)	 /* vis_display */
#define VIS_STAND_CONSDISPLAY (VIOC | 6) /* vis_display */
#define VIS_CONSCOPY (VIOC | 7)		 /* vis_copy */
#define VIS_STAND_CONSCOPY (VIOC | 8)	 /* vis_copy */
#define VIS_GETCMAP (VIOC | 9)		 /* vis_cmap */
#define VIS_PUTCMAP (VIOC | 10)		 /* vis_cmap */
#define VIS_CONS_MODE_CHANGE (VIOC | 11) /* devg_mode_request, or nothing */
#define VIS_SETCURSOR (VIOCF | 24)	 /* vis_cursor */
#define VIS_GETCURSOR (VIOCF | 25)	 /* vis_cursor */
#define VIS_MOVECURSOR (VIOCF | 26)	 /* vis_cursorpos */
#define VIS_GETCURSORPOS (VIOCF | 27)	 /* vis_cursorpos */

#define VIS_MAXNAMELEN 128

struct vis_identifier {
	char name[VIS_MAXNAMELEN];
};

struct vis_cmap {
	int index, count;
	uchar_t *red, *green, *blue;
};

/* ---- The pointer ---- */

struct vis_cursorpos {
	short x, y;
};

struct vis_cursorcmap {
	int version, reserved;
	unsigned char *red, *green, *blue; /* two each: foreground, then background */
};

#define VIS_CURSOR_SETCURSOR 0x01 /* `enable` */
#define VIS_CURSOR_SETPOSITION 0x02
#define VIS_CURSOR_SETHOTSPOT 0x04
#define VIS_CURSOR_SETCOLORMAP 0x08
#define VIS_CURSOR_SETSHAPE 0x10 /* `size`, `image` and `mask` */
#define VIS_CURSOR_SETALL 0x1f

struct vis_cursor {
	short set, enable;
	struct vis_cursorpos pos, hot;
	struct vis_cursorcmap cmap;
	struct vis_cursorpos size;
	char *image, *mask; /* bitmaps, like the data of vis_display */
};

/* ---- The console ---- */

#define VIS_CONS_REV 1
#define VIS_TEXT 0
#define VIS_PIXEL 1

struct vis_devinit {
	int version;
	screen_size_t width, height, linebytes;
	uint_t size; /* in pixels */
	int depth;
	short mode;
};

#define VIS_CURSOR_VERSION 1
#define VIS_HIDE_CURSOR 0
#define VIS_DISPLAY_CURSOR 1

struct vis_conscursor {
	int version;
	screen_pos_t row, col;
	screen_size_t width, height;
	color_t fg_color, bg_color;
	short action;
};

#define VIS_DISPLAY_VERSION 1

struct vis_display {
	int version;
	screen_pos_t row, col;
	screen_size_t width, height;
	uchar_t *data; /* a bit for each pixel, from the top bit down; each row starts a new byte */
	color_t fg_color, bg_color;
};

#define VIS_COPY_VERSION 1
#define VIS_COPY_FORWARD 0
#define VIS_COPY_BACKWARDS 1
#define VIS_COPY_BACKWARD VIS_COPY_BACKWARDS

struct vis_copy {
	int version;
	screen_pos_t s_row, s_col, e_row, e_col; /* both corners are included */
	screen_pos_t t_row, t_col;
	short direction;
};

/* ---- Additions of devgkit ---- */

typedef struct devg_visual devg_visual;

/*
 * Stands for opening /dev/fb, and sets a mode if the display has none. The device stays the
 * caller's. NULL is the device that DEVG_DEVICE names, or else soft.
 */
devg_status devg_visual_open(devg_device *device, uint32_t display, devg_visual **visual);
void devg_visual_close(devg_visual *visual);

/* Gives 0 or an error number, as a driver's entry point does. */
int devg_visual_ioctl(devg_visual *visual, int request, void *argument);

/* What ioctl() is for a devg_visual: 0, or -1 with errno set. */
static inline int devg_visual_ioctl_errno(devg_visual *visual, int request, const void *argument,
					  ...)
{
	const int error = devg_visual_ioctl(visual, request, (void *)(uintptr_t)argument);

	if (error)
		errno = error;
	return error ? -1 : 0;
}

#ifdef __cplusplus
}

/* A template, so that the descriptor 0 is not taken for a null pointer. */
template <typename Visual> int ioctl(Visual *visual, int request, const void *argument = NULL)
{
	return devg_visual_ioctl_errno(visual, request, argument);
}
#else
/* A file descriptor still goes to the system. The NULL is for requests with no argument. */
/* clang-format off */
#define ioctl(file, ...) \
	_Generic((file), \
		 devg_visual *: devg_visual_ioctl_errno, \
		 default: DEVG_VISUAL_OTHER_IOCTL)((file), __VA_ARGS__, NULL)
/* clang-format on */
#endif

#endif
