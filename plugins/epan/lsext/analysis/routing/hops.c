/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/routing/hops.h"

/* A router drops a path beyond the narrow limit (ISO 10589, 7.5.1 and annex C.2), and caps one at
 * the wide limit (RFC 5305, 3) or in a Flex-Algo at 0xffffffff (RFC 9350, 13.1). lsext keeps the
 * path with its true sum, and adds a caveat. */
#define MAX_NARROW_PATH_METRIC 1023
#define MAX_WIDE_PATH_METRIC 0xfe000000

static bool has_topology(const lsext_area_set *area_set, guint16 topology)
{
    LSEXT_EACH (const lsext_area, area, &area_set->areas) {
        LSEXT_EACH (const lsext_node, node, &area->nodes) {
            LSEXT_FOR (const lsext_topology, listed, node->topologies)
                if (listed->id == topology)
                    return true;
            LSEXT_FOR (const lsext_link, link, node->links)
                if (link->topology == topology)
                    return true;
        }
    }
    return topology == 0;
}

static bool is_in_level(const lsext_system *router, guint level)
{
    LSEXT_EACH (const lsext_node, node, &router->nodes)
        if (node->is_in_db && node->domain->level == level)
            return true;
    return level == 0;
}

lsext_spf_ctx *lsext_spf_ctx_new(lsext_arena *arena, const lsext_area_set *area_set,
                                 const lsext_constraints *constraints, const lsext_system *source,
                                 GString *error)
{
    if (!has_topology(area_set, constraints->topology)) {
        g_string_printf(error, "No router of the capture is in topology %u", constraints->topology);
        return NULL;
    }
    if (!is_in_level(source, constraints->level)) {
        g_string_printf(error, "%s was not heard in level %u", source->name, constraints->level);
        return NULL;
    }
    lsext_spf_ctx *spf = LSEXT_NEW(arena, lsext_spf_ctx);
    *spf = (lsext_spf_ctx){.arena = arena,
                           .area_set = area_set,
                           .constraints = constraints,
                           .source = source,
                           .graph = lsext_graph_new(arena, area_set, constraints),
                           .prefixes = lsext_prefix_index_new(arena, area_set, constraints),
                           .caveats = lsext_caveats_new(arena),
                           .attachments = lsext_map_new(arena)};
    spf->source_spt = lsext_spt_new(spf->graph, LSEXT_FORWARD_SPT);
    lsext_spt_grow_from(spf->source_spt, source);

    const lsext_node *first = NULL;
    LSEXT_EACH (const lsext_node, node, &source->nodes) {
        if (!node->is_in_db)
            continue;
        first = first ? first : node;
        if (node != first && node != lsext_other_level(first))
            lsext_add_caveat(spf->caveats, LSEXT_CAVEAT_OTHER_INSTANCE, NULL, NULL);
    }
    return spf;
}

void lsext_add_source_area_caveats(const lsext_spf_ctx *spf)
{
    LSEXT_EACH (const lsext_node, node, &spf->source->nodes)
        if (node->is_in_db)
            lsext_add_area_caveats(spf->caveats, spf->constraints, spf->area_set, node->area);
}

const lsext_node *lsext_intra_area_target(const lsext_spf_ctx *spf, const lsext_system *destination)
{
    LSEXT_EACH (const lsext_node, node, &destination->nodes) {
        if (!lsext_spt_node_of(spf->source_spt, node)->round)
            continue;
        const lsext_node *other = lsext_other_level(node);
        return other && other->domain->level == 1 &&
                       lsext_spt_node_of(spf->source_spt, other)->round
                   ? other
                   : node;
    }
    return NULL;
}

const lsext_node *lsext_node_in(const lsext_system *router, const lsext_area *area)
{
    LSEXT_EACH (const lsext_node, node, &router->nodes)
        if (node->is_in_db && node->area == area)
            return node;
    return NULL;
}

bool lsext_shares_area(const lsext_spf_ctx *spf, const lsext_system *destination)
{
    guint level = spf->constraints->level;
    LSEXT_EACH (const lsext_node, node, &destination->nodes)
        if (node->is_in_db && (!level || node->domain->level == level) &&
            lsext_node_in(spf->source, node->area))
            return true;
    return false;
}

static const char *why_node_is_absent(const lsext_spf_ctx *spf, const lsext_node *node,
                                      bool *is_computed)
{
    const lsext_constraints *constraints = spf->constraints;
    const char *name = node->system->name;
    lsext_arena *arena = spf->arena;
    guint number = constraints->algorithm;
    if (lsext_is_down(constraints, node->system))
        return lsext_printf(arena, "%s is down", name);
    if (number < LSEXT_FIRST_FLEX_ALGO)
        return NULL;
    const lsext_algorithm *algorithm = lsext_find_algorithm(node->area, number);
    if (!algorithm) {
        const char *unreachable_fad = lsext_unreachable_fad_text(arena, node->area, number);
        return unreachable_fad ? unreachable_fad
                               : lsext_printf(arena, "No router defines algorithm %u in %s", number,
                                              node->area->name);
    }
    if (algorithm->unknown) {
        *is_computed = false;
        return lsext_unknown_fad_text(arena, algorithm);
    }
    return lsext_participates(algorithm, node)
               ? NULL
               : lsext_printf(arena, "%s does not list algorithm %u", name, number);
}

