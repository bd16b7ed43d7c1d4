/* The detectors in lanes against `detect`, which takes one vector at a time. */
#include "harness/channels/random.h"
#include "kernels/detection/detector.h"
#include "tests/unit/support.h"

enum {
    VECTORS = 6,
    LEVELS = 8
};

typedef struct {
    const char *ensemble, *algorithm, *isa;
    int rows, n;
    detector_options options;
    bool uses_factors;
    double error; /* put into the factors, and admitted as their mismatch */
    double scale; /* of the channel */
    int loudness; /* the noise is multiplied by 2 to this power */
    enum {
        NOISY,
        ON_A_GRID,    /* the channel has whole entries, and y halves of them */
        ON_A_BOUNDARY /* y is halfway between two points, give or take its rounding */
    } kind;
} setting;

typedef struct {
    matrix h, factors;
    outcome got;
    detector alone;
    void *workspace;
    scalar y[LARGEST_N], z[LARGEST_N];
} test_lane;

typedef struct {
    int sure, doubted, unfit;
} score;

static matrix channel_of(const setting *s, int trial)
{
    matrix h = random_basis(s->ensemble, s->rows, s->n, FORM_COMPLEX, trial);
    for (int i = 0; i < 2 * s->rows * s->n; i++)
        h.entries[i] = s->kind == ON_A_GRID ? round(h.entries[i]) : h.entries[i] * s->scale;
    for (ptrdiff_t k = 0; s->kind == ON_A_GRID && k < s->n; k++)
        h.entries[2 * (k * s->rows + k)] += 4.0 * s->n;
    return h;
}

static factorised_basis prepare(test_lane *one, const setting *s, int trial)
{
    int m = s->rows + (s->options.regulariser > 0 ? s->n : 0);
    matrix basis = {.size = {.m = m, .n = s->n, .parts = 2}};
    one->h = channel_of(s, trial);
    for (int k = 0; k < s->n; k++)
        for (int row = 0; row < m; row++)
            ((number *)basis.entries)[k * m + row] =
                row < s->rows ? entry_of(&one->h, row, k)
                              : (row - s->rows == k) * sqrt(s->options.regulariser);
    one->got = reduce_with(s->algorithm, 0.75, &basis);
    assert_int_equal(one->got.status, CLLL_OK);
    one->workspace = malloc(detector_workspace_size(m, s->n, &s->options));
    assert_int_equal(detector_init(&one->alone, one->workspace, m, s->n, NULL, &s->options), 0);
    assert_int_equal(
        detector_use_reduced(&one->alone, one->got.reduced.entries, one->got.transform.entries), 0);
    one->alone.channel = one->h.entries;

    matrix near = one->got.reduced;
    for (int i = 0; i < 2 * m * s->n; i++)
        near.entries[i] *= 1 + s->error * sin(i + trial);
    gram_schmidt data = lapack_gso(&near);
    for (int k = 0; k < s->n; k++)
        for (int j = 0; j <= k; j++)
            ((number *)one->factors.entries)[k * s->n + j] = j < k ? data.mu[k][j] : data.norm[k];
    double largest = 0;
    for (int i = 0; i < s->n * s->n; i++)
        largest = fmax(largest, cabs(((number *)one->got.transform.entries)[i]));
    return (factorised_basis){.reduced = one->got.reduced.entries,
                              .transform = one->got.transform.entries,
                              .channel = one->h.entries,
                              .factors = one->factors.entries,
                              .mismatch = s->error,
                              .transform_bits = ilogb(largest) + 1};
}

static void receive(test_lane *one, const setting *s, int trial)
{
    number *y = (number *)one->y;
    draw_gaussians(&(trial_key){3, trial, s->rows, s->n}, DRAW_NOISE, s->rows, (double *)y);
    for (int row = 0; row < s->rows; row++) {
        y[row] = s->kind == NOISY ? y[row] * s->scale * ldexp(trial % 3 ? 0.5 : 5, s->loudness)
                 : s->kind == ON_A_GRID ? entry_of(&one->h, row, trial % s->n) / 2
                                        : entry_of(&one->got.reduced, row, trial % s->n) / 2;
        for (int k = 0; k < s->n; k++)
            y[row] += entry_of(&one->h, row, k) *
                      number_of((trial + k) % LEVELS, (trial / 3 + 2 * k) % LEVELS);
    }
}

static void compare_lane(test_lane *one, const setting *s, int trial)
{
    scalar wanted[LARGEST_N];
    detection_report report, claimed = detector_lanes_report(&one->alone);
    detect(&one->alone, one->y, wanted, &report);
    for (int k = 0; k < s->n; k++)
        EXPECT(one->z[k].re == wanted[k].re && one->z[k].im == wanted[k].im,
               "trial %d: method %d on %s differs at n = %d", trial, s->options.method, s->isa,
               s->n);
    assert_int_equal(claimed.flops, report.flops);
    assert_int_equal(claimed.nodes, report.nodes);
    assert_false(report.cut_short);
}

