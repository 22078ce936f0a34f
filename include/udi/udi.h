/* SPDX-License-Identifier: MIT */
/*
 * The core of the Uniform Driver Interface, version 1.01.
 *
 *	#define UDI_VERSION 0x101
 *	#include <udi.h>
 *
 * A driver instance lives in one or more regions. Only one thread is ever inside a region, so a
 * driver takes no locks; it must not block either, and its globals are constants that all of its
 * instances share. Everything it does is one of two things, each carried by a control block:
 *
 *  - A channel operation X goes to whoever holds the other end of gcb.channel. X_op_t is its
 *    function type, which is also how a driver declares its own handler. The answer is another
 *    operation, sent on the same block.
 *  - A service call X asks the environment for something and finishes in a callback of type
 *    X_call_t. An environment may run the callback before the call returns, or at any later time.
 *
 * Either way the caller gives up the block, and the buffers it points to, until it gets it back.
 *
 * Drivers keep their own macros under everyday names. These headers therefore claim only udi_,
 * UDI_, _udi and _UDI, plus TRUE, FALSE and the contents of <stddef.h> and <stdarg.h>.
 *
 * Not provided: buffer tags, DMA transfers, the metalanguage-library interface (udi_mei) and the
 * GIO, SCSI and network metalanguages.
 */
#ifndef _UDI_H
#define _UDI_H

#if defined(UDI_VERSION) && UDI_VERSION != 0x101
#error "UDI_VERSION must be 0x101"
#endif

#include "udi/types.h"	  /* integers, handles, status codes, the control block */
#include "udi/services.h" /* memory, buffers, timers, channels, attributes, logging */
#include "udi/mgmt.h"	  /* management operations and channel events */
#include "udi/init.h"	  /* the tables that describe a module */
#include "udi/util.h"	  /* strings, queues, byte order, bit fields */

#endif /* _UDI_H */
