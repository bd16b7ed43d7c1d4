#include "harness/jobs/ber/curve.h"
#include "support/scoped.h"

#include <stdio.h>

const char *const slicer_names[] = {"constellation", "lattice", NULL};

const detector_kind *detector_kind_at(int index)
{
    static const detector_kind kinds[] = {
        {"zf", "zero forcing", .method = DETECT_LINEAR},
        {"sic", "successive interference cancellation", .method = DETECT_SUCCESSIVE},
        {"mmse", "zero forcing on the MMSE basis", .method = DETECT_LINEAR, .extended = true},
        {"mmse-sic", "cancellation on the MMSE basis", .method = DETECT_SUCCESSIVE,
         .extended = true},
        {"sphere", "closest point of the infinite lattice", .method = DETECT_LATTICE},
        {"mmse-sphere", "the same on the MMSE basis", .method = DETECT_LATTICE, .extended = true},
        {"ml", "closest point of the constellation; uses no reduction", .method = DETECT_BOX},
        {"k-best", "the K best paths, layer by layer", .method = DETECT_K_BEST},
        {"mmse-k-best", "the same on the MMSE basis", .method = DETECT_K_BEST, .extended = true},
        {"sampling", "SIC and K random points around it", .method = DETECT_SAMPLING},
        {"mmse-sampling", "the same on the MMSE basis", .method = DETECT_SAMPLING,
         .extended = true},
        {"embedding", "SIC, and LLL with y as one more column", .method = DETECT_EMBEDDING},
        {"mmse-embedding", "the same on the MMSE basis", .method = DETECT_EMBEDDING,
         .extended = true},
        {"projected-embedding", "embedding of the part of y that the basis spans",
         .method = DETECT_EMBEDDING, .projects = true},
        {"mmse-projected-embedding", "the same on the MMSE basis", .method = DETECT_EMBEDDING,
         .extended = true, .projects = true},
    };
    return index < LENGTH(kinds) ? &kinds[index] : NULL;
}

bool curve_permutes(const curve *line)
{
    return promise_of(&line->reduction.options) & PERMUTATION;
}

bool takes_list_size(const detector_kind *kind)
{
    return kind->method == DETECT_K_BEST || kind->method == DETECT_SAMPLING;
}

static bool searches(const curve *line)
{
    return line->detector->method == DETECT_LATTICE || line->detector->method == DETECT_BOX;
}

bool curve_has_nodes(const curve *line)
{
    return searches(line) || takes_list_size(line->detector);
}

bool curve_has_fixed_cost(const curve *line)
{
    return !searches(line) && line->detector->method != DETECT_EMBEDDING;
}

json_t *curve_keys(const curve *line)
{
    json_t *keys = point_keys(&line->reduction);
    json_object_del(keys, "mmse_snr_db");
    put_text(keys, "detector", line->detector->name);
    put_text(keys, "slicer", slicer_names[line->slicer]);
    json_object_set_new(keys, "list_size",
                        line->list_size ? json_integer(line->list_size) : json_null());
    return keys;
}

static void set_label(curve *line)
{
    SCOPED(buffer_clear) buffer label = {0};
    json_auto_t *keys = curve_keys(line);
    if (line->detector->method != DETECT_BOX)
        buffer_format(&label, "%s:", line->reduction.options.algorithm->name);
    buffer_text(&label, line->detector->name);
    append_tags(&label, keys);
    snprintf(line->label, sizeof line->label, "%s", label.data);
}

curve curve_of(point reduction, const detector_kind *kind, slicer wanted, int list_size)
{
    if (kind->method == DETECT_BOX)
        reduction.options.algorithm = &no_reduction;
    if (!point_reduces(&reduction))
        reduction.recipe.side = BASIS_PRIMAL;
    point_settle(&reduction);
    reduction.recipe.extended = kind->extended;
    reduction.options.size_reduces_after =
        (kind->method == DETECT_LINEAR || reduction.warm_start) &&
        reduction.options.algorithm->is_effective;
    curve line = {.reduction = reduction,
                  .detector = kind,
                  .slicer = wanted,
                  .list_size = takes_list_size(kind) ? list_size : 0};
    if (kind->method == DETECT_BOX)
        line.slicer = SLICER_CONSTELLATION;
    else if (kind->method == DETECT_LATTICE || !curve_permutes(&line))
        line.slicer = SLICER_LATTICE;
    set_label(&line);
    return line;
}

void share_reductions(curve *curves, int count)
{
    json_auto_t *reductions = json_array();
    for (int c = 0; c < count; c++) {
        json_t *keys = point_keys(&curves[c].reduction);
        put_flag(keys, "size_reduced_after", curves[c].reduction.options.size_reduces_after);
        json_array_append_new(reductions, keys);
        curves[c].reduced_by = 0;
        while (!json_equal(json_array_get(reductions, curves[c].reduced_by), keys))
            curves[c].reduced_by++;
    }
}
