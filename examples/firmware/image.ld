/* SPDX-License-Identifier: MIT */
/* An image that is loaded into RAM. Link with --defsym ram_start=ADDRESS. */
ENTRY(reset)

PHDRS {
	code PT_LOAD FLAGS(5);
	data PT_LOAD FLAGS(6);
}

SECTIONS {
	. = ram_start + 0x10000;
	.text : { KEEP(*(.vectors)) *(.text .text.*) } :code
	.rodata : { *(.rodata .rodata.*) }
	.ARM.exidx : { *(.ARM.exidx*) }
	.data : { *(.data .data.*) } :data
	.bss : ALIGN(4) {
		bss_start = .;
		*(.bss .bss.* COMMON)
		. = ALIGN(8);
		bss_end = .;
	}

	/* The rest needs no clearing. */
	stack_start = .;
	stack_end = stack_start + 16K;
	page_table = ALIGN(stack_end, 16K);
	arena_start = page_table + 16K;
	arena_end = ram_start + 64M;
}