static void compare_group(const setting *s, int trial, score *total)
{
    static test_lane lanes[MOST_DETECTOR_LANES];
    factorised_basis bases[MOST_DETECTOR_LANES];
    const scalar *y[MOST_DETECTOR_LANES];
    scalar *z[MOST_DETECTOR_LANES];
    for (int l = 0; l < MOST_DETECTOR_LANES; l++) {
        bases[l] = prepare(&lanes[l], s, MOST_DETECTOR_LANES * trial + l);
        y[l] = lanes[l].y;
        z[l] = lanes[l].z;
    }
    size_t size = detector_lanes_size(&lanes->alone, s->isa);
    assert_true(size > 0);
    void *workspace = malloc(size);
    detector_lanes *g = detector_lanes_init(workspace, &lanes->alone, s->isa);
    int width = detector_lanes_width(g);
    unsigned ready = s->uses_factors ? detector_lanes_use_reduced(g, bases) : 0;
    for (int l = 0; l < width; l++) {
        total->unfit += s->uses_factors && !(ready >> l & 1);
        if (!(ready >> l & 1))
            detector_lanes_copy(g, l, &lanes[l].alone);
    }
    for (int v = 0; v < VECTORS; v++) {
        for (int l = 0; l < width; l++)
            receive(&lanes[l], s, (trial * VECTORS + v) * MOST_DETECTOR_LANES + l);
        unsigned sure = detect_in_lanes(g, y, z);
        for (int l = 0; l < width; l++) {
            ++*(sure >> l & 1 ? &total->sure : &total->doubted);
            if (sure >> l & 1)
                compare_lane(&lanes[l], s, trial);
        }
    }
    for (int l = 0; l < MOST_DETECTOR_LANES; l++)
        free(lanes[l].workspace);
    free(workspace);
}

/* The periods have no common factor, so every choice meets every other. */
static setting setting_in_turn(int t)
{
    static const int widths[] = {0, 0, 0, 0, 1, 2, 3, 4, 4, 4, 7, 8, 16};
    static const char *const algorithms[] = {"lll", "lll", "effective", "sorted-qr", "vblast"};
    int width = widths[t % 13], n = 1 + t % 11;
    bool permutes = t % 5 > 2;
    return (setting){.ensemble = "gaussian",
                     .algorithm = algorithms[t % 5],
                     .isa = t % 2 ? "portable" : "auto",
                     .rows = n + t % 3,
                     .n = n,
                     .scale = 1,
                     .uses_factors = !permutes && t % 7 > 0,
                     .options = {.method = width > 0    ? DETECT_K_BEST
                                           : t % 13 < 2 ? DETECT_LINEAR
                                                        : DETECT_SUCCESSIVE,
                                 .levels = LEVELS,
                                 .list_size = width,
                                 .regulariser = t % 17 % 2 ? 0.0625 : 0,
                                 .permutes = permutes,
                                 .slices_to_constellation = permutes && width == 0 && t % 7 > 1}};
}

TEST(detectors_in_lanes_decide_as_one_alone_and_seldom_doubt)
{
    score total = {0};
    for (int t = 0; t < repeats(500); t++) {
        setting s = setting_in_turn(t);
        compare_group(&s, t, &total);
    }
    assert_true(total.unfit * VECTORS < total.sure / 100);
    assert_true(total.doubted < total.sure / 500);
}

TEST(detectors_in_lanes_leave_ties_to_one_alone)
{
    score total[2] = {{0}, {0}};
    for (int t = 0; t < repeats(800); t++) {
        setting s = setting_in_turn(t);
        s.kind = t % 19 % 2 ? ON_A_GRID : ON_A_BOUNDARY;
        s.error = t % 23 % 2 ? 1e-12 : 0;
        compare_group(&s, t, &total[s.options.method == DETECT_K_BEST]);
    }
    for (int i = 0; i < 2; i++)
        assert_true(total[i].doubted > total[i].sure / 10 && total[i].sure > total[i].doubted / 10);
}

/* Far from the constellation, z and U z outgrow what the lanes pack into one double. */
TEST(detectors_in_lanes_take_points_of_any_size)
{
    score total = {0};
    for (int t = 0; t < repeats(300); t++) {
        setting s = setting_in_turn(t);
        s.ensemble = s.n > 1 ? "conditioned:1e3" : "gaussian";
        s.loudness = t % 61;
        compare_group(&s, t, &total);
    }
    assert_true(total.doubted > total.sure / 10 && total.sure > total.doubted / 10);
}

TEST(detectors_in_lanes_refuse_factors_that_are_too_rough)
{
    score total = {0};
    for (int t = 0; t < repeats(300); t++) {
        setting s = setting_in_turn(t);
        s.ensemble = t % 19 % 3 == 0 && s.n > 1 ? "conditioned:1e7" : "gaussian";
        s.error = t % 19 % 3 == 1 ? 1e-3 : 0;
        s.scale = t % 19 % 3 < 2 ? 1 : t % 23 % 2 ? 0x1p-200 : 0x1p200;
        s.options.regulariser *= s.scale * s.scale;
        compare_group(&s, t, &total);
    }
    assert_true(total.unfit > 200 && total.sure > total.doubted);
}
