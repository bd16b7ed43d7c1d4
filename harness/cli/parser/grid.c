#include "harness/cli/parser/grid.h"

#include "harness/engine/cluster.h"

enum {
    MOST_POINTS = 100000
};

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

static bool add_points(request *asked, point at, const grid *along, fault *why)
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
            buffer_add(&asked->points, &at, sizeof at);
        }
        if (request_count(asked) > MOST_POINTS)
            return FAIL(why, "the lists make more than %d points; split the run", MOST_POINTS);
    }
    return true;
}

/* The points for every value of each setting from `first` on that the kernel takes. */
static bool add_settings(request *asked, point at, const grid *along, int first, fault *why)
{
    for (int p = first; p < PARAMETER_KINDS; p++) {
        const list *values = &along->settings[p];
        if (values->count == 0 || !(at.options.algorithm->takes & parameter_table[p].taken_by))
            continue;
        for (int i = 0; i < values->count; i++) {
            setting_set(&parameter_table[p], &at.options, values->item[i]);
            if (!add_settings(asked, at, along, p + 1, why))
                return false;
        }
        return true;
    }
    return add_points(asked, at, along, why);
}

/* Of the points of one kernel, from `first` on. */
static void drop_large_searches(request *asked, int first)
{
    const algorithm *row = request_point(asked, first)->options.algorithm;
    int kept = first, largest = row->largest_n_in_all;
    for (int i = first; i < request_count(asked); i++)
        if (largest == 0 || request_point(asked, i)->n <= largest)
            *request_point(asked, kept++) = *request_point(asked, i);
    if (kept < request_count(asked) && cluster_rank() == 0)
        say("note: 'all' leaves out %s above n = %d; name it to run it", row->name, largest);
    asked->points.length = kept * sizeof(point);
}

/* The points so far are for the first ensemble and SNR. */
static bool repeat_for_conditions(request *asked, const list *snrs, fault *why)
{
    const source *ensembles = (const source *)asked->ensembles.data;
    int each = request_count(asked), kinds = (int)(asked->ensembles.length / sizeof *ensembles);
    int conditions = (kinds > 0 ? kinds : 1) * snrs->count;
    if ((int64_t)each * conditions > MOST_POINTS)
        return FAIL(why, "the lists make more than %d points; split the run", MOST_POINTS);
    for (int c = 1; c < conditions; c++) {
        for (int i = 0; i < each; i++) {
            point at = *request_point(asked, i);
            at.from = c < snrs->count ? at.from : &ensembles[c / snrs->count];
            at.recipe.snr_db = snrs->item[c % snrs->count];
            buffer_add(&asked->points, &at, sizeof at);
        }
    }
    return true;
}

bool grid_points(request *asked, const grid *along, fault *why)
{
    const chosen_algorithm *chosen = (const chosen_algorithm *)along->algorithms.data;
    point model = along->model;
    for (size_t a = 0; a < along->algorithms.length / sizeof *chosen; a++) {
        model.options.algorithm = chosen[a].row;
        int first = request_count(asked);
        if (!add_settings(asked, model, along, 0, why))
            return false;
        if (chosen[a].by_all)
            drop_large_searches(asked, first);
    }
    return settle_arithmetic(asked, &along->settings[PARAMETER_ARITHMETIC], why) &&
           repeat_for_conditions(asked, &along->snrs, why);
}
