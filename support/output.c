#include "support/output.h"

#include "support/json.h"
#include "support/scoped.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40
};

static buffer protected_paths; /* resolved; strings, end to end */
static output *unfinished;
static pthread_mutex_t unfinished_lock = PTHREAD_MUTEX_INITIALIZER;

static bool cannot_write(const output *out, fault *why)
{
    const char *name = is_standard_stream(out->name) ? "standard output" : out->name;
    return FAIL(why, "cannot write %s: %s", name, strerror(errno));
}

static bool same_inode(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* The absolute path, for a file that need not exist yet, even behind a link. */
static char *resolve(const char *path, int links_left)
{
    char *resolved = realpath(path, NULL), link[PATH_MAX] = "";
    if (resolved)
        return resolved;
    SCOPED(free_text) char *for_folder = format_text("%s", path);
    SCOPED(free_text) char *for_name = format_text("%s", path);
    SCOPED(free_text) char *folder = realpath(dirname(for_folder), NULL);
    if (!folder)
        return format_text("%s", path);
    if (links_left == 0 || readlink(path, link, sizeof link - 1) <= 0)
        return format_text("%s/%s", folder, basename(for_name));
    SCOPED(free_text) char *beside = format_text("%s/%s", folder, link);
    return resolve(*link == '/' ? link : beside, links_left - 1);
}

char *output_target(const char *path)
{
    return resolve(path, MOST_LINKS);
}

void protect_input(const char *path)
{
    if (!path)
        return;
    SCOPED(free_text)
    char *resolved = output_target(is_standard_stream(path) ? "/dev/stdin" : path);
    buffer_add(&protected_paths, resolved, strlen(resolved) + 1);
}

bool output_spares_inputs(const char *path, fault *why)
{
    SCOPED(free_text) char *target = output_target(path);
    SCOPED(free_text) char *partial = format_text("%s.partial", target);
    for (size_t at = 0; at < protected_paths.length;) {
        const char *input = protected_paths.data + at;
        if (strcmp(input, target) == 0 || strcmp(input, partial) == 0)
            return FAIL(why, "cannot write %s: %s is the input; choose another name", path,
                        strcmp(input, target) == 0 ? "it" : input);
        at += strlen(input) + 1;
    }
    return true;
}

/* The holder of the lock may rename the file between our open and our lock, and the lock would
 * then be on its finished result. Some cluster file systems have no locks; they go without. */
static bool lock_partial(output *out, fault *why)
{
    for (;;) {
        out->descriptor = open(out->partial, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
        if (out->descriptor < 0)
            return cannot_write(out, why);
        bool taken = flock(out->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
        struct stat held, named;
        if (!taken && fstat(out->descriptor, &held) == 0 && stat(out->partial, &named) == 0 &&
            same_inode(&held, &named))
            return true;
        close(out->descriptor);
        out->descriptor = -1;
        if (taken)
            return FAIL(why, "another run is writing %s; wait for it or choose another name",
                        out->name);
    }
}

static void set_listed(output *out, bool listed)
{
    pthread_mutex_lock(&unfinished_lock);
    for (output **link = &unfinished; *link; link = &(*link)->next) {
        if (*link == out) {
            *link = out->next;
            break;
        }
    }
    if (listed) {
        out->next = unfinished;
        unfinished = out;
    }
    pthread_mutex_unlock(&unfinished_lock);
}

bool output_reopen(output *out, const char *path, fault *why)
{
    *out = (output){.descriptor = -1};
    if (!path)
        return true;
    out->name = format_text("%s", path);
    struct stat about, standard;
    bool exists = stat(path, &about) == 0;
    bool is_ours = exists && strncmp(path, "/dev/", 5) == 0 &&
                   fstat(STDOUT_FILENO, &standard) == 0 && same_inode(&about, &standard);
    if (is_standard_stream(path) || is_ours)
        return (out->descriptor = dup(STDOUT_FILENO)) >= 0 || cannot_write(out, why);
    if (exists && !S_ISREG(about.st_mode))
        return (out->descriptor = open(path, O_WRONLY | O_CLOEXEC)) >= 0 || cannot_write(out, why);
    if (*path == '\0' || path[strlen(path) - 1] == '/')
        return FAIL(why, "cannot write '%s': that is not the name of a file", path);
    if (exists && access(path, W_OK) != 0)
        return cannot_write(out, why);
    if (!output_spares_inputs(path, why))
        return false;
    out->target = output_target(path);
    out->partial = format_text("%s.partial", out->target);
    if (!lock_partial(out, why))
        return false;
    if (exists)
        fchmod(out->descriptor, about.st_mode & 0777);
    set_listed(out, true);
    return true;
}

bool output_open(output *out, const char *path, fault *why)
{
    return output_reopen(out, path, why) &&
           (!out->partial || ftruncate(out->descriptor, 0) == 0 || cannot_write(out, why));
}

bool output_write(output *out, const void *bytes, size_t count, fault *why)
{
    for (size_t done = 0; out->name && done < count;) {
        ssize_t written = write(out->descriptor, (const char *)bytes + done, count - done);
        if (written < 0 && errno != EINTR)
            return cannot_write(out, why);
        done += written > 0 ? (size_t)written : 0;
    }
    return true;
}

bool output_drain(output *out, buffer *bytes, fault *why)
{
    size_t length = bytes->length;
    bytes->length = 0;
    return output_write(out, bytes->data, length, why);
}

bool output_sync(output *out, fault *why)
{
    return !out->partial || fdatasync(out->descriptor) == 0 || cannot_write(out, why);
}

static bool put_in_place(output *out, fault *why)
{
    if (!out->partial)
        return true;
    if (rename(out->partial, out->target) != 0)
        return cannot_write(out, why);
    set_listed(out, false);
    free(out->partial);
    out->partial = NULL;
    return true;
}

bool output_commit_all(output *const *outs, int count, fault *why)
{
    bool done = true;
    for (int i = 0; i < count && done; i++)
        done = output_sync(outs[i], why);
    for (int i = 0; i < count && done; i++)
        done = put_in_place(outs[i], why);
    return done;
}

bool output_commit(output *out, fault *why)
{
    return output_commit_all(&out, 1, why);
}

void output_clear(output *out)
{
    set_listed(out, false);
    if (out->name && out->descriptor >= 0) {
        if (out->partial && !out->precious)
            unlink(out->partial);
        close(out->descriptor);
    }
    free(out->name);
    free(out->target);
    free(out->partial);
    *out = (output){0};
}

void output_remove_partials(void)
{
    pthread_mutex_lock(&unfinished_lock);
    for (; unfinished; unfinished = unfinished->next)
        if (!unfinished->precious)
            unlink(unfinished->partial);
    pthread_mutex_unlock(&unfinished_lock);
}

bool write_file(const char *path, const buffer *bytes, fault *why)
{
    SCOPED(output_clear) output file = {0};
    return output_open(&file, path, why) && output_write(&file, bytes->data, bytes->length, why) &&
           output_commit(&file, why);
}

bool write_document(const char *path, const json_t *document, fault *why)
{
    SCOPED(buffer_clear) buffer text = {0};
    if (path)
        json_append_document(&text, document);
    return write_file(path, &text, why);
}

bool is_standard_stream(const char *path)
{
    return path && strcmp(path, "-") == 0;
}

bool same_file(const char *a, const char *b)
{
    if (!a || !b || is_standard_stream(a) || is_standard_stream(b))
        return is_standard_stream(a) && is_standard_stream(b);
    SCOPED(free_text) char *first = output_target(a), *second = output_target(b);
    return strcmp(first, second) == 0 && strcmp(first, "/dev/null") != 0;
}

bool flush_table(fault *why)
{
    if (fflush(stdout) != 0)
        return FAIL(why, "cannot write standard output: %s", strerror(errno));
    return !ferror(stdout) || FAIL(why, "cannot write standard output");
}
