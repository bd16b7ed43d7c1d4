/* The scalar path again, built so that fma() is an instruction on x86-64 and not a call. */
#define ISA_TABLE isa_reference_fma
#include "kernels/isa/reference.inc"
