#ifndef HARNESS_CLI_COMMANDS_H
#define HARNESS_CLI_COMMANDS_H

#include "harness/cli/parser/options.h"

extern const command list_command, sweep_command, reduce_command, basis_command, ber_command,
    probe_command, check_command, claims_command, compare_command, csv_command, export_command,
    plot_command, report_command, manual_command;

/* The commands that the help names. NULL past the end. */
const command *command_at(int index);

void print_overview(void);
void print_help(const command *verb);

#endif
