/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/rib/route.h"

/* RFC 5302, 3.2 and RFC 7775, 3.3 and 3.4, by which the up/down bit means nothing in level 2; and
 * RFC 2328, 11 and 16.4. */
lsext_preference lsext_preference_of(const lsext_node *node, const lsext_prefix *prefix)
{
    guint level = node->domain->level;
    if (level == 0)
        return prefix->has_external_metric ? LSEXT_PREFER_EXTERNAL_METRIC
               : prefix->is_external       ? LSEXT_PREFER_LEAKED
               : prefix->is_readvertised   ? LSEXT_PREFER_LEVEL_2
                                           : LSEXT_PREFER_LEVEL_1;
    lsext_preference internal = level == 2        ? LSEXT_PREFER_LEVEL_2
                                : prefix->is_down ? LSEXT_PREFER_LEAKED
                                                  : LSEXT_PREFER_LEVEL_1;
    return prefix->has_external_metric
               ? internal - LSEXT_PREFER_LEVEL_1 + LSEXT_PREFER_EXTERNAL_METRIC
               : internal;
}

/* RFC 7775, 3.1 and 3.2; RFC 5302, 3.1 */
static const char *isis_type(guint level, const lsext_prefix *prefix)
{
    bool is_external = prefix->is_external;
    if (level == 2 && prefix->is_down)
        return "l2-l2-inter-area";
    if (level == 2 && prefix->is_copy)
        return is_external ? "l1-l2-external" : "l1-l2-inter-area";
    if (level == 2)
        return is_external ? "l2-external" : "l2-intra-area";
    if (!prefix->is_down)
        return is_external || prefix->is_readvertised ? "l1-external" : "l1-intra-area";
    if (is_external && prefix->has_attribute_flags && !prefix->has_r_flag)
        return "l1-l1-inter-area";
    return is_external ? "l2-l1-external" : "l2-l1-inter-area";
}

const char *lsext_route_type(const lsext_route *route)
{
    static const char *const ospf_types[] = {[LSEXT_OSPF_ROUTE_INTER_AREA] = "inter-area",
                                             [LSEXT_OSPF_ROUTE_EXTERNAL_1] = "external-1",
                                             [LSEXT_OSPF_ROUTE_EXTERNAL_2] = "external-2",
                                             [LSEXT_OSPF_ROUTE_NSSA_1] = "nssa-1",
                                             [LSEXT_OSPF_ROUTE_NSSA_2] = "nssa-2"};
    const lsext_advertiser *first = route->winners.items;
    if (!first->prefix)
        return "attached-default";
    if (first->node->domain->level)
        return isis_type(first->node->domain->level, first->prefix);
    guint type = first->prefix->ospf_type;
    return type < G_N_ELEMENTS(ospf_types) && ospf_types[type] ? ospf_types[type] : "intra-area";
}

/* RFC 5305, 3 and RFC 5308, 5; RFC 9350, 13.1 */
guint64 lsext_max_path_metric(const lsext_graph *graph)
{
    return graph->topo.algorithm ? G_MAXUINT32 : LSEXT_MAX_PATH_METRIC;
}

static guint64 total_of(const lsext_advertiser *advertiser, guint64 distance)
{
    return MIN(distance + advertiser->metric, lsext_max_path_metric(advertiser->graph));
}

static bool has_external_metric(const lsext_advertiser *advertiser)
{
    return advertiser->prefix && advertiser->prefix->has_external_metric;
}

guint64 lsext_route_metric(const lsext_route *route)
{
    const lsext_advertiser *first = route->winners.items;
    /* RFC 2328, 16.4: a type 2 cost is not added to. */
    return has_external_metric(first) && !first->node->domain->level
               ? first->metric
               : total_of(first, route->distance);
}

/* What routes are compared by, in this order. */
typedef struct {
    guint instance;
    guint preference;
    bool is_remote;
    guint32 external_metric;
    bool is_by_backbone;
    guint64 metric;
} route_rank;

static int order_ranks(const route_rank *a, const route_rank *b)
{
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->instance, b->instance));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->preference, b->preference));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->is_remote, b->is_remote));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->external_metric, b->external_metric));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->is_by_backbone, b->is_by_backbone));
    return LSEXT_COMPARE(a->metric, b->metric);
}

/* Which instance a router prefers is configured and not advertised, so lsext takes the first. */
static guint position_of_instance(const lsext_node *node)
{
    guint position = 0;
    LSEXT_EACH (const lsext_node, other, &node->system->nodes) {
        if (lsext_is_same_instance(other->domain, node->domain))
            break;
        position++;
    }
    return position;
}

/* OSPF has a LAN's subnet on the pseudonode. */
static bool is_own(const lsext_advertiser *advertiser, const lsext_node *node)
{
    if (lsext_is_pseudonode(advertiser->node->system))
        LSEXT_FOR (const lsext_arc, arc, lsext_vertex_of(advertiser->graph, node)->from)
            if (arc->link->to == advertiser->node)
                return true;
    return advertiser->node == node;
}

