/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A route's next hops. */
#ifndef LSEXT_ANALYSIS_RIB_NEXT_HOPS_H
#define LSEXT_ANALYSIS_RIB_NEXT_HOPS_H

#include "analysis/rib/route.h"

/* From one router to the next, across any LAN. A query has one of each. */
typedef struct {
    const lsext_link *link;
    const lsext_link *from_lan; /* the pseudonode's link to the neighbour, or NULL */
    const lsext_node *neighbor;
    const lsext_graph *graph;
    guint64 metric;
    lsext_link_resource resource;
    lsext_overbooking lan_overbooking; /* of the neighbour's link to the LAN */
} lsext_hop;

typedef LSEXT_SLICE(const lsext_hop *) lsext_hops;

/* In the order of the router's links. The array lasts as long as the arena and the query. */
lsext_hops lsext_next_hops(lsext_query *query, lsext_arena *arena, const lsext_route *route);

/* The addresses of the hop's two ends, of that family if there is one. NULL if not advertised. */
const lsext_address *lsext_local_address(const lsext_hop *hop, bool is_ipv6);
const lsext_address *lsext_neighbor_address(const lsext_hop *hop, bool is_ipv6);
/* The least delay in microseconds, and the TE metric, of what carries the traffic. */
lsext_optional lsext_hop_delay(const lsext_hop *hop);
lsext_optional lsext_hop_te_metric(const lsext_hop *hop);

#endif
