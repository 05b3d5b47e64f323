/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which of OSPF's prefixes a router takes from which of its areas. */
#ifndef LSEXT_ANALYSIS_RIB_OSPF_AREAS_H
#define LSEXT_ANALYSIS_RIB_OSPF_AREAS_H

#include "analysis/rib/route.h"

/* Whether the router of this node makes no route of a prefix in the node's area. */
bool lsext_ospf_ignores(lsext_query *query, const lsext_node *own, const lsext_prefix *prefix);
/* Whether the router is in an OSPF area that is told of external routes. */
bool lsext_takes_externals(lsext_query *query, const lsext_system *router);
/* Whether the entries have an OSPF external whose router is in none of this one's areas. */
bool lsext_has_remote_external(const lsext_lookup *lookup, lsext_prefix_entries entries);

#endif