static bool is_external_by_backbone(const lsext_advertiser *advertiser)
{
    const lsext_domain_id *domain = advertiser->node->domain;
    return !domain->level && !domain->ospf_area && advertiser->prefix &&
           advertiser->prefix->is_external;
}

/* A router's own advertisement stands for a connected, static or summary route. It wins within its
 * class, and a summary then discards (RFC 1195, 3.10.2). It must lose to a better class, since a
 * copy of a level-1 route looks the same (RFC 5302, 3.1). A known copy must lose to what it was
 * made from, even if it lacks the up/down bit, or is translated from an NSSA. */
static lsext_preference own_preference(const lsext_advertiser *own)
{
    const lsext_prefix *prefix = own->prefix;
    if (prefix && (lsext_is_own_address(prefix) || lsext_is_flagged_native(prefix)))
        return LSEXT_PREFER_CONNECTED;
    if (!prefix || !prefix->is_copy)
        return own->preference;
    return lsext_has_as_scope(prefix)      ? LSEXT_PREFER_ATTACHED
           : own->node->domain->level == 1 ? MAX(own->preference, LSEXT_PREFER_LEAKED)
                                           : own->preference;
}

/* Of routes with an external metric, the least of those wins, and then the nearest (RFC 1195,
 * 3.10.2; RFC 2328, 16.4). OSPFv3 reaches an external through another area rather than the backbone
 * (RFC 2328, 16.4.1; RFC 5340, 4.8.5). */
static route_rank rank_of(const lsext_advertiser *advertiser, const lsext_node *node,
                          guint64 distance)
{
    bool is_remote = !is_own(advertiser, node), is_external = has_external_metric(advertiser);
    return (route_rank){.instance = position_of_instance(node),
                        .preference =
                            is_remote ? advertiser->preference : own_preference(advertiser),
                        .is_remote = is_remote,
                        .external_metric = is_external ? advertiser->metric : 0,
                        .is_by_backbone = node->domain->protocol == LSEXT_BGPLS_PROTOCOL_OSPFV3 &&
                                          is_external_by_backbone(advertiser),
                        .metric = is_external ? distance : total_of(advertiser, distance)};
}

/* So that a route's type does not depend on the order of TLVs. */
static guint doubtfulness(const lsext_prefix *prefix)
{
    return prefix ? prefix->is_narrow << 2 | prefix->is_external << 1 | prefix->is_copy : 0;
}

lsext_route lsext_select_route(lsext_query *query, const lsext_system *router,
                               lsext_advertisers advertisers)
{
    lsext_route route = {.router = router, .winners.items = advertisers.items};
    route_rank best = {0}, best_in_other_area = {0};
    bool has_other_area = false;
    query->work += advertisers.count;
    for (guint i = 0; i < advertisers.count; i++) {
        lsext_advertiser next = advertisers.items[i];
        const lsext_node *node = lsext_node_in(router, next.node->area);
        guint64 distance = !node ? LSEXT_UNREACHED
                           : node == next.node
                               ? 0
                               : lsext_distance(next.graph, node, next.node, advertisers.count - i);
        if (distance == LSEXT_UNREACHED)
            continue;
        route_rank rank = rank_of(&next, node, distance);
        int order = route.winners.count ? order_ranks(&rank, &best) : -1;
        if (order < 0) {
            best = rank;
            route.winners.count = 0;
            route.distance = distance;
            route.is_own = !rank.is_remote;
        }
        if (!next.node->domain->level && !is_external_by_backbone(&next) &&
            (!has_other_area || order_ranks(&rank, &best_in_other_area) < 0)) {
            has_other_area = true;
            best_in_other_area = rank;
        }
        /* A router may have the prefix twice, as narrow and wide or in two fragments. */
        lsext_advertiser *last = order == 0 ? &route.winners.items[route.winners.count - 1] : NULL;
        if (order < 0 || (last && last->node != next.node))
            *LSEXT_NEXT(route.winners) = next;
        else if (last && doubtfulness(next.prefix) < doubtfulness(last->prefix))
            *last = next;
    }
    /* In OSPFv2, avoiding the backbone is a setting, which is off by default (RFC 2328, C.1). */
    best_in_other_area.metric = best.metric;
    if (has_other_area && is_external_by_backbone(route.winners.items) &&
        order_ranks(&best_in_other_area, &best) == 0)
        lsext_add_caveat(query->caveats, LSEXT_CAVEAT_RFC_1583, router, NULL);
    return route;
}

lsext_route lsext_select_from(const lsext_lookup *lookup, lsext_advertisers advertisers)
{
    if (advertisers.count)
        advertisers.items = lsext_memdup(lookup->arena, advertisers.items,
                                         advertisers.count * sizeof *advertisers.items);
    return lsext_select_route(lookup->query, lookup->router, advertisers);
}
