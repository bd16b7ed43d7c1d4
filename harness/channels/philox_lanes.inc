/* A bit_source: Random123's rounds on two vectors of counters at a time, since compilers do not
 * vectorise its own code. 32 bits are the low half of a 64-bit lane, and the high half is ignored
 * until the end. The including file defines the names BLOCKS and DRAW, LANES_TARGET, PHILOX_LANES,
 * and LOW_PRODUCTS(x, factor) for the products of the low halves. */
LANES_TARGET static void BLOCKS(const trial_key *key, draw_purpose purpose, int first, int size,
                                uint64_t *radial, uint64_t *angular)
{
    typedef uint64_t lanes
        __attribute__((vector_size(PHILOX_LANES * sizeof(uint64_t)), aligned(sizeof(uint64_t))));
    static const uint64_t numbers[WIDEST_BLOCK] = {0, 1, 2,  3,  4,  5,  6,  7,
                                                   8, 9, 10, 11, 12, 13, 14, 15};
    const lanes zeros = {0};
    for (int i = 0; i < size; i += 2 * PHILOX_LANES) {
        philox4x32_ctr_t counter = counter_of(key, purpose, (uint32_t)(first + i));
        lanes x[2][4], low_key = zeros + key->seed, high_key = low_key >> 32;
        for (int half = 0; half < 2; half++) {
            for (int w = 0; w < 4; w++)
                x[half][w] = zeros + counter.v[w];
            x[half][0] += ((const lanes *)numbers)[half];
        }
        for (int round = 0; round < PHILOX4x32_DEFAULT_ROUNDS; round++) {
            for (int half = 0; half < 2; half++) {
                lanes *w = x[half], left = (lanes)LOW_PRODUCTS(w[0], PHILOX_M4x32_0);
                lanes right = (lanes)LOW_PRODUCTS(w[2], PHILOX_M4x32_1);
                w[0] = right >> 32 ^ (w[1] ^ low_key);
                w[2] = left >> 32 ^ (w[3] ^ high_key);
                w[1] = right;
                w[3] = left;
            }
            low_key += PHILOX_W32_0;
            high_key += PHILOX_W32_1;
        }
        for (int half = 0; half < 2; half++) {
            ((lanes *)(radial + i))[half] = (x[half][0] & UINT32_MAX) | x[half][1] << 32;
            ((lanes *)(angular + i))[half] = (x[half][2] & UINT32_MAX) | x[half][3] << 32;
        }
    }
}

LANES_TARGET static void DRAW(const trial_key *key, int trials, draw_purpose purpose, int count,
                              double *out)
{
    draw(BLOCKS, *key, trials, purpose, count, out);
}

#undef BLOCKS
#undef DRAW
#undef LANES_TARGET
#undef PHILOX_LANES
#undef LOW_PRODUCTS
