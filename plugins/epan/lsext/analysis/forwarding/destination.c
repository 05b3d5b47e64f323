/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/forwarding/destination.h"

#include "analysis/rib/lookup.h"

/* What a router may stand for, the best last. */
typedef enum {
    NOTHING,
    HOST_PREFIX,
    IP_ALGORITHM_PREFIX,
    LOCATOR,
    NODE_SID,
    NAME_KINDS
} name_kind;

/* A node SID is on a host prefix with the N flag (RFC 8667, 2.1.1.2). lsext also accepts one that
 * lacks the flag, if no other router has the prefix. An anycast locator is no one router's
 * (RFC 9352, 6). */
static name_kind kind_of(const lsext_prefix *prefix)
{
    bool is_host = lsext_is_host_prefix(&prefix->ip);
    if (!lsext_is_native(prefix) || prefix->is_anycast || prefix->is_ignored)
        return NOTHING;
    if (lsext_is_prefix_sid(prefix))
        return is_host && (prefix->is_node || !prefix->is_shared) ? NODE_SID : NOTHING;
    if (prefix->kind == LSEXT_PREFIX_REACHABILITY)
        return is_host && (prefix->is_router_id || prefix->is_node || !prefix->is_shared)
                   ? HOST_PREFIX
                   : NOTHING;
    return prefix->is_shared                           ? NOTHING
           : prefix->kind == LSEXT_PREFIX_LOCATOR      ? LOCATOR
           : prefix->kind == LSEXT_PREFIX_IP_ALGORITHM ? IP_ALGORITHM_PREFIX
                                                       : NOTHING;
}

/* lsext's own order among prefixes of one kind, the best first. */
static int order_names(const lsext_prefix *a, const lsext_prefix *b)
{
    if (a->kind == LSEXT_PREFIX_REACHABILITY) {
        LSEXT_ORDER_BY(LSEXT_COMPARE(b->is_router_id, a->is_router_id));
        LSEXT_ORDER_BY(LSEXT_COMPARE(b->is_node || b->is_interface, a->is_node || a->is_interface));
        LSEXT_ORDER_BY(LSEXT_COMPARE(a->ip.is_ipv6, b->ip.is_ipv6));
        LSEXT_ORDER_BY(LSEXT_COMPARE(a->metric, b->metric));
    }
    LSEXT_ORDER_BY(LSEXT_COMPARE(b->is_node, a->is_node));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->is_shared, b->is_shared));
    return lsext_order_ip_prefixes(&a->ip, &b->ip);
}

typedef struct {
    const lsext_prefix *best[NAME_KINDS];
} router_names;

static router_names names_of(lsext_query *query, const lsext_destination *destination,
                             guint16 topology)
{
    router_names names = {{NULL}};
    LSEXT_EACH (const lsext_node, node, &destination->router->nodes) {
        if (!lsext_is_in_query(query->constraints, node) ||
            (destination->instance && !lsext_is_same_instance(node->domain, destination->instance)))
            continue;
        LSEXT_FOR (const lsext_prefix_entry, entry, query->prefixes->of_node[node->index]) {
            const lsext_prefix *prefix = &entry->prefix, **best = &names.best[kind_of(prefix)];
            if (best != &names.best[NOTHING] && prefix->topology == topology &&
                prefix->algorithm == query->constraints->algorithm &&
                prefix->metric <= LSEXT_MAX_PATH_METRIC &&
                (!*best || order_names(prefix, *best) < 0))
                *best = prefix;
        }
    }
    return names;
}

static const lsext_prefix *best_name(const router_names *names)
{
    for (guint kind = NODE_SID; kind > NOTHING; kind--)
        if (names->best[kind] && !names->best[kind]->lacks_metric)
            return names->best[kind];
    return NULL;
}

/* A locator also has the SIDs that end a VPN, which are not End (RFC 9352, 10). */
static bool is_end_behavior(guint behavior)
{
    return behavior < LSEXT_SRV6_FIRST_END_X || behavior > LSEXT_SRV6_LAST_SERVICE;
}

static const lsext_prefix *end_sid_of(const lsext_query *query, const lsext_system *router,
                                      const lsext_prefix *locator)
{
    lsext_prefix_entries within = lsext_entries_within(query->prefixes, &locator->ip);
    for (guint i = 0; i < within.count; i++) {
        const lsext_prefix *sid = &within.items[i]->prefix;
        if (within.items[i]->node->system == router && sid->kind == LSEXT_PREFIX_END_SID &&
            sid->algorithm == locator->algorithm && is_end_behavior(sid->value))
            return sid;
    }
    return NULL;
}

