#include "harness/jobs/ber/screen.h"

#include "harness/jobs/batch.h"
#include "harness/jobs/ber/coverage.h"

#include <string.h>

#define TILTED_SHARE 0.8
/* Every candidate can be kept, even where its bound underflows. */
#define LEAST_SCORE 1e-100

enum {
    PILOT_TRIALS = 4
};

typedef struct {
    const curve *line;
    batch trials;
    double usual_sum; /* of the scores of a trial's candidates */
    /* For each channel of the survey. */
    double *scores;
    number *directions;
} screened_receiver;

struct screen {
    const link_stage *stage;
    int rows, n, capacity, count;
    shrinking_law shrinking;
    screened_receiver *receivers;
    number *candidates, *basis, *scratch;
    double scores[CANDIDATES];
};

static number *weakest_direction(const screen *s, const screened_receiver *r, int i)
{
    return r->directions + (ptrdiff_t)i * (s->rows + s->n);
}

/* Fills s->basis with the directions along which the detector decides: the normals of its basis if
 * it is linear, and the Gram-Schmidt vectors if it cancels. */
static void find_directions(const screen *s, const curve *line, const double *reduced)
{
    int n = s->n, m = s->rows + n;
    bool is_dual = line->reduction.recipe.side == BASIS_DUAL;
    bool is_linear = line->detector->method == DETECT_LINEAR;
    memcpy(s->basis, reduced, sizeof *s->basis * m * n);
    if (is_linear && !is_dual)
        invert_adjoint(s->basis, m, n, s->scratch);
    if (!is_linear)
        orthogonalise(s->basis, m, n);
    /* Either kind of direction is, for the dual, the same kind over its squared length. */
    for (ptrdiff_t k = 0; (is_linear || is_dual) && k < n; k++)
        scale_by(s->basis + k * m, 1 / squared_length(s->basis + k * m, m), m);
}

/* Sets the scores, and the weakest directions unless those are NULL. */
static void score(const screen *s, screened_receiver *r, const number *channels, int count,
                  double *scores, number *directions)
{
    int m = s->rows + s->n;
    bool reduces = point_reduces(&r->line->reduction);
    batch_take(&r->trials, channels, count);
    if (reduces)
        batch_reduce(&r->trials);
    for (ptrdiff_t i = 0; i < count; i++) {
        bool has_result = reduces && r->trials.statuses[i] == CLLL_OK;
        find_directions(s, r->line,
                        (has_result ? r->trials.reduced : r->trials.bases) +
                            i * basis_doubles(r->trials.size));
        const number *weakest = s->basis;
        double least = INFINITY;
        for (ptrdiff_t k = 0; k < s->n; k++) {
            double norm = squared_length(s->basis + k * m, m);
            weakest = norm < least ? s->basis + k * m : weakest;
            least = norm < least ? norm : least;
        }
        scores[i] = fmax(exp(-least / (4 * stage_noise(s->stage))), LEAST_SCORE);
        if (directions)
            memcpy(directions + i * m, weakest, sizeof *weakest * m);
    }
}

/* A trial's candidates are the trials of a seed of its own, so the one that is kept can be made
 * again. */
static void make_candidates(const screen *s, uint64_t seed, int first, int count, number *channels)
{
    trial_key key = {.seed = seed, .trial = first, .rows = s->rows, .n = s->n};
    draw_trials(&key, count, DRAW_CHANNEL, s->rows * s->n, (double *)channels);
    for (ptrdiff_t i = 0; i < count; i++, key.trial++)
        shrinking_draw(&s->shrinking, &(uniforms){.key = key, .purpose = DRAW_CHANNEL_BIAS},
                       s->basis, channels + i * s->rows * s->n);
}

