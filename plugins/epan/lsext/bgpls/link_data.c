/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The attributes of links and bundle members (RFC 7752, 3.3.2; RFC 8571, 9085, 9104, 9294 and
 * 9514). Of a TLV that repeats, lsext takes the first. */
#include "bgpls/attribute.h"

#define ASLA_HEAD_SIZE 4
#define ADJ_SID_HEAD_SIZE 4
#define END_X_HEAD_SIZE 6
#define SRV6_SID_SIZE 16

static void read_bandwidth(const lsext_attribute_reader *reader, const lsext_tlv *tlv,
                           lsext_bandwidth *bandwidth)
{
    if (lsext_check_length(reader, tlv, tlv->length == 4) && !bandwidth->known)
        *bandwidth = lsext_bandwidth_from_wire(lsext_value_at(reader, tlv, 0, 4));
}

static lsext_words read_words(const lsext_attribute_reader *reader, const lsext_tlv *tlv)
{
    return lsext_read_words(reader->arena, reader->bytes, tlv->value.offset, tlv->length / 4);
}

/* Reads an attribute that may differ between applications. False for any other TLV. */
static bool read_application_value(const lsext_attribute_reader *reader, const lsext_tlv *tlv,
                                   lsext_te_values *values)
{
    lsext_admin_groups *groups = &values->groups;
    switch (tlv->type) {
    case LSEXT_BGPLS_TLV_ADMIN_GROUP:
        if (lsext_check_length(reader, tlv, tlv->length == 4) && !groups->has_group) {
            groups->has_group = true;
            groups->group = lsext_value_at(reader, tlv, 0, 4);
        }
        return true;
    case LSEXT_BGPLS_TLV_EXTENDED_ADMIN_GROUP:
        if (lsext_check_length(reader, tlv, tlv->length % 4 == 0) && !groups->has_extended) {
            groups->has_extended = true;
            groups->extended_words = (guint16)(tlv->length / 4);
            groups->extended = read_words(reader, tlv).items;
        }
        return true;
    case LSEXT_BGPLS_TLV_TE_METRIC: /* 4 octets by RFC 7752, 3.3.2.3; old speakers send 3 */
        if (lsext_check_length(reader, tlv, tlv->length == 3 || tlv->length == 4) &&
            !values->te_metric.known)
            values->te_metric = (lsext_optional){true, lsext_value_at(reader, tlv, 0, tlv->length)};
        return true;
    case LSEXT_BGPLS_TLV_DELAY:
        if (tlv->length == 4 && !values->average_delay.known)
            values->average_delay = (lsext_optional){true, lsext_value_at(reader, tlv, 1, 3)};
        return true;
    case LSEXT_BGPLS_TLV_MIN_MAX_DELAY:
        if (lsext_check_length(reader, tlv, tlv->length == 8) && !values->min_delay.known)
            values->min_delay = (lsext_optional){true, lsext_value_at(reader, tlv, 1, 3)};
        return true;
    case LSEXT_BGPLS_TLV_SRLG:
        if (lsext_check_length(reader, tlv, tlv->length % 4 == 0) && !values->srlgs.count)
            values->srlgs = read_words(reader, tlv);
        return true;
    default:
        return false;
    }
}

static bool read_bandwidth_tlv(const lsext_attribute_reader *reader, const lsext_tlv *tlv,
                               lsext_te *te)
{
    lsext_bandwidth *bandwidth = tlv->type == LSEXT_BGPLS_TLV_MAX_BW        ? &te->max
                                 : tlv->type == LSEXT_BGPLS_TLV_UTILIZED_BW ? &te->utilized
                                                                            : NULL;
    if (bandwidth)
        read_bandwidth(reader, tlv, bandwidth);
    return bandwidth;
}

