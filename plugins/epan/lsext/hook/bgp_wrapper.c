/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The wrappers of the built-in BGP and BMP dissectors.
 *
 * The built-in BGP dissector remembers for the whole frame where the BGP-LS attribute was, and
 * reports a later UPDATE that has none as malformed. So in a frame with an extension it gets one
 * piece at a time, usually a single message, and is made to forget in between. Other frames reach
 * it whole, unless the preference "mend" is set. */
#include "bgpls/bgpls.h"
#include "bgpls/message_iter.h"
#include "hook/bgp_piece.h"
#include "hook/tap.h"
#include "hook/tcp_segments.h"
#include "hook/wrappers.h"
#include "tree/internals.h"
#include "tree/preferences.h"

#include <epan/exceptions.h>

static int proto_bgp;
static const protocol_t *bgp;
static dissector_t builtin_bgp, builtin_bmp;
/* The built-in BMP dissector calls BGP, for messages that BMP's wrapper has dealt with already. */
static bool is_inside_bmp;

typedef enum {
    NO_EXTENSION,
    IN_UNFINISHED_MESSAGE, /* which TCP may yet reassemble in a later frame */
    IN_WHOLE_MESSAGE,
} extension_presence;

static extension_presence find_extension(const packet_info *pinfo, lsext_message_iter stream)
{
    lsext_message_span message;
    while (lsext_next_message(&stream, &message))
        if (lsext_update_has_extension(
                stream.bytes, lsext_message_settings(pinfo, &stream, &message), message.span))
            return lsext_captured(stream.bytes, message.pdu.end) ? IN_WHOLE_MESSAGE
                                                                 : IN_UNFINISHED_MESSAGE;
    return NO_EXTENSION;
}

static int dissect_piece(lsext_call *call, tvbuff_t *tvb, packet_info *pinfo)
{
    lsext_bytes bytes = lsext_bytes_of(tvb);
    lsext_bgp_piece_prepare(call, pinfo, &bytes);
    return lsext_call_and_decode(call, tvb, pinfo);
}

/* The BGP dissector starts the Info column afresh on each call. A fence keeps the earlier text. */
static void keep_info(packet_info *pinfo)
{
    const char *text = col_get_text(pinfo->cinfo, COL_INFO);
    if (text && *text) {
        if (!LSEXT_BGP_SEPARATES_INFO)
            col_append_str(pinfo->cinfo, COL_INFO, ", ");
        col_set_fence(pinfo->cinfo, COL_INFO);
    }
}

/* Where the next piece starts, or 0 if this one runs to the end. */
static guint next_piece_start(lsext_message_iter *stream, guint *last_pdu)
{
    lsext_message_span message;
    while (lsext_next_message(stream, &message)) {
        bool is_first = *last_pdu == G_MAXUINT;
        bool is_new = message.pdu.offset != *last_pdu;
        *last_pdu = message.pdu.offset;
        if (!is_first && is_new && message.has_marker &&
            lsext_captured(stream->bytes, message.pdu.end))
            return message.pdu.offset;
    }
    return 0;
}

/* Wireshark 4.4 and 4.6 turn down a segment's last octets if they are only the start of a marker
 * (RFC 4271, 4.1), and so lose the next message. This asks TCP for the rest. */
static bool await_rest_of_marker(tvbuff_t *piece, packet_info *pinfo)
{
    lsext_bytes bytes = lsext_bytes_of(piece);
    if (!pinfo->can_desegment || bytes.captured < tvb_reported_length(piece) ||
        !lsext_is_partial_marker(&bytes))
        return false;
    pinfo->desegment_offset = 0;
    pinfo->desegment_len = DESEGMENT_ONE_MORE_SEGMENT;
    return true;
}

