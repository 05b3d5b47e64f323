/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/forwarding/paths.h"

#include "analysis/forwarding/ecmp.h"
#include "analysis/rib/failures.h"
#include "analysis/rib/labels.h"
#include "analysis/rib/lookup.h"
#include "base/hash.h"

/* One search for the paths. */
typedef struct {
    lsext_lookup source;
    const lsext_destination *destination;
    const lsext_assumed *assumed; /* NULL if the routers go by the prefix */
    lsext_ecmp_graph graph;
} path_search;

lsext_step lsext_step_toward(lsext_query *query, const lsext_destination *destination,
                             bool is_assumed, const lsext_route *route, const lsext_hop *hop)
{
    bool is_ipv6 = destination->prefix.is_ipv6;
    lsext_step step = {.hop = hop,
                       .label = lsext_label_of(query, route, hop),
                       .has_match = !is_assumed,
                       .match = lsext_prefix_of(route, is_ipv6),
                       .prefers_ipv6 = is_ipv6 && !destination->router};
    if (!step.label.known && destination->sid && !lsext_has_sid(query, route, hop))
        lsext_add_caveat(query->caveats, LSEXT_CAVEAT_SID_NOT_IN_LEVEL, destination->router, NULL);
    return step;
}

static lsext_trace *add_trace(const path_search *search, GQueue *traces, lsext_ecmp_walk walk)
{
    lsext_trace *trace = LSEXT_APPEND(search->source.arena, traces, lsext_trace);
    const lsext_ecmp_vertex *last = search->graph.source;
    LSEXT_RESERVE(search->source.arena, trace->steps, walk.count);
    for (guint i = 0; i < walk.count; i++) {
        const lsext_ecmp_edge *edge = walk.items[i];
        *LSEXT_NEXT(trace->steps) =
            lsext_step_toward(search->source.query, search->destination, search->assumed,
                              &edge->from->decision.route, edge->hop);
        trace->metric += edge->hop->metric;
        last = edge->to;
    }
    if (last->decision.outcome == LSEXT_DELIVERED && last->decision.route.winners.count) {
        trace->end = last->decision.route.winners.items;
        trace->metric += trace->end->metric;
    }
    return trace;
}

static const char *loop_text(lsext_arena *arena, lsext_ecmp_walk walk)
{
    const lsext_ecmp_vertex *again = walk.items[walk.count - 1]->to;
    GString *text = g_string_new("Traffic loops: ");
    guint at = 0;
    while (walk.items[at]->from != again)
        at++;
    for (; at < walk.count; at++)
        g_string_append_printf(text, "%s > ", walk.items[at]->from->router->name);
    return lsext_keep_string(arena, g_string_append(text, again->router->name));
}

static const char *stop_text(const path_search *search, const lsext_ecmp_vertex *vertex)
{
    return lsext_printf(search->source.arena,
                        vertex->parent ? "Traffic goes to %s, which %s" : "%s %s",
                        vertex->router->name, vertex->decision.reason);
}

/* Why the longest prefix for the destination is of no use to any router, or NULL. */
static const char *why_unusable(const path_search *search)
{
    const lsext_constraints *constraints = search->destination->constraints;
    const char *reason = NULL;
    LSEXT_COVERS (entries, search->source.query->prefixes, &search->destination->prefix) {
        for (guint i = 0; i < entries.count; i++) {
            const lsext_node *node = entries.items[i]->node;
            const lsext_prefix *prefix = &entries.items[i]->prefix;
            if (prefix->is_copy || !lsext_makes_routes(constraints, prefix))
                continue;
            const char *why = lsext_is_down(constraints, node->system) ? "is down"
                              : node->is_unreachable                   ? "has failed"
                              : prefix->metric > LSEXT_MAX_PATH_METRIC
                                  ? "gives it a metric that means unreachable"
                              : lsext_is_subnet_down(&search->source, node, prefix)
                                  ? "has it on a link that is down"
                                  : NULL;
            if (!why)
                return NULL;
            reason =
                reason ? reason
                       : lsext_printf(search->source.arena, "%s advertises %s, but %s",
                                      node->system->name, lsext_prefix_text(&prefix->ip).text, why);
        }
        if (reason)
            break;
    }
    return reason;
}

