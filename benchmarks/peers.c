/* Times everyone on the same bases in one process, in turn, a block of bases at a time. A ratio is
 * taken within each round, so that a slow spell of the machine cancels. */
#include "benchmarks/peers.h"

#include "counters/clock.h"
#include "harness/channels/random.h"
#include "harness/channels/recipe.h"
#include "kernels/tuned/isa.h"
#include "support/fault.h"
#include "support/text.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ROUNDS = 15,
    AUDITIONS = 3,
    MOST_CONTESTANTS = 11
};

double real_form_entry(const workload *work, int basis, int block_form, int i, int k)
{
    ptrdiff_t n = work->n, row = block_form ? i % n : i / 2, from = block_form ? k % n : k / 2;
    int lower = block_form ? i >= n : i % 2, right = block_form ? k >= n : k % 2;
    const double *entry = work->bases + 2 * ((basis * n + from) * n + row);
    return lower == right ? entry[0] : lower ? entry[1] : -entry[1];
}

double squared_distance(const workload *work, int basis, const double *z)
{
    double sum = 0;
    for (int i = 0; i < 2 * work->n; i++) {
        double rest = work->received[2 * basis * work->n + i];
        for (int k = 0; k < 2 * work->n; k++)
            rest -= real_form_entry(work, basis, 0, i, k) * z[k];
        sum += rest * rest;
    }
    return sum;
}

static void draw_block(const workload *work, int round, number *bases, number *received)
{
    ptrdiff_t n = work->n;
    for (int i = 0; i < work->count; i++) {
        trial_key key = {1, (uint64_t)round * work->count + i, work->n, work->n};
        number *h = bases + i * n * n, *y = received + i * n;
        draw_gaussians(&key, DRAW_CHANNEL, work->n * work->n, (double *)h);
        draw_gaussians(&key, DRAW_NOISE, work->n, (double *)y);
        for (int row = 0; row < n; row++)
            y[row] *= sqrt(work->noise);
        for (int k = 0; work->levels && k < n; k++) {
            uint32_t bits[4];
            draw_bits(&key, DRAW_SYMBOLS, k, bits);
            add_scaled(y, h + k * n, number_of(bits[0] % work->levels, bits[1] % work->levels),
                       work->n);
        }
    }
}

/* Microseconds for each basis. */
static double time_block(const contestant *who, const workload *work, int setting, double *result)
{
    void *state = who->load(work, setting);
    uint64_t start = clock_ns();
    who->run(state);
    double taken = (double)(clock_ns() - start) / 1e3 / work->count;
    *result += who->finish(state);
    return taken;
}

static int fastest_setting(const contestant *who, const workload *work)
{
    int best = 0;
    double least = INFINITY;
    for (int attempt = 0; attempt < AUDITIONS * who->settings; attempt++) {
        double result = 0, taken = time_block(who, work, attempt % who->settings, &result);
        if (taken < least && !isnan(result)) {
            least = taken;
            best = attempt % who->settings;
        }
    }
    return best;
}

typedef struct {
    double time[MOST_CONTESTANTS][ROUNDS], result[MOST_CONTESTANTS];
} race;

static race run_race(const contestant *const *field, int entrants, workload work)
{
    race scores = {0};
    int setting[MOST_CONTESTANTS];
    number *bases = allocate((size_t)work.count * work.n * (work.n + 1), sizeof *bases);
    number *received = bases + (ptrdiff_t)work.count * work.n * work.n;
    work.bases = (const double *)bases;
    work.received = (const double *)received;
    draw_block(&work, ROUNDS, bases, received);
    for (int c = 0; c < entrants; c++)
        setting[c] = fastest_setting(field[c], &work);
    for (int round = 0; round < ROUNDS; round++) {
        draw_block(&work, round, bases, received);
        for (int turn = 0; turn < entrants; turn++) {
            int c = (turn + round) % entrants;
            scores.time[c][round] = time_block(field[c], &work, setting[c], &scores.result[c]);
        }
    }
    free(bases);
    return scores;
}

