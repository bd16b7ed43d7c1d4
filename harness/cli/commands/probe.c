#include "harness/jobs/probe/probe.h"

#include "analysis/rows/estimates.h"
#include "harness/cli/commands.h"
#include "harness/cli/commands/context.h"
#include "harness/cli/parser/remarks.h"
#include "support/scoped.h"
#include "support/spelling.h"
#include "support/text.h"

#include <string.h>

static const experiment *const experiments[] = {
    &gso_experiment,       &iterations_experiment, &effective_experiment, &stability_experiment,
    &order_experiment,     &deep_experiment,       &potential_experiment, &hybrid_experiment,
    &real_form_experiment, &example_experiment};

typedef struct {
    request asked; /* first, for request_study */
    probe_stage stage;
} probe_run;

static job begin(void *self, int stage, char *label, size_t size)
{
    probe_run *run = self;
    run->stage.at = *request_point(&run->asked, stage);
    snprintf(label, size, "%s, n = %d", run->stage.kind->name, run->stage.at.n);
    return probe_job(&run->stage);
}

static bool takes_delta(const experiment *kind)
{
    for (const probe_kernel *k = kind->kernels; k->algorithm; k++)
        if (k->delta == 0 && (algorithm_find(k->algorithm)->takes & TAKES_DELTA))
            return true;
    return false;
}

/* The delta that an experiment sets for its kernels, or else `otherwise`. */
static double own_delta(const experiment *kind, double otherwise)
{
    for (const probe_kernel *k = kind->kernels; k->algorithm; k++)
        if (k->delta != 0)
            return k->delta;
    return otherwise;
}

static void announce(const void *self)
{
    const probe_run *run = self;
    bool is_own = own_delta(run->stage.kind, 0) == run->asked.typed.delta;
    note_if_unused(run->asked.args, OPT_DELTA, takes_delta(run->stage.kind) || is_own);
}

static json_t *conclude(const void *self, const tally *sums, uint64_t done)
{
    return probe_rows(&((const probe_run *)self)->stage, sums, done);
}

static void show(const json_t *rows)
{
    static const char layout[] = "%-28s %6s %4s %5s %10s %10s\n";
    if (!rows)
        printf(layout, "quantity", "x", "n", "delta", "mean", "+-95%");
    const json_t *first = json_array_get(json_object_get(rows, "points"), 0);
    SCOPED(free_text) char *ensemble = ensemble_label(get_text(first, "ensemble"));
    if (first)
        puts(ensemble);
    FOR_EACH_ROW (row, json_object_get(rows, "points"))
        printf(layout, get_text(row, "quantity"), brief(get_real(row, "x")).text,
               brief(get_real(row, "n")).text, brief(get_real(row, "delta")).text,
               estimate_value(row, "mean").text, estimate_half(row, "mean").text);
}

static bool choose_experiment(probe_stage *stage, const char *name, fault *why)
{
    SCOPED(buffer_clear) buffer names = {0};
    for (int i = 0; i < LENGTH(experiments); i++) {
        stage->kind = experiments[i];
        if (strcmp(stage->kind->name, name) == 0)
            return true;
        buffer_format(&names, " %s", stage->kind->name);
    }
    fault_set(why, "no experiment '%.100s'; see 'lllbench probe --help'", name);
    return suggest_name(why, name, names.data);
}

static bool fit_points(request *asked, const experiment *kind, fault *why)
{
    if (asked->from.subcarriers)
        return FAIL(why, "--ensemble: probe has no bands; each subcarrier of a tdl- ensemble "
                         "follows gaussian");
    FOR_EACH_POINT (at, asked)
        if (at->n < LEAST_PROBED_N || at->n > kind->most_n)
            return reject_value(why, OPT_N, shortest(at->n).text, "%d to %d for this experiment",
                                LEAST_PROBED_N, kind->most_n);
    if (!takes_delta(kind) && !asked->args->keeps_repeats) {
        FOR_EACH_POINT (at, asked)
            at->options.delta = own_delta(kind, asked->typed.delta);
        request_drop_repeats(asked);
    }
    return true;
}

static void probe_clear(probe_run *run)
{
    request_clear(&run->asked);
}

static int run_probe(const arguments *args, fault *why)
{
    SCOPED(probe_clear) probe_run run = {0};
    arguments whole = *args;
    /* The points are those of a sweep of one kernel that takes delta. */
    whole.value[OPT_ALGORITHM] = "lll";
    whole.value[OPT_SUPER_ITERATIONS] = "full";
    whole.value[OPT_ROWS] = "n";
    if (!request_read(&run.asked, &whole, NULL, why) ||
        !option_whole(args, OPT_TRIALS, 1, MOST_TRIALS, &run.asked.trials, why) ||
        !choose_experiment(&run.stage, args->operand[0], why) ||
        !fit_points(&run.asked, run.stage.kind, why))
        return EXIT_TROUBLE;
    json_auto_t *document = new_document("probe", args);
    put_text(describe_run(document, &run.asked), "experiment", run.stage.kind->name);
    study plan = {.self = &run,
                  .document = document,
                  .announce = announce,
                  .begin = begin,
                  .conclude = conclude,
                  .show = show};
    return request_study(plan, why);
}

const command probe_command = {
    .name = "probe",
    .operands = "EXPERIMENT",
    .summary = "run an experiment behind one of the paper's claims",
    .details =
        "Runs one experiment on random square bases and reports the mean of each quantity. The "
        "experiments are gso, walk, effective, stability, order, deep, potential, hybrid, "
        "real-form and example; docs/findings.md describes them, and claims reads their results.",
    .examples = "  lllbench probe stability --n 16 --delta 0.99 --ensemble kronecker:0.9\n"
                "  lllbench probe deep --n 4,8,16 -o deep.json\n",
    .options = (const option_use[]){{OPT_N, "2", NULL},
                                    {OPT_DELTA, "0.75", "Lovasz parameter in (1/2, 1]"},
                                    {OPT_TRIALS, "1000", "bases for each point"},
                                    {OPT_ENSEMBLE, "gaussian", NULL},
                                    {OPT_SEED, "1", NULL},
                                    {.id = OPT_THREADS},
                                    STUDY_OPTIONS,
                                    END_OF_OPTIONS},
    .operand_count = 1,
    .run = run_probe,
    .runs_on_ranks = true,
};
