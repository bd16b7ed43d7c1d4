/* How many bits a reduction needs, from the runs of `ber` in fixed point. */
#include "analysis/receivers/word_lengths.h"
#include "analysis/report/html.h"
#include "analysis/report/kinds.h"
#include "analysis/rows/results.h"

static bool has_fixed_point(const json_t *link)
{
    return first_value(table_of(link, "curves"), "word_length");
}

const report_kind hardware_report = {
    .takes = "ber",
    .only_if = has_fixed_point,
    .opening = append_word_lengths,
};
