/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reports what each frame changes in the prefixes of a database, one prefix at a time. A change
 * costs what its fragment or NLRI holds. SIDs and locators are in the TED, so ted_differ.h reports
 * those. */
#ifndef LSEXT_ANALYSIS_DIFF_PREFIX_DIFFER_H
#define LSEXT_ANALYSIS_DIFF_PREFIX_DIFFER_H

#include "analysis/diff/attr_set.h"
#include "base/pool.h"

#define LSEXT_MAX_PREFIXES 10000000

/* A router in one domain. It may have prefixes there and no node in the TED, so this has a node of
 * its own, with only the domain and the system's IDs. */
typedef struct {
    lsext_node node;
    guint32 subject; /* for the caller, as in lsext_ted_object */
    lsext_system system;
    lsext_domain_id domain;
} lsext_prefix_owner;

/* Each array has what was before, then what is now; NULL where the owner lacks the prefix. */
typedef struct {
    lsext_prefix_owner *owner;
    const lsext_prefix *records[2];
    const lsext_attr *values[2]; /* the same as attributes, which differ */
    lsext_frame_time at;
    lsext_cause cause;
    bool is_by_other_fragment; /* than the prefix's last change */
    bool may_be_old;           /* it is new to the capture, which may lack an earlier copy */
    guint32 *event;            /* for the caller: it stays with the prefix, and is 0 at first */
} lsext_prefix_change;

typedef void (*lsext_prefix_callback)(void *data, const lsext_prefix_change *change);

typedef struct {
    GQueue owners;                /* lsext_prefix_owner */
    lsext_frame_time last_update; /* frame 0 until there is one */

    lsext_database *database;
    lsext_prefix_callback changed;
    void *data;
    lsext_map *owner_by_id;
    GHashTable *prefixes;  /* the set of all that any owner has had */
    GHashTable *by_source; /* the first of each source's copies */
    GPtrArray *dirty;      /* the prefixes that the last frame may have changed */
    lsext_attr_writer attr_writers[2];
    lsext_pool pool;
    lsext_arena arena;
} lsext_prefix_differ;

/* Make it before the database's first input, and free it before the database. A frame's changes are
 * reported when a later frame updates a prefix, or on catching up. */
lsext_prefix_differ *lsext_prefix_differ_new(lsext_database *database,
                                             lsext_prefix_callback changed, void *data);
void lsext_prefix_differ_free(lsext_prefix_differ *differ);
void lsext_prefix_differ_catch_up(lsext_prefix_differ *differ);

/* Calls `visit` with each prefix that is there after catching up, in no order. */
void lsext_each_prefix(lsext_prefix_differ *differ, void (*visit)(void *data, const lsext_attr *),
                       void *data);

/* Of two records of one kind that a router has of one prefix, the one that is reported is first. */
int lsext_order_duplicates(const lsext_prefix *a, const lsext_prefix *b);

#endif
