/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The walk over an UPDATE's NLRIs and attribute TLVs. */
#include "bgpls/bgpls.h"
#include "bgpls/nlri.h"
#include "tree/silent.h"

bool lsext_is_queue_nlri(const lsext_settings *settings, guint type)
{
    return lsext_extension_at(settings, LSEXT_REGISTRY_BGPLS_NLRI, type) == LSEXT_QUEUE_NLRI;
}

const lsext_decoder *lsext_nlri_decoder(const lsext_settings *settings, guint type)
{
    return lsext_extension_decoder(lsext_extension_at(settings, LSEXT_REGISTRY_BGPLS_NLRI, type));
}

static const lsext_decoder *attribute_decoder(const lsext_settings *settings, guint type)
{
    return type == LSEXT_BGPLS_TLV_BUNDLE_MEMBER ? &lsext_bundle_member_decoder
                                                 : lsext_queue_attribute_decoder(settings, type);
}

bool lsext_decodes_attribute_tlv(const lsext_settings *settings, guint type)
{
    return attribute_decoder(settings, type) != NULL;
}

/* Returns a set of lsext_found. It stops at the first extension. Only an NLRI's type counts as
 * unassigned, since the other elements are known by the NLRI that they are in or beside. */
static guint scan(const lsext_bytes *bytes, const lsext_settings *settings, lsext_span message)
{
    guint found = 0;
    lsext_span attributes = lsext_update_attributes(bytes, message);
    lsext_ls_attribute attribute;
    lsext_tlv tlv;
    while (lsext_next_ls_attribute(bytes, &settings->rulings, &attributes, &attribute)) {
        bool has_nlris = attribute.kind != LSEXT_PATH_ATTR_LINK_STATE;
        while (lsext_next_nlri(bytes, attribute.has_path_ids, &attribute.content, &tlv)) {
            if (has_nlris ? lsext_nlri_decoder(settings, tlv.type) != NULL
                          : lsext_decodes_attribute_tlv(settings, tlv.type))
                return LSEXT_FOUND_EXTENSION;
            if (has_nlris && tlv.type > LSEXT_BGPLS_NLRI_IPV6_PREFIX)
                found |= lsext_found_at(LSEXT_REGISTRY_BGPLS_NLRI, tlv.type);
        }
    }
    return found;
}

bool lsext_update_has_extension(const lsext_bytes *bytes, const lsext_settings *settings,
                                lsext_span message)
{
    guint found = scan(bytes, settings, message);
    if (found != LSEXT_FOUND_UNASSIGNED)
        return found;
    lsext_decode decode = lsext_silent_decode(*bytes, settings, NULL);
    lsext_update_decode(&decode, message);
    return decode.has_resemblance;
}

/* The BGP-LS attribute may come before the NLRIs, yet its meaning depends on them, so they are
 * looked at first. */
static lsext_update_ctx scan_nlris(lsext_decode *decode, lsext_span attributes)
{
    const lsext_bytes *bytes = &decode->bytes;
    bool is_whole = lsext_captured(bytes, attributes.end);
    bool announces = false, withdraws = false;
    lsext_update_ctx update = {0};
    lsext_ls_attribute attribute;
    lsext_tlv nlri;
    while (lsext_next_ls_attribute(bytes, &decode->rulings, &attributes, &attribute)) {
        bool is_reach = attribute.kind == LSEXT_PATH_ATTR_REACH;
        decode->list = lsext_list_of_nlris(&attribute);
        while (attribute.kind != LSEXT_PATH_ATTR_LINK_STATE &&
               lsext_next_nlri(bytes, attribute.has_path_ids, &attribute.content, &nlri)) {
            lsext_span body = lsext_nlri_body(&nlri, attribute.has_rd,
                                              lsext_enterprise_size(&decode->rulings, nlri.type));
            if (is_reach && lsext_holds(bytes, body, 1))
                update.is_isis = bytes->data[body.offset] == LSEXT_BGPLS_PROTOCOL_ISIS_L1 ||
                                 bytes->data[body.offset] == LSEXT_BGPLS_PROTOCOL_ISIS_L2;
            if (lsext_is_queue_nlri(decode->settings, nlri.type) ||
                lsext_resembled_by(decode, &nlri) == LSEXT_QUEUE_NLRI)
                *(is_reach ? &announces : &withdraws) = true;
        }
    }
    update.lacks_queue =
        is_whole && !announces && !withdraws && decode->settings->enabled[LSEXT_QUEUE_NLRI];
    update.has_queue = announces;
    update.withdraws_only = withdraws && !announces;
    return update;
}