static int dissect_in_pieces(const lsext_call *whole, lsext_message_iter stream, tvbuff_t *tvb,
                             packet_info *pinfo)
{
    guint start = 0, last_pdu = G_MAXUINT, tags = 0;
    for (;;) {
        guint end = next_piece_start(&stream, &last_pdu);
        tvbuff_t *piece = end     ? tvb_new_subset_length(tvb, (int)start, (int)(end - start))
                          : start ? tvb_new_subset_remaining(tvb, (int)start)
                                  : tvb;
        lsext_call call = *whole;
        call.has_extension &= piece == tvb; /* a smaller piece is looked at again */
        if (stream.is_bmp)
            call.earlier_tags = tags;
        else if (start)
            keep_info(pinfo);
        lsext_bgp_forget_link_state_attribute(pinfo, proto_bgp);
        if (dissect_piece(&call, piece, pinfo) == 0 && piece == tvb &&
            !await_rest_of_marker(piece, pinfo))
            return 0;
        tags |= call.decode.tags;

        if (pinfo->desegment_len)
            pinfo->desegment_offset += (int)start;
        if (pinfo->desegment_len || !end)
            return (int)tvb_captured_length(tvb);
        start = end;
    }
}

static int dissect_stream(bool is_bmp, tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree,
                          void *data)
{
    dissector_t builtin = is_bmp ? builtin_bmp : builtin_bgp;
    lsext_bytes bytes = lsext_bytes_of(tvb);
    lsext_message_iter stream = lsext_message_iter_of(&bytes, is_bmp);
    extension_presence presence = find_extension(pinfo, stream);
    const lsext_frame *frame = lsext_frame_so_far(pinfo);
    bool is_mended = lsext_mends || presence == IN_WHOLE_MESSAGE || (frame && frame->has_extension);
    if (!is_mended && presence == NO_EXTENSION &&
        (!lsext_inputs_are_wanted() || lsext_has_segment(pinfo)))
        return builtin(tvb, pinfo, tree, data);

    lsext_call call = {.builtin = builtin,
                       .tree = tree,
                       .data = data,
                       .is_bmp = is_bmp,
                       .has_extension = presence != NO_EXTENSION,
                       .is_mended = is_mended};
    return is_mended ? dissect_in_pieces(&call, stream, tvb, pinfo)
                     : dissect_piece(&call, tvb, pinfo);
}

static int dissect_bgp(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    if (is_inside_bmp || !lsext_is_enabled())
        return builtin_bgp(tvb, pinfo, tree, data);
    return dissect_stream(false, tvb, pinfo, tree, data);
}

static int dissect_bmp(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    if (!lsext_is_enabled() || !proto_is_protocol_enabled(bgp))
        return builtin_bmp(tvb, pinfo, tree, data);
    volatile int length = 0;
    is_inside_bmp = true;
    TRY
    {
        length = dissect_stream(true, tvb, pinfo, tree, data);
    }
    FINALLY
    {
        is_inside_bmp = false;
    }
    ENDTRY;
    return length;
}

/* 4.0 gives BMP's handle no name and no port, but it is among the choices of Decode As. */
static dissector_handle_t handle_of(int protocol)
{
    if (protocol < 0)
        return NULL;
    const GSList *choice =
        dissector_table_get_dissector_handles(find_dissector_table(LSEXT_TCP_PORT_TABLE));
    while (choice && dissector_handle_get_protocol_index(choice->data) != protocol)
        choice = choice->next;
    return choice ? choice->data : NULL;
}

void lsext_bgp_wrappers(GArray *wrappers)
{
    proto_bgp = proto_get_id_by_filter_name("bgp");
    bgp = find_protocol_by_id(proto_bgp);
    const lsext_wrapper own[] = {
        {"BGP", handle_of(proto_bgp), dissect_bgp, &builtin_bgp},
        {"BMP", handle_of(proto_get_id_by_filter_name("bmp")), dissect_bmp, &builtin_bmp},
    };
    g_array_append_vals(wrappers, own, G_N_ELEMENTS(own));
}
