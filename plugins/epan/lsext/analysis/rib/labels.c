/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/rib/labels.h"

#include "analysis/routing/sr.h"

/* A SID belongs to one algorithm and one topology (RFC 9350, 14.1). */
static bool fits(const lsext_constraints *constraints, const lsext_prefix *prefix)
{
    return prefix->algorithm == constraints->algorithm && prefix->topology == constraints->topology;
}

/* RFC 8660, 2.5.1: by family, length, prefix, topology and algorithm. */
static int order_fecs(const lsext_prefix *a, const lsext_prefix *b)
{
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->ip.is_ipv6, b->ip.is_ipv6));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->ip.length, b->ip.length));
    LSEXT_ORDER_BY(lsext_order_ip_prefixes(&a->ip, &b->ip));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->topology, b->topology));
    return LSEXT_COMPARE(a->algorithm, b->algorithm);
}

/* RFC 8667, 2.1: a SID of an algorithm that its router does not list is ignored. */
static bool counts(const lsext_node *node, const lsext_prefix *sid)
{
    return lsext_is_prefix_sid(sid) && !node->is_unreachable &&
           (!node->lists_algorithms || sid->algorithm == LSEXT_ALGORITHM_SPF ||
            lsext_octet_set_has(&node->algorithms, sid->algorithm));
}

/* The SID that gets the index in this area, or NULL. Of several, the least FEC does. */
static const lsext_prefix *owner_of_index(lsext_query *query, const lsext_area *area, guint32 index)
{
    bool is_new;
    GHashTable **owners = lsext_cached_value(query, LSEXT_CACHED_INDEXES, (guintptr)area, 0,
                                             sizeof(GHashTable *), &is_new);
    if (is_new) {
        *owners = lsext_hash_table_new(query->arena, NULL, NULL);
        LSEXT_EACH (const lsext_node, node, &area->nodes) {
            LSEXT_FOR (const lsext_prefix, sid, node->sids) {
                if (sid->kind != LSEXT_PREFIX_INDEX || !counts(node, sid))
                    continue;
                const lsext_prefix *owner =
                    g_hash_table_lookup(*owners, GUINT_TO_POINTER(sid->value));
                if (!owner || order_fecs(sid, owner) < 0)
                    g_hash_table_insert(*owners, GUINT_TO_POINTER(sid->value), (void *)sid);
            }
        }
    }
    return g_hash_table_lookup(*owners, GUINT_TO_POINTER(index));
}

/* One area's mappings, in the order of their first FECs. */
typedef struct {
    LSEXT_SLICE(const lsext_prefix *) sorted;
    guint longest_range;
} mapping_index;

static int order_mappings(const void *a, const void *b)
{
    return order_fecs(*(const lsext_prefix *const *)a, *(const lsext_prefix *const *)b);
}

static const mapping_index *mappings_in(lsext_query *query, const lsext_constraints *constraints,
                                        const lsext_area *area)
{
    bool is_new;
    mapping_index *index = lsext_cached_value(query, LSEXT_CACHED_MAPPINGS, (guintptr)area,
                                              (guintptr)constraints, sizeof *index, &is_new);
    if (!is_new)
        return index;
    guint most = 0;
    LSEXT_EACH (const lsext_prefix_entry, entry, &query->prefixes->mappings)
        most += entry->node->area == area;
    LSEXT_RESERVE(query->arena, index->sorted, most);
    LSEXT_EACH (const lsext_prefix_entry, entry, &query->prefixes->mappings) {
        if (entry->node->area == area && !entry->node->is_unreachable &&
            !lsext_is_down(constraints, entry->node->system) && fits(constraints, &entry->prefix)) {
            *LSEXT_NEXT(index->sorted) = &entry->prefix;
            index->longest_range = MAX(index->longest_range, entry->prefix.range);
        }
    }
    LSEXT_SORT(index->sorted, order_mappings);
    return index;
}

/* Sets `sid` to the one that the mappings give the prefix (RFC 8667, 2.4.2). Returns how many
 * different indexes they give it, up to 2. */
