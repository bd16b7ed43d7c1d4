#include "harness/jobs/rows.h"

#include "harness/channels/bands.h"
#include "support/scoped.h"

#include <inttypes.h>
#include <math.h>

static double if_rounded(double asked, double used)
{
    return asked != 0 && asked != used ? asked : NAN;
}

void put_requested(json_t *row, const point *at)
{
    put_real(row, "delta_requested", if_rounded(at->delta_requested, at->options.delta));
    put_real(row, "zeta_requested", if_rounded(at->zeta_requested, at->options.zeta));
}

void put_bands(json_t *row, const point *at, uint64_t bands)
{
    json_object_set_new(row, "bands", json_count(at->from->subcarriers ? (double)bands : NAN));
    put_text(row, "ci95_reason",
             band_length(at->from) > 1 && bands < 2 ? "one band is one sample" : NULL);
}

void start_trial_rows(const point *at, buffer *out)
{
    json_auto_t *keys = point_keys(at);
    if (at->method->measures & MEASURES_WORDS)
        put_requested(keys, at);
    json_write_members(out, keys);
}

json_t *failure_row(const point *at, int place, uint64_t trial, cause failed)
{
    fault status;
    trial = trial_number(at->from, trial);
    cause_explain(failed, &status);
    char label[128];
    point_label(at, label, sizeof label);
    SCOPED(free_text)
    char *message = at->from->path ? format_text("%s, trial %" PRIu64 " from %s: %s", label, trial,
                                                 at->from->path, status.text)
                                   : format_text("%s, seed %" PRIu64 ", trial %" PRIu64 ": %s",
                                                 label, at->from->seed, trial, status.text);
    json_t *row = point_keys(at);
    put_integer(row, "point", place);
    put_integer(row, "seed", at->from->seed);
    put_integer(row, "trial", trial);
    put_text(row, "status", status.text);
    put_text(row, "message", message);
    return row;
}

json_t *failure_rows(const point *at, const tally *sums)
{
    json_t *rows = json_array();
    for (const failure *one = sums->named; one < sums->named + tally_named(sums); one++)
        json_array_append_new(rows, failure_row(at, 0, one->trial, (cause)one->cause));
    return rows;
}
