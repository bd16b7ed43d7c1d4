#include "analysis/report/companion.h"
#include "analysis/report/figures.h"
#include "analysis/rows/results.h"
#include "harness/cli/commands.h"
#include "harness/cli/parser/choices.h"
#include "harness/cli/parser/request.h"
#include "support/output.h"
#include "support/text.h"

#include <string.h>

/* Files in different folders may have one name, so a name that is taken gives way to the path. */
static bool add_results(json_t *documents, const char *path, fault *why)
{
    json_auto_t *more = load_results(path, NULL, reported_tables(), why);
    mark_companion(more);
    SCOPED(free_text) char *shown = printable(path);
    FOR_EACH_MEMBER (name, document, more) {
        SCOPED(free_text)
        char *full = format_text(json_object_size(more) > 1 ? "%s/%s" : "%s%.0s", shown, name);
        json_object_set(documents, json_object_get(documents, name) ? full : name, document);
    }
    return more != NULL;
}

/* The first `mark` with no space after it, so that "a, b = 1" is one name. Cuts the text there, and
 * returns the rest or NULL. */
static char *cut_at(char *text, char mark)
{
    char *at = strchr(text, mark);
    while (at && at[1] == ' ')
        at = strchr(at + 1, mark);
    if (at)
        *at++ = '\0';
    return at;
}

static bool read_wording(figure_request *asked, const arguments *args, fault *why)
{
    SCOPED(free_text)
    char *title = args->given[OPT_TITLE] ? printable(args->value[OPT_TITLE]) : NULL;
    SCOPED(free_text)
    char *list = args->given[OPT_LEGEND] ? printable(args->value[OPT_LEGEND]) : NULL;
    asked->title = json_text(title);
    asked->legend = json_object();
    for (char *old = list, *rest; old; old = rest) {
        rest = cut_at(old, ',');
        const char *name = cut_at(old, '=');
        if (!*old || !name || !*name || *name == '_')
            return reject_value(why, OPT_LEGEND, args->value[OPT_LEGEND],
                                "OLD=NEW for each curve, as in lll=LLL,mine=Proposed; a new name "
                                "cannot start with _");
        json_object_set_new(asked->legend, old, json_string(name));
    }
    return true;
}

static bool read_figure_request(figure_request *asked, const arguments *args, fault *why)
{
    static const char *const sizes[] = {"page", "column", NULL};
    const char *output = args->value[OPT_OUTPUT];
    int size = 0;
    if (!read_selection(args, &asked->chosen, why) || !read_wording(asked, args, why) ||
        !option_choice(args, OPT_SIZE, sizes, &size, why))
        return false;
    asked->size = sizes[size];
    asked->names = option_names(args, OPT_FIGURE);
    asked->overlays = args->operand[1] || asked->chosen.wanted;
    for (int i = 0; output && i < 4; i++)
        if (has_suffix(output, (const char *[]){".pdf", ".png", ".svg", ".eps"}[i]))
            asked->file = strrchr(output, '/') ? strrchr(output, '/') + 1 : output;
    return true;
}

static void name_figures(const json_t *figures, const char *folder, const char *file)
{
    FOR_EACH_ROW (figure, figures) {
        SCOPED(free_text)
        char *path = format_text("%s/%s", folder, file ? file : get_text(figure, "name"));
        SCOPED(free_text) char *shown = printable(path);
        printf("%s%s\n", shown, file ? "" : ".png and .pdf");
    }
}

static int run(const arguments *args, fault *why)
{
    figure_request asked = {0};
    json_auto_t *documents = json_object(), *figures = NULL;
    bool read = read_figure_request(&asked, args, why);
    for (int i = 0; read && i < MOST_OPERANDS && args->operand[i]; i++)
        read = add_results(documents, args->operand[i], why);
    const char *output = args->value[OPT_OUTPUT];
    SCOPED(free_text)
    char *folder = output && !asked.file ? format_text("%s", output)
                                         : folder_of(output ? output : args->operand[0]);
    if (read && (!asked.file || output_spares_inputs(output, why))) {
        attach_checks(documents);
        figures = draw_figures(documents, &asked, folder, why);
    }
    size_t count = json_array_size(figures);
    if (figures && count == 0)
        fault_set(
            why,
            "%s has nothing to draw; plot takes results of sweep, ber, claims and reduce --trace",
            args->operand[0]);
    name_figures(figures, folder, asked.file);
    json_decref(asked.names);
    json_decref(asked.title);
    json_decref(asked.legend);
    selection_clear(&asked.chosen);
    return count > 0 ? 0 : EXIT_TROUBLE;
}

const command plot_command = {
    .name = "plot",
    .operands = "RESULTS...",
    .summary = "draw the figures of result files, or of a folder of them",
    .details = "Draws PNG and PDF figures of a sweep, a bit error rate run, traces from reduce, or "
               "the folder of make paper. Several files are drawn over each other, and chosen "
               "algorithms share one panel. It needs a Python with matplotlib, and honours PYTHON.",
    .examples = "  lllbench plot results/latest\n"
                "  lllbench plot rayleigh.json measured.json --algorithm lll -o figures\n"
                "  lllbench plot sweep.json --figure flops_ccdf --algorithm lll,effective,deep \\\n"
                "      --n 8 --size column --title '' --legend lll=LLL -o ccdf.pdf\n",
    .options = (const option_use[]){{.id = OPT_FIGURE},
                                    SELECTION_OPTIONS,
                                    {OPT_SIZE, "page", NULL},
                                    {.id = OPT_TITLE},
                                    {.id = OPT_LEGEND},
                                    {OPT_OUTPUT, NULL,
                                     "the folder to draw into, by default that of the results; or "
                                     "a .pdf, .png, .svg or .eps file for one figure"},
                                    END_OF_OPTIONS},
    .operand_count = 1,
    .takes_more_operands = true,
    .run = run,
};
