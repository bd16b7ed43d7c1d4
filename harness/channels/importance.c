#include "harness/channels/importance.h"

#include "harness/channels/singular.h"

#include <math.h>

#define PLAIN_SHARE 0.5
/* Squared. It leaves out less than a hundredth of a tail of 1e-12 at any n that is offered. */
#define LEAST_DISTANCE 1e-16

static singular_law law_of(int n)
{
    return (singular_law){
        .n = n, .freedom = 1, .least = LEAST_DISTANCE, .usual = LEAST_DISTANCE, .most = 1};
}

/* The first two numbers of a trial's stream choose its law and round its weight. */
typedef struct {
    uniforms rest;
    bool is_plain;
    double rounding;
} lot;

static lot draw_lot(const trial_key *key)
{
    lot drawn = {.rest = {.key = *key, .purpose = DRAW_CHANNEL_BIAS}};
    drawn.is_plain = next_uniform(&drawn.rest) < PLAIN_SHARE;
    drawn.rounding = next_uniform(&drawn.rest);
    return drawn;
}

static const number *normals_of(const trial_key *key, const number *h, number *scratch)
{
    find_normals(h, key->rows, key->n, scratch, scratch + (ptrdiff_t)key->rows * key->n);
    return scratch;
}

static void shape_mixture(const ensemble *self, const trial_key *key, number *h, number *scratch)
{
    (void)self;
    lot drawn = draw_lot(key);
    singular_law law = law_of(key->n);
    if (!drawn.is_plain)
        singular_draw(&law, &drawn.rest, normals_of(key, h, scratch), key->rows, h);
}

void ensemble_use_importance(ensemble *self)
{
    self->shape = shape_mixture;
    self->importance = true;
}

channel_weight weigh_channel(const trial_key *key, const number *h, number *scratch)
{
    lot drawn = draw_lot(key);
    singular_law law = law_of(key->n);
    double ratio = singular_ratio(&law, normals_of(key, h, scratch), key->rows);
    int exponent;
    double mantissa = 2 * frexp(1 / (PLAIN_SHARE + (1 - PLAIN_SHARE) * ratio), &exponent);
    return (channel_weight){drawn.is_plain, 2 - exponent - (drawn.rounding < mantissa - 1)};
}

double weight_of(int halvings)
{
    return ldexp(1 / PLAIN_SHARE, -halvings);
}

double undrawn_share(int n)
{
    singular_law law = law_of(n);
    return singular_beyond(&law);
}
