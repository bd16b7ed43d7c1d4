#include "harness/jobs/ber/link_tally.h"

#include "harness/jobs/ber/error_blocks.h"

enum {
    MOST_GROUPS = 1024
};

int group_count(const link_stage *stage)
{
    return stage->repeats.distinct < MOST_GROUPS ? (int)stage->repeats.distinct : MOST_GROUPS;
}

static int group_sums(const link_stage *stage)
{
    return 1 + stage->count * ERROR_UNITS;
}

int distinct_channels_slot(const link_stage *stage)
{
    return stage->count * CURVE_SUMS;
}

int group_uses_slot(const link_stage *stage, int group)
{
    return distinct_channels_slot(stage) + 1 + group * group_sums(stage);
}

int group_errors_slot(const link_stage *stage, int group, int c, error_unit unit)
{
    return group_uses_slot(stage, group) + 1 + c * ERROR_UNITS + (int)unit;
}

/* Format 1 has setup_flops, detection_flops and flops, which held a second factorisation. Those
 * names are not used again, so that such sums are never added to these. */
static const char *const sum_names[CURVE_SUMS] = {
    [IN_BITS * MOMENTS + ERRORS] = "bit_errors",
    [IN_BITS * MOMENTS + SQUARED_ERRORS] = "squared_errors",
    [IN_BITS * MOMENTS + ERRORS_TIMES_REFERENCE] = "errors_times_reference",
    [IN_SYMBOLS * MOMENTS + ERRORS] = "symbol_errors",
    [IN_SYMBOLS * MOMENTS + SQUARED_ERRORS] = "squared_symbol_errors",
    [IN_SYMBOLS * MOMENTS + ERRORS_TIMES_REFERENCE] = "symbol_errors_times_reference",
    [ERROR_CHANNELS] = "error_channels",
    [SETUP_FLOPS] = "receiver_setup_flops",
    [DETECTION_FLOPS] = "receiver_detection_flops",
    [CUT_SHORT] = "node_limit_hits"};

/* Under their plain names, the prices of an MMSE receiver had it filter its constant rows for every
 * vector. */
static slot_name name_curve_slot(const link_stage *stage, int c, const char *name, bool is_price)
{
    return slot_called("curve %d %s%s", c, name,
                       is_price && stage->curves[c].detector->extended ? " with offset" : "");
}

static slot_name name_sum(const link_stage *stage, int index)
{
    int sum = index % CURVE_SUMS;
    if (index < distinct_channels_slot(stage))
        return name_curve_slot(stage, index / CURVE_SUMS, sum_names[sum],
                               sum == SETUP_FLOPS || sum == DETECTION_FLOPS);
    if (index == distinct_channels_slot(stage))
        return slot_called("distinct_channels");
    int group = (index - group_uses_slot(stage, 0)) / group_sums(stage);
    int place = index - group_errors_slot(stage, group, 0, IN_BITS);
    if (place < 0)
        return slot_called("group %d uses", group);
    return slot_called("group %d curve %d %s", group, place / ERROR_UNITS,
                       sum_names[moment_slot(0, place % ERROR_UNITS, ERRORS)]);
}

static slot_name name_word_slot(int index)
{
    int kind = index % WORD_DISTRIBUTIONS;
    return slot_called("curve %d %s", index / WORD_DISTRIBUTIONS,
                       kind < WORD_COUNTS    ? word_count_name(kind)
                       : kind == SATURATIONS ? "saturations"
                                             : "reduction_real_mults");
}

static int first_block_slot(const link_stage *stage)
{
    return stage->importance ? screened_trials_slot(stage) + 1 : LINK_REALS;
}

static slot_name name_slot(const void *context, slot_kind kind, int index)
{
    static const char *const distributions[CURVE_DISTRIBUTIONS] = {
        [REDUCTION_FLOPS] = "reduction_flops", [TOTAL_FLOPS] = "receiver_flops", [NODES] = "nodes"};
    if (kind == SUM_SLOT)
        return name_sum(context, index);
    if (kind == REAL_SLOT && index == CHANNEL_POWER)
        return slot_called("channel_power");
    if (kind == REAL_SLOT && index >= first_block_slot(context))
        return name_block_slot(index - first_block_slot(context));
    if (kind == REAL_SLOT && index == screened_trials_slot(context))
        return slot_called("screened_trials");
    if (kind == REAL_SLOT)
        return slot_called("curve %d weighted %s", (index - LINK_REALS) / (ERROR_UNITS * MOMENTS),
                           sum_names[(index - LINK_REALS) % (ERROR_UNITS * MOMENTS)]);
    if (index >= first_word_slot(context, 0))
        return name_word_slot(index - first_word_slot(context, 0));
    return name_curve_slot(context, index / CURVE_DISTRIBUTIONS,
                           distributions[index % CURVE_DISTRIBUTIONS],
                           index % CURVE_DISTRIBUTIONS == TOTAL_FLOPS);
}

