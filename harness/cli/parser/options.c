#include "harness/cli/parser/options.h"

#include "harness/channels/ensemble.h"
#include "support/buffer.h"
#include "support/spelling.h"
#include "support/text.h"
#include "support/warning.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define PARAMETER_SPEC(id, key, name, argument, help, ...) [OPT_##id] = {name, argument, help},
#define OPTION(id, ...) [OPT_##id] = {__VA_ARGS__},

const option_spec option_specs[OPTION_COUNT] = {
#include "harness/cli/parser/options.inc"
    POINT_PARAMETERS(PARAMETER_SPEC, PARAMETER_SPEC)};

static bool is_list(option id)
{
    return option_specs[id].argument && strcmp(option_specs[id].argument, "LIST") == 0;
}

static bool takes_list(const command *verb, option id)
{
    return is_list(id) && !verb->one_value[id] && !(verb->one_point && (int)id < PARAMETER_KINDS);
}

const char *option_argument(const command *verb, option id)
{
    /* Only ber has curves. */
    if (id == OPT_REFERENCE && strcmp(verb->name, "ber") != 0)
        return "ALGORITHM";
    if (!is_list(id) || takes_list(verb, id))
        return option_specs[id].argument;
    return id == OPT_ALGORITHM || id == OPT_ENSEMBLE ? "NAME" : "VALUE";
}

static const option_use *find_option(const command *verb, const char *token, size_t length)
{
    for (const option_use *use = verb->options; use->id != OPTION_COUNT; use++) {
        const char *name = option_specs[use->id].name;
        if (use->id == OPT_OUTPUT && length == 2 && token[1] == 'o')
            return use;
        if (token[1] == '-' && length == strlen(name) + 2 &&
            strncmp(token + 2, name, length - 2) == 0)
            return use;
    }
    return NULL;
}

static bool reject_option(const command *verb, const char *token, size_t length, fault *why)
{
    SCOPED(buffer_clear) buffer names = {0};
    SCOPED(free_text) char *typed = format_text("%.*s", (int)length, token);
    for (const option_use *use = verb->options; use->id != OPTION_COUNT; use++)
        buffer_format(&names, " --%s", option_specs[use->id].name);
    fault_set(why, "%s has no option %.100s; see 'lllbench %s --help'", verb->name, typed,
              verb->name);
    return suggest_name(why, typed, names.length ? names.data : "");
}

static void set_value(arguments *args, option id, const char *value)
{
    if (args->given[id] && takes_list(args->verb, id)) {
        char *both = format_text("%s,%s", args->value[id], value);
        free(args->joined[id]);
        value = args->joined[id] = both;
    } else if (args->given[id] && strcmp(args->value[id], value) != 0) {
        raise_warning("--%s takes one value, so '%.100s' replaces '%.100s'", option_specs[id].name,
                      value, args->value[id]);
    }
    args->value[id] = value;
    args->given[id] = true;
}

/* An option without help of its own writes JSON, whatever the file is called. */
static void warn_of_misleading_name(const arguments *args, const option_use *use)
{
    const char *path = args->value[use->id];
    if ((use->id == OPT_OUTPUT || use->id == OPT_TRIALS_OUT) && path && !use->help &&
        names_a_format(path) && !has_suffix(path, ".json") && !has_suffix(path, ".jsonl"))
        raise_warning(
            "%.200s will hold JSON, whatever its name; 'lllbench export' makes CSV, LaTeX "
            "or a .mat file of it",
            path);
}

static bool take_option(const command *verb, arguments *args, int *at, fault *why)
{
    const char *token = args->argv[*at];
    size_t length = strcspn(token, "=");
    const option_use *use = find_option(verb, token, length);
    if (!use)
        return reject_option(verb, token, length, why);
    const option_spec *spec = &option_specs[use->id];
    const char *value = token[length] ? token + length + 1 : NULL;
    if (!spec->argument && value)
        return FAIL(why, "--%s takes no value", spec->name);
    if (spec->argument && !value && *at + 1 < args->argc &&
        strncmp(args->argv[*at + 1], "--", 2) != 0)
        value = args->argv[++*at];
    if (spec->argument && !value)
        return FAIL(why, "--%s needs a value: %s", spec->name, use->help ? use->help : spec->help);
    set_value(args, use->id, value ? value : "");
    return true;
}

