#include "harness/jobs/probe/probe.h"

#include "counters/clock.h"
#include "harness/jobs/rows.h"

#include <math.h>

typedef struct {
    const experiment *kind;
    point kernels[MOST_KERNELS];
    number *basis;
    specimen trial;
} worker;

typedef struct {
    int unverified; /* trials that failed verification and were looked at all the same */
    int values, sum[MOST_VALUES], squares[MOST_VALUES];
} probe_slots;

static int width(const quantity *q)
{
    return max_int(q->count, 1);
}

static void *open_worker(const void *context, pool *memory)
{
    const probe_stage *stage = context;
    const point *at = &stage->at;
    worker *w = pool_allocate(memory, 1, sizeof *w);
    w->kind = stage->kind;
    w->basis = pool_allocate(memory, (size_t)at->n * at->n + ensemble_scratch(at->n, at->n),
                             sizeof *w->basis);
    w->trial = (specimen){.at = at, .key = {at->from->seed, 0, at->n, at->n}, .basis = w->basis};
    for (int i = 0; w->kind->kernels[i].algorithm; i++) {
        const probe_kernel *wanted = &w->kind->kernels[i];
        point *kernel = &w->kernels[i];
        *kernel = *at;
        kernel->options.algorithm = algorithm_find(wanted->algorithm);
        kernel->options.delta = wanted->delta != 0 ? wanted->delta : at->options.delta;
        kernel->options.unguarded = wanted->unguarded;
        kernel->budget.count = wanted->super_iterations;
        kernel->recipe.form = wanted->form;
        point_settle(kernel);
        batch_init(&w->trial.runs[i], kernel, 1, memory);
    }
    if (w->kind->trace)
        batch_trace(w->trial.runs, w->kind->trace, &w->trial.path);
    return w;
}

/* Returns a refusal if there is one, or else the first flaw. An unguarded kernel is expected to go
 * wrong, and its experiment judges it. */
static cause run_kernels(worker *w)
{
    specimen *s = &w->trial;
    cause flawed = 0;
    s->path = (walk){.k = 1};
    for (int i = 0; w->kind->kernels[i].algorithm; i++) {
        batch_take(&s->runs[i], w->basis, 1);
        uint64_t start = clock_ns();
        batch_reduce(&s->runs[i]);
        s->nanoseconds[i] = (double)(clock_ns() - start);
        if (w->kind->kernels[i].unguarded)
            continue;
        batch_verify(&s->runs[i]);
        if (cause_is_refusal(s->runs[i].causes[0]))
            return s->runs[i].causes[0];
        flawed = flawed ? flawed : s->runs[i].causes[0];
    }
    return flawed;
}

static bool work(void *state, uint64_t first, int count, tally *sums, writings *text, fault *why)
{
    (void)text;
    worker *w = state;
    specimen *s = &w->trial;
    const probe_slots *slots = sums->layout.slots;
    for (s->key.trial = first; s->key.trial < first + count; s->key.trial++) {
        double values[MOST_VALUES] = {0};
        if (!source_read(s->at->from, s->key, 1, w->basis,
                         w->basis + (ptrdiff_t)s->key.n * s->key.n, why))
            return false;
        cause failed = run_kernels(w);
        if (failed)
            tally_fail(sums, (failure){.trial = s->key.trial, .cause = failed});
        if (cause_is_refusal(failed))
            continue;
        /* A result that the verifier rejects may be the very counterexample that is looked for. */
        sums->sums[slots->unverified] += failed != 0;
        w->kind->look(s, values);
        for (int v = 0; v < slots->values; v++) {
            exact_add(&sums->reals[slots->sum[v]], values[v]);
            exact_add(&sums->reals[slots->squares[v]], values[v] * values[v]);
        }
    }
    return true;
}

/* A checkpoint of format 1 has no sums, as it looked at no unverified trial. */
static tally_layout declare_slots(const experiment *kind)
{
    probe_slots *slots = allocate(1, sizeof *slots);
    tally_layout layout = {.slots = slots, .lacking_sums_are_zero = true};
    slots->unverified = declare_slot(&layout, SUM_SLOT, "unverified");
    for (const quantity *q = kind->quantities; q->name; q += width(q)) {
        for (int i = 0; i < width(q); i++, slots->values++) {
            slots->sum[slots->values] = declare_slot(&layout, REAL_SLOT, "%s %d", q->name, i);
            slots->squares[slots->values] =
                declare_slot(&layout, REAL_SLOT, "%s %d squared", q->name, i);
        }
    }
    return layout;
}

job probe_job(const probe_stage *stage)
{
    return (job){.context = stage,
                 .chunk = point_chunk(&stage->at),
                 .tally = declare_slots(stage->kind),
                 .open = open_worker,
                 .work = work};
}

json_t *probe_rows(const probe_stage *stage, const tally *sums, uint64_t trials)
{
    const probe_slots *slots = sums->layout.slots;
    json_t *points = json_array();
    uint64_t unverified = (uint64_t)sums->sums[slots->unverified];
    uint64_t samples = trials - sums->failures + unverified;
    int v = 0;
    for (const quantity *q = stage->kind->quantities; q->name; q += width(q)) {
        for (int i = 0; i < width(q); i++, v++) {
            double deviation = tally_deviation(sums, slots->sum[v], slots->squares[v], samples);
            json_t *row = add_row(points);
            put_text(row, "experiment", stage->kind->name);
            put_text(row, "quantity", q->name);
            put_real(row, "x", q->count > 1 ? q->first + i * q->step : NAN);
            put_text(row, "ensemble", source_name(stage->at.from));
            put_integer(row, "n", stage->at.n);
            put_real(row, "delta", stage->at.options.delta);
            put_integer(row, "trials", samples);
            put_integer(row, "failures", sums->failures);
            put_integer(row, "unverified", unverified);
            put_real(row, "mean", tally_mean(sums, slots->sum[v], samples));
            put_real(row, "ci95", half_interval(deviation, samples));
        }
    }
    return json_pack("{soso}", "points", points, "failed_trials", failure_rows(&stage->at, sums));
}
