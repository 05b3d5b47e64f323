/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tells where two copies of an LSP differ, so that only what has changed is read again. */
#include "model/lsdb/lsdb_private.h"

typedef enum {
    PREFIX_TLVS, /* those that isis/prefix_data.c reads */
    OTHER_TLVS,
    UNREAD_TLVS
} tlv_class;

static tlv_class class_of(guint type)
{
    switch (type) {
    case LSEXT_ISIS_TLV_SRV6_LOCATOR:
    case LSEXT_ISIS_TLV_IPV4_ALGORITHM:
    case LSEXT_ISIS_TLV_IPV6_ALGORITHM:
    case LSEXT_ISIS_TLV_NARROW_IPV4_REACH:
    case LSEXT_ISIS_TLV_NARROW_EXTERNAL:
    case LSEXT_ISIS_TLV_IPV4_REACH:
    case LSEXT_ISIS_TLV_BINDING:
    case LSEXT_ISIS_TLV_MT_BINDING:
    case LSEXT_ISIS_TLV_MT_IPV4_REACH:
    case LSEXT_ISIS_TLV_IPV6_REACH:
    case LSEXT_ISIS_TLV_MT_IPV6_REACH:
        return PREFIX_TLVS;
    case LSEXT_ISIS_TLV_AUTHENTICATION: /* a digest is new in every copy */
        return UNREAD_TLVS;
    default:
        return OTHER_TLVS;
    }
}

/* The body starts with the octet of flags. */
static lsext_span tlvs_of(const lsext_lsp *lsp)
{
    return lsp ? (lsext_span){lsp->body + 1, lsp->pdu.captured} : (lsext_span){0};
}

/* Takes the next TLV of the class, whole; empty if there is none. What is left when the TLVs do not
 * add up is in every class. */
static lsext_bytes next_of_class(const lsext_lsp *lsp, lsext_span *rest, tlv_class wanted)
{
    while (lsext_span_size(*rest)) {
        const guint8 *tlv = lsp->pdu.data + rest->offset;
        guint left = lsext_span_size(*rest);
        bool is_whole = left >= 2 && left >= 2U + tlv[1];
        guint size = is_whole ? 2U + tlv[1] : left;
        rest->offset += size;
        if (!is_whole || class_of(tlv[0]) == wanted)
            return (lsext_bytes){tlv, size};
    }
    return (lsext_bytes){0};
}

static bool tlvs_differ(const lsext_lsp *old, const lsext_lsp *new, tlv_class wanted)
{
    for (lsext_span old_rest = tlvs_of(old), new_rest = tlvs_of(new);;) {
        lsext_bytes a = next_of_class(old, &old_rest, wanted);
        lsext_bytes b = next_of_class(new, &new_rest, wanted);
        if (!a.captured || a.captured != b.captured || memcmp(a.data, b.data, a.captured) != 0)
            return a.captured || b.captured;
    }
}

static bool is_same_sid(const lsext_prefix *a, const lsext_prefix *b)
{
    return lsext_order_ip_prefixes(&a->ip, &b->ip) == 0 && a->kind == b->kind &&
           a->algorithm == b->algorithm && a->topology == b->topology && a->metric == b->metric &&
           a->value == b->value && a->is_down == b->is_down &&
           a->is_readvertised == b->is_readvertised && a->is_external == b->is_external &&
           a->has_attribute_flags == b->has_attribute_flags && a->is_node == b->is_node &&
           a->is_anycast == b->is_anycast && a->no_php == b->no_php &&
           a->explicit_null == b->explicit_null;
}

/* The TED takes SIDs and locators from the prefix TLVs, and whether any is malformed. */
static bool sids_differ(const lsext_lsdb *lsdb, const lsext_lsp *old, const lsext_lsp *new)
{
    lsext_arena arena = {0};
    lsext_advertisement before = {0}, after = {0};
    if (old)
        lsdb->read(old, lsdb->reader_data, &arena, &before);
    lsdb->read(new, lsdb->reader_data, &arena, &after);
    const GList *a = before.prefixes.head, *b = after.prefixes.head;
    for (; a && b && is_same_sid(a->data, b->data); a = a->next)
        b = b->next;
    bool differ = a || b || g_strcmp0(before.damage, after.damage) != 0;
    lsext_arena_clear(&arena);
    return differ;
}

lsext_lsp_difference lsext_diff_lsps(const lsext_lsdb *lsdb, const lsext_lsp *old,
                                     const lsext_lsp *new)
{
    bool in_prefixes = tlvs_differ(old, new, PREFIX_TLVS);
    bool in_flags = old && old->pdu.data[old->body] != new->pdu.data[new->body];
    return (lsext_lsp_difference){.in_ted = in_flags || tlvs_differ(old, new, OTHER_TLVS) ||
                                            (in_prefixes && sids_differ(lsdb, old, new)),
                                  .in_prefixes = in_prefixes};
}
