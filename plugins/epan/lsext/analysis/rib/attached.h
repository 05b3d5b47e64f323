/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The default route of level 1, to the nearest router that sets the attached bit. */
#ifndef LSEXT_ANALYSIS_RIB_ATTACHED_H
#define LSEXT_ANALYSIS_RIB_ATTACHED_H

#include "analysis/rib/route.h"

/* The LSP header has the bit of topology 0, and TLV 229 those of the others (RFC 5120, 4). */
bool lsext_is_attached(const lsext_node *node, guint16 topology);
/* Lists the lsext_node of a level-1 area that set the bit. */
const GQueue *lsext_attached_routers(lsext_query *query, const lsext_constraints *constraints,
                                     const lsext_area *area);
/* Whether the border router reaches another area in level 2 as captured, and none after the
 * failures, so that it would clear the bit (ISO 10589, 7.2.9.2). That adds a caveat. */
bool lsext_is_detached(lsext_query *query, const lsext_constraints *constraints,
                       const lsext_node *border);
/* Whether the other routers of its area may use it for their default route. */
bool lsext_offers_default_route(lsext_query *query, const lsext_constraints *constraints,
                                const lsext_node *node);
/* An attached router has none (RFC 1195, 3.10.1). */
lsext_route lsext_default_route(const lsext_lookup *lookup);

#endif
