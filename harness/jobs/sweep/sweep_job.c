#include "harness/jobs/sweep/sweep_job.h"

#include "harness/channels/bands.h"
#include "harness/jobs/rows.h"

#include <string.h>

typedef struct {
    const sweep_stage *stage;
    tiling order;
    batch trials;
    point in_doubles; /* for MEASURES_SAME_TRANSFORM */
    batch comparison;
    verifier *surveyor;      /* of the shares; may be NULL */
    channel_weight *weights; /* of the batch; NULL without --importance */
    event_meter *meter;
    buffer *tiles_done; /* which the later groups of events have yet to count */
    buffer *row_start;
    buffer *later_rows[MOST_STRANDS]; /* those of each strand wait for the strands before it */
} worker;

static void *open_worker(const void *context, pool *memory)
{
    worker *w = pool_allocate(memory, 1, sizeof *w);
    w->stage = context;
    w->row_start = pool_buffer(memory);
    w->order = tiling_of(w->stage->at, point_chunk(w->stage->at));
    for (int s = 1; s < w->order.strands; s++)
        w->later_rows[s] = pool_buffer(memory);
    batch_init(&w->trials, w->stage->at, tiling_capacity(w->order), memory);
    if (w->stage->at->method->measures & MEASURES_SAME_TRANSFORM) {
        w->in_doubles = *w->stage->at;
        w->in_doubles.options.arithmetic = ARITHMETIC_DOUBLE;
        point_settle(&w->in_doubles);
        batch_init(&w->comparison, &w->in_doubles, point_chunk(w->stage->at), memory);
    }
    if (w->stage->typed) {
        contract terms = shares_contract(w->stage->at, w->stage->typed);
        w->surveyor = verifier_new(&terms, memory);
    }
    if (point_has_weights(w->stage->at))
        w->weights = pool_allocate(memory, tiling_capacity(w->order), sizeof *w->weights);
    w->tiles_done = pool_buffer(memory);
    w->meter = meter_of_thread(w->stage->events);
    if (w->stage->writes_rows)
        start_trial_rows(w->stage->at, w->row_start);
    return w;
}

static void write_row(const worker *w, int i, uint64_t trial, buffer *out)
{
    fault status;
    cause_explain(w->trials.causes[i], &status);
    json_open(out, NULL, '{');
    json_write_written(out, w->row_start);
    json_write_count(out, "trial", trial_number(w->stage->at->from, trial));
    if (w->weights) {
        json_write_flag(out, "plain", w->weights[i].is_plain);
        json_write_real(out, "weight", weight_of(w->weights[i].halvings));
    }
    write_outcome(out, w->stage->at, &w->trials, i, w->trials.causes[i], status.text);
    json_close(out, '}');
    buffer_text(out, "\n");
}

static void add_plain(const worker *w, int from, int end, uint64_t first, tally *sums)
{
    const batch *trials = &w->trials;
    const sweep_slots *slots = sums->layout.slots;
    measures_add(&slots->measures, trials, from, end, first, sums);
    pairing_add(&slots->pairing, &w->stage->samples, trials, from, end, first, sums);
    for (int i = from; w->surveyor && i < end; i++)
        if (!trials->causes[i] && batch_has_basis(trials, i))
            shares_add(&slots->shares, shares_survey(w->surveyor, trials, i), sums);
}

/* The plain trials lie in short runs between the others. Trial 0 of the batch is `first`. */
static void add_weighted(worker *w, uint64_t first, tally *sums)
{
    const batch *trials = &w->trials;
    const point *at = trials->at;
    const sweep_slots *slots = sums->layout.slots;
    const number *channels = trials->channels ? trials->channels : (const number *)trials->bases;
    for (int i = 0, from = 0; i < trials->count; i++) {
        w->weights[i] = weigh_channel(&(trial_key){at->from->seed, first + i, at->rows, at->n},
                                      channels + (ptrdiff_t)i * at->rows * at->n, trials->scratch);
        far_tails_add(&slots->far, trials, i, w->weights[i], sums);
        if (w->weights[i].is_plain && i + 1 < trials->count)
            continue;
        add_plain(w, from, i + w->weights[i].is_plain, first, sums);
        from = i + 1;
    }
}

