/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The history of a capture: what changed in its databases, queues and sessions, and when.
 *
 * history.c starts a recorder for each database. recorder.c turns a differ's differences into
 * events, as prefix_recorder.c does for prefixes, and event_log.c stores them. The rest reads
 * finished events: prefix_transitions.c finds the prefixes that come and go with their routers,
 * pairing.c the same change in both databases, and moves.c what goes from one router to another. */
#ifndef LSEXT_ANALYSIS_EVENTS_EVENTS_H
#define LSEXT_ANALYSIS_EVENTS_EVENTS_H

#include "analysis/diff/prefix_differ.h"
#include "analysis/monitor/check_monitor.h"
#include "model/model.h"

#define LSEXT_MAX_EVENTS 10000000
#define LSEXT_MAX_EVENT_MIB 1024 /* of old and new values */

/* A router's first advertisements may be spread over this long, while other routers keep coming
 * up. */
#define LSEXT_MAX_INITIAL_FLOODING (30 * LSEXT_SECOND)

typedef enum {
    LSEXT_NODE_UP,
    LSEXT_NODE_DOWN,
    LSEXT_LINK_UP,
    LSEXT_LINK_DOWN,
    LSEXT_CHANGED,
    LSEXT_FINDING_RAISED,
    LSEXT_FINDING_CLEARED,
    LSEXT_QUEUE_OVERFLOW,
    LSEXT_QUEUE_RECOVERED,
    LSEXT_SESSION_UP,
    LSEXT_SESSION_DOWN,
} lsext_event_kind;

/* Set in each event that belongs to a whole router's going up or down, such as those of its
 * links. */
typedef enum {
    LSEXT_NO_TRANSITION,
    LSEXT_ROUTER_FIRST_UP, /* it is in the database for the first time */
    LSEXT_ROUTER_UP_AGAIN,
    LSEXT_ROUTER_DOWN,
    LSEXT_TRANSITIONS
} lsext_transition;

enum {
    LSEXT_IN_ISIS,
    LSEXT_IN_BGPLS,
    LSEXT_DATABASES
};

/* What events are about: a node, or a link for as long as its descriptors stay the same. */
typedef struct {
    const lsext_node *node;
    const lsext_node *to; /* NULL for a node */
    lsext_link_descriptors descriptors;
    guint32 link; /* the link's number, which stays when its descriptors change */
    guint32 last_event;
    guint32 next_removed; /* in a list of the recorder's `removed` */
    guint16 topology;
    bool is_parallel; /* at any time */
} lsext_subject;

typedef struct {
    const lsext_queue *queue;
    lsext_queue_attributes before, after;
    bool was_withdrawn, is_withdrawn;
} lsext_queue_change;

typedef struct {
    gint64 microseconds;
    union {
        const lsext_attr *values; /* see lsext_old_value and lsext_new_value */
        const lsext_tracked_finding *finding;
        const lsext_queue_change *queue;
        const lsext_session_event *session;
    };
    guint32 frame;
    guint32 subject;  /* 0 for a finding, queue or session */
    guint32 previous; /* the subject's event before this one */
    guint8 kind;      /* lsext_event_kind */
    guint8 database : 1;
    bool is_outside_ted : 1; /* it is from the prefix differ */
    guint8 fragment;         /* the LSP fragment that changed; 0 in BGP-LS */
    guint8 transition : 2;   /* lsext_transition */
    guint8 cause : 2;        /* lsext_cause */
    bool is_in_doubt : 1;
    bool has_old : 1;
    bool has_new : 1;
    bool is_cancelled : 1; /* another fragment then showed that it was no change */
} lsext_event;

static inline bool lsext_is_about_finding(const lsext_event *event)
{
    return event->kind == LSEXT_FINDING_RAISED || event->kind == LSEXT_FINDING_CLEARED;
}

static inline bool lsext_is_about_queue(const lsext_event *event)
{
    return event->kind == LSEXT_QUEUE_OVERFLOW || event->kind == LSEXT_QUEUE_RECOVERED;
}

