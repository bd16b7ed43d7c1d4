#include "harness/cli/parser/transforms.h"

#include "harness/cli/parser/lists.h"
#include "support/decode.h"
#include "support/output.h"

#include <inttypes.h>
#include <string.h>

#define SIZE_MARK "{n}"

char *name_for_size(const char *pattern, int n)
{
    buffer name = {0};
    for (const char *mark; (mark = strstr(pattern, SIZE_MARK)); pattern = mark + strlen(SIZE_MARK))
        buffer_format(&name, "%.*s%d", (int)(mark - pattern), pattern, n);
    buffer_text(&name, pattern);
    return name.data;
}

bool check_name_for_sizes(const request *asked, option id, fault *why)
{
    const char *pattern = asked->args->value[id];
    FOR_EACH_POINT (at, asked)
        if (pattern && at->n != request_point(asked, 0)->n && !strstr(pattern, SIZE_MARK))
            return FAIL(why,
                        "--%s: each size of --n %s needs a file of its own; put " SIZE_MARK
                        " into the name, or give one n or --input",
                        option_specs[id].name, asked->args->value[OPT_N]);
    return true;
}

bool transforms_name(request *asked, fault *why)
{
    const char *name = asked->args->value[OPT_NAME];
    if (!name || strcmp(name, EXTERNAL_NAME) == 0)
        return true;
    asked->brought.row.name = name;
    return check_own_name(&asked->plugins, name, "--name", why) || FAIL_AT(why, "--transforms");
}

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
static bool open_file(transform_file *own, fault *why)
{
    if (is_standard_stream(own->path))
        return FAIL(why, "--transforms needs a file, not standard input");
    if (matrix_file_open(&own->file, own->path, &(read_options){.variable = "U"}, why))
        return true;
    matrix_file_clear(&own->file);
    return matrix_file_open(&own->file, own->path, &(read_options){0}, why);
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

static bool check_shapes(const transform_file *own, int n, fault *why)
{
    int rows, columns;
    for (uint64_t i = 0; i < own->file.count; i = matrix_file_run_end(&own->file, i)) {
        matrix_file_shape(&own->file, i, &rows, &columns);
        if (rows != n || columns != n)
            return FAIL(why,
                        "%s: matrix %" PRIu64 " is %d x %d, and the transforms must be %d x %d; a "
                        "stack is (N, n, n) in .npy and n x n x N in .mat",
                        own->path, i, rows, columns, n, n);
    }
    return true;
}

static bool fits_file(const transform_file *own, int stacks, const source *from, fault *why)
{
    if (own->file.count != from->file.count * stacks)
        return FAIL(why,
                    "%s has %" PRIu64 " transforms, and %s has %" PRIu64
                    " channels; give one for each channel%s",
                    own->path, own->file.count, from->path, from->file.count,
                    stacks > 1 ? " at each SNR in turn" : "");
    return axes_agree(&own->file, &from->file) ||
           FAIL(why,
                "%s and %s stack their matrices along axes of different lengths, so the order is "
                "in doubt; give both one layout",
                own->path, from->path);
}

/* An ensemble has no count to hold the file to, so its own axes must show the stacks. */
static bool fits_ensemble(const transform_file *own, int stacks, fault *why)
{
    const matrix_file *file = &own->file;
    uint64_t each = own->channels;
    for (int axis = 0; axis < file->stack_axes; axis++)
        if (file->stack_shape[axis] > 1 && file->stack_shape[axis] < file->count)
            each = file->stack_shape[axis];
    return (own->channels == each && each * stacks == file->count) ||
           FAIL(why,
                "the %" PRIu64 " transforms of %s do not lie in %d stack%s; give one stack, or one "
                "for each SNR of --transforms-snr",
                file->count, own->path, stacks, stacks > 1 ? "s of one length" : "");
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

/* Files of orderings get the slicer that a built-in ordering has. */
static bool survey_transforms(external *brought, const transform_file *own, int n, fault *why)
{
    SCOPED(free_array) number *u = allocate((size_t)n * n, sizeof *u);
    for (uint64_t i = 0; i < own->file.count; i++) {
        if (!matrix_file_read(&own->file, i, 1, u, why))
            return FAIL_AT(why, "%s", own->path);
        brought->hash = hash_bytes(brought->hash, u, sizeof *u * n * n);
        if (!only_reorders(u, n))
            brought->row.always = 0;
    }
    return true;
}

static bool read_counts(external *brought, transform_file *own, fault *why)
{
    SCOPED(buffer_clear) buffer bytes = {0}, text = {0};
    bool read = read_file(own->counts_path, &bytes, why);
    brought->counts_hash = hash_bytes(brought->counts_hash, bytes.data, bytes.length);
    if (!read || !decode_text(&bytes, &text, "save the counts as CSV", why) ||
        !user_counts_parse(&own->counts, text.data, why))
        return FAIL_AT(why, "%s", own->counts_path);
    return own->counts.rows == own->file.count ||
           FAIL(why,
                "%s has %" PRIu64 " rows of counts, and %s has %" PRIu64
                " transforms; give one for each",
                own->counts_path, own->counts.rows, own->path, own->file.count);
}

static bool open_size(external *brought, const point *at, fault *why)
{
    for (int i = 0; i < brought->size_count; i++)
        if (brought->sizes[i].n == at->n)
            return true;
    transform_file *own = &brought->sizes[brought->size_count++];
    own->n = at->n;
    own->path = name_for_size(brought->path, at->n);
    own->counts_path = brought->counts_path ? name_for_size(brought->counts_path, at->n) : NULL;
    protect_input(own->path);
    protect_input(own->counts_path);
    int n = point_shape(at).n, stacks = brought->snr_count ? brought->snr_count : 1;
    if (!open_file(own, why) || !check_shapes(own, n, why))
        return false;
    own->channels = own->file.count / stacks;
    return (at->from->path ? fits_file(own, stacks, at->from, why)
                           : fits_ensemble(own, stacks, why)) &&
           survey_transforms(brought, own, n, why) &&
           (!own->counts_path || read_counts(brought, own, why));
}

/* Leaves the ensemble with the channels that have transforms. A sweep may take fewer. ber uses them
 * again and again, which is another experiment than fresh channels, so they get a hash as those of
 * a file do. */
static bool cut_ensemble(request *asked, fault *why)
{
    const transform_file *sizes = asked->brought.sizes, *fewest = sizes, *most = sizes;
    source *from = &asked->from;
    for (const transform_file *own = sizes; own < sizes + asked->brought.size_count; own++) {
        fewest = own->channels < fewest->channels ? own : fewest;
        most = own->channels > most->channels ? own : most;
    }
    from->kept = fewest->channels;
    if (asked->args->value[OPT_DETECTOR]) {
        from->hash =
            hash_bytes(HASH_START, (uint64_t[]){from->seed, from->kept}, 2 * sizeof(uint64_t));
        return true;
    }
    uint64_t trials = most->channels;
    if (asked->args->given[OPT_TRIALS] &&
        !option_whole(asked->args, OPT_TRIALS, 1, MOST_TRIALS, &trials, why))
        return false;
    return trials <= from->kept ||
           FAIL(why,
                "%s has transforms for %" PRIu64 " channels, and %s %s %" PRIu64
                "; bring one for each, or give --trials %" PRIu64,
                fewest->path, from->kept, asked->args->given[OPT_TRIALS] ? "--trials" : most->path,
                asked->args->given[OPT_TRIALS] ? "is" : "for", trials, from->kept);
}

static bool check_unused(const arguments *args, fault *why)
{
    static const option others[] = {OPT_TRANSFORMS_COUNTS, OPT_TRANSFORMS_SNR, OPT_NAME,
                                    OPT_LEAVES};
    for (int i = 0; i < LENGTH(others); i++)
        if (args->given[others[i]])
            return FAIL(why, "--%s needs --transforms FILE", option_specs[others[i]].name);
    return true;
}

bool transforms_open(request *asked, fault *why)
{
    const arguments *args = asked->args;
    external *brought = &asked->brought;
    int leaves = LEAVES_TRANSFORM;
    brought->path = args->value[OPT_TRANSFORMS];
    brought->counts_path = args->value[OPT_TRANSFORMS_COUNTS];
    if (!brought->path)
        return check_unused(args, why);
    if (asked->ensembles.length > sizeof(source))
        return reject_value(why, OPT_ENSEMBLE, args->value[OPT_ENSEMBLE],
                            "the one ensemble that the transforms were made for");
    if (!check_name_for_sizes(asked, OPT_TRANSFORMS, why) ||
        !check_name_for_sizes(asked, OPT_TRANSFORMS_COUNTS, why) ||
        !option_choice(args, OPT_LEAVES, leftover_names, &leaves, why) ||
        !read_snrs(brought, args, why))
        return false;
    brought->row.leaves = leaves;
    brought->row.always = PERMUTATION;
    brought->hash = brought->counts_hash = HASH_START;
    int points = 0;
    FOR_EACH_POINT (at, asked)
        points += external_of(at) != NULL;
    brought->sizes = allocate(points, sizeof *brought->sizes);
    FOR_EACH_POINT (at, asked)
        if (external_of(at) && !open_size(brought, at, why))
            return false;
    return asked->from.path || points == 0 || cut_ensemble(asked, why);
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
    if (brought->row.leaves != LEAVES_TRANSFORM)
        put_text(identity, "leaves", leftover_names[brought->row.leaves]);
    json_object_set_new(parameters, "transforms", identity);
    put_text(context, "transforms", brought->path);
    put_text(context, "transforms_name", brought->row.name);
    put_text(context, "transforms_counts", brought->counts_path);
}
