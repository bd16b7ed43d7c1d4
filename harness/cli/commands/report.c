#include "analysis/report/report.h"
#include "analysis/report/companion.h"

#include "analysis/receivers/rivals.h"
#include "analysis/receivers/warm_starts.h"
#include "analysis/report/figures.h"
#include "analysis/rows/results.h"
#include "harness/cli/commands.h"
#include "harness/cli/commands/context.h"
#include "harness/cli/parser/request.h"
#include "support/output.h"

/* Each has an option of its name, and is written beside the results as NAME.json. */
typedef struct {
    option id;
    bool (*compare)(json_t *comparison, json_t *documents, fault *why);
    void (*print)(const json_t *comparison); /* may be NULL */
} comparison_kind;

static const comparison_kind comparisons[] = {{OPT_RIVALS, compare_reducers, print_choices},
                                              {OPT_WARM_START, compare_starts, NULL}};

static bool choose_comparison(const arguments *args, const comparison_kind **chosen, fault *why)
{
    for (const comparison_kind *kind = comparisons; kind < comparisons + LENGTH(comparisons);
         kind++) {
        if (args->given[kind->id] && *chosen)
            return FAIL(why, "--%s and --%s each make a report of their own; give one of them",
                        option_specs[(*chosen)->id].name, option_specs[kind->id].name);
        *chosen = args->given[kind->id] ? kind : *chosen;
    }
    return true;
}

static bool add_comparison(json_t *documents, const comparison_kind *kind, const arguments *args,
                           const char *folder, fault *why)
{
    const char *name = option_specs[kind->id].name;
    const json_t *earlier = json_object_get(documents, name);
    if (earlier && !text_is(earlier, "kind", name))
        return FAIL(why, "--%s writes %s.json, which is one of the results; rename that", name,
                    name);
    json_t *comparison = new_document(name, args);
    SCOPED(free_text) char *path = format_text("%s/%s.json", folder, name);
    bool done = kind->compare(comparison, documents, why) && write_document(path, comparison, why);
    if (done && kind->print && !is_standard_stream(args->value[OPT_OUTPUT]))
        kind->print(comparison);
    json_object_set_new(documents, name, comparison);
    return done;
}

static int run(const arguments *args, fault *why)
{
    const char *results = args->operand[0];
    const comparison_kind *wanted = NULL;
    if (!choose_comparison(args, &wanted, why))
        return EXIT_TROUBLE;
    json_auto_t *documents = load_results(results, wanted ? option_specs[wanted->id].name : NULL,
                                          reported_tables(), why);
    if (!documents)
        return EXIT_TROUBLE;
    SCOPED(free_text) char *folder = folder_of(results);
    SCOPED(free_text)
    char *path = args->given[OPT_OUTPUT] ? format_text("%s", args->value[OPT_OUTPUT])
                                         : format_text("%s/report.html", folder);
    SCOPED(output_clear) output file = {0};
    SCOPED(buffer_clear) buffer page = {0};
    mark_companion(documents);
    attach_checks(documents);
    figure_request all = {0};
    bool ready = output_open(&file, path, why) &&
                 (!wanted || add_comparison(documents, wanted, args, folder, why));
    json_auto_t *figures = ready ? draw_figures(documents, &all, folder, why) : NULL;
    bool done = figures && append_report(&page, documents, figures, folder, why) &&
                output_write(&file, page.data, page.length, why) && output_commit(&file, why);
    return done ? 0 : EXIT_TROUBLE;
}

const command report_command = {
    .name = "report",
    .operands = "RESULTS",
    .summary = "draw the figures and write one HTML page of verdicts, figures and tables",
    .details = "Draws the figures beside the results, as plot does, and writes one HTML file that "
               "needs nothing else: the verdicts, the figures and tables, and how to rerun.",
    .examples = "  lllbench report results/latest\n  lllbench report sweep.json -o sweep.html\n",
    .options = (const option_use[]){{OPT_OUTPUT, NULL,
                                     "the HTML file; by default, report.html beside the results"},
                                    {.id = OPT_RIVALS},
                                    {OPT_WARM_START, NULL,
                                     "hold the runs with a warm start against those without, and "
                                     "write warm-start.json beside the results"},
                                    END_OF_OPTIONS},
    .operand_count = 1,
    .run = run,
};
