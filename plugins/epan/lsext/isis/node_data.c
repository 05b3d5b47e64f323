/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a router says of itself: its name, areas, topologies and capabilities. */
#include "isis/ls_data.h"

#define FAD_HEAD_SIZE 4

static void read_areas(const lsext_lsp_data_reader *reader, lsext_span rest)
{
    while (lsext_span_size(rest)) {
        guint size = (guint)lsext_read_number(reader, &rest, 1);
        if (size == 0 || size > lsext_span_size(rest))
            return;
        lsext_push(reader->arena, &reader->adv->areas,
                   lsext_area_text(reader->arena, reader->bytes->data + rest.offset, size));
        rest.offset += size;
    }
}

static void read_topologies(const lsext_lsp_data_reader *reader, lsext_span rest)
{
    while (lsext_span_size(rest) >= 2) {
        guint word = (guint)lsext_read_number(reader, &rest, 2);
        *LSEXT_APPEND(reader->arena, &reader->adv->topologies, lsext_topology) =
            (lsext_topology){word & LSEXT_TOPOLOGY_MASK, word & LSEXT_ISIS_TOPOLOGY_FLAG_OVERLOAD,
                             word & LSEXT_ISIS_TOPOLOGY_FLAG_ATTACHED};
    }
}

/* RFC 8667, 3.1: flags, then ranges, each a size and a sub-TLV with its first label. Only a
 * router's first such sub-TLV counts. */
static void read_srgb(const lsext_lsp_data_reader *reader, lsext_span rest)
{
    lsext_tlv first;
    if (reader->adv->srgb.length)
        return;
    guint flags =
        lsext_holds(reader->bytes, rest, 1) ? (guint)lsext_read_number(reader, &rest, 1) : 0;
    while (lsext_holds(reader->bytes, rest, 3)) {
        guint32 size = (guint32)lsext_read_number(reader, &rest, 3);
        if (!lsext_next_subtlv(reader, &rest, &first) || first.length != 3)
            return;
        *LSEXT_APPEND(reader->arena, &reader->adv->srgb, lsext_label_range) =
            lsext_label_range_of((guint32)lsext_read_number(reader, &first.value, 3), size, flags);
    }
}

/* False if one is unknown. RFC 9350, 6.4: every bit must be looked at, and only M is defined. */
static bool read_fad_flags(const lsext_lsp_data_reader *reader, lsext_span flags, lsext_fad *fad)
{
    fad->has_flags = true;
    fad->uses_prefix_metric = lsext_span_size(flags) &&
                              (reader->bytes->data[flags.offset] & LSEXT_FAD_FLAG_PREFIX_METRIC);
    for (guint i = flags.offset; i < flags.end; i++)
        if (reader->bytes->data[i] & ~(i == flags.offset ? LSEXT_FAD_FLAG_PREFIX_METRIC : 0))
            return false;
    return true;
}

/* RFC 9350, 6; RFC 9843; RFC 9917, 5 to 7. A constraint of an unknown type or of a wrong length
 * marks the FAD as one that lsext cannot follow. */
static void read_constraint(const lsext_lsp_data_reader *reader, lsext_fad *fad, lsext_tlv tlv)
{
    const char *unknown = NULL;
    if (lsext_fad_colors(fad, tlv.type) && tlv.length % 4 == 0)
        lsext_fad_add_colors(fad, tlv.type,
                             lsext_read_colors(reader->arena, reader->bytes, tlv.value));
    else if (tlv.type == LSEXT_ISIS_FAD_EXCLUDE_SRLG && tlv.length % 4 == 0)
        fad->exclude_srlgs =
            lsext_read_words(reader->arena, reader->bytes, tlv.value.offset, tlv.length / 4);
    else if (tlv.type == LSEXT_ISIS_FAD_MIN_BW && tlv.length == 4)
        fad->min_bandwidth =
            lsext_bandwidth_from_wire((guint32)lsext_read_number(reader, &tlv.value, 4));
    else if (tlv.type == LSEXT_ISIS_FAD_MAX_DELAY && tlv.length == 3)
        fad->max_delay = (lsext_optional){true, (guint32)lsext_read_number(reader, &tlv.value, 3)};
    else if (tlv.type == LSEXT_ISIS_FAD_FLAGS)
        unknown = read_fad_flags(reader, tlv.value, fad) ? NULL : "an unassigned flag";
    /* These two only say how to compute the bandwidth metric, and a FAD with that metric type is
     * not followed anyway. */
    else if (tlv.type != LSEXT_ISIS_FAD_REFERENCE_BW && tlv.type != LSEXT_ISIS_FAD_BW_THRESHOLDS)
        unknown = lsext_printf(reader->arena, "a sub-TLV %u of %u octets", tlv.type, tlv.length);
    if (!fad->unknown)
        fad->unknown = unknown;
}

