/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the failures of down= take away besides routers and links. */
#ifndef LSEXT_ANALYSIS_RIB_FAILURES_H
#define LSEXT_ANALYSIS_RIB_FAILURES_H

#include "analysis/rib/route.h"

/* Whether a router or link has failed in an area of the node's router, other than the node's. */
bool lsext_has_failure_in_other_area(const lsext_lookup *lookup, const lsext_node *node);
/* Whether the prefix is the subnet of a link of the node that is down. That adds a caveat. */
bool lsext_is_subnet_down(const lsext_lookup *lookup, const lsext_node *node,
                          const lsext_prefix *prefix);

#endif
