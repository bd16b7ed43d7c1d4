#include "harness/jobs/measures/tails.h"

#include "harness/jobs/measures/tail_limits.h"
#include "support/scoped.h"

#include <math.h>

enum {
    MOST_ROWS_EACH = 40,
    FEWEST_ROWS_EACH = 5,
    POINTS_IN_FULL = 310,
    FAR_TAIL_SHARE = 5 /* a fifth of the rows go to the largest values, with none left out */
};

int tail_rows_for(int points)
{
    int rows = MOST_ROWS_EACH * POINTS_IN_FULL / points;
    return rows > MOST_ROWS_EACH ? MOST_ROWS_EACH
                                 : (rows < FEWEST_ROWS_EACH ? FEWEST_ROWS_EACH : rows);
}

/* Before the far tail, the rows that are kept lie evenly on a logarithmic axis of probability. */
void add_tail(json_t *rows, int most_rows, const char *name, const distribution *d, uint64_t group,
              double (*value_of)(uint64_t))
{
    SCOPED(free_array) histogram_cell *cells = distribution_sorted(d);
    int far = most_rows / FAR_TAIL_SHARE;
    double step = pow((double)d->samples, -1.0 / (most_rows - far)), next = INFINITY;
    uint64_t above = d->samples;
    for (int i = 0; i < d->used; i++) {
        above -= cells[i].weight;
        if (d->used > most_rows && i < d->used - far && (double)above > next)
            continue;
        next = (double)above * step;
        /* A wide cell is reported at its upper end, where the share above it is known. */
        uint64_t value = above > 0 ? ((cells[i].key + 1) << d->shift) - 1 : d->largest;
        json_t *row = add_row(rows);
        put_text(row, "count", name);
        if (value_of)
            put_real(row, "value", value_of(value));
        else
            put_integer(row, "value", value);
        put_real(row, "ccdf", (double)above / (double)d->samples);
        limits share = share_limits(above, d->samples, group);
        put_real(row, "lower", share.lower);
        put_real(row, "upper", share.upper);
    }
}
