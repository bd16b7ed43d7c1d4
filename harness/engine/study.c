/* A stage runs in segments of a fraction of a second. Between segments the state is whole, and that
 * state is what a checkpoint or an interrupted result holds. */
#include "harness/engine/study.h"

#include "counters/clock.h"
#include "harness/engine/cluster.h"
#include "harness/engine/interrupt.h"
#include "harness/engine/progress.h"
#include "harness/engine/segment.h"
#include "harness/engine/study_files.h"
#include "results/context_keys.h"
#include "support/scoped.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SEGMENT_SECONDS 0.5
/* A run is long if, after the first of these times, it promises to take the second. */
#define SECONDS_TO_JUDGE 1.0
#define LONG_RUN_SECONDS 30.0

/* The speed of a short segment is a poor guess, so the next one grows by no more than this. */
enum {
    MOST_GROWTH = 64
};

typedef struct {
    const study *plan;
    const study_options *options;
    study_files files;
    tally_layout layout; /* of the stage under way */
    tally sums;
    progress bar;
    bool shows_table, said_unsaved;
    double weight_done, weight_total;
    uint64_t saved_ns;
    double saving_seconds;
} study_state;

/* Each row of a side table gets the index of its point among all of the document. That is null if
 * an earlier release, which did not say, finished a stage of several points. */
static void add_rows(json_t *document, json_t *rows)
{
    const json_t *points = json_object_get(rows, "points");
    size_t first = json_array_size(json_object_get(document, "points"));
    FOR_EACH_MEMBER (name, table, rows) {
        FOR_EACH_ROW (row, table == points ? NULL : table) {
            const json_t *own = json_object_get(row, "point");
            double place = json_array_size(points) == 1 ? 0 : own ? json_number_value(own) : NAN;
            json_object_set_new(row, "point", json_count((double)first + place));
        }
        json_array_extend(json_object_get(document, name), table);
    }
}

/* Adds the rows of a finished stage to the document, shows them, and moves on to the next stage. */
static bool keep_stage(study_state *run, json_t *rows, fault *why)
{
    run->weight_done += run->plan->weight(run->plan->self, (int)run->files.state.stage++);
    add_rows(run->plan->document, rows);
    progress_hide(&run->bar);
    FOR_EACH_ROW (failed, json_object_get(rows, "failed_trials"))
        say("%s", get_text(failed, "message"));
    if (run->shows_table)
        run->plan->show(rows);
    return flush_table(why);
}

static bool publish(study_state *run, bool complete, fault *why)
{
    const study *plan = run->plan;
    put_flag(plan->document, "complete", complete);
    fill_missing_fields(json_object_get(plan->document, "points"));
    fill_missing_fields(json_object_get(plan->document, "failed_trials"));
    if (plan->summarise)
        plan->summarise(plan->self, plan->document, run->shows_table && complete);
    add_context_keys(plan->document);
    return study_files_publish(&run->files, plan->document, complete, why);
}

static void save_on_signal(void *context)
{
    study_state *run = context;
    fault why;
    progress_hide(&run->bar);
    if (run->files.state.done > 0) {
        json_auto_t *rows = run->plan->conclude(run->plan->self, &run->sums, run->files.state.done);
        add_rows(run->plan->document, rows);
    }
    /* A script that runs us has its own way to pass --resume. */
    const char *resuming = getenv("LLLBENCH_RESUME_WITH");
    if (!study_files_save(&run->files, &run->sums, &why) || !publish(run, false, &why))
        say("interrupted; %s", why.text);
    else if (run->files.checkpoint_path)
        say("interrupted; %s holds what is done, and %s goes on from there", run->files.result.name,
            resuming ? resuming : "--resume");
}

/* Called within a hold, which it lifts while the trials run. */
static bool run_segment(study_state *run, const job *task, uint64_t end, fault *why)
{
    checkpoint *state = &run->files.state;
    tally sums SCOPED(tally_clear) = {0};
    writings text SCOPED(writings_clear) = {0};
    tally_init(&sums, task->tally);
    interrupt_release();
    bool sound = segment_run(run->plan, task, run->options->threads, (int)state->stage, state->done,
                             end, &sums, &text, why);
    interrupt_hold();
    if (!sound || !study_files_add_rows(&run->files, &text.stream[0], why))
        return false;
    tally_merge(&run->sums, &sums);
    state->done = end;
    if (seconds_since(run->saved_ns) >= run->options->checkpoint_seconds) {
        uint64_t start = clock_ns();
        sound = study_files_save(&run->files, &run->sums, why);
        run->saving_seconds += run->files.checkpoint_path ? seconds_since(start) : 0;
        run->saved_ns = clock_ns();
    }
    return sound;
}

static void note_if_unsaved(study_state *run, double share)
{
    double seconds = seconds_since(run->bar.start_ns);
    if (run->options->output || run->said_unsaved || seconds < SECONDS_TO_JUDGE ||
        seconds < share * LONG_RUN_SECONDS)
        return;
    progress_hide(&run->bar);
    say("note: without -o FILE, this long run saves no result and cannot be resumed");
    run->said_unsaved = true;
}

