/* The stages of kernels/stages.h. Each follows the file of kernels/algorithms/ that it is named
 * for, and the tests hold the two together. */

/* One iteration of the lanes that are at k; returns the next k. Those that pass have to wait for
 * the others to come back, so they all finish the row together when k rises. */
ALWAYS_INLINE ptrdiff_t loop_step(lanes *g, vec *at, ptrdiff_t k, stage_kind kind)
{
    mask active = mask_both(g->sound, vec_equal(*at, vec_splat((real)k)));
    entry r = {{0}, {0}};
    if (kind != STAGE_PMLLL) {
        add_where(active, &g->counts.iterations, 1);
        r = reduce_neighbour(g, active, k);
    }
    mask swaps = lovasz_fails(g, active, k);
    ptrdiff_t back = k > 1 ? k - 1 : 1;
    *at = vec_select(active, vec_splat((real)(k + 1)), *at);
    if (mask_bits(swaps)) {
        *at = vec_select(swaps, vec_splat((real)back), *at);
        lanes_swap(g, swaps, k, r);
        return back;
    }
    mask passed = mask_both(g->sound, vec_equal(*at, vec_splat((real)(k + 1))));
    if (kind != STAGE_PMLLL)
        carry_unless_zero(g, k, r);
    if (kind == STAGE_LLL)
        reduce_beyond_neighbour(g, passed, k);
    if (kind == STAGE_EFFECTIVE)
        watch_growth(g, passed, k);
    return k + 1;
}

/* With a constant k, every loop of the step has a fixed length. */
ALWAYS_INLINE ptrdiff_t fixed_loop_step(lanes *g, vec *at, ptrdiff_t k, stage_kind kind)
{
#define STEP_AT(each) \
    case each:        \
        return (each) < g->n ? loop_step(g, at, each, kind) : g->n;
    switch (k) {
        STEP_AT(1)
        STEP_AT(2)
        STEP_AT(3)
        STEP_AT(4)
        STEP_AT(5)
        STEP_AT(6)
        STEP_AT(7)
    default:
        return g->n;
    }
}

/* In a sequential loop each lane has its own k. A step serves those that are furthest behind.
 * Without size reductions this is the swap phase of pmlll. */
ALWAYS_INLINE void lanes_loop(lanes *g, mask looping, stage_kind kind)
{
    vec at = vec_where(looping, vec_splat(1));
    int steps_left = iterations_between_checks((int)g->n);
    for (ptrdiff_t k = 1; k < g->n; vet_when_due(g, &steps_left))
        k = g->is_fixed && kind != STAGE_PMLLL ? fixed_loop_step(g, &at, k, kind)
                                               : loop_step(g, &at, k, kind);
}

ALWAYS_INLINE void lanes_deep(lanes *g)
{
    vec at = vec_splat(1);
    int steps_left = iterations_between_checks((int)g->n);
    for (ptrdiff_t k = 1; k < g->n; vet_when_due(g, &steps_left)) {
        mask active = mask_both(g->sound, vec_equal(at, vec_splat((real)k)));
        add_where(active, &g->counts.iterations, 1);
        lanes_size_reduce(g, active, k, true);
        vec point = lanes_insertion_point(g, active, k);
        mask moves = mask_both(active, vec_less(point, vec_splat((real)k)));
        add_where(moves, &g->counts.insertions, 1);
        at = vec_select(moves, vec_max(point, vec_splat(1)),
                        vec_select(active, vec_splat((real)(k + 1)), at));
        ptrdiff_t lowest = k;
        for (; mask_bits(moves); moves = mask_both(moves, vec_less(point, vec_splat((real)lowest))))
            lanes_swap(g, moves, lowest--, (entry){{0}, {0}});
        k = lowest == k ? k + 1 : lowest > 1 ? lowest : 1;
    }
}

