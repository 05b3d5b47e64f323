/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/data/database.h"

typedef struct {
    void *data;
    lsext_watcher watcher;
    lsext_prefix_watcher prefix_watcher;
} watch;

static GSList *with(GSList *watchers, watch added)
{
    return g_slist_append(watchers, g_memdup2(&added, sizeof added));
}

static GSList *without(GSList *watchers, const void *data)
{
    for (GSList *at = watchers; at; at = at->next) {
        if (((watch *)at->data)->data == data) {
            g_free(at->data);
            return g_slist_delete_link(watchers, at);
        }
    }
    return watchers;
}

void lsext_database_watch(lsext_database *database, lsext_watcher watcher, void *data)
{
    database->watchers = with(database->watchers, (watch){data, .watcher = watcher});
}

void lsext_database_watch_prefixes(lsext_database *database, lsext_prefix_watcher watcher,
                                   void *data)
{
    database->prefix_watchers =
        with(database->prefix_watchers, (watch){data, .prefix_watcher = watcher});
}

void lsext_database_unwatch(lsext_database *database, void *data)
{
    database->watchers = without(database->watchers, data);
    database->prefix_watchers = without(database->prefix_watchers, data);
}

void lsext_database_will_change(lsext_database *database, lsext_node_id system, lsext_frame_time at,
                                bool is_refresh)
{
    for (const GSList *item = database->watchers; item; item = item->next) {
        const watch *one = item->data;
        one->watcher(one->data, system, at, is_refresh);
    }
}

void lsext_database_update_prefixes(lsext_database *database, const lsext_prefix_update *update)
{
    for (const GSList *item = database->prefix_watchers; item; item = item->next) {
        const watch *one = item->data;
        one->prefix_watcher(one->data, update);
    }
}
