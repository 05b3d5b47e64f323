/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The events that a request asks for, and how each is shown. */
#ifndef LSEXT_REPORT_HISTORY_EVENTS_H
#define LSEXT_REPORT_HISTORY_EVENTS_H

#include "analysis/events/events.h"
#include "report/history/object_name.h"

typedef struct {
    const lsext_history *history;
    lsext_event_list chosen;             /* in frame order */
    const guint32 *partners;             /* see lsext_partner_of */
    const guint32 *moves;                /* see lsext_other_half_of */
    bool names_domains[LSEXT_DATABASES]; /* messages must say which level or instance */
} lsext_timeline;

/* All of a history's events, after lsext_history_catch_up. It lives in the arena. */
lsext_timeline *lsext_timeline_of(lsext_arena *arena, const lsext_history *history);

/* The same change in the other database, or 0. */
static inline guint32 lsext_partner_of(const lsext_timeline *timeline, guint32 index)
{
    return timeline->partners ? timeline->partners[index] : 0;
}

/* For a prefix or SID that moves: its event on the other router. Else 0. */
static inline guint32 lsext_other_half_of(const lsext_timeline *timeline, guint32 index)
{
    return timeline->moves ? timeline->moves[index] : 0;
}

/* The name of the router of an event that has a subject. */
lsext_router_name lsext_router_name_of(lsext_arena *arena, const lsext_timeline *timeline,
                                       const lsext_event *event);
/* A router's name, from that database if it has one, else from the other. */
lsext_router_name lsext_router_name_in(lsext_arena *arena, const lsext_history *history,
                                       guint database, lsext_node_id id, const char *id_text);
/* Microseconds from the LSP to the UPDATE, for an event that has a partner. */
gint64 lsext_export_delay(const lsext_timeline *timeline, guint32 index);
/* Microseconds until the finding cleared, or until the end of the capture. */
gint64 lsext_time_held(const lsext_timeline *timeline, const lsext_tracked_finding *finding);

void lsext_append_event(GString *out, lsext_arena *arena, const lsext_timeline *timeline,
                        guint32 index);
void lsext_put_event(lsext_value *row, const lsext_timeline *timeline, guint32 index);

/* The rows of the table: one for each change, or for many routers that go up or down together. */
void lsext_put_event_lines(lsext_value *root, const lsext_timeline *timeline);
void lsext_print_event_lines(GString *out, const lsext_value *root);

#endif