/* A source with no route to a prefix of its own area lacks only links, and those are listed. */
static bool lacks_only_links(const path_search *search, const lsext_ecmp_vertex *vertex)
{
    const lsext_destination *destination = search->destination;
    if (vertex->parent || vertex->decision.outcome != LSEXT_DROPPED ||
        vertex->decision.route.is_own)
        return false;
    if (search->assumed)
        return true;
    if (!destination->router && why_unusable(search))
        return false;
    lsext_prefix_entries entries =
        destination->router ? lsext_entries_of(search->source.query->prefixes, &destination->prefix)
                            : destination->owned;
    for (guint i = 0; i < entries.count; i++) {
        const lsext_prefix_entry *entry = entries.items[i];
        const lsext_node *own = lsext_node_in(vertex->router, entry->node->area);
        guint16 topology = destination->constraints->topology;
        if (own && !entry->prefix.is_copy && entry->prefix.metric <= LSEXT_MAX_PATH_METRIC &&
            lsext_makes_routes(destination->constraints, &entry->prefix) &&
            (!topology || lsext_is_in_topology(own, topology)))
            return true;
    }
    return false;
}

/* What the traffic would need, where the source has no route and no link is to blame. */
static const char *with_cause(const path_search *search, const char *reason)
{
    const lsext_destination *destination = search->destination;
    const lsext_constraints *constraints = destination->constraints;
    lsext_arena *arena = search->source.arena;
    const char *unusable = why_unusable(search);
    if (unusable)
        return lsext_printf(arena, "%s: %s", reason, unusable);
    if (!destination->owner)
        return lsext_printf(arena, "%s, and no router has a prefix of its own that covers it%s",
                            reason,
                            lsext_is_covered(search->source.query->prefixes, &destination->prefix)
                                ? lsext_printf(arena, " in algorithm %u and topology %u",
                                               constraints->algorithm, constraints->topology)
                                : "");
    LSEXT_EACH (const lsext_node, node, &search->source.router->nodes)
        if (node->is_in_db &&
            (!constraints->topology || lsext_is_in_topology(node, constraints->topology)))
            return lsext_printf(arena, "%s, of %s: no border router that it reaches advertises %s",
                                reason, destination->owner->name,
                                !constraints->algorithm
                                    ? "a prefix that covers it, or a default route"
                                : destination->sid ? "its SID"
                                                   : "a prefix of the algorithm that covers it");
    return lsext_printf(arena, "%s, of %s, which is in topology %u; %s is not", reason,
                        destination->owner->name, constraints->topology,
                        search->source.router->name);
}

/* What is not known comes before what is, since it leaves the answer open. */
static void note_stop(const path_search *search, const lsext_ecmp_vertex *vertex, bool lists_paths,
                      lsext_paths *paths)
{
    bool is_known = vertex->decision.outcome == LSEXT_DROPPED;
    const char *reason = stop_text(search, vertex);
    GQueue *traces = is_known ? &paths->drops : &paths->unfinished;
    if (lists_paths && vertex->parent && traces->length < LSEXT_PATHS_LISTED)
        add_trace(search, traces, lsext_ecmp_walk_to(&search->graph, vertex))->reason = reason;
    if (paths->count > 0) {
        lsext_add_caveat(search->source.query->caveats, LSEXT_CAVEAT_DEAD_END, vertex->router,
                         NULL);
        return;
    }
    if (vertex->parent)
        lsext_push(search->source.arena, &paths->dead_ends, vertex->router);
    if (!is_known && vertex->parent && vertex->decision.route.is_own && !paths->drawn_by)
        paths->drawn_by = vertex->router;
    if (is_known ? paths->reason || lacks_only_links(search, vertex) : !paths->is_computed)
        return;
    paths->is_computed = is_known;
    paths->reason = is_known && !vertex->parent && !vertex->decision.route.is_own
                        ? with_cause(search, reason)
                        : reason;
}

static void note_loops(const path_search *search, bool lists_paths, lsext_paths *paths)
{
    GQueue loops = lsext_ecmp_loops(&search->graph, LSEXT_PATHS_LISTED);
    LSEXT_EACH (const lsext_ecmp_walk, walk, &loops) {
        const char *reason = loop_text(search->source.arena, *walk);
        if (lists_paths)
            add_trace(search, &paths->loops, *walk)->reason = reason;
        if (paths->count > 0)
            lsext_add_caveat(search->source.query->caveats, LSEXT_CAVEAT_LOOP,
                             walk->items[walk->count - 1]->to->router, NULL);
        else if (!paths->reason)
            paths->reason = reason;
    }
}

