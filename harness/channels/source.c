#include "harness/channels/source.h"

#include "support/output.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    SURVEY_ENTRIES = 1 << 16, /* for each thread */
    NOT_RANKED = -1
};

const char *source_path(const source *from)
{
    return is_standard_stream(from->path) ? "standard input" : from->path;
}

static bool read_from_file(const source *from, trial_key first, int count, number *channels,
                           fault *why)
{
    ptrdiff_t entries = (ptrdiff_t)first.rows * first.n;
    if (!matrix_file_read(&from->file, first.trial, count, channels, why))
        return false;
    if (from->gram && first.rows != first.n)
        return FAIL(why, "matrix %" PRIu64 " is %d x %d, and --gram takes a square one, B^H B",
                    first.trial, first.rows, first.n);
    for (int i = 0; from->gram && i < count; i++)
        if (!factor_gram(channels + i * entries, first.n, from->file.array.form.epsilon, why))
            return FAIL_AT(why, "matrix %" PRIu64, first.trial + i);
    for (ptrdiff_t i = 0; from->gain != 0 && i < count * entries; i++)
        channels[i] *= from->gain;
    return true;
}

bool source_read(const source *from, trial_key first, int count, number *channels, number *scratch,
                 fault *why)
{
    uint64_t length = source_length(from);
    for (int run; count > 0; count -= run) {
        first.trial = length ? first.trial % length : first.trial;
        run =
            length && length - first.trial < (uint64_t)count ? (int)(length - first.trial) : count;
        if (from->path) {
            if (!read_from_file(from, first, run, channels, why))
                return FAIL_AT(why, "%s", source_path(from));
        } else if (from->ensemble.profile) {
            trial_key band = first;
            uint64_t k = first.trial % from->subcarriers, left = from->subcarriers - k;
            band.trial /= from->subcarriers;
            run = left < (uint64_t)run ? (int)left : run;
            delay_line_draw(&from->ensemble.line, band, k, run, channels, scratch);
        } else if (!from->ensemble.shape) {
            draw_trials(&first, run, DRAW_CHANNEL, first.rows * first.n, (double *)channels);
        } else {
            run = 1;
            ensemble_draw(&from->ensemble, &first, channels, scratch);
        }
        first.trial += run;
        channels += (ptrdiff_t)run * first.rows * first.n;
    }
    return true;
}

bool source_check_one_shape(const source *from, fault *why)
{
    uint64_t end = matrix_file_run_end(&from->file, 0);
    if (end == from->file.count)
        return true;
    int rows, n, other_rows, other_n;
    matrix_file_shape(&from->file, 0, &rows, &n);
    matrix_file_shape(&from->file, end, &other_rows, &other_n);
    return FAIL(why,
                "%s: matrix %" PRIu64
                " is %d x %d, but the first is %d x %d; only reduce takes mixed shapes",
                from->path, end, other_rows, other_n, rows, n);
}

typedef struct {
    long double energy, entries;
} power_sum;

static void add_power(power_sum *sum, const number *h, int entries)
{
    long double own = 0;
    for (int i = 0; i < entries; i++)
        own += (long double)creal(h[i]) * creal(h[i]) + (long double)cimag(h[i]) * cimag(h[i]);
    sum->energy += isfinite(own) ? own : 0;
    sum->entries += isfinite(own) ? entries : 0;
}

static void note_rank(flaws *found, uint64_t index, int rank, int full)
{
    if (rank == 0 && found->zero++ == 0)
        found->first_zero = index;
    if (rank <= 0 || rank == full)
        return;
    if (found->deficient++ == 0) {
        found->first_deficient = index;
        found->least_rank = found->most_rank = rank;
    }
    found->least_rank = rank < found->least_rank ? rank : found->least_rank;
    found->most_rank = rank > found->most_rank ? rank : found->most_rank;
}

/* Overwrites the channels. */
static void find_flaws(source *from, trial_key first, int count, number *channels, int threads)
{
    int entries = first.rows * first.n, *ranks = allocate(count, sizeof *ranks);
    const array_form *form = &from->file.array.form;
    /* An error of epsilon in B^H B can hide a Gram-Schmidt length of its square root. */
    double epsilon = from->gram ? sqrt(form->epsilon) / first.n : form->epsilon;
    double resolution = from->gram ? 0 : form->resolution;
    pattern_signs before = from->found.patterns;
    unsigned shown = before.shown, broken = before.broken;
#pragma omp parallel for num_threads(threads) if (count > 1) reduction(| : shown, broken)
    for (ptrdiff_t i = 0; i < count; i++) {
        number *h = channels + i * entries;
        ranks[i] = NOT_RANKED;
        if (first.n > MOST_COLUMNS || !all_finite(h, entries))
            continue;
        pattern_signs own =
            find_patterns(h, first.rows, first.n, form->epsilon, before.broken | broken);
        shown |= own.shown;
        broken |= own.broken;
        ranks[i] = numerical_rank(h, first.rows, first.n, epsilon, resolution);
    }
    from->found.patterns = (pattern_signs){.shown = shown, .broken = broken};
    for (int i = 0; i < count; i++)
        note_rank(&from->found, first.trial + i, ranks[i],
                  first.rows < first.n ? first.rows : first.n);
    free(ranks);
}

bool source_survey(source *from, bool normalise, int threads, fault *why)
{
    number *channels = NULL;
    power_sum power = {0, 0};
    bool read = true;
    from->hash = HASH_START;
    for (uint64_t first = 0, same_until = 0, count; read && first < from->file.count;
         first += count) {
        trial_key key = {.trial = first};
        same_until = first == same_until ? matrix_file_run_end(&from->file, first) : same_until;
        matrix_file_shape(&from->file, first, &key.rows, &key.n);
        size_t entries = (size_t)key.rows * key.n,
               most = SURVEY_ENTRIES * (size_t)threads / entries + 1;
        count = same_until - first < most ? same_until - first : most;
        channels = reallocate(channels, count * entries, sizeof *channels);
        if (!(read = source_read(from, key, (int)count, channels, NULL, why)))
            break;
        from->hash = hash_bytes(from->hash, channels, count * entries * sizeof *channels);
        for (size_t i = 0; i < count; i++)
            add_power(&power, channels + i * entries, (int)entries);
        find_flaws(from, key, (int)count, channels, threads);
    }
    free(channels);
    from->gain = normalise && power.energy > 0 ? (double)sqrtl(power.entries / power.energy) : 0;
    from->found.power = normalise || power.energy == 0 ? 1 : power.energy / power.entries;
    return read;
}

json_t *source_describe(const source *from)
{
    return from->path ? describe_file(&from->file, source_path(from), from->gram) : json_null();
}
