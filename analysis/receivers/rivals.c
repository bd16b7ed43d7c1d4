#include "analysis/receivers/rivals.h"

#include "analysis/receivers/pareto.h"
#include "analysis/receivers/rate_ranking.h"
#include "analysis/rows/estimates.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"

#include <math.h>
#include <string.h>

#define DB_PER_NEPER (10 / M_LN10)

/* What is compared. The primal and the dual serve the same channels. */
#define RECEIVER_KEYS (keys_with(OF_METHOD) | KEY_OF(BASIS))
#define REDUCER_KEYS (RECEIVER_KEYS & ~KEY_OF(DETECTOR))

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
    json_t *best = NULL, *advised = NULL;
    mark_front(rows, "flops_mean", "gap", "pareto");
    FOR_EACH_ROW (row, rows)
        if (get_flag(row, "pareto") && !(get_real(row, "gap_db") >= get_real(best, "gap_db")))
            best = row;
    FOR_EACH_ROW (row, rows) {
        double behind = get_real(row, "gap_db") - get_real(best, "gap_db");
        put_real(row, "behind_best_db", behind);
        put_real(row, "behind_best_ci95", row == best ? 0 : paired_half_width(row, best, "gap"));
        if (get_flag(row, "pareto") && behind <= NEAR_BEST_DB &&
            !(get_real(row, "flops_mean") >= get_real(advised, "flops_mean")))
            advised = row;
    }
    FOR_EACH_ROW (row, rows)
        put_flag(row, "recommended", row == advised);
}

/* The kernel is as in "bkz, blocks of 4, delta = 0.99". The reducer also names a dual basis. */
static void put_reducer(json_t *row, key_set told)
{
    SCOPED(buffer_clear) buffer text = {0};
    append_parameters(&text, row, told & REDUCER_KEYS & ~(KEY_OF(BASIS) | KEY_OF(DELTA)));
    append_parameters(&text, row, KEY_OF(DELTA));
    put_text(row, "kernel", text.data);
    buffer_text(&text, text_is(row, "basis", "dual") ? ", on the dual" : "");
    put_text(row, "reducer", text.data);
}

/* All the rows of one link get the words of the first, as one file may go by two names. */
static void put_names(json_t *rows, key_set told)
{
    json_auto_t *links = group_experiments(rows, RECEIVER_KEYS);
    FOR_EACH_VALUE (rivals, links) {
        const json_t *first = json_array_get(rivals, 0);
        SCOPED(free_text) char *link = label_of(first, told & ~RECEIVER_KEYS);
        FOR_EACH_ROW (row, rivals) {
            const char *detector = get_text(row, "detector");
            put_reducer(row, told);
            json_object_set_new(row, "case",
                                json_sprintf("%s%s%s", detector, *detector ? ": " : "", link));
            if (*detector) {
                put_text(row, "link", link);
                put_label(row, "channels", first, told & keys_with(OF_CHANNEL) & ~RECEIVER_KEYS);
            }
        }
    }
}

/* One row for each experiment, named, and marked within its case. Takes the rows over. */
static json_t *judge(json_t *rows, key_set told, void (*mark)(json_t *))
{
    json_t *distinct = distinct_experiments(rows, 0);
    json_auto_t *cases = group_experiments(distinct, REDUCER_KEYS);
    put_names(distinct, told);
    FOR_EACH_VALUE (rivals, cases)
        mark(rivals);
    json_decref(rows);
    return distinct;
}

/* The noise gain is that of the channel on either basis, but the lengths of a dual are its own. */
static void add_point(json_t *rows, const json_t *point)
{
    static const char *const copied[] = {
        "failures",  "trials",          "flops_mean",      "flops_ci95",
        "flops_p99", "flops_p99_lower", "flops_p99_upper", "log_zf_noise_gain_mean",
        NULL};
    if (isnan(get_real(point, "log_zf_noise_gain_mean")) || text_is(point, "basis", "inverse"))
        return;
    json_t *row = add_row(rows);
    copy_parameters(row, point, ALL_KEYS);
    copy_keys(row, point, copied);
    double length =
        text_is(point, "basis", "dual") ? NAN : get_real(point, "shortest_gs_length_mean");
    put_real(row, "shortest_gs_length_mean", length);
    put_real(row, "shortest_gs_length_ci95",
             isnan(length) ? NAN : get_real(point, "shortest_gs_length_ci95"));
    put_real(row, "length_loss_db", -20 * log10(length));
    put_real(row, "length_loss_ci95",
             2 * DB_PER_NEPER * get_real(point, "shortest_gs_length_ci95") / length);
    put_real(row, "noise_gain_db", DB_PER_NEPER * get_real(point, "log_zf_noise_gain_mean"));
    put_real(row, "noise_gain_ci95", DB_PER_NEPER * get_real(point, "log_zf_noise_gain_ci95"));
}

