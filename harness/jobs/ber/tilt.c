#include "harness/jobs/ber/tilt.h"

enum {
    MOST_LEVELS = 16,
    STEPS_TO_THRESHOLD = 6
};

/* Symbols are bounded, so they may never reach the threshold. Theta then stops at this multiple of
 * what Gaussian symbols would need. */
#define MOST_THETA 16
/* A larger ratio leaves a trial no weight to speak of. */
#define MOST_LOG_RATIO 400

/* Sets weights in proportion to exp(-slope x) for the centred levels x of one axis. Returns the log
 * of the mean of that, and adds the tilted mean of -slope x to `mean`. */
static double tilt_levels(int levels, double slope, double *weights, double *mean)
{
    double middle = (levels - 1) / 2.0, step = exp(-fabs(slope)), weight = 1, sum = 0, moment = 0;
    for (int k = 0; k < levels; k++) {
        weights[slope > 0 ? k : levels - 1 - k] = weight;
        sum += weight;
        moment += weight * (middle - k);
        weight *= step;
    }
    *mean += fabs(slope) * moment / sum;
    return fabs(slope) * middle + log(sum / levels);
}

/* Sets log_mean, and returns the tilted mean of theta T. */
static double evaluate(const link_stage *stage, tilt *along)
{
    int rows = stage_channel(stage)->rows, n = stage_channel(stage)->n;
    const double *lower = (const double *)(along->direction + rows);
    double sigma = sqrt(stage_regulariser(stage)), weights[MOST_LEVELS];
    double mean = along->theta * along->theta * stage_noise(stage) *
                  squared_length(along->direction, rows) / 2;
    along->log_mean = mean / 2;
    for (int axis = 0; axis < 2 * n; axis++)
        along->log_mean +=
            tilt_levels(stage->alphabet.levels, along->theta * sigma * lower[axis], weights, &mean);
    return mean;
}

tilt tilt_towards(const link_stage *stage, const number *direction)
{
    const point *channel = stage_channel(stage);
    double threshold = squared_length(direction, channel->rows + channel->n) / 2;
    double gaussian = 1 / stage_noise(stage);
    tilt along = {.direction = direction, .theta = gaussian};
    double mean = evaluate(stage, &along);
    for (int step = 0; step < STEPS_TO_THRESHOLD; step++) {
        along.theta = fmin(along.theta * (along.theta * threshold / mean), MOST_THETA * gaussian);
        mean = evaluate(stage, &along);
    }
    return along;
}

void tilt_draw(const tilt *along, uniforms *stream, transmitter *sender)
{
    const link_stage *stage = sender->stage;
    int rows = stage_channel(stage)->rows, n = stage_channel(stage)->n;
    int levels = stage->alphabet.levels;
    ptrdiff_t vector = (ptrdiff_t)(stage->vectors * next_uniform(stream));
    number factor = along->theta * next_unit(stream);
    double weights[MOST_LEVELS], ignored = 0;
    add_scaled(sender->noise + vector * rows, along->direction,
               factor * sqrt(stage_noise(stage)) / 2, rows);
    for (int k = 0; k < n; k++) {
        number slope = factor * sender->sigma * along->direction[rows + k];
        tilt_levels(levels, creal(slope), weights, &ignored);
        int re = next_index(stream, weights, levels);
        tilt_levels(levels, cimag(slope), weights, &ignored);
        sender->sent[vector * n + k] = number_of(re, next_index(stream, weights, levels));
    }
}

double tilt_ratio(const tilt *along, const transmitter *sender)
{
    const link_stage *stage = sender->stage;
    int rows = stage_channel(stage)->rows, n = stage_channel(stage)->n;
    double middle = (stage->alphabet.levels - 1) / 2.0, sum = 0;
    for (ptrdiff_t v = 0; v < stage->vectors; v++) {
        number product = sqrt(stage_noise(stage)) *
                         inner_product(along->direction, sender->noise + v * rows, rows);
        for (int k = 0; k < n; k++)
            product += sender->sigma * conj(along->direction[rows + k]) *
                       (number_of(middle, middle) - sender->sent[v * n + k]);
        double parts[UNITS] = {creal(product), cimag(product), -creal(product), -cimag(product)};
        for (int unit = 0; unit < UNITS; unit++)
            sum += exp(fmin(along->theta * parts[unit] - along->log_mean, MOST_LOG_RATIO));
    }
    return sum / (UNITS * stage->vectors);
}
