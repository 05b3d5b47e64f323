/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What one router does with the traffic for a destination, and if it goes no further, why. */
#ifndef LSEXT_ANALYSIS_FORWARDING_DECISION_H
#define LSEXT_ANALYSIS_FORWARDING_DECISION_H

#include "analysis/forwarding/assumed.h"
#include "analysis/rib/next_hops.h"

typedef enum {
    LSEXT_FORWARDED,
    LSEXT_DELIVERED,
    LSEXT_DROPPED,
    LSEXT_NOT_KNOWN, /* the router may have a route that the capture does not show */
} lsext_outcome;

typedef struct {
    lsext_outcome outcome;
    lsext_route route;  /* with no winner if it has none, or is the router that was named */
    lsext_hops hops;    /* if it is forwarded */
    const char *reason; /* if dropped or not known; a phrase that follows the router's name */
} lsext_decision;

/* By the destination's prefix, or if `assumed` is not NULL, by those advertisers. */
lsext_decision lsext_decide(const lsext_lookup *lookup, const lsext_destination *destination,
                            const lsext_assumed *assumed);

#endif
