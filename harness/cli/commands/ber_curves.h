/* The curves that a `ber` command line asks for: each kernel with each detector. */
#ifndef HARNESS_CLI_COMMANDS_BER_CURVES_H
#define HARNESS_CLI_COMMANDS_BER_CURVES_H

#include "harness/cli/parser/request.h"
#include "harness/jobs/ber/stage.h"

/* Sets the curves and the reference among them. Free link->curves whether or not this succeeds. */
bool read_curves(link_stage *link, const request *asked, slicer wanted, const arguments *args,
                 fault *why);

#endif
