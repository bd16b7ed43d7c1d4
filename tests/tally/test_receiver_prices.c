/* The detectors factorise afresh, but are priced as receivers that keep the kernel's factorisation.
 * Those receivers are written out here: they must decide alike, and execute what is charged. */
#include "counters/cost_model.h"
#include "kernels/detection/detector.h"
#include "tests/unit/support.h"

enum {
    ROWS = 7,
    N = 5,
    LEVELS = 4
};

/* At 10 dB, N0 / Es is N / 10. The constant is each entry of y in the rows that MMSE adds. */
#define SNR_DB 10
#define REGULARISER (N / 10.0)
#define MIDDLE number_of(1.5, 1.5)
#define CONSTANT (sqrt(REGULARISER) * MIDDLE)

typedef struct {
    int m;
    matrix h, basis;
    outcome got;
    gram_schmidt kept;
    number y[ROWS];
} scene;

static scene scene_of(basis_side side, bool mmse, int trial)
{
    static number scratch[LARGEST_SIZE];
    scene s = {.m = ROWS + mmse * N, .h = random_basis("gaussian", ROWS, N, FORM_COMPLEX, trial)};
    s.basis.size = (shape){.m = s.m, .n = N, .parts = 2};
    recipe_apply(&(recipe){.side = side, .extended = mmse, .snr_db = SNR_DB},
                 (const number *)s.h.entries, ROWS, N, s.basis.entries, scratch);
    s.got = reduce_with("lll", 0.99, &s.basis);
    s.kept = lapack_gso(&s.got.reduced);
    for (int row = 0; row < ROWS; row++)
        s.y[row] = number_of(9 * sin(trial + row), 9 * cos(trial * row));
    return s;
}

typedef struct {
    scalar z[N];
    uint64_t setup_flops, setup_executed, flops, executed;
} priced;

static priced run_detector(const scene *s, basis_side side, detector_options options)
{
    options.regulariser = s->m > ROWS ? REGULARISER : 0;
    options.levels = LEVELS;
    void *workspace = malloc(detector_workspace_size(s->m, N, &options));
    detector d;
    detection_report report;
    priced out;
    options.node_limit = UINT64_MAX;
    detector_init(&d, workspace, s->m, N, "reference", &options);
    executed_flops = 0;
    if (options.method == DETECT_BOX || options.permutes)
        detector_use_basis(&d, s->basis.entries);
    else if (side == BASIS_DUAL)
        detector_use_dual(&d, s->got.reduced.entries, s->basis.entries);
    else
        detector_use_reduced(&d, s->got.reduced.entries, s->got.transform.entries);
    out.setup_flops = detector_setup_flops(&d);
    out.setup_executed = executed_flops;
    executed_flops = 0;
    d.channel = s->h.entries;
    detect(&d, (const scalar *)s->y, out.z, &report);
    out.flops = report.flops;
    out.executed = executed_flops;
    free(workspace);
    return out;
}

TEST(detection_on_a_fresh_factorisation_is_priced_as_executed)
{
    for (int t = 0; t < 24; t++) {
        detection method = t % 4;
        bool mmse = t >= 12 && method != DETECT_BOX, permutes = t % 12 >= 4;
        scene s = scene_of(BASIS_PRIMAL, mmse, t);
        priced got = run_detector(
            &s, BASIS_PRIMAL,
            (detector_options){.method = method,
                               .noise = 0.1,
                               .permutes = permutes,
                               .slices_to_constellation = t % 12 >= 8 && method < DETECT_LATTICE,
                               .leaves = LEAVES_BASIS});
        /* Only the simulation has an offset under a permutation; see the centred receiver. */
        got.setup_executed -= (uint64_t)(mmse && permutes) * N * (N + 1);
        /* The divisions of the GSO, and for a sorted one the lengths that are summed again. */
        assert_in_range(got.setup_executed - got.setup_flops, 10, method == DETECT_BOX ? 50 : 10);
        assert_int_equal(got.executed, got.flops);
    }
}

TEST(k_best_and_sampling_are_priced_as_executed)
{
    for (int t = 0; t < 24; t++) {
        scene s = scene_of(BASIS_PRIMAL, t % 4 < 2, t);
        priced got =
            run_detector(&s, BASIS_PRIMAL,
                         (detector_options){.method = t % 2 ? DETECT_K_BEST : DETECT_SAMPLING,
                                            .list_size = 1 + t,
                                            .permutes = t % 3 == 0,
                                            .slices_to_constellation = t % 3 == 0});
        assert_int_equal(got.executed, got.flops);
    }
}

static number multiply_add(number sum, number x, number y)
{
    TALLY(2);
    return sum + x * y;
}

static number nearest(number x)
{
    return number_of(round(creal(x)), round(cimag(x)));
}

/* From inner products with B to those with its Gram-Schmidt vectors. */
static void substitute_forwards(const gram_schmidt *kept, number *x)
{
    for (int i = 0; i < N; i++)
        for (int l = 0; l < i; l++)
            x[i] = multiply_add(x[i], -conj(kept->mu[i][l]), x[l]);
}

/* Inner products of the columns with the constant rows of y, which are found once for a channel. */
static void match_constants(const matrix *basis, number *x)
{
    for (int i = 0; i < N && basis->size.m > ROWS; i++) {
        number sum = entry_of(basis, ROWS, i);
        for (int row = ROWS + 1; row < basis->size.m; row++) {
            TALLY(1);
            sum += entry_of(basis, row, i);
        }
        TALLY(1);
        x[i] = conj(sum) * CONSTANT;
    }
}

