#include "analysis/bounds/guard_share.h"
#include "analysis/ratios/ratios.h"
#include "analysis/rows/budgets.h"
#include "analysis/rows/estimates.h"
#include "analysis/rows/labels.h"
#include "harness/channels/bands.h"
#include "harness/cli/commands.h"
#include "harness/cli/commands/context.h"
#include "harness/cli/parser/bands.h"
#include "harness/cli/parser/importance.h"
#include "harness/cli/parser/remarks.h"
#include "harness/cli/parser/transforms.h"
#include "harness/jobs/measures/tails.h"
#include "harness/jobs/sweep/shares.h"
#include "harness/jobs/sweep/sweep_job.h"
#include "results/context_keys.h"
#include "support/text.h"

#include <string.h>

typedef struct {
    request asked; /* first, for request_study */
    event_list events;
    int typed_events; /* the first of them; only those are part of the run's identity */
    sweep_stage stage;
    memo_book memos;
    const char *reference;
    bool all_conditions, shares_bases;
} sweep;

static job begin(void *self, int stage, char *label, size_t size)
{
    sweep *run = self;
    run->stage.at = request_point(&run->asked, stage);
    run->stage.trials = run->asked.trials;
    run->stage.samples = sampling_in_groups(band_length(&run->asked.from), run->asked.trials);
    bool surveys = run->all_conditions || (run->stage.at->method->measures & MEASURES_CONDITIONS);
    run->stage.typed = surveys ? &run->asked.typed : NULL;
    if (run->shares_bases && !run->stage.at->warm_start)
        run->stage.shared = memo_for(&run->memos, run->stage.at, run->asked.trials);
    point_label(run->stage.at, label, size);
    return sweep_job(&run->stage);
}

static json_t *conclude(const void *self, const tally *sums, uint64_t done)
{
    return sweep_rows(&((const sweep *)self)->stage, sums, done);
}

/* By the upper limits, so that a short run errs on the safe side. */
static void show_budgets(const json_t *tails, const char *count)
{
    static const char *const shares[] = {"1e-3", "1e-6", "1e-9", "1e-12"};
    printf("  %s enough for all but", count);
    for (int i = 0; i < LENGTH(shares); i++)
        printf("%s %s: %s", i ? "," : "", shares[i],
               brief(budget_for(tails, count, strtod(shares[i], NULL)).upper).text);
    putchar('\n');
}

static void show(const json_t *rows)
{
    static const char layout[] = "%4s %7s %7s %9s %6s %9s %8s %4s %6s %s\n";
    static uint64_t series_shown;
    const json_t *row = json_array_get(json_object_get(rows, "points"), 0);
    if (!row) {
        printf(layout, "n", "tests", "swaps", "flops", "+-95%", "flops p99", "us/basis", "+-",
               "failed", "path");
        return;
    }
    const char *path = get_text(row, "time_path");
    char time_half[16] = "-";
    if (!isnan(get_real(row, "time_ns_ci95")))
        snprintf(time_half, sizeof time_half, "%.0f%%",
                 ceil(100 * get_real(row, "time_ns_ci95") / get_real(row, "time_ns")));
    print_series_heading(row, &series_shown);
    printf(layout, brief(get_real(row, "n")).text, estimate_value(row, "lovasz_tests_mean").text,
           estimate_value(row, "swaps_mean").text, estimate_value(row, "flops_mean").text,
           estimate_half(row, "flops_mean").text, estimate_value(row, "flops_p99").text,
           brief(get_real(row, "time_ns") / 1000).text, time_half,
           brief(get_real(row, "failures")).text, *path ? path : "-");
    timing_show_doubt(row);
    if (text_is(row, "arithmetic", "single"))
        printf("  %.4g%% have the U of doubles, and %.4g%% went to doubles\n",
               100 * get_real(row, "same_transform_share"),
               100 * get_real(row, "time_fallback_share"));
    if (get_real(row, "not_unimodular_share") > 0)
        printf("  in %.4g%%, clipping left a U that is not unimodular\n",
               100 * get_real(row, "not_unimodular_share"));
    if (text_is(row, "own_counts", "user"))
        printf("  these counts are your own, and were not checked\n");
    if (get_flag(row, "importance")) {
        show_budgets(json_object_get(rows, "tails"), "swaps");
        show_budgets(json_object_get(rows, "tails"), "flops");
    }
    shares_show(json_object_get(rows, "conditions"));
}

