/* The list of --ensemble. */
#include "harness/cli/parser/bands.h"
#include "harness/cli/parser/grid.h"

#include <ctype.h>
#include <string.h>

static bool add_source(buffer *sources, source from, const char *text, fault *why)
{
    if (!ensemble_parse(&from.ensemble, text, why))
        return FAIL_AT(why, "--ensemble");
    const source *earlier = (const source *)sources->data;
    size_t count = sources->length / sizeof from;
    for (size_t i = 0; i < count; i++)
        if (strcmp(earlier[i].ensemble.name, from.ensemble.name) == 0)
            return true;
    buffer_add(sources, &from, sizeof from);
    return count < LONGEST_LIST ||
           FAIL(why, "--ensemble: a list may have up to %d items", LONGEST_LIST);
}

bool read_ensembles(request *asked, fault *why)
{
    const char *named = NULL;
    FOR_EACH_PART (item, asked->args->value[OPT_ENSEMBLE], ",") {
        item += strspn(item, " ");
        if (!named || isalpha((unsigned char)*item))
            named = item;
        SCOPED(free_text)
        char *text = named == item ? format_text("%s", item)
                                   : format_text("%.*s:%s", (int)strcspn(named, ":"), named, item);
        if (!add_source(&asked->ensembles, asked->from, text, why))
            return false;
    }
    return read_ensemble_bands(asked, why);
}
