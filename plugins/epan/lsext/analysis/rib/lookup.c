/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/rib/lookup.h"

#include "analysis/rib/attached.h"
#include "analysis/rib/failures.h"
#include "analysis/rib/labels.h"
#include "analysis/rib/ospf_areas.h"

/* A border router copies only from a lesser depth, which is what keeps copies from looping
 * (RFC 5302, 2; RFC 2328, 12.4.3). */
typedef enum {
    ORIGINAL,
    IN_BACKBONE,
    FROM_BACKBONE,
    ANY_DEPTH
} copy_depth;

/* Which of the router's areas and records a route may come from. */
typedef struct {
    const lsext_area *except;
    copy_depth below;
} sources;

/* In level 2, any prefix of a router in both levels may be a copy. */
static copy_depth depth_of(const lsext_node *node, const lsext_prefix *prefix)
{
    if (node->domain->level == 2 || (lsext_has_as_scope(prefix) && prefix->is_copy))
        return IN_BACKBONE;
    if (!prefix->is_readvertised)
        return ORIGINAL;
    return node->domain->level || node->domain->ospf_area ? FROM_BACKBONE : IN_BACKBONE;
}

/* RFC 9350, 8: the first for the algorithm counts. A node's entries are next to each other. */
static const lsext_prefix *fapm_of(lsext_prefix_entries entries, guint at, guint algorithm)
{
    const lsext_prefix_entry *entry = entries.items[at];
    while (at && entries.items[at - 1]->node == entry->node)
        at--;
    for (; at < entries.count && entries.items[at]->node == entry->node; at++) {
        const lsext_prefix *other = &entries.items[at]->prefix;
        if (other->kind == LSEXT_PREFIX_FAPM && other->algorithm == algorithm &&
            other->topology == entry->prefix.topology &&
            other->ospf_type == entry->prefix.ospf_type)
            return other;
    }
    return NULL;
}

/* The record that has the entry's metric, or NULL if there is none. With the M flag, a prefix from
 * another area or protocol needs a FAPM; a locator never does (RFC 9350, 13.1). */
static const lsext_prefix *metric_record(const lsext_graph *graph, lsext_prefix_entries entries,
                                         guint at)
{
    const lsext_prefix *prefix = &entries.items[at]->prefix;
    const lsext_algorithm *algorithm = graph->topo.algorithm;
    bool has_own_metric =
        prefix->kind == LSEXT_PREFIX_LOCATOR || prefix->kind == LSEXT_PREFIX_IP_ALGORITHM;
    return algorithm && algorithm->fad.uses_prefix_metric && !has_own_metric &&
                   (prefix->is_readvertised || prefix->is_external)
               ? fapm_of(entries, at, algorithm->fad.algorithm)
               : prefix;
}

/* RFC 5305, 4, RFC 5308, 2 and RFC 9350, 8; RFC 2328, 16.2 and 16.4 */
static bool is_unreachable_metric(const lsext_prefix *record)
{
    return record->ospf_type > LSEXT_OSPF_ROUTE_INTRA_AREA && record->kind != LSEXT_PREFIX_FAPM
               ? record->metric >= LSEXT_OSPF_INFINITY
               : record->metric > LSEXT_MAX_PATH_METRIC;
}

static bool is_in_other_area(const lsext_node *node, const lsext_prefix_entry *entry)
{
    return entry->node->area != node->area && lsext_is_routed(&entry->prefix) &&
           lsext_is_same_instance(entry->node->domain, node->domain) &&
           lsext_node_in(node->system, entry->node->area);
}

bool lsext_is_summary(const lsext_query *query, const lsext_node *node, const lsext_prefix *prefix)
{
    if (prefix->ip.length == 0 || depth_of(node, prefix) == ORIGINAL || !lsext_has_other_area(node))
        return false;
    lsext_prefix_entries within = lsext_entries_within(query->prefixes, &prefix->ip);
    for (guint i = 0; i < within.count; i++) {
        const lsext_prefix_entry *entry = within.items[i];
        if (!is_in_other_area(node, entry) || entry->prefix.topology != prefix->topology ||
            depth_of(entry->node, &entry->prefix) >= depth_of(node, prefix))
            continue;
        /* What a router has in both is its own. Those entries come first. */
        if (entry->prefix.ip.length > prefix->ip.length)
            return true;
        if (entry->node->system == node->system && lsext_is_native(&entry->prefix))
            return false;
    }
    return false;
}

