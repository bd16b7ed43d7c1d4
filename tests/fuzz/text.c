/* Decoding and tables, and through them the other text formats. */
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fault why = {""};
    matrix_file file = {0};
    buffer bytes = {text_of(data, size), size, size + 1};
    bool accepted = read_text(&file, &bytes, (decimal_mark)(size % 3), &why);
    buffer_clear(&bytes);
    return finish_file(&file, accepted, &why);
}
