#include "harness/jobs/ber/transmitter.h"

enum {
    SYMBOLS_PER_DRAW = 16
};

void transmitter_init(transmitter *t, const link_stage *stage, pool *memory)
{
    size_t rows = stage_channel(stage)->rows, n = stage_channel(stage)->n;
    *t = (transmitter){.stage = stage,
                       .sigma = sqrt(stage_regulariser(stage)),
                       .sent = pool_allocate(memory, stage->vectors * n, sizeof(number)),
                       .noise = pool_allocate(memory, stage->vectors * rows, sizeof(number)),
                       .received = pool_allocate(memory, rows, sizeof(number))};
    for (int c = 0; c < stage->count; c++)
        t->feeds_sampling |= stage->curves[c].detector->method == DETECT_SAMPLING;
}

void transmitter_draw(transmitter *t, uint64_t index)
{
    const link_stage *stage = t->stage;
    trial_key key = t->key = stage_key(stage, index);
    uint32_t words[4] = {0}, mask = stage->alphabet.levels - 1;
    draw_gaussians(&key, DRAW_NOISE, stage->vectors * key.rows, (double *)t->noise);
    for (int i = 0; i < stage->vectors * key.n; i++) {
        if (i % SYMBOLS_PER_DRAW == 0)
            draw_bits(&key, DRAW_SYMBOLS, i / SYMBOLS_PER_DRAW, words);
        uint32_t byte = words[i / 4 % 4] >> 8 * (i % 4);
        t->sent[i] = number_of(byte & mask, byte >> 4 & mask);
    }
}

/* The detectors see (y + (levels - 1)(1 + j) H 1) / 2 = H z + w / 2. */
transmission transmitter_send(transmitter *t, const number *h, int v)
{
    const qam *alphabet = &t->stage->alphabet;
    int rows = stage_channel(t->stage)->rows, n = stage_channel(t->stage)->n;
    const number *z = t->sent + (ptrdiff_t)v * n, *noise = t->noise + (ptrdiff_t)v * rows;
    double deviation = t->sigma * sqrt(alphabet->energy) / 2;
    for (int row = 0; row < rows; row++)
        t->received[row] = deviation * noise[row];
    for (ptrdiff_t k = 0; k < n; k++)
        add_scaled(t->received, h + k * rows, z[k], rows);
    uint32_t words[4] = {0};
    if (t->feeds_sampling)
        draw_bits(&t->key, DRAW_DETECTOR, v, words);
    return (transmission){
        .sent = z, .received = t->received, .random_bits = (uint64_t)words[1] << 32 | words[0]};
}
