/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/forwarding/routes.h"

/* The traffic for a router of another area is followed to its end. This bounds the work of that,
 * and so the memory of the SPTs. */
#define MAX_WORK 50000000
/* The limit for all routes together. */
#define MAX_NEXT_HOPS 2000000

/* Whether every router on the way must choose as the source does, so that none need be asked: the
 * route is to the router's own prefix, and no other advertisement of that is as good. */
static bool goes_straight(const lsext_destination *destination, const lsext_route *route)
{
    const lsext_advertiser *winner = route->winners.items;
    if (route->winners.count != 1 || winner->node->system != destination->router)
        return false;
    if (!destination->has_prefix)
        return true;
    if (!winner->prefix || winner->prefix->ip.length != destination->prefix.length)
        return false;
    for (guint i = 0; i < route->entries.count; i++) {
        const lsext_prefix_entry *entry = route->entries.items[i];
        if (entry->node != winner->node && lsext_is_routed(&entry->prefix) &&
            (lsext_preference_of(entry->node, &entry->prefix) <= winner->preference ||
             (lsext_is_own_address(&entry->prefix) && entry->node->system != destination->router)))
            return false;
    }
    return true;
}

/* The source's decision, if that is all there is to know. */
static bool find_straight_route(const lsext_lookup *source, const lsext_destination *destination,
                                lsext_paths *paths)
{
    if (!destination->instance ||
        !lsext_share_area(source->constraints, source->router, destination->router))
        return false;
    lsext_assumed assumed = {0};
    if (!destination->has_prefix)
        assumed = lsext_assume(source, destination, false);
    lsext_decision first =
        lsext_decide(source, destination, destination->has_prefix ? NULL : &assumed);
    if (first.outcome != LSEXT_FORWARDED || !goes_straight(destination, &first.route) ||
        (assumed.exits.count || assumed.advertisers.count > 1))
        return false;
    *paths = (lsext_paths){.count = 1,
                           .metric = first.route.distance,
                           .first = first,
                           .is_assumed = !destination->has_prefix,
                           .is_computed = true};
    lsext_add_route_caveats(source->query, &first.route, first.hops);
    lsext_add_destination_caveats(source->query, destination);
    if (destination->has_prefix)
        lsext_add_area_family_caveats(source->query, &first.route, destination->prefix.is_ipv6);
    return true;
}

static void add_route(lsext_query *query, const lsext_destination *destination,
                      const lsext_paths *paths, lsext_routes *routes)
{
    lsext_router_route *kept = LSEXT_APPEND(query->arena, &routes->routes, lsext_router_route);
    const lsext_route *route = &paths->first.route;
    lsext_hops hops = paths->first.hops;
    *kept = (lsext_router_route){query,
                                 *destination,
                                 paths->count > 0 ? paths->metric : lsext_route_metric(route),
                                 paths->is_assumed,
                                 *route,
                                 hops};
    kept->route.winners = (lsext_advertisers){
        lsext_memdup(query->arena, route->winners.items, sizeof *route->winners.items), 1};
    if (route->winners.count > 1)
        kept->hops.items = lsext_memdup(query->arena, hops.items, hops.count * sizeof(lsext_hop *));
    for (guint i = 0; i < hops.count; i++) /* for the caveats of the labels */
        lsext_step_toward(query, destination, paths->is_assumed, route, hops.items[i]);
}

/* Returns how many next hops it adds. */
static guint add_router(lsext_query *query, lsext_arena *scratch, const lsext_system *source,
                        const lsext_system *router, lsext_routes *routes)
{
    lsext_destination destination = lsext_router_destination(query, source, router);
    lsext_lookup lookup = {query, destination.constraints, scratch, source, destination.instance};
    lsext_paths paths = {.reason = "There are too many routers in other areas; ask for a path"};
    if (!find_straight_route(&lookup, &destination, &paths) && query->work < MAX_WORK)
        paths = lsext_find_paths(query, scratch, source, &destination, false);
    routes->is_complete &= paths.is_computed;
    /* The next hop is certain, though what the advertiser does with the traffic is not. */
    if (paths.drawn_by)
        lsext_add_caveat(query->caveats, LSEXT_CAVEAT_ENDS_ELSEWHERE, paths.drawn_by, router);
    if (paths.count > 0 || paths.drawn_by) {
        add_route(query, &destination, &paths, routes);
        return paths.first.hops.count;
    }
    *LSEXT_APPEND(query->arena, paths.is_computed ? &routes->unreachable : &routes->not_computed,
                  lsext_missing_route) = (lsext_missing_route){
        router, paths.reason ? lsext_strdup(query->arena, paths.reason) : NULL};
    return 0;
}

static const char *first_reason(const GQueue *missing)
{
    LSEXT_EACH (const lsext_missing_route, route, missing)
        if (route->reason)
            return route->reason;
    return NULL;
}

lsext_routes lsext_find_routes(lsext_query *query, const lsext_system *source, GString *error)
{
    lsext_routes routes = {.is_complete = true};
    lsext_arena scratch = {0};
    guint hop_count = 0;
    lsext_grow_spts_from(query, query->constraints, source);
    lsext_add_source_caveats(query, query->constraints, source);
    LSEXT_EACH (const lsext_system, router, &query->area_set->ted->systems) {
        if (router != source && router->is_in_db && !lsext_is_pseudonode(router))
            hop_count += add_router(query, &scratch, source, router, &routes);
        lsext_arena_rewind(&scratch);
        if (hop_count > MAX_NEXT_HOPS) {
            g_string_printf(error, "The routes of %s have more than %u next hops; ask for a path",
                            source->name, MAX_NEXT_HOPS);
            break;
        }
    }
    lsext_arena_clear(&scratch);
    routes.reason =
        first_reason(routes.not_computed.length ? &routes.not_computed : &routes.unreachable);
    return routes;
}