static bool run_stage(study_state *run, const job *task, const char *label, fault *why)
{
    const study *plan = run->plan;
    const checkpoint *state = &run->files.state;
    int ranks = cluster_size(), threads = run->options->threads;
    double shortest = (double)task->chunk * threads * ranks, length = shortest, expected;
    double longest = (double)longest_range(task, threads) * ranks;
    double seconds = fmin(SEGMENT_SECONDS, run->options->checkpoint_seconds);
    for (uint64_t goal;
         (goal = plan->goal(plan->self, &run->sums, state->done, &expected)) > state->done;) {
        double weight =
            plan->weight(plan->self, (int)state->stage) * (double)state->done / expected;
        double share = (run->weight_done + weight) / run->weight_total;
        note_if_unsaved(run, share);
        progress_update(&run->bar, share, label);
        uint64_t count = (uint64_t)fmin(length, (double)(goal - state->done)), start = clock_ns();
        if (!run_segment(run, task, state->done + count, why))
            return false;
        double fitting = (double)count * fmin(seconds / seconds_since(start), MOST_GROWTH);
        length = fmin(longest, shortest * ceil(fitting / shortest));
    }
    return true;
}

static bool next_stage(study_state *run, fault *why)
{
    const study *plan = run->plan;
    checkpoint *state = &run->files.state;
    char label[128];
    job task = plan->begin(plan->self, (int)state->stage, label, sizeof label);
    layout_clear(&run->layout);
    run->layout = task.tally;
    tally_clear(&run->sums);
    tally_init(&run->sums, task.tally);
    byte_reader saved = read_bytes(state->sums.data, state->sums.length);
    if (state->done > 0 && !tally_load(&run->sums, &saved))
        return FAIL(why, "cannot resume from %s: it is damaged", run->files.checkpoint_path);
    if (!run_stage(run, &task, label, why))
        return false;
    json_auto_t *rows = plan->conclude(plan->self, &run->sums, state->done);
    json_append(&state->history, rows);
    buffer_text(&state->history, "\n");
    state->done = 0;
    return keep_stage(run, rows, why);
}

/* Takes up the stages that an earlier run finished. */
static bool replay_history(study_state *run, fault *why)
{
    checkpoint *state = &run->files.state;
    uint64_t stages = state->stage;
    const char *line = state->history.data;
    for (state->stage = 0; state->stage < stages;) {
        const char *end = state->stage < (uint64_t)run->plan->stages ? strchr(line, '\n') : NULL;
        json_auto_t *rows = end ? json_parse(line, end - line, 0, why) : NULL;
        if (!rows)
            return FAIL(why, "cannot resume from %s: it is damaged", run->files.checkpoint_path);
        if (!keep_stage(run, rows, why))
            return false;
        line = end + 1;
    }
    return true;
}

static bool run_stages(study_state *run, fault *why)
{
    const study *plan = run->plan;
    for (int stage = 0; stage < plan->stages; stage++)
        run->weight_total += plan->weight(plan->self, stage);
    put_flag(plan->document, "complete", false);
    json_object_set_new(plan->document, "points", json_array());
    json_object_set_new(plan->document, "failed_trials", json_array());
    plan->announce(plan->self);
    if (run->shows_table)
        plan->show(NULL);
    if (!replay_history(run, why))
        return false;
    progress_start(&run->bar, run->options->quiet);
    interrupt_on(save_on_signal, run);
    while (run->files.state.stage < (uint64_t)plan->stages)
        if (!next_stage(run, why))
            return false;
    progress_hide(&run->bar);
    if (!publish(run, true, why)) {
        fault ignored;
        study_files_save(&run->files, &run->sums, &ignored);
        return false;
    }
    progress_finish(&run->bar, run->saving_seconds);
    return flush_table(why);
}

static int status_of(const json_t *document)
{
    return json_array_size(json_object_get(document, "failed_trials")) > 0 ? EXIT_CHECK_FAILED : 0;
}

int study_run(const study *plan, const study_options *options, fault *why)
{
    if (cluster_rank() > 0)
        return segments_serve(plan, options->threads, why) ? 0 : EXIT_TROUBLE;
    study_state run = {.plan = plan,
                       .options = options,
                       .saved_ns = clock_ns(),
                       .shows_table = !is_standard_stream(options->output) &&
                                      !is_standard_stream(options->rows)};
    int status = EXIT_TROUBLE;
    interrupt_hold();
    if (study_files_open(&run.files, options, parameters_of(plan->document), why)) {
        if (run.files.finished) {
            say("%s is complete already", options->output);
            status = status_of(run.files.finished);
        } else if (run_stages(&run, why)) {
            status = status_of(plan->document);
        }
    }
    progress_hide(&run.bar);
    interrupt_on(NULL, NULL);
    study_files_clear(&run.files);
    tally_clear(&run.sums);
    layout_clear(&run.layout);
    interrupt_release();
    if (status != EXIT_TROUBLE)
        segments_end();
    return status;
}
