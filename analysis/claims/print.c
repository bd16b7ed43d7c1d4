/* The judged claims, for people. */
#include "analysis/claims/claims.h"
#include "analysis/claims/evidence.h"
#include "analysis/rows/estimates.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"
#include "support/text.h"

#include <math.h>
#include <stdio.h>

enum {
    VERDICT_WIDTH = 14
};

bool claim_is_tested(const json_t *row)
{
    /* Files from before claims had kinds tallied them all. */
    return !*get_text(row, "kind") || text_is(row, "kind", "tested");
}

void append_tally(buffer *out, const json_t *claims)
{
    size_t inconclusive = 0, others = 0;
    FOR_EACH_ROW (row, table_of(claims, "points")) {
        inconclusive += claim_is_tested(row) && text_is(row, "verdict", "inconclusive");
        others += !claim_is_tested(row);
    }
    buffer_format(out,
                  "%zu reproduced, %zu refuted, %zu inconclusive. Outside the tally: %zu withheld "
                  "because no control failed, and %zu measurements, corrections and statements "
                  "that are true by the model.",
                  count_verdicts(claims, "points", "reproduced"),
                  count_verdicts(claims, "points", "refuted"), inconclusive,
                  count_verdicts(claims, "points", "withheld"), others);
}

static void print_claim(const json_t *row)
{
    bool has_cases = get_real(row, "cases") > 0;
    printf("%-*s%s (%s): %s\n", VERDICT_WIDTH, get_text(row, "verdict"), get_text(row, "claim"),
           get_text(row, "section"), get_text(row, "statement"));
    bool has_interval = !isnan(get_real(row, "lower")) || !isnan(get_real(row, "upper"));
    if (has_cases)
        printf("%*s%s; measured %s%s at %s\n", VERDICT_WIDTH, "", get_text(row, "rule"),
               estimate_text(row, "measured", " ± ").text, has_interval ? "" : " (no interval)",
               get_text(row, "case"));
    if (get_real(row, "cases") > 1 && text_is(row, "kind", "measurement"))
        printf("%*sthat is the highest case; the lowest is %s at %s\n", VERDICT_WIDTH, "",
               brief(get_real(row, "lowest")).text, get_text(row, "lowest_case"));
    if (has_cases && claim_is_tested(row))
        printf("%*scontrol: %s; fails in %g of %g cases\n", VERDICT_WIDTH, "",
               get_text(row, "control"), get_real(row, "controlled_cases"), get_real(row, "cases"));
    if (*get_text(row, "reason"))
        printf("%*s%s\n", VERDICT_WIDTH, "", get_text(row, "reason"));
}

void print_claims(const json_t *claims)
{
    SCOPED(buffer_clear) buffer tally = {0};
    FOR_EACH_ROW (row, table_of(claims, "points"))
        print_claim(row);
    FOR_EACH_ROW (row, table_of(claims, "answers"))
        printf("\n%s\n%s\n", get_text(row, "question"), get_text(row, "answer"));
    append_tally(&tally, claims);
    printf("\n%s\n", tally.data);
}
