/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/forwarding/decision.h"

#include "analysis/rib/attached.h"
#include "analysis/rib/lookup.h"
#include "analysis/rib/ospf_areas.h"
#include "analysis/rib/step.h"

/* What the database has of the ways into and out of an area. */
typedef struct {
    bool has_border, has_copies, has_node_flags;
} area_exits;

static const area_exits *exits_of(lsext_query *query, const lsext_area *area)
{
    bool is_new;
    area_exits *exits =
        lsext_cached_value(query, LSEXT_CACHED_AREA, (guintptr)area, 0, sizeof *exits, &is_new);
    if (!is_new)
        return exits;
    LSEXT_EACH (const lsext_node, node, &area->nodes) {
        exits->has_border |= node->is_in_db && lsext_has_other_area(node);
        exits->has_node_flags |= node->has_node_flags;
        LSEXT_FOR (const lsext_prefix_entry, entry, query->prefixes->of_node[node->index])
            exits->has_copies |= entry->prefix.is_copy;
    }
    return exits;
}

static const char *other_area_text(const lsext_node *node)
{
    return node->domain->level ? "level" : "area";
}

/* Why a router that has no route in the database may have one all the same, for a destination
 * outside this node's area; or NULL. */
static const char *why_in_doubt(const lsext_lookup *lookup, const lsext_destination *destination,
                                const lsext_node *node)
{
    lsext_query *query = lookup->query;
    const area_exits *area = exits_of(query, node->area);
    guint level = node->domain->level;
    if (lsext_lacks_other_area(query, node))
        return lsext_printf(lookup->arena, "was not heard in its other %s", other_area_text(node));
    if (level == 1 && !query->area_set->ted->database->kind->has_draft_extensions &&
        !area->has_node_flags && !lsext_other_level(node))
        return "may have a default route, since the attached bits of its area are not exported";
    if (!destination->owner)
        return NULL;
    if (level == 1 && !area->has_border)
        return lsext_printf(lookup->arena,
                            "is in %s, and no router of that area was heard in level 2",
                            node->area->name);
    if (level == 0 && !area->has_copies)
        return lsext_printf(lookup->arena, "is in %s, of which no inter-area prefix is exported",
                            node->area->name);
    LSEXT_EACH (const lsext_node, other, &destination->owner->nodes)
        if (other->is_in_db && other->domain->level == 1 &&
            !exits_of(query, other->area)->has_border)
            return lsext_printf(
                lookup->arena,
                "has no route, but %s is in %s, and no router of that area was heard "
                "in level 2",
                other->system->name, other->area->name);
    return NULL;
}

static lsext_decision stop(lsext_outcome outcome, lsext_route route, const char *reason)
{
    return (lsext_decision){.outcome = outcome, .route = route, .reason = reason};
}

static bool shares_area(const lsext_lookup *lookup, const lsext_destination *destination)
{
    return destination->owner &&
           lsext_share_area(lookup->constraints, lookup->router, destination->owner);
}

/* RFC 9352, 5: a packet for a locator is dropped only if no other route covers it. */
static void add_fallback_caveat(const lsext_lookup *lookup, const lsext_destination *destination)
{
    const lsext_constraints *constraints = lookup->constraints;
    if (!constraints->algorithm || !destination->has_prefix || destination->sid ||
        (!destination->prefix.is_ipv6 && !constraints->is_ip))
        return;
    lsext_lookup plain = *lookup;
    plain.constraints = lsext_routers_variant(lookup->query, constraints, 0, true);
    if (lsext_longest_match(&plain, &destination->prefix).winners.count)
        lsext_add_caveat(lookup->query->caveats, LSEXT_CAVEAT_LEAVES_ALGORITHM, lookup->router,
                         NULL);
}

