/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Looking up a prefix in one router's routing table, without building that table. */
#ifndef LSEXT_ANALYSIS_RIB_LOOKUP_H
#define LSEXT_ANALYSIS_RIB_LOOKUP_H

#include "analysis/rib/route.h"

/* The route to exactly the prefix of these entries. */
lsext_route lsext_route_to(const lsext_lookup *lookup, lsext_prefix_entries entries);
/* The route by the longest match (RFC 1195, 3.10). */
lsext_route lsext_longest_match(const lsext_lookup *lookup, const lsext_ip_prefix *prefix);

/* Whether the node's prefix stands for longer ones that other routers have in its other level or
 * area (RFC 1195, 3.2; RFC 2328, 12.4.3). No flag says so. */
bool lsext_is_summary(const lsext_query *query, const lsext_node *node, const lsext_prefix *prefix);

#endif
