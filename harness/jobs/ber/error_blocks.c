#include "harness/jobs/ber/error_blocks.h"

#include "analysis/receivers/pareto.h"

/* The channels of each block come first, and then the weighted errors of each curve. */
enum {
    CHANNELS = -1
};

int block_slots(const link_stage *stage)
{
    return (stage->count + 1) * SAMPLE_BLOCKS;
}

static int slot_of(const link_stage *stage, const tally *sums, int c, int block)
{
    return sums->layout.reals - block_slots(stage) + (c + 1) * SAMPLE_BLOCKS + block;
}

slot_name name_block_slot(int index)
{
    int c = index / SAMPLE_BLOCKS - 1, block = index % SAMPLE_BLOCKS;
    return c == CHANNELS ? slot_called("block %d channels", block)
                         : slot_called("block %d curve %d bit_errors", block, c);
}

/* Every use of a file's channel falls in one block, which keeps the blocks independent. With one
 * channel, the samples are its symbols and noise. */
void count_block(const link_stage *stage, uint64_t index, double weight, const reception *got,
                 tally *sums)
{
    bool is_first;
    uint64_t sample =
        stage->repeats.distinct > 1 ? sample_of(&stage->repeats, index, &is_first) : index;
    int block = (int)(sample % SAMPLE_BLOCKS);
    exact_add(&sums->reals[slot_of(stage, sums, CHANNELS, block)], 1);
    for (int c = 0; c < stage->count; c++)
        if (got[c].errors[IN_BITS] > 0)
            exact_add(&sums->reals[slot_of(stage, sums, c, block)],
                      weight * (double)got[c].errors[IN_BITS]);
}

static double sum_in(const link_stage *stage, const tally *sums, int c, int block)
{
    return tally_mean(sums, slot_of(stage, sums, c, block), 1);
}

static double total(const link_stage *stage, const tally *sums, int c)
{
    double sum = 0;
    for (int block = 0; block < SAMPLE_BLOCKS; block++)
        sum += sum_in(stage, sums, c, block);
    return sum;
}

json_t *block_rows(const link_stage *stage, const tally *sums)
{
    json_t *rows = json_array();
    double channels = total(stage, sums, CHANNELS);
    for (int c = 0; c < stage->count; c++) {
        double errors = total(stage, sums, c);
        if (!(errors > 0))
            continue;
        json_t *row = add_row(rows), *excess = json_array();
        for (int block = 0; block < SAMPLE_BLOCKS; block++) {
            double share = sum_in(stage, sums, CHANNELS, block) / channels;
            if (share > 0)
                json_array_append_new(excess,
                                      json_real(sum_in(stage, sums, c, block) / errors - share));
        }
        put_integer(row, "curve", c);
        put_real(row, "snr_db", stage->snr_db);
        json_object_set_new(row, "excess", excess);
    }
    return rows;
}
