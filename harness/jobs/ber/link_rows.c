#include "harness/jobs/ber/link_rows.h"

#include "harness/jobs/ber/error_blocks.h"
#include "harness/jobs/ber/error_rate.h"
#include "harness/jobs/ber/link.h"
#include "harness/jobs/outcome.h"
#include "harness/jobs/rows.h"

static void put_count(json_t *row, const char *key, double count)
{
    json_object_set_new(row, key, isnan(count) ? json_null() : json_integer((json_int_t)count));
}

static void put_rate(json_t *row, const char *name, const error_rate *found)
{
    put_real(row, name, found->rate > 0 ? found->rate : NAN);
    put_statistic(row, name, "ci95", json_measure(found->rate > 0 ? found->half : NAN));
}

void put_doubt(json_t *row, const char *doubt)
{
    put_flag(row, "reliable", !doubt);
    put_text(row, "doubt", doubt);
}

static void put_errors(json_t *row, const link_stage *stage, int c, const tally *sums,
                       uint64_t channels)
{
    error_rate bits = error_rate_of(stage, sums, channels, c, IN_BITS);
    error_rate symbols = error_rate_of(stage, sums, channels, c, IN_SYMBOLS);
    put_integer(row, "bits", units_per_channel(stage, IN_BITS) * channels);
    put_integer(row, "bit_errors", (uint64_t)sums->sums[moment_slot(c, IN_BITS, ERRORS)]);
    put_integer(row, "error_channels", (uint64_t)sums->sums[curve_slot(c, ERROR_CHANNELS)]);
    put_real(row, "effective_errors", effective_errors(stage, sums, c));
    put_doubt(row, bits.doubt);
    put_rate(row, "ber", &bits);
    put_real(row, "ber_lower", bits.lower);
    put_real(row, "ber_upper", bits.upper);
    put_real(row, "ber_variance", bits.variance);
    put_real(row, "ber_covariance", bits.covariance);
    put_count(row, "symbol_errors", tally_sum(sums, moment_slot(c, IN_SYMBOLS, ERRORS)));
    put_rate(row, "ser", &symbols);
}

/* Returns the relative error of the percentiles. `distinct` is 0 unless channels came twice. */
static double put_work(json_t *row, const char *name, const distribution *spread, double distinct)
{
    double error = put_distribution(row, name, spread);
    if (distinct != 0)
        put_statistic(row, name, "ci95",
                      json_measure(half_interval(distribution_deviation(spread),
                                                 isnan(distinct) ? 0 : (uint64_t)distinct)));
    return error;
}

/* The channels that went through the receivers. The flops of "external" may have no samples. */
static uint64_t detected(const tally *sums)
{
    return sums->distributions[NODES].samples;
}

static void put_costs(json_t *row, const link_stage *stage, int c, const tally *sums,
                      uint64_t channels)
{
    const curve *line = &stage->curves[c];
    int first = c * CURVE_DISTRIBUTIONS;
    const distribution *reduction = tally_distribution(sums, first + REDUCTION_FLOPS);
    const distribution *nodes =
        curve_has_nodes(line) ? tally_distribution(sums, first + NODES) : &(distribution){0};
    double distinct =
        channels_repeat(stage, sums, channels) ? distinct_channels(stage, sums, channels) : 0;
    double setup = tally_sum(sums, curve_slot(c, SETUP_FLOPS)) / (double)detected(sums);
    double detection = tally_sum(sums, curve_slot(c, DETECTION_FLOPS)) / (double)detected(sums);
    double error = put_work(row, "flops", tally_distribution(sums, first + TOTAL_FLOPS), distinct);
    error = fmax(error, put_work(row, "reduction_flops", reduction, distinct));
    put_text(row, "own_counts", own_counts_of(&line->reduction));
    json_t *worst = point_worst_flops(&line->reduction);
    bool fixed = json_is_integer(worst) && curve_has_fixed_cost(line);
    put_real(row, "flops_worst_case", fixed ? json_number_value(worst) + setup + detection : NAN);
    json_object_set_new(row, "reduction_flops_worst_case", worst);
    put_integer(row, "price_version", PRICE_VERSION);
    put_real(row, "setup_flops_mean", setup);
    put_real(row, "detection_flops_mean", detection / stage->vectors);
    put_real(row, "percentile_error", fmax(error, put_work(row, "nodes", nodes, distinct)));
}

