/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Breaks one rule on purpose. The encoders only ever write sound elements: a fault edits one as
 * it is closed, changes the network beforehand, or adds a damaged frame at the end.
 */
#ifndef PCAPGEN_FAULTS_H
#define PCAPGEN_FAULTS_H

#include "buffer.h"
#include "options.h"
#include "topology.h"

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
} Site;

typedef struct Fault Fault;

/* `element` is the last thing in `out`, so an edit may grow or shrink it, or add more after it. */
typedef struct {
    Buffer *out;
    Element element;
    Site site;
    const End *end; /* NULL for a router's capabilities */
    const Options *options;
    const Fault *fault;
} Edit;

typedef enum {
    DAMAGE_NONE,
    DAMAGE_CUT,
    DAMAGE_CHECKSUM,
    DAMAGE_TWIN
} Damage;

struct Fault {
    const char *name;
    const char *description;
    const char *needs; /* what a topology must have, where the sites do not tell */
    unsigned sites;
    Damage damage;
    /* These two return false, having changed nothing, if there is nothing to break. */
    bool (*edit)(const Edit *edit);
    bool (*prepare)(Topology *topology);
    /* The edit's arguments. */
    size_t offset;
    const char *bytes;
    size_t size;
};

/* Ends with a NULL name. */
extern const Fault faults[];

const Fault *fault_find(const char *name, GError **error);

/* A fault at work. It sticks to the first end that it breaks, in every later advertisement too. */
typedef struct {
    const Fault *fault;
    unsigned sites;
    bool done;
    const End *victim;
    Buffer specimen; /* for DAMAGE_CUT, the element to cut */
} Injection;

void injection_start(Injection *injection, const Fault *fault, Topology *topology);
void injection_visit(Injection *injection, Edit *edit);
/* Fails if the topology had nothing for the fault to break. */
bool injection_end(Injection *injection, GError **error);

#endif
