/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "notify_check.h"

static void add_to_sum(void *sum, lsext_tracked_system *system, const lsext_difference *difference)
{
    *(guint64 *)sum +=
        (system->system->id | 1) * (lsext_hash_attr(difference->values[0]) +
                                    ((guint64)lsext_hash_attr(difference->values[1]) << 16) + 1);
}

static char *name_of(lsext_node_id system, const lsext_domain_id *domain,
                     const lsext_prefix *prefix)
{
    return g_strdup_printf("%s %s %s %u %u %u", lsext_node_text(system).text,
                           lsext_domain_text(*domain).text, lsext_prefix_text(&prefix->ip).text,
                           prefix->kind, prefix->algorithm, prefix->topology);
}

static void follow_prefix(void *prefixes, const lsext_prefix_change *change)
{
    const lsext_prefix *const *records = change->records;
    char *name = name_of(change->owner->system.id, &change->owner->domain, records[!records[0]]);
    if (g_hash_table_remove(prefixes, name) != (records[0] != NULL))
        g_error("a change to %s contradicts the last", name);
    if (records[1])
        g_hash_table_add(prefixes, name);
    else
        g_free(name);
}

static void read_names(lsext_database *database, lsext_node_id system, GHashTable *names)
{
    lsext_arena arena = {0};
    GQueue nodes = G_QUEUE_INIT;
    database->kind->read_prefixes(database, system, &arena, &nodes);
    LSEXT_EACH (const lsext_ls_data, node, &nodes)
        LSEXT_EACH (const lsext_advertisement, adv, &node->advertisements)
            LSEXT_EACH (const lsext_prefix, prefix, &adv->prefixes)
                if (!lsext_is_sid_or_locator(prefix) && prefix->kind < LSEXT_PREFIX_ROUTER_ID)
                    g_hash_table_add(names, name_of(system, &node->domain, prefix));
    lsext_arena_clear(&arena);
}

static gboolean is_not_in(void *name, void *value G_GNUC_UNUSED, void *names)
{
    return !g_hash_table_contains(names, name);
}

static void check_prefixes(notify_check *check)
{
    lsext_database *database = check->prefix_differ->database;
    GHashTable *names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    GArray *systems = g_array_new(FALSE, FALSE, sizeof(lsext_node_id));
    database->kind->list(database, systems);
    for (guint i = 0; i < systems->len; i++)
        read_names(database, g_array_index(systems, lsext_node_id, i), names);
    lsext_prefix_differ_catch_up(check->prefix_differ);
    if (g_hash_table_size(names) != g_hash_table_size(check->prefixes) ||
        g_hash_table_find(names, is_not_in, check->prefixes))
        g_error("the changes to prefixes do not add up to the database's");
    g_array_unref(systems);
    g_hash_table_unref(names);
}

void notify_check_start(notify_check *check, lsext_database *database, bool has_one_frame_an_input)
{
    static const lsext_differ_calls calls = {.differs = add_to_sum};
    *check = (notify_check){.eager = lsext_differ_new(database, &calls, &check->eager_sum)};
    if (!has_one_frame_an_input)
        return;
    check->lazy = lsext_differ_new(database, &calls, &check->lazy_sum);
    check->prefixes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    check->prefix_differ = lsext_prefix_differ_new(database, follow_prefix, check->prefixes);
}

void notify_check_after_input(notify_check *check)
{
    lsext_tracker_catch_up(check->eager->tracker);
    guint64 before = check->eager_sum;
    lsext_tracker_renew_frames(check->eager->tracker);
    if (check->eager_sum != before)
        g_error("a refresh changed the TED");
}

void notify_check_finish(notify_check *check)
{
    lsext_differ_free(check->eager);
    if (!check->lazy)
        return;
    lsext_tracker_catch_up(check->lazy->tracker);
    if (check->lazy_sum != check->eager_sum)
        g_error("the database changed before it notified its watchers");
    lsext_differ_free(check->lazy);
    check_prefixes(check);
    lsext_prefix_differ_free(check->prefix_differ);
    g_hash_table_unref(check->prefixes);
}
