/* The forerunner of export, which scripts still call. */
#include "analysis/export/latex.h"
#include "analysis/export/source.h"
#include "harness/cli/commands.h"
#include "harness/cli/parser/choices.h"
#include "harness/cli/parser/request.h"
#include "support/output.h"
#include "support/text.h"

enum {
    BYTES_PER_WRITE = 1 << 16
};

typedef struct {
    row_source rows;
    selection chosen;
    const table_format *format;
    json_t *found, *columns;
    output file;
    buffer text;
} csv_job;

static bool survey_row(void *context, const json_t *row, fault *why)
{
    (void)why;
    csv_job *job = context;
    if (selection_takes(&job->chosen, row))
        note_columns(job->found, row);
    return true;
}

static bool write_row(void *context, const json_t *row, fault *why)
{
    csv_job *job = context;
    if (selection_takes(&job->chosen, row))
        append_row(&job->text, job->format, job->columns, row);
    return job->text.length < BYTES_PER_WRITE || output_drain(&job->file, &job->text, why);
}

static bool choose_format(csv_job *job, const arguments *args, fault *why)
{
    static const char *const names[] = {"csv", "latex", NULL};
    static const table_format *const formats[] = {&csv_format, &latex_format};
    int index = has_suffix(args->value[OPT_OUTPUT], ".tex");
    if (has_suffix(args->value[OPT_OUTPUT], ".mat"))
        return FAIL(why, "csv writes no .mat file; 'lllbench export' does");
    if (!option_choice(args, OPT_FORMAT, names, &index, why))
        return false;
    job->format = formats[index];
    return true;
}

static bool write_table(csv_job *job, const arguments *args, fault *why)
{
    json_auto_t *names = option_names(args, OPT_COLUMNS);
    job->columns = choose_columns(job->found, names, why);
    if (!job->columns)
        return FAIL_AT(why, "--columns");
    if (job->format == &latex_format && json_object_size(job->columns) == 0)
        return FAIL(why, "the table is empty, and LaTeX has no table without columns");
    append_head(&job->text, job->format, job->columns);
    if (!output_open(&job->file, args->value[OPT_OUTPUT], why) ||
        !row_source_visit(&job->rows, write_row, job, why))
        return false;
    buffer_text(&job->text, job->format->closing);
    return output_drain(&job->file, &job->text, why) && output_commit(&job->file, why);
}

static int run(const arguments *args, fault *why)
{
    csv_job job = {.found = json_object()};
    const char *table = args->given[OPT_TABLE] ? args->value[OPT_TABLE] : NULL;
    bool done = choose_format(&job, args, why) && read_selection(args, &job.chosen, why) &&
                row_source_open(&job.rows, args->operand[0], table, why) &&
                row_source_visit(&job.rows, survey_row, &job, why) &&
                selection_is_met(&job.chosen, why) && write_table(&job, args, why);
    output_clear(&job.file);
    buffer_clear(&job.text);
    json_decref(job.columns);
    json_decref(job.found);
    selection_clear(&job.chosen);
    row_source_clear(&job.rows);
    return done ? 0 : EXIT_TROUBLE;
}

const command csv_command = {
    .name = "csv",
    .operands = "RESULT.json",
    .summary = "export a table of a result as CSV or LaTeX",
    .details = "Writes one table of any result file, or the rows of --trials-out, as CSV for "
               "MATLAB, pgfplots or a spreadsheet, or as a LaTeX tabular. In CSV a missing number "
               "is NaN, and text that could start a formula gets an apostrophe before it. "
               "'lllbench export' does this and more.",
    .examples = "  lllbench csv sweep.json -o sweep.csv\n"
                "  lllbench csv sweep.json --table tails --count swaps --n 8\n"
                "  lllbench csv sweep.json --columns algorithm,n,flops_mean -o table.tex\n",
    .options = (const option_use[]){{OPT_TABLE, "points", NULL},
                                    {.id = OPT_COLUMNS},
                                    SELECTION_OPTIONS,
                                    {.id = OPT_COUNT_NAME},
                                    {.id = OPT_FORMAT},
                                    {OPT_OUTPUT, "-", "the file to write"},
                                    END_OF_OPTIONS},
    .operand_count = 1,
    .run = run,
};