/* The first instance in which the source reaches the router; else the first that they share. */
static const lsext_domain_id *common_instance(lsext_query *query, const lsext_system *source,
                                              const lsext_system *router)
{
    const lsext_domain_id *first = NULL;
    bool has_several = false;
    LSEXT_EACH (const lsext_node, own, &source->nodes) {
        LSEXT_EACH (const lsext_node, other, &router->nodes) {
            if (!own->is_in_db || !other->is_in_db ||
                !lsext_is_same_instance(own->domain, other->domain))
                continue;
            first = first ? first : own->domain;
            has_several |= !lsext_is_same_instance(first, own->domain);
        }
    }
    LSEXT_EACH (const lsext_node, own, &source->nodes) {
        const lsext_node *other =
            has_several && own->is_in_db ? lsext_node_in(router, own->area) : NULL;
        lsext_graph *graph = other ? lsext_graph_of(query, query->constraints, own->area) : NULL;
        if (graph && lsext_distance(graph, own, other, 1) != LSEXT_UNREACHED)
            return own->domain;
    }
    return first;
}

static bool lists_for_ip_alone(const lsext_system *router, guint algorithm)
{
    bool for_ip = false;
    LSEXT_EACH (const lsext_node, node, &router->nodes) {
        if (lsext_octet_set_has(&node->algorithms, (guint8)algorithm))
            return false;
        for_ip |=
            node->ip_algorithms && lsext_octet_set_has(node->ip_algorithms, (guint8)algorithm);
    }
    return for_ip;
}

lsext_destination lsext_router_destination(lsext_query *query, const lsext_system *source,
                                           const lsext_system *router)
{
    lsext_constraints constraints = *query->constraints;
    lsext_destination destination = {.router = router,
                                     .owner = router,
                                     .has_one_owner = true,
                                     .instance = common_instance(query, source, router)};
    router_names names = names_of(query, &destination, constraints.topology);
    if (!best_name(&names) && !query->names_topology && !query->is_to_router) {
        router_names ipv6 = names_of(query, &destination, LSEXT_TOPOLOGY_IPV6);
        names = best_name(&ipv6) ? ipv6 : names;
    }
    const lsext_prefix *name = query->is_to_router ? NULL : best_name(&names);
    if (name) {
        destination.has_prefix = true;
        destination.prefix = name->ip;
        constraints.topology = name->topology;
    }
    constraints.is_ip = name ? name->kind == LSEXT_PREFIX_IP_ALGORITHM
                             : lists_for_ip_alone(router, constraints.algorithm);
    destination.constraints = lsext_variant(query, constraints);
    destination.sid = names.best[NODE_SID];
    destination.locator = names.best[LOCATOR];
    if (destination.locator)
        destination.end_sid = end_sid_of(query, router, destination.locator);
    return destination;
}

/* A locator or an IP prefix of a Flex-Algo is in the one table that IP packets are looked up in, so
 * an address in it means that algorithm. */
static guint algorithm_of(const lsext_query *query, const lsext_ip_prefix *prefix)
{
    LSEXT_COVERS (entries, query->prefixes, prefix) {
        guint algorithm = G_MAXUINT;
        for (guint i = 0; i < entries.count; i++) {
            const lsext_prefix *record = &entries.items[i]->prefix;
            if (lsext_is_routed(record) && !record->is_ignored)
                algorithm = MIN(algorithm, record->algorithm);
        }
        if (algorithm != G_MAXUINT)
            return algorithm >= LSEXT_FIRST_FLEX_ALGO ? algorithm : 0;
    }
    return 0;
}

/* A failed router's prefix may have a shorter one as its backup, but its own address has none. */
static const lsext_prefix_entry *find_owner(lsext_destination *destination,
                                            lsext_prefix_entries entries)
{
    const lsext_prefix_entry *first = NULL, *certain = NULL;
    bool has_several = false;
    for (guint i = 0; i < entries.count; i++) {
        const lsext_prefix_entry *entry = entries.items[i];
        if (entry->prefix.is_copy || !lsext_makes_routes(destination->constraints, &entry->prefix))
            continue;
        if (lsext_is_own_address(&entry->prefix)) {
            has_several |= certain && certain->node->system != entry->node->system;
            certain = entry;
        }
        if (!first && !entry->node->is_unreachable &&
            !lsext_is_down(destination->constraints, entry->node->system))
            first = entry;
    }
    destination->has_one_owner = certain && !has_several && !certain->prefix.is_anycast &&
                                 (certain->prefix.is_node || certain->prefix.is_router_id);
    return destination->has_one_owner ? certain : first;
}

