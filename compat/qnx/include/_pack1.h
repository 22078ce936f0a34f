/* SPDX-License-Identifier: MIT */
/* Packs structures to the byte until <_packpop.h>. */
#pragma pack(push, 1)
