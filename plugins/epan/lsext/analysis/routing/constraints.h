/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The constraints of a query: its algorithm, level and topology, the bandwidth and kind of link
 * that it asks for, and the failures that it supposes. */
#ifndef LSEXT_ANALYSIS_ROUTING_CONSTRAINTS_H
#define LSEXT_ANALYSIS_ROUTING_CONSTRAINTS_H

#include "model/area/algo_topology.h"

/* The option `over=`. */
typedef enum {
    LSEXT_ANY_LINK,
    LSEXT_FLEXE_ONLY,
    LSEXT_SUBLINKS_ONLY,
    LSEXT_NO_SUBLINKS
} lsext_link_filter;

/* Zeroed, it asks for plain shortest paths in topology 0. */
typedef struct {
    guint algorithm;
    guint level; /* 0 for whichever the routers would use */
    guint16 topology;
    bool is_ip;  /* a Flex-Algo's data plane is plain IP, and not segment routing (RFC 9502, 7) */
    double mbps; /* 0 for any */
    lsext_link_filter over;

    /* From lsext_constraints_new, or NULL: */
    lsext_arena *arena;
    lsext_map *down;
    lsext_map *cache;
} lsext_constraints;

/* Zeroed constraints that can also hold failures, and a cache for capacity.c. */
lsext_constraints *lsext_constraints_new(lsext_arena *arena);

/* Supposes that the router or LAN "B", all links "A/B", or the one link "A/B#ID" have failed. The
 * ID is its local ID or address at A. If there is no such thing, says why in `error`. */
bool lsext_take_down(lsext_constraints *constraints, const lsext_ted *ted, const char *text,
                     GString *error);
bool lsext_is_down(const lsext_constraints *constraints, const lsext_system *system);
/* Whether the link, or either end, is down. */
bool lsext_is_link_down(const lsext_constraints *constraints, const lsext_link *link);
/* Whether the query picks links by bandwidth or kind, as a controller would. The routers' own SPF
 * does not. */
bool lsext_has_te_constraints(const lsext_constraints *constraints);

/* A sentence that names an unreachable router of the area with a FAD for the algorithm, or NULL if
 * there is none. Such a FAD must not be used (RFC 7981, 3). */
const char *lsext_unreachable_fad_text(lsext_arena *arena, const lsext_area *area, guint algorithm);
/* False, with the cause in `error`, for a Flex-Algo that has a FAD in no area. */
bool lsext_is_algorithm_defined(lsext_arena *arena, const lsext_area_set *area_set, guint algorithm,
                                GString *error);
/* "A defines algorithm 128 with metric type 7, which lsext does not know" */
const char *lsext_unknown_fad_text(lsext_arena *arena, const lsext_algorithm *algorithm);
/* Sets `topo` to the query's topology in the area. False if the area is in another level, or has no
 * FAD that lsext can compute; a router in that position stops participating (RFC 9350, 5.3). */
bool lsext_algo_topology_of(const lsext_constraints *constraints, const lsext_area *area,
                            lsext_algo_topology *topo);

#endif