/* Returns the area in which the router has its route. */
static const lsext_area *add_vertex_caveats(const path_search *search,
                                            const lsext_ecmp_vertex *vertex)
{
    lsext_lookup lookup = search->source;
    const lsext_destination *destination = search->destination;
    const lsext_route *route = &vertex->decision.route;
    const lsext_node *node = lsext_node_in(vertex->router, route->winners.items[0].node->area);
    lookup.router = vertex->router;
    lsext_add_node_caveats(lookup.query, route->winners.items[0].graph->constraints, node);
    lsext_add_route_caveats(lookup.query, route, vertex->decision.hops);
    if (search->assumed && !route->is_own)
        lsext_add_assumed_caveats(&lookup, search->assumed, route);
    else if (!search->assumed)
        lsext_add_family_caveat(lookup.query, node, destination->prefix.is_ipv6);
    return node->area;
}

/* Whether the route leads to the named router alone. */
static bool is_straight(const path_search *search, const lsext_route *route)
{
    return route->winners.count == 1 &&
           route->winners.items[0].node->system == search->destination->router;
}

static void add_split_caveat(const path_search *search)
{
    const lsext_lookup *source = &search->source;
    const lsext_system *router = search->destination->router;
    LSEXT_EACH (const lsext_node, own, &source->router->nodes) {
        const lsext_node *other = router && own->is_in_db && own->domain->level == 1
                                      ? lsext_node_in(router, own->area)
                                      : NULL;
        lsext_graph *graph =
            other ? lsext_graph_of(source->query, source->constraints, own->area) : NULL;
        if (graph && lsext_distance(graph, own, other, 1) == LSEXT_UNREACHED)
            lsext_add_caveat(source->query->caveats, LSEXT_CAVEAT_LEVEL_1_SPLIT, router, NULL);
    }
}

static void list_arrivals(const path_search *search, lsext_paths *paths)
{
    GQueue walks = G_QUEUE_INIT;
    guint counted = lsext_ecmp_list(&search->graph, LSEXT_PATHS_LISTED, &walks);
    if (counted) {
        paths->count = counted;
        paths->is_exact = true;
    }
    LSEXT_EACH (const lsext_ecmp_walk, walk, &walks)
        add_trace(search, &paths->listed, *walk);
}

/* It must not depend on where the TED lies in memory, nor on the order of its links. */
static guint64 hash_vertex(const path_search *search, const lsext_ecmp_vertex *vertex)
{
    guint64 own = lsext_hash_mix(lsext_hash_mix(LSEXT_HASH_SEED, vertex->router->id),
                                 vertex->decision.outcome);
    guint64 sum = own;
    LSEXT_FOR (const lsext_ecmp_edge, edge, vertex->edges) {
        const lsext_link_end *end = &edge->hop->link->descriptors.local;
        const lsext_address *address = lsext_end_address(end);
        lsext_optional label =
            lsext_label_of(search->source.query, &vertex->decision.route, edge->hop);
        guint64 hash = lsext_hash_mix(own, edge->to->router->id);
        hash = lsext_hash_mix(hash, end->has_id ? end->id
                                    : address   ? lsext_hash_bytes(address, sizeof *address)
                                                : 0);
        sum += lsext_hash_mix(hash, label.known ? label.value + 1ULL : 0);
    }
    return sum;
}

static lsext_paths read_paths(const path_search *search, bool lists_paths)
{
    const lsext_ecmp_vertex *source = search->graph.source;
    lsext_query *query = search->source.query;
    lsext_paths paths = {.count = source->count,
                         .is_exact = source->count == 0 || (!search->graph.has_cycle &&
                                                            source->count < LSEXT_MAX_EXACT_COUNT),
                         .metric = source->count > 0 ? source->min_metric : 0,
                         .first = source->decision,
                         .is_assumed = search->assumed,
                         .is_computed = true};
    bool has_one_area = paths.count > 0;
    LSEXT_EACH (const lsext_ecmp_vertex, vertex, &search->graph.vertices) {
        const lsext_decision *decision = &vertex->decision;
        if (lists_paths)
            paths.hash += hash_vertex(search, vertex);
        if (decision->reason)
            note_stop(search, vertex, lists_paths, &paths);
        if (decision->route.winners.count == 0)
            continue;
        const lsext_area *area = add_vertex_caveats(search, vertex);
        has_one_area &=
            is_straight(search, &decision->route) && (!paths.area || paths.area == area);
        paths.area = area;
    }
    paths.area = has_one_area ? paths.area : NULL;
    note_loops(search, lists_paths, &paths);
    if (paths.count == 0)
        return paths;
    if (source->max_metric > paths.metric)
        lsext_add_caveat(query->caveats, LSEXT_CAVEAT_UNEQUAL, NULL, NULL);
    lsext_add_destination_caveats(query, search->destination);
    add_split_caveat(search);
    if (lists_paths)
        list_arrivals(search, &paths);
    return paths;
}

