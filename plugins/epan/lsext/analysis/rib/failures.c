/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/rib/failures.h"

/* What one router's links that are down take away. */
typedef struct {
    GHashTable *subnets;   /* lsext_ip_prefix, as in the table; NULL if no link is down */
    bool lacks_address[2]; /* such a link has none of IPv4, or of IPv6 */
} lost_subnets;

static bool has_link_down(const lsext_lookup *lookup, const lsext_system *router)
{
    LSEXT_EACH (const lsext_node, node, &router->nodes)
        LSEXT_FOR (const lsext_link, link, node->links)
            if (lsext_is_link_down(lookup->constraints, link))
                return true;
    return false;
}

static bool has_failure(const lsext_lookup *lookup, const lsext_area *area)
{
    bool is_new;
    bool *has_any = lsext_cached_value(lookup->query, LSEXT_CACHED_FAILURE, (guintptr)area, 0,
                                       sizeof *has_any, &is_new);
    if (is_new)
        LSEXT_EACH (const lsext_node, node, &area->nodes)
            LSEXT_FOR (const lsext_link, link, node->links)
                *has_any |= lsext_is_link_down(lookup->constraints, link);
    return *has_any;
}

bool lsext_has_failure_in_other_area(const lsext_lookup *lookup, const lsext_node *node)
{
    LSEXT_EACH (const lsext_node, other, &node->system->nodes)
        if (other != node && other->is_in_db && has_failure(lookup, other->area))
            return true;
    return false;
}

/* The router's longest own prefix for the address, if that is no host's and no default route. */
static const lsext_ip_prefix *subnet_of(const lsext_query *query, const lsext_system *router,
                                        const lsext_address *address)
{
    lsext_ip_prefix host = lsext_host_prefix(address);
    LSEXT_COVERS (entries, query->prefixes, &host) {
        lsext_prefix_entries own = lsext_entries_by(entries, router);
        for (guint i = 0; i < own.count; i++) {
            const lsext_prefix *prefix = &own.items[i]->prefix;
            if (prefix->kind == LSEXT_PREFIX_REACHABILITY && lsext_is_native(prefix))
                return prefix->ip.length && !lsext_is_host_prefix(&prefix->ip)
                           ? lsext_prefix_in(entries)
                           : NULL;
        }
    }
    return NULL;
}

/* Adds the subnets of the router's links that are down, or removes those of the others. */
static void mark_subnets(const lsext_lookup *lookup, const lsext_system *router, bool is_down,
                         lost_subnets *lost)
{
    LSEXT_EACH (const lsext_node, node, &router->nodes) {
        LSEXT_FOR (const lsext_link, link, node->links) {
            const lsext_link_end *local = &link->circuit->descriptors.local;
            bool has_address[2] = {false, false};
            if (lsext_is_link_down(lookup->constraints, link) != is_down)
                continue;
            for (guint i = 0; i < local->address_count; i++) {
                void *subnet = (void *)subnet_of(lookup->query, router, &local->addresses[i]);
                has_address[!lsext_is_ipv4(&local->addresses[i])] = true;
                if (subnet && is_down)
                    g_hash_table_add(lost->subnets, subnet);
                else if (subnet)
                    g_hash_table_remove(lost->subnets, subnet);
            }
            for (guint is_ipv6 = 0; is_ipv6 < 2; is_ipv6++)
                lost->lacks_address[is_ipv6] |= is_down && !has_address[is_ipv6];
        }
    }
}

bool lsext_is_subnet_down(const lsext_lookup *lookup, const lsext_node *node,
                          const lsext_prefix *prefix)
{
    lsext_query *query = lookup->query;
    if (!lookup->constraints->down || !lsext_is_native(prefix) ||
        lsext_is_down(lookup->constraints, node->system))
        return false;
    bool is_new;
    lost_subnets *lost = lsext_cached_value(query, LSEXT_CACHED_SUBNETS, (guintptr)node->system, 0,
                                            sizeof *lost, &is_new);
    if (is_new && has_link_down(lookup, node->system)) {
        lost->subnets = lsext_hash_table_new(query->arena, NULL, NULL);
        mark_subnets(lookup, node->system, true, lost);
        mark_subnets(lookup, node->system, false, lost);
    }
    if (!lost->subnets)
        return false;
    bool is_lost = g_hash_table_contains(
        lost->subnets, lsext_prefix_in(lsext_entries_of(query->prefixes, &prefix->ip)));
    /* All routers on a link advertise its subnet. */
    if (is_lost)
        lsext_add_caveat(query->caveats, LSEXT_CAVEAT_SUBNET_DOWN, node->system, NULL);
    else if (lost->lacks_address[prefix->ip.is_ipv6] && prefix->is_shared && prefix->ip.length &&
             !lsext_is_host_prefix(&prefix->ip))
        lsext_add_caveat(query->caveats, LSEXT_CAVEAT_SUBNET_UNKNOWN, node->system, NULL);
    return is_lost;
}
