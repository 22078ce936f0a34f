/* SPDX-License-Identifier: MIT */
/* Takes the place of vbios-x86emu.c in a build without libx86emu. */
#include "devg/helpers/vbios.h"

devg_status dvg_pc_cpu_create(struct dvg_pc *pc)
{
	(void)pc;
	return devg_error_set(DEVG_ERR_UNSUPPORTED,
			      "a video BIOS cannot run: devgkit was built without libx86emu");
}

void dvg_pc_cpu_destroy(struct dvg_pc *pc)
{
	(void)pc;
}

devg_status dvg_pc_run(struct dvg_pc *pc, vbios_regs_t *regs)
{
	(void)regs;
	return dvg_pc_cpu_create(pc);
}
