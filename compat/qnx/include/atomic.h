/* SPDX-License-Identifier: MIT */
/* Atomic operations on a word. */
#ifndef _DEVG_QNX_ATOMIC_H
#define _DEVG_QNX_ATOMIC_H

/* Those named *_value give what was there before. Setting and clearing are of bits. */
#define DEVG_QNX_ATOMIC(name, operation, invert)                                           \
	static __inline__ unsigned name##_value(volatile unsigned *word, unsigned operand) \
	{                                                                                  \
		return operation(word, invert operand, __ATOMIC_SEQ_CST);                  \
	}                                                                                  \
	static __inline__ void name(volatile unsigned *word, unsigned operand)             \
	{                                                                                  \
		(void)name##_value(word, operand);                                         \
	}

DEVG_QNX_ATOMIC(atomic_add, __atomic_fetch_add, +)
DEVG_QNX_ATOMIC(atomic_sub, __atomic_fetch_sub, +)
DEVG_QNX_ATOMIC(atomic_set, __atomic_fetch_or, +)
DEVG_QNX_ATOMIC(atomic_clr, __atomic_fetch_and, ~)
DEVG_QNX_ATOMIC(atomic_toggle, __atomic_fetch_xor, +)

#endif
