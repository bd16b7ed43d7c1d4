#include "harness/jobs/reduce/reduce_job.h"

#include "harness/channels/files/matrix_write.h"
#include "harness/jobs/measures/measure.h"
#include "harness/jobs/reduce/test_vectors.h"
#include "harness/jobs/rows.h"
#include "kernels/scalar.h"
#include "support/text.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* A lone matrix of up to this many columns is printed as well. */
enum {
    WIDEST_PRINTED = 8
};

static const char table_layout[] = "%6s %10s %8s %8s %10s %11s  %s\n";

const tally_layout reduce_tally = {.count[SUM_SLOT] = REDUCE_SUMS};

typedef struct {
    const reduce_stage *stage;
    bool fits;
    fault misfit;
    batch trials;
    buffer *keys, *trace;
    uint64_t traced;
} worker;

void append_table_head(buffer *out)
{
    buffer_format(out, table_layout, "index", "iterations", "tests", "swaps", "reductions", "flops",
                  "status");
}

/* A squared length can leave the range of a double when the entries do not; it is then null. */
static void write_norm(buffer *out, const char *key, double norm, int exponent)
{
    double value = scalbn(norm, 2 * exponent);
    json_write_real(out, key, isnormal(value) ? value : NAN);
}

static void record_state(void *context, const traced_state *state)
{
    worker *w = context;
    const double *norm = state->norm;
    int n = state->n, exponent = state->exponent;
    double potential = M_LN2 * exponent * n * (n - 1), most = norm[0], least = norm[0];
    for (int i = 0; i < n; i++) {
        potential += (n - 1 - i) * log(norm[i]);
        most = fmax(most, norm[i]);
        least = fmin(least, norm[i]);
    }
    json_open(w->trace, NULL, '{');
    json_write_count(w->trace, "iteration", w->traced++);
    json_write_real(w->trace, "log_potential", potential);
    write_norm(w->trace, "A", most, exponent);
    write_norm(w->trace, "a", least, exponent);
    json_close(w->trace, '}');
}

static int chunk_of(const reduce_stage *stage)
{
    return stage->traces ? 1 : point_chunk(&stage->at);
}

static void *open_worker(const void *context, pool *memory)
{
    worker *w = pool_allocate(memory, 1, sizeof *w);
    *w = (worker){.stage = context, .keys = pool_buffer(memory), .trace = pool_buffer(memory)};
    w->fits = point_check_shape(&w->stage->at, &w->misfit);
    if (w->fits)
        batch_init(&w->trials, &w->stage->at, chunk_of(w->stage), memory);
    if (w->fits && w->stage->traces)
        batch_trace(&w->trials, record_state, w);
    start_trial_rows(&w->stage->at, w->keys);
    return w;
}

/* One matrix; its arrays are NULL if it failed. */
typedef struct {
    uint64_t index;
    int place; /* in the batch */
    cause failed;
    bool has_words; /* clipping may have spoilt U, and a circuit must do the same */
    fault status;
    const uint64_t *counts;
    const double *reduced, *transform;
    shape size, square;
} result;

static void append_json_row(buffer *out, const worker *w, const result *one)
{
    json_open_row(out, one->index == 0);
    json_write_written(out, w->keys);
    json_write_count(out, "index", one->index);
    write_outcome(out, &w->stage->at, &w->trials, one->place, one->failed, one->status.text);
    if (one->failed) {
        json_write_null(out, "transform");
        json_write_null(out, "reduced");
    } else {
        json_write_matrix(out, "transform", one->transform, one->square);
        json_write_matrix(out, "reduced", one->reduced, one->size);
    }
    if (w->stage->traces && one->failed) {
        json_write_null(out, "trace");
    } else if (w->stage->traces) {
        json_open(out, "trace", '[');
        json_write_written(out, w->trace);
        json_close(out, ']');
    }
    json_close(out, '}');
}

typedef struct {
    char text[64];
} entry_text;

static entry_text format_entry(const double *matrix, ptrdiff_t index, int parts)
{
    entry_text entry;
    scalar x = scalar_get(matrix, index, parts);
    int digits = x.re == floor(x.re) && x.im == floor(x.im) ? 16 : 5;
    int length = snprintf(entry.text, sizeof entry.text, "%.*g", digits, x.re + 0.0);
    if (parts == 2)
        snprintf(entry.text + length, sizeof entry.text - length, "%+.*gj", digits, x.im + 0.0);
    return entry;
}