/* NULL too if several routers have it, or it is unnumbered links' and not one link's. */
static const lsext_link *interface_with(const lsext_ted *ted, const lsext_ip_prefix *host)
{
    const lsext_link *found = NULL;
    LSEXT_EACH (const lsext_system, system, &ted->systems) {
        LSEXT_EACH (const lsext_node, node, &system->nodes) {
            LSEXT_FOR (const lsext_link, link, node->links) {
                if (!lsext_end_has_address(&link->descriptors.local, &host->address))
                    continue;
                if (found && found->circuit != link->circuit)
                    return NULL;
                found = link;
            }
        }
    }
    return found;
}

lsext_destination lsext_prefix_destination(lsext_query *query, const lsext_system *source,
                                           const lsext_ip_prefix *prefix)
{
    guint algorithm =
        query->names_algorithm ? query->constraints->algorithm : algorithm_of(query, prefix);
    lsext_destination destination = {
        .has_prefix = true,
        .prefix = *prefix,
        .interface =
            lsext_is_host_prefix(prefix) ? interface_with(query->area_set->ted, prefix) : NULL,
        .is_algorithm_implied = algorithm && !query->names_algorithm,
        .constraints = lsext_family_variant(query, source, algorithm, prefix->is_ipv6)};
    lsext_constraints constraints = *destination.constraints;
    constraints.is_ip = lists_for_ip_alone(source, algorithm);
    LSEXT_COVERS (entries, query->prefixes, prefix) {
        const lsext_prefix_entry *owner = find_owner(&destination, entries);
        if (!owner)
            continue;
        constraints.is_ip = owner->prefix.kind == LSEXT_PREFIX_IP_ALGORITHM;
        destination.owner = owner->node->system;
        destination.owned = entries;
        break;
    }
    destination.constraints = lsext_variant(query, constraints);
    return destination;
}

lsext_text lsext_destination_text(const lsext_destination *destination)
{
    const lsext_ip_prefix *prefix = &destination->prefix;
    bool is_mapped = prefix->is_ipv6 && lsext_is_ipv4(&prefix->address);
    return lsext_is_host_prefix(prefix) && !is_mapped ? lsext_address_text(&prefix->address)
                                                      : lsext_prefix_text(prefix);
}

bool lsext_is_covered(const lsext_prefix_table *table, const lsext_ip_prefix *prefix)
{
    LSEXT_COVERS (entries, table, prefix)
        for (guint i = 0; i < entries.count; i++)
            if (lsext_is_routed(&entries.items[i]->prefix))
                return true;
    return false;
}

static bool has_locator_elsewhere(const lsext_destination *destination)
{
    LSEXT_EACH (const lsext_node, node, &destination->router->nodes)
        LSEXT_FOR (const lsext_prefix, sid, node->sids)
            if (sid->kind == LSEXT_PREFIX_LOCATOR && !sid->is_readvertised &&
                sid->algorithm == destination->constraints->algorithm &&
                sid->topology != destination->constraints->topology)
                return true;
    return false;
}

static bool has_longer_prefixes(const lsext_query *query, const lsext_destination *destination)
{
    lsext_prefix_entries within = lsext_entries_within(query->prefixes, &destination->prefix);
    for (guint i = 0; i < within.count; i++)
        if (within.items[i]->prefix.ip.length > destination->prefix.length &&
            lsext_makes_routes(destination->constraints, &within.items[i]->prefix))
            return true;
    return false;
}

void lsext_add_destination_caveats(lsext_query *query, const lsext_destination *destination)
{
    lsext_caveats *caveats = query->caveats;
    const lsext_system *router = destination->router;
    const lsext_prefix *sid = destination->sid, *locator = destination->locator;
    if (!router) {
        if (has_longer_prefixes(query, destination))
            lsext_add_caveat(caveats, LSEXT_CAVEAT_LONGER_PREFIXES, NULL, NULL);
        return;
    }
    if (destination->constraints->algorithm && !destination->has_prefix && !sid && !locator)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_NO_SID, router, NULL);
    if (sid && !sid->is_node)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_NO_NODE_FLAG, router, NULL);
    if (!sid && !locator && has_locator_elsewhere(destination))
        lsext_add_caveat(caveats, LSEXT_CAVEAT_LOCATOR_ELSEWHERE, router, NULL);
}
