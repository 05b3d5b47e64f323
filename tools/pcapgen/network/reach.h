/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reachability: a prefix or locator as one router advertises it in one level. */
#ifndef PCAPGEN_REACH_H
#define PCAPGEN_REACH_H

#include "network/topology.h"

/* RFC 8667, 2.1. */
enum {
    SID_READVERTISED = 0x80,
    SID_NODE = 0x40,
    SID_NO_PHP = 0x20
};
enum {
    LOCATOR_BITS = 64,
    MAX_PREFIX_SIDS = 1 + MAX_VTNS
};

typedef struct {
    uint8_t algorithm;
    uint8_t flags;
    bool has_metric;
    uint32_t metric; /* the Flex-Algo prefix metric */
    uint32_t index;
} PrefixSid;

typedef struct {
    Destination to;
    uint8_t flags; /* PREFIX_ */
    bool down;     /* the up/down bit */
    bool has_end_sid;
    uint8_t sid_count;
    uint32_t metric;
    PrefixSid *sids; /* by algorithm */
} Reach;

/* The result points into `sids`. */
Reach node_loopback(const Node *node, PrefixSid sids[MAX_PREFIX_SIDS]);
Reach node_locator_reach(const Node *node, const Vtn *vtn);

/* A list is an array of Reach that owns their SIDs. NULL is an empty one. */
void reach_list_add(GArray **list, const Reach *reach);
void reach_list_clear(GArray **list);
/* Sorts by destination, and keeps of each the earliest entry with the lowest metric. */
void reach_list_sort(GArray *list);
const Reach *reach_list_find(const GArray *sorted, const Destination *to);
/* Takes `fresh`, and puts it in place of the list if they differ, which it returns. */
bool reach_list_replace(GArray **list, GArray *fresh);
bool reach_equal(const Reach *a, const Reach *b);

static inline guint reach_count(const GArray *list)
{
    return list ? list->len : 0;
}

static inline const Reach *reach_at(const GArray *list, guint index)
{
    return &g_array_index(list, Reach, index);
}

/* Adds the router's loopback, its locators, its configured prefixes and its links' subnets. */
void list_all_own(const Node *node, unsigned level, GArray **list);
/* Brings the router's `advertised` up to date. */
void node_update_advertised(Node *node);

#endif
