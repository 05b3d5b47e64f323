/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/rib/step.h"

lsext_ip_prefix lsext_prefix_of(const lsext_route *route, bool is_ipv6)
{
    const lsext_prefix *prefix = route->winners.items[0].prefix;
    return prefix ? prefix->ip : lsext_default_prefix(is_ipv6);
}

/* FRR exports the subnet of a point-to-point link so. */
static bool has_link_address(lsext_query *query, const lsext_advertiser *advertiser)
{
    const lsext_prefix *prefix = advertiser->prefix;
    if (advertiser->node->domain->protocol != LSEXT_BGPLS_PROTOCOL_OSPFV2 ||
        !lsext_is_host_prefix(&prefix->ip))
        return false;
    bool is_new;
    bool *has_any = lsext_cached_value(query, LSEXT_CACHED_LINK_ADDRESS, (guintptr)advertiser->node,
                                       0, sizeof *has_any, &is_new);
    for (guint i = 0; i < advertiser->node->links.count && !*has_any; i++) {
        const lsext_link *link = &advertiser->node->links.items[i];
        const lsext_address *local = lsext_end_address(&link->descriptors.local);
        *has_any = local && link->metric == prefix->metric &&
                   memcmp(local, &prefix->ip.address, sizeof *local) == 0;
    }
    return *has_any;
}

static void add_prefix_caveats(lsext_query *query, const lsext_advertiser *advertiser)
{
    lsext_caveats *caveats = query->caveats;
    const lsext_prefix *prefix = advertiser->prefix;
    const lsext_system *router = advertiser->node->system;
    if (prefix->has_forwarding_address)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_FORWARDING_ADDRESS, router, NULL);
    if (prefix->is_superseded && prefix->algorithm >= LSEXT_FIRST_FLEX_ALGO) /* RFC 9352, 5 */
        lsext_add_caveat(caveats, LSEXT_CAVEAT_LOCATOR_ALSO_PLAIN, router, NULL);
    if (has_link_address(query, advertiser))
        lsext_add_caveat(caveats, LSEXT_CAVEAT_ADDRESS_FOR_SUBNET, router, NULL);
}

static void add_hop_caveats(lsext_query *query, const lsext_hop *hop)
{
    lsext_caveats *caveats = query->caveats;
    const lsext_link *link = hop->link;
    const lsext_system *from = link->from->system, *to = hop->neighbor->system;
    lsext_add_overbooking(caveats, hop->lan_overbooking, to, link->to->system);
    lsext_add_overbooking(caveats, hop->resource.overbooking, from, to);
    if (!hop->resource.member && lsext_has_eightfold_port(link->circuit))
        lsext_add_caveat(caveats, LSEXT_CAVEAT_PORT_IN_BITS, from, to);
    if (hop->resource.lacks_member)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_NO_MEMBER, from, to);
    if (hop->resource.is_taken_as_idle)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_IDLE, from, to);
    if (hop->resource.is_port_guessed)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_GUESSED_PORT, from, to);
    if (link->may_be_several)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_MAYBE_PARALLEL, from, to);
}

void lsext_add_route_caveats(lsext_query *query, const lsext_route *route, lsext_hops hops)
{
    const lsext_advertiser *first = route->winners.items;
    const lsext_system *router = first->node->system;
    guint64 metric = route->distance + first->metric;
    if (first->prefix)
        add_prefix_caveats(query, first);
    /* ISO 10589, 7.5.1 and annex C.2: a router with narrow metrics drops such a path. */
    if (hops.count && hops.items[0]->link->is_narrow && metric > LSEXT_MAX_NARROW_PATH_METRIC)
        lsext_add_caveat(query->caveats, LSEXT_CAVEAT_NARROW_LIMIT, router, NULL);
    if (metric > lsext_max_path_metric(first->graph))
        lsext_add_caveat(query->caveats, LSEXT_CAVEAT_WIDE_LIMIT, router, NULL);
    LSEXT_EACH (const lsext_node, node, &route->router->nodes)
        if (node->is_in_db && !lsext_is_same_instance(node->domain, first->node->domain))
            lsext_add_caveat(query->caveats, LSEXT_CAVEAT_OTHER_INSTANCE, NULL, NULL);
    for (guint i = 0; i < hops.count; i++)
        add_hop_caveats(query, hops.items[i]);
}

void lsext_add_family_caveat(lsext_query *query, const lsext_node *node, bool is_ipv6)
{
    if (node->protocols.known && !(is_ipv6 ? node->protocols.ipv6 : node->protocols.ipv4))
        lsext_add_caveat(query->caveats, LSEXT_CAVEAT_NO_FAMILY, node->system, NULL);
}

void lsext_add_area_family_caveats(lsext_query *query, const lsext_route *route, bool is_ipv6)
{
    const lsext_graph *graph = route->winners.items[0].graph;
    bool is_new;
    lsext_cached_value(query, LSEXT_CACHED_FAMILY, (guintptr)graph, is_ipv6, 1, &is_new);
    if (!is_new)
        return;
    LSEXT_EACH (const lsext_node, node, &graph->topo.area->nodes) {
        const lsext_vertex *vertex = lsext_vertex_of(graph, node);
        if (vertex->carries_transit && vertex->from.count > 1)
            lsext_add_family_caveat(query, node, is_ipv6);
    }
}
