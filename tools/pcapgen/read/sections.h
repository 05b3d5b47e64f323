/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the readers of a topology file's sections share. */
#ifndef PCAPGEN_SECTIONS_H
#define PCAPGEN_SECTIONS_H

#include "network/topology.h"
#include "read/values.h"

enum {
    MAX_METRIC = 0xffffff,
    MAX_SID = 1000000,
    MAX_TOPOLOGY_ID = 4095,
    MIN_LABEL = 16,
    MAX_LABEL = 0xfffff,
    MAX_PHYS = 254,
    MAX_SLOTS = MAX_PHYS * SLOTS_PER_PHY
};

typedef struct {
    Topology *topology;
    GError **error;
    GHashTable *nodes; /* by name */
    GHashTable *ports;
    GHashTable *vtns;
    GHashTable *links;     /* NULL for a default name that several links have */
    GHashTable *queue_ids; /* an end's index and a queue ID, as text */
    uint64_t prefix_count;
} Reader;

/* NULL if `name` is absent or, with the error set, names nothing. */
void *look_up(Reader *reader, GHashTable *names, const char *what, const Value *name);
/* Sets the error, giving the reason, if the mapping has this key. */
void forbid_key(Reader *reader, const Value *mapping, const char *key, const char *reason);
unsigned read_levels(Reader *reader, const Value *value, unsigned fallback);
/* Sets the error if the mapping gives bandwidths to a link whose ends all take their port's. */
void forbid_bandwidth_of_subinterfaces(Reader *reader, const Value *mapping, const Link *link);

/* Unlike one_or_more(), this takes an empty list. */
unsigned any_number_of(Reader *reader, const Value *list, unsigned max);
/* Each takes one value or a list. An absent value gives none. */
Colors read_colors(Reader *reader, const Value *list);
Srlgs read_srlgs(Reader *reader, const Value *list);
const Srgb *read_srgb(Reader *reader, const Value *list, const Srgb *fallback);

/* Adds a change to the timeline, at the time and place of `when`. */
void schedule(Reader *reader, Change when, ChangeKind kind, void *target, double value);

/* In the order of the GIVEN_ bits. */
#define EDIT_KEYS "state", "metric", "levels", "external", "anycast"
#define PREFIX_KEYS "prefix", "count", "topology", "sid", EDIT_KEYS
#define BORDER_KEYS "propagate", "leak", "summaries", "attached"

/* These need the node's links. `item` is a prefix, or a mapping with "prefix" and "topology". */
Destination read_destination(Reader *reader, const Value *item, const Node *node);
void read_prefixes(Reader *reader, const Value *list, Node *node);
void read_prefix_change(Reader *reader, const Value *item, Change when, Node *node);
void read_border(Reader *reader, const Value *item, Change when, Node *node);

void read_subnets(Reader *reader, const Value *item, Link *link);
void read_vtn(Reader *reader, const Value *item);
void read_link(Reader *reader, const Value *item);
void read_queue(Reader *reader, const Value *item);
void read_change(Reader *reader, const Value *item);

#endif
