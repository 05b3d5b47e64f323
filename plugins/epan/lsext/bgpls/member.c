/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The L2 Bundle Member Attributes TLV (RFC 9085, 2.2.3), which is BGP-LS's form of TLV 25. */
#include "base/format.h"
#include "bgpls/bgpls.h"
#include "tree/sid.h"
#include "tree/te.h"

#define SYSTEM_ID_SIZE 6
#define ROUTER_ID_SIZE 4
#define ADJ_SID_HEAD_SIZE 4
#define END_X_HEAD_SIZE 6

typedef struct {
    lsext_te_ctx te; /* first, since tree/te.c takes this for an lsext_te_ctx */
    lsext_optional member;
    bool is_isis;
} member_ctx;

static void decode_attributes(lsext_element *container, member_ctx *list_ctx);

static void decode_adj_sid(lsext_element *element)
{
    const member_ctx *parent_ctx = element->parent_ctx;
    guint size = lsext_span_size(element->rest);
    /* RFC 9085, 2.2.1 and 2.2.2. The length alone tells an IS-IS neighbour from an OSPF one, and a
     * label from an index. */
    guint neighbor_size = element->tlv.type != LSEXT_BGPLS_TLV_LAN_ADJ_SID ? 0
                          : size > ADJ_SID_HEAD_SIZE + ROUTER_ID_SIZE + LSEXT_INDEX_SIZE
                              ? SYSTEM_ID_SIZE
                              : ROUTER_ID_SIZE;
    guint sid_size = size - ADJ_SID_HEAD_SIZE - neighbor_size;
    if (sid_size != LSEXT_LABEL_SIZE && sid_size != LSEXT_INDEX_SIZE) {
        LSEXT_BREAK(element, ADJ_SID_LENGTH, "%s has %u octets; it must have %s",
                    element->decoder->name, size, neighbor_size ? "11 to 14" : "7 or 8");
        lsext_skip_rest(element);
        return;
    }
    lsext_take_adj_sid_flags(element, parent_ctx->is_isis);
    lsext_take(element, lsext_hf_sid_weight, 1);
    element->rest.offset += 2; /* reserved */
    if (neighbor_size)
        lsext_take_lan_neighbor(element, neighbor_size);
    LSEXT_LABEL(element, ":");
    lsext_take_adj_sid(element, sid_size, parent_ctx->member);
}

static void decode_end_x(lsext_element *element)
{
    const member_ctx *parent_ctx = element->parent_ctx;
    guint neighbor_size = element->tlv.type == LSEXT_BGPLS_TLV_ISIS_LAN_END_X ? SYSTEM_ID_SIZE : 0;
    if (!lsext_need(element, END_X_HEAD_SIZE + neighbor_size + LSEXT_SRV6_SID_SIZE, "fixed part"))
        return;
    lsext_take_behavior(element);
    lsext_take_srv6_flags(element);
    lsext_take(element, lsext_hf_sid_algorithm, 1);
    lsext_take(element, lsext_hf_sid_weight, 1);
    element->rest.offset += 1; /* reserved */
    if (neighbor_size)
        lsext_take_lan_neighbor(element, neighbor_size);
    LSEXT_LABEL(element, ":");
    lsext_take_srv6_sid(element, lsext_hf_endx_sid, parent_ctx->member);
    lsext_take_srv6_subtlvs(element, LSEXT_BGPLS_TLV_SRV6_SID_STRUCTURE);
}

static void decode_asla(lsext_element *element)
{
    member_ctx list_ctx = *(const member_ctx *)element->parent_ctx;
    if (lsext_te_begin_asla(element, &list_ctx.te))
        decode_attributes(element, &list_ctx);
}

static const lsext_decoder adj_sid = {.name = "Adj-SID", .decode = decode_adj_sid};
static const lsext_decoder lan_adj_sid = {.name = "LAN Adj-SID", .decode = decode_adj_sid};
static const lsext_decoder end_x = {
    .name = "End.X SID", .decode = decode_end_x, .bad_length = &LSEXT_RULE_ENDXU_LENGTH};
static const lsext_decoder lan_end_x = {
    .name = "LAN End.X SID", .decode = decode_end_x, .bad_length = &LSEXT_RULE_ENDXU_LENGTH};
static const lsext_decoder asla = LSEXT_ASLA_DECODER(decode_asla);

