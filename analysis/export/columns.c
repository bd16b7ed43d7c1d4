#include "analysis/export/columns.h"

#include "analysis/export/csv.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"
#include "support/spelling.h"
#include "support/text.h"

#include <fnmatch.h>
#include <math.h>

/* The keys that are no parameters. The first two come before those, and say where a row is from. */
static const char *const other_keys[] = {"run",      "run_kind", "experiment",
                                         "claim",    "question", "series",
                                         "case",     "kernel",   "reference_settings",
                                         "quantity", "count",    "condition",
                                         "bound",    "x",        "index",
                                         "trial",    "topic",    NULL};
enum {
    LEADING_KEYS = 2
};

/* What follows a count's name in its columns. */
static const char statistics[] =
    "mean ci95 bound sd p01 p01_lower p01_upper p50 p99 p99_lower p99_upper max worst_case";

#define OF_ONE_BASIS "status flops swaps iterations shortest_gs_length"
#define OF_A_VERDICT "bound measured limit ratio verdict"

/* The columns that follow the keys unless the user names others: in a file for a program, and on a
 * page. NULL, or no row here, stands for all. A NULL kind is any, and * any ending. */
static const struct {
    const char *kind, *table, *usual, *on_page;
} views[] = {
    {"sweep", "points",
     "trials plain_trials bands failures own_counts flops_mean flops_ci95 flops_bound flops_p99 "
     "flops_max "
     "flops_worst_case flops_carry_mean loop_flops_mean loop_flops_ci95 swaps_mean swaps_ci95 "
     "swaps_bound swaps_p99 "
     "iterations_mean iterations_ci95 iterations_bound real_mults_mean real_mults_ci95 "
     "shortest_gs_length_mean shortest_gs_length_ci95 log_orthogonality_defect_mean "
     "log_condition_number_mean log_condition_number_ci95 log_zf_noise_gain_mean "
     "log_zf_noise_gain_ci95 log_seysen_measure_mean log_seysen_measure_ci95 fully_reduced_share "
     "same_transform_share saturated_share rate_* capacity_* time_ns time_ns_ci95 time_ns_p50 "
     "time_path papi_*",
     "flops_mean flops_bound flops_p99 swaps_mean own_counts"},
    {"ber", "points",
     "label channels failures bit_errors effective_errors ber ber_ci95 ber_lower ber_upper "
     "reliable doubt ser ser_ci95 own_counts flops_mean flops_worst_case reduction_flops_mean "
     "reduction_flops_ci95 setup_flops_mean leaves completion_flops detection_flops_mean "
     "nodes_mean",
     "ber reduction_flops_mean own_counts"},
    {"ber", "curves", NULL, "snr_at_target_db gap_db flops_mean completion_flops"},
    {"probe", "points", NULL, "quantity mean"},
    {"reduce", "points", NULL, OF_ONE_BASIS},
    {"trials", "points", NULL, OF_ONE_BASIS},
    {"check", "points", NULL, OF_A_VERDICT},
    {"check", "per_run", NULL, OF_A_VERDICT},
    {"check", "fits", NULL, "count n_min n_max exponent law"},
    {"claims", "points", NULL, "section measured verdict"},
    {"claims", "cases", NULL, "measured verdict"},
    {"rivals", "points", NULL, "flops_mean length_loss_db noise_gain_db"},
    {"rivals", "gaps", NULL, "gap_db flops_mean recommended"},
    {"warm-start", "points", NULL, "swaps_saved flops_saved cold_cores warm_cores"},
    {"warm-start", "budgets", NULL, "cold_budget cold_ber ber verdict"},
    {"rivals", "rates", NULL, "quantity rank rate_mean rate_p01 behind_best_mean"},
    {NULL, "ratios", NULL, "reference reference_settings quantity ratio verdict meets_guarantee"},
    {NULL, "tails", NULL, "count value ccdf"},
    {NULL, "conditions", NULL, "condition share"},
    {NULL, "failed_trials", NULL, "status"},
};

bool is_key_column(const char *name)
{
    FOR_EACH_KEY (kind, ALL_KEYS)
        if (strcmp(kind->key, name) == 0)
            return true;
    return find_name(other_keys, name) >= 0;
}

