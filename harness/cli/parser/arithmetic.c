#include "harness/cli/parser/arithmetic.h"

static bool reject_algorithm(const algorithm *row, option id, const method *way, fault *why)
{
    buffer able = {0};
    for (int i = 0; algorithm_at(i); i++)
        if (algorithm_at(i)->takes & way->needs)
            buffer_format(&able, "%s%s", able.length ? ", " : "", algorithm_at(i)->name);
    fault_set(why, "--%s: %s has no %s form; these have one: %s", option_specs[id].name, row->name,
              way->name, able.data);
    buffer_clear(&able);
    return false;
}

/* Every kernel must have each form that is asked for; it would otherwise run in doubles. */
static bool check_forms(const point *points, int count, int arithmetic, const arguments *args,
                        fault *why)
{
    bool in_words = args->given[OPT_WORD_LENGTH];
    const method *way = method_for(&(kernel_settings){
        .algorithm = &no_reduction, .arithmetic = arithmetic, .word_length = in_words});
    if (in_words && arithmetic != ARITHMETIC_GIVENS)
        return FAIL(why, "--word-length runs the Givens form, and not --arithmetic %s",
                    args->value[OPT_ARITHMETIC]);
    if (arithmetic == ARITHMETIC_SINGLE && args->given[OPT_TRACE])
        return FAIL(why, "--trace follows the steps in doubles, and not --arithmetic single");
    for (const point *at = points; at < points + count; at++)
        if (point_reduces(at) && (way->needs & ~at->options.algorithm->takes))
            return reject_algorithm(at->options.algorithm,
                                    in_words ? OPT_WORD_LENGTH : OPT_ARITHMETIC, way, why);
    return true;
}

bool settle_arithmetic(point *points, int count, const list *arithmetics, const arguments *args,
                       fault *why)
{
    bool in_words = args->given[OPT_WORD_LENGTH];
    if (!in_words && (args->given[OPT_INTEGER_BITS] || args->given[OPT_SKIP_OVERFLOW]))
        return FAIL(
            why, "--%s needs --word-length",
            option_specs[args->given[OPT_INTEGER_BITS] ? OPT_INTEGER_BITS : OPT_SKIP_OVERFLOW]
                .name);
    for (int i = 0; i < arithmetics->count; i++)
        if (!check_forms(points, count, (int)arithmetics->item[i], args, why))
            return false;
    if (in_words && !check_forms(points, count, ARITHMETIC_GIVENS, args, why))
        return false;
    for (point *at = points; at < points + count; at++)
        if (at->method->admit && !at->method->admit(at, why))
            return false;
    return true;
}
