/* Matrices in fplll's format and in JSON. */
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = text_of(data, size);
    for (int json = 0; json < 2; json++) {
        fault why = {""};
        matrix_file file = {0};
        if (text[strspn(text, " \t\n\v")] != '\0')
            finish_file(&file, (json ? read_json : read_fplll)(&file, text, &why), &why);
    }
    free(text);
    return 0;
}
