/* NumPy's .npz, through libzip: a zip archive of .npy files. */
#include "harness/channels/files/formats.h"

#ifdef HAVE_LIBZIP
#include "harness/channels/files/binary/npy.h"
#include "support/scoped.h"

#include <string.h>
#include <zip.h>

enum {
    BLOCK = 1 << 16
};

/* One .npy file of the archive, inflated up to the end of its header. */
typedef struct {
    zip_file_t *stream;
    uint64_t data_bytes, entry_bytes;
} member;

static bool take(const member *one, void *bytes, size_t count, fault *why)
{
    return zip_fread(one->stream, bytes, count) == (zip_int64_t)count ||
           FAIL(why, "the archive is truncated or damaged");
}

static bool open_member(zip_t *archive, uint64_t index, member *one, buffer *head, fault *why)
{
    zip_stat_t about;
    uint64_t offset;
    one->stream = zip_fopen_index(archive, index, 0);
    if (!one->stream || zip_stat_index(archive, index, 0, &about) != 0)
        return FAIL(why, "cannot unpack the archive: %s", zip_strerror(archive));
    head->length = 0;
    if (!take(one, buffer_extend(head, NPY_PREAMBLE), NPY_PREAMBLE, why) ||
        !npy_data_offset((const unsigned char *)head->data, about.size, &offset, why))
        return false;
    one->data_bytes = about.size - offset;
    return take(one, buffer_extend(head, offset - NPY_PREAMBLE), offset - NPY_PREAMBLE, why);
}

static bool list_member(zip_t *archive, uint64_t index, const char *name, buffer *catalogue,
                        fault *why)
{
    member one;
    buffer head SCOPED(buffer_clear) = {0};
    stored_array array = {0};
    variable found = {.place.index = index};
    if (!open_member(archive, index, &one, &head, why))
        return FAIL_AT(why, "%s", name);
    if (npy_parse(&head, &array, &one.entry_bytes, why)) {
        found.form = array.form;
    } else {
        found.may_hide_matrix = !strstr(head.data + NPY_PREAMBLE, "'<U");
        found.obstacle = found.may_hide_matrix ? "an array of another dtype" : "text";
    }
    zip_fclose(one.stream);
    return catalogue_add(catalogue, name, &found, why);
}

static bool list_archive(container *file, buffer *catalogue, fault *why)
{
    zip_source_t *source = zip_source_filep_create(file->in->stream, 0, -1, NULL);
    zip_t *archive = file->state = source ? zip_open_from_source(source, ZIP_RDONLY, NULL) : NULL;
    if (!archive)
        return FAIL(why, "the archive is truncated or damaged");
    for (zip_int64_t i = 0; i < zip_get_num_entries(archive, 0); i++) {
        char name[LONGEST_NAME];
        const char *full = zip_get_name(archive, i, 0), *end = full ? strrchr(full, '.') : NULL;
        if (!end || strcmp(end, ".npy") != 0)
            continue;
        snprintf(name, sizeof name, "%.*s", (int)(end - full), full);
        if (!list_member(archive, i, name, catalogue, why))
            return false;
    }
    return catalogue->length > 0 || FAIL(why, OTHER_ARCHIVE);
}

static bool copy_member(container *file, const selection *chosen, FILE *out, stored_array *array,
                        fault *why)
{
    static char block[BLOCK];
    static buffer head;
    member one;
    if (chosen->count > 1)
        return FAIL(why, "several arrays go by this name; choose one, as in --variable '%s'",
                    chosen->members[0]->name);
    if (!open_member(file->state, chosen->members[0]->place.index, &one, &head, why) ||
        !npy_parse(&head, array, &one.entry_bytes, why) ||
        !npy_check_length(&array->form, one.entry_bytes, one.data_bytes, why) ||
        !check_room(file, out, one.data_bytes, why))
        return false;
    for (uint64_t done = 0; done < one.data_bytes && !ferror(out); done += BLOCK) {
        size_t count = one.data_bytes - done < BLOCK ? one.data_bytes - done : BLOCK;
        if (!take(&one, block, count, why))
            return false;
        fwrite(block, 1, count, out);
    }
    /* libzip compares the checksum when a read meets the end. */
    return flush_temporary(out, why) &&
           (zip_fread(one.stream, block, 1) == 0 ||
            FAIL(why, "the archive is damaged: its checksum does not match"));
}

const container_reader npz_reader = {.format = "npz", .list = list_archive, .copy = copy_member};
#else
const container_reader npz_reader = {
    .absent = "an archive, and this build reads no .npz files; install libzip-dev and run make "
              "again, or unpack it"};
#endif
