#include "analysis/receivers/rivals.h"

#include "analysis/receivers/pareto.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"

#include <math.h>
#include <stdlib.h>

#define DB_PER_NEPER (10 / M_LN10)

static void mark_points(json_t *rows)
{
    mark_front(rows, "flops_mean", "length_loss", "pareto_length_mean");
    mark_front(rows, "flops_p99", "length_loss", "pareto_length_p99");
    mark_front(rows, "flops_mean", "noise_gain", "pareto_gain_mean");
    mark_front(rows, "flops_p99", "noise_gain", "pareto_gain_p99");
}

/* The best of a case is the last on its front: no other is shown to have a lower gap. */
static void mark_gaps(json_t *rows)
{
    json_t *best = NULL, *advised = NULL, *row;
    size_t i;
    mark_front(rows, "flops_mean", "gap", "pareto");
    json_array_foreach (rows, i, row)
        if (get_flag(row, "pareto") && !(get_real(row, "gap_db") >= get_real(best, "gap_db")))
            best = row;
    json_array_foreach (rows, i, row) {
        double behind = get_real(row, "gap_db") - get_real(best, "gap_db");
        put_real(row, "behind_best_db", behind);
        put_real(row, "behind_best_ci95", row == best ? 0 : paired_half_width(row, best, "gap"));
        if (get_flag(row, "pareto") && behind <= NEAR_BEST_DB &&
            !(get_real(row, "flops_mean") >= get_real(advised, "flops_mean")))
            advised = row;
    }
    json_array_foreach (rows, i, row)
        put_flag(row, "recommended", row == advised);
}

static void mark_each_case(json_t *rows, void (*mark)(json_t *))
{
    json_t *cases = group_rows(rows, (const char *[]){"case", NULL}), *rivals;
    const char *key;
    json_object_foreach (cases, key, rivals)
        mark(rivals);
    json_decref(cases);
}

/* The kernel is as in "bkz, blocks of 4, delta = 0.99". The reducer also names a dual basis. */
static void put_reducer(json_t *row, const json_t *point)
{
    buffer text = {0};
    char *kernel = kernel_label(point);
    buffer_text(&text, kernel);
    append_parameter_label(&text, ", ", PARAMETER_DELTA, point);
    put_text(row, "kernel", text.data);
    buffer_text(&text, text_is(point, "basis", "dual") ? ", on the dual" : "");
    put_text(row, "reducer", text.data);
    buffer_clear(&text);
    free(kernel);
}

/* The bases and their size. The primal and the dual serve the same channels. */
static char *channel_phrase(const json_t *document, const json_t *point)
{
    run_facts facts = facts_of(document);
    json_t *primal = json_copy((json_t *)point);
    put_text(primal, "basis", "primal");
    char *conditions = conditions_label(&facts, primal);
    char *words = format_text("%s, n = %g", conditions, get_real(point, "n"));
    json_decref(primal);
    free(conditions);
    return words;
}

/* The noise gain is that of the channel on either basis, but the lengths of a dual are its own. */
static void add_points(json_t *rows, const json_t *sweep)
{
    static const char *const copied[] = {"flops_mean", "flops_ci95", "flops_p99",
                                         "log_zf_noise_gain_mean", NULL};
    size_t i;
    json_t *point;
    json_array_foreach (table_of(sweep, "points"), i, point) {
        if (isnan(get_real(point, "log_zf_noise_gain_mean")) || text_is(point, "basis", "inverse"))
            continue;
        json_t *row = add_row(rows);
        char *channels = channel_phrase(sweep, point);
        copy_keys(row, point, POINT_KEYS);
        put_reducer(row, point);
        put_text(row, "case", channels);
        copy_keys(row, point, copied);
        double length =
            text_is(point, "basis", "dual") ? NAN : get_real(point, "shortest_gs_length_mean");
        put_real(row, "shortest_gs_length_mean", length);
        put_real(row, "length_loss_db", -20 * log10(length));
        put_real(row, "length_loss_ci95",
                 2 * DB_PER_NEPER * get_real(point, "shortest_gs_length_ci95") / length);
        put_real(row, "noise_gain_db", DB_PER_NEPER * get_real(point, "log_zf_noise_gain_mean"));
        put_real(row, "noise_gain_ci95", DB_PER_NEPER * get_real(point, "log_zf_noise_gain_ci95"));
        free(channels);
    }
}

static const json_t *point_of_curve(const json_t *link, const json_t *curve)
{
    size_t i;
    json_t *point;
    json_array_foreach (table_of(link, "points"), i, point)
        if (same_field(point, curve, "curve"))
            return point;
    return NULL;
}

