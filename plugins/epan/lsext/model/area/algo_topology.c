/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/area/algo_topology.h"

const char *lsext_algo_topology_text(lsext_arena *arena, const lsext_algo_topology *topo)
{
    const char *name = lsext_printf(arena, "Algorithm %u%s", topo->algorithm->fad.algorithm,
                                    topo->algorithm->is_ip ? " for plain IP" : "");
    if (topo->mt_id != 0 && topo->mt_id != LSEXT_ANY_TOPOLOGY)
        name = lsext_printf(arena, "%s in topology %u", name, topo->mt_id);
    return lsext_in_area_text(arena, name, topo->area);
}

static const struct {
    const char *name, *text;
} prune_reasons[] = {
    [LSEXT_KEPT] = {"kept", "is kept"},
    [LSEXT_PRUNED_TOPOLOGY] = {"other-topology", "is in another topology"},
    [LSEXT_PRUNED_ONE_WAY] = {"one-way", "is advertised by one end only"},
    [LSEXT_PRUNED_NOT_IN_TOPOLOGY] = {"not-in-topology",
                                      "has an end that does not list the topology"},
    [LSEXT_PRUNED_NOT_PARTICIPATING] = {"not-in-algorithm",
                                        "has an end that does not list the algorithm"},
    [LSEXT_PRUNED_EXCLUDE] = {"exclude-color", "has an excluded colour"},
    [LSEXT_PRUNED_SRLG] = {"exclude-srlg", "is in an excluded SRLG"},
    [LSEXT_PRUNED_INCLUDE_ANY] = {"include-any", "has no Include-Any colour"},
    [LSEXT_PRUNED_INCLUDE_ALL] = {"include-all", "lacks an Include-All colour"},
    [LSEXT_PRUNED_NO_METRIC] = {"no-metric", "does not advertise the metric"},
    [LSEXT_PRUNED_MIN_BANDWIDTH] = {"min-bandwidth",
                                    "has less than the definition's minimum bandwidth"},
    [LSEXT_PRUNED_MAX_DELAY] = {"max-delay", "has more than the definition's maximum delay"},
    [LSEXT_PRUNED_REVERSE_EXCLUDE] = {"reverse-exclude", "has an excluded colour in reverse"},
    [LSEXT_PRUNED_REVERSE_INCLUDE_ANY] = {"reverse-include-any",
                                          "has no Include-Any colour in reverse"},
    [LSEXT_PRUNED_REVERSE_INCLUDE_ALL] = {"reverse-include-all",
                                          "lacks an Include-All colour in reverse"},
    [LSEXT_PRUNED_MAX_METRIC] = {"max-metric", "has the maximum metric"},
};

const char *lsext_prune_reason_name(lsext_prune_reason prune_reason)
{
    return prune_reasons[prune_reason].name;
}

const char *lsext_prune_reason_text(lsext_prune_reason prune_reason)
{
    return prune_reasons[prune_reason].text;
}

/* NULL if the router sends no list for the algorithm's data plane. */
static const lsext_octet_set *list_for(const lsext_algorithm *algorithm, const lsext_node *node)
{
    return algorithm->is_ip         ? node->ip_algorithms
           : node->lists_algorithms ? &node->algorithms
                                    : NULL;
}

bool lsext_lists_algorithm(const lsext_algorithm *algorithm, const lsext_node *node)
{
    const lsext_octet_set *list = list_for(algorithm, node);
    return list && lsext_octet_set_has(list, algorithm->fad.algorithm);
}

/* RFC 8667, 3.2 gives a router that sends no SR-Algorithm list algorithm 0 alone. lsext lets it
 * participate if the capture may lack its list, or if no router lists the algorithm. */
bool lsext_participates(const lsext_algorithm *algorithm, const lsext_node *node)
{
    if (!algorithm || lsext_is_pseudonode(node->system))
        return true;
    return list_for(algorithm, node) ? lsext_lists_algorithm(algorithm, node)
                                     : !algorithm->is_listed || node->is_incomplete;
}

/* RFC 5120, 7.1: a router that sends a list has all of its topologies in it. One that sends none
 * would be in topology 0 alone, but lsext believes its links, since BGP-LS need not export the
 * list. Topology 0 is never left out, as routers without the extension use its TLV 22 anyway. */
