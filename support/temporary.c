#include "support/temporary.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

static const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : P_tmpdir;
}

bool fail_temporary(fault *why)
{
    return FAIL(why, "cannot keep a temporary copy in %s: %s; set TMPDIR to another folder",
                temporary_folder(), strerror(errno));
}

FILE *open_temporary(char **name, fault *why)
{
    char *path = format_text("%s/lllbench-XXXXXX", temporary_folder());
    int descriptor = mkstemp(path);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "w+b");
    if (!file)
        fail_temporary(why);
    if (file && name) {
        *name = path;
        return file;
    }
    if (descriptor >= 0)
        unlink(path);
    free(path);
    return file;
}

bool flush_temporary(FILE *file, fault *why)
{
    return (fflush(file) == 0 && !ferror(file)) || fail_temporary(why);
}

/* Some file systems report no size at all. */
bool check_free_space(FILE *file, uint64_t bytes, fault *why)
{
    struct statvfs disk;
    if (fstatvfs(fileno(file), &disk) != 0 || disk.f_blocks == 0)
        return true;
    uint64_t available = (uint64_t)disk.f_bavail * disk.f_frsize;
    return bytes <= available ||
           FAIL(why,
                "its temporary copy needs %.1f MiB, and %s has %.1f MiB free; set TMPDIR to "
                "another folder",
                in_mebibytes(bytes), temporary_folder(), in_mebibytes(available));
}
