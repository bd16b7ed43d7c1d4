#include "harness/channels/files/matrix_write.h"
#include "harness/cli/commands.h"
#include "harness/cli/commands/context.h"
#include "harness/cli/parser/remarks.h"
#include "harness/jobs/reduce/reduce_job.h"
#include "harness/jobs/reduce/test_vectors.h"
#include "results/context_keys.h"
#include "support/output.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    request asked;
    reduce_stage stage;
    matrix_writer to[COMPLAINTS]; /* by stream; one of text uses only the file */
    writings text;
    tally sums;
    int complaints;
    bool made_folder; /* that of --vectors-out */
} reduction;

static bool open_vectors(reduction *run, const arguments *args, fault *why)
{
    static const char *const names[COMPLAINTS] = {[INPUT_WORDS] = "input.hex",
                                                  [EXPECTED_WORDS] = "expected.hex",
                                                  [WORD_LAYOUT] = "layout.vh"};
    const char *folder = args->value[OPT_VECTORS_OUT];
    const matrix_file *file = &run->asked.from.file;
    if (request_point(&run->asked, 0)->method->gives != GIVES_WORDS)
        return FAIL(why, "--vectors-out needs --word-length and an algorithm that takes it");
    if (matrix_file_run_end(file, 0) < file->count)
        return FAIL(why, "--vectors-out needs matrices of one shape, and these differ");
    run->made_folder = mkdir(folder, ACCESSPERMS) == 0;
    if (!run->made_folder && errno != EEXIST)
        return FAIL(why, "--vectors-out: cannot make the folder '%s': %s", folder, strerror(errno));
    for (int s = INPUT_WORDS; s <= WORD_LAYOUT; s++) {
        SCOPED(free_text) char *path = format_text("%s/%s", folder, names[s]);
        if (!output_open(&run->to[s].file, path, why))
            return false;
    }
    return true;
}

static bool open_outputs(reduction *run, const arguments *args, fault *why)
{
    const char *paths[COMPLAINTS] = {[JSON_ROWS] = args->value[OPT_OUTPUT],
                                     [TABLE_ROWS] = "-",
                                     [REDUCED_BASES] = args->value[OPT_REDUCED_OUT],
                                     [TRANSFORMS] = args->value[OPT_TRANSFORM_OUT]};
    const matrix_file *file = &run->asked.from.file;
    if (args->given[OPT_TRACE] && !paths[JSON_ROWS])
        return FAIL(why, "--trace needs -o FILE, which holds the trace");
    if ((paths[REDUCED_BASES] || paths[TRANSFORMS]) && matrix_file_run_end(file, 0) < file->count)
        return FAIL(why, "the matrices differ in shape, so they cannot be one array; use -o");
    for (int s = 0; s < COMPLAINTS; s++)
        if (s != TABLE_ROWS && is_standard_stream(paths[s]))
            paths[TABLE_ROWS] = NULL;
    for (int s = 0; s < COMPLAINTS; s++)
        run->stage.wanted[s] = s < INPUT_WORDS ? paths[s] != NULL : args->given[OPT_VECTORS_OUT];
    matrix_stack bases = {.size = point_shape(request_point(&run->asked, 0)),
                          .stack = file->stack_shape,
                          .stack_axes = file->stack_axes,
                          .variable = "B",
                          .fallback = MATRICES_NPY};
    matrix_stack transforms = bases;
    transforms.size.m = bases.size.n;
    transforms.variable = "U";
    return output_open(&run->to[JSON_ROWS].file, paths[JSON_ROWS], why) &&
           output_open(&run->to[TABLE_ROWS].file, paths[TABLE_ROWS], why) &&
           matrix_writer_open(&run->to[REDUCED_BASES], paths[REDUCED_BASES], &bases, why) &&
           matrix_writer_open(&run->to[TRANSFORMS], paths[TRANSFORMS], &transforms, why) &&
           (!args->given[OPT_VECTORS_OUT] || open_vectors(run, args, why));
}

static void announce(const request *asked)
{
    const matrix_file *file = &asked->from.file;
    point at = *request_point(asked, 0);
    source_announce(&asked->from);
    remark_on_points(asked);
    for (uint64_t i = 0; i < file->count; i = matrix_file_run_end(file, i)) {
        matrix_file_shape(file, i, &at.rows, &at.n);
        warn_if_slow(&at);
    }
}

static void add_heads(reduction *run, const arguments *args)
{
    json_auto_t *head = new_document("reduce", args);
    run->asked.trials = run->asked.from.file.count;
    describe_run(head, &run->asked);
    point *at = request_point(&run->asked, 0);
    at->context_keys = context_keys(head, at->options.algorithm->name);
    json_open_document(&run->text.stream[JSON_ROWS], head, "points");
    append_table_head(&run->text.stream[TABLE_ROWS]);
}

static bool write_matrices(matrix_writer *writer, const buffer *doubles, fault *why)
{
    size_t count = doubles->length / sizeof(double) / basis_doubles(writer->size);
    return matrix_writer_add(writer, (const double *)doubles->data, count, why);
}

