#include "harness/cli/commands/ber.h"
#include "analysis/receivers/curves.h"
#include "harness/cli/commands.h"
#include "harness/cli/commands/context.h"
#include "harness/cli/parser/bands.h"
#include "harness/cli/parser/lists.h"
#include "harness/cli/parser/remarks.h"
#include "harness/cli/parser/transforms.h"
#include "harness/jobs/ber/coverage.h"
#include "harness/jobs/ber/error_rate.h"
#include "harness/jobs/ber/link.h"
#include "support/warning.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_VECTORS = 4096,
    FIRST_LOOK = 256
};

typedef struct {
    request asked;
    link_stage link;
    list snrs;
    uint64_t errors;
    double target;
    int slicer;
} ber_run;

static job begin(void *self, int stage, char *label, size_t size)
{
    ber_run *run = self;
    link_set_snr(&run->link, run->snrs.item[stage]);
    snprintf(label, size, "%g dB", run->link.snr_db);
    return link_job(&run->link);
}

/* A guess: errors get rarer as the SNR rises, until the points run into the limit on trials. */
static double weight(const void *self, int stage)
{
    return exp2(fmin(8.0 * stage / ((const ber_run *)self)->snrs.count, 4));
}

/* The errors are looked at only after fixed numbers of channels, a quarter apart, so where a point
 * ends does not depend on the threads. The channels of a file are used equally often, and a
 * band is run whole. */
static uint64_t goal(const void *self, const tally *sums, uint64_t done, double *expected)
{
    const ber_run *run = self;
    uint64_t length = source_length(&run->asked.from), look = 0;
    uint64_t unit = length ? length : band_length(&run->asked.from);
    uint64_t enough = length ? 0 : ENOUGH_BANDS * unit;
    uint64_t first_look = enough > FIRST_LOOK ? enough : FIRST_LOOK;
    double fewest = (double)run->errors;
    for (int c = 0; c < run->link.count; c++) {
        const curve_slots *own = curve_slots_of(sums, c);
        fewest = fmin(fewest, run->link.importance ? effective_errors(&run->link, sums, c)
                                                   : tally_sum(sums, own->counted[IN_BITS].errors));
        if (floor_is_in_doubt(&run->link, sums, done - sums->failures, c) ||
            (stage_has_bands(&run->link) && has_too_few_bursts(&run->link, sums, c)))
            fewest = fmin(fewest, (double)run->errors - 1);
        if (sums->sums[own->cut_short] > 0)
            warn_of_node_limit(&run->link);
    }
    bool all_failed = done > 0 && sums->failures == done;
    while (look < done || (look == done && fewest < (double)run->errors && !all_failed))
        look = (look + (look ? look / 4 : first_look) + unit - 1) / unit * unit;
    look = look < run->asked.trials ? look : run->asked.trials;
    *expected = fmin(fmax((double)done * (double)run->errors / (fewest + 1), (double)look),
                     (double)run->asked.trials);
    return look;
}

static json_t *conclude(const void *self, const tally *sums, uint64_t done)
{
    return link_rows(&((const ber_run *)self)->link, sums, done);
}

static void warn_of_left_out_channels(const json_t *document)
{
    const json_t *first = json_array_get(json_object_get(document, "failed_trials"), 0);
    double failed = 0, kept = 0;
    FOR_EACH_ROW (row, json_object_get(document, "points")) {
        failed += get_real(row, "curve") == 0 ? get_real(row, "failures") : 0;
        kept += get_real(row, "curve") == 0 ? get_real(row, "channels") : 0;
    }
    if (first)
        raise_warning(
            "%.0f of %.0f channels failed, the first with the algorithm %s, and are left out of "
            "every curve; they are often the hard ones, so all the error rates may be too low; see "
            "failed_trials",
            failed, failed + kept, get_text(first, "algorithm"));
}

static void summarise(const void *self, json_t *document, bool shown)
{
    const ber_run *run = self;
    const json_t *points = json_object_get(document, "points");
    json_object_set_new(document, "curves",
                        summarise_curves(points, json_object_get(document, "blocks"),
                                         run->link.reference, run->target));
    FOR_EACH_ROW (row, points)
        if (get_real(row, "node_limit_hits") > 0)
            warn_of_node_limit(&run->link);
    if (shown)
        print_curves(json_object_get(document, "curves"));
    warn_of_left_out_channels(document);
}

/* The basis of a curve at one stage. */
static point reduction_at(const ber_run *run, int c, int stage)
{
    point at = run->link.curves[c].reduction;
    at.recipe.snr_db = run->snrs.item[stage];
    return at;
}

