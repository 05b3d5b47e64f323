/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a node advertises of itself, merged from all of its LSP fragments or NLRIs. */
#include "model/ted/build_private.h"

#include <string.h>

#define COUNT(list, count, ls_data)                                                                \
    LSEXT_EACH (const lsext_advertisement, adv, &(ls_data)->advertisements)                        \
    (count) += adv->list.length

static int order_texts(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void add_areas(lsext_arena *arena, lsext_node *node, const lsext_ls_data *ls_data)
{
    guint count = 0;
    COUNT(areas, count, ls_data);
    LSEXT_RESERVE(arena, node->areas, count);
    LSEXT_EACH (const lsext_advertisement, adv, &ls_data->advertisements)
        LSEXT_EACH (const char, area, &adv->areas)
            *LSEXT_NEXT(node->areas) = lsext_strdup(arena, area);
    LSEXT_SORT(node->areas, order_texts);
}

static int order_topologies(const void *a, const void *b)
{
    return LSEXT_COMPARE(((const lsext_topology *)a)->id, ((const lsext_topology *)b)->id);
}

static void add_topologies(lsext_arena *arena, lsext_node *node, const lsext_ls_data *ls_data)
{
    guint count = 0;
    COUNT(topologies, count, ls_data);
    LSEXT_RESERVE(arena, node->topologies, count);
    LSEXT_EACH (const lsext_advertisement, adv, &ls_data->advertisements)
        LSEXT_EACH (const lsext_topology, topology, &adv->topologies)
            *LSEXT_NEXT(node->topologies) = *topology;
    LSEXT_SORT(node->topologies, order_topologies);
}

static void merge_colors(lsext_arena *arena, lsext_fad *whole, lsext_fad part)
{
    for (guint type = 0; part.color_subtlvs >> type; type++)
        if (part.color_subtlvs >> type & 1)
            lsext_fad_add_colors(whole, type,
                                 lsext_words_keep(arena, *lsext_fad_colors(&part, type)));
}

/* RFC 9350, 6: a router may split its FAD over several sub-TLVs, and the first gives the fixed
 * part. */
static void add_fad(lsext_arena *arena, lsext_node *node, const lsext_fad *part, guint32 frame)
{
    lsext_advertised_fad *advertised = NULL;
    LSEXT_FOR (lsext_advertised_fad, known, node->fads)
        if (known->fad.algorithm == part->algorithm)
            advertised = known;
    if (!advertised) {
        advertised = LSEXT_NEXT(node->fads);
        advertised->fad = (lsext_fad){.algorithm = part->algorithm,
                                      .metric_type = part->metric_type,
                                      .calculation_type = part->calculation_type,
                                      .priority = part->priority};
    }
    lsext_fad *whole = &advertised->fad;
    merge_colors(arena, whole, *part);
    /* RFC 9350, 6.5: the excluded SRLGs of all parts add up. */
    if (part->exclude_srlgs.count)
        whole->exclude_srlgs =
            lsext_words_in_either(arena, whole->exclude_srlgs, part->exclude_srlgs);
    if (!whole->min_bandwidth.known)
        whole->min_bandwidth = part->min_bandwidth;
    if (!whole->max_delay.known)
        whole->max_delay = part->max_delay;
    if (!whole->has_flags) { /* RFC 9350, 6.4 */
        whole->has_flags = part->has_flags;
        whole->uses_prefix_metric = part->uses_prefix_metric;
    }
    if (!whole->unknown && part->unknown)
        whole->unknown = lsext_strdup(arena, part->unknown);
    lsext_frames_add(arena, &advertised->frames, frame);
}

static int order_fads(const void *a, const void *b)
{
    return LSEXT_COMPARE(((const lsext_advertised_fad *)a)->fad.algorithm,
                         ((const lsext_advertised_fad *)b)->fad.algorithm);
}

static void add_fads(lsext_arena *arena, lsext_node *node, const lsext_ls_data *ls_data)
{
    guint count = 0;
    COUNT(fads, count, ls_data);
    LSEXT_RESERVE(arena, node->fads, MIN(count, G_MAXUINT8 + 1));
    LSEXT_EACH (const lsext_advertisement, adv, &ls_data->advertisements)
        LSEXT_EACH (const lsext_fad, part, &adv->fads)
            add_fad(arena, node, part, adv->frame);
    LSEXT_SORT(node->fads, order_fads);
}

static int order_prefixes(const void *left, const void *right)
{
    const lsext_prefix *a = left, *b = right;
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->topology, b->topology));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->algorithm, b->algorithm));
    return lsext_order_ip_prefixes(&a->ip, &b->ip);
}