void survey_init(survey *seen)
{
    *seen = (survey){.found = json_object(),
                     .experiments = json_object(),
                     .telling = json_object(),
                     .kinds = json_object()};
}

void survey_clear(survey *seen)
{
    json_decref(seen->found);
    json_decref(seen->experiments);
    json_decref(seen->first);
    json_decref(seen->telling);
    json_decref(seen->kinds);
}

static void note_if_unlike(survey *seen, const json_t *row, const json_t *other, const char *key)
{
    const json_t *one = json_object_get(row, key), *two = json_object_get(other, key);
    if ((one || two) && !json_equal(one, two))
        put_flag(seen->telling, key, true);
}

void survey_row(survey *seen, const json_t *row, const char *kind)
{
    SCOPED(free_text) char *key = experiment_key(row, 0);
    note_columns(seen->found, row);
    put_flag(seen->kinds, kind, true);
    if (seen->rows++ == 0)
        seen->first = json_incref((json_t *)row);
    if (!json_object_get(seen->experiments, key))
        json_object_set(seen->experiments, key, (json_t *)row);
    /* The file matters only where one experiment comes from two. */
    note_if_unlike(seen, row, json_object_get(seen->experiments, key), "run");
    for (const char *const *name = other_keys + 1; *name; name++)
        note_if_unlike(seen, row, seen->first, *name);
    if (get_real(row, "failures") > 0)
        put_flag(seen->telling, "failures", true);
    if (json_is_false(json_object_get(row, "reliable")))
        put_flag(seen->telling, "reliable", true);
    if (json_is_false(json_object_get(row, "paired")) && !isnan(get_real(row, "lower")))
        put_flag(seen->telling, "paired", true);
}

static json_t *experiment_rows(const survey *seen)
{
    json_t *rows = json_array();
    FOR_EACH_VALUE (row, seen->experiments)
        json_array_append(rows, row);
    return rows;
}

/* The parameters in which rows differ, but for those that the others imply. */
static key_set differing_parameters(const survey *seen)
{
    json_auto_t *rows = experiment_rows(seen);
    key_set implied = KEY_OF(FAMILY) | KEY_OF(ROWS_RULE) | KEY_OF(SUPER_ITERATIONS_RUN);
    bool square = true;
    FOR_EACH_ROW (row, rows)
        square &= get_real(row, "rows") == get_real(row, "n");
    return differing_keys(rows) & telling_keys(rows) & ~implied & ~(square ? KEY_OF(ROWS) : 0);
}

char *survey_conditions(const survey *seen)
{
    json_auto_t *rows = experiment_rows(seen);
    key_set keys = (telling_keys(rows) | KEY_OF(REFERENCE)) & ~differing_keys(rows);
    return label_of(seen->first, keys);
}

/* All but the switches that no row has touched. */
static key_set usual_parameters(const survey *seen)
{
    key_set keys = 0;
    FOR_EACH_KEY (kind, ALL_KEYS) {
        bool is_used = kind->type != FLAG_VALUE;
        FOR_EACH_VALUE (row, is_used ? NULL : seen->experiments)
            is_used |= !is_plain_value(kind, row);
        keys |= is_used ? key_bit(kind) : 0;
    }
    return keys;
}

/* Returns whether there is such a column, of single values. */
static bool add_column(json_t *columns, const survey *seen, const char *name, bool even_null)
{
    json_t *sample = json_object_get(seen->found, name);
    bool exists = sample && !json_is_object(sample) && !json_is_array(sample);
    if (exists && (even_null || !json_is_null(sample)))
        json_object_set(columns, name, sample);
    return exists;
}

static bool add_statistics(json_t *columns, const survey *seen, const char *count)
{
    bool exists = false;
    FOR_EACH_PART (statistic, statistics, " ") {
        SCOPED(free_text) char *name = format_text("%s_%s", count, statistic);
        exists |= add_column(columns, seen, name, false);
    }
    return exists;
}

