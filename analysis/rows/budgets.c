#include "analysis/rows/budgets.h"

#include "support/json_loops.h"

#include <math.h>

static double first_within(const json_t *tails, const char *count, const char *key, double share)
{
    FOR_EACH_ROW (row, tails)
        if (text_is(row, "count", count) && get_real(row, key) <= share)
            return get_flag(row, "reliable") ? get_real(row, "value") : NAN;
    return NAN;
}

tail_budget budget_for(const json_t *tails, const char *count, double share)
{
    return (tail_budget){first_within(tails, count, "ccdf", share),
                         first_within(tails, count, "lower", share),
                         first_within(tails, count, "upper", share)};
}
