/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What an LSP says of links outside TLVs 22 and 222: narrow metrics and SRLGs. */
#include "isis/ls_data.h"

#define NARROW_METRICS_SIZE 4

/* ISO 10589, 9.8: four metrics and a neighbour each. Only the default metric is read. */
static void read_narrow_neighbors(const lsext_lsp_data_reader *reader, lsext_span rest)
{
    /* The first octet is the virtual flag. */
    for (rest.offset++;
         lsext_holds(reader->bytes, rest, NARROW_METRICS_SIZE + LSEXT_NODE_ID_SIZE);) {
        lsext_link_advertisement *link =
            LSEXT_APPEND(reader->arena, &reader->adv->links, lsext_link_advertisement);
        link->metric =
            lsext_read_number(reader, &rest, NARROW_METRICS_SIZE) >> 24 & LSEXT_NARROW_METRIC_MASK;
        link->neighbor = lsext_read_number(reader, &rest, LSEXT_NODE_ID_SIZE);
        link->narrow = link->bare = true;
    }
}

static void take_address(const lsext_lsp_data_reader *reader, lsext_span *rest, guint size,
                         lsext_link_end *end)
{
    lsext_end_add_address(reader->arena, end,
                          lsext_address_of(reader->bytes->data + rest->offset, size));
    rest->offset += size;
}

static void take_ids(const lsext_lsp_data_reader *reader, lsext_span *rest,
                     lsext_link_descriptors *descriptors)
{
    descriptors->local.id = (guint32)lsext_read_number(reader, rest, 4);
    descriptors->remote.id = (guint32)lsext_read_number(reader, rest, 4);
}

static void add_srlgs(const lsext_lsp_data_reader *reader, lsext_srlg_advertisement adv,
                      lsext_span values)
{
    adv.srlgs =
        lsext_read_words(reader->arena, reader->bytes, values.offset, lsext_span_size(values) / 4);
    *LSEXT_APPEND(reader->arena, &reader->adv->srlgs, lsext_srlg_advertisement) = adv;
}

/* RFC 5307, 1.4: a numbered link is named by its two addresses, and another by its two IDs. */
static void read_ipv4_srlgs(const lsext_lsp_data_reader *reader, lsext_span rest)
{
    if (lsext_span_size(rest) < LSEXT_NODE_ID_SIZE + 1 + 2 * 4)
        return;
    lsext_srlg_advertisement adv = {.neighbor =
                                        lsext_read_number(reader, &rest, LSEXT_NODE_ID_SIZE)};
    if (lsext_read_number(reader, &rest, 1) & LSEXT_ISIS_SRLG_FLAG_NUMBERED) {
        take_address(reader, &rest, 4, &adv.descriptors.local);
        take_address(reader, &rest, 4, &adv.descriptors.remote);
    } else {
        take_ids(reader, &rest, &adv.descriptors);
    }
    add_srlgs(reader, adv, rest);
}

/* RFC 6119, 4.4: the neighbour's address is optional, and a TLV with any other flag is ignored. */
static void read_ipv6_srlgs(const lsext_lsp_data_reader *reader, lsext_span rest)
{
    if (lsext_span_size(rest) < LSEXT_NODE_ID_SIZE + 1)
        return;
    lsext_srlg_advertisement adv = {.neighbor =
                                        lsext_read_number(reader, &rest, LSEXT_NODE_ID_SIZE)};
    guint flags = (guint)lsext_read_number(reader, &rest, 1);
    bool has_remote = flags == LSEXT_ISIS_IPV6_SRLG_FLAG_NEIGHBOR;
    if ((flags && !has_remote) || lsext_span_size(rest) < (has_remote ? 2 * 16U : 16U))
        return;
    take_address(reader, &rest, 16, &adv.descriptors.local);
    if (has_remote)
        take_address(reader, &rest, 16, &adv.descriptors.remote);
    add_srlgs(reader, adv, rest);
}

