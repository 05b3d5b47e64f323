/* SPDX-License-Identifier: GPL-2.0-or-later */
/* SPF: the graph of the links that a query may use in one area, topology and algorithm, and the
 * shortest-path trees (SPTs) in it, by Dijkstra's algorithm (ISO 10589, 7.2.6 and annex C.2). */
#ifndef LSEXT_ANALYSIS_ROUTING_SPF_H
#define LSEXT_ANALYSIS_ROUTING_SPF_H

#include "analysis/routing/link_eval.h"

#define LSEXT_UNREACHED G_MAXUINT64

/* One direction of a usable link. */
typedef struct {
    const lsext_link *link;
    guint32 metric; /* the algorithm's */
} lsext_arc;

typedef LSEXT_SLICE(lsext_arc) lsext_arcs;

/* From one router to the next. */
typedef struct {
    const lsext_arc *arc;
    const lsext_arc *lan_arc; /* if `arc` leads to a LAN, from there on; else NULL */
} lsext_first_hop;

typedef struct lsext_spt lsext_spt;

typedef struct {
    lsext_arcs from;      /* in the order of its links; parallel links are separate arcs */
    lsext_arcs to;        /* filled when first needed */
    bool carries_transit; /* an overloaded router keeps its arcs, for the paths that start there */
    guint reverse_spts;   /* how many were grown for its sake */
    lsext_spt *forward, *reverse; /* from it and to it, once grown */
} lsext_vertex;

typedef struct {
    lsext_algo_topology topo;
    const lsext_constraints *constraints;
    lsext_arena *arena;
    lsext_vertex *vertices; /* by area index; pseudonodes are among them */
    guint vertex_count;
    bool has_incoming_arcs, has_overload;
    guint forward_spts;
    guint64 *work; /* counts the vertices and arcs that are looked at */
} lsext_graph;

/* The graph lives in the arena, and keeps the pointers. NULL if the query has none in that area;
 * see lsext_algo_topology_of. */
lsext_graph *lsext_graph_new(lsext_arena *arena, const lsext_constraints *constraints,
                             const lsext_area *area, guint64 *work);

static inline lsext_vertex *lsext_vertex_of(const lsext_graph *graph, const lsext_node *node)
{
    return &graph->vertices[node->area_index];
}

/* Grows the SPT from this node, for a caller that will ask about many others. */
void lsext_grow_spt_from(lsext_graph *graph, const lsext_node *from);
/* The length of the shortest path, or LSEXT_UNREACHED. The SPT from `from` tells that, and so does
 * the SPT to `to`. If there is neither yet, it grows the one that should serve more questions.
 * `targets` is how many the caller has left for this `from`. */
guint64 lsext_distance(lsext_graph *graph, const lsext_node *from, const lsext_node *to,
                       guint targets);
/* Appends the lsext_first_hop of each shortest path, in the order of the links. lsext_distance must
 * have found one. A router keeps only so many (ISO 10589, 7.2.7); lsext cannot know that limit. */
void lsext_find_first_hops(lsext_graph *graph, const lsext_node *from, const lsext_node *to,
                           GArray *hops);
/* Extends a set of vertices, by area index, to all that have a path to one of them. */
void lsext_add_upstream(lsext_graph *graph, bool *is_in_set);

#endif