static void add_strand(worker *w, tile part, int strand, tally *sums, buffer *rows)
{
    const batch *trials = &w->trials;
    const sweep_slots *slots = sums->layout.slots;
    int from = strand * part.width, end = from + part.width;
    uint64_t first = strand_start(part, strand) - from;
    if (w->weights)
        add_weighted(w, first, sums);
    else
        add_plain(w, from, end, first, sums);
    for (int i = from; i < end; i++) {
        if (trials->reports[i].fell_back)
            sums->sums[slots->fell_back]++;
        if (trials->causes[i]) {
            tally_fail(sums, (failure){first + i, trials->causes[i]});
            sums->sums[slots->refused] += cause_is_refusal(trials->causes[i]);
        }
        if (w->stage->writes_rows)
            write_row(w, i, first + i, rows);
    }
}

static bool reduce_tile(worker *w, tile part, int group, tally *sums, fault *why)
{
    const sweep_slots *slots = sums->layout.slots;
    batch *trials = &w->trials;
    if (!(trials->warm ? batch_load_tile(trials, part, why)
                       : memo_load(&w->stage->shared, trials, part.first, part.width, why)))
        return false;
    if (point_is_timed(trials->at))
        timing_reduce(&slots->timing, w->meter, group, trials,
                      timing_stretch(&w->stage->samples, part.first, w->stage->trials), sums);
    else
        batch_reduce(trials);
    return true;
}

static bool run_tile(worker *w, tile part, tally *sums, fault *why)
{
    batch *trials = &w->trials;
    if (!reduce_tile(w, part, 0, sums, why))
        return false;
    if (point_is_timed(trials->at) && w->stage->events->groups > 1)
        buffer_add(w->tiles_done, &part, sizeof part);
    batch_verify(trials);
    trials->remembered = NULL;
    if (w->comparison.at)
        batch_compare_with_doubles(trials, &w->comparison);
    return true;
}

static bool work(void *state, uint64_t first, int count, tally *sums, writings *text, fault *why)
{
    worker *w = state;
    FOR_EACH_TILE (part, w->order, first, count) {
        if (!run_tile(w, part, sums, why))
            return false;
        for (int s = 0; s < part.strands; s++)
            add_strand(w, part, s, sums, text && s == 0 ? &text->stream[0] : w->later_rows[s]);
    }
    for (int s = 1; text && s < w->order.strands; s++) {
        buffer_add(&text->stream[0], w->later_rows[s]->data, w->later_rows[s]->length);
        buffer_clear(w->later_rows[s]);
    }
    return true;
}

/* Changing the group of events is dear, so each later one takes all the worker's tiles in a row. */
static bool count_later_groups(void *state, tally *sums, fault *why)
{
    worker *w = state;
    for (int group = 1; group < w->stage->events->groups; group++) {
        for (size_t at = 0; at < w->tiles_done->length; at += sizeof(tile)) {
            tile part;
            memcpy(&part, w->tiles_done->data + at, sizeof part);
            if (!reduce_tile(w, part, group, sums, why))
                return false;
        }
    }
    return true;
}

static tally_layout declare_slots(const sweep_stage *stage)
{
    sweep_slots *slots = allocate(1, sizeof *slots);
    tally_layout layout = pairing_layout(&slots->pairing);
    layout.slots = slots;
    measures_declare(&slots->measures, &layout, stage->at, SWEEP_ROWS, &stage->samples, "");
    slots->refused = declare_slot(&layout, SUM_SLOT, "refused");
    slots->fell_back = declare_slot(&layout, SUM_SLOT, "fell_back");
    timing_declare(&slots->timing, &layout, stage->events);
    if (stage->typed)
        shares_declare(&slots->shares, &layout);
    if (point_has_weights(stage->at))
        far_tails_declare(&slots->far, &layout);
    return layout;
}

job sweep_job(const sweep_stage *stage)
{
    tiling order = tiling_of(stage->at, point_chunk(stage->at));
    return (job){.context = stage,
                 .chunk = tiling_chunk(order),
                 .unit = order.length,
                 .writes = stage->writes_rows,
                 .tally = declare_slots(stage),
                 .open = open_worker,
                 .work = work,
                 .finish = count_later_groups};
}
