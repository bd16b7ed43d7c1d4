#include "harness/jobs/ber/coverage.h"

/* Such a receiver errs only where the lattice itself has a short vector. */
static bool has_full_diversity(const curve *line)
{
    unsigned promise = promise_of(&line->reduction.options);
    detection method = line->detector->method;
    bool bounds_lengths = (promise & (SIEGEL | DIAGONAL | MINKOWSKI_REDUCED)) ||
                          ((promise & LOVASZ) && (promise & (ADJACENT_REDUCED | SIZE_REDUCED)));
    bool bounds_columns = promise & (SIZE_REDUCED | NO_LONGER_THAN_REDUCED | MINKOWSKI_REDUCED);
    return method == DETECT_BOX || method == DETECT_LATTICE ||
           (bounds_lengths && (bounds_columns || method != DETECT_LINEAR));
}

/* Such a kernel leaves a nearly singular channel nearly singular. */
static bool has_fixed_budget(const kernel_settings *settings)
{
    const algorithm *row = settings->algorithm;
    return is_truncated(settings) || (settings->max_swaps > 0 && (row->takes & TAKES_MAX_SWAPS)) ||
           (row->worst_case && !(row->takes & TAKES_BUDGET));
}

const char *why_not_covered(const curve *line)
{
    detection method = line->detector->method;
    if (line->reduction.method->why_not_sampled)
        return line->reduction.method->why_not_sampled;
    if (has_full_diversity(line))
        return NULL;
    if (method != DETECT_LINEAR && method != DETECT_SUCCESSIVE)
        return "the sampler does not look for the errors of a list detector on an unreduced basis";
    if (!has_fixed_budget(&line->reduction.options))
        return "the kernel has neither a budget nor a bound on its lengths, and the sampler does "
               "not look for the channels on which it stops too soon";
    return NULL;
}

bool is_screened(const curve *line)
{
    return line->detector->extended && !has_full_diversity(line) && !why_not_covered(line);
}

int screened_curves(const link_stage *stage)
{
    int count = 0;
    for (int c = 0; stage->importance && c < stage->count; c++)
        count += is_screened(&stage->curves[c]);
    return count;
}
