/* A trial's row is written as text, as a tree of JSON for each would cost more than the trial. */
#include "harness/jobs/measures/measure.h"

#include <math.h>

/* A result that fails keeps its counts. If it fails only for want of a basis, it also keeps the
 * measures of the words, which say why. */
static bool is_known(const measure *m, const batch *trials, int i, cause failed)
{
    if (failed)
        return !cause_is_refusal(failed) &&
               (!m->read || ((m->needs & MEASURES_WORDS) && !trials->causes[i]));
    return m->kind == WHOLE_MEASURE || m->kind == FLAG_MEASURE || batch_has_basis(trials, i);
}

static void write_value(buffer *out, const measure *m, const batch *trials, int i)
{
    double value = m->read ? m->read(trials, i, m->which) : 0;
    if (!m->read)
        json_write_count(out, m->name, trials->reports[i].counts[m->which]);
    else if (m->kind == WHOLE_MEASURE && !isnan(value))
        json_write_count(out, m->name, (uint64_t)value);
    else if (m->kind == FLAG_MEASURE && !isnan(value))
        json_write_flag(out, m->name, value != 0);
    else
        json_write_real(out, m->name, value);
}

void write_outcome(buffer *out, const point *at, const batch *trials, int i, cause failed,
                   const char *status)
{
    unsigned offered = point_offers(at) | NEEDS_GOAL;
    json_write_text(out, "status", status);
    json_write_text(out, "code", cause_code(failed));
    for (const measure *m = measure_table; m->name; m++) {
        if (!(m->rows & TRIAL_ROWS) || m->needs & ~offered)
            continue;
        if (is_known(m, trials, i, failed))
            write_value(out, m, trials, i);
        else
            json_write_null(out, m->name);
    }
}
