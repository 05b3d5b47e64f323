/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Merges a node's neighbour entries into links. One link may be advertised in several parts
 * (RFC 9885), and parallel links lead to one neighbour too, so the question is which entries
 * belong together. docs/network.md lists lsext's rules for that. */
#include "model/data/link_index.h"
#include "model/ted/build_private.h"

/* A neighbour entry, and the LSP or NLRI that it is in. */
typedef struct {
    const lsext_link_advertisement *entry;
    const lsext_advertisement *adv;
} link_part;

/* A link while its parts are being collected. */
typedef struct {
    const lsext_link_advertisement *first; /* the part that gives its topology and metric */
    const link_part *last;
    GQueue parts; /* link_part */
    lsext_link_descriptors descriptors;
    lsext_te te;
    bool has_adj_sid;
    bool may_be_several;
    bool has_tlv_138; /* one that names it for certain */
    /* NULL, or one for each kind, whose `neighbor` is set if that kind was advertised. */
    lsext_srlg_advertisement *srlgs;
} merged_link;

typedef LSEXT_SLICE(merged_link *) merged_links;

/* Wide entries come first. Narrow ones and TLVs 23 and 223 (RFC 5311, 4.5) come later, since
 * they add to the links that those have made. */
static int rank_of(const lsext_link_advertisement *entry)
{
    return entry->attributes_only ? 2 : entry->narrow;
}

static int order_parts(const void *left, const void *right)
{
    const lsext_link_advertisement *a = ((const link_part *)left)->entry,
                                   *b = ((const link_part *)right)->entry;
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->neighbor, b->neighbor));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->topology, b->topology));
    return rank_of(a) - rank_of(b);
}

static bool attributes_repeat(const lsext_te_values *a, const lsext_te_values *b)
{
    return (a->groups.has_group && b->groups.has_group) ||
           (a->groups.has_extended && b->groups.has_extended) ||
           (a->te_metric.known && b->te_metric.known) || (a->min_delay.known && b->min_delay.known);
}

/* Whether the part looks like another link's: a router that split one link would not put both
 * parts in one TLV, change the metric, or repeat an attribute. */
static bool looks_parallel(const merged_link *link, const link_part *part)
{
    const lsext_link_advertisement *entry = part->entry;
    const lsext_te *a = &link->te, *b = &entry->te;
    return (link->last->adv == part->adv && link->last->entry->tlv_start == entry->tlv_start) ||
           link->first->metric != entry->metric || (link->has_adj_sid && entry->has_adj_sid) ||
           (a->max.known && b->max.known) || (a->utilized.known && b->utilized.known) ||
           attributes_repeat(&a->plain, &b->plain) ||
           attributes_repeat(&a->flex_algo.values, &b->flex_algo.values);
}

static lsext_indexed_link *only_undecided(lsext_link_index *parallel,
                                          const lsext_link_descriptors *descriptors)
{
    lsext_link_search search;
    lsext_link_search_start(&search, parallel, descriptors, LSEXT_SEARCH_UNDECIDED);
    lsext_indexed_link *found = lsext_link_search_next(&search);
    return found && lsext_link_search_next(&search) ? NULL : found;
}

/* RFC 9885 gives entries with no identifiers one key, but parallel links look like that too. */
static lsext_indexed_link *link_without_identifiers(lsext_link_index *parallel,
                                                    const link_part *part)
{
    lsext_link_search search;
    lsext_link_search_start(&search, parallel, &part->entry->descriptors, LSEXT_SEARCH_UNDECIDED);
    for (lsext_indexed_link *found; (found = lsext_link_search_next(&search));) {
        merged_link *link = found->link;
        if (!lsext_has_identifiers(&link->descriptors) && !link->first->bare &&
            !looks_parallel(link, part)) {
            link->may_be_several = true;
            return found;
        }
    }
    return NULL;
}

