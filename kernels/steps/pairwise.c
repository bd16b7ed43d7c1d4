#include "kernels/steps/pairwise.h"

#include "kernels/steps/factorisation.h"
#include "kernels/steps/integers.h"
#include "kernels/steps/steps.h"

#include <string.h>

/* G_kk C_kk is near the squared condition number, by which a Cholesky factor magnifies rounding. */
#define MAX_CONDITION_SQUARED 0x1p24

size_t pairwise_scratch(int m, int n)
{
    (void)m;
    return n * ((row_stride(n, 2) + 1) * sizeof(double) + n * sizeof(candidate));
}

static double *inverse_row(const pairwise *state, int k)
{
    return state->inverse + k * state->lat->stride;
}

static scalar inverse_at(const pairwise *state, int i, int j)
{
    return scalar_get(inverse_row(state, j), i, state->lat->parts);
}

double noise_gain(const pairwise *state, int k)
{
    return inverse_at(state, k, k).re;
}

/* Makes the first `count` entries of column k the conjugates of those of row k. */
static void mirror_row(pairwise *state, int k, int count, double diagonal)
{
    int parts = state->lat->parts;
    for (int j = 0; j < count; j++)
        scalar_set(inverse_row(state, j), k, parts,
                   scalar_conj(scalar_get(inverse_row(state, k), j, parts)));
    scalar_set(inverse_row(state, k), k, parts, (scalar){diagonal, 0});
}

/* With W the inverse of mu, C_ij is the sum of W_ki conj(W_kj) / ||b^_k||^2. False if the basis is
 * too ill-conditioned for a Cholesky factor. */
static bool invert_gram(pairwise *state)
{
    lattice *lat = state->lat;
    bool well_conditioned = true;
    invert_mu(lat);
    memset(state->inverse, 0, lat->n * lat->stride * sizeof *state->inverse);
    for (int i = 0; i < lat->n; i++) {
        for (int k = i; k < lat->n; k++) {
            const double *w = work_row(lat, k);
            scalar factor = scalar_divide(scalar_conj(scalar_get(w, i, lat->parts)), -lat->norm[k]);
            lat->loops->axpy(inverse_row(state, i), w, factor, i + 1, lat->parts);
        }
        state->inverse_scale[i] = noise_gain(state, i);
        mirror_row(state, i, i, state->inverse_scale[i]);
        well_conditioned &= gram_at(lat, i, i).re * noise_gain(state, i) < MAX_CONDITION_SQUARED;
    }
    lat->counts[COUNT_FLOPS_GSO] += cost_inverse_gram(lat->n);
    count_operations(lat->counts, 1, ops_inverse_gram(lat->n, lat->parts));
    return well_conditioned;
}

static void form_matrices(pairwise *state)
{
    lattice *lat = state->lat;
    uint64_t rescues = lat->counts[COUNT_RESCUES];
    bool is_first = !lat->factorised;
    form_gram(lat);
    cholesky(lat);
    int inversions = lat->status == CLLL_OK;
    if (inversions && !invert_gram(state) && lat->counts[COUNT_RESCUES] == rescues) {
        lat->counts[COUNT_RESCUES]++;
        gso(lat);
        invert_gram(state);
        inversions++;
    }
    /* The first inverse is part of the first factorisation. */
    lat->counts[COUNT_REFACTORISATION_FLOPS] +=
        max_int(inversions - is_first, 0) * cost_inverse_gram(lat->n);
    for (int k = 0; k < lat->n; k++)
        if (lat->status == CLLL_OK && !isfinite(noise_gain(state, k)))
            refuse(lat, CLLL_BEYOND_PRECISION, 0);
    lat->keeps_gram = state->aim == SEYSEN_MEASURE;
    memset(state->candidates, 0, sizeof(candidate) * lat->n * lat->n);
}

pairwise pairwise_begin(lattice *lat, pairwise_aim aim)
{
    pairwise state = {.lat = lat, .aim = aim, .inverse = lat->scratch};
    state.inverse_scale = state.inverse + lat->n * lat->stride;
    state.candidates = (candidate *)(state.inverse_scale + lat->n);
    form_matrices(&state);
    return state;
}