const char *lsext_why_absent(const lsext_spf_ctx *spf, const lsext_system *router,
                             bool *is_computed)
{
    guint level = spf->constraints->level;
    const char *first = NULL;
    bool all_computed = true;
    LSEXT_EACH (const lsext_node, node, &router->nodes) {
        if (!node->is_in_db || (level && node->domain->level != level))
            continue;
        bool is_node_computed = true;
        const char *reason = why_node_is_absent(spf, node, &is_node_computed);
        if (!reason)
            return NULL;
        first = first && is_node_computed ? first : reason;
        all_computed &= is_node_computed;
    }
    *is_computed &= all_computed;
    return first ? first
                 : lsext_printf(spf->arena, "%s was not heard in level %u", router->name, level);
}

static lsext_link_resource resource_on(const lsext_spf_ctx *spf, const lsext_link *link)
{
    lsext_algo_topology topo;
    lsext_algo_topology_of(spf->constraints, link->from->area, &topo);
    return lsext_link_resource_of(spf->constraints, &topo, link);
}

lsext_hop lsext_make_hop(const lsext_spf_ctx *spf, const lsext_arc *arc, const lsext_arc *lan_arc)
{
    const lsext_link *link = arc->link;
    lsext_hop hop = {.link = link,
                     .neighbor = link->to,
                     .metric = arc->metric,
                     .resource = resource_on(spf, link)};
    if (lan_arc) {
        lsext_link_resource far = resource_on(spf, lan_arc->link);
        hop.from_lan = lan_arc->link;
        hop.neighbor = lan_arc->link->to;
        hop.metric += lan_arc->metric;
        lsext_add_overbooking(spf->caveats, far.overbooking, hop.neighbor->system,
                              link->to->system);
        if (far.unused.known && far.unused.mbps < hop.resource.unused.mbps)
            hop.resource.unused.mbps = far.unused.mbps;
    }
    const lsext_system *from = link->from->system, *to = hop.neighbor->system;
    lsext_add_overbooking(spf->caveats, hop.resource.overbooking, from, to);
    if (!hop.resource.member && lsext_has_eightfold_port(link->circuit))
        lsext_add_caveat(spf->caveats, LSEXT_CAVEAT_PORT_IN_BITS, from, to);
    if (hop.resource.lacks_member)
        lsext_add_caveat(spf->caveats, LSEXT_CAVEAT_NO_MEMBER, from, to);
    if (hop.resource.is_taken_as_idle)
        lsext_add_caveat(spf->caveats, LSEXT_CAVEAT_IDLE, from, to);
    if (hop.resource.is_port_guessed)
        lsext_add_caveat(spf->caveats, LSEXT_CAVEAT_GUESSED_PORT, from, to);
    if (link->may_be_several)
        lsext_add_caveat(spf->caveats, LSEXT_CAVEAT_MAYBE_PARALLEL, from, to);
    return hop;
}

/* A router would not send labelled traffic to a next hop that has no label for the SID, unless it
 * has one from elsewhere, such as LDP (RFC 8660, 2.10.1). lsext keeps the hop. */
void lsext_label_hop(const lsext_spf_ctx *spf, lsext_hop *hop, const lsext_node_sids *sids)
{
    hop->label = lsext_label_toward(spf->prefixes, sids, hop->neighbor);
    if (!sids->sid || hop->label.known)
        return;
    if (lsext_advertisements_of(spf->prefixes, sids->sid, hop->neighbor->area))
        lsext_add_caveat(spf->caveats, LSEXT_CAVEAT_NO_LABEL, hop->neighbor->system, NULL);
    else
        lsext_add_caveat(spf->caveats, LSEXT_CAVEAT_SID_NOT_IN_LEVEL, sids->router, NULL);
}

void lsext_add_destination_caveats(const lsext_spf_ctx *spf, const lsext_node_sids *sids,
                                   const lsext_hop *first, guint64 metric)
{
    lsext_caveats *caveats = spf->caveats;
    const lsext_system *router = sids->router;
    if (spf->constraints->algorithm && !sids->sid && !sids->locator)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_NO_SID, router, NULL);
    if (sids->sid && !sids->sid->is_node)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_NO_NODE_FLAG, router, NULL);
    if (first->link->is_narrow && metric > MAX_NARROW_PATH_METRIC)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_NARROW_LIMIT, router, NULL);
    if (metric > MAX_WIDE_PATH_METRIC)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_WIDE_LIMIT, router, NULL);
    LSEXT_EACH (const lsext_node, node, &router->nodes)
        if (!spf->constraints->level && node->is_in_db && node->domain->level == 1 &&
            !lsext_spt_node_of(spf->source_spt, node)->round &&
            lsext_node_in(spf->source, node->area))
            lsext_add_caveat(caveats, LSEXT_CAVEAT_LEVEL_1_SPLIT, router, NULL);
}
