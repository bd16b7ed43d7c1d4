/* How many bits a reduction needs, from the runs of `ber` in fixed point. */
#include "analysis/receivers/word_lengths.h"
#include "analysis/report/html.h"
#include "analysis/report/kinds.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"

#include <math.h>

/* Copies of the curves in fixed point, one of each experiment, with the words for their keys. */
static json_t *curves_in_words(json_t *documents)
{
    json_auto_t *every = gather_rows(documents, "ber", "curves");
    json_t *rows = json_array();
    json_auto_t *distinct = distinct_experiments(every, KEY_OF(REFERENCE));
    key_set told = telling_keys(distinct) & ~(ALONG_A_DESIGN | KEY_OF(ARITHMETIC));
    FOR_EACH_ROW (curve, distinct) {
        if (isnan(get_real(curve, "word_length")))
            continue;
        json_t *row = json_copy(curve);
        put_label(row, "link", curve, told & ~keys_with(OF_METHOD));
        put_label(row, "design", curve, told & keys_with(OF_METHOD));
        json_array_append_new(rows, row);
    }
    return rows;
}

static json_t *choices_among(const json_t *curves)
{
    json_auto_t *designs = group_experiments(curves, ALONG_A_DESIGN);
    json_t *choices = json_array();
    FOR_EACH_VALUE (design, designs) {
        json_t *row = choice_of(design);
        json_object_set_new(row, "least",
                            json_sprintf(is_long_enough(row) ? "%.0f" : "none up to %.0f",
                                         get_real(row, "word_length")));
        json_array_append(choices, row);
    }
    return choices;
}

#define LOSS "loss_db=loss, dB|"
#define COST                                                                             \
    "clipped_share=channels with a clip|reduction_real_mults_mean=mean multiplications|" \
    "reduction_real_mults_max=most seen|reduction_real_mults_worst_case=worst case"

static void append_word_lengths(buffer *page, json_t *links)
{
    json_auto_t *all = curves_in_words(links), *choices = choices_among(all);
    html_element(page, "h2", "How many bits the reduction needs");
    buffer_format(
        page,
        "<p>The loss is the further SNR that a schedule needs in fixed point, against itself in "
        "doubles, to reach the target error rate. The table has the least word length that was run "
        "whose whole 95%% interval is under %g dB. A curve that never reaches the target has no "
        "loss. The multiplications are real ones, and only a fixed schedule has a worst case. The "
        "QR decomposition, the received vector and the detector are in doubles, so a whole "
        "receiver needs more bits.</p>\n",
        TOLERATED_LOSS_DB);
    html_table(page, choices,
               "link|design|least=least word length|" LOSS "snr_at_target_db=SNR, dB|" COST);
    buffer_text(page, "<details><summary>Every word length</summary>\n");
    html_table(page, all, "link|design|word_length=word length|" LOSS COST);
    buffer_text(page, "</details>\n");
}

static bool has_fixed_point(const json_t *link)
{
    return first_value(table_of(link, "curves"), "word_length");
}

const report_kind hardware_report = {
    .takes = "ber",
    .only_if = has_fixed_point,
    .opening = append_word_lengths,
};
