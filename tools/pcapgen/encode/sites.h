/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The one place where a fault can get at the encoders' work. */
#ifndef PCAPGEN_SITES_H
#define PCAPGEN_SITES_H

#include "base/buffer.h"
#include "network/topology.h"

/* The kinds of element that a fault can edit. */
typedef enum {
    SITE_NONE = 0,
    SITE_FLEXE = 1 << 0,
    SITE_LINK_ATTRIBUTES = 1 << 1,
    SITE_PORT_TLV = 1 << 2,
    SITE_PORT_SUBTLV = 1 << 3,
    SITE_PORT_MAX_BW = 1 << 4,
    SITE_PORT_USED_BW = 1 << 5,
    SITE_BUNDLE = 1 << 6,
    SITE_DESCRIPTOR = 1 << 7,
    SITE_MEMBER_BW = 1 << 8,
    SITE_MEMBER_COLORS = 1 << 9,
    SITE_PARENT_COLORS = 1 << 10,
    SITE_ADJ_SID = 1 << 11,
    SITE_ENDXU = 1 << 12,
    SITE_DEFINITION = 1 << 13,
    SITE_LINK_ATTRIBUTE = 1 << 14,
    SITE_QUEUE_NLRI = 1 << 15,
    SITE_LOCAL_NODE = 1 << 16,
    SITE_REMOTE_NODE = 1 << 17,
    SITE_BOTH_NODES = 1 << 18,
    SITE_LINK_DESCRIPTOR = 1 << 19,
    SITE_QUEUE_DESCRIPTORS = 1 << 20,
    SITE_QUEUE_ID = 1 << 21,
    SITE_QUEUE_DEPTH = 1 << 22,
    SITE_QUEUE_PRECEDENCE = 1 << 23,
    SITE_QUEUE_LENGTH = 1 << 24,
    SITE_ALGORITHMS = 1 << 25,
    SITE_LINK_MAX_BW = 1 << 26,
    SITE_LINK_USED_BW = 1 << 27,
} Site;

/* Is shown each element of these sites as it is closed, and may change it. */
typedef struct {
    unsigned sites;
    void (*visit)(void *context, Buffer *out, Element element, Site site, const End *end);
    void *context;
} Tamperer;

#endif