static void note_guard(const json_t *points)
{
    SCOPED(free_text) char *note = guard_note(points);
    if (note)
        say("note: %s", note);
}

/* Gives each row of "tails" the keys of its point. */
static void name_tails(const request *asked, json_t *document)
{
    json_t *named = json_array();
    json_auto_t *keys = NULL;
    double keys_of = -1;
    /* An earlier release gave no limits to the points that it finished. */
    if (!get_field(json_array_get(get_field(document, "tails"), 0), "lower"))
        fill_missing_fields(get_field(document, "tails"));
    FOR_EACH_ROW (row, json_object_get(document, "tails")) {
        double index = get_real(row, "point");
        if (!(index >= 0 && index < request_count(asked)))
            continue;
        if (index != keys_of) {
            json_auto_t *own = point_keys(request_point(asked, (int)index));
            json_decref(keys);
            keys = json_shared_members(own);
            keys_of = index;
        }
        put_shared_members(row, keys);
        json_array_append(named, row);
    }
    json_object_del(document, "tails");
    json_object_set_new(document, "tails", named);
}

static void summarise(const void *self, json_t *document, bool shown)
{
    const sweep *run = self;
    const json_t *points = get_field(document, "points");
    timing_warn(get_field(document, "points"));
    add_context_keys(document);
    SCOPED(pairs_clear) pair_list pairs = match_references(points, points, run->reference);
    attach_blocks(document);
    json_object_set_new(document, "ratios", ratio_rows(&pairs, ~keys_with(FROM_CONTEXT)));
    if (shown && pairs.count > 0) {
        putchar('\n');
        print_ratios(&pairs, NULL);
    }
    detach_blocks(document);
    name_tails(&run->asked, document);
    note_guard(points);
}

static bool add_events(event_list *events, const char *names)
{
    FOR_EACH_PART (name, names, ",") {
        bool skip = strcmp(name, "none") == 0, fits = *name && strlen(name) < EVENT_NAME_SIZE;
        for (int e = 0; e < events->count; e++)
            skip |= strcmp(events->name[e], name) == 0;
        for (const char *c = name; *c; c++)
            fits &= *c > ' ' && *c <= '~';
        if (strcmp(name, "default") == 0)
            fits = add_events(events, DEFAULT_EVENTS);
        else if (!skip && (fits &= events->count < MOST_EVENTS))
            snprintf(events->name[events->count++], EVENT_NAME_SIZE, "%s", name);
        if (!fits)
            return false;
    }
    return true;
}

/* PAPI_DP_OPS does not see single precision. */
static void add_events_for_floats(sweep *run)
{
    run->typed_events = run->events.count;
    FOR_EACH_POINT (at, &run->asked)
        for (int e = 0; is_single(&at->options) && e < run->typed_events; e++)
            if (strcmp(run->events.name[e], "PAPI_DP_OPS") == 0)
                add_events(&run->events, "PAPI_SP_OPS");
}

static bool same_cause(const event_list *events, int a, int b)
{
    return events->cause[a] && events->cause[b] && strcmp(events->cause[a], events->cause[b]) == 0;
}

/* One line, which names the first event of each cause. */
static void report_missing_events(const event_list *events)
{
    SCOPED(buffer_clear) buffer note = {0};
    for (int e = 0; e < events->count; e++) {
        int earlier = 0, later = 0;
        for (int other = 0; other < events->count; other++) {
            earlier += other < e && same_cause(events, other, e);
            later += other > e && same_cause(events, other, e);
        }
        if (!events->cause[e] || earlier > 0)
            continue;
        buffer_format(&note, "%s%s", note.length ? ", " : "", events->name[e]);
        if (later > 0)
            buffer_format(&note, " and %d more", later);
        buffer_format(&note, " (%s)", events->cause[e]);
    }
    if (note.length)
        say("note: null for %s; see context.events", note.data);
}