/* The aim is a parabola in the multiplier, with its least value at x. */
static candidate evaluate(pairwise *state, int s, int t)
{
    lattice *lat = state->lat;
    bool both = state->aim == SEYSEN_MEASURE;
    scalar x = scalar_divide(inverse_at(state, t, s), noise_gain(state, s));
    if (both)
        x = scalar_scale(
            scalar_subtract(x, scalar_divide(gram_at(lat, t, s), gram_at(lat, t, t).re)), 0.5);
    candidate found = {.multiplier = nearest_integer(x), .is_current = true};
    lat->counts[COUNT_FLOPS_LOVASZ] += both ? COST_SEYSEN_MULTIPLIER : COST_ELR_MULTIPLIER;
    count_operations(lat->counts, 1 + both, ops_divide(lat->parts));
    count_operations(lat->counts, both, ops_plus(ops_sum(lat->parts), 1, ops_scale(lat->parts)));
    if (is_zero(found.multiplier))
        return found;
    double fall = real_add(scalar_norm(x), -scalar_norm(scalar_subtract(x, found.multiplier)));
    found.gain = real_multiply(fall, noise_gain(state, s));
    if (both)
        found.gain = real_multiply(found.gain, gram_at(lat, t, t).re);
    lat->counts[COUNT_FLOPS_LOVASZ] += both ? COST_SEYSEN_GAIN : COST_ELR_GAIN;
    count_operations(lat->counts, 1, ops_plus(ops_sum(lat->parts), 1, ops_norm(lat->parts)));
    count_operations(lat->counts, 1,
                     ops_plus(ops_add_projection(lat->parts), both, REAL_MULTIPLICATION));
    return found;
}

const candidate *candidate_at(pairwise *state, int s, int t)
{
    candidate *known = &state->candidates[s * state->lat->n + t];
    if (!known->is_current && s != t)
        *known = evaluate(state, s, t);
    return is_zero(known->multiplier) ? NULL : known;
}

/* b_s += r b_t takes conj(r) times dual vector s from dual vector t. */
static void update_inverse(pairwise *state, int s, int t, scalar r)
{
    lattice *lat = state->lat;
    double *row = inverse_row(state, t);
    lat->loops->axpy(row, inverse_row(state, s), scalar_conj(r), lat->n, lat->parts);
    double across = real_part_of_product(r, scalar_get(row, s, lat->parts));
    mirror_row(state, t, lat->n, real_add(scalar_get(row, t, lat->parts).re, -across));
    count_operations(lat->counts, -1, ops_saved_on_diagonal(lat->parts));
    double brought_in = (r.re * r.re + r.im * r.im) * state->inverse_scale[s];
    state->inverse_scale[t] = max_real(state->inverse_scale[t], brought_in);
}

void pairwise_update(pairwise *state, int s, int t)
{
    lattice *lat = state->lat;
    int n = lat->n;
    scalar r = state->candidates[s * n + t].multiplier;
    if (!subtract_vector(lat, s, t, scalar_negate(r)))
        return;
    update_inverse(state, s, t, r);
    if (lat->keeps_gram)
        gram_subtract(lat, s, t, scalar_negate(r));
    lat->counts[COUNT_UPDATES]++;
    lat->counts[COUNT_FLOPS_SIZE_FULL] +=
        cost_column_update(lat->m) + (1 + lat->keeps_gram) * cost_gram_update(n);
    for (int j = 0; j < n; j++) {
        state->candidates[t * n + j].is_current = state->candidates[j * n + t].is_current = false;
        if (lat->keeps_gram)
            state->candidates[s * n + j].is_current = state->candidates[j * n + s].is_current =
                false;
    }
    if (!(noise_gain(state, t) > TRUSTED_SHARE * state->inverse_scale[t]) ||
        (lat->keeps_gram &&
         !(gram_at(lat, s, s).re > TRUSTED_SHARE * lat->column[s]->gram_scale))) {
        lat->counts[COUNT_RESCUES]++;
        form_matrices(state);
    }
    if (lat->trace)
        unpriced_gso(lat);
}
