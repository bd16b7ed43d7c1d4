#include "harness/channels/files/matrix_write.h"
#include "harness/cli/commands.h"
#include "harness/cli/parser/lists.h"
#include "harness/cli/parser/request.h"
#include "harness/jobs/batch.h"

static bool add_channel(matrix_writer *writer, const point *at, uint64_t trial, fault *why)
{
    size_t entries = (size_t)at->rows * at->n;
    SCOPED(free_array) number *h = allocate(entries + ensemble_scratch(at->rows, at->n), sizeof *h);
    return source_read(at->from, (trial_key){at->from->seed, trial, at->rows, at->n}, 1, h,
                       h + entries, why) &&
           matrix_writer_add(writer, (const double *)h, 1, why);
}

static bool add_bases(matrix_writer *writer, const point *at, uint64_t first, uint64_t count,
                      fault *why)
{
    SCOPED(pool_clear) pool memory = {0};
    batch trials;
    uint64_t chunk = (uint64_t)point_chunk(at);
    batch_init(&trials, at, (int)chunk, &memory);
    for (uint64_t done = 0; done < count; done += chunk)
        if (!batch_load(&trials, first + done, (int)(count - done < chunk ? count - done : chunk),
                        why) ||
            !matrix_writer_add(writer, trials.bases, trials.count, why))
            return false;
    return true;
}

static bool write_bases(request *asked, const arguments *args, const list *snrs, fault *why)
{
    bool stacked = args->given[OPT_TRIALS], several = snrs->count > 1;
    uint64_t trial = 0, count = 1, last = asked->from.path ? asked->from.file.count - 1 : INT64_MAX;
    if (!stacked && (args->given[OPT_FORM] || args->given[OPT_BASIS] || several))
        return FAIL(why, "--form, --basis and a list of SNRs need --trials; without it, basis "
                         "writes the channel itself");
    if (!option_whole(args, OPT_TRIAL, 0, last, &trial, why) ||
        !option_whole(args, OPT_TRIALS, 1,
                      last - trial < MOST_TRIALS ? last - trial + 1 : MOST_TRIALS, &count, why) ||
        !request_settle(asked, why))
        return false;
    point *at = request_point(asked, 0);
    uint64_t lengths[] = {snrs->count, count};
    matrix_stack stack = {.size = stacked ? point_shape(at) : (shape){at->rows, at->n, 2},
                          .stack = several ? lengths : lengths + 1,
                          .stack_axes = stacked + several,
                          .variable = !stacked || recipe_is_plain(&at->recipe) ? "H" : "B",
                          .fallback = MATRICES_JSON};
    SCOPED(matrix_writer_clear) matrix_writer writer = {0};
    bool written = matrix_writer_open(&writer, args->value[OPT_OUTPUT], &stack, why);
    for (int i = 0; written && (i == 0 || i < snrs->count); i++) {
        at->recipe.snr_db = snrs->item[i];
        written = stacked ? add_bases(&writer, at, trial, count, why)
                          : add_channel(&writer, at, trial, why);
    }
    return written && output_commit(&writer.file, why);
}

static int run(const arguments *args, fault *why)
{
    SCOPED(request_clear) request asked = {0};
    list snrs = {0};
    /* The request is for one SNR, and the stack puts the others in its place. */
    arguments one_snr = *args;
    one_snr.value[OPT_MMSE_SNR] = NULL;
    bool done = option_snrs(args, OPT_MMSE_SNR, &snrs, why) &&
                request_read(&asked, &one_snr, args->value[OPT_INPUT], why) &&
                request_is_single(&asked, why) && write_bases(&asked, args, &snrs, why);
    if (done)
        source_announce(&asked.from);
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