static lsext_decision without_route(const lsext_lookup *lookup,
                                    const lsext_destination *destination, lsext_route none)
{
    const lsext_constraints *constraints = lookup->constraints;
    if (destination->has_prefix && !lookup->query->prefixes->has_routed)
        return stop(LSEXT_NOT_KNOWN, none,
                    "may have a route, but the database has no prefix at all");
    LSEXT_EACH (const lsext_node, node, &lookup->router->nodes) {
        if (!lsext_is_in_query(constraints, node) ||
            (lookup->instance && !lsext_is_same_instance(node->domain, lookup->instance)))
            continue;
        const lsext_algorithm *algorithm = lsext_find_algorithm(node->area, constraints->algorithm);
        const char *doubt =
            algorithm && algorithm->unknown
                ? lsext_printf(lookup->arena, "is in %s, where %s", node->area->name,
                               lsext_unknown_fad_text(lookup->arena, algorithm))
            : shares_area(lookup, destination) ? NULL
            : !constraints->level              ? why_in_doubt(lookup, destination, node)
            : lsext_has_other_area(node) ? "may have a route in the level that level= leaves out"
                                         : NULL;
        if (doubt)
            return stop(LSEXT_NOT_KNOWN, none, doubt);
    }
    add_fallback_caveat(lookup, destination);
    return stop(LSEXT_DROPPED, none,
                destination->has_prefix ? lsext_printf(lookup->arena, "has no route to %s",
                                                       lsext_prefix_text(&destination->prefix).text)
                                        : "has no route on in its other level");
}

/* Whether an address that a router's own prefix covers is that router's to deliver. */
static bool is_delivered_by(const lsext_destination *destination, const lsext_route *route)
{
    if (destination->has_one_owner)
        return route->router == destination->owner;
    return !destination->owner ||
           route->winners.items[0].prefix->ip.length >= lsext_prefix_in(destination->owned)->length;
}

static bool has_address_in(const lsext_node *node, const lsext_ip_prefix *prefix)
{
    LSEXT_FOR (const lsext_link, link, node->links) {
        const lsext_link_end *local = &link->descriptors.local;
        for (guint i = 0; i < local->address_count; i++) {
            const lsext_address *address = &local->addresses[i];
            lsext_ip_prefix host = lsext_host_prefix(address);
            if (lsext_prefix_covers(prefix, &host))
                return true;
        }
    }
    return false;
}

/* A border router whose other level was not heard may have a longer match there. That is likely for
 * a default route, an external one, and in level 2 for what may be a summary. */
static bool may_lead_to_other_area(const lsext_lookup *lookup, const lsext_destination *destination,
                                   const lsext_advertiser *own)
{
    const lsext_prefix *prefix = own->prefix;
    if (prefix->ip.length == destination->prefix.length ||
        !lsext_lacks_other_area(lookup->query, own->node))
        return false;
    return prefix->ip.length == 0 || prefix->is_external ||
           (own->node->domain->level == 2 && !has_address_in(own->node, &prefix->ip));
}

/* The router's best route is a prefix that it advertises itself. Nothing in the IGP says whether
 * that is a subnet, a summary that discards (RFC 1195, 3.10.2), or a static route that leads on. */
static lsext_decision at_advertiser(const lsext_lookup *lookup,
                                    const lsext_destination *destination, lsext_route route)
{
    const lsext_advertiser *own = route.winners.items;
    const lsext_prefix *prefix = own->prefix;
    lsext_arena *arena = lookup->arena;
    lsext_text text = lsext_prefix_text(&prefix->ip);
    bool is_summary = lsext_is_summary(lookup->query, own->node, prefix);
    if (prefix->is_copy && (!lsext_has_other_area(own->node) || lookup->constraints->level))
        return stop(
            LSEXT_NOT_KNOWN, route,
            lsext_printf(arena, "advertises %s from another %s or protocol, which %s", text.text,
                         other_area_text(own->node),
                         lookup->constraints->level ? "level= leaves out" : "was not heard"));
    if (may_lead_to_other_area(lookup, destination, own))
        return stop(LSEXT_NOT_KNOWN, route,
                    lsext_printf(arena, "advertises %s, and was not heard in its other %s",
                                 text.text, other_area_text(own->node)));
    const lsext_link *interface = destination->interface;
    if (interface && interface->from->system != lookup->router &&
        lsext_is_link_down(lookup->constraints, interface))
        return stop(LSEXT_DROPPED, route,
                    lsext_printf(arena, "has %s, but the address is %s's, on a link that is down",
                                 text.text, interface->from->system->name));
    if (is_summary && !prefix->is_external)
        return stop(
            LSEXT_DROPPED, route,
            lsext_printf(arena, "advertises the summary %s, and has no longer match", text.text));
    if (prefix->is_copy)
        return stop(LSEXT_DROPPED, route,
                    lsext_printf(arena,
                                 "advertises %s from its other %s, but has no route to it there",
                                 text.text, other_area_text(own->node)));
    if (is_delivered_by(destination, &route))
        return stop(LSEXT_DELIVERED, route, NULL);
    /* A way on is unlikely if the owner is cut off, or the traffic leaves the IGP here. */
    bool is_shorter =
        prefix->ip.length < (destination->router ? destination->prefix.length
                                                 : lsext_prefix_in(destination->owned)->length);
    bool is_lost = is_shorter && (shares_area(lookup, destination) || prefix->is_external ||
                                  prefix->ip.length == 0);
    return stop(is_lost ? LSEXT_DROPPED : LSEXT_NOT_KNOWN, route,
                lsext_printf(arena, "advertises %s as its own, and has no %s route to %s",
                             text.text, is_lost ? "longer" : "known", destination->owner->name));
}