static void match(const matrix *basis, const number *y, number *x)
{
    for (int i = 0; i < N; i++)
        for (int row = 0; row < ROWS; row++)
            x[i] = multiply_add(x[i], conj(entry_of(basis, row, i)), y[row]);
}

static void filter_once(const scene *s, number *target)
{
    number filter[ROWS][N];
    double inverse[N];
    for (int i = 0; i < N; i++)
        inverse[i] = real_divide(1, s->kept.norm[i]);
    if (s->m > ROWS) {
        match_constants(&s->got.reduced, target);
        substitute_forwards(&s->kept, target);
        for (int i = 0; i < N; i++) {
            TALLY(1);
            target[i] *= inverse[i];
        }
    }
    for (int row = 0; row < ROWS; row++) {
        for (int i = 0; i < N; i++)
            filter[row][i] = conj(entry_of(&s->got.reduced, row, i));
        substitute_forwards(&s->kept, filter[row]);
        for (int i = 0; i < N; i++) {
            TALLY(1);
            target[i] = multiply_add(target[i], filter[row][i] * inverse[i], s->y[row]);
        }
    }
}

static void filter_each_vector(const scene *s, number *target)
{
    match_constants(&s->got.reduced, target);
    match(&s->got.reduced, s->y, target);
    substitute_forwards(&s->kept, target);
    /* Every receiver is charged for a scaled filter, of which this needs the n divisions. */
    TALLY(cost_filter(ROWS + (s->m > ROWS), N));
    for (int i = 0; i < N; i++)
        target[i] /= s->kept.norm[i];
}

static void cancel(const gram_schmidt *kept, number shift, number *point)
{
    for (int i = N - 1; i >= 0; i--) {
        for (int j = i + 1; j < N; j++)
            point[i] = multiply_add(point[i], -kept->mu[j][i], point[j]);
        point[i] = nearest(point[i] + shift) - shift;
    }
}

/* It sees the levels around zero, so the rows that MMSE adds to y are zero. */
TEST(a_centred_mmse_receiver_without_a_transform_needs_no_offset)
{
    for (int t = 0; t < 10; t++) {
        scene s = scene_of(BASIS_PRIMAL, true, t);
        priced wanted = run_detector(
            &s, BASIS_PRIMAL,
            (detector_options){
                .method = DETECT_SUCCESSIVE, .permutes = true, .leaves = LEAVES_MU, .vectors = 1});
        gram_schmidt kept = lapack_gso(&s.basis);
        number point[N] = {0};
        for (int k = 0; k < N; k++)
            for (int row = 0; row < ROWS; row++)
                s.y[row] -= entry_of(&s.h, row, k) * MIDDLE;
        executed_flops = cost_filter(ROWS, N);
        match(&s.basis, s.y, point);
        substitute_forwards(&kept, point);
        for (int i = 0; i < N; i++)
            point[i] /= kept.norm[i];
        cancel(&kept, MIDDLE, point);
        for (int i = 0; i < N; i++)
            assert_true(point[i] + MIDDLE == number_of(wanted.z[i].re, wanted.z[i].im));
        assert_int_equal(executed_flops, wanted.setup_flops + wanted.flops);
    }
}

TEST(a_receiver_that_keeps_mu_decides_alike_at_its_price)
{
    for (int t = 0; t < 20; t++) {
        scene s = scene_of(BASIS_PRIMAL, t >= 10, t);
        priced wanted = run_detector(&s, BASIS_PRIMAL,
                                     (detector_options){.method = DETECT_SUCCESSIVE,
                                                        .leaves = LEAVES_MU,
                                                        .vectors = t % 2 ? 100 : 1});
        number point[N] = {0};
        executed_flops = 0;
        (t % 2 ? filter_once : filter_each_vector)(&s, point);
        cancel(&s.kept, 0, point);
        for (int i = 0; i < N; i++) {
            number z = 0;
            for (int j = 0; j < N; j++)
                z = multiply_add(z, entry_of(&s.got.transform, i, j), point[j]);
            assert_true(z == number_of(wanted.z[i].re, wanted.z[i].im));
        }
        assert_int_equal(executed_flops, wanted.setup_flops + wanted.flops);
    }
}

/* A receiver multiplies by U^-H. Multiplying the detector's answer by U^H costs the same. */
TEST(a_receiver_on_the_dual_decides_alike_at_its_price)
{
    for (int t = 0; t < 20; t++) {
        scene s = scene_of(BASIS_DUAL, t >= 10, t);
        detection method = t % 2 ? DETECT_SUCCESSIVE : DETECT_LINEAR;
        priced wanted =
            run_detector(&s, BASIS_DUAL,
                         (detector_options){.method = method, .leaves = LEAVES_MU, .vectors = 1});
        number centre[N] = {0};
        executed_flops = 0;
        match_constants(&s.got.reduced, centre);
        assert_int_equal(wanted.setup_flops, cost_dual_basis(s.m, N) + executed_flops);
        executed_flops = 0;
        match(&s.got.reduced, s.y, centre);
        for (int i = 0; i < N; i++) {
            for (int l = 0; l < i && method == DETECT_SUCCESSIVE; l++)
                centre[i] =
                    multiply_add(centre[i], -conj(s.kept.mu[i][l]), centre[l] - nearest(centre[l]));
            number coordinate = 0;
            for (int j = 0; j < N; j++)
                coordinate =
                    multiply_add(coordinate, conj(entry_of(&s.got.transform, j, i)),
                                 number_of(wanted.z[N - 1 - j].re, wanted.z[N - 1 - j].im));
            assert_true(coordinate == nearest(centre[i]));
        }
        assert_int_equal(executed_flops, wanted.flops);
    }
}
