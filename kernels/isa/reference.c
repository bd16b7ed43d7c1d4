/* The scalar path for any CPU. */
#include "kernels/isa/reference.inc"

const isa isa_reference = {"reference", subtract, last_beyond, mix, project, NULL, NULL, 0};
