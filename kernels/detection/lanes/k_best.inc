/* The search of kernels/detection/k_best.c in lanes, without its heaps. Every child that could be
 * among the K + 1 best goes into a sorted list, by minima and maxima alone. The survivors are that
 * search's if the last of the list is clearly worse than they are. */

/* The lowest bits of a child's distance say which child it is: its parent, and its steps from the
 * nearest integer in each part, as numbers that are STEP_BIAS too large. */
enum {
    FIELD_BITS = 5,
    FIELD_MASK = (1 << FIELD_BITS) - 1,
    STEP_BIAS = 1 << (FIELD_BITS - 1),
    TAG_MASK = (1 << 3 * FIELD_BITS) - 1
};
/* What the tags and the rounding of one layer can change in two distances, relatively. */
#define TAG_ERROR 0x1p-34
/* Centres with a smaller squared length are far from where rounding to an integer fails. */
#define LARGEST_CENTRES 0x1p80

/* A list of this width has code of its own, and stays in the registers. */
enum {
    COMMON_WIDTH = 4
};

typedef struct {
    int width, count;
    entry *paths, *next_paths;            /* n entries each */
    vec list[MOST_PATHS_IN_LANES + 1];    /* distances with tags, rising */
    entry towards[MOST_PATHS_IN_LANES];   /* 1 or -1, from the nearest integer to the centre */
    vec least_gap, largest, centres_norm; /* over all layers */
} lane_search;

/* By rank. */
static const int steps[MOST_PATHS_IN_LANES + 1] = {0, 1,  -1, 2,  -2, 3,  -3, 4, -4,
                                                   5, -5, 6,  -6, 7,  -7, 8,  -8};

ALWAYS_INLINE void insert(vec *list, int first, int last, vec child)
{
#pragma GCC unroll 5
    for (int at = first; at <= last; at++) {
        vec held = list[at];
        list[at] = vec_min(held, child);
        child = vec_max(held, child);
    }
}

ALWAYS_INLINE vec increment(vec norm, vec off, int rank)
{
    vec error = (double)steps[rank] - off;
    return norm * error * error;
}

/* A child whose parts have the ranks r and s, from 1, has r s - 1 siblings that are no worse and
 * that come before it here. So it needs no look at the places before theirs. For a long list, it
 * pays to stop at the first child that no lane has a place for. */
ALWAYS_INLINE void list_children(vec *list, int width, int parent, vec before, vec norm, entry off)
{
#pragma GCC unroll 5
    for (int r = 0; r <= width; r++) {
        vec halfway = before + increment(norm, off.re, r);
#pragma GCC unroll 5
        for (int s = 0; (r + 1) * (s + 1) <= width + 1; s++) {
            vec distance = halfway + increment(norm, off.im, s);
            if (width > COMMON_WIDTH && !mask_bits(vec_less(distance, list[width]))) {
                if (s == 0)
                    return;
                break;
            }
            int64_t tag = parent | (steps[r] + STEP_BIAS) << FIELD_BITS |
                          (steps[s] + STEP_BIAS) << 2 * FIELD_BITS;
            insert(list, (r + 1) * (s + 1) - 1, width,
                   (vec)(((vec_bits)distance & ~(int64_t)TAG_MASK) | tag));
        }
    }
}

ALWAYS_INLINE void list_layer(const detector_lanes *g, lane_search *s, ptrdiff_t layer, int width)
{
    vec list[MOST_PATHS_IN_LANES + 1], one = vec_splat(1), norm = ((const vec *)g->norm)[layer];
    for (int at = 0; at <= width; at++)
        list[at] = vec_splat(INFINITY);
    for (int parent = 0; parent < s->count; parent++) {
        entry *path = s->paths + (ptrdiff_t)parent * g->model->n;
        entry centre = lanes_centre(g, path, layer), nearest = entry_round(centre);
        entry off = {centre.re - nearest.re, centre.im - nearest.im};
        path[layer] = nearest;
        s->towards[parent] = (entry){vec_with_sign(one, off.re), vec_with_sign(one, off.im)};
        s->centres_norm += entry_norm(centre);
        list_children(list, width, parent, s->list[parent], norm,
                      (entry){vec_abs(off.re), vec_abs(off.im)});
    }
    for (int at = 0; at <= width; at++)
        s->list[at] = list[at];
    s->least_gap = vec_min(s->least_gap, list[width] - list[width - 1]);
    s->largest = vec_max(s->largest, list[width]);
}

