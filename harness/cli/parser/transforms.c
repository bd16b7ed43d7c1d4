#include "harness/cli/parser/transforms.h"

#include "harness/cli/parser/lists.h"
#include "harness/engine/cluster.h"
#include "harness/jobs/sweep/shares.h"
#include "support/input.h"
#include "support/text.h"
#include "support/warning.h"

#include <inttypes.h>
#include <string.h>

enum {
    /* Transforms that were made for another basis meet none of these on every channel. */
    SIGNS_OF_REDUCTION = ADJACENT_REDUCED | DIAGONAL | DEEP | VBLAST_ORDER | LENGTH_ORDER | SIEGEL |
                         SEYSEN_REDUCED | LARGEST_GAIN_REDUCED | BRUN_REDUCED,
    SAMPLE = 256
};

/* In a sweep, --mmse-snr has said it already. */
static bool read_snrs(external *brought, const arguments *args, fault *why)
{
    option id = args->given[OPT_TRANSFORMS_SNR] ? OPT_TRANSFORMS_SNR : OPT_MMSE_SNR;
    list snrs = {0};
    if (!option_snrs(args, id, &snrs, why))
        return false;
    brought->snr_count = snrs.count;
    brought->snr_db = allocate(snrs.count, sizeof *snrs.item);
    memcpy(brought->snr_db, snrs.item, snrs.count * sizeof *snrs.item);
    return true;
}

/* --variable and the other options of a file are those of the channels. */
static bool open_file(external *brought, fault *why)
{
    if (strcmp(brought->path, "-") == 0)
        return FAIL(why, "--transforms needs a file, not standard input");
    if (matrix_file_open(&brought->file, brought->path, &(read_options){.variable = "U"}, why))
        return true;
    matrix_file_clear(&brought->file);
    return matrix_file_open(&brought->file, brought->path, &(read_options){0}, why);
}

/* Equal counts are not enough where both have several axes: 20 x 30 is not in the order of 30 x 20.
 */
static bool axes_agree(const matrix_file *transforms, const matrix_file *channels)
{
    int extra = transforms->stack_axes - channels->stack_axes;
    return extra < 0 || channels->stack_axes < 2 ||
           memcmp(transforms->stack_shape + extra, channels->stack_shape,
                  channels->stack_axes * sizeof *channels->stack_shape) == 0;
}

static bool check_fit(const external *brought, const point *model, fault *why)
{
    const matrix_file *file = &brought->file, *channels = &model->from->file;
    int rows, columns, n = point_shape(model).n, stacks = brought->snr_count;
    for (uint64_t i = 0; i < file->count; i = matrix_file_run_end(file, i)) {
        matrix_file_shape(file, i, &rows, &columns);
        if (rows != n || columns != n)
            return FAIL(why,
                        "%s: matrix %" PRIu64 " is %d x %d, and the transforms must be %d x %d; a "
                        "stack is (N, n, n) in .npy and n x n x N in .mat",
                        brought->path, i, rows, columns, n, n);
    }
    if (file->count != channels->count * (stacks ? stacks : 1))
        return FAIL(why,
                    "%s has %" PRIu64 " transforms, and %s has %" PRIu64
                    " channels; give one for each channel%s",
                    brought->path, file->count, model->from->path, channels->count,
                    stacks > 1 ? " at each SNR in turn" : "");
    return axes_agree(file, channels) ||
           FAIL(why,
                "%s and %s stack their matrices along axes of different lengths, so the order is "
                "in doubt; give both one layout",
                brought->path, model->from->path);
}

static bool only_reorders(const number *u, int n)
{
    int ones = 0, zeros = 0;
    for (int i = 0; i < n * n; i++) {
        ones += u[i] == 1;
        zeros += u[i] == 0;
    }
    return ones == n && ones + zeros == n * n;
}

/* A file of orderings gets the slicer that a built-in ordering has. */
static bool survey_transforms(external *brought, int n, fault *why)
{
    SCOPED(free_array) number *u = allocate((size_t)n * n, sizeof *u);
    bool read = true, permutes = true;
    brought->hash = HASH_START;
    for (uint64_t i = 0; read && i < brought->file.count; i++) {
        read = matrix_file_read(&brought->file, i, 1, u, why);
        brought->hash = hash_bytes(brought->hash, u, sizeof *u * n * n);
        permutes = permutes && only_reorders(u, n);
    }
    brought->row.always = permutes ? PERMUTATION : 0;
    return read || FAIL_AT(why, "%s", brought->path);
}

