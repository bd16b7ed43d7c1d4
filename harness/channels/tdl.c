#include "harness/channels/tdl.h"

#include "harness/channels/products.h"

#include <math.h>
#include <string.h>

enum {
    /* A phase is computed afresh at each multiple of this subcarrier, and turned on from there. */
    PHASE_RUN = 32,
    /* The number of columns is below 2^11, so the bits above it tell the taps' streams apart. */
    TAP_SHIFT = 11
};

/* TR 38.901 Table 7.7.2-1 */
static const tdl_profile tdl_a = {
    .taps = 23,
    .delay = {0,      0.3819, 0.4025, 0.5868, 0.461,  0.5375, 0.6708, 0.575,
              0.7618, 1.5375, 1.8978, 2.2242, 2.1718, 2.4942, 2.5119, 3.0582,
              4.081,  4.4579, 4.5695, 4.7966, 5.0066, 5.3043, 9.6586},
    .power_db = {-13.4, 0,     -2.2,  -4,    -6,    -8.2,  -9.9,  -10.5, -7.5,  -15.9, -6.6, -16.7,
                 -12.4, -15.2, -10.8, -11.3, -12.7, -16.2, -18.3, -18.9, -16.6, -19.9, -29.7}};

/* TR 38.901 Table 7.7.2-2 */
static const tdl_profile tdl_b = {
    .taps = 23,
    .delay = {0,      0.1072, 0.2155, 0.2095, 0.287,  0.2986, 0.3752, 0.5055,
              0.3681, 0.3697, 0.57,   0.5283, 1.1021, 1.2756, 1.5474, 1.7842,
              2.0169, 2.8294, 3.0219, 3.6187, 4.1067, 4.279,  4.7834},
    .power_db = {0,    -2.2, -4,   -3.2, -9.8, -1.2,  -3.4, -5.2,  -7.6,  -3,   -8.9, -9,
                 -4.8, -5.7, -7.5, -1.9, -7.6, -12.2, -9.8, -11.4, -14.9, -9.2, -11.3}};

/* TR 38.901 Table 7.7.2-3 */
static const tdl_profile tdl_c = {
    .taps = 24,
    .delay = {0,      0.2099, 0.2219, 0.2329, 0.2176, 0.6366, 0.6448, 0.656,
              0.6584, 0.7935, 0.8213, 0.9336, 1.2285, 1.3083, 2.1704, 2.7105,
              4.2589, 4.6003, 5.4902, 5.6077, 6.3065, 6.6374, 7.0427, 8.6523},
    .power_db = {-4.4, -1.2, -3.5, -5.2,  -2.5,  0,     -2.2,  -3.9,  -7.4, -7.1,  -10.7, -11.1,
                 -5.1, -6.8, -8.7, -13.2, -13.9, -13.9, -15.8, -17.1, -16,  -15.7, -21.6, -22.8}};

const tdl_profile *tdl_profile_named(const char *name)
{
    return strcmp(name, "tdl-a") == 0   ? &tdl_a
           : strcmp(name, "tdl-b") == 0 ? &tdl_b
           : strcmp(name, "tdl-c") == 0 ? &tdl_c
                                        : NULL;
}

static number phasor(double turns)
{
    double parts[2];
    unit_phasor(turns, parts);
    return number_of(parts[0], parts[1]);
}

delay_line delay_line_of(const tdl_profile *profile, double spread_ns, double spacing_khz)
{
    delay_line line = {.taps = profile->taps};
    double total = 0;
    for (int l = 0; l < line.taps; l++)
        total += pow(10, profile->power_db[l] / 10);
    for (int l = 0; l < line.taps; l++) {
        line.amplitude[l] = sqrt(pow(10, profile->power_db[l] / 10) / total);
        line.turns[l] = -spacing_khz * spread_ns * 1e-6 * profile->delay[l];
        line.step[l] = phasor(line.turns[l]);
    }
    return line;
}

static number turned(number x, number by)
{
    return number_of(creal(x) * creal(by) - cimag(x) * cimag(by),
                     creal(x) * cimag(by) + cimag(x) * creal(by));
}

/* H_k += sqrt(p_l) exp(-2 pi j k df S tau_l) G_l */
static void add_tap(const delay_line *line, int l, const number *gains, int entries, uint64_t first,
                    int count, number *channels)
{
    for (uint64_t run = first - first % PHASE_RUN, end = first + count; run < end;
         run += PHASE_RUN) {
        int from = run < first ? (int)(first - run) : 0;
        int to = end - run < PHASE_RUN ? (int)(end - run) : PHASE_RUN;
        number weights[PHASE_RUN];
        weights[0] = line->amplitude[l] * phasor((double)run * line->turns[l]);
        for (int k = 1; k < to; k++)
            weights[k] = turned(weights[k - 1], line->step[l]);
        add_multiples(channels + (run + from - first) * entries, gains, entries, weights + from,
                      to - from);
    }
}

void delay_line_draw(const delay_line *line, trial_key band, uint64_t first, int count,
                     number *channels, number *scratch)
{
    int entries = band.rows * band.n;
    memset(channels, 0, sizeof *channels * entries * count);
    for (int l = 0; l < line->taps; l++) {
        trial_key tap = band;
        tap.n |= l << TAP_SHIFT;
        draw_gaussians(&tap, DRAW_TAPS, entries, (double *)scratch);
        add_tap(line, l, scratch, entries, first, count, channels);
    }
}
