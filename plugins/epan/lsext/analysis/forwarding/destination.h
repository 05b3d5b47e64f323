/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A destination: what the routers look up when a user names a router, an address or a prefix. */
#ifndef LSEXT_ANALYSIS_FORWARDING_DESTINATION_H
#define LSEXT_ANALYSIS_FORWARDING_DESTINATION_H

#include "analysis/rib/route.h"

typedef struct {
    const lsext_system *router; /* if one was named */
    /* That router. For an address, the first that has the longest prefix as its own; or NULL. */
    const lsext_system *owner;
    lsext_prefix_entries owned; /* for an address, the entries of that prefix */
    bool has_one_owner;         /* the address is that router's for certain */

    const lsext_link *interface; /* the one link that has the address as its own; or NULL */
    bool is_algorithm_implied;   /* a Flex-Algo, by the address and not by algo= */

    bool has_prefix; /* else the path is to the router itself; see assumed.h */
    lsext_ip_prefix prefix;
    const lsext_constraints *constraints; /* with its algorithm, topology and data plane */
    const lsext_domain_id *instance;      /* NULL if it is open, or the source shares none */

    /* A named router's own, or NULL: */
    const lsext_prefix *sid, *locator, *end_sid;
} lsext_destination;

lsext_destination lsext_router_destination(lsext_query *query, const lsext_system *source,
                                           const lsext_system *router);
lsext_destination lsext_prefix_destination(lsext_query *query, const lsext_system *source,
                                           const lsext_ip_prefix *prefix);
/* For one that is no router: "192.0.2.1" or "192.0.2.0/24". */
lsext_text lsext_destination_text(const lsext_destination *destination);
/* For a destination that is reached. */
void lsext_add_destination_caveats(lsext_query *query, const lsext_destination *destination);

/* Whether any router advertises a prefix that covers this one. */
bool lsext_is_covered(const lsext_prefix_table *table, const lsext_ip_prefix *prefix);

#endif
