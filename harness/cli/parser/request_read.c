/* request_read: the order in which a command line is read, and the options for the channels. */
#include "harness/cli/parser/grid.h"
#include "harness/cli/parser/transforms.h"
#include "harness/engine/cluster.h"
#include "support/output.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_THREADS = 1024
};

static bool read_model(const arguments *args, grid *along, fault *why)
{
    static const char *const levels[] = {"basic", "full", NULL};
    int form = FORM_COMPLEX, side = BASIS_PRIMAL, level = 0;
    bool extended = args->given[OPT_MMSE_SNR];
    if (!option_choice(args, OPT_FORM, form_names, &form, why) ||
        !option_choice(args, OPT_BASIS, side_names, &side, why) ||
        (args->value[OPT_MMSE_SNR] && !option_snrs(args, OPT_MMSE_SNR, &along->snrs, why)) ||
        !option_choice(args, OPT_QUALITY, levels, &level, why))
        return false;
    along->model.recipe =
        (recipe){.form = form, .side = side, .extended = extended, .snr_db = along->snrs.item[0]};
    along->model.full_quality = level > 0;
    along->model.warm_start = args->given[OPT_WARM_START];
    return true;
}

/* As in 8, 2n, n+4 or 2n+4. */
static bool read_rows(const arguments *args, grid *along, fault *why)
{
    char *copy SCOPED(free_text) = format_text("%s", args->value[OPT_ROWS]), *after = copy;
    const char *before = strsep(&after, "n");
    uint64_t factor = after != NULL, extra = 0;
    bool read =
        !after ? parse_whole(before, 1, MOST_ROWS, &extra)
               : (!*before || parse_whole(before, 1, MOST_ROWS, &factor)) &&
                     (!*after || (*after == '+' && parse_whole(after + 1, 0, MOST_ROWS, &extra)));
    along->row_factor = (int)factor;
    along->extra_rows = (int)extra;
    for (int i = 0; read && i < along->columns.count; i++) {
        double rows = along->row_factor * along->columns.item[i] + along->extra_rows;
        read = rows <= MOST_ROWS && (rows >= along->columns.item[i] || args->given[OPT_MMSE_SNR]);
    }
    return read ||
           reject_value(why, OPT_ROWS, args->value[OPT_ROWS],
                        "from n to %d rows for every n: a number, or as in 2n or n+4", MOST_ROWS);
}

static bool forbid(const arguments *args, const option *ids, int count, const char *reason,
                   fault *why)
{
    for (int i = 0; i < count; i++)
        if (args->given[ids[i]])
            return FAIL(why, "--%s %s", option_specs[ids[i]].name, reason);
    return true;
}

static bool read_ensemble(const arguments *args, request *asked, grid *along, fault *why)
{
    static const option for_files[] = {OPT_VARIABLE, OPT_SHAPE, OPT_AXES,     OPT_TRANSPOSE,
                                       OPT_DECIMAL,  OPT_GRAM,  OPT_NORMALIZE};
    list_rule columns = {.least = 1, .most = MOST_COLUMNS, .whole = true};
    return forbid(args, for_files, LENGTH(for_files), "needs --input FILE", why) &&
           read_ensembles(asked, why) && option_list(args, OPT_N, &columns, &along->columns, why) &&
           read_rows(args, along, why);
}

static bool read_input(const arguments *args, source *from, grid *along, fault *why)
{
    static const option for_ensembles[] = {OPT_N, OPT_ROWS, OPT_ENSEMBLE, OPT_SPACING};
    static const char *const marks[] = {"auto", "point", "comma", NULL};
    int mark = DECIMAL_AUTO, n;
    if (!forbid(args, for_ensembles, LENGTH(for_ensembles),
                "does not go with --input: the file gives the channels", why) ||
        !option_choice(args, OPT_DECIMAL, marks, &mark, why))
        return false;
    read_options options = {.variable = args->value[OPT_VARIABLE],
                            .shape = args->value[OPT_SHAPE],
                            .axes = args->value[OPT_AXES],
                            .transpose = args->given[OPT_TRANSPOSE],
                            .decimal = mark};
    from->gram = args->given[OPT_GRAM];
    if (from->gram && args->given[OPT_BASIS] &&
        strcmp(args->value[OPT_BASIS], side_names[BASIS_INVERSE]) == 0)
        return FAIL(why, "--basis inverse does not go with --gram: B^H B does not determine the "
                         "lattice of the inverse; use dual");
    if (!matrix_file_open(&from->file, from->path, &options, why))
        return false;
    matrix_file_shape(&from->file, 0, &along->extra_rows, &n);
    along->columns.item[along->columns.count++] = n;
    return true;
}

