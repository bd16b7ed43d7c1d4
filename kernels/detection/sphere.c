/* Schnorr-Euchner enumeration. Each complex entry is two levels of the tree, real part first; a
 * node is a choice at one level whose distance is computed. */
#include "counters/cost_model.h"
#include "kernels/detection/layers.h"

#include <math.h>
#include <string.h>

#define RADIUS_STEP 1.5

typedef struct {
    detector *d;
    span allowed;
    double best;   /* squared distance of the best point so far */
    double radius; /* squared; no further than the best */
    bool first_only;
    detection_report report;
} search;

/* The next choice and the distance with it; false when no choice is left inside the radius. The
 * node limit waits for the first point, so that there always is one. */
static inline bool next_choice(search *s, zigzag *z, double norm, double before, double *choice,
                               double *distance)
{
    if (zigzag_is_spent(z, s->allowed) || before >= s->radius)
        return false;
    if (s->report.nodes >= s->d->options.node_limit && s->best < INFINITY) {
        s->report.cut_short = true;
        return false;
    }
    *choice = zigzag_next(z, s->allowed);
    s->report.nodes++;
    TALLY(COST_NODE);
    *distance = before + norm * (*choice - z->centre) * (*choice - z->centre);
    return *distance < s->radius;
}

static void descend(search *s, int i, double before)
{
    detector *d = s->d;
    scalar centre = centre_of(d, d->point, i), *entry = &d->point[i];
    s->report.flops += cost_centre(d->n, i);
    zigzag re = zigzag_from(s->allowed, centre.re), first_im = zigzag_from(s->allowed, centre.im);
    double halfway, distance;
    while (next_choice(s, &re, d->norm[i], before, &entry->re, &halfway)) {
        zigzag im = first_im;
        while (next_choice(s, &im, d->norm[i], halfway, &entry->im, &distance)) {
            if (i > 0) {
                descend(s, i - 1, distance);
            } else {
                s->best = distance;
                s->radius = s->first_only ? 0 : distance;
                memcpy(d->best, d->point, d->n * sizeof *d->best);
                return;
            }
        }
        /* No distance is finite: the channel is so weak that its filter overflowed. */
        if (s->radius == INFINITY) {
            s->report.cut_short = true;
            return;
        }
    }
}

/* Clipping can put the first point far off, and a search within its distance takes very long. So
 * the radius starts at the size of the noise and widens until it holds a point. */
static void search_outwards(search *s)
{
    int n = s->d->n;
    double bound = s->d->options.noise * (n + sqrt(n)) / RADIUS_STEP;
    s->first_only = true;
    descend(s, n - 1, 0);
    s->first_only = false;
    do {
        bound *= RADIUS_STEP;
        s->radius = min_real(s->best, bound);
        descend(s, n - 1, 0);
    } while (s->best > bound && !s->report.cut_short);
}

void sphere_search(detector *d, detection_report *report)
{
    bool boxed = d->options.method == DETECT_BOX;
    search s = {.d = d,
                .allowed = span_of(d, boxed),
                .best = INFINITY,
                .radius = INFINITY,
                .report = *report};
    memset(d->best, 0, d->n * sizeof *d->best);
    /* Distances are in the scale of norm, which is that of the input unless it was extreme. */
    if (boxed && d->options.noise > 0 && d->exponent == 0)
        search_outwards(&s);
    else
        descend(&s, d->n - 1, 0);
    s.report.flops += COST_NODE * s.report.nodes;
    s.report.cut_short |= s.best == INFINITY;
    *report = s.report;
}
