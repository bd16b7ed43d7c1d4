#include "harness/channels/random.h"
#include "tests/unit/support.h"

#include <lapacke.h>

/* The zero counter and key are a published test vector of Philox4x32-10. */
TEST(draws_are_philox_and_box_muller)
{
    enum {
        COUNT = 5003
    };
    static number drawn[COUNT];
    uint32_t w[4];
    draw_bits(&(trial_key){0}, DRAW_CHANNEL, 0, w);
    assert_memory_equal(w, ((uint32_t[]){0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8}),
                        sizeof w);
    trial_key key = {0xfedcba9876543210, UINT64_C(1) << 40, 3, 2};
    draw_gaussians(&key, DRAW_NOISE, COUNT, (double *)drawn);
    for (int i = 0; i < COUNT; i++) {
        draw_bits(&key, DRAW_NOISE, i, w);
        double u = ((double)(((uint64_t)w[1] << 32 | w[0]) >> 12) + 0.5) * 0x1p-52;
        double v = ((double)(((uint64_t)w[3] << 32 | w[2]) >> 12) + 0.5) * 0x1p-52;
        number wanted = sqrt(-log(u)) * cexp(I * M_PI_2 * (v - 0.5 + (w[2] & 3)));
        EXPECT_NEAR(cabs(drawn[i] / wanted - 1), 0, 1e-14);
    }
}

/* The mean of h(row, k) conj(h(0, 0)) over 3 x 3 channels. */
static number moment(const char *ensemble_name, int row, int k)
{
    enum {
        TRIALS = 8000
    };
    number sum = 0;
    for (int t = 0; t < TRIALS; t++) {
        matrix h = random_basis(ensemble_name, 3, 3, FORM_COMPLEX, t);
        sum += entry_of(&h, row, k) * conj(entry_of(&h, 0, 0));
    }
    return sum / TRIALS;
}

TEST(ensembles_have_their_moments)
{
    static const struct {
        const char *name;
        int row, k;
        double wanted, margin;
    } cases[] = {{"gaussian", 0, 0, 1, 0.04},
                 {"gaussian", 1, 0, 0, 0.04},
                 {"kronecker:0.9:0.5", 2, 0, 0.81, 0.04},
                 {"kronecker:0.9:0.5", 0, 2, 0.25, 0.04},
                 {"kronecker:0.8", 1, 1, 0.64, 0.04},
                 {"rician:3", 0, 0, 1, 0.04},
                 {"rician:3", 1, 2, 0.75, 0.04},
                 {"unit-ball", 0, 0, 0.25, 0.01},
                 {"conditioned:10", 0, 0, 1, 0.05}};
    for (int i = 0; i < LENGTH(cases); i++)
        EXPECT(cabs(moment(cases[i].name, cases[i].row, cases[i].k) - cases[i].wanted) <
                   cases[i].margin,
               "case %d", i);
}

TEST(conditioned_bases_have_that_condition_number)
{
    static const int shapes[][2] = {{9, 7}, {7, 7}, {7, 9}, {2, 8}, {3, 4}, {1, 5}, {5, 1}};
    for (int i = 0; i < 20 * LENGTH(shapes); i++) {
        int m = shapes[i % LENGTH(shapes)][0], n = shapes[i % LENGTH(shapes)][1];
        int rank = m < n ? m : n;
        matrix h = random_basis("conditioned:1e6", m, n, FORM_COMPLEX, i);
        double singular[7], unused[7], power = 0;
        assert_int_equal(LAPACKE_zgesvd(LAPACK_COL_MAJOR, 'N', 'N', m, n, (number *)h.entries, m,
                                        singular, NULL, 1, NULL, 1, unused),
                         0);
        for (int j = 0; j < rank; j++)
            power += singular[j] * singular[j];
        for (int j = 1; j < rank; j++)
            EXPECT_NEAR(singular[0] / singular[j] / pow(1e6, j / (rank - 1.0)), 1, 1e-8);
        EXPECT_NEAR(power, m * n, 1e-10);
    }
}

