/* Whether the samples of a file are plainly like their neighbours. The distance of two channels is
 * 1 - |<A, B>|^2 / (|A|^2 |B|^2), which neither a gain nor a common phase changes. That of
 * neighbours is held against that of any two, since a line of sight makes all channels alike and
 * leaves them independent. */
#include "harness/channels/bands.h"
#include "support/scoped.h"
#include "support/warning.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    FEWEST_CHANNELS = 8,
    FEWEST_PAIRS = 3,
    MOST_PAIRS = 256,
    MOST_ENTRIES_READ = 1 << 22
};

/* Neighbours are alike below the first of these shares of the usual distance if that is so many
 * standard errors away, and below the second in any case. */
#define NEAR 0.75
#define STANDARD_ERRORS 5
#define VERY_NEAR 0.05
/* Channels that are all this close differ by a factor and by rounding. */
#define NO_DISTANCE 1e-9

typedef struct {
    double pairs, mean, variance;
} distances;

static bool read_scaled(const source *from, trial_key key, number *h)
{
    fault ignored;
    int entries = key.rows * key.n;
    double largest = 0;
    if (!source_read(from, key, 1, h, NULL, &ignored) || !all_finite(h, entries))
        return false;
    for (int i = 0; i < entries; i++)
        largest = fmax(largest, fmax(fabs(creal(h[i])), fabs(cimag(h[i]))));
    scale_by(h, 1 / largest, entries);
    return isnormal(largest);
}

/* Of drawn pairs that are `lag` trials apart or, if that is 0, any way apart. */
static distances measure_pairs(const source *from, uint64_t lag, bool skips_copies)
{
    trial_key one = {0};
    matrix_file_shape(&from->file, 0, &one.rows, &one.n);
    int entries = one.rows * one.n;
    uint64_t count = from->file.count;
    SCOPED(free_array) number *a = allocate(2 * (size_t)entries, sizeof *a);
    number *b = a + entries;
    double pairs = 0, sum = 0, squares = 0;
    for (int pair = 0; pair < MOST_PAIRS && pair <= MOST_ENTRIES_READ / entries; pair++) {
        uint32_t bits[4];
        draw_bits(&(trial_key){0}, DRAW_CHANNEL, pair, bits);
        uint64_t apart = lag ? lag : 1 + ((uint64_t)bits[2] << 32 | bits[3]) % (count - 1);
        one.trial = ((uint64_t)bits[0] << 32 | bits[1]) % (count - lag);
        trial_key other = one;
        other.trial += apart;
        if (!read_scaled(from, one, a) || !read_scaled(from, other, b) ||
            (skips_copies && memcmp(a, b, entries * sizeof *a) == 0))
            continue;
        double distance =
            1 - pow(cabs(inner_product(a, b, entries)), 2) /
                    creal(inner_product(a, a, entries) * inner_product(b, b, entries));
        pairs++;
        sum += distance;
        squares += distance * distance;
    }
    return (distances){pairs, sum / pairs, fmax(squares / pairs - pow(sum / pairs, 2), 0)};
}

static bool is_near(distances near, distances any, double samples)
{
    double pairs = fmin(fmin(near.pairs, any.pairs), samples - 1);
    double error = sqrt((near.variance + any.variance) / pairs);
    return pairs >= FEWEST_PAIRS && any.mean > NO_DISTANCE &&
           (near.mean < VERY_NEAR * any.mean ||
            (near.mean < NEAR * any.mean && any.mean - near.mean > STANDARD_ERRORS * error));
}

static void warn(const source *from, uint64_t lag, distances near, distances any)
{
    bool banded = band_length(from) > 1;
    char which[64];
    if (lag == band_length(from))
        snprintf(which, sizeof which, "neighbouring %s", banded ? "bands" : "channels");
    else
        snprintf(which, sizeof which, "%s that are %" PRIu64 " apart",
                 banded ? "bands" : "channels", lag / band_length(from));
    raise_warning("%s: %s are alike (a correlation of %.2f, against %.2f for any two channels), so "
                  "the intervals, which take them for independent, are too narrow; %s",
                  source_path(from), which, sqrt(fmax(1 - near.mean, 0)),
                  sqrt(fmax(1 - any.mean, 0)),
                  banded ? "make the bands wider, by --subcarriers N or by naming more of --axes "
                           "subcarrier or symbol"
                         : "say where the bands are, by --subcarriers N or by the names subcarrier "
                           "and symbol in --axes");
}

void warn_if_alike(const source *from, bool copies_are_known)
{
    if (!from->path || from->file.count < FEWEST_CHANNELS)
        return;
    const matrix_view *view = &from->file.view;
    uint64_t band = band_length(from), samples = from->file.count / band, step = 1, tried = 0;
    distances any = measure_pairs(from, 0, copies_are_known);
    /* The next band, and the next along each axis that lies outside one. */
    for (int k = 0; k == 0 || k < view->stack_runs; step *= view->stack[k++].length) {
        uint64_t lag = step > band ? step : band;
        if (lag == tried || lag % band != 0 || lag >= from->file.count)
            continue;
        distances near = measure_pairs(from, tried = lag, copies_are_known);
        if (is_near(near, any, (double)samples)) {
            warn(from, lag, near, any);
            return;
        }
    }
}
