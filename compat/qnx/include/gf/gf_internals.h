/* SPDX-License-Identifier: MIT */
/* What headers of OpenVG and EGL back ends count on getting from here. */
#ifndef _DEVG_QNX_GF_GF_INTERNALS_H
#define _DEVG_QNX_GF_GF_INTERNALS_H

#include <dlfcn.h>
#include <gf/gf.h>
#include <graphics/disputil.h>
#include <graphics/rend.h>

struct _gf_rendersurf;

#endif
