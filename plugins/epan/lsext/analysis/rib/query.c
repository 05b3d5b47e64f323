/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/rib/query.h"

lsext_query *lsext_query_new(lsext_arena *arena, const lsext_prefix_table *prefixes,
                             const lsext_constraints *constraints)
{
    lsext_query *query = LSEXT_NEW(arena, lsext_query);
    *query = (lsext_query){.arena = arena,
                           .area_set = prefixes->area_set,
                           .prefixes = prefixes,
                           .caveats = lsext_caveats_new(arena),
                           .cache = lsext_map_new(arena)};
    query->constraints = lsext_variant(query, *constraints);
    return query;
}

bool lsext_is_in_topology(const lsext_node *node, guint16 topology)
{
    LSEXT_FOR (const lsext_topology, listed, node->topologies)
        if (listed->id == topology)
            return true;
    LSEXT_FOR (const lsext_link, link, node->links)
        if (link->topology == topology)
            return true;
    return false;
}

static bool has_topology(const lsext_area_set *area_set, guint16 topology)
{
    LSEXT_EACH (const lsext_area, area, &area_set->areas)
        LSEXT_EACH (const lsext_node, node, &area->nodes)
            if (lsext_is_in_topology(node, topology))
                return true;
    return topology == 0;
}

bool lsext_query_fits(const lsext_query *query, const lsext_system *source, GString *error)
{
    const lsext_constraints *constraints = query->constraints;
    if (!has_topology(query->area_set, constraints->topology)) {
        g_string_printf(error, "No router of the capture is in topology %u", constraints->topology);
        return false;
    }
    LSEXT_EACH (const lsext_node, node, &source->nodes)
        if (lsext_is_in_query(constraints, node))
            return true;
    g_string_printf(error, "%s was not heard in level %u", source->name, constraints->level);
    return false;
}

void *lsext_cached_value(lsext_query *query, lsext_cached kind, guintptr first, guintptr second,
                         gsize size, bool *is_new)
{
    guint before = lsext_map_size(query->cache);
    void *value =
        lsext_map_ensure(query->arena, query->cache, LSEXT_KEY(first, second, kind), size, NULL);
    *is_new = lsext_map_size(query->cache) > before;
    return value;
}

const lsext_constraints *lsext_variant(lsext_query *query, lsext_constraints constraints)
{
    guint choices = constraints.level << 3 | constraints.is_ip << 2 |
                    (constraints.down != NULL) << 1 | lsext_has_te_constraints(&constraints);
    bool is_new;
    lsext_constraints *kept = lsext_cached_value(query, LSEXT_CACHED_CONSTRAINTS,
                                                 constraints.topology << 8 | constraints.algorithm,
                                                 choices, sizeof *kept, &is_new);
    if (is_new)
        *kept = constraints;
    return kept;
}

const lsext_constraints *lsext_routers_variant(lsext_query *query,
                                               const lsext_constraints *constraints,
                                               guint algorithm, bool has_failures)
{
    return lsext_variant(query, (lsext_constraints){.algorithm = algorithm,
                                                    .topology = constraints->topology,
                                                    .is_ip = algorithm && constraints->is_ip,
                                                    .arena = constraints->arena,
                                                    .down = has_failures ? constraints->down : NULL,
                                                    .cache = constraints->cache});
}

lsext_graph *lsext_graph_of(lsext_query *query, const lsext_constraints *constraints,
                            const lsext_area *area)
{
    bool is_new;
    lsext_graph **graph = lsext_cached_value(query, LSEXT_CACHED_GRAPH, (guintptr)constraints,
                                             (guintptr)area, sizeof(lsext_graph *), &is_new);
    if (is_new)
        *graph = lsext_graph_new(query->arena, constraints, area, &query->work);
    return *graph;
}

void lsext_grow_spts_from(lsext_query *query, const lsext_constraints *constraints,
                          const lsext_system *router)
{
    LSEXT_EACH (const lsext_node, node, &router->nodes) {
        lsext_graph *graph = node->is_in_db ? lsext_graph_of(query, constraints, node->area) : NULL;
        if (graph)
            lsext_grow_spt_from(graph, node);
    }
}

/* RFC 7981, 3: a router uses only the FADs of routers that it reaches. The area has one election,
 * which passes over routers that have failed, but not those behind an overloaded one. */
static bool reaches_fad_originator(lsext_query *query, const lsext_graph *graph,
                                   const lsext_node *node)
{
    if (!graph->topo.algorithm || !graph->has_overload)
        return true;
    lsext_graph *plain = lsext_graph_of(
        query, lsext_routers_variant(query, graph->constraints, 0, false), node->area);
    return lsext_distance(plain, node, graph->topo.algorithm->fad_originator, 1) != LSEXT_UNREACHED;
}

void lsext_add_node_caveats(lsext_query *query, const lsext_constraints *constraints,
                            const lsext_node *node)
{
    const lsext_graph *graph = lsext_graph_of(query, constraints, node->area);
    lsext_add_area_caveats(query->caveats, constraints, query->area_set, node->area);
    if (graph && !reaches_fad_originator(query, graph, node))
        lsext_add_caveat(query->caveats, LSEXT_CAVEAT_FAD_ORIGINATOR_UNREACHED, node->system,
                         graph->topo.algorithm->fad_originator->system);
}