ALWAYS_INLINE void lanes_sweep_step(lanes *g, mask active, ptrdiff_t k, bool fully)
{
    entry r = {{0}, {0}};
    if (fully)
        lanes_size_reduce(g, active, k, true);
    else
        r = reduce_neighbour(g, active, k);
    mask swaps = lovasz_fails(g, active, k);
    if (is_worth_taking(g, swaps)) {
        vec largest = lanes_swap(g, swaps, k, r);
        if (!fully)
            note_largest_mu(g, active, largest);
    } else if (!fully) {
        carry_unless_zero(g, k, r);
        watch_growth(g, active, k);
    }
}

ALWAYS_INLINE void lanes_size_reduce_basis(lanes *g, mask active)
{
    for (ptrdiff_t k = 1; k < g->n; k++)
        lanes_size_reduce(g, active, k, true);
}

ALWAYS_INLINE void lanes_pass(lanes *g, mask active, stage_kind kind)
{
    /* takes_log rules out the sorts, and saying so spares the compiler a copy of them. */
    if (kind == STAGE_SORTS && !g->logs) {
        /* In a lane that has finished, sorting again changes nothing. */
        lanes_size_reduce_basis(g, active);
        if (IN_FLOATS)
            form_product_in_work(g);
        else
            copy_basis_to_work(g);
        lanes_gso(g, true);
    } else if (kind == STAGE_PMLLL) {
        lanes_loop(g, active, STAGE_PMLLL);
        for (ptrdiff_t k = 1; k < g->n; k++) {
            lanes_size_reduce(g, active, k, false);
            watch_growth(g, active, k);
        }
    } else if (kind == STAGE_SWEEPS && g->is_fixed) {
#pragma GCC unroll 8
        for (ptrdiff_t k = 1; k < g->n; k++)
            lanes_sweep_step(g, active, k, false);
    } else {
        ptrdiff_t step = kind == STAGE_EVEN_ODD ? 2 : 1;
        for (ptrdiff_t first = 1; first <= step; first++)
            for (ptrdiff_t k = first; k < g->n; k += step)
                lanes_sweep_step(g, active, k, kind == STAGE_FULL_SWEEPS);
    }
}

/* Without a budget a lane ends when this stands still. With one, it ends when a pass does nothing
 * at all, which every later pass would repeat. */
ALWAYS_INLINE vec lanes_progress(const lanes *g, bool counts_reductions)
{
    vec swaps = g->counts.swaps + g->counts.sort_swaps;
    if (counts_reductions)
        return swaps + g->counts.size_reductions;
    return swaps;
}

ALWAYS_INLINE void lanes_super_iterations(lanes *g, stage_kind kind)
{
    int budget = g->plan->settings->super_iterations;
    bool counts_reductions = budget || kind == STAGE_SORTS || kind == STAGE_PMLLL;
    mask active = g->sound;
    for (int done = 0; mask_bits(active) && (done < budget || !budget); done++) {
        vec before = lanes_progress(g, counts_reductions);
        add_where(active, &g->counts.iterations, 1);
        lanes_pass(g, active, kind);
        active = vet_pass(g, before, lanes_progress(g, counts_reductions), done + 1, budget);
    }
    if (budget && kind != STAGE_SORTS)
        g->counts.tests += ((real)budget - g->counts.iterations) * (real)(g->n - 1);
    if (budget)
        g->counts.iterations = vec_splat((real)budget);
    if (kind == STAGE_SORTS)
        g->counts.sorts = g->counts.iterations;
}

ALWAYS_INLINE void run_stage(lanes *g, stage_kind kind)
{
    g->may_grow |= kind == STAGE_EFFECTIVE || kind == STAGE_SWEEPS || kind == STAGE_EVEN_ODD ||
                   kind == STAGE_PMLLL;
    if (kind == STAGE_SIZE_REDUCTION)
        lanes_size_reduce_basis(g, g->sound);
#if !IN_FLOATS
    else if (kind == STAGE_LLL || kind == STAGE_EFFECTIVE)
        lanes_loop(g, g->sound, kind == STAGE_LLL ? STAGE_LLL : STAGE_EFFECTIVE);
    else if (kind == STAGE_DEEP)
        lanes_deep(g);
#endif
    else
        lanes_super_iterations(g, kind);
}
