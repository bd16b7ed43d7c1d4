#include "harness/cli/parser/grid.h"

#include "harness/cli/parser/algorithms.h"
#include "harness/cli/parser/arithmetic.h"
#include "harness/engine/cluster.h"

enum {
    MOST_POINTS = 100000
};

static int count_of(const buffer *points)
{
    return (int)(points->length / sizeof(point));
}

static point *point_at(const buffer *points, int index)
{
    return (point *)points->data + index;
}

static budget budget_of(double item)
{
    return item > 0 ? (budget){BUDGET_FIXED, (int)item} : (budget){.rule = name_in(item)};
}

/* A warm-up has a default, which "full" stands for and the list may hold as well. */
static bool repeats_default(const algorithm *row, const list *budgets, int b)
{
    for (int other = 0; name_in(budgets->item[b]) == BUDGET_FIXED && other < budgets->count;
         other++)
        if (budgets->item[other] == algorithm_budget(row, 0))
            return true;
    return false;
}

static bool add_points(buffer *points, point at, const grid *along, fault *why)
{
    const algorithm *row = at.options.algorithm;
    int deltas = row->takes & TAKES_DELTA ? along->deltas.count : 1;
    int budgets = row->takes & (TAKES_BUDGET | TAKES_WARM_UP) ? along->budgets.count : 1;
    for (int setting = 0; setting < deltas * budgets; setting++) {
        if (repeats_default(row, &along->budgets, setting % budgets)) {
            if (setting < budgets && cluster_rank() == 0)
                say("note: 'full' is %d super-iterations for %s, so that point is run once",
                    algorithm_budget(row, 0), row->name);
            continue;
        }
        at.options.delta = row->takes & TAKES_DELTA ? along->deltas.item[setting / budgets] : 1;
        at.budget = budget_of(along->budgets.item[setting % budgets]);
        for (int i = 0; i < along->columns.count; i++) {
            at.n = (int)along->columns.item[i];
            at.rows = along->row_factor * at.n + along->extra_rows;
            point_settle(&at);
            buffer_add(points, &at, sizeof at);
        }
        if (count_of(points) > MOST_POINTS)
            return FAIL(why, "the lists make more than %d points; split the run", MOST_POINTS);
    }
    return true;
}

/* The points for every value of each setting from `first` on that the kernel takes. */
static bool add_settings(buffer *points, point at, const grid *along, int first, fault *why)
{
    for (int p = first; p < PARAMETER_KINDS; p++) {
        const list *values = &along->settings[p];
        if (values->count == 0 || !(at.options.algorithm->takes & parameter_table[p].taken_by))
            continue;
        for (int i = 0; i < values->count; i++) {
            setting_set(&parameter_table[p], &at.options, values->item[i]);
            if (!add_settings(points, at, along, p + 1, why))
                return false;
        }
        return true;
    }
    return add_points(points, at, along, why);
}

/* Of the points of one kernel, from `first` on. */
static void drop_large_searches(buffer *points, int first)
{
    const algorithm *row = point_at(points, first)->options.algorithm;
    int kept = first, largest = row->largest_n_in_all;
    for (int i = first; i < count_of(points); i++)
        if (largest == 0 || point_at(points, i)->n <= largest)
            *point_at(points, kept++) = *point_at(points, i);
    if (kept < count_of(points) && cluster_rank() == 0)
        say("note: 'all' leaves out %s above n = %d; name it to run it", row->name, largest);
    points->length = kept * sizeof(point);
}

static bool add_all_points(buffer *points, const arguments *args, point model, const grid *along,
                           fault *why)
{
    const chosen_algorithm *chosen = (const chosen_algorithm *)along->algorithms.data;
    for (size_t a = 0; a < along->algorithms.length / sizeof *chosen; a++) {
        model.options.algorithm = chosen[a].row;
        int first = count_of(points);
        if (!add_settings(points, model, along, 0, why))
            return false;
        if (chosen[a].by_all)
            drop_large_searches(points, first);
    }
    return settle_arithmetic(point_at(points, 0), count_of(points),
                             &along->settings[PARAMETER_ARITHMETIC], args, why);
}

/* The points so far are for the first ensemble and SNR. */
static bool repeat_for_conditions(buffer *points, const buffer *sources, const list *snrs,
                                  fault *why)
{
    const source *ensembles = (const source *)sources->data;
    int each = count_of(points), kinds = (int)(sources->length / sizeof *ensembles);
    int conditions = (kinds > 0 ? kinds : 1) * snrs->count;
    if ((int64_t)each * conditions > MOST_POINTS)
        return FAIL(why, "the lists make more than %d points; split the run", MOST_POINTS);
    for (int c = 1; c < conditions; c++) {
        for (int i = 0; i < each; i++) {
            point at = *point_at(points, i);
            at.from = c < snrs->count ? at.from : &ensembles[c / snrs->count];
            at.recipe.snr_db = snrs->item[c % snrs->count];
            buffer_add(points, &at, sizeof at);
        }
    }
    return true;
}

bool grid_points(buffer *points, const grid *along, point model, const buffer *ensembles,
                 const arguments *args, fault *why)
{
    return add_all_points(points, args, model, along, why) &&
           repeat_for_conditions(points, ensembles, &along->snrs, why);
}
