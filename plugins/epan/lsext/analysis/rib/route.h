/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A route: one router's choice among the advertisers of one prefix. */
#ifndef LSEXT_ANALYSIS_RIB_ROUTE_H
#define LSEXT_ANALYSIS_RIB_ROUTE_H

#include "analysis/rib/query.h"

/* The lower wins, whatever the metrics. OSPF's classes take the places of IS-IS's first three, and
 * its type 2 that of an external metric. */
typedef enum {
    LSEXT_PREFER_CONNECTED,
    LSEXT_PREFER_LEVEL_1,
    LSEXT_PREFER_LEVEL_2,
    LSEXT_PREFER_LEAKED,
    LSEXT_PREFER_EXTERNAL_METRIC, /* and the next two, in the order of the three above */
    LSEXT_PREFER_ATTACHED = LSEXT_PREFER_EXTERNAL_METRIC + 3,
} lsext_preference;

/* A node at which a route may end. */
typedef struct {
    const lsext_node *node;
    lsext_graph *graph;         /* of its area */
    const lsext_prefix *prefix; /* NULL for the attached bit, and for what lsext only assumes */
    guint32 metric;
    guint8 preference; /* lsext_preference */
} lsext_advertiser;

typedef LSEXT_SLICE(lsext_advertiser) lsext_advertisers;

typedef struct {
    const lsext_system *router;
    lsext_advertisers winners;    /* equally good; none if there is no route */
    lsext_prefix_entries entries; /* all of its prefix; none for the attached bit's default */
    guint64 distance;             /* to the first winner */
    bool is_own;                  /* the router advertises it itself, or is on its LAN */
} lsext_route;

/* One router's routing table, in one algorithm and topology. */
typedef struct {
    lsext_query *query;
    const lsext_constraints *constraints; /* a variant of the query's */
    lsext_arena *arena;                   /* for the routes */
    const lsext_system *router;
    const lsext_domain_id *instance; /* NULL for any */
} lsext_lookup;

/* Of a record that a node advertises. */
lsext_preference lsext_preference_of(const lsext_node *node, const lsext_prefix *prefix);
/* The route's class, such as "l2-l1-inter-area". */
const char *lsext_route_type(const lsext_route *route);

/* Takes the router's best advertisers. It moves them to the front of the array, which then is the
 * route's. */
lsext_route lsext_select_route(lsext_query *query, const lsext_system *router,
                               lsext_advertisers advertisers);
/* The same, from a copy of the array. */
lsext_route lsext_select_from(const lsext_lookup *lookup, lsext_advertisers advertisers);

/* With the prefix's own, as a routing table shows it. */
guint64 lsext_route_metric(const lsext_route *route);
/* The greatest metric of a path in the graph. */
guint64 lsext_max_path_metric(const lsext_graph *graph);

static inline bool lsext_is_default_route(const lsext_route *route)
{
    return route->winners.items[0].preference == LSEXT_PREFER_ATTACHED;
}

#endif
