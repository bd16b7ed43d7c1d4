/* What the detectors share among themselves. Layer i decides entry i, from the last to the first.
 */
#ifndef KERNELS_DETECTION_LAYERS_H
#define KERNELS_DETECTION_LAYERS_H

#include "kernels/detection/detector.h"

#include <math.h>

/* Rounds from `target` into `best`. */
void back_substitute(detector *d, detection_report *report);
/* Schnorr-Euchner enumeration from `target` into `best`. */
void sphere_search(detector *d, detection_report *report);

/* The closest of the points that were offered so far. */
typedef struct {
    const scalar *y;
    scalar *z;
    detection_report *report;
    bool has_rivals; /* or else the only point needs no distance */
    bool is_started;
    double distance;
} shortlist;

/* `point` is in the coordinates of the basis that is searched. */
void offer(detector *d, const scalar *point, shortlist *list);

/* Each offers its points, and works in `list_room`. */
void k_best(detector *d, shortlist *list);
void sample_points(detector *d, shortlist *list);
void embed(detector *d, shortlist *list);

size_t k_best_bytes(int n, int width);
double sampling_log_rho(int n, int list_size);
size_t embedding_bytes(int n, const detector_options *options);
clll_status embedding_init(detector *d, const char *isa_name);

static inline scalar plus_product(scalar sum, scalar x, scalar y)
{
    TALLY(2);
    return (scalar){sum.re + (x.re * y.re - x.im * y.im), sum.im + (x.re * y.im + x.im * y.re)};
}

/* Where entry i should be, given the entries after it. */
static inline scalar centre_of(const detector *d, const scalar *z, int i)
{
    const scalar *feedback = d->feedback + (ptrdiff_t)i * d->n;
    scalar centre = d->target[i];
    for (int j = d->n - 1; j > i; j--)
        centre = plus_product(centre, scalar_negate(feedback[j]), z[j]);
    return centre;
}

/* The nearest integer, for |x| < 2^51, without a call into libm. */
static inline double round_real(double x)
{
    return (x + 0x1.8p52) - 0x1.8p52;
}

static inline scalar round_scalar(scalar x)
{
    return (scalar){round_real(x.re), round_real(x.im)};
}

static inline scalar clip_to_levels(const detector *d, scalar x)
{
    double top = d->options.levels - 1;
    return (scalar){min_real(max_real(x.re, 0), top), min_real(max_real(x.im, 0), top)};
}

/* The least and the greatest value of a part of an entry. */
typedef struct {
    double lowest, highest;
} span;

static inline span span_of(const detector *d, bool boxed)
{
    return boxed ? (span){.lowest = 0, .highest = d->options.levels - 1}
                 : (span){.lowest = -0x1p50, .highest = 0x1p50};
}

/* The integers of a span, by rising distance from a centre. */
typedef struct {
    double centre, below, above;
} zigzag;

static inline zigzag zigzag_from(span allowed, double centre)
{
    double inside = min_real(max_real(centre, allowed.lowest), allowed.highest);
    double nearest = round_real(inside), below = nearest - (nearest > inside);
    return (zigzag){.centre = centre, .below = below, .above = below + 1};
}

static inline bool zigzag_is_spent(const zigzag *z, span allowed)
{
    return z->below < allowed.lowest && z->above > allowed.highest;
}

static inline double zigzag_next(zigzag *z, span allowed)
{
    bool can_fall = z->below >= allowed.lowest, can_rise = z->above <= allowed.highest;
    bool falls = can_fall & (!can_rise | (z->centre - z->below <= z->above - z->centre));
    double choice = falls ? z->below : z->above;
    z->below -= falls;
    z->above += !falls;
    return choice;
}

static inline double shortest_norm(const detector *d)
{
    double shortest = d->norm[0];
    for (int i = 1; i < d->n; i++)
        shortest = min_real(shortest, d->norm[i]);
    return shortest;
}

static inline double middle_level(const detector *d)
{
    return (d->options.levels - 1) / 2.0;
}

/* Each entry of y in the rows that MMSE adds. */
static inline scalar constant_entry(const detector *d)
{
    double part = sqrt(d->options.regulariser) * middle_level(d);
    return (scalar){part, part};
}

static inline bool removes_bias(const detector *d)
{
    return d->options.slices_to_constellation && d->options.regulariser > 0;
}

/* MMSE shrinks an estimate towards the middle of the constellation. The shifts are not counted,
 * because a receiver has that middle at zero. */
static inline scalar unbiased(const detector *d, scalar estimate, int i)
{
    if (!removes_bias(d))
        return estimate;
    double middle = middle_level(d);
    scalar centred = {estimate.re - middle, estimate.im - middle};
    centred = scalar_divide(centred, d->bias[i]);
    return (scalar){centred.re + middle, centred.im + middle};
}

#endif
