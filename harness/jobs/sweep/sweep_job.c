#include "harness/jobs/sweep/sweep_job.h"

#include "counters/clock.h"
#include "harness/jobs/methods/external.h"
#include "harness/jobs/sweep/shares.h"
#include "harness/jobs/word_counts.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    const sweep_stage *stage;
    batch trials;
    point in_doubles; /* in single precision, what it is compared with */
    batch comparison;
    uint64_t *values;   /* of one count, for each trial of the chunk */
    verifier *surveyor; /* of the shares; may be NULL */
    event_meter *meter;
    buffer row_start;
} worker;

static slot_name name_slot(const void *context, slot_kind kind, int index)
{
    static const char *const sums[EVENTS] = {
        [REFUSED] = "refused",     [FINISHED] = "fully_reduced",
        [B1_BOUND] = "b1_bound",   [NANOSECONDS] = "time_ns",
        [FELL_BACK] = "fell_back", [SAME_TRANSFORM] = "same_transform"};
    const sweep_stage *stage = context;
    if (kind == DISTRIBUTION_SLOT && index >= first_word_count(stage->at))
        return slot_called("%s", word_count_name(index - first_word_count(stage->at)));
    if (kind == REAL_SLOT && index == SQUARED_SHORTEST_GS)
        return slot_called("%s squared", quality_name(SHORTEST_GS));
    int first_full = kind == REAL_SLOT ? full_slots.real : full_slots.distribution;
    if (kind != SUM_SLOT && index >= first_full)
        return conditioning_slot_name(kind, index - first_full);
    if (kind != SUM_SLOT)
        return slot_called("%s",
                           kind == REAL_SLOT ? quality_name(index) : distribution_name(index));
    if (index < EVENTS)
        return slot_called("%s", sums[index]);
    if (index >= first_share(stage))
        return shares_slot_name(index - first_share(stage));
    return slot_called("papi_%s%s", stage->events->name[(index - EVENTS) / 2],
                       (index - EVENTS) % 2 ? " trials" : "");
}

static void *open_worker(const void *context)
{
    worker *w = allocate(1, sizeof *w);
    w->stage = context;
    batch_init(&w->trials, w->stage->at, point_chunk(w->stage->at));
    w->values = allocate(point_chunk(w->stage->at), sizeof *w->values);
    if (is_single(&w->stage->at->options)) {
        w->in_doubles = *w->stage->at;
        w->in_doubles.options.arithmetic = ARITHMETIC_DOUBLE;
        point_settle(&w->in_doubles);
        batch_init(&w->comparison, &w->in_doubles, point_chunk(w->stage->at));
    }
    if (w->stage->typed) {
        contract terms = shares_contract(w->stage->at, w->stage->typed);
        w->surveyor = verifier_new(&terms);
    }
    w->meter = meter_of_thread(w->stage->events);
    if (w->stage->writes_rows)
        point_open_row(w->stage->at, &w->row_start);
    return w;
}

static void close_worker(void *state)
{
    worker *w = state;
    batch_clear(&w->trials);
    batch_clear(&w->comparison);
    free(w->values);
    verifier_free(w->surveyor);
    buffer_clear(&w->row_start);
    free(w);
}

/* The batch is reduced once for each group of events. The time and the exported counts are those
 * of the first run. */
static void measure_kernel(worker *w, tally *sums)
{
    const event_list *events = w->stage->events;
    for (int group = 0; group == 0 || group < events->groups; group++) {
        long long before[MOST_EVENTS] = {0}, after[MOST_EVENTS] = {0};
        meter_read(w->meter, group, before);
        uint64_t start = clock_ns();
        batch_reduce(&w->trials);
        if (group == 0) {
            sums->sums[NANOSECONDS] += clock_ns() - start;
            for (int i = 0; i < w->trials.count; i++)
                events_export(w->trials.reports[i].counts);
        }
        bool counted = meter_read(w->meter, group, after);
        for (int e = 0; counted && e < events->count; e++) {
            if (events->group[e] == group) {
                sums->sums[EVENTS + 2 * e] += (uint64_t)(after[e] - before[e]);
                sums->sums[EVENTS + 2 * e + 1] += w->trials.count;
            }
        }
    }
}

static void count_trial(const batch *trials, int i, uint64_t trial, tally *sums)
{
    const finding *found = &trials->findings[i];
    sums->sums[FELL_BACK] += trials->reports[i].fell_back;
    if (trials->causes[i]) {
        tally_fail(sums, (failure){trial, trials->causes[i]});
        sums->sums[REFUSED] += cause_is_refusal(trials->causes[i]);
        return;
    }
    if (trials->at->options.word_length) {
        uint64_t counts[WORD_COUNTS];
        word_counts_of(trials, i, counts);
        tally_word_counts(sums, first_word_count(trials->at), counts, trial);
        if (counts[WORDS_NOT_UNIMODULAR])
            return;
    }
    for (int kind = 0; kind < QUALITY_KINDS; kind++)
        exact_add(&sums->reals[kind], found->quality[kind]);
    if (trials->at->full_quality) {
        double square = found->quality[SHORTEST_GS] * found->quality[SHORTEST_GS];
        if (isnormal(square))
            exact_add(&sums->reals[SQUARED_SHORTEST_GS], square);
        else
            sums->unmeasured[REAL_SLOT][SQUARED_SHORTEST_GS] = true;
    }
    sums->sums[FINISHED] += found->finished;
    sums->sums[B1_BOUND] += found->b1_bound;
}

