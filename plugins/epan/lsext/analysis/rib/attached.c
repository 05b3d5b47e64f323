/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/rib/attached.h"

bool lsext_is_attached(const lsext_node *node, guint16 topology)
{
    LSEXT_FOR (const lsext_topology, listed, node->topologies)
        if (topology && listed->id == topology)
            return listed->attached;
    return topology == 0 && node->is_attached;
}

/* What is known of one level-1 area's attached routers, in one topology. */
typedef struct {
    bool is_listed;
    GQueue routers; /* lsext_node */
    /* By index in level 2, who reaches another area before the failures, and after; or NULL. */
    bool *reached_before, *reaches_after;
} attachment;

static attachment *attachment_of(lsext_query *query, const lsext_constraints *constraints,
                                 const lsext_area *area)
{
    bool is_new;
    return lsext_cached_value(query, LSEXT_CACHED_ATTACHED, (guintptr)area, constraints->topology,
                              sizeof(attachment), &is_new);
}

/* A router that the database has in level 2 alone is placed by its area addresses. */
static bool is_in_other_area(const lsext_node *node, const lsext_area *home, GHashTable *addresses)
{
    if (!node->is_in_db || lsext_is_pseudonode(node->system))
        return false;
    const lsext_node *level_1 = lsext_other_level(node);
    if (level_1)
        return level_1->area != home;
    LSEXT_FOR (const lsext_area_address, address, node->areas)
        if (g_hash_table_contains(addresses, *address))
            return false;
    return true;
}

static bool *who_reaches_other_area(lsext_graph *level_2, const lsext_area *home)
{
    bool *reaches = lsext_alloc(level_2->arena, level_2->vertex_count * sizeof *reaches);
    GHashTable *addresses = g_hash_table_new(g_str_hash, g_str_equal);
    LSEXT_EACH (const lsext_node, node, &home->nodes)
        LSEXT_FOR (const lsext_area_address, address, node->areas)
            g_hash_table_add(addresses, (void *)*address);
    LSEXT_EACH (const lsext_node, node, &level_2->topo.area->nodes)
        reaches[node->area_index] = is_in_other_area(node, home, addresses);
    g_hash_table_destroy(addresses);
    lsext_add_upstream(level_2, reaches);
    return reaches;
}

/* All algorithms share the bit, so algorithm 0 decides. */
bool lsext_is_detached(lsext_query *query, const lsext_constraints *constraints,
                       const lsext_node *border)
{
    const lsext_node *level_2 = lsext_other_level(border);
    if (!level_2 || !constraints->down || lsext_is_down(constraints, border->system))
        return false;
    attachment *known = attachment_of(query, constraints, border->area);
    bool **sets[] = {&known->reached_before, &known->reaches_after};
    for (guint is_after = 0; is_after < 2 && !known->reaches_after; is_after++)
        *sets[is_after] = who_reaches_other_area(
            lsext_graph_of(query, lsext_routers_variant(query, constraints, 0, is_after),
                           level_2->area),
            border->area);
    if (!known->reached_before[level_2->area_index] || known->reaches_after[level_2->area_index])
        return false;
    lsext_add_caveat(query->caveats, LSEXT_CAVEAT_DETACHED, border->system, NULL);
    return true;
}

/* ISO 10589, 7.2.9.1. An overloaded router is passed over, as it carries no transit traffic
 * (7.2.8.1). */
bool lsext_offers_default_route(lsext_query *query, const lsext_constraints *constraints,
                                const lsext_node *node)
{
    return lsext_is_attached(node, constraints->topology) &&
           !lsext_is_overloaded(node, constraints->topology) &&
           !lsext_is_detached(query, constraints, node);
}

static lsext_advertisers usable_routers(const lsext_lookup *lookup, const lsext_area *area)
{
    lsext_graph *graph = lsext_graph_of(lookup->query, lookup->constraints, area);
    const GQueue *attached = lsext_attached_routers(lookup->query, lookup->constraints, area);
    lsext_advertisers usable = {0};
    LSEXT_RESERVE(lookup->arena, usable, attached->length);
    LSEXT_EACH (const lsext_node, node, attached)
        if (graph && lsext_offers_default_route(lookup->query, lookup->constraints, node))
            *LSEXT_NEXT(usable) =
                (lsext_advertiser){node, graph, .preference = LSEXT_PREFER_ATTACHED};
    return usable;
}

const GQueue *lsext_attached_routers(lsext_query *query, const lsext_constraints *constraints,
                                     const lsext_area *area)
{
    attachment *known = attachment_of(query, constraints, area);
    if (!known->is_listed)
        LSEXT_EACH (const lsext_node, node, &area->nodes)
            if (lsext_is_attached(node, constraints->topology))
                lsext_push(query->arena, &known->routers, node);
    known->is_listed = true;
    return &known->routers;
}

lsext_route lsext_default_route(const lsext_lookup *lookup)
{
    lsext_route route = {.router = lookup->router};
    LSEXT_EACH (const lsext_node, node, &lookup->router->nodes) {
        if (route.winners.count || !node->is_in_db || node->domain->level != 1 ||
            (lookup->instance && !lsext_is_same_instance(lookup->instance, node->domain)))
            continue;
        if (!lsext_is_attached(node, lookup->constraints->topology) ||
            lsext_is_detached(lookup->query, lookup->constraints, node))
            route = lsext_select_route(lookup->query, lookup->router,
                                       usable_routers(lookup, node->area));
    }
    return route;
}
