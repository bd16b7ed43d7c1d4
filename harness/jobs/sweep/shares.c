#include "harness/jobs/sweep/shares.h"

#include "harness/verify/condition_names.h"

#include <math.h>
#include <stdio.h>

enum {
    /* Nobody promised these conditions, so their searches get this much less than a kernel's. */
    NODE_LIMIT_DIVISOR = 1000,
    SHOWN_PER_LINE = 2
};

contract shares_contract(const point *at, const kernel_settings *typed)
{
    unsigned takes = at->options.algorithm->takes;
    contract terms = batch_contract(at);
    terms.promise = terms.finished = 0;
    terms.max_swaps = 0;
    for (int c = 0; condition_at(c); c++)
        terms.finished |= condition_at(c)->flag & ~RUN_LAWS;
    terms.delta = (takes & TAKES_DELTA ? &at->options : typed)->delta;
    terms.zeta = (takes & TAKES_ZETA ? &at->options : typed)->zeta;
    terms.block_size = (takes & TAKES_BLOCK_SIZE ? &at->options : typed)->block_size;
    terms.node_limit = point_node_limit(at) / NODE_LIMIT_DIVISOR;
    return terms;
}

void shares_declare(share_slots *slots, tally_layout *layout)
{
    for (int c = 0; condition_at(c); c++) {
        slots->met[c] = declare_slot(layout, SUM_SLOT, "%s met", condition_at(c)->name);
        slots->undecided[c] = declare_slot(layout, SUM_SLOT, "%s undecided", condition_at(c)->name);
    }
}

finding shares_survey(verifier *surveyor, const batch *trials, int i)
{
    finding found;
    kernel_result one = batch_result(trials, i);
    one.finding = &found;
    verify(surveyor, &one, 1);
    return found;
}

void shares_add(const share_slots *slots, finding found, tally *sums)
{
    for (int c = 0; condition_at(c); c++) {
        sums->sums[slots->met[c]] += (found.met & condition_at(c)->flag) != 0;
        sums->sums[slots->undecided[c]] += (found.undecided & condition_at(c)->flag) != 0;
    }
}

unsigned shares_always_met(const share_slots *slots, const tally *sums, uint64_t bases)
{
    unsigned flags = 0;
    for (int c = 0; bases > 0 && condition_at(c); c++)
        flags |= tally_sum(sums, slots->met[c]) == (double)bases ? condition_at(c)->flag : 0;
    return flags;
}

json_t *shares_rows(const point *at, const contract *terms, const share_slots *slots,
                    const tally *sums, uint64_t bases)
{
    json_t *rows = json_array();
    for (int c = 0; condition_at(c); c++) {
        const condition *asked = condition_at(c);
        if (!(asked->flag & terms->finished))
            continue;
        double met = tally_sum(sums, slots->met[c]);
        double undecided = tally_sum(sums, slots->undecided[c]);
        const char *reason = bases == 0      ? "no basis passed verification"
                             : isnan(met)    ? "the run began under a release without it"
                             : undecided > 0 ? "a search gave up, at a thousandth of --node-limit "
                                               "or on a basis too far from size-reduced"
                                             : NULL;
        json_t *row = point_keys(at);
        put_text(row, "condition", asked->name);
        put_real(row, "at_delta", asked->depends & AT_DELTA ? terms->delta : NAN);
        put_real(row, "at_zeta", asked->depends & AT_ZETA ? terms->zeta : NAN);
        json_object_set_new(
            row, "at_block_size",
            json_count(asked->depends & AT_BLOCK_SIZE ? terms->block_size : (double)NAN));
        put_integer(row, "bases", bases);
        json_object_set_new(row, "met", json_count(met));
        json_object_set_new(row, "undecided", json_count(undecided));
        put_real(row, "share", reason ? NAN : met / (double)bases);
        put_text(row, "reason", reason);
        json_array_append_new(rows, row);
    }
    return rows;
}

void shares_show(const json_t *rows)
{
    FOR_EACH_ROW (row, rows) {
        /* Rounded down, so that 100% is every basis. */
        double percent = floor(1000 * get_real(row, "met") / get_real(row, "bases")) / 10;
        bool ends_line =
            (row_index + 1) % SHOWN_PER_LINE == 0 || row_index + 1 == json_array_size(rows);
        printf("  %22s ", get_text(row, "condition"));
        if (isnan(get_real(row, "share")))
            printf("%6s", "-");
        else
            printf("%5.1f%%", percent);
        printf("%s", ends_line ? "\n" : "");
    }
}
