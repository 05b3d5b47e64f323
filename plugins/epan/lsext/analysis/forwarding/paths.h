/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where a router's traffic for a destination goes, as each router on the way decides it. */
#ifndef LSEXT_ANALYSIS_FORWARDING_PATHS_H
#define LSEXT_ANALYSIS_FORWARDING_PATHS_H

#include "analysis/forwarding/decision.h"
#include "analysis/rib/step.h"

#define LSEXT_PATHS_LISTED 16
/* Reports print 15 digits, so a greater count is rounded. */
#define LSEXT_MAX_EXACT_COUNT 1e15

/* One way that the traffic takes from the source. */
typedef struct {
    LSEXT_SLICE(lsext_step) steps;
    guint64 metric;
    const lsext_advertiser *end; /* at which a path to an address is delivered; else NULL */
    const char *reason;          /* a sentence, for one that does not arrive */
} lsext_trace;

typedef struct {
    double count;  /* of the paths that arrive */
    bool is_exact; /* else the count is rounded, or is a lower bound */
    guint64 metric;
    /* The one area in which the paths are the shortest to the named router; else NULL. */
    const lsext_area *area;
    lsext_decision first; /* the source's */
    bool is_assumed;      /* see assumed.h */
    guint64 hash; /* of all routers, links and labels that the traffic meets, and its ends */

    /* lsext_trace, the first LSEXT_PATHS_LISTED of each, in the order of their routers' IDs: */
    GQueue listed;     /* the paths that arrive */
    GQueue drops;      /* one to each router but the source that drops traffic */
    GQueue unfinished; /* the same where lsext cannot tell */
    GQueue loops;      /* one around each loop, up to the first router that it meets again */

    /* If no path arrives: */
    const char *reason;           /* a sentence; NULL if it is only that links are dropped */
    bool is_computed;             /* false if the routers may have a path that lsext cannot see */
    const lsext_system *drawn_by; /* or NULL: one that advertises a match, and may have a way on */
    GQueue dead_ends;             /* lsext_system: the routers at which the traffic stops */
} lsext_paths;

/* The result lives in the arena. Without `lists_paths` it has no lsext_trace and no hash. */
lsext_paths lsext_find_paths(lsext_query *query, lsext_arena *arena, const lsext_system *source,
                             const lsext_destination *destination, bool lists_paths);

/* The step over one of the route's hops, with its label. `is_assumed` is as in lsext_paths. */
lsext_step lsext_step_toward(lsext_query *query, const lsext_destination *destination,
                             bool is_assumed, const lsext_route *route, const lsext_hop *hop);

#endif
