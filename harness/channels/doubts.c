/* source_announce: what was read from a file, and all that makes it unlikely to be what was meant.
 * A doubt changes no number. */
#include "harness/channels/source.h"
#include "results/fields.h"
#include "support/json.h"
#include "support/warning.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    POWER_MARGIN = 2,       /* 3 dB either way */
    USUAL_INTEGER_BITS = 4, /* for entries of power 1 */
    TALL = 16               /* rows to a column; arrays of 64 x 8 antennas are common */
};

/* "all 20 channels have", or "3 of the 20 channels have". */
static phrase subject(uint64_t count, uint64_t total, const char *singular, const char *plural)
{
    phrase out;
    if (total == 1)
        snprintf(out.text, sizeof out.text, "the channel %s", singular);
    else if (count == total)
        snprintf(out.text, sizeof out.text, "all %" PRIu64 " channels %s", total, plural);
    else
        snprintf(out.text, sizeof out.text, "%" PRIu64 " of the %" PRIu64 " channels %s", count,
                 total, count == 1 ? singular : plural);
    return out;
}

static phrase whereabouts(uint64_t count, uint64_t total, uint64_t first)
{
    phrase out = {""};
    if (count < total)
        snprintf(out.text, sizeof out.text, " (%smatrix %" PRIu64 ")",
                 count > 1 ? "the first is " : "", first);
    return out;
}

static const char *precision_name(double epsilon)
{
    return epsilon == DBL_EPSILON    ? "double precision"
           : epsilon == FLT_EPSILON  ? "single precision"
           : epsilon == HALF_EPSILON ? "half precision"
                                     : "the digits of the file";
}

static void warn_of_flaws(const source *from)
{
    const flaws *found = &from->found;
    uint64_t total = from->file.count;
    if (found->zero > 0)
        raise_warning("%s: %s zero%s; a zero channel carries nothing, so it is refused or, with "
                      "MMSE, has about half its bits wrong",
                      source_path(from), subject(found->zero, total, "is", "are").text,
                      whereabouts(found->zero, total, found->first_zero).text);
    char ranks[32];
    snprintf(ranks, sizeof ranks, found->least_rank == found->most_rank ? "%d" : "%d to %d",
             found->least_rank, found->most_rank);
    if (found->deficient > 0)
        raise_warning("%s: %s rank %s to within %s%s; what is measured on a rank-deficient channel "
                      "depends on rounding, unless it is extended for MMSE",
                      source_path(from), subject(found->deficient, total, "has", "have").text,
                      ranks, precision_name(from->file.array.form.epsilon),
                      whereabouts(found->deficient, total, found->first_deficient).text);
}

/* Whether the user chose integer bits from one fewer to two more than `suited`. */
static bool has_suited_bits(const presumption *unit_power, int suited)
{
    for (int bits = suited - 1; bits <= suited + 2; bits++)
        if (bits >= 0 && bits < 64 && (unit_power->integer_bits >> bits & 1))
            return true;
    return false;
}

static void doubt_power(const source *from)
{
    const presumption *unit_power = &from->unit_power;
    long double power = from->found.power;
    int suited = USUAL_INTEGER_BITS + (int)lroundl(log2l(power) / 2);
    bool by_words = unit_power->by_words && !has_suited_bits(unit_power, suited);
    if ((!unit_power->by_snr && !by_words) || (power <= POWER_MARGIN && power * POWER_MARGIN >= 1))
        return;
    fault harm, other_way = {""};
    if (unit_power->by_snr)
        fault_set(&harm, "an SNR presumes 1, so the true SNR is %.1Lf dB %s than stated",
                  fabsl(10 * log10l(power)), power > 1 ? "higher" : "lower");
    else
        fault_set(&harm, "the words are laid out for 1, so they may %s",
                  power > 1 ? "clip" : "lose their leading bits");
    if (!unit_power->by_snr && suited > 0)
        fault_set(&other_way, ", or --integer-bits %d", suited);
    raise_warning("%s: the entries%s have a mean power of %.3Lg, and %s; give --normalize%s%s",
                  source_path(from), from->gram ? " of the Cholesky factors" : "", power, harm.text,
                  other_way.text,
                  from->gram ? ", unless this is the m / n that channels of m x n leave" : "");
}

static void doubt_patterns(const source *from)
{
    unsigned shared = from->found.patterns.shown & ~from->found.patterns.broken;
    const char *which = from->file.count == 1 ? "the matrix" : "each matrix";
    if (shared & (REAL_FORM_IN_BLOCKS | REAL_FORM_INTERLEAVED))
        raise_warning("%s: %s has the pattern of a complex one's real form, %s, and was taken as a "
                      "complex channel of twice the size, with other costs and error rates; save "
                      "the complex channels, whose real form sweep and reduce make with --form %s",
                      source_path(from), which,
                      shared & REAL_FORM_IN_BLOCKS ? "[Re -Im; Im Re]" : "interleaved",
                      shared & REAL_FORM_IN_BLOCKS ? "real-block" : "real");
    if ((shared & GRAM_MATRIX) && !from->gram)
        raise_warning("%s: %s is Hermitian and positive definite, as a covariance is, and was "
                      "taken as a basis; give --gram if it is B^H B",
                      source_path(from), which);
}

/* A user who gave the axes or the sizes has seen what they make. */
static void doubt_flat_shape(const source *from)
{
    const matrix_file *file = &from->file;
    uint64_t rows = file->view.rows, columns = file->view.columns;
    bool may_be_parts = columns == 2 && !file->view.is_complex;
    if (file->mixed || file->axes_given || *file->reshape || *file->axes_doubt.text)
        return;
    if (columns == 1 && rows > 1)
        raise_warning("%s: %s has one column, so there is nothing to reduce; give --shape if the "
                      "entries are those of flattened channels, write packed words as an entry "
                      "each, or confirm this reading with --axes %s",
                      source_path(from), file->count == 1 ? "the basis" : "every basis",
                      file->axes);
    else if (file->count == 1 && rows >= TALL * (may_be_parts ? 1 : columns))
        raise_warning("%s: one matrix of %" PRIu64 " x %" PRIu64 " is far taller than wide; if it "
                      "holds flattened channels of M x N, give --shape -1,M,N%s, or confirm this "
                      "reading with --axes %s",
                      source_path(from), rows, columns,
                      may_be_parts ? ",2 --axes count,rx,tx,part for an entry to a row" : "",
                      file->axes);
}

void source_announce(const source *from)
{
    if (!from->path)
        return;
    const buffer *doubts = &from->file.doubts;
    json_auto_t *read = source_describe(from);
    say("%s", get_text(read, "summary"));
    for (size_t at = 0; at < doubts->length; at += strlen(doubts->data + at) + 1)
        raise_warning("%s: %s", source_path(from), doubts->data + at);
    doubt_flat_shape(from);
    doubt_patterns(from);
    doubt_power(from);
    warn_of_flaws(from);
}
