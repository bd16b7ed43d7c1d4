/* Measures B and B U, for LANES cases side by side. The including file defines MEASURE and LANES,
 * and has included entries.inc. Matrices are column-major with the parts of an entry side by side.
 */

enum {
    FEW_COLUMNS = 8,
    ROWS_IN_REGISTERS = 4
};

/* Reflects `count` neighbouring columns, one or two, which share the loads of v. It is zero from
 * row `end` on. */
SPECIALISED void reflect_columns(real *y, ptrdiff_t height, const real *v, entry weight,
                                 real over_beta, int i, int end, int count, int parts)
{
    products sums[2] = {no_products(), no_products()};
    entry factor[2];
    for (int row = i; row < end; row++)
        for (int c = 0; c < count; c++)
            add_products(&sums[c], get(v, row, parts), get(y + c * height, row, parts), parts);
    for (int c = 0; c < count; c++)
        factor[c] = times(total_of(sums[c]), weight, parts);
    for (int row = i; row < end; row++) {
        entry x = get(v, row, parts);
        for (int c = 0; c < count; c++) {
            real *own = y + c * height;
            set(own, row, plus_product(get(own, row, parts), x, factor[c], parts), parts);
        }
    }
    for (int c = 0; c < count; c++) {
        entry r = get(y + c * height, i, parts);
        set(y + c * height, i, (entry){r.re * over_beta, r.im * over_beta}, parts);
    }
}

/* Householder QR. Leaves r_ii^2 in `norm`, and mu_ki = r_ik / r_ii in row i of column k. The
 * reflection along v = x - beta e_1 takes x to beta e_1, and v^H x = beta (beta - x_1).
 * Below its first `dense` rows the matrix is diagonal. */
SPECIALISED void factorise(real *a, int m, int n, int dense, real *norm, int parts)
{
    ptrdiff_t height = (ptrdiff_t)m * parts;
    for (int i = 0; i < n; i++) {
        real *v = a + i * height;
        int end = dense < m ? dense + i + 1 : m;
        norm[i] = squared_length(v, i, end, parts);
        if (i == n - 1)
            break;
        entry head = get(v, i, parts);
        real beta = -with_sign_of(root(norm[i]), head.re), over_beta = splat(1) / beta;
        head.re -= beta;
        set(v, i, head, parts);
        real scale = over_beta / squared(head, parts);
        entry weight = {head.re * scale, -head.im * scale};
        ptrdiff_t k = i + 1;
        for (; k + 1 < n; k += 2)
            reflect_columns(a + k * height, height, v, weight, over_beta, i, end, 2, parts);
        if (k < n)
            reflect_columns(a + k * height, height, v, weight, over_beta, i, end, 1, parts);
    }
}

/* All that is measured of the lanes. Each `worst` is a ratio that should not pass 1. */
typedef struct {
    real scale;
    real worst_adjacent, worst_mu, worst_lovasz, worst_deep, worst_vblast, worst_order;
    real worst_siegel, worst_diagonal, worst_potential;
    real mismatch, transform_weight, largest_u, fraction;
    const contract *terms;
    const measure_room *room;
    const double *basis[LANES], *reduced[LANES], *transform[LANES];
    real *b, *product, *before, *after, *length, *row_sum, *inverse;
    unsigned met; /* of the conditions that only one case at a time is held to */
    bool knows_before;
} survey;

/* Of the sizes of `count` numbers. */
SPECIALISED real largest_of(const survey *s, const real *x, ptrdiff_t count)
{
#ifdef IN_PANELS
    if (s->room->panels)
        return s->room->panels->largest(x, count);
#endif
    (void)s;
    real even = splat(0), odd = magnitude(x[count - 1]);
    for (ptrdiff_t i = 0; i + 1 < count; i += 2) {
        even = larger(even, magnitude(x[i]));
        odd = larger(odd, magnitude(x[i + 1]));
    }
    return larger(even, odd);
}

