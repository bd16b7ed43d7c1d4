/* Single precision for any CPU. */
#include "kernels/tuned/isa.h"

#define IN_FLOATS 1

typedef float real;

/* clang-format off */
#include "kernels/tuned/portable.inc"
#include "kernels/tuned/lanes/run.inc"
/* clang-format on */

const lane_path portable_floats = {.run = run_lanes, .lanes = LANES};
