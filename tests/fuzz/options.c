/* Lists, numbers and ensembles on the command line. */
#include "harness/channels/ensemble.h"
#include "harness/cli/parser/lists.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"n", "nlogn", NULL};
    const list_rule rules[] = {
        {1, 1024, true, "", names}, {-150, 150, false, "", NULL}, {0, 0, false, "", names}};
    char *text = text_of(data, size);
    arguments args = {.value[OPT_N] = text};
    fault why;
    list items;
    for (int r = 0; r < LENGTH(rules); r++) {
        bool accepted = option_list(&args, OPT_N, &rules[r], &items, &why);
        for (int i = 0; accepted && i < items.count; i++)
            if (!(items.item[i] <= rules[r].most &&
                  (items.item[i] >= rules[r].least || rules[r].names)))
                abort();
    }
    option_whole(&args, OPT_N, 1, INT64_MAX, &(uint64_t){0}, &why);
    ensemble_parse(&(ensemble){0}, text, &why);
    free(text);
    return 0;
}
