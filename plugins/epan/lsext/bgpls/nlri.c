/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "bgpls/nlri.h"

#include "bgpls/bgpls.h"

#define BAD_LENGTH "has a descriptor of the wrong length"

static lsext_text ipv4_text(guint32 value)
{
    return lsext_text_of("%u.%u.%u.%u", value >> 24, (guint8)(value >> 16), (guint8)(value >> 8),
                         (guint8)value);
}

/* RFC 7752, 3.2.1.4: 4 octets are an OSPF router, 6 an IS-IS router, 7 an IS-IS pseudonode and 8 an
 * OSPF pseudonode. lsext goes by the length alone, not by the Protocol-ID too. */
static lsext_node_id id_of(const lsext_bytes *router_id)
{
    guint64 value = lsext_uint(router_id, 0, router_id->captured);
    switch (router_id->captured) {
    case 4: /* an OSPF router ID */
        return LSEXT_FOREIGN_ID | value << 8;
    case 6: /* a system ID */
        return value << 8;
    case 7: /* a system ID and a pseudonode's number */
        return value;
    default:
        /* An OSPF pseudonode has more bits than a node ID, so 47 bits of a hash stand for it.
         * Reports list such LANs in the order of their IDs, so the factor must not change. */
        value = lsext_hash_mix(0, value) * G_GUINT64_CONSTANT(0xd6e8feb86659fd93);
        return LSEXT_FOREIGN_ID | LSEXT_FOREIGN_ID >> 1 | value >> 17 << 8 | 1;
    }
}

lsext_text lsext_router_id_text(lsext_bytes router_id)
{
    if (router_id.captured == 6 || router_id.captured == 7)
        return lsext_node_text(id_of(&router_id));
    lsext_text router = ipv4_text((guint32)lsext_uint(&router_id, 0, 4));
    if (router_id.captured == 4)
        return router;
    /* An OSPF pseudonode: the designated router and its interface. */
    return lsext_text_of("%s:%s", router.text,
                         ipv4_text((guint32)lsext_uint(&router_id, 4, 4)).text);
}

lsext_text lsext_rd_text(guint64 rd)
{
    switch (rd >> 48) {
    case LSEXT_RD_TYPE_AS2:
        return lsext_text_of("%u:%u", (guint16)(rd >> 32), (guint32)rd);
    case LSEXT_RD_TYPE_IPV4:
        return lsext_text_of("%s:%u", ipv4_text((guint32)(rd >> 16)).text, (guint16)rd);
    case LSEXT_RD_TYPE_AS4:
        return lsext_text_of("%u:%u", (guint32)(rd >> 16), (guint16)rd);
    default:
        return lsext_text_of("0x%08x%08x", (guint32)(rd >> 32), (guint32)rd);
    }
}

static bool has_length(const lsext_tlv *tlv, guint length, lsext_nlri *nlri)
{
    if (tlv->length != length)
        nlri->error = BAD_LENGTH;
    return tlv->length == length;
}

static bool next_descriptor(const lsext_bytes *bytes, lsext_span *rest, lsext_tlv *tlv,
                            lsext_nlri *nlri)
{
    if (rest->offset == rest->end)
        return false;
    if (lsext_tlv_next(bytes, rest, LSEXT_TLV_WIDTH_2, tlv) && !lsext_tlv_overruns(tlv))
        return true;
    nlri->error = "has lengths that do not add up";
    return false;
}

static void read_node(const lsext_bytes *bytes, lsext_span rest, lsext_nlri_node *node,
                      lsext_nlri *nlri)
{
    lsext_tlv tlv;
    while (next_descriptor(bytes, &rest, &tlv, nlri)) {
        lsext_bytes value = {bytes->data + tlv.value.offset, tlv.length};
        lsext_optional *number = tlv.type == LSEXT_BGPLS_TLV_AS          ? &node->as
                                 : tlv.type == LSEXT_BGPLS_TLV_BGP_LS_ID ? &node->bgp_ls_id
                                 : tlv.type == LSEXT_BGPLS_TLV_OSPF_AREA ? &node->area
                                                                         : NULL;
        if (number && has_length(&tlv, 4, nlri))
            *number = (lsext_optional){true, (guint32)lsext_uint(&value, 0, 4)};
        bool is_igp_id = tlv.type == LSEXT_BGPLS_TLV_IGP_ROUTER_ID;
        if (is_igp_id || (tlv.type == LSEXT_BGPLS_TLV_BGP_ROUTER_ID && !node->router_id.captured))
            if ((is_igp_id && tlv.length >= 6 && tlv.length <= 8) || has_length(&tlv, 4, nlri))
                node->router_id = value;
    }
    if (node->router_id.captured)
        node->id = id_of(&node->router_id);
}

/* RFC 7752, 3.2.3.2: a length in bits, and the octets that it needs. */
static void read_prefix(const lsext_bytes *bytes, const lsext_tlv *tlv, lsext_nlri *nlri)
{
    bool is_ipv6 = nlri->type != LSEXT_BGPLS_NLRI_IPV4_PREFIX;
    guint bits = tlv->length ? bytes->data[tlv->value.offset] : 0;
    if (tlv->length <= (bits + 7) / 8 || bits > lsext_host_length(is_ipv6)) {
        nlri->error = BAD_LENGTH;
        return;
    }
    nlri->has_prefix = true;
    nlri->prefix = lsext_ip_prefix_of(bytes->data + tlv->value.offset + 1, bits, is_ipv6);
}