static lsext_route route_from(const lsext_lookup *lookup, lsext_prefix_entries entries,
                              sources from);

/* What a border router has in its other area, before the failures and after them. */
typedef struct {
    lsext_lookup before, after;
    sources from;
} border_routes;

/* A summary lasts while any of its prefixes is reached (RFC 1195, 3.2). */
static bool loses_summary(const border_routes *border, const lsext_ip_prefix *summary)
{
    bool had_any = false;
    for (lsext_prefix_entries rest = lsext_entries_within(border->after.query->prefixes, summary);
         rest.count;) {
        lsext_prefix_entries part = lsext_take_prefix(&rest);
        if (route_from(&border->after, part, border->from).winners.count)
            return false;
        had_any = had_any || route_from(&border->before, part, border->from).winners.count;
    }
    return had_any;
}

/* A border router advertises what it reaches in its other area, at its metric there (RFC 1195, 3.2;
 * RFC 5302, 3.3). So after failures the metric moves as that route's does. Unknown if the prefix is
 * withdrawn. A SID's metric is algorithm 0's, unless it is a FAPM (RFC 9350, 13.1). */
static lsext_optional metric_after_failures(const lsext_lookup *lookup, const lsext_node *node,
                                            lsext_prefix_entries entries,
                                            const lsext_prefix *record)
{
    lsext_query *query = lookup->query;
    guint algorithm = lsext_is_prefix_sid(record) || record->kind == LSEXT_PREFIX_REACHABILITY
                          ? 0
                          : lookup->constraints->algorithm;
    lsext_arena scratch = {0};
    border_routes border = {
        .before = {query, lsext_routers_variant(query, lookup->constraints, algorithm, false),
                   &scratch, node->system, node->domain},
        .from = {node->area, depth_of(node, record)}};
    border.after = border.before;
    border.after.constraints = lsext_routers_variant(query, lookup->constraints, algorithm, true);
    lsext_optional metric = {true, record->metric};
    lsext_route before = lsext_is_flagged_native(record)
                             ? (lsext_route){0}
                             : route_from(&border.before, entries, border.from);
    lsext_route after =
        before.winners.count ? route_from(&border.after, entries, border.from) : before;
    if (after.winners.count)
        metric.value = (guint32)CLAMP((gint64)record->metric + (gint64)lsext_route_metric(&after) -
                                          (gint64)lsext_route_metric(&before),
                                      0, (gint64)LSEXT_MAX_PATH_METRIC);
    else if (!record->is_external && lsext_is_summary(query, node, record))
        metric.known = !loses_summary(&border, &record->ip);
    else
        metric.known = before.winners.count == 0;
    lsext_arena_clear(&scratch);
    return metric;
}

static lsext_optional metric_of(const lsext_lookup *lookup, const lsext_node *node,
                                lsext_prefix_entries entries, const lsext_prefix *record)
{
    copy_depth depth = depth_of(node, record);
    if (lsext_is_subnet_down(lookup, node, record))
        return (lsext_optional){0};
    /* What comes from the backbone may have come from any area. */
    if (!lookup->constraints->down || depth == ORIGINAL || !lsext_has_other_area(node) ||
        lsext_is_down(lookup->constraints, node->system) ||
        (depth == IN_BACKBONE && !lsext_has_failure_in_other_area(lookup, node)))
        return (lsext_optional){true, record->metric};
    bool is_new;
    lsext_optional *metric = lsext_cached_value(lookup->query, LSEXT_CACHED_COPY, (guintptr)record,
                                                0, sizeof *metric, &is_new);
    if (is_new)
        *metric = metric_after_failures(lookup, node, entries, record);
    if (!metric->known || metric->value != record->metric)
        lsext_add_caveat(lookup->query->caveats, LSEXT_CAVEAT_READVERTISED, node->system, NULL);
    return *metric;
}

