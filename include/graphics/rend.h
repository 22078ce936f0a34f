/* SPDX-License-Identifier: MIT */
/* Part of QNX's 3D interface. Only a name that other headers mention is given. */
#ifndef _GRAPHICS_REND_H_INCLUDED
#define _GRAPHICS_REND_H_INCLUDED

typedef struct disp_rend_buffer_config disp_rend_buffer_config_t;

#endif
