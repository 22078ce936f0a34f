/* SPDX-License-Identifier: MIT */
/* Reset and interrupts on a Cortex-A9. Everything, handlers too, runs on the one supervisor stack. */

#define MODE_SUPERVISOR 0x13

	.syntax unified
	.arm
	.section .vectors, "ax"
	.balign 32
vectors:
	b	reset
	b	fault
	b	fault
	b	fault
	b	fault
	b	fault
	b	interrupt
	b	fault

	.global reset
	.type reset, %function
reset:
	mrc	p15, 0, r0, c0, c0, 5	/* only core 0 runs */
	tst	r0, #3
	bne	halt
	cpsid	if, #MODE_SUPERVISOR
	adr	r0, vectors
	mcr	p15, 0, r0, c12, c0, 0
	ldr	sp, =stack_end
	ldr	r0, =bss_start
	ldr	r1, =bss_end
	mov	r2, #0
1:	cmp	r0, r1
	strlo	r2, [r0], #4
	blo	1b
	bl	main
halt:
	wfi
	b	halt

fault:
	cpsid	if, #MODE_SUPERVISOR
	ldr	sp, =stack_end
	bl	cpu_fault
	b	halt

interrupt:
	sub	lr, lr, #4
	srsdb	sp!, #MODE_SUPERVISOR
	cps	#MODE_SUPERVISOR
	push	{r0-r4, r12, lr}
	and	r4, sp, #4		/* C wants the stack aligned to 8 */
	sub	sp, sp, r4
	bl	cpu_interrupt
	add	sp, sp, r4
	pop	{r0-r4, r12, lr}
	rfeia	sp!
