/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The outgoing label for a prefix's SID. */
#ifndef LSEXT_ANALYSIS_RIB_LABELS_H
#define LSEXT_ANALYSIS_RIB_LABELS_H

#include "analysis/rib/next_hops.h"

/* Whether a mapping server of the area gives the prefix an index. */
bool lsext_is_mapped(lsext_query *query, const lsext_constraints *constraints,
                     const lsext_area *area, const lsext_ip_prefix *prefix);

/* The label that the route's traffic carries over the hop; unknown if it has none, with a caveat if
 * that is not just because the prefix has no SID. */
lsext_optional lsext_label_of(lsext_query *query, const lsext_route *route, const lsext_hop *hop);
/* Whether a router of the hop's area has a SID for the route's prefix. */
bool lsext_has_sid(lsext_query *query, const lsext_route *route, const lsext_hop *hop);

#endif