/* RFC 9294, 2. A bandwidth inside an ASLA goes to `fallback`, for a link that has none outside. */
static void read_asla(const lsext_attribute_reader *reader, const lsext_tlv *tlv, lsext_te *te,
                      lsext_te *fallback)
{
    if (!lsext_check_length(reader, tlv, tlv->length >= ASLA_HEAD_SIZE))
        return;
    guint standard = lsext_value_at(reader, tlv, 0, 1), user = lsext_value_at(reader, tlv, 1, 1);
    lsext_span rest = {tlv->value.offset + ASLA_HEAD_SIZE + standard + user, tlv->value.end};
    if (MAX(standard, user) > LSEXT_ASLA_MAX_MASK_LENGTH ||
        !lsext_check_length(reader, tlv, rest.offset <= rest.end))
        return;
    lsext_asla other = {0}, *application = &other;
    if (standard && (lsext_value_at(reader, tlv, ASLA_HEAD_SIZE, 1) & LSEXT_ASLA_FLEX_ALGO))
        application = &te->flex_algo;
    else if (standard + user == 0)
        application = &te->any_application;
    te->has_asla = application->present = true;
    lsext_tlv inner;
    while (lsext_next_attribute_tlv(reader, &rest, &inner))
        if (!read_application_value(reader, &inner, &application->values))
            read_bandwidth_tlv(reader, &inner, fallback);
}

static void read_te(const lsext_attribute_reader *reader, lsext_span rest, lsext_te *te)
{
    lsext_te fallback = {0};
    lsext_tlv tlv;
    while (lsext_next_attribute_tlv(reader, &rest, &tlv)) {
        if (tlv.type == LSEXT_BGPLS_TLV_ASLA)
            read_asla(reader, &tlv, te, &fallback);
        else if (!read_application_value(reader, &tlv, &te->plain))
            read_bandwidth_tlv(reader, &tlv, te);
    }
    lsext_merge_bandwidth(&te->max, &fallback.max);
    lsext_merge_bandwidth(&te->utilized, &fallback.utilized);
}

static lsext_node_id neighbor_at(const lsext_attribute_reader *reader, const lsext_tlv *tlv,
                                 guint offset, guint size)
{
    guint64 id = lsext_uint(reader->bytes, tlv->value.offset + offset, size) << 8;
    return size == 4 ? id | LSEXT_FOREIGN_ID : id;
}

static bool read_sid(const lsext_attribute_reader *reader, const lsext_tlv *tlv, lsext_sid *sid)
{
    if (tlv->type == LSEXT_BGPLS_TLV_END_X || tlv->type == LSEXT_BGPLS_TLV_ISIS_LAN_END_X) {
        guint neighbor_size = tlv->type == LSEXT_BGPLS_TLV_ISIS_LAN_END_X ? 6 : 0;
        guint offset = END_X_HEAD_SIZE + neighbor_size;
        if (!lsext_check_length(reader, tlv, tlv->length >= offset + SRV6_SID_SIZE))
            return false;
        sid->kind = LSEXT_SID_SRV6;
        sid->lan_neighbor = neighbor_at(reader, tlv, END_X_HEAD_SIZE, neighbor_size);
        sid->address =
            lsext_address_of(reader->bytes->data + tlv->value.offset + offset, SRV6_SID_SIZE);
        return true;
    }
    if (tlv->type != LSEXT_BGPLS_TLV_ADJ_SID && tlv->type != LSEXT_BGPLS_TLV_LAN_ADJ_SID &&
        tlv->type != LSEXT_BGPLS_TLV_PEER_ADJ_SID)
        return false;
    /* RFC 9085, 2.2.1 and 2.2.2. The length alone tells an IS-IS neighbour from an OSPF one, and a
     * label from an index. */
    guint neighbor_size = tlv->type != LSEXT_BGPLS_TLV_LAN_ADJ_SID ? 0 : tlv->length > 12 ? 6 : 4;
    guint offset = ADJ_SID_HEAD_SIZE + neighbor_size, size = tlv->length - offset;
    if (!lsext_check_length(reader, tlv, size == 3 || size == 4))
        return false;
    sid->kind = size == 3 ? LSEXT_SID_LABEL : LSEXT_SID_INDEX;
    sid->lan_neighbor = neighbor_at(reader, tlv, ADJ_SID_HEAD_SIZE, neighbor_size);
    sid->value = lsext_value_at(reader, tlv, offset, size) & (size == 3 ? LSEXT_LABEL_MASK : ~0U);
    return true;
}

/* RFC 9085, 2.2.3: a member's ID, and then its attributes. BGP-LS has no E flag, so lsext takes
 * each member as exclusive. */
