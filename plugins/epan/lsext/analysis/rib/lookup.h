/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Looking up a prefix in one router's routing table, without building that table. */
#ifndef LSEXT_ANALYSIS_RIB_LOOKUP_H
#define LSEXT_ANALYSIS_RIB_LOOKUP_H

#include "analysis/rib/route.h"

/* The route to exactly the prefix of these entries. */
lsext_route lsext_route_to(const lsext_lookup *lookup, lsext_prefix_entries entries);
/* The route by the longest match (RFC 1195, 3.10). */
lsext_route lsext_longest_match(const lsext_lookup *lookup, const lsext_ip_prefix *prefix);

/* Whether the record makes routes in the algorithm and topology, if nothing else forbids it. */
bool lsext_makes_routes(const lsext_constraints *constraints, const lsext_prefix *prefix);
/* Whether the node's prefix stands for longer ones that other routers have in its other level or
 * area (RFC 1195, 3.2; RFC 2328, 12.4.3). No flag says so. */
bool lsext_is_summary(const lsext_query *query, const lsext_node *node, const lsext_prefix *prefix);
/* Whether the entries have an OSPF external whose router is in none of this one's areas. */
bool lsext_has_remote_external(const lsext_lookup *lookup, lsext_prefix_entries entries);
/* The query's constraints, in the topology in which the router routes that family. */
const lsext_constraints *lsext_family_variant(lsext_query *query, const lsext_system *router,
                                              guint algorithm, bool is_ipv6);

#endif
