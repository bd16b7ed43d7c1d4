/* Things that are made one by one and end together. Start from all zeros. */
#ifndef SUPPORT_POOL_H
#define SUPPORT_POOL_H

#include "support/buffer.h"

typedef struct {
    struct pool_item *last;
} pool;

/* As `allocate`. */
void *pool_allocate(pool *memory, size_t count, size_t size) __attribute__((returns_nonnull));
buffer *pool_buffer(pool *memory);
/* Returns `thing`, which the pool will release. */
void *pool_adopt(pool *memory, void *thing, void (*release)(void *thing));
void pool_clear(pool *memory);

#endif
