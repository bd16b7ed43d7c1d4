#include "analysis/report/report_tables.h"

#include "analysis/report/html.h"
#include "analysis/rows/results.h"

#include <stdlib.h>
#include <string.h>

void append_keyed_table(buffer *page, const json_t *rows, const char *before, const char *after)
{
    buffer columns = {0};
    buffer_text(&columns, before);
    for (const parameter *kind = parameter_table; kind < parameter_table + PARAMETER_KINDS;
         kind++) {
        bool needed = false, is_rows = kind == &parameter_table[PARAMETER_ROWS];
        size_t i;
        json_t *row;
        json_array_foreach (rows, i, row)
            needed |= is_rows ? get_real(row, "rows") > get_real(row, "n") ||
                                    get_real(row, "rows") < get_real(row, "n")
                              : !is_plain_value(kind, row);
        if (needed && !(kind->roles & DERIVED))
            buffer_format(&columns, "%s%s|", kind->key,
                          kind == &parameter_table[PARAMETER_DELTA] ? "=δ"
                          : kind == &parameter_table[PARAMETER_SUPER_ITERATIONS]
                              ? "=super-iterations"
                              : "");
    }
    buffer_text(&columns, after);
    html_table(page, rows, columns.data);
    buffer_clear(&columns);
}

/* A table is left out unless its first column was measured. */
static bool has_first_column(const json_t *rows, const char *columns)
{
    char *key = format_text("%.*s", (int)strcspn(columns, "=|"), columns);
    bool has = first_value(rows, key);
    free(key);
    return has;
}

/* Each path has a table of its own, because only times on the same path can be compared. */
static void append_times(buffer *page, const char *name, const json_t *points)
{
    json_t *by_path = json_object(), *rows, *row;
    const char *path;
    size_t i;
    json_array_foreach (points, i, row) {
        if (!json_is_number(json_object_get(row, "time_ns")))
            continue;
        path = get_text(row, "time_path");
        path = *path ? path : "not recorded";
        if (!json_object_get(by_path, path))
            json_object_set_new(by_path, path, json_array());
        json_array_append(json_object_get(by_path, path), row);
    }
    json_object_foreach (by_path, path, rows) {
        buffer_text(page, "<details><summary>");
        html_element(page, "code", name);
        buffer_text(page, ": times on the path ");
        html_element(page, "code", path);
        buffer_text(page, "</summary><p>Compare times only within this table. Each path is tuned "
                          "in its own way.</p>");
        append_keyed_table(page, rows, "",
                           "time_ns=ns for a basis|time_fallback_share=share that fell back|"
                           "same_transform_share=share with the U of doubles");
        buffer_text(page, "</details>\n");
    }
    json_decref(by_path);
}

void append_tables(buffer *page, const char *name, const json_t *document)
{
    static const struct {
        const char *kind, *within, *table, *title, *columns;
    } tables[] = {
        {"claims", NULL, "findings", "measurements on the open questions",
         "question|quantity|series|n|delta=δ|x|value|lower=from|upper=to|model"},
        {"claims", NULL, "cases", "every case of every claim",
         "claim|case|measured|lower=from|upper=to|control_measured=control|control_fails=control "
         "fails|"
         "verdict"},
        {"sweep", NULL, "points", "mean counts",
         "trials|failures|iterations_mean=iterations or super-iterations|swaps_mean=swaps|"
         "flops_mean=flops|flops_ci95=±95%|loop_flops_mean=after the GSO|"
         "flops_p99=99th percentile|flops_max=max|flops_worst_case=fixed schedule"},
        {"sweep", NULL, "points", "mean quality of the result, in natural logarithms",
         "log_condition_number_mean=condition number|"
         "log_orthogonality_defect_mean=orthogonality defect|"
         "log_zf_noise_gain_mean=zero-forcing noise gain|log_seysen_measure_mean=Seysen measure"},
        {"sweep", "check", "savings", "flops of standard LLL over those of effective LLL",
         "flops_ratio=all flops|loop_flops_ratio=after the GSO|"
         "same_basis_flops_ratio=all flops, over effective-full|"
         "same_basis_loop_flops_ratio=after the GSO, over effective-full"},
        {"sweep", "check", "fits",
         "growth with n; an exponent is a local slope, good only for its range of n",
         "count|n_min=from n|n_max=to n|exponent|exponent_ci95=±95%|"
         "last_exponent=between the last two n|"
         "constant_n3=/ n³|constant_n3_log_n=/ n³ log n|constant_n4_log_n=/ n⁴ log n|law"},
        {"ber", NULL, "points", "error rates",
         "label=curve|snr_db=SNR, dB|channels|bit_errors=errors|ber=BER|ber_lower=from|"
         "ber_upper=to|reliable|reduction_flops_mean=reduction|detection_flops_mean=detection"},
        {"sweep", NULL, "failed_trials", "failed trials", "message"},
        {"ber", NULL, "failed_trials", "failed trials", "message"},
    };
    for (int t = 0; t < LENGTH(tables); t++) {
        const json_t *rows = table_of(
            tables[t].within ? table_of(document, tables[t].within) : document, tables[t].table);
        if (!text_is(document, "kind", tables[t].kind) ||
            !has_first_column(rows, tables[t].columns))
            continue;
        buffer_text(page, "<details><summary>");
        html_element(page, "code", name);
        buffer_format(page, ": %s</summary>", tables[t].title);
        if (strcmp(tables[t].kind, "sweep") == 0 && strcmp(tables[t].table, "failed_trials") != 0)
            append_keyed_table(page, rows, "", tables[t].columns);
        else
            html_table(page, rows, tables[t].columns);
        buffer_text(page, "</details>\n");
    }
    if (text_is(document, "kind", "sweep"))
        append_times(page, name, table_of(document, "points"));
}
