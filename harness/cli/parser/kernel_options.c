/* The options that choose the kernels and say how they run. */
#include "harness/cli/parser/grid.h"
#include "harness/cli/parser/transforms.h"
#include "kernels/reducer.h"
#include "support/spelling.h"

#include <math.h>

#define MOST_NODES UINT64_C(1000000000000)

enum {
    LARGEST_BUDGET = 1000000
};

static const char *const budget_names[] = {"full", "n", "nlogn", NULL};

static bool read_isa(const arguments *args, kernel_settings *options, fault *why)
{
    if ((options->isa = runnable_isa(args->value[OPT_ISA])))
        return true;
    SCOPED(buffer_clear) buffer present = {0};
    for (int i = 0; runnable_isa_at(i); i++)
        buffer_format(&present, ", %s", runnable_isa_at(i));
    reject_value(why, OPT_ISA, args->value[OPT_ISA], "one that this CPU has: auto%s", present.data);
    return suggest_name(why, args->value[OPT_ISA], present.data);
}

/* A choice becomes its index. */
static bool read_setting(const arguments *args, option id, list *values, fault *why)
{
    const parameter *kind = &parameter_table[id];
    bool whole = kind->type == WHOLE_VALUE;
    int single = 1;
    if (kind->choices) {
        bool read = option_list(args, id, &(list_rule){.names = kind->choices}, values, why);
        for (int i = 0; i < values->count; i++)
            values->item[i] = name_in(values->item[i]);
        return read;
    }
    list_rule range = {.least = kind->least, .most = kind->most, .whole = whole};
    if (kind->roles & TAKES_LIST)
        return option_list(args, id, &range, values, why);
    values->count = 1;
    if (kind->type == REAL_VALUE)
        return option_real(args, id, kind->least, kind->most, values->item, why);
    bool read = !whole || option_int(args, id, (int)kind->least, (int)kind->most, &single, why);
    values->item[0] = single;
    return read;
}

static bool read_settings(const arguments *args, grid *along, fault *why)
{
    for (int p = 0; p < PARAMETER_KINDS; p++)
        if (parameter_table[p].taken_by && args->value[p] &&
            !read_setting(args, p, &along->settings[p], why))
            return false;
    return true;
}

static bool check_zetas(const arguments *args, const list *zetas, bool real, fault *why)
{
    for (int i = 0; i < zetas->count; i++)
        if (zetas->item[i] < least_zeta(real))
            return reject_value(why, OPT_ZETA, args->value[OPT_ZETA],
                                "at least 2 for a complex basis, or the swaps may never end");
    return true;
}

bool read_kernel_options(request *asked, grid *along, fault *why)
{
    const arguments *args = asked->args;
    kernel_settings *options = &along->model.options;
    bool real = along->model.recipe.form != FORM_COMPLEX;
    list_rule deltas = {nextafter(real ? 0.25 : 0.5, 1), 1, false,
                        real ? "numbers in (0.25, 1] for a real form" : "numbers in (0.5, 1]",
                        NULL};
    list_rule budgets = {1, LARGEST_BUDGET, true,
                         "whole numbers from 1 to 1000000, n, nlogn or full", budget_names};
    options->unguarded = args->given[OPT_NO_GUARD];
    options->guards_on_mu_alone = args->guards_on_mu_alone;
    return plugins_load(&asked->plugins, args->value[OPT_PLUGIN], why) &&
           transforms_name(asked, why) && read_algorithms(asked, &along->algorithms, why) &&
           option_list(args, OPT_DELTA, &deltas, &along->deltas, why) &&
           option_list(args, OPT_SUPER_ITERATIONS, &budgets, &along->budgets, why) &&
           read_settings(args, along, why) &&
           option_whole(args, OPT_ITERATION_LIMIT, 1, INT64_MAX, &options->iteration_limit, why) &&
           option_whole(args, OPT_NODE_LIMIT, 1, MOST_NODES, &options->node_limit, why) &&
           check_zetas(args, &along->settings[PARAMETER_ZETA], real, why) &&
           read_isa(args, options, why);
}