static guint find_mapped_sid(lsext_query *query, const lsext_constraints *constraints,
                             const lsext_area *area, const lsext_ip_prefix *prefix,
                             lsext_prefix *sid)
{
    if (query->prefixes->mappings.length == 0)
        return 0;
    const mapping_index *index = mappings_in(query, constraints, area);
    *sid = (lsext_prefix){.ip = *prefix,
                          .kind = LSEXT_PREFIX_MAPPING,
                          .algorithm = (guint8)constraints->algorithm,
                          .topology = constraints->topology};
    guint after = 0, count = 0;
    for (guint end = index->sorted.count; after < end;) {
        guint middle = after + (end - after) / 2;
        if (order_fecs(index->sorted.items[middle], sid) <= 0)
            after = middle + 1;
        else
            end = middle;
    }
    while (after-- && count < 2) {
        const lsext_prefix *mapping = index->sorted.items[after];
        lsext_optional offset = lsext_prefix_offset(&mapping->ip, prefix);
        if (!offset.known || offset.value >= index->longest_range)
            break;
        if (offset.value >= mapping->range)
            continue;
        count += count == 0 || sid->value != mapping->value + offset.value;
        sid->value = mapping->value + offset.value;
        sid->no_php = mapping->no_php;
    }
    return count;
}

bool lsext_is_mapped(lsext_query *query, const lsext_constraints *constraints,
                     const lsext_area *area, const lsext_ip_prefix *prefix)
{
    lsext_prefix sid;
    return find_mapped_sid(query, constraints, area, prefix, &sid) > 0;
}

/* The SIDs of one prefix in one area. */
typedef struct {
    const lsext_prefix_entry *first;
    bool has_two_indexes;
} prefix_sids;

static prefix_sids sids_among(lsext_prefix_entries entries, const lsext_graph *graph)
{
    prefix_sids sids = {0};
    const lsext_prefix *index = NULL;
    for (guint i = 0; i < entries.count; i++) {
        const lsext_prefix_entry *entry = entries.items[i];
        if (entry->node->area != graph->topo.area || !counts(entry->node, &entry->prefix) ||
            !fits(graph->constraints, &entry->prefix) ||
            lsext_is_down(graph->constraints, entry->node->system))
            continue;
        if (!sids.first || (!index && entry->prefix.kind == LSEXT_PREFIX_INDEX))
            sids.first = entry;
        if (entry->prefix.kind == LSEXT_PREFIX_INDEX) {
            index = index ? index : &entry->prefix;
            sids.has_two_indexes |= index->value != entry->prefix.value;
        }
    }
    return sids;
}

/* The next hop's own SID for the prefix comes first, since its flags rule (RFC 8665, 5). */
static prefix_sids find_sid(lsext_query *query, const lsext_route *route, const lsext_hop *hop)
{
    bool is_new = true;
    prefix_sids sids, *all = &sids;
    if (route->entries.count >= LSEXT_MANY_ENTRIES)
        all = lsext_cached_value(query, LSEXT_CACHED_SID, (guintptr)route->entries.items,
                                 (guintptr)hop->graph, sizeof *all, &is_new);
    if (is_new)
        *all = sids_among(route->entries, hop->graph);
    prefix_sids own =
        sids_among(lsext_entries_by(route->entries, hop->neighbor->system), hop->graph);
    return (prefix_sids){own.first ? own.first : all->first, all->has_two_indexes};
}

bool lsext_has_sid(lsext_query *query, const lsext_route *route, const lsext_hop *hop)
{
    return find_sid(query, route, hop).first != NULL;
}

/* RFC 8667, 2.4.4.2; RFC 8665, 5: with a mapped SID, the label is popped only if the next hop is
 * known to have the prefix itself. */
static bool pops_mapped_sid(lsext_prefix_entries entries, const lsext_node *next,
                            const lsext_prefix *sid)
{
    entries = lsext_entries_by(entries, next->system);
    for (guint i = 0; i < entries.count; i++) {
        const lsext_prefix *prefix = &entries.items[i]->prefix;
        if (entries.items[i]->node == next && prefix->kind == LSEXT_PREFIX_REACHABILITY)
            return prefix->has_attribute_flags || !next->domain->level ? lsext_is_native(prefix)
                                                                       : !sid->no_php;
    }
    return false;
}

