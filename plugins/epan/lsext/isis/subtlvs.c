/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Lists of neighbour sub-TLVs inside the elements that lsext decodes. */
#include "isis/isis.h"

static void decode_asla(lsext_element *element)
{
    const lsext_link_ctx *outer = element->parent_ctx;
    lsext_link_ctx list_ctx = {.te = outer->te};
    if (lsext_te_begin_asla(element, &list_ctx.te))
        lsext_decode_subtlvs(element, &list_ctx, LSEXT_IN_ASLA);
}

static const lsext_decoder asla_decoder = LSEXT_ASLA_DECODER(decode_asla);

static const lsext_decoder *const standard_decoders[] = {
    [LSEXT_ISIS_LINK_ADMIN_GROUP] = LSEXT_TE(ADMIN_GROUP),
    [LSEXT_ISIS_LINK_IDS] = LSEXT_TE(LINK_IDS),
    [LSEXT_ISIS_LINK_IPV4_INTERFACE] = LSEXT_TE(IPV4_INTERFACE),
    [LSEXT_ISIS_LINK_IPV4_NEIGHBOR] = LSEXT_TE(IPV4_NEIGHBOR),
    [LSEXT_ISIS_LINK_MAX_BW] = LSEXT_TE(MAX_BW),
    [LSEXT_ISIS_LINK_MAX_RESERVABLE_BW] = LSEXT_TE(MAX_RESERVABLE_BW),
    [LSEXT_ISIS_LINK_UNRESERVED_BW] = LSEXT_TE(UNRESERVED_BW),
    [LSEXT_ISIS_LINK_IPV6_INTERFACE] = LSEXT_TE(IPV6_INTERFACE),
    [LSEXT_ISIS_LINK_IPV6_NEIGHBOR] = LSEXT_TE(IPV6_NEIGHBOR),
    [LSEXT_ISIS_LINK_EXTENDED_ADMIN_GROUP] = LSEXT_TE(EXTENDED_ADMIN_GROUP),
    [LSEXT_ISIS_LINK_MSD] = LSEXT_TE(MSD),
    [LSEXT_ISIS_LINK_ASLA] = &asla_decoder,
    [LSEXT_ISIS_LINK_TE_METRIC] = LSEXT_TE(METRIC_24),
    [LSEXT_ISIS_LINK_ATTRIBUTES] = &lsext_link_attr_decoder,
    [LSEXT_ISIS_LINK_DELAY] = LSEXT_TE(DELAY),
    [LSEXT_ISIS_LINK_MIN_MAX_DELAY] = LSEXT_TE(MIN_MAX_DELAY),
    [LSEXT_ISIS_LINK_DELAY_VARIATION] = LSEXT_TE(DELAY_VARIATION),
    [LSEXT_ISIS_LINK_LOSS] = LSEXT_TE(LOSS),
    [LSEXT_ISIS_LINK_RESIDUAL_BW] = LSEXT_TE(RESIDUAL_BW),
    [LSEXT_ISIS_LINK_AVAILABLE_BW] = LSEXT_TE(AVAILABLE_BW),
    [LSEXT_ISIS_LINK_UTILIZED_BW] = LSEXT_TE(UTILIZED_BW),
    [LSEXT_ISIS_LINK_MEMBER_ADJ_SID] = &lsext_adj_sid_decoder,
    [LSEXT_ISIS_LINK_MEMBER_LAN_ADJ_SID] = &lsext_lan_adj_sid_decoder,
    [LSEXT_ISIS_LINK_END_X] = &lsext_endx_decoder,
    [LSEXT_ISIS_LINK_LAN_END_X] = &lsext_lan_endx_decoder,
};

const lsext_decoder *lsext_subtlv_decoder(const lsext_settings *settings, guint8 type)
{
    if (type < G_N_ELEMENTS(standard_decoders) && standard_decoders[type])
        return standard_decoders[type];
    return lsext_extension_decoder(lsext_extension_at(settings, LSEXT_REGISTRY_ISIS_SUBTLV, type));
}

bool lsext_decode_subtlvs(lsext_element *container, lsext_link_ctx *list_ctx, lsext_place place)
{
    lsext_decode *decode = container->decode;
    bool all_read = true;
    guint outer_tags = decode->tags;
    lsext_tlv tlv;
    lsext_te_begin_list(&list_ctx->te, container, LSEXT_ISIS_LINK_ADMIN_GROUP);
    lsext_tlv_list outer = lsext_enter_list(decode, place);
    decode->list.outer_count = (int)lsext_span_size(list_ctx->members) / 4;
    while (lsext_next_tlv(container, LSEXT_TLV_WIDTH_1, &tlv)) {
        const lsext_decoder *decoder = lsext_subtlv_decoder(decode->settings, tlv.type);
        lsext_element element = lsext_element_of(decode, &tlv, decoder, list_ctx);
        lsext_element_open(&element, container->tree);
        if (list_ctx->check_subtlv)
            list_ctx->check_subtlv(&element);
        lsext_element_decode(&element);
        if (list_ctx->check_subtlv && list_ctx->te.ignored)
            LSEXT_LABEL(&element, " (ignored)");
        lsext_extension resembled =
            lsext_note_subtlv(decode, &tlv, decoder, &(lsext_tree_cursor){element.tree, NULL});
        /* A member whose SID is not decoded does not lack one. */
        if (resembled == LSEXT_ENDXU_SUBTLV || resembled == LSEXT_LAN_ENDXU_SUBTLV)
            list_ctx->te.te_data->has_sid = true;
        if (decode->try_subtlv)
            decode->try_subtlv(decode, &tlv, list_ctx);
        all_read &= !lsext_tlv_overruns(&tlv);
    }
    decode->list = outer;
    /* The Info column tags only a neighbour's own sub-TLVs, so that nested lists need not be
     * decoded for it. */
    if (!list_ctx->neighbor_tlv)
        decode->tags = outer_tags;
    return lsext_finish_tlvs(container, LSEXT_TLV_WIDTH_1) && all_read;
}
