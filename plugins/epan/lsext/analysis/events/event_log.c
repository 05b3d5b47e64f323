/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Stores a history's events and their values, and lists them in frame order. */
#include "analysis/events/events.h"

#include <string.h>

G_STATIC_ASSERT(sizeof(lsext_event) <= 32);

#define MAX_RECENT_VALUES (1 << 15)

guint32 lsext_history_add(lsext_history *history, lsext_event event, lsext_frame_time at)
{
    if (!history->is_full && (history->events->len > LSEXT_MAX_EVENTS ||
                              history->value_size >> 20 >= LSEXT_MAX_EVENT_MIB)) {
        history->is_full = true;
        lsext_model_stop(history->model,
                         "By frame %u the capture has more than %u events, or %u MiB of their "
                         "values, which is the limit; ask for fewer with at= or db=",
                         at.frame, LSEXT_MAX_EVENTS, LSEXT_MAX_EVENT_MIB);
    }
    if (history->is_full)
        return 0;
    event.frame = at.frame;
    event.microseconds = at.microseconds;
    g_array_append_val(history->events, event);
    return history->events->len - 1;
}

guint32 lsext_history_add_subject(lsext_history *history, lsext_subject subject)
{
    g_array_append_val(history->subjects, subject);
    return history->subjects->len - 1;
}

static bool is_same_attr(const lsext_attr *a, const lsext_attr *b)
{
    return a->count == b->count && memcmp(a, b, lsext_attr_size(a)) == 0;
}

/* Metrics, slots and loads move between few values, so many events can share one copy. Returns the
 * cache's slot for a pair, or NULL while the history is too short to need a cache. */
static const lsext_attr **recent_slot(lsext_history *history, const lsext_attr *old,
                                      const lsext_attr *new)
{
    if (!old || !new || history->events->len < MAX_RECENT_VALUES / 32)
        return NULL;
    if (!history->recent_values)
        history->recent_values =
            lsext_alloc(&history->arena, MAX_RECENT_VALUES * sizeof(const lsext_attr *));
    guint64 hash = lsext_hash_mix((guint64)lsext_hash_attr(old) << 32, lsext_hash_attr(new));
    return &history->recent_values[hash % MAX_RECENT_VALUES];
}

const lsext_attr *lsext_history_copy_values(lsext_history *history, const lsext_attr *old,
                                            const lsext_attr *new)
{
    const lsext_attr **recent = recent_slot(history, old, new);
    if (recent && *recent && is_same_attr(*recent, old) &&
        is_same_attr(lsext_next_attr(*recent), new))
        return *recent;
    gsize old_size = lsext_attr_size(old), new_size = lsext_attr_size(new);
    char *values = lsext_alloc(&history->arena, old_size + new_size);
    history->value_size += old_size + new_size;
    if (old)
        memcpy(values, old, old_size);
    if (new)
        memcpy(values + old_size, new, new_size);
    if (recent)
        *recent = (const lsext_attr *)values;
    return (const lsext_attr *)values;
}

/* Within a frame, causes come first: sessions, then the TED, then prefixes, then findings. */
static int rank_of(const lsext_event *event)
{
    return event->kind >= LSEXT_SESSION_UP ? 0
           : lsext_is_about_finding(event) ? 3
                                           : 1 + event->is_outside_ted;
}

static int compare_events(const void *left, const void *right, void *history)
{
    const lsext_event *a = lsext_event_at(history, *(const guint32 *)left);
    const lsext_event *b = lsext_event_at(history, *(const guint32 *)right);
    return a->frame != b->frame ? LSEXT_COMPARE(a->frame, b->frame) : rank_of(a) - rank_of(b);
}

lsext_event_list lsext_order_events(lsext_arena *arena, const lsext_history *history)
{
    lsext_event_list order = {0};
    bool is_sorted = true;
    LSEXT_RESERVE(arena, order, history->events->len);
    for (guint32 index = 1; index < history->events->len; index++) {
        if (lsext_event_at(history, index)->is_cancelled)
            continue;
        is_sorted = is_sorted && (order.count == 0 || compare_events(&order.items[order.count - 1],
                                                                     &index, (void *)history) <= 0);
        *LSEXT_NEXT(order) = index;
    }
    if (!is_sorted)
        lsext_sort_with(order.items, order.count, sizeof *order.items, compare_events,
                        (void *)history);
    return order;
}