SPECIALISED void load_basis(survey *s, measures *out, int parts)
{
    ptrdiff_t count = (ptrdiff_t)s->terms->m * s->terms->n;
#ifdef IN_PANELS
    memcpy(s->b, s->basis[0], count * parts * sizeof *s->b);
#else
    for (ptrdiff_t i = 0; i < count; i++)
        set(s->b, i, gather_entry(s->basis, i, parts), parts);
#endif
    real largest = largest_of(s, s->b, count * parts);
    double factor[LANES];
    const double *factors[LANES];
    bool scaled = false;
    for (int l = 0; l < LANES; l++) {
        double size = lane(largest, l);
        bool safe = size > 0x1p-32 && size < 0x1p32;
        out[l].exponent = safe ? 0 : ilogb(fmin(fmax(size, 0x1p-1000), 0x1p1000));
        factor[l] = safe ? 1 : scalbn(1, -out[l].exponent);
        factors[l] = &factor[l];
        scaled |= !safe;
    }
    s->scale = gather(factors, 0);
    for (ptrdiff_t i = 0; scaled && i < count * parts; i++)
        s->b[i] *= s->scale;
}

/* `count` rows of B u, summed in registers. Only the entries of u from `first` to `end` count. */
SPECIALISED void form_rows(real *y, const real *b, ptrdiff_t height, const real *u, int first,
                           int end, int count, int parts)
{
    entry sum[ROWS_IN_REGISTERS];
    for (int i = 0; i < count; i++)
        sum[i] = (entry){splat(0), splat(0)};
    for (int j = first; j < end; j++)
        for (int i = 0; i < count; i++)
            sum[i] = plus_product(sum[i], get(b + j * height, i, parts), get(u, j, parts), parts);
    for (int i = 0; i < count; i++)
        set(y, i, sum[i], parts);
}

/* An MMSE basis ends in a diagonal block, whose zeros change no sum. Returns the rows above that
 * block, or all of them if some lane has none. */
SPECIALISED int dense_rows(const survey *s, int parts)
{
    int m = s->terms->m, n = s->terms->n;
    if (m < 2 * n)
        return m;
    real sum = splat(0);
    for (int k = 0; k < n && all_zero(sum); k++) {
        const real *block = s->b + ((ptrdiff_t)k * m + m - n) * parts;
        for (int i = 0; i < n; i++) {
            entry x = get(block, i, parts);
            if (i != k)
                sum += magnitude(x.re) + magnitude(x.im);
        }
    }
    return all_zero(sum) ? m - n : m;
}

SPECIALISED void form_product(survey *s, int dense, int parts)
{
    int m = s->terms->m, n = s->terms->n;
    ptrdiff_t height = (ptrdiff_t)m * parts;
    for (int k = 0; k < n; k++) {
        real *y = s->product + k * height, *column = s->inverse, error = splat(0);
        int first = n, end = 0;
        for (int j = 0; j < n; j++) {
            entry u = gather_entry(s->transform, (ptrdiff_t)k * n + j, parts);
            s->fraction += fraction_of(u, parts);
            real weight = squared(u, parts);
            s->transform_weight += weight;
            s->largest_u = larger(s->largest_u, weight);
            set(column, j, u, parts);
            /* Among few columns a mispredicted branch costs more than it skips. */
            bool counts = n <= FEW_COLUMNS || !all_zero(weight);
            first = counts && j < first ? j : first;
            end = counts ? j + 1 : end;
        }
        ptrdiff_t step = (ptrdiff_t)ROWS_IN_REGISTERS * parts, above = (ptrdiff_t)dense * parts;
        ptrdiff_t in_blocks = above - above % step;
        for (ptrdiff_t at = 0; at < in_blocks; at += step)
            form_rows(y + at, s->b + at, height, column, first, end, ROWS_IN_REGISTERS, parts);
        for (ptrdiff_t at = in_blocks; at < above; at += parts)
            form_rows(y + at, s->b + at, height, column, first, end, 1, parts);
        for (ptrdiff_t at = above, j = 0; at < height; at += parts, j++)
            form_rows(y + at, s->b + j * height + at, height, column + j * parts, 0, 1, 1, parts);
        for (ptrdiff_t i = 0; i < m; i++) {
            entry x = gather_entry(s->reduced, (ptrdiff_t)k * m + i, parts), own = get(y, i, parts);
            error += squared((entry){x.re * s->scale - own.re, x.im * s->scale - own.im}, parts);
        }
        s->length[k] = squared_length(y, 0, m, parts);
        s->mismatch += error / s->length[k];
    }
}

