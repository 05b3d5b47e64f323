/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "hook/bgp_piece.h"

#include <string.h>

#include "bgp/bmp_peer.h"
#include "bgpls/bgpls.h"
#include "hook/tap.h"
#include "hook/tcp_segments.h"

static lsext_message_iter stream_of(const lsext_call *call, const lsext_bytes *bytes)
{
    return lsext_message_iter_of(bytes, call->is_bmp);
}

const lsext_settings *lsext_speaker_settings(const packet_info *pinfo,
                                             const lsext_message_iter *stream,
                                             const lsext_message_span *message)
{
    const guint8 *pdu = stream->bytes->data + message->pdu.offset;
    lsext_address speaker = stream->is_bmp && !lsext_bmp_speaker_is_router(pdu)
                                ? lsext_bmp_peer_address(pdu)
                                : lsext_address_from(&pinfo->src);
    lsext_sender_id sender = lsext_speaker_sender(&speaker);
    return lsext_settings_for(&lsext_current_settings, &sender);
}

/* Moves to the next message, and gives the decode its speaker's settings. */
static bool enter_message(lsext_decode *decode, lsext_message_iter *stream,
                          lsext_message_span *message)
{
    if (!lsext_next_message(stream, message))
        return false;
    decode->settings = lsext_message_settings(decode->pinfo, stream, message);
    decode->rulings = decode->settings->rulings;
    return true;
}

/* With ADD-PATH, a path ID precedes each NLRI (RFC 7911, 3). The built-in dissector takes it for a
 * type and a length, then raises errors and gives up on the message. So it is shown a copy in which
 * the path ID is the header of an unknown NLRI, whose node and expert item are removed afterwards.
 * That NLRI is empty, or spans the real one if that is lsext's to decode. */
static void patch_path_id(lsext_call *call, const lsext_tlv *nlri, bool is_ours)
{
    const lsext_decode *decode = &call->decode;
    wmem_allocator_t *pool = decode->pinfo->pool;
    if (!call->patched_tvb) {
        call->patched_bytes = wmem_memdup(pool, decode->bytes.data, decode->bytes.captured);
        call->patched_tvb =
            tvb_new_child_real_data(decode->tvb, call->patched_bytes, decode->bytes.captured,
                                    (int)tvb_reported_length(decode->tvb));
        call->expert_items.patched = wmem_array_new(pool, sizeof(guint));
    }
    guint offset = nlri->start - LSEXT_PATH_ID_SIZE;
    guint length = is_ours ? nlri->value.end - nlri->start : 0;
    const guint8 header[LSEXT_PATH_ID_SIZE] = {0, 0, (guint8)(length >> 8), (guint8)length};
    memcpy(call->patched_bytes + offset, header, sizeof header);
    wmem_array_append_one(call->expert_items.patched, offset);
}

static void claim_nlris_of(lsext_call *call, const lsext_ls_attribute *attribute)
{
    const lsext_decode *decode = &call->decode;
    lsext_span rest = attribute->content;
    lsext_tlv nlri;
    while (lsext_next_nlri(&decode->bytes, attribute->has_path_ids, &rest, &nlri)) {
        bool is_ours = lsext_nlri_decoder(decode->settings, nlri.type) != NULL;
        if (attribute->has_path_ids)
            patch_path_id(call, &nlri, is_ours);
        else if (is_ours)
            wmem_array_append_one(call->expert_items.claimed, nlri.start);
    }
}

static void claim_nlris(lsext_call *call)
{
    lsext_decode *decode = &call->decode;
    lsext_message_iter stream = stream_of(call, &decode->bytes);
    lsext_message_span message;
    while (enter_message(decode, &stream, &message)) {
        if (decode->settings->has_rows)
            lsext_expert_items_add_message(&call->expert_items, decode, message.span.offset);
        lsext_span rest = lsext_update_attributes(&decode->bytes, message.span);
        lsext_ls_attribute attribute;
        while (lsext_next_ls_attribute(&decode->bytes, &decode->rulings, &rest, &attribute))
            if (attribute.kind != LSEXT_PATH_ATTR_LINK_STATE &&
                (call->expert_items.claimed || attribute.has_path_ids))
                claim_nlris_of(call, &attribute);
    }
}

static void offer_message(const lsext_call *call, lsext_span message)
{
    const lsext_decode *decode = &call->decode;
    packet_info *pinfo = decode->pinfo;
    lsext_bytes bytes = {decode->bytes.data + message.offset,
                         MIN(message.end, decode->bytes.captured) - message.offset};
    lsext_offer_input(
        pinfo,
        (lsext_input){.kind = LSEXT_INPUT_MESSAGE,
                      .bytes = bytes,
                      .size = lsext_span_size(message),
                      .source = {lsext_address_from(&pinfo->src), (guint16)pinfo->srcport},
                      .destination = {lsext_address_from(&pinfo->dst), (guint16)pinfo->destport},
                      .is_bmp = call->is_bmp});
}

/* For BGP or BMP with no TCP below it, as in an exported PDU. */
static void offer_messages(const lsext_call *call, guint end)
{
    lsext_message_iter stream = stream_of(call, &call->decode.bytes);
    lsext_span pdu;
    while (lsext_next_pdu(&stream, &pdu) && pdu.offset < end)
        offer_message(call, pdu);
}

static void decode_updates(lsext_call *call)
{
    lsext_decode *decode = &call->decode;
    const packet_info *pinfo = decode->pinfo;
    /* What the built-in dissector has asked TCP to reassemble will come again, whole. */
    guint dissected = pinfo->desegment_len ? (guint)pinfo->desegment_offset : G_MAXUINT;
    lsext_message_iter stream = stream_of(call, &decode->bytes);
    lsext_message_span message;
    while (call->has_extension && enter_message(decode, &stream, &message) &&
           message.pdu.offset < dissected)
        lsext_update_decode(decode, message.span);
    if (lsext_inputs_are_wanted() && !lsext_has_segment(decode->pinfo))
        offer_messages(call, dissected);
}

void lsext_bgp_piece_prepare(lsext_call *call, const packet_info *pinfo, const lsext_bytes *bytes)
{
    lsext_message_iter stream = stream_of(call, bytes);
    lsext_message_span message;
    while (!call->has_extension && lsext_next_message(&stream, &message))
        call->has_extension = lsext_update_has_extension(
            bytes, lsext_message_settings(pinfo, &stream, &message), message.span);
    call->settings = &lsext_current_settings;
    call->claim = claim_nlris;
    call->decode_messages = decode_updates;
}
