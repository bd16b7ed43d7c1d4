#include "harness/jobs/measures/measure.h"

#include "harness/jobs/measures/rates.h"

#include <math.h>

#define READER(name, value)                                   \
    static double name(const batch *trials, int i, int which) \
    {                                                         \
        (void)which;                                          \
        return (double)(value);                               \
    }

READER(carry_flops, warm_carry_flops(trials->warm, i))
READER(transform_bits, trials->findings[i].transform_bits)
READER(quality, trials->findings[i].quality[which])
READER(fully_reduced, trials->findings[i].has_goal ? (double)trials->findings[i].finished : NAN)
READER(b1_bound, trials->findings[i].b1_bound)
READER(conditioning, trials->extras[i].conditioning[which])
READER(same_transform, trials->extras[i].same_transform)
READER(saturated, trials->reports[i].counts[COUNT_SATURATIONS] > 0)
READER(clipped, saturated(trials, i, 0) > 0 || trials->givens[i].input_clips > 0)
READER(not_unimodular, !batch_has_basis(trials, i))
READER(input_clips, trials->givens[i].input_clips)
READER(zero_diagonals, trials->givens[i].zero_diagonals)
READER(skipped_reductions, trials->givens[i].skipped_reductions)
READER(largest_r, trials->givens[i].largest_r)
READER(largest_u, trials->givens[i].largest_u)

#define TAILED_COUNTS                                                                      \
    (1 << COUNT_ITERATIONS | 1 << COUNT_SWAPS | 1 << COUNT_FLOPS | 1 << COUNT_REAL_MULTS | \
     1 << COUNT_REAL_ADDS | 1 << COUNT_REAL_DIVS | 1 << COUNT_REAL_SQRTS)

/* clang-format off */
#define KERNEL_COUNT(id, name) \
    {name, WHOLE_MEASURE, SIX_STATISTICS | (TAILED_COUNTS >> COUNT_##id & 1) * STATISTIC_TAIL, \
     SWEEP_ROWS | TRIAL_ROWS, .which = COUNT_##id},
#define QUALITY(name, index) \
    {name, REAL_MEASURE, STATISTIC_MEAN, SWEEP_ROWS | TRIAL_ROWS, .read = quality, .which = (index)}
#define CONDITIONING(name, index) \
    {name, LOGARITHM_MEASURE, SIX_STATISTICS | STATISTIC_TAIL, SWEEP_ROWS | TRIAL_ROWS, \
     NEEDS_FULL_QUALITY, .read = conditioning, .which = (index)}
#define RATE(name, reader) \
    {name, RATE_MEASURE, STATISTIC_MEAN | STATISTIC_CI95 | STATISTIC_P01, SWEEP_ROWS | TRIAL_ROWS, \
     NEEDS_FULL_QUALITY | NEEDS_MMSE, .read = (reader), .listed_with = NEEDS_FULL_QUALITY}
#define OF_WORDS(name, statistic, reader) \
    {name, WHOLE_MEASURE, statistic, SWEEP_ROWS | BER_ROWS | TRIAL_ROWS, MEASURES_WORDS, .read = (reader)}

const measure measure_table[] = {
    COUNT_TABLE(KERNEL_COUNT)
    {"flops_carry", WHOLE_MEASURE, STATISTIC_MEAN | STATISTIC_CI95 | STATISTIC_MAX,
     SWEEP_ROWS | BER_ROWS | TRIAL_ROWS, NEEDS_WARM_START, .read = carry_flops},
    {"transform_bits", WHOLE_MEASURE, SIX_STATISTICS, SWEEP_ROWS | TRIAL_ROWS, .read = transform_bits},
    QUALITY("log_orthogonality_defect", LOG_DEFECT),
    QUALITY("root_hermite_factor", ROOT_HERMITE),
    QUALITY("log_potential", LOG_POTENTIAL),
    QUALITY("shortest_gs_length", SHORTEST_GS),
    {"shortest_gs_length", SQUARED_MEASURE, STATISTIC_CI95, SWEEP_ROWS, NEEDS_FULL_QUALITY,
     .read = quality, .which = SHORTEST_GS},
    {"fully_reduced", FLAG_MEASURE, STATISTIC_SHARE, SWEEP_ROWS | TRIAL_ROWS, NEEDS_GOAL,
     .read = fully_reduced},
    {"b1_bound", FLAG_MEASURE, STATISTIC_SHARE, SWEEP_ROWS, .read = b1_bound},
    {"same_transform", FLAG_MEASURE, STATISTIC_SHARE, SWEEP_ROWS, MEASURES_SAME_TRANSFORM,
     .read = same_transform},
    CONDITIONING("log_condition_number", LOG_CONDITION),
    CONDITIONING("log_zf_noise_gain", LOG_ZF_GAIN),
    CONDITIONING("log_seysen_measure", LOG_SEYSEN),
    RATE("rate_if", integer_forcing_rate),
    RATE("rate_sif", successive_rate),
    RATE("capacity", channel_capacity),
    {"reduction_real_mults", WHOLE_MEASURE, STATISTIC_MEAN | STATISTIC_MAX, BER_ROWS, MEASURES_WORDS,
     .which = COUNT_REAL_MULTS},
    {"saturations", WHOLE_MEASURE, STATISTIC_MEAN, BER_ROWS, MEASURES_WORDS,
     .which = COUNT_SATURATIONS},
    OF_WORDS("saturated", STATISTIC_SHARE, saturated),
    OF_WORDS("clipped", STATISTIC_SHARE, clipped),
    OF_WORDS("not_unimodular", STATISTIC_SHARE, not_unimodular),
    OF_WORDS("input_clips", STATISTIC_MEAN, input_clips),
    OF_WORDS("zero_diagonals", STATISTIC_MEAN, zero_diagonals),
    OF_WORDS("skipped_reductions", STATISTIC_MEAN, skipped_reductions),
    OF_WORDS("largest_r_word", STATISTIC_MAX, largest_r),
    OF_WORDS("largest_u_word", STATISTIC_MAX, largest_u),
    {0}};
/* clang-format on */

_Static_assert(LENGTH(measure_table) <= MOST_MEASURES, "raise MOST_MEASURES");