SPECIALISED void survey_conditions(survey *s, int parts)
{
    const contract *terms = s->terms;
    bool deep = (terms->promise | terms->finished) & DEEP;
    real delta = splat(terms->delta);
    for (int k = 1; k < terms->n; k++) {
        const real *mu = s->product + (ptrdiff_t)k * terms->m * parts;
        entry x = get(mu, k - 1, parts);
        real projection = s->after[k], lovasz = projection + squared(x, parts) * s->after[k - 1];
        s->worst_mu = larger(s->worst_mu, largest_of(s, mu, (ptrdiff_t)k * parts) * splat(2));
        s->worst_adjacent =
            larger(s->worst_adjacent, larger(magnitude(x.re), magnitude(x.im)) * splat(2));
        s->worst_lovasz = larger(s->worst_lovasz, delta * s->after[k - 1] / lovasz);
        for (int i = k - 1; deep && i >= 0 && (terms->window == 0 || k - i <= terms->window); i--) {
            projection += squared(get(mu, i, parts), parts) * s->after[i];
            s->worst_deep = larger(s->worst_deep, delta * s->after[i] / projection);
        }
        s->worst_order = larger(s->worst_order, s->length[k - 1] / s->length[k]);
    }
}

SPECIALISED void survey_relatives(survey *s, int parts)
{
    const contract *terms = s->terms;
    bool potential = (terms->promise | terms->finished) & POTENTIAL_REDUCED;
    real delta = splat(terms->delta);
    for (int k = 1; k < terms->n; k++) {
        const real *mu = s->product + (ptrdiff_t)k * terms->m * parts;
        entry x = get(mu, k - 1, parts), rest = {x.re - nearest(x.re), x.im - nearest(x.im)};
        real ratio = s->after[k] / s->after[k - 1], projection = s->after[k], factor = splat(1);
        s->worst_siegel = larger(s->worst_siegel, splat(1) / (splat(terms->zeta) * ratio));
        s->worst_diagonal = larger(s->worst_diagonal, delta / (ratio + squared(rest, parts)));
        for (int i = k - 1; potential && i >= 0; i--) {
            projection += squared(get(mu, i, parts), parts) * s->after[i];
            factor *= projection / s->after[i];
            s->worst_potential = larger(s->worst_potential, delta / factor);
        }
    }
}

/* Among the first k + 1 columns, none may lie further from the span of the others than column k
 * does. The squared distance of column j is one over the squared length of row j of R^-1. */
SPECIALISED void survey_vblast(survey *s, int parts)
{
    for (int k = 0; k < s->terms->n; k++) {
        s->row_sum[k] = splat(0);
        for (int j = 0; j <= k; j++)
            set(s->inverse, j, (entry){splat(j == k), splat(0)}, parts);
        for (int j = k; j >= 0; j--) {
            entry x = get(s->inverse, j, parts);
            const real *mu = s->product + (ptrdiff_t)j * s->terms->m * parts;
            for (int i = 0; i < j; i++) {
                entry term = times(get(mu, i, parts), x, parts), y = get(s->inverse, i, parts);
                set(s->inverse, i, (entry){y.re - term.re, y.im - term.im}, parts);
            }
            s->row_sum[j] += squared(x, parts) / s->after[k];
            s->worst_vblast = larger(s->worst_vblast, splat(1) / (s->row_sum[j] * s->after[k]));
        }
    }
}