static void add_measurements(json_t *columns, const survey *seen, bool even_null)
{
    FOR_EACH_MEMBER (name, sample, seen->found) {
        if (is_key_column(name))
            continue;
        add_column(columns, seen, name, even_null);
        if (has_suffix(name, "_ci95")) {
            SCOPED(free_text)
            char *bound = format_text("%.*sbound", (int)(strlen(name) - strlen("ci95")), name);
            add_column(columns, seen, bound, even_null);
        }
    }
}

static void add_usual(json_t *columns, const survey *seen, const char *kind, const char *table,
                      bool for_page)
{
    const char *names = NULL;
    for (int v = 0; v < LENGTH(views); v++)
        if ((!views[v].kind || strcmp(views[v].kind, kind) == 0) &&
            strcmp(views[v].table, table) == 0)
            names = for_page ? views[v].on_page : views[v].usual;
    FOR_EACH_PART (pattern, names, " ")
        FOR_EACH_MEMBER (name, sample, seen->found)
            if (fnmatch(pattern, name, 0) == 0)
                add_column(columns, seen, name, false);
    if (!names)
        add_measurements(columns, seen, false);
}

/* Without `every_other`, only those of the other keys that are telling. */
static void add_keys(json_t *columns, const survey *seen, key_set parameters, bool every_other,
                     bool even_null)
{
    for (int i = 0; other_keys[i]; i++) {
        FOR_EACH_KEY (kind, i == LEADING_KEYS ? parameters : 0)
            add_column(columns, seen, kind->key, even_null);
        bool restates = strcmp(other_keys[i], "kernel") == 0 && get_field(seen->found, "algorithm");
        if (every_other || (json_object_get(seen->telling, other_keys[i]) && !restates))
            add_column(columns, seen, other_keys[i], even_null);
    }
}

static bool reject_column(const survey *seen, const char *name, fault *why)
{
    SCOPED(buffer_clear) buffer names = {0};
    buffer_text(&names, "all");
    FOR_EACH_MEMBER (key, sample, seen->found) {
        buffer_format(&names, " %s", key);
        if (has_suffix(key, "_mean"))
            buffer_format(&names, " %.*s", (int)(strlen(key) - strlen("_mean")), key);
    }
    if (json_object_get(seen->found, name))
        return FAIL(why, "--columns: '%.100s' is a matrix or a list, and has no place in a table",
                    name);
    fault_set(why, "--columns: there is no column or count '%.100s'; --columns all gives every one",
              name);
    return suggest_name(why, name, names.data);
}

json_t *survey_columns(const survey *seen, const char *table, const json_t *names, bool for_page,
                       fault *why)
{
    json_auto_t *chosen = json_object();
    bool all = false, usual_keys = !names;
    FOR_EACH_ROW (item, names) {
        const char *name = json_string_value(item);
        if (strcmp(name, "all") == 0) {
            all = true;
            add_measurements(chosen, seen, true);
            continue;
        }
        /* Where trials and means are mixed, a count's name is a column and has statistics too. */
        SCOPED(free_text) char *mean = format_text("%s_mean", name);
        bool is_column = add_column(chosen, seen, name, true);
        if (is_column && !json_object_get(seen->found, mean))
            continue;
        usual_keys = true;
        if (!add_statistics(chosen, seen, name) && !is_column)
            return reject_column(seen, name, why), NULL;
    }
    FOR_EACH_MEMBER (kind, member, names ? NULL : seen->kinds)
        add_usual(chosen, seen, kind, table, for_page);

    json_t *columns = json_object();
    if (all || (usual_keys && !for_page))
        add_keys(columns, seen, all ? ALL_KEYS : usual_parameters(seen), true, all);
    else
        add_keys(columns, seen, differing_parameters(seen) | (usual_keys ? KEY_OF(ALGORITHM) : 0),
                 false, false);
    /* A key that the user has named stands where it was named. */
    FOR_EACH_MEMBER (name, sample, names && !all ? chosen : NULL)
        json_object_del(columns, name);
    json_object_update(columns, chosen);
    FOR_EACH_MEMBER (name, member, seen->telling)
        if (!is_key_column(name))
            add_column(columns, seen, name, false);
    return columns;
}
