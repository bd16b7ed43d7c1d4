/* Hands out what the lanes have counted. */

enum {
    LANE_KINDS = 16 /* those that write_tally takes, to fill whole vectors */
};

ALWAYS_INLINE vec test_flops(const lane_counts *c)
{
    return c->tests * COST_LOVASZ_TEST + c->deep_tests * COST_DEEP_TEST;
}

ALWAYS_INLINE vec factorisation_flops(const lanes *g)
{
    return g->counts.sorts * (real)(int)g->plan->sorting.flops +
           (real)(int)g->plan->first_factorisation.flops;
}

ALWAYS_INLINE vec all_flops(const lanes *g)
{
    const lane_counts *c = &g->counts;
    return factorisation_flops(g) + c->adjacent_flops + c->full_flops + test_flops(c) +
           c->swap_flops;
}

static void write_reports(clll_report *reports, const real *by_lane, unsigned done)
{
    for (; done; done &= done - 1) {
        ptrdiff_t lane = __builtin_ctz(done);
        int32_t whole[LANE_KINDS];
        for (int kind = 0; kind < LANE_KINDS; kind++)
            whole[kind] = (int32_t)by_lane[lane * LANE_KINDS + kind];
        for (int kind = 0; kind < LANE_KINDS; kind++)
            reports[lane].counts[kind] = (uint32_t)(whole[kind] & -(kind <= CLLL_FLOPS_SWAP));
        reports[lane].column = 0;
    }
}

static void write_record(const stage_plan *plan, const real *made, count_record *record)
{
    uint64_t counts[COUNT_KINDS];
#pragma GCC unroll 32
    for (int kind = 0; kind < COUNT_KINDS; kind++)
        counts[kind] = kind <= COUNT_LATER_SORTS ? (int64_t)made[kind] : 0;
    FOR_ENTRIES(write_tally, plan, counts, (destination){.record = record});
}

ALWAYS_INLINE void write_lane_counts(const lanes *g, const lane_group *group, unsigned done)
{
    const lane_counts *c = &g->counts;
    vec by_kind[LANE_KINDS];
    _Alignas(vec) real by_lane[LANES * LANE_KINDS];
    by_kind[COUNT_ITERATIONS] = c->iterations;
    by_kind[COUNT_LOVASZ_TESTS] = c->tests + c->deep_tests;
    by_kind[COUNT_SWAPS] = c->swaps + c->sort_swaps;
    by_kind[COUNT_INSERTIONS] = c->insertions;
    by_kind[COUNT_SIZE_REDUCTIONS] = c->size_reductions;
    by_kind[COUNT_FLOPS] = all_flops(g);
    by_kind[COUNT_FLOPS_GSO] = factorisation_flops(g);
    by_kind[COUNT_FLOPS_SIZE_ADJACENT] = c->adjacent_flops;
    by_kind[COUNT_FLOPS_SIZE_FULL] = c->full_flops;
    by_kind[COUNT_FLOPS_LOVASZ] = test_flops(c);
    by_kind[COUNT_FLOPS_SWAP] = c->swap_flops;
    by_kind[COUNT_SORT_SWAPS] = c->sort_swaps;
    by_kind[COUNT_LATER_SORTS] = c->sorts;
    by_kind[COUNT_RESCUES] = by_kind[COUNT_UPDATES] = by_kind[COUNT_NODES] = (vec){0};
    store_squares(by_lane, by_kind, ALL_LANES, LANE_KINDS);
    if (group->reports)
        write_reports(group->reports, by_lane, done);
    for (ptrdiff_t lane = 0; group->records && lane < group->count; lane++)
        write_record(g->plan, by_lane + lane * LANE_KINDS, group->records + lane);
}
