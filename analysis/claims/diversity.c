/* Whether a fixed budget keeps the diversity of LLL. It does not: a fixed number of swaps leaves
 * the last Gram-Schmidt length proportional to what it was, so the BER ends in a floor c / SNR.
 * This measures c, and how many super-iterations keep that floor out of sight down to a given BER.
 */
#include "analysis/claims/questions.h"
#include "analysis/receivers/curves.h"
#include "analysis/rows/experiments.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"
#include "support/text.h"

#include <math.h>
#include <string.h>

/* The floor is read between these SNRs, at the points where LLL has a small share of its errors. */
#define FLOOR_FROM_DB 50
#define FLOOR_TO_DB 80
#define NEGLIGIBLE_SHARE 0.02
/* A curve is on its floor if its slope is surely this close to 1. The next diversity is 2. */
#define SLOPE_TOLERANCE 0.4

#define ALLOWED_GAP_DB 0.5
/* A curve bends into its floor, so it is not taken as straight over a longer step. */
#define WIDEST_STEP_DB 3

static const char *const kernels[] = {"parallel-effective", "parallel-deep"};
/* Each detector is a question of its own, so that no reader of the findings mixes the two. */
typedef struct {
    const char *name, *words, *question;
} studied_detector;

static const studied_detector detectors[] = {
    {.name = "mmse-sic", .words = "MMSE-SIC", .question = "diversity-mmse"},
    {.name = "sic", .words = "zero-forcing SIC", .question = "diversity"}};
static const double targets[] = {1e-3, 1e-6, 1e-9};

/* The budgets of one kernel in a run whose reference is LLL with the same detector. */
typedef struct {
    const json_t *link, *standard;
    const char *kernel;
    const studied_detector *detector;
    json_t *budgets; /* their curves, by rising S */
} family;

static const json_t *points_of(const family *f)
{
    return table_of(f->link, "points");
}

static bool same_curve(const json_t *row, const json_t *curve)
{
    return get_real(row, "curve") == get_real(curve, "curve");
}

static json_t *add_budget_finding(json_t *findings, const family *f, const char *quantity, double x,
                                  estimate measured)
{
    json_t *row = add_finding(findings, f->detector->question, quantity, f->kernel,
                              json_array_get(points_of(f), 0), x, measured);
    put_text(row, "detector", f->detector->name);
    put_real(row, "qam", get_real(json_array_get(points_of(f), 0), "qam"));
    put_real(row, "delta", get_real(json_array_get(f->budgets, 0), "delta"));
    return row;
}

static bool is_on_floor(const family *f, const json_t *point)
{
    double snr = get_real(point, "snr_db");
    FOR_EACH_ROW (row, points_of(f))
        if (same_curve(row, f->standard) && get_real(row, "snr_db") == snr)
            return snr >= FLOOR_FROM_DB && snr <= FLOOR_TO_DB &&
                   fmax(get_real(row, "ber"), 0) < NEGLIGIBLE_SHARE * get_real(point, "ber");
    return false;
}

/* The mean of BER times SNR, and the slope from the first point to the last. The points count
 * alike, since weighing them by their variances would favour those that met no heavy trial. */
static estimate floor_constant(const family *f, const json_t *curve, estimate *slope)
{
    json_auto_t *used = json_array();
    double sum = 0, variance = 0;
    FOR_EACH_ROW (row, points_of(f)) {
        if (!same_curve(row, curve) || !is_on_floor(f, row))
            continue;
        double snr = pow(10, get_real(row, "snr_db") / 10);
        sum += get_real(row, "ber") * snr;
        variance += get_real(row, "ber_variance") * snr * snr;
        insert_sorted(used, row, "snr_db");
    }
    size_t count = json_array_size(used);
    slope->value =
        slope_between(json_array_get(used, 0), json_array_get(used, count - 1), &slope->half);
    if (!(sum * sum / variance >= FEWEST_WEIGHTED_BURSTS &&
          fabs(slope->value - 1) + slope->half <= SLOPE_TOLERANCE))
        return exactly(NAN);
    return (estimate){.value = sum / (double)count, .half = Z_95 * sqrt(variance) / (double)count};
}

static void measure_floors(const family *f, json_t *findings, buffer *answer)
{
    bool first = true;
    FOR_EACH_ROW (curve, f->budgets) {
        double passes = get_real(curve, "super_iterations");
        estimate slope, constant = floor_constant(f, curve, &slope);
        estimate relative = relative_slope(f->link, curve);
        if (!isnan(relative.half))
            add_budget_finding(findings, f, "slope_over_lll", passes, relative);
        if (isnan(constant.value))
            continue;
        add_budget_finding(findings, f, "floor_constant", passes, constant);
        add_budget_finding(findings, f, "floor_slope", passes, slope);
        buffer_format(answer, "%s %s at S = %g", first ? " c is" : ",",
                      with_interval(constant.value, constant.half, " ± ").text, passes);
        first = false;
    }
    buffer_text(answer, first ? "" : ".");
}

typedef enum {
    TOO_FEW,
    UNDECIDED,
    ENOUGH
} verdict;

static bool crosses_closely(const json_t *summary)
{
    return get_real(summary, "crossing_to_db") - get_real(summary, "crossing_from_db") <=
           WIDEST_STEP_DB;
}

