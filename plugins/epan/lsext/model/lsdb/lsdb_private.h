/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the files of the LSDB share. */
#ifndef LSEXT_MODEL_LSDB_LSDB_PRIVATE_H
#define LSEXT_MODEL_LSDB_LSDB_PRIVATE_H

#include "model/lsdb/lsdb.h"

/* When the copy's remaining lifetime runs out, in microseconds. */
static inline gint64 lsext_lsp_expiry(const lsext_lsp *lsp)
{
    return lsp->at.microseconds + lsp->lifetime * LSEXT_SECOND;
}

static inline bool lsext_lsdb_is_live(const lsext_lsdb_entry *entry)
{
    return entry->lsp && entry->lsp->lifetime && !entry->is_gone && !entry->predates_restart;
}

static inline bool lsext_lsdb_is_purged(const lsext_lsdb_entry *entry)
{
    return entry->is_gone || (entry->lsp && entry->lsp->lifetime == 0);
}

/* RFC 5311, 6.3: the extended LSP sets of an overloaded router are out of reach. */
static inline bool lsext_lsdb_uses_extended_sets(const lsext_lsdb *lsdb, lsext_node_id system,
                                                 lsext_domain_id domain)
{
    const lsext_lsdb_entry *zero = g_tree_lookup(lsdb->by_id, &(lsext_lsp_id){domain, system, 0});
    return !zero ||
           !(lsext_lsdb_is_purged(zero) || (lsext_lsdb_is_live(zero) && zero->lsp->is_overloaded));
}

/* The first of a node's entries, or one after them if it has none. */
static inline GTreeNode *lsext_lsdb_seek(const lsext_lsdb *lsdb, lsext_node_id node)
{
    return g_tree_lower_bound(lsdb->by_id, &(lsext_lsp_id){.node = node});
}

/* lsdb_entries.c */
/* For two lsext_lsp_id: by node, domain and fragment. */
int lsext_order_lsp_ids(const void *left, const void *right);
/* Adds an empty entry if there is none. */
lsext_lsdb_entry *lsext_lsdb_ensure(lsext_lsdb *lsdb, const lsext_lsp_id *id);
/* Notifies the watchers of the node, and of its originating system if it is an extended LSP set. */
void lsext_lsdb_will_change(lsext_lsdb *lsdb, lsext_node_id node, lsext_frame_time at,
                            bool is_refresh);
/* One block with the PDU in it, for g_free. */
lsext_lsp *lsext_lsp_copy(const lsext_lsp *lsp);
/* Replaces the entry's LSP with a copy of this one. */
void lsext_lsdb_store(lsext_lsdb *lsdb, lsext_lsdb_entry *entry, const lsext_lsp *lsp);
/* For an LSP that is flooded or listed again, which shows that the routers still have it. */
void lsext_lsdb_confirm(lsext_lsdb *lsdb, lsext_lsdb_entry *entry, lsext_frame_time at);

/* lsp_diff.c */
/* Where two copies of an LSP may differ. */
typedef struct {
    bool in_ted; /* in what `read` gives */
    bool in_prefixes;
} lsext_lsp_difference;

/* For copies that are no purges. With NULL for `old`, it says what `new` has at all. */
lsext_lsp_difference lsext_diff_lsps(const lsext_lsdb *lsdb, const lsext_lsp *old,
                                     const lsext_lsp *new);

/* lsdb_prefixes.c */
/* Gives the watchers of prefixes those of one fragment. */
void lsext_lsdb_update_prefixes(lsext_lsdb *lsdb, lsext_lsdb_entry *entry, lsext_frame_time at);
/* After each PDU: does that for each fragment of `changed_nodes` that they are out of date on. */
void lsext_lsdb_update_changed_nodes(lsext_lsdb *lsdb, lsext_frame_time at);

/* restart.c */
/* Takes the time of each received LSP, to find the silences between them. */
void lsext_restart_track_silence(lsext_lsdb *lsdb, lsext_frame_time at);
/* For an LSP that is numbered lower than the stored copy. True if it confirms a restart, and so
 * must be stored all the same. */
bool lsext_restart_check_lsp(lsext_lsdb *lsdb, lsext_lsdb_entry *entry, const lsext_lsp *lsp);
/* For each LSP entry of an SNP. If it confirms a restart, the restart candidate is stored. */
void lsext_restart_check_lsp_entry(lsext_lsdb *lsdb, lsext_lsdb_entry *entry,
                                   const lsext_snp_entry *listed, lsext_frame_time at);

/* lsdb_ls_data.c */
extern const lsext_database_kind lsext_lsdb_kind;

#endif
