/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "base/pool.h"

/* Sizes go up in steps, and then double. */
#define STEP 16
#define STEPS 32

static guint rank_of(gsize size, gsize *room)
{
    guint rank = (guint)MIN((MAX(size, 1) - 1) / STEP, STEPS - 1);
    for (*room = (gsize)(rank + 1) * STEP; *room < size; *room *= 2)
        rank++;
    return rank;
}

void *lsext_pool_take(lsext_pool *pool, gsize size)
{
    gsize room;
    void **unused = &pool->unused[rank_of(size, &room)], *block = *unused;
    if (block) {
        ASAN_UNPOISON_MEMORY_REGION(block, room);
        *unused = *(void **)block;
        memset(block, 0, size);
    } else {
        block = lsext_alloc(&pool->arena, room);
    }
    ASAN_POISON_MEMORY_REGION((char *)block + size, room - size);
    return block;
}

void lsext_pool_give_back(lsext_pool *pool, void *block, gsize size)
{
    gsize room;
    void **unused = &pool->unused[rank_of(size, &room)];
    ASAN_UNPOISON_MEMORY_REGION(block, room);
    *(void **)block = *unused;
    *unused = block;
    ASAN_POISON_MEMORY_REGION(block, room);
}

void lsext_pool_clear(lsext_pool *pool)
{
    lsext_arena_clear(&pool->arena);
    *pool = (lsext_pool){0};
}
