/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An algorithm's topology: which routers and links SPF may use in one area, topology and
 * algorithm. Every report asks here. */
#ifndef LSEXT_MODEL_AREA_ALGO_TOPOLOGY_H
#define LSEXT_MODEL_AREA_ALGO_TOPOLOGY_H

#include "model/area/area_set.h"

#define LSEXT_ANY_TOPOLOGY G_MAXUINT16

typedef struct {
    const lsext_area *area;
    guint16 mt_id;                    /* or LSEXT_ANY_TOPOLOGY */
    const lsext_algorithm *algorithm; /* NULL for algorithm 0 */
} lsext_algo_topology;

/* "Algorithm 128", or at most "Algorithm 128 for plain IP in topology 2 in L1". It must be a
 * Flex-Algo. */
const char *lsext_algo_topology_text(lsext_arena *arena, const lsext_algo_topology *topo);

/* Why a link is dropped, in the order in which the reasons are tried. */
typedef enum {
    LSEXT_KEPT,
    LSEXT_PRUNED_TOPOLOGY,
    LSEXT_PRUNED_ONE_WAY,
    LSEXT_PRUNED_NOT_IN_TOPOLOGY,
    LSEXT_PRUNED_NOT_PARTICIPATING,
    LSEXT_PRUNED_EXCLUDE,
    LSEXT_PRUNED_SRLG,
    LSEXT_PRUNED_INCLUDE_ANY,
    LSEXT_PRUNED_INCLUDE_ALL,
    LSEXT_PRUNED_NO_METRIC,
    LSEXT_PRUNED_MIN_BANDWIDTH,
    LSEXT_PRUNED_MAX_DELAY,
    LSEXT_PRUNED_REVERSE_EXCLUDE,
    LSEXT_PRUNED_REVERSE_INCLUDE_ANY,
    LSEXT_PRUNED_REVERSE_INCLUDE_ALL,
    LSEXT_PRUNED_MAX_METRIC,
} lsext_prune_reason;

/* A stable name, such as "include-any". */
const char *lsext_prune_reason_name(lsext_prune_reason prune_reason);
/* A phrase to follow the link's name, such as "has an excluded colour". */
const char *lsext_prune_reason_text(lsext_prune_reason prune_reason);

/* RFC 9350, 11.1: a router participates if it lists the algorithm. lsext also counts a router
 * that sends no list, if the capture may lack its list or no router lists the algorithm. A
 * pseudonode is in every algorithm. */
bool lsext_participates(const lsext_algorithm *algorithm, const lsext_node *node);
/* Whether the router's own SR-Algorithm or IP Algorithm list has the algorithm. */
bool lsext_lists_algorithm(const lsext_algorithm *algorithm, const lsext_node *node);
/* False if either end sends a list of its topologies that lacks this one. */
bool lsext_ends_are_in_topology(const lsext_link *link, guint16 topology);
/* An overloaded router carries no transit traffic (ISO 10589, 7.2.8.1). LSEXT_ANY_TOPOLOGY asks
 * whether it is so in every topology that it has links in. */
bool lsext_is_overloaded(const lsext_node *node, guint16 topology);

/* Why one direction of a link is not in the topology, or LSEXT_KEPT. */
lsext_prune_reason lsext_prune(const lsext_algo_topology *topo, const lsext_link *link);
/* The same by the FAD's constraints alone, whatever the state of the link's ends. It is in
 * fad_pruning.c. */
lsext_prune_reason lsext_prune_by_fad(const lsext_algorithm *algorithm, const lsext_link *link);
/* The cost of a link that is kept, by the algorithm's metric type (RFC 9350, 5.1). */
guint32 lsext_metric_in(const lsext_algo_topology *topo, const lsext_link *link);

#endif