/* Or about what belongs to one, such as a SID. */
static inline bool lsext_is_about_prefix(const lsext_event *event)
{
    return event->is_outside_ted || (event->subject && lsext_has_prefix_key(event->values));
}

static inline const lsext_attr *lsext_old_value(const lsext_event *event)
{
    return event->has_old ? event->values : NULL;
}

static inline const lsext_attr *lsext_new_value(const lsext_event *event)
{
    return !event->has_new ? NULL : event->has_old ? lsext_next_attr(event->values) : event->values;
}

typedef struct lsext_history lsext_history;

/* Turns the changes of one database into events. */
typedef struct {
    lsext_history *history;
    guint8 database;
    lsext_ted_differ *differ;
    lsext_prefix_differ *prefix_differ;
    lsext_ted_tracker *tracker; /* the differ's; NULL if the database is left out */
    lsext_check_monitor *monitor;
    const lsext_area_set *area_set; /* after catching up */
    GArray *last_ups;               /* by the index of a tracked system */
    gint64 burst_start, burst_end;  /* of the last run of routers coming up */
    lsext_map *removed;             /* the subjects that are down, and may come back */
} lsext_recorder;

/* Events and subjects are known by their indexes, and 0 is none. */
struct lsext_history {
    lsext_model *model;
    lsext_recorder recorders[LSEXT_DATABASES];
    GArray *events;   /* lsext_event, in the order they became known */
    GArray *subjects; /* lsext_subject */
    guint32 links;    /* the last link number given out */
    gsize value_size;
    const lsext_attr **recent_values; /* pairs of old and new values, by hash */
    bool is_full;
    lsext_arena arena;
};

/* Make it before the model's first input, and free it before the model. */
lsext_history *lsext_history_new(lsext_model *model, bool with_isis, bool with_bgpls);
void lsext_history_free(lsext_history *history);
/* Adds the events of the last frames, and checks the databases as they are now. */
void lsext_history_catch_up(lsext_history *history);

static inline lsext_event *lsext_event_at(const lsext_history *history, guint32 index)
{
    return &g_array_index(history->events, lsext_event, index);
}

static inline lsext_subject *lsext_subject_at(const lsext_history *history, guint32 index)
{
    return &g_array_index(history->subjects, lsext_subject, index);
}

/* The router of an event that has a subject. */
static inline const lsext_system *lsext_system_in(const lsext_history *history,
                                                  const lsext_event *event)
{
    return lsext_subject_at(history, event->subject)->node->system;
}

/* Returns the subject's index. */
guint32 lsext_history_add_subject(lsext_history *history, lsext_subject subject);
/* Returns the event's index, or 0 past the limit, which stops the model. */
guint32 lsext_history_add(lsext_history *history, lsext_event event, lsext_frame_time at);
/* Returns a lasting copy of the old value followed by the new one. One of them may be NULL. */
const lsext_attr *lsext_history_copy_values(lsext_history *history, const lsext_attr *old,
                                            const lsext_attr *new);

void lsext_recorder_start(lsext_recorder *recorder, lsext_database *database);
void lsext_recorder_clear(lsext_recorder *recorder);
/* The lsext_prefix_callback of a recorder. */
void lsext_record_prefix(void *recorder, const lsext_prefix_change *change);

typedef LSEXT_SLICE(guint32) lsext_event_list;

/* The events that are not cancelled, in frame order. */
lsext_event_list lsext_order_events(lsext_arena *arena, const lsext_history *history);
/* Sets the `transition` of the prefixes that come and go with their routers. */
void lsext_mark_prefix_transitions(const lsext_history *history, lsext_event_list order);
/* For each event the other half of its move, or 0: a prefix or SID leaves one router, and appears
 * on another. NULL if there are no moves. It needs the transitions. */
guint32 *lsext_find_moves(lsext_arena *arena, const lsext_history *history, lsext_event_list order);
/* For each event its partner, which is the same change in the other database, or 0. NULL unless
 * both databases have changed. */
guint32 *lsext_pair_events(lsext_arena *arena, const lsext_history *history,
                           lsext_event_list order);

#endif
