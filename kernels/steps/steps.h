/* The counted steps that the algorithms are written in. Columns are numbered from 0.
 * A step that cannot go on sets lat->status, and next_iteration then ends the algorithm. */
#ifndef KERNELS_STEPS_STEPS_H
#define KERNELS_STEPS_STEPS_H

#include "counters/cost_model.h"
#include "kernels/steps/lattice.h"

#include <math.h>

static inline void trace_state(const lattice *lat)
{
    if (lat->trace)
        lat->trace(lat->trace_context, &(traced_state){.norm = lat->norm,
                                                       .n = lat->n,
                                                       .exponent = lat->exponent,
                                                       .counts = lat->counts});
}

/* Opens a pass of the outer loop; false if the run must stop. */
static inline bool next_iteration(lattice *lat)
{
    if (lat->counts[COUNT_ITERATIONS] >= lat->iteration_limit)
        refuse(lat, CLLL_ITERATION_LIMIT, 0);
    if (lat->status != CLLL_OK)
        return false;
    trace_state(lat);
    lat->counts[COUNT_ITERATIONS]++;
    return true;
}

/* ||b^_k||^2 >= (delta - |mu_k,k-1|^2) ||b^_k-1||^2 */
static inline bool lovasz_holds_at(lattice *lat, int k, double delta)
{
    lat->counts[COUNT_LOVASZ_TESTS]++;
    lat->counts[COUNT_FLOPS_LOVASZ] += COST_LOVASZ_TEST;
    double factor = real_add(delta, -scalar_norm(mu_at(lat, k, k - 1)));
    return !(lat->norm[k] < real_multiply(factor, lat->norm[k - 1]));
}

static inline bool lovasz_holds(lattice *lat, int k)
{
    return lat->form ? lat->form->lovasz_holds(lat, k)
                     : lovasz_holds_at(lat, k, lat->settings->delta);
}

/* The same as it would be after b_k is size-reduced against its neighbour. */
bool diagonal_holds(lattice *lat, int k);
/* ||b^_k-1||^2 <= zeta ||b^_k||^2 */
bool siegel_holds(lattice *lat, int k);
/* The factor by which exchange_columns would multiply the potential. */
double exchange_ratio(lattice *lat, int k);
/* The sum of |mu_j|^2 ||b^_j||^2 over j < end, for a row of mu. */
double squared_length_before(lattice *lat, const double *mu, int end);

static inline bool may_swap(const lattice *lat)
{
    uint64_t most = (uint64_t)lat->settings->max_swaps;
    return most == 0 || lat->counts[COUNT_SWAPS] < most;
}

/* Repeats `pass` for the budget of super-iterations or, without one, until a pass leaves
 * `progress` where it was. */
void run_super_iterations(lattice *lat, void (*pass)(lattice *),
                          uint64_t (*progress)(const lattice *));
uint64_t swaps_made(const lattice *lat);
uint64_t updates_made(const lattice *lat);

/* Size reduction */

/* Algorithm 1: b_k against b_l. */
static inline void size_reduce(lattice *lat, int k, int l)
{
    scalar mu = mu_at(lat, k, l);
    if (lat->form)
        lat->form->size_reduce(lat, k, l);
    else if (!(max_real(fabs(mu.re), fabs(mu.im)) <= 0.5))
        lat->loops->size_reduce(lat, k, l);
}

/* b_k against b_l, b_l-1, ..., b_0. */
static inline void size_reduce_down_from(lattice *lat, int k, int l)
{
    if (l >= 0)
        lat->loops->size_reduce_down_from(lat, k, l);
}

/* Straight after sorted_gso_step(l), every later column against b_l. It is priced as line 9 of
 * Algorithm 5, which changes the vector alone. mu is still kept, because the guard reads it. */
static inline void size_reduce_later_vectors(lattice *lat, int l)
{
    lat->loops->size_reduce_later_vectors(lat, l);
}

/* b_k += r b_l for l < k and a Gaussian integer r, priced as a size reduction. */
static inline void add_multiple_of_earlier(lattice *lat, int k, int l, scalar r)
{
    lat->loops->subtract_earlier(lat, k, l, scalar_negate(r), COUNT_UPDATES);
}

void size_reduce_basis(lattice *lat);
/* b_k against all before it, if that shortens it, or if its neighbour must be reduced and is not.
 */
void size_reduce_if_shorter(lattice *lat, int k, bool must_reduce_adjacent);
/* Sets the limits of the guard after a GSO that is not well conditioned. `share` is its shortest
 * squared length over that of the longest input column. */
void tighten_guard(lattice *lat, double share);
/* Size-reduces b_0, ..., b_k in full, and counts that as a rescue, unless b_k is still near enough
 * to the length that it had in the input. */
void undo_growth(lattice *lat, int k);

/* Does so if a coefficient of b_k is past the growth limit. The fast paths rely on this: they
 * leave a basis to the steps before any coefficient gets there. */
static inline void guard_growth(lattice *lat, int k)
{
    lat->may_grow = true;
    if (lat->form
            ? lat->form->has_grown(lat, k)
            : lat->loops->last_beyond(lat->column[k]->mu, k, lat->growth_limit, lat->parts) >= 0)
        undo_growth(lat, k);
}

/* Swaps */

/* Exchanges b_k-1 and b_k and updates the GSO. */
static inline void swap_columns(lattice *lat, int k)
{
    lat->loops->swap_columns(lat, k);
}

/* Size-reduces b_k against b_k-1, then swaps them. */
void exchange_columns(lattice *lat, int k);
/* The first position within the window at which b_k fails the deep condition, or k. */
int deep_insertion_point(lattice *lat, int k);
/* The position at which b_k would shrink the potential most, if by more than delta; or k. */
int potential_insertion_point(lattice *lat, int k);
/* Moves b_k to position i and updates the GSO. */
void insert_column(lattice *lat, int k, int i);

/* Factorisations. Each sets mu and norm from B, and the sorted ones reorder the columns. */

void gso(lattice *lat);
/* At no charge, for a kernel that needs none: it refuses a bad basis, and feeds a trace. */
void unpriced_gso(lattice *lat);
/* Algorithm 5. */
void sorted_gso(lattice *lat);
/* Algorithm 5 in pieces: begin, then the steps i = 0, ..., n - 1. */
void sorted_gso_begin(lattice *lat);
void sorted_gso_step(lattice *lat, int i);
/* Sorts by ||b_k||, then orthogonalises. */
void length_sorted_gso(lattice *lat);
/* Turns a valid GSO into the V-BLAST order. It leaves norm valid, but not mu. */
void vblast_order(lattice *lat);

/* Forms B^H B, which size reductions keep up to date from then on. */
void form_gram(lattice *lat);
void cholesky(lattice *lat);
/* Algorithm 7. */
void sorted_cholesky(lattice *lat);

#endif
