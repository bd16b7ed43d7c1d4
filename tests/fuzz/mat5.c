/* The walk over a version 5 MAT file that comes before matio. */
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fault why;
    input in = input_of(data, size);
    check_mat5(&in, &why);
    return 0;
}
