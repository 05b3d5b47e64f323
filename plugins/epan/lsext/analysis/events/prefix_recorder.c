/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Turns the changes of one database's prefixes into events. As for a link in recorder.c, a change
 * that another fragment undoes within a second is only a move between the two. */
#include "analysis/events/events.h"

/* The prefix's last event, if another fragment made it within the second. */
static lsext_event *find_in_other_fragment(const lsext_history *history,
                                           const lsext_prefix_change *change)
{
    if (!*change->event || !change->is_by_other_fragment)
        return NULL;
    lsext_event *event = lsext_event_at(history, *change->event);
    return !event->is_cancelled && change->at.microseconds - event->microseconds < LSEXT_SECOND
               ? event
               : NULL;
}

void lsext_record_prefix(void *recorder, const lsext_prefix_change *change)
{
    lsext_history *history = ((lsext_recorder *)recorder)->history;
    const lsext_attr *old = change->values[0], *new = change->values[1];
    if (history->is_full)
        return;
    lsext_event *earlier = find_in_other_fragment(history, change);
    const lsext_attr *first = earlier ? lsext_old_value(earlier) : NULL;
    if (first && new) {
        bool is_undone = lsext_order_attrs(first, new) == 0;
        earlier->is_cancelled = is_undone || !old;
        if (is_undone)
            return;
        old = old ? old : first;
    }
    lsext_prefix_owner *owner = change->owner;
    if (!owner->subject)
        owner->subject = lsext_history_add_subject(history, (lsext_subject){.node = &owner->node});
    *change->event =
        lsext_history_add(history,
                          (lsext_event){.kind = LSEXT_CHANGED,
                                        .values = lsext_history_copy_values(history, old, new),
                                        .subject = owner->subject,
                                        .database = ((lsext_recorder *)recorder)->database,
                                        .is_outside_ted = true,
                                        .cause = change->cause,
                                        .is_in_doubt = change->may_be_old,
                                        .has_old = old != NULL,
                                        .has_new = new != NULL},
                          change->at);
}
