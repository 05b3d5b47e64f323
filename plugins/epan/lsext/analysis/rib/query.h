/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A query: one question about routing, with the graphs and SPTs that are made to answer it. */
#ifndef LSEXT_ANALYSIS_RIB_QUERY_H
#define LSEXT_ANALYSIS_RIB_QUERY_H

#include "analysis/routing/caveats.h"
#include "analysis/routing/spf.h"
#include "model/area/prefix_table.h"

typedef struct {
    lsext_arena *arena;
    const lsext_area_set *area_set;
    const lsext_prefix_table *prefixes;
    const lsext_constraints *constraints;
    bool names_algorithm, names_topology; /* else the destination decides them */
    bool is_to_router;                    /* to=router */
    lsext_caveats *caveats;
    guint64 work; /* vertices, arcs and prefixes that have been looked at */
    lsext_map *cache;
} lsext_query;

/* In units of `work`, so that a limit on that bounds the memory too. */
#define LSEXT_WORK_OF_CACHING 32

/* A prefix with so many entries is not walked again for each router or hop. */
#define LSEXT_MANY_ENTRIES 32

/* What a query keeps, so that it is worked out once. */
typedef enum {
    LSEXT_CACHED_CONSTRAINTS,
    LSEXT_CACHED_GRAPH,
    LSEXT_CACHED_HOP,
    LSEXT_CACHED_HOPS,
    LSEXT_CACHED_COPY,
    LSEXT_CACHED_ATTACHED,
    LSEXT_CACHED_INDEXES,
    LSEXT_CACHED_MAPPINGS,
    LSEXT_CACHED_AREA,
    LSEXT_CACHED_FAMILY,
    LSEXT_CACHED_BEST_CLASS,
    LSEXT_CACHED_SID,
    LSEXT_CACHED_STUB,
    LSEXT_CACHED_FAILURE,
    LSEXT_CACHED_SUBNETS,
    LSEXT_CACHED_LINK_ADDRESS,
} lsext_cached;

/* It lives in the arena, and keeps the pointers. */
lsext_query *lsext_query_new(lsext_arena *arena, const lsext_prefix_table *prefixes,
                             const lsext_constraints *constraints);
/* False, with the cause in `error`, if the database has no such topology, or the source is not in
 * the level that was asked for. */
bool lsext_query_fits(const lsext_query *query, const lsext_system *source, GString *error);

/* What is kept of this kind for two keys. It is zeroed, and `is_new` is set, the first time. */
void *lsext_cached_value(lsext_query *query, lsext_cached kind, guintptr first, guintptr second,
                         gsize size, bool *is_new);

/* The query's one copy of a variant of its own constraints. The functions below need that. */
const lsext_constraints *lsext_variant(lsext_query *query, lsext_constraints constraints);
/* The variant in which the routers themselves compute: with no demand, and in all levels. */
const lsext_constraints *lsext_routers_variant(lsext_query *query,
                                               const lsext_constraints *constraints,
                                               guint algorithm, bool has_failures);
/* NULL as for lsext_graph_new. */
lsext_graph *lsext_graph_of(lsext_query *query, const lsext_constraints *constraints,
                            const lsext_area *area);
/* Grows the router's SPT in each of its areas, for a caller that will look up many prefixes. */
void lsext_grow_spts_from(lsext_query *query, const lsext_constraints *constraints,
                          const lsext_system *router);

/* Adds what was assumed of the area, for a path that has this node. */
void lsext_add_node_caveats(lsext_query *query, const lsext_constraints *constraints,
                            const lsext_node *node);
/* The same for each of the router's areas. */
void lsext_add_source_caveats(lsext_query *query, const lsext_constraints *constraints,
                              const lsext_system *source);

/* A sentence on why the router can be on no path in any of its domains: it is down, say, or does
 * not participate. NULL if there is no such cause. `is_computed` is cleared if the cause is a FAD
 * that lsext cannot compute, though the routers may. */
const char *lsext_why_absent(const lsext_query *query, const lsext_constraints *constraints,
                             const lsext_system *router, bool *is_computed);

/* Whether the database has the node, in a level that the query may use. */
static inline bool lsext_is_in_query(const lsext_constraints *constraints, const lsext_node *node)
{
    return node->is_in_db && (!constraints->level || node->domain->level == constraints->level);
}

bool lsext_is_in_topology(const lsext_node *node, guint16 topology);
bool lsext_share_area(const lsext_constraints *constraints, const lsext_system *a,
                      const lsext_system *b);
/* Whether the database has the router in another level or area of the node's instance. */
bool lsext_has_other_area(const lsext_node *node);
/* Whether the node shows that its router is in another level or area, which the database lacks. */
bool lsext_lacks_other_area(const lsext_query *query, const lsext_node *node);

/* Whether the record makes routes in the algorithm and topology, if nothing else forbids it. */
bool lsext_makes_routes(const lsext_constraints *constraints, const lsext_prefix *prefix);
/* The query's constraints, in the topology in which the router routes that family. */
const lsext_constraints *lsext_family_variant(lsext_query *query, const lsext_system *router,
                                              guint algorithm, bool is_ipv6);

#endif
