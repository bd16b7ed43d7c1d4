#include "harness/jobs/sweep/pairing.h"

static const int kinds[PAIRED_COUNT_KINDS] = {PAIRED_COUNTS};

static paired_slots declare(tally_layout *layout, const char *name)
{
    paired_slots made = {.sums = declare_blocks(layout, SUM_SLOT, SAMPLE_BLOCKS, "block", name)};
    made.hash = declare_slot(layout, SUM_SLOT, "%s hash", name);
    return made;
}

static void declare_all(pairing_slots *slots, tally_layout *layout)
{
    slots->bases = declare(layout, "bases");
    for (int k = 0; k < PAIRED_COUNT_KINDS; k++)
        slots->counts[k] = declare(layout, count_name(kinds[k]));
    slots->lengths = declare_blocks(layout, REAL_SLOT, SAMPLE_BLOCKS, "block", PAIRED_LENGTH);
}

/* Every point has the same 330 names, and spelling them out would slow a sweep of many. */
tally_layout pairing_layout(pairing_slots *slots)
{
    static pairing_slots declared;
    static tally_layout model;
    if (model.count[SUM_SLOT] == 0)
        declare_all(&declared, &model);
    tally_layout layout = model;
    for (slot_kind kind = 0; kind < SLOT_KINDS; kind++)
        layout.names[kind] = json_copy(model.names[kind]);
    *slots = declared;
    return layout;
}

/* Multiplications by odd numbers and shifts, so no two words give the same. Results hold hashes
 * that were made with it, so it must stay as it is. */
static inline uint64_t scramble(uint64_t word)
{
    word = (word + 1) * UINT64_C(0x9e3779b97f4a7c15);
    word = (word ^ word >> 32) * UINT64_C(0xbf58476d1ce4e5b9);
    return word ^ word >> 29;
}

/* The sums over some trials of one block. A count is at most 2^53, so those of a chunk fit. */
typedef struct {
    uint64_t bases, counts[PAIRED_COUNT_KINDS];
} partial_sums;

static inline void add_partial(const pairing_slots *slots, const partial_sums *part, int block,
                               tally *sums)
{
    sums->sums[slots->bases.sums.first + block] += part->bases;
    for (int k = 0; k < PAIRED_COUNT_KINDS; k++)
        sums->sums[slots->counts[k].sums.first + block] += part->counts[k];
}

void pairing_add(const pairing_slots *slots, const sampling *samples, const batch *trials, int from,
                 int end, uint64_t first, tally *sums)
{
    /* A file has the same bases whatever the seed. */
    const source *channels = trials->at->from;
    uint64_t stream = first + (channels->path ? 0 : scramble(channels->seed));
    /* Where each trial is a sample, every SAMPLE_BLOCKS-th one goes to the same block. */
    int stride =
        samples->group > 1 || samples->period || samples->surveyed ? end - from : SAMPLE_BLOCKS;
    partial_sums hashes = {0};
    for (int start = from; start < from + stride && start < end; start++) {
        int block = (int)(sample_of(samples, first + start) % SAMPLE_BLOCKS);
        partial_sums part = {0};
        for (int i = start; i < end; i += stride) {
            if (trials->causes[i])
                continue;
            const uint64_t *counts = trials->reports[i].counts;
            uint64_t word = scramble(stream + i) | 1;
            double length = trials->findings[i].quality[SHORTEST_GS];
            part.bases++;
            hashes.bases += word;
#pragma GCC unroll 8
            for (int k = 0; k < PAIRED_COUNT_KINDS; k++) {
                part.counts[k] += counts[kinds[k]];
                hashes.counts[k] += counts[kinds[k]] * word;
            }
            if (isfinite(length) && batch_has_basis(trials, i))
                exact_add(&sums->reals[slots->lengths.first + block], length);
            else
                sums->unmeasured[REAL_SLOT][slots->lengths.first + block] = true;
        }
        add_partial(slots, &part, block, sums);
    }
    sums->sums[slots->bases.hash] += hashes.bases;
    for (int k = 0; k < PAIRED_COUNT_KINDS; k++)
        sums->sums[slots->counts[k].hash] += hashes.counts[k];
}

/* Thirteen digits are ample for an interval, and take a third of the time to write. */
static double shortened(double sum)
{
    double scale = pow(10, 12 - floor(log10(sum)));
    return scale >= 1 && scale <= 1e22 ? rint(sum * scale) / scale : sum;
}

/* Of the blocks that hold a basis. Null unless all are known. */
static json_t *sums_of(const tally *sums, blocks bases, blocks values)
{
    json_t *each = json_array();
    for (int block = 0; block < bases.count; block++) {
        double count = block_sum(sums, bases, block), sum = block_sum(sums, values, block);
        if (!isfinite(count + sum)) {
            json_decref(each);
            return json_null();
        }
        if (count > 0)
            json_array_append_new(each, values.kind == SUM_SLOT && sum < 0x1p53
                                            ? json_count(sum)
                                            : json_real(shortened(sum)));
    }
    return each;
}

void put_pairing(json_t *row, const pairing_slots *slots, const measure_set *measures,
                 const tally *sums, const json_t *own)
{
    json_t *by_block = json_object(), *hashes = json_object();
    for (int k = -1; k < PAIRED_COUNT_KINDS; k++) {
        const paired_slots *kept = k < 0 ? &slots->bases : &slots->counts[k];
        const char *name = k < 0 ? "bases" : count_name(kinds[k]);
        bool is_known = !isnan(tally_sum(sums, kept->hash)) &&
                        (k < 0 || !isnan(get_statistic(own, name, "mean")));
        json_object_set_new(by_block, name,
                            is_known ? sums_of(sums, slots->bases.sums, kept->sums) : json_null());
        json_object_set_new(hashes, name,
                            is_known ? json_hash((uint64_t)sums->sums[kept->hash]) : json_null());
    }
    json_object_set_new(by_block, PAIRED_LENGTH, sums_of(sums, slots->bases.sums, slots->lengths));
    for (const kept_measure *kept = measures->kept; kept < measures->kept + measures->count; kept++)
        if (kept->paired.count > 0 && !isnan(get_statistic(own, kept->row->name, "mean")))
            json_object_set_new(by_block, kept->row->name,
                                sums_of(sums, slots->bases.sums, kept->paired));
    json_object_set_new(row, "sums", by_block);
    json_object_set_new(row, "hashes", hashes);
}
