/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Many small blocks that come and go one by one, but mostly last until all are freed at once. */
#ifndef LSEXT_BASE_POOL_H
#define LSEXT_BASE_POOL_H

#include "base/arena.h"

#define LSEXT_POOL_SIZES 48

/* Ready when zeroed. */
typedef struct {
    lsext_arena arena;
    void *unused[LSEXT_POOL_SIZES];
} lsext_pool;

/* The memory is zeroed. `size` is below 16 MiB. */
void *lsext_pool_take(lsext_pool *pool, gsize size);
/* With the size that it was taken with. */
void lsext_pool_give_back(lsext_pool *pool, void *block, gsize size);
void lsext_pool_clear(lsext_pool *pool);

#endif
