/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tells the watchers of prefixes about each fragment that changes, comes into use or leaves it. A
 * fragment is in use when lsdb_ls_data.c would read it. */
#include "model/lsdb/lsdb_private.h"

void lsext_lsdb_update_prefixes(lsext_lsdb *lsdb, lsext_lsdb_entry *entry, lsext_frame_time at)
{
    lsext_arena arena = {0};
    lsext_advertisement adv = {0};
    if (entry->is_in_use)
        lsdb->read_prefixes(entry->lsp, lsdb->reader_data, &arena, &adv);
    lsext_database_update_prefixes(&lsdb->database,
                                   &(lsext_prefix_update){.source = entry,
                                                          .prefixes = adv.prefixes,
                                                          .system = entry->user,
                                                          .domain = entry->id.domain,
                                                          .at = at,
                                                          .is_fragment = true,
                                                          .is_late = entry->is_late});
    entry->has_new_prefixes = entry->is_late = false;
    lsext_arena_clear(&arena);
}

static void update_node(lsext_lsdb *lsdb, lsext_node_id node, lsext_frame_time at)
{
    const lsext_domain_id *domain = NULL;
    lsext_node_id user = node;
    bool is_set_in_use = true;
    for (GTreeNode *next = lsext_lsdb_seek(lsdb, node); next; next = g_tree_node_next(next)) {
        lsext_lsdb_entry *entry = g_tree_node_value(next);
        if (entry->id.node != node)
            break;
        if (!domain || lsext_order_domains(domain, &entry->id.domain) != 0) {
            domain = &entry->id.domain;
            bool is_extended = lsext_lsdb_is_live(entry) && entry->lsp->originating_system;
            user = is_extended ? entry->lsp->originating_system : node;
            is_set_in_use = is_extended ? lsext_lsdb_uses_extended_sets(lsdb, user, *domain)
                                        : entry->id.fragment != 0 || !lsext_lsdb_is_purged(entry);
        }
        bool is_in_use = is_set_in_use && lsext_lsdb_is_live(entry);
        if (is_in_use == entry->is_in_use &&
            !(is_in_use && (entry->has_new_prefixes || entry->user != user)))
            continue;
        entry->is_in_use = is_in_use;
        entry->user = user;
        lsext_lsdb_update_prefixes(lsdb, entry, at);
    }
}

void lsext_lsdb_update_changed_nodes(lsext_lsdb *lsdb, lsext_frame_time at)
{
    if (!lsdb->changed_nodes->len)
        return;
    for (guint i = 0; i < lsdb->changed_nodes->len; i++) {
        lsext_node_id node = g_array_index(lsdb->changed_nodes, lsext_node_id, i);
        update_node(lsdb, node, at);
        const GQueue *sets = lsext_map_get(lsdb->extended_sets, LSEXT_KEY(node, 0, 0));
        if (sets)
            LSEXT_EACH (const lsext_node_id, set, sets)
                update_node(lsdb, *set, at);
    }
    g_array_set_size(lsdb->changed_nodes, 0);
}
