/* SPDX-License-Identifier: MIT */
/* Drivers include this without need. Nothing that is its own on QNX is provided. */
#include <devg-qnx.h>