void lsext_add_source_caveats(lsext_query *query, const lsext_constraints *constraints,
                              const lsext_system *source)
{
    LSEXT_EACH (const lsext_node, node, &source->nodes)
        if (node->is_in_db)
            lsext_add_node_caveats(query, constraints, node);
}

bool lsext_share_area(const lsext_constraints *constraints, const lsext_system *a,
                      const lsext_system *b)
{
    LSEXT_EACH (const lsext_node, node, &a->nodes)
        if (lsext_is_in_query(constraints, node) && lsext_node_in(b, node->area))
            return true;
    return false;
}

bool lsext_has_other_area(const lsext_node *node)
{
    LSEXT_EACH (const lsext_node, other, &node->system->nodes)
        if (other != node && other->is_in_db && lsext_is_same_instance(other->domain, node->domain))
            return true;
    return false;
}

static const char *why_node_is_absent(lsext_arena *arena, const lsext_constraints *constraints,
                                      const lsext_node *node, bool *is_computed)
{
    const char *name = node->system->name;
    guint number = constraints->algorithm;
    if (lsext_is_down(constraints, node->system))
        return lsext_printf(arena, "%s is down", name);
    if (number < LSEXT_FIRST_FLEX_ALGO)
        return NULL;
    const lsext_algorithm *algorithm = lsext_find_algorithm(node->area, number);
    if (!algorithm) {
        const char *unreachable_fad = lsext_unreachable_fad_text(arena, node->area, number);
        return unreachable_fad ? unreachable_fad
                               : lsext_printf(arena, "No router defines algorithm %u in %s", number,
                                              node->area->name);
    }
    if (algorithm->unknown) {
        *is_computed = false;
        return lsext_unknown_fad_text(arena, algorithm);
    }
    algorithm = constraints->is_ip ? algorithm->ip : algorithm;
    return algorithm && lsext_participates(algorithm, node)
               ? NULL
               : lsext_printf(arena, "%s does not list algorithm %u%s", name, number,
                              constraints->is_ip ? " for IP" : "");
}

const char *lsext_why_absent(const lsext_query *query, const lsext_constraints *constraints,
                             const lsext_system *router, bool *is_computed)
{
    const char *first = NULL;
    bool all_computed = true;
    LSEXT_EACH (const lsext_node, node, &router->nodes) {
        if (!lsext_is_in_query(constraints, node))
            continue;
        bool is_node_computed = true;
        const char *reason = why_node_is_absent(query->arena, constraints, node, &is_node_computed);
        if (!reason)
            return NULL;
        first = first && is_node_computed ? first : reason;
        all_computed &= is_node_computed;
    }
    *is_computed &= all_computed;
    return first ? first
                 : lsext_printf(query->arena, "%s was not heard in level %u", router->name,
                                constraints->level);
}

bool lsext_lacks_other_area(const lsext_query *query, const lsext_node *node)
{
    if (!node->is_in_db || lsext_has_other_area(node))
        return false;
    if (node->domain->level == 1 && node->is_attached)
        return true;
    LSEXT_FOR (const lsext_topology, topology, node->topologies)
        if (node->domain->level == 1 && topology->id && topology->attached)
            return true;
    LSEXT_FOR (const lsext_prefix_entry, entry, query->prefixes->of_node[node->index])
        if (entry->prefix.is_copy && !entry->prefix.is_external)
            return true;
    return false;
}

/* A Flex-Algo has routes only to its own SIDs, locators and prefixes (RFC 9350, 14; RFC 9502, 6).
 * A locator of algorithm 0 or 1 is routed as a prefix is (RFC 9352, 5). */
bool lsext_makes_routes(const lsext_constraints *constraints, const lsext_prefix *prefix)
{
    if (prefix->topology != constraints->topology || prefix->is_ignored || prefix->lacks_metric)
        return false;
    if (constraints->algorithm)
        return prefix->algorithm == constraints->algorithm &&
               (lsext_is_routed(prefix) || lsext_is_prefix_sid(prefix));
    return lsext_is_routed(prefix) && prefix->algorithm <= LSEXT_ALGORITHM_STRICT_SPF &&
           !prefix->is_superseded;
}

static bool has_ipv6_topology(const lsext_system *router)
{
    LSEXT_EACH (const lsext_node, node, &router->nodes)
        if (lsext_is_in_topology(node, LSEXT_TOPOLOGY_IPV6))
            return true;
    return false;
}

/* RFC 5120, 7.5 reserves topology 2 for IPv6. A router that is in it, where it has no prefixes,
 * still routes IPv6 in topology 0. */
const lsext_constraints *lsext_family_variant(lsext_query *query, const lsext_system *router,
                                              guint algorithm, bool is_ipv6)
{
    lsext_constraints asked = *query->constraints, ipv6 = asked;
    asked.algorithm = ipv6.algorithm = algorithm;
    ipv6.topology = LSEXT_TOPOLOGY_IPV6;
    if (is_ipv6 && !query->names_topology && has_ipv6_topology(router)) {
        lsext_prefix_entries all =
            lsext_entries_within(query->prefixes, &(lsext_ip_prefix){.is_ipv6 = true});
        for (guint i = 0; i < all.count; i++)
            if (lsext_makes_routes(&ipv6, &all.items[i]->prefix))
                return lsext_variant(query, ipv6);
    }
    return lsext_variant(query, asked);
}
