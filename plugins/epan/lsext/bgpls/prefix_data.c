/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The attributes of a prefix: its metrics, flags, SIDs (RFC 9085, 2.3) and SRv6 locators (RFC
 * 9514). BGP-LS passes on each IGP's own flags (RFC 9085, 2.3.1 and 2.3.2). */
#include "bgpls/attribute.h"

#define RANGE_HEAD_SIZE 4

static void add(const lsext_attribute_reader *reader, const lsext_prefix *prefix)
{
    if (reader->wants_all_prefixes || lsext_is_sid_or_locator(prefix))
        *LSEXT_APPEND(reader->arena, &reader->parsed->adv.prefixes, lsext_prefix) = *prefix;
}

/* Returns whether the prefix is for unicast routing (RFC 5340, A.4.1.1). */
static bool read_prefix_flags(const lsext_nlri *nlri, guint flags, lsext_prefix *prefix)
{
    bool is_version_3 = nlri->protocol_id == LSEXT_BGPLS_PROTOCOL_OSPFV3;
    if (!lsext_is_ospf(nlri))
        lsext_set_prefix_flags(prefix, flags);
    else
        prefix->is_node =
            flags & (is_version_3 ? LSEXT_OSPFV3_PREFIX_FLAG_NODE : LSEXT_OSPFV2_PREFIX_FLAG_NODE);
    return !is_version_3 || !(flags & LSEXT_OSPFV3_PREFIX_FLAG_NO_UNICAST);
}

/* Reads what all of the prefix's records have in common. Returns whether routes lead to it. With no
 * metric, a range or a locator is not a prefix too (RFC 9085, 2.3.5; RFC 9514, 5.1). */
static bool read_common(const lsext_attribute_reader *reader, lsext_prefix *prefix)
{
    const lsext_nlri *nlri = reader->nlri;
    guint type = nlri->ospf_type;
    bool is_unicast = true, needs_metric = false;
    *prefix = (lsext_prefix){.ip = nlri->prefix,
                             .topology = nlri->topology,
                             .ospf_type = (guint8)type,
                             .lacks_metric = true,
                             .is_readvertised = type == LSEXT_OSPF_ROUTE_INTER_AREA,
                             .is_external = type >= LSEXT_OSPF_ROUTE_EXTERNAL_1,
                             .has_external_metric = type == LSEXT_OSPF_ROUTE_EXTERNAL_2 ||
                                                    type == LSEXT_OSPF_ROUTE_NSSA_2};
    lsext_span rest = {0, reader->bytes->captured};
    lsext_tlv tlv;
    while (lsext_next_attribute_tlv(reader, &rest, &tlv)) {
        guint flags = tlv.length ? lsext_value_at(reader, &tlv, 0, 1) : 0;
        if (tlv.type == LSEXT_BGPLS_TLV_PREFIX_METRIC &&
            lsext_check_length(reader, &tlv, tlv.length == 4)) {
            prefix->metric = lsext_value_at(reader, &tlv, 0, 4);
            prefix->lacks_metric = false;
        } else if (tlv.type == LSEXT_BGPLS_TLV_IGP_FLAGS && lsext_is_ospf(nlri)) {
            is_unicast &= !(flags & LSEXT_BGPLS_IGP_FLAG_NO_UNICAST);
        } else if (tlv.type == LSEXT_BGPLS_TLV_IGP_FLAGS && (flags & LSEXT_BGPLS_IGP_FLAG_DOWN)) {
            prefix->is_down = prefix->is_readvertised = true;
        } else if (tlv.type == LSEXT_BGPLS_TLV_PREFIX_FLAGS && tlv.length) {
            is_unicast &= read_prefix_flags(nlri, flags, prefix);
        }
        prefix->has_forwarding_address |= tlv.type == LSEXT_BGPLS_TLV_FORWARDING_ADDRESS &&
                                          tlv.length >= 4 && lsext_value_at(reader, &tlv, 0, 4);
        needs_metric |=
            tlv.type == LSEXT_BGPLS_TLV_PREFIX_RANGE || tlv.type == LSEXT_BGPLS_TLV_SRV6_LOCATOR;
    }
    return is_unicast && !(needs_metric && prefix->lacks_metric);
}

/* RFC 9085, 2.3.1. False if it is malformed. */
static bool read_sid(const lsext_attribute_reader *reader, const lsext_tlv *tlv,
                     lsext_prefix *prefix, lsext_prefix *sid)
{
    if (!lsext_check_length(reader, tlv, tlv->length == 7 || tlv->length == 8))
        return false;
    guint flags = lsext_value_at(reader, tlv, 0, 1), algorithm = lsext_value_at(reader, tlv, 1, 1);
    guint32 value = lsext_value_at(reader, tlv, 4, tlv->length - 4);
    if (!lsext_sid_flags_fit(flags, tlv->length - 4))
        return false;
    if (!lsext_is_ospf(reader->nlri)) {
        *sid = lsext_isis_prefix_sid(prefix, flags, algorithm, value);
        return true;
    }
    /* RFC 8665, 5 */
    *sid = lsext_prefix_sid(prefix, flags, algorithm, value);
    sid->no_php = flags & LSEXT_OSPF_PREFIX_SID_FLAG_NO_PHP;
    if ((flags & LSEXT_OSPF_PREFIX_SID_FLAG_MAPPED) && sid->kind == LSEXT_PREFIX_INDEX)
        *sid = lsext_mapping_of(sid, 1, false);
    return true;
}

