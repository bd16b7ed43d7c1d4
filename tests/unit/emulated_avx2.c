/* The AVX-512 path on SIMDe's intrinsics, so that a machine with AVX2 alone can test its source.
 * The name of this file gives it the AVX2 flags. */
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

typedef simde__mmask8 mask;
#define ISA_TABLE isa_emulated_avx512
#include "kernels/isa/avx512.c" /* NOLINT(bugprone-suspicious-include) */
