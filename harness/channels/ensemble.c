#include "harness/channels/ensemble.h"

#include "support/buffer.h"
#include "support/scoped.h"
#include "support/spelling.h"
#include "support/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* x_i = rho x_i-1 + sqrt(1 - rho^2) g_i has the correlation rho^|i - j|. */
static void correlate(number *x, int count, ptrdiff_t step, double rho)
{
    double fresh = sqrt(1 - rho * rho);
    for (ptrdiff_t i = 1; i < count; i++)
        x[i * step] = rho * x[(i - 1) * step] + fresh * x[i * step];
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the table fixes the signature */
static void shape_kronecker(const ensemble *self, const trial_key *key, number *h, number *scratch)
{
    (void)scratch;
    for (ptrdiff_t k = 0; k < key->n; k++)
        correlate(h + k * key->rows, key->rows, 1, self->parameter[0]);
    for (int row = 0; row < key->rows; row++)
        correlate(h + row, key->n, key->rows, self->parameter[1]);
}

/* NOLINTNEXTLINE(readability-non-const-parameter) */
static void shape_rician(const ensemble *self, const trial_key *key, number *h, number *scratch)
{
    (void)scratch;
    double k = self->parameter[0], sight = sqrt(k / (k + 1)), scattered = sqrt(1 / (k + 1));
    for (int i = 0; i < key->rows * key->n; i++)
        h[i] = sight + scattered * h[i];
}

/* A uniform point on the sphere of C^(m + 1), less its last entry, is uniform in the ball. */
static void shape_unit_ball(const ensemble *self, const trial_key *key, number *h, number *scratch)
{
    (void)self;
    draw_gaussians(key, DRAW_SHAPING, key->n, (double *)scratch);
    for (ptrdiff_t k = 0; k < key->n; k++) {
        number *b = h + k * key->rows;
        double sum = creal(scratch[k] * conj(scratch[k]));
        for (int row = 0; row < key->rows; row++)
            sum += creal(b[row] * conj(b[row]));
        for (int row = 0; row < key->rows; row++)
            b[row] /= sqrt(sum);
    }
}

/* Q S V with Haar Q and V, and min(m, n) singular values in geometric steps down to 1 / kappa.
 * The first rows of a Haar V and the first columns of a Haar Q serve for a wide matrix. */
static void shape_conditioned(const ensemble *self, const trial_key *key, number *h,
                              number *scratch)
{
    int m = key->rows, n = key->n, rank = m < n ? m : n;
    number *q = scratch, *v = q + (ptrdiff_t)m * n, *r = v + (ptrdiff_t)n * n;
    memcpy(q, h, sizeof *h * m * rank);
    memset(h, 0, sizeof *h * m * n);
    draw_gaussians(key, DRAW_SHAPING, n * n, (double *)v);
    orthonormalise(q, m, rank, r);
    orthonormalise(v, n, n, r);
    double step = rank > 1 ? pow(self->parameter[0], -1.0 / (rank - 1)) : 1, power = 0, sigma = 1;
    for (int j = 0; j < rank; j++) {
        power += sigma * sigma;
        sigma *= step;
    }
    sigma = sqrt(m * n / power);
    for (ptrdiff_t j = 0; j < rank; j++) {
        for (ptrdiff_t k = 0; k < n; k++)
            add_scaled(h + k * m, q + j * m, sigma * v[k * n + j], m);
        sigma *= step;
    }
}

/* The strong users come first, so that LLL must move each weak column past each strong one. */
/* NOLINTNEXTLINE(readability-non-const-parameter) */
static void shape_near_far(const ensemble *self, const trial_key *key, number *h, number *scratch)
{
    (void)scratch;
    int n = key->n, near = n / 2;
    double gain = pow(10, self->parameter[0] / 10), far_power = n / (near * gain + (n - near));
    double strong = sqrt(gain * far_power), weak = sqrt(far_power);
    for (int i = 0; i < key->rows * n; i++)
        h[i] *= i < key->rows * near ? strong : weak;
}

static const struct {
    const char *name;
    void (*shape)(const ensemble *, const trial_key *, number *, number *);
    int most_parameters;
    double least, most;
    const char *rule;
} kinds[] = {
    {"gaussian", NULL, 0, 0, 0, "gaussian takes no parameter"},
    {"kronecker", shape_kronecker, 2, 0, 1 - 0x1p-53,
     "write kronecker:RHO or kronecker:RHO_RX:RHO_TX, each in [0, 1)"},
    {"rician", shape_rician, 1, 0, 1e12,
     "write rician:FACTOR with FACTOR from 0 to 1e12, not in dB"},
    {"unit-ball", shape_unit_ball, 0, 0, 0, "unit-ball takes no parameter"},
    {"conditioned", shape_conditioned, 1, 1, 1e15,
     "write conditioned:KAPPA with KAPPA from 1 to 1e15"},
    {"near-far", shape_near_far, 1, 0, 200, "write near-far:DB with DB from 0 to 200 decibels"},
    {"tdl-a", NULL, 1, 0, 1e6, "write tdl-a:NS with a delay spread from 0 to 1e6 nanoseconds"},
    {"tdl-b", NULL, 1, 0, 1e6, "write tdl-b:NS with a delay spread from 0 to 1e6 nanoseconds"},
    {"tdl-c", NULL, 1, 0, 1e6, "write tdl-c:NS with a delay spread from 0 to 1e6 nanoseconds"},
};

static bool parse_parameters(ensemble *out, int kind, char *rest)
{
    int count = 0;
    for (const char *text; (text = strsep(&rest, ":")); count++)
        if (count == kinds[kind].most_parameters || !parse_fraction(text, &out->parameter[count]) ||
            out->parameter[count] < kinds[kind].least || out->parameter[count] > kinds[kind].most)
            return false;
    if (count < 2)
        out->parameter[1] = out->parameter[0];
    int length = snprintf(out->name, sizeof out->name, "%s", kinds[kind].name);
    for (int i = 0; i < count && (i == 0 || out->parameter[1] != out->parameter[0]); i++)
        length += snprintf(out->name + length, sizeof out->name - length, ":%s",
                           shortest(out->parameter[i]).text);
    return count > 0 || kinds[kind].most_parameters == 0;
}

static bool fail_unknown(const char *text, const char *name, fault *why)
{
    buffer names SCOPED(buffer_clear) = {0};
    for (int kind = 0; kind < LENGTH(kinds); kind++)
        buffer_format(&names, " %s", kinds[kind].name);
    if (strcasecmp(name, "rayleigh") == 0)
        fault_set(why, "'%s' is not allowed; i.i.d. Rayleigh fading is called gaussian", name);
    else
        fault_set(why, "'%.100s' is not allowed; choose from " ENSEMBLE_FORMS, text);
    return suggest_name(why, name, names.data);
}

bool ensemble_parse(ensemble *out, const char *text, fault *why)
{
    char *copy SCOPED(free_text) = format_text("%s", text), *rest = copy;
    const char *name = strsep(&rest, ":");
    int kind = 0;
    while (kind < LENGTH(kinds) && strcmp(kinds[kind].name, name) != 0)
        kind++;
    *out = (ensemble){.shape = kind < LENGTH(kinds) ? kinds[kind].shape : NULL,
                      .profile = tdl_profile_named(name)};
    if (kind == LENGTH(kinds))
        return fail_unknown(text, name, why);
    return parse_parameters(out, kind, rest) ||
           FAIL(why, "'%.100s' is not allowed; %s", text, kinds[kind].rule);
}

void ensemble_set_spacing(ensemble *self, double khz)
{
    self->spacing_khz = khz;
    if (self->profile)
        self->line = delay_line_of(self->profile, self->parameter[0], khz);
}

size_t ensemble_scratch(int rows, int n)
{
    return (size_t)n * (rows + 2 * n);
}

void ensemble_draw(const ensemble *self, const trial_key *key, number *h, number *scratch)
{
    draw_gaussians(key, DRAW_CHANNEL, key->rows * key->n, (double *)h);
    if (self->shape)
        self->shape(self, key, h, scratch);
}
