/* SPDX-License-Identifier: GPL-2.0-or-later */
/* BMP's per-peer header (RFC 7854, 4.2). Each function takes a message that has a whole one. */
#ifndef LSEXT_BGP_BMP_PEER_H
#define LSEXT_BGP_BMP_PEER_H

#include "base/codepoints.h"
#include "base/values.h"
#include "model/bgp/message.h"

#define LSEXT_BMP_DISTINGUISHER_SIZE 8

/* Offsets from the start of the message. */
enum {
    LSEXT_BMP_PEER_TYPE = LSEXT_BMP_HEADER_SIZE,
    LSEXT_BMP_PEER_FLAGS = LSEXT_BMP_PEER_TYPE + 1,
    LSEXT_BMP_PEER_DISTINGUISHER = LSEXT_BMP_PEER_FLAGS + 1,
    LSEXT_BMP_PEER_ADDRESS = LSEXT_BMP_PEER_DISTINGUISHER + LSEXT_BMP_DISTINGUISHER_SIZE,
};

static inline lsext_address lsext_bmp_peer_address(const guint8 *message)
{
    const guint field_size = 16, ipv4_size = 4; /* an IPv4 address is at the field's end */
    guint size = message[LSEXT_BMP_PEER_FLAGS] & LSEXT_BMP_PEER_FLAG_IPV6 ? field_size : ipv4_size;
    return lsext_address_of(message + LSEXT_BMP_PEER_ADDRESS + field_size - size, size);
}

/* The speaker is the monitored router for a Loc-RIB (RFC 9069, 4.1) and with the O flag
 * (RFC 8671, 4). Otherwise it is the peer. */
static inline bool lsext_bmp_speaker_is_router(const guint8 *message)
{
    return message[LSEXT_BMP_PEER_TYPE] == LSEXT_BMP_PEER_TYPE_LOC_RIB ||
           (message[LSEXT_BMP_PEER_FLAGS] & LSEXT_BMP_PEER_FLAG_ADJ_RIB_OUT);
}

#endif
