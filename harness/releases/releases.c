#include "harness/releases/releases.h"

#include "harness/engine/checkpoint.h"
#include "harness/engine/cluster.h"
#include "harness/engine/study_files.h"
#include "harness/releases/upgrades.h"
#include "support/warning.h"

#include <stdlib.h>
#include <string.h>

/* What the saved parameters tell of the release that began a run. */
enum {
    ALL_WAS_PAPER = 1 << 0,
    HAD_NO_SLICER = 1 << 1,
    KEPT_REPEATS = 1 << 2, /* or had none to drop */
    HAD_NO_BANDS = 1 << 3, /* whatever its axes are called */
    GUARDED_ON_MU_ALONE = 1 << 4
};

static uint64_t habits_of(const json_t *saved)
{
    return (get_flag(saved, BEGAN_IN_FORMAT_1) ? ALL_WAS_PAPER : 0) |
           (text_is(saved, "kind", "ber") && !json_object_get(saved, "slicer") ? HAD_NO_SLICER
                                                                               : 0) |
           (saved && !json_object_get(saved, "repeats_dropped") ? KEPT_REPEATS : 0) |
           (saved && !json_object_get(saved, "subcarriers") ? HAD_NO_BANDS : 0) |
           (get_flag(saved, BEGAN_BEFORE_FORMAT_3) ? GUARDED_ON_MU_ALONE : 0);
}

/* Returns whether the option's list has "all". */
static bool spell_out_all(arguments *args, option id, const char *meaning)
{
    buffer items = {0};
    bool found = false;
    FOR_EACH_PART (item, args->value[id], ",") {
        bool is_all = strcmp(item + strspn(item, " "), "all") == 0;
        buffer_format(&items, "%s%s", items.data ? "," : "", is_all ? meaning : item);
        found |= is_all;
    }
    free(args->joined[id]);
    args->value[id] = args->joined[id] = items.data;
    return found;
}

/* A line that is no JSON stays, for the engine to refuse. */
static void amend_history(buffer *history, const link_stage *link)
{
    buffer amended = {0};
    const char *line = history->data;
    fault ignored;
    json_t *rows;
    for (const char *end;
         (end = strchr(line, '\n')) && (rows = json_parse(line, end - line, 0, &ignored));
         line = end + 1) {
        amend_ber_rows(link, rows);
        json_append(&amended, rows);
        buffer_text(&amended, "\n");
        json_decref(rows);
    }
    buffer_text(&amended, line);
    buffer_clear(history);
    *history = amended;
}

static void upgrade(checkpoint *state, const json_t *parameters, const void *subject)
{
    if (state->version == 1)
        name_slots_of_format_1(&state->sums, parameters);
    if (text_is(parameters, "kind", "ber"))
        amend_history(&state->history, subject);
    if (habits_of(parameters) & HAD_NO_SLICER)
        raise_warning("an earlier release began this run, so it goes on with --slicer lattice; the "
                      "points that it measured have no receiver flops, which it overcharged");
}

bool follow_earlier_release(arguments *args, fault *why)
{
    study_options options = {.output = args->value[OPT_OUTPUT], .resume = args->given[OPT_RESUME]};
    if (!options.resume)
        return true;
    /* Only rank 0 reads the run's files. */
    json_auto_t *saved = cluster_rank() == 0 ? study_resumed_parameters(&options) : NULL;
    uint64_t habits = habits_of(saved);
    cluster_broadcast(&habits, 1);
    bool detects = args->value[OPT_DETECTOR];
    args->upgrade = upgrade;
    args->keeps_repeats = habits & KEPT_REPEATS;
    args->ignores_bands = habits & HAD_NO_BANDS;
    args->guards_on_mu_alone = habits & GUARDED_ON_MU_ALONE;
    if ((habits & ALL_WAS_PAPER) && args->value[OPT_ALGORITHM] &&
        spell_out_all(args, OPT_ALGORITHM, detects ? "paper,none" : "paper") && cluster_rank() == 0)
        say("note: this run began with the paper's kernels alone, so 'all' stands for those");
    if (!detects || !(habits & HAD_NO_SLICER))
        return true;
    const char *slicer = args->value[OPT_SLICER];
    args->value[OPT_SLICER] = NULL;
    spell_out_all(args, OPT_DETECTOR, "zf,sic,mmse,mmse-sic,sphere,mmse-sphere,ml");
    return !args->given[OPT_SLICER] || strcmp(slicer, "lattice") == 0 ||
           FAIL(why, "cannot resume %s with --slicer %.100s: it was begun with the lattice slicer",
                options.output, slicer);
}
