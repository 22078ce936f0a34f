/* SPDX-License-Identifier: MIT */
/*
 * Renders a UDI gfx connector from what its provider publishes: standard properties, operator trees
 * and buffers. It knows the operators of <udi_gfx.h>, and nothing of devg's layers or formats.
 */
#ifndef TESTS_EVALUATOR_H
#define TESTS_EVALUATOR_H

#include <devg/udi.h>

/* Fills `pixels` with 0xffRRGGBB words. An unsound tree or a failed request ends the test. */
void evaluate_connector(devg_udi *udi, uint32_t connector, uint32_t *pixels, uint32_t width,
			uint32_t height);

#endif