/* Of n = 5 columns two are near: 2 * 100 + 3 * 1 parts share a power of 5. */
TEST(near_and_far_users_are_the_gaussian_columns_at_two_powers)
{
    matrix g = random_basis("gaussian", 7, 5, FORM_COMPLEX, 3),
           h = random_basis("near-far:20", 7, 5, FORM_COMPLEX, 3);
    for (int k = 0; k < 5; k++)
        for (int row = 0; row < 7; row++)
            EXPECT_NEAR(
                cabs(entry_of(&h, row, k) / entry_of(&g, row, k) - sqrt((k < 2 ? 500 : 5) / 203.0)),
                0, 1e-14);
}

static matrix prepared(const matrix *h, recipe how)
{
    static number scratch[LARGEST_SIZE];
    matrix basis = {.size = recipe_shape(&how, h->size.m, h->size.n)};
    recipe_apply(&how, (const number *)h->entries, h->size.m, h->size.n, basis.entries, scratch);
    return basis;
}

TEST(the_dual_and_the_inverse_are_what_they_say)
{
    matrix tall = random_basis("gaussian", 6, 4, FORM_COMPLEX, 0),
           square = random_basis("gaussian", 4, 4, FORM_COMPLEX, 0);
    matrix dual = prepared(&tall, (recipe){.side = BASIS_DUAL}),
           inverse = prepared(&square, (recipe){.side = BASIS_INVERSE});
    matrix product = exact_product(&square, &inverse);
    for (int i = 0; i < 4; i++) {
        EXPECT_NEAR(lapack_gso(&tall).norm[i] * lapack_gso(&dual).norm[3 - i], 1, 1e-12);
        for (int k = 0; k < 4; k++) {
            number inner = 0;
            for (int row = 0; row < 6; row++)
                inner += conj(entry_of(&tall, row, i)) * entry_of(&dual, row, k);
            EXPECT_NEAR(cabs(inner - (i + k == 3)), 0, 1e-12);
            EXPECT_NEAR(cabs(entry_of(&product, i, k) - (i == k)), 0, 1e-12);
        }
    }
}

TEST(real_forms_and_the_mmse_basis_are_laid_out_as_defined)
{
    matrix h = {{2, 1, 2}, {1, 2, 3, 4}}, wide = {{1, 2, 2}, {1, 2, 3, 4}};
    matrix local = prepared(&h, (recipe){.form = FORM_REAL}),
           block = prepared(&h, (recipe){.form = FORM_REAL_BLOCK});
    matrix across = prepared(&wide, (recipe){.form = FORM_REAL_BLOCK}),
           extended = prepared(&h, (recipe){.extended = true, .snr_db = 20});
    assert_true(same_matrix(&local, &(matrix){{4, 2, 1}, {1, 2, 3, 4, -2, 1, -4, 3}}));
    assert_true(same_matrix(&block, &(matrix){{4, 2, 1}, {1, 3, 2, 4, -2, -4, 1, 3}}));
    assert_true(same_matrix(&across, &(matrix){{2, 4, 1}, {1, 2, 3, 4, -2, 1, -4, 3}}));
    assert_true(same_matrix(&extended, &(matrix){{3, 1, 2}, {1, 2, 3, 4, 0.1, 0}}));
}

/* Counts on both sides of a vector and of a block, so that trials straddle them. */
TEST(trials_drawn_together_are_those_drawn_alone)
{
    enum {
        TRIALS = 11
    };
    static const int counts[] = {1, 4, 9, 16, 25, 127, 128, 200};
    for (int c = 0; c < LENGTH(counts); c++) {
        ptrdiff_t size = 2 * (ptrdiff_t)counts[c];
        double *together = allocate((TRIALS + 1) * size, sizeof *together),
               *alone = together + TRIALS * size;
        trial_key key = {.seed = 5, .trial = UINT32_MAX - 4, .rows = 3, .n = 2};
        draw_trials(&key, TRIALS, DRAW_CHANNEL, counts[c], together);
        for (int t = 0; t < TRIALS; t++, key.trial++) {
            draw_gaussians(&key, DRAW_CHANNEL, counts[c], alone);
            assert_memory_equal(together + t * size, alone, size * sizeof *alone);
            /* The first number of a trial alone takes a narrower instruction set. */
            draw_gaussians(&key, DRAW_CHANNEL, 1, alone);
            assert_memory_equal(together + t * size, alone, 2 * sizeof *alone);
        }
        free(together);
    }
}
