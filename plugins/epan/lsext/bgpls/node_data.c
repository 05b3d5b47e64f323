/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The attributes of a node (RFC 7752, 3.3.1; RFC 9085, 2.1; RFC 9351). */
#include "bgpls/attribute.h"

/* The least that a range of the SRGB has: a size in 3 octets, and a TLV with a label. */
#define RANGE_SIZE 10

/* RFC 7752, 3.2.1.5. The top bits are reserved. For IS-IS lsext reads them as the O and A flags
 * of RFC 5120, 7.1; no other protocol has such flags. */
static void read_topologies(const lsext_attribute_reader *reader, const lsext_tlv *tlv)
{
    for (guint offset = 0; offset < tlv->length; offset += 2) {
        guint value = lsext_value_at(reader, tlv, offset, 2);
        if (!reader->nlri->domain.level)
            value &= LSEXT_TOPOLOGY_MASK;
        *LSEXT_APPEND(reader->arena, &reader->parsed->adv.topologies, lsext_topology) =
            (lsext_topology){value & LSEXT_TOPOLOGY_MASK, value & LSEXT_ISIS_TOPOLOGY_FLAG_OVERLOAD,
                             value & LSEXT_ISIS_TOPOLOGY_FLAG_ATTACHED};
    }
}

/* RFC 9085, 2.1.2: flags and a reserved octet, then the ranges. */
static void read_srgb(const lsext_attribute_reader *reader, const lsext_tlv *tlv)
{
    /* Some speakers send the label in 4 octets. */
    for (guint offset = 2; offset < tlv->length;) {
        guint size =
            offset + RANGE_SIZE <= tlv->length ? lsext_value_at(reader, tlv, offset + 5, 2) : 0;
        if (!lsext_check_length(reader, tlv,
                                (size == 3 || size == 4) && offset + 7 + size <= tlv->length))
            return;
        *LSEXT_APPEND(reader->arena, &reader->parsed->adv.srgb, lsext_label_range) =
            lsext_label_range_of(lsext_value_at(reader, tlv, offset + 7, size),
                                 lsext_value_at(reader, tlv, offset, 3),
                                 lsext_value_at(reader, tlv, 0, 1));
        offset += 7 + size;
    }
}

/* Reads one sub-TLV of a FAD. Returns why lsext cannot follow it, or NULL. */
static const char *read_constraint(const lsext_attribute_reader *reader, const lsext_tlv *tlv,
                                   lsext_fad *fad)
{
    guint rule = tlv->type == LSEXT_BGPLS_TLV_FAD_EXCLUDE       ? LSEXT_ISIS_FAD_EXCLUDE
                 : tlv->type == LSEXT_BGPLS_TLV_FAD_INCLUDE_ANY ? LSEXT_ISIS_FAD_INCLUDE_ANY
                 : tlv->type == LSEXT_BGPLS_TLV_FAD_INCLUDE_ALL ? LSEXT_ISIS_FAD_INCLUDE_ALL
                                                                : 0;
    if (rule || tlv->type == LSEXT_BGPLS_TLV_FAD_EXCLUDE_SRLG) {
        if (!lsext_check_length(reader, tlv, tlv->length % 4 == 0))
            return lsext_printf(reader->arena, "a malformed TLV %u", tlv->type);
        if (rule)
            lsext_fad_add_colors(fad, rule,
                                 lsext_read_colors(reader->arena, reader->bytes, tlv->value));
        else
            fad->exclude_srlgs =
                lsext_read_words(reader->arena, reader->bytes, tlv->value.offset, tlv->length / 4);
        return NULL;
    }
    if (tlv->type == LSEXT_BGPLS_TLV_FAD_UNSUPPORTED)
        return "a rule that the speaker could not export (TLV 1046)";
    if (tlv->type != LSEXT_BGPLS_TLV_FAD_FLAGS)
        return lsext_printf(reader->arena, "TLV %u", tlv->type);
    fad->has_flags = true;
    fad->uses_prefix_metric =
        tlv->length && (lsext_value_at(reader, tlv, 0, 1) & LSEXT_FAD_FLAG_PREFIX_METRIC);
    for (guint i = 0; i < tlv->length; i++)
        if (lsext_value_at(reader, tlv, i, 1) & ~(i ? 0U : LSEXT_FAD_FLAG_PREFIX_METRIC))
            return "a flag other than M";
    return NULL;
}

