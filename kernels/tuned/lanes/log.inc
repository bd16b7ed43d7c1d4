/* Few lanes need any one size reduction, and B and U are much larger than a row of mu. So in all
 * but small bases the lanes work on mu alone and log their size reductions. At the end these are
 * applied to B and U, whose columns stay where they began. The including file has axpy.
 *
 * The origin of a column counts through all the lanes: it is n times the lane, plus its place. */

/* An entry of `columns` is a double whose lowest bytes are two origins and the lane. */
enum {
    FROM_BYTE,
    TO_BYTE,
    LANE_BYTE
};

_Static_assert(UINT8_MAX + 1 >= LANES * LANES_N, "an origin is a byte");

ALWAYS_INLINE ptrdiff_t logged_byte(const update_log *log, ptrdiff_t i, int byte)
{
    bool is_little = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;
    return ((const uint8_t *)(log->columns + i))[is_little ? byte : (int)sizeof(real) - 1 - byte];
}

ALWAYS_INLINE void begin_log(lanes *g, vec numbers)
{
    ptrdiff_t size = (ptrdiff_t)log_vectors(g->n) * LANES;
    real *re = (real *)(g->mu + replay_vectors(g->m, g->n, g->parts));
    g->log = (update_log){.blank = numbers * 0x1p16 + 0x1p52,
                          .re = re,
                          .im = re + size,
                          .columns = re + 2 * size,
                          .by_lane = (uint16_t *)(re + 3 * size)};
    for (ptrdiff_t k = 0; g->logs && k < g->n; k++)
        g->origin[k] = numbers * (real)g->n + (real)k;
}

ALWAYS_INLINE void log_update(lanes *g, ptrdiff_t k, ptrdiff_t l, entry r, mask acts)
{
    update_log *log = &g->log;
    ptrdiff_t at = log->length;
    vec columns = vec_fma(g->origin[k], vec_splat(0x1p8), g->origin[l] + log->blank);
    *(loose_vec *)(log->re + at) = vec_pack(acts, r.re);
    if (g->parts == 2)
        *(loose_vec *)(log->im + at) = vec_pack(acts, r.im);
    *(loose_vec *)(log->columns + at) = vec_pack(acts, columns);
    log->length += __builtin_popcount(mask_bits(acts));
}

/* The log has room for one more row's size reductions after this. A full one ends all the lanes. */
ALWAYS_INLINE void make_room_in_log(lanes *g)
{
    if (g->logs && g->log.length > (ptrdiff_t)log_capacity(g->n) * LANES) {
        g->sound = (mask){0};
        g->log.length = 0;
    }
}

/* Leaves the end of each lane's entries in `ends`. */
ALWAYS_INLINE void sort_by_lane(const update_log *log, vec entries, int *ends)
{
    for (int lane = 0, sum = 0; lane < LANES; sum += (int)entries[lane++])
        ends[lane] = sum;
#pragma GCC unroll 2
    for (ptrdiff_t i = 0; i < log->length; i++)
        log->by_lane[ends[logged_byte(log, i, LANE_BYTE)]++] = (uint16_t)i;
}

/* The columns under replay, each with b and then u. They take the place of mu and work. */
typedef struct {
    real *columns;
    ptrdiff_t first_origin, m, n, stride;
    int parts;
} replay_room;

ALWAYS_INLINE real *replayed_at(const replay_room *room, ptrdiff_t origin)
{
    return room->columns + (origin - room->first_origin) * room->stride;
}

ALWAYS_INLINE void begin_columns(const replay_room *room, const real *bases, ptrdiff_t lane)
{
    ptrdiff_t height = room->m * room->parts;
    for (ptrdiff_t k = 0, origin = lane * room->n; k < room->n; k++, origin++)
        begin_column(replayed_at(room, origin), bases + origin * height, height,
                     room->n * room->parts, k * room->parts);
}

ALWAYS_INLINE void apply_entry(const replay_room *room, const update_log *log, ptrdiff_t i)
{
    axpy(replayed_at(room, logged_byte(log, i, TO_BYTE)),
         replayed_at(room, logged_byte(log, i, FROM_BYTE)),
         (scalar){log->re[i], room->parts == 2 ? log->im[i] : 0}, (int)(room->m + room->n),
         room->parts);
}

/* Writes the result unless a column of U has a squared length of `allowed` or more. */
ALWAYS_INLINE bool write_columns(const replay_room *room, const vec *origin,
                                 const lane_group *group, ptrdiff_t lane, real allowed)
{
    ptrdiff_t n = room->n, height = room->m * room->parts, width = n * room->parts;
    for (ptrdiff_t k = 0; allowed < INFINITY && k < n; k++)
        if (!(sum_of_squares(replayed_at(room, lane * n + k) + height, (int)width) < allowed))
            return false;
    real *reduced = group->reduced, *transforms = group->transforms;
    for (ptrdiff_t k = 0, at = lane * n; k < n; k++, at++) {
        const real *own = replayed_at(room, (ptrdiff_t)origin[k][lane]);
        if (reduced)
            copy_doubles(reduced + at * height, own, height);
        if (transforms)
            copy_doubles(transforms + at * width, own + height, width);
    }
    return true;
}

/* What the lanes hand over when they are done. */
typedef struct {
    vec entries; /* in the log */
    vec allowed; /* see write_columns */
    update_log log;
    real *columns;
    const vec *origin;
    unsigned sound;
} replay_task;

/* All the lanes at once if their columns fit the first cache, and otherwise each in turn. */
ALWAYS_INLINE unsigned replay_shape(const replay_task *task, const lane_group *group, ptrdiff_t m,
                                    ptrdiff_t n, int parts)
{
    const update_log log = task->log;
    replay_room room = {.columns = task->columns,
                        .m = m,
                        .n = n,
                        .stride = (ptrdiff_t)logged_stride(m, n, parts),
                        .parts = parts};
    bool together = LANES * n * room.stride * sizeof(real) <= REPLAYED_BYTES;
    int ends[LANES] = {0};
    unsigned done = 0;
    for (ptrdiff_t lane = 0; together && lane < group->count; lane++)
        begin_columns(&room, group->bases, lane);
    for (ptrdiff_t i = 0; together && i < log.length; i++)
        apply_entry(&room, &log, i);
    if (!together)
        sort_by_lane(&log, task->entries, ends);
    for (unsigned left = task->sound; left; left &= left - 1) {
        ptrdiff_t lane = __builtin_ctz(left);
        if (!together) {
            room.first_origin = lane * n;
            begin_columns(&room, group->bases, lane);
            for (int at = lane > 0 ? ends[lane - 1] : 0, end = ends[lane]; at < end; at++)
                apply_entry(&room, &log, log.by_lane[at]);
        }
        done |= (unsigned)write_columns(&room, task->origin, group, lane, task->allowed[lane])
                << lane;
    }
    return done;
}

/* Returns the lanes that were written. */
static __attribute__((noinline)) unsigned
replay_log(const stage_plan *plan, const replay_task *task, const lane_group *group)
{
    if (!task->sound)
        return 0;
    if (plan->parts == 1)
        return replay_shape(task, group, plan->m, plan->n, 1);
    if (plan->m == 8 && plan->n == 8)
        return replay_shape(task, group, 8, 8, 2);
    if (plan->m == 16 && plan->n == 16)
        return replay_shape(task, group, 16, 16, 2);
    return replay_shape(task, group, plan->m, plan->n, 2);
}
