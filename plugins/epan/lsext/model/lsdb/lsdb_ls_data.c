/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Gives the TED each node's link-state data from the LSDB, and what the capture lacks of it. */
#include "model/lsdb/lsdb_private.h"

typedef struct {
    lsext_lsdb *lsdb;
    lsext_lsp_reader read;
    lsext_arena *arena;
    lsext_ls_data *node;
} ls_data_builder;

/* The fragments of one node in one domain, in order. */
typedef LSEXT_SLICE(const lsext_lsdb_entry *) lsp_set;

static void list(lsext_database *database, GArray *systems)
{
    const lsext_lsdb *lsdb = (const lsext_lsdb *)database;
    const lsext_lsdb_entry *last = NULL;
    for (GTreeNode *next = g_tree_node_first(lsdb->by_id); next; next = g_tree_node_next(next)) {
        const lsext_lsdb_entry *entry = g_tree_node_value(next);
        if (!last || last->id.node != entry->id.node)
            g_array_append_val(systems, entry->id.node);
        if (entry->lsp && entry->lsp->originating_system)
            g_array_append_val(systems, entry->lsp->originating_system);
        last = entry;
    }
}

static guint32 purge_frame_of(const lsext_lsdb_entry *entry)
{
    return entry->is_gone                ? entry->gone_at.frame
           : lsext_lsdb_is_purged(entry) ? entry->lsp->at.frame
                                         : 0;
}

/* Takes the fragments of the node's next domain. Empty when there are no more. */
static lsp_set next_set(lsext_arena *arena, GTreeNode **next, lsext_node_id node)
{
    lsp_set set = {0};
    guint count = 0;
    const lsext_lsdb_entry *first = *next ? g_tree_node_value(*next) : NULL;
    for (GTreeNode *at = *next; at; at = g_tree_node_next(at), count++) {
        const lsext_lsdb_entry *entry = g_tree_node_value(at);
        if (entry->id.node != node ||
            lsext_order_domains(&entry->id.domain, &first->id.domain) != 0)
            break;
    }
    LSEXT_RESERVE(arena, set, count);
    for (; set.count < count; *next = g_tree_node_next(*next))
        *LSEXT_NEXT(set) = g_tree_node_value(*next);
    return set;
}

/* The originating system of an extended LSP set (RFC 5311, 4.1), or 0 for a node's own set. */
static lsext_node_id originating_system_of(lsp_set set)
{
    return set.items[0]->id.fragment == 0 && lsext_lsdb_is_live(set.items[0])
               ? set.items[0]->lsp->originating_system
               : 0;
}

static void add_gap(ls_data_builder *builder, lsext_check rule, guint32 frame, const char *format,
                    ...) G_GNUC_PRINTF(4, 5);

static void add_gap(ls_data_builder *builder, lsext_check rule, guint32 frame, const char *format,
                    ...)
{
    va_list arguments;
    va_start(arguments, format);
    *LSEXT_APPEND(builder->arena, &builder->node->gaps, lsext_gap) =
        (lsext_gap){rule, lsext_vprintf(builder->arena, format, arguments), frame};
    va_end(arguments);
    builder->node->is_incomplete = true;
}

static lsext_check rule_for_missing(guint fragment)
{
    return fragment ? LSEXT_CHECK_FRAGMENT_MISSING : LSEXT_CHECK_FRAGMENT_ZERO_MISSING;
}

/* Says why the routers may have a newer copy. lsdb.c has already noted a discarded copy. */
static void add_gap_for_stale(ls_data_builder *builder, const lsext_lsdb_entry *entry,
                              bool is_in_db)
{
    lsext_text domain = lsext_domain_text(entry->id.domain);
    guint fragment = entry->id.fragment;
    builder->node->is_incomplete = true;
    if (entry->restart_sequence)
        add_gap(builder, LSEXT_CHECK_LSP_RESTART, entry->restart_frame,
                "seems to have restarted in %s: a younger fragment %u has sequence number %u. The "
                "older one, with %u, is used, and may be out of date",
                domain.text, fragment, entry->restart_sequence, entry->lsp->sequence);
    else if (entry->omitted_frame)
        add_gap(builder, LSEXT_CHECK_LSP_MISSED, entry->omitted_frame,
                "has a fragment %u in %s that CSNPs no longer list; the capture may lack its purge",
                fragment, domain.text);
    else if (entry->listed_sequence <= entry->discarded_sequence.value)
        return;
    else if (entry->lsp && !entry->predates_restart)
        add_gap(
            builder, LSEXT_CHECK_LSP_MISSED, entry->listed_frame,
            "has sequence number %u for fragment %u in %s, by an SNP, but the capture has only %u",
            entry->listed_sequence, fragment, domain.text, entry->lsp->sequence);
    else
        add_gap(builder, is_in_db ? rule_for_missing(fragment) : LSEXT_CHECK_ROUTER_NOT_HEARD,
                entry->listed_frame,
                "has a fragment %u in %s, by an SNP, but it is not in the capture", fragment,
                domain.text);
}

/* Reports the first fragment below `last` that the capture lacks. A router may leave a number above
 * 0 unused, but lsext believes that only if a CSNP shows it. */
static void add_gap_for_hole(ls_data_builder *builder, lsp_set set, const lsext_lsdb_entry *last)
{
    guint expected = 0;
    for (guint i = 0; i < set.count && expected <= last->id.fragment; i++) {
        const lsext_lsdb_entry *entry = set.items[i];
        bool is_lost =
            entry->id.fragment == 0 && entry->predates_restart && !lsext_lsdb_is_outdated(entry);
        if (is_lost ||
            (entry->id.fragment > expected && (expected == 0 || !entry->lower_are_listed))) {
            add_gap(builder, rule_for_missing(expected), last->lsp->at.frame,
                    "has fragment %u in %s, but its fragment %u is not in the capture",
                    last->id.fragment, lsext_domain_text(last->id.domain).text, expected);
            return;
        }
        expected = entry->id.fragment + 1U;
    }
}

