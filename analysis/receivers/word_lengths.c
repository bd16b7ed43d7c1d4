#include "analysis/receivers/word_lengths.h"

#include "analysis/report/html.h"
#include "analysis/rows/results.h"
#include "results/parameters.h"

#include <math.h>
#include <stdio.h>

bool differ_only_in_words(const json_t *row, const json_t *other)
{
    for (parameter_id p = 0; p < PARAMETER_KINDS; p++)
        if (p != PARAMETER_WORD_LENGTH && p != PARAMETER_INTEGER_BITS &&
            p != PARAMETER_SKIP_OVERFLOW && p != PARAMETER_SNR &&
            !same_field(row, other, parameter_table[p].key))
            return false;
    return true;
}

static bool is_in_words(const json_t *row)
{
    return !isnan(get_real(row, "word_length"));
}

static bool is_long_enough(const json_t *curve)
{
    return get_real(curve, "loss_db") + get_real(curve, "loss_ci95") < TOLERATED_LOSS_DB;
}

static bool of_one_design(const json_t *curve, const json_t *other)
{
    return same_field(curve, other, "in_doubles") && same_field(curve, other, "integer_bits");
}

void mark_least_word_lengths(json_t *curves)
{
    size_t i, j;
    json_t *curve, *other;
    json_array_foreach (curves, i, curve) {
        bool is_least = is_long_enough(curve);
        json_array_foreach (curves, j, other)
            is_least &= !(of_one_design(curve, other) && is_long_enough(other) &&
                          get_real(other, "word_length") < get_real(curve, "word_length"));
        put_flag(curve, "is_least_word_length", is_least);
    }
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

/* Of each design, the least word length that is long enough, or else the longest. */
static void add_choices(json_t *choices, const json_t *curves)
{
    size_t i, j;
    json_t *curve, *other;
    json_array_foreach (curves, i, curve) {
        bool is_least = get_flag(curve, "is_least_word_length"),
             is_last_resort = is_in_words(curve);
        json_array_foreach (curves, j, other)
            is_last_resort &= !of_one_design(curve, other) ||
                              (!is_long_enough(other) &&
                               get_real(other, "word_length") <= get_real(curve, "word_length"));
        if (!is_least && !is_last_resort)
            continue;
        json_t *row = json_copy(curve);
        json_object_set_new(
            row, "least",
            json_sprintf(is_least ? "%.0f" : "none up to %.0f", get_real(curve, "word_length")));
        json_array_append_new(choices, row);
    }
}

#define DESIGN                                                                                   \
    "n|qam=QAM|algorithm|super_iterations=S|max_swaps=most swaps|detector|integer_bits=integer " \
    "bits|skip_overflow=skips overflow|"
#define LOSS "loss_db=loss, dB|loss_ci95=±95%|"
#define COST                                                                                    \
    "clipped_share=channels with a clip|reduction_real_mults_mean=mean "                        \
    "multiplications|reduction_real_mults_max=most seen|reduction_real_mults_worst_case=worst " \
    "case"

void append_word_lengths(buffer *page, json_t *documents)
{
    static const char *const link_keys[] = {"qam", NULL};
    json_t *choices = json_array(), *all = json_array(), *document, *curve;
    const char *name;
    size_t i;
    json_object_foreach (documents, name, document) {
        json_t *curves = json_deep_copy(table_of(document, "curves"));
        json_array_foreach (curves, i, curve) {
            copy_keys(curve, json_array_get(table_of(document, "points"), 0), link_keys);
            if (is_in_words(curve))
                json_array_append(all, curve);
        }
        add_choices(choices, curves);
        json_decref(curves);
    }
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
