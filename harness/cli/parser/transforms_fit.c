/* Whether transforms were made for the bases of a point. A U does not say what it is for, and any
 * unimodular one passes the verifier, so this looks at the user's fingerprints and at B U. */
#include "harness/cli/parser/transforms.h"

#include "harness/channels/bands.h"
#include "harness/engine/cluster.h"
#include "harness/jobs/sweep/shares.h"
#include "support/text.h"
#include "support/warning.h"

#include <inttypes.h>
#include <math.h>

enum {
    /* Transforms that were made for another basis meet none of these on every channel. */
    SIGNS_OF_REDUCTION = ADJACENT_REDUCED | DIAGONAL | DEEP | VBLAST_ORDER | LENGTH_ORDER | SIEGEL |
                         SEYSEN_REDUCED | LARGEST_GAIN_REDUCED | BRUN_REDUCED,
    SAMPLE = 256,
    /* At n = 2 a random basis meets such a condition every other time. */
    LEAST_SAMPLE = 20,
    CLEAR_STANDARD_ERRORS = 4
};

/* Relative: room for a fingerprint that was summed in floats, or written with seven digits. */
#define SAME_FINGERPRINT 1e-6

/* To be freed. */
static char *describe_bases(const point *at)
{
    buffer text = {0};
    buffer_format(&text, "the %s %s basis ", form_names[at->recipe.form],
                  side_names[at->recipe.side]);
    if (at->recipe.extended)
        buffer_format(&text, "with the MMSE extension at %s dB", shortest(at->recipe.snr_db).text);
    else
        buffer_text(&text, "without the MMSE extension");
    if (!at->from->path)
        buffer_format(&text, ", on the first %" PRIu64 " %s channels of %d x %d with seed %" PRIu64,
                      source_length(at->from), source_name(at->from), at->rows, at->n,
                      at->from->seed);
    buffer_text(&text, point_has_weights(at) ? ", under --importance" : "");
    return text.data;
}

/* Always false. */
static bool reject_bases(const point *at, const char *path, const char *evidence,
                         const char *otherwise, fault *why)
{
    SCOPED(free_text) char *bases = describe_bases(at);
    const char *channels = at->from->path ? "--input"
                           : at->from->ensemble.profile
                               ? "--seed, --ensemble, --subcarriers, --spacing, --rows"
                               : "--seed, --ensemble, --rows, --importance";
    return FAIL(why,
                "%s does not fit %s: %s; give %s, --form, --basis and the SNRs as you gave them "
                "to 'lllbench basis'%s",
                path, bases, evidence, channels, otherwise);
}

static double squared_length(const double *basis, shape size, int k)
{
    return sum_of_squares(basis + (ptrdiff_t)k * size.m * size.parts, size.m * size.parts);
}

static bool has_fingerprints(const point *at)
{
    return !isnan(user_counts_fingerprint(&external_file(at)->counts, 0));
}

static bool check_fingerprints(batch *trial, fault *why)
{
    const point *at = trial->at;
    const transform_file *own = external_file(at);
    for (uint64_t i = 0; i < source_length(at->from); i++) {
        double stated = user_counts_fingerprint(&own->counts, external_index(at, i)), found = 0;
        if (!batch_load(trial, i, 1, why))
            return false;
        for (int k = 0; k < trial->size.n; k++)
            found += (k + 1) * squared_length(trial->bases, trial->size, k);
        if (fabs(stated - found) > SAME_FINGERPRINT * found) {
            SCOPED(free_text)
            char *evidence = format_text("trial %" PRIu64 " has the fingerprint %.9g, not %.9g",
                                         trial_number(at->from, i), found, stated);
            return reject_bases(at, own->counts_path, evidence, "", why);
        }
    }
    return true;
}

/* Loads and transforms number i of a sample that is spread over all the channels. False past its
 * end, and for a file that cannot be read, which the run itself reports. */
static bool take_sample(batch *trial, uint64_t i)
{
    uint64_t channels = source_length(trial->at->from),
             size = channels < SAMPLE ? channels : SAMPLE;
    fault ignored;
    if (i >= size || !batch_load(trial, i * channels / size, 1, &ignored))
        return false;
    batch_reduce(trial);
    return true;
}

/* A trial that fails is named by the run itself. */
static bool shows_signs_of_reduction(batch *trial, const kernel_settings *typed)
{
    contract terms = shares_contract(trial->at, typed);
    unsigned always_met = terms.finished = SIGNS_OF_REDUCTION;
    SCOPED(pool_clear) pool memory = {0};
    verifier *surveyor = verifier_new(&terms, &memory);
    for (uint64_t i = 0; always_met && take_sample(trial, i); i++) {
        batch_verify(trial);
        always_met &= trial->causes[0] ? ~0U : shares_survey(surveyor, trial, 0).met;
    }
    return always_met != 0;
}

