/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Explains why there is no path: the dropped links that leave the part of the network which the
 * source reaches. */
#ifndef LSEXT_ANALYSIS_FORWARDING_BLOCKED_H
#define LSEXT_ANALYSIS_FORWARDING_BLOCKED_H

#include "analysis/forwarding/paths.h"

typedef struct {
    const lsext_link *link;
    const char *reason;
    const char *message;
    lsext_link_resource resource;
} lsext_blocked;

/* Lists lsext_blocked in the arena, for paths of which none arrives. */
GQueue lsext_find_blocked(lsext_query *query, lsext_arena *arena, const lsext_system *source,
                          const lsext_destination *destination, const lsext_paths *paths);

/* By node index, the last link of a way from the source to that node, if traffic could change
 * levels or areas at any border router. NULL where there is none, or it is the router's other
 * node that has one. */
const lsext_link *const *lsext_ways_from(lsext_query *query, const lsext_constraints *constraints,
                                         const lsext_system *source);

#endif
