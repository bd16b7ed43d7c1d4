#include "analysis/export/complete.h"
#include "analysis/export/formats.h"
#include "analysis/export/source.h"
#include "analysis/rows/results.h"
#include "harness/cli/commands.h"
#include "harness/cli/parser/choices.h"
#include "harness/cli/parser/request.h"
#include "support/output.h"
#include "support/text.h"

#include <sys/stat.h>

enum {
    BYTES_PER_WRITE = 1 << 16
};

typedef struct {
    row_source rows;
    char *name; /* for the column "run" */
} named_source;

typedef struct {
    named_source *sources, *current;
    size_t count;
    bool mixes_kinds;
    selection chosen;
    survey seen;
    const export_format *format;
    exported_table table;
    output file;
} export_job;

static void export_job_clear(export_job *job)
{
    for (size_t i = 0; i < job->count; i++) {
        row_source_clear(&job->sources[i].rows);
        free(job->sources[i].name);
    }
    for (size_t i = 0; job->table.held && i < json_object_size(job->table.columns); i++)
        buffer_clear(&job->table.held[i]);
    free(job->sources);
    free(job->table.held);
    json_decref(job->table.columns);
    buffer_clear(&job->table.out);
    survey_clear(&job->seen);
    selection_clear(&job->chosen);
    output_clear(&job->file);
}

static bool choose_format(export_job *job, const arguments *args, fault *why)
{
    static const export_format *const formats[] = {&json_export, &csv_export, &latex_export,
                                                   &mat_export};
    const char *path = args->value[OPT_OUTPUT], *names[LENGTH(formats) + 1] = {0};
    int by_name = -1, asked = -1;
    for (int i = 0; i < LENGTH(formats); i++) {
        names[i] = formats[i]->name;
        by_name = has_suffix(path, formats[i]->suffix) ? i : by_name;
    }
    if (!option_choice(args, OPT_FORMAT, names, &asked, why))
        return false;
    if (asked >= 0 && by_name >= 0 && asked != by_name)
        return FAIL(why, "--format %s does not suit the name %s", names[asked], path);
    if (asked < 0 && by_name < 0 && !is_standard_stream(path))
        return FAIL(why,
                    "cannot write %s: end the name in .json, .csv, .tex or .mat, or give "
                    "--format",
                    path);
    job->format = formats[asked >= 0 ? asked : by_name >= 0 ? by_name : 0];
    return true;
}

/* Files in different folders may have one name, so a name that is taken gives way to the path. */
static row_source *add_source(export_job *job, const char *path)
{
    const char *base = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    const char *dot = strrchr(base, '.');
    bool has_ending = has_suffix(base, ".json") || has_suffix(base, ".jsonl");
    char *name = format_text("%.*s", (int)(has_ending ? (size_t)(dot - base) : strlen(base)), base);
    for (size_t i = 0; i < job->count; i++) {
        if (strcmp(job->sources[i].name, name) == 0) {
            free(name);
            name = format_text("%s", path);
        }
    }
    job->sources = reallocate(job->sources, job->count + 1, sizeof *job->sources);
    job->sources[job->count] = (named_source){.name = name};
    return &job->sources[job->count++].rows;
}

/* The points of a folder are those of its runs, and not of what was worked out from them. */
static bool add_folder(export_job *job, const char *folder, fault *why)
{
    static const char *const runs[] = {"sweep", "ber", "probe", "reduce", NULL};
    const char *table = job->table.name;
    size_t before = job->count;
    json_auto_t *documents = load_results(folder, NULL, ONLY_TABLES(table), why);
    FOR_EACH_MEMBER (name, document, documents) {
        if (json_is_array(json_object_get(document, table)) &&
            (strcmp(table, "points") != 0 || find_name(runs, get_text(document, "kind")) >= 0)) {
            SCOPED(free_text) char *path = format_text("%s/%s.json", folder, name);
            *add_source(job, path) =
                (row_source){.document = json_incref(document), .table = table};
        }
    }
    return documents &&
           (job->count > before || FAIL(why, "no run in %s has a table '%.100s'", folder, table));
}

static const char *kind_of(const named_source *source)
{
    return source->rows.document ? get_text(source->rows.document, "kind") : "trials";
}

