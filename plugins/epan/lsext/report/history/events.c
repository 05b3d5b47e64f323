/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report `events`: what changed when. */
#include "report/history/events.h"

#include <string.h>

#include "report/history/notes.h"

static void *track(lsext_model *model, const lsext_request *request)
{
    return lsext_history_new(model, request->database != LSEXT_DB_BGPLS,
                             request->database != LSEXT_DB_ISIS);
}

static void untrack(void *history)
{
    lsext_history_free(history);
}

/* A domain may have prefixes, and no node. */
static bool has_several_domains(const lsext_recorder *recorder)
{
    const GQueue *owners = &recorder->prefix_differ->owners;
    LSEXT_EACH (const lsext_prefix_owner, owner, owners)
        if (lsext_order_domains(&owner->domain,
                                &((const lsext_prefix_owner *)owners->head->data)->domain) != 0)
            return true;
    return lsext_has_several_domains(recorder->tracker->ted);
}

lsext_timeline *lsext_timeline_of(lsext_arena *arena, const lsext_history *history)
{
    lsext_timeline *timeline = LSEXT_NEW(arena, lsext_timeline);
    timeline->history = history;
    timeline->chosen = lsext_order_events(arena, history);
    lsext_mark_prefix_transitions(history, timeline->chosen);
    timeline->moves = lsext_find_moves(arena, history, timeline->chosen);
    timeline->partners = lsext_pair_events(arena, history, timeline->chosen);
    for (guint i = 0; i < LSEXT_DATABASES; i++) {
        const lsext_ted_tracker *tracker = history->recorders[i].tracker;
        timeline->names_domains[i] = tracker && has_several_domains(&history->recorders[i]);
    }
    return timeline;
}

/* A search for the router that has had a name, or that has an ID. */
typedef struct {
    const char *name;
    bool ignores_case;
    lsext_node_id id;
    bool is_found, is_ambiguous;
} router_search;

static void consider(router_search *search, lsext_node_id id, const char *text)
{
    if (!text || (search->ignores_case ? g_ascii_strcasecmp : strcmp)(text, search->name) != 0)
        return;
    search->is_ambiguous |= search->is_found && search->id != id;
    search->is_found = true;
    search->id = id;
}

static void search_history(router_search *search, const lsext_history *history)
{
    for (guint i = 0; i < LSEXT_DATABASES; i++) {
        const lsext_ted_tracker *tracker = history->recorders[i].tracker;
        for (guint j = 0; tracker && j < tracker->systems->len; j++) {
            const lsext_tracked_system *tracked = tracker->systems->pdata[j];
            consider(search, tracked->system->id, tracked->hostname);
            consider(search, tracked->system->id, tracked->system->id_text);
            if (lsext_is_pseudonode(tracked->system))
                consider(search, tracked->system->id, tracked->system->name);
        }
        if (tracker)
            LSEXT_EACH (const lsext_prefix_owner, owner,
                        &history->recorders[i].prefix_differ->owners)
                consider(search, owner->system.id, owner->system.id_text);
    }
    for (guint32 index = 1; index < history->events->len; index++) {
        const lsext_event *event = lsext_event_at(history, index);
        const lsext_attr *old = lsext_old_value(event);
        if (old && old->attribute == LSEXT_ATTR_HOSTNAME && search->ignores_case)
            consider(search, lsext_subject_at(history, event->subject)->node->system->id,
                     (const char *)old->words);
    }
    LSEXT_EACH (const lsext_queue, queue, &history->model->queues.list) {
        consider(search, queue->name.from.id, queue->name.from.id_text);
        consider(search, queue->name.to.id, queue->name.to.id_text);
    }
}

/* Finds the router of node=. Unlike in other reports, it may since have gone, or been renamed. */
static lsext_node_id find_router(const lsext_history *history, const char *name, GString *error)
{
    lsext_node_id id;
    lsext_text id_text = {0};
    if (lsext_parse_node(name, &id))
        id_text = lsext_node_text(id);
    router_search search = {.name = id_text.text[0] ? id_text.text : name};
    search_history(&search, history);
    if (!search.is_found) {
        search = (router_search){.name = name, .ignores_case = true};
        search_history(&search, history);
    }
    if (search.is_ambiguous)
        g_string_printf(error, "Several routers are named \"%s\"; give a system ID", name);
    else if (!search.is_found)
        g_string_printf(error, "The capture has no router \"%s\" at any time", name);
    return search.id;
}

