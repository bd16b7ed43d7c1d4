/* Sets up a reducer inside the caller's workspace. */
#include "kernels/reducer.h"

#include "kernels/algorithm.h"
#include "kernels/reducer_state.h"

#include <string.h>

enum {
    LINE = PADDING * sizeof(double),
    /* A rounded coefficient may pass 1/2 by the tie margin, and a swap must still make progress. */
    SIEGEL_TIE_MARGINS = 8
};

/* Hands out whole cache lines from `base` on, or only measures if that is NULL. */
typedef struct {
    char *base;
    size_t used;
} arena;

static void *take(arena *room, size_t bytes)
{
    void *start = room->base ? room->base + room->used : NULL;
    room->used += (bytes + LINE - 1) / LINE * LINE;
    return start;
}

static void lay_out_lattice(lattice *lat, arena *room)
{
    size_t m = lat->m, n = lat->n;
    lat->stride = (ptrdiff_t)row_stride(n, lat->parts);
    size_t row = lat->stride * sizeof(double);
    size_t record =
        odd_lines(PADDING + lat->stride + in_spans((m + n) * lat->parts)) * sizeof(double);
    lat->column = take(room, n * sizeof(column *));
    lat->norm = take(room, n * sizeof(double));
    lat->fresh_norm = take(room, n * sizeof(double));
    lat->input_length = take(room, n * sizeof(double));
    lat->zeros = take(room, m * lat->parts * sizeof(double));
    lat->multiples = take(room, n * sizeof(multiple));
    lat->spare = take(room, row);
    lat->coefficients = take(room, row + m * lat->parts * sizeof(double));
    for (size_t k = 0; k < n; k++) {
        column *place = take(room, record);
        if (room->base)
            lat->column[k] = place;
    }
    lat->work = take(room, m * row);
    lat->gram = take(room, (n + 1) * row);
}

static void lay_out_lanes(clll_reducer *reducer, const kernel_settings *wanted, arena *room)
{
    const stage_plan *plan = &reducer->plan;
    size_t m = plan->m, n = plan->n, parts = plan->parts;
    bool is_staged = wanted->algorithm && plan->stages[0] != NO_STAGE;
    bool is_deep = has_stage(plan, STAGE_SORTS) || has_stage(plan, STAGE_DEEP);
    size_t largest = is_walked(plan) || is_deep ? FEWER_LANES_N : LANES_N;
    reducer->takes_doubles = is_staged && n <= largest && m * n <= LANES_ENTRIES;
    reducer->takes_floats = is_staged && (wanted->algorithm->takes & TAKES_SINGLE) &&
                            n <= SINGLE_COLUMNS && m <= SINGLE_ROWS;
    if (reducer->takes_doubles || reducer->takes_floats)
        reducer->lane_scratch = take(room, lane_scratch_bytes(m, n, parts));
    if (reducer->takes_floats) {
        reducer->floats = take(room, MOST_LANES * (m + n) * n * parts * sizeof(float));
        reducer->doubles = take(room, (2 * m + n) * n * parts * sizeof(double));
    }
}

static void lay_out_walk(clll_reducer *reducer, size_t m, size_t n, arena *room)
{
    walk_scratch *walk = &reducer->walk;
    walk->plan = &reducer->plan;
    walk->lat = &reducer->lattice;
    walk->order = take(room, n * sizeof(int));
    walk->extent = take(room, n * sizeof(int));
    walk->u_entry_bound = take(room, n * sizeof(double));
    walk->norm = take(room, 2 * n * sizeof(double));
    walk->rows = take(room, n * sizeof(double *));
    walk->mu = take(room, n * odd_lines(2 * walk_row_entries(n)) * sizeof(double));
    walk->replayed = take(room, n * odd_lines(in_spans(2 * (m + n))) * sizeof(double));
    walk->log = take(room, walk_log_capacity((int)n) * sizeof(logged_step));
}

/* The arrays come after the reducer itself. */
static void lay_out(clll_reducer *reducer, int m, int n, const kernel_settings *wanted, arena *room)
{
    reducer->lattice = (lattice){
        .m = m, .n = n, .parts = wanted->real_entries ? 1 : 2, .settings = &reducer->settings};
    plan_stages(&reducer->plan, m, n, wanted);
    reducer->plan.settings = &reducer->settings;
    take(room, sizeof *reducer);
    lay_out_lattice(&reducer->lattice, room);
    if (wanted->algorithm && wanted->algorithm->scratch)
        reducer->lattice.scratch = take(room, wanted->algorithm->scratch(m, n));
    lay_out_lanes(reducer, wanted, room);
    if (is_walked(&reducer->plan))
        lay_out_walk(reducer, m, n, room);
}

size_t reducer_size(int m, int n, const kernel_settings *wanted)
{
    if (n < 1 || n > CLLL_MAX_COLUMNS || m < n || m > CLLL_MAX_ROWS)
        return 0;
    clll_reducer model;
    arena room = {0};
    lay_out(&model, m, n, wanted, &room);
    return room.used + LINE;
}

static bool has_valid_form(const kernel_settings *settings, int m)
{
    int bits = settings->word_length;
    if (!is_givens(settings))
        return bits == 0;
    return (settings->algorithm->takes & TAKES_GIVENS) && !settings->real_entries &&
           !settings->size_reduces_after && settings->qh_columns >= 0 &&
           settings->qh_columns <= m &&
           (bits == 0 || (bits >= SHORTEST_WORD && bits <= LONGEST_WORD));
}

