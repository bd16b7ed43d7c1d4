#include "support/pool.h"

#include <stdlib.h>

struct pool_item {
    void *thing, (*release)(void *thing);
    struct pool_item *before;
};

void *pool_adopt(pool *memory, void *thing, void (*release)(void *thing))
{
    struct pool_item *item = allocate(1, sizeof *item);
    *item = (struct pool_item){.thing = thing, .release = release, .before = memory->last};
    memory->last = item;
    return thing;
}

void *pool_allocate(pool *memory, size_t count, size_t size)
{
    return pool_adopt(memory, allocate(count, size), free);
}

static void release_buffer(void *bytes)
{
    buffer_clear(bytes);
    free(bytes);
}

buffer *pool_buffer(pool *memory)
{
    return pool_adopt(memory, allocate(1, sizeof(buffer)), release_buffer);
}

void pool_clear(pool *memory)
{
    for (struct pool_item *item; (item = memory->last); free(item)) {
        item->release(item->thing);
        memory->last = item->before;
    }
}
