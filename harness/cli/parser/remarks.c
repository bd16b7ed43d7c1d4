#include "harness/cli/parser/remarks.h"

#include "kernels/plugin.h"
#include "results/fields.h"
#include "support/warning.h"

#include <math.h>

/* Past these sizes, one search can take a large part of a second. */
enum {
    QUICK_SEARCH_COLUMNS = 24,
    QUICK_MINKOWSKI_COLUMNS = 16,
    QUICK_SPHERE_COLUMNS = 16,
    QUICK_ML_BITS = 64
};

void note_if_unused(const arguments *args, option id, bool used)
{
    if (args->given[id] && !used)
        say("note: nothing in this run takes --%s, so it has no effect", option_specs[id].name);
}

static void warn_of_search(const char *name, int columns)
{
    raise_warning("%s searches over %d columns, in a time that grows exponentially and can be "
                  "seconds or minutes for each channel; try a few channels first, or a lower "
                  "--node-limit",
                  name, columns);
}

/* The verifier searches to check these promises of a plug-in. */
static bool searches(const algorithm *row)
{
    return (row->takes & TAKES_NODE_LIMIT) || (row->finished & (KZ_REDUCED | MINKOWSKI_REDUCED));
}

void warn_if_slow(const point *at)
{
    const algorithm *row = at->options.algorithm;
    bool in_blocks = (row->takes & TAKES_BLOCK_SIZE) && at->options.block_size < at->n;
    int columns = in_blocks ? at->options.block_size : at->n;
    int quick = row->finished & MINKOWSKI_REDUCED ? QUICK_MINKOWSKI_COLUMNS : QUICK_SEARCH_COLUMNS;
    if (searches(row) && columns > quick)
        warn_of_search(row->name, columns);
}

/* What the kernels of a run make use of. */
typedef struct {
    unsigned takes;
    bool reduces, has_plugin, has_external;
    const char *size_reduced; /* one that a warm start ends with a size reduction; or NULL */
} uses;

static void add_kernel(uses *all, const point *at)
{
    const algorithm *row = at->options.algorithm;
    all->takes |= row->takes | (searches(row) ? TAKES_NODE_LIMIT : 0);
    all->reduces |= point_reduces(at) && !external_of(at);
    all->has_plugin |= is_plugin(row);
    all->has_external |= external_of(at) != NULL;
    if (at->warm_start && row->is_effective && !all->size_reduced)
        all->size_reduced = row->name;
    warn_if_slow(at);
}

static void note_unused(const arguments *args, uses all)
{
    if (args->given[OPT_CONDITIONS] || all.has_external)
        all.takes |= TAKES_DELTA | TAKES_ZETA | TAKES_BLOCK_SIZE | TAKES_NODE_LIMIT;
    for (int p = 0; p < PARAMETER_KINDS; p++)
        if (parameter_table[p].taken_by)
            note_if_unused(args, p, all.takes & parameter_table[p].taken_by);
    note_if_unused(args, OPT_DELTA, all.takes & TAKES_DELTA);
    note_if_unused(args, OPT_SUPER_ITERATIONS, all.takes & (TAKES_BUDGET | TAKES_WARM_UP));
    note_if_unused(args, OPT_NODE_LIMIT, all.takes & TAKES_NODE_LIMIT);
    note_if_unused(args, OPT_ITERATION_LIMIT, all.reduces);
    note_if_unused(args, OPT_NO_GUARD, all.reduces);
    note_if_unused(args, OPT_WARM_START, all.reduces);
    if (all.size_reduced)
        say("note: under --warm-start, a kernel that skips size reductions, such as %s, makes them "
            "at its end, or U would grow along the band; their flops are counted",
            all.size_reduced);
    note_if_unused(args, OPT_PLUGIN, all.has_plugin);
    note_if_unused(args, OPT_TRANSFORMS, all.has_external);
}

void remark_on_points(const request *asked)
{
    uses all = {0};
    FOR_EACH_POINT (at, asked)
        add_kernel(&all, at);
    note_unused(asked->args, all);
}

void remark_on_curves(const arguments *args, const link_stage *link)
{
    uses all = {0};
    bool slices = false, lists = false;
    for (const curve *line = link->curves; line < link->curves + link->count; line++) {
        int n = line->reduction.n;
        bool ml = line->detector->method == DETECT_BOX;
        bool sphere = line->detector->method == DETECT_LATTICE;
        add_kernel(&all, &line->reduction);
        all.takes |= ml || sphere ? TAKES_NODE_LIMIT : 0;
        slices |= !ml && !sphere && curve_permutes(line);
        lists |= takes_list_size(line->detector);
        if ((ml && n * log2(link->alphabet.order) > QUICK_ML_BITS) ||
            (sphere && n > QUICK_SPHERE_COLUMNS))
            warn_of_search(line->detector->name, n);
    }
    note_unused(args, all);
    note_if_unused(args, OPT_BASIS, all.reduces || all.has_external);
    note_if_unused(args, OPT_SLICER, slices);
    note_if_unused(args, OPT_LIST_SIZE, lists);
}

void remark_on_clips(const request *asked, double clips, int integer_bits)
{
    if (clips > 0)
        say("note: the input was clipped, in %.3g words of R a channel with %d integer bits, so "
            "other lattices were reduced; raise --integer-bits%s",
            clips, integer_bits,
            asked->from.path && !asked->args->given[OPT_NORMALIZE] ? ", or give --normalize" : "");
}

void remark_on_clipped_rows(const request *asked, const json_t *document)
{
    double most = 0, integer_bits = 0;
    FOR_EACH_ROW (row, json_object_get(document, "points")) {
        if (get_real(row, "input_clips_mean") > most) {
            most = get_real(row, "input_clips_mean");
            integer_bits = get_real(row, "integer_bits");
        }
    }
    remark_on_clips(asked, most, (int)integer_bits);
}