/* Of the times of one contestant, or of their ratios to another's if `under` is not negative. */
static double quantile(const race *scores, int over, int under, double share)
{
    double values[ROUNDS];
    for (int round = 0; round < ROUNDS; round++)
        values[round] = scores->time[over][round] / (under < 0 ? 1 : scores->time[under][round]);
    gsl_sort(values, 1, ROUNDS);
    return gsl_stats_quantile_from_sorted_data(values, 1, ROUNDS, share);
}

static void print_ratio(const race *scores, int over, int under)
{
    int decimals = quantile(scores, over, under, 0.5) < 10 ? 2 : 0;
    printf(" %.*f (%.*f-%.*f) |", decimals, quantile(scores, over, under, 0.5), decimals,
           quantile(scores, over, under, 0.25), decimals, quantile(scores, over, under, 0.75));
}

enum {
    NTL,
    FPLLL,
    ZGEQRF,
    REFERENCE,
    SINGLY,
    BATCH,
    EFFECTIVE,
    QUICKEST,
    FIXED,
    GSO,
    FLOATS, /* last, because it does not take every size */
    REDUCERS
};

static const contestant *const reducers[REDUCERS] = {[NTL] = &ntl_peer,
                                                     [FPLLL] = &fplll_peer,
                                                     [ZGEQRF] = &zgeqrf_peer,
                                                     [REFERENCE] = &our_reference,
                                                     [SINGLY] = &our_singly,
                                                     [BATCH] = &our_batch,
                                                     [EFFECTIVE] = &our_effective,
                                                     [QUICKEST] = &our_quickest,
                                                     [FIXED] = &our_fixed,
                                                     [GSO] = &our_gso,
                                                     [FLOATS] = &our_floats};

static int entrants_at(int n)
{
    return n <= SINGLE_COLUMNS ? REDUCERS : FLOATS;
}

static bool is_near(const race *scores, int one, int other, double tolerance)
{
    return fabs(scores->result[one] / scores->result[other] - 1) <= tolerance;
}

/* All must have done the same job: the peers' first vectors are as short as ours, to 10%. */
static bool reducers_agree(const race *scores, int n)
{
    return is_near(scores, BATCH, REFERENCE, 0) && is_near(scores, SINGLY, REFERENCE, 0) &&
           is_near(scores, EFFECTIVE, BATCH, 1e-9) && is_near(scores, QUICKEST, BATCH, 0.1) &&
           is_near(scores, FPLLL, BATCH, 0.1) && is_near(scores, NTL, BATCH, 0.1) &&
           is_near(scores, ZGEQRF, GSO, 1e-9) &&
           is_near(scores, entrants_at(n) > FLOATS ? FLOATS : FIXED, FIXED, 0.01);
}

static void print_rule(int columns)
{
    printf("\n|");
    for (int c = 0; c < columns; c++)
        printf(" --- |");
    putchar('\n');
}

static void print_ratios(const race *races, const int *sizes, int count, double peak)
{
    static const int pairs[][2] = {{FPLLL, BATCH},    {ZGEQRF, BATCH}, {EFFECTIVE, BATCH},
                                   {BATCH, QUICKEST}, {FPLLL, FIXED},  {FPLLL, FLOATS}};
    printf("\n| n |");
    for (int p = 0; p < LENGTH(pairs); p++)
        printf(" %s / %s |", reducers[pairs[p][0]]->name, reducers[pairs[p][1]]->name);
    printf(" GSO, share of peak |");
    print_rule(LENGTH(pairs) + 2);
    for (int i = 0; i < count; i++) {
        printf("| %d |", sizes[i]);
        for (int p = 0; p < LENGTH(pairs); p++) {
            if (pairs[p][1] < entrants_at(sizes[i]))
                print_ratio(&races[i], pairs[p][0], pairs[p][1]);
            else
                printf(" |");
        }
        printf(" %.0f%% |\n",
               100 * 8 * pow(sizes[i], 3) / (1e3 * quantile(&races[i], GSO, -1, 0.5)) / peak);
    }
}