/* Runs can share a front only if their gaps have the same zero, so only gaps to ML are taken. */
static void add_gaps(json_t *rows, const json_t *link)
{
    static const char *const copied[] = {"detector",   "target_ber", "gap_db", "gap_ci95",
                                         "gap_blocks", "flops_mean", "reason", NULL};
    double vectors = get_real(table_of(table_of(link, "context"), "parameters"), "vectors");
    size_t i;
    json_t *curve;
    json_array_foreach (table_of(link, "curves"), i, curve) {
        const json_t *point = point_of_curve(link, curve);
        if (!point || !text_is(curve, "reference", "ml") || text_is(curve, "detector", "ml"))
            continue;
        json_t *row = add_row(rows), *keys = json_object();
        copy_keys(keys, point, POINT_KEYS);
        char *channels = channel_phrase(link, keys);
        char *setting = format_text("%s, %g-QAM, BER %g, %g vectors a channel", channels,
                                    get_real(point, "qam"), get_real(curve, "target_ber"), vectors);
        char *words = format_text("%s: %s", get_text(curve, "detector"), setting);
        json_object_update(row, keys);
        put_reducer(row, keys);
        put_text(row, "case", words);
        put_text(row, "channels", channels);
        put_text(row, "link", setting);
        copy_keys(row, curve, copied);
        json_decref(keys);
        free(channels);
        free(setting);
        free(words);
    }
}

static json_t *choice_for(json_t *choices, const json_t *row, const char *channels)
{
    size_t i;
    json_t *choice;
    json_array_foreach (choices, i, choice)
        if (same_field(choice, row, "reducer"))
            return choice;
    choice = add_row(choices);
    copy_keys(choice, row, (const char *[]){"reducer", "kernel", "basis", NULL});
    put_text(choice, "case", channels);
    return choice;
}

static void put_with_mark(json_t *choice, const char *name, const json_t *row, const char *key,
                          const char *mark)
{
    json_object_set_new(choice, name, field_of(row, key));
    put_statistic(choice, name, "pareto", field_of(row, mark));
}

/* A row of the link that has the most gaps; NULL if there are none. */
static const json_t *main_link(const json_t *gaps)
{
    json_t *links = group_rows(gaps, (const char *[]){"link", NULL}), *rows, *most = NULL;
    const char *key;
    json_object_foreach (links, key, rows)
        most = json_array_size(rows) > json_array_size(most) ? rows : most;
    const json_t *row = json_array_get(most, 0);
    json_decref(links);
    return row;
}

/* One row for each reducer, on the main link or, without any, the channels of the first point. */
static json_t *choices_of(const json_t *points, const json_t *gaps)
{
    static const char *const costs[] = {"flops_mean", "flops_p99", NULL};
    const json_t *link = main_link(gaps);
    const char *channels =
        link ? get_text(link, "channels") : get_text(json_array_get(points, 0), "case");
    json_t *choices = json_array(), *row;
    size_t i;
    json_array_foreach (points, i, row) {
        if (text_is(row, "case", channels)) {
            json_t *choice = choice_for(choices, row, channels);
            copy_keys(choice, row, costs);
            put_with_mark(choice, "shortest_gs_length", row, "shortest_gs_length_mean",
                          "pareto_length_mean");
            put_with_mark(choice, "noise_gain_db", row, "noise_gain_db", "pareto_gain_mean");
        }
    }
    json_array_foreach (gaps, i, row) {
        bool is_zf = text_is(row, "detector", "zf");
        if (same_field(row, link, "link") && (is_zf || text_is(row, "detector", "mmse-sic")))
            put_with_mark(choice_for(choices, row, channels),
                          is_zf ? "zf_gap_db" : "mmse_sic_gap_db", row, "gap_db", "pareto");
    }
    json_array_foreach (choices, i, row)
        put_text(row, "link", link ? get_text(link, "link") : NULL);
    return choices;
}

bool compare_reducers(json_t *rivals, json_t *documents, fault *why)
{
    json_t *points = json_array(), *gaps = json_array(), *document;
    const char *name;
    json_object_foreach (documents, name, document) {
        if (text_is(document, "kind", "sweep"))
            add_points(points, document);
        if (text_is(document, "kind", "ber"))
            add_gaps(gaps, document);
    }
    mark_each_case(points, mark_points);
    mark_each_case(gaps, mark_gaps);
    json_object_set_new(rivals, "points", points);
    json_object_set_new(rivals, "gaps", gaps);
    json_object_set_new(rivals, "choices", choices_of(points, gaps));
    return json_array_size(points) > 0 ||
           FAIL(why, "--rivals needs a sweep with --quality full, and there is none");
}
