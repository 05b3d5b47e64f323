/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The prefix table: all that a database says of prefixes, by node and by prefix. It is apart from
 * the TED, since prefixes are many and only routing needs them. */
#ifndef LSEXT_MODEL_AREA_PREFIX_TABLE_H
#define LSEXT_MODEL_AREA_PREFIX_TABLE_H

#include "model/area/area_set.h"

typedef struct {
    lsext_prefix prefix;
    const lsext_node *node; /* which advertises it */
} lsext_prefix_entry;

/* Entries by prefix, and those of one prefix by system ID and node. */
typedef LSEXT_SLICE(const lsext_prefix_entry *) lsext_prefix_entries;
/* One node's entries, as it advertises them. */
typedef LSEXT_SLICE(lsext_prefix_entry) lsext_node_prefixes;

typedef struct {
    const lsext_area_set *area_set;
    lsext_prefix_entries all;
    lsext_node_prefixes *of_node; /* by node index */
    GQueue mappings;              /* lsext_prefix_entry */
    /* lsext_prefix: OSPF's externals of routers that are in no area of the database */
    GQueue unplaced;
    lsext_octet_set lengths[2]; /* that occur, in IPv4 and in IPv6 */
    bool has_routed;            /* any prefix that a route could lead to */
    bool is_complete;
    lsext_findings notes; /* on prefixes that are malformed, or that speakers disagree on */
    lsext_arena arena;
} lsext_prefix_table;

/* It lasts as long as the area set, and the database must not have changed since that was made. */
lsext_prefix_table *lsext_prefix_table_new(const lsext_area_set *area_set);
void lsext_prefix_table_free(lsext_prefix_table *table);

/* The entries of exactly this prefix. */
lsext_prefix_entries lsext_entries_of(const lsext_prefix_table *table,
                                      const lsext_ip_prefix *prefix);
/* The same with those of all longer prefixes within it. */
lsext_prefix_entries lsext_entries_within(const lsext_prefix_table *table,
                                          const lsext_ip_prefix *prefix);
/* Those of one prefix's entries that the router advertises. */
lsext_prefix_entries lsext_entries_by(lsext_prefix_entries entries, const lsext_system *router);
/* Takes the entries of the first prefix off `rest`. */
lsext_prefix_entries lsext_take_prefix(lsext_prefix_entries *rest);
/* The entries of the longest prefix that covers this one and has at most `length` bits. Empty if
 * there is none. */
lsext_prefix_entries lsext_longest_cover(const lsext_prefix_table *table,
                                         const lsext_ip_prefix *prefix, int length);

static inline const lsext_ip_prefix *lsext_prefix_in(lsext_prefix_entries entries)
{
    return &entries.items[0]->prefix.ip;
}

/* Walks the prefixes that cover one, the longest first. */
// NOLINTBEGIN(bugprone-macro-parentheses): a name cannot be in parentheses
#define LSEXT_COVERS(entries, table, prefix)                                                       \
    for (lsext_prefix_entries entries = lsext_longest_cover(table, prefix, (prefix)->length);      \
         entries.count;                                                                            \
         entries = lsext_longest_cover(table, prefix, lsext_prefix_in(entries)->length - 1))
// NOLINTEND(bugprone-macro-parentheses)

/* RFC 2328, 12.4.4: these are flooded through all areas, so BGP-LS gives them none. The table has
 * them in each area of their router. */
static inline bool lsext_has_as_scope(const lsext_prefix *prefix)
{
    return prefix->ospf_type == LSEXT_OSPF_ROUTE_EXTERNAL_1 ||
           prefix->ospf_type == LSEXT_OSPF_ROUTE_EXTERNAL_2;
}

static inline bool lsext_is_nssa(const lsext_prefix *prefix)
{
    return prefix->ospf_type == LSEXT_OSPF_ROUTE_NSSA_1 ||
           prefix->ospf_type == LSEXT_OSPF_ROUTE_NSSA_2;
}

/* Whether the prefix is the router's own, and not from another level, area or protocol. */
static inline bool lsext_is_native(const lsext_prefix *prefix)
{
    return !prefix->is_copy && !prefix->is_external;
}

/* The same, where its attribute flags leave no doubt. */
static inline bool lsext_is_flagged_native(const lsext_prefix *prefix)
{
    return prefix->has_attribute_flags && lsext_is_native(prefix);
}

/* Whether it is known to be an address of the router itself. */
static inline bool lsext_is_own_address(const lsext_prefix *prefix)
{
    return lsext_is_native(prefix) && lsext_is_host_prefix(&prefix->ip) &&
           (prefix->is_node || prefix->is_router_id || prefix->is_interface);
}

#endif
