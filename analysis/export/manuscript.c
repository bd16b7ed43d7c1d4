/* A table for a paper: headings in words, and each mean in one cell with its interval. */
#include "analysis/export/formats.h"
#include "analysis/export/headings.h"
#include "analysis/export/latex.h"
#include "analysis/rows/estimates.h"
#include "results/fields.h"
#include "results/parameters.h"
#include "support/scoped.h"
#include "support/text.h"

#include <ctype.h>
#include <math.h>

enum {
    HEADING_WIDTH = 10,
    ROWS_ON_A_PAGE = 50,
    COLUMNS_ON_A_PAGE = 8
};

static double companion_value(const survey *seen, const json_t *row, const char *name,
                              const char *ending)
{
    const json_t *value = json_object_get(row, companion_of(seen->found, name, ending));
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static void append_power(buffer *out, int exponent)
{
    if (exponent)
        buffer_format(out, "\\times10^{%d}", exponent);
}

/* Thin spaces part the thousands of a long number. */
static void append_digits(buffer *out, const char *digits)
{
    const char *exponent = strchr(digits, 'e'), *start = digits + (*digits == '-');
    size_t whole = strspn(start, "0123456789");
    for (const char *at = digits; *at && at != exponent; at++) {
        bool starts_group =
            whole > 4 && at > start && at < start + whole && (start + whole - at) % 3 == 0;
        buffer_format(out, "%s%c", starts_group ? "\\," : "", *at);
    }
    append_power(out, exponent ? (int)strtol(exponent + 1, NULL, 10) : 0);
}

static void append_rounded(buffer *out, double value, int digits)
{
    SCOPED(free_text) char *text = format_text("%.*g", digits, value);
    append_digits(out,
                  fabs(value) < 1e6 && fabs(value) >= 1 ? shortest(strtod(text, NULL)).text : text);
}

static void append_even(buffer *out, double value, double half)
{
    rounded_mean parts = round_to_interval(value, half);
    buffer_text(out, parts.exponent ? "(" : "");
    append_digits(out, parts.mean.text);
    buffer_text(out, *parts.interval.text ? " \\pm " : "");
    append_digits(out, parts.interval.text);
    buffer_text(out, parts.exponent ? ")" : "");
    append_power(out, parts.exponent);
}

/* An interval is shown by its longer side, unless it is lopsided and one power of ten suits both.
 */
static void append_estimate(buffer *out, double value, double below, double above)
{
    double longer = fmax(below, above), shorter = fmin(below, above);
    int exponent = round_to_interval(value, shorter > 0 ? shorter : longer).exponent;
    double unit = pow(10, exponent);
    rounded_mean down = round_to_interval(value / unit, below / unit),
                 up = round_to_interval(value / unit, above / unit);
    if (longer <= LOPSIDED * shorter || down.exponent || up.exponent ||
        !(*down.interval.text || *up.interval.text)) {
        append_even(out, value, longer);
        return;
    }
    /* To the digits of the longer side, the value could move by more than the shorter one. */
    append_digits(out, (above == 0 || (below > 0 && below < above) ? down : up).mean.text);
    buffer_format(out, "^{+%s}_{-%s}", *up.interval.text ? up.interval.text : "0",
                  *down.interval.text ? down.interval.text : "0");
    append_power(out, exponent);
}

static void append_number(buffer *out, const survey *seen, const json_t *row, const char *name)
{
    double value = json_number_value(json_object_get(row, name));
    double half = companion_value(seen, row, name, "ci95");
    double below = value - companion_value(seen, row, name, "lower"),
           above = companion_value(seen, row, name, "upper") - value;
    if (below >= 0 && above >= 0)
        append_estimate(out, value, below, above);
    else if (half >= 0)
        append_even(out, value, half);
    else if (fmax(below, above) > 0)
        append_digits(out, supported_digits(value, fmax(below, above)).text);
    else if (is_key_column(name) || value == floor(value))
        append_digits(out, shortest(value).text);
    else
        append_rounded(out, value, fabs(value) < 1e4 ? 4 : 3);
}

static void append_cell(buffer *out, const survey *seen, const json_t *row, const char *name)
{
    const json_t *value = json_object_get(row, name);
    double upper = companion_value(seen, row, name, "upper");
    if (json_is_number(value)) {
        buffer_text(out, "$");
        append_number(out, seen, row, name);
        buffer_text(out, "$");
    } else if (!isnan(upper)) {
        /* An error rate, when no error was seen. */
        buffer_text(out, "$<");
        append_rounded(out, upper, 2);
        buffer_text(out, "$");
    } else if (json_is_string(value) &&
               (strcmp(name, "quantity") == 0 || strcmp(name, "count") == 0)) {
        SCOPED(free_text) char *words = field_in_words(json_string_value(value));
        for (char *at = words; (at = strchr(at, '~'));)
            *at = ' ';
        latex_append_text(out, words);
    } else if (json_is_string(value) && strcmp(name, "ensemble") == 0) {
        SCOPED(free_text) char *label = ensemble_label(json_string_value(value));
        latex_append_text(out, label);
    } else {
        latex_format.cell(out, value, NULL);
    }
}

static void append_heading(buffer *out, const char *name, const json_t *sample)
{
    SCOPED(free_text) char *words = field_in_words(name);
    SCOPED(buffer_clear) buffer lines = {0};
    size_t width = 0;
    bool is_stacked = false;
    *words = (char)toupper((unsigned char)*words);
    FOR_EACH_PART (word, words, " ") {
        bool breaks = width > 0 && width + 1 + strlen(word) > HEADING_WIDTH;
        buffer_text(&lines, breaks ? "\\\\" : width > 0 ? " " : "");
        for (char *at = word; (at = strchr(at, '~'));)
            *at = ' ';
        latex_append_text(&lines, word);
        width = strlen(word) + (breaks || width == 0 ? 0 : width + 1);
        is_stacked |= breaks;
    }
    if (is_stacked)
        buffer_format(out, "\\begin{tabular}[b]{@{}%c@{}}%s\\end{tabular}",
                      json_is_string(sample) ? 'l' : 'r', lines.data);
    else
        buffer_text(out, lines.data);
}

/* What a caption should say, as a comment. */
static void append_conditions(buffer *out, const survey *seen)
{
    SCOPED(free_text) char *conditions = survey_conditions(seen);
    bool of_claims = get_field(seen->found, "claim");
    buffer_text(out, of_claims ? "% Intervals are those of each claim's rule."
                               : "% Intervals are at 95\\%.");
    if (*conditions) {
        buffer_text(out, " In all rows: ");
        latex_append_text(out, conditions);
        buffer_text(out, ".");
    }
    buffer_text(out, "\n");
}

/* The columns stand closer than usual, so that seven fit the text of a plain article. */
static void append_opening(buffer *out, json_t *columns)
{
    const char *gap = "@{}";
    buffer_text(out, "\\begin{tabular}{");
    FOR_EACH_VALUE (sample, columns) {
        buffer_format(out, "%s%c", gap, json_is_string(sample) ? 'l' : 'r');
        gap = "@{\\hspace{8pt}}";
    }
    buffer_text(out, "@{}}\n\\hline\n");
}

static void drop_companions(exported_table *table)
{
    json_auto_t *asked = json_copy(table->columns);
    FOR_EACH_MEMBER (name, sample, asked) {
        FOR_EACH_PART (ending, "ci95 lower upper", " ") {
            const char *absorbed = companion_of(table->seen->found, name, ending);
            if (absorbed)
                json_object_del(table->columns, absorbed);
        }
    }
}

static bool open_tabular(exported_table *table, fault *why)
{
    const char *separator = "";
    drop_companions(table);
    if (json_object_size(table->columns) == 0)
        return FAIL(why, "the table is empty, and LaTeX has no table without columns");
    append_conditions(&table->out, table->seen);
    append_opening(&table->out, table->columns);
    FOR_EACH_MEMBER (name, sample, table->columns) {
        buffer_text(&table->out, separator);
        separator = latex_format.separator;
        append_heading(&table->out, name, sample);
    }
    buffer_format(&table->out, "%s%s", latex_format.row_end, latex_format.after_head);
    return true;
}

static void add_line(exported_table *table, const json_t *row)
{
    const char *separator = "";
    FOR_EACH_MEMBER (name, sample, table->columns) {
        buffer_text(&table->out, separator);
        separator = latex_format.separator;
        append_cell(&table->out, table->seen, row, name);
    }
    buffer_text(&table->out, latex_format.row_end);
}

static bool close_tabular(exported_table *table, fault *why)
{
    (void)why;
    buffer_text(&table->out, latex_format.closing);
    if (table->rows_done > ROWS_ON_A_PAGE)
        say("note: %zu rows will not fit a page; choose with --algorithm, --n and --delta",
            table->rows_done);
    if (json_object_size(table->columns) > COLUMNS_ON_A_PAGE)
        say("note: %zu columns may not fit a page; choose with --columns",
            json_object_size(table->columns));
    return true;
}

const export_format latex_export = {.name = "latex",
                                    .suffix = ".tex",
                                    .is_for_page = true,
                                    .open = open_tabular,
                                    .add = add_line,
                                    .close = close_tabular};
