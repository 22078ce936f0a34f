/* SPDX-License-Identifier: MIT */
/* Inputs of any size for each parser: everyday ones, and the worst that are known. */
#ifndef BENCH_SCALING_H
#define BENCH_SCALING_H

#include <stdint.h>
#include <stdio.h>

#define SCALING_RULE_STEP 8192u /* between the registers of write_rules() */

/* Each writes an input whose size is in proportion to `count`. */
void write_log(FILE *input, unsigned count);
void write_dumps(FILE *input, unsigned count);
void write_near_headers(FILE *input, unsigned count);
void write_erased(FILE *input, unsigned count);
void write_long_prefix(FILE *input, unsigned count);
void write_repeats(FILE *input, unsigned count);
void write_distinct_modes(FILE *input, unsigned count);
void write_declarations(FILE *input, unsigned count);
void write_bindings(FILE *input, unsigned count);
void write_attributes(FILE *input, unsigned count);
void write_nested_messages(FILE *input, unsigned count);
void write_straight_list(FILE *input, unsigned count);
void write_branches(FILE *input, unsigned count);
void write_chain(FILE *input, unsigned count);
void write_rules(FILE *input, unsigned count);
void write_functions(FILE *input, unsigned count);
void write_open_brackets(FILE *input, unsigned count);
void write_macros(FILE *input, unsigned count);
void write_long_folder(FILE *input, unsigned count);
void write_diagnostics(FILE *input, unsigned count);
void write_undefined(FILE *input, unsigned count);
void write_long_diagnostic(FILE *input, unsigned count);

#endif
