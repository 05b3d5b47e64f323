/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One router's routes to all the others. */
#ifndef LSEXT_ANALYSIS_FORWARDING_ROUTES_H
#define LSEXT_ANALYSIS_FORWARDING_ROUTES_H

#include "analysis/forwarding/paths.h"

typedef struct {
    lsext_query *query;
    lsext_destination destination;
    guint64 metric;
    bool is_assumed;   /* as in lsext_paths */
    lsext_route route; /* with its first winner alone */
    lsext_hops hops;
} lsext_router_route;

/* Why the source's traffic does not reach a router. */
typedef struct {
    const lsext_system *router;
    const char *reason; /* as in lsext_paths */
} lsext_missing_route;

/* Each list is sorted by ID. */
typedef struct {
    GQueue routes;       /* lsext_router_route */
    GQueue unreachable;  /* lsext_missing_route */
    GQueue not_computed; /* the same, for routers that the source may or may not reach */
    bool is_complete;    /* lsext followed the traffic for each router to its end */
    /* The first reason of those that are not computed, else of the unreachable ones; or NULL. */
    const char *reason;
} lsext_routes;

/* The result lives in the query's arena. If it would be too large, `error` says so. */
lsext_routes lsext_find_routes(lsext_query *query, const lsext_system *source, GString *error);

#endif
