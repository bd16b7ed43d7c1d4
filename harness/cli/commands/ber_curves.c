/* The curves that a `ber` command line asks for: each kernel with each detector. */
#include "harness/cli/commands/ber.h"
#include "harness/cli/parser/lists.h"
#include "harness/engine/cluster.h"

#include <string.h>

enum {
    MOST_CURVES = 512,
    MOST_DETECTORS = 32,
    LONGEST_SHORTLIST = 4096
};

/* Many points give one curve where a detector uses no reduction, and that needs no note. */
static void add_curve(link_stage *link, curve line)
{
    for (int c = 0; c < link->count; c++) {
        if (strcmp(link->curves[c].label, line.label) != 0)
            continue;
        if (point_reduces(&line.reduction) && cluster_rank() == 0 &&
            line.reduction.budget.rule != link->curves[c].reduction.budget.rule)
            say("note: values that settle to the same curve are run once: %s", line.label);
        return;
    }
    link->curves = reallocate(link->curves, link->count + 1, sizeof line);
    link->curves[link->count++] = line;
}

/* All curves see the same channels. */
static bool check_point(const point *at, const point *first, const arguments *args, fault *why)
{
    if (at->n != first->n)
        return reject_value(why, OPT_N, args->value[OPT_N], "one n for each run of ber");
    if (strcmp(source_name(at->from), source_name(first->from)) != 0)
        return reject_value(why, OPT_ENSEMBLE, args->value[OPT_ENSEMBLE],
                            "one ensemble for each run of ber; this names %s and %s",
                            source_name(first->from), source_name(at->from));
    return at->recipe.side != BASIS_INVERSE ||
           reject_value(why, OPT_BASIS, "inverse", "primal or dual for detection");
}

static bool read_detectors(const arguments *args, list *detectors, fault *why)
{
    const char *names[MOST_DETECTORS] = {0};
    SCOPED(buffer_clear) buffer allowed = {0};
    for (int i = 0; detector_kind_at(i); i++) {
        names[i] = detector_kind_at(i)->name;
        buffer_format(&allowed, "%s%s", i == 0 ? "" : ", ", names[i]);
    }
    buffer_text(&allowed, " or all");
    return option_list(args, OPT_DETECTOR, &(list_rule){.allowed = allowed.data, .names = names},
                       detectors, why);
}

/* The loss of a curve in fixed point is measured from the same schedule in doubles. */
static bool prepare_givens(link_stage *link, const point *at, const detector_kind *kind,
                           slicer wanted, fault *why)
{
    if (at->method->gives == GIVES_BASIS || kind->method == DETECT_BOX)
        return true;
    if (kind->method != DETECT_SUCCESSIVE)
        return FAIL(why,
                    "--detector: %s has no Givens form; use sic or mmse-sic, with ml beside them",
                    kind->name);
    if (at->recipe.side != BASIS_PRIMAL)
        return reject_value(why, OPT_BASIS, side_names[at->recipe.side],
                            "primal for the Givens form");
    point in_doubles = *at;
    in_doubles.options.word_length = 0;
    add_curve(link, curve_of(in_doubles, kind, wanted, 0));
    return true;
}

/* The curves of one kernel and detector. */
static bool add_list_sizes(link_stage *link, const point *at, const detector_kind *kind,
                           slicer wanted, const list *sizes, fault *why)
{
    for (int k = 0; k < (takes_list_size(kind) ? sizes->count : 1); k++) {
        int size = (int)sizes->item[k];
        if (kind->method == DETECT_SAMPLING && !sampling_takes(at->n, size))
            return FAIL(why, "--list-size: %s takes fewer than e^(4n) = %.1f points at n = %d",
                        kind->name, exp(4 * at->n), at->n);
        add_curve(link, curve_of(*at, kind, wanted, size));
        if (link->count > MOST_CURVES)
            return FAIL(why, "the lists make more than %d curves; split the run", MOST_CURVES);
    }
    return true;
}

static bool pair_up(link_stage *link, const request *asked, slicer wanted, fault *why)
{
    const arguments *args = asked->args;
    list_rule size_rule = {.least = 1, .most = LONGEST_SHORTLIST, .whole = true};
    list detectors, sizes;
    bool lists = false;
    if (!read_detectors(args, &detectors, why) ||
        !option_list(args, OPT_LIST_SIZE, &size_rule, &sizes, why))
        return false;
    for (int d = 0; d < detectors.count; d++) {
        const detector_kind *kind = detector_kind_at(name_in(detectors.item[d]));
        lists |= takes_list_size(kind);
        FOR_EACH_POINT (at, asked)
            if (!check_point(at, request_point(asked, 0), args, why) ||
                !prepare_givens(link, at, kind, wanted, why) ||
                !add_list_sizes(link, at, kind, wanted, &sizes, why))
                return false;
    }
    return lists || !args->given[OPT_LIST_SIZE] ||
           FAIL(why,
                "--list-size needs a detector that takes it: k-best, sampling or an mmse- form");
}

/* Whether each part of `wanted` between colons is a part of the label. */
static bool label_matches(const char *label, const char *wanted)
{
    SCOPED(free_text) char *framed = format_text(":%s:", label);
    FOR_EACH_PART (part, wanted, ":") {
        SCOPED(free_text) char *framed_part = format_text(":%s:", part);
        if (!strstr(framed, framed_part))
            return false;
    }
    return true;
}

/* Always false. */
static bool reject_among_labels(const link_stage *link, option id, const char *text,
                                const char *how_many, fault *why)
{
    SCOPED(buffer_clear) buffer labels = {0};
    for (int c = 0; c < link->count; c++)
        buffer_format(&labels, " %s", link->curves[c].label);
    return reject_value(why, id, text, "what matches %s of%s", how_many, labels.data);
}

static bool keep_curves(link_stage *link, const char *wanted, fault *why)
{
    bool kept[MOST_CURVES] = {0};
    FOR_EACH_PART (item, wanted, ",") {
        bool matches = false;
        for (int c = 0; c < link->count; c++)
            if (label_matches(link->curves[c].label, item))
                matches = kept[c] = true;
        if (!matches)
            return reject_among_labels(link, OPT_CURVES, item, "some", why);
    }
    int count = 0;
    for (int c = 0; c < link->count; c++)
        if (kept[c])
            link->curves[count++] = link->curves[c];
    link->count = count;
    return true;
}

static bool choose_reference(link_stage *link, const char *wanted, fault *why)
{
    int matches = 0;
    for (int c = link->count - 1; c >= 0; c--) {
        if (label_matches(link->curves[c].label, wanted ? wanted : "lll")) {
            link->reference = c;
            matches++;
        }
        if (wanted && strcmp(link->curves[c].label, wanted) == 0)
            return true;
    }
    return !wanted || matches == 1 ||
           reject_among_labels(link, OPT_REFERENCE, wanted, "exactly one", why);
}

bool read_curves(link_stage *link, const request *asked, slicer wanted, fault *why)
{
    const arguments *args = asked->args;
    if (!pair_up(link, asked, wanted, why) ||
        (args->value[OPT_CURVES] && !keep_curves(link, args->value[OPT_CURVES], why)))
        return false;
    for (int c = 0; c < link->count; c++)
        if (!point_check_shape(&link->curves[c].reduction, why))
            return FAIL_AT(why, "%s", link->curves[c].label);
    share_reductions(link->curves, link->count);
    return choose_reference(link, args->value[OPT_REFERENCE], why);
}