/* The graph in which the router computes its way to the entry, or NULL if it has none. */
static lsext_graph *graph_for(const lsext_lookup *lookup, const lsext_prefix_entry *entry)
{
    const lsext_constraints *constraints = lookup->constraints;
    const lsext_prefix *prefix = &entry->prefix;
    const lsext_node *own = lsext_node_in(lookup->router, entry->node->area);
    if (!own || (lookup->instance && !lsext_is_same_instance(lookup->instance, own->domain)) ||
        lsext_ospf_ignores(lookup->query, own, prefix))
        return NULL;
    if (prefix->lacks_metric && lsext_is_routed(prefix))
        lsext_add_caveat(lookup->query->caveats, LSEXT_CAVEAT_NO_PREFIX_METRIC, entry->node->system,
                         NULL);
    bool is_mapped = constraints->algorithm && prefix->kind == LSEXT_PREFIX_REACHABILITY &&
                     prefix->topology == constraints->topology && !prefix->lacks_metric &&
                     lsext_is_mapped(lookup->query, constraints, own->area, &prefix->ip);
    if (!is_mapped && !lsext_makes_routes(constraints, prefix))
        return NULL;
    if (constraints->is_ip != (prefix->kind == LSEXT_PREFIX_IP_ALGORITHM)) {
        lsext_constraints other_plane = *constraints;
        other_plane.is_ip = !constraints->is_ip;
        constraints = lsext_variant(lookup->query, other_plane);
    }
    lsext_graph *graph = lsext_graph_of(lookup->query, constraints, own->area);
    return graph && lsext_participates(graph->topo.algorithm, own) ? graph : NULL;
}

static lsext_route route_from(const lsext_lookup *lookup, lsext_prefix_entries entries,
                              sources from)
{
    lsext_advertisers advertisers = {0};
    lookup->query->work += entries.count;
    for (guint i = 0; i < entries.count; i++) {
        const lsext_node *node = entries.items[i]->node;
        const lsext_prefix *prefix = &entries.items[i]->prefix;
        if (node->area == from.except || depth_of(node, prefix) >= from.below)
            continue;
        lsext_graph *graph = graph_for(lookup, entries.items[i]);
        const lsext_prefix *record = graph ? metric_record(graph, entries, i) : NULL;
        if (!record || is_unreachable_metric(record))
            continue;
        lsext_optional metric = metric_of(lookup, node, entries, record);
        if (!metric.known)
            continue;
        if (!advertisers.items)
            advertisers.items =
                lsext_alloc(lookup->arena, (entries.count - i) * sizeof *advertisers.items);
        *LSEXT_NEXT(advertisers) = (lsext_advertiser){node, graph, prefix, metric.value,
                                                      (guint8)lsext_preference_of(node, prefix)};
    }
    lsext_route route = lsext_select_route(lookup->query, lookup->router, advertisers);
    route.entries = entries;
    return route;
}

static lsext_preference best_class_of(lsext_query *query, lsext_prefix_entries entries)
{
    bool is_new;
    lsext_preference *best = lsext_cached_value(query, LSEXT_CACHED_BEST_CLASS,
                                                (guintptr)entries.items, 0, sizeof *best, &is_new);
    if (is_new)
        *best = LSEXT_PREFER_ATTACHED;
    for (guint i = 0; is_new && i < entries.count; i++)
        *best = MIN(*best, lsext_preference_of(entries.items[i]->node, &entries.items[i]->prefix));
    return *best;
}

/* A packet may reach each advertiser of an anycast prefix. One whose own entry is of the best class
 * need not rank all the others. */
lsext_route lsext_route_to(const lsext_lookup *lookup, lsext_prefix_entries entries)
{
    static const sources any = {NULL, ANY_DEPTH};
    if (entries.count >= LSEXT_MANY_ENTRIES && lookup->instance) {
        lsext_route own = route_from(lookup, lsext_entries_by(entries, lookup->router), any);
        own.entries = entries;
        if (own.is_own && !own.winners.items[0].prefix->is_copy &&
            own.winners.items[0].preference == best_class_of(lookup->query, entries))
            return own;
    }
    return route_from(lookup, entries, any);
}

lsext_route lsext_longest_match(const lsext_lookup *lookup, const lsext_ip_prefix *prefix)
{
    LSEXT_COVERS (entries, lookup->query->prefixes, prefix) {
        lsext_route route = lsext_route_to(lookup, entries);
        if (route.winners.count)
            return route;
    }
    /* The attached bit's route is algorithm 0's. A labelled packet with no path in its Flex-Algo is
     * dropped (RFC 9350, 14.1). */
    return lookup->constraints->algorithm ? (lsext_route){.router = lookup->router}
                                          : lsext_default_route(lookup);
}
