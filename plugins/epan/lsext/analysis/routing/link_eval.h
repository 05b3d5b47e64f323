/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Whether SPF may use a link in a query, and if not, why it is dropped. The topology's and the
 * FAD's own rules are in model/area/algo_topology.c; this adds the failures, `over=` and `bw=`. */
#ifndef LSEXT_ANALYSIS_ROUTING_LINK_EVAL_H
#define LSEXT_ANALYSIS_ROUTING_LINK_EVAL_H

#include "analysis/routing/capacity.h"

typedef enum {
    LSEXT_USABLE,
    LSEXT_PRUNED, /* by the topology or the FAD; see `prune_reason` */
    LSEXT_DOWN,
    LSEXT_NOT_IN_DB,
    LSEXT_OVERLOADED, /* set by blocked.c alone, since it depends on where the path starts */
    LSEXT_NOT_FLEXE,
    LSEXT_TOO_FEW_SLOTS,
    LSEXT_NOT_SUBLINK,
    LSEXT_SUBLINK,
    LSEXT_NO_MEMBER,
    LSEXT_NO_BANDWIDTH,
    LSEXT_LINK_BUSY, /* this and the rest: too little is unused */
    LSEXT_MEMBER_BUSY,
    LSEXT_PORT_BUSY,
} lsext_drop_reason;

typedef struct {
    lsext_drop_reason drop_reason;
    lsext_prune_reason prune_reason;
} lsext_link_status;

/* Evaluates one direction of a link, and gives the first reason to drop it. */
lsext_link_status lsext_link_eval(const lsext_constraints *constraints,
                                  const lsext_algo_topology *topo, const lsext_link *link);

/* For a dropped link: the reason's stable name, such as "include-any"; and a phrase to follow the
 * link's name, such as "is down". */
const char *lsext_link_status_name(lsext_link_status status);
const char *lsext_link_status_text(lsext_arena *arena, lsext_link_status status,
                                   const lsext_link_resource *resource);

#endif
