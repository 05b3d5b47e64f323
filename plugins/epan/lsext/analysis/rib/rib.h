/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One router's routing table (RIB): its best route to each prefix. */
#ifndef LSEXT_ANALYSIS_RIB_RIB_H
#define LSEXT_ANALYSIS_RIB_RIB_H

#include "analysis/rib/step.h"

typedef struct {
    lsext_route route;
    lsext_hops hops;
    bool is_ipv6;
    bool is_local; /* its own, and not from a level that the capture lacks */
} lsext_rib_entry;

/* A table is large, so only this is kept of a route, and the rest is worked out when it is read. */
typedef struct {
    lsext_prefix_entries entries; /* none for the attached bit's default */
    bool is_ipv6;
} lsext_rib_key;

typedef struct {
    lsext_query *query;
    lsext_lookup lookups[2];         /* for IPv4 and IPv6 */
    LSEXT_SLICE(lsext_rib_key) keys; /* by family and prefix */
    bool is_complete;                /* false if the router may have other routes too */
    const char *reason;              /* why it has none at all, or NULL */
} lsext_rib;

/* Which routes to keep. */
typedef struct {
    lsext_ip_prefix prefix;
    bool is_address; /* its longest match; else the routes within it */
} lsext_rib_filter;

/* The result lives in the query's arena. `filter` may be NULL. */
lsext_rib *lsext_rib_of(lsext_query *query, const lsext_system *router,
                        const lsext_rib_filter *filter);
lsext_rib_entry lsext_rib_entry_at(const lsext_rib *rib, guint index, lsext_arena *arena);
lsext_step lsext_rib_step(const lsext_rib *rib, const lsext_rib_entry *entry, const lsext_hop *hop);

#endif
