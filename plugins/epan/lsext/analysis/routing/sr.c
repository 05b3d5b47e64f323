/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/routing/sr.h"

#include <string.h>

#include "base/codepoints.h"

typedef struct {
    const lsext_system *owner; /* the first to advertise it as its own */
    bool is_anycast;
    const lsext_area *first_area; /* those of other areas are in the index's map */
    GQueue first_advertisements;
} known_prefix;

static lsext_key key_of(const lsext_prefix *prefix)
{
    lsext_key key =
        LSEXT_KEY(0, 0, prefix->ip.length << 1 | (prefix->kind == LSEXT_PREFIX_LOCATOR));
    memcpy(key.word, prefix->ip.address.octets, sizeof prefix->ip.address.octets);
    return key;
}

/* A SID or locator belongs to one algorithm and one topology (RFC 9350, 14.1 and 14.2). */
static bool matches_query(const lsext_prefix_index *index, const lsext_prefix *prefix)
{
    return prefix->algorithm == index->constraints->algorithm &&
           prefix->topology == index->constraints->topology;
}

static void add_advertisement(lsext_prefix_index *index, const lsext_node *node,
                              const lsext_prefix *prefix)
{
    lsext_arena *arena = index->arena;
    known_prefix *known =
        lsext_map_ensure(arena, index->prefixes, key_of(prefix), sizeof *known, NULL);
    if (!known->first_area)
        known->first_area = node->area;
    GQueue *advertisements = known->first_area == node->area
                                 ? &known->first_advertisements
                                 : lsext_map_ensure(arena, index->advertisements,
                                                    LSEXT_KEY_IN(known, (guintptr)node->area, 0),
                                                    sizeof *advertisements, NULL);
    *LSEXT_APPEND(arena, advertisements, lsext_prefix_advertisement) =
        (lsext_prefix_advertisement){node, prefix};
    if (prefix->is_readvertised)
        return;
    known->owner = known->owner ? known->owner : node->system;
    known->is_anycast |= known->owner != node->system;
}

lsext_prefix_index *lsext_prefix_index_new(lsext_arena *arena, const lsext_area_set *area_set,
                                           const lsext_constraints *constraints)
{
    lsext_prefix_index *index = LSEXT_NEW(arena, lsext_prefix_index);
    *index = (lsext_prefix_index){constraints, arena, lsext_map_new(arena), lsext_map_new(arena)};
    LSEXT_EACH (const lsext_area, area, &area_set->areas)
        LSEXT_EACH (const lsext_node, node, &area->nodes)
            LSEXT_FOR (const lsext_prefix, prefix, node->sids)
                if (matches_query(index, prefix))
                    add_advertisement(index, node, prefix);
    return index;
}

const GQueue *lsext_advertisements_of(const lsext_prefix_index *index, const lsext_prefix *prefix,
                                      const lsext_area *area)
{
    const known_prefix *known = lsext_map_get(index->prefixes, key_of(prefix));
    if (known && known->first_area == area)
        return &known->first_advertisements;
    return lsext_map_get(index->advertisements, LSEXT_KEY_IN(known, (guintptr)area, 0));
}

/* How well a prefix identifies its router, or 0 if not at all. A node SID is on a host prefix with
 * the N flag and without the R flag (RFC 8667, 2.1.1.2), which no other router has (RFC 8402, 3.2).
 * lsext also accepts a host prefix that lacks the N flag or is anycast, but not both. Its order is
 * its own: the N flag, then not anycast, then IPv4. */
static guint rank_of(const lsext_prefix_index *index, const lsext_prefix *prefix)
{
    if (!matches_query(index, prefix) || prefix->is_readvertised)
        return 0;
    const known_prefix *known = lsext_map_get(index->prefixes, key_of(prefix));
    bool is_anycast = !known || known->is_anycast, is_ipv4 = lsext_is_ipv4(&prefix->ip.address);
    if (prefix->kind == LSEXT_PREFIX_LOCATOR)
        return is_anycast ? 1 : 2;
    if (prefix->ip.length != (is_ipv4 ? 32 : 128) || (is_anycast && !prefix->is_node))
        return 0;
    /* The N flag counts most, then having one advertiser, then IPv4. */
    return 1 + 4 * prefix->is_node + 2 * !is_anycast + is_ipv4;
}

lsext_node_sids lsext_node_sids_of(const lsext_prefix_index *index, const lsext_node *node)
{
    const lsext_system *router = node->system;
    const lsext_node *levels[] = {node, lsext_other_level(node)};
    const lsext_prefix *best[2] = {NULL, NULL};
    guint ranks[2] = {0, 0};
    for (guint i = 0; i < 2 && levels[i]; i++) {
        LSEXT_FOR (const lsext_prefix, prefix, levels[i]->sids) {
            guint rank = rank_of(index, prefix), kind = prefix->kind == LSEXT_PREFIX_LOCATOR;
            if (rank > ranks[kind]) {
                ranks[kind] = rank;
                best[kind] = prefix;
            }
        }
    }
    return (lsext_node_sids){router, best[0], best[1]};
}

/* The SRGB is advertised in each level apart (RFC 8667, 3.1). If this level has none, lsext takes
 * the router's SRGB from its other level. */
static const lsext_node *node_with_srgb(const lsext_node *node)
{
    const lsext_node *other = node->srgb.count ? NULL : lsext_other_level(node);
    return other ? other : node;
}

guint64 lsext_srgb_size(const lsext_node *node)
{
    guint64 size = 0;
    LSEXT_FOR (const lsext_label_range, range, node_with_srgb(node)->srgb)
        size += range->size;
    return size;
}

/* The index counts through the SRGB's ranges, in the order advertised (RFC 8660, 2.4). lsext does
 * not test the ranges for overlaps or reserved labels (RFC 8660, 2.3). */
static lsext_optional label_at(const lsext_node *node, guint32 index)
{
    LSEXT_FOR (const lsext_label_range, range, node_with_srgb(node)->srgb) {
        if (index < range->size)
            return (lsext_optional){range->first + index <= LSEXT_LABEL_MASK, range->first + index};
        index -= range->size;
    }
    return (lsext_optional){0};
}

lsext_optional lsext_label_toward(const lsext_prefix_index *index, const lsext_node_sids *sids,
                                  const lsext_node *next_hop)
{
    const lsext_prefix *sid = sids->sid;
    if (!sid || !lsext_advertisements_of(index, sid, next_hop->area))
        return (lsext_optional){0};
    bool is_last = next_hop->system == sids->router;
    /* The penultimate hop pops unless P is set; with P and E it sends explicit null (RFC 8667,
     * 2.1.1.3). */
    if (is_last && !sid->no_php)
        return (lsext_optional){true, LSEXT_MPLS_IMPLICIT_NULL};
    if (is_last && sid->explicit_null)
        return (lsext_optional){true, lsext_is_ipv4(&sid->ip.address)
                                          ? LSEXT_MPLS_IPV4_EXPLICIT_NULL
                                          : LSEXT_MPLS_IPV6_EXPLICIT_NULL};
    /* A label in place of an index is local to the router that advertises it (RFC 8667,
     * 2.1.1.1). */
    if (sid->kind == LSEXT_PREFIX_LABEL)
        return (lsext_optional){is_last, sid->value};
    /* The label comes from the next hop's SRGB (RFC 8660, 2.10.1). */
    return label_at(next_hop, sid->value);
}
