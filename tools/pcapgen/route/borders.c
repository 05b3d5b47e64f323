/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What is leaked never goes up again (RFC 5305, 4.1), so two rounds settle the network: all
 * borders propagate, and then all leak.
 */
#include "route/borders.h"

#include "route/routes.h"
#include "route/spf.h"

static bool passes(const Filter *filter, const Prefix *prefix)
{
    for (unsigned i = 0; filter && i < filter->count; i++) {
        if (prefix_covers(&filter->within[i], prefix))
            return true;
    }
    return false;
}

/* RFC 5120, 4 keeps a route within its topology. */
static bool summary_covers(const Summary *summary, unsigned level, const Destination *to)
{
    return summary->level == level && summary->to.topology == to->topology &&
           summary->to.algorithm == to->algorithm &&
           prefix_covers(&summary->to.prefix, &to->prefix);
}

/* One border's advertisements into one level, as they are gathered. */
typedef struct {
    const Border *border;
    unsigned level;
    GArray *own;
    GArray *carried;
} Crossing;

/* What the router has in the level anyway stays as it is. */
static void carry(Crossing *crossing, const Reach *reach)
{
    if (!reach_list_find(crossing->own, &reach->to))
        reach_list_add(&crossing->carried, reach);
}

/*
 * RFC 1195, 3.2: a summary takes the place of the routes that it covers, and goes with the last of
 * them. Each adds it, and sorting keeps the one with the lowest metric.
 */
static void carry_route(Crossing *crossing, const Reach *route)
{
    const Summaries *summaries = crossing->border->summaries;
    bool covered = false;
    for (unsigned i = 0; summaries && i < summaries->count; i++) {
        const Summary *summary = &summaries->items[i];
        if (!summary_covers(summary, crossing->level, &route->to))
            continue;
        covered = true;
        carry(crossing, &(Reach){.to = summary->to,
                                 .flags = PREFIX_READVERTISED,
                                 .down = route->down,
                                 .metric = summary->has_metric ? summary->metric : route->metric});
    }
    if (!covered && passes(crossing->border->into[crossing->level - 1], &route->to.prefix))
        carry(crossing, route);
}

/*
 * A route of level 2 is not in use, and so not leaked, if level 1 has one (RFC 7775, 3.3 and 3.4),
 * or if it is a summary that the router makes itself, for which it discards (RFC 1195, 3.2).
 */
static bool is_in_use(const Node *node, const Reach *route, const GArray *level_1_routes)
{
    return !route->down || (!reach_list_find(level_1_routes, &route->to) &&
                            !reach_list_find(node->carried[LEVEL_2 - 1], &route->to));
}

static bool update_carried(Node *node, unsigned level, const GArray *routes,
                           const GArray *level_1_routes)
{
    Crossing crossing = {.border = &node->border, .level = level};
    list_all_own(node, level, &crossing.own);
    reach_list_sort(crossing.own);
    for (guint i = 0; i < reach_count(routes); i++) {
        if (is_in_use(node, reach_at(routes, i), level_1_routes))
            carry_route(&crossing, reach_at(routes, i));
    }
    reach_list_clear(&crossing.own);
    reach_list_sort(crossing.carried);
    return reach_list_replace(&node->carried[level - 1], crossing.carried);
}

static bool reaches_another_area(const Topology *topology, const Node *node, uint16_t id)
{
    uint64_t *distances = spf_distances(topology, node, (Scope){LEVEL_2, id, NULL});
    bool found = false;
    FOR_EACH (const Node, other, topology->nodes)
        found |= distances[other->index] != UNREACHABLE && !area_equal(&other->area, &node->area);
    g_free(distances);
    return found;
}

/* RFC 1142, 7.2.9.2; for each topology by itself, RFC 5120, 4. */
static bool update_attached(const Topology *topology, Node *node)
{
    uint64_t before = node->attached;
    node->attached = 0;
    for (guint i = 0; node->up && !node->border.never_attached && i < node->topologies->len; i++) {
        if (reaches_another_area(topology, node, g_array_index(node->topologies, uint16_t, i)))
            node->attached |= (uint64_t)1 << i;
    }
    return node->attached != before;
}

void borders_update(const Topology *topology, GPtrArray *changed)
{
    GArray **level_1_routes = g_new0(GArray *, topology->borders->len);
    Offers *offers = offers_new(topology, LEVEL_1);
    FOR_EACH (Node, node, topology->borders) {
        level_1_routes[node_index] = node->up ? best_routes(offers, node) : NULL;
        if (update_carried(node, LEVEL_2, level_1_routes[node_index], NULL))
            g_ptr_array_add(changed, node);
        if (update_attached(topology, node))
            g_ptr_array_add(changed, node);
    }
    offers_free(offers);
    offers = offers_new(topology, LEVEL_2);
    FOR_EACH (Node, node, topology->borders) {
        GArray *routes = node->up ? best_routes(offers, node) : NULL;
        if (update_carried(node, LEVEL_1, routes, level_1_routes[node_index]))
            g_ptr_array_add(changed, node);
        reach_list_clear(&routes);
        reach_list_clear(&level_1_routes[node_index]);
    }
    offers_free(offers);
    g_free((void *)level_1_routes);
}
