/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A node's entries become links: which entries are parts of one, and what the parts add up to. */
#include "model/builder.h"

#define MOST_SHARED_COLOR_SETS 4096

typedef struct {
    const lsext_link_advert *entry;
    const lsext_advert *advert;
} link_part;

typedef struct {
    const lsext_link_advert *first; /* the part that gives its topology and metric */
    const link_part *last;
    GQueue parts; /* link_part */
    lsext_link_ends ends;
    lsext_te te;
    bool has_adj_sid;
    bool may_be_several;
    lsext_srlg_advert *srlgs; /* NULL, or one for each kind, whose neighbour is set if it came */
} draft;

typedef LSEXT_SLICE(draft *) drafts;

/* The later kinds only add to links that the earlier ones have made. */
static int kind_of(const lsext_link_advert *entry)
{
    return entry->attributes_only ? 2 : entry->narrow;
}

static int order_parts(const void *left, const void *right)
{
    const lsext_link_advert *a = ((const link_part *)left)->entry,
                            *b = ((const link_part *)right)->entry;
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->neighbor, b->neighbor));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->topology, b->topology));
    return kind_of(a) - kind_of(b);
}

static bool attributes_repeat(const lsext_attributes *a, const lsext_attributes *b)
{
    return (a->groups.has_group && b->groups.has_group) ||
           (a->groups.has_extended && b->groups.has_extended) ||
           (a->te_metric.known && b->te_metric.known) || (a->min_delay.known && b->min_delay.known);
}

/* Whether no router would have cause to describe one link by both. */
static bool looks_parallel(const draft *link, const link_part *part)
{
    const lsext_link_advert *entry = part->entry;
    const lsext_te *a = &link->te, *b = &entry->te;
    return (link->last->advert == part->advert &&
            link->last->entry->tlv_start == entry->tlv_start) ||
           link->first->metric != entry->metric || (link->has_adj_sid && entry->has_adj_sid) ||
           (a->max.known && b->max.known) || (a->utilized.known && b->utilized.known) ||
           attributes_repeat(&a->plain, &b->plain) ||
           attributes_repeat(&a->flex_algo.values, &b->flex_algo.values);
}

/* RFC 9885 gives entries with no identifiers one key, but parallel links look like that too. */
static draft *link_of_part(drafts parallel, const link_part *part)
{
    const lsext_link_advert *entry = part->entry;
    guint32 id = entry->ends.local.id;
    bool is_identified = lsext_has_identifiers(&entry->ends);
    draft *by_address = NULL, *undecided = NULL;
    guint undecided_count = 0;
    if (entry->is_whole)
        return NULL;
    if (entry->narrow) /* the same link again, for routers that lack wide metrics */
        return parallel.count && !parallel.items[0]->first->narrow ? parallel.items[0] : NULL;
    for (guint i = 0; i < parallel.count; i++) {
        draft *link = parallel.items[i];
        if (id && link->ends.local.id && link->ends.local.id != id)
            continue; /* the usual case, made quick */
        lsext_likeness likeness = lsext_compare_ends(&link->ends, &entry->ends);
        if (likeness == LSEXT_SAME_ID)
            return link;
        if (likeness == LSEXT_SAME_ADDRESS && !by_address)
            by_address = link;
        if (likeness != LSEXT_UNDECIDED)
            continue;
        if (entry->attributes_only) {
            undecided = link;
            undecided_count++;
        } else if (!undecided && !is_identified && !lsext_has_identifiers(&link->ends) &&
                   !entry->bare && !link->first->bare && !looks_parallel(link, part)) {
            undecided = link;
            undecided_count = 1;
        }
    }
    draft *found = by_address ? by_address : undecided_count == 1 ? undecided : NULL;
    if (found && !entry->attributes_only)
        found->may_be_several |= !by_address || looks_parallel(found, part);
    return found;
}

static void add_part(lsext_arena *scratch, draft *link, const link_part *part)
{
    lsext_push(scratch, &link->parts, part);
    link->last = part;
    link->has_adj_sid |= part->entry->has_adj_sid;
    link->may_be_several |= part->entry->may_be_several;
    if (link->parts.length == 1) {
        link->first = part->entry;
        link->ends = part->entry->ends;
        link->te = part->entry->te;
    } else {
        lsext_merge_ends(scratch, &link->ends, &part->entry->ends);
        lsext_merge_te(&link->te, &part->entry->te);
    }
}

