#include "analysis/rows/labels.h"

#include "analysis/rows/results.h"
#include "support/text.h"

#include <stdio.h>
#include <string.h>

/* Within one run the rows are a n + b, which two sizes determine. */
run_facts facts_of(const json_t *document)
{
    const char *path = get_text(json_object_get(document, "context"), "input");
    run_facts facts = {.input = path};
    const json_t *points = table_of(document, "points"), *first = json_array_get(points, 0);
    double n = get_real(first, "n"), rows = get_real(first, "rows"), factor = 0;
    bool square = true;
    size_t i;
    json_t *row;
    json_array_foreach (points, i, row) {
        square &= get_real(row, "rows") == get_real(row, "n");
        if (get_real(row, "n") != n)
            factor = (get_real(row, "rows") - rows) / (get_real(row, "n") - n);
    }
    /* A file for reduce may mix shapes freely. */
    bool linear = true;
    json_array_foreach (points, i, row)
        linear &= get_real(row, "rows") == rows + factor * (get_real(row, "n") - n);
    if (square || !linear)
        return facts;
    buffer rule = {0};
    if (factor != 0)
        buffer_format(&rule, factor == 1 ? "%.0sn" : "%sn", shortest(factor).text);
    if (rows != factor * n)
        buffer_format(&rule, "%s%g", factor != 0 ? " + " : "", rows - factor * n);
    snprintf(facts.rows, sizeof facts.rows, "%s rows", rule.data ? rule.data : "0");
    buffer_clear(&rule);
    return facts;
}

bool is_condition(parameter_id id)
{
    return id == PARAMETER_ENSEMBLE || id == PARAMETER_FORM || id == PARAMETER_BASIS ||
           id == PARAMETER_ROWS || id == PARAMETER_MMSE_SNR;
}

static void append_phrase(buffer *out, const run_facts *facts, parameter_id id, const json_t *row)
{
    const parameter *kind = &parameter_table[id];
    const json_t *value = json_object_get(row, kind->key);
    const char *slash = strrchr(facts->input, '/');
    if (id == PARAMETER_ROWS)
        buffer_text(out, facts->rows);
    else if (id == PARAMETER_ENSEMBLE && strcmp(facts->input, "-") == 0)
        buffer_text(out, "channels from standard input");
    else if (id == PARAMETER_ENSEMBLE && *facts->input)
        buffer_format(out, "file %s", slash ? slash + 1 : facts->input);
    else if (id == PARAMETER_ENSEMBLE && text_is(row, kind->key, "gaussian"))
        buffer_text(out, "i.i.d. Rayleigh");
    else if (kind->label)
        append_parameter_label(out, "", id, row);
    else if (!(kind->roles & DERIVED) && !is_plain_value(kind, row) && !json_is_null(value))
        buffer_format(out, "%s %s", kind->key,
                      json_is_string(value) ? json_string_value(value)
                                            : shortest(json_number_value(value)).text);
}

json_t *label_parts(const run_facts *facts, const json_t *row)
{
    json_t *parts = json_object();
    for (parameter_id id = 0; id < PARAMETER_KINDS; id++) {
        buffer words = {0};
        append_phrase(&words, facts, id, row);
        if (words.length > 0)
            put_text(parts, parameter_table[id].key, words.data);
        buffer_clear(&words);
    }
    return parts;
}

static char *join_parts(const run_facts *facts, const json_t *row, bool conditions)
{
    json_t *parts = label_parts(facts, row);
    buffer text = {0};
    buffer_text(&text, "");
    for (parameter_id id = 0; id < PARAMETER_KINDS; id++) {
        const char *words = get_text(parts, parameter_table[id].key);
        if (*words && is_condition(id) == conditions && id != PARAMETER_N && id != PARAMETER_DELTA)
            buffer_format(&text, "%s%s", text.length ? ", " : "", words);
    }
    json_decref(parts);
    return text.data;
}

char *conditions_label(const run_facts *facts, const json_t *row)
{
    return join_parts(facts, row, true);
}

char *kernel_label(const json_t *row)
{
    return join_parts(&(run_facts){.input = ""}, row, false);
}

bool print_series_heading(const json_t *row, uint64_t *shown)
{
    buffer label = {0};
    append_series_label(&label, row);
    if (*get_text(row, "detector"))
        buffer_format(&label, ", %s", get_text(row, "detector"));
    uint64_t series = hash_bytes(HASH_START, label.data, label.length);
    bool starts = series != *shown;
    if (starts)
        print_wrapped(label.data, 0);
    *shown = series;
    buffer_clear(&label);
    return starts;
}
