/* The way of a group of bases through the lanes, and the test of which results may stand. */
/* clang-format off */
#include "kernels/tuned/lanes/state.inc"
#include "kernels/tuned/lanes/transfer.inc"
#if !IN_FLOATS
#include "kernels/tuned/lanes/log.inc"
#endif
#include "kernels/tuned/lanes/factorise.inc"
#include "kernels/tuned/lanes/steps.inc"
#include "kernels/tuned/lanes/stages.inc"
#include "kernels/tuned/lanes/counts.inc"
/* clang-format on */

/* Floats hold every whole number up to this. */
#define LARGEST_COUNT 0x1p24
/* In floats, the largest growth of a column over the shortest squared Gram-Schmidt length. */
#define FLOAT_GROWTH_LIMIT 0x1p22

ALWAYS_INLINE void begin_lanes(lanes *g, const lane_group *group)
{
    const kernel_settings *settings = g->plan->settings;
    vec numbers = {0};
    for (int lane = 0; lane < LANES; lane++)
        numbers[lane] = (real)lane;
    g->sound = vec_less(numbers, vec_splat((real)group->count));
    g->delta = (real)(settings->delta * (1 - (LANE_TIE_MARGIN - TIE_MARGIN)));
    g->iteration_limit = (real)min_real((double)settings->iteration_limit, LARGEST_COUNT / 4);
    g->update_cost = (real)(int)g->plan->update_cost;
    g->may_grow = false;
    /* Field by field: clearing the whole structure would be a slow string instruction. */
    lane_counts *c = &g->counts;
    c->iterations = c->tests = c->swaps = c->sort_swaps = c->insertions = c->size_reductions =
        c->sorts = c->adjacent_flops = c->full_flops = c->deep_tests = c->swap_flops = (vec){0};
    g->longest = g->total_length = g->largest_mu = (vec){0};
    place_lanes(g, group->scratch);
    load_lanes(g, g->work, g->logs ? NULL : g->basis, group);
    if (!g->logs)
        begin_transform(g);
    for (ptrdiff_t k = 0; k < g->n; k++) {
        vec length = squared_length(work_column(g, k), g->m, g->parts);
        g->longest = vec_max(g->longest, length);
        g->total_length += length;
        g->growth[k] = vec_splat(1);
        if (IN_FLOATS)
            g->growth[k] = length;
    }
#if !IN_FLOATS
    begin_log(g, numbers);
#endif
}

/* No scaling is needed, and no column may be dependent. NaN spreads to the last length. */
ALWAYS_INLINE void vet_factorisation(lanes *g)
{
    vec shortest = g->first_shortest = shortest_norm(g);
    give_up_unless(g, vec_less(g->total_length, vec_splat((real)(1 / SAFE_LENGTH / CLEARANCE))));
    give_up_unless(g, vec_less(vec_splat((real)(SAFE_LENGTH * CLEARANCE)), shortest));
    give_up_unless(g, vec_less(g->longest * (real)(SUSPECT_SHARE * CLEARANCE), shortest));
}

#if !IN_FLOATS
/* restore_precision leaves a result alone if every column of U has a squared length below this. */
ALWAYS_INLINE vec allowed_squared_u(lanes *g, vec u_entry_bound)
{
    bool on_gram = is_on_gram(g->plan);
    vec allowed = shortest_norm(g) *
                  (TOLERATED_CANCELLATION * (on_gram ? 1 : TOLERATED_CANCELLATION) / CLEARANCE);
    mask ample = vec_less(2 * u_entry_bound * u_entry_bound * g->total_length, allowed);
    give_up_unless(g, g->may_grow ? ample : vec_less(u_entry_bound, vec_splat(EXACT_LIMIT)));
    return vec_select(ample, vec_splat(INFINITY), allowed / g->longest);
}
#endif

ALWAYS_INLINE void vet_result(lanes *g)
{
    vec mu = g->largest_mu;
    give_up_unless(g, vec_less(mu, vec_splat(LARGEST_GROWTH)));
    give_up_unless(g, vec_less(mu * mu * g->longest,
                               g->first_shortest * (real)(GROWTH_TIMES_CONDITION *
                                                          GROWTH_TIMES_CONDITION / CLEARANCE)));
    give_up_unless(g, vec_less(all_flops(g), vec_splat(LARGEST_COUNT)));
    within_limit(g, g->sound);
}