static drafts merge_parts(lsext_network *network, lsext_arena *scratch,
                          const lsext_node_facts *facts)
{
    LSEXT_SLICE(link_part) parts = {0};
    guint count = 0;
    LSEXT_EACH (const lsext_advert, advert, &facts->adverts)
        count += advert->links.length;
    if (count > LSEXT_MOST_LINKS_OF_ROUTER) {
        network->database->excess = G_STRINGIFY(LSEXT_MOST_LINKS_OF_ROUTER) " links of one router";
        return (drafts){0};
    }
    LSEXT_RESERVE(scratch, parts, count);
    LSEXT_EACH (const lsext_advert, advert, &facts->adverts)
        LSEXT_EACH (const lsext_link_advert, entry, &advert->links)
            *LSEXT_NEXT(parts) = (link_part){entry, advert};
    LSEXT_SORT(parts, order_parts);

    drafts links = {0};
    guint first = 0;
    LSEXT_RESERVE(scratch, links, count);
    LSEXT_FOR (const link_part, part, parts) {
        if (part != parts.items && (part[-1].entry->neighbor != part->entry->neighbor ||
                                    part[-1].entry->topology != part->entry->topology))
            first = links.count;
        if (links.count - first == LSEXT_MOST_PARALLEL_LINKS) {
            network->database->excess =
                G_STRINGIFY(LSEXT_MOST_PARALLEL_LINKS) " links between two routers";
            return (drafts){0};
        }
        draft *link = link_of_part((drafts){links.items + first, links.count - first}, part);
        if (!link && !part->entry->attributes_only)
            link = *LSEXT_NEXT(links) = LSEXT_NEW(scratch, draft);
        if (link)
            add_part(scratch, link, part);
    }
    return links;
}

static guint first_to(drafts links, lsext_node_id neighbor)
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

/* SRLGs that could be those of several links are given to all, since they can only exclude. */
static void add_srlgs(lsext_arena *scratch, drafts links, const lsext_srlg_advert *advert)
{
    guint first = first_to(links, advert->neighbor), end = first_to(links, advert->neighbor + 1);
    lsext_likeness least = LSEXT_UNDECIDED;
    for (guint i = first; i < end; i++)
        if (lsext_compare_ends(&links.items[i]->ends, &advert->ends) > LSEXT_UNDECIDED)
            least = LSEXT_SAME_ADDRESS;
    for (guint i = first; i < end; i++) {
        draft *link = links.items[i];
        if (lsext_compare_ends(&link->ends, &advert->ends) < least)
            continue;
        if (!link->srlgs)
            link->srlgs = lsext_alloc(scratch, LSEXT_SRLGS_KINDS * sizeof *link->srlgs);
        lsext_srlg_advert *whole = &link->srlgs[advert->kind];
        whole->neighbor = advert->neighbor;
        whole->legacy |= advert->legacy;
        whole->srlgs = lsext_words_in_either(scratch, whole->srlgs, advert->srlgs);
    }
}

/* Most links and members have one of a few sets of colours, and nothing else. NULL if there are too
 * many sets. */
static const lsext_traits *share_colors(lsext_network *network, const lsext_admin_groups *groups)
{
    lsext_key key = LSEXT_KEY(groups->has_group        ? groups->group
                              : groups->extended_words ? groups->extended[0]
                                                       : 0,
                              groups->extended_words == 2 ? groups->extended[1] : 0, 0);
    lsext_traits *traits = lsext_map_get(network->color_sets, key);
    if (traits || lsext_map_size(network->color_sets) == MOST_SHARED_COLOR_SETS)
        return traits;
    traits = lsext_map_ensure(&network->arena, network->color_sets, key, sizeof *traits, NULL);
    *traits =
        (lsext_traits){.has_colors = true, .colors = lsext_colors_of(&network->arena, groups)};
    return traits;
}

static const lsext_traits *keep_traits(lsext_builder *builder, const lsext_attributes *values)
{
    lsext_arena *arena = builder->arena;
    static const lsext_traits none;
    if (!lsext_has_groups(&values->groups) && !values->srlgs.count && !values->te_metric.known &&
        !values->min_delay.known)
        return &none;
    const lsext_admin_groups *groups = &values->groups;
    if (!values->srlgs.count && !values->te_metric.known && !values->min_delay.known &&
        groups->extended_words <= 2) {
        const lsext_traits *shared = share_colors(builder->network, groups);
        if (shared)
            return shared;
    }
    lsext_traits *traits = LSEXT_NEW(arena, lsext_traits);
    *traits =
        (lsext_traits){lsext_has_groups(&values->groups), lsext_colors_of(arena, &values->groups),
                       lsext_words_in_either(arena, values->srlgs, (lsext_words){0}),
                       values->te_metric, values->min_delay};
    return traits;
}

