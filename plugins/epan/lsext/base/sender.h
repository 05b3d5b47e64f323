/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Whose encoding an element is in: an LSP's originator, or a BGP speaker. */
#ifndef LSEXT_BASE_SENDER_H
#define LSEXT_BASE_SENDER_H

#include "base/format.h"

/* It has no padding, so it can be compared and hashed as octets. */
typedef struct {
    lsext_node_id system;  /* with pseudonode number 0; LSEXT_FOREIGN_ID for a speaker */
    lsext_address address; /* a speaker's, or else zeros */
} lsext_sender_id;

/* A pseudonode's LSP is encoded by its DIS. */
static inline lsext_sender_id lsext_system_sender(lsext_node_id node)
{
    return (lsext_sender_id){.system = node >> 8 << 8};
}

static inline lsext_sender_id lsext_speaker_sender(const lsext_address *address)
{
    return (lsext_sender_id){LSEXT_FOREIGN_ID, *address};
}

/* System IDs come first. Takes two lsext_sender_id. */
int lsext_order_senders(const void *a, const void *b);
lsext_text lsext_sender_text(const lsext_sender_id *sender);
/* "0000.0000.0001", "192.0.2.1" or "2001:db8::1". */
bool lsext_parse_sender(const char *text, lsext_sender_id *sender);

#endif
