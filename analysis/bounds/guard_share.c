/* The guard has no count of its own. But in a kernel that skips the non-adjacent size reductions,
 * those that are counted are the guard's. */
#include "analysis/bounds/guard_share.h"

#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "kernels/algorithm.h"
#include "support/scoped.h"
#include "support/text.h"

#include <math.h>

#define NOTABLE_SHARE 0.1

/* These skip them too, but end with one size reduction of the whole basis, as any that skips them
 * does under a warm start. */
static bool has_final_pass(const json_t *point)
{
    static const char *const kernels[] = {"effective-full", "parallel-effective-full", "siegel",
                                          "greedy-lll", NULL};
    const algorithm *row = algorithm_find(get_text(point, "algorithm"));
    return find_name(kernels, get_text(point, "algorithm")) >= 0 ||
           (row && row->is_effective && get_flag(point, "warm_start"));
}

/* The sum of 2m + 2l over all l < k - 1. */
static double most_flops_of_pass(const json_t *point)
{
    double parts = text_is(point, "form", "complex") ? 1 : 2, n = parts * get_real(point, "n");
    double m = parts * get_real(point, "rows") + (isnan(get_real(point, "mmse_snr_db")) ? 0 : n);
    return (n - 1) * (n - 2) * (m + n / 3);
}

/* A lower limit if the kernel has a final pass. */
static double guard_share(const json_t *point)
{
    const algorithm *row = algorithm_find(get_text(point, "algorithm"));
    double flops = get_real(point, "flops_size_full_mean");
    if (*get_text(point, "own_counts") || !row || !(get_real(point, "rescues_mean") > 0))
        return 0;
    if (has_final_pass(point))
        flops -= most_flops_of_pass(point);
    else if (!row->is_effective)
        return 0;
    return flops / get_real(point, "flops_mean");
}

char *guard_note(const json_t *points)
{
    const json_t *dearest = NULL;
    size_t notable = 0;
    double most = 0;
    FOR_EACH_ROW (point, points) {
        double share = guard_share(point);
        notable += share > NOTABLE_SHARE;
        dearest = share > most ? point : dearest;
        most = fmax(most, share);
    }
    if (notable == 0)
        return NULL;
    SCOPED(free_text) char *label = label_of(dearest, ~keys_with(QUIET));
    return format_text(
        "the growth guard takes over a tenth of the flops at %zu point%s, and %s%.0f%% "
        "for %s. The paper's algorithms have no such step; --no-guard leaves it out, "
        "at the risk of a wrong basis",
        notable, notable > 1 ? "s" : "", has_final_pass(dearest) ? "at least " : "", 100 * most,
        label);
}