static bool race_reducers(const int *sizes, int count, double delta, double peak)
{
    race *races = allocate(count, sizeof *races);
    bool agree = true;
    printf("\ndelta = %g, microseconds for each basis\n\n| n |", delta);
    for (int c = 0; c < REDUCERS; c++)
        printf(" %s |", reducers[c]->name);
    print_rule(REDUCERS + 1);
    for (int i = 0; i < count; i++) {
        int n = sizes[i], block = 16384 / (n * n) < 8 ? 8 : 16384 / (n * n);
        races[i] =
            run_race(reducers, entrants_at(n), (workload){.n = n, .count = block, .delta = delta});
        printf("| %d |", n);
        for (int c = 0; c < REDUCERS; c++)
            printf(" %s |", c < entrants_at(n) ? brief(quantile(&races[i], c, -1, 0.5)).text : "");
        putchar('\n');
        fflush(stdout);
        agree &= reducers_agree(&races[i], n);
    }
    print_ratios(races, sizes, count, peak);
    free(races);
    return agree;
}

/* Both begin with a shortest vector of the same lattice, but for fplll's rounding of the input. */
static bool race_searches(void)
{
    const contestant *field[] = {&fplll_hkz_peer, &our_kz};
    bool agree = true;
    printf("\nKorkine-Zolotareff reduction, microseconds for each basis\n\n"
           "| n | fplll HKZ | kz | fplll HKZ / kz |\n| --- | --- | --- | --- |\n");
    for (int n = 8; n <= 12; n += 4) {
        race scores =
            run_race(field, LENGTH(field), (workload){.n = n, .count = 32, .delta = 0.99});
        printf("| %d | %s | %s |", n, brief(quantile(&scores, 0, -1, 0.5)).text,
               brief(quantile(&scores, 1, -1, 0.5)).text);
        print_ratio(&scores, 0, 1);
        putchar('\n');
        agree &= fabs(scores.result[0] / scores.result[1] - 1) < 1e-5;
    }
    return agree;
}

/* Both are exact, so their distances must be the same. */
static bool race_decoders(void)
{
    static const int systems[][3] = {{4, 16, 20}, {8, 16, 22}, {8, 64, 30}};
    const contestant *field[] = {&itpp_peer, &our_ml};
    bool agree = true;
    printf(
        "\nSphere decoders, microseconds for each vector, factorisation included\n\n"
        "| n | QAM | SNR, dB | IT++ | ml | IT++ / ml |\n| --- | --- | --- | --- | --- | --- |\n");
    for (int i = 0; i < LENGTH(systems); i++) {
        int n = systems[i][0], order = systems[i][1], snr = systems[i][2];
        workload work = {.n = n,
                         .count = 256,
                         .levels = (int)sqrt(order),
                         .noise = noise_to_signal(n, snr) * (order - 1) / 6};
        race scores = run_race(field, LENGTH(field), work);
        printf("| %d | %d | %d | %s | %s |", n, order, snr,
               brief(quantile(&scores, 0, -1, 0.5)).text,
               brief(quantile(&scores, 1, -1, 0.5)).text);
        print_ratio(&scores, 0, 1);
        putchar('\n');
        agree &= fabs(scores.result[0] / scores.result[1] - 1) < 1e-9;
    }
    return agree;
}

/* The arguments, if any, are the sizes to run. */
int main(int argc, char **argv)
{
    int sizes[16] = {4, 8, 16, 32, 64, 128}, count = argc > 1 ? argc - 1 : 6;
    for (int i = 1; i < argc; i++) {
        long n = strtol(argv[i], NULL, 10);
        if (count > LENGTH(sizes) || n < 2 || n > 256) {
            say("PEER_SIZES: use up to 16 numbers from 2 to 256");
            return EXIT_TROUBLE;
        }
        sizes[i - 1] = (int)n;
    }
    double peak = peak_gflops();
    printf("ISA %s, peak %.1f GFLOP/s. Medians of %d rounds, with the quartiles of the ratios.\n"
           "lll is clll_reduce_batch, and one by one is clll_reduce. sweeps is "
           "parallel-effective-full.\nfixed is parallel-effective with n super-iterations, and "
           "floats is that in single precision.\n",
           isa_find(NULL)->name, peak, ROUNDS);
    bool agree = race_reducers(sizes, count, 0.75, peak);
    agree &= race_reducers(sizes, count, 0.99, peak);
    agree &= race_searches();
    agree &= race_decoders();
    if (!agree)
        say("the contestants' results disagree, so these times compare nothing");
    return agree ? 0 : EXIT_CHECK_FAILED;
}
