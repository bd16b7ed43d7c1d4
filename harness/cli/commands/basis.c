#include "harness/channels/files/matrix_write.h"
#include "harness/cli/commands.h"
#include "harness/cli/commands/basis_stack.h"
#include "harness/cli/parser/request.h"

#include <stdlib.h>

static bool write_channel(const point *at, uint64_t trial, const char *path, fault *why)
{
    matrix_stack single = {
        .size = {at->rows, at->n, 2}, .variable = "H", .fallback = MATRICES_JSON};
    matrix_writer writer = {0};
    size_t entries = (size_t)at->rows * at->n;
    number *h = allocate(entries + ensemble_scratch(at->rows, at->n), sizeof *h);
    bool written = source_read(at->from, (trial_key){at->from->seed, trial, at->rows, at->n}, 1, h,
                               h + entries, why) &&
                   matrix_writer_open(&writer, path, &single, why) &&
                   matrix_writer_add(&writer, (const double *)h, 1, why) &&
                   output_commit(&writer.file, why);
    matrix_writer_clear(&writer);
    free(h);
    return written;
}

static bool write_bases(request *asked, const arguments *args, const list *snrs, fault *why)
{
    const char *path = args->value[OPT_OUTPUT];
    uint64_t trial = 0, count = 1, last = asked->from.path ? asked->from.file.count - 1 : INT64_MAX;
    if (!args->given[OPT_TRIALS] &&
        (args->given[OPT_FORM] || args->given[OPT_BASIS] || snrs->count > 1))
        return FAIL(why, "--form, --basis and a list of SNRs need --trials; without it, basis "
                         "writes the channel itself");
    if (!option_whole(args, OPT_TRIAL, 0, last, &trial, why) ||
        !option_whole(args, OPT_TRIALS, 1,
                      last - trial < MOST_TRIALS ? last - trial + 1 : MOST_TRIALS, &count, why) ||
        !request_settle(asked, args, why))
        return false;
    const point *at = request_point(asked, 0);
    return args->given[OPT_TRIALS] ? write_basis_stack(path, *at, trial, count, snrs, why)
                                   : write_channel(at, trial, path, why);
}

static int run(const arguments *args, fault *why)
{
    request asked = {0};
    list snrs = {0};
    /* The request is for one SNR, and the stack puts the others in its place. */
    arguments one_snr = *args;
    one_snr.value[OPT_MMSE_SNR] = NULL;
    bool done = (!args->given[OPT_MMSE_SNR] || option_snrs(args, OPT_MMSE_SNR, &snrs, why)) &&
                request_read(&asked, &one_snr, args->value[OPT_INPUT], why) &&
                request_is_single(&asked, "basis", why) && write_bases(&asked, args, &snrs, why);
    if (done)
        source_announce(&asked.from);
    request_clear(&asked);
    return done ? 0 : EXIT_TROUBLE;
}

const command basis_command = {
    .name = "basis",
    .operands = "",
    .summary = "write out the channels of a sweep, or that of one trial",
    .details = "Writes the channel matrix that a sweep draws for one trial, to the last bit. A "
               "sweep names its costliest_trial and its failed_trials. Give reduce the sweep's "
               "--form, --basis and --mmse-snr to repeat the trial. With --trials, it writes a "
               "stack of the bases that the algorithms see, for one of your own.",
    .examples = "  lllbench basis --n 16 --seed 1 --trial 4711 -o worst.npy\n"
                "  lllbench basis --n 4 --ensemble kronecker:0.9 --trial 3 | lllbench reduce -\n"
                "  lllbench basis --n 8 --trials 1000 -o H.mat\n",
    .options =
        (const option_use[]){
            {OPT_N, "4", "columns"},
            {OPT_TRIAL, "0", NULL},
            {OPT_TRIALS, NULL, "write a stack of this many, from --trial on"},
            CHANNEL_OPTIONS,
            {OPT_FORM, "complex", "with --trials: complex, real or real-block"},
            {OPT_BASIS, "primal", "with --trials: primal, dual or inverse"},
            {OPT_MMSE_SNR, NULL,
             "with --trials, extend for MMSE at each SNR of a list; without, it only allows fewer "
             "rows than columns"},
            {OPT_OUTPUT, "-", "a .npy, .mat, .csv or .txt file; JSON under any other name"},
            END_OF_OPTIONS},
    .run = run,
    .one_value = {[OPT_N] = true, [OPT_ENSEMBLE] = true},
};