/* In as many blocks of columns as the terminal needs. */
static void append_picture(buffer *out, const char *title, const double *matrix, shape size)
{
    int width = 1;
    for (int i = 0; i < size.m * size.n; i++)
        width = (int)fmax(width, 2 + (double)strlen(format_entry(matrix, i, size.parts).text));
    for (int first = 0, end; first < size.n; first = end) {
        end = first + TERMINAL_WIDTH / width < size.n ? first + TERMINAL_WIDTH / width : size.n;
        buffer_format(out, "\n%s", title);
        if (end - first < size.n)
            buffer_format(out, end - first > 1 ? ", columns %d to %d" : ", column %d", first + 1,
                          end);
        for (int row = 0; row < size.m; row++)
            for (ptrdiff_t k = first; k < end; k++)
                buffer_format(out, "%s%*s", k == first ? "\n" : "", width,
                              format_entry(matrix, k * size.m + row, size.parts).text);
        buffer_text(out, "\n");
    }
}

static numeral count_text(const result *one, int kind)
{
    numeral digits = {"-"};
    if (one->counts && !cause_is_refusal(one->failed))
        snprintf(digits.text, sizeof digits.text, "%" PRIu64, one->counts[kind]);
    return digits;
}

static void append_table_row(buffer *out, const result *one, bool alone)
{
    buffer_format(out, table_layout, shortest((double)one->index).text,
                  count_text(one, COUNT_ITERATIONS).text, count_text(one, COUNT_LOVASZ_TESTS).text,
                  count_text(one, COUNT_SWAPS).text, count_text(one, COUNT_SIZE_REDUCTIONS).text,
                  count_text(one, COUNT_FLOPS).text, cause_code(one->failed));
    if (alone && one->transform && one->size.n <= WIDEST_PRINTED) {
        append_picture(out, "transform U", one->transform, one->square);
        append_picture(out, "reduced basis B U", one->reduced, one->size);
    }
}

/* All NaN if `matrix` is NULL. */
static void append_doubles(buffer *out, const double *matrix, shape size)
{
    double *copy = buffer_extend(out, basis_doubles(size) * sizeof *copy);
    for (size_t i = 0; i < basis_doubles(size); i++)
        copy[i] = matrix ? matrix[i] : NAN;
}

static void write_result(const worker *w, const result *one, writings *text)
{
    const bool *wanted = w->stage->wanted;
    if (wanted[JSON_ROWS])
        append_json_row(&text->stream[JSON_ROWS], w, one);
    if (wanted[TABLE_ROWS])
        append_table_row(&text->stream[TABLE_ROWS], one, w->stage->at.from->file.count == 1);
    if (wanted[REDUCED_BASES])
        append_doubles(&text->stream[REDUCED_BASES], one->reduced, one->size);
    if (wanted[TRANSFORMS])
        append_doubles(&text->stream[TRANSFORMS], one->transform, one->square);
    if (wanted[INPUT_WORDS] && one->has_words)
        append_test_vectors(&text->stream[INPUT_WORDS], &text->stream[EXPECTED_WORDS], &w->trials,
                            one->place, one->index);
    if (one->failed && w->fits)
        buffer_format(&text->stream[COMPLAINTS], "matrix %" PRIu64 ": %s\n", one->index,
                      one->status.text);
}

static void take_result(result *one, const batch *trials, size_t i)
{
    one->has_words = !trials->causes[i];
    one->failed =
        one->has_words && !batch_has_basis(trials, (int)i) ? CAUSE_OF_CLIPPING : trials->causes[i];
    one->counts = trials->reports[i].counts;
    one->reduced = one->failed ? NULL : trials->reduced + i * basis_doubles(trials->size);
    one->transform = one->failed ? NULL : trials->transforms + i * transform_doubles(trials->size);
    cause_explain(one->failed, &one->status);
}

static bool work(void *state, uint64_t first, int count, tally *sums, writings *text, fault *why)
{
    worker *w = state;
    shape size = point_shape(&w->stage->at);
    result one = {.failed = cause_of_refusal(CLLL_BAD_SHAPE, 0),
                  .status = w->misfit,
                  .size = size,
                  .square = {size.n, size.n, size.parts}};
    w->traced = w->trace->length = 0;
    if (w->fits) {
        if (!batch_load(&w->trials, first, count, why))
            return false;
        batch_reduce(&w->trials);
        batch_verify(&w->trials);
    }
    for (int i = 0; i < count; i++) {
        one.index = first + i;
        one.place = i;
        if (w->fits)
            take_result(&one, &w->trials, i);
        if (one.failed)
            tally_fail(sums, (failure){one.index, one.failed});
        sums->sums[MATRICES_IN_WORDS] += one.has_words;
        if (one.has_words && w->stage->at.method->gives == GIVES_WORDS)
            sums->sums[INPUT_CLIPS] += w->trials.givens[i].input_clips;
        write_result(w, &one, text);
    }
    return true;
}

job reduce_job(const reduce_stage *stage)
{
    return (job){.context = stage,
                 .chunk = chunk_of(stage),
                 .tally = reduce_tally,
                 .writes = true,
                 .open = open_worker,
                 .work = work};
}