static const lsext_decoder *attribute_decoder(guint type)
{
    static const struct {
        guint type;
        const lsext_decoder *decoder;
    } decoders[] = {
        {LSEXT_BGPLS_TLV_ADMIN_GROUP, LSEXT_TE(ADMIN_GROUP)},
        {LSEXT_BGPLS_TLV_MAX_BW, LSEXT_TE(MAX_BW)},
        {LSEXT_BGPLS_TLV_MAX_RESERVABLE_BW, LSEXT_TE(MAX_RESERVABLE_BW)},
        {LSEXT_BGPLS_TLV_UNRESERVED_BW, LSEXT_TE(UNRESERVED_BW)},
        {LSEXT_BGPLS_TLV_TE_METRIC, LSEXT_TE(METRIC_32)},
        {LSEXT_BGPLS_TLV_PROTECTION, LSEXT_TE(PROTECTION)},
        {LSEXT_BGPLS_TLV_ADJ_SID, &adj_sid},
        {LSEXT_BGPLS_TLV_LAN_ADJ_SID, &lan_adj_sid},
        {LSEXT_BGPLS_TLV_END_X, &end_x},
        {LSEXT_BGPLS_TLV_ISIS_LAN_END_X, &lan_end_x},
        {LSEXT_BGPLS_TLV_DELAY, LSEXT_TE(DELAY)},
        {LSEXT_BGPLS_TLV_MIN_MAX_DELAY, LSEXT_TE(MIN_MAX_DELAY)},
        {LSEXT_BGPLS_TLV_DELAY_VARIATION, LSEXT_TE(DELAY_VARIATION)},
        {LSEXT_BGPLS_TLV_LOSS, LSEXT_TE(LOSS)},
        {LSEXT_BGPLS_TLV_RESIDUAL_BW, LSEXT_TE(RESIDUAL_BW)},
        {LSEXT_BGPLS_TLV_AVAILABLE_BW, LSEXT_TE(AVAILABLE_BW)},
        {LSEXT_BGPLS_TLV_UTILIZED_BW, LSEXT_TE(UTILIZED_BW)},
        {LSEXT_BGPLS_TLV_ASLA, &asla},
        {LSEXT_BGPLS_TLV_BUNDLE_MEMBER, &lsext_bundle_member_decoder},
        {LSEXT_BGPLS_TLV_EXTENDED_ADMIN_GROUP, LSEXT_TE(EXTENDED_ADMIN_GROUP)},
    };
    for (guint i = 0; i < G_N_ELEMENTS(decoders); i++)
        if (decoders[i].type == type)
            return decoders[i].decoder;
    return NULL;
}

static void decode_attributes(lsext_element *container, member_ctx *list_ctx)
{
    lsext_tlv tlv;
    lsext_te_begin_list(&list_ctx->te, container, LSEXT_BGPLS_TLV_ADMIN_GROUP);
    lsext_decode *decode = container->decode;
    lsext_tlv_list outer = lsext_enter_list(decode, LSEXT_IN_BGPLS_MEMBER);
    while (lsext_next_tlv(container, LSEXT_TLV_WIDTH_2, &tlv)) {
        const lsext_decoder *decoder = attribute_decoder(tlv.type);
        lsext_decode_child(container, &tlv, decoder, list_ctx);
        if (!decoder)
            lsext_note_undecoded(decode, &tlv, true, &(lsext_tree_cursor){container->tree, NULL});
    }
    decode->list = outer;
    lsext_finish_tlvs(container, LSEXT_TLV_WIDTH_2);
}

static void decode_member(lsext_element *element)
{
    const lsext_update_ctx *update = element->parent_ctx;
    if (!lsext_need(element, 4, "member ID"))
        return;
    lsext_te_data te_data = {0};
    member_ctx list_ctx = {.te = {.te_data = &te_data},
                           .member = {true, (guint32)lsext_take(element, lsext_hf_member_id, 4)},
                           .is_isis = update->is_isis};
    LSEXT_LABEL(element, ": member %u", list_ctx.member.value);
    decode_attributes(element, &list_ctx);
    if (te_data.te.max.known)
        LSEXT_LABEL(element, " (%s)", lsext_mbps_text(te_data.te.max.mbps).text);
}

const lsext_decoder lsext_bundle_member_decoder = {.name = "L2 Bundle Member Attributes",
                                                   .decode = decode_member,
                                                   .bad_length = &LSEXT_RULE_BUNDLE_TOO_SHORT,
                                                   .progressive = true,
                                                   .container = LSEXT_CONTAINER_MEMBER,
                                                   .tag = LSEXT_TAG_BUNDLE,
                                                   .marker = &lsext_hf_bundle};
