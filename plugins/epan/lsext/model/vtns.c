/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Bundle members, the winning Flex-Algo definitions, and which of those are VTNs. */
#include "model/network.h"

#include <string.h>

#define ALGORITHM_COUNT 256

/* Of one circuit's links in several topologies, the first that has colours. */
static lsext_link *better_parent(lsext_link *known, lsext_link *link)
{
    if (!known)
        return link;
    lsext_colors colors = lsext_flex_colors(&known->te);
    return lsext_has_color(&colors) ? known : link;
}

static lsext_link *find_parent(const lsext_adjacency *adjacency, const lsext_link_ends *named)
{
    lsext_link *found[LSEXT_DIFFERENT + 1] = {NULL};
    bool several[LSEXT_DIFFERENT + 1] = {false};
    LSEXT_EACH (lsext_link, link, &adjacency->links) {
        lsext_likeness likeness = lsext_compare_ends(&link->circuit->ends, named);
        several[likeness] |= found[likeness] && found[likeness]->circuit != link->circuit;
        found[likeness] = better_parent(found[likeness], link);
    }
    lsext_likeness best = found[LSEXT_SAME] ? LSEXT_SAME : LSEXT_UNDECIDED;
    return several[best] ? NULL : found[best];
}

static bool has_sid(const lsext_member *member, const lsext_sid *sid)
{
    LSEXT_EACH (const lsext_sid, known, &member->sids)
        if (known->kind == sid->kind && known->value == sid->value &&
            memcmp(known->address, sid->address, sizeof sid->address) == 0)
            return true;
    return false;
}

static void add_descriptor(lsext_network *network, GHashTable *members, lsext_node *node,
                           const lsext_bundle_advert *advert, guint32 frame)
{
    lsext_arena *arena = &network->arena;
    lsext_node *neighbor = lsext_node_in(network, node->domain, advert->neighbor);
    lsext_adjacency *adjacency = lsext_adjacency_of(network, node, neighbor);
    lsext_link *parent = find_parent(adjacency, &advert->parent);
    adjacency->has_exclusive_member |= advert->exclusive;
    if (parent)
        parent->circuit->has_exclusive_member |= advert->exclusive;
    else
        adjacency->has_exclusive_member_of_unknown_parent |= advert->exclusive;

    for (guint i = 0; i < advert->member_count; i++) {
        lsext_member *member = lsext_map_ensure(
            arena, members, LSEXT_KEY_IN(adjacency, (guintptr)parent, advert->members[i]),
            sizeof *member, &node->domain->members);
        if (!member->from) {
            *member = (lsext_member){
                .from = node, .to = neighbor, .parent = parent, .id = advert->members[i]};
            if (parent)
                lsext_push(arena, &parent->members, member);
        }
        member->exclusive |= advert->exclusive;
        lsext_merge_te(&member->te, &advert->te);
        LSEXT_EACH (const lsext_sid, sid, &advert->sids)
            if (sid->member_id == member->id && !has_sid(member, sid))
                lsext_push(arena, &member->sids, sid);
        lsext_frames_add(arena, &member->frames, frame);
    }
}

/* A router may spread its definition over several sub-TLVs; the first gives the fixed part. */
static void add_definition(lsext_arena *arena, lsext_vtn **candidates, const lsext_node *node,
                           const lsext_definition *part, guint32 frame, bool is_first)
{
    lsext_vtn **best = &candidates[part->algorithm];
    if (is_first && !*best)
        *best = LSEXT_NEW(arena, lsext_vtn);
    /* Heard nodes come by ascending ID, so a later one wins a tie. */
    if (is_first && part->priority >= (*best)->definition.priority)
        **best = (lsext_vtn){.domain = node->domain, .definition = *part, .definer = node};
    if ((*best)->definer != node)
        return;
    lsext_definition *whole = &(*best)->definition;
    lsext_merge_groups(&whole->exclude, &part->exclude);
    lsext_merge_groups(&whole->include_any, &part->include_any);
    lsext_merge_groups(&whole->include_all, &part->include_all);
    lsext_frames_add(arena, &(*best)->frames, frame);
}

/* A definition with no include rule names no colour, so it is nobody's VTN. */
static bool selects(const lsext_vtn *vtn, const lsext_member *member)
{
    lsext_colors colors = lsext_flex_colors(&member->te);
    if (!member->exclusive || !lsext_colors_meet(&vtn->colors, &colors))
        return false;
    if (lsext_has_groups(&vtn->definition.include_any))
        return true;
    lsext_colors lacking = lsext_colors_without(&vtn->colors, &colors);
    return !lsext_has_color(&lacking);
}

static void select_members(lsext_arena *arena, lsext_domain *domain, lsext_vtn *vtn)
{
    const lsext_definition *definition = &vtn->definition;
    vtn->colors =
        lsext_colors_of(lsext_has_groups(&definition->include_any) ? &definition->include_any
                                                                   : &definition->include_all);
    LSEXT_EACH (lsext_member, member, &domain->members) {
        if (!selects(vtn, member))
            continue;
        lsext_push(arena, &vtn->members, member);
        lsext_push(arena, &member->vtns, vtn);
        if (g_queue_peek_tail(&vtn->routers) != member->from)
            lsext_push(arena, &vtn->routers, member->from);
    }
    if (vtn->members.length)
        lsext_push(arena, &domain->vtns, vtn);
}

static void add_vtns(lsext_network *network, GHashTable *members, lsext_domain *domain)
{
    lsext_vtn *candidates[ALGORITHM_COUNT] = {NULL};
    LSEXT_EACH (lsext_node, node, &domain->nodes) {
        lsext_octet_set defined = {0};
        LSEXT_EACH (const lsext_record, record, &node->records) {
            LSEXT_EACH (const lsext_bundle_advert, advert, &record->lsp->bundles)
                add_descriptor(network, members, node, advert, record->frame);
            LSEXT_EACH (const lsext_definition, part, &record->lsp->definitions)
                add_definition(&network->arena, candidates, node, part, record->frame,
                               lsext_octet_set_add(&defined, part->algorithm));
        }
    }
    for (guint algorithm = 0; algorithm < ALGORITHM_COUNT; algorithm++)
        if (candidates[algorithm])
            select_members(&network->arena, domain, candidates[algorithm]);
}

void lsext_build_vtns(lsext_network *network)
{
    GHashTable *members = lsext_map_new(&network->arena);
    LSEXT_EACH (lsext_domain, domain, &network->domains)
        add_vtns(network, members, domain);
}
