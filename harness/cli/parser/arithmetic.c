/* What --arithmetic, --word-length and their companions may be combined with. */
#include "harness/cli/parser/grid.h"

static bool reject_algorithm(const algorithm *row, option id, const method *way, fault *why)
{
    SCOPED(buffer_clear) buffer able = {0};
    for (int i = 0; algorithm_at(i); i++)
        if (algorithm_at(i)->takes & way->needs)
            buffer_format(&able, "%s%s", able.length ? ", " : "", algorithm_at(i)->name);
    return FAIL(why, "--%s: %s has no %s form; these have one: %s", option_specs[id].name,
                row->name, way->name, able.data);
}

/* Every kernel must have each form that is asked for; it would otherwise run in doubles. */
static bool check_forms(const request *asked, int arithmetic, fault *why)
{
    const arguments *args = asked->args;
    bool in_words = args->given[OPT_WORD_LENGTH];
    const method *way = method_for(&(kernel_settings){
        .algorithm = &no_reduction, .arithmetic = arithmetic, .word_length = in_words});
    if (in_words && arithmetic != ARITHMETIC_GIVENS)
        return FAIL(why, "--word-length runs the Givens form, and not --arithmetic %s",
                    args->value[OPT_ARITHMETIC]);
    if (arithmetic == ARITHMETIC_SINGLE && args->given[OPT_TRACE])
        return FAIL(why, "--trace follows the steps in doubles, and not --arithmetic single");
    FOR_EACH_POINT (at, asked)
        if (point_reduces(at) && (way->needs & ~at->options.algorithm->takes))
            return reject_algorithm(at->options.algorithm,
                                    in_words ? OPT_WORD_LENGTH : OPT_ARITHMETIC, way, why);
    return true;
}

bool settle_arithmetic(request *asked, const list *arithmetics, fault *why)
{
    const bool *given = asked->args->given;
    option companion = given[OPT_INTEGER_BITS] ? OPT_INTEGER_BITS : OPT_SKIP_OVERFLOW;
    if (given[companion] && !given[OPT_WORD_LENGTH])
        return FAIL(why, "--%s needs --word-length", option_specs[companion].name);
    for (int i = 0; i < arithmetics->count; i++)
        if (!check_forms(asked, (int)arithmetics->item[i], why))
            return false;
    if (given[OPT_WORD_LENGTH] && !check_forms(asked, ARITHMETIC_GIVENS, why))
        return false;
    FOR_EACH_POINT (at, asked)
        if (at->method->admit && !at->method->admit(at, why))
            return false;
    return true;
}
