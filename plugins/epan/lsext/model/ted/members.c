/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Builds a node's bundle members: finds each one's parent link, and merges the descriptors that
 * list it. */
#include "model/data/link_index.h"
#include "model/ted/build_private.h"

/* A member as one descriptor lists it. */
typedef struct {
    const lsext_bundle_advertisement *adv;
    lsext_node *to;
    lsext_link *parent;
    guint32 id;
    guint32 frame;
} listed_member;

/* Of one circuit's links in several topologies, the first that has colours. */
static lsext_link *better_parent(lsext_link *known, lsext_link *link)
{
    return known && (known->attrs.flex->colors.count || !link->attrs.flex->colors.count) ? known
                                                                                         : link;
}

/* Finds the link that best matches the descriptors. False if the search finds none. The parent
 * is NULL if several circuits match equally well. */
static bool pick_parent(lsext_link_index *parallel, const lsext_link_descriptors *descriptors,
                        lsext_search_kind sought, lsext_link **parent)
{
    lsext_link *found = NULL;
    guint best = LSEXT_MATCH_UNDECIDED;
    bool are_several = false;
    lsext_link_search search;
    lsext_link_search_start(&search, parallel, descriptors, sought);
    for (const lsext_indexed_link *fit; (fit = lsext_link_search_next(&search));) {
        lsext_link *link = fit->link;
        guint match_level = search.match_level;
        /* A stale NLRI may have the IDs of the one that has replaced it, so equal addresses
         * count for more. */
        if (match_level == LSEXT_MATCH_ID)
            match_level += lsext_order_descriptors(&link->descriptors, descriptors) == 0;
        if (match_level < best)
            continue;
        if (match_level > best)
            found = NULL;
        are_several = found && (are_several || found->circuit != link->circuit);
        found = better_parent(found, link);
        best = match_level;
        if (are_several && sought == LSEXT_SEARCH_UNDECIDED)
            break;
    }
    *parent = are_several ? NULL : found;
    return found != NULL;
}

/* RFC 8668, 3.1: a bundle names its parent by an ID or address, and need not if there is only
 * one link to the neighbour. */
static lsext_link *find_parent(lsext_arena *scratch, lsext_map *by_neighbor, lsext_links links,
                               const lsext_link_descriptors *descriptors)
{
    if (links.count == 0)
        return NULL;
    lsext_link *parent = links.items;
    if (links.count == 1)
        return lsext_match_descriptors(&parent->circuit->descriptors, descriptors) ==
                       LSEXT_MATCH_NONE
                   ? NULL
                   : parent;
    lsext_link_index *parallel = lsext_map_ensure(
        scratch, by_neighbor, LSEXT_KEY_IN(links.items, 0, 0), sizeof *parallel, NULL);
    if (!parallel->arena) {
        parallel->arena = scratch;
        LSEXT_FOR (lsext_link, link, links)
            lsext_link_index_add(parallel, &link->circuit->descriptors, link);
    }
    if (!pick_parent(parallel, descriptors, LSEXT_SEARCH_SAME, &parent))
        pick_parent(parallel, descriptors, LSEXT_SEARCH_UNDECIDED, &parent);
    return parent;
}

static int order_listed(const void *left, const void *right)
{
    const listed_member *a = left, *b = right;
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->adv->neighbor, b->adv->neighbor));
    LSEXT_ORDER_BY(LSEXT_COMPARE((guintptr)a->parent, (guintptr)b->parent)); /* both in one array */
    return LSEXT_COMPARE(a->id, b->id);
}

static void add_sids(lsext_arena *arena, lsext_member *member, const listed_member *first,
                     const listed_member *end)
{
    guint count = 0;
    for (const listed_member *at = first; at < end; at++)
        LSEXT_EACH (const lsext_sid, sid, &at->adv->sids)
            count += sid->member_id == member->id;
    LSEXT_RESERVE(arena, member->sids, count);
    for (const listed_member *at = first; at < end && count; at++)
        LSEXT_EACH (const lsext_sid, sid, &at->adv->sids)
            if (sid->member_id == member->id)
                *LSEXT_NEXT(member->sids) = *sid;
    LSEXT_SORT(member->sids, lsext_order_sids);
    count = 0;
    LSEXT_FOR (const lsext_sid, sid, member->sids)
        if (count == 0 || lsext_order_sids(&member->sids.items[count - 1], sid) != 0)
            member->sids.items[count++] = *sid;
    member->sids.count = count;
}

static void add_member(lsext_ted_builder *builder, lsext_node *node, const listed_member *first,
                       const listed_member *end)
{
    lsext_arena *arena = builder->arena;
    lsext_member *member = LSEXT_NEXT(node->members);
    lsext_te te = first->adv->te;
    *member = (lsext_member){.from = node,
                             .to = first->to,
                             .parent = first->parent,
                             .parent_id = first->adv->parent.local.id,
                             .id = first->id};
    for (const listed_member *at = first; at < end; at++) {
        member->exclusive |= at->adv->exclusive;
        if (at != first)
            lsext_merge_te(&te, &at->adv->te);
        lsext_builder_add_frame(builder, &member->frames, at->frame);
    }
    member->te = (lsext_load){te.max, te.utilized};
    member->attrs = lsext_member_attrs_of(builder, &te);
    add_sids(arena, member, first, end);
    if (!member->parent)
        return;
    member->parent->circuit->has_exclusive_member |= member->exclusive;
    /* The members of one parent are consecutive, so each link needs only the first and a count. */
    LSEXT_EACH (lsext_link, link, &member->parent->circuit->links)
        if (link->from == node && link->to == member->to && link->members.count++ == 0)
            link->members.items = member;
}

void lsext_build_members(lsext_ted_builder *builder, lsext_node *node, const lsext_ls_data *ls_data)
{
    LSEXT_SLICE(listed_member) listed = {0};
    guint count = 0;
    LSEXT_EACH (const lsext_advertisement, adv, &ls_data->advertisements)
        LSEXT_EACH (const lsext_bundle_advertisement, bundle, &adv->bundles)
            count += bundle->members.count;
    if (count == 0)
        return;
    LSEXT_RESERVE(builder->scratch, listed, count);
    lsext_map *by_neighbor = lsext_map_new(builder->scratch);
    LSEXT_EACH (const lsext_advertisement, adv, &ls_data->advertisements) {
        LSEXT_EACH (const lsext_bundle_advertisement, bundle, &adv->bundles) {
            lsext_node *to = lsext_node_of(builder->ted, node->domain, bundle->neighbor);
            lsext_link *parent = find_parent(builder->scratch, by_neighbor,
                                             lsext_links_to(node, to), &bundle->parent);
            LSEXT_FOR (const guint32, id, bundle->members)
                *LSEXT_NEXT(listed) = (listed_member){bundle, to, parent, *id, adv->frame};
        }
    }
    LSEXT_SORT(listed, order_listed);
    guint distinct = 1;
    for (guint i = 1; i < count; i++)
        distinct += order_listed(&listed.items[i - 1], &listed.items[i]) != 0;
    LSEXT_RESERVE(builder->arena, node->members, distinct);
    for (const listed_member *first = listed.items, *end = first; first < listed.items + count;
         first = end) {
        while (end < listed.items + count && order_listed(first, end) == 0)
            end++;
        add_member(builder, node, first, end);
    }
}
