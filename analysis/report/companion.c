#include "analysis/report/companion.h"

#include "analysis/rows/experiments.h"
#include "analysis/rows/results.h"
#include "support/text.h"

void mark_companion(json_t *documents)
{
    static const char *const contenders[] = {"lll", "effective", "effective-full", "sorted-lll",
                                             NULL};
    json_auto_t *second = json_incref(json_object_get(documents, "near-far"));
    const json_t *points = table_of(second, "points");
    if (!second || !json_object_get(documents, "sweep") ||
        (differing_keys(points) & ~(KEY_OF(ALGORITHM) | KEY_OF(FAMILY) | SIZE_KEYS)))
        return;
    FOR_EACH_ROW (point, points)
        if (!text_is(point, "ensemble", "near-far:40") ||
            find_name(contenders, get_text(point, "algorithm")) < 0)
            return;
    put_flag(second, "companion", true);
    json_object_del(documents, "near-far");
    json_object_set(documents, "near-far", second);
}