/* The logarithm of the factor by which U shrinks the product of the squared lengths. With `graded`
 * the earlier columns count more, so that sorting shrinks it too. */
static double log_gain(const double *basis, const double *reduced, shape size, bool graded)
{
    double sum = 0;
    for (int k = 0; k < size.n; k++)
        sum += (graded ? size.n - k : 1) *
               log(squared_length(basis, size, k) / squared_length(reduced, size, k));
    return sum;
}

typedef struct {
    double count, sum, squares;
} moments;

static void add_value(moments *of, double value)
{
    if (isfinite(value))
        *of = (moments){of->count + 1, of->sum + value, of->squares + value * value};
}

/* Student's t against zero; NaN where all values are zero. */
static double standard_errors(moments of)
{
    return of.sum * sqrt((of.count - 1) / fmax(of.count * of.squares - of.sum * of.sum, 0));
}

/* Whether the transforms do clearly better on their own bases than on others, and shorten them on
 * the whole. */
static bool shortens_own_bases(batch *trial, bool graded)
{
    size_t doubles = basis_doubles(trial->size);
    SCOPED(free_array) double *other = allocate(2 * doubles, sizeof *other);
    moments own = {0}, lead = {0};
    for (int i = 0; take_sample(trial, i); i++) {
        if (i > 0 && trial->statuses[0] == CLLL_OK) {
            reducer_apply(trial->kernel.reducer, other, trial->transforms, other + doubles);
            double gain = log_gain(trial->bases, trial->reduced, trial->size, graded);
            add_value(&own, gain);
            add_value(&lead, gain - log_gain(other, other + doubles, trial->size, graded));
        }
        memcpy(other, trial->bases, doubles * sizeof *other);
    }
    return standard_errors(lead) > CLEAR_STANDARD_ERRORS && own.sum > 0;
}

static bool check_stack(const point *at, fault *why)
{
    if (external_stack(at) >= 0)
        return true;
    if (!at->recipe.extended)
        return FAIL(why,
                    "--transforms-snr says that %s is for MMSE-extended bases, and this run also "
                    "reduces plain ones; give --mmse-snr to sweep, or only MMSE detectors to ber",
                    external_file(at)->path);
    return FAIL(why,
                "the MMSE-extended basis at %s dB needs transforms of its own; bring them for each "
                "SNR, and list the SNRs of %s in --transforms-snr",
                shortest(at->recipe.snr_db).text, external_file(at)->path);
}

/* With --input the user has named the channels. An ensemble is drawn again, from options that are
 * easily forgotten, so there the transforms must give some proof. */
bool transforms_check_basis(const point *at, const kernel_settings *typed, fault *why)
{
    if (!external_of(at))
        return true;
    if (!check_stack(at, why))
        return false;
    SCOPED(pool_clear) pool memory = {0};
    batch trial;
    batch_init(&trial, at, 1, &memory);
    if (has_fingerprints(at))
        return check_fingerprints(&trial, why);
    /* Those of the plain channels would shorten the nearly singular ones too. */
    if (point_has_weights(at))
        return shows_signs_of_reduction(&trial, typed) ||
               reject_bases(at, external_file(at)->path, "B U is not reduced on every channel",
                            "; if you did, add the column fingerprint to --transforms-counts", why);
    return at->from->path || shows_signs_of_reduction(&trial, typed) ||
           shortens_own_bases(&trial, false) || shortens_own_bases(&trial, true) ||
           reject_bases(at, external_file(at)->path, "B U is neither reduced nor clearly shorter",
                        "; if you did, add the column fingerprint to --transforms-counts, or give "
                        "the channels by --input",
                        why);
}

void transforms_announce(const point *at, const kernel_settings *typed)
{
    if (!external_of(at) || cluster_rank() > 0)
        return;
    SCOPED(free_text) char *bases = describe_bases(at);
    SCOPED(pool_clear) pool memory = {0};
    const char *path = external_file(at)->path;
    bool unproven = !at->from->path && !has_fingerprints(at);
    batch trial;
    batch_init(&trial, at, 1, &memory);
    if (!shows_signs_of_reduction(&trial, typed))
        raise_warning("%s: taken as transforms of %s, but B U meets no known condition on every "
                      "channel; unless your algorithm stops early or has a condition of its own, "
                      "they are %stransposed, or in another order",
                      path, bases,
                      has_fingerprints(at) ? "from an earlier run, "
                      : unproven           ? "for another basis or --ensemble, "
                                           : "for another basis, ");
    else if (unproven && source_length(at->from) < LEAST_SAMPLE * band_length(at->from))
        raise_warning("%s: taken as transforms of %s; these are too few independent ones to show "
                      "that they were "
                      "made for this --seed and --ensemble",
                      path, bases);
    else
        say("%s: taken as transforms of %s", path, bases);
}
