/* Chooses the inner loops for this CPU. */
#include "kernels/tuned/isa.h"

#include <string.h>

const isa *isa_at(int index)
{
    const isa *sets[4] = {&isa_reference, &isa_portable};
    int count = 2;
#ifdef __x86_64__
    if (__builtin_cpu_supports("fma")) {
        sets[0] = &isa_reference_fma;
        if (__builtin_cpu_supports("avx2"))
            sets[count++] = &isa_avx2;
        if (__builtin_cpu_supports("avx512f"))
            sets[count++] = &isa_avx512;
    }
#endif
    return index >= 0 && index < count ? sets[index] : NULL;
}

const isa *isa_find(const char *name)
{
    bool widest = !name || strcmp(name, "auto") == 0;
    const isa *found = NULL;
    for (int i = 0; isa_at(i); i++)
        if (widest || strcmp(name, isa_at(i)->name) == 0)
            found = isa_at(i);
    return found;
}
