#include "analysis/report/kinds/ratios.h"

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
    SCOPED(pairs_clear)
    pair_list pairs = match_references(points, points, *chosen ? chosen : default_reference(names));
    for (size_t i = 0; i < pairs.count; i++)
        nest_ratios(&pairs.pair[i]);
    json_object_set_new(sweep, "verdicts", ratio_verdicts(&pairs, NULL));
}

/* The user's own algorithms lead. So do a few others, unless the paper's saving is the answer. */
static void append_opening(buffer *page, json_t *sweeps)
{
    FOR_EACH_MEMBER (name, sweep, sweeps) {
        const json_t *verdicts = table_of(sweep, "verdicts");
        bool tells_all = json_array_size(verdicts) <= MOST_VERDICTS_TOLD &&
                         json_array_size(table_of(table_of(sweep, "check"), "savings")) == 0;
        FOR_EACH_ROW (row, verdicts) {
            if (row_index == MOST_VERDICTS_TOLD || !(tells_all || get_flag(row, "is_users")))
                break;
            if (row_index == 0 && json_object_size(sweeps) > 1)
                html_element(page, "h3", name);
            buffer_text(page, "<p><b>On the same bases.</b> ");
            /* A name of the user's may look like a formula. */
            const char *text = get_text(row, "text");
            (strpbrk(text, "^+") ? html_text : html_formulas)(page, text);
            buffer_text(page, "</p>\n");
        }
    }
}

static void append_verdicts(buffer *page, const char *name, const json_t *sweep)
{
    const json_t *verdicts = table_of(sweep, "verdicts");
    if (json_array_size(verdicts) == 0)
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
    .opening = append_opening,
    .verdicts = append_verdicts,
    .complete = complete,
};