/* Returns the lanes that were written. */
ALWAYS_INLINE unsigned write_matrices(lanes *g, const lane_group *group)
{
    vec growth = {0}, total = {0};
    for (ptrdiff_t k = 0; k < g->n; k++) {
        growth = vec_max(growth, g->growth[k]);
        total += g->growth[k] + g->norm[k];
    }
    /* A maximum or a minimum can lose a NaN, and a sum cannot. */
    give_up_unless(g, vec_less(total, vec_splat(INFINITY)));
#if IN_FLOATS
    give_up_unless(g, vec_less(growth, shortest_norm(g) * (real)FLOAT_GROWTH_LIMIT));
    if (group->reduced)
        form_product_in_work(g);
#else
    vec allowed = allowed_squared_u(g, growth);
    if (g->logs)
        return replay_log(g->plan,
                          &(replay_task){.entries = g->counts.size_reductions,
                                         .allowed = allowed,
                                         .log = g->log,
                                         .columns = (real *)g->mu,
                                         .origin = g->origin,
                                         .sound = mask_bits(g->sound)},
                          group);
    if (mask_bits(vec_less(allowed, vec_splat(INFINITY))))
        for (ptrdiff_t k = 0; k < g->n; k++)
            give_up_unless(
                g, vec_less(squared_length(transform_column(g, k), g->n, g->parts), allowed));
#endif
    unsigned done = mask_bits(g->sound);
    if (group->reduced)
        store_matrices(g, group->reduced, IN_FLOATS ? g->work : g->basis, done,
                       g->m * g->n * g->parts);
    if (group->transforms)
        store_matrices(g, group->transforms, g->transform, done, g->n * g->n * g->parts);
    return done;
}

ALWAYS_INLINE unsigned run_shape(const stage_plan *plan, const lane_group *group, int m, int n,
                                 int parts, bool logs)
{
    lanes g;
    g.plan = plan;
    g.m = m;
    g.n = n;
    g.parts = parts;
    g.logs = logs;
    g.is_fixed = __builtin_constant_p(n);
    begin_lanes(&g, group);
    if (plan->stages[0] == STAGE_GSO && n > CACHED_N)
        lanes_gso_by_columns(plan, group->scratch);
    else if (plan->stages[0] == STAGE_GSO)
        lanes_gso(&g, false);
    else if (plan->stages[0] == STAGE_SORTED_GSO)
        lanes_gso(&g, true);
    else
        lanes_cholesky(&g);
    vet_factorisation(&g);
    for (const stage_kind *stage = plan->stages + 1; *stage != NO_STAGE; stage++)
        run_stage(&g, *stage);
    vet_result(&g);
    unsigned done = write_matrices(&g, group);
    write_lane_counts(&g, group, done);
    return done;
}

ALWAYS_INLINE bool takes_log(const stage_plan *plan)
{
    return !IN_FLOATS && plan->n > CARRIED_N && !has_stage(plan, STAGE_SORTS);
}

/* Apart, because one function of them all would take the compiler much longer. */
#define SHAPE(name, m, n, parts, logs)                                      \
    static __attribute__((noinline)) unsigned name(const stage_plan *plan,  \
                                                   const lane_group *group) \
    {                                                                       \
        return run_shape(plan, group, m, n, parts, logs);                   \
    }

SHAPE(run_real, plan->m, plan->n, 1, takes_log(plan))
SHAPE(run_complex, plan->m, plan->n, 2, false)
SHAPE(run_logged, plan->m, plan->n, 2, !IN_FLOATS)
SHAPE(run_4_by_4, 4, 4, 2, false)
SHAPE(run_8_by_8, 8, 8, 2, !IN_FLOATS)

static unsigned run_lanes(const stage_plan *plan, const lane_group *group)
{
    bool is_wide = sizeof(vec) >= 32;
    if (plan->parts == 1)
        return run_real(plan, group);
    if (is_wide && plan->m == 4 && plan->n == 4)
        return run_4_by_4(plan, group);
    if (is_wide && plan->m == 8 && plan->n == 8 && takes_log(plan) == !IN_FLOATS)
        return run_8_by_8(plan, group);
    return takes_log(plan) ? run_logged(plan, group) : run_complex(plan, group);
}
