/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "bgp/read.h"

#include "bgp/messages.h"

static void read_message(lsext_tcp_stream *stream, const lsext_bgp_message *message)
{
    lsext_sender *sender = (lsext_sender *)stream;
    lsext_model *model = sender->connection->data;
    lsext_model_begin_frame(model, message->at);
    lsext_sessions_expire(&model->sessions, message->at);
    (sender->connection->is_bmp ? lsext_read_bmp : lsext_read_bgp)(sender, message);
}

static bool may_carry_bgp_ls(const lsext_sender *sender)
{
    const lsext_connection *connection = sender->connection;
    const lsext_open *opens = connection->handshake.opens;
    if (connection->is_bmp)
        return true;
    if (!lsext_is_selected_speaker(connection->data, &connection->endpoints[0].address) &&
        !lsext_is_selected_speaker(connection->data, &connection->endpoints[1].address))
        return false;
    return connection->senders[0].has_announced || connection->senders[1].has_announced ||
           (lsext_may_offer_bgp_ls(&opens[0]) && lsext_may_offer_bgp_ls(&opens[1]));
}

/* False, with no note, if the connection cannot carry BGP-LS that the reports read. */
static bool note_loss(lsext_findings *notes, const lsext_sender *sender, lsext_loss loss,
                      guint32 frame)
{
    static const struct {
        lsext_check rule;
        const char *text;
    } kinds[] = {
        [LSEXT_LOST_SEGMENT] = {LSEXT_CHECK_TCP_GAP, "is missing from the capture"},
        [LSEXT_LOST_DIRECTION] = {LSEXT_CHECK_TCP_GAP, "is missing from the capture"},
        [LSEXT_LOST_TO_SNAPSHOT] = {LSEXT_CHECK_BGP_TRUNCATED, "is cut off by the snapshot length"},
        [LSEXT_LOST_FRAMING] = {LSEXT_CHECK_BGP_PARTIAL,
                                "is in no whole message, as when a capture starts inside one"},
        [LSEXT_LOST_ENDING] = {LSEXT_CHECK_BGP_PARTIAL, "starts a message that is not finished"},
    };
    const lsext_endpoint *endpoints = sender->connection->endpoints;
    if (!may_carry_bgp_ls(sender))
        return false;
    lsext_finding_add_frame(
        notes,
        lsext_add_finding(notes, kinds[loss].rule, LSEXT_NOTE, "Some %s from %s to %s %s",
                          sender->connection->is_bmp ? "BMP" : "BGP",
                          lsext_address_text(&endpoints[sender->end].address).text,
                          lsext_address_text(&endpoints[!sender->end].address).text,
                          kinds[loss].text),
        frame);
    return true;
}

static void record_loss(lsext_tcp_stream *stream, lsext_loss loss, guint32 frame)
{
    lsext_sender *sender = (lsext_sender *)stream;
    lsext_model *model = sender->connection->data;
    /* note_unfinished decides at the end whether a direction that was not captured matters. */
    if (loss != LSEXT_LOST_DIRECTION)
        sender->has_loss |= note_loss(&model->adj_ribs.losses, sender, loss, frame);
    else if (!sender->unseen_frame)
        sender->unseen_frame = frame;
}

static void close_connection(lsext_tcp_stream *stream, const char *cause, lsext_frame_time at)
{
    lsext_end_connection(((lsext_sender *)stream)->connection, LSEXT_END_BROKEN, cause, at);
}

void lsext_bgp_read_input(lsext_model *model, const lsext_input *input)
{
    static const lsext_tcp_reader reader = {read_message, record_loss, close_connection};
    model->connections.reader = &reader;
    model->connections.data = model;
    lsext_connections_add(&model->connections, input);
    if (model->connections.exceeded)
        lsext_model_exceeds(model, model->connections.exceeded);
}

void lsext_bgp_tick(lsext_model *model, lsext_frame_time now)
{
    lsext_connections_expire(&model->connections, now.microseconds);
    lsext_model_begin_frame(model, now);
    if (!model->connections.lookahead.waiting.length)
        lsext_sessions_expire(&model->sessions, now);
}

static void note_unfinished(lsext_findings *notes, const lsext_sender *sender)
{
    const lsext_connection *connection = sender->connection;
    const lsext_tcp_stream *stream = &sender->stream;
    /* A capture of the speaker's direction alone lacks nothing. */
    if (sender->unseen_frame &&
        (stream->has_segments || !connection->senders[!sender->end].has_announced))
        note_loss(notes, sender, LSEXT_LOST_DIRECTION, sender->unseen_frame);
    if (lsext_framer_held(&stream->framer) && !connection->handshake.has_ended)
        note_loss(notes, sender, LSEXT_LOST_ENDING, stream->at.frame);
}

void lsext_bgp_finish(lsext_model *model)
{
    lsext_connections_expire(&model->connections, G_MAXINT64);
    if (model->connections.exceeded)
        lsext_model_exceeds(model, model->connections.exceeded);
    lsext_findings_clear(&model->adj_ribs.unfinished);
    model->adj_ribs.is_in_doubt = false;
    LSEXT_EACH (lsext_connection, connection, &model->connections.list) {
        const lsext_handshake *handshake = &connection->handshake;
        lsext_apply_unanswered_open(connection);
        for (guint end = 0; end < 2; end++) {
            note_unfinished(&model->adj_ribs.unfinished, &connection->senders[end]);
            /* A loss stops mattering when its session ends, which withdraws the routes. */
            model->adj_ribs.is_in_doubt |=
                connection->senders[end].has_loss &&
                (handshake->session ? lsext_is_current(handshake) : !handshake->has_ended);
        }
    }
    model->adj_ribs.is_in_doubt |= model->adj_ribs.unfinished.list.length > 0;
    lsext_model_begin_frame(model, model->end);
    lsext_sessions_expire(&model->sessions, model->end);
}
