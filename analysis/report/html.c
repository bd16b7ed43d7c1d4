#include "analysis/report/html.h"

#include "analysis/rows/estimates.h"
#include "results/parameters.h"
#include "support/json_loops.h"
#include "support/scoped.h"
#include "support/text.h"

#include <string.h>

void html_text(buffer *out, const char *text)
{
    for (; *text; text++) {
        if (strchr("&<>\"'", *text))
            buffer_format(out, "&#%d;", *text);
        else
            buffer_add(out, text, 1);
    }
}

void html_formulas(buffer *out, const char *text)
{
    static const char delta[] = "delta = ";
    while (*text) {
        if (strncmp(text, "+-", 2) == 0) {
            buffer_text(out, "±");
            text += 2;
        } else if (*text == '^' && text[1]) {
            bool bracketed = text[1] == '(';
            text += 1 + bracketed;
            int length = (int)strspn(text, "+-0123456789.");
            length -= length > 0 && text[length - 1] == '.'; /* that one ends the sentence */
            SCOPED(free_text) char *power = format_text("%.*s", length, text);
            buffer_text(out, "<sup>");
            html_formulas(out, power);
            buffer_text(out, "</sup>");
            text += strlen(power);
            text += bracketed && *text == ')';
        } else if (strncmp(text, delta, strlen(delta)) == 0) {
            buffer_text(out, "δ&nbsp;=&nbsp;");
            text += strlen(delta);
        } else {
            html_text(out, (char[]){*text++, '\0'});
        }
    }
}

void html_element(buffer *out, const char *tag, const char *text)
{
    buffer_format(out, "<%s>", tag);
    html_text(out, text);
    buffer_format(out, "</%s>", tag);
}

void html_topic(buffer *out, const char *topic)
{
    buffer_text(out, "<p><b>");
    html_text(out, topic);
    buffer_text(out, ".</b> ");
}

void html_cell(buffer *out, const json_t *row, const char *key)
{
    static const char *const good[] = {"holds", "reproduced", NULL};
    static const char *const bad[] = {"violated", "refuted", "fails", NULL};
    const json_t *value = json_object_get(row, key);
    const char *text = json_is_string(value) ? json_string_value(value)
                       : json_is_true(value) ? "yes"
                                             : "";
    mean_text number = estimate_text(row, key, " ± ");
    if (!*text && strcmp(number.text, "-") != 0) {
        buffer_text(out, "<td class=number>");
        html_text(out, number.text);
    } else if (strcmp(key, "verdict") == 0)
        buffer_format(out, "<td class=%s>",
                      find_name(good, text) >= 0  ? "good"
                      : find_name(bad, text) >= 0 ? "bad"
                                                  : "open");
    else
        buffer_text(out, strlen(text) > 48   ? "<td class=prose>"
                         : strlen(text) > 14 ? "<td>"
                                             : "<td class=short>");
    SCOPED(free_text) char *ensemble = strcmp(key, "ensemble") == 0 ? ensemble_label(text) : NULL;
    html_text(out, ensemble ? ensemble : text);
}

const json_t *first_value(const json_t *rows, const char *key)
{
    FOR_EACH_ROW (row, rows) {
        const json_t *value = get_field(row, key);
        if (value && !json_is_null(value))
            return value;
    }
    return NULL;
}

/* Whether a column is part of the interval of one of those before it. */
static bool is_companion(const json_t *rows, const json_t *keys, const char *column)
{
    const json_t *row = json_array_get(rows, 0);
    FOR_EACH_ROW (key, keys) {
        FOR_EACH_PART (ending, "ci95 lower upper", " ") {
            const char *own = companion_of(row, json_string_value(key), ending);
            if (own && strcmp(own, column) == 0)
                return true;
        }
    }
    return false;
}

void html_table(buffer *out, const json_t *rows, const char *columns)
{
    json_auto_t *keys = json_array();
    buffer_text(out, "<div class=scroll><table><tr>");
    FOR_EACH_PART (heading, columns, "|") {
        const char *key = strsep(&heading, "=");
        const json_t *sample = first_value(rows, key);
        if (sample && !is_companion(rows, keys, key)) {
            buffer_text(out, json_is_number(sample) ? "<th class=number>" : "<th>");
            html_text(out, heading ? heading : key);
            json_array_append_new(keys, json_string(key));
        }
    }
    FOR_EACH_ROW (row, rows) {
        buffer_text(out, "\n<tr>");
        FOR_EACH_ROW (key, keys)
            html_cell(out, row, json_string_value(key));
    }
    buffer_text(out, "</table></div>\n");
}

void html_image(buffer *out, const buffer *png, const char *description)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    buffer_text(out, "<img alt=\"");
    html_text(out, description);
    buffer_text(out, "\" src=\"data:image/png;base64,");
    for (size_t at = 0; at < png->length; at += 3) {
        uint32_t group = 0;
        for (size_t i = at; i < at + 3; i++)
            group = group << 8 | (i < png->length ? (unsigned char)png->data[i] : 0);
        for (size_t i = 0; i < 4; i++)
            buffer_add(out, at + i <= png->length ? &digits[group >> (18 - 6 * i) & 63] : "=", 1);
    }
    buffer_text(out, "\">");
}
