/* The scalar path again, built so that fma() is an instruction on x86-64 and not a call. */
#include "kernels/isa/reference.inc"

const isa isa_reference_fma = {"reference", subtract, last_beyond, mix, project, NULL, NULL, 0};
