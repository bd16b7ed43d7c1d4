#include "harness/jobs/ber/link_tally.h"

#include "analysis/receivers/pareto.h"

#include <stdio.h>

static moment_slots declare_moments(tally_layout *layout, slot_kind kind, const char *prefix,
                                    error_unit unit)
{
    const char *weighted = kind == REAL_SLOT ? "weighted " : "";
    const char *errors = unit == IN_BITS ? "errors" : "symbol_errors";
    moment_slots made;
    made.errors = declare_slot(layout, kind, "%s%s%s", prefix, weighted,
                               unit == IN_BITS ? "bit_errors" : errors);
    made.squares = declare_slot(layout, kind, "%s%ssquared_%s", prefix, weighted, errors);
    made.times_reference =
        declare_slot(layout, kind, "%s%s%s_times_reference", prefix, weighted, errors);
    return made;
}

static cost_slots declare_cost(tally_layout *layout, const link_stage *stage, const char *prefix,
                               const char *cost, const char *suffix)
{
    char name[SLOT_NAME_SIZE];
    snprintf(name, sizeof name, "%s%s%s", prefix, cost, suffix);
    cost_slots made = {.distribution = declare_slot(layout, DISTRIBUTION_SLOT, "%s", name)};
    if (stage_has_bands(stage))
        made.by_band = declare_sample_blocks(layout, SUM_SLOT, &stage->samples, name);
    return made;
}

/* Earlier prices had other names, so that such sums are never added to these. Without "receiver_"
 * they held a second factorisation. Without "with offset", an MMSE receiver filtered its constant
 * rows for every vector. */
static void declare_costs(curve_slots *own, tally_layout *layout, const link_stage *stage, int c,
                          const char *prefix)
{
    const char *offset = stage->curves[c].detector->extended ? " with offset" : "";
    own->setup_flops = declare_slot(layout, SUM_SLOT, "%sreceiver_setup_flops%s", prefix, offset);
    own->detection_flops =
        declare_slot(layout, SUM_SLOT, "%sreceiver_detection_flops%s", prefix, offset);
    own->total_flops = declare_cost(layout, stage, prefix, "receiver_flops", offset);
    own->reduction_flops = declare_cost(layout, stage, prefix, "reduction_flops", "");
    own->nodes = declare_cost(layout, stage, prefix, "nodes", "");
}

static void declare_curve(curve_slots *own, tally_layout *layout, const link_stage *stage, int c)
{
    char prefix[32], name[SLOT_NAME_SIZE];
    snprintf(prefix, sizeof prefix, "curve %d ", c);
    for (error_unit unit = 0; unit < ERROR_UNITS; unit++) {
        snprintf(name, sizeof name, "%s%s_errors", prefix, unit == IN_BITS ? "bit" : "symbol");
        own->counted[unit] = declare_moments(layout, SUM_SLOT, prefix, unit);
        own->by_sample[unit] = declare_sample_blocks(layout, SUM_SLOT, &stage->samples, name);
        if (stage->importance)
            own->weighted[unit] = declare_moments(layout, REAL_SLOT, prefix, unit);
        if (unit == IN_BITS)
            own->paired = declare_blocks(layout, REAL_SLOT, SAMPLE_BLOCKS, "block", name);
    }
    own->error_channels = declare_slot(layout, SUM_SLOT, "%serror_channels", prefix);
    own->cut_short = declare_slot(layout, SUM_SLOT, "%snode_limit_hits", prefix);
    declare_costs(own, layout, stage, c, prefix);
    measures_declare(&own->reduction, layout, &stage->curves[c].reduction, BER_ROWS,
                     &stage->samples, prefix);
}

