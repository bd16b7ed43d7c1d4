#include "analysis/rows/estimates.h"

#include "support/scoped.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

const char *companion_of(const json_t *fields, const char *name, const char *ending)
{
    /* In a table that has one estimate, that is the first of these that it has. */
    static const char *const estimates[] = {"mean", "ccdf", "measured", "ratio", "value", NULL};
    const char *const *only = estimates;
    while (*only && !json_object_get(fields, *only))
        only++;
    size_t dropped =
        has_suffix(name, "_mean") || has_suffix(name, "_db") ? strlen(strrchr(name, '_')) : 0;
    SCOPED(free_text)
    char *own = format_text("%.*s_%s", (int)(strlen(name) - dropped), name, ending);
    void *place = json_object_iter_at((json_t *)fields, own);
    if (!place && *only && strcmp(name, *only) == 0)
        place = json_object_iter_at((json_t *)fields, ending);
    return json_object_iter_key(place);
}

/* Each is NaN where the row has none. */
typedef struct {
    double value, lower, upper;
    double half; /* the longer side, or the only one */
} interval;

static double number_under(const json_t *row, const char *name)
{
    const json_t *value = json_object_get(row, name);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static interval interval_of(const json_t *row, const char *name)
{
    interval found = {.value = number_under(row, name),
                      .lower = number_under(row, companion_of(row, name, "lower")),
                      .upper = number_under(row, companion_of(row, name, "upper")),
                      .half = number_under(row, companion_of(row, name, "ci95"))};
    if (found.lower <= found.value && found.value <= found.upper)
        found.half = fmax(found.value - found.lower, found.upper - found.value);
    else if (isnan(found.half) && isnan(found.upper) && found.lower < found.value)
        found.half = found.value - found.lower;
    else if (isnan(found.half) && isnan(found.lower) && found.value < found.upper)
        found.half = found.upper - found.value;
    return found;
}

static mean_text with_power(numeral digits, int exponent)
{
    mean_text out;
    snprintf(out.text, sizeof out.text, exponent ? "%se%d" : "%s", digits.text, exponent);
    return out;
}

mean_text supported_digits(double value, double half)
{
    rounded_mean parts = round_to_interval(value, half);
    return value == 0 ? (mean_text){"0"} : with_power(parts.mean, parts.exponent);
}

mean_text few_digits(double value, double half, int most)
{
    int last_place = (int)fmin(0, floor(log10(fabs(value) > 0 ? fabs(value) : 1)) + 1 - most);
    return supported_digits(value, fmax(half, 5 * pow(10, last_place)));
}

static mean_text limits_alone(interval found)
{
    mean_text out = {"-"};
    if (found.lower > 0 && !isnan(found.upper))
        snprintf(out.text, sizeof out.text, "%s to %s", brief(found.lower).text,
                 brief(found.upper).text);
    else if (found.lower > 0)
        snprintf(out.text, sizeof out.text, "%s or more", brief(found.lower).text);
    else if (!isnan(found.upper))
        snprintf(out.text, sizeof out.text, "< %.2g", found.upper);
    return out;
}

mean_text estimate_text(const json_t *row, const char *name, const char *sign)
{
    interval found = interval_of(row, name);
    double below = found.value - found.lower, above = found.upper - found.value;
    if (isnan(found.value))
        return limits_alone(found);
    /* A percentile of few samples lacks its outer limit. */
    bool is_open = (below > 0 && isnan(above)) || (above > 0 && isnan(below));
    if (!is_open && (!(below >= 0 && above >= 0) || found.half <= LOPSIDED * fmin(below, above)))
        return with_interval(found.value, found.half, sign);
    /* Each limit keeps the digits that tell it from the value. */
    double shorter = fmin(below, above) > 0 ? fmin(below, above) : found.half;
    mean_text out;
    snprintf(out.text, sizeof out.text, "%.32s [%.32s, %.32s]",
             supported_digits(found.value, shorter).text,
             supported_digits(found.lower, below > 0 ? below : shorter).text,
             supported_digits(found.upper, above > 0 ? above : shorter).text);
    return out;
}

mean_text estimate_value(const json_t *row, const char *name)
{
    interval found = interval_of(row, name);
    return supported_digits(found.value, found.half);
}

mean_text estimate_half(const json_t *row, const char *name)
{
    interval found = interval_of(row, name);
    rounded_mean parts = round_to_interval(found.value, found.half);
    return *parts.interval.text ? with_power(parts.interval, parts.exponent)
                                : with_power(brief(found.half), 0);
}
