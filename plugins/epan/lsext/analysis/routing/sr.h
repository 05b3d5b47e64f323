/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Segment routing: a router's node SID and SRv6 locator, and the outgoing label for that SID. */
#ifndef LSEXT_ANALYSIS_ROUTING_SR_H
#define LSEXT_ANALYSIS_ROUTING_SR_H

#include "analysis/routing/constraints.h"

/* Who advertises each prefix of one algorithm and topology. */
typedef struct {
    const lsext_constraints *constraints;
    lsext_arena *arena;
    lsext_map *prefixes;
    lsext_map *advertisements;
} lsext_prefix_index;

lsext_prefix_index *lsext_prefix_index_new(lsext_arena *arena, const lsext_area_set *area_set,
                                           const lsext_constraints *constraints);

typedef struct {
    const lsext_node *node;
    const lsext_prefix *prefix;
} lsext_prefix_advertisement;

/* Lists lsext_prefix_advertisement, by node; or is NULL if no router of the area has the prefix. */
const GQueue *lsext_advertisements_of(const lsext_prefix_index *index, const lsext_prefix *prefix,
                                      const lsext_area *area);

/* A router's own SID and locator, as it advertises them in one domain or in that domain's other
 * level. */
typedef struct {
    const lsext_system *router;
    const lsext_prefix *sid;     /* its node SID, or NULL */
    const lsext_prefix *locator; /* or NULL */
} lsext_node_sids;

lsext_node_sids lsext_node_sids_of(const lsext_prefix_index *index, const lsext_node *node);

/* The outgoing label toward `next_hop` for the node SID; unknown if there is none. */
lsext_optional lsext_label_toward(const lsext_prefix_index *index, const lsext_node_sids *sids,
                                  const lsext_node *next_hop);

/* How many indexes the router has labels for. */
guint64 lsext_srgb_size(const lsext_node *node);

#endif