static void add_set(ls_data_builder *builder, lsp_set set)
{
    /* ISO 10589, 7.2.5: without a live fragment 0, no fragment of the node is used. lsext applies
     * this only to a purge. If fragment 0 was never captured, the routers may well have it. */
    bool is_zero_purged = set.items[0]->id.fragment == 0 && lsext_lsdb_is_purged(set.items[0]);
    const lsext_lsdb_entry *last = NULL;
    builder->node->is_purged |= is_zero_purged;
    for (guint i = 0; i < set.count; i++)
        builder->node->purge_frame = MAX(builder->node->purge_frame, purge_frame_of(set.items[i]));
    for (guint i = 0; i < set.count && !is_zero_purged; i++) {
        if (!lsext_lsdb_is_live(set.items[i]))
            continue;
        last = set.items[i];
        lsext_advertisement *adv =
            LSEXT_APPEND(builder->arena, &builder->node->advertisements, lsext_advertisement);
        builder->read(last->lsp, builder->lsdb->reader_data, builder->arena, adv);
        adv->frame = last->lsp->at.frame;
        if (adv->damage)
            add_gap(builder, LSEXT_CHECK_LSP_MALFORMED, adv->frame,
                    "has a malformed fragment %u in %s, which is not read whole: %s",
                    last->id.fragment, lsext_domain_text(last->id.domain).text, adv->damage);
    }
    for (guint i = 0; i < (is_zero_purged ? 1 : set.count); i++)
        if (lsext_lsdb_is_outdated(set.items[i]))
            add_gap_for_stale(builder, set.items[i], last != NULL);
    if (last)
        add_gap_for_hole(builder, set, last);
}

/* RFC 5311, 4.2.3 and 4.3: a router and its extended LSP sets list each other as neighbours, for
 * the sake of routers without the extension. These are not real links. */
static void drop_links_to(lsext_ls_data *node, lsext_node_id id)
{
    LSEXT_EACH (lsext_advertisement, adv, &node->advertisements) {
        for (GList *at = adv->links.head, *next; at; at = next) {
            next = at->next;
            if (((const lsext_link_advertisement *)at->data)->neighbor == id)
                g_queue_unlink(&adv->links, at);
        }
    }
}

/* Adds the set to its originating system's data, as more fragments. */
static void add_extended_set(ls_data_builder *builder, GQueue *nodes, lsext_node_id system,
                             lsp_set set)
{
    const lsext_lsdb_entry *first = set.items[0];
    builder->node = NULL;
    LSEXT_EACH (lsext_ls_data, node, nodes)
        if (lsext_order_domains(&node->domain, &first->id.domain) == 0)
            builder->node = node;
    if (!builder->node) {
        builder->node = LSEXT_APPEND(builder->arena, nodes, lsext_ls_data);
        builder->node->domain = first->id.domain;
        add_gap(builder, LSEXT_CHECK_FRAGMENT_ZERO_MISSING, first->lsp->at.frame,
                "has an extended LSP set in %s, but its own LSPs are not in the capture",
                lsext_domain_text(first->id.domain).text);
    }
    if (lsext_lsdb_uses_extended_sets(builder->lsdb, system, first->id.domain))
        add_set(builder, set);
    drop_links_to(builder->node, system);
    drop_links_to(builder->node, first->id.node);
}

static void read_system(ls_data_builder builder, lsext_node_id system, GQueue *nodes)
{
    lsext_arena *arena = builder.arena;
    lsp_set set;
    for (GTreeNode *next = lsext_lsdb_seek(builder.lsdb, system);
         (set = next_set(arena, &next, system)).count;) {
        if (originating_system_of(set))
            continue;
        builder.node = LSEXT_APPEND(arena, nodes, lsext_ls_data);
        builder.node->domain = set.items[0]->id.domain;
        add_set(&builder, set);
    }
    const GQueue *sets = lsext_map_get(builder.lsdb->extended_sets, LSEXT_KEY(system, 0, 0));
    if (!sets)
        return;
    LSEXT_EACH (const lsext_node_id, id, sets)
        for (GTreeNode *next = lsext_lsdb_seek(builder.lsdb, *id);
             (set = next_set(arena, &next, *id)).count;)
            if (originating_system_of(set) == system)
                add_extended_set(&builder, nodes, system, set);
}

static void read_ls_data(lsext_database *database, lsext_node_id system, lsext_arena *arena,
                         GQueue *nodes)
{
    lsext_lsdb *lsdb = (lsext_lsdb *)database;
    read_system((ls_data_builder){lsdb, lsdb->read, arena, NULL}, system, nodes);
}

static void read_prefixes(lsext_database *database, lsext_node_id system, lsext_arena *arena,
                          GQueue *nodes)
{
    lsext_lsdb *lsdb = (lsext_lsdb *)database;
    read_system((ls_data_builder){lsdb, lsdb->read_prefixes, arena, NULL}, system, nodes);
}

static bool add_notes(lsext_database *database, lsext_findings *notes)
{
    lsext_findings_join(notes, &((lsext_lsdb *)database)->notes);
    return true;
}

const lsext_database_kind lsext_lsdb_kind = {.name = "isis",
                                             .has_draft_extensions = true,
                                             .list = list,
                                             .read_ls_data = read_ls_data,
                                             .read_prefixes = read_prefixes,
                                             .add_notes = add_notes};
