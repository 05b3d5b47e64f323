/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/rib/next_hops.h"

static const lsext_hop *hop_of(lsext_query *query, const lsext_graph *graph, lsext_first_hop first)
{
    bool is_new;
    lsext_hop *hop = lsext_cached_value(query, LSEXT_CACHED_HOP, (guintptr)first.arc,
                                        (guintptr)first.lan_arc, sizeof *hop, &is_new);
    if (!is_new)
        return hop;
    const lsext_link *link = first.arc->link;
    *hop = (lsext_hop){.link = link,
                       .neighbor = link->to,
                       .graph = graph,
                       .metric = first.arc->metric,
                       .resource = lsext_link_resource_of(graph->constraints, &graph->topo, link)};
    if (!first.lan_arc)
        return hop;
    hop->from_lan = first.lan_arc->link;
    hop->neighbor = hop->from_lan->to;
    hop->metric += first.lan_arc->metric;
    lsext_link_resource inbound =
        lsext_link_resource_of(graph->constraints, &graph->topo, hop->from_lan);
    hop->lan_overbooking = inbound.overbooking;
    if (inbound.unused.known && inbound.unused.mbps < hop->resource.unused.mbps)
        hop->resource.unused.mbps = inbound.unused.mbps;
    return hop;
}

/* All the prefixes of one advertiser share this. */
static lsext_hops hops_toward(lsext_query *query, const lsext_system *router,
                              const lsext_advertiser *advertiser)
{
    lsext_graph *graph = advertiser->graph;
    const lsext_node *from = lsext_node_in(router, advertiser->node->area);
    bool is_new;
    lsext_hops *hops =
        lsext_cached_value(query, LSEXT_CACHED_HOPS, (guintptr)lsext_vertex_of(graph, from),
                           (guintptr)advertiser->node, sizeof *hops, &is_new);
    if (!is_new)
        return *hops;
    GArray *first_hops = g_array_new(FALSE, FALSE, sizeof(lsext_first_hop));
    lsext_find_first_hops(graph, from, advertiser->node, first_hops);
    query->work += LSEXT_WORK_OF_CACHING + first_hops->len;
    LSEXT_RESERVE(query->arena, *hops, first_hops->len);
    for (guint i = 0; i < first_hops->len; i++)
        *LSEXT_NEXT(*hops) = hop_of(query, graph, g_array_index(first_hops, lsext_first_hop, i));
    g_array_free(first_hops, TRUE);
    return *hops;
}

static int order_hops(const void *left, const void *right)
{
    const lsext_hop *a = *(const lsext_hop *const *)left, *b = *(const lsext_hop *const *)right;
    LSEXT_ORDER_BY(lsext_order_domains(a->link->from->domain, b->link->from->domain));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->link, b->link));
    return LSEXT_COMPARE(a->neighbor->system->id, b->neighbor->system->id);
}

lsext_hops lsext_next_hops(lsext_query *query, lsext_arena *arena, const lsext_route *route)
{
    if (route->is_own || route->winners.count == 0)
        return (lsext_hops){0};
    if (route->winners.count == 1)
        return hops_toward(query, route->router, route->winners.items);
    GPtrArray *all = g_ptr_array_new();
    LSEXT_FOR (const lsext_advertiser, winner, route->winners) {
        lsext_hops toward = hops_toward(query, route->router, winner);
        for (guint i = 0; toward.items && i < toward.count; i++)
            g_ptr_array_add(all, (void *)toward.items[i]);
    }
    g_ptr_array_sort(all, order_hops);
    lsext_hops hops = {(const lsext_hop **)all->pdata, 0};
    for (guint i = 0; i < all->len; i++)
        if (!hops.count || order_hops(&hops.items[hops.count - 1], &all->pdata[i]) != 0)
            *LSEXT_NEXT(hops) = all->pdata[i];
    hops.items =
        hops.count ? lsext_memdup(arena, hops.items, hops.count * sizeof(lsext_hop *)) : NULL;
    g_ptr_array_free(all, TRUE);
    return hops;
}

static const lsext_address *address_of(const lsext_link_end *end, bool is_ipv6)
{
    for (guint i = 0; end && i < end->address_count; i++)
        if (lsext_is_ipv4(&end->addresses[i]) != is_ipv6)
            return &end->addresses[i];
    return NULL;
}

const lsext_address *lsext_local_address(const lsext_hop *hop, bool is_ipv6)
{
    const lsext_link_end *local = &hop->link->descriptors.local;
    return address_of(local, is_ipv6) ? address_of(local, is_ipv6) : lsext_end_address(local);
}

/* The neighbour's own link to this router or LAN, if only one fits. */
static const lsext_link *link_back(const lsext_hop *hop)
{
    if (!hop->from_lan)
        return hop->link->is_reverse_certain ? hop->link->reverse : NULL;
    lsext_links to_lan = lsext_links_to(hop->neighbor, hop->link->to);
    const lsext_link *found = NULL;
    guint count = 0;
    LSEXT_FOR (const lsext_link, link, to_lan)
        if (link->topology == hop->link->topology && !count++)
            found = link;
    return count == 1 ? found : NULL;
}

/* On a LAN, a link's remote address is no one neighbour's (RFC 5305, 3.3). */
const lsext_address *lsext_neighbor_address(const lsext_hop *hop, bool is_ipv6)
{
    const lsext_link *back = link_back(hop);
    const lsext_link_end *ends[] = {hop->from_lan ? NULL : &hop->link->descriptors.remote,
                                    back ? &back->descriptors.local : NULL};
    const lsext_address *found = NULL;
    for (guint i = 0; i < 2 * G_N_ELEMENTS(ends) && !found; i++)
        found =
            address_of(ends[i % G_N_ELEMENTS(ends)], i < G_N_ELEMENTS(ends) ? is_ipv6 : !is_ipv6);
    return found;
}

/* A link has one delay, whichever application it is advertised for. A Flex-Algo's own comes first,
 * since that is the one that it computes with. */
static lsext_optional delay_in(const lsext_link_attrs *attrs, bool is_flex_algo)
{
    const lsext_app_link_attrs *own = is_flex_algo ? attrs->flex : attrs->plain;
    const lsext_app_link_attrs *other = is_flex_algo ? attrs->plain : attrs->flex;
    return own->min_delay.known       ? own->min_delay
           : other->min_delay.known   ? other->min_delay
           : own->average_delay.known ? own->average_delay
                                      : other->average_delay;
}

lsext_optional lsext_hop_delay(const lsext_hop *hop)
{
    bool is_flex_algo = hop->graph->topo.algorithm;
    const lsext_member *member = hop->resource.member;
    lsext_optional own = member ? delay_in(&member->attrs, true) : (lsext_optional){0};
    return own.known ? own : delay_in(&hop->link->attrs, is_flex_algo);
}

lsext_optional lsext_hop_te_metric(const lsext_hop *hop)
{
    const lsext_link_attrs *attrs = &hop->link->attrs;
    return (hop->graph->topo.algorithm ? attrs->flex : attrs->plain)->te_metric;
}
