/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/routing/caveats.h"

#include "analysis/routing/link_eval.h"

lsext_caveats *lsext_caveats_new(lsext_arena *arena)
{
    lsext_caveats *caveats = LSEXT_NEW(arena, lsext_caveats);
    caveats->arena = arena;
    caveats->seen = lsext_map_new(arena);
    return caveats;
}

void lsext_add_caveat(lsext_caveats *caveats, lsext_caveat kind, const lsext_system *from,
                      const lsext_system *to)
{
    bool *is_seen = lsext_map_ensure(caveats->arena, caveats->seen,
                                     LSEXT_KEY_IN(from, (guintptr)to, kind), sizeof(bool), NULL);
    if (*is_seen)
        return;
    *is_seen = true;
    const lsext_system *old_from = caveats->kinds[kind].from, *old_to = caveats->kinds[kind].to;
    if (caveats->kinds[kind].count++ == 0 ||
        (from && (from == old_from ? to && to->id < old_to->id : from->id < old_from->id))) {
        caveats->kinds[kind].from = from;
        caveats->kinds[kind].to = to;
    }
}

void lsext_add_overbooking(lsext_caveats *caveats, lsext_overbooking overbooking,
                           const lsext_system *from, const lsext_system *to)
{
    if (!overbooking.what)
        return;
    lsext_add_caveat(caveats, LSEXT_CAVEAT_OVERBOOKED, from, to);
    if (caveats->kinds[LSEXT_CAVEAT_OVERBOOKED].from == from &&
        caveats->kinds[LSEXT_CAVEAT_OVERBOOKED].to == to)
        caveats->overbooking = overbooking;
}

static bool has_rules(const lsext_color_rules *rules)
{
    return rules->exclude.count || rules->include_any.count || rules->include_all.count;
}

/* A Flex-Algo must take its attributes from an ASLA (RFC 9350, 12). lsext falls back on the plain
 * ones for a link with no ASLA at all. This says whether the FAD reads any of those. */
static bool uses_plain_attributes(const lsext_fad *fad, const lsext_link *link)
{
    const lsext_app_link_attrs *attrs = link->attrs.flex;
    bool reads_colors = has_rules(&fad->colors) || has_rules(&fad->reverse_colors);
    bool reads_delay = fad->metric_type == LSEXT_METRIC_DELAY || fad->max_delay.known;
    return !link->attrs.has_asla &&
           ((reads_colors && attrs->colors.count) || (reads_delay && attrs->min_delay.known) ||
            (fad->metric_type == LSEXT_METRIC_TE && attrs->te_metric.known));
}

static void add_link_caveats(lsext_caveats *caveats, const lsext_constraints *constraints,
                             const lsext_algo_topology *topo, const lsext_link *link)
{
    const lsext_system *from = link->from->system, *to = link->to->system;
    if ((link->topology != topo->mt_id && topo->mt_id != LSEXT_ANY_TOPOLOGY) ||
        !link->passes_two_way_check || lsext_is_pseudonode(from))
        return;
    lsext_drop_reason drop_reason =
        constraints->mbps > 0 ? lsext_link_eval(constraints, topo, link).drop_reason : LSEXT_USABLE;
    if (drop_reason == LSEXT_NO_BANDWIDTH)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_UNKNOWN_BANDWIDTH, from, to);
    if (drop_reason >= LSEXT_LINK_BUSY) {
        lsext_link_resource resource = lsext_link_resource_of(constraints, topo, link);
        lsext_add_overbooking(caveats, resource.overbooking, from, to);
        if (drop_reason == LSEXT_PORT_BUSY && resource.is_port_guessed)
            lsext_add_caveat(caveats, LSEXT_CAVEAT_GUESSED_PORT, from, to);
    }
    if (!topo->algorithm || !lsext_participates(topo->algorithm, link->from))
        return;
    const lsext_fad *fad = &topo->algorithm->fad;
    if (uses_plain_attributes(fad, link))
        lsext_add_caveat(caveats, LSEXT_CAVEAT_PLAIN_ATTRIBUTES, from, to);
    if (has_rules(&fad->reverse_colors) && !link->is_reverse_certain && !lsext_is_pseudonode(to))
        lsext_add_caveat(caveats, LSEXT_CAVEAT_GUESSED_REVERSE, from, to);
}