/* The link that the entry is a part of, or NULL if it is of none so far. */
static lsext_indexed_link *link_of_part(lsext_link_index *parallel, const link_part *part)
{
    const lsext_link_advertisement *entry = part->entry;
    if (!parallel->count || entry->is_whole)
        return NULL;
    if (entry->narrow) /* the same link again, for routers that lack wide metrics */
        return ((merged_link *)parallel->first->link)->first->narrow ? NULL : parallel->first;
    lsext_link_search search;
    lsext_indexed_link *by_address = NULL;
    lsext_link_search_start(&search, parallel, &entry->descriptors, LSEXT_SEARCH_SAME);
    for (lsext_indexed_link *found; (found = lsext_link_search_next(&search));) {
        if (search.match_level == LSEXT_MATCH_ID)
            return found;
        if (!by_address)
            by_address = found;
    }
    if (entry->attributes_only)
        return by_address ? by_address : only_undecided(parallel, &entry->descriptors);
    if (by_address) {
        merged_link *link = by_address->link;
        link->may_be_several |= looks_parallel(link, part);
        return by_address;
    }
    return entry->bare || lsext_has_identifiers(&entry->descriptors)
               ? NULL
               : link_without_identifiers(parallel, part);
}

static guint count_identifiers(const lsext_link_descriptors *descriptors)
{
    return !!descriptors->local.id + !!descriptors->remote.id + descriptors->local.address_count +
           descriptors->remote.address_count;
}

static void add_part(lsext_arena *scratch, merged_link *link, const link_part *part)
{
    lsext_push(scratch, &link->parts, part);
    link->last = part;
    link->has_adj_sid |= part->entry->has_adj_sid;
    link->may_be_several |= part->entry->may_be_several;
    if (link->parts.length == 1) {
        link->first = part->entry;
        link->descriptors = part->entry->descriptors;
        link->te = part->entry->te;
    } else {
        lsext_merge_descriptors(scratch, &link->descriptors, &part->entry->descriptors);
        lsext_merge_te(&link->te, &part->entry->te);
    }
}

static int order_by_position(const void *a, const void *b)
{
    return LSEXT_COMPARE((guintptr)a, (guintptr)b); /* parts, which are in one array */
}

/* Leaves `other` with no parts. */
static void join_links(lsext_arena *scratch, merged_link *link, merged_link *other,
                       lsext_match_level match_level)
{
    GQueue parts = link->parts;
    bool may_be_several = link->may_be_several || other->may_be_several;
    LSEXT_EACH (const link_part, part, &other->parts) {
        may_be_several |= match_level == LSEXT_MATCH_ADDRESS && looks_parallel(link, part);
        lsext_push(scratch, &parts, part);
    }
    lsext_sort_list(&parts, order_by_position);
    *link = (merged_link){.may_be_several = may_be_several};
    *other = (merged_link){0};
    LSEXT_EACH (const link_part, part, &parts)
        add_part(scratch, link, part);
}

/* A link that has gained an identifier may prove to be the same as another, which was known only
 * by that identifier. */
static void join_duplicates(lsext_link_index *parallel, lsext_indexed_link *known)
{
    for (;;) {
        lsext_link_search search;
        lsext_link_index_update(parallel, known);
        lsext_link_search_start(&search, parallel, known->descriptors, LSEXT_SEARCH_SAME);
        lsext_indexed_link *other = lsext_link_search_next(&search);
        if (other == known)
            other = lsext_link_search_next(&search);
        if (!other)
            return;
        lsext_indexed_link *later = other->number > known->number ? other : known;
        known = later == known ? other : known;
        later->is_taken = true;
        join_links(parallel->arena, known->link, later->link, search.match_level);
    }
}