/* The stages, from the first on, at which a curve has bases that nothing before it has. */
static int bases_of(const ber_run *run, int c)
{
    const curve *line = &run->link.curves[c];
    return line->reduced_by != c ? 0 : line->reduction.recipe.extended ? run->snrs.count : 1;
}

static bool check_transforms(const ber_run *run, fault *why)
{
    for (int c = 0; c < run->link.count; c++) {
        for (int stage = 0; stage < bases_of(run, c); stage++) {
            point at = reduction_at(run, c, stage);
            if (!transforms_check_basis(&at, &run->asked.typed, why))
                return false;
        }
    }
    return true;
}

static void announce_transforms(const ber_run *run)
{
    for (int c = 0; c < run->link.count; c++) {
        for (int stage = 0; stage < bases_of(run, c); stage++) {
            point at = reduction_at(run, c, stage);
            transforms_announce(&at, &run->asked.typed);
        }
    }
}

static void announce(const void *self)
{
    const ber_run *run = self;
    const link_stage *link = &run->link;
    source_announce(&run->asked.from);
    remark_on_bands(&run->asked, true);
    remark_on_curves(run->asked.args, link);
    announce_transforms(run);
    if (stage_has_one_channel(link))
        say("note: the file has one channel, so the intervals cover only symbols and noise");
    for (int c = 0; link->importance && c < link->count; c++)
        if (why_not_covered(&link->curves[c]))
            raise_warning("no point of %s will be reliable: %s; run it without --importance",
                          link->curves[c].label, why_not_covered(&link->curves[c]));
    for (int c = 0; c < link->count; c++)
        if (link->curves[c].reduction.options.size_reduces_after &&
            !link->curves[c].reduction.warm_start)
            say("note: %s ends with a full size reduction, which a linear detector needs; its "
                "flops are counted",
                link->curves[c].label);
}

static json_t *describe(const ber_run *run, const arguments *args)
{
    json_t *document = new_document("ber", args), *parameters = describe_run(document, &run->asked);
    json_t *snrs = json_array(), *labels = json_array();
    for (int i = 0; i < run->snrs.count; i++)
        json_array_append_new(snrs, json_real(run->snrs.item[i]));
    for (int c = 0; c < run->link.count; c++)
        json_array_append_new(labels, json_string(run->link.curves[c].label));
    json_object_set_new(document, "blocks", json_array());
    json_object_set_new(parameters, "snr_db", snrs);
    json_object_set_new(parameters, "curves", labels);
    put_integer(parameters, "reference", run->link.reference);
    put_integer(parameters, "qam", run->link.alphabet.order);
    if (args->value[OPT_SLICER])
        put_text(parameters, "slicer", slicer_names[run->slicer]);
    if (run->link.importance)
        put_flag(parameters, "importance", true);
    put_integer(parameters, "errors", run->errors);
    put_integer(parameters, "vectors", run->link.vectors);
    put_integer(parameters, "node_limit", run->link.node_limit);
    put_real(parameters, "target_ber", run->target);
    json_object_set_new(json_object_get(document, "context"), "conventions",
                        json_pack("{ss ss ss ss ss ss}", "model",
                                  "y = H x + w, with w of i.i.d. CN(0, N0) entries", "snr",
                                  "n Es / N0, for channel entries of mean power 1", "mapping",
                                  "square QAM with a Gray code on each axis", "mmse",
                                  "the extended matrix [H; sqrt(N0 / Es) I] is what is reduced",
                                  "decisions", "clipped to the constellation", "intervals",
                                  stage_has_bands(&run->link) ? "95%, over distinct bands"
                                                              : "95%, over distinct channels"));
    return document;
}

/* The weights are ratios to the density of i.i.d. Gaussian entries. */
static bool read_importance(ber_run *run, const arguments *args, fault *why)
{
    const source *from = request_point(&run->asked, 0)->from;
    run->link.importance = args->given[OPT_IMPORTANCE];
    if (run->link.importance && run->asked.brought.path)
        return FAIL(why, "--importance draws channels of its own, which --transforms has no U for");
    if (run->link.importance && from->subcarriers)
        return FAIL(why, "--importance weighs single channels, and cannot weigh bands");
    if (!run->link.importance || strcmp(source_name(from), "gaussian") == 0)
        return true;
    return FAIL(why, "--importance needs --ensemble gaussian, and cannot weigh the channels of %s",
                from->path ? from->path : source_name(from));
}