static lsext_optional label_toward(const lsext_node *next, const lsext_prefix *sid, bool is_last)
{
    /* The penultimate hop pops unless P is set; with P and E it sends explicit null (RFC 8667,
     * 2.1.1.3). */
    if (is_last && !sid->no_php)
        return (lsext_optional){true, LSEXT_MPLS_IMPLICIT_NULL};
    if (is_last && sid->explicit_null)
        return (lsext_optional){true, sid->ip.is_ipv6 ? LSEXT_MPLS_IPV6_EXPLICIT_NULL
                                                      : LSEXT_MPLS_IPV4_EXPLICIT_NULL};
    /* A label in place of an index is local to the router that advertises it (RFC 8667,
     * 2.1.1.1). */
    if (sid->kind == LSEXT_PREFIX_LABEL)
        return (lsext_optional){is_last, sid->value};
    /* The label comes from the next hop's SRGB (RFC 8660, 2.10.1). */
    return lsext_label_at(next, sid->value);
}

/* A router would not send labelled traffic to a next hop that has no label for the SID, unless it
 * has one from elsewhere, such as LDP (RFC 8660, 2.10.1). lsext keeps the hop, as plain IP does. */
lsext_optional lsext_label_of(lsext_query *query, const lsext_route *route, const lsext_hop *hop)
{
    lsext_prefix_entries entries = route->entries;
    const lsext_node *next = hop->neighbor;
    const lsext_prefix *routed = route->winners.items[0].prefix;
    if (entries.count == 0 || (routed && (routed->kind == LSEXT_PREFIX_LOCATOR ||
                                          routed->kind == LSEXT_PREFIX_IP_ALGORITHM)))
        return (lsext_optional){0};
    prefix_sids sids = find_sid(query, route, hop);
    const lsext_prefix_entry *own = sids.first;
    if (sids.has_two_indexes) {
        lsext_add_caveat(query->caveats, LSEXT_CAVEAT_SIDS_DISAGREE, own->node->system, NULL);
        return (lsext_optional){0};
    }
    lsext_prefix sid = own ? own->prefix : (lsext_prefix){0};
    guint indexes = own ? 1
                        : find_mapped_sid(query, hop->graph->constraints, next->area,
                                          lsext_prefix_in(entries), &sid);
    if (indexes == 0)
        return (lsext_optional){0};
    /* RFC 8660, 2.6: a prefix that loses its label is sent with none. */
    const lsext_prefix *owner =
        sid.kind == LSEXT_PREFIX_LABEL ? NULL : owner_of_index(query, next->area, sid.value);
    if (indexes > 1 || (owner && order_fecs(owner, &sid) != 0)) {
        lsext_add_caveat(query->caveats, LSEXT_CAVEAT_SID_COLLISION,
                         (own ? own->node : route->winners.items[0].node)->system, NULL);
        return (lsext_optional){0};
    }
    if (!own)
        sid.no_php = !pops_mapped_sid(entries, next, &sid);
    lsext_optional label = label_toward(next, &sid, own ? own->node == next : !sid.no_php);
    if (!label.known)
        lsext_add_caveat(query->caveats, LSEXT_CAVEAT_NO_LABEL, next->system, NULL);
    else if (label.value > LSEXT_LAST_RESERVED_LABEL && lsext_node_with_srgb(next) != next)
        lsext_add_caveat(query->caveats, LSEXT_CAVEAT_BORROWED_SRGB, next->system, NULL);
    if (label.known && label.value != LSEXT_MPLS_IMPLICIT_NULL && next->srgb.count &&
        (sid.ip.is_ipv6 ? next->srgb.items[0].is_for_ipv4_alone
                        : next->srgb.items[0].is_for_ipv6_alone))
        lsext_add_caveat(query->caveats, LSEXT_CAVEAT_SR_LACKS_FAMILY, next->system, NULL);
    return label;
}
