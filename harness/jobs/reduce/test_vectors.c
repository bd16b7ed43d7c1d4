#include "harness/jobs/reduce/test_vectors.h"

#include <inttypes.h>

/* A row of the matrix to a line, and each word modulo 2^W. */
static void append_words(buffer *out, const char *name, const scalar *matrix, int n, int columns,
                         int word_length)
{
    uint64_t mask = (UINT64_C(1) << word_length) - 1;
    int digits = (word_length + 3) / 4;
    buffer_format(out, "// %s\n", name);
    for (int i = 0; i < n; i++) {
        for (ptrdiff_t k = 0; k < columns; k++) {
            scalar x = matrix[k * n + i];
            buffer_format(out, "%0*" PRIx64 " %0*" PRIx64 "%s", digits,
                          (uint64_t)(int64_t)x.re & mask, digits, (uint64_t)(int64_t)x.im & mask,
                          k + 1 < columns ? "  " : "\n");
        }
    }
}

static void append_factors(buffer *out, const batch *trials, factors words)
{
    const kernel_settings *settings = &trials->at->options;
    int n = trials->size.n;
    append_words(out, "R", words.r, n, n, settings->word_length);
    append_words(out, "QH", words.qh, n, settings->qh_columns, settings->word_length);
}

void append_test_vectors(buffer *in, buffer *out, const batch *trials, int i, uint64_t index)
{
    const uint64_t *counts = trials->reports[i].counts;
    int n = trials->size.n;
    buffer_format(in, "// matrix %" PRIu64 "\n", index);
    append_factors(in, trials, trials->givens[i].in);
    buffer_format(out, "// matrix %" PRIu64 ": swaps %" PRIu64 ", saturations %" PRIu64 "\n", index,
                  counts[COUNT_SWAPS], counts[COUNT_SATURATIONS]);
    append_factors(out, trials, trials->givens[i].out);
    append_words(out, "U", (const scalar *)batch_result(trials, i).transform, n, n,
                 trials->at->options.word_length);
}

void append_vector_layout(buffer *out, const point *at, uint64_t matrices)
{
    const kernel_settings *settings = &at->options;
    unsigned takes = settings->algorithm->takes;
    const struct {
        const char *name;
        int64_t value;
        const char *meaning;
    } values[] = {
        {"MATRICES", (int64_t)matrices, "one that was refused is in neither file"},
        {"N", point_shape(at).n, "R and U are N x N"},
        {"P", settings->qh_columns, "QH is N x P"},
        {"W", settings->word_length, "bits in a word"},
        {"F", fraction_bits(settings), "fraction bits of R; QH has W - 2, and U has none"},
        {"D", takes & TAKES_DELTA ? scaled_factor(settings->delta) : 0, "256 delta, or 0"},
        {"Z", takes & TAKES_ZETA ? scaled_factor(settings->zeta) : 0, "256 zeta, or 0"},
        {"S", settings->super_iterations, "super-iterations, or 0 to run to the end"},
        {"MAX_SWAPS", takes & TAKES_MAX_SWAPS ? settings->max_swaps : 0, "or 0 for no limit"},
        {"SKIP_OVERFLOW", settings->skips_overflow,
         "1 leaves out a size reduction that would clip"}};
    buffer_format(out,
                  "// Test vectors from lllbench, for $readmemh.\n"
                  "//\n"
                  "// input.hex has R and then QH for each matrix: 2 N (N + P) words.\n"
                  "// expected.hex has R, QH and then U after the reduction: 2 N (2 N + P) words.\n"
                  "// A matrix is given row by row, with the zeros below the diagonal of R.\n"
                  "// An entry is its real and then its imaginary part, each in W bits of two's\n"
                  "// complement. A diagonal word of the input may be 0, which is taken as 1.\n\n"
                  "localparam ALGORITHM = \"%s\";\n",
                  settings->algorithm->name);
    for (int i = 0; i < LENGTH(values); i++)
        buffer_format(out, "localparam %s = %" PRId64 "; // %s\n", values[i].name, values[i].value,
                      values[i].meaning);
}
