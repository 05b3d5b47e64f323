/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A step: one next hop of a route, as a report shows it. */
#ifndef LSEXT_ANALYSIS_RIB_STEP_H
#define LSEXT_ANALYSIS_RIB_STEP_H

#include "analysis/rib/next_hops.h"

typedef struct {
    const lsext_hop *hop;
    lsext_optional label;
    bool has_match; /* false on the way to a router itself */
    lsext_ip_prefix match;
    bool prefers_ipv6; /* for the addresses of its ends */
} lsext_step;

/* The route's own prefix. `is_ipv6` is for the attached bit's default. */
lsext_ip_prefix lsext_prefix_of(const lsext_route *route, bool is_ipv6);
/* Adds the caveats of the route, and of its next hops but for their labels. */
void lsext_add_route_caveats(lsext_query *query, const lsext_route *route, lsext_hops hops);
/* Adds a caveat if the router does not list that protocol (RFC 1195, 1.4; RFC 5308, 4). SPF does
 * not avoid it (RFC 1195, 3.10). */
void lsext_add_family_caveat(lsext_query *query, const lsext_node *node, bool is_ipv6);
/* The same for every router that could carry transit traffic in the route's area. */
void lsext_add_area_family_caveats(lsext_query *query, const lsext_route *route, bool is_ipv6);

#endif
