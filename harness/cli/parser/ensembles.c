#include "harness/cli/parser/ensembles.h"

#include "harness/cli/parser/lists.h"

#include <ctype.h>
#include <stdlib.h>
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

bool read_ensembles(const arguments *args, const source *model, buffer *sources, fault *why)
{
    char *copy = format_text("%s", args->value[OPT_ENSEMBLE]), *rest = copy;
    const char *named = NULL;
    bool read = true;
    for (const char *item; read && (item = strsep(&rest, ","));) {
        item += strspn(item, " ");
        if (!named || isalpha((unsigned char)*item))
            named = item;
        char *text = named == item ? format_text("%s", item)
                                   : format_text("%.*s:%s", (int)strcspn(named, ":"), named, item);
        read = add_source(sources, *model, text, why);
        free(text);
    }
    free(copy);
    return read;
}