static bool read_counts(external *brought, fault *why)
{
    SCOPED(buffer_clear) buffer text = {0};
    bool read = read_file(brought->counts_path, &text, why);
    buffer_text(&text, "");
    brought->counts_hash = hash_bytes(HASH_START, text.data, text.length);
    if (!read || !user_counts_parse(&brought->counts, text.data, why))
        return FAIL_AT(why, "%s", brought->counts_path);
    return brought->counts.rows == brought->file.count ||
           FAIL(why,
                "%s has %" PRIu64 " rows of counts, and %s has %" PRIu64
                " transforms; give one for each",
                brought->counts_path, brought->counts.rows, brought->path, brought->file.count);
}

bool transforms_open(external *brought, const arguments *args, const point *model, fault *why)
{
    brought->path = args->value[OPT_TRANSFORMS];
    brought->counts_path = args->value[OPT_TRANSFORMS_COUNTS];
    if (!brought->path)
        return !(brought->counts_path || args->given[OPT_TRANSFORMS_SNR]) ||
               FAIL(why, "--transforms-counts and --transforms-snr need --transforms FILE");
    if (!model->from->path)
        return FAIL(why, "--transforms needs --input FILE, with the channels that they were made "
                         "for; 'lllbench basis --trials N' writes one");
    return read_snrs(brought, args, why) && open_file(brought, why) &&
           check_fit(brought, model, why) &&
           survey_transforms(brought, point_shape(model).n, why) &&
           (!brought->counts_path || read_counts(brought, why));
}

bool transforms_check_basis(const point *at, fault *why)
{
    const external *brought = external_of(at);
    if (!brought || external_stack(at) >= 0)
        return true;
    if (!at->recipe.extended)
        return FAIL(why,
                    "--transforms-snr says that %s is for MMSE-extended bases, and this run also "
                    "reduces plain ones; give --mmse-snr to sweep, or only MMSE detectors to ber",
                    brought->path);
    return FAIL(why,
                "the MMSE-extended basis at %s dB needs transforms of its own; bring them for each "
                "SNR, and list the SNRs of %s in --transforms-snr",
                shortest(at->recipe.snr_db).text, brought->path);
}

/* A trial that fails is named by the run itself. */
static bool shows_signs_of_reduction(const point *at, const kernel_settings *typed)
{
    contract terms = shares_contract(at, typed);
    unsigned always_met = terms.finished = SIGNS_OF_REDUCTION;
    SCOPED(pool_clear) pool memory = {0};
    verifier *surveyor = verifier_new(&terms, &memory);
    batch trial;
    fault ignored;
    batch_init(&trial, at, 1, &memory);
    for (uint64_t i = 0; always_met && i < SAMPLE && i < at->from->file.count; i++) {
        if (!batch_load(&trial, i, 1, &ignored))
            break;
        batch_reduce(&trial);
        batch_verify(&trial);
        always_met &= trial.causes[0] ? ~0U : shares_survey(surveyor, &trial, 0).met;
    }
    return always_met != 0;
}

void transforms_announce(const point *at, const kernel_settings *typed)
{
    if (!external_of(at) || cluster_rank() > 0)
        return;
    SCOPED(buffer_clear) buffer basis = {0};
    buffer_format(&basis, "the %s %s basis ", form_names[at->recipe.form],
                  side_names[at->recipe.side]);
    if (at->recipe.extended)
        buffer_format(&basis, "with the MMSE extension at %s dB", shortest(at->recipe.snr_db).text);
    else
        buffer_text(&basis, "without the MMSE extension");
    if (shows_signs_of_reduction(at, typed))
        say("%s: taken as transforms of %s", external_of(at)->path, basis.data);
    else
        raise_warning("%s: taken as transforms of %s, but B U meets no known condition on every "
                      "channel; unless your algorithm stops early or has a condition of its own, "
                      "they are for another basis, transposed, or in another order",
                      external_of(at)->path, basis.data);
}

void transforms_describe(const external *brought, json_t *context, json_t *parameters)
{
    if (!brought->path)
        return;
    json_t *identity = json_object(), *snrs = json_array();
    for (int i = 0; i < brought->snr_count; i++)
        json_array_append_new(snrs, json_real(brought->snr_db[i]));
    json_object_set_new(identity, "hash", json_hash(brought->hash));
    json_object_set_new(identity, "counts_hash",
                        brought->counts_path ? json_hash(brought->counts_hash) : json_null());
    json_object_set_new(identity, "mmse_snr_db", snrs);
    json_object_set_new(parameters, "transforms", identity);
    put_text(context, "transforms", brought->path);
    put_text(context, "transforms_counts", brought->counts_path);
}