/* The built-in dissector shows a standard NLRI's descriptors, so this is for the reports alone. */
static void note_descriptors(lsext_decode *decode, lsext_span rest, lsext_place place)
{
    lsext_tlv_list outer = lsext_enter_list(decode, place);
    lsext_tlv tlv;
    while (lsext_tlv_next(&decode->bytes, &rest, LSEXT_TLV_WIDTH_2, &tlv)) {
        if (place == LSEXT_IN_NLRI &&
            (tlv.type == LSEXT_BGPLS_TLV_LOCAL_NODE || tlv.type == LSEXT_BGPLS_TLV_REMOTE_NODE))
            note_descriptors(decode, tlv.value, LSEXT_IN_DESCRIPTORS);
        else if (lsext_found_at(LSEXT_REGISTRY_BGPLS_TLV, tlv.type))
            lsext_note_undecoded(decode, &tlv, true, &(lsext_tree_cursor){NULL});
    }
    decode->list = outer;
}

static void note_nlri(lsext_decode *decode, const lsext_ls_attribute *attribute,
                      const lsext_tlv *nlri, lsext_tree_cursor *list)
{
    lsext_span body = lsext_nlri_body(nlri, attribute->has_rd, 0);
    if (nlri->type < LSEXT_BGPLS_NLRI_NODE || nlri->type > LSEXT_BGPLS_NLRI_IPV6_PREFIX)
        lsext_note_undecoded(decode, nlri, false, list);
    else if (decode->record)
        note_descriptors(decode, (lsext_span){body.offset + LSEXT_NLRI_HEAD_SIZE, body.end},
                         LSEXT_IN_NLRI);
}

static void decode_nlris(lsext_decode *decode, const lsext_ls_attribute *attribute,
                         lsext_tree_cursor *list)
{
    lsext_span rest = attribute->content;
    lsext_tlv tlv;
    decode->list = lsext_list_of_nlris(attribute);
    while (lsext_next_nlri(&decode->bytes, attribute->has_path_ids, &rest, &tlv)) {
        const lsext_decoder *decoder = lsext_nlri_decoder(decode->settings, tlv.type);
        if (!decoder) {
            note_nlri(decode, attribute, &tlv, list);
            continue;
        }
        lsext_nlri_ctx nlri_ctx = {.attribute = attribute};
        lsext_element element = lsext_element_of(decode, &tlv, decoder, &nlri_ctx);
        if (attribute->has_path_ids)
            lsext_tree_insert_prefixed_element(&element, list, lsext_hf_path_id,
                                               LSEXT_PATH_ID_SIZE);
        else
            lsext_tree_insert_element(&element, list);
        lsext_decode_ls_element(&element);
    }
}

static void decode_attribute_tlvs(lsext_decode *decode, lsext_span rest, lsext_tree_cursor *list,
                                  lsext_update_ctx *update)
{
    lsext_tlv tlv;
    decode->list = (lsext_tlv_list){
        .place = LSEXT_IN_ATTRIBUTE,
        .lacking = lsext_lacking_in(decode, rest, update->has_queue ? LSEXT_QUEUE_ATTRIBUTES : 0)};
    while (lsext_tlv_next(&decode->bytes, &rest, LSEXT_TLV_WIDTH_2, &tlv)) {
        const lsext_decoder *decoder = attribute_decoder(decode->settings, tlv.type);
        if (!decoder) {
            /* A queue's attributes have no structure to be known by at a standard code point. */
            if (lsext_found_at(LSEXT_REGISTRY_BGPLS_TLV, tlv.type))
                lsext_note_undecoded(decode, &tlv, true, list);
            continue;
        }
        lsext_element element = lsext_element_of(decode, &tlv, decoder, update);
        lsext_tree_insert_element(&element, list);
        lsext_decode_ls_element(&element);
    }
}

void lsext_update_decode(lsext_decode *decode, lsext_span message)
{
    lsext_span rest = lsext_update_attributes(&decode->bytes, message);
    if (decode->discovering)
        lsext_discover_update(decode, rest);
    lsext_update_ctx update = {0};
    if (!decode->wants_only_tags)
        update = scan_nlris(decode, rest);

    lsext_tree_cursor message_cursor = lsext_cursor_in_message(decode, message.offset);
    lsext_tree_cursor attributes = lsext_cursor_within(decode, &message_cursor, rest.offset);
    lsext_ls_attribute attribute;
    while (lsext_next_ls_attribute(&decode->bytes, &decode->rulings, &rest, &attribute)) {
        lsext_tree_cursor whole = lsext_cursor_within(decode, &attributes, attribute.start);
        lsext_tree_cursor list = lsext_cursor_within(decode, &whole, attribute.content.offset);
        if (attribute.kind == LSEXT_PATH_ATTR_LINK_STATE)
            decode_attribute_tlvs(decode, attribute.content, &list, &update);
        else
            decode_nlris(decode, &attribute, &list);
    }
    lsext_queue_finish_update(decode, &update);
}
