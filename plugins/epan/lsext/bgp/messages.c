/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "bgp/messages.h"

lsext_session *lsext_need_session(lsext_model *model, const lsext_session_id *id)
{
    lsext_session *session = lsext_session_of(&model->sessions, id);
    if (!session)
        lsext_model_exceeds(model, G_STRINGIFY(LSEXT_MAX_SESSIONS) " pairs of BGP peers");
    return session;
}

void lsext_end_connection(lsext_connection *connection, lsext_ending ending, const char *cause,
                          lsext_frame_time at)
{
    lsext_model *model = connection->data;
    lsext_model_begin_frame(model, at);
    if (lsext_is_current(&connection->handshake))
        lsext_session_end(&model->sessions, connection->handshake.session, ending, cause, at);
    connection->handshake.has_ended = true;
}