/* The step in the field that begins at bit `shift`, which is read as digits of a double. */
ALWAYS_INLINE vec step_in(vec child, int shift)
{
    double unit = 0x1p52 / (1 << shift);
    vec_bits field = (vec_bits)child & (int64_t)FIELD_MASK << shift;
    return (vec)(field | (vec_bits)vec_splat(unit)) - (unit + STEP_BIAS);
}

static void extend_paths(lane_search *s, ptrdiff_t n, ptrdiff_t layer)
{
    entry *parents = s->paths;
    for (ptrdiff_t k = 0; k < s->width; k++) {
        const vec *from[LANES], *towards[LANES];
        entry *path = s->next_paths + k * n;
        for (int lane = 0; lane < LANES; lane++) {
            /* A NaN has no tag. */
            ptrdiff_t parent = ((vec_bits)s->list[k])[lane] & FIELD_MASK;
            parent = parent < s->count ? parent : 0;
            from[lane] = (const vec *)(parents + parent * n);
            towards[lane] = (const vec *)(s->towards + parent);
        }
        for (ptrdiff_t j = layer; j < n; j++)
            path[j] = (entry){pick_lanes(from, 2 * j), pick_lanes(from, 2 * j + 1)};
        path[layer].re += pick_lanes(towards, 0) * step_in(s->list[k], FIELD_BITS);
        path[layer].im += pick_lanes(towards, 1) * step_in(s->list[k], 2 * FIELD_BITS);
    }
    s->paths = s->next_paths;
    s->next_paths = parents;
    s->count = s->width;
}

/* An error of length e in R z - Q^H y moves a distance d by up to 2 e sqrt(d) + e^2. */
static mask survivors_are_sure(const detector_lanes *g, const lane_search *s, vec y_norm)
{
    int n = g->model->n, reach = s->width + 1;
    vec error = squared_error(g, y_norm, 2 * s->centres_norm + 2.0 * n * reach * reach);
    vec slack = s->least_gap - n * TAG_ERROR * s->largest;
    return mask_both(vec_less(error * (32 * s->largest + 8 * error), slack * vec_abs(slack)),
                     vec_less(s->centres_norm, vec_splat(LARGEST_CENTRES)));
}

/* `offer` for every path, to the same bits. The order of the paths would settle a tie between two
 * different points, so such a lane is not among those returned. */
static unsigned keep_closest(detector_lanes *g, const lane_search *s)
{
    const detector *d = g->model;
    ptrdiff_t n = d->n, rows = d->rows;
    entry *z = (entry *)g->candidate, *best = (entry *)g->decided, *y = (entry *)g->received;
    entry *rest = (entry *)g->work + n * 2 * s->width;
    vec least = vec_splat(INFINITY);
    unsigned sure = ~0U;
    for (ptrdiff_t row = 0; row < rows; row++)
        y[row] = (entry){-y[row].re, -y[row].im};
    for (ptrdiff_t k = 0; k < s->width; k++) {
        vec distance = {0}, apart = {0};
        multiply(z, NULL, g->transform, s->paths + k * n, n, n);
        for (ptrdiff_t i = 0; i < n; i++)
            z[i] = entry_clip(d, z[i]);
        multiply(rest, y, g->channel, z, rows, n);
        for (ptrdiff_t row = 0; row < rows; row++)
            distance += entry_norm(rest[row]);
        mask closer = vec_less(distance, least);
        for (ptrdiff_t i = 0; i < n; i++) {
            apart += vec_abs(z[i].re - best[i].re) + vec_abs(z[i].im - best[i].im);
            best[i] = (entry){vec_select(closer, z[i].re, best[i].re),
                              vec_select(closer, z[i].im, best[i].im)};
        }
        sure &= mask_bits(vec_less(distance, vec_splat(INFINITY))) &
                ~mask_bits(mask_both(vec_equal(distance, least), vec_less((vec){0}, apart)));
        least = vec_min(distance, least);
    }
    return sure;
}

static unsigned lanes_k_best(detector_lanes *g, vec y_norm)
{
    ptrdiff_t n = g->model->n;
    lane_search s;
    s.width = g->model->options.list_size;
    s.count = 1;
    s.paths = (entry *)g->work;
    s.next_paths = s.paths + s.width * n;
    s.list[0] = s.largest = s.centres_norm = (vec){0};
    s.least_gap = vec_splat(INFINITY);
    for (ptrdiff_t layer = n - 1; layer >= 0; layer--) {
        if (s.width == COMMON_WIDTH)
            list_layer(g, &s, layer, COMMON_WIDTH);
        else
            list_layer(g, &s, layer, s.width);
        extend_paths(&s, n, layer);
    }
    return mask_bits(survivors_are_sure(g, &s, y_norm)) & keep_closest(g, &s);
}
