/* The public calls. */
#include "kernels/algorithm.h"
#include "kernels/isa/isa.h"
#include "kernels/precision.h"
#include "kernels/steps.h"

#include <math.h>
#include <string.h>

#define EXPORT __attribute__((visibility("default")))

enum {
    LINE = PADDING * sizeof(double)
};

static const clll_options defaults;

/* Room for `count` doubles in an odd number of cache lines, so that a walk down a column of a
 * matrix spreads over all cache sets. */
static size_t odd_lines(size_t count)
{
    return ((count + PADDING - 1) / PADDING | 1) * PADDING;
}

static void *take(char *base, size_t *used, size_t bytes)
{
    void *start = base ? base + *used : NULL;
    *used += (bytes + LINE - 1) / LINE * LINE;
    return start;
}

/* Places the arrays after the lattice itself at `base`, or only measures them if it is NULL. */
static size_t lay_out(lattice *lat, char *base)
{
    size_t m = lat->m, n = lat->n, used = 0;
    lat->stride = (ptrdiff_t)odd_lines(n * lat->parts);
    size_t row = lat->stride * sizeof(double);
    size_t record = odd_lines(PADDING + lat->stride + (m + n) * lat->parts) * sizeof(double);
    take(base, &used, sizeof *lat);
    lat->column = take(base, &used, n * sizeof(column *));
    lat->norm = take(base, &used, n * sizeof(double));
    lat->fresh_norm = take(base, &used, n * sizeof(double));
    lat->input_length = take(base, &used, n * sizeof(double));
    lat->spare = take(base, &used, row);
    for (size_t k = 0; k < n; k++) {
        column *place = take(base, &used, record);
        if (base)
            lat->column[k] = place;
    }
    lat->work = take(base, &used, m * row);
    lat->gram = take(base, &used, n * row);
    return used;
}

EXPORT size_t clll_workspace_size(int rows, int n, const clll_options *options)
{
    if (n < 1 || n > CLLL_MAX_COLUMNS || rows < n || rows > CLLL_MAX_ROWS)
        return 0;
    lattice shape = {.m = rows, .n = n, .parts = options && options->real_entries ? 1 : 2};
    return lay_out(&shape, NULL) + LINE;
}

static clll_status apply_options(lattice *lat, const clll_options *options)
{
    lat->parts = options->real_entries ? 1 : 2;
    lat->algorithm = algorithm_find(options->algorithm ? options->algorithm : "lll");
    if (!lat->algorithm)
        return CLLL_BAD_ALGORITHM;
    lat->isa = isa_find(options->isa);
    if (!lat->isa)
        return CLLL_BAD_ISA;
    unsigned takes = lat->algorithm->takes;
    double delta = options->delta == 0 ? DEFAULT_DELTA : options->delta;
    if (!(delta > lat->parts / 4.0 && delta <= 1))
        return CLLL_BAD_DELTA;
    if (options->super_iterations < 0 || options->window < 0 ||
        memcmp(options->reserved, defaults.reserved, sizeof defaults.reserved) != 0)
        return CLLL_BAD_OPTION;
    lat->delta = (takes & TAKES_DELTA ? delta : 1) * (1 - TIE_MARGIN);
    lat->window = takes & TAKES_WINDOW ? options->window : 0;
    lat->super_iterations = algorithm_budget(lat->algorithm, options->super_iterations);
    lat->guarded = !options->unguarded;
    uint64_t n = lat->n;
    lat->iteration_limit =
        options->iteration_limit ? options->iteration_limit : 1000000 + 100 * n * n * n;
    return CLLL_OK;
}

EXPORT clll_status clll_init(clll_reducer **reducer, void *workspace, size_t size, int rows, int n,
                             const clll_options *options)
{
    if (!reducer)
        return CLLL_BAD_WORKSPACE;
    *reducer = NULL;
    size_t needed = clll_workspace_size(rows, n, options);
    if (needed == 0)
        return CLLL_BAD_SHAPE;
    lattice settings = {.m = rows, .n = n};
    clll_status status = apply_options(&settings, options ? options : &defaults);
    if (status != CLLL_OK)
        return status;
    if (!workspace || size < needed)
        return CLLL_BAD_WORKSPACE;
    memset(workspace, 0, needed);
    char *base = (char *)workspace + (LINE - (uintptr_t)workspace % LINE) % LINE;
    lay_out(&settings, base);
    *reducer = memcpy(base, &settings, sizeof settings);
    return CLLL_OK;
}

