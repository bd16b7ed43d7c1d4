/* For any CPU: the scalar inner loops, and two lanes. */
#include "kernels/tuned/reference.inc"

#define IN_FLOATS 0

typedef double real;

/* clang-format off */
#include "kernels/tuned/portable.inc"
#include "kernels/tuned/lanes/run.inc"
/* clang-format on */

static const lane_path doubles = {.run = run_lanes, .lanes = LANES};
const isa isa_portable = {
    .name = "portable", .loops = INNER_LOOPS, .doubles = &doubles, .floats = &portable_floats};
