/* How far a study has come, and the file that keeps it. docs/long-runs.md gives the format. */
#ifndef HARNESS_ENGINE_CHECKPOINT_H
#define HARNESS_ENGINE_CHECKPOINT_H

#include "harness/engine/plan.h"

enum {
    CHECKPOINT_VERSION = 3
};

typedef struct checkpoint {
    uint64_t version;              /* of the file that was read */
    uint64_t stage, done;          /* the stage under way, and its finished trials */
    uint64_t rows_size, rows_hash; /* of the --trials-out rows of all finished trials */
    buffer history;                /* a line of JSON for each finished stage */
    buffer sums;                   /* the saved tally of the stage under way */
    bool began_in_format_1, began_before_format_3;
} checkpoint;

void checkpoint_clear(checkpoint *state);

bool checkpoint_write(const char *path, const json_t *parameters, const checkpoint *state,
                      fault *why);
/* Refuses bytes that are damaged, of a later version, or from other parameters. */
bool checkpoint_parse(const buffer *bytes, const json_t *parameters, checkpoint *state, fault *why);
/* A new reference; NULL if the bytes are no checkpoint. */
json_t *checkpoint_parameters(const buffer *bytes);
/* Names the first difference. */
bool same_parameters(json_t *saved, const json_t *wanted, fault *why);

#endif