tally_layout link_layout(const link_stage *stage)
{
    bool has_words = false;
    for (int c = 0; c < stage->count; c++)
        has_words |= stage->curves[c].reduction.options.word_length > 0;
    return (tally_layout){.sums = group_uses_slot(stage, group_count(stage)),
                          .reals = first_block_slot(stage) + block_slots(stage),
                          .distributions = first_word_slot(stage, has_words ? stage->count : 0),
                          .name = name_slot,
                          .context = stage};
}

static void count_errors(const link_stage *stage, const reception *got, tally *sums)
{
    for (int c = 0; c < stage->count; c++) {
        for (error_unit unit = 0; unit < ERROR_UNITS && got[c].errors[unit] > 0; unit++) {
            wide errors = got[c].errors[unit];
            sums->sums[moment_slot(c, unit, ERRORS)] += errors;
            sums->sums[moment_slot(c, unit, SQUARED_ERRORS)] += errors * errors;
            sums->sums[moment_slot(c, unit, ERRORS_TIMES_REFERENCE)] +=
                errors * got[stage->reference].errors[unit];
        }
        sums->sums[curve_slot(c, ERROR_CHANNELS)] += got[c].errors[IN_BITS] > 0;
        sums->sums[curve_slot(c, CUT_SHORT)] += got[c].cut_short;
    }
}

static void weigh_errors(const link_stage *stage, double weight, const reception *got, tally *sums)
{
    for (int c = 0; c < stage->count; c++) {
        for (error_unit unit = 0; unit < ERROR_UNITS && got[c].errors[unit] > 0; unit++) {
            exact_sum *own = &sums->reals[weighted_slot(c, unit, ERRORS)];
            double errors = weight * (double)got[c].errors[unit];
            exact_add(&own[ERRORS], errors);
            exact_add(&own[SQUARED_ERRORS], errors * errors);
            exact_add(&own[ERRORS_TIMES_REFERENCE],
                      errors * (weight * (double)got[stage->reference].errors[unit]));
        }
    }
}

static void count_group(const link_stage *stage, uint64_t index, const reception *got, tally *sums)
{
    bool is_first;
    int group = (int)(sample_of(&stage->repeats, index, &is_first) % group_count(stage));
    sums->sums[distinct_channels_slot(stage)] += is_first;
    sums->sums[group_uses_slot(stage, group)]++;
    for (int c = 0; c < stage->count; c++)
        for (error_unit unit = 0; unit < ERROR_UNITS; unit++)
            sums->sums[group_errors_slot(stage, group, c, unit)] += got[c].errors[unit];
}

static void count_work(const link_stage *stage, uint64_t index, const reception *got, tally *sums)
{
    for (int c = 0; c < stage->count; c++) {
        const reception *own = &got[c];
        distribution *spread = sums->distributions + (ptrdiff_t)c * CURVE_DISTRIBUTIONS;
        sums->sums[curve_slot(c, SETUP_FLOPS)] += own->setup_flops;
        sums->sums[curve_slot(c, DETECTION_FLOPS)] += own->detection_flops;
        distribution_add(&spread[NODES], own->nodes, index);
        if (stage->curves[c].reduction.options.word_length) {
            int first = first_word_slot(stage, c);
            tally_word_counts(sums, first, own->words, index);
            distribution_add(&sums->distributions[first + REDUCTION_REAL_MULTS], own->real_mults,
                             index);
            distribution_add(&sums->distributions[first + SATURATIONS], own->saturations, index);
        }
        if (own->reduction_flops == UNKNOWN_COUNT)
            continue;
        distribution_add(&spread[REDUCTION_FLOPS], own->reduction_flops, index);
        distribution_add(&spread[TOTAL_FLOPS],
                         own->reduction_flops + own->setup_flops + own->detection_flops, index);
    }
}

static void count_power(const point *channel, const number *h, tally *sums)
{
    int entries = channel->rows * channel->n;
    double power = sum_of_squares((const double *)h, 2 * entries) / entries;
    exact_add(&sums->reals[CHANNEL_POWER], fmin(power, 0x1p1000));
}

void link_count(const link_stage *stage, uint64_t index, trial_weight trial, const number *h,
                const reception *got, tally *sums)
{
    count_errors(stage, got, sums);
    count_block(stage, index, trial.weight, got, sums);
    if (group_count(stage) > 0)
        count_group(stage, index, got, sums);
    if (stage->importance)
        weigh_errors(stage, trial.weight, got, sums);
    if (trial.is_screened)
        exact_add(&sums->reals[screened_trials_slot(stage)], 1);
    if (trial.is_typical) {
        count_work(stage, index, got, sums);
        count_power(stage_channel(stage), h, sums);
    }
}
