/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads BMP: the BGP sessions and routes that a monitored router reports to its station. */
#include "bgp/bmp_peer.h"
#include "bgp/messages.h"
#include "bgpls/message_iter.h"

/* The ends of a monitored session. */
enum {
    END_PEER,
    END_ROUTER
};

static lsext_session_id bmp_session_id(const lsext_sender *router)
{
    const lsext_endpoint *endpoints = router->connection->endpoints;
    return (lsext_session_id){.endpoints[END_ROUTER] = endpoints[router->end].address,
                              .station = endpoints[!router->end].address,
                              .port = endpoints[!router->end].port,
                              .kind = LSEXT_SESSION_BMP};
}

/* lsext takes a router to have one BMP session with a station (the default in RFC 7854, 3.2), so a
 * new connection ends the last. A session starts with an Initiation (RFC 7854, 3.3). */
static void establish(lsext_sender *router, bool is_initiation, lsext_frame_time at)
{
    lsext_model *model = router->connection->data;
    lsext_handshake *handshake = &router->connection->handshake;
    bool starts_again = is_initiation && handshake->has_ended && !router->stream.is_closed;
    if ((handshake->session || handshake->has_ended) && !starts_again)
        return;
    lsext_session_id id = bmp_session_id(router);
    lsext_session *session = lsext_need_session(model, &id);
    if (!session)
        return;
    if (is_initiation || router->stream.has_syn)
        lsext_session_end(&model->sessions, session, LSEXT_END_FINAL, "a new BMP session", at);
    if (!session->is_up)
        lsext_session_start(&model->sessions, session, NULL, NULL, at);
    *handshake = (lsext_handshake){.session = session, .session_number = session->number};
}

/* Finds the session and the Adj-RIB that the per-peer header names. RFC 7854, 4.2 tells peers apart
 * by their Peer Type too, but lsext does so only for a Loc-RIB (RFC 9069, 4.1). */
static lsext_peer_message read_peer_header(const lsext_sender *router,
                                           const lsext_bgp_message *message)
{
    const guint8 *header = message->bytes.data;
    lsext_session_id id = bmp_session_id(router);
    id.distinguisher =
        lsext_uint(&message->bytes, LSEXT_BMP_PEER_DISTINGUISHER, LSEXT_BMP_DISTINGUISHER_SIZE);
    lsext_peer_message received = {
        .model = router->connection->data,
        .end = lsext_bmp_speaker_is_router(header) ? END_ROUTER : END_PEER,
        .is_past = message->is_late || !lsext_is_current(&router->connection->handshake),
        .message = *message};
    if (header[LSEXT_BMP_PEER_TYPE] == LSEXT_BMP_PEER_TYPE_LOC_RIB) {
        id.kind = LSEXT_SESSION_LOC_RIB;
        id.endpoints[END_PEER] = id.station;
        received.stage = LSEXT_POST_POLICY;
    } else {
        id.kind = LSEXT_SESSION_MONITORED;
        id.endpoints[END_PEER] = lsext_bmp_peer_address(header);
        received.stage = header[LSEXT_BMP_PEER_FLAGS] & LSEXT_BMP_PEER_FLAG_POST_POLICY
                             ? LSEXT_POST_POLICY
                             : LSEXT_PRE_POLICY;
    }
    received.session = lsext_need_session(received.model, &id);
    return received;
}

static void start_monitored(const lsext_sender *router, const lsext_peer_message *received,
                            const lsext_open *opens)
{
    lsext_session_start(&received->model->sessions, received->session, opens, "BMP Peer Up",
                        received->message.at);
    lsext_session_monitor(router->connection->handshake.session, received->session);
}

/* RFC 7854, 4.10: a Peer Up holds the OPEN that the router sent, then the one that it received.
 * Some routers send a Peer Up for each RIB, so lsext starts a new session only on a second one for
 * the same RIB. For that it reads the O flag, which RFC 8671, 6.3 says to ignore here. */
static void read_peer_up(const lsext_sender *router, const lsext_peer_message *received)
{
    const lsext_bytes *bytes = &received->message.bytes;
    lsext_session *session = received->session;
    lsext_open opens[2] = {0};
    guint offset = LSEXT_BMP_BODY_OFFSET + LSEXT_BMP_PEER_UP_HEAD_SIZE;
    for (int end = END_ROUTER;
         end >= END_PEER && lsext_captured(bytes, offset + LSEXT_BGP_HEADER_SIZE); end--) {
        guint size = lsext_bgp_length(bytes, offset);
        opens[end] = lsext_read_open(
            &(lsext_bytes){bytes->data + offset, MIN(size, bytes->captured - offset)});
        offset += size;
    }
    guint rib_bit = 1U << (received->end * LSEXT_STAGES + received->stage);
    if ((session->peer_ups & rib_bit) || !session->has_start)
        lsext_session_end(&received->model->sessions, session, LSEXT_END_FINAL, "a new BMP Peer Up",
                          received->message.at);
    if (!session->is_up)
        start_monitored(router, received, opens);
    session->peer_ups |= rib_bit;
}

