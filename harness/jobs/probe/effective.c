/* Effective against standard LLL (Section IV). */
#include "harness/jobs/probe/inspect.h"
#include "kernels/detection/detector.h"

enum {
    STANDARD,
    EFFECTIVE,
    FINISHED,
    SORTED
};
enum {
    OTHER_ITERATIONS,
    OTHER_POINT,
    OTHER_BASIS,
    DUAL_NOT_REDUCED,
    SORTED_OTHER_ITERATIONS,
    SORTED_OTHER_POINT,
    UNFINISHED_OTHER_BASIS,
    INPUT_DUAL_NOT_REDUCED
};

/* The target is random, so it is far from the lattice and every decision is a close one. */
static bool detections_differ(const specimen *s, int rival, detection method)
{
    int n = s->key.n;
    const batch *runs[] = {&s->runs[STANDARD], &s->runs[rival]};
    detector_options options = {.method = method, .node_limit = UINT64_MAX};
    SCOPED(free_array) void *workspace = allocate(detector_workspace_size(n, n, &options), 1);
    scalar *y SCOPED(free_array) = allocate(3 * (size_t)n, sizeof *y), *z[2] = {y + n, y + n + n};
    detector d;
    detection_report report;
    bool differ = false;
    detector_init(&d, workspace, n, n, NULL, &options);
    draw_gaussians(&s->key, DRAW_NOISE, n, (double *)y);
    for (int i = 0; i < n; i++)
        y[i] = scalar_scale(y[i], 4.0 * n);
    for (int i = 0; i < 2; i++) {
        detector_use_reduced(&d, runs[i]->reduced, runs[i]->transforms);
        detect(&d, y, z[i], &report);
    }
    for (int i = 0; i < n; i++)
        differ |= z[0][i].re != z[1][i].re || z[0][i].im != z[1][i].im;
    return differ;
}

static bool iterations_differ(const batch *a, const batch *b)
{
    return count_of(a, COUNT_ITERATIONS) != count_of(b, COUNT_ITERATIONS) ||
           count_of(a, COUNT_SWAPS) != count_of(b, COUNT_SWAPS);
}

static bool dual_is_reduced(const specimen *s, const number *basis)
{
    SCOPED(free_array) double *dual = recast((recipe){.side = BASIS_DUAL}, basis, s->key.n);
    return basis_meets(dual, s->runs[EFFECTIVE].size, ADJACENT_REDUCED | LOVASZ,
                       s->at->options.delta);
}

static void look(specimen *s, double *values)
{
    const batch *standard = &s->runs[STANDARD], *effective = &s->runs[EFFECTIVE];
    values[OTHER_ITERATIONS] = iterations_differ(standard, effective);
    values[OTHER_POINT] = detections_differ(s, EFFECTIVE, DETECT_SUCCESSIVE) ||
                          detections_differ(s, EFFECTIVE, DETECT_LATTICE);
    values[OTHER_BASIS] = !same_transform(standard, &s->runs[FINISHED]);
    values[DUAL_NOT_REDUCED] = !dual_is_reduced(s, reduced_basis(effective));
    values[SORTED_OTHER_ITERATIONS] = iterations_differ(standard, &s->runs[SORTED]);
    values[SORTED_OTHER_POINT] = detections_differ(s, SORTED, DETECT_SUCCESSIVE);
    values[UNFINISHED_OTHER_BASIS] = !same_transform(standard, effective);
    values[INPUT_DUAL_NOT_REDUCED] = !dual_is_reduced(s, s->basis);
}

const experiment effective_experiment = {
    .name = "effective",
    .look = look,
    .most_n = 12,
    .kernels =
        {
            [STANDARD] = {.algorithm = "lll"},
            [EFFECTIVE] = {.algorithm = "effective"},
            [FINISHED] = {.algorithm = "effective-full"},
            [SORTED] = {.algorithm = "sorted-lll"},
        },
    .quantities =
        {
            [OTHER_ITERATIONS] = {.name = "other_iterations"},
            [OTHER_POINT] = {.name = "other_point"},
            [OTHER_BASIS] = {.name = "other_basis"},
            [DUAL_NOT_REDUCED] = {.name = "dual_not_reduced"},
            [SORTED_OTHER_ITERATIONS] = {.name = "sorted_other_iterations"},
            [SORTED_OTHER_POINT] = {.name = "sorted_other_point"},
            [UNFINISHED_OTHER_BASIS] = {.name = "unfinished_other_basis"},
            [INPUT_DUAL_NOT_REDUCED] = {.name = "input_dual_not_reduced"},
        },
};