static bool is_system(const lsext_tracked_system *tracked, lsext_node_id id)
{
    return tracked && tracked->system->id == id;
}

static bool concerns(const lsext_history *history, const lsext_event *event, lsext_node_id id)
{
    if (lsext_is_about_queue(event)) {
        const lsext_queue_name *name = &event->queue->queue->name;
        return (name->from.id_text && name->from.id == id) ||
               (name->to.id_text && name->to.id == id);
    }
    if (lsext_is_about_finding(event))
        return is_system(event->finding->systems[0], id) ||
               is_system(event->finding->systems[1], id);
    const lsext_subject *subject = lsext_subject_at(history, event->subject);
    return event->subject &&
           (subject->node->system->id == id || (subject->to && subject->to->system->id == id));
}

static void filter_events(lsext_timeline *timeline, const lsext_request *request, GString *error)
{
    const lsext_history *history = timeline->history;
    lsext_node_id router = request->node ? find_router(history, request->node, error) : 0;
    lsext_event_list all = timeline->chosen;
    timeline->chosen.count = 0;
    LSEXT_FOR (const guint32, index, all) {
        const lsext_event *event = lsext_event_at(history, *index);
        if (!lsext_is_before_from(request, event->frame, event->microseconds) &&
            (!request->node || concerns(history, event, router)))
            *LSEXT_NEXT(timeline->chosen) = *index;
    }
}

static void put_row(lsext_value *rows, guint position, const void *data)
{
    const lsext_timeline *timeline = data;
    lsext_put_event(lsext_put_object(rows, NULL), timeline, timeline->chosen.items[position]);
}

static void put_notes(lsext_value *root, const lsext_report_input *input)
{
    const lsext_history *history = input->history;
    lsext_findings notes = {0};
    const lsext_area_set *area_sets[LSEXT_DATABASES] = {NULL};
    for (guint i = 0; i < LSEXT_DATABASES; i++) {
        const lsext_recorder *recorder = &history->recorders[i];
        if (!recorder->tracker)
            continue;
        area_sets[i] = recorder->area_set;
        const lsext_ted *ted = recorder->tracker->ted;
        lsext_note_merged_frames(&notes, recorder->tracker);
        lsext_note_unread_elements(input, ted,
                                   ted->database->kind->has_draft_extensions ? LSEXT_READS_TED
                                                                             : LSEXT_READS_QUEUES,
                                   &notes);
        if (lsext_monitor_fell_behind(recorder->monitor))
            lsext_add_finding(
                &notes, LSEXT_CHECK_FINDINGS_LATE, LSEXT_NOTE,
                "The network changed its shape too often to be judged at each pause, so "
                "some findings are dated late, and brief ones may be missing");
    }
    lsext_put_history_notes(root, &notes, area_sets);
    lsext_findings_clear(&notes);
}

static void build(const lsext_report_input *input, lsext_value *root)
{
    static const char *const databases[] = {
        [LSEXT_DB_DEFAULT] = "both", [LSEXT_DB_ISIS] = "isis", [LSEXT_DB_BGPLS] = "bgpls"};
    lsext_history *history = input->history;
    lsext_history_catch_up(history);
    if (history->is_full) {
        g_string_assign(input->error, input->model->stopped);
        return;
    }
    lsext_timeline *timeline = lsext_timeline_of(input->arena, history);
    filter_events(timeline, input->request, input->error);
    if (input->request->format == LSEXT_AS_TEXT)
        lsext_put_event_lines(root, timeline);
    else
        lsext_put_rows(root, "events", timeline->chosen.count, put_row, timeline);
    lsext_put_string(root, "database", databases[input->request->database]);
    put_notes(root, input);
}

const lsext_report lsext_events_report = {
    .name = "events",
    .title = "Events",
    .summary = "what changed when",
    .parts = LSEXT_KEEP_TED | LSEXT_KEEP_QUEUES | LSEXT_KEEP_PREFIXES,
    .options = LSEXT_DATABASE_OPTIONS | LSEXT_OPTION_FROM | LSEXT_OPTION_NODE,
    .notes_gaps = true,
    .has_own_ted = true,
    .track = track,
    .untrack = untrack,
    .build = build,
    .print = lsext_print_event_lines};