static bool read_ber(ber_run *run, const arguments *args, fault *why)
{
    static const char *const orders[] = {"4", "16", "64", "256", NULL};
    int order = 0;
    if (!request_read(&run->asked, args, args->value[OPT_INPUT], why) ||
        !option_choice(args, OPT_QAM, orders, &order, why))
        return false;
    run->link.alphabet = qam_of(4 << 2 * order);
    return option_snrs(args, OPT_SNR, &run->snrs, why) &&
           option_whole(args, OPT_TRIALS, 1, MOST_TRIALS, &run->asked.trials, why) &&
           option_whole(args, OPT_ERRORS, 1, INT64_MAX, &run->errors, why) &&
           option_int(args, OPT_VECTORS, 1, MOST_VECTORS, &run->link.vectors, why) &&
           option_whole(args, OPT_NODE_LIMIT, 1, MOST_TRIALS, &run->link.node_limit, why) &&
           option_real(args, OPT_TARGET_BER, 1e-15, 0.5, &run->target, why) &&
           read_importance(run, args, why) && request_settle(&run->asked, why) &&
           settle_bands(&run->asked, why) &&
           option_choice(args, OPT_SLICER, slicer_names, &run->slicer, why) &&
           read_curves(&run->link, &run->asked, run->slicer, why) && check_transforms(run, why) &&
           find_samples(&run->link.samples, stage_channel(&run->link), run->asked.trials, why);
}

static int run_ber(const arguments *args, fault *why)
{
    /* Arguments without any value for --slicer only round, and record no slicer. */
    ber_run run = {.slicer = SLICER_LATTICE};
    int status = EXIT_TROUBLE;
    if (read_ber(&run, args, why)) {
        study plan = {.self = &run,
                      .document = describe(&run, args),
                      .stages = run.snrs.count,
                      .announce = announce,
                      .begin = begin,
                      .weight = weight,
                      .goal = goal,
                      .conclude = conclude,
                      .show = show_ber_rows,
                      .summarise = summarise};
        run.asked.study.subject = &run.link;
        status = study_run(&plan, &run.asked.study, why);
        remark_on_clipped_rows(&run.asked, plan.document);
        json_decref(plan.document);
    }
    free(run.link.curves);
    sampling_clear(&run.link.samples);
    request_clear(&run.asked);
    return status;
}

const command ber_command = {
    .name = "ber",
    .operands = "",
    .summary = "measure bit error rates, and what each flop buys",
    .details = "Sends Gray-mapped QAM over fading channels and detects it with every pair of "
               "algorithm and detector. All curves see the same channels, symbols and noise.",
    .examples =
        "  lllbench ber --algorithm none,lll --n 8 --qam 64 --snr 20:2:32 -o ber.json\n"
        "  lllbench ber --algorithm lll,parallel-deep --super-iterations 1,2 \\\n"
        "      --detector mmse-sic,ml --reference ml --snr 14:2:22\n"
        "  lllbench ber --algorithm lll --detector mmse-sic,mmse-k-best --list-size 2,4\n"
        "  lllbench ber --importance --algorithm lll,parallel-deep --super-iterations 2 \\\n"
        "      --detector sic --qam 4 --snr 10:10:60 --errors 200 --trials 1e5\n",
    .options = (const option_use[]){{OPT_ALGORITHM, "none,lll", NULL},
                                    {OPT_DETECTOR, "mmse-sic", NULL},
                                    {OPT_N, "4", "transmit antennas"},
                                    {OPT_QAM, "16", NULL},
                                    {OPT_SNR, "10:2:24", NULL},
                                    {OPT_DELTA, "0.75", "Lovasz parameter in (1/2, 1]"},
                                    {OPT_SUPER_ITERATIONS, "full", NULL},
                                    {OPT_BASIS, "primal", "primal or dual"},
                                    {OPT_LIST_SIZE, "8", NULL},
                                    {OPT_SLICER, "constellation", NULL},
                                    {OPT_ERRORS, "2000", NULL},
                                    {OPT_TRIALS, "1000000", "most channels for an SNR point"},
                                    {.id = OPT_IMPORTANCE},
                                    {OPT_VECTORS, "1", NULL},
                                    {OPT_NODE_LIMIT, "1e8", NULL},
                                    {.id = OPT_CURVES},
                                    {.id = OPT_REFERENCE},
                                    {OPT_TARGET_BER, "1e-3", NULL},
                                    CHANNEL_OPTIONS,
                                    KERNEL_OPTIONS,
                                    {.id = OPT_WARM_START},
                                    TRANSFORM_OPTIONS,
                                    {OPT_LEAVES, "transform", NULL},
                                    STUDY_OPTIONS,
                                    END_OF_OPTIONS},
    .run = run_ber,
    .runs_on_ranks = true,
    .one_value = {[OPT_N] = true, [OPT_ENSEMBLE] = true},
};
