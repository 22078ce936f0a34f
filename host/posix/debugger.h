/* SPDX-License-Identifier: MIT */
/* What a fault handler needs when a debugger has a breakpoint on the faulting instruction. */
#ifndef HOST_POSIX_DEBUGGER_H
#define HOST_POSIX_DEBUGGER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Reads up to `bytes` of code as its file has it, without breakpoints. */
bool dvg_debugger_read_code(uintptr_t address, uint8_t *code, size_t bytes);

/* Hands control to the debugger, if there is one, when the running signal handler returns. */
void dvg_debugger_stop_on_return(void);

#endif