tally_layout link_layout(const link_stage *stage)
{
    link_slots *slots = allocate(1, sizeof *slots + stage->count * sizeof *slots->curves);
    tally_layout layout = {.slots = slots};
    slots->channel_power = declare_slot(&layout, REAL_SLOT, "channel_power");
    slots->distinct_channels = declare_slot(&layout, SUM_SLOT, "distinct_channels");
    slots->by_sample = declare_sample_blocks(&layout, SUM_SLOT, &stage->samples, "uses");
    slots->paired = declare_blocks(&layout, REAL_SLOT, SAMPLE_BLOCKS, "block", "channels");
    if (stage->importance)
        slots->screened_trials = declare_slot(&layout, REAL_SLOT, "screened_trials");
    for (int c = 0; c < stage->count; c++)
        declare_curve(&slots->curves[c], &layout, stage, c);
    return layout;
}

static void count_moments(moment_slots at, wide errors, wide reference, tally *sums)
{
    sums->sums[at.errors] += errors;
    sums->sums[at.squares] += errors * errors;
    sums->sums[at.times_reference] += errors * reference;
}

static void weigh_moments(moment_slots at, double errors, double reference, tally *sums)
{
    exact_add(&sums->reals[at.errors], errors);
    exact_add(&sums->reals[at.squares], errors * errors);
    exact_add(&sums->reals[at.times_reference], errors * reference);
}

void count_errors(const link_stage *stage, uint64_t index, trial_weight trial, const reception *got,
                  tally *sums)
{
    const link_slots *slots = link_slots_of(sums);
    uint64_t sample = stage_has_one_channel(stage) ? index : sample_of(&stage->samples, index);
    blocks_add(sums, slots->paired, sample, 1);
    if (slots->by_sample.count > 0) {
        blocks_add(sums, slots->by_sample, sample, 1);
        sums->sums[slots->distinct_channels] += is_first_use(&stage->samples, index);
    }
    if (trial.is_screened)
        exact_add(&sums->reals[slots->screened_trials], 1);
    for (int c = 0; c < stage->count; c++) {
        const curve_slots *own = &slots->curves[c];
        sums->sums[own->cut_short] += got[c].cut_short;
        if (got[c].errors[IN_BITS] == 0)
            continue;
        sums->sums[own->error_channels]++;
        blocks_add(sums, own->paired, sample, trial.weight * (double)got[c].errors[IN_BITS]);
        for (error_unit unit = 0; unit < ERROR_UNITS; unit++) {
            uint64_t errors = got[c].errors[unit], reference = got[stage->reference].errors[unit];
            count_moments(own->counted[unit], errors, reference, sums);
            if (stage->importance)
                weigh_moments(own->weighted[unit], trial.weight * (double)errors,
                              trial.weight * (double)reference, sums);
            if (slots->by_sample.count > 0)
                blocks_add(sums, own->by_sample[unit], sample, (double)errors);
        }
    }
}

static void add_cost(cost_slots at, uint64_t value, uint64_t index, uint64_t sample, tally *sums)
{
    distribution_add(&sums->distributions[at.distribution], value, index);
    if (at.by_band.count > 0)
        blocks_add(sums, at.by_band, sample, (double)value);
}

void count_costs(const receiver *receivers, int i, uint64_t index, const number *h,
                 const reception *got, tally *sums)
{
    const link_stage *stage = receivers->stage;
    int entries = stage_channel(stage)->rows * stage_channel(stage)->n;
    uint64_t sample = sample_of(&stage->samples, index);
    double power = sum_of_squares((const double *)h, 2 * entries) / entries;
    exact_add(&sums->reals[link_slots_of(sums)->channel_power], fmin(power, 0x1p1000));
    for (int c = 0; c < stage->count; c++) {
        const curve_slots *own = curve_slots_of(sums, c);
        uint64_t reduction = receivers[c].trials->reports[i].counts[COUNT_FLOPS];
        sums->sums[own->setup_flops] += got[c].setup_flops;
        sums->sums[own->detection_flops] += got[c].detection_flops;
        add_cost(own->nodes, got[c].nodes, index, sample, sums);
        if (own->reduction.count > 0)
            measures_add(&own->reduction, receivers[c].trials, i, i + 1, index - i, sums);
        if (reduction == UNKNOWN_COUNT)
            continue;
        add_cost(own->reduction_flops, reduction, index, sample, sums);
        add_cost(own->total_flops, reduction + got[c].setup_flops + got[c].detection_flops, index,
                 sample, sums);
    }
}
