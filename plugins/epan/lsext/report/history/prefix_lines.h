/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Gives the events of prefixes and SIDs their lines in a table. A change shares one with its
 * export, the two halves of a move share one, and so do many changes of one router. */
#ifndef LSEXT_REPORT_HISTORY_PREFIX_LINES_H
#define LSEXT_REPORT_HISTORY_PREFIX_LINES_H

#include "report/history/events.h"

typedef struct lsext_prefix_lines lsext_prefix_lines;

/* A line, which stands where its first event does. */
typedef struct {
    guint events;
    guint32 export;      /* the event that exports its first one that is exported, or 0 */
    guint exported;      /* how many are */
    gint64 export_delay; /* the longest */
} lsext_prefix_line;

/* For the timeline's chosen events. It lives in the arena. */
lsext_prefix_lines *lsext_prefix_lines_of(lsext_arena *arena, const lsext_timeline *timeline);
/* The line that starts with this event. It has no `events` if there is none. */
lsext_prefix_line lsext_prefix_line_at(const lsext_prefix_lines *lines, guint32 index);
/* The words of that line, but for its export. */
void lsext_append_prefix_line(GString *out, lsext_arena *arena, const lsext_prefix_lines *lines,
                              guint32 index);

#endif