static merged_links merge_parts(lsext_ted *ted, lsext_arena *scratch, const lsext_ls_data *ls_data)
{
    LSEXT_SLICE(link_part) parts = {0};
    guint count = 0;
    LSEXT_EACH (const lsext_advertisement, adv, &ls_data->advertisements)
        count += adv->links.length;
    if (count > LSEXT_MAX_LINKS_OF_ROUTER) {
        ted->database->exceeded_limit =
            G_STRINGIFY(LSEXT_MAX_LINKS_OF_ROUTER) " links of one router";
        return (merged_links){0};
    }
    LSEXT_RESERVE(scratch, parts, count);
    LSEXT_EACH (const lsext_advertisement, adv, &ls_data->advertisements)
        LSEXT_EACH (const lsext_link_advertisement, entry, &adv->links)
            *LSEXT_NEXT(parts) = (link_part){entry, adv};
    LSEXT_SORT(parts, order_parts);

    merged_links links = {0};
    lsext_link_index parallel;
    LSEXT_RESERVE(scratch, links, count);
    LSEXT_FOR (const link_part, part, parts) {
        if (part == parts.items || part[-1].entry->neighbor != part->entry->neighbor ||
            part[-1].entry->topology != part->entry->topology)
            lsext_link_index_reset(&parallel, scratch);
        if (parallel.count == LSEXT_MAX_PARALLEL_LINKS) {
            ted->database->exceeded_limit =
                G_STRINGIFY(LSEXT_MAX_PARALLEL_LINKS) " links between two routers";
            return (merged_links){0};
        }
        lsext_indexed_link *known = link_of_part(&parallel, part);
        if (known) {
            guint identifiers = count_identifiers(known->descriptors);
            add_part(scratch, known->link, part);
            if (count_identifiers(known->descriptors) > identifiers)
                join_duplicates(&parallel, known);
        } else if (!part->entry->attributes_only) {
            merged_link *link = *LSEXT_NEXT(links) = LSEXT_NEW(scratch, merged_link);
            add_part(scratch, link, part);
            lsext_link_index_add(&parallel, &link->descriptors, link);
        }
    }
    guint kept = 0;
    for (guint i = 0; i < links.count; i++)
        if (links.items[i]->first)
            links.items[kept++] = links.items[i];
    return (merged_links){links.items, kept};
}

