/* SPDX-License-Identifier: MIT */
/* Handles of QNX's client library, which headers of OpenVG and EGL back ends mention. */
#ifndef _DEVG_QNX_GF_GF_H
#define _DEVG_QNX_GF_GF_H

#include <devg-qnx.h>

typedef struct _gf_dev *gf_dev_t;
typedef struct _gf_layer *gf_layer_t;
typedef struct _gf_surface *gf_surface_t;
typedef struct _gf_3d_target *gf_3d_target_t;

#endif
