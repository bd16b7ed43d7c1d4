/* Checkpoint format 1 saved a tally by position. These lists name each position as it was then.
 * They describe files that exist, so they never change with the jobs. */
#include "harness/releases/upgrades.h"

#include "harness/engine/tally.h"
#include "results/fields.h"
#include "support/scoped.h"

#include <string.h>

static char *name_in_list(const char *const *names, int count, int index)
{
    return format_text("%s", index < count ? names[index] : "");
}

static char *sweep_slot(const json_t *run, slot_kind kind, int index)
{
    static const char *const sums[] = {"refused", "fully_reduced", "b1_bound", "time_ns"};
    static const char *const reals[] = {"log_orthogonality_defect", "root_hermite_factor",
                                        "log_potential", "shortest_gs_length"};
    static const char *const distributions[] = {
        "iterations",   "lovasz_tests", "swaps",         "insertions",          "size_reductions",
        "rescues",      "flops",        "flops_gso",     "flops_size_adjacent", "flops_size_full",
        "flops_lovasz", "flops_swap",   "transform_bits"};
    if (kind == REAL_SLOT)
        return name_in_list(reals, LENGTH(reals), index);
    if (kind == DISTRIBUTION_SLOT)
        return name_in_list(distributions, LENGTH(distributions), index);
    if (index < LENGTH(sums))
        return format_text("%s", sums[index]);
    index -= LENGTH(sums);
    const char *event =
        json_string_value(json_array_get(json_object_get(run, "events"), index / 2));
    return format_text("papi_%s%s", event ? event : "", index % 2 ? " trials" : "");
}

static char *ber_slot(slot_kind kind, int index)
{
    static const char *const sums[] = {"bit_errors",     "squared_errors", "errors_times_reference",
                                       "error_channels", "setup_flops",    "detection_flops",
                                       "node_limit_hits"};
    static const char *const distributions[] = {"reduction_flops", "flops", "nodes"};
    if (kind == REAL_SLOT)
        return format_text("channel_power");
    int count = kind == SUM_SLOT ? LENGTH(sums) : LENGTH(distributions);
    return format_text("curve %d %s", index / count,
                       (kind == SUM_SLOT ? sums : distributions)[index % count]);
}

/* Each value of a quantity has its sum and then its sum of squares. */
static char *probe_slot(const json_t *run, int index)
{
    static const struct {
        const char *experiment, *quantity;
        int values;
    } quantities[] = {
        {"gso", "log_d0", 1},
        {"gso", "log_a", 1},
        {"gso", "neighbour_correlation", 1},
        {"gso", "gamma_cdf", 9},
        {"gso", "a_cdf", 32},
        {"walk", "lengths_spread", 1},
        {"walk", "non_adjacent_reductions", 1},
        {"walk", "non_adjacent_chances", 1},
        {"effective", "other_iterations", 1},
        {"effective", "other_point", 1},
        {"effective", "other_basis", 1},
        {"effective", "dual_not_reduced", 1},
        {"stability", "unguarded_wrong", 1},
        {"stability", "unguarded_silently_wrong", 1},
        {"stability", "guarded_wrong", 1},
        {"stability", "rescues", 1},
        {"stability", "guarded_flops", 1},
        /* Under no name, as its sum left out the bases on which the guard does most. */
        {"stability", "", 1},
        {"stability", "growth_past_bits", 13},
        {"order", "sorted_not_minimax", 1},
        {"order", "vblast_not_maximin", 1},
        {"deep", "notions_differ", 1},
        {"deep", "joint_other_basis", 1},
        {"deep", "cholesky_other_basis", 1},
        {"potential", "lll_above_deep", 1},
        {"potential", "first_fall_less_second", 1},
        {"hybrid", "deep_time_ns", 1},
        {"hybrid", "hybrid_time_ns", 1},
        {"hybrid", "deep_flops", 1},
        {"hybrid", "hybrid_flops", 1},
        {"real-form", "mu_not_as_printed", 1},
        {"real-form", "mu_not_conjugated", 1},
        {"real-form", "det_not_as_printed", 1},
        {"real-form", "det_not_squared", 1},
        {"real-form", "real_form_not_reduced", 1},
        {"real-form", "b1_complex_over_real", 1},
        {"example", "fails_as_printed", 1},
        {"example", "fails_transposed", 1},
    };
    for (int q = 0, value = index / 2; q < LENGTH(quantities); q++) {
        if (!text_is(run, "experiment", quantities[q].experiment))
            continue;
        if (value < quantities[q].values)
            return format_text("%s %d%s", quantities[q].quantity, value,
                               index % 2 ? " squared" : "");
        value -= quantities[q].values;
    }
    return format_text("%s", "");
}

static char *slot_at(const json_t *run, slot_kind kind, int index)
{
    if (text_is(run, "kind", "sweep"))
        return sweep_slot(run, kind, index);
    return text_is(run, "kind", "ber") ? ber_slot(kind, index) : probe_slot(run, index);
}

static bool skip_slot(byte_reader *in, slot_kind kind)
{
    distribution skipped = {0};
    bool sound = kind != DISTRIBUTION_SLOT || distribution_load(&skipped, in);
    distribution_clear(&skipped);
    for (int i = 0; kind != DISTRIBUTION_SLOT && i < (kind == SUM_SLOT ? 2 : EXACT_LIMBS); i++)
        next_u64(in);
    return sound && !in->overrun;
}

void name_slots_of_format_1(buffer *sums, const json_t *run)
{
    byte_reader in = read_bytes(sums->data, sums->length);
    buffer named = {0};
    uint64_t counts[SLOT_KINDS];
    bool sound = true;
    for (slot_kind kind = 0; kind < SLOT_KINDS; kind++)
        buffer_u64(&named, counts[kind] = next_u64(&in));
    for (slot_kind kind = 0; kind < SLOT_KINDS; kind++) {
        for (uint64_t i = 0; sound && i < counts[kind]; i++) {
            const unsigned char *start = in.at;
            SCOPED(free_text) char *name = slot_at(run, kind, (int)i);
            sound = skip_slot(&in, kind);
            buffer_u64(&named, strlen(name));
            buffer_text(&named, name);
            buffer_add(&named, start, in.at - start);
        }
    }
    buffer_add(&named, in.at, in.end - in.at);
    named.length = sound ? named.length : 0;
    buffer_clear(sums);
    *sums = named;
}
