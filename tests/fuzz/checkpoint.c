/* Checkpoints, given the right magic and checksum so that the rest is reached, and tallies. */
#include "harness/engine/checkpoint.h"
#include "harness/engine/tally_bytes.h"
#include "harness/releases/format_1.h"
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
    buffer_clear(&bytes);

    tally sums;
    byte_reader in = read_bytes(data, size);
    tally_init(&sums,
               (tally_layout){
                   .reals = 1, .distributions = 2, .name = format_1_slot, .context = parameters});
    if (size % 2 ? tally_load(&sums, &in)
                 : tally_load_format_1(&sums, &in, format_1_slot, parameters))
        distribution_percentile(sums.distributions, 99, &(uint64_t){0});
    tally_clear(&sums);
    json_decref(parameters);
    return 0;
}
