#include "analysis/ratios/paired.h"

#include "analysis/rows/results.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

/* Two sums of the same lengths, found from other bases or in another order, agree this closely. */
#define ROUNDING 1e-9

double half_width_of_blocks(double squares, size_t blocks)
{
    double freedom = (double)blocks - 1;
    return blocks < 2
               ? NAN
               : gsl_cdf_tdist_Pinv(0.975, freedom) * sqrt(squares * (double)blocks / freedom);
}

void attach_blocks(const json_t *sweep)
{
    const json_t *points = get_field(sweep, "points");
    FOR_EACH_ROW (row, table_of(sweep, "blocks")) {
        double index = get_real(row, "point");
        if (index >= 0 && index < (double)json_array_size(points))
            json_object_set(json_array_get(points, (size_t)index), "blocks", row);
    }
}

void detach_blocks(const json_t *sweep)
{
    FOR_EACH_ROW (point, get_field(sweep, "points"))
        json_object_del(point, "blocks");
}

typedef struct {
    size_t count; /* 0 if the sums were not kept */
    double sum[SAMPLE_BLOCKS], total;
} block_sums;

static const json_t *kept_of(const json_t *point, const char *part, const char *name)
{
    return json_object_get(get_field(get_field(point, "blocks"), part), name);
}

/* From an array of numbers, or from the string of doubles that pack_blocks made of it. */
static block_sums unpack(const json_t *kept)
{
    block_sums sums = {0};
    if (json_is_string(kept) && json_string_length(kept) <= sizeof sums.sum) {
        sums.count = json_string_length(kept) / sizeof *sums.sum;
        memcpy(sums.sum, json_string_value(kept), sums.count * sizeof *sums.sum);
    }
    FOR_EACH_ROW (entry, json_array_size(kept) <= SAMPLE_BLOCKS ? kept : NULL)
        sums.sum[sums.count++] = json_number_value(entry);
    for (size_t b = 0; b < sums.count; b++)
        sums.total += sums.sum[b];
    return sums;
}

void pack_blocks(const json_t *sweep)
{
    FOR_EACH_ROW (row, table_of(sweep, "blocks")) {
        json_t *all = get_field(row, "sums");
        FOR_EACH_MEMBER (name, kept, all) {
            block_sums sums = unpack(kept);
            json_object_set_new(
                all, name,
                json_stringn_nocheck((const char *)sums.sum, sums.count * sizeof *sums.sum));
        }
    }
}

static block_sums read_sums(const json_t *point, const char *name)
{
    return unpack(kept_of(point, "sums", name));
}

/* In a file whose points were sorted or cut by hand, a row of blocks may be another point's. */
static block_sums sums_of(const json_t *point, const char *quantity)
{
    block_sums sums = read_sums(point, quantity), bases = read_sums(point, "bases");
    double mean = get_statistic(point, quantity, "mean");
    bool is_own =
        sums.count == bases.count && fabs(sums.total / bases.total - mean) <= ROUNDING * mean;
    return is_own ? sums : (block_sums){0};
}

/* For the ratio of the totals. Leaving out block b moves it by (ratio y_b - x_b) / (Y - y_b). */
static double jackknife(const block_sums *x, const block_sums *y)
{
    double ratio = x->total / y->total, blocks = (double)x->count;
    double moves[SAMPLE_BLOCKS], mean = 0, squares = 0;
    for (size_t b = 0; b < x->count; b++) {
        moves[b] = (ratio * y->sum[b] - x->sum[b]) / (y->total - y->sum[b]);
        mean += moves[b] / blocks;
    }
    for (size_t b = 0; b < x->count; b++)
        squares += pow((mean - moves[b]) * (blocks - 1) / blocks, 2);
    return isfinite(squares) ? half_width_of_blocks(squares, x->count) : NAN;
}

/* The length has an interval in its row only with --quality full. */
static double half_width_of_mean(const json_t *point, const char *quantity)
{
    double half = get_statistic(point, quantity, "ci95");
    if (!isnan(half))
        return half;
    block_sums sums = sums_of(point, quantity), bases = read_sums(point, "bases");
    return jackknife(&sums, &bases);
}

static bool same_hash(const json_t *point, const json_t *reference, const char *name)
{
    const json_t *hash = kept_of(point, "hashes", name);
    return json_is_string(hash) && json_equal(hash, kept_of(reference, "hashes", name));
}

static const char *obstacle_to_pairing(const json_t *point, const json_t *reference,
                                       const block_sums *x, const block_sums *y)
{
    if (x->count == 0 || y->count == 0)
        return get_real(point, "not_unimodular_share") > 0 ||
                       get_real(reference, "not_unimodular_share") > 0
                   ? "clipping left some trials without a basis"
                   : "a result has no sums by block, which earlier releases did not keep";
    if (same_hash(point, reference, "bases") && x->count == y->count)
        return NULL;
    if (get_real(point, "failures") + get_real(reference, "failures") > 0)
        return "failed trials are left out of the means, which are not over the same bases";
    return same_field(point, reference, "trials") ? "the seeds differ"
                                                  : "the numbers of trials differ";
}