static bool is_same_prefix(const lsext_prefix *a, const lsext_prefix *b)
{
    return order_prefixes(a, b) == 0 && a->kind == b->kind && a->value == b->value &&
           a->metric == b->metric && a->is_node == b->is_node &&
           a->is_readvertised == b->is_readvertised && a->no_php == b->no_php &&
           a->explicit_null == b->explicit_null;
}

/* A prefix that moves to another fragment may be in both for a while. Looking back a few places
 * finds the copy, since the list is sorted and a prefix has few SIDs in one algorithm. */
static void drop_copies(lsext_node *node)
{
    lsext_prefix *all = node->sids.items;
    guint kept = 0;
    for (guint i = 0; i < node->sids.count; i++) {
        bool is_copy = false;
        for (guint back = 1; back <= MIN(kept, 4) && !is_copy; back++)
            is_copy = is_same_prefix(&all[kept - back], &all[i]);
        if (!is_copy)
            all[kept++] = all[i];
    }
    node->sids.count = kept;
}

static void add_sids(lsext_arena *arena, lsext_node *node, const lsext_ls_data *ls_data)
{
    guint count = 0;
    COUNT(prefixes, count, ls_data);
    LSEXT_RESERVE(arena, node->sids, count);
    LSEXT_EACH (const lsext_advertisement, adv, &ls_data->advertisements) {
        LSEXT_EACH (const lsext_prefix, prefix, &adv->prefixes) {
            lsext_prefix *kept = LSEXT_NEXT(node->sids);
            *kept = *prefix;
            kept->frame = adv->frame;
        }
    }
    LSEXT_SORT(node->sids, order_prefixes);
    drop_copies(node);
}

static void add_unread(lsext_arena *arena, lsext_node *node, const lsext_ls_data *ls_data)
{
    guint count = 0;
    COUNT(unread, count, ls_data);
    LSEXT_RESERVE(arena, node->unread, count);
    LSEXT_EACH (const lsext_advertisement, adv, &ls_data->advertisements) {
        LSEXT_EACH (const lsext_unread_element, unread, &adv->unread) {
            lsext_unread_element *kept = LSEXT_NEXT(node->unread);
            *kept = *unread;
            kept->frame = adv->frame;
        }
    }
}

/* RFC 5340, 2.7 and 4.8.1: an OSPFv3 router with the R bit clear carries no transit traffic. But a
 * speaker may not export the bit at all, so it counts only where some router of the area sets it.
 */
typedef struct {
    const lsext_domain_id *domain;
    const lsext_node *setter; /* one router that sets it, or NULL */
    bool is_applied;          /* to the area's routers */
} router_bit_use;

static void apply_router_bit(lsext_node *node, bool counts)
{
    if (!node->clears_router_bit)
        return;
    node->is_overloaded = counts;
    LSEXT_FOR (lsext_topology, topology, node->topologies)
        topology->overloaded = counts;
}

