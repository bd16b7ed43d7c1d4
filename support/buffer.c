#include "support/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void buffer_clear(buffer *out)
{
    free(out->data);
    *out = (buffer){0};
}

void *buffer_extend(buffer *out, size_t count)
{
    if (!out->data || out->length + count >= out->capacity) {
        out->capacity = (out->length + count) / 2 * 3 + 64;
        out->data = reallocate(out->data, out->capacity, 1);
    }
    out->length += count;
    out->data[out->length] = '\0';
    return out->data + out->length - count;
}

void buffer_add(buffer *out, const void *bytes, size_t count)
{
    void *place = buffer_extend(out, count);
    if (count > 0)
        memcpy(place, bytes, count);
}

void buffer_text(buffer *out, const char *text)
{
    buffer_add(out, text, strlen(text));
}

void buffer_format(buffer *out, const char *format, ...)
{
    char line[256];
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    if (length < sizeof line) {
        buffer_add(out, line, length);
        return;
    }
    va_start(arguments, format);
    vsnprintf(buffer_extend(out, length), length + 1, format, arguments);
    va_end(arguments);
}

void buffer_decimal(buffer *out, uint64_t value)
{
    char digits[20];
    size_t first = sizeof digits;
    do {
        digits[--first] = (char)('0' + value % 10);
        value /= 10;
    } while (value > 0);
    buffer_add(out, digits + first, sizeof digits - first);
}

void buffer_u64(buffer *out, uint64_t value)
{
    unsigned char *bytes = buffer_extend(out, 8);
    for (int i = 0; i < 8; i++)
        bytes[i] = (unsigned char)(value >> 8 * i);
}

byte_reader read_bytes(const void *bytes, size_t count)
{
    return (byte_reader){bytes, (const unsigned char *)bytes + count, false};
}

uint64_t next_u64(byte_reader *in)
{
    uint64_t value = 0;
    in->overrun |= in->end - in->at < 8;
    for (int i = 0; i < 8 && !in->overrun; i++)
        value |= (uint64_t)*in->at++ << 8 * i;
    return value;
}

uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * 0x100000001b3U;
    return hash;
}
