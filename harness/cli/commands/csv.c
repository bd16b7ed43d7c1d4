#include "analysis/export/csv.h"
#include "analysis/rows/results.h"
#include "analysis/rows/trial_rows.h"
#include "harness/cli/commands.h"
#include "harness/cli/parser/choices.h"
#include "harness/cli/parser/request.h"
#include "support/output.h"
#include "support/spelling.h"
#include "support/text.h"

enum {
    BYTES_PER_WRITE = 1 << 16
};

typedef struct {
    const char *path;
    input in;
    json_t *document;   /* NULL for the rows of --trials-out */
    const json_t *rows; /* of the document */
    selection chosen;
    const table_format *format;
    json_t *found, *columns;
    output file;
    buffer text;
} export_job;

static bool choose_table(export_job *job, const char *name, fault *why)
{
    job->rows = json_object_get(job->document, name);
    if (json_is_array(job->rows))
        return true;
    SCOPED(buffer_clear) buffer names = {0};
    FOR_EACH_MEMBER (key, value, job->document)
        if (json_is_array(value))
            buffer_format(&names, " %s", key);
    reject_value(why, OPT_TABLE, name, "one of this file's:%s", names.data);
    return suggest_name(why, name, names.data);
}

static bool open_rows(export_job *job, const arguments *args, fault *why)
{
    if (!input_open(&job->in, job->path, why))
        return FAIL_AT(why, "%s", job->path);
    if (holds_trial_rows(&job->in))
        return !args->given[OPT_TABLE] ||
               FAIL(why, "--table: %s holds the rows of --trials-out, and no other", job->path);
    job->document = read_result(&job->in, job->path, ONLY_TABLES(args->value[OPT_TABLE]), why);
    return job->document && choose_table(job, args->value[OPT_TABLE], why);
}

static bool visit_rows(export_job *job, row_visitor *visit, fault *why)
{
    if (!job->document)
        return visit_trial_rows(&job->in, job->path, visit, job, why);
    FOR_EACH_ROW (row, job->rows)
        if (!visit(job, row, why))
            return false;
    return true;
}

static bool survey_row(void *context, const json_t *row, fault *why)
{
    (void)why;
    export_job *job = context;
    if (selection_takes(&job->chosen, row))
        note_columns(job->found, row);
    return true;
}

static bool flush_text(export_job *job, fault *why)
{
    size_t length = job->text.length;
    job->text.length = 0;
    return output_write(&job->file, job->text.data, length, why);
}

static bool write_row(void *context, const json_t *row, fault *why)
{
    export_job *job = context;
    if (selection_takes(&job->chosen, row))
        append_row(&job->text, job->format, job->columns, row);
    return job->text.length < BYTES_PER_WRITE || flush_text(job, why);
}

static bool choose_format(export_job *job, const arguments *args, fault *why)
{
    static const char *const names[] = {"csv", "latex", NULL};
    static const table_format *const formats[] = {&csv_format, &latex_format};
    int index = has_suffix(args->value[OPT_OUTPUT], ".tex");
    if (!option_choice(args, OPT_FORMAT, names, &index, why))
        return false;
    job->format = formats[index];
    return true;
}

static bool write_table(export_job *job, const arguments *args, fault *why)
{
    json_auto_t *names = option_names(args, OPT_COLUMNS);
    job->columns = choose_columns(job->found, names, why);
    if (!job->columns)
        return FAIL_AT(why, "--columns");
    if (job->format == &latex_format && json_object_size(job->columns) == 0)
        return FAIL(why, "the table is empty, and LaTeX has no table without columns");
    append_head(&job->text, job->format, job->columns);
    if (!output_open(&job->file, args->value[OPT_OUTPUT], why) || !visit_rows(job, write_row, why))
        return false;
    buffer_text(&job->text, job->format->closing);
    return flush_text(job, why) && output_commit(&job->file, why);
}

static int run(const arguments *args, fault *why)
{
    export_job job = {.path = args->operand[0], .found = json_object()};
    protect_input(job.path);
    bool done = choose_format(&job, args, why) && read_selection(args, &job.chosen, why) &&
                open_rows(&job, args, why) && visit_rows(&job, survey_row, why) &&
                selection_is_met(&job.chosen, why) && write_table(&job, args, why);
    output_clear(&job.file);
    buffer_clear(&job.text);
    json_decref(job.columns);
    json_decref(job.found);
    selection_clear(&job.chosen);
    json_decref(job.document);
    input_clear(&job.in);
    return done ? 0 : EXIT_TROUBLE;
}

const command csv_command = {
    .name = "csv",
    .operands = "RESULT.json",
    .summary = "export a table of a result as CSV or LaTeX",
    .details = "Writes one table of any result file, or the rows of --trials-out, as CSV for "
               "MATLAB, pgfplots or a spreadsheet, or as a LaTeX tabular. In CSV a missing number "
               "is NaN, and text that could start a formula gets an apostrophe before it.",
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