static void add_router_bit(lsext_ted *ted, lsext_node *node)
{
    if (!ted->router_bits)
        ted->router_bits = lsext_map_new(&ted->arena);
    router_bit_use *use =
        lsext_map_ensure(&ted->arena, ted->router_bits, LSEXT_KEY_IN(node->domain, 0, 0),
                         sizeof *use, &ted->router_bit_uses);
    use->domain = node->domain;
    if (node->sets_router_bit && !use->setter)
        use->setter = node;
    node->clears_router_bit = !node->sets_router_bit && !node->is_overloaded;
    apply_router_bit(node, use->is_applied);
}

static const lsext_node *find_setter(const lsext_ted *ted, const lsext_domain_id *domain)
{
    const lsext_node *setter = NULL;
    LSEXT_EACH (const lsext_system, system, &ted->systems) {
        const lsext_node *node = lsext_find_node(system, domain);
        setter = node && node->sets_router_bit ? node : setter;
    }
    return setter;
}

void lsext_settle_router_bits(lsext_ted *ted)
{
    LSEXT_EACH (router_bit_use, use, &ted->router_bit_uses) {
        if (use->setter && !use->setter->sets_router_bit)
            use->setter = find_setter(ted, use->domain);
        if (use->is_applied == (use->setter != NULL))
            continue;
        use->is_applied = use->setter;
        LSEXT_EACH (const lsext_system, system, &ted->systems) {
            lsext_node *node = lsext_find_node(system, use->domain);
            if (node)
                apply_router_bit(node, use->is_applied);
        }
    }
}

void lsext_build_node(lsext_ted_builder *builder, lsext_node *node, const lsext_ls_data *ls_data)
{
    lsext_arena *arena = builder->arena;
    node->is_in_db = ls_data->advertisements.length > 0;
    node->is_purged = ls_data->is_purged;
    node->is_implied = ls_data->is_implied;
    node->purge_frame = ls_data->purge_frame;
    node->lacks_data = ls_data->is_incomplete;

    LSEXT_RESERVE(arena, node->gaps, ls_data->gaps.length);
    LSEXT_EACH (const lsext_gap, gap, &ls_data->gaps)
        *LSEXT_NEXT(node->gaps) =
            (lsext_gap){gap->rule, lsext_strdup(arena, gap->text), gap->frame};
    add_unread(arena, node, ls_data);
    /* A pseudonode has only links. Its overload bit is ignored too (RFC 3787, 4). */
    if (lsext_is_pseudonode(node->system))
        return;

    LSEXT_EACH (const lsext_advertisement, adv, &ls_data->advertisements) {
        node->has_node_flags |= adv->has_node_flags;
        node->is_overloaded |= adv->overloaded;
        node->is_attached |= adv->attached;
        node->sets_router_bit |= adv->has_router_bit;
        if (adv->lists_algorithms && !node->lists_algorithms) { /* RFC 8667, 3.2 */
            node->lists_algorithms = true;
            node->algorithms = adv->algorithms;
        }
        if (adv->ip_algorithms && !node->ip_algorithms) /* RFC 9502, 5.1 */
            node->ip_algorithms =
                lsext_memdup(arena, adv->ip_algorithms, sizeof *adv->ip_algorithms);
        node->protocols.known |= adv->protocols.known;
        node->protocols.ipv4 |= adv->protocols.ipv4;
        node->protocols.ipv6 |= adv->protocols.ipv6;
        if (node->srgb.count)
            continue; /* RFC 8667, 3.1: the first SRGB counts */
        LSEXT_RESERVE(arena, node->srgb, adv->srgb.length);
        LSEXT_EACH (const lsext_label_range, range, &adv->srgb)
            *LSEXT_NEXT(node->srgb) = *range;
    }
    add_areas(arena, node, ls_data);
    add_topologies(arena, node, ls_data);
    if (node->domain->protocol == LSEXT_BGPLS_PROTOCOL_OSPFV3 && node->has_node_flags)
        add_router_bit(builder->ted, node);
    add_fads(arena, node, ls_data);
    add_sids(arena, node, ls_data);
}