/* RFC 9085, 2.3.5: flags, a reserved octet, a size, and the first prefix's SIDs. Some speakers put
 * those beside the TLV, so the caller says where they are. */
static void read_range(const lsext_attribute_reader *reader, const lsext_tlv *tlv, lsext_span sids,
                       lsext_prefix first)
{
    guint flags = lsext_is_ospf(reader->nlri) ? 0 : lsext_value_at(reader, tlv, 0, 1);
    lsext_tlv subtlv;
    lsext_prefix sid;
    while (!(flags & LSEXT_ISIS_BINDING_FLAG_MIRROR) &&
           lsext_next_attribute_tlv(reader, &sids, &subtlv)) {
        if (subtlv.type == LSEXT_BGPLS_TLV_PREFIX_SID && read_sid(reader, &subtlv, &first, &sid) &&
            sid.kind != LSEXT_PREFIX_LABEL) {
            sid = lsext_mapping_of(&sid, lsext_value_at(reader, tlv, 2, 2),
                                   flags & LSEXT_ISIS_BINDING_FLAG_ATTACHED);
            add(reader, &sid);
        }
    }
}

/* A locator's TLV (RFC 9514, 5.1) and a FAPM's (RFC 9351, 4) each have an algorithm in one of the
 * first two octets, and a metric in the second word. */
static void read_metric_tlv(const lsext_attribute_reader *reader, const lsext_tlv *tlv,
                            lsext_prefix prefix)
{
    bool is_locator = tlv->type == LSEXT_BGPLS_TLV_SRV6_LOCATOR;
    if (!lsext_check_length(reader, tlv, tlv->length >= 8))
        return;
    prefix.kind = is_locator ? LSEXT_PREFIX_LOCATOR : LSEXT_PREFIX_FAPM;
    prefix.algorithm = (guint8)lsext_value_at(reader, tlv, is_locator, 1);
    prefix.metric = lsext_value_at(reader, tlv, 4, 4);
    prefix.lacks_metric = false;
    if (is_locator && !lsext_is_ospf(reader->nlri) &&
        (lsext_value_at(reader, tlv, 0, 1) & LSEXT_ISIS_REACH_FLAG_DOWN))
        prefix.is_down = prefix.is_readvertised = true;
    add(reader, &prefix);
}

void lsext_read_prefix_data(const lsext_attribute_reader *reader)
{
    lsext_prefix prefix, sid;
    bool is_routed = read_common(reader, &prefix);
    lsext_span all = {0, reader->bytes->captured}, rest = all;
    lsext_tlv tlv;
    while (lsext_next_attribute_tlv(reader, &rest, &tlv)) {
        if (tlv.type == LSEXT_BGPLS_TLV_PREFIX_SID) {
            if (read_sid(reader, &tlv, &prefix, &sid) && is_routed)
                add(reader, &sid);
        } else if (tlv.type == LSEXT_BGPLS_TLV_PREFIX_RANGE) {
            lsext_span inside = {tlv.value.offset + RANGE_HEAD_SIZE, tlv.value.end};
            if (lsext_check_length(reader, &tlv, tlv.length >= RANGE_HEAD_SIZE))
                read_range(reader, &tlv, lsext_span_size(inside) || is_routed ? inside : all,
                           prefix);
        } else if (tlv.type == LSEXT_BGPLS_TLV_SRV6_LOCATOR || tlv.type == LSEXT_BGPLS_TLV_FAPM) {
            read_metric_tlv(reader, &tlv, prefix);
        }
    }
    if (is_routed)
        add(reader, &prefix);
}

/* RFC 7752, 3.3.1.4 */
void lsext_read_router_ids(const lsext_attribute_reader *reader)
{
    lsext_span rest = {0, reader->bytes->captured};
    lsext_tlv tlv;
    while (lsext_next_attribute_tlv(reader, &rest, &tlv)) {
        bool is_ipv6 = tlv.type == LSEXT_BGPLS_TLV_IPV6_ROUTER_ID;
        if ((is_ipv6 || tlv.type == LSEXT_BGPLS_TLV_IPV4_ROUTER_ID) &&
            8 * tlv.length == lsext_host_length(is_ipv6))
            add(reader,
                &(lsext_prefix){.ip = lsext_ip_prefix_of(reader->bytes->data + tlv.value.offset,
                                                         8 * tlv.length, is_ipv6),
                                .kind = LSEXT_PREFIX_ROUTER_ID});
    }
}

/* RFC 9514, 7.1: a behavior, flags and an algorithm. */
void lsext_read_end_sid(const lsext_attribute_reader *reader)
{
    lsext_span rest = {0, reader->bytes->captured};
    lsext_tlv tlv;
    while (lsext_next_attribute_tlv(reader, &rest, &tlv))
        if (tlv.type == LSEXT_BGPLS_TLV_SRV6_BEHAVIOR &&
            lsext_check_length(reader, &tlv, tlv.length == 4))
            add(reader, &(lsext_prefix){.ip = reader->nlri->prefix,
                                        .kind = LSEXT_PREFIX_END_SID,
                                        .algorithm = (guint8)lsext_value_at(reader, &tlv, 3, 1),
                                        .topology = reader->nlri->topology,
                                        .value = lsext_value_at(reader, &tlv, 0, 2)});
}
