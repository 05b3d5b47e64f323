/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tells cheaply that a change of links has neither split nor joined anything, in the network or in
 * any Flex-Algo. The area set and the partitions then stay as they were. */
#ifndef LSEXT_ANALYSIS_MONITOR_PARTITION_CACHE_H
#define LSEXT_ANALYSIS_MONITOR_PARTITION_CACHE_H

#include "analysis/check/partitions.h"

typedef struct lsext_partition_cache lsext_partition_cache;

/* The area set must be up to date, and must outlive the cache. `ctx` is from checking its areas.
 * NULL if the cache would be too large. */
lsext_partition_cache *lsext_partition_cache_new(const lsext_area_set *area_set,
                                                 const lsext_partition_ctx *ctx);
void lsext_partition_cache_free(lsext_partition_cache *cache);

/* Call the first for each system that has been rebuilt. Then call the second with all pairs
 * (lsext_node_pair) whose links have changed since the last call. False means that the areas must
 * be checked again, and that the cache is of no more use. */
bool lsext_partition_cache_check_system(const lsext_partition_cache *cache,
                                        const lsext_system *system);
bool lsext_partition_cache_update(lsext_partition_cache *cache, const GArray *pairs);

#endif
