/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/rib/rib.h"

#include "analysis/rib/attached.h"
#include "analysis/rib/labels.h"
#include "analysis/rib/lookup.h"
#include "analysis/rib/ospf_areas.h"

lsext_step lsext_rib_step(const lsext_rib *rib, const lsext_rib_entry *entry, const lsext_hop *hop)
{
    return (lsext_step){.hop = hop,
                        .label = lsext_label_of(rib->query, &entry->route, hop),
                        .has_match = true,
                        .match = lsext_prefix_of(&entry->route, entry->is_ipv6),
                        .prefers_ipv6 = entry->is_ipv6};
}

static lsext_rib_entry entry_of(const lsext_lookup *lookup, lsext_route route, bool is_ipv6)
{
    const lsext_advertiser *first = route.winners.items;
    return (lsext_rib_entry){route, lsext_next_hops(lookup->query, lookup->arena, &route), is_ipv6,
                             route.is_own &&
                                 (!first->prefix->is_copy || lsext_has_other_area(first->node))};
}

lsext_rib_entry lsext_rib_entry_at(const lsext_rib *rib, guint index, lsext_arena *arena)
{
    lsext_rib_key key = rib->keys.items[index];
    lsext_lookup lookup = rib->lookups[key.is_ipv6];
    lookup.arena = arena;
    return entry_of(&lookup,
                    key.entries.count ? lsext_route_to(&lookup, key.entries)
                                      : lsext_default_route(&lookup),
                    key.is_ipv6);
}

static void add_route(lsext_rib *rib, const lsext_lookup *lookup, lsext_route route, bool is_ipv6)
{
    if (route.winners.count) {
        lsext_hops hops = entry_of(lookup, route, is_ipv6).hops;
        *LSEXT_NEXT(rib->keys) = (lsext_rib_key){route.entries, is_ipv6};
        lsext_add_route_caveats(rib->query, &route, hops);
        lsext_add_area_family_caveats(rib->query, &route, is_ipv6);
        for (guint i = 0; i < hops.count; i++) /* for its caveats */
            lsext_label_of(rib->query, &route, hops.items[i]);
    }
    lsext_arena_rewind(lookup->arena);
}

/* Adds the caveats of a prefix that the router has no route to. */
static void note_left_out(lsext_rib *rib, const lsext_lookup *lookup, lsext_prefix_entries entries)
{
    lsext_query *query = rib->query;
    for (guint i = 0; i < entries.count && !query->names_topology; i++) {
        const lsext_prefix_entry *entry = entries.items[i];
        if (lsext_is_routed(&entry->prefix) &&
            entry->prefix.algorithm == lookup->constraints->algorithm &&
            entry->prefix.topology != lookup->constraints->topology &&
            lsext_node_in(lookup->router, entry->node->area))
            lsext_add_caveat(query->caveats, LSEXT_CAVEAT_OTHER_TOPOLOGY, entry->node->system,
                             NULL);
    }
}

static void note_remote_external(lsext_rib *rib)
{
    rib->is_complete = false;
    lsext_add_caveat(rib->query->caveats, LSEXT_CAVEAT_REMOTE_EXTERNAL, NULL, NULL);
}

static lsext_route route_to(lsext_rib *rib, const lsext_lookup *lookup,
                            lsext_prefix_entries entries)
{
    lsext_route route = lsext_route_to(lookup, entries);
    if (route.winners.count == 0)
        note_left_out(rib, lookup, entries);
    if ((route.winners.count == 0 || route.winners.items[0].prefix->is_external) &&
        lsext_has_remote_external(lookup, entries))
        note_remote_external(rib);
    return route;
}

/* The attached bit is for no one family, so its route is shown in those that the router uses. */
static bool uses_family(const lsext_lookup *lookup, bool is_ipv6, lsext_prefix_entries family)
{
    LSEXT_EACH (const lsext_node, node, &lookup->router->nodes)
        if (node->protocols.known && !(is_ipv6 ? node->protocols.ipv6 : node->protocols.ipv4))
            return false;
    for (guint i = 0; i < family.count; i++)
        if (lsext_makes_routes(lookup->constraints, &family.items[i]->prefix))
            return true;
    return !is_ipv6 && !lookup->query->prefixes->has_routed;
}

