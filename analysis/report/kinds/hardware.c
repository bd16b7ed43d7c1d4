/* How many bits a reduction needs, from the runs of `ber` in fixed point. */
#include "analysis/receivers/word_lengths.h"
#include "analysis/report/html.h"
#include "analysis/report/kinds.h"
#include "analysis/rows/estimates.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"

#include <math.h>

/* Copies of the curves in fixed point, one of each experiment, with the words for their keys. */
static json_t *curves_in_words(json_t *documents)
{
    json_auto_t *every = gather_rows(documents, "ber", "curves");
    json_t *rows = json_array();
    json_auto_t *distinct = distinct_experiments(every, KEY_OF(REFERENCE));
    json_auto_t *fixed = json_array();
    FOR_EACH_ROW (curve, distinct)
        if (!isnan(get_real(curve, "word_length")))
            insert_sorted(fixed, curve, "qam");
    /* The opening has what all rows share. */
    key_set named = differing_keys(fixed) | KEY_OF(ALGORITHM) | KEY_OF(N) | KEY_OF(QAM);
    key_set told = telling_keys(distinct) & named & ~(ALONG_A_DESIGN | KEY_OF(ARITHMETIC));
    FOR_EACH_ROW (curve, fixed) {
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
        bool is_shortest = true;
        FOR_EACH_ROW (curve, design)
            is_shortest &= get_real(curve, "word_length") >= get_real(row, "word_length");
        json_object_set_new(row, "least",
                            json_sprintf(!is_long_enough(row) ? "none up to %.0f"
                                         : is_shortest        ? "%.0f or fewer"
                                                              : "%.0f",
                                         get_real(row, "word_length")));
        put_integer(row, "count", json_array_size(design));
        insert_sorted(choices, row, "n");
    }
    return choices;
}

#define LOSS "loss_db=loss, dB|"
#define COST                                                                             \
    "clipped_share=channels with a clip|reduction_real_mults_mean=mean multiplications|" \
    "reduction_real_mults_max=most seen|reduction_real_mults_worst_case=worst case"

/* A design that was run at one word length asks something else, such as what clipping does. */
static json_t *searches_among(json_t *choices)
{
    json_t *searches = json_array();
    FOR_EACH_ROW (row, choices)
        if (get_real(row, "count") > 1)
            json_array_append(searches, row);
    if (json_array_size(searches) == 0)
        json_array_extend(searches, choices);
    return searches;
}

static void append_design(buffer *out, const json_t *row)
{
    SCOPED(free_text) char *bits = label_of(row, KEY_OF(INTEGER_BITS));
    buffer_format(out, "%s with %s, which loses %s dB.", get_text(row, "algorithm"), bits,
                  estimate_text(row, "loss_db", " ± ").text);
}

/* `designs` are the choices for one link. */
static void append_link(buffer *page, const json_t *designs, key_set told)
{
    json_auto_t *enough = json_array();
    FOR_EACH_ROW (row, designs)
        if (is_long_enough(row))
            insert_sorted(enough, row, "word_length");
    const json_t *least = json_array_get(enough, 0), *most = last_row(enough);
    size_t count = json_array_size(designs), found = json_array_size(enough);
    SCOPED(free_text) char *link = label_of(json_array_get(designs, 0), told);
    SCOPED(buffer_clear) buffer text = {0};
    if (found == 0) {
        buffer_text(&text, "No word length that was run is shown to be enough.");
    } else if (count == 1) {
        buffer_format(&text, "%s bits are enough for ", get_text(most, "least"));
        append_design(&text, most);
    } else if (found == count) {
        buffer_format(&text, "%.0f bits are enough for all %zu designs.",
                      get_real(most, "word_length"), count);
    } else {
        buffer_format(&text, "%.0f bits are enough for %zu of the %zu designs.",
                      get_real(most, "word_length"), found, count);
    }
    if (get_real(least, "word_length") < get_real(most, "word_length")) {
        buffer_format(&text, " %s bits do for ", get_text(least, "least"));
        append_design(&text, least);
    }
    html_topic(page, link);
    html_text(page, text.data);
    buffer_text(page, "</p>\n");
}

static void append_opening(buffer *page, json_t *links)
{
    json_auto_t *all = curves_in_words(links), *choices = choices_among(all);
    json_auto_t *searches = searches_among(choices);
    json_auto_t *by_link = group_experiments(searches, keys_with(OF_METHOD) | ALONG_A_DESIGN);
    key_set told = telling_keys(searches) & ~(ALONG_A_DESIGN | KEY_OF(ARITHMETIC));
    key_set differing = differing_keys(searches) | KEY_OF(N) | KEY_OF(QAM);
    SCOPED(free_text) char *shared = label_of(json_array_get(searches, 0), told & ~differing);
    buffer_format(
        page,
        "<p class=aside>The loss is the further SNR that a schedule needs in fixed point, "
        "against itself in doubles, to reach the target error rate. A word length is "
        "enough if the whole 95%% interval of its loss is under %g dB. The QR "
        "decomposition, the received vector and the detector are in doubles, so a whole "
        "receiver needs more bits. All designs have: ",
        TOLERATED_LOSS_DB);
    html_text(page, shared);
    buffer_text(page, ".</p>\n");
    FOR_EACH_VALUE (designs, by_link)
        append_link(page, designs, told & differing & ~keys_with(OF_METHOD));
}

static void append_word_lengths(buffer *page, json_t *links)
{
    json_auto_t *all = curves_in_words(links), *choices = choices_among(all);
    html_element(page, "h2", "The least word length of each design");
    html_table(page, choices,
               "link|design|least=least word length|" LOSS "snr_at_target_db=SNR, dB|" COST);
    buffer_text(page,
                "<p class=aside>A curve that never reaches the target has no loss. The "
                "multiplications are real ones, and only a fixed schedule has a worst case.</p>\n"
                "<details><summary>Every word length</summary>\n");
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
    .title = "How many bits the reduction needs",
    .opening = append_opening,
    .open_figures = "loss_vs_word_length loss_vs_multiplications overflow",
    .sequel = append_word_lengths,
};
