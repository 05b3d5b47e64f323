/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The ECMP graph: the routers that a source's traffic meets, and each one's next hops. A router may
 * use any of those (ISO 10589, 7.2.6), so paths are counted without being walked. */
#ifndef LSEXT_ANALYSIS_FORWARDING_ECMP_H
#define LSEXT_ANALYSIS_FORWARDING_ECMP_H

#include "analysis/forwarding/decision.h"

typedef struct lsext_ecmp_vertex lsext_ecmp_vertex;

typedef struct {
    lsext_ecmp_vertex *from, *to;
    const lsext_hop *hop;
} lsext_ecmp_edge;

typedef LSEXT_SLICE(const lsext_ecmp_edge *) lsext_ecmp_walk;

struct lsext_ecmp_vertex {
    const lsext_system *router;
    lsext_decision decision;
    LSEXT_SLICE(lsext_ecmp_edge) edges;
    const lsext_ecmp_edge *parent; /* by which it was first met; NULL for the source */
    guint index;                   /* in the graph's list */

    /* Of the paths from here that arrive, and take no edge which closes a cycle: */
    double count;
    guint64 min_metric, max_metric;

    bool is_on_stack;
    guint finished; /* its number in postorder, from 1; or 0 */
};

typedef struct {
    lsext_arena *arena;
    lsext_ecmp_vertex *source;
    GQueue vertices; /* lsext_ecmp_vertex, as they were met */
    bool has_cycle;
} lsext_ecmp_graph;

/* Asks each router that the traffic meets, from that of `source` on. */
lsext_ecmp_graph lsext_ecmp_graph_new(lsext_lookup source, const lsext_destination *destination,
                                      const lsext_assumed *assumed);

/* Lists the first lsext_ecmp_walk that arrive. In a graph with a cycle, returns how many visit no
 * router twice, if they can be counted; else 0. */
guint lsext_ecmp_list(const lsext_ecmp_graph *graph, guint most, GQueue *walks);
/* The walk by which the vertex was first met. */
lsext_ecmp_walk lsext_ecmp_walk_to(const lsext_ecmp_graph *graph, const lsext_ecmp_vertex *vertex);
/* Lists an lsext_ecmp_walk around each forwarding loop. A cycle of metric 0 is none: it only shows
 * that its routers are equally far away. */
GQueue lsext_ecmp_loops(const lsext_ecmp_graph *graph, guint most);

#endif
