/* SPDX-License-Identifier: MIT */
/* The devices that both front ends are tried on, and a check of the whole screen. */
#ifndef TESTS_FRONTS_RIG_H
#define TESTS_FRONTS_RIG_H

#include "tests/support/device.h"

/* Runs `body` on soft, lesser softs and QEMU's chips, directly and through UDI. */
void rig_each_device(void (*body)(devg_device *device));

/* How far a channel may be off on the device in hand: a VGA's palette has 6 bits. */
extern int rig_tolerance;

/* The colour that belongs there, as 0xRRGGBB. */
typedef uint32_t rig_picture_fn(int x, int y);

/* The screen must be that picture now. */
void rig_expect(devg_display *display, rig_picture_fn *picture);

/* It must become so with no further call, within a time that allows for a loaded machine. */
void rig_await(devg_display *display, rig_picture_fn *picture);

#endif
