/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the prefixes and SIDs that go from one router to another. No protocol says so: lsext takes
 * a removal and an addition for a move if they are in one domain, and close in time. */
#include "analysis/events/events.h"

#define MAX_MOVE_TIME (5 * LSEXT_SECOND)
#define MAX_NEIGHBORS 32 /* events looked at on each side of a removal */

typedef struct {
    const lsext_event *event;
    const lsext_node *node;
    const lsext_attr *identity; /* the field that says what it is, beside algorithm and topology */
    guint32 index;
} candidate;

typedef LSEXT_SLICE(const candidate) candidate_list;

/* What is first heard may have been there all along, and routes that go or return with a session
 * have not changed in the network. */
static bool may_be_half(const lsext_event *event)
{
    return event->has_old != event->has_new && event->transition != LSEXT_ROUTER_FIRST_UP &&
           event->cause != LSEXT_BY_SESSION_LOSS &&
           !(event->cause == LSEXT_BY_INITIAL_UPDATE &&
             event->transition == LSEXT_ROUTER_UP_AGAIN) &&
           lsext_is_about_prefix(event);
}

/* A SID is its index, which it may take to another prefix. A label means something on one router
 * only (RFC 8667, 2.1.1.1). */
static const lsext_attr *identity_of(const lsext_attr *value)
{
    const lsext_attr *index =
        value->attribute == LSEXT_ATTR_MAPPING ? NULL : lsext_find_field(value, LSEXT_ATTR_INDEX);
    return index ? index : lsext_find_field(value, LSEXT_ATTR_PREFIX);
}

static int order_candidates(const void *left, const void *right)
{
    const candidate *a = left, *b = right;
    const lsext_attr *p = a->event->values, *q = b->event->values;
    LSEXT_ORDER_BY(lsext_order_attrs(a->identity, b->identity));
    LSEXT_ORDER_BY(LSEXT_COMPARE(p->attribute, q->attribute));
    p = lsext_first_field(p);
    q = lsext_first_field(q);
    LSEXT_ORDER_BY(lsext_order_attrs(p, q));
    LSEXT_ORDER_BY(lsext_order_attrs(lsext_next_attr(p), lsext_next_attr(q)));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->event->database, b->event->database));
    return lsext_order_domains(a->node->domain, b->node->domain);
}

static gint64 time_between(const candidate *a, const candidate *b)
{
    return ABS(a->event->microseconds - b->event->microseconds);
}

static bool is_same_router(const candidate *a, const candidate *b)
{
    return a->node->system->id == b->node->system->id;
}

/* Whether the other's router does the same as this one, and closer to it in time. Both ends of a
 * link lose its subnet and get it back, and that is no move from one to the other. */
static bool is_done_by_both(candidate_list near, const candidate *one, const candidate *other)
{
    LSEXT_FOR (const candidate, third, near)
        if (is_same_router(third, other) && third->event->has_new == one->event->has_new &&
            time_between(third, one) <= time_between(other, one))
            return true;
    return false;
}

/* The closest addition that completes the removal's move, or NULL. */
static const candidate *find_addition(candidate_list near, const candidate *removal,
                                      const guint32 *moves)
{
    const candidate *best = NULL;
    LSEXT_FOR (const candidate, addition, near)
        if (addition->event->has_new && !moves[addition->index] &&
            !is_same_router(addition, removal) &&
            time_between(addition, removal) <
                (best ? time_between(best, removal) : MAX_MOVE_TIME) &&
            !is_done_by_both(near, removal, addition) && !is_done_by_both(near, addition, removal))
            best = addition;
    return best;
}

/* `same` are the events of one prefix or SID, in frame order. */
static void pair_halves(candidate_list same, guint32 *moves)
{
    for (guint i = 0; i < same.count; i++) {
        const candidate *removal = &same.items[i];
        guint first = i - MIN(i, MAX_NEIGHBORS);
        candidate_list near = {same.items + first, MIN(same.count, i + MAX_NEIGHBORS + 1) - first};
        const candidate *addition =
            removal->event->has_old ? find_addition(near, removal, moves) : NULL;
        if (addition) {
            moves[removal->index] = addition->index;
            moves[addition->index] = removal->index;
        }
    }
}

guint32 *lsext_find_moves(lsext_arena *arena, const lsext_history *history, lsext_event_list order)
{
    GArray *list = g_array_new(FALSE, FALSE, sizeof(candidate));
    guint additions = 0;
    LSEXT_FOR (const guint32, index, order) {
        const lsext_event *event = lsext_event_at(history, *index);
        if (!may_be_half(event))
            continue;
        candidate next = {event, lsext_subject_at(history, event->subject)->node,
                          identity_of(event->values), *index};
        g_array_append_val(list, next);
        additions += event->has_new;
    }
    guint32 *moves = NULL;
    if (additions && additions < list->len) {
        moves = lsext_alloc(arena, history->events->len * sizeof *moves);
        lsext_sort(list->data, list->len, sizeof(candidate), order_candidates);
        const candidate *all = &g_array_index(list, candidate, 0);
        for (guint start = 0, end = 0; start < list->len; start = end) {
            while (++end < list->len && order_candidates(&all[start], &all[end]) == 0)
                continue;
            pair_halves((candidate_list){all + start, end - start}, moves);
        }
    }
    g_array_unref(list);
    return moves;
}
