#include "support/input.h"

#include "support/output.h"
#include "support/scoped.h"
#include "support/temporary.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    BLOCK = 1 << 16
};

/* Formats without random access are held in memory. */
#define LARGEST_WHOLE_FILE (UINT64_C(1) << 31)

static bool spool(input *in, FILE *from, fault *why)
{
    char block[BLOCK];
    in->stream = open_temporary(NULL, why);
    if (!in->stream)
        return false;
    for (size_t count; !ferror(in->stream) && (count = fread(block, 1, sizeof block, from)) > 0;)
        in->size += fwrite(block, 1, count, in->stream);
    return ferror(from) ? FAIL(why, "cannot read: %s", strerror(errno))
                        : flush_temporary(in->stream, why);
}

bool input_open(input *in, const char *path, fault *why)
{
    *in = (input){0};
    if (is_standard_stream(path))
        return spool(in, stdin, why);
    FILE *file = fopen(path, "rbe");
    struct stat about;
    if (!file)
        return FAIL(why, "cannot read: %s", strerror(errno));
    bool known = fstat(fileno(file), &about) == 0;
    if (known && S_ISREG(about.st_mode)) {
        *in = (input){.stream = file,
                      .size = (uint64_t)about.st_size,
                      .is_shared = true,
                      .written = about.st_mtim};
        return true;
    }
    bool copied = known && S_ISCHR(about.st_mode) && !isatty(fileno(file))
                      ? FAIL(why, "cannot read: it is a device, not a file")
                      : spool(in, file, why);
    fclose(file);
    return copied;
}

bool input_is_unchanged(const input *in, fault *why)
{
    struct stat now;
    return !in->is_shared ||
           (fstat(fileno(in->stream), &now) == 0 && (uint64_t)now.st_size == in->size &&
            now.st_mtim.tv_sec == in->written.tv_sec &&
            now.st_mtim.tv_nsec == in->written.tv_nsec) ||
           FAIL(why, "the file was changed while this run was reading it; run again, on a copy "
                     "if it will be saved again");
}

bool input_read_unchecked(const input *in, uint64_t offset, void *bytes, size_t count, fault *why)
{
    for (size_t done = 0; done < count;) {
        ssize_t got =
            pread(fileno(in->stream), (char *)bytes + done, count - done, (off_t)(offset + done));
        if (got == 0)
            return FAIL(why, "the file ends early, at byte %" PRIu64, offset + done);
        if (got < 0 && errno != EINTR)
            return FAIL(why, "cannot read: %s", strerror(errno));
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

bool input_read(const input *in, uint64_t offset, void *bytes, size_t count, fault *why)
{
    bool read = input_read_unchecked(in, offset, bytes, count, why);
    return input_is_unchanged(in, why) && read;
}

bool input_read_all(const input *in, buffer *out, fault *why)
{
    if (in->size > LARGEST_WHOLE_FILE)
        return FAIL(why, "larger than 2 GiB; only .npy files may be");
    return input_read(in, 0, buffer_extend(out, in->size), in->size, why);
}

bool input_hash(const input *in, uint64_t count, uint64_t *hash, fault *why)
{
    char block[BLOCK];
    *hash = HASH_START;
    for (uint64_t done = 0; done < count; done += BLOCK) {
        size_t part = count - done < BLOCK ? count - done : BLOCK;
        if (!input_read(in, done, block, part, why))
            return false;
        *hash = hash_bytes(*hash, block, part);
    }
    return true;
}

void input_clear(input *in)
{
    if (in->stream)
        fclose(in->stream);
    *in = (input){0};
}

bool read_file(const char *path, buffer *out, fault *why)
{
    SCOPED(input_clear) input in = {0};
    return input_open(&in, path, why) && input_read_all(&in, out, why);
}