bool parse_arguments(const command *verb, int argc, char **argv, arguments *args, fault *why)
{
    *args = (arguments){.verb = verb, .argc = argc, .argv = argv};
    for (const option_use *use = verb->options; use->id != OPTION_COUNT; use++)
        args->value[use->id] = use->fallback;
    int operands = 0;
    bool options_over = false;
    for (int at = 2; at < argc; at++) {
        const char *token = argv[at];
        if (!options_over && strcmp(token, "--") == 0) {
            options_over = true;
        } else if (!options_over && token[0] == '-' && token[1] != '\0') {
            if (!take_option(verb, args, &at, why))
                return false;
        } else if (operands < (verb->takes_more_operands ? MOST_OPERANDS : verb->operand_count)) {
            args->operand[operands++] = token;
        } else {
            return FAIL(why, "unexpected '%.100s'; lists take commas, and see 'lllbench %s --help'",
                        token, verb->name);
        }
    }
    for (const option_use *use = verb->options; use->id != OPTION_COUNT; use++)
        warn_of_misleading_name(args, use);
    return operands >= verb->operand_count || FAIL(why, "%s needs %s; see 'lllbench %s --help'",
                                                   verb->name, verb->operands, verb->name);
}

void arguments_clear(arguments *args)
{
    for (int id = 0; id < OPTION_COUNT; id++)
        free(args->joined[id]);
}

bool reject_value(fault *why, option id, const char *text, const char *allowed, ...)
{
    fault rule;
    FORMAT_ARGUMENTS(rule.text, allowed);
    return FAIL(why, "--%s: '%.100s' is not allowed; use %s", option_specs[id].name, text,
                rule.text);
}

bool parse_whole(const char *text, uint64_t least, uint64_t most, uint64_t *out)
{
    double real;
    if (*text != '\0' && text[strspn(text, "0123456789")] == '\0')
        *out = strtoull(text, NULL, 10);
    else if (parse_real(text, &real) && real >= 0 && real < 0x1p53 && real == floor(real))
        *out = (uint64_t)real;
    else
        return false;
    return *out >= least && *out <= most;
}

bool option_whole(const arguments *args, option id, uint64_t least, uint64_t most, uint64_t *out,
                  fault *why)
{
    const char *text = args->value[id];
    return !text || parse_whole(text, least, most, out) ||
           reject_value(why, id, text, "a whole number from %" PRIu64 " to %" PRIu64, least, most);
}

bool option_int(const arguments *args, option id, int least, int most, int *out, fault *why)
{
    uint64_t value = *out;
    bool allowed = option_whole(args, id, least, most, &value, why);
    *out = (int)value;
    return allowed;
}

bool option_real(const arguments *args, option id, double least, double most, double *out,
                 fault *why)
{
    const char *text = args->value[id];
    return !text || (parse_fraction(text, out) && *out >= least && *out <= most) ||
           reject_value(why, id, text, "a number from %g to %g", least, most);
}

bool reject_choice(fault *why, option id, const char *text, const char *const *names,
                   const char *allowed)
{
    SCOPED(buffer_clear) buffer all = {0}, in_words = {0};
    for (int i = 0; names[i]; i++) {
        buffer_format(&all, " %s", names[i]);
        buffer_format(&in_words, "%s%s", i == 0 ? "" : names[i + 1] ? ", " : " or ", names[i]);
    }
    reject_value(why, id, text, "%s", allowed ? allowed : in_words.data);
    return suggest_name(why, text, all.data);
}

bool option_choice(const arguments *args, option id, const char *const *names, int *out, fault *why)
{
    const char *text = args->value[id];
    return !text || (*out = find_name(names, text)) >= 0 ||
           reject_choice(why, id, text, names, NULL);
}
