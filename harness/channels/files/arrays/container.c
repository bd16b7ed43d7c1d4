#include "harness/channels/files/arrays/container.h"

#include "support/output.h"
#include "support/scoped.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    /* Deflate packs no tighter than this, and an entry takes a byte or more. */
    BEST_COMPRESSION = 1032,
    LEAST_UNPACKING_LIMIT = 1 << 30,
    BLOCK = 1 << 16,
    /* The child may take this many seconds, and one more for so many bytes of the file. */
    SPARE_SECONDS = 10,
    BYTES_PER_SECOND = 100000,
    DISK_IS_FULL = 3 /* its exit status if it cannot even leave a message */
};

/* The start of the temporary file. The values follow. */
typedef struct {
    bool done, layout_is_stated;
    fault why, doubt;
    char name[LONGEST_NAME];
    stored_array array;
} extract;

uint64_t unpacking_limit(const container *file, uint64_t least)
{
    uint64_t in_proportion = file->in->size * MOST_EXPANSION;
    return in_proportion > least ? in_proportion : least;
}

bool check_room(const container *file, FILE *out, uint64_t bytes, fault *why)
{
    uint64_t limit = unpacking_limit(file, LEAST_UNPACKING_LIMIT);
    uint64_t total = (uint64_t)ftello(out) - sizeof(extract) + bytes;
    if (total > limit)
        return FAIL(why,
                    "it would unpack to %.0f MiB, and the limit is %.0f MiB or %d times the size "
                    "of the file; save it as .npy, which is read in place, or without compression",
                    ceil(in_mebibytes(total)), in_mebibytes(LEAST_UNPACKING_LIMIT), MOST_EXPANSION);
    return check_free_space(out, bytes, why);
}

bool write_doubles(FILE *out, int parts, const void *real, const void *imaginary, size_t step,
                   size_t count, element_type type, fault *why)
{
    const unsigned char *from[2] = {real, imaginary};
    for (size_t i = 0; i < count; i++) {
        double value[2] = {0, 0};
        for (int part = 0; part < 2 && from[part]; part++)
            if (!load_element(from[part] + i * step, type, &value[part]))
                return FAIL(why, INEXACT_INTEGER);
        if (fwrite_unlocked(value, sizeof *value, parts, out) != (size_t)parts)
            return fail_temporary(why);
    }
    return true;
}

/* The limits hold before anything is inflated. */
static bool check_claim(const choice *chosen, uint64_t size, const read_options *options,
                        fault *why)
{
    const array_form *form = &chosen->part[0].form;
    matrix_file trial SCOPED(matrix_file_clear) = {.array.form = *form,
                                                   .layout_is_stated = states_layout(chosen)};
    trial.array.form.is_complex |= chosen->part[1].count > 0;
    uint64_t entries = product_of(form->shape, form->axes);
    return (entries == UINT64_MAX || arrange_axes(&trial, options, why)) &&
           (entries / BEST_COMPRESSION <= size ||
            FAIL(why, "it claims more entries than the file can hold"));
}

/* The second array becomes the imaginary part of the first. */
static bool join_parts(stored_array *real, const stored_array *imaginary, fault *why)
{
    if (real->element.kind != imaginary->element.kind ||
        real->element.big_endian != imaginary->element.big_endian ||
        real->element.bytes != imaginary->element.bytes ||
        memcmp(real->stride, imaginary->stride, sizeof real->stride) != 0)
        return FAIL(why, "the two parts differ in type or order; save them as one complex array");
    real->form.is_complex = true;
    real->form.epsilon = fmax(real->form.epsilon, imaginary->form.epsilon);
    real->part_stride = imaginary->offset - real->offset;
    return true;
}