static uint64_t value_of(const batch *trials, int i, int kind)
{
    return kind == TRANSFORM_BITS ? (uint64_t)trials->findings[i].transform_bits
                                  : trials->reports[i].counts[kind];
}

/* Many counts are the same in every trial, and those are added once for the whole chunk. */
static void add_counts(worker *w, uint64_t first, tally *sums)
{
    const batch *trials = &w->trials;
    uint64_t varies[DISTRIBUTIONS] = {[TRANSFORM_BITS] = 1};
    uint64_t *restrict values = w->values;
    cause failures = 0;
    for (int i = 0; i < trials->count; i++) {
        failures |= trials->causes[i];
        for (int kind = 0; kind < COUNT_KINDS; kind++)
            varies[kind] |= trials->reports[i].counts[kind] ^ trials->reports[0].counts[kind];
    }
    for (int kind = 0; kind < DISTRIBUTIONS; kind++) {
        distribution *d = &sums->distributions[kind];
        bool has_gaps = failures || value_of(trials, 0, kind) == UNKNOWN_COUNT;
        /* Only UNKNOWN_COUNT has its top bit set. */
        has_gaps |= varies[kind] >> 63;
        for (int i = 0, count = trials->count; varies[kind] && i < count; i++)
            values[i] = value_of(trials, i, kind);
        if (!has_gaps && varies[kind])
            distribution_add_all(d, values, first, trials->count);
        else if (!has_gaps)
            distribution_add_run(d, value_of(trials, 0, kind), first, trials->count);
        for (int i = 0; has_gaps && i < trials->count; i++)
            if (!trials->causes[i] && value_of(trials, i, kind) != UNKNOWN_COUNT)
                distribution_add(d, value_of(trials, i, kind), first + i);
    }
}

static bool work(void *state, uint64_t first, int count, tally *sums, writings *text, fault *why)
{
    worker *w = state;
    batch *trials = &w->trials;
    if (!memo_load(&w->stage->shared, trials, first, count, why))
        return false;
    if (external_of(trials->at))
        batch_reduce(trials);
    else
        measure_kernel(w, sums);
    batch_verify(trials);
    trials->remembered = NULL;
    if (is_single(&trials->at->options))
        sums->sums[SAME_TRANSFORM] += batch_count_same_transforms(trials, &w->comparison);
    add_counts(w, first, sums);
    for (int i = 0; i < count; i++) {
        count_trial(trials, i, first + i, sums);
        if (w->surveyor && !trials->causes[i] && batch_has_basis(trials, i)) {
            finding found = shares_survey(w->surveyor, trials, i);
            shares_add(&found, sums->sums + first_share(w->stage));
        }
        double conditioning[CONDITIONING_KINDS];
        if (trials->meter)
            batch_conditioning(trials, i, conditioning);
        if (trials->meter && !trials->causes[i] && batch_has_basis(trials, i))
            tally_conditioning(sums, full_slots, conditioning, first + i);
        if (text) {
            fault status;
            cause_explain(trials->causes[i], &status);
            buffer *row = &text->stream[0];
            buffer_add(row, w->row_start.data, w->row_start.length);
            buffer_text(row, "\"trial\": ");
            buffer_decimal(row, first + i);
            buffer_text(row, ", ");
            append_outcome(row, trials->causes[i], status.text, trials->reports[i].counts,
                           &trials->findings[i]);
            if (trials->meter)
                append_conditioning(row, conditioning);
            append_word_counts(row, trials, i);
            buffer_text(row, "}\n");
        }
    }
    return true;
}

job sweep_job(const sweep_stage *stage)
{
    bool full = stage->at->full_quality;
    tally_layout layout = {.sums = first_share(stage) + (stage->typed ? shares_slots() : 0),
                           .reals = full ? FULL_REALS : QUALITY_KINDS,
                           .distributions = first_word_count(stage->at) +
                                            (stage->at->options.word_length ? WORD_COUNTS : 0),
                           .name = name_slot,
                           .context = stage};
    return (job){.context = stage,
                 .chunk = point_chunk(stage->at),
                 .writes = stage->writes_rows,
                 .tally = layout,
                 .open = open_worker,
                 .work = work,
                 .close = close_worker};
}
