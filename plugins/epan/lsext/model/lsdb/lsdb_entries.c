/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds and stores the entries of the LSDB, and notifies its watchers. */
#include "model/lsdb/lsdb_private.h"

#include <string.h>

int lsext_order_lsp_ids(const void *left, const void *right)
{
    const lsext_lsp_id *a = left, *b = right;
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->node, b->node));
    LSEXT_ORDER_BY(lsext_order_domains(&a->domain, &b->domain));
    return LSEXT_COMPARE(a->fragment, b->fragment);
}

const lsext_lsp *lsext_lsdb_find(const lsext_lsdb *lsdb, const lsext_lsp_id *id)
{
    const lsext_lsdb_entry *entry = g_tree_lookup(lsdb->by_id, id);
    return entry ? entry->lsp : NULL;
}

lsext_lsdb_entry *lsext_lsdb_ensure(lsext_lsdb *lsdb, const lsext_lsp_id *id)
{
    lsext_lsdb_entry *entry = g_tree_lookup(lsdb->by_id, id);
    if (!entry) {
        entry = LSEXT_APPEND(&lsdb->arena, &lsdb->entries, lsext_lsdb_entry);
        entry->id = *id;
        g_tree_insert(lsdb->by_id, &entry->id, entry);
    }
    return entry;
}

static void notify(lsext_lsdb *lsdb, lsext_node_id node, lsext_frame_time at, bool is_refresh)
{
    if (!lsdb->database.watchers)
        return;
    const lsext_node_id *originating_system =
        lsext_map_get(lsdb->originating_systems, LSEXT_KEY(node, 0, 0));
    lsext_database_will_change(&lsdb->database, node, at, is_refresh);
    if (originating_system)
        lsext_database_will_change(&lsdb->database, *originating_system, at, is_refresh);
}

static void note_changed_node(lsext_lsdb *lsdb, lsext_node_id node)
{
    GArray *nodes = lsdb->changed_nodes;
    if (lsdb->database.prefix_watchers &&
        !(nodes->len && g_array_index(nodes, lsext_node_id, nodes->len - 1) == node))
        g_array_append_val(nodes, node);
}

void lsext_lsdb_will_change(lsext_lsdb *lsdb, lsext_node_id node, lsext_frame_time at,
                            bool is_refresh)
{
    notify(lsdb, node, at, is_refresh);
    if (!is_refresh)
        note_changed_node(lsdb, node);
}

lsext_lsp *lsext_lsp_copy(const lsext_lsp *lsp)
{
    lsext_lsp *copy = g_malloc(sizeof *copy + lsp->pdu.captured);
    *copy = *lsp;
    if (lsp->pdu.captured)
        copy->pdu.data = memcpy(copy + 1, lsp->pdu.data, lsp->pdu.captured);
    return copy;
}

static bool have_same_body(const lsext_lsp *a, const lsext_lsp *b)
{
    return a->pdu.captured == b->pdu.captured && a->pdu.captured > a->body &&
           memcmp(a->pdu.data + a->body, b->pdu.data + a->body, a->pdu.captured - a->body) == 0;
}

/* RFC 5311, 4.1: fragment 0 of an extended LSP set names its originating system. */
static void register_extended_set(lsext_lsdb *lsdb, const lsext_lsp *lsp)
{
    lsext_node_id *originating_system =
        lsext_map_ensure(&lsdb->arena, lsdb->originating_systems, LSEXT_KEY(lsp->id.node, 0, 0),
                         sizeof *originating_system, NULL);
    if (*originating_system == lsp->originating_system)
        return;
    lsext_database_will_change(&lsdb->database, lsp->originating_system, lsp->at, false);
    *originating_system = lsp->originating_system;
    GQueue *sets = lsext_map_ensure(&lsdb->arena, lsdb->extended_sets,
                                    LSEXT_KEY(lsp->originating_system, 0, 0), sizeof *sets, NULL);
    LSEXT_EACH (const lsext_node_id, known, sets)
        if (*known == lsp->id.node)
            return;
    *LSEXT_APPEND(&lsdb->arena, sets, lsext_node_id) = lsp->id.node;
}

/* Whether the new copy leaves the same fragments in use as the stored one. */
static bool keeps_use(const lsext_lsdb_entry *entry, const lsext_lsp *lsp)
{
    return lsext_lsdb_is_live(entry) && lsp->lifetime &&
           entry->lsp->is_overloaded == lsp->is_overloaded &&
           entry->lsp->originating_system == lsp->originating_system;
}

void lsext_lsdb_store(lsext_lsdb *lsdb, lsext_lsdb_entry *entry, const lsext_lsp *lsp)
{
    bool is_watched = lsdb->database.watchers || lsdb->database.prefix_watchers;
    bool is_edit = is_watched && keeps_use(entry, lsp);
    lsext_lsp_difference difference = {!is_edit, !is_edit};
    if (is_edit && !have_same_body(entry->lsp, lsp))
        difference = lsext_diff_lsps(lsdb, entry->lsp, lsp);
    lsdb->database.fragment = lsp->id.fragment;
    lsdb->database.is_late_lsp = entry->is_late = !entry->lsp && lsp->sequence > 1;
    notify(lsdb, lsp->id.node, lsp->at, !difference.in_ted && !lsext_lsdb_is_outdated(entry));
    lsdb->database.is_late_lsp = false;
    if (lsp->originating_system)
        register_extended_set(lsdb, lsp);
    lsext_lsp *copy = lsext_lsp_copy(lsp); /* first, as `lsp` may be the restart candidate */
    copy->has_only_prefixes = difference.in_ted
                                  ? is_watched && copy->id.fragment && copy->lifetime &&
                                        !lsext_diff_lsps(lsdb, NULL, copy).in_ted
                                  : entry->lsp->has_only_prefixes;
    lsdb->stored_size += copy->pdu.captured;
    lsdb->stored_size -= entry->lsp ? entry->lsp->pdu.captured : 0;
    g_free(entry->lsp);
    g_clear_pointer(&entry->restart_candidate, g_free);
    entry->lsp = copy;
    entry->is_gone &= copy->sequence <= entry->listed_sequence;
    entry->predates_restart = false;
    entry->restart_sequence = entry->omitted_frame = 0;
    entry->has_new_prefixes |= difference.in_prefixes;
    if (!is_edit)
        note_changed_node(lsdb, entry->id.node);
    else if (entry->has_new_prefixes && entry->is_in_use)
        lsext_lsdb_update_prefixes(lsdb, entry, copy->at);
}

void lsext_lsdb_confirm(lsext_lsdb *lsdb, lsext_lsdb_entry *entry, lsext_frame_time at)
{
    if (entry->omitted_frame) {
        lsext_lsdb_will_change(lsdb, entry->id.node, at, false);
        entry->omitted_frame = 0;
    }
}

bool lsext_lsdb_is_outdated(const lsext_lsdb_entry *entry)
{
    guint32 newest = MAX(entry->listed_sequence, entry->discarded_sequence.value);
    if (entry->is_gone && entry->listed_sequence == newest)
        return false;
    if (entry->restart_sequence || entry->omitted_frame)
        return true;
    if (!entry->lsp || entry->predates_restart)
        return entry->listed_sequence || entry->discarded_sequence.known;
    return newest > entry->lsp->sequence;
}