static void put_words(json_t *row, const link_stage *stage, int c, const tally *sums)
{
    const point *at = &stage->curves[c].reduction;
    const distribution none = {0}, *mults = &none, *saturations = &none;
    int first = first_word_slot(stage, c);
    if (at->options.word_length) {
        mults = tally_distribution(sums, first + REDUCTION_REAL_MULTS);
        saturations = tally_distribution(sums, first + SATURATIONS);
    }
    put_worst_operations(row, "reduction_", at);
    put_real(row, "reduction_real_mults_mean", distribution_mean(mults));
    put_count(row, "reduction_real_mults_max", mults->samples ? (double)mults->largest : NAN);
    put_real(row, "saturations_mean", distribution_mean(saturations));
    put_word_counts(row, at, sums, first);
}

static json_t *curve_row(const link_stage *stage, int c, const tally *sums, uint64_t channels)
{
    const curve *line = &stage->curves[c];
    uint64_t cut_short = (uint64_t)sums->sums[curve_slot(c, CUT_SHORT)];
    bool false_ml = cut_short > 0 && line->detector->method == DETECT_BOX;
    json_t *row = curve_keys(line);
    put_text(row, "detector", false_ml ? "node-limited" : line->detector->name);
    put_integer(row, "curve", c);
    put_text(row, "label", false_ml ? "node-limited" : line->label);
    put_flag(row, "size_reduced_after", line->reduction.options.size_reduces_after);
    put_integer(row, "qam", stage->alphabet.order);
    put_real(row, "snr_db", stage->snr_db);
    put_flag(row, "importance", stage->importance);
    put_integer(row, "channels", channels);
    put_count(row, "distinct_channels", distinct_channels(stage, sums, channels));
    put_integer(row, "failures", sums->failures);
    put_real(row, "channel_power", tally_mean(sums, CHANNEL_POWER, detected(sums)));
    put_errors(row, stage, c, sums, channels);
    put_integer(row, "node_limit_hits", cut_short);
    put_costs(row, stage, c, sums, channels);
    put_words(row, stage, c, sums);
    return row;
}

void put_biased_channel(json_t *row, json_t *channel)
{
    buffer message = {0};
    append_label(&message, row);
    buffer_format(&message, ", on a channel of importance sampling%s: %s",
                  json_is_null(channel) ? "" : " that failed_trials holds",
                  get_text(row, "status"));
    put_text(row, "message", message.data);
    json_object_set_new(row, "trial", json_null());
    json_object_set_new(row, "channel", channel);
    buffer_clear(&message);
}

json_t *link_rows(const link_stage *stage, const tally *sums, uint64_t trials)
{
    json_t *points = json_array(), *failed = json_array();
    for (int c = 0; c < stage->count; c++)
        json_array_append_new(points, curve_row(stage, c, sums, trials - sums->failures));
    for (int i = 0; i < tally_named(sums); i++) {
        fault status;
        const curve *line = &stage->curves[(sums->named[i].cause >> CURVE_SHIFT) % stage->count];
        cause_explain((cause)sums->named[i].cause, &status);
        uint64_t index = sums->named[i].trial;
        json_t *row =
            failure_row(&line->reduction, stage_channel_key(stage, index).trial, status.text);
        if (stage->importance)
            put_biased_channel(row, link_channel(stage, index));
        json_array_append_new(failed, row);
    }
    return json_pack("{sososo}", "points", points, "failed_trials", failed, "blocks",
                     block_rows(stage, sums));
}