static bool is_in_topology(const lsext_node *node, guint16 topology)
{
    LSEXT_FOR (const lsext_topology, listed, node->topologies)
        if (listed->id == topology)
            return true;
    return topology == 0 || node->topologies.count == 0;
}

bool lsext_ends_are_in_topology(const lsext_link *link, guint16 topology)
{
    return is_in_topology(link->from, topology) && is_in_topology(link->to, topology);
}

bool lsext_is_overloaded(const lsext_node *node, guint16 topology)
{
    if (topology == LSEXT_ANY_TOPOLOGY) {
        LSEXT_FOR (const lsext_link, link, node->links)
            if (!lsext_is_overloaded(node, link->topology))
                return false;
        return node->links.count > 0;
    }
    /* RFC 5120, 4: each topology has its own overload bit, and the LSP header's is only that of
     * topology 0. */
    LSEXT_FOR (const lsext_topology, listed, node->topologies)
        if (listed->id == topology && topology != 0)
            return listed->overloaded;
    return topology == 0 && node->is_overloaded;
}

static guint metric_type_of(const lsext_algo_topology *topo)
{
    return topo->algorithm ? topo->algorithm->fad.metric_type : LSEXT_METRIC_IGP;
}

/* ISO 10589, 7.2.8.2: the neighbour must list this router too, and in the same topology
 * (RFC 5120, 6). A Flex-Algo has no two-way check of its own (RFC 9350, 13). */
static bool is_two_way(const lsext_algo_topology *topo, const lsext_link *link)
{
    if (!lsext_is_pseudonode(link->from->system) || topo->mt_id == LSEXT_ANY_TOPOLOGY)
        return link->passes_two_way_check;
    /* A pseudonode's link is in no one topology, so only the router's links back can tell. */
    lsext_links back = lsext_links_to(link->to, link->from);
    LSEXT_FOR (const lsext_link, other, back)
        if (other->topology == topo->mt_id)
            return true;
    return false;
}

lsext_prune_reason lsext_prune(const lsext_algo_topology *topo, const lsext_link *link)
{
    bool leaves_lan = lsext_is_pseudonode(link->from->system);
    /* RFC 5120, 6: a pseudonode's links serve every topology. */
    if (topo->mt_id != LSEXT_ANY_TOPOLOGY && !leaves_lan && link->topology != topo->mt_id)
        return LSEXT_PRUNED_TOPOLOGY;
    if (!is_two_way(topo, link))
        return LSEXT_PRUNED_ONE_WAY;
    guint16 topology = topo->mt_id == LSEXT_ANY_TOPOLOGY ? link->topology : topo->mt_id;
    if (topology != 0 && !lsext_ends_are_in_topology(link, topology))
        return LSEXT_PRUNED_NOT_IN_TOPOLOGY;
    /* RFC 9350, 13: Segment Routing leaves out the routers that do not participate. */
    if (!lsext_participates(topo->algorithm, link->from) ||
        !lsext_participates(topo->algorithm, link->to))
        return LSEXT_PRUNED_NOT_PARTICIPATING;
    lsext_prune_reason by_rules =
        topo->algorithm ? lsext_prune_by_fad(topo->algorithm, link) : LSEXT_KEPT;
    if (by_rules || metric_type_of(topo) != LSEXT_METRIC_IGP)
        return by_rules;
    if (link->lacks_metric && !leaves_lan)
        return LSEXT_PRUNED_NO_METRIC;
    /* RFC 5305, 3: the highest IGP metric keeps a link out of SPF. The highest delay or TE metric
     * only makes it the last resort (RFC 9350, 15.3). */
    return link->metric == LSEXT_HIGHEST_METRIC ? LSEXT_PRUNED_MAX_METRIC : LSEXT_KEPT;
}

guint32 lsext_metric_in(const lsext_algo_topology *topo, const lsext_link *link)
{
    switch (metric_type_of(topo)) {
    case LSEXT_METRIC_DELAY:
        return link->attrs.flex->min_delay.value;
    case LSEXT_METRIC_TE:
        return link->attrs.flex->te_metric.value;
    default:
        return link->metric;
    }
}
