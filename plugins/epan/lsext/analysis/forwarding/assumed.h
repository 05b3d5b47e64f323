/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Advertisers that lsext assumes, for a path that no advertised prefix guides: one to a router
 * itself, or one that a controller steers through whichever border routers have room. */
#ifndef LSEXT_ANALYSIS_FORWARDING_ASSUMED_H
#define LSEXT_ANALYSIS_FORWARDING_ASSUMED_H

#include "analysis/forwarding/destination.h"

typedef struct {
    lsext_advertisers advertisers; /* the destination's nodes, then its area's border routers */
    lsext_advertisers exits;       /* of the source's level-1 area */
    lsext_prefix_entries sid_entries;
    bool is_steered;
    bool lacks_attached; /* so the exits are all border routers */
} lsext_assumed;

/* `source` is the lookup of the router at which the path starts. */
lsext_assumed lsext_assume(const lsext_lookup *source, const lsext_destination *destination,
                           bool is_steered);
lsext_route lsext_assumed_route(const lsext_lookup *lookup, const lsext_assumed *assumed);
/* Says what was assumed for a route that the traffic takes. */
void lsext_add_assumed_caveats(const lsext_lookup *lookup, const lsext_assumed *assumed,
                               const lsext_route *route);

#endif
