/* The parts of the command `ber`. */
#ifndef HARNESS_CLI_COMMANDS_BER_H
#define HARNESS_CLI_COMMANDS_BER_H

#include "harness/cli/parser/request.h"
#include "harness/jobs/ber/stage.h"

/* Sets the curves and the reference among them. Free link->curves whether or not this succeeds. */
bool read_curves(link_stage *link, const request *asked, slicer wanted, fault *why);
/* Prints the rows of one SNR point, or the head of the table for NULL. */
void show_ber_rows(const json_t *rows);

#endif
