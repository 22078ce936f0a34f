/* SPDX-License-Identifier: MIT */
/* Aligns members to at most 8 bytes until <_packpop.h>. */
#pragma pack(push, 8)
