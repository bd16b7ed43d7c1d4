/* What each instruction set has: the inner loops, and the fast paths. */
#ifndef KERNELS_TUNED_ISA_H
#define KERNELS_TUNED_ISA_H

#include "kernels/tuned/lanes/lanes.h"
#include "kernels/tuned/walk/walk.h"

typedef struct {
    const char *name;
    inner_loops loops;
    bool has_vectors;    /* in its inner loops */
    walk_function *walk; /* this and the next may be NULL */
    const lane_path *doubles;
    const lane_path *floats;
} isa;

extern const isa isa_reference, isa_reference_fma, isa_portable, isa_avx2, isa_avx512;
extern const lane_path portable_floats, avx2_floats, avx512_floats;

/* The path of that name; the widest for NULL or "auto". NULL if this CPU cannot run it. */
const isa *isa_find(const char *name);

/* The sets that this CPU can run, narrowest first; NULL past the end. */
const isa *isa_at(int index);

#endif