/* Runs can share a front only if their gaps have the same zero, so only gaps to ML are taken. */
static void add_gap(json_t *rows, const json_t *curve)
{
    static const char *const copied[] = {"trials",     "gap_db",     "gap_ci95", "gap_blocks",
                                         "flops_mean", "flops_ci95", "reason",   NULL};
    if (!text_is(curve, "reference", "ml") || text_is(curve, "detector", "ml"))
        return;
    json_t *row = add_row(rows);
    copy_parameters(row, curve, ALL_KEYS);
    copy_keys(row, curve, copied);
}

static json_t *choice_for(json_t *choices, const json_t *row, const char *channels)
{
    FOR_EACH_ROW (choice, choices)
        if (same_field(choice, row, "reducer"))
            return choice;
    json_t *added = add_row(choices);
    copy_keys(added, row, (const char *[]){"reducer", "kernel", "basis", NULL});
    put_text(added, "case", channels);
    return added;
}

static void put_with_mark(json_t *choice, const char *name, const json_t *row, const char *key,
                          const char *mark)
{
    SCOPED(free_text)
    char *stem = format_text("%.*s", (int)strlen(name) - 3 * has_suffix(name, "_db"), name);
    json_object_set_new(choice, name, field_of(row, key));
    put_statistic(choice, stem, "ci95", field_of(row, companion_of(row, key, "ci95")));
    put_statistic(choice, name, "pareto", field_of(row, mark));
}

/* A row of the link that has the most gaps; NULL if there are none. */
static const json_t *main_link(const json_t *gaps)
{
    json_auto_t *links = group_experiments(gaps, RECEIVER_KEYS);
    json_t *most = NULL;
    FOR_EACH_VALUE (rows, links)
        most = json_array_size(rows) > json_array_size(most) ? rows : most;
    return json_array_get(most, 0);
}

/* The first point on the channels of `model`. Of a sweep by importance only if there is no other,
 * as half of its trials say nothing of a mean. */
static const json_t *main_point(const json_t *points, const json_t *model)
{
    const json_t *found = NULL;
    FOR_EACH_ROW (row, points)
        if (same_experiment(row, model, RECEIVER_KEYS | keys_with(OF_LINK)) &&
            (!found || get_flag(found, "importance") > get_flag(row, "importance")))
            found = row;
    return found;
}

/* One row for each reducer, on the main link or, without any, the channels of the first point. */
static json_t *choices_of(const json_t *points, const json_t *gaps)
{
    static const char *const costs[] = {"flops_mean",      "flops_ci95",      "flops_p99",
                                        "flops_p99_lower", "flops_p99_upper", NULL};
    const json_t *link = main_link(gaps);
    const json_t *model = main_point(points, link ? link : json_array_get(points, 0));
    const char *channels = link ? get_text(link, "channels") : get_text(model, "case");
    json_t *choices = json_array();
    FOR_EACH_ROW (row, points) {
        if (model && same_experiment(row, model, RECEIVER_KEYS)) {
            json_t *choice = choice_for(choices, row, channels);
            copy_keys(choice, row, costs);
            put_with_mark(choice, "shortest_gs_length", row, "shortest_gs_length_mean",
                          "pareto_length_mean");
            put_with_mark(choice, "noise_gain_db", row, "noise_gain_db", "pareto_gain_mean");
        }
    }
    FOR_EACH_ROW (row, gaps) {
        bool is_zf = text_is(row, "detector", "zf");
        if (same_experiment(row, link, RECEIVER_KEYS) &&
            (is_zf || text_is(row, "detector", "mmse-sic")))
            put_with_mark(choice_for(choices, row, channels),
                          is_zf ? "zf_gap_db" : "mmse_sic_gap_db", row, "gap_db", "pareto");
    }
    FOR_EACH_ROW (row, choices)
        put_text(row, "link", link ? get_text(link, "link") : NULL);
    return choices;
}

bool compare_reducers(json_t *rivals, json_t *documents, fault *why)
{
    json_t *points = json_array(), *gaps = json_array();
    json_auto_t *swept = gather_rows(documents, "sweep", "points");
    json_auto_t *curves = gather_rows(documents, "ber", "curves");
    FOR_EACH_ROW (row, swept)
        add_point(points, row);
    FOR_EACH_ROW (row, curves)
        add_gap(gaps, row);
    json_array_extend(swept, curves);
    key_set told = telling_keys(swept) & ~KEY_OF(REFERENCE);
    points = judge(points, told, mark_points);
    gaps = judge(gaps, told, mark_gaps);
    json_object_set_new(rivals, "points", points);
    json_object_set_new(rivals, "gaps", gaps);
    json_object_set_new(rivals, "choices", choices_of(points, gaps));
    rank_by_rates(rivals, documents, RECEIVER_KEYS);
    return json_array_size(points) > 0 ||
           FAIL(why, "--rivals needs a sweep with --quality full, and there is none");
}
