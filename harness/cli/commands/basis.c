#include "harness/channels/files/matrix_write.h"
#include "harness/cli/commands.h"
#include "harness/cli/parser/importance.h"
#include "harness/cli/parser/lists.h"
#include "harness/cli/parser/transforms.h"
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

/* The trials that are written. */
typedef struct {
    uint64_t first, count;
    bool stacked;
    list snrs;
} excerpt;

static bool read_excerpt(excerpt *part, const request *asked, fault *why)
{
    const arguments *args = asked->args;
    uint64_t last = asked->from.path ? asked->from.file.count - 1 : INT64_MAX;
    part->stacked = args->given[OPT_TRIALS];
    if (!part->stacked && (args->given[OPT_FORM] || args->given[OPT_BASIS] || part->snrs.count > 1))
        return FAIL(why, "--form, --basis and a list of SNRs need --trials; without it, basis "
                         "writes the channel itself");
    if (asked->ensembles.length > sizeof(source))
        return request_is_single(asked, why);
    return check_name_for_sizes(asked, OPT_OUTPUT, why) &&
           option_whole(args, OPT_TRIAL, 0, last, &part->first, why) &&
           option_whole(args, OPT_TRIALS, 1,
                        last - part->first < MOST_TRIALS ? last - part->first + 1 : MOST_TRIALS,
                        &part->count, why);
}

static bool write_bases(matrix_writer *writer, const char *pattern, point *at, const excerpt *part,
                        fault *why)
{
    bool several = part->snrs.count > 1;
    uint64_t lengths[] = {part->snrs.count, part->count};
    matrix_stack stack = {.size = part->stacked ? point_shape(at) : (shape){at->rows, at->n, 2},
                          .stack = several ? lengths : lengths + 1,
                          .stack_axes = part->stacked + several,
                          .variable = !part->stacked || recipe_is_plain(&at->recipe) ? "H" : "B",
                          .fallback = MATRICES_JSON};
    SCOPED(free_text) char *path = name_for_size(pattern, at->n);
    bool written = matrix_writer_open(writer, path, &stack, why);
    for (int i = 0; written && (i == 0 || i < part->snrs.count); i++) {
        at->recipe.snr_db = part->snrs.item[i];
        written = part->stacked ? add_bases(writer, at, part->first, part->count, why)
                                : add_channel(writer, at, part->first, why);
    }
    return written;
}

/* No file is replaced until all are written, so the sizes are never from two runs. */
static bool write_sizes(const request *asked, const excerpt *part, fault *why)
{
    int count = request_count(asked);
    SCOPED(free_array) matrix_writer *writers = allocate(count, sizeof *writers);
    SCOPED(free_array) output **files = allocate(count, sizeof(output *));
    bool written = true;
    for (int i = 0; written && i < count; i++) {
        files[i] = &writers[i].file;
        written = write_bases(&writers[i], asked->args->value[OPT_OUTPUT], request_point(asked, i),
                              part, why);
    }
    written = written && output_commit_all(files, count, why);
    for (int i = 0; i < count; i++)
        matrix_writer_clear(&writers[i]);
    return written;
}

static int run(const arguments *args, fault *why)
{
    SCOPED(request_clear) request asked = {0};
    excerpt part = {.count = 1};
    /* The request is for one SNR, and the stack puts the others in its place. */
    arguments one_snr = *args;
    one_snr.value[OPT_MMSE_SNR] = NULL;
    bool done = option_snrs(args, OPT_MMSE_SNR, &part.snrs, why) &&
                request_read(&asked, &one_snr, args->value[OPT_INPUT], why) &&
                read_excerpt(&part, &asked, why) && request_settle(&asked, why) &&
                settle_importance(&asked, why) && write_sizes(&asked, &part, why);
    if (done)
        source_announce(&asked.from);
    if (done && part.stacked && args->given[OPT_IMPORTANCE])
        say("note: half of these bases are nearly singular, and only 'sweep --importance "
            "--transforms' weighs them; they are no sample for --input");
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
                "  lllbench basis --n 2,4,8 --trials 1000 -o 'H{n}.mat'\n",
    .options =
        (const option_use[]){
            {OPT_N, "4", "columns; a list needs {n} in the name of the output"},
            {OPT_TRIAL, "0", NULL},
            {OPT_TRIALS, NULL, "write a stack of this many, from --trial on"},
            CHANNEL_OPTIONS,
            {OPT_IMPORTANCE, NULL, "the channels of a sweep with that option"},
            {OPT_FORM, "complex", "with --trials: complex, real or real-block"},
            {OPT_BASIS, "primal", "with --trials: primal, dual or inverse"},
            {OPT_MMSE_SNR, NULL,
             "with --trials, extend for MMSE at each SNR of a list; without, it only allows fewer "
             "rows than columns"},
            {OPT_OUTPUT, "-",
             "a .npy, .mat, .csv or .txt file, or JSON under any other name; {n} stands for the "
             "size"},
            END_OF_OPTIONS},
    .run = run,
    .one_value = {[OPT_ENSEMBLE] = true},
};
