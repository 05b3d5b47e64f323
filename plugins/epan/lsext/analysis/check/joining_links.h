/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The dropped links that would join an algorithm's partitions: all that lead straight from one to
 * another, and where those are not enough, the ways over other nodes with the fewest of them. */
#ifndef LSEXT_ANALYSIS_CHECK_JOINING_LINKS_H
#define LSEXT_ANALYSIS_CHECK_JOINING_LINKS_H

#include "analysis/check/partitions.h"

typedef struct {
    const lsext_partitioning *partitioning;
    GQueue links; /* lsext_link, in each direction that is dropped; they last until a rebuild */
    /* By component: how many dropped hops it is from a partition that is cut off. */
    const guint *distances;
    /* By component: a number for each group of partitions that the links join, and all that is
     * near them. NULL if they join all. */
    const guint *islands;
    guint longest_way; /* the most dropped hops on one of the ways */
} lsext_joining_links;

/* Adds the result to the context's `joinings`. */
const lsext_joining_links *lsext_find_joining_links(lsext_partition_ctx *ctx,
                                                    const lsext_partitioning *partitioning);

/* Whether a change of the links between two nodes could give another result, if it leaves the
 * algorithm's components as they are. */
bool lsext_joining_links_depend_on(const lsext_joining_links *joining, lsext_node_pair pair);

#endif
