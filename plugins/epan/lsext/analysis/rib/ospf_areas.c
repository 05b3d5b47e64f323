/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/rib/ospf_areas.h"

/* Only an NSSA has NSSA routes (RFC 3101, 2.3), and only that or a stub area an inter-area default
 * route (RFC 2328, 12.4.3.1). */
static bool is_stub_area(lsext_query *query, const lsext_area *area)
{
    bool is_new;
    bool *is_stub =
        lsext_cached_value(query, LSEXT_CACHED_STUB, (guintptr)area, 0, sizeof *is_stub, &is_new);
    if (is_new)
        LSEXT_EACH (const lsext_node, node, &area->nodes)
            LSEXT_FOR (const lsext_prefix_entry, entry, query->prefixes->of_node[node->index])
                *is_stub |= node->domain->ospf_area &&
                            (lsext_is_nssa(&entry->prefix) ||
                             (entry->prefix.ospf_type == LSEXT_OSPF_ROUTE_INTER_AREA &&
                              entry->prefix.ip.length == 0));
    return *is_stub;
}

static bool is_in_backbone(const lsext_node *own)
{
    lsext_domain_id backbone = *own->domain;
    backbone.ospf_area = 0;
    const lsext_node *node = lsext_find_node(own->system, &backbone);
    return node && node->is_in_db;
}

/* Externals are not flooded into a stub area (RFC 2328, 3.6), and an area border router takes
 * inter-area routes from the backbone alone (16.2). */
bool lsext_ospf_ignores(lsext_query *query, const lsext_node *own, const lsext_prefix *prefix)
{
    if (!own->domain->ospf_area)
        return false;
    return lsext_has_as_scope(prefix)
               ? is_stub_area(query, own->area)
               : prefix->ospf_type == LSEXT_OSPF_ROUTE_INTER_AREA && is_in_backbone(own);
}

bool lsext_takes_externals(lsext_query *query, const lsext_system *router)
{
    LSEXT_EACH (const lsext_node, node, &router->nodes)
        if (node->is_in_db && !node->domain->level && !is_stub_area(query, node->area))
            return true;
    return false;
}

bool lsext_has_remote_external(const lsext_lookup *lookup, lsext_prefix_entries entries)
{
    for (guint i = 0; i < entries.count; i++) {
        const lsext_prefix_entry *entry = entries.items[i];
        if (lsext_has_as_scope(&entry->prefix) && !entry->node->is_unreachable &&
            lsext_makes_routes(lookup->constraints, &entry->prefix) &&
            !lsext_share_area(lookup->constraints, lookup->router, entry->node->system))
            return lsext_takes_externals(lookup->query, lookup->router);
    }
    return false;
}