/* With level=, a router of that level is the goal, and not a border's copy of its prefix, which
 * leads out of the level. */
static bool has_copy_in_level(const lsext_lookup *source, const lsext_destination *destination)
{
    if (!source->constraints->level || !destination->router ||
        !lsext_share_area(source->constraints, source->router, destination->router))
        return false;
    lsext_prefix_entries entries = lsext_entries_of(source->query->prefixes, &destination->prefix);
    for (guint i = 0; i < entries.count; i++)
        if (entries.items[i]->prefix.is_copy &&
            entries.items[i]->node->system != destination->router &&
            lsext_is_in_query(source->constraints, entries.items[i]->node))
            return true;
    return false;
}

static path_search search_for(lsext_lookup source, const lsext_destination *destination,
                              bool is_steered)
{
    path_search search = {source, destination, NULL, {0}};
    if (is_steered || !destination->has_prefix || has_copy_in_level(&source, destination)) {
        lsext_assumed assumed = lsext_assume(&source, destination, is_steered);
        search.assumed = lsext_memdup(source.arena, &assumed, sizeof assumed);
    }
    search.graph = lsext_ecmp_graph_new(source, destination, search.assumed);
    return search;
}

/* A controller is not bound to the border routers that IS-IS would choose. It is not helped out of
 * what fails with no demand at all. */
static void try_steering(path_search *search)
{
    lsext_lookup plain = search->source;
    lsext_constraints no_demand = *plain.constraints;
    if (!lsext_has_te_constraints(&no_demand) || !search->destination->owner)
        return;
    no_demand.mbps = 0;
    no_demand.over = LSEXT_ANY_LINK;
    plain.constraints = lsext_variant(plain.query, no_demand);
    if (search_for(plain, search->destination, false).graph.source->count == 0)
        return;
    *search = search_for(search->source, search->destination, true);
}

/* Why no router is asked at all, or NULL. */
static const char *why_no_search(const lsext_lookup *source, const lsext_destination *destination,
                                 bool *is_computed)
{
    const lsext_constraints *constraints = source->constraints;
    const lsext_system *router = destination->router;
    const char *reason =
        lsext_why_absent(source->query,
                         destination->is_algorithm_implied
                             ? lsext_routers_variant(source->query, constraints, 0, true)
                             : constraints,
                         source->router, is_computed);
    if (!reason && router)
        reason = lsext_why_absent(source->query, constraints, router, is_computed);
    if (reason || !router || lsext_share_area(constraints, source->router, router))
        return reason;
    if (constraints->level)
        return lsext_printf(source->arena, "%s and %s are in different areas of that level",
                            source->router->name, router->name);
    if (destination->instance && (destination->has_prefix || destination->instance->level))
        return NULL;
    *is_computed = false;
    return lsext_printf(
        source->arena,
        destination->instance
            ? "%s and %s share no area, and OSPF's areas are crossed only by a prefix"
            : "%s and %s share no area, and no route between instances or protocols is followed",
        source->router->name, router->name);
}

lsext_paths lsext_find_paths(lsext_query *query, lsext_arena *arena, const lsext_system *source,
                             const lsext_destination *destination, bool lists_paths)
{
    lsext_lookup lookup = {query, destination->constraints, arena, source, destination->instance};
    lsext_paths paths = {.is_exact = true, .is_computed = true};
    paths.reason = why_no_search(&lookup, destination, &paths.is_computed);
    if (!paths.reason) {
        path_search search = search_for(lookup, destination, false);
        if (search.graph.source->count == 0)
            try_steering(&search);
        paths = read_paths(&search, lists_paths);
    }
    if (paths.count == 0)
        lsext_add_source_caveats(query, destination->constraints, source);
    return paths;
}
