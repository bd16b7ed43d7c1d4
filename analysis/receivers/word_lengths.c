#include "analysis/receivers/word_lengths.h"

#include "analysis/report/html.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"

#include <math.h>
#include <stdio.h>

/* A loss is from the same schedule in doubles, whatever the reference of the run. */
#define ALONG_A_DESIGN (KEY_OF(WORD_LENGTH) | KEY_OF(REFERENCE))

static bool is_in_words(const json_t *row)
{
    return !isnan(get_real(row, "word_length"));
}

static bool is_long_enough(const json_t *curve)
{
    return get_real(curve, "loss_db") + get_real(curve, "loss_ci95") < TOLERATED_LOSS_DB;
}

/* Of the curves of one design, the least word length that is long enough, or else the longest. */
static json_t *choice_of(const json_t *design)
{
    json_t *sorted = json_array(), *curve, *choice = NULL;
    size_t i;
    json_array_foreach (design, i, curve)
        insert_sorted(sorted, curve, "word_length");
    json_array_foreach (sorted, i, curve)
        choice = choice && is_long_enough(choice) ? choice : curve;
    json_decref(sorted);
    return choice;
}

void mark_least_word_lengths(json_t *curves)
{
    json_t *designs = group_experiments(curves, ALONG_A_DESIGN), *design, *curve;
    const char *key;
    size_t i;
    json_object_foreach (designs, key, design)
        json_array_foreach (design, i, curve)
            put_flag(curve, "is_least_word_length",
                     curve == choice_of(design) && is_long_enough(curve));
    json_decref(designs);
}

void print_word_lengths(const json_t *curves)
{
    bool is_first = true;
    size_t i;
    json_t *curve;
    json_array_foreach (curves, i, curve) {
        if (!is_in_words(curve))
            continue;
        if (is_first)
            printf("\nLoss in dB against doubles (* the least word length under %g dB):\n",
                   TOLERATED_LOSS_DB);
        is_first = false;
        if (isnan(get_real(curve, "loss_db")))
            printf("%13s ", "-");
        else
            printf("%6.2f +-%.2f%s", get_real(curve, "loss_db"), get_real(curve, "loss_ci95"),
                   get_flag(curve, "is_least_word_length") ? "*" : " ");
        printf(" %s\n", get_text(curve, "label"));
    }
}

/* Copies of the curves in fixed point, one of each experiment, with the words for their keys. */
static json_t *curves_in_words(json_t *documents)
{
    json_t *every = gather_rows(documents, "ber", "curves"), *rows = json_array(), *curve;
    json_t *distinct = distinct_experiments(every, KEY_OF(REFERENCE));
    key_set told = telling_keys(distinct) & ~(ALONG_A_DESIGN | KEY_OF(ARITHMETIC));
    size_t i;
    json_array_foreach (distinct, i, curve) {
        if (!is_in_words(curve))
            continue;
        json_t *row = json_copy(curve);
        put_label(row, "link", curve, told & ~keys_with(OF_METHOD));
        put_label(row, "design", curve, told & keys_with(OF_METHOD));
        json_array_append_new(rows, row);
    }
    json_decref(every);
    json_decref(distinct);
    return rows;
}

static json_t *choices_among(const json_t *curves)
{
    json_t *designs = group_experiments(curves, ALONG_A_DESIGN), *choices = json_array(), *design;
    const char *key;
    json_object_foreach (designs, key, design) {
        json_t *row = choice_of(design);
        json_object_set_new(row, "least",
                            json_sprintf(is_long_enough(row) ? "%.0f" : "none up to %.0f",
                                         get_real(row, "word_length")));
        json_array_append(choices, row);
    }
    json_decref(designs);
    return choices;
}

#define DESIGN "link|design|"
#define LOSS "loss_db=loss, dB|loss_ci95=±95%|"
#define COST                                                                                    \
    "clipped_share=channels with a clip|reduction_real_mults_mean=mean "                        \
    "multiplications|reduction_real_mults_max=most seen|reduction_real_mults_worst_case=worst " \
    "case"

void append_word_lengths(buffer *page, json_t *documents)
{
    json_t *all = curves_in_words(documents), *choices = choices_among(all);
    if (json_array_size(all) > 0) {
        html_element(page, "h2", "How many bits the reduction needs");
        buffer_format(
            page,
            "<p>The loss is the further SNR that a schedule needs in fixed point, against itself "
            "in "
            "doubles, to reach the target error rate. The table has the least word length that was "
            "run whose whole 95%% interval is under %g dB. A curve that never reaches the target "
            "has "
            "no loss. The multiplications are real ones, and only a fixed schedule has a worst "
            "case. "
            "The QR decomposition, the received vector and the detector are in doubles, so a whole "
            "receiver needs more bits.</p>\n",
            TOLERATED_LOSS_DB);
        html_table(page, choices,
                   DESIGN "least=least word length|" LOSS "snr_at_target_db=SNR, dB|" COST);
        buffer_text(page, "<details><summary>Every word length</summary>\n");
        html_table(page, all, DESIGN "word_length=word length|" LOSS COST);
        buffer_text(page, "</details>\n");
    }
    json_decref(choices);
    json_decref(all);
}
