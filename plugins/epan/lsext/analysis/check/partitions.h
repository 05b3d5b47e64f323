/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which routers of a Flex-Algo reach each other after pruning. */
#ifndef LSEXT_ANALYSIS_CHECK_PARTITIONS_H
#define LSEXT_ANALYSIS_CHECK_PARTITIONS_H

#include "model/area/algo_topology.h"

/* What is divided into partitions. */
typedef struct {
    lsext_algo_topology topo;
    /* As the rule for VTNs sees it: only routers with a member or SID count, and a parent that
     * only lacks its member's colour is kept, since vtn-parent-union reports that cause. */
    bool as_vtn;
} lsext_partition_graph;

/* Routers that all reach each other. */
typedef struct {
    GQueue routers;   /* lsext_node, by ID */
    bool is_cut_off;  /* algorithm 0 joins it to another partition; always, for `as_vtn` */
    bool is_in_doubt; /* for `as_vtn`: the capture may lack links of one of its nodes */
} lsext_partition;

typedef struct {
    lsext_partition_graph graph;
    GQueue partitions; /* lsext_partition, by their first router */
    /* By place in the area: the first place in the node's strongly connected component. */
    const guint *components;
    /* Not set for `as_vtn`: */
    bool is_split_in_algorithm_0;  /* its routers are */
    bool is_joined_in_other_level; /* all that are cut off reach each other there, in the algorithm
                                    */
} lsext_partitioning;

/* A graph that a result rests on, other than its own. */
typedef struct {
    lsext_partition_graph graph;
    const guint *components;
} lsext_consulted_graph;

/* Holds the results for one area set, and tells `events` what they rest on. Ready when zeroed. */
typedef struct {
    lsext_arena arena;
    GQueue joinings;  /* lsext_joining_links */
    GQueue consulted; /* lsext_consulted_graph */
    lsext_map *consulted_by_graph;
} lsext_partition_ctx;

void lsext_partition_ctx_clear(lsext_partition_ctx *ctx);

/* Why one direction of a link carries no traffic, or LSEXT_KEPT. The rules about an area may read
 * links only through this and the two-way check, since `events` relies on that. */
lsext_prune_reason lsext_drop_reason_in(const lsext_partition_graph *graph, const lsext_link *link);

static inline bool lsext_carries(const lsext_partition_graph *graph, const lsext_link *link)
{
    return lsext_drop_reason_in(graph, link) == LSEXT_KEPT;
}

/* The same area and topology, in algorithm 0. */
static inline lsext_partition_graph lsext_base_graph(const lsext_partition_graph *graph)
{
    return (lsext_partition_graph){.topo = {graph->topo.area, graph->topo.mt_id}};
}

/* Whether some link back from the neighbour carries traffic, or may. */
bool lsext_carries_back(const lsext_partition_graph *graph, const lsext_link *link);
bool lsext_has_vtn_member(const lsext_algorithm *vtn, lsext_members members);
/* Whether the router is meant to be reached in the algorithm. */
bool lsext_is_router_of(const lsext_partition_graph *graph, const lsext_node *node);

/* Appends a lsext_partition_graph for each topology in which the algorithm has SIDs or locators.
 * If it has none, as for plain IP, there is one for all topologies together. */
void lsext_add_graphs_of(lsext_arena *arena, const lsext_algorithm *algorithm, GQueue *graphs);

const lsext_partitioning *lsext_find_partitions(lsext_partition_ctx *ctx,
                                                const lsext_partition_graph *graph);

#endif
