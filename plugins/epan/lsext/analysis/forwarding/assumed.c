/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/forwarding/assumed.h"

#include "analysis/rib/attached.h"
#include "analysis/rib/lookup.h"

static void add(const lsext_lookup *source, GArray *all, const lsext_node *node,
                const lsext_prefix *prefix, guint64 metric, lsext_preference preference)
{
    lsext_advertiser advertiser = {node,
                                   lsext_graph_of(source->query, source->constraints, node->area),
                                   prefix, (guint32)MIN(metric, G_MAXUINT32), (guint8)preference};
    if (advertiser.graph)
        g_array_append_val(all, advertiser);
}

static lsext_advertisers keep(const lsext_lookup *source, GArray *all)
{
    lsext_advertisers kept = {0};
    LSEXT_RESERVE(source->arena, kept, all->len);
    for (guint i = 0; i < all->len; i++)
        *LSEXT_NEXT(kept) = g_array_index(all, lsext_advertiser, i);
    return kept;
}

static void add_owners(const lsext_lookup *source, const lsext_destination *destination,
                       GArray *all)
{
    if (destination->router)
        LSEXT_EACH (const lsext_node, node, &destination->router->nodes)
            if (node->is_in_db && lsext_is_same_instance(node->domain, destination->instance))
                add(source, all, node, NULL, 0, lsext_preference_of(node, &(lsext_prefix){0}));
    for (guint i = 0; i < destination->owned.count; i++) {
        const lsext_prefix_entry *entry = destination->owned.items[i];
        if (!entry->prefix.is_copy && lsext_makes_routes(source->constraints, &entry->prefix))
            add(source, all, entry->node, &entry->prefix, entry->prefix.metric,
                lsext_preference_of(entry->node, &entry->prefix));
    }
}

/* The router's node in level 2, if it carries transit traffic in both levels; else NULL. */
static const lsext_node *as_border(const lsext_lookup *source, const lsext_node *level_1)
{
    const lsext_node *level_2 = level_1->is_in_db ? lsext_other_level(level_1) : NULL;
    guint16 topology = source->constraints->topology;
    return level_2 && !lsext_is_overloaded(level_1, topology) &&
                   !lsext_is_overloaded(level_2, topology)
               ? level_2
               : NULL;
}

/* RFC 1195, 3.2: a border router advertises in level 2 what it reaches in level 1, at its distance
 * there. */
static void add_borders(const lsext_lookup *source, lsext_advertiser owner, GArray *all)
{
    if (owner.node->domain->level != 1 || lsext_other_level(owner.node))
        return;
    source->query->work += owner.node->area->nodes.length;
    LSEXT_EACH (const lsext_node, node, &owner.node->area->nodes) {
        const lsext_node *level_2 = as_border(source, node);
        guint64 distance =
            level_2 ? lsext_distance(owner.graph, node, owner.node, 1) : LSEXT_UNREACHED;
        if (distance != LSEXT_UNREACHED)
            add(source, all, level_2, NULL, distance + owner.metric, owner.preference + 1);
    }
}

static bool is_exit(const lsext_lookup *source, const lsext_assumed *assumed,
                    const lsext_node *node)
{
    lsext_lookup border = *source;
    border.router = node->system;
    return as_border(source, node) &&
           (assumed->is_steered ? lsext_select_from(&border, assumed->advertisers).winners.count > 0
                                : !lsext_is_detached(source->query, source->constraints, node));
}