static bool agree_in_each_block(const block_sums *x, const block_sums *y)
{
    for (size_t b = 0; b < x->count; b++)
        if (!(fabs(x->sum[b] - y->sum[b]) <= ROUNDING * y->sum[b]))
            return false;
    return true;
}

/* A plug-in is not in the registry, but has a budget only if it runs in super-iterations. */
static unsigned unit_of_iterations(const json_t *point)
{
    const algorithm *row = algorithm_find(get_text(point, "algorithm"));
    return row ? row->takes & (TAKES_BUDGET | TAKES_WARM_UP)
               : (*get_text(point, "budget") ? TAKES_BUDGET : 0);
}

bool every_trial_failed(const json_t *point)
{
    return trials_in_row(point) == 0;
}

static const char *obstacle_to_ratio(const json_t *point, const json_t *reference,
                                     const char *quantity)
{
    if (every_trial_failed(point) || every_trial_failed(reference))
        return "every trial of one of the two failed";
    if (isnan(get_statistic(point, quantity, "mean") + get_statistic(reference, quantity, "mean")))
        return "it was not measured for both";
    if (strcmp(quantity, count_name(COUNT_ITERATIONS)) == 0 &&
        unit_of_iterations(point) != unit_of_iterations(reference))
        return "a super-iteration is not an iteration";
    return NULL;
}

static ratio_verdict verdict_of(double value, double half)
{
    double margin = half + ROUNDING;
    return value + margin < 1 ? RATIO_LESS : value - margin > 1 ? RATIO_MORE : RATIO_UNRESOLVED;
}

mean_ratio ratio_of_means(const json_t *point, const json_t *reference, const char *quantity)
{
    mean_ratio found = {.value = NAN, .half = NAN};
    block_sums x = sums_of(point, quantity), y = sums_of(reference, quantity);
    const char *unpaired = obstacle_to_pairing(point, reference, &x, &y);
    if ((found.reason = obstacle_to_ratio(point, reference, quantity)))
        return found;
    double own = get_statistic(point, quantity, "mean");
    double other = get_statistic(reference, quantity, "mean");
    double own_half = unpaired || other == 0 ? half_width_of_mean(point, quantity) : NAN;
    double other_half = unpaired ? half_width_of_mean(reference, quantity) : NAN;
    found.is_paired = !unpaired;
    if (other == 0) {
        found.verdict = own - own_half > 0 ? RATIO_MORE : RATIO_UNRESOLVED;
        found.reason = "the mean of the reference is 0";
    } else {
        found.value = own / other;
        found.half =
            unpaired ? hypot(own_half, found.value * other_half) / other : jackknife(&x, &y);
        found.verdict = verdict_of(found.value, found.half);
        found.reason =
            unpaired || !isnan(found.half) ? unpaired : "too few samples for an interval";
    }
    /* Without pairs, only a count that never varies is known to be equal on every basis. */
    bool is_equal = unpaired ? own == other && own_half + other_half == 0
                    : strcmp(quantity, PAIRED_LENGTH) == 0 ? agree_in_each_block(&x, &y)
                                                           : same_hash(point, reference, quantity);
    if (is_equal && trials_in_row(point) > 1)
        found.verdict = RATIO_EQUAL;
    return found;
}

mean_difference difference_of_means(const json_t *point, const char *quantity, const json_t *other,
                                    const char *other_quantity)
{
    block_sums x = sums_of(point, quantity), y = sums_of(other, other_quantity);
    block_sums bases = read_sums(point, "bases");
    double value =
        get_statistic(point, quantity, "mean") - get_statistic(other, other_quantity, "mean");
    if (obstacle_to_pairing(point, other, &x, &y))
        return (mean_difference){.value = value,
                                 .half = hypot(half_width_of_mean(point, quantity),
                                               half_width_of_mean(other, other_quantity))};
    for (size_t b = 0; b < x.count; b++)
        x.sum[b] -= y.sum[b];
    x.total -= y.total;
    return (mean_difference){.value = value, .half = jackknife(&x, &bases), .is_paired = true};
}

mean_text percentage(double share, double half)
{
    bool is_plain = round_to_interval(100 * share, 100 * half).exponent == 0;
    mean_text out = with_interval(100 * share, 100 * half, is_plain ? "% ± " : " ± ");
    strncat(out.text, "%", sizeof out.text - strlen(out.text) - 1);
    return out;
}
