/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "bgpls/ls_data.h"

#include "bgpls/attribute.h"

static void read_route(const lsext_adj_rib_entry *rib_entry, bool wants_prefixes,
                       lsext_arena *arena, lsext_nlri_data *parsed)
{
    static const lsext_bytes none;
    const lsext_route_key *key = &rib_entry->route->key;
    lsext_nlri nlri;
    lsext_read_nlri(&key->nlri, key->family == LSEXT_FAMILY_VPN, 0, arena, &nlri);
    parsed->domain = nlri.domain;
    parsed->needs_node = nlri.domain.level || lsext_is_ospf(&nlri);
    lsext_attribute_reader reader = {rib_entry->attribute ? rib_entry->attribute : &none, &nlri,
                                     arena, parsed, wants_prefixes};
    parsed->adv.bytes = *reader.bytes;
    if (nlri.type == LSEXT_BGPLS_NLRI_NODE) {
        parsed->adv.is_node_nlri = true;
        parsed->kind = LSEXT_ROUTE_NODE;
        parsed->has_as_scope = lsext_is_ospf(&nlri) && !nlri.local.area.known;
        (wants_prefixes ? lsext_read_router_ids : lsext_read_node_data)(&reader);
    } else if (nlri.type == LSEXT_BGPLS_NLRI_LINK) {
        lsext_read_link_data(&reader);
    } else {
        bool is_sid = nlri.type == LSEXT_BGPLS_NLRI_SRV6_SID;
        parsed->kind = is_sid ? LSEXT_ROUTE_SRV6_SID : LSEXT_ROUTE_PREFIX;
        parsed->prefix = nlri.prefix;
        parsed->topology = nlri.topology;
        parsed->ospf_type = nlri.ospf_type;
        (is_sid ? lsext_read_end_sid : lsext_read_prefix_data)(&reader);
    }
}

/* A hash of the TLVs that the reports show. It is a sum, so that their order does not count, and it
 * leaves out the zeros that only pad a number or an admin group. */
static guint digest(const lsext_bytes *attribute)
{
    lsext_span rest = {0, attribute->captured};
    guint sum = 0;
    lsext_tlv tlv;
    while (lsext_tlv_next(attribute, &rest, LSEXT_TLV_WIDTH_2, &tlv)) {
        const guint8 *value = attribute->data + tlv.value.offset;
        guint size = tlv.length;
        switch (tlv.type) {
        case LSEXT_BGPLS_TLV_NODE_FLAGS:
        case LSEXT_BGPLS_TLV_ADMIN_GROUP:
        case LSEXT_BGPLS_TLV_TE_METRIC:
        case LSEXT_BGPLS_TLV_IGP_FLAGS:
        case LSEXT_BGPLS_TLV_PREFIX_METRIC:
        case LSEXT_BGPLS_TLV_IGP_METRIC: /* numbers, of any width */
            for (; size && !*value; size--)
                value++;
            if (!size)
                continue;
            break;
        case LSEXT_BGPLS_TLV_EXTENDED_ADMIN_GROUP:
            while (size && !value[size - 1])
                size--;
            break;
        case LSEXT_BGPLS_TLV_NODE_NAME:
        case LSEXT_BGPLS_TLV_ISIS_AREA:
        case LSEXT_BGPLS_TLV_SR_CAPABILITIES:
        case LSEXT_BGPLS_TLV_SR_ALGORITHMS:
        case LSEXT_BGPLS_TLV_FAD:
        case LSEXT_BGPLS_TLV_MAX_BW:
        case LSEXT_BGPLS_TLV_SRLG:
        case LSEXT_BGPLS_TLV_MIN_MAX_DELAY:
        case LSEXT_BGPLS_TLV_UTILIZED_BW:
        case LSEXT_BGPLS_TLV_ASLA:
        case LSEXT_BGPLS_TLV_PREFIX_SID:
        case LSEXT_BGPLS_TLV_FAPM:
        case LSEXT_BGPLS_TLV_SRV6_LOCATOR:
        case LSEXT_BGPLS_TLV_BUNDLE_MEMBER:
            break;
        default:
            continue;
        }
        sum += lsext_hash_mix(lsext_hash_mix(LSEXT_HASH_SEED, tlv.type),
                              lsext_hash_bytes(value, size));
    }
    return sum;
}

static bool attributes_agree(const lsext_bytes *a, const lsext_bytes *b)
{
    return digest(a) == digest(b);
}

const lsext_route_reader lsext_bgpls_reader = {read_route, attributes_agree};

bool lsext_ted_needs_prefix(const lsext_bytes *attribute)
{
    lsext_span rest = {0, attribute->captured};
    lsext_tlv tlv;
    while (lsext_tlv_next(attribute, &rest, LSEXT_TLV_WIDTH_2, &tlv))
        if (tlv.type == LSEXT_BGPLS_TLV_PREFIX_SID || tlv.type == LSEXT_BGPLS_TLV_SRV6_LOCATOR ||
            (tlv.type == LSEXT_BGPLS_TLV_PREFIX_METRIC && tlv.length != 4))
            return true;
    return false;
}
