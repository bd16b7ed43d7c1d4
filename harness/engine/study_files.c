#include "harness/engine/study_files.h"

#include "results/fields.h"
#include "support/input.h"
#include "support/scoped.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool holds_rows(const char *path, const checkpoint *state)
{
    input in SCOPED(input_clear) = {0};
    fault ignored;
    uint64_t hash;
    return input_open(&in, path, &ignored) && input_hash(&in, state->rows_size, &hash, &ignored) &&
           hash == state->rows_hash;
}

/* After a kill the rows are in the partial file, with more behind them that will be made again.
 * After Ctrl-C they were put in place, and are taken back. */
static bool resume_rows(study_files *files, const char *path, fault *why)
{
    output *rows = &files->rows;
    if (!output_reopen(rows, path, why))
        return false;
    if (!rows->partial)
        return !path || FAIL(why, "--resume needs --trials-out to be a regular file");
    rows->precious = lseek(rows->descriptor, 0, SEEK_END) > 0;
    if (!holds_rows(rows->partial, &files->state)) {
        if (!holds_rows(rows->target, &files->state) || rename(rows->target, rows->partial) != 0)
            return FAIL(why, "cannot resume: %s no longer holds the rows of the earlier run", path);
        rows->precious = true;
        output_clear(rows);
        if (!output_reopen(rows, path, why))
            return false;
    }
    rows->precious = true;
    off_t size = (off_t)files->state.rows_size;
    return (ftruncate(rows->descriptor, size) == 0 &&
            lseek(rows->descriptor, size, SEEK_SET) == size) ||
           FAIL(why, "cannot write %s: %s", path, strerror(errno));
}

static json_t *finished_result(const char *path)
{
    buffer text SCOPED(buffer_clear) = {0};
    fault ignored;
    json_auto_t *result =
        read_file(path, &text, &ignored) ? json_parse(text.data, text.length, 0, &ignored) : NULL;
    return get_flag(result, "complete") ? json_incref(result) : NULL;
}

static char *checkpoint_path_of(const char *target)
{
    return format_text("%s.checkpoint", target);
}

json_t *study_resumed_parameters(const study_options *options)
{
    if (!options->resume || !options->output || is_standard_stream(options->output))
        return NULL;
    char *target SCOPED(free_text) = output_target(options->output);
    char *path SCOPED(free_text) = checkpoint_path_of(target);
    buffer bytes SCOPED(buffer_clear) = {0};
    fault ignored;
    struct stat about;
    if (read_file(path, &bytes, &ignored))
        return checkpoint_parameters(&bytes);
    json_auto_t *result =
        stat(target, &about) == 0 && S_ISREG(about.st_mode) ? finished_result(target) : NULL;
    return json_incref(parameters_of(result));
}

/* A complete result is never replaced by that of another run. Lost rows are made again. */
static bool take_finished(study_files *files, const study_options *options, fault *why)
{
    json_auto_t *result = finished_result(files->result.target);
    if (result && !same_parameters(parameters_of(result), files->parameters, why))
        return FAIL_AT(why,
                       "cannot resume %s, which is complete (leave out --resume to replace it)",
                       options->output);
    if (!options->rows || access(options->rows, F_OK) == 0)
        files->finished = json_incref(result);
    return true;
}

bool study_files_open(study_files *files, const study_options *options, const json_t *parameters,
                      fault *why)
{
    *files = (study_files){.parameters = parameters, .state.rows_hash = HASH_START};
    if (!output_open(&files->result, options->output, why))
        return false;
    if (!files->result.target)
        return options->resume ? FAIL(why, "--resume needs -o FILE: the checkpoint lies beside it")
                               : output_open(&files->rows, options->rows, why);
    const char *path = files->checkpoint_path = checkpoint_path_of(files->result.target);
    if (same_file(path, options->rows))
        return FAIL(why, "--trials-out: %s is where the checkpoint goes", path);
    if (!output_spares_inputs(path, why))
        return false;
    if (access(path, F_OK) != 0)
        return (!options->resume || take_finished(files, options, why)) &&
               (files->finished || output_open(&files->rows, options->rows, why));
    if (!options->resume)
        return FAIL(why, "%s holds an unfinished run; add --resume to go on with it, or delete it",
                    path);
    buffer bytes SCOPED(buffer_clear) = {0};
    if (!read_file(path, &bytes, why) || !checkpoint_parse(&bytes, parameters, &files->state, why))
        return FAIL_AT(why, "cannot resume from %s", path);
    if (options->upgrade)
        options->upgrade(&files->state, parameters, options->subject);
    return resume_rows(files, options->rows, why);
}

void study_files_clear(study_files *files)
{
    output_clear(&files->rows);
    output_clear(&files->result);
    checkpoint_clear(&files->state);
    json_decref(files->finished);
    free(files->checkpoint_path);
}

bool study_files_add_rows(study_files *files, const buffer *rows, fault *why)
{
    if (!output_write(&files->rows, rows->data, rows->length, why))
        return false;
    files->state.rows_size += rows->length;
    files->state.rows_hash = hash_bytes(files->state.rows_hash, rows->data, rows->length);
    return true;
}

bool study_files_save(study_files *files, const tally *sums, fault *why)
{
    if (!files->checkpoint_path)
        return true;
    files->state.sums.length = 0;
    if (files->state.done > 0)
        tally_save(sums, &files->state.sums);
    if (!output_sync(&files->rows, why) ||
        !checkpoint_write(files->checkpoint_path, files->parameters, &files->state, why))
        return false;
    files->rows.precious = true;
    return true;
}

bool study_files_publish(study_files *files, const json_t *document, bool complete, fault *why)
{
    buffer text SCOPED(buffer_clear) = {0};
    json_append_document(&text, document);
    output *both[] = {&files->rows, &files->result};
    bool published = output_write(&files->result, text.data, text.length, why) &&
                     output_commit_all(both, LENGTH(both), why);
    if (published && complete && files->checkpoint_path)
        unlink(files->checkpoint_path);
    return published;
}