static bool write_out(reduction *run, fault *why)
{
    for (int s = 0; s < COMPLAINTS; s++) {
        const buffer *bytes = &run->text.stream[s];
        bool written = s == REDUCED_BASES || s == TRANSFORMS
                           ? write_matrices(&run->to[s], bytes, why)
                           : output_write(&run->to[s].file, bytes->data, bytes->length, why);
        if (!written)
            return false;
    }
    char *lines = run->text.stream[COMPLAINTS].data;
    for (const char *line;
         run->complaints < NAMED_FAILURES && (line = strsep(&lines, "\n")) && *line;
         run->complaints++)
        say("%s: %s", run->asked.from.path, line);
    writings_clear(&run->text);
    return true;
}

/* Matrices of a shape that cannot be reduced share one line, which repeats no warning. */
static void complain_of_shape(reduction *run, uint64_t first, uint64_t end)
{
    buffer *lines = &run->text.stream[COMPLAINTS];
    fault misfit;
    if (point_check_shape(&run->stage.at, &misfit))
        return;
    if (run->asked.from.file.axes_doubt.text[0])
        misfit.text[strcspn(misfit.text, ";")] = '\0';
    if (end - first > 1)
        buffer_format(lines, "matrices %" PRIu64 " to %" PRIu64 ": ", first, end - 1);
    else
        buffer_format(lines, "matrix %" PRIu64 ": ", first);
    buffer_format(lines, "%s\n", misfit.text);
}

static bool reduce_all(reduction *run, fault *why)
{
    const matrix_file *file = &run->asked.from.file;
    point *at = &run->stage.at;
    *at = *request_point(&run->asked, 0);
    for (uint64_t first = 0, end, same_until = 0; first < file->count; first = end) {
        matrix_file_shape(file, first, &at->rows, &at->n);
        point_settle(at);
        if (first == same_until) {
            same_until = matrix_file_run_end(file, first);
            complain_of_shape(run, first, same_until);
        }
        job task = reduce_job(&run->stage);
        end = first + longest_range(&task, run->asked.study.threads);
        end = end < same_until ? end : same_until;
        if (!run_trials(&task, run->asked.study.threads, first, end, &run->sums, &run->text, why) ||
            !write_out(run, why))
            return false;
    }
    json_close_document(&run->text.stream[JSON_ROWS]);
    if (run->stage.wanted[WORD_LAYOUT])
        append_vector_layout(&run->text.stream[WORD_LAYOUT], at,
                             (uint64_t)run->sums.sums[MATRICES_IN_WORDS]);
    output *files[COMPLAINTS];
    for (int s = 0; s < COMPLAINTS; s++)
        files[s] = &run->to[s].file;
    return write_out(run, why) && output_commit_all(files, LENGTH(files), why);
}

static int run_reduce(const arguments *args, fault *why)
{
    reduction run = {.stage.traces = args->given[OPT_TRACE]};
    tally_init(&run.sums, reduce_tally);
    bool done =
        request_read(&run.asked, args, args->operand[0], why) &&
        request_is_single(&run.asked, why) && open_outputs(&run, args, why) &&
        source_survey(&run.asked.from, args->given[OPT_NORMALIZE], run.asked.study.threads, why);
    if (done) {
        announce(&run.asked);
        add_heads(&run, args);
        done = reduce_all(&run, why);
        json_decref(request_point(&run.asked, 0)->context_keys);
    }
    if (done)
        remark_on_clips(&run.asked,
                        (double)run.sums.sums[INPUT_CLIPS] / (double)run.asked.from.file.count,
                        run.stage.at.options.integer_bits);
    if (done && run.sums.failures > NAMED_FAILURES)
        say("%" PRIu64 " of %" PRIu64 " matrices were not reduced", run.sums.failures,
            run.asked.from.file.count);
    for (int s = 0; s < COMPLAINTS; s++)
        matrix_writer_clear(&run.to[s]);
    if (!done && run.made_folder)
        rmdir(args->value[OPT_VECTORS_OUT]);
    writings_clear(&run.text);
    request_clear(&run.asked);
    int status = !done ? EXIT_TROUBLE : run.sums.failures ? EXIT_CHECK_FAILED : 0;
    tally_clear(&run.sums);
    return status;
}

const command reduce_command = {
    .name = "reduce",
    .operands = "FILE",
    .summary = "reduce the matrices of a file",
    .details = "Reduces and verifies each matrix of a .npy, .npz, .mat, HDF5, JSON, fplll or text "
               "file; - is "
               "standard input. A matrix that is refused gets the cause as its status, and the "
               "rest are still reduced.",
    .examples = "  lllbench reduce channel.csv --delta 0.99\n"
                "  lllbench reduce channels.mat --variable H --transform-out U.mat -o out.json\n"
                "  echo '[[1 0][7 1]]' | lllbench reduce -\n",
    .options = (const option_use[]){{OPT_ALGORITHM, "lll", "one kernel from 'lllbench list'"},
                                    {OPT_DELTA, "0.75", NULL},
                                    {OPT_SUPER_ITERATIONS, "full", NULL},
                                    FILE_OPTIONS,
                                    RECIPE_OPTIONS,
                                    KERNEL_OPTIONS,
                                    {OPT_NODE_LIMIT, "1e8", NULL},
                                    {OPT_QUALITY, "basic", NULL},
                                    {.id = OPT_OUTPUT},
                                    {.id = OPT_REDUCED_OUT},
                                    {.id = OPT_TRANSFORM_OUT},
                                    {.id = OPT_VECTORS_OUT},
                                    {.id = OPT_TRACE},
                                    END_OF_OPTIONS},
    .operand_count = 1,
    .run = run_reduce,
    .one_point = true,
};
