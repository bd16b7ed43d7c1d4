/* Turns the log of a walk into B U and U. The including file has defined `axpy`. */

/* Each input column has b and then u in a row of `replayed`. */
ALWAYS_INLINE double *replayed_column(double *first, ptrdiff_t origin, int m, int n)
{
    return first + origin * (ptrdiff_t)odd_lines(in_spans(2 * (size_t)(m + n)));
}

ALWAYS_INLINE void replay_begin(const walk_scratch *room, const double *basis, int m, int n)
{
    double *columns = room->replayed;
    for (int k = 0; k < n; k++) {
        begin_column(replayed_column(columns, k, m, n), basis + 2 * (ptrdiff_t)k * m,
                     2 * (ptrdiff_t)m, 2 * (ptrdiff_t)n, 2 * (ptrdiff_t)k);
        room->extent[k] = m + k + 1;
        room->u_entry_bound[k] = 1;
    }
}

ALWAYS_INLINE void replay_span(double *columns, const logged_step *first, const logged_step *end,
                               int at, int width, int m, int n)
{
    double *to = replayed_column(columns, first->columns >> 16, m, n) + at;
    span y;
    span_load(&y, to, width);
    for (const logged_step *step = first; step < end; step++)
        span_axpy(&y, replayed_column(columns, step->columns & 0xffff, m, n) + at, step->r, width,
                  2);
    span_store(to, &y, width);
}

/* The steps from `first` on that change the same column, which stays in registers. U stays nearly
 * triangular, so its lower part is left out. Returns the step after them. */
ALWAYS_INLINE const logged_step *replay_column(const walk_scratch *room, const logged_step *first,
                                               const logged_step *last, int m, int n)
{
    uint32_t to = first->columns >> 16;
    const logged_step *end = first;
    int extent = 0, at = 0;
    for (; end < last && end->columns >> 16 == to; end++)
        extent = max_int(extent, room->extent[end->columns & 0xffff]);
    room->extent[to] = max_int(room->extent[to], extent);
    for (; 2 * extent - at > SPAN; at += 2 * SPAN)
        replay_span(room->replayed, first, end, at, 2 * SPAN / LANES, m, n);
    if (2 * extent > at)
        replay_span(room->replayed, first, end, at, SPAN / LANES, m, n);
    return end;
}

ALWAYS_INLINE void replay(const walk_scratch *room, const logged_step *log, int steps, int m, int n)
{
    double *columns = room->replayed;
    for (const logged_step *step = log; n > UNROLLED_N && step < log + steps;)
        step = replay_column(room, step, log + steps, m, n);
    for (const logged_step *step = log; n <= UNROLLED_N && step < log + steps; step++)
        axpy(replayed_column(columns, step->columns >> 16, m, n),
             replayed_column(columns, step->columns & 0xffff, m, n), step->r, m + n, 2);
    for (const logged_step *step = log; skips_reductions(room->plan) && step < log + steps; step++)
        room->u_entry_bound[step->columns >> 16] +=
            (fabs(step->r.re) + fabs(step->r.im)) * room->u_entry_bound[step->columns & 0xffff];
}

/* False, with nothing written, if the result is not certain. */
ALWAYS_INLINE bool replay_end(const walk_scratch *room, walk_result *found, destination target,
                              int m, int n)
{
    double *columns = room->replayed;
    vec squares = {0};
    replay(room, room->log, found->steps, m, n);
    for (int k = 0; k < n; k++) {
        vec own = {0};
        for (int i = 2 * m & -LANES; i < 2 * (m + n); i += LANES) {
            vec x = *(const vec *)(replayed_column(columns, k, m, n) + i);
            x = i < 2 * m
                    ? vec_select(vec_less(vec_splat(2 * m - i - 1), lane_numbers()), x, (vec){0})
                    : x;
            own = vec_fma(x, x, own);
        }
        squares += own;
    }
    double squared_norm = 0;
    for (int lane = 0; lane < LANES; lane++)
        squared_norm += squares[lane];
    if (!walk_is_certain(room, found, squared_norm))
        return false;

    for (ptrdiff_t k = 0; k < n; k++) {
        const double *from = replayed_column(columns, found->order[k], m, n);
        if (target.reduced)
            copy_doubles(target.reduced + 2 * k * m, from, 2 * (ptrdiff_t)m);
        if (target.transform)
            copy_doubles(target.transform + 2 * k * n, from + 2 * (ptrdiff_t)m, 2 * (ptrdiff_t)n);
    }
    write_tally(room->plan, found->counts, target, 2);
    return true;
}

/* The common shapes get loops of constant length. */
static bool replay_all(const walk_scratch *room, const double *basis, walk_result *found,
                       destination target)
{
    int m = room->plan->m, n = room->plan->n;
    if (m == 4 && n == 4)
        return replay_begin(room, basis, 4, 4), replay_end(room, found, target, 4, 4);
    if (m == 8 && n == 8)
        return replay_begin(room, basis, 8, 8), replay_end(room, found, target, 8, 8);
    return replay_begin(room, basis, m, n), replay_end(room, found, target, m, n);
}
