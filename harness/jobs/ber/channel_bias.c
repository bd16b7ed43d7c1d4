#include "harness/jobs/ber/channel_bias.h"

#include <gsl/gsl_sf_gamma.h>
#include <string.h>

/* No squared distance is made smaller, which leaves the kernels and the verifier five digits. */
#define SMALLEST_DISTANCE 1e-20
/* How far the singular law reaches, in probability. Most draws go this far below an error of
 * diversity 1, which finds floors with a small constant. */
#define DEPTH_BELOW_FLOOR 1e-7
/* The others go this far below one of full diversity. They are few, as the verifier needs its
 * higher precision for them. */
#define DEPTH_BELOW_FULL 1e-5
/* A distance that is this many times the critical one, beyond its mean, causes no errors. */
#define HARMLESS 20

/* The columns themselves make most of the short vectors, so the smallest scale gets this share. */
#define FIRST_SHARE 0.3
/* A discrete Gaussian has less than 1e-9 of its weight beyond this many scales. */
#define REACH 4.5

enum {
    SIZES = 2 /* of H v: the variance of the law, and twice that */
};

const number gaussian_units[UNITS] = {1, I, -1, -I};

int next_index(uniforms *stream, const double *weights, int count)
{
    double left = 0;
    int chosen = 0;
    for (int i = 0; i < count; i++)
        left += weights[i];
    left *= next_uniform(stream);
    for (int i = 0; i < count && left > 0; i++) {
        chosen = weights[i] > 0 ? i : chosen;
        left -= weights[i];
    }
    return chosen;
}

/* Two points at a squared distance d are confused with a chance of about exp(-d / this). */
static double critical_distance(const link_stage *stage)
{
    return fmin(4 * stage_noise(stage), 1);
}

singular_law singular_law_of(const link_stage *stage)
{
    int rows = stage_channel(stage)->rows, n = stage_channel(stage)->n, freedom = rows - n + 1;
    double critical = critical_distance(stage);
    double usual = fmax(critical * pow(DEPTH_BELOW_FLOOR, 1.0 / freedom), SMALLEST_DISTANCE);
    double least = exp((rows * log(critical) + log(DEPTH_BELOW_FULL)) / freedom);
    return (singular_law){.n = n,
                          .freedom = freedom,
                          .least = fmax(fmin(least, usual), SMALLEST_DISTANCE),
                          .usual = usual,
                          .most = fmin(critical * (freedom + HARMLESS), freedom),
                          .log_gamma = gsl_sf_lngamma(freedom)};
}

shrinking_law shrinking_law_of(const link_stage *stage)
{
    shrinking_law law = {.rows = stage_channel(stage)->rows, .n = stage_channel(stage)->n};
    double least = stage_regulariser(stage), most = law.n * critical_distance(stage);
    for (int j = 0; j < SHRINKING_FACTORS; j++)
        law.factor[j] = fmin(least * pow(most / least, j / (SHRINKING_FACTORS - 1.0)), 1);
    return law;
}

/* With the chosen column put last, its Gram-Schmidt vector is its normal. */
void shrinking_draw(const shrinking_law *law, uniforms *stream, number *scratch, number *h)
{
    ptrdiff_t rows = law->rows, last = (law->n - 1) * rows;
    ptrdiff_t column = (ptrdiff_t)(law->n * next_uniform(stream)) * rows;
    double factor = law->factor[(int)(SHRINKING_FACTORS * next_uniform(stream))];
    memcpy(scratch, h, sizeof *h * (last + rows));
    memcpy(scratch + column, h + last, sizeof *h * rows);
    memcpy(scratch + last, h + column, sizeof *h * rows);
    orthogonalise(scratch, law->rows, law->n);
    add_scaled(h + column, scratch + last, sqrt(factor) - 1, law->rows);
}