static void add_within(lsext_rib *rib, const lsext_lookup *lookup, const lsext_ip_prefix *prefix)
{
    lsext_prefix_entries rest = lsext_entries_within(rib->query->prefixes, prefix);
    if (prefix->length == 0 && uses_family(lookup, prefix->is_ipv6, rest)) {
        if (rest.count && lsext_prefix_in(rest)->length == 0)
            route_to(rib, lookup, lsext_take_prefix(&rest)); /* for its caveats */
        add_route(rib, lookup, lsext_longest_match(lookup, prefix), prefix->is_ipv6);
    }
    while (rest.count)
        add_route(rib, lookup, route_to(rib, lookup, lsext_take_prefix(&rest)), prefix->is_ipv6);
}

static void add_longest_match(lsext_rib *rib, const lsext_lookup *lookup,
                              const lsext_ip_prefix *address)
{
    LSEXT_COVERS (entries, rib->query->prefixes, address)
        if (route_to(rib, lookup, entries).winners.count) /* for its caveats */
            break;
    add_route(rib, lookup, lsext_longest_match(lookup, address), address->is_ipv6);
}

static guint count_prefixes(lsext_prefix_entries rest)
{
    guint count = 0;
    for (; rest.count; count++)
        lsext_take_prefix(&rest);
    return count;
}

static void note_gaps(lsext_rib *rib, const lsext_system *router)
{
    lsext_query *query = rib->query;
    LSEXT_EACH (const lsext_node, node, &router->nodes) {
        if (!query->constraints->level && lsext_lacks_other_area(query, node)) {
            rib->is_complete = false;
            lsext_add_caveat(query->caveats, LSEXT_CAVEAT_LEVEL_NOT_CAPTURED, router, NULL);
        }
        if (query->prefixes->unplaced.length && lsext_takes_externals(query, router))
            note_remote_external(rib);
    }
}

/* Why the router computes no routes, in either data plane; or NULL. */
static const char *why_empty(lsext_rib *rib, const lsext_system *router)
{
    lsext_query *query = rib->query;
    lsext_constraints ip = *query->constraints;
    bool is_computed = true;
    ip.is_ip = true;
    const char *reason = lsext_why_absent(query, query->constraints, router, &is_computed);
    rib->is_complete &= is_computed;
    if (!query->prefixes->has_routed && !reason)
        return "The database has no prefix";
    return lsext_why_absent(query, &ip, router, &is_computed) ? reason : NULL;
}

lsext_rib *lsext_rib_of(lsext_query *query, const lsext_system *router,
                        const lsext_rib_filter *filter)
{
    lsext_rib *rib = LSEXT_NEW(query->arena, lsext_rib);
    *rib = (lsext_rib){.query = query, .is_complete = true};
    rib->reason = why_empty(rib, router);
    note_gaps(rib, router);
    guint most = !filter ? count_prefixes(query->prefixes->all)
                 : filter->is_address
                     ? 0
                     : count_prefixes(lsext_entries_within(query->prefixes, &filter->prefix));
    LSEXT_RESERVE(query->arena, rib->keys, most + 2); /* and a default route for each family */
    lsext_arena scratch = {0};
    for (guint is_ipv6 = 0; is_ipv6 < 2 && !lsext_is_down(query->constraints, router); is_ipv6++) {
        lsext_ip_prefix all = lsext_default_prefix(is_ipv6);
        lsext_lookup lookup = {
            query, lsext_family_variant(query, router, query->constraints->algorithm, is_ipv6),
            &scratch, router, NULL};
        rib->lookups[is_ipv6] = lookup;
        rib->lookups[is_ipv6].arena = NULL;
        if (filter && filter->prefix.is_ipv6 != is_ipv6)
            continue;
        lsext_grow_spts_from(query, lookup.constraints, router);
        lsext_add_source_caveats(query, lookup.constraints, router);
        if (filter && filter->is_address)
            add_longest_match(rib, &lookup, &filter->prefix);
        else
            add_within(rib, &lookup, filter ? &filter->prefix : &all);
    }
    lsext_arena_clear(&scratch);
    return rib;
}