static void read_fad(const lsext_attribute_reader *reader, const lsext_tlv *tlv)
{
    const guint8 *head = reader->bytes->data + tlv->value.offset;
    if (head[0] < LSEXT_FIRST_FLEX_ALGO)
        return;
    lsext_fad *fad = LSEXT_APPEND(reader->arena, &reader->parsed->adv.fads, lsext_fad);
    *fad = (lsext_fad){.algorithm = head[0],
                       .metric_type = head[1],
                       .calculation_type = head[2],
                       .priority = head[3]};
    lsext_span rest = {tlv->value.offset + 4, tlv->value.end};
    if (!lsext_check_length(reader, tlv, lsext_tlvs_fill(reader->bytes, rest, LSEXT_TLV_WIDTH_2)))
        fad->unknown = "rules whose lengths do not add up";
    lsext_tlv constraint;
    while (lsext_next_attribute_tlv(reader, &rest, &constraint)) {
        const char *unknown = read_constraint(reader, &constraint, fad);
        if (!fad->unknown)
            fad->unknown = unknown;
    }
}

static void read_node_tlv(const lsext_attribute_reader *reader, const lsext_tlv *tlv)
{
    lsext_advertisement *adv = &reader->parsed->adv;
    const guint8 *value = reader->bytes->data + tlv->value.offset;
    switch (tlv->type) {
    case LSEXT_BGPLS_TLV_TOPOLOGY:
        if (lsext_check_length(reader, tlv, tlv->length % 2 == 0))
            read_topologies(reader, tlv);
        break;
    case LSEXT_BGPLS_TLV_NODE_FLAGS:
        if (lsext_check_length(reader, tlv, tlv->length == 1)) {
            adv->has_node_flags = true;
            adv->overloaded = *value & LSEXT_BGPLS_NODE_FLAG_OVERLOAD;
            adv->attached = *value & LSEXT_BGPLS_NODE_FLAG_ATTACHED;
            adv->has_router_bit = *value & LSEXT_BGPLS_NODE_FLAG_ROUTER;
        }
        break;
    case LSEXT_BGPLS_TLV_NODE_NAME:
        if (!adv->hostname)
            adv->hostname = lsext_hostname_text(reader->arena, value, tlv->length);
        break;
    case LSEXT_BGPLS_TLV_ISIS_AREA:
        if (tlv->length && lsext_check_length(reader, tlv, tlv->length <= 20))
            lsext_push(reader->arena, &adv->areas,
                       lsext_area_text(reader->arena, value, tlv->length));
        break;
    case LSEXT_BGPLS_TLV_SR_CAPABILITIES:
        if (!adv->srgb.length)
            read_srgb(reader, tlv);
        break;
    case LSEXT_BGPLS_TLV_SR_ALGORITHMS:
        /* RFC 8667, 3.2; RFC 8665, 3.1: the first alone counts. */
        for (guint i = 0; i < tlv->length && !adv->lists_algorithms; i++)
            lsext_octet_set_add(&adv->algorithms, value[i]);
        adv->lists_algorithms = true;
        break;
    case LSEXT_BGPLS_TLV_FAD:
        if (lsext_check_length(reader, tlv, tlv->length >= 4))
            read_fad(reader, tlv);
        break;
    default:
        break;
    }
}

void lsext_read_node_data(const lsext_attribute_reader *reader)
{
    lsext_span rest = {0, reader->bytes->captured};
    lsext_tlv tlv;
    while (lsext_next_attribute_tlv(reader, &rest, &tlv))
        read_node_tlv(reader, &tlv);
}
