/* What a command tells the engine about its long run. */
#ifndef HARNESS_ENGINE_PLAN_H
#define HARNESS_ENGINE_PLAN_H

#include "harness/engine/runner.h"
#include "support/json.h"

/* Flags among the parameters in a checkpoint, which are no part of the run's identity. */
#define BEGAN_IN_FORMAT_1 "began_in_format_1"
#define BEGAN_BEFORE_FORMAT_3 "began_before_format_3"

struct checkpoint;

typedef struct {
    const char *output, *rows; /* -o and --trials-out; may be NULL */
    int threads;
    bool resume, quiet;
    double checkpoint_seconds;
    /* Optional: rewrites a checkpoint that was read as this release would have written it. */
    void (*upgrade)(struct checkpoint *state, const json_t *parameters, const void *subject);
    const void *subject; /* for that: what the stages measure */
} study_options;

typedef struct {
    void *self;
    /* {schema, kind, context: {parameters}}. The parameters are all that decides the statistics. */
    json_t *document;
    int stages;
    /* Notes for the terminal, once the outputs are known to be writable. */
    void (*announce)(const void *self);
    /* The job of a stage, whose stream 0 is the rows, and a few words on it. The caller clears the
     * layout of its tally. */
    job (*begin)(void *self, int stage, char *label, size_t size);
    /* The stage's cost beside the others'. */
    double (*weight)(const void *self, int stage);
    /* The number of trials at which to ask again, or `done` if the stage is over; and the number
     * at which it is expected to end. The first may depend only on `done`, or on the tally at a
     * number that it gave before. */
    uint64_t (*goal)(const void *self, const tally *sums, uint64_t done, double *expected);
    /* The rows that the stage adds to each table: {"points": [...], "failed_trials": [...]}.
     * If it has several points, a row of another table says which is its own, from 0, in "point".
     */
    json_t *(*conclude)(const void *self, const tally *sums, uint64_t done);
    /* For people: the head of the table when `rows` is NULL, and then each stage's rows. */
    void (*show)(const json_t *rows);
    /* Optional: adds, and shows, what follows from all the stages together. */
    void (*summarise)(const void *self, json_t *document, bool show);
} study;

static inline json_t *parameters_of(const json_t *document)
{
    return json_object_get(json_object_get(document, "context"), "parameters");
}

#endif
