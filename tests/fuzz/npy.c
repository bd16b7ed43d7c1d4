/* The .npy header, which .npz has too, and the array behind it under any --axes. */
#include "harness/channels/files/binary/npy.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < NPY_PREAMBLE + LONGEST_NAME / 4 || memcmp(data, NPY_MAGIC, strlen(NPY_MAGIC)) != 0)
        return -1;
    return fuzz_file(data, size);
}
