#include "harness/cli/parser/choices.h"

#include "harness/channels/files/arrays/store.h"
#include "harness/cli/parser/lists.h"
#include "support/text.h"

#include <string.h>

json_t *option_names(const arguments *args, option id)
{
    if (!args->value[id])
        return NULL;
    json_t *names = json_array();
    FOR_EACH_PART (name, args->value[id], ",")
        json_array_append_new(names, json_text(name + strspn(name, " ")));
    return names;
}

static void want_names(const arguments *args, option id, selection *chosen)
{
    json_auto_t *names = option_names(args, id);
    FOR_EACH_ROW (name, names)
        selection_want(chosen, option_specs[id].name, json_string_value(name));
}

static bool want_numbers(const arguments *args, option id, const list_rule *rule, selection *chosen,
                         fault *why)
{
    list numbers = {0};
    if (!option_list(args, id, rule, &numbers, why))
        return false;
    for (int i = 0; i < numbers.count; i++)
        selection_want(chosen, option_specs[id].name, shortest(numbers.item[i]).text);
    return true;
}

bool read_selection(const arguments *args, selection *chosen, fault *why)
{
    static const list_rule sizes = {.least = 1, .most = MOST_COLUMNS, .whole = true};
    static const list_rule deltas = {.least = 0.25, .most = 1, .allowed = "numbers in (0.25, 1]"};
    want_names(args, OPT_ALGORITHM, chosen);
    want_names(args, OPT_COUNT_NAME, chosen);
    return want_numbers(args, OPT_N, &sizes, chosen, why) &&
           want_numbers(args, OPT_DELTA, &deltas, chosen, why);
}