#ifdef ONE_CASE
#include "harness/verify/one_case.inc"
#endif

static inline void survey_before_factorising(survey *s)
{
#ifdef ONE_CASE
    if ((s->terms->promise | s->terms->finished) & BRUN_REDUCED)
        s->met = survey_brun(s);
#endif
    (void)s;
}

SPECIALISED void multiply_and_factorise(survey *s, int parts)
{
    const contract *terms = s->terms;
    int dense = dense_rows(s, parts);
    form_product(s, dense, parts);
    survey_before_factorising(s);
    if (!s->knows_before)
        factorise(s->b, terms->m, terms->n, dense, s->before, parts);
    factorise(s->product, terms->m, terms->n, terms->m, s->after, parts);
}

#ifdef IN_PANELS
/* Turns the factorised B into R, up to the phase of each row. */
static void form_r(survey *s)
{
    ptrdiff_t m = s->terms->m, n = s->terms->n, parts = s->terms->parts;
    double *diagonal = s->inverse;
    for (ptrdiff_t k = 0; k < n; k++) {
        double *r = s->b + k * m * parts;
        diagonal[k * parts] = diagonal[(k + 1) * parts - 1] = sqrt(s->before[k]);
        for (ptrdiff_t i = 0; i < k * parts; i++)
            r[i] *= diagonal[i];
        for (ptrdiff_t i = k * parts; i < m * parts; i++)
            r[i] = 0;
        r[k * parts] = diagonal[k * parts];
    }
}

static void multiply_and_factorise_panels(survey *s)
{
    const panel_routines *panels = s->room->panels;
    panel_work work = {.m = s->terms->m,
                       .n = s->terms->n,
                       .parts = s->terms->parts,
                       .scale = s->scale,
                       .basis = s->b,
                       .transform = *s->transform,
                       .reduced = *s->reduced,
                       .product = goes_by_r(s->terms) ? NULL : s->product,
                       .length = s->length,
                       .scratch = s->room->for_panels};
    product_notes notes = panels->multiply(&work);
    s->mismatch = notes.mismatch;
    s->transform_weight = notes.transform_weight;
    s->largest_u = notes.largest_u;
    s->fraction = notes.fraction;
    survey_before_factorising(s);
    if (!s->knows_before)
        panels->factorise(&work, s->b, false, s->before);
    if (goes_by_r(s->terms)) {
        form_r(s);
        work.is_triangular = true;
        work.reduced = NULL;
        work.product = s->product;
        panels->multiply(&work);
    }
    panels->factorise(&work, s->product, true, s->after);
}
#endif

SPECIALISED void survey_all(survey *s, measures *out, int parts)
{
    unsigned asked = s->terms->promise | s->terms->finished;
    load_basis(s, out, parts);
#ifdef IN_PANELS
    if (s->room->panels)
        multiply_and_factorise_panels(s);
    else
#endif
        multiply_and_factorise(s, parts);
    survey_conditions(s, parts);
    if (asked & (SIEGEL | DIAGONAL | POTENTIAL_REDUCED))
        survey_relatives(s, parts);
    if (asked & VBLAST_ORDER)
        survey_vblast(s, parts);
}

SPECIALISED unsigned if_within(const contract *terms, real worst, int l, unsigned condition)
{
    return lane(worst, l) <= 1 + terms->tolerance ? condition : 0;
}

static void hand_out_factors(const contract *terms, const real *mu, const real *norm,
                             const kernel_result *cases)
{
    ptrdiff_t m = terms->m, n = terms->n;
    double *to[LANES];
    for (int l = 0; l < LANES; l++)
        to[l] = cases[l].factors;
    for (ptrdiff_t k = 0; k < n; k++) {
        for (ptrdiff_t j = 0; j <= k; j++) {
            entry x = j < k ? get(mu, k * m + j, 2) : (entry){norm[k], splat(0)};
#pragma GCC unroll 8
            for (int l = 0; l < LANES; l++) {
                double parts[2] = {lane(x.re, l), lane(x.im, l)};
                memcpy(to[l] + 2 * (k * n + j), parts, sizeof parts);
            }
        }
    }
}

