#include "analysis/export/latex.h"

#include "support/json_loops.h"
#include "support/scoped.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

/* What plain LaTeX has for a character that it would misread or refuse; NULL for nothing. */
static const char *command_for(uint32_t character)
{
    static const struct {
        uint32_t character;
        const char *command;
    } commands[] = {
        {'\\', "\\textbackslash{}"},
        {'~', "\\textasciitilde{}"},
        {'^', "\\textasciicircum{}"},
        {'<', "\\textless{}"},
        {'>', "\\textgreater{}"},
        {'|', "\\textbar{}"},
        {'[', "{[}"},
        {'*', "{*}"},
        {'`', "\\textasciigrave{}"},
        {'"', "\\texttt{\"}"},
        {U'δ', "$\\delta$"},
        {U'ζ', "$\\zeta$"},
        {U'𝑛', "$n$"},
        {U'𝑥', "$x$"},
        {U'á', "\\'a"},
        {U'μ', "$\\mu$"},
        {U'ρ', "$\\rho$"},
        {U'²', "$^2$"},
        {U'³', "$^3$"},
        {U'⁴', "$^4$"},
        {U'×', "$\\times$"},
        {U'±', "$\\pm$"},
        {U'−', "$-$"},
        {U'≤', "$\\le$"},
        {U'≥', "$\\ge$"},
    };
    for (int i = 0; i < LENGTH(commands); i++)
        if (commands[i].character == character)
            return commands[i].command;
    return NULL;
}

void latex_append_text(buffer *out, const char *raw)
{
    SCOPED(free_text) char *text = printable(raw);
    for (const char *at = text, *end = text + strlen(text); at < end;) {
        uint32_t character;
        at += utf8_decode(at, end - at, &character);
        if (command_for(character))
            buffer_text(out, command_for(character));
        else if (character > '~')
            buffer_format(out, "(U+%04X)", (unsigned)character);
        else
            buffer_format(out, "%s%c%s", strchr("&%$#_{}", (int)character) ? "\\" : "",
                          (char)character,
                          strchr("-',", (int)character) && *at == (char)character ? "{}" : "");
    }
}

static void append_number(buffer *out, const json_t *value)
{
    numeral digits = (json_is_integer(value) ? shortest : brief)(json_number_value(value));
    const char *exponent = strchr(digits.text, 'e');
    if (exponent)
        buffer_format(out, "$%.*s\\times10^{%ld}$", (int)(exponent - digits.text), digits.text,
                      strtol(exponent + 1, NULL, 10));
    else
        buffer_format(out, "$%s$", digits.text);
}

static void append_cell(buffer *out, const json_t *value, const json_t *sample)
{
    (void)sample;
    if (json_is_string(value))
        latex_append_text(out, json_string_value(value));
    else if (json_is_number(value))
        append_number(out, value);
    else
        buffer_text(out, json_is_true(value) ? "yes" : json_is_false(value) ? "no" : "--");
}

static void append_opening(buffer *out, json_t *columns)
{
    buffer_text(out, "\\begin{tabular}{");
    FOR_EACH_VALUE (sample, columns)
        buffer_text(out, json_is_string(sample) ? "l" : "r");
    buffer_text(out, "}\n\\hline\n");
}

const table_format latex_format = {.opening = append_opening,
                                   .cell = append_cell,
                                   .separator = " & ",
                                   .row_end = " \\\\\n",
                                   .after_head = "\\hline\n",
                                   .closing = "\\hline\n\\end{tabular}\n"};
