/* A growing run of bytes, always followed by a zero. Start from all zeros. */
#ifndef SUPPORT_BUFFER_H
#define SUPPORT_BUFFER_H

#include "support/memory.h"

#include <stdint.h>

typedef struct {
    char *data;
    size_t length, capacity;
} buffer;

void buffer_clear(buffer *out);
/* Adds `count` bytes for the caller to fill, and returns them. */
void *buffer_extend(buffer *out, size_t count);
void buffer_add(buffer *out, const void *bytes, size_t count);
void buffer_text(buffer *out, const char *text);
void buffer_format(buffer *out, const char *format, ...) PRINTF_LIKE(2);
void buffer_decimal(buffer *out, uint64_t value);
/* Eight bytes, lowest first. */
void buffer_u64(buffer *out, uint64_t value);

/* Reads back what buffer_u64 wrote. Past the end it gives zeros and sets `overrun`. */
typedef struct {
    const unsigned char *at, *end;
    bool overrun;
} byte_reader;

byte_reader read_bytes(const void *bytes, size_t count);
uint64_t next_u64(byte_reader *in);

/* FNV-1a, to notice damage. Start from HASH_START and pass each result to the next call. */
#define HASH_START 0xcbf29ce484222325U
uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t count);

#endif
