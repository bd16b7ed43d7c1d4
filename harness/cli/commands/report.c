#include "analysis/report/report.h"

#include "analysis/receivers/rivals.h"
#include "analysis/report/figures.h"
#include "analysis/rows/results.h"
#include "harness/cli/commands.h"
#include "harness/cli/commands/context.h"
#include "harness/cli/parser/request.h"
#include "support/output.h"

static bool add_rivals(json_t *documents, const arguments *args, const char *folder, fault *why)
{
    const json_t *earlier = json_object_get(documents, "rivals");
    if (earlier && !text_is(earlier, "kind", "rivals"))
        return FAIL(why, "--rivals writes rivals.json, which is one of the results; rename that");
    json_t *rivals = new_document("rivals", args);
    SCOPED(free_text) char *path = format_text("%s/rivals.json", folder);
    bool done = compare_reducers(rivals, documents, why) && write_document(path, rivals, why);
    if (done && !is_standard_stream(args->value[OPT_OUTPUT]))
        print_choices(rivals);
    json_object_set_new(documents, "rivals", rivals);
    return done;
}

static int run(const arguments *args, fault *why)
{
    const char *results = args->operand[0];
    json_auto_t *documents =
        load_results(results, args->given[OPT_RIVALS] ? "rivals" : NULL, REPORTED_TABLES, why);
    if (!documents)
        return EXIT_TROUBLE;
    SCOPED(free_text) char *folder = folder_of(results);
    SCOPED(free_text)
    char *path = args->given[OPT_OUTPUT] ? format_text("%s", args->value[OPT_OUTPUT])
                                         : format_text("%s/report.html", folder);
    SCOPED(output_clear) output file = {0};
    SCOPED(buffer_clear) buffer page = {0};
    attach_checks(documents);
    figure_request all = {0};
    bool ready = output_open(&file, path, why) &&
                 (!args->given[OPT_RIVALS] || add_rivals(documents, args, folder, why));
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
                                    END_OF_OPTIONS},
    .operand_count = 1,
    .run = run,
};