static void announce(const void *self)
{
    const sweep *run = self;
    source_announce(&run->asked.from);
    remark_on_bands(&run->asked, false);
    remark_on_points(&run->asked);
    FOR_EACH_POINT (at, &run->asked)
        transforms_announce(at, &run->asked.typed);
    report_missing_events(&run->events);
}

static json_t *describe(const sweep *run, const arguments *args)
{
    json_t *document = new_document("sweep", args),
           *parameters = describe_run(document, &run->asked);
    json_t *names = json_array(), *events = json_array();
    for (int e = 0; e < run->events.count; e++) {
        const char *reason = run->events.reason[e];
        json_t *row = add_row(events);
        put_text(row, "name", run->events.name[e]);
        put_flag(row, "available", !*reason);
        put_text(row, "reason", *reason ? reason : NULL);
        json_object_set_new(row, "group",
                            *reason ? json_null() : json_integer(run->events.group[e]));
        put_text(row, "counted_as", run->events.counted_as[e]);
        put_text(row, "note",
                 !*reason && strstr(run->events.name[e], "_OPS")
                     ? "every lane of a vector counts, also an idle one, so this is not flops"
                     : NULL);
        if (e < run->typed_events)
            json_array_append(names, json_object_get(row, "name"));
    }

    if (run->all_conditions || run->asked.brought.path) {
        const kernel_settings *typed = &run->asked.typed;
        json_object_set_new(parameters, "conditions",
                            json_pack("{sb sf sf si}", "of_all", run->all_conditions, "delta",
                                      typed->delta, "zeta", typed->zeta, "block_size",
                                      typed->block_size));
        json_object_set_new(document, "conditions", json_array());
    }
    put_flag(parameters, "trials_out", run->stage.writes_rows);
    json_object_set_new(parameters, "events", names);
    json_object_set_new(json_object_get(document, "context"), "events", events);
    if (args->given[OPT_REFERENCE])
        put_text(parameters, "reference", run->reference);
    json_object_set_new(document, "blocks", json_array());
    json_object_set_new(document, "tails", json_array());
    return document;
}

static bool check_transforms(const request *asked, fault *why)
{
    FOR_EACH_POINT (at, asked)
        if (!transforms_check_basis(at, &asked->typed, why))
            return false;
    return true;
}

/* Every kernel runs on every kind of basis, so the first point speaks for all. */
static bool points_share_bases(const request *asked)
{
    for (int i = 1; i < request_count(asked); i++)
        if (point_shares_bases(request_point(asked, 0), request_point(asked, i)))
            return true;
    return false;
}

static bool choose_reference(sweep *run, const char *wanted, fault *why)
{
    SCOPED(free_array) const char **names = allocate(request_count(&run->asked) + 1, sizeof *names);
    int count = 0;
    FOR_EACH_POINT (at, &run->asked)
        if (find_name(names, at->options.algorithm->name) < 0)
            names[count++] = at->options.algorithm->name;
    run->reference = wanted ? wanted : default_reference(names);
    if (find_name(names, run->reference) < 0)
        return reject_choice(why, OPT_REFERENCE, wanted, names, "one of the algorithms of the run");
    return !wanted || count > 1 ||
           FAIL(why,
                "--reference: the run has no other algorithm to hold against %s; add one to "
                "--algorithm, or use 'lllbench compare --reference' with a second result",
                wanted);
}

static bool read_events(event_list *events, const arguments *args, fault *why)
{
    if (args->given[OPT_IMPORTANCE] && !args->given[OPT_EVENTS])
        return true;
    if (!add_events(events, args->value[OPT_EVENTS]))
        return reject_value(why, OPT_EVENTS, args->value[OPT_EVENTS],
                            "up to %d names from papi_avail or papi_native_avail, default, or none",
                            MOST_EVENTS);
    return events->count == 0 || !args->given[OPT_IMPORTANCE] ||
           FAIL(why, "--importance does not go with --events: they are counted over many bases at "
                     "once, which cannot be weighed");
}

