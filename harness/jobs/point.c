#include "harness/jobs/point.h"

#include "harness/channels/files/matrix_file.h"
#include "support/scoped.h"

#include <math.h>
#include <stdio.h>

enum {
    CHUNK_BYTES = 1 << 18,
    LANE_GROUP = 16, /* a multiple of this many bases fills the lanes of any vector */
    LONGEST_CHUNK = 512,
    LARGEST_IN_LANES = 1 << 11, /* doubles */
    LARGE_BASIS = 1 << 12
};

/* The rows that MMSE adds are a multiple of the identity, unless the basis is then inverted. */
operations point_carry_price(const point *at)
{
    shape size = point_shape(at);
    bool has_diagonal = at->recipe.extended && at->recipe.side == BASIS_PRIMAL;
    uint64_t rows = size.m - (has_diagonal ? size.n : 0);
    operations price = ops_plus(ops_flops(cost_column_update(rows) + has_diagonal), rows,
                                ops_multiply_add(size.parts));
    return ops_plus(price, has_diagonal, ops_scale(size.parts));
}

static bool find_worst_case(const point *at, operations *worst)
{
    shape size = point_shape(at);
    uint64_t entries = (uint64_t)size.n * (promise_of(&at->options) & PERMUTATION ? 1 : size.n);
    if (!worst_case_of(&at->options, size.m, size.n, worst))
        return false;
    *worst = ops_plus(*worst, at->warm_start ? entries : 0, point_carry_price(at));
    return true;
}

json_t *point_worst_flops(const point *at)
{
    operations worst;
    bool fixed = find_worst_case(at, &worst);
    return fixed ? json_integer((json_int_t)worst.flops) : json_null();
}

void put_worst_operations(json_t *row, const char *prefix, const point *at)
{
    operations worst = {0};
    bool fixed = find_worst_case(at, &worst);
    uint64_t each[] = {worst.mults, worst.adds, worst.divs, worst.sqrts};
    for (int type = 0; type < LENGTH(each); type++) {
        char key[64];
        snprintf(key, sizeof key, "%s%s_worst_case", prefix, count_name(COUNT_REAL_MULTS + type));
        json_object_set_new(row, key, fixed ? json_integer((json_int_t)each[type]) : json_null());
    }
}

/* A receiver needs only the columns of Q^H that meet y, and not those of an MMSE extension. */
static void settle_form(kernel_settings *settings, int rows)
{
    unsigned takes = settings->algorithm->takes;
    if (!(takes & TAKES_GIVENS))
        settings->word_length = 0;
    if (!(takes & (TAKES_GIVENS | TAKES_SINGLE)))
        settings->arithmetic = ARITHMETIC_DOUBLE;
    if (settings->word_length) {
        settings->arithmetic = ARITHMETIC_GIVENS;
        settings->integer_bits =
            settings->integer_bits ? settings->integer_bits : DEFAULT_INTEGER_BITS;
    } else {
        settings->integer_bits = settings->skips_overflow = 0;
    }
    settings->qh_columns = rows;
}

shape point_shape(const point *at)
{
    return recipe_shape(&at->recipe, at->rows, at->n);
}

bool point_shares_bases(const point *one, const point *other)
{
    const recipe *a = &one->recipe, *b = &other->recipe;
    return one->from == other->from && one->rows == other->rows && one->n == other->n &&
           a->form == b->form && a->side == b->side && a->extended == b->extended &&
           (!a->extended || a->snr_db == b->snr_db);
}

void point_settle(point *at)
{
    int n = point_shape(at).n;
    int wanted = at->budget.rule == BUDGET_N         ? n
                 : at->budget.rule == BUDGET_N_LOG_N ? (int)fmax(1, ceil(n * log2(n)))
                                                     : at->budget.count;
    at->options.super_iterations = algorithm_budget(at->options.algorithm, wanted);
    at->options.real_entries = at->recipe.form != FORM_COMPLEX;
    at->warm_start &= point_reduces(at);
    /* Or else U would grow along the band. */
    at->options.size_reduces_after |= at->warm_start && at->options.algorithm->is_effective;
    settle_form(&at->options, at->rows);
    at->method = method_for(&at->options);
}

const char *point_path(const point *at, uint64_t trials)
{
    shape size = point_shape(at);
    uint64_t at_once = at->warm_start ? trials / at->from->subcarriers : trials;
    return at->method->path ? at->method->path(size.m, size.n, &at->options, at_once) : NULL;
}

