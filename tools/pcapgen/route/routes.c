/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "route/routes.h"

#include "route/spf.h"

/* RFC 5305, 3 and 4; RFC 5308, 5: a prefix above it is not routed, and a path stops at it. */
static const uint64_t MAX_PATH_METRIC = 0xfe000000;

typedef struct {
    Reach reach; /* its SIDs are in the lists */
    const Node *node;
} Offer;

struct Offers {
    const Topology *topology;
    unsigned level;
    GArray *sorted; /* Offer, by destination and then node */
    GPtrArray *lists;
};

typedef struct {
    const Offers *offers;
    const Node *router;
    GHashTable *trees; /* distances by topology and algorithm; NULL for one that it cannot use */
} View;

static GArray *list_advertisements(const Node *node, unsigned level)
{
    GArray *list = NULL;
    const GArray *propagated = level == LEVEL_2 ? node->carried[LEVEL_2 - 1] : NULL;
    list_all_own(node, level, &list);
    for (guint i = 0; i < reach_count(propagated); i++)
        reach_list_add(&list, reach_at(propagated, i));
    return list;
}

Offers *offers_new(const Topology *topology, unsigned level)
{
    Offers *offers = g_new(Offers, 1);
    *offers = (Offers){topology, level, g_array_new(FALSE, FALSE, sizeof(Offer)),
                       g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref)};
    FOR_EACH (const Node, node, topology->nodes) {
        if (!node->up || !(node->levels & level))
            continue;
        GArray *list = list_advertisements(node, level);
        g_ptr_array_add(offers->lists, list);
        for (guint i = 0; i < reach_count(list); i++) {
            Offer offer = {*reach_at(list, i), node};
            if (offer.reach.metric <= MAX_PATH_METRIC)
                g_array_append_val(offers->sorted, offer);
        }
    }
    g_array_sort(offers->sorted, destination_compare);
    return offers;
}

void offers_free(Offers *offers)
{
    g_array_unref(offers->sorted);
    g_ptr_array_unref(offers->lists);
    g_free(offers);
}

/* RFC 9350, 13: a router computes an algorithm that it takes part in and has a definition of. */
static const Vtn *usable_vtn(const View *view, unsigned algorithm, const uint64_t *distances)
{
    FOR_EACH (const Vtn, vtn, view->router->vtns) {
        if (vtn->algorithm != algorithm)
            continue;
        FOR_EACH (const Node, node, view->offers->topology->nodes) {
            if (distances[node->index] != UNREACHABLE &&
                g_ptr_array_find(node->defined_vtns, vtn, NULL))
                return vtn;
        }
    }
    return NULL;
}

static gpointer tree_key(uint16_t topology, unsigned algorithm)
{
    return GUINT_TO_POINTER((unsigned)topology << 8 | algorithm);
}

static uint64_t *grow_tree(const View *view, uint16_t topology, const Vtn *vtn)
{
    return spf_distances(view->offers->topology, view->router,
                         (Scope){view->offers->level, topology, vtn});
}

static const uint64_t *plain_tree(View *view, uint16_t topology)
{
    uint64_t *distances = g_hash_table_lookup(view->trees, tree_key(topology, 0));
    if (!distances) {
        distances = grow_tree(view, topology, NULL);
        g_hash_table_insert(view->trees, tree_key(topology, 0), distances);
    }
    return distances;
}

static uint64_t distance_to(View *view, const Offer *offer, unsigned algorithm)
{
    uint16_t topology = offer->reach.to.topology;
    gpointer distances = NULL;
    if (!algorithm)
        return plain_tree(view, topology)[offer->node->index];
    if (!g_hash_table_lookup_extended(view->trees, tree_key(topology, algorithm), NULL,
                                      &distances)) {
        const Vtn *vtn = usable_vtn(view, algorithm, plain_tree(view, topology));
        distances = vtn ? grow_tree(view, topology, vtn) : NULL;
        g_hash_table_insert(view->trees, tree_key(topology, algorithm), distances);
    }
    return distances ? ((const uint64_t *)distances)[offer->node->index] : UNREACHABLE;
}

static const PrefixSid *find_sid(const Reach *reach, unsigned algorithm)
{
    for (unsigned i = 0; i < reach->sid_count; i++) {
        if (reach->sids[i].algorithm == algorithm)
            return &reach->sids[i];
    }
    return NULL;
}