static bool read_sweep(sweep *run, const arguments *args, fault *why)
{
    if (!request_read(&run->asked, args, args->value[OPT_INPUT], why))
        return false;
    uint64_t length = source_length(&run->asked.from), most = length ? length : MOST_TRIALS;
    run->asked.trials = most;
    run->all_conditions = args->given[OPT_CONDITIONS];
    run->stage = (sweep_stage){.events = &run->events,
                               .writes_rows = args->given[OPT_TRIALS_OUT],
                               .tail_rows = tail_rows_for(request_count(&run->asked))};
    return ((length && !args->given[OPT_TRIALS]) ||
            option_whole(args, OPT_TRIALS, 1, most, &run->asked.trials, why)) &&
           read_events(&run->events, args, why) &&
           choose_reference(run, args->value[OPT_REFERENCE], why) &&
           request_settle(&run->asked, why) && settle_bands(&run->asked, why) &&
           settle_importance(&run->asked, why) && check_transforms(&run->asked, why);
}

static void sweep_clear(sweep *run)
{
    memo_book_clear(&run->memos);
    request_clear(&run->asked);
}

static int run_sweep(const arguments *args, fault *why)
{
    SCOPED(sweep_clear) sweep run = {0};
    if (!read_sweep(&run, args, why))
        return EXIT_TROUBLE;
    add_events_for_floats(&run);
    events_probe(&run.events, run.asked.study.threads);
    run.shares_bases = points_share_bases(&run.asked);
    json_auto_t *document = describe(&run, args);
    study plan = {.self = &run,
                  .document = document,
                  .announce = announce,
                  .begin = begin,
                  .conclude = conclude,
                  .show = show,
                  .summarise = summarise};
    int status = request_study(plan, why);
    remark_on_clipped_rows(&run.asked, document);
    return status;
}

const command sweep_command = {
    .name = "sweep",
    .operands = "",
    .summary = "count what the kernels cost over n and delta",
    .details = "Reduces the same bases with every algorithm and delta, verifies each result, and "
               "reports the statistics of the counts, and each algorithm's ratios to the "
               "reference. All but times, paths and PAPI values are the same "
               "for any threads, ranks and instruction set.",
    .examples = "  lllbench sweep --algorithm lll,effective --n 2,4,8:8:64 -o sweep.json\n"
                "  lllbench sweep --algorithm parallel-deep --n 8 --super-iterations 1,2,n\n"
                "  lllbench sweep --n 8 --ensemble kronecker:0,0.5,0.9 --mmse-snr 10,20,30\n"
                "  lllbench sweep --importance --n 4,8 --trials 1e6 -o tails.json\n"
                "  lllbench sweep --algorithm all --input channels.npy\n",
    .options = (const option_use[]){{OPT_ALGORITHM, "lll", NULL},
                                    {OPT_N, "2,4,8,16", NULL},
                                    {OPT_DELTA, "0.75", NULL},
                                    {OPT_TRIALS, "1000", NULL},
                                    {OPT_SUPER_ITERATIONS, "full", NULL},
                                    CHANNEL_OPTIONS,
                                    RECIPE_OPTIONS,
                                    KERNEL_OPTIONS,
                                    {.id = OPT_WARM_START},
                                    TRANSFORM_OPTIONS,
                                    {OPT_REFERENCE, NULL,
                                     "the algorithm that the others are held against; by default "
                                     "lll if it is in the run, else the first"},
                                    {OPT_IMPORTANCE, NULL,
                                     "give the tails of the counts down to 1e-12, by making half "
                                     "of the channels nearly singular"},
                                    {.id = OPT_CONDITIONS},
                                    {OPT_NODE_LIMIT, "1e8", NULL},
                                    {OPT_QUALITY, "basic", NULL},
                                    {OPT_EVENTS, "default", NULL},
                                    {.id = OPT_TRIALS_OUT},
                                    STUDY_OPTIONS,
                                    END_OF_OPTIONS},
    .run = run_sweep,
    .runs_on_ranks = true,
};
