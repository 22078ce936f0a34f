/* SPDX-License-Identifier: MIT */
#ifndef DESKTOP_H
#define DESKTOP_H

#include <be/add-ons/graphics/GraphicsCard.h>

/* Starts an open card as the Application Server would, and draws a window under a cursor. */
int32 desktop_show(void);

#endif