bool point_check_shape(const point *at, fault *why)
{
    shape size = point_shape(at);
    if (size.m < size.n)
        return FAIL(why, "the matrix is %d x %d, with more columns than rows; %s", at->rows, at->n,
                    advice_on_wide(&at->from->file));
    if (at->n > MOST_COLUMNS)
        return FAIL(why, "the matrix has %d columns, and the limit is %d", at->n, MOST_COLUMNS);
    const method *way = at->method;
    if (way->most_rows && (size.m > way->most_rows || size.n > way->most_columns))
        return FAIL(why, "the %s form takes a basis of up to %d x %d, and this one is %d x %d%s",
                    way->name, way->most_rows, way->most_columns, size.m, size.n,
                    at->recipe.extended ? " with its MMSE extension" : "");
    if (at->recipe.side == BASIS_INVERSE && size.m != size.n)
        return FAIL(why, "--basis inverse needs a square basis, and this one is %d x %d; use dual",
                    size.m, size.n);
    return true;
}

int point_chunk(const point *at)
{
    size_t doubles = basis_doubles(point_shape(at));
    size_t fitting = CHUNK_BYTES / (3 * sizeof(double) * doubles);
    if (fitting < LANE_GROUP && doubles <= LARGEST_IN_LANES)
        return LANE_GROUP;
    if (fitting < LANE_GROUP)
        return doubles > LARGE_BASIS ? 1 : LANE_GROUP / 4;
    return fitting > LONGEST_CHUNK ? LONGEST_CHUNK : (int)fitting / LANE_GROUP * LANE_GROUP;
}

static json_t *count_or_null(int count)
{
    return count > 0 ? json_integer(count) : json_null();
}

/* Null when the kernel runs until it is done. */
static json_t *budget_name(const point *at)
{
    if (at->options.super_iterations == 0)
        return json_null();
    if (at->budget.rule == BUDGET_FIXED)
        return json_sprintf("%d", at->options.super_iterations);
    return json_string(at->budget.rule == BUDGET_N ? "n" : "nlogn");
}

static json_t *setting_value(const parameter *kind, const kernel_settings *settings)
{
    double value = settings->algorithm->takes & kind->taken_by ? setting_get(kind, settings) : 0;
    switch (kind->type) {
    case TEXT_VALUE:
        return json_string(kind->choices[(int)value]);
    case FLAG_VALUE:
        return json_boolean(value != 0);
    case WHOLE_VALUE:
        return count_or_null((int)value);
    default:
        return json_measure(value != 0 ? value : NAN);
    }
}

static json_t *value_of(const point *at, parameter_id id)
{
    const algorithm *row = at->options.algorithm;
    switch (id) {
    case PARAMETER_ALGORITHM:
        return json_text(row->name);
    case PARAMETER_FAMILY:
        return json_text(row->family);
    case PARAMETER_ENSEMBLE:
        return json_text(source_name(at->from));
    case PARAMETER_SUBCARRIERS:
        return json_count((double)at->from->subcarriers);
    case PARAMETER_BAND_SYMBOLS:
        return json_count(at->from->symbols > 1 ? (double)at->from->symbols : NAN);
    case PARAMETER_SPACING:
        return json_measure(at->from->ensemble.profile ? at->from->ensemble.spacing_khz : NAN);
    case PARAMETER_WARM_START:
        return json_boolean(at->warm_start);
    case PARAMETER_FORM:
        return json_text(form_names[at->recipe.form]);
    case PARAMETER_BASIS:
        return json_text(side_names[at->recipe.side]);
    case PARAMETER_N:
        return json_integer(at->n);
    case PARAMETER_ROWS:
        return json_integer(at->rows);
    case PARAMETER_DELTA:
        return json_measure(row->takes & TAKES_DELTA ? at->options.delta : NAN);
    case PARAMETER_SUPER_ITERATIONS_RUN:
        return count_or_null(at->options.super_iterations);
    case PARAMETER_SUPER_ITERATIONS:
        return budget_name(at);
    case PARAMETER_MMSE_SNR:
        return json_measure(at->recipe.extended ? at->recipe.snr_db : NAN);
    case PARAMETER_NO_GUARD:
        return json_boolean(!at->options.unguarded);
    default:
        return setting_value(&parameter_table[id], &at->options);
    }
}

json_t *point_keys(const point *at)
{
    json_t *keys = json_object();
    unsigned left_out = IN_BER | FROM_CONTEXT | (at->from->subcarriers ? 0 : WITH_BANDS);
    for (parameter_id id = 0; id < PARAMETER_KINDS; id++)
        if (!(parameter_table[id].roles & left_out))
            json_object_set_new(keys, parameter_table[id].key, value_of(at, id));
    if (point_has_weights(at))
        put_flag(keys, "importance", true);
    json_object_update_missing(keys, at->context_keys);
    return keys;
}

void point_label(const point *at, char *label, size_t size)
{
    SCOPED(buffer_clear) buffer text = {0};
    json_auto_t *keys = point_keys(at);
    append_label(&text, keys);
    snprintf(label, size, "%s", text.data);
}
