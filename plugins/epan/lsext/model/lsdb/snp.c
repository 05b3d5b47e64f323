/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Receives CSNPs and PSNPs. A router answers them by flooding or requesting LSPs (ISO 10589,
 * 7.3.15.2). lsext only learns from them what the routers have and the capture lacks. */
#include "model/lsdb/lsdb_private.h"
#include "model/lsdb/lsp_compare.h"

static void set_gone(lsext_lsdb_entry *entry, bool is_gone, lsext_frame_time at)
{
    entry->is_gone = is_gone;
    entry->gone_at = at;
}

/* ISO 10589, 7.3.15.2 b 4: a router requests an LSP that it lacks with sequence number 0. If the
 * request has a lifetime, that came from another SNP, so the LSP exists. */
static void receive_request(lsext_lsdb *lsdb, const lsext_snp *snp, const lsext_snp_entry *request)
{
    if (!request->lifetime || g_tree_lookup(lsdb->by_id, &request->id))
        return;
    lsext_lsdb_will_change(lsdb, request->id.node, snp->at, false);
    lsext_lsdb_entry *entry = lsext_lsdb_ensure(lsdb, &request->id);
    entry->listed_sequence = 1;
    entry->listed_frame = snp->at.frame;
}

/* The newer of the stored copy and what earlier SNPs listed. It has no checksum. */
static lsext_lsp_version newest_known(const lsext_lsdb_entry *entry)
{
    guint32 stored = entry->lsp && !entry->predates_restart ? entry->lsp->sequence : 0;
    guint32 newest = MAX(entry->listed_sequence, stored);
    return (lsext_lsp_version){.sequence = newest,
                               .is_purge = entry->is_gone || (stored == newest && entry->lsp &&
                                                              entry->lsp->lifetime == 0)};
}

/* A CSNP lists all that its sender has in its range (ISO 10589, 7.3.17). So if the range starts at
 * or before the node's fragment 0, a lower fragment that is not listed does not exist. */
static void record_csnp(lsext_lsdb *lsdb, const lsext_snp *csnp, lsext_lsdb_entry *entry)
{
    entry->csnp_source = csnp->sender;
    entry->csnp_frame = csnp->at.frame;
    if (!entry->lower_are_listed &&
        (csnp->first.node < entry->id.node || csnp->first.fragment == 0)) {
        lsext_lsdb_will_change(lsdb, entry->id.node, csnp->at, entry->id.fragment == 0);
        entry->lower_are_listed = true;
    }
}

/* ISO 10589, 7.3.15.2 b 3 has a router request a newer copy. lsext keeps its number, and if it is a
 * purge, applies it at once. */
static void receive_lsp_entry(lsext_lsdb *lsdb, const lsext_snp *snp, const lsext_snp_entry *listed)
{
    lsext_lsdb_entry *entry = lsext_lsdb_ensure(lsdb, &listed->id);
    lsext_restart_check_lsp_entry(lsdb, entry, listed, snp->at);
    lsext_lsp_version version = {.sequence = listed->sequence, .is_purge = listed->lifetime == 0};
    lsext_lsp_version known = newest_known(entry);
    if (lsext_lsp_compare(version, known) == LSEXT_LSP_NEWER) {
        lsext_lsdb_will_change(lsdb, entry->id.node, snp->at, false);
        entry->listed_sequence = version.sequence;
        entry->listed_frame = snp->at.frame;
        set_gone(entry, version.is_purge, snp->at);
    }
    if (version.sequence >= known.sequence)
        lsext_lsdb_confirm(lsdb, entry, snp->at);
    if (snp->has_range)
        record_csnp(lsdb, snp, entry);
}

/* For each entry in a CSNP's range. If the CSNP omits it, its sender lacks the LSP (ISO 10589,
 * 7.3.15.2 c). A router that has just come up lacks most, so lsext's heuristic counts only a router
 * that listed the LSP before. Then an LSP whose lifetime has run out is gone, and any other may
 * have had a purge that the capture missed. */
static void check_omission(lsext_lsdb *lsdb, const lsext_snp *csnp, lsext_lsdb_entry *entry)
{
    bool is_dropped = entry->csnp_source == csnp->sender && entry->csnp_frame != csnp->at.frame;
    if (!is_dropped || entry->is_gone ||
        (entry->lsp && entry->lsp->lifetime == 0 && entry->listed_sequence <= entry->lsp->sequence))
        return;
    bool has_expired = entry->lsp && csnp->at.microseconds >= lsext_lsp_expiry(entry->lsp);
    if (entry->omitted_frame && !has_expired)
        return;
    lsext_lsdb_will_change(lsdb, entry->id.node, csnp->at, false);
    entry->omitted_frame = has_expired ? 0 : csnp->at.frame;
    set_gone(entry, has_expired, csnp->at);
    if (has_expired)
        entry->listed_sequence = MAX(entry->listed_sequence, entry->lsp->sequence);
}

static void check_omissions(lsext_lsdb *lsdb, const lsext_snp *snp)
{
    for (GTreeNode *next = g_tree_lower_bound(lsdb->by_id, &snp->first); next;
         next = g_tree_node_next(next)) {
        lsext_lsdb_entry *entry = g_tree_node_value(next);
        if (lsext_order_lsp_ids(&entry->id, &snp->last) > 0)
            break;
        if (lsext_order_domains(&entry->id.domain, &snp->first.domain) == 0)
            check_omission(lsdb, snp, entry);
    }
}

void lsext_lsdb_add_snp(lsext_lsdb *lsdb, const lsext_snp *snp)
{
    LSEXT_EACH (const lsext_snp_entry, listed, &snp->lsp_entries)
        (listed->sequence ? receive_lsp_entry : receive_request)(lsdb, snp, listed);
    if (snp->has_range)
        check_omissions(lsdb, snp);
    lsext_lsdb_update_changed_nodes(lsdb, snp->at);
}
