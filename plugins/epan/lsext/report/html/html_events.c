/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The map's events. The page starts from the end of the capture, and undoes them to go back in
 * time. */
#include "report/html/html_data.h"

#include "report/history/prefix_lines.h"

#define MAX_EVENTS 20000 /* besides the first flooding */
#define MAX_PREFIX_LINES 2000

void lsext_put_frame_time(lsext_value *object, lsext_frame_time time)
{
    lsext_put_number(object, "frame", time.frame);
    lsext_put_number(object, "time", (double)time.microseconds / LSEXT_SECOND);
}

static lsext_frame_time frame_time_of(const lsext_event *event)
{
    return (lsext_frame_time){event->frame, event->microseconds};
}

/* To undo a link's first link-up, the page needs only the link's number. */
static void put_event(lsext_value *rows, guint position, const void *data)
{
    const lsext_timeline *timeline = data;
    guint32 index = timeline->chosen.items[position];
    const lsext_event *event = lsext_event_at(timeline->history, index);
    lsext_value *row = lsext_put_object(rows, NULL);
    if (event->transition != LSEXT_ROUTER_FIRST_UP || event->kind != LSEXT_LINK_UP) {
        lsext_put_event(row, timeline, index);
        if (lsext_is_about_finding(event) && event->finding->systems[1])
            lsext_put_string(row, "other_node", event->finding->systems[1]->system->id_text);
        return;
    }
    lsext_put_frame_time(row, frame_time_of(event));
    lsext_put_number(row, "link", lsext_subject_at(timeline->history, event->subject)->link);
    lsext_put_boolean(row, "initial", true);
}

static const lsext_event *chosen_at(const lsext_timeline *timeline, guint position)
{
    return lsext_event_at(timeline->history, timeline->chosen.items[position]);
}

/* How many of the first events do not fit in the page. The cut falls between two frames. */
static guint count_too_early(const lsext_timeline *timeline)
{
    guint first = timeline->chosen.count;
    for (guint kept = 0; first > 0 && kept < MAX_EVENTS; first--)
        kept += chosen_at(timeline, first - 1)->transition != LSEXT_ROUTER_FIRST_UP;
    while (first > 0 && first < timeline->chosen.count &&
           chosen_at(timeline, first)->frame == chosen_at(timeline, first - 1)->frame)
        first++;
    return first;
}

/* Of the events that are too early, only the warnings that still hold are kept. */
static void choose_events(lsext_timeline *timeline, guint database, guint too_early)
{
    GHashTable *cleared = g_hash_table_new(NULL, NULL);
    for (guint position = 0; position < too_early; position++)
        if (chosen_at(timeline, position)->kind == LSEXT_FINDING_CLEARED)
            g_hash_table_add(cleared, (void *)chosen_at(timeline, position)->finding);
    guint count = 0;
    for (guint position = 0; position < timeline->chosen.count; position++) {
        const lsext_event *event = chosen_at(timeline, position);
        bool holds =
            event->kind == LSEXT_FINDING_RAISED && !g_hash_table_contains(cleared, event->finding);
        bool is_wanted = event->transition != LSEXT_ROUTER_FIRST_UP || event->database == database;
        if (position < too_early ? holds : is_wanted)
            timeline->chosen.items[count++] = timeline->chosen.items[position];
    }
    timeline->chosen.count = count;
    g_hash_table_destroy(cleared);
}

typedef struct {
    lsext_timeline timeline;
    const lsext_prefix_lines *lines;
    lsext_event_list shown; /* the first event of each line */
} prefix_list;

/* The page keeps no prefixes, so it only lists their events, by the lines of the table. This takes
 * them out of the timeline. */
static prefix_list *take_prefix_events(lsext_arena *arena, lsext_timeline *timeline)
{
    prefix_list *list = LSEXT_NEW(arena, prefix_list);
    lsext_event_list all = timeline->chosen;
    list->timeline = *timeline;
    list->timeline.chosen.count = timeline->chosen.count = 0;
    LSEXT_RESERVE(arena, list->timeline.chosen, all.count);
    LSEXT_FOR (const guint32, index, all) {
        lsext_timeline *to =
            lsext_event_at(timeline->history, *index)->is_outside_ted ? &list->timeline : timeline;
        *LSEXT_NEXT(to->chosen) = *index;
    }
    list->lines = lsext_prefix_lines_of(arena, &list->timeline);
    LSEXT_RESERVE(arena, list->shown, list->timeline.chosen.count);
    LSEXT_FOR (const guint32, index, list->timeline.chosen)
        if (lsext_prefix_line_at(list->lines, *index).events)
            *LSEXT_NEXT(list->shown) = *index;
    return list;
}

static void put_prefix_line(lsext_value *rows, guint position, const void *data)
{
    const prefix_list *list = data;
    guint32 index = list->shown.items[position];
    const lsext_event *event = lsext_event_at(list->timeline.history, index);
    lsext_prefix_line line = lsext_prefix_line_at(list->lines, index);
    lsext_value *row = lsext_put_object(rows, NULL);
    lsext_put_frame_time(row, frame_time_of(event));
    lsext_put_string(row, "kind", "changed");
    lsext_put_string(row, "database", event->database == LSEXT_IN_ISIS ? "isis" : "bgpls");
    lsext_put_string(row, "node", lsext_system_in(list->timeline.history, event)->id_text);
    if (line.exported == line.events)
        lsext_put_number(row, "export_seconds", (double)line.export_delay / LSEXT_SECOND);
    GString *message = g_string_new(NULL);
    lsext_append_prefix_line(message, row->arena, list->lines, index);
    lsext_put_string(row, "message", lsext_keep_string(row->arena, message));
}

static void put_prefix_lines(lsext_value *object, prefix_list *list)
{
    guint left_out = list->shown.count - MIN(list->shown.count, MAX_PREFIX_LINES);
    if (left_out)
        list->shown = (lsext_event_list){list->shown.items + left_out, MAX_PREFIX_LINES};
    lsext_put_number(object, "prefixes_left_out", left_out);
    lsext_put_rows(object, "prefixes", list->shown.count, put_prefix_line, list);
}

void lsext_put_map_events(lsext_value *object, const lsext_html_index *page_index)
{
    const lsext_recorder *recorder = &page_index->history->recorders[page_index->database];
    lsext_timeline *timeline = lsext_timeline_of(object->arena, recorder->history);
    put_prefix_lines(object, take_prefix_events(object->arena, timeline));
    guint too_early = count_too_early(timeline);
    lsext_frame_time start = {MIN(1, page_index->input->model->end.frame), 0};
    lsext_put_frame_time(lsext_put_object(object, "first"),
                         too_early ? frame_time_of(chosen_at(timeline, too_early - 1)) : start);
    choose_events(timeline, recorder->database, too_early);
    lsext_put_number(object, "left_out", too_early);
    lsext_put_boolean(object, "late",
                      recorder->tracker->has_merged_frames ||
                          lsext_monitor_fell_behind(recorder->monitor));
    lsext_put_rows(object, "events", timeline->chosen.count, put_event, timeline);
}