/* For Route Monitoring and Route Mirroring (RFC 7854, 4.6 and 4.7). A mirrored UPDATE is applied
 * even if it is marked as an Errored PDU, which the router treated as a withdrawal. */
static void read_routes(lsext_sender *router, lsext_peer_message received)
{
    const lsext_bytes whole = received.message.bytes;
    if (!received.is_past && !received.session->is_up)
        start_monitored(router, &received, NULL);
    lsext_message_iter stream = lsext_message_iter_of(&whole, true);
    lsext_message_span inner;
    while (lsext_next_message(&stream, &inner)) {
        guint offset = inner.span.offset;
        received.message.bytes =
            (lsext_bytes){whole.data + offset, MIN(inner.span.end, whole.captured) - offset};
        received.message.size = lsext_span_size(inner.span);
        if (lsext_captured(&received.message.bytes, LSEXT_BGP_HEADER_SIZE) &&
            whole.data[offset + LSEXT_BGP_TYPE_OFFSET] == LSEXT_BGP_UPDATE)
            router->has_announced |= lsext_read_update(&received);
    }
}

/* RFC 7854, 4.7: an Information TLV may say that the router lost messages that it should mirror. */
static void note_lost_messages(lsext_sender *router, const lsext_peer_message *received)
{
    const lsext_bytes *bytes = &received->message.bytes;
    const lsext_address *speaker = &received->session->id.endpoints[received->end];
    lsext_findings *losses = &received->model->adj_ribs.losses;
    lsext_span rest = {LSEXT_BMP_BODY_OFFSET, bytes->captured};
    lsext_tlv tlv;
    while (lsext_tlv_next(bytes, &rest, LSEXT_TLV_WIDTH_2, &tlv)) {
        if (tlv.type != LSEXT_BMP_MIRRORING_INFORMATION ||
            !lsext_holds(bytes, tlv.value, LSEXT_BMP_MIRRORING_CODE_SIZE) ||
            lsext_uint(bytes, tlv.value.offset, LSEXT_BMP_MIRRORING_CODE_SIZE) !=
                LSEXT_BMP_MIRRORING_MESSAGES_LOST ||
            !lsext_is_selected_speaker(received->model, speaker))
            continue;
        router->has_loss = true;
        lsext_finding_add_frame(
            losses,
            lsext_add_finding(losses, LSEXT_CHECK_BMP_MESSAGES_LOST, LSEXT_NOTE,
                              "%s says that it could not mirror some messages from %s",
                              lsext_address_text(&received->session->id.endpoints[END_ROUTER]).text,
                              lsext_address_text(speaker).text),
            received->message.frame);
    }
}

void lsext_read_bmp(lsext_sender *sender, const lsext_bgp_message *message)
{
    guint type = message->bytes.data[LSEXT_BMP_TYPE_OFFSET];
    if (!message->is_late)
        establish(sender, type == LSEXT_BMP_INITIATION, message->at);
    if (type == LSEXT_BMP_TERMINATION && !message->is_late)
        lsext_end_connection(sender->connection, LSEXT_END_FINAL, "BMP Termination", message->at);
    bool has_routes = type == LSEXT_BMP_ROUTE_MONITORING || type == LSEXT_BMP_ROUTE_MIRRORING;
    if ((!has_routes && type != LSEXT_BMP_PEER_UP && type != LSEXT_BMP_PEER_DOWN) ||
        !lsext_captured(&message->bytes, LSEXT_BMP_BODY_OFFSET))
        return;
    lsext_peer_message received = read_peer_header(sender, message);
    if (type == LSEXT_BMP_ROUTE_MIRRORING)
        received.stage = LSEXT_MIRRORED;
    if (!received.session || (received.is_past && !has_routes))
        return;
    if (type == LSEXT_BMP_ROUTE_MIRRORING)
        note_lost_messages(sender, &received);
    if (has_routes)
        read_routes(sender, received);
    else if (type == LSEXT_BMP_PEER_UP)
        read_peer_up(sender, &received);
    else /* RFC 7854, 4.9: a Peer Down withdraws all of the peer's routes */
        lsext_session_end(&received.model->sessions, received.session, LSEXT_END_FINAL,
                          "BMP Peer Down", message->at);
}