void lsext_read_link_ids(const lsext_bytes *bytes, guint offset,
                         lsext_link_descriptors *descriptors)
{
    descriptors->local.has_id = true;
    descriptors->local.id = (guint32)lsext_uint(bytes, offset, 4);
    descriptors->remote.id = (guint32)lsext_uint(bytes, offset + 4, 4);
    descriptors->remote.has_id = descriptors->remote.id != 0; /* RFC 5307, 1.1: 0 is unknown */
}

static void read_descriptor(const lsext_bytes *bytes, const lsext_tlv *tlv, lsext_arena *arena,
                            lsext_nlri *nlri)
{
    switch (tlv->type) {
    case LSEXT_BGPLS_TLV_LOCAL_NODE:
        read_node(bytes, tlv->value, &nlri->local, nlri);
        break;
    case LSEXT_BGPLS_TLV_REMOTE_NODE:
        read_node(bytes, tlv->value, &nlri->remote, nlri);
        break;
    case LSEXT_BGPLS_TLV_LINK_IDS:
        if (has_length(tlv, 8, nlri))
            lsext_read_link_ids(bytes, tlv->value.offset, &nlri->descriptors);
        break;
    case LSEXT_BGPLS_TLV_IPV4_INTERFACE:
    case LSEXT_BGPLS_TLV_IPV4_NEIGHBOR:
    case LSEXT_BGPLS_TLV_IPV6_INTERFACE:
    case LSEXT_BGPLS_TLV_IPV6_NEIGHBOR: {
        bool is_local = tlv->type == LSEXT_BGPLS_TLV_IPV4_INTERFACE ||
                        tlv->type == LSEXT_BGPLS_TLV_IPV6_INTERFACE;
        if (has_length(tlv, tlv->type <= LSEXT_BGPLS_TLV_IPV4_NEIGHBOR ? 4 : 16, nlri) && arena)
            lsext_end_add_address(arena,
                                  is_local ? &nlri->descriptors.local : &nlri->descriptors.remote,
                                  lsext_address_of(bytes->data + tlv->value.offset, tlv->length));
        break;
    }
    case LSEXT_BGPLS_TLV_TOPOLOGY:
        if (nlri->type != LSEXT_BGPLS_NLRI_NODE && has_length(tlv, 2, nlri))
            nlri->topology = lsext_uint(bytes, tlv->value.offset, 2) & LSEXT_TOPOLOGY_MASK;
        break;
    case LSEXT_BGPLS_TLV_PREFIX:
        read_prefix(bytes, tlv, nlri);
        break;
    case LSEXT_BGPLS_TLV_OSPF_ROUTE_TYPE:
        if (lsext_is_ospf(nlri) && has_length(tlv, 1, nlri))
            nlri->ospf_type = bytes->data[tlv->value.offset];
        break;
    case LSEXT_BGPLS_TLV_SRV6_SID:
        if ((nlri->has_prefix = has_length(tlv, sizeof(lsext_address), nlri)))
            nlri->prefix = lsext_ip_prefix_of(bytes->data + tlv->value.offset, 128, true);
        break;
    default:
        break;
    }
}

static const char *what_is_missing(const lsext_nlri *nlri)
{
    if (!nlri->local.router_id.captured)
        return "has no local router ID";
    if (nlri->type == LSEXT_BGPLS_NLRI_LINK && !nlri->remote.router_id.captured)
        return "has no remote router ID";
    if (nlri->type == LSEXT_BGPLS_NLRI_SRV6_SID && !nlri->has_prefix)
        return "has no SID";
    bool is_prefix =
        nlri->type == LSEXT_BGPLS_NLRI_IPV4_PREFIX || nlri->type == LSEXT_BGPLS_NLRI_IPV6_PREFIX;
    return is_prefix && !nlri->has_prefix ? "has no prefix" : NULL;
}

bool lsext_read_nlri(const lsext_bytes *bytes, bool has_rd, guint enterprise_size,
                     lsext_arena *arena, lsext_nlri *nlri)
{
    lsext_span rest = {2 * LSEXT_TLV_WIDTH_2 + enterprise_size + (has_rd ? LSEXT_RD_SIZE : 0),
                       bytes->captured};
    *nlri = (lsext_nlri){.type = (guint)lsext_uint(bytes, 0, 2)};
    if (!lsext_holds(bytes, rest, LSEXT_NLRI_HEAD_SIZE)) {
        nlri->error = "ends inside its fixed part";
        return false;
    }
    lsext_domain_id *domain = &nlri->domain;
    nlri->protocol_id = bytes->data[rest.offset];
    if (nlri->protocol_id == LSEXT_BGPLS_PROTOCOL_ISIS_L1 ||
        nlri->protocol_id == LSEXT_BGPLS_PROTOCOL_ISIS_L2)
        domain->level = nlri->protocol_id;
    else
        domain->protocol = nlri->protocol_id;
    domain->instance = lsext_uint(bytes, rest.offset + 1, 8);
    domain->rd = has_rd ? lsext_uint(bytes, rest.offset - LSEXT_RD_SIZE, LSEXT_RD_SIZE) : 0;
    rest.offset += LSEXT_NLRI_HEAD_SIZE;
    nlri->descriptor_tlvs = rest;

    lsext_tlv tlv;
    while (next_descriptor(bytes, &rest, &tlv, nlri))
        read_descriptor(bytes, &tlv, arena, nlri);
    if (lsext_is_ospf(nlri))
        domain->ospf_area = nlri->local.area.value;
    if (!nlri->error)
        nlri->error = what_is_missing(nlri);
    return true;
}
