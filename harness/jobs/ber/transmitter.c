#include "harness/jobs/ber/transmitter.h"

enum {
    SYMBOLS_PER_DRAW = 16,
    BLOCK_ROWS = 4
};

/* Two entries, or one part of a block of rows. A block has them in the order 0, 2, 1, 3, which
 * takes the cheapest shuffles. */
typedef double quartet
    __attribute__((vector_size(BLOCK_ROWS * sizeof(double)), aligned(sizeof(double)), may_alias));

void transmitter_init(transmitter *t, const link_stage *stage, pool *memory)
{
    size_t rows = stage_channel(stage)->rows, n = stage_channel(stage)->n, vectors = stage->vectors;
    /* The last draw and the last block run past the end. */
    *t = (transmitter){
        .stage = stage,
        .sigma = sqrt(stage_regulariser(stage)),
        .sent = pool_allocate(memory, vectors * n + SYMBOLS_PER_DRAW, sizeof(number)),
        .noise = pool_allocate(memory, vectors * rows + BLOCK_ROWS, sizeof(number)),
        .received = pool_allocate(memory, vectors * rows + BLOCK_ROWS, sizeof(number)),
        .blocks = pool_allocate(memory, (rows + BLOCK_ROWS) * n, sizeof(number))};
}

void transmitter_draw(transmitter *t, uint64_t index)
{
    const link_stage *stage = t->stage;
    trial_key key = t->key = stage_key(stage, index);
    static const double levels[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    uint32_t words[4], mask = stage->alphabet.levels - 1;
    draw_gaussians(&key, DRAW_NOISE, stage->vectors * key.rows, (double *)t->noise);
    for (int first = 0; first < stage->vectors * key.n; first += SYMBOLS_PER_DRAW) {
        double *parts = (double *)(t->sent + first);
        draw_bits(&key, DRAW_SYMBOLS, first / SYMBOLS_PER_DRAW, words);
#pragma GCC unroll 32
        for (int i = 0; i < 2 * SYMBOLS_PER_DRAW; i++)
            parts[i] = levels[words[i / 8] >> 4 * (i % 8) & mask];
    }
}

/* Takes four entries to their real and their imaginary parts, and back. */
ALWAYS_INLINE void regroup(quartet *to, const quartet *from)
{
    quartet x = from[0], y = from[1];
    quartet low = {x[0], y[0], x[2], y[2]}, high = {x[1], y[1], x[3], y[3]};
    to[0] = low;
    to[1] = high;
}

/* Block by block, and within a block column by column. */
ALWAYS_INLINE void split_channel(transmitter *t)
{
    ptrdiff_t rows = t->key.rows, n = t->key.n;
    for (ptrdiff_t first = 0; first < rows; first += BLOCK_ROWS) {
        for (ptrdiff_t k = 0; k < n; k++) {
            const number *from = t->channel + k * rows + first;
            number *to = t->blocks + first * n + k * BLOCK_ROWS;
            for (int i = 0; first + BLOCK_ROWS > rows && i < BLOCK_ROWS; i++)
                to[i] = first + i < rows ? from[i] : 0;
            regroup((quartet *)to, (const quartet *)(first + BLOCK_ROWS > rows ? to : from));
        }
    }
}

/* One or two blocks of y = deviation w + H z. */
ALWAYS_INLINE void send_blocks(quartet *y, const quartet *w, double deviation, const quartet *h,
                               const number *z, ptrdiff_t n, int count)
{
    quartet sum[2][2] = {0};
    for (ptrdiff_t b = 0; b < count; b++) {
        regroup(sum[b], w + 2 * b);
        sum[b][0] *= deviation;
        sum[b][1] *= deviation;
    }
    for (ptrdiff_t k = 0; k < n; k++) {
        for (ptrdiff_t b = 0; b < count; b++) {
            const quartet *x = h + 2 * (b * n + k);
            sum[b][0] += creal(z[k]) * x[0] - cimag(z[k]) * x[1];
            sum[b][1] += creal(z[k]) * x[1] + cimag(z[k]) * x[0];
        }
    }
    for (ptrdiff_t b = 0; b < count; b++)
        regroup(y + 2 * b, sum[b]);
}

/* The detectors see (y + (levels - 1)(1 + j) H 1) / 2 = H z + w / 2. */
ALWAYS_INLINE void send_vectors(transmitter *t)
{
    ptrdiff_t rows = t->key.rows, n = t->key.n, vectors = t->stage->vectors;
    double deviation = t->sigma * sqrt(t->stage->alphabet.energy) / 2;
    split_channel(t);
    for (ptrdiff_t v = 0; v < vectors; v++) {
        for (ptrdiff_t first = 0; first < rows; first += (ptrdiff_t)2 * BLOCK_ROWS) {
            quartet *y = (quartet *)(t->received + v * rows + first);
            const quartet *w = (const quartet *)(t->noise + v * rows + first);
            const quartet *h = (const quartet *)(t->blocks + first * n);
            if (first + BLOCK_ROWS < rows)
                send_blocks(y, w, deviation, h, t->sent + v * n, n, 2);
            else
                send_blocks(y, w, deviation, h, t->sent + v * n, n, 1);
        }
    }
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static void send_in_avx2(transmitter *t)
{
    send_vectors(t);
}
#endif

void transmitter_send(transmitter *t, const number *h)
{
    t->channel = h;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) {
        send_in_avx2(t);
        return;
    }
#endif
    send_vectors(t);
}

uint64_t transmitter_random_bits(const transmitter *t, int v)
{
    uint32_t words[4];
    draw_bits(&t->key, DRAW_DETECTOR, v, words);
    return (uint64_t)words[1] << 32 | words[0];
}
