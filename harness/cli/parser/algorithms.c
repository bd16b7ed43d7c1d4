/* The list of --algorithm. */
#include "harness/cli/parser/grid.h"
#include "support/spelling.h"

#include <string.h>

static void choose(buffer *chosen, const algorithm *row, bool by_all)
{
    chosen_algorithm *earlier = (chosen_algorithm *)chosen->data;
    for (size_t i = 0; i < chosen->length / sizeof *earlier; i++) {
        if (earlier[i].row == row) {
            earlier[i].by_all &= by_all;
            return;
        }
    }
    buffer_add(chosen, &(chosen_algorithm){.row = row, .by_all = by_all}, sizeof *earlier);
}

static bool is_in_group(const algorithm *row, const char *name)
{
    return strcmp(name, "all") == 0 || (strcmp(name, "paper") == 0 && is_of_paper(row)) ||
           strcmp(name, row->family) == 0;
}

/* A kernel's name goes before a family's. With detectors, "all" has the baseline too. */
static bool choose_name(buffer *chosen, const char *name, const arguments *args)
{
    const algorithm *named = strcmp(name, "none") == 0 ? &no_reduction : algorithm_find(name);
    bool all = strcmp(name, "all") == 0, known = named;
    for (int i = 0; !named && algorithm_at(i); i++) {
        if (is_in_group(algorithm_at(i), name)) {
            choose(chosen, algorithm_at(i), all);
            known = true;
        }
    }
    if (named || (all && args->value[OPT_DETECTOR]))
        choose(chosen, named ? named : &no_reduction, all);
    return known;
}

static bool choose_plugins(buffer *chosen, const plugin_set *plugins, const char *name)
{
    bool known = false;
    for (const plugin *one = plugins->item; one && one < plugins->item + plugins->count; one++) {
        if (strcmp(name, one->kernel.row.name) == 0 || strcmp(name, PLUGIN_FAMILY) == 0) {
            choose(chosen, &one->kernel.row, false);
            known = true;
        }
    }
    return known;
}

static bool reject_name(const char *name, const plugin_set *plugins, fault *why)
{
    if (strcmp(name, EXTERNAL_NAME) == 0)
        return FAIL(why, "--algorithm external needs --transforms FILE, which sweep and ber take");
    SCOPED(buffer_clear) buffer allowed = {0};
    for (int i = 0; i < plugins->count; i++)
        buffer_format(&allowed, "%s, ", plugins->item[i].kernel.row.name);
    for (int i = 0; algorithm_at(i); i++)
        buffer_format(&allowed, "%s, ", algorithm_at(i)->name);
    reject_value(why, OPT_ALGORITHM, name, "%snone, a family, paper or all", allowed.data);
    buffer_text(&allowed, "none paper all");
    for (int i = 0; algorithm_at(i); i++)
        buffer_format(&allowed, " %s", algorithm_at(i)->family);
    return suggest_name(why, name, allowed.data);
}

bool read_algorithms(const request *asked, buffer *chosen, fault *why)
{
    const arguments *args = asked->args;
    const plugin_set *plugins = &asked->plugins;
    bool alone = args->verb->one_point, names_a_plugin = false;
    bool plugin_is_default = alone && plugins->count > 0 && !args->given[OPT_ALGORITHM];
    if (plugin_is_default && plugins->count > 1)
        return FAIL(why, "%s runs one algorithm; choose a plug-in with --algorithm",
                    args->verb->name);
    FOR_EACH_PART (name, plugin_is_default ? PLUGIN_FAMILY : args->value[OPT_ALGORITHM], ",") {
        name += strspn(name, " ");
        if (choose_plugins(chosen, plugins, name))
            names_a_plugin = true;
        else if (args->given[OPT_TRANSFORMS] &&
                 (strcmp(name, EXTERNAL_NAME) == 0 || strcmp(name, asked->brought.row.name) == 0))
            choose(chosen, &asked->brought.row, false);
        else if (!choose_name(chosen, name, args))
            return reject_name(name, plugins, why);
    }
    if (!names_a_plugin && !alone)
        choose_plugins(chosen, plugins, PLUGIN_FAMILY);
    if (args->given[OPT_TRANSFORMS])
        choose(chosen, &asked->brought.row, false);
    return true;
}