SPECIALISED void measure_all(const contract *terms, const kernel_result *cases,
                             const measure_room *room, measures *out)
{
    ptrdiff_t n = terms->n, size = n * terms->m * terms->parts;
    survey s = {.terms = terms, .room = room, .b = room->numbers, .knows_before = true};
    s.product = s.b + size;
    s.before = s.product + size;
    s.after = s.before + n;
    s.length = s.after + n;
    s.row_sum = s.length + n;
    s.inverse = s.row_sum + n;
    for (int l = 0; l < LANES; l++) {
        s.basis[l] = cases[l].basis;
        s.reduced[l] = cases[l].reduced;
        s.transform[l] = cases[l].transform;
        s.knows_before &= is_remembered(&cases[l]);
    }
    if (terms->parts == 2)
        survey_all(&s, out, 2);
    else
        survey_all(&s, out, 1);

    for (int l = 0; l < LANES; l++) {
        out[l].integral = lane(s.fraction, l) == 0 && lane(s.largest_u, l) < LARGEST_SQUARED_U;
        out[l].undecided = 0;
        out[l].largest_u = lane(s.largest_u, l);
        out[l].mismatch = lane(s.mismatch, l);
        out[l].product_agrees = out[l].mismatch <= terms->tolerance * terms->tolerance;
        /* A unimodular matrix with no more than n unit entries only reorders the columns. */
        out[l].met = (lane(s.transform_weight, l) == (double)n ? PERMUTATION : 0) |
                     if_within(terms, s.worst_adjacent, l, ADJACENT_REDUCED) |
                     if_within(terms, s.worst_mu, l, SIZE_REDUCED) |
                     if_within(terms, s.worst_lovasz, l, LOVASZ) |
                     if_within(terms, s.worst_deep, l, DEEP) |
                     if_within(terms, s.worst_vblast, l, VBLAST_ORDER) |
                     if_within(terms, s.worst_order, l, LENGTH_ORDER) |
                     if_within(terms, s.worst_siegel, l, SIEGEL) |
                     if_within(terms, s.worst_diagonal, l, DIAGONAL) |
                     if_within(terms, s.worst_potential, l, POTENTIAL_REDUCED);
        for (int k = 0; k < n; k++) {
            out[l].before[k] = s.knows_before ? cases[l].remembered[k] : lane(s.before[k], l);
            out[l].after[k] = lane(s.after[k], l);
            out[l].length[k] = lane(s.length[k], l);
        }
    }
    if (cases->factors)
        hand_out_factors(terms, s.product, s.after, cases);
#ifdef ONE_CASE
    unsigned asked = terms->promise | terms->finished;
    if (out->integral)
        out->met |= s.met | (asked & INVERSE_CONDITIONS ? survey_inverse(&s, asked) : 0) |
                    (asked & EXTRA_CONDITIONS ? survey_extras(&s, asked, out) : 0);
#endif
}

SPECIALISED void measure_square(contract terms, int n, const kernel_result *cases,
                                const measure_room *room, measures *out)
{
    terms.m = terms.n = n;
    terms.parts = 2;
    measure_all(&terms, cases, room, out);
}

/* In lanes, the common shapes get loops of constant length. */
void MEASURE(const contract *terms, const kernel_result *cases, const measure_room *room,
             measures *out)
{
    int side = LANES > 1 && terms->parts == 2 && terms->m == terms->n ? terms->n : 0;
    if (side == 4)
        measure_square(*terms, 4, cases, room, out);
    else if (side == 8)
        measure_square(*terms, 8, cases, room, out);
    else
        measure_all(terms, cases, room, out);
}