static void run(lattice *lat, const double *basis, bool vetted)
{
    lattice_load(lat, basis);
    lat->vetted = vetted;
    if (lat->status == CLLL_OK)
        lat->algorithm->run(lat);
    if (lat->size_reduces_after)
        size_reduce_basis(lat);
}

static void run_with_vetting(lattice *lat, const double *basis)
{
    lattice_load(lat, basis);
    if (lat->status == CLLL_OK)
        vet_independence(lat);
    if (lat->status == CLLL_OK)
        run(lat, basis, true);
}

/* Near the top of the range, a vector that grew may not fit a double once it is scaled back. */
static void check_range(lattice *lat)
{
    for (int k = 0; lat->exponent > 0 && k < lat->n; k++)
        for (int i = 0; i < lat->m * lat->parts; i++)
            if (isinf(scalbn(vector_of(lat, k)[i], lat->exponent)))
                refuse(lat, CLLL_BEYOND_PRECISION, 0);
}

EXPORT clll_status clll_reduce(clll_reducer *reducer, const double *basis, double *reduced,
                               double *transform, clll_report *report)
{
    lattice *lat = reducer;
    if (report)
        memset(report, 0, sizeof *report);
    if (!lat || !basis)
        return CLLL_BAD_WORKSPACE;
    /* Vetting costs a GSO, so it waits for a suspicion. A trace cannot be started twice. */
    if (!lat->trace)
        run(lat, basis, false);
    if (lat->trace || lat->status == CLLL_DEPENDENT)
        run_with_vetting(lat, basis);
    if (lat->status == CLLL_OK && lat->guarded)
        restore_precision(lat, basis);
    check_range(lat);
    if (lat->status == CLLL_OK) {
        trace_state(lat);
        lattice_store(lat, reduced, transform);
    }
    if (report) {
        memcpy(report->counts, lat->counts, sizeof lat->counts);
        for (int phase = CLLL_FLOPS_GSO; phase <= CLLL_FLOPS_SWAP; phase++)
            report->counts[CLLL_FLOPS] += lat->counts[phase];
        report->column = lat->culprit;
    }
    return lat->status;
}

EXPORT clll_status clll_reduce_batch(clll_reducer *reducer, size_t count, const double *bases,
                                     double *reduced, double *transforms, clll_report *reports,
                                     clll_status *statuses)
{
    if (!reducer || !bases)
        return CLLL_BAD_WORKSPACE;
    size_t row = (size_t)reducer->n * reducer->parts, b = row * reducer->m, u = row * reducer->n;
    clll_status first = CLLL_OK;
    for (size_t i = 0; i < count; i++) {
        clll_status status =
            clll_reduce(reducer, bases + i * b, reduced ? reduced + i * b : NULL,
                        transforms ? transforms + i * u : NULL, reports ? reports + i : NULL);
        first = first == CLLL_OK ? status : first;
        if (statuses)
            statuses[i] = status;
    }
    return first;
}

EXPORT const char *clll_status_text(clll_status status)
{
    static const char *const texts[] = {
        [CLLL_OK] = "ok",
        [CLLL_BAD_ALGORITHM] = "unknown algorithm",
        [CLLL_BAD_DELTA] = "delta is outside (1/2, 1], or (1/4, 1] for real entries",
        [CLLL_BAD_OPTION] = "an option is negative, or a reserved field is not zero",
        [CLLL_BAD_SHAPE] = "no columns, more columns than rows, or too large a basis",
        [CLLL_BAD_ISA] = "this CPU has no such instruction set",
        [CLLL_BAD_WORKSPACE] = "the workspace is too small, or a required pointer is NULL",
        [CLLL_NOT_FINITE] = "an entry is NaN or infinite",
        [CLLL_ZERO_COLUMN] = "a column is zero",
        [CLLL_DEPENDENT] = "a column is dependent on those before it",
        [CLLL_BEYOND_PRECISION] = "the reduction is beyond double precision",
        [CLLL_ITERATION_LIMIT] = "the iteration limit was reached",
    };
    return (size_t)status < sizeof texts / sizeof *texts ? texts[status] : "unknown status";
}
