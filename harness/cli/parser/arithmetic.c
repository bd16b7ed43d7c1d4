#include "harness/cli/parser/arithmetic.h"

#include "kernels/givens/words.h"

static bool reject_algorithm(const algorithm *row, option asked, unsigned form, fault *why)
{
    buffer able = {0};
    for (int i = 0; algorithm_at(i); i++)
        if (algorithm_at(i)->takes & form)
            buffer_format(&able, "%s%s", able.length ? ", " : "", algorithm_at(i)->name);
    fault_set(why, "--%s: %s has no %s form; these have one: %s", option_specs[asked].name,
              row->name, form == TAKES_GIVENS ? "Givens" : "single-precision", able.data);
    buffer_clear(&able);
    return false;
}

static double as_word(double factor)
{
    return (double)scaled_factor(factor) / FACTOR_SCALE;
}

static bool settle_words(point *at, const arguments *args, fault *why)
{
    kernel_settings *settings = &at->options;
    if (settings->integer_bits > settings->word_length)
        return FAIL(why, "--integer-bits: %d do not fit in a word of %d bits",
                    settings->integer_bits, settings->word_length);
    at->delta_requested = settings->delta;
    at->zeta_requested = settings->zeta;
    settings->delta = as_word(settings->delta);
    settings->zeta = as_word(settings->zeta);
    return settings->delta > 0.5 ||
           reject_value(why, OPT_DELTA, args->value[OPT_DELTA],
                        "at least 0.502 with --word-length, which rounds it to 1/%d", FACTOR_SCALE);
}

static bool check_givens(const point *at, option asked, fault *why)
{
    if (!(at->options.algorithm->takes & TAKES_GIVENS))
        return reject_algorithm(at->options.algorithm, asked, TAKES_GIVENS, why);
    return at->recipe.form == FORM_COMPLEX ||
           FAIL(why, "--%s: the Givens form is for complex entries, and not --form %s",
                option_specs[asked].name, form_names[at->recipe.form]);
}

static bool check_single(const point *at, fault *why)
{
    if (!(at->options.algorithm->takes & TAKES_SINGLE))
        return reject_algorithm(at->options.algorithm, OPT_ARITHMETIC, TAKES_SINGLE, why);
    return !at->options.unguarded ||
           FAIL(why, "--arithmetic single has no guard to switch off; leave out --no-guard");
}

static bool lists(const list *arithmetics, arithmetic_kind kind)
{
    for (int i = 0; i < arithmetics->count; i++)
        if (arithmetics->item[i] == kind)
            return true;
    return false;
}

bool settle_arithmetic(point *points, int count, const list *arithmetics, const arguments *args,
                       fault *why)
{
    bool in_words = args->given[OPT_WORD_LENGTH];
    bool asks_givens = in_words || lists(arithmetics, ARITHMETIC_GIVENS);
    bool asks_single = lists(arithmetics, ARITHMETIC_SINGLE);
    if (!in_words && (args->given[OPT_INTEGER_BITS] || args->given[OPT_SKIP_OVERFLOW]))
        return FAIL(
            why, "--%s needs --word-length",
            option_specs[args->given[OPT_INTEGER_BITS] ? OPT_INTEGER_BITS : OPT_SKIP_OVERFLOW]
                .name);
    if (in_words && (asks_single || lists(arithmetics, ARITHMETIC_DOUBLE)))
        return FAIL(why, "--word-length runs the Givens form, and not --arithmetic %s",
                    args->value[OPT_ARITHMETIC]);
    if (asks_single && args->given[OPT_TRACE])
        return FAIL(why, "--trace follows the steps in doubles, and not --arithmetic single");
    for (point *at = points; at < points + count; at++) {
        if (!point_reduces(at))
            continue;
        if ((asks_givens && !check_givens(at, in_words ? OPT_WORD_LENGTH : OPT_ARITHMETIC, why)) ||
            (asks_single && !check_single(at, why)) || (in_words && !settle_words(at, args, why)))
            return false;
    }
    return true;
}
