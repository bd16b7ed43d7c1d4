/* Files that appear whole or not at all.
 *
 * The bytes go to PATH.partial, which is locked while it is open and renamed at the end. So an
 * unwritable path, or another run aimed at it, shows before any work is done. Standard output
 * ("-"), pipes and devices are written directly. */
#ifndef SUPPORT_OUTPUT_H
#define SUPPORT_OUTPUT_H

#include "support/buffer.h"
#include "support/fault.h"

#include <jansson.h>

/* All zeros is an output that nobody asked for: every call on it succeeds and does nothing. */
typedef struct output {
    char *name;    /* as the user gave it */
    char *target;  /* with links resolved; NULL when written directly */
    char *partial; /* NULL when written directly */
    int descriptor;
    bool precious; /* a checkpoint counts on the partial file, so it is never removed */
    struct output *next;
} output;

/* From now on no output may replace this file. `path` may be NULL, or "-" for standard input. */
void protect_input(const char *path);
/* Whether an output to `path`, and its partial file, leave every protected file alone. */
bool output_spares_inputs(const char *path, fault *why);

/* `path` may be NULL. */
bool output_open(output *out, const char *path, fault *why);
/* The same, but what an earlier run left in the partial file stays. */
bool output_reopen(output *out, const char *path, fault *why);
bool output_write(output *out, const void *bytes, size_t count, fault *why);
/* Writes the bytes and empties the buffer. */
bool output_drain(output *out, buffer *bytes, fault *why);
/* Makes the bytes so far survive a crash of the machine. */
bool output_sync(output *out, fault *why);
bool output_commit(output *out, fault *why);
/* For outputs that belong together. A full disk may show only at a sync, as on NFS, so none is
 * renamed until all are synced. */
bool output_commit_all(output *const *outs, int count, fault *why);
/* Gives up an output unless it was committed, and frees it. */
void output_clear(output *out);
/* For a program that is about to end abruptly. */
void output_remove_partials(void);

/* A whole file at once. `path` may be NULL. */
bool write_file(const char *path, const buffer *bytes, fault *why);
bool write_document(const char *path, const json_t *document, fault *why);

/* The file that an output to `path` replaces, to be freed. */
char *output_target(const char *path);
bool is_standard_stream(const char *path);
/* Whether two paths name one file, existing or not. NULL matches nothing. */
bool same_file(const char *a, const char *b);
/* Flushes standard output, and reports an error in anything printed so far. */
bool flush_table(fault *why);

#endif
