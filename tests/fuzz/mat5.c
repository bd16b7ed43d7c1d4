/* The walk over a version 5 MAT file that comes before matio, and the choice of a variable. */
#include "harness/channels/files/binary/mat5.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static FILE *excerpt;
    excerpt = excerpt ? excerpt : fopen("/dev/null", "we");
    char *wanted = take_option(data, &size, '$');
    input in = input_of(data, size);
    buffer catalogue = {0};
    choice chosen = {0};
    fault why;
    /* What the walk has passed must be there when it is fetched. */
    if (mat5_list(&in, &catalogue, &why) && choose_variable(&catalogue, wanted, &chosen, &why) &&
        !mat5_excerpt(&in, &chosen.part[0], excerpt, &why))
        abort();
    choice_clear(&chosen);
    catalogue_clear(&catalogue);
    free(wanted);
    return 0;
}