static void read_member(const lsext_attribute_reader *reader, const lsext_tlv *tlv)
{
    lsext_bundle_advertisement *bundle =
        LSEXT_APPEND(reader->arena, &reader->parsed->adv.bundles, lsext_bundle_advertisement);
    bundle->neighbor = reader->nlri->remote.id;
    bundle->exclusive = true;
    bundle->members = lsext_read_words(reader->arena, reader->bytes, tlv->value.offset, 1);
    lsext_span rest = {tlv->value.offset + 4, tlv->value.end};
    read_te(reader, rest, &bundle->te);
    lsext_tlv inner;
    while (lsext_next_attribute_tlv(reader, &rest, &inner)) {
        lsext_sid sid = {.member_id = bundle->members.items[0]};
        if (read_sid(reader, &inner, &sid))
            *LSEXT_APPEND(reader->arena, &bundle->sids, lsext_sid) = sid;
    }
}

/* A link's own SID. No path depends on it, so a malformed one is not held against the link. */
static void read_own_sid(const lsext_attribute_reader *reader, const lsext_tlv *tlv,
                         lsext_link_advertisement *link)
{
    lsext_nlri_data discarded = {0};
    lsext_attribute_reader lenient = *reader;
    lenient.parsed = &discarded;
    lsext_sid sid = {0};
    if (read_sid(&lenient, tlv, &sid))
        *LSEXT_APPEND(reader->arena, &link->sids, lsext_sid) = sid;
}

static void read_link_tlv(const lsext_attribute_reader *reader, const lsext_tlv *tlv,
                          lsext_link_advertisement *link)
{
    link->bare &=
        tlv->type == LSEXT_BGPLS_TLV_IGP_METRIC || tlv->type < LSEXT_BGPLS_TLV_ADMIN_GROUP;
    switch (tlv->type) {
    case LSEXT_BGPLS_TLV_LINK_IDS: /* sent here if the descriptors have addresses */
        if (lsext_check_length(reader, tlv, tlv->length == 8) && !link->descriptors.local.has_id)
            lsext_read_link_ids(reader->bytes, tlv->value.offset, &link->descriptors);
        break;
    /* RFC 7752, 3.3.2.4: 1 to 3 octets, of which 1 is a narrow metric. lsext takes 4 too. */
    case LSEXT_BGPLS_TLV_IGP_METRIC:
        if (lsext_check_length(reader, tlv, tlv->length >= 1 && tlv->length <= 4) &&
            link->lacks_metric) {
            link->lacks_metric = false;
            link->metric = lsext_value_at(reader, tlv, 0, tlv->length);
            link->metric &= tlv->length == 1 ? LSEXT_NARROW_METRIC_MASK : G_MAXUINT32;
        }
        break;
    case LSEXT_BGPLS_TLV_ADJ_SID:
    case LSEXT_BGPLS_TLV_LAN_ADJ_SID:
        link->has_adj_sid = true;
        read_own_sid(reader, tlv, link);
        break;
    case LSEXT_BGPLS_TLV_END_X:
    case LSEXT_BGPLS_TLV_ISIS_LAN_END_X:
        read_own_sid(reader, tlv, link);
        break;
    case LSEXT_BGPLS_TLV_BUNDLE_MEMBER:
        if (lsext_check_length(reader, tlv, tlv->length >= 4))
            read_member(reader, tlv);
        break;
    default:
        break;
    }
}

void lsext_read_link_data(const lsext_attribute_reader *reader)
{
    const lsext_nlri *nlri = reader->nlri;
    lsext_advertisement *adv = &reader->parsed->adv;
    lsext_link_advertisement *link =
        LSEXT_APPEND(reader->arena, &adv->links, lsext_link_advertisement);
    reader->parsed->kind = LSEXT_ROUTE_LINK;
    link->neighbor = nlri->remote.id;
    link->topology = nlri->topology;
    link->descriptors = nlri->descriptors;
    link->is_whole = link->bare = link->lacks_metric = true;

    lsext_span rest = {0, reader->bytes->captured};
    read_te(reader, rest, &link->te);
    lsext_tlv tlv;
    while (lsext_next_attribute_tlv(reader, &rest, &tlv))
        read_link_tlv(reader, &tlv, link);
    link->bare &= !lsext_has_identifiers(&link->descriptors);
    if ((guint8)nlri->local.id) /* a pseudonode's links cost nothing, and need not say so */
        link->lacks_metric = false;
    LSEXT_EACH (lsext_bundle_advertisement, bundle, &adv->bundles)
        bundle->parent = link->descriptors;
}
