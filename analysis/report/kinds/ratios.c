#include "analysis/report/kinds/ratios.h"

#include "analysis/ratios/effects.h"
#include "analysis/ratios/ratios.h"
#include "analysis/report/html.h"
#include "analysis/report/kinds.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"

static const char reading_ratios[] =
    "<p class=aside>All algorithms reduce the same bases, so the 95% intervals are paired, unless "
    "a note says otherwise. The verdict is that of the flops: equal means on every basis, and "
    "unresolved that the interval includes a tie. The shortest Gram-Schmidt length sets the error "
    "rate of successive interference cancellation, and longer is better.</p>\n";

static void nest_ratios(const matched_pair *pair)
{
    static const char *const drawn[] = {"flops", PAIRED_LENGTH};
    json_t *ratios = json_object();
    for (int q = 0; q < LENGTH(drawn); q++) {
        json_t *row = json_object();
        put_text(row, "reference", get_text(pair->reference, "algorithm"));
        put_ratio(row, ratio_of_means(pair->point, pair->reference, drawn[q]));
        json_object_set_new(ratios, drawn[q], row);
    }
    json_object_set_new(pair->point, "ratios", ratios);
}

void attach_ratios(json_t *sweep)
{
    const json_t *points = table_of(sweep, "points");
    const char *chosen =
        get_text(get_field(get_field(sweep, "context"), "parameters"), "reference");
    SCOPED(free_array) const char **names = algorithms_of(points);
    const char *reference = *chosen ? chosen : default_reference(names);
    SCOPED(pairs_clear) pair_list pairs = match_references(points, points, reference);
    for (size_t i = 0; i < pairs.count; i++)
        nest_ratios(&pairs.pair[i]);
    json_object_set_new(sweep, "verdicts", ratio_verdicts(&pairs, NULL));
    json_object_set_new(sweep, "effects", find_effects(points, reference));
}

static void append_verdicts(buffer *page, const char *name, const json_t *sweep)
{
    const json_t *verdicts = table_of(sweep, "verdicts");
    if (json_array_size(verdicts) == 0 || get_flag(sweep, "companion"))
        return;
    SCOPED(free_text) char *heading = format_text("%s: each algorithm against the reference", name);
    html_element(page, "h3", heading);
    html_table(page, verdicts,
               "reducer=algorithm|reference=against|case=at|verdict|flops|swaps|"
               "shortest_gs_length=shortest Gram-Schmidt length|unmet=lacks of the guarantee|"
               "reason=note");
    buffer_text(page, reading_ratios);
}

static void complete(json_t *sweep)
{
    json_object_del(sweep, "blocks");
    json_object_del(sweep, "verdicts");
}

const report_kind ratios_report = {
    .takes = "sweep",

    .verdicts = append_verdicts,
    .complete = complete,
};