static bool open_sources(export_job *job, const arguments *args, fault *why)
{
    const char *table = args->given[OPT_TABLE] ? job->table.name : NULL;
    for (int i = 0; i < MOST_OPERANDS && args->operand[i]; i++) {
        const char *path = args->operand[i];
        struct stat about;
        for (int before = 0; before < i; before++)
            if (same_file(path, args->operand[before]))
                return FAIL(why, "%s is given twice", path);
        if (stat(path, &about) == 0 && S_ISDIR(about.st_mode)
                ? !add_folder(job, path, why)
                : !row_source_open(add_source(job, path), path, table, why))
            return false;
    }
    for (const named_source *source = job->sources; source < job->sources + job->count; source++) {
        job->mixes_kinds |= strcmp(kind_of(source), kind_of(job->sources)) != 0;
        if (!result_is_complete(source->rows.document))
            say("note: %s is incomplete", source->name);
        complete_rows(source->rows.document, job->table.name);
    }
    return true;
}

/* Whether the row is chosen. If so, it is told where it comes from. */
static bool takes_row(export_job *job, const json_t *row)
{
    if (!selection_takes(&job->chosen, row))
        return false;
    if (!job->current->rows.document)
        complete_trial_row((json_t *)row);
    if (job->count > 1)
        put_text((json_t *)row, "run", job->current->name);
    if (job->mixes_kinds)
        put_text((json_t *)row, "run_kind", kind_of(job->current));
    return true;
}

static bool note_row(void *context, const json_t *row, fault *why)
{
    (void)why;
    export_job *job = context;
    if (takes_row(job, row))
        survey_row(&job->seen, row, kind_of(job->current));
    return true;
}

static bool write_row(void *context, const json_t *row, fault *why)
{
    export_job *job = context;
    if (takes_row(job, row)) {
        job->format->add(&job->table, row);
        job->table.rows_done++;
    }
    return job->table.out.length < BYTES_PER_WRITE ||
           output_drain(&job->file, &job->table.out, why);
}

static bool visit_rows(export_job *job, row_visitor *visit, fault *why)
{
    for (job->current = job->sources; job->current < job->sources + job->count; job->current++)
        if (!row_source_visit(&job->current->rows, visit, job, why))
            return false;
    return true;
}

static bool write_table(export_job *job, const arguments *args, fault *why)
{
    exported_table *table = &job->table;
    json_auto_t *names = option_names(args, OPT_COLUMNS);
    table->seen = &job->seen;
    table->columns = survey_columns(&job->seen, table->name, names, job->format->is_for_page, why);
    if (!table->columns || !job->format->open(table, why))
        return false;
    table->held = allocate(json_object_size(table->columns), sizeof *table->held);
    return output_open(&job->file, args->value[OPT_OUTPUT], why) &&
           visit_rows(job, write_row, why) &&
           (!job->format->close || job->format->close(table, why)) &&
           output_drain(&job->file, &table->out, why) && output_commit(&job->file, why);
}

static int run(const arguments *args, fault *why)
{
    SCOPED(export_job_clear) export_job job = {.table.name = args->value[OPT_TABLE]};
    survey_init(&job.seen);
    bool done = choose_format(&job, args, why) && read_selection(args, &job.chosen, why) &&
                open_sources(&job, args, why) && visit_rows(&job, note_row, why) &&
                selection_is_met(&job.chosen, why) && write_table(&job, args, why);
    return done ? 0 : EXIT_TROUBLE;
}

const command export_command = {
    .name = "export",
    .operands = "RESULTS...",
    .summary = "make one flat table of results, as JSON, CSV, LaTeX or a MAT-file",
    .details = "Writes the rows of result files, of a folder of them or of --trials-out as one "
               "table: the keys and the usual statistics, with the paper's bounds. JSON is a list "
               "of flat records, a .mat file a struct of columns, and LaTeX a table for a paper, "
               "with each mean and its interval in one cell.",
    .examples = "  lllbench export sweep.json -o points.json\n"
                "  lllbench export rayleigh.json measured.json --columns flops -o flops.mat\n"
                "  lllbench export sweep.json --n 8 --delta 0.75 -o table.tex\n"
                "  lllbench export sweep.json --table tails --count swaps --n 8 -o tail.csv\n",
    .options =
        (const option_use[]){
            {OPT_TABLE, "points", NULL},
            {OPT_COLUMNS, NULL,
             "columns; counts, such as flops for all its statistics; or all. Keys that tell the "
             "rows apart are always added"},
            SELECTION_OPTIONS,
            {.id = OPT_COUNT_NAME},
            {OPT_FORMAT, NULL,
             "json, csv, latex or mat; by default as the name says, or json on standard output"},
            {OPT_OUTPUT, "-", "a .json, .csv, .tex or .mat file"},
            END_OF_OPTIONS},
    .operand_count = 1,
    .takes_more_operands = true,
    .run = run,
};
