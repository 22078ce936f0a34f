/* SPDX-License-Identifier: MIT */
/* The only node is this one. */
#ifndef _DEVG_QNX_SYS_NETMGR_H
#define _DEVG_QNX_SYS_NETMGR_H

#define ND_LOCAL_NODE 0

#endif
