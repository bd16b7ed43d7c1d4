/* A file that any thread can read at any offset. A pipe is first copied to a temporary file. */
#ifndef SUPPORT_INPUT_H
#define SUPPORT_INPUT_H

#include "support/buffer.h"
#include "support/fault.h"

#include <stdio.h>
#include <time.h>

typedef struct {
    FILE *stream;
    uint64_t size;
    bool is_shared;          /* not a private copy, so another program can write to it */
    struct timespec written; /* when it was last written, as of its opening */
} input;

/* "-" is standard input. The messages leave the file's name to the caller. */
bool input_open(input *in, const char *path, fault *why);
/* Fails if the file has been written since it was opened, so no two reads mix two versions. */
bool input_read(const input *in, uint64_t offset, void *bytes, size_t count, fault *why);
/* The two halves of input_read, for many small reads and one check after them. */
bool input_read_unchecked(const input *in, uint64_t offset, void *bytes, size_t count, fault *why);
bool input_is_unchanged(const input *in, fault *why);
bool input_read_all(const input *in, buffer *out, fault *why);
/* The hash of the first `count` bytes. */
bool input_hash(const input *in, uint64_t count, uint64_t *hash, fault *why);
void input_clear(input *in);

bool read_file(const char *path, buffer *out, fault *why);

#endif
