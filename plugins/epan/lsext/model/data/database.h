/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A database is where link-state data comes from: the IS-IS LSDB (model/lsdb) or the Adj-RIBs of
 * BGP-LS (model/bgp). This is the interface through which the TED reads either. */
#ifndef LSEXT_MODEL_DATA_DATABASE_H
#define LSEXT_MODEL_DATA_DATABASE_H

#include "model/data/findings.h"
#include "model/data/ls_data.h"

/* A gap is something that the capture lacks of one node, such as an LSP fragment. Each becomes a
 * note of `check`. */
typedef struct {
    lsext_check rule;
    const char *text; /* follows the node's name: "has fragment 2 in L2, but ..." */
    guint32 frame;
} lsext_gap;

/* All that a database has of one node: one router or pseudonode, in one domain. */
typedef struct {
    lsext_domain_id domain;
    bool is_purged;        /* its LSP was purged */
    bool is_implied;       /* known by its Link NLRIs, with no Node NLRI */
    guint32 purge_frame;   /* of the last purge of any of its fragments, or 0 */
    bool is_incomplete;    /* it may have advertised more, or something newer */
    GQueue advertisements; /* lsext_advertisement; where they conflict, the first counts */
    GQueue gaps;           /* lsext_gap */
} lsext_ls_data;

typedef struct lsext_database lsext_database;

/* Is notified that a system is about to change. `is_refresh`: what `read_ls_data` gives will
 * differ only in its frame numbers. */
typedef void (*lsext_watcher)(void *data, lsext_node_id system, lsext_frame_time at,
                              bool is_refresh);

/* What each kind of database implements. */
typedef struct {
    const char *name;          /* as in db= */
    bool has_draft_extensions; /* has FlexE, ports and the E flag, as IS-IS does and BGP-LS does not
                                */
    /* Appends the ID (lsext_node_id) of each system that it may have data of. */
    void (*list)(lsext_database *database, GArray *systems);
    /* Appends an lsext_ls_data for each domain that the system is in. They need last only until
     * the arena is cleared or the database changes. */
    void (*read_ls_data)(lsext_database *database, lsext_node_id system, lsext_arena *arena,
                         GQueue *nodes);
    /* The same with prefixes alone, and all of them, where `read_ls_data` gives only SIDs and
     * locators. They are read apart, since they are many and few reports need them. */
    void (*read_prefixes)(lsext_database *database, lsext_node_id system, lsext_arena *arena,
                          GQueue *nodes);
    /* For two sources of lsext_prefix_update that have one prefix: negative if the first is
     * preferred. NULL if all sources count alike. */
    int (*order_sources)(const void *a, const void *b);
    /* The text of an ID with LSEXT_FOREIGN_ID that any advertisement has named. May be NULL if
     * the database has no such IDs. */
    const char *(*id_text)(lsext_database *database, lsext_node_id system);
    /* Adds notes on what belongs to no one node. False if the database is incomplete. */
    bool (*add_notes)(lsext_database *database, lsext_findings *notes);
} lsext_database_kind;

/* Why a database changes. Only BGP-LS has more than the first cause. */
typedef enum {
    LSEXT_BY_UPDATE,         /* the speaker had sent its whole table; in IS-IS, always */
    LSEXT_BY_INITIAL_UPDATE, /* the session has had no End-of-RIB */
    LSEXT_BY_MID_SESSION,    /* the capture lacks what the speaker sent before */
    LSEXT_BY_SESSION_LOSS,   /* the session ended, and took its routes away */
} lsext_cause;

/* The prefixes of one source, which is what changes as a whole: an LSP fragment, or one Adj-RIB's
 * entry for an NLRI. They replace all that the source had. */
typedef struct {
    const void *source;
    GQueue prefixes;        /* lsext_prefix; empty if the source is gone, or out of use */
    lsext_node_id system;   /* whose they are, if there are any */
    lsext_domain_id domain; /* likewise */
    lsext_frame_time at;
    lsext_cause cause;
    bool is_fragment;
    bool is_late; /* the source is new to the capture, but may be older than that */
} lsext_prefix_update;

/* Is notified of each source whose prefixes may have changed, in the frame that changed them. It
 * must not read the database, which may be halfway through that frame. */
typedef void (*lsext_prefix_watcher)(void *data, const lsext_prefix_update *update);

/* The first member of each kind of database. */
struct lsext_database {
    const lsext_database_kind *kind;
    GSList *watchers, *prefix_watchers;
    /* NULL, or a limit of lsext's that the network is past, as for lsext_model_exceeds. */
    const char *exceeded_limit;
    /* For the watchers, about the change that is coming: */
    guint fragment;   /* the LSP's fragment number; 0 in BGP-LS */
    bool is_late_lsp; /* the capture's first copy of that fragment, but not the router's first */
    lsext_cause cause;
};

void lsext_database_watch(lsext_database *database, lsext_watcher watcher, void *data);
/* Call it before the first input. BGP-LS needs LSEXT_KEEP_PREFIXES. */
void lsext_database_watch_prefixes(lsext_database *database, lsext_prefix_watcher watcher,
                                   void *data);
/* For either kind of watcher. */
void lsext_database_unwatch(lsext_database *database, void *data);
/* Notifies the watchers. A database calls it before it changes, so that they can still read it
 * as it was. */
void lsext_database_will_change(lsext_database *database, lsext_node_id system, lsext_frame_time at,
                                bool is_refresh);
void lsext_database_update_prefixes(lsext_database *database, const lsext_prefix_update *update);

#endif
