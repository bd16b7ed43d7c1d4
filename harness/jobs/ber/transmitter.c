#include "harness/jobs/ber/transmitter.h"

enum {
    SYMBOLS_PER_DRAW = 16,
    PAIRS_AT_ONCE = 4
};

void transmitter_init(transmitter *t, const link_stage *stage, pool *memory)
{
    size_t rows = stage_channel(stage)->rows, n = stage_channel(stage)->n;
    *t = (transmitter){
        .stage = stage,
        .sigma = sqrt(stage_regulariser(stage)),
        .sent = pool_allocate(memory, stage->vectors * n + SYMBOLS_PER_DRAW, sizeof(number)),
        .noise = pool_allocate(memory, stage->vectors * rows, sizeof(number)),
        .received = pool_allocate(memory, rows, sizeof(number))};
    t->deviation = t->sigma * sqrt(stage->alphabet.energy) / 2;
    for (int c = 0; c < stage->count; c++)
        t->feeds_sampling |= stage->curves[c].detector->method == DETECT_SAMPLING;
}

void transmitter_draw(transmitter *t, uint64_t index)
{
    const link_stage *stage = t->stage;
    trial_key key = t->key = stage_key(stage, index);
    uint32_t words[4], mask = stage->alphabet.levels - 1;
    int count = stage->vectors * key.n;
    draw_gaussians(&key, DRAW_NOISE, stage->vectors * key.rows, (double *)t->noise);
    for (int first = 0; first < count; first += SYMBOLS_PER_DRAW) {
        draw_bits(&key, DRAW_SYMBOLS, first / SYMBOLS_PER_DRAW, words);
#pragma GCC unroll 16
        for (int i = 0; i < SYMBOLS_PER_DRAW; i++) {
            uint32_t byte = words[i / 4] >> 8 * (i % 4);
            t->sent[first + i] = number_of((int)(byte & mask), (int)(byte >> 4 & mask));
        }
    }
}

/* y = deviation w + H z, for a channel of that many rows. */
typedef struct {
    number *y;
    const number *w, *h, *z;
    double deviation;
    ptrdiff_t rows, n;
} passage;

#ifdef __x86_64__
/* Two entries of a column. */
typedef double pair __attribute__((vector_size(2 * sizeof(number)), aligned(sizeof(double))));

/* `count` pairs of rows from `first` on, which round as add_scaled does. */
ALWAYS_INLINE void pass_pairs(const passage *p, ptrdiff_t first, int count)
{
    pair sum[PAIRS_AT_ONCE];
    for (int i = 0; i < count; i++)
        sum[i] = p->deviation * ((const pair *)(p->w + first))[i];
    for (ptrdiff_t k = 0; k < p->n; k++) {
        pair im = cimag(p->z[k]) * (pair){-1, 1, -1, 1};
        for (int i = 0; i < count; i++) {
            pair x = ((const pair *)(p->h + k * p->rows + first))[i];
            sum[i] += creal(p->z[k]) * x + im * (pair){x[1], x[0], x[3], x[2]};
        }
    }
    for (int i = 0; i < count; i++)
        ((pair *)(p->y + first))[i] = sum[i];
}

/* An odd row is computed with the one before it, which gets the same value again. */
__attribute__((target("avx2"))) static void pass_in_avx2(const passage *p)
{
    ptrdiff_t row = 0, block = (ptrdiff_t)2 * PAIRS_AT_ONCE;
    for (; row + block <= p->rows; row += block)
        pass_pairs(p, row, PAIRS_AT_ONCE);
    for (; row < p->rows; row += 2)
        pass_pairs(p, row + 1 < p->rows ? row : row - 1, 1);
}
#endif

static void pass(const passage *p)
{
#ifdef __x86_64__
    if (p->rows > 1 && __builtin_cpu_supports("avx2")) {
        pass_in_avx2(p);
        return;
    }
#endif
    for (ptrdiff_t row = 0; row < p->rows; row++)
        p->y[row] = p->deviation * p->w[row];
    for (ptrdiff_t k = 0; k < p->n; k++)
        add_scaled(p->y, p->h + k * p->rows, p->z[k], (int)p->rows);
}

/* The detectors see (y + (levels - 1)(1 + j) H 1) / 2 = H z + w / 2. */
transmission transmitter_send(transmitter *t, const number *h, int v)
{
    int rows = stage_channel(t->stage)->rows, n = stage_channel(t->stage)->n;
    const number *z = t->sent + (ptrdiff_t)v * n;
    pass(&(passage){.y = t->received,
                    .w = t->noise + (ptrdiff_t)v * rows,
                    .h = h,
                    .z = z,
                    .deviation = t->deviation,
                    .rows = rows,
                    .n = n});
    uint32_t words[4] = {0};
    if (t->feeds_sampling)
        draw_bits(&t->key, DRAW_DETECTOR, v, words);
    return (transmission){.channel = h,
                          .sent = z,
                          .received = t->received,
                          .random_bits = (uint64_t)words[1] << 32 | words[0]};
}
