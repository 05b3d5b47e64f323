/* SPDX-License-Identifier: GPL-2.0-or-later */
/* BGP-LS NLRIs and the contents of attribute 29. Each function appends to `out`. */
#ifndef PCAPGEN_BGPLS_H
#define PCAPGEN_BGPLS_H

#include "encode/encoder.h"
#include "network/reach.h"

/* `pseudonode` is 0 for the router itself. */
void put_node_nlri(const Encoder *encoder, Buffer *out, const Node *node, uint8_t pseudonode,
                   unsigned level);
void put_node_attribute(const Encoder *encoder, Buffer *out, const Node *node, unsigned level);

void put_prefix_nlri(const Encoder *encoder, Buffer *out, const Node *node, const Destination *to,
                     unsigned level);
void put_prefix_attribute(const Encoder *encoder, Buffer *out, const Reach *reach);

/* Which of the NLRIs of one end of a link. */
typedef struct {
    const End *end;
    const End *neighbor; /* the peer, or the LAN's designated router */
    unsigned level;
    uint16_t topology;
    bool from_pseudonode; /* the LAN's half of the link, toward the router */
} LinkKey;

void put_link_nlri(const Encoder *encoder, Buffer *out, const LinkKey *key);
void put_link_attribute(const Encoder *encoder, Buffer *out, const End *end);
void put_pseudonode_link_attribute(Buffer *out);

void put_queue_nlri(const Encoder *encoder, Buffer *out, const Queue *queue, const End *neighbor);
void put_queue_attribute(const Encoder *encoder, Buffer *out, const Queue *queue);

/* Opens a TLV or NLRI of the queue draft, with an enterprise code if its code point needs one. */
Element open_queue_tlv(Buffer *out, const Options *options, uint32_t type);

#endif
