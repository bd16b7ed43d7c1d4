/* An error needs a bad channel, and noise that reaches half-way to another point. The laws of the
 * channel are in channel_bias.c. The noise of one vector is moved half-way along a direction in
 * which some detector is weak: a Gram-Schmidt vector of the LLL-reduced channel, or the normal of a
 * column to the others. A further law, in screen.c, serves MMSE receivers with a fixed budget.
 *
 * The density of the short-vector law is a sum over all v. So only its draws in which v turns out
 * to be the shortest column of the reduced channel count, and the others get no weight. That leaves
 * one term, and the estimate is still unbiased, because that column depends on H alone. */
#include "harness/jobs/ber/importance.h"

#include "harness/jobs/ber/coverage.h"
#include "harness/jobs/ber/screen.h"
#include "kernels/reducer.h"

#include <string.h>

typedef enum {
    OWN_LAW,
    SINGULAR_LAW,
    SHORT_LAW,
    SCREENED_LAW,
    LAWS
} channel_law;

static const double plain_shares[LAWS] = {[OWN_LAW] = 0.2, [SINGULAR_LAW] = 0.4, [SHORT_LAW] = 0.4};
static const double shares_with_screen[LAWS] = {
    [OWN_LAW] = 0.2, [SINGULAR_LAW] = 0.1, [SHORT_LAW] = 0.25, [SCREENED_LAW] = 0.45};

/* Of the trials on a biased channel. */
#define MOVED_NOISE_SHARE 0.5
#define PROBE_DELTA 0.99

enum {
    FAMILIES = 2 /* of n directions each */
};

struct sampler {
    const link_stage *stage;
    int rows, n;
    singular_law singular;
    short_law short_vectors;
    screen *screen; /* NULL unless a curve needs it */
    const double *shares;
    clll_reducer *reducer;
    /* For each channel of the chunk. */
    channel_law *laws;
    number *vectors;
    screening *screenings;
    /* Of the channel at hand. The directions are the normals, then the Gram-Schmidt vectors. */
    number *directions, *transform, *scratch;
    double *chances;
};

sampler *sampler_new(const link_stage *stage, int capacity, pool *memory)
{
    int rows = stage_channel(stage)->rows, n = stage_channel(stage)->n;
    kernel_settings settings = {.algorithm = algorithm_find("lll"),
                                .isa = stage_channel(stage)->options.isa,
                                .delta = PROBE_DELTA};
    size_t size = reducer_size(rows, n, &settings), entries = (size_t)rows * n;
    sampler *s = pool_allocate(memory, 1, sizeof *s);
    *s = (sampler){.stage = stage,
                   .rows = rows,
                   .n = n,
                   .singular = singular_law_of(stage),
                   .screen = screen_new(stage, capacity, memory),
                   .shares = screened_curves(stage) > 0 ? shares_with_screen : plain_shares,
                   .screenings = pool_allocate(memory, capacity, sizeof *s->screenings),
                   .laws = pool_allocate(memory, capacity, sizeof *s->laws),
                   .vectors = pool_allocate(memory, (size_t)capacity * n, sizeof(number)),
                   .directions = pool_allocate(memory, FAMILIES * entries, sizeof(number)),
                   .transform = pool_allocate(memory, (size_t)n * n, sizeof(number)),
                   .scratch = pool_allocate(memory, entries, sizeof(number)),
                   .chances = pool_allocate(memory, (size_t)FAMILIES * n, sizeof(double))};
    short_law_init(&s->short_vectors, stage);
    reducer_init(&s->reducer, pool_allocate(memory, size, 1), size, rows, n, &settings);
    return s;
}

static number *direction(const sampler *s, int k)
{
    return s->directions + (ptrdiff_t)k * s->rows;
}

static void scale_direction(const sampler *s, int k, double factor)
{
    scale_by(direction(s, k), factor, s->rows);
}

static void bias_channel(sampler *s, int i, uint64_t index, number *h)
{
    uniforms stream = {.key = stage_key(s->stage, index), .purpose = DRAW_CHANNEL_BIAS};
    s->laws[i] = next_index(&stream, s->shares, LAWS);
    if (s->laws[i] == SINGULAR_LAW) {
        find_normals(h, s->rows, s->n, s->directions, s->scratch);
        singular_draw(&s->singular, &stream, s->directions, s->rows, h);
    } else if (s->laws[i] == SHORT_LAW) {
        short_draw(&s->short_vectors, &stream, s->vectors + (ptrdiff_t)i * s->n, s->scratch, h);
    } else if (s->laws[i] == SCREENED_LAW) {
        s->screenings[i] = screen_draw(s->screen, &stream, h);
    }
}

void sampler_bias_channels(sampler *s, uint64_t first, int count, number *channels)
{
    for (int i = 0; i < count; i++)
        bias_channel(s, i, first + i, channels + (ptrdiff_t)i * s->rows * s->n);
    if (s->screen)
        screen_survey(s->screen, channels, count);
}

static bool are_associates(const number *u, const number *v, int n)
{
    for (int unit = 0; unit < UNITS; unit++) {
        int k = 0;
        while (k < n && u[k] == gaussian_units[unit] * v[k])
            k++;
        if (k == n)
            return true;
    }
    return false;
}

/* Sets the second family of directions. Returns the v of the shortest reduced column, with that
 * column's squared length; or NULL if LLL refuses, and then the normals serve twice. */