/* Ranks on one machine that are not bound to cores share them out. */
static int default_threads(void)
{
    long share = sysconf(_SC_NPROCESSORS_ONLN) / cluster_neighbours();
    int threads = omp_get_max_threads();
    if (cluster_neighbours() > 1 && !getenv("OMP_NUM_THREADS") && share < threads)
        threads = share > 1 ? (int)share : 1;
    return threads < MOST_THREADS ? threads : MOST_THREADS;
}

static bool outputs_are_distinct(const arguments *args, fault *why)
{
    static const option outputs[] = {OPT_OUTPUT, OPT_TRIALS_OUT, OPT_REDUCED_OUT,
                                     OPT_TRANSFORM_OUT};
    for (int i = 0; i < LENGTH(outputs); i++)
        for (int j = 0; j < i; j++)
            if (same_file(args->value[outputs[i]], args->value[outputs[j]]))
                return FAIL(why, "--%s and --%s are both %s; give each its own",
                            option_specs[outputs[j]].name, option_specs[outputs[i]].name,
                            args->value[outputs[i]]);
    return true;
}

/* basis reads its own --mmse-snr, which makes no extension without --trials. */
static presumption unit_power_in(const request *asked)
{
    const arguments *args = asked->args;
    presumption found = {.by_snr = args->value[OPT_SNR] || args->value[OPT_MMSE_SNR] ||
                                   (args->given[OPT_MMSE_SNR] && args->given[OPT_TRIALS])};
    FOR_EACH_POINT (at, asked) {
        found.by_words |= at->options.word_length > 0;
        found.integer_bits |= (uint64_t)args->given[OPT_INTEGER_BITS] << at->options.integer_bits;
    }
    return found;
}

bool request_read(request *asked, const arguments *args, const char *path, fault *why)
{
    *asked = (request){.args = args,
                       .from.path = path,
                       .brought.row = external_row(),
                       .study = {.output = args->value[OPT_OUTPUT],
                                 .rows = args->value[OPT_TRIALS_OUT],
                                 .threads = default_threads(),
                                 .resume = args->given[OPT_RESUME],
                                 .quiet = args->given[OPT_QUIET],
                                 .upgrade = args->upgrade}};
    protect_input(path);
    /* A command without kernel options gets one point with no kernel. */
    grid along = {
        .model.from = &asked->from, .deltas = {1, {1}}, .budgets = {1, {-1}}, .snrs = {1, {0}}};
    if (!args->value[OPT_ALGORITHM])
        buffer_add(&along.algorithms, &(chosen_algorithm){.row = &no_reduction},
                   sizeof(chosen_algorithm));
    bool read =
        read_model(args, &along, why) &&
        (!args->value[OPT_ALGORITHM] || read_kernel_options(asked, &along, why)) &&
        option_int(args, OPT_THREADS, 1, MOST_THREADS, &asked->study.threads, why) &&
        option_whole(args, OPT_SEED, 0, INT64_MAX, &asked->from.seed, why) &&
        outputs_are_distinct(args, why) &&
        (path ? read_input(args, &asked->from, &along, why)
              : read_ensemble(args, asked, &along, why)) &&
        grid_points(asked, &along, why) && transforms_open(asked, why) &&
        option_real(args, OPT_CHECKPOINT_EVERY, 0.001, 1e6, &asked->study.checkpoint_seconds, why);
    asked->typed =
        (kernel_settings){.delta = along.deltas.item[0],
                          .zeta = along.settings[PARAMETER_ZETA].item[0],
                          .block_size = (int)along.settings[PARAMETER_BLOCK_SIZE].item[0]};
    asked->from.unit_power = unit_power_in(asked);
    buffer_clear(&along.algorithms);
    if (read)
        request_drop_repeats(asked);
    return read;
}