static double score_candidates(screen *s, screened_receiver *r, uint64_t seed)
{
    double sum = 0;
    for (int first = 0; first < CANDIDATES; first += s->capacity) {
        int count = CANDIDATES - first < s->capacity ? CANDIDATES - first : s->capacity;
        make_candidates(s, seed, first, count, s->candidates);
        score(s, r, s->candidates, count, s->scores + first, NULL);
    }
    for (int i = 0; i < CANDIDATES; i++)
        sum += s->scores[i];
    return sum;
}

static void add_receiver(screen *s, const curve *line, pool *memory)
{
    screened_receiver *r = &s->receivers[s->count++];
    r->scores = pool_allocate(memory, s->capacity, sizeof *r->scores);
    r->directions = pool_allocate(memory, (size_t)s->capacity * (s->rows + s->n), sizeof(number));
    r->line = line;
    batch_init(&r->trials, &line->reduction, s->capacity, memory);
    for (uint64_t seed = 0; seed < PILOT_TRIALS; seed++)
        r->usual_sum += score_candidates(s, r, seed) / PILOT_TRIALS;
}

screen *screen_new(const link_stage *stage, int capacity, pool *memory)
{
    if (screened_curves(stage) == 0)
        return NULL;
    size_t rows = stage_channel(stage)->rows, n = stage_channel(stage)->n;
    screen *s = pool_allocate(memory, 1, sizeof *s);
    *s = (screen){.stage = stage,
                  .rows = (int)rows,
                  .n = (int)n,
                  .capacity = capacity,
                  .shrinking = shrinking_law_of(stage),
                  .receivers = pool_allocate(memory, screened_curves(stage), sizeof *s->receivers),
                  .candidates = pool_allocate(memory, capacity * rows * n, sizeof(number)),
                  .basis = pool_allocate(memory, (rows + n) * n, sizeof(number)),
                  .scratch = pool_allocate(memory, n * n, sizeof(number))};
    for (int c = 0; c < stage->count; c++)
        if (is_screened(&stage->curves[c]))
            add_receiver(s, &stage->curves[c], memory);
    return s;
}

screening screen_draw(screen *s, uniforms *stream, number *h)
{
    screening drawn = {.receiver = (int)(s->count * next_uniform(stream))};
    uint64_t seed = (uint64_t)(0x1p52 * next_uniform(stream));
    score_candidates(s, &s->receivers[drawn.receiver], seed);
    int kept = next_index(stream, s->scores, CANDIDATES);
    for (int i = 0; i < CANDIDATES; i++)
        drawn.others += i == kept ? 0 : s->scores[i];
    make_candidates(s, seed, kept, 1, h);
    return drawn;
}

void screen_survey(screen *s, const number *channels, int count)
{
    for (screened_receiver *r = s->receivers; r < s->receivers + s->count; r++)
        score(s, r, channels, count, r->scores, r->directions);
}

void screen_tilt(const screen *s, int i, screening drawn, uniforms *stream, transmitter *sender)
{
    tilt along = tilt_towards(s->stage, weakest_direction(s, &s->receivers[drawn.receiver], i));
    if (next_uniform(stream) < TILTED_SHARE)
        tilt_draw(&along, stream, sender);
}

double screen_candidate_ratio(const screen *s, const number *normals)
{
    return shrinking_ratio(&s->shrinking, normals);
}

double screen_ratio(const screen *s, int i, const transmitter *sender)
{
    double sum = 0;
    for (const screened_receiver *r = s->receivers; r < s->receivers + s->count; r++) {
        tilt along = tilt_towards(s->stage, weakest_direction(s, r, i));
        sum += CANDIDATES * r->scores[i] / (r->scores[i] + r->usual_sum) *
               (1 - TILTED_SHARE + TILTED_SHARE * tilt_ratio(&along, sender));
    }
    return sum / s->count;
}

double screen_correction(const screen *s, int i, screening drawn)
{
    const screened_receiver *r = &s->receivers[drawn.receiver];
    return (r->scores[i] + drawn.others) / (r->scores[i] + r->usual_sum);
}