/* The index of the first link to the neighbour. */
static guint first_to(merged_links links, lsext_node_id neighbor)
{
    guint low = 0;
    for (guint high = links.count; low < high;) {
        guint middle = low + (high - low) / 2;
        if (links.items[middle]->first->neighbor < neighbor)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Only a TLV 139 names its link by IPv6 addresses and has plain SRLGs. */
static bool is_tlv_139(const lsext_srlg_advertisement *adv)
{
    const lsext_address *address = lsext_end_address(&adv->descriptors.local);
    return adv->kind == LSEXT_SRLGS_PLAIN && address && !lsext_is_ipv4(address);
}

static bool attach_srlgs(lsext_link_index *parallel, const lsext_srlg_advertisement *adv,
                         lsext_search_kind sought)
{
    lsext_arena *scratch = parallel->arena;
    lsext_link_search search;
    bool is_attached = false;
    lsext_link_search_start(&search, parallel, &adv->descriptors, sought);
    for (const lsext_indexed_link *found; (found = lsext_link_search_next(&search));
         is_attached = true) {
        merged_link *link = found->link;
        if (!link->srlgs)
            link->srlgs = lsext_alloc(scratch, LSEXT_SRLGS_KINDS * sizeof *link->srlgs);
        lsext_srlg_advertisement *whole = &link->srlgs[adv->kind];
        /* RFC 6119, 4.4: where a link has both, its TLV 138 counts and its TLV 139 does not. */
        if (is_tlv_139(adv)) {
            if (link->has_tlv_138)
                continue;
        } else if (adv->kind == LSEXT_SRLGS_PLAIN && sought == LSEXT_SEARCH_SAME &&
                   !link->has_tlv_138) {
            link->has_tlv_138 = true;
            whole->srlgs = (lsext_words){0};
        }
        whole->neighbor = adv->neighbor;
        whole->legacy |= adv->legacy;
        whole->srlgs = lsext_words_in_either(scratch, whole->srlgs, adv->srlgs);
    }
    return is_attached;
}

/* SRLGs that could be those of several links are attached to all. That is the cautious reading,
 * since an SRLG can only exclude a link. */
static void add_srlgs(lsext_arena *scratch, merged_links links, const lsext_ls_data *ls_data)
{
    lsext_map *by_neighbor = NULL;
    LSEXT_EACH (const lsext_advertisement, adv, &ls_data->advertisements) {
        LSEXT_EACH (const lsext_srlg_advertisement, srlgs, &adv->srlgs) {
            if (!by_neighbor)
                by_neighbor = lsext_map_new(scratch);
            lsext_link_index *parallel = lsext_map_ensure(
                scratch, by_neighbor, LSEXT_KEY(srlgs->neighbor, 0, 0), sizeof *parallel, NULL);
            if (!parallel->arena) {
                parallel->arena = scratch;
                for (guint i = first_to(links, srlgs->neighbor);
                     i < links.count && links.items[i]->first->neighbor == srlgs->neighbor; i++)
                    lsext_link_index_add(parallel, &links.items[i]->descriptors, links.items[i]);
            }
            if (!attach_srlgs(parallel, srlgs, LSEXT_SEARCH_SAME))
                attach_srlgs(parallel, srlgs, LSEXT_SEARCH_UNDECIDED);
        }
    }
}

void lsext_merge_flexe(lsext_arena *arena, lsext_flexes *whole, const lsext_flexe *part)
{
    guint before = 0;
    LSEXT_FOR (const lsext_flexe, known, *whole) {
        if (known->granularity == part->granularity)
            return;
        before += known->granularity < part->granularity;
    }
    lsext_flexe *items = lsext_alloc(arena, (whole->count + 1) * sizeof *items);
    for (guint i = 0; i < whole->count; i++)
        items[i + (i >= before)] = whole->items[i];
    items[before] = *part;
    *whole = (lsext_flexes){items, whole->count + 1};
}

static void add_sids(lsext_arena *arena, lsext_link *link, const merged_link *source)
{
    guint count = 0;
    LSEXT_EACH (const link_part, part, &source->parts)
        count += part->entry->sids.length;
    if (count == 0)
        return;
    LSEXT_RESERVE(arena, link->sids, count);
    LSEXT_EACH (const link_part, part, &source->parts)
        LSEXT_EACH (const lsext_sid, sid, &part->entry->sids)
            *LSEXT_NEXT(link->sids) = *sid;
}

static void add_link(lsext_ted_builder *builder, lsext_node *node, merged_link *source)
{
    lsext_arena *arena = builder->arena;
    const lsext_link_advertisement *first = source->first;
    lsext_link *link = LSEXT_NEXT(node->links);
    *link = (lsext_link){.from = node,
                         .to = lsext_node_of(builder->ted, node->domain, first->neighbor),
                         .metric = first->metric,
                         .topology = first->topology,
                         .lacks_metric = first->lacks_metric,
                         .is_narrow = first->narrow,
                         .is_bare = true,
                         .may_be_several = source->may_be_several,
                         .te = {source->te.max, source->te.utilized},
                         .attrs = lsext_link_attrs_of(builder, &source->te, source->srlgs)};
    lsext_merge_descriptors(arena, &link->descriptors, &source->descriptors);
    add_sids(arena, link, source);
    LSEXT_EACH (const link_part, part, &source->parts) {
        link->is_bare &= part->entry->bare;
        link->flexe_sublink |= part->entry->flexe_sublink;
        LSEXT_EACH (const lsext_flexe, flexe, &part->entry->flexe)
            lsext_merge_flexe(arena, &link->flexe, flexe);
        LSEXT_EACH (const lsext_port_advertisement, port, &part->entry->ports)
            *LSEXT_APPEND(builder->scratch, &builder->port_subtlvs, lsext_port_subtlv) =
                (lsext_port_subtlv){link, port, part->adv->frame};
        lsext_builder_add_frame(builder, &link->frames, part->adv->frame);
    }
}

static int order_links(const void *left, const void *right)
{
    const merged_link *a = *(merged_link *const *)left, *b = *(merged_link *const *)right;
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->first->neighbor, b->first->neighbor));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->first->topology, b->first->topology));
    LSEXT_ORDER_BY(lsext_order_descriptors(&a->descriptors, &b->descriptors));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->te.max.mbps, b->te.max.mbps));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->first->metric, b->first->metric));
    return LSEXT_COMPARE(b->te.utilized.mbps, a->te.utilized.mbps);
}

void lsext_build_links(lsext_ted_builder *builder, lsext_node *node, const lsext_ls_data *ls_data)
{
    merged_links links = merge_parts(builder->ted, builder->scratch, ls_data);
    add_srlgs(builder->scratch, links, ls_data);
    LSEXT_SORT(links, order_links);
    LSEXT_RESERVE(builder->arena, node->links, links.count);
    for (guint i = 0; i < links.count; i++)
        add_link(builder, node, links.items[i]);
}
