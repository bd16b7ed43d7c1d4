/* The part of the detectors in lanes that is the same at every width. */
#include "kernels/detection/lanes/lanes.h"

#include "kernels/tuned/isa.h"

#include <string.h>

enum {
    /* Entries of a basis. Larger ones come too few at a time to fill the lanes. */
    LARGEST_FOR_DETECTOR_LANES = 64 * 32,
    LANE_ALIGNMENT = 64
};

static const lane_routines *routines_for(const detector *d, const char *isa_name)
{
    const detector_options *options = &d->options;
    const isa *set = isa_find(isa_name);
    bool searches = options->method == DETECT_K_BEST && options->levels > 0 &&
                    options->list_size <= MOST_PATHS_IN_LANES && !options->slices_to_constellation;
    bool rounds = options->method == DETECT_LINEAR || options->method == DETECT_SUCCESSIVE;
    if (!set || !set->doubles || !(searches || rounds) || d->m * d->n > LARGEST_FOR_DETECTOR_LANES)
        return NULL;
#ifdef __x86_64__
    if (set->has_vectors && __builtin_cpu_supports("avx2"))
        return &avx2_detection;
#endif
    return &portable_detection;
}

/* Returns the doubles of one lane. Without `room` it only counts. */
static size_t place_arrays(detector_lanes *g, double *room)
{
    size_t n = g->model->n, rows = g->model->rows, used = 0;
    size_t paths = g->model->options.method == DETECT_K_BEST ? g->model->options.list_size : 0;
    const struct {
        double **array;
        size_t doubles;
    } arrays[] = {{&g->filter, 2 * n * rows},
                  {&g->offset, 2 * n},
                  {&g->feedback, 2 * n * n},
                  {&g->norm, n},
                  {&g->bias, n},
                  {&g->transform, 2 * n * n},
                  {&g->channel, paths ? 2 * n * rows : 0},
                  {&g->drift, 1},
                  {&g->r_norm, 1},
                  {&g->r_inverse_norm, 1},
                  {&g->received, 2 * rows},
                  {&g->target, 2 * n},
                  {&g->decided, 2 * n},
                  {&g->candidate, 2 * n},
                  {&g->work, 2 * n * (rows + 1 + 2 * paths)}};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; used += arrays[i++].doubles)
        if (room)
            *arrays[i].array = room + used * g->routines->width;
    return used;
}

size_t detector_lanes_size(const detector *d, const char *isa_name)
{
    detector_lanes g = {.model = d, .routines = routines_for(d, isa_name)};
    if (!g.routines)
        return 0;
    return sizeof g + LANE_ALIGNMENT + place_arrays(&g, NULL) * g.routines->width * sizeof(double);
}

detector_lanes *detector_lanes_init(void *workspace, const detector *d, const char *isa_name)
{
    const lane_routines *routines = routines_for(d, isa_name);
    if (!routines)
        return NULL;
    detector_lanes *g = memset(workspace, 0, detector_lanes_size(d, isa_name));
    char *room = (char *)(g + 1);
    *g = (detector_lanes){.model = d, .routines = routines};
    place_arrays(g, (double *)(room + -(uintptr_t)room % LANE_ALIGNMENT));
    return g;
}

int detector_lanes_width(const detector_lanes *g)
{
    return g->routines->width;
}

unsigned detector_lanes_use_reduced(detector_lanes *g, const factorised_basis *bases)
{
    return g->routines->use_reduced(g, bases);
}

static void set_entry(double *lane, ptrdiff_t width, ptrdiff_t i, scalar x)
{
    lane[2 * i * width] = x.re;
    lane[(2 * i + 1) * width] = x.im;
}

void detector_lanes_copy(detector_lanes *g, int lane, const detector *d)
{
    ptrdiff_t width = g->routines->width, n = d->n, rows = d->rows;
    for (ptrdiff_t i = 0; i < n; i++) {
        set_entry(g->offset + lane, width, i, d->offset[i]);
        g->norm[i * width + lane] = d->norm[i];
        g->bias[i * width + lane] = removes_bias(d) ? d->bias[i] : 1;
        for (ptrdiff_t row = 0; row < rows; row++)
            set_entry(g->filter + lane, width, i * rows + row, d->filter[i * d->m + row]);
        for (ptrdiff_t row = 0; d->options.method == DETECT_K_BEST && row < rows; row++)
            set_entry(g->channel + lane, width, row * n + i,
                      scalar_get(d->channel, i * rows + row, 2));
        for (ptrdiff_t j = i + 1; j < n; j++)
            set_entry(g->feedback + lane, width, i * n + j, d->feedback[i * n + j]);
        for (ptrdiff_t k = 0; k < n; k++)
            set_entry(g->transform + lane, width, i * n + k,
                      d->transform ? scalar_get(d->transform, k * n + i, 2)
                                   : (scalar){d->origin[k] == i, 0});
    }
    g->is_exact = true;
    g->drift[lane] = g->r_norm[lane] = g->r_inverse_norm[lane] = 0;
}

unsigned detect_in_lanes(detector_lanes *g, const scalar *const *y, scalar *const *z)
{
    return g->routines->detect(g, y, z);
}
