/* SPDX-License-Identifier: MIT */
/* Ends what <_pack1.h> or <_pack64.h> began. */
#pragma pack(pop)
