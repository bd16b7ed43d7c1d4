/* Checkpoints, given the right magic and checksum so that the rest is reached, and tallies. */
#include "harness/engine/checkpoint.h"
#include "harness/engine/tally.h"
#include "harness/releases/upgrades.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fault why;
    buffer bytes = {0};
    checkpoint state = {0};
    json_t *parameters = json_pack("{ss}", "kind", "sweep");
    buffer_text(&bytes, "lllbench resume\n");
    buffer_add(&bytes, data, size);
    buffer_u64(&bytes, hash_bytes(HASH_START, bytes.data, bytes.length));
    checkpoint_parse(&bytes, parameters, &state, &why);
    checkpoint_clear(&state);
    bytes.length = 0;

    tally sums;
    buffer_add(&bytes, data, size);
    if (size % 2 == 0)
        name_slots_of_format_1(&bytes, parameters);
    byte_reader in = read_bytes(bytes.data, bytes.length);
    tally_layout layout = {0};
    declare_slot(&layout, REAL_SLOT, "log_potential");
    declare_slot(&layout, DISTRIBUTION_SLOT, "iterations");
    declare_slot(&layout, DISTRIBUTION_SLOT, "swaps");
    tally_init(&sums, layout);
    if (tally_load(&sums, &in))
        distribution_percentile(sums.distributions, 99, &(uint64_t){0});
    tally_clear(&sums);
    layout_clear(&layout);
    buffer_clear(&bytes);
    json_decref(parameters);
    return 0;
}