double shrinking_ratio(const shrinking_law *law, const number *normals)
{
    double sum = 0;
    for (ptrdiff_t k = 0; k < law->n; k++) {
        double distance = squared_length(normals + k * law->rows, law->rows);
        for (int j = 0; j < SHRINKING_FACTORS; j++)
            sum += exp(distance - distance / law->factor[j] -
                       (law->rows - law->n + 1) * log(law->factor[j]));
    }
    return sum / (law->n * SHRINKING_FACTORS);
}

double chance_of_singular(const link_stage *stage)
{
    singular_law law = singular_law_of(stage);
    law.least = stage_noise(stage);
    return fmin(singular_beyond(&law), 1);
}

/* The sum of exp(-k^2 / s^2) over the integers, by Poisson's formula. */
static double theta(double squared_scale)
{
    double sum = 1;
    for (int k = 1; k <= 6; k++)
        sum += 2 * exp(-M_PI * M_PI * squared_scale * k * k);
    return sqrt(M_PI * squared_scale) * sum;
}

/* Each v is short with a chance in proportion to ||v||^(-2 rows), so on a square channel every
 * octave of ||v|| matters alike, up to where the whole lattice is as small as the noise. */
void short_law_init(short_law *law, const link_stage *stage)
{
    int rows = stage_channel(stage)->rows, n = stage_channel(stage)->n;
    double critical = critical_distance(stage), first = 1 / log(4 * n), rest = 0;
    double last = fmin(pow(critical, 1 - n), critical / SMALLEST_DISTANCE);
    *law = (short_law){.rows = rows,
                       .n = n,
                       .scales = (int)fmin(fmax(log2(last / first), 1) + 1, MOST_SCALES),
                       .variance = critical};
    for (int j = 1; j < law->scales; j++)
        rest += law->share[j] = exp2((1 - j) * (rows - n));
    for (int j = 0; j < law->scales; j++) {
        law->squared_scale[j] = ldexp(first, j);
        law->share[j] = j == 0 ? FIRST_SHARE : law->share[j] * (1 - FIRST_SHARE) / rest;
        double log_all = 2 * n * log(theta(law->squared_scale[j]));
        law->log_factor[j] = log(law->share[j]) - log_all - log(-expm1(-log_all));
    }
}

static double draw_integer(uniforms *stream, double squared_scale)
{
    double reach = ceil(REACH * sqrt(squared_scale));
    for (;;) {
        double k = floor((2 * reach + 1) * next_uniform(stream)) - reach;
        if (next_uniform(stream) < exp(-k * k / squared_scale))
            return k;
    }
}

/* H v is CN(0, ||v||^2 I) and independent of what H does across v, so it can be scaled alone. */
void short_draw(const short_law *law, uniforms *stream, number *v, number *image, number *h)
{
    double squared_scale = law->squared_scale[next_index(stream, law->share, law->scales)], norm;
    double variance = law->variance * (1 + floor(SIZES * next_uniform(stream)));
    do {
        for (int i = 0; i < 2 * law->n; i++)
            ((double *)v)[i] = draw_integer(stream, squared_scale);
        norm = squared_length(v, law->n);
    } while (norm == 0);
    memset(image, 0, law->rows * sizeof *image);
    for (ptrdiff_t k = 0; k < law->n; k++)
        add_scaled(image, h + k * law->rows, v[k], law->rows);
    for (ptrdiff_t k = 0; k < law->n; k++)
        add_scaled(h + k * law->rows, image, conj(v[k]) * ((sqrt(variance / norm) - 1) / norm),
                   law->rows);
}

double short_ratio(const short_law *law, double v_norm, double image_norm)
{
    double sum = 0;
    for (int size = 1; size <= SIZES; size++) {
        double variance = law->variance * size;
        double log_given_v =
            law->rows * log(v_norm / variance) - image_norm / variance + image_norm / v_norm;
        for (int j = 0; j < law->scales; j++) {
            double log_term = log_given_v + law->log_factor[j] - v_norm / law->squared_scale[j];
            sum += log_term > NEGLIGIBLE_LOG_RATIO ? exp(log_term) : 0;
        }
    }
    return sum * UNITS / SIZES;
}
