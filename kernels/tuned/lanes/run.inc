/* The way of a group of bases through the lanes. */
/* clang-format off */
#include "kernels/tuned/lanes/state.inc"
#include "kernels/tuned/lanes/transfer.inc"
#if !IN_FLOATS
#include "kernels/tuned/lanes/log.inc"
#endif
#include "kernels/tuned/lanes/factorise.inc"
#include "kernels/tuned/lanes/steps.inc"
#include "kernels/tuned/lanes/counts.inc"
#include "kernels/tuned/lanes/vetting.inc"
#include "kernels/tuned/lanes/stages.inc"
/* clang-format on */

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

/* Returns the lanes that were written. */
ALWAYS_INLINE unsigned write_matrices(lanes *g, const lane_group *group)
{
    vec shortest = shortest_norm(g);
    vet_accounts(g);
#if IN_FLOATS
    vet_growth(g, shortest);
    if (group->reduced)
        form_product_in_work(g);
#else
    vec allowed = vet_growth(g, shortest);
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
                                 int parts, bool logs, bool is_fixed)
{
    lanes g;
    g.plan = plan;
    g.m = m;
    g.n = n;
    g.parts = parts;
    g.logs = logs;
    g.is_fixed = is_fixed;
    begin_lanes(&g, group);
    if (plan->stages[0] == STAGE_GSO && n > CACHED_N)
        lanes_gso_by_columns(plan, group->scratch);
    else if (plan->stages[0] == STAGE_GSO)
        lanes_gso(&g, false);
    else if (IN_FLOATS || plan->stages[0] == STAGE_SORTED_GSO)
        lanes_gso(&g, true);
    else /* no kernel in floats starts from the Gram matrix */
        lanes_cholesky(&g);
    vet_factorisation(&g);
    for (const stage_kind *stage = plan->stages + 1; *stage != NO_STAGE && mask_bits(g.sound);
         stage++)
        run_stage(&g, *stage);
    unsigned done = write_matrices(&g, group);
    write_lane_counts(&g, group, done);
    return done;
}

ALWAYS_INLINE bool takes_log(const stage_plan *plan)
{
    return !IN_FLOATS && plan->n > CARRIED_N && !has_stage(plan, STAGE_SORTS);
}

/* Apart, because one function of them all would take the compiler much longer. */
#define SHAPE(name, m, n, parts, logs, is_fixed)                            \
    static __attribute__((noinline)) unsigned name(const stage_plan *plan,  \
                                                   const lane_group *group) \
    {                                                                       \
        return run_shape(plan, group, m, n, parts, logs, is_fixed);         \
    }

SHAPE(run_real, plan->m, plan->n, 1, takes_log(plan), false)
SHAPE(run_complex, plan->m, plan->n, 2, false, false)
SHAPE(run_logged, plan->m, plan->n, 2, !IN_FLOATS, false)
SHAPE(run_4_by_4, 4, 4, 2, false, true)
SHAPE(run_8_by_8, 8, 8, 2, !IN_FLOATS, true)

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
