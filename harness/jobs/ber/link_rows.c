/* From the tally of an SNR point to its rows. */
#include "harness/jobs/ber/link.h"

#include "harness/jobs/ber/error_rate.h"
#include "harness/jobs/ber/receiver.h"
#include "harness/jobs/measures/measure_rows.h"
#include "harness/jobs/rows.h"
#include "support/scoped.h"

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
    const curve_slots *own = curve_slots_of(sums, c);
    error_rate bits = error_rate_of(stage, sums, channels, c, IN_BITS);
    error_rate symbols = error_rate_of(stage, sums, channels, c, IN_SYMBOLS);
    put_integer(row, "bits", units_per_channel(stage, IN_BITS) * channels);
    put_integer(row, "bit_errors", (uint64_t)sums->sums[own->counted[IN_BITS].errors]);
    put_integer(row, "error_channels", (uint64_t)sums->sums[own->error_channels]);
    put_real(row, "effective_errors", effective_errors(stage, sums, c));
    put_doubt(row, bits.doubt);
    put_rate(row, "ber", &bits);
    put_real(row, "ber_lower", bits.lower);
    put_real(row, "ber_upper", bits.upper);
    put_real(row, "ber_variance", bits.variance);
    put_real(row, "ber_covariance", bits.covariance);
    json_object_set_new(row, "symbol_errors",
                        json_count(tally_sum(sums, own->counted[IN_SYMBOLS].errors)));
    put_rate(row, "ser", &symbols);
}

/* Where channels came twice, the interval is as wide as for those that differ. */
static double put_work(json_t *row, const char *name, const tally *sums, const cost_slots *at,
                       double distinct)
{
    const distribution *spread =
        at ? tally_distribution(sums, at->distribution) : &(distribution){0};
    double error = put_distribution(row, name, spread,
                                    isnan(distinct) ? 0
                                    : distinct > 0  ? (uint64_t)distinct
                                                    : spread->samples);
    if (at && at->by_band.count > 0 && spread->samples > 0)
        put_statistic(
            row, name, "ci95",
            json_measure(blocks_half_interval(sums, link_slots_of(sums)->by_sample, at->by_band)));
    return error;
}

static void put_costs(json_t *row, const link_stage *stage, int c, const tally *sums,
                      uint64_t channels)
{
    const curve *line = &stage->curves[c];
    const curve_slots *own = curve_slots_of(sums, c);
    /* The channels that are samples of the costs. The flops of "external" may have none. */
    uint64_t typical = sums->distributions[own->nodes.distribution].samples;
    const cost_slots *nodes = curve_has_nodes(line) ? &own->nodes : NULL;
    double distinct =
        channels_repeat(stage, sums, channels) ? distinct_channels(stage, sums, channels) : 0;
    double setup = tally_sum(sums, own->setup_flops) / (double)typical;
    double detection = tally_sum(sums, own->detection_flops) / (double)typical;
    put_real(row, "channel_power", tally_mean(sums, link_slots_of(sums)->channel_power, typical));
    double error = put_work(row, "flops", sums, &own->total_flops, distinct);
    error = fmax(error, put_work(row, "reduction_flops", sums, &own->reduction_flops, distinct));
    put_text(row, "own_counts", own_counts_of(&line->reduction));
    json_t *worst = point_worst_flops(&line->reduction);
    bool fixed = json_is_integer(worst) && curve_has_fixed_cost(line);
    put_real(row, "flops_worst_case", fixed ? json_number_value(worst) + setup + detection : NAN);
    json_object_set_new(row, "reduction_flops_worst_case", worst);
    put_integer(row, "price_version", PRICE_VERSION);
    put_real(row, "setup_flops_mean", setup);
    put_completion(row, stage, line);
    put_real(row, "detection_flops_mean", detection / stage->vectors);
    put_real(row, "percentile_error", fmax(error, put_work(row, "nodes", sums, nodes, distinct)));
    put_worst_operations(row, "reduction_", &line->reduction);
    put_requested(row, &line->reduction);
    put_measures(row, &own->reduction, sums, typical);
}

static json_t *curve_row(const link_stage *stage, int c, const tally *sums, uint64_t channels)
{
    const curve *line = &stage->curves[c];
    uint64_t cut_short = (uint64_t)sums->sums[curve_slots_of(sums, c)->cut_short];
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
    json_object_set_new(row, "distinct_channels",
                        json_count(distinct_channels(stage, sums, channels)));
    put_flag(row, "same_channels_at_each_snr", source_length(line->reduction.from) > 0);
    put_bands(row, &line->reduction, samples_among(&stage->samples, channels + sums->failures));
    put_integer(row, "failures", sums->failures);
    put_errors(row, stage, c, sums, channels);
    put_integer(row, "node_limit_hits", cut_short);
    put_costs(row, stage, c, sums, channels);
    return row;
}

void put_biased_channel(json_t *row, json_t *channel)
{
    SCOPED(buffer_clear) buffer message = {0};
    append_label(&message, row);
    buffer_format(&message, ", on a channel of importance sampling%s: %s",
                  json_is_null(channel) ? "" : " that failed_trials holds",
                  get_text(row, "status"));
    put_text(row, "message", message.data);
    json_object_set_new(row, "trial", json_null());
    json_object_set_new(row, "channel", channel);
}

/* For the table "blocks": each block's share of a curve's errors, less its share of the channels.
 * There is no row without errors, or if the tally was begun without blocks. */
static void add_block_row(json_t *rows, const link_stage *stage, int c, const tally *sums)
{
    blocks channels = link_slots_of(sums)->paired, errors = curve_slots_of(sums, c)->paired;
    double all_channels = blocks_total(sums, channels), all_errors = blocks_total(sums, errors);
    if (!(all_errors > 0))
        return;
    json_t *row = add_row(rows), *excess = json_array();
    for (int block = 0; block < channels.count; block++) {
        double share = block_sum(sums, channels, block) / all_channels;
        if (share > 0)
            json_array_append_new(excess,
                                  json_real(block_sum(sums, errors, block) / all_errors - share));
    }
    put_integer(row, "point", c);
    put_integer(row, "curve", c);
    put_real(row, "snr_db", stage->snr_db);
    json_object_set_new(row, "excess", excess);
}

json_t *link_rows(const link_stage *stage, const tally *sums, uint64_t trials)
{
    json_t *points = json_array(), *failed = json_array(), *paired = json_array();
    for (int c = 0; c < stage->count; c++) {
        json_array_append_new(points, curve_row(stage, c, sums, trials - sums->failures));
        add_block_row(paired, stage, c, sums);
    }
    for (const failure *one = sums->named; one < sums->named + tally_named(sums); one++) {
        int c = (int)((one->cause >> CURVE_SHIFT) % stage->count);
        json_t *row = failure_row(&stage->curves[c].reduction, c,
                                  stage_channel_key(stage, one->trial).trial, (cause)one->cause);
        if (stage->importance)
            put_biased_channel(row, link_channel(stage, one->trial));
        json_array_append_new(failed, row);
    }
    return json_pack("{sososo}", "points", points, "failed_trials", failed, "blocks", paired);
}
