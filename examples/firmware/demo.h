/* SPDX-License-Identifier: MIT */
/* An animation that knows nothing of where it runs. layers.c and toolkit.c are one each. */
#ifndef DEMO_H
#define DEMO_H

#include <devg/devg.h>

#define DEMO_FRAMES 30

/* The display's mode is set, and at least 640x480. */
devg_status demo_set_up(devg_display *display);

/* Returns once the frame is on the screen. */
devg_status demo_show_frame(devg_display *display, int32_t frame);

#endif
