/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/ted/tracker.h"

#include "model/ted/build.h"

/* BGP-LS may send a router of n links in n frames, and rebuilding it after each would be quadratic.
 * So links beyond those of an ordinary router are paid from a budget, which each change adds to.
 * While it is spent, frames are merged. */
#define ORDINARY_LINKS 256
#define FREE_LINKS 1000000
#define LINKS_FOR_EACH_CHANGE 20
/* Bounds the TED's list of links that wait for their reverse. */
#define MAX_UNPAIRED 1000000

lsext_tracked_system *lsext_tracker_system(lsext_ted_tracker *tracker, lsext_node_id id)
{
    lsext_tracked_system *tracked = g_hash_table_lookup(tracker->by_id, &id);
    if (!tracked) {
        tracked = g_new0(lsext_tracked_system, 1);
        tracked->system = lsext_system_of(tracker->ted, id);
        tracked->index = tracker->systems->len;
        g_ptr_array_add(tracker->systems, tracked);
        g_hash_table_insert(tracker->by_id, &tracked->system->id, tracked);
    }
    return tracked;
}

const lsext_tracked_system *lsext_tracker_find(const lsext_ted_tracker *tracker, lsext_node_id id)
{
    return g_hash_table_lookup(tracker->by_id, &id);
}

static void rebuild(lsext_ted_tracker *tracker, lsext_tracked_system *tracked)
{
    lsext_ted *ted = tracker->ted;
    const lsext_system *system = tracked->system;
    lsext_ted_rebuild_system(ted, tracked->system);
    tracked->is_dirty = tracked->has_old_frames = false;
    if (system->hostname) {
        tracked->hostname = system->hostname;
        tracked->name = system->name;
    }
    LSEXT_EACH (const lsext_node, node, &system->nodes) {
        tracked->was_stated |= node->is_in_db && !node->is_implied;
        tracker->links_read +=
            MAX(node->links.count + node->sids.count, ORDINARY_LINKS) - ORDINARY_LINKS;
    }
    if (tracker->calls)
        tracker->calls->rebuilt(tracker->data, tracked);
    if (ted->unpaired->len > MAX_UNPAIRED)
        lsext_ted_find_reverse_links(ted);
}

static void rebuild_dirty(lsext_ted_tracker *tracker)
{
    for (guint i = 0; i < tracker->dirty->len; i++)
        rebuild(tracker, tracker->dirty->pdata[i]);
    g_ptr_array_set_size(tracker->dirty, 0);
}

void lsext_tracker_catch_up(lsext_ted_tracker *tracker)
{
    rebuild_dirty(tracker);
    lsext_ted_find_reverse_links(tracker->ted);
}

bool lsext_tracker_renew_frames(lsext_ted_tracker *tracker)
{
    bool has_changed = tracker->dirty->len > 0;
    rebuild_dirty(tracker);
    for (guint i = 0; i < tracker->systems->len; i++) {
        lsext_tracked_system *tracked = tracker->systems->pdata[i];
        has_changed |= tracked->has_old_frames;
        if (tracked->has_old_frames)
            rebuild(tracker, tracked);
    }
    lsext_ted_find_reverse_links(tracker->ted);
    return has_changed;
}

static void mark_dirty(lsext_ted_tracker *tracker, lsext_tracked_system *tracked)
{
    if (tracked->is_dirty)
        return;
    tracked->is_dirty = true;
    g_ptr_array_add(tracker->dirty, tracked);
}

/* The database is still as the frames before this one left it. */
static void watch(void *data, lsext_node_id id, lsext_frame_time at, bool is_refresh)
{
    lsext_ted_tracker *tracker = data;
    lsext_tracked_system *tracked = lsext_tracker_system(tracker, id);
    if (is_refresh) {
        tracked->has_old_frames = true;
        return;
    }
    if (tracker->calls && at.frame != tracker->last_change.frame) {
        if (tracker->links_read > FREE_LINKS + tracker->changes * LINKS_FOR_EACH_CHANGE) {
            tracker->has_merged_frames = true;
        } else {
            rebuild_dirty(tracker);
            tracker->calls->will_change(tracker->data, at);
        }
    }
    tracker->changes++;
    if (!tracked->is_dirty)
        tracked->change_before = tracked->at.microseconds;
    tracked->at = tracker->last_change = at;
    tracked->is_late_lsp = tracker->ted->database->is_late_lsp && tracked->system->is_in_db;
    tracked->fragment = (guint8)tracker->ted->database->fragment;
    tracked->cause = (guint8)tracker->ted->database->cause;
    mark_dirty(tracker, tracked);
}

lsext_ted_tracker *lsext_tracker_new(lsext_database *database, const lsext_tracker_calls *calls,
                                     void *data)
{
    lsext_ted_tracker *tracker = g_new(lsext_ted_tracker, 1);
    *tracker = (lsext_ted_tracker){.ted = lsext_ted_new(database),
                                   .systems = g_ptr_array_new_with_free_func(g_free),
                                   .calls = calls,
                                   .data = data,
                                   .by_id = g_hash_table_new(lsext_hash_node_id, g_int64_equal),
                                   .dirty = g_ptr_array_new()};
    if (calls)
        LSEXT_EACH (const lsext_system, system, &tracker->ted->systems)
            mark_dirty(tracker, lsext_tracker_system(tracker, system->id));
    lsext_database_watch(database, watch, tracker);
    return tracker;
}

void lsext_tracker_free(lsext_ted_tracker *tracker)
{
    lsext_database_unwatch(tracker->ted->database, tracker);
    lsext_ted_free(tracker->ted);
    g_hash_table_unref(tracker->by_id);
    g_ptr_array_unref(tracker->systems);
    g_ptr_array_unref(tracker->dirty);

    g_free(tracker);
}
