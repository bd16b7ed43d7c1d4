/* The files of a study: the result, the rows of --trials-out, and the checkpoint. */
#ifndef HARNESS_ENGINE_STUDY_FILES_H
#define HARNESS_ENGINE_STUDY_FILES_H

#include "harness/engine/checkpoint.h"
#include "harness/engine/plan.h"
#include "support/output.h"

typedef struct {
    output result, rows;
    char *checkpoint_path; /* NULL unless the result goes to a file */
    const json_t *parameters;
    checkpoint state;
    json_t *finished; /* on --resume: the result, if the run turns out to be over already */
} study_files;

/* Takes the outputs and, on --resume, the state of the earlier run. Clear them either way. */
bool study_files_open(study_files *files, const study_options *options, const json_t *parameters,
                      fault *why);
void study_files_clear(study_files *files);
/* The parameters of the run that --resume would take up, as a new reference; NULL if there is none
 * or it cannot be read. */
json_t *study_resumed_parameters(const study_options *options);

bool study_files_add_rows(study_files *files, const buffer *rows, fault *why);
/* Writes the checkpoint, with `sums` as the tally of the stage under way. */
bool study_files_save(study_files *files, const tally *sums, fault *why);
/* Puts the rows and the result in place. A complete result needs its checkpoint no more. */
bool study_files_publish(study_files *files, const json_t *document, bool complete, fault *why);

#endif