/* A prefix is in a Flex-Algo by its SID, at its Flex-Algo metric if it has one (RFC 9350, 13.1). */
static uint64_t metric_through(View *view, const Offer *offer, unsigned algorithm)
{
    const PrefixSid *sid = find_sid(&offer->reach, algorithm);
    if (algorithm != offer->reach.to.algorithm && !sid)
        return UNREACHABLE;
    uint64_t distance = distance_to(view, offer, algorithm);
    if (distance == UNREACHABLE)
        return UNREACHABLE;
    return distance + (sid && sid->has_metric ? sid->metric : offer->reach.metric);
}

/* RFC 1195, 3.2: the lowest metric wins, even over the router's own prefix. That wins a tie. */
static const Offer *best_offer(View *view, const Offer *first, const Offer *end, unsigned algorithm,
                               uint64_t *lowest)
{
    const Offer *best = NULL;
    *lowest = UNREACHABLE;
    for (const Offer *offer = first; offer < end; offer++) {
        uint64_t metric = metric_through(view, offer, algorithm);
        if (metric < *lowest || (best && metric == *lowest && offer->node == view->router)) {
            *lowest = metric;
            best = offer;
        }
    }
    return best;
}

/* RFC 8667, 2.1.1.2 and 2.1.1.3: R and P, unless the prefix is the router's own. */
static PrefixSid carried_sid(const View *view, const Offer *offer, const PrefixSid *sid)
{
    return (PrefixSid){.algorithm = sid->algorithm,
                       .flags = sid->flags |
                                (offer->node == view->router ? 0 : SID_READVERTISED | SID_NO_PHP),
                       .index = sid->index};
}

/* RFC 9350, 13.1: with the M flag, each goes with the metric of its own algorithm. */
static void add_flex_algo_sids(View *view, const Offer *first, const Offer *end, Reach *route)
{
    FOR_EACH (const Vtn, vtn, view->router->vtns) {
        uint64_t metric;
        const Offer *best = best_offer(view, first, end, vtn->algorithm, &metric);
        if (!best)
            continue;
        PrefixSid *sid = &route->sids[route->sid_count++];
        *sid = carried_sid(view, best, find_sid(&best->reach, vtn->algorithm));
        sid->has_metric = vtn->definition.prefix_metric;
        sid->metric = sid->has_metric ? (uint32_t)MIN(metric, G_MAXUINT32) : 0;
    }
}

/* The offers are those of one destination. */
static void add_route(View *view, const Offer *first, const Offer *end, GArray **routes)
{
    PrefixSid sids[MAX_PREFIX_SIDS];
    uint64_t metric;
    const Offer *best = best_offer(view, first, end, first->reach.to.algorithm, &metric);
    if (!best)
        return;
    /* RFC 7794, 2.1 and RFC 9352, 6 keep the other flags; RFC 5305, 4.1 sets the up/down bit. */
    Reach route = {.to = best->reach.to,
                   .flags =
                       best->reach.flags | (best->node == view->router ? 0 : PREFIX_READVERTISED),
                   .down = view->offers->level == LEVEL_2,
                   .has_end_sid = best->reach.has_end_sid,
                   .metric = (uint32_t)MIN(metric, MAX_PATH_METRIC),
                   .sids = sids};
    const PrefixSid *sid = find_sid(&best->reach, 0);
    if (sid && view->router->srgb)
        sids[route.sid_count++] = carried_sid(view, best, sid);
    if (!route.to.algorithm)
        add_flex_algo_sids(view, first, end, &route);
    reach_list_add(routes, &route);
}

GArray *best_routes(const Offers *offers, const Node *router)
{
    View view = {offers, router, g_hash_table_new_full(NULL, NULL, NULL, g_free)};
    GArray *routes = NULL;
    for (guint first = 0, end = 0; first < offers->sorted->len; first = end) {
        const Offer *all = &g_array_index(offers->sorted, Offer, 0);
        while (end < offers->sorted->len && destination_compare(&all[first], &all[end]) == 0)
            end++;
        add_route(&view, all + first, all + end, &routes);
    }
    g_hash_table_unref(view.trees);
    return routes;
}