/* For BGP-LS, which does not carry what the IS-IS drafts add. */
static void add_database_caveats(lsext_caveats *caveats, const lsext_constraints *constraints,
                                 const lsext_algo_topology *topo)
{
    bool is_vtn = topo->algorithm && topo->algorithm->is_vtn;
    if (constraints->over != LSEXT_ANY_LINK)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_NO_FLEXE, NULL, NULL);
    if (is_vtn)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_NO_E_FLAG, NULL, NULL);
    else if (constraints->mbps > 0)
        lsext_add_caveat(caveats, LSEXT_CAVEAT_NO_PORTS, NULL, NULL);
}

/* RFC 3787, 5: until all routers send both styles, they may not see the same links. */
static void add_metric_style_caveats(lsext_caveats *caveats, const lsext_area *area)
{
    bool has_wide = false, has_narrow = false;
    LSEXT_EACH (const lsext_node, node, &area->nodes) {
        LSEXT_FOR (const lsext_link, link, node->links) {
            has_wide |= !link->is_narrow;
            has_narrow |= link->is_narrow;
        }
    }
    if (has_wide && has_narrow)
        LSEXT_EACH (const lsext_node, node, &area->nodes)
            LSEXT_FOR (const lsext_link, link, node->links)
                if (link->is_narrow)
                    lsext_add_caveat(caveats, LSEXT_CAVEAT_NARROW_AND_WIDE, node->system, NULL);
}

void lsext_add_area_caveats(lsext_caveats *caveats, const lsext_constraints *constraints,
                            const lsext_area_set *area_set, const lsext_area *area)
{
    lsext_algo_topology topo;
    bool *is_done = lsext_map_ensure(
        caveats->arena, caveats->seen,
        LSEXT_KEY_IN(area, constraints->topology << 1 | constraints->is_ip, LSEXT_CAVEAT_KINDS),
        sizeof(bool), NULL);
    if (*is_done || !lsext_algo_topology_of(constraints, area, &topo))
        return;
    *is_done = true;
    if (!area_set->ted->database->kind->has_draft_extensions)
        add_database_caveats(caveats, constraints, &topo);
    add_metric_style_caveats(caveats, area);
    const lsext_algorithm *algorithm = topo.algorithm;
    if (algorithm && lsext_is_down(constraints, algorithm->fad_originator->system))
        lsext_add_caveat(caveats, LSEXT_CAVEAT_FAD_ORIGINATOR_DOWN,
                         algorithm->fad_originator->system, NULL);
    LSEXT_EACH (const lsext_node, node, &area->nodes) {
        if (!area_set->ted->database->kind->has_draft_extensions && node->is_in_db &&
            !node->has_node_flags && !lsext_is_pseudonode(node->system))
            lsext_add_caveat(caveats, LSEXT_CAVEAT_NO_FLAGS, node->system, NULL);
        if (algorithm && node->is_in_db && !lsext_is_pseudonode(node->system) &&
            lsext_participates(algorithm, node) && !lsext_lists_algorithm(algorithm, node))
            lsext_add_caveat(caveats, LSEXT_CAVEAT_UNLISTED, node->system, NULL);
        LSEXT_FOR (const lsext_link, link, node->links)
            add_link_caveats(caveats, constraints, &topo, link);
    }
}

GQueue lsext_caveat_texts(const lsext_caveats *caveats)
{
    static const char *const texts[] = {
#define CAVEAT(constant, text) text,
#include "analysis/routing/caveats.def"
#undef CAVEAT
    };
    GQueue list = G_QUEUE_INIT;
    for (guint kind = 0; kind < LSEXT_CAVEAT_KINDS; kind++) {
        guint count = caveats->kinds[kind].count;
        if (count == 0)
            continue;
        GString *text = g_string_new(texts[kind]);
        if (caveats->kinds[kind].from)
            g_string_append_printf(text, ": %s", caveats->kinds[kind].from->name);
        if (caveats->kinds[kind].to)
            g_string_append_printf(text, " to %s", caveats->kinds[kind].to->name);
        if (kind == LSEXT_CAVEAT_OVERBOOKED)
            g_string_append_printf(text, " (%s of %s, with room for %s)", caveats->overbooking.what,
                                   lsext_mbps_text(caveats->overbooking.advertised_mbps).text,
                                   lsext_mbps_text(caveats->overbooking.limit_mbps).text);
        if (count > 1)
            g_string_append_printf(text, " and %u more", count - 1);
        lsext_push(caveats->arena, &list, lsext_keep_string(caveats->arena, text));
    }
    return list;
}
