/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Receives LSPs, and decides which copy of each to store. lsp_compare.c says which is the newer. */
#include "model/lsdb/lsdb_private.h"
#include "model/lsdb/lsp_compare.h"

/* ISO 10589, 7.3.21: how long routers keep the header of an expired LSP. */
#define ZERO_AGE_LIFETIME (60 * LSEXT_SECOND)

lsext_text lsext_lsp_subject(const lsext_lsp_id *id)
{
    return lsext_text_of("%s LSP %s.%02x-%02x", lsext_domain_text(id->domain).text,
                         lsext_node_text(id->node >> 8 << 8).text, (guint8)id->node, id->fragment);
}

void lsext_lsdb_init(lsext_lsdb *lsdb)
{
    *lsdb = (lsext_lsdb){.database.kind = &lsext_lsdb_kind,
                         .by_id = g_tree_new(lsext_order_lsp_ids),
                         .changed_nodes = g_array_new(FALSE, FALSE, sizeof(lsext_node_id)),
                         .last_silence_end = G_MININT64};
    lsdb->originating_systems = lsext_map_new(&lsdb->arena);
    lsdb->extended_sets = lsext_map_new(&lsdb->arena);
}

void lsext_lsdb_clear(lsext_lsdb *lsdb)
{
    LSEXT_EACH (lsext_lsdb_entry, entry, &lsdb->entries) {
        g_free(entry->lsp);
        g_free(entry->restart_candidate);
    }
    g_tree_unref(lsdb->by_id);
    g_array_unref(lsdb->changed_nodes);
    lsext_findings_clear(&lsdb->notes);
    lsext_arena_clear(&lsdb->arena);
}

static void note(lsext_lsdb *lsdb, const lsext_lsp *lsp, lsext_check check, const char *message)
{
    lsext_violation violation = {lsext_check_name(check), LSEXT_NOTE, message};
    lsext_findings_note_frame(&lsdb->notes, &violation, lsext_lsp_subject(&lsp->id).text,
                              lsp->at.frame);
}

/* RFC 3719, 8: a copy with a bad checksum is discarded, not purged. lsext does the same with one
 * that the capture cut short. It keeps the sequence number, since the routers may have a valid
 * copy. */
static void discard(lsext_lsdb *lsdb, const lsext_lsp *lsp)
{
    lsext_lsdb_will_change(lsdb, lsp->id.node, lsp->at, false);
    lsext_lsdb_entry *entry = lsext_lsdb_ensure(lsdb, &lsp->id);
    entry->discarded_sequence =
        (lsext_optional){true, MAX(entry->discarded_sequence.value, lsp->sequence)};
    if (lsp->condition == LSEXT_LSP_BAD_CHECKSUM)
        note(lsdb, lsp, LSEXT_CHECK_LSP_BAD_CHECKSUM, "a copy has a bad checksum, and is left out");
    else
        note(lsdb, lsp, LSEXT_CHECK_LSP_TRUNCATED, "a copy is cut short, and is left out");
}

/* ISO 10589, 7.3.16.4: routers delete an LSP ZeroAgeLifetime after it expired or was purged, and
 * then accept any sequence number. (The router that starts a purge keeps it for MaxAge, which lsext
 * does not model.) lsext asks this only when another copy arrives: it ages out no LSP by itself,
 * since the capture may have missed the refreshes. */
static bool is_deleted_by_routers(const lsext_lsdb_entry *entry, lsext_frame_time at)
{
    return at.microseconds > lsext_lsp_expiry(entry->lsp) + ZERO_AGE_LIFETIME ||
           (entry->is_gone && at.microseconds > entry->gone_at.microseconds + ZERO_AGE_LIFETIME);
}

static void forget_sequence_numbers(lsext_lsdb *lsdb, lsext_lsdb_entry *entry, lsext_frame_time at)
{
    lsext_lsdb_will_change(lsdb, entry->id.node, at, false);
    entry->listed_sequence = 0;
    entry->discarded_sequence = (lsext_optional){0};
    entry->is_gone = false;
}

static void note_confusion(lsext_lsdb *lsdb, const lsext_lsp *stored, const lsext_lsp *received)
{
    const char *message = "two different copies have one sequence number; the later is taken";
    note(lsdb, stored, LSEXT_CHECK_LSP_SEQUENCE_CONFLICT, message);
    note(lsdb, received, LSEXT_CHECK_LSP_SEQUENCE_CONFLICT, message);
}

static lsext_lsp_version version_of(const lsext_lsp *lsp)
{
    return (lsext_lsp_version){lsp->sequence, lsp->lifetime == 0, lsp->checksum};
}

/* ISO 10589, 7.3.15.1 e: an LSP is stored if it is the first copy or the newer one. A router drops
 * a purge of an LSP that it lacks (7.3.16.4), but lsext stores that too. */
static void receive(lsext_lsdb *lsdb, lsext_lsdb_entry *entry, const lsext_lsp *lsp)
{
    if (!entry->lsp || entry->predates_restart) {
        lsext_lsdb_store(lsdb, entry, lsp);
        return;
    }
    if (is_deleted_by_routers(entry, lsp->at)) {
        forget_sequence_numbers(lsdb, entry, lsp->at);
        lsext_lsdb_store(lsdb, entry, lsp);
        return;
    }
    switch (lsext_lsp_compare(version_of(lsp), version_of(entry->lsp))) {
    case LSEXT_LSP_NEWER:
        lsext_lsdb_store(lsdb, entry, lsp);
        break;
    case LSEXT_LSP_CONFUSED:
        /* A router purges the LSP (ISO 10589, 7.3.16.2), or takes the higher checksum (RFC 3719,
         * 10). lsext takes the later copy, with a note. */
        note_confusion(lsdb, entry->lsp, lsp);
        lsext_lsdb_store(lsdb, entry, lsp);
        break;
    case LSEXT_LSP_SAME:
    case LSEXT_LSP_OLDER:
        if (lsp->sequence == entry->lsp->sequence)
            lsext_lsdb_confirm(lsdb, entry, lsp->at);
        else if (lsext_restart_check_lsp(lsdb, entry, lsp))
            lsext_lsdb_store(lsdb, entry, lsp);
        break;
    }
}

void lsext_lsdb_add(lsext_lsdb *lsdb, const lsext_lsp *lsp)
{
    lsext_restart_track_silence(lsdb, lsp->at);
    lsdb->lsps_seen++;
    if (lsp->condition != LSEXT_LSP_VALID)
        discard(lsdb, lsp);
    else if (lsp->sequence) /* ISO 10589, 7.3.15.2 b 4: number 0 stands for no LSP */
        receive(lsdb, lsext_lsdb_ensure(lsdb, &lsp->id), lsp);
    lsext_lsdb_update_changed_nodes(lsdb, lsp->at);
}
