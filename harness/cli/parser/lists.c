#include "harness/cli/parser/lists.h"

#include "harness/channels/recipe.h"
#include "support/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool append(list *out, double item)
{
    for (int i = 0; i < out->count; i++)
        if (out->item[i] == item)
            return true;
    if (out->count == LONGEST_LIST)
        return false;
    out->item[out->count++] = item;
    return true;
}

static bool obeys(const list_rule *rule, double value)
{
    return rule->most > rule->least && value >= rule->least && value <= rule->most &&
           (!rule->whole || value == floor(value));
}

/* 0.5 + 2 * 0.05 is meant to be 0.6, and not its neighbour. */
static double as_typed(double value)
{
    numeral digits;
    snprintf(digits.text, sizeof digits.text, "%.12f", value);
    return strtod(digits.text, NULL) + 0.0;
}

typedef enum {
    TAKEN,
    NOT_ALLOWED,
    EMPTY,
    TOO_LONG
} reading;

static reading read_range(const char *text, const list_rule *rule, list *out)
{
    double part[3];
    int parts = 0;
    FOR_EACH_PART (piece, text, ":")
        if (parts == 3 || !parse_fraction(piece, &part[parts++]))
            return NOT_ALLOWED;
    if (parts == 0)
        return EMPTY;
    double step = parts == 3 ? part[1] : 1,
           steps = floor((part[parts - 1] - part[0]) / step + 1e-9);
    if (step == 0 || steps < 0)
        return EMPTY;
    if (!obeys(rule, part[0]))
        return NOT_ALLOWED;
    for (int i = 0; i <= steps; i++) {
        double value = i == 0 ? part[0] : as_typed(part[0] + i * step);
        if (!obeys(rule, value))
            return NOT_ALLOWED;
        if (i >= LONGEST_LIST || !append(out, value))
            return TOO_LONG;
    }
    return TAKEN;
}

static reading read_item(const char *item, const list_rule *rule, list *out)
{
    bool all = rule->most <= rule->least && strcmp(item, "all") == 0, named = false;
    for (int i = 0; rule->names && rule->names[i]; i++) {
        if (all || strcmp(item, rule->names[i]) == 0) {
            named = true;
            if (!append(out, -1 - i))
                return TOO_LONG;
        }
    }
    return named ? TAKEN : read_range(item, rule, out);
}

static bool reject_item(fault *why, option id, const char *item, const list_rule *rule)
{
    char rows[16], columns[16];
    if (id == OPT_N && sscanf(item, "%15[0-9]%*[xX*]%15[0-9]", rows, columns) == 2)
        return reject_value(why, id, item, "--rows %s --n %s", rows, columns);
    if (rule->names)
        return reject_choice(why, id, item, rule->names, rule->allowed);
    if (rule->allowed)
        return reject_value(why, id, item, "%s", rule->allowed);
    return reject_value(why, id, item, "%snumbers from %.15g to %.15g", rule->whole ? "whole " : "",
                        rule->least, rule->most);
}

bool option_list(const arguments *args, option id, const list_rule *rule, list *out, fault *why)
{
    const char *name = option_specs[id].name;
    out->count = 0;
    FOR_EACH_PART (item, args->value[id], ",") {
        item += strspn(item, " ");
        reading result = read_item(item, rule, out);
        if (result == NOT_ALLOWED)
            return reject_item(why, id, item, rule);
        if (result == EMPTY)
            return FAIL(why,
                        "--%s: the range '%.100s' is empty; write first:last or first:step:last",
                        name, item);
        if (result == TOO_LONG)
            return FAIL(why, "--%s: a list may have up to %d items", name, LONGEST_LIST);
    }
    return true;
}

bool option_snrs(const arguments *args, option id, list *out, fault *why)
{
    list_rule rule = {
        .least = -MOST_SNR_DB, .most = MOST_SNR_DB, .allowed = "numbers of dB from -150 to 150"};
    return option_list(args, id, &rule, out, why);
}
