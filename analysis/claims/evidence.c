#include "analysis/claims/evidence.h"

#include "analysis/bounds/bounds.h"
#include "analysis/ratios/paired.h"
#include "analysis/rows/experiments.h"
#include "analysis/rows/results.h"

#include <math.h>
#include <string.h>

/* A limit that no trial reached changes no number, and a point with failures decides nothing. */
static json_t *best_rows(json_t *documents, const char *kind, bool (*wanted)(const json_t *))
{
    json_auto_t *all = gather_rows(documents, kind, "points");
    json_auto_t *best = distinct_experiments(all, KEY_OF(ITERATION_LIMIT) | KEY_OF(NODE_LIMIT));
    json_t *rows = json_array();
    FOR_EACH_ROW (row, best)
        if (!wanted || wanted(row))
            json_array_append(rows, row);
    return rows;
}

static bool is_usual(const json_t *point)
{
    return is_papers_model(point) && !get_flag(point, "importance");
}

static bool is_weighted(const json_t *point)
{
    return is_papers_model(point) && get_flag(point, "importance");
}

bool has_far_tails(const json_t *document)
{
    return text_is(document, "kind", "sweep") &&
           get_flag(json_array_get(table_of(document, "points"), 0), "importance");
}

static void attach_tails(const json_t *sweep)
{
    const json_t *points = table_of(sweep, "points");
    FOR_EACH_ROW (point, points)
        json_object_set_new(point, "tails", json_array());
    FOR_EACH_ROW (row, table_of(sweep, "tails")) {
        double index = get_real(row, "point");
        if (index >= 0 && index < (double)json_array_size(points))
            json_array_append(get_field(json_array_get(points, (size_t)index), "tails"), row);
    }
}

static bool is_hard(const json_t *point)
{
    static const char prefix[] = "conditioned:";
    json_auto_t *as_gaussian = json_object();
    copy_parameters(as_gaussian, point, ALL_KEYS);
    put_text(as_gaussian, "ensemble", "gaussian");
    return strncmp(get_text(point, "ensemble"), prefix, strlen(prefix)) == 0 &&
           is_papers_model(as_gaussian);
}

static json_t *check_of(json_t *points)
{
    json_auto_t *sweep = json_pack("{sO}", "points", points);
    json_t *check = json_object();
    check_sweep(check, sweep);
    return check;
}

void evidence_init(evidence *results, json_t *documents)
{
    FOR_EACH_VALUE (document, documents)
        if (text_is(document, "kind", "sweep"))
            attach_blocks(document);
    FOR_EACH_VALUE (document, documents)
        if (has_far_tails(document))
            attach_tails(document);
    *results = (evidence){.sweeps = best_rows(documents, "sweep", is_usual),
                          .far_tails = best_rows(documents, "sweep", is_weighted),
                          .hard_sweeps = best_rows(documents, "sweep", is_hard),
                          .probes = best_rows(documents, "probe", NULL),
                          .links = json_array()};
    json_auto_t *all = json_copy(results->sweeps);
    json_array_extend(all, results->hard_sweeps);
    json_array_extend(all, results->probes);
    results->groups = group_experiments(all, 0);
    results->check = check_of(results->sweeps);
    results->hard_check = check_of(results->hard_sweeps);
    FOR_EACH_VALUE (document, documents)
        if (text_is(document, "kind", "ber") &&
            is_papers_model(json_array_get(table_of(document, "points"), 0)))
            json_array_append(results->links, document);
}

void evidence_clear(evidence *results)
{
    json_decref(results->sweeps);
    json_decref(results->check);
    json_decref(results->hard_sweeps);
    json_decref(results->hard_check);
    json_decref(results->far_tails);
    json_decref(results->probes);
    json_decref(results->groups);
    json_decref(results->links);
}

bool is_plain(const json_t *point, const char *algorithm, const char *budget)
{
    return text_is(point, "algorithm", algorithm) && text_is(point, "budget", budget) &&
           text_is(point, "form", "complex") && text_is(point, "basis", "primal");
}

const json_t *sibling(const evidence *results, const json_t *point, const char *key,
                      const char *text)
{
    return find_variant_in(results->groups, point, key, text);
}

const json_t *companion(const evidence *results, const json_t *row, const char *quantity)
{
    return find_variant_in(results->groups, row, "quantity", quantity);
}

const json_t *find_curve(const json_t *link, const char *algorithm, const char *detector,
                         double super_iterations)
{
    FOR_EACH_ROW (curve, table_of(link, "curves"))
        if (text_is(curve, "algorithm", algorithm) && text_is(curve, "detector", detector) &&
            fmax(get_real(curve, "super_iterations"), 0) == super_iterations &&
            is_papers_model(curve))
            return curve;
    return NULL;
}

estimate mean_count(const json_t *point, const char *name)
{
    return (estimate){.value = get_statistic(point, name, "mean"),
                      .half = get_statistic(point, name, "ci95"),
                      .samples = get_real(point, "failures") > 0 ? 0 : get_real(point, "trials")};
}

double probe_refusals(const json_t *row)
{
    return get_real(row, "failures") - fmax(get_real(row, "unverified"), 0);
}

estimate probe_mean(const json_t *row)
{
    return (estimate){.value = get_real(row, "mean"),
                      .half = get_real(row, "ci95"),
                      .samples = probe_refusals(row) > 0 ? 0 : get_real(row, "trials")};
}

/* The fall in log BER between two SNRs. Its samples are the channels in error at the higher one. */
static estimate fall_of(const json_t *link, const json_t *curve, double from, double to)
{
    estimate at[2] = {exactly(NAN), exactly(NAN)};
    FOR_EACH_ROW (row, table_of(link, "points")) {
        double snr = get_real(row, "snr_db"), ber = get_real(row, "ber");
        if (get_real(row, "curve") == get_real(curve, "curve") && (snr == from || snr == to))
            at[snr == to] = (estimate){
                log(ber), get_real(row, "ber_ci95") / ber,
                get_real(row, get_flag(row, "importance") ? "effective_errors" : "error_channels")};
    }
    return difference(at[0], at[1]);
}

estimate relative_slope(const json_t *link, const json_t *curve)
{
    const json_t *standard = find_curve(link, "lll", get_text(curve, "detector"), 0);
    const json_t *shorter =
        get_real(curve, "slope_to_db") < get_real(standard, "slope_to_db") ? curve : standard;
    double from = get_real(shorter, "slope_from_db"), to = get_real(shorter, "slope_to_db");
    return quotient(fall_of(link, curve, from, to), fall_of(link, standard, from, to));
}
