/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One call of the built-in BGP or BMP dissector, on a piece that is usually a single message. */
#ifndef LSEXT_HOOK_BGP_PIECE_H
#define LSEXT_HOOK_BGP_PIECE_H

#include "bgpls/message_iter.h"
#include "hook/builtin.h"
#include "tree/preferences.h"

const lsext_settings *lsext_speaker_settings(const packet_info *pinfo,
                                             const lsext_message_iter *stream,
                                             const lsext_message_span *message);

/* The settings of the message's speaker. With no rows, it need not be found. */
static inline const lsext_settings *lsext_message_settings(const packet_info *pinfo,
                                                           const lsext_message_iter *stream,
                                                           const lsext_message_span *message)
{
    return G_UNLIKELY(lsext_current_settings.has_rows)
               ? lsext_speaker_settings(pinfo, stream, message)
               : &lsext_current_settings;
}

/* Fills in the call's functions, and whether the bytes have an extension. */
void lsext_bgp_piece_prepare(lsext_call *call, const packet_info *pinfo, const lsext_bytes *bytes);

#endif