/* RFC 9350, 5.1. One for an algorithm below 128 is ignored (5.3). */
static void read_fad(const lsext_lsp_data_reader *reader, lsext_span rest)
{
    if (lsext_span_size(rest) < FAD_HEAD_SIZE)
        return;
    const guint8 *head = reader->bytes->data + rest.offset;
    lsext_fad fad = {.algorithm = head[0],
                     .metric_type = head[1],
                     .calculation_type = head[2],
                     .priority = head[3]};
    rest.offset += FAD_HEAD_SIZE;
    if (fad.algorithm < LSEXT_FIRST_FLEX_ALGO ||
        !lsext_tlvs_fill(reader->bytes, rest, LSEXT_TLV_WIDTH_1))
        return;

    lsext_octet_set seen = {0};
    lsext_tlv tlv;
    while (lsext_next_subtlv(reader, &rest, &tlv)) {
        /* RFC 9917, 5 to 7: a reverse admin group of a wrong length is ignored alone. */
        if (tlv.type >= LSEXT_ISIS_FAD_REVERSE_EXCLUDE &&
            tlv.type <= LSEXT_ISIS_FAD_REVERSE_INCLUDE_ALL && tlv.length % 4)
            continue;
        /* RFC 9350, 6.1 to 6.5; RFC 9917, 5 to 7: a FAD that repeats a sub-TLV is ignored. */
        if (!lsext_octet_set_add(&seen, tlv.type) && tlv.type >= LSEXT_ISIS_FAD_EXCLUDE &&
            tlv.type <= LSEXT_ISIS_FAD_REVERSE_INCLUDE_ALL)
            return;
        read_constraint(reader, &fad, tlv);
    }
    *LSEXT_APPEND(reader->arena, &reader->adv->fads, lsext_fad) = fad;
}

/* RFC 9502, 5.1: only Flex-Algos count. */
static const lsext_octet_set *read_ip_algorithms(const lsext_lsp_data_reader *reader,
                                                 lsext_span list)
{
    lsext_octet_set *algorithms = LSEXT_NEW(reader->arena, lsext_octet_set);
    for (guint i = list.offset; i < list.end; i++)
        if (reader->bytes->data[i] >= LSEXT_FIRST_FLEX_ALGO)
            lsext_octet_set_add(algorithms, reader->bytes->data[i]);
    return algorithms;
}

static void read_protocols(const lsext_lsp_data_reader *reader, lsext_span list)
{
    lsext_protocols *protocols = &reader->adv->protocols;
    protocols->known = true;
    for (guint i = list.offset; i < list.end; i++) {
        protocols->ipv4 |= reader->bytes->data[i] == LSEXT_NLPID_IPV4;
        protocols->ipv6 |= reader->bytes->data[i] == LSEXT_NLPID_IPV6;
    }
}

static void read_capability(const lsext_lsp_data_reader *reader, lsext_span rest)
{
    lsext_advertisement *adv = reader->adv;
    lsext_tlv tlv;
    /* RFC 7981, 2: with the D flag it was leaked from level 2, so it is another router's. */
    if (lsext_span_size(rest) < LSEXT_CAPABILITY_HEAD_SIZE ||
        (lsext_read_number(reader, &rest, LSEXT_CAPABILITY_HEAD_SIZE) &
         LSEXT_ISIS_CAPABILITY_FLAG_DOWN))
        return;
    while (lsext_next_subtlv(reader, &rest, &tlv)) {
        if (tlv.type == LSEXT_ISIS_CAPABILITY_FAD) {
            read_fad(reader, tlv.value);
        } else if (tlv.type == LSEXT_ISIS_CAPABILITY_SR) {
            read_srgb(reader, tlv.value);
        } else if (tlv.type == LSEXT_ISIS_CAPABILITY_IP_ALGORITHMS && !adv->ip_algorithms) {
            adv->ip_algorithms = read_ip_algorithms(reader, tlv.value);
        } else if (tlv.type == LSEXT_ISIS_CAPABILITY_SR_ALGORITHMS && !adv->lists_algorithms) {
            /* RFC 8667, 3.2: the first such sub-TLV alone counts. */
            adv->lists_algorithms = true;
            for (guint i = tlv.value.offset; i < tlv.value.end; i++)
                lsext_octet_set_add(&adv->algorithms, reader->bytes->data[i]);
        }
    }
}

void lsext_read_node_tlv(const lsext_lsp_data_reader *reader, const lsext_tlv *tlv)
{
    if (tlv->type == LSEXT_ISIS_TLV_AREA_ADDRESSES && reader->is_first_fragment)
        read_areas(reader, tlv->value);
    else if (tlv->type == LSEXT_ISIS_TLV_TOPOLOGIES && reader->is_first_fragment)
        read_topologies(reader, tlv->value);
    else if (tlv->type == LSEXT_ISIS_TLV_HOSTNAME && !reader->adv->hostname)
        reader->adv->hostname = lsext_hostname_text(
            reader->arena, reader->bytes->data + tlv->value.offset, tlv->length);
    else if (tlv->type == LSEXT_ISIS_TLV_PROTOCOLS)
        read_protocols(reader, tlv->value);
    else if (tlv->type == LSEXT_ISIS_TLV_ROUTER_CAPABILITY)
        read_capability(reader, tlv->value);
}