/* An area with no attached router may have a default route as a prefix (RFC 3787, 8). */
static void find_exits(const lsext_lookup *source, const lsext_destination *destination,
                       lsext_assumed *assumed, GArray *all)
{
    LSEXT_EACH (const lsext_node, own, &source->router->nodes) {
        if (!own->is_in_db || own->domain->level != 1 ||
            (source->instance && !lsext_is_same_instance(own->domain, source->instance)))
            continue;
        assumed->lacks_attached =
            !lsext_attached_routers(source->query, source->constraints, own->area)->length &&
            !lsext_node_in(destination->owner, own->area);
        source->query->work += own->area->nodes.length;
        LSEXT_EACH (const lsext_node, node, &own->area->nodes)
            if (assumed->is_steered || assumed->lacks_attached
                    ? is_exit(source, assumed, node)
                    : lsext_offers_default_route(source->query, source->constraints, node))
                add(source, all, node, NULL, 0, LSEXT_PREFER_ATTACHED);
    }
    assumed->exits = keep(source, all);
}

lsext_assumed lsext_assume(const lsext_lookup *source, const lsext_destination *destination,
                           bool is_steered)
{
    const lsext_constraints *constraints = source->constraints;
    lsext_assumed assumed = {
        .is_steered = is_steered,
        .sid_entries = destination->sid
                           ? lsext_entries_of(source->query->prefixes, &destination->sid->ip)
                           : destination->owned};
    GArray *all = g_array_new(FALSE, FALSE, sizeof(lsext_advertiser));
    add_owners(source, destination, all);
    assumed.advertisers = keep(source, all);
    lsext_route direct = lsext_select_from(source, assumed.advertisers);
    /* A path stays in one area if that joins the two routers. One that is partitioned in a
     * Flex-Algo is not repaired through level 2 (RFC 9350, 13.1). */
    if (direct.winners.count) {
        assumed.advertisers = direct.winners;
    } else if (!constraints->level &&
               !(constraints->algorithm && !is_steered &&
                 lsext_share_area(constraints, source->router, destination->owner))) {
        LSEXT_FOR (const lsext_advertiser, owner, assumed.advertisers)
            add_borders(source, *owner, all);
        assumed.advertisers = keep(source, all);
        find_exits(source, destination, &assumed, g_array_set_size(all, 0));
    }
    g_array_free(all, TRUE);
    return assumed;
}

lsext_route lsext_assumed_route(const lsext_lookup *lookup, const lsext_assumed *assumed)
{
    lsext_route route = lsext_select_from(lookup, assumed->advertisers);
    if (route.winners.count == 0)
        route = lsext_select_from(lookup, assumed->exits);
    if (route.is_own && lsext_is_default_route(&route))
        route = (lsext_route){.router = lookup->router};
    route.entries = assumed->sid_entries;
    return route;
}

void lsext_add_assumed_caveats(const lsext_lookup *lookup, const lsext_assumed *assumed,
                               const lsext_route *route)
{
    lsext_caveats *caveats = lookup->query->caveats;
    const lsext_advertiser *first = route->winners.items;
    bool is_default = lsext_is_default_route(route);
    bool is_border = !is_default && !first->prefix &&
                     first->node->system != assumed->advertisers.items[0].node->system;
    if (assumed->is_steered)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_STEERED, NULL, NULL);
    else if (is_border)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_ASSUMED_BORDERS, NULL, NULL);
    else if (is_default)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_DEFAULT_ROUTE, NULL, NULL);
    if (is_default && assumed->lacks_attached && !assumed->is_steered)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_ASSUMED_ATTACHED, NULL, NULL);
    if ((is_default || is_border) && lookup->constraints->algorithm)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_LEVELS_APART, NULL, NULL);
    /* RFC 1195, 3.10.2: a router prefers its level-1 route. */
    const lsext_node *own = lsext_node_in(lookup->router, first->node->area);
    const lsext_node *from = own->domain->level == 2 ? lsext_other_level(own) : NULL;
    const lsext_node *to =
        from && !is_border ? lsext_node_in(first->node->system, from->area) : NULL;
    lsext_graph *level_1 =
        to ? lsext_graph_of(lookup->query, lookup->constraints, from->area) : NULL;
    if (level_1 && lsext_distance(level_1, from, to, 1) != LSEXT_UNREACHED)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_LEVEL_1_PREFERRED, lookup->router, NULL);
}
