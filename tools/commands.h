/* SPDX-License-Identifier: MIT */
/* The subcommands. Each gets its own name as argv[0]. */
#ifndef TOOLS_COMMANDS_H
#define TOOLS_COMMANDS_H

#include "tools/common/cli.h"

enum cli_exit command_list(int argc, char **argv);
enum cli_exit command_info(int argc, char **argv);
enum cli_exit command_modes(int argc, char **argv);
enum cli_exit command_show(int argc, char **argv);
enum cli_exit command_edid(int argc, char **argv);
enum cli_exit command_ddc(int argc, char **argv);
enum cli_exit command_timing(int argc, char **argv);
enum cli_exit command_check(int argc, char **argv);
enum cli_exit command_port(int argc, char **argv);
enum cli_exit command_udi(int argc, char **argv);

#endif