/* RFC 9479, 4.3: false if there is none, or one type comes twice. */
static bool read_link_identifiers(const lsext_lsp_data_reader *reader, lsext_span rest,
                                  lsext_link_descriptors *descriptors)
{
    lsext_octet_set seen = {0};
    bool has_any = false;
    lsext_tlv tlv;
    while (lsext_next_subtlv(reader, &rest, &tlv)) {
        bool is_local = tlv.type == LSEXT_ISIS_LINK_IPV4_INTERFACE ||
                        tlv.type == LSEXT_ISIS_LINK_IPV6_INTERFACE;
        bool is_remote =
            tlv.type == LSEXT_ISIS_LINK_IPV4_NEIGHBOR || tlv.type == LSEXT_ISIS_LINK_IPV6_NEIGHBOR;
        bool is_ids = tlv.type == LSEXT_ISIS_LINK_IDS;
        if (!is_ids && !is_local && !is_remote)
            continue;
        if (!lsext_octet_set_add(&seen, tlv.type))
            return false;
        if (tlv.length != (is_ids ? 8U : tlv.type < LSEXT_ISIS_LINK_IPV6_INTERFACE ? 4U : 16U))
            continue;
        has_any = true;
        if (is_ids)
            take_ids(reader, &tlv.value, descriptors);
        else
            take_address(reader, &tlv.value, tlv.length,
                         is_local ? &descriptors->local : &descriptors->remote);
    }
    return has_any;
}

/* RFC 9479, 4.3: a neighbour, the two application masks after their lengths, sub-TLVs that name the
 * link, and SRLGs. */
static void read_application_srlgs(const lsext_lsp_data_reader *reader, lsext_span rest)
{
    if (lsext_span_size(rest) < LSEXT_NODE_ID_SIZE + 2)
        return;
    lsext_srlg_advertisement adv = {.neighbor =
                                        lsext_read_number(reader, &rest, LSEXT_NODE_ID_SIZE)};
    guint first = (guint)lsext_read_number(reader, &rest, 1);
    guint standard = first & LSEXT_ASLA_MASK_LENGTH_BITS,
          user = lsext_read_number(reader, &rest, 1) & LSEXT_ASLA_MASK_LENGTH_BITS;
    if (MAX(standard, user) > LSEXT_ASLA_MAX_MASK_LENGTH ||
        lsext_span_size(rest) <= standard + user)
        return;
    /* Only the SRLGs for Flex-Algo, or for any application, are kept. */
    if (standard + user && !(standard && (reader->bytes->data[rest.offset] & LSEXT_ASLA_FLEX_ALGO)))
        return;
    adv.kind = standard ? LSEXT_SRLGS_FLEX_ALGO : LSEXT_SRLGS_ANY_APPLICATION;
    adv.legacy = first & LSEXT_ISIS_ASLA_FLAG_LEGACY;
    rest.offset += standard + user;
    lsext_tlv identifiers;
    lsext_tlv_take(reader->bytes, &rest, 1, LSEXT_TLV_WIDTH_1, &identifiers);
    if (read_link_identifiers(reader, identifiers.value, &adv.descriptors))
        add_srlgs(reader, adv, rest);
}

void lsext_read_link_tlv(const lsext_lsp_data_reader *reader, const lsext_tlv *tlv)
{
    if (tlv->type == LSEXT_ISIS_TLV_NARROW_IS_REACH)
        read_narrow_neighbors(reader, tlv->value);
    else if (tlv->type == LSEXT_ISIS_TLV_SRLG)
        read_ipv4_srlgs(reader, tlv->value);
    else if (tlv->type == LSEXT_ISIS_TLV_IPV6_SRLG)
        read_ipv6_srlgs(reader, tlv->value);
    else if (tlv->type == LSEXT_ISIS_TLV_APPLICATION_SRLG)
        read_application_srlgs(reader, tlv->value);
}