static bool extract_choice(container *file, const container_reader *reader, const choice *chosen,
                           const read_options *options, FILE *out, extract *result)
{
    fault *why = &result->why;
    stored_array parts[2];
    int count = chosen->part[1].count > 0 ? 2 : 1;
    if (!check_claim(chosen, file->in->size, options, why))
        return false;
    fseeko(out, sizeof *result, SEEK_SET);
    for (int p = 0; p < count; p++) {
        parts[p] = (stored_array){.form = chosen->part[p].form, .offset = ftello(out)};
        if (!reader->copy(file, &chosen->part[p], out, &parts[p], why) ||
            !flush_temporary(out, why))
            return false;
    }
    result->array = parts[0];
    result->layout_is_stated = states_layout(chosen);
    return count == 1 || join_parts(&result->array, &parts[1], why);
}

/* The copy of a pipe has no name. */
static bool copy_to_name(const input *in, char **name, fault *why)
{
    char block[BLOCK];
    FILE *out = open_temporary(name, why);
    if (!out || !check_free_space(out, in->size, why))
        return false;
    for (uint64_t done = 0; done < in->size; done += BLOCK) {
        size_t part = in->size - done < BLOCK ? in->size - done : BLOCK;
        if (!input_read(in, done, block, part, why))
            return false;
        fwrite(block, 1, part, out);
    }
    return flush_temporary(out, why);
}

static void run_child(const input *in, const container_reader *reader, const char *path,
                      const read_options *options, FILE *out)
{
    static extract result;
    static buffer catalogue;
    static choice chosen;
    fault *why = &result.why;
    rlim_t seconds = SPARE_SECONDS + in->size / BYTES_PER_SECOND;
    prctl(PR_SET_PDEATHSIG, SIGKILL); /* it has inherited a mask that keeps Ctrl-C from it */
    setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds});
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
    struct stat about;
    char *copy = NULL;
    bool copied = reader->needs_path &&
                  (is_standard_stream(path) || stat(path, &about) != 0 || !S_ISREG(about.st_mode));
    bool listed = !copied || copy_to_name(in, &copy, why);
    container file = {.in = in, .path = copied ? copy : path};
    listed = listed && reader->list(&file, &catalogue, why);
    if (copy)
        unlink(copy);
    result.done = listed && choose_variable(&catalogue, options->variable, &chosen, why) &&
                  (extract_choice(&file, reader, &chosen, options, out, &result) ||
                   FAIL_AT(why, "%s", chosen.name));
    memcpy(result.name, chosen.name, sizeof result.name);
    result.doubt = chosen.doubt;
    _exit(pwrite(fileno(out), &result, sizeof result, 0) == sizeof result ? 0 : DISK_IS_FULL);
}

bool read_container(matrix_file *file, const container_reader *reader, const char *path,
                    const read_options *options, fault *why)
{
    if (reader->absent)
        return FAIL(why, "%s", reader->absent);
    FILE *values = open_temporary(NULL, why);
    if (!values)
        return false;
    pid_t child = fork();
    if (child == 0)
        run_child(&file->source, reader, path, options, values);
    int cause = errno, status = 0;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    bool unchanged = input_is_unchanged(&file->source, why);
    input_clear(&file->source);
    file->source.stream = values;
    if (child < 0)
        return FAIL(why, "cannot start the reader: %s", strerror(cause));
    if (!unchanged)
        return false;
    extract result;
    errno = ENOSPC;
    if (WIFEXITED(status) && WEXITSTATUS(status) == DISK_IS_FULL)
        return fail_temporary(why);
    if (status != 0 || !input_read(&file->source, 0, &result, sizeof result, why))
        return FAIL(why, "the %s file is damaged: its reader could not get through it",
                    reader->format);
    if (!result.done)
        return FAIL(why, "%s", result.why.text);
    file->format = reader->format;
    file->array = result.array;
    file->layout_is_stated = result.layout_is_stated;
    memcpy(file->variable, result.name, sizeof file->variable);
    if (result.doubt.text[0])
        add_doubt(file, result.doubt.text);
    return true;
}
