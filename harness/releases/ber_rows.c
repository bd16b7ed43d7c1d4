/* The points of `ber` that an earlier release finished. */
#include "harness/releases/upgrades.h"

#include "harness/jobs/ber/coverage.h"
#include "harness/jobs/ber/error_rate.h"
#include "harness/jobs/ber/link.h"

static void forget(json_t *row, const char *const *keys)
{
    for (; *keys; keys++)
        json_object_set_new(row, *keys, json_null());
}

/* A row without `doubt` is from a sampler that had no screen, and that trusted every receiver. */
static void amend_doubt(const curve *line, json_t *row)
{
    static const char *const limits[] = {"ber_ci95", "ber_lower", "ber_upper", "ser_ci95", NULL};
    bool weighted = get_flag(row, "importance");
    const char *doubt = get_flag(row, "reliable") ? NULL : "too few errors";
    if (weighted && (why_not_covered(line) || is_screened(line))) {
        doubt =
            "an earlier release drew these channels, and did not look for this receiver's errors";
        forget(row, limits);
    }
    put_doubt(row, doubt);
}

/* Prices of an earlier version are dropped. A row without a slicer is of format 1, whose receivers
 * all paid for a second factorisation, and which took each use of a channel for a sample. */
void amend_ber_rows(const link_stage *stage, json_t *rows)
{
    static const char *const costs[] = {"flops_mean",
                                        "flops_sd",
                                        "flops_ci95",
                                        "flops_p50",
                                        "flops_p99",
                                        "flops_max",
                                        "flops_worst_case",
                                        "setup_flops_mean",
                                        "detection_flops_mean",
                                        NULL};
    static const char *const intervals[] = {"ber_ci95",
                                            "ber_lower",
                                            "ber_upper",
                                            "ber_variance",
                                            "ber_covariance",
                                            "nodes_ci95",
                                            "reduction_flops_ci95",
                                            NULL};
    const sampling *repeats = &stage->samples;
    FOR_EACH_ROW (row, json_object_get(rows, "points")) {
        if (row_index >= (size_t)stage->count)
            continue;
        const curve *line = &stage->curves[row_index];
        if (!json_object_get(row, "price_version") && line->detector->extended)
            forget(row, costs);
        put_integer(row, "price_version", PRICE_VERSION);
        put_flag(row, "same_channels_at_each_snr", source_length(line->reduction.from) > 0);
        if (!json_object_get(row, "slicer"))
            put_flag(row, "reliable", get_real(row, "error_channels") >= FEWEST_BURSTS);
        if (!json_object_get(row, "doubt"))
            amend_doubt(line, row);
        if (json_object_get(row, "slicer"))
            continue;
        put_text(row, "slicer", slicer_names[line->slicer]);
        if (repeats->distinct == 0)
            json_object_set(row, "distinct_channels", json_object_get(row, "channels"));
        put_flag(row, "importance", false);
        put_worst_operations(row, "reduction_", &line->reduction);
        forget(row, costs);
        if (repeats->distinct > 1 && get_real(row, "channels") > (double)repeats->distinct)
            forget(row, intervals);
    }
    FOR_EACH_ROW (row, json_object_get(rows, "failed_trials"))
        if (stage->importance && !json_object_get(row, "channel"))
            put_biased_channel(row, json_null());
}
