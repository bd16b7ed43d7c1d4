#include "harness/cli/parser/algorithms.h"

#include "harness/engine/cluster.h"
#include "harness/engine/study.h"
#include "harness/jobs/methods/external.h"

#include "support/spelling.h"

#include <stdlib.h>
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

/* In format 1 "all" meant the paper's kernels, and a run that began so must be able to go on. Only
 * rank 0 reads the run's files. */
static bool resumes_with_the_papers(const arguments *args)
{
    study_options options = {.output = args->value[OPT_OUTPUT], .resume = args->given[OPT_RESUME]};
    json_t *saved = cluster_rank() == 0 ? study_resumed_parameters(&options) : NULL;
    const json_t *names = json_object_get(saved, "algorithm");
    uint64_t same = get_flag(saved, BEGAN_IN_FORMAT_1);
    for (int i = 0; algorithm_at(i); i++) {
        bool ran = false;
        for (size_t j = 0; j < json_array_size(names); j++) {
            const char *name = json_string_value(json_array_get(names, j));
            ran |= name && strcmp(name, algorithm_at(i)->name) == 0;
        }
        same &= ran == is_of_paper(algorithm_at(i));
    }
    json_decref(saved);
    if (same)
        say("note: this run began with the paper's kernels alone, so 'all' stands for those");
    cluster_broadcast(&same, 1);
    return same;
}

static bool is_in_group(const algorithm *row, const char *word)
{
    return strcmp(word, "all") == 0 || (strcmp(word, "paper") == 0 && is_of_paper(row)) ||
           strcmp(word, row->family) == 0;
}

/* A kernel's name goes before a family's. With detectors, "all" has the baseline too. */
static bool choose_name(buffer *chosen, const char *word, const arguments *args)
{
    const algorithm *named = strcmp(word, "none") == 0 ? &no_reduction : algorithm_find(word);
    bool all = strcmp(word, "all") == 0, known = named;
    const char *group = all && resumes_with_the_papers(args) ? "paper" : word;
    for (int i = 0; !named && algorithm_at(i); i++) {
        if (is_in_group(algorithm_at(i), group)) {
            choose(chosen, algorithm_at(i), all);
            known = true;
        }
    }
    if (named || (all && args->value[OPT_DETECTOR]))
        choose(chosen, named ? named : &no_reduction, all);
    return known;
}

static bool choose_plugins(buffer *chosen, const plugin_set *plugins, const char *word)
{
    bool known = false;
    for (const plugin *one = plugins->item; one && one < plugins->item + plugins->count; one++) {
        if (strcmp(word, one->kernel.row.name) == 0 || strcmp(word, PLUGIN_FAMILY) == 0) {
            choose(chosen, &one->kernel.row, false);
            known = true;
        }
    }
    return known;
}

static bool reject_name(const char *word, const plugin_set *plugins, fault *why)
{
    if (strcmp(word, EXTERNAL_NAME) == 0)
        return FAIL(why, "--algorithm external needs --transforms FILE, which sweep and ber take");
    buffer allowed = {0};
    for (int i = 0; i < plugins->count; i++)
        buffer_format(&allowed, "%s, ", plugins->item[i].kernel.row.name);
    for (int i = 0; algorithm_at(i); i++)
        buffer_format(&allowed, "%s, ", algorithm_at(i)->name);
    reject_value(why, OPT_ALGORITHM, word, "%snone, a family, paper or all", allowed.data);
    buffer_text(&allowed, "none paper all");
    for (int i = 0; algorithm_at(i); i++)
        buffer_format(&allowed, " %s", algorithm_at(i)->family);
    suggest_name(why, word, allowed.data);
    buffer_clear(&allowed);
    return false;
}

bool read_algorithms(const arguments *args, const own_algorithms *own, buffer *chosen, fault *why)
{
    bool alone = args->verb->one_point;
    bool plugin_is_default = alone && own->plugins->count > 0 && !args->given[OPT_ALGORITHM];
    if (plugin_is_default && own->plugins->count > 1)
        return FAIL(why, "%s runs one algorithm; choose a plug-in with --algorithm",
                    args->verb->name);
    char *copy = format_text("%s", plugin_is_default ? PLUGIN_FAMILY : args->value[OPT_ALGORITHM]),
         *rest = copy;
    bool read = true, names_a_plugin = false;
    for (const char *word; read && (word = strsep(&rest, ","));) {
        word += strspn(word, " ");
        if (choose_plugins(chosen, own->plugins, word))
            names_a_plugin = true;
        else if (own->external && strcmp(word, EXTERNAL_NAME) == 0)
            choose(chosen, own->external, false);
        else
            read = choose_name(chosen, word, args) || reject_name(word, own->plugins, why);
    }
    if (!names_a_plugin && !alone)
        choose_plugins(chosen, own->plugins, PLUGIN_FAMILY);
    if (own->external)
        choose(chosen, own->external, false);
    free(copy);
    return read;
}
