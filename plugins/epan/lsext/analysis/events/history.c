/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Connects a history to the model: to its databases, its queues and its sessions. */
#include "analysis/events/events.h"

static void watch_queue(void *data, const lsext_queue_event *update)
{
    lsext_history *history = data;
    const lsext_queue *queue = update->queue;
    if (history->is_full || lsext_is_overflowing(queue) == update->was_overflowing)
        return;
    lsext_queue_change change = {queue, update->before, queue->attributes, update->was_withdrawn,
                                 queue->withdrawn};
    lsext_event event = {.kind =
                             update->was_overflowing ? LSEXT_QUEUE_RECOVERED : LSEXT_QUEUE_OVERFLOW,
                         .database = LSEXT_IN_BGPLS,
                         .queue = lsext_memdup(&history->arena, &change, sizeof change)};
    lsext_history_add(history, event, update->at);
}

static void watch_session(void *data, const lsext_session_event *update)
{
    lsext_history *history = data;
    if (history->is_full)
        return;
    lsext_event event = {.kind = update->is_up ? LSEXT_SESSION_UP : LSEXT_SESSION_DOWN,
                         .database = LSEXT_IN_BGPLS,
                         .session = lsext_memdup(&history->arena, update, sizeof *update)};
    lsext_history_add(history, event, update->at);
}

/* Index 0 stands for none, so a list starts with one unused element. */
static GArray *new_list(guint item_size)
{
    return g_array_set_size(g_array_new(FALSE, TRUE, item_size), 1);
}

lsext_history *lsext_history_new(lsext_model *model, bool with_isis, bool with_bgpls)
{
    lsext_history *history = g_new(lsext_history, 1);
    *history = (lsext_history){.model = model,
                               .recorders = {{history, LSEXT_IN_ISIS}, {history, LSEXT_IN_BGPLS}},
                               .events = new_list(sizeof(lsext_event)),
                               .subjects = new_list(sizeof(lsext_subject))};
    if (with_isis)
        lsext_recorder_start(&history->recorders[LSEXT_IN_ISIS], &model->lsdb.database);
    if (with_bgpls) {
        lsext_recorder_start(&history->recorders[LSEXT_IN_BGPLS], &model->adj_ribs.database);
        lsext_queues_watch(&model->queues, watch_queue, history);
        lsext_sessions_watch(&model->sessions, watch_session, history);
    }
    return history;
}

void lsext_history_catch_up(lsext_history *history)
{
    for (guint i = 0; i < LSEXT_DATABASES; i++) {
        lsext_recorder *recorder = &history->recorders[i];
        if (!recorder->tracker)
            continue;
        lsext_prefix_differ_catch_up(recorder->prefix_differ);
        recorder->area_set = lsext_monitor_finish(recorder->monitor);
    }
}

void lsext_history_free(lsext_history *history)
{
    for (guint i = 0; i < LSEXT_DATABASES; i++)
        if (history->recorders[i].tracker)
            lsext_recorder_clear(&history->recorders[i]);
    lsext_queues_unwatch(&history->model->queues, history);
    lsext_sessions_unwatch(&history->model->sessions, history);
    g_array_unref(history->events);
    g_array_unref(history->subjects);
    lsext_arena_clear(&history->arena);
    g_free(history);
}