/* BGP-LS has no NLRI for the way to an OSPF AS boundary router of another area (RFC 2328, 16.4).
 * Such a route matters if it is longer than the best that is known. */
static bool may_take_remote_external(const lsext_lookup *lookup, const lsext_ip_prefix *prefix,
                                     const lsext_route *route)
{
    if (!lsext_takes_externals(lookup->query, lookup->router))
        return false;
    const lsext_prefix *known = route->winners.count ? route->winners.items[0].prefix : NULL;
    bool is_own = known && route->is_own;
    int least = !known ? 0 : known->ip.length + !known->is_external;
    LSEXT_COVERS (entries, lookup->query->prefixes, prefix)
        if (lsext_prefix_in(entries)->length >= least && lsext_has_remote_external(lookup, entries))
            return !is_own || lsext_prefix_in(entries)->length > known->ip.length;
    lookup->query->work += lookup->query->prefixes->unplaced.length;
    LSEXT_EACH (const lsext_prefix, unplaced, &lookup->query->prefixes->unplaced)
        if (unplaced->ip.length >= least + (is_own && known->is_external) &&
            lsext_prefix_covers(&unplaced->ip, prefix))
            return true;
    return false;
}

/* A router has one table for IP packets, with the routes of all its algorithms (RFC 9352, 5). */
static lsext_route with_algorithm_0(const lsext_lookup *lookup,
                                    const lsext_destination *destination, lsext_route route)
{
    lsext_lookup plain = *lookup;
    plain.constraints = lsext_routers_variant(lookup->query, lookup->constraints, 0, true);
    lsext_route other = lsext_longest_match(&plain, &destination->prefix);
    bool is_ipv6 = destination->prefix.is_ipv6;
    if (!other.winners.count ||
        (route.winners.count &&
         lsext_prefix_of(&route, is_ipv6).length >= lsext_prefix_of(&other, is_ipv6).length))
        return route;
    lsext_add_caveat(lookup->query->caveats, LSEXT_CAVEAT_LEAVES_ALGORITHM, lookup->router, NULL);
    return other;
}

static lsext_route route_for(const lsext_lookup *lookup, const lsext_destination *destination)
{
    lsext_route route = lsext_longest_match(lookup, &destination->prefix);
    if (destination->is_algorithm_implied && !lsext_has_te_constraints(lookup->constraints))
        route = with_algorithm_0(lookup, destination, route);
    if (!route.winners.count ||
        lsext_prefix_of(&route, destination->prefix.is_ipv6).length == destination->prefix.length)
        return route;
    const lsext_node *own = lsext_node_in(lookup->router, route.winners.items[0].node->area);
    if (lsext_lacks_other_area(lookup->query, own))
        lsext_add_caveat(lookup->query->caveats, LSEXT_CAVEAT_LEVEL_NOT_CAPTURED, lookup->router,
                         NULL);
    return route;
}

lsext_decision lsext_decide(const lsext_lookup *lookup, const lsext_destination *destination,
                            const lsext_assumed *assumed)
{
    if (lookup->router == destination->router)
        return (lsext_decision){LSEXT_DELIVERED, {.router = lookup->router}, {0}, NULL};
    lsext_route route =
        assumed ? lsext_assumed_route(lookup, assumed) : route_for(lookup, destination);
    if (!assumed && may_take_remote_external(lookup, &destination->prefix, &route))
        return stop(LSEXT_NOT_KNOWN, (lsext_route){.router = lookup->router},
                    "may take an external route of another OSPF area, to whose router BGP-LS does "
                    "not carry the way");
    if (route.winners.count == 0)
        return without_route(lookup, destination, route);
    if (route.is_own)
        return assumed ? stop(LSEXT_DELIVERED, route, NULL)
                       : at_advertiser(lookup, destination, route);
    return (lsext_decision){LSEXT_FORWARDED, route,
                            lsext_next_hops(lookup->query, lookup->arena, &route), NULL};
}
