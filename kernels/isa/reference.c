/* The scalar path for any CPU. */
#define ISA_TABLE isa_reference
#include "kernels/isa/reference.inc"