/* `summaries` are the curves at one target. */
static verdict judge_budget(const family *f, const json_t *summaries, const json_t *curve)
{
    const json_t *own = json_array_get(summaries, (size_t)get_real(curve, "curve"));
    const json_t *standard = json_array_get(summaries, (size_t)get_real(f->standard, "curve"));
    double gap = get_real(own, "gap_db"), half = get_real(own, "gap_ci95");
    double latest = get_real(standard, "snr_at_target_db") +
                    get_real(standard, "snr_at_target_ci95") + ALLOWED_GAP_DB;
    if (!crosses_closely(standard))
        return UNDECIDED;
    FOR_EACH_ROW (row, points_of(f))
        if (same_curve(row, curve) && get_real(row, "snr_db") >= latest &&
            get_real(row, "ber_lower") > get_real(own, "target_ber"))
            return TOO_FEW;
    if (!crosses_closely(own))
        return UNDECIDED;
    return gap + half <= ALLOWED_GAP_DB  ? ENOUGH
           : gap - half > ALLOWED_GAP_DB ? TOO_FEW
                                         : UNDECIDED;
}

static void describe_range(buffer *answer, double least, double most)
{
    if (least == most)
        buffer_format(answer, "%g", least);
    else if (isfinite(most))
        buffer_format(answer, "%g to %g", least, most);
    else
        buffer_format(answer, "%g or more", least);
}

/* A budget that is too few at one target is so at every lower one, and one is enough down to a
 * target only if it is enough on the way there. */
static void measure_least_budgets(const family *f, json_t *findings, buffer *answer)
{
    double least = 1, most = 1;
    bool first = true;
    for (int t = 0; t < LENGTH(targets); t++) {
        json_auto_t *summaries =
            summarise_curves(points_of(f), NULL, (int)get_real(f->standard, "curve"), targets[t]);
        double enough = INFINITY;
        FOR_EACH_ROW (curve, f->budgets) {
            double passes = get_real(curve, "super_iterations");
            verdict found = judge_budget(f, summaries, curve);
            if (found == TOO_FEW) {
                least = fmax(least, passes + 1);
                enough = INFINITY;
            } else if (found == ENOUGH && passes >= fmax(least, most)) {
                enough = fmin(enough, passes);
            }
        }
        most = enough;
        json_t *row = add_budget_finding(findings, f, "least_super_iterations", targets[t],
                                         exactly(least == most ? least : NAN));
        put_real(row, "lower", least);
        put_real(row, "upper", most);
        if (least == 1 && !isfinite(most))
            continue;
        buffer_text(answer, first ? " The least S is " : ", ");
        describe_range(answer, least, most);
        buffer_format(answer, " for %.0e", targets[t]);
        first = false;
    }
    buffer_text(answer, first ? "" : ".");
}

static void describe_family(const family *f, json_t *findings, buffer *answer)
{
    const json_t *point = json_array_get(points_of(f), 0);
    SCOPED(buffer_clear) buffer found = {0};
    measure_floors(f, findings, &found);
    measure_least_budgets(f, findings, &found);
    if (found.length > 0)
        buffer_format(answer, "With %s at n = %g, %g-QAM, δ = %g and the %s basis, for %s:%s ",
                      f->detector->words, get_real(point, "n"), get_real(point, "qam"),
                      get_real(f->standard, "delta"), get_text(point, "basis"), f->kernel,
                      found.data);
}

/* The first curve of the kernel sets delta for the rest. */
static bool joins(const family *f, const json_t *curve)
{
    const json_t *first = json_array_get(f->budgets, 0);
    return first ? same_experiment(curve, first, KEY_OF(SUPER_ITERATIONS))
                 : text_is(curve, "algorithm", f->kernel) &&
                       text_is(curve, "detector", f->detector->name) && is_papers_model(curve);
}

static void measure_family(const json_t *link, const char *kernel, const studied_detector *detector,
                           json_t *findings, buffer *answer)
{
    family f = {.link = link,
                .standard = find_curve(link, "lll", detector->name, 0),
                .kernel = kernel,
                .detector = detector,
                .budgets = json_array()};
    FOR_EACH_ROW (curve, table_of(link, "curves"))
        if (get_real(curve, "super_iterations") > 0 && joins(&f, curve))
            insert_sorted(f.budgets, curve, "super_iterations");
    /* Only the reference has its covariance with the others in the rows. */
    if (f.standard && text_is(f.standard, "reference", get_text(f.standard, "label")) &&
        json_array_size(f.budgets) > 0)
        describe_family(&f, findings, answer);
    json_decref(f.budgets);
}

/* Before rows had `doubt`, importance sampling missed the floor under MMSE and did not say so. */
static bool may_hide_floor(const json_t *link, const studied_detector *detector)
{
    const json_t *point = json_array_get(table_of(link, "points"), 0);
    return strcmp(detector->name, "sic") != 0 && get_flag(point, "importance") &&
           !json_object_get(point, "doubt");
}

void measure_diversity(const evidence *results, json_t *findings, buffer *answer)
{
    for (int d = 0; d < LENGTH(detectors); d++)
        FOR_EACH_ROW (link, results->links)
            for (int k = 0; k < LENGTH(kernels) && !may_hide_floor(link, &detectors[d]); k++)
                measure_family(link, kernels[k], &detectors[d], findings, answer);
    if (answer->length > 0)
        buffer_format(answer,
                      "A curve with such a c falls as c/SNR between %d and %d dB, so it has "
                      "diversity 1. The least S is the one that stays within %g dB of LLL with the "
                      "same detector down to that BER; a range means that the run cannot tell "
                      "within it.",
                      FLOOR_FROM_DB, FLOOR_TO_DB, ALLOWED_GAP_DB);
}
