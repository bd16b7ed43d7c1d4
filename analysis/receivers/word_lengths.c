#include "analysis/receivers/word_lengths.h"

#include "analysis/rows/estimates.h"
#include "analysis/rows/results.h"

#include <math.h>
#include <stdio.h>

bool is_long_enough(const json_t *curve)
{
    return get_real(curve, "loss_db") + get_real(curve, "loss_ci95") < TOLERATED_LOSS_DB;
}

json_t *choice_of(const json_t *design)
{
    json_auto_t *sorted = json_array();
    json_t *choice = NULL;
    FOR_EACH_ROW (curve, design)
        insert_sorted(sorted, curve, "word_length");
    FOR_EACH_ROW (curve, sorted)
        choice = choice && is_long_enough(choice) ? choice : curve;
    return choice;
}

void mark_least_word_lengths(json_t *curves)
{
    json_auto_t *designs = group_experiments(curves, ALONG_A_DESIGN);
    FOR_EACH_VALUE (design, designs)
        FOR_EACH_ROW (curve, design)
            put_flag(curve, "is_least_word_length",
                     curve == choice_of(design) && is_long_enough(curve));
}

void print_word_lengths(const json_t *curves)
{
    bool is_first = true;
    FOR_EACH_ROW (curve, curves) {
        if (isnan(get_real(curve, "word_length")))
            continue;
        if (is_first)
            printf("\nLoss in dB against doubles (* the least word length under %g dB):\n",
                   TOLERATED_LOSS_DB);
        is_first = false;
        printf("%15s%s %s\n", estimate_text(curve, "loss_db", " +-").text,
               get_flag(curve, "is_least_word_length") ? "*" : " ", get_text(curve, "label"));
    }
}