static const number *find_short_vector(sampler *s, const number *h, double *image_norm)
{
    int n = s->n, shortest = 0;
    number *reduced = direction(s, n);
    destination target = {.reduced = (double *)reduced, .transform = (double *)s->transform};
    if (reducer_run(s->reducer, 1, (const double *)h, target, NULL) != CLLL_OK) {
        memcpy(reduced, s->directions, sizeof *h * s->rows * n);
        return NULL;
    }
    *image_norm = INFINITY;
    for (int k = 0; k < n; k++) {
        double norm = squared_length(direction(s, n + k), s->rows);
        shortest = norm < *image_norm ? k : shortest;
        *image_norm = fmin(norm, *image_norm);
    }
    orthonormalise(reduced, s->rows, n, s->scratch);
    for (int k = 0; k < n; k++)
        scale_direction(s, n + k, creal(s->scratch[k * n + k]));
    return s->transform + (ptrdiff_t)shortest * n;
}

/* Halves the directions, in units of the noise. Within its family, each gets the chance that the
 * true noise reaches it. */
static void set_chances(sampler *s)
{
    double factor = 0.5 / sqrt(stage_noise(s->stage));
    for (int first = 0; first < FAMILIES * s->n; first += s->n) {
        double *chances = s->chances + first, least = INFINITY, sum = 0;
        for (int k = 0; k < s->n; k++) {
            scale_direction(s, first + k, factor);
            chances[k] = squared_length(direction(s, first + k), s->rows);
            least = fmin(least, chances[k]);
        }
        for (int k = 0; k < s->n; k++)
            sum += chances[k] =
                least - chances[k] > NEGLIGIBLE_LOG_RATIO ? exp(least - chances[k]) : 0;
        for (int k = 0; k < s->n; k++)
            chances[k] /= FAMILIES * sum;
    }
}

static void move_noise(const sampler *s, uniforms *stream, number *noise)
{
    ptrdiff_t vector = (ptrdiff_t)(s->stage->vectors * next_uniform(stream));
    number unit = next_unit(stream);
    add_scaled(noise + vector * s->rows,
               direction(s, next_index(stream, s->chances, FAMILIES * s->n)), unit, s->rows);
}

/* For a move by a, the ratio is exp(2 Re <a, w> - ||a||^2). */
static double moved_noise_ratio(const sampler *s, const number *noise)
{
    double sum = 0;
    for (int k = 0; k < FAMILIES * s->n; k++) {
        const number *move = direction(s, k);
        double norm = squared_length(move, s->rows);
        for (ptrdiff_t v = 0; v < s->stage->vectors && s->chances[k] > 0; v++) {
            number along = inner_product(move, noise + v * s->rows, s->rows);
            double parts[UNITS] = {creal(along), cimag(along), -creal(along), -cimag(along)};
            for (int unit = 0; unit < UNITS; unit++)
                if (2 * parts[unit] - norm > NEGLIGIBLE_LOG_RATIO)
                    sum += s->chances[k] * exp(2 * parts[unit] - norm);
        }
    }
    return sum / (UNITS * s->stage->vectors);
}

trial_weight sampler_bias_noise(sampler *s, int i, uint64_t index, const number *h,
                                transmitter *sender)
{
    uniforms stream = {.key = stage_key(s->stage, index), .purpose = DRAW_NOISE_BIAS};
    double image_norm = 0;
    find_normals(h, s->rows, s->n, s->directions, s->scratch);
    const number *v = find_short_vector(s, h, &image_norm);
    if (s->laws[i] == SHORT_LAW &&
        !(v && are_associates(v, s->vectors + (ptrdiff_t)i * s->n, s->n)))
        return (trial_weight){.weight = 0};
    double biased = s->shares[SINGULAR_LAW] * singular_ratio(&s->singular, s->directions, s->rows);
    if (v)
        biased += s->shares[SHORT_LAW] *
                  short_ratio(&s->short_vectors, squared_length(v, s->n), image_norm);
    bool from_screen = s->laws[i] == SCREENED_LAW;
    /* The screen needs the normals as they are, which set_chances scales. */
    double candidate = s->screen ? screen_candidate_ratio(s->screen, s->directions) : 0;
    set_chances(s);
    if (from_screen)
        screen_tilt(s->screen, i, s->screenings[i], &stream, sender);
    else if (s->laws[i] != OWN_LAW && next_uniform(&stream) < MOVED_NOISE_SHARE)
        move_noise(s, &stream, sender->noise);
    if (biased > 0)
        biased *= 1 - MOVED_NOISE_SHARE + MOVED_NOISE_SHARE * moved_noise_ratio(s, sender->noise);
    if (candidate > 0)
        biased += s->shares[SCREENED_LAW] * candidate * screen_ratio(s->screen, i, sender);
    double correction = from_screen ? screen_correction(s->screen, i, s->screenings[i]) : 1;
    return (trial_weight){.weight = correction / (s->shares[OWN_LAW] + biased),
                          .is_typical = s->laws[i] == OWN_LAW,
                          .is_screened = from_screen};
}

/* No channel has more than half of its bits wrong on average. */
double unsampled_rate(const link_stage *stage)
{
    singular_law law = singular_law_of(stage);
    return singular_beyond(&law) / 2;
}

/* A kind of channel that none of M candidates showed is, with 95% confidence, under 3 / M of them.
 */
double unscreened_rate(const link_stage *stage, double screened_trials)
{
    double candidates = screened_trials / screened_curves(stage) * CANDIDATES;
    return chance_of_singular(stage) * 3 / candidates / 2;
}