/* Fills in the defaults, and clears what the kernel does not take. */
static clll_status settle(kernel_settings *settings, int n)
{
    if (!settings->algorithm)
        return CLLL_BAD_ALGORITHM;
    if (!(settings->isa = runnable_isa(settings->isa)))
        return CLLL_BAD_ISA;
    unsigned takes = settings->algorithm->takes;
    double delta = settings->delta == 0 ? DEFAULT_DELTA : settings->delta;
    if (!(delta > (settings->real_entries ? 0.25 : 0.5) && delta <= 1))
        return CLLL_BAD_DELTA;
    double zeta = settings->zeta == 0 ? DEFAULT_ZETA : settings->zeta;
    if (settings->super_iterations < 0 || settings->window < 0 || settings->max_swaps < 0 ||
        settings->block_size < 0 || settings->block_size == 1 ||
        !(zeta >= least_zeta(settings->real_entries)))
        return CLLL_BAD_OPTION;
    settings->zeta = zeta * (1 + SIEGEL_TIE_MARGINS * TIE_MARGIN);
    settings->block_size = settings->block_size ? settings->block_size : DEFAULT_BLOCK_SIZE;
    settings->max_swaps = takes & TAKES_MAX_SWAPS ? settings->max_swaps : 0;
    settings->node_limit = settings->node_limit ? settings->node_limit : DEFAULT_NODE_LIMIT;
    settings->delta = (takes & TAKES_DELTA ? delta : 1) * (1 - TIE_MARGIN);
    settings->window = takes & TAKES_WINDOW ? settings->window : 0;
    settings->super_iterations = algorithm_budget(settings->algorithm, settings->super_iterations);
    if (settings->iteration_limit == 0)
        settings->iteration_limit = default_iteration_limit(n);
    return CLLL_OK;
}

/* The lanes take as long for one basis as for several, so in doubles a lone one avoids them. */
static path_kind choose_path(const clll_reducer *reducer, bool is_lone)
{
    const kernel_settings *settings = &reducer->settings;
    const isa *set = reducer->isa;
    path_kind steps = set->has_vectors ? PATH_VECTOR : PATH_SCALAR;
    if (is_givens(settings))
        return settings->word_length ? PATH_FIXED_POINT : PATH_GIVENS;
    if (reducer->lattice.trace)
        return steps;
    if (is_single(settings))
        return PATH_FLOATS;
    if (reducer->takes_doubles && set->doubles && !is_lone)
        return PATH_LANES;
    return is_walked(&reducer->plan) && set->walk ? PATH_WALK : steps;
}

void reducer_use_isa(clll_reducer *reducer, const isa *set)
{
    reducer->isa = set;
    reducer->lattice.loops = &set->loops;
    reducer->path = choose_path(reducer, false);
    reducer->lone_path = choose_path(reducer, true);
}

clll_status reducer_init(clll_reducer **reducer, void *workspace, size_t size, int m, int n,
                         const kernel_settings *wanted)
{
    *reducer = NULL;
    size_t needed = reducer_size(m, n, wanted);
    if (needed == 0)
        return CLLL_BAD_SHAPE;
    kernel_settings settings = *wanted;
    clll_status status = settle(&settings, n);
    if (status != CLLL_OK)
        return status;
    if (!has_valid_form(&settings, m))
        return CLLL_BAD_OPTION;
    if (!workspace || size < needed)
        return CLLL_BAD_WORKSPACE;
    memset(workspace, 0, needed);
    arena room = {.base = (char *)workspace + (LINE - (uintptr_t)workspace % LINE) % LINE};
    *reducer = (clll_reducer *)room.base;
    (*reducer)->settings = settings;
    lay_out(*reducer, m, n, wanted, &room);
    reducer_use_isa(*reducer, isa_find(settings.isa));
    if (is_single(&settings) && !(*reducer)->takes_floats) {
        *reducer = NULL;
        return CLLL_BAD_OPTION;
    }
    return CLLL_OK;
}

void reducer_trace(clll_reducer *reducer, trace_function *trace, void *context)
{
    reducer->lattice.trace = trace;
    reducer->lattice.trace_context = context;
    reducer_use_isa(reducer, reducer->isa);
}

const char *reducer_path(int m, int n, const kernel_settings *settings, size_t count)
{
    static const char *const names[] = {[PATH_SCALAR] = "scalar",
                                        [PATH_VECTOR] = "vector",
                                        [PATH_WALK] = "walk",
                                        [PATH_LANES] = "lanes",
                                        [PATH_FLOATS] = "lanes",
                                        [PATH_GIVENS] = "givens",
                                        [PATH_FIXED_POINT] = "fixed-point"};
    clll_reducer model = {.settings = *settings};
    lay_out(&model, m, n, settings, &(arena){0});
    reducer_use_isa(&model, isa_find(settings->isa));
    return names[path_for(&model, count)];
}

const char *runnable_isa(const char *name)
{
    const isa *path = isa_find(name);
    return path ? path->name : NULL;
}

const char *runnable_isa_at(int index)
{
    return isa_at(index) ? isa_at(index)->name : NULL;
}