static const lsext_attributes *flex_attributes(const lsext_te *te)
{
    const lsext_application *own = te->flex_algo.present ? &te->flex_algo : &te->any_application;
    return own->legacy || !te->has_asla ? &te->plain : &own->values;
}

lsext_link_traits lsext_traits_of(lsext_builder *builder, const lsext_te *te)
{
    const lsext_traits *plain = keep_traits(builder, &te->plain);
    const lsext_attributes *flex = flex_attributes(te);
    return (lsext_link_traits){plain, flex == &te->plain ? plain : keep_traits(builder, flex),
                               te->has_asla};
}

/* Application-specific SRLGs have masks and an L flag of their own (RFC 9479). */
static lsext_link_traits traits_with_srlgs(lsext_builder *builder, draft *link)
{
    const lsext_srlg_advert *srlgs = link->srlgs;
    if (!srlgs)
        return lsext_traits_of(builder, &link->te);
    link->te.plain.srlgs = srlgs[LSEXT_SRLGS_PLAIN].srlgs;
    lsext_attributes flex = *flex_attributes(&link->te);
    const lsext_srlg_advert *own =
        &srlgs[srlgs[LSEXT_SRLGS_FLEX_ALGO].neighbor ? LSEXT_SRLGS_FLEX_ALGO
                                                     : LSEXT_SRLGS_ANY_APPLICATION];
    if (own->neighbor)
        flex.srlgs = own->legacy ? link->te.plain.srlgs : own->srlgs;
    /* Such SRLGs are as good as an ASLA, unless other values are still taken from the plain ones.
     */
    bool has_others =
        lsext_has_groups(&flex.groups) || flex.te_metric.known || flex.min_delay.known;
    return (lsext_link_traits){keep_traits(builder, &link->te.plain), keep_traits(builder, &flex),
                               link->te.has_asla || (own->neighbor && !has_others)};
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

static void keep_sids(lsext_arena *arena, lsext_link *link, const draft *source)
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

static void keep_link(lsext_builder *builder, lsext_node *node, draft *source)
{
    lsext_arena *arena = builder->arena;
    const lsext_link_advert *first = source->first;
    lsext_link *link = LSEXT_NEXT(node->links);
    *link = (lsext_link){.from = node,
                         .to = lsext_node_of(builder->network, node->domain, first->neighbor),
                         .metric = first->metric,
                         .topology = first->topology,
                         .lacks_metric = first->lacks_metric,
                         .is_narrow = first->narrow,
                         .is_bare = true,
                         .may_be_several = source->may_be_several,
                         .te = {source->te.max, source->te.utilized},
                         .traits = traits_with_srlgs(builder, source)};
    lsext_merge_ends(arena, &link->ends, &source->ends);
    keep_sids(arena, link, source);
    LSEXT_EACH (const link_part, part, &source->parts) {
        link->is_bare &= part->entry->bare;
        link->flexe_sublink |= part->entry->flexe_sublink;
        LSEXT_EACH (const lsext_flexe, flexe, &part->entry->flexe)
            lsext_merge_flexe(arena, &link->flexe, flexe);
        LSEXT_EACH (const lsext_port_advert, port, &part->entry->ports)
            *LSEXT_APPEND(builder->scratch, &builder->port_subtlvs, lsext_port_subtlv) =
                (lsext_port_subtlv){link, port, part->advert->frame};
        lsext_add_source(builder, &link->frames, part->advert->frame);
    }
}

static int order_drafts(const void *left, const void *right)
{
    const draft *a = *(draft *const *)left, *b = *(draft *const *)right;
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->first->neighbor, b->first->neighbor));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->first->topology, b->first->topology));
    LSEXT_ORDER_BY(lsext_order_ends(&a->ends, &b->ends));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->te.max.mbps, b->te.max.mbps));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->first->metric, b->first->metric));
    return LSEXT_COMPARE(b->te.utilized.mbps, a->te.utilized.mbps);
}

void lsext_build_links(lsext_builder *builder, lsext_node *node, const lsext_node_facts *facts)
{
    drafts links = merge_parts(builder->network, builder->scratch, facts);
    LSEXT_EACH (const lsext_advert, advert, &facts->adverts)
        LSEXT_EACH (const lsext_srlg_advert, srlgs, &advert->srlgs)
            add_srlgs(builder->scratch, links, srlgs);
    LSEXT_SORT(links, order_drafts);
    LSEXT_RESERVE(builder->arena, node->links, links.count);
    for (guint i = 0; i < links.count; i++)
        keep_link(builder, node, links.items[i]);
}
