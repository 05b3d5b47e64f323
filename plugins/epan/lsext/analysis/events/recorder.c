/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Turns the differences that each frame makes in one database into events.
 *
 * A router's LSP fragments are flooded independently (ISO 10589, 7.3.4). When a link or value moves
 * to another fragment, it is therefore absent, or there twice, for a moment. lsext takes a change
 * that another fragment undoes within a second for such a move, and cancels its event. */
#include "analysis/events/events.h"

#include <string.h>

/* How many of a subject's events to search for one that another fragment made. */
#define MAX_LOOK_BACK 256
#define MAX_PARALLEL_SEARCHED 64

/* When a router last came up. */
typedef struct {
    gint64 microseconds;
    lsext_transition transition; /* none once its first advertisements are over */
    bool was_ever_up;
} last_up;

/* One system's change, while its differences are reported. */
typedef struct {
    lsext_recorder *recorder;
    const lsext_tracked_system *system;
} system_change;

static bool is_recent(gint64 then, lsext_frame_time now)
{
    return now.microseconds - then < LSEXT_SECOND;
}

/* Whether the event is part of its router's going up or down. A router comes up over several
 * frames: lsext counts what it adds as part of that, until it removes something or the burst of
 * routers coming up pauses for a second. */
static lsext_transition transition_of(const system_change *change, const lsext_event *event,
                                      bool is_new_subject)
{
    lsext_recorder *recorder = change->recorder;
    const lsext_tracked_system *system = change->system;
    if (!system->system->is_in_db)
        return LSEXT_ROUTER_DOWN;
    if (recorder->last_ups->len <= system->index)
        g_array_set_size(recorder->last_ups, system->index + 1);
    last_up *up = &g_array_index(recorder->last_ups, last_up, system->index);
    gint64 time = system->at.microseconds;
    bool is_in_burst = is_recent(recorder->burst_end, system->at);

    if (event->kind == LSEXT_NODE_UP) {
        *up =
            (last_up){time, up->was_ever_up ? LSEXT_ROUTER_UP_AGAIN : LSEXT_ROUTER_FIRST_UP, true};
        recorder->burst_start = is_in_burst ? recorder->burst_start : time;
    } else if (!is_in_burst || up->microseconds < recorder->burst_start ||
               time - up->microseconds > LSEXT_MAX_INITIAL_FLOODING || !event->has_new ||
               (event->kind == LSEXT_LINK_UP && up->transition == LSEXT_ROUTER_FIRST_UP &&
                !is_new_subject)) {
        up->transition = LSEXT_NO_TRANSITION;
    }
    if (event->has_old || up->transition == LSEXT_NO_TRANSITION)
        return LSEXT_NO_TRANSITION;
    recorder->burst_end = time;
    return up->transition;
}

static lsext_event_kind kind_of(const lsext_ted_differ *differ, const lsext_event *event)
{
    switch (event->values->attribute) {
    case LSEXT_ATTR_LINK:
        return event->has_new ? LSEXT_LINK_UP : LSEXT_LINK_DOWN;
    case LSEXT_ATTR_NODE:
        /* Only a router's first node is up, and its last down. Others join or leave a level. */
        return differ->nodes_in_db != (event->has_new ? 1 : 0) ? LSEXT_CHANGED
               : event->has_new                                ? LSEXT_NODE_UP
                                                               : LSEXT_NODE_DOWN;
    default:
        return LSEXT_CHANGED;
    }
}

static const lsext_attr *values_for(lsext_history *history, guint32 last, const lsext_attr *old,
                                    const lsext_attr *new)
{
    /* A link mostly comes back with the attributes that it had, so the copy can be shared. */
    const lsext_attr *kept = last && !old ? lsext_event_at(history, last)->values : NULL;
    return kept && lsext_order_attrs(kept, new) == 0 ? kept
                                                     : lsext_history_copy_values(history, old, new);
}

/* Whether a link may be just the IPv6 NLRI of a parallel link: it is known only by an IPv6 address,
 * and another such NLRI has been merged into a parallel link by guess. */
static bool may_be_second_nlri(const lsext_subject *subject)
{
    const lsext_address *address = lsext_end_address(&subject->descriptors.local);
    if (!subject->is_parallel || subject->descriptors.local.id || !address ||
        lsext_is_ipv4(address))
        return false;
    lsext_links parallel = lsext_links_to(subject->node, subject->to);
    for (guint i = 0; i < MIN(parallel.count, MAX_PARALLEL_SEARCHED); i++)
        if (parallel.items[i].may_be_several)
            return true;
    return false;
}

static bool is_in_doubt(const system_change *change, const lsext_event *event)
{
    if (event->database != LSEXT_IN_BGPLS)
        return false;
    /* A router known only by its links seems to go down with the last of them. But its Node NLRI,
     * and more links, may have been sent before the capture began. */
    if (event->values->attribute == LSEXT_ATTR_NODE)
        return !event->has_new && event->cause == LSEXT_BY_MID_SESSION &&
               !change->system->was_stated;
    return may_be_second_nlri(lsext_subject_at(change->recorder->history, event->subject));
}

/* Adds an event. Returns its copy of the values, or NULL past the limit. */
static const lsext_attr *record(const system_change *change, guint32 subject, const lsext_attr *old,
                                const lsext_attr *new)
{
    lsext_history *history = change->recorder->history;
    if (history->is_full)
        return NULL;
    guint32 *last = &lsext_subject_at(history, subject)->last_event;
    lsext_event event = {.values = values_for(history, *last, old, new),
                         .subject = subject,
                         .previous = *last,
                         .database = change->recorder->database,
                         .fragment = change->system->fragment,
                         .cause = change->system->cause,
                         .has_old = old != NULL,
                         .has_new = new != NULL};
    event.kind = kind_of(change->recorder->differ, &event);
    event.is_in_doubt = is_in_doubt(change, &event);
    event.transition = transition_of(change, &event, *last == 0);
    *last = lsext_history_add(history, event, change->system->at);
    return event.values;
}

/* The subject's last event about that value, if another fragment made it within the second. */
static lsext_event *find_in_other_fragment(const system_change *change, guint32 subject,
                                           const lsext_attr *value)
{
    const lsext_history *history = change->recorder->history;
    if (!is_recent(change->system->change_before, change->system->at))
        return NULL;
    guint32 index = lsext_subject_at(history, subject)->last_event;
    for (guint looked = 0; index && looked < MAX_LOOK_BACK; looked++) {
        lsext_event *event = lsext_event_at(history, index);
        index = event->previous;
        if (!is_recent(event->microseconds, change->system->at))
            break;
        if (event->is_cancelled)
            continue;
        if (lsext_order_keys(event->values, value) == 0)
            return event->fragment != change->system->fragment &&
                           event->transition != LSEXT_ROUTER_DOWN
                       ? event
                       : NULL;
        if (lsext_is_node_or_link(value->attribute) ||
            lsext_is_node_or_link(event->values->attribute))
            break;
    }
    return NULL;
}

static lsext_link_descriptors copy_descriptors(lsext_history *history,
                                               const lsext_ted_object *object)
{
    lsext_link_descriptors descriptors = lsext_descriptors_of(object->attrs);
    lsext_link_end *both[] = {&descriptors.local, &descriptors.remote};
    for (guint i = 0; i < 2; i++)
        if (both[i]->address_count)
            both[i]->addresses = lsext_memdup(&history->arena, both[i]->addresses,
                                              both[i]->address_count * sizeof(lsext_address));
    return descriptors;
}

/* A link with no ID gets the addresses of its IPv6 NLRI only while no parallel link could have them
 * instead. Addresses that it gains or loses in that way are no change in the network. */
static bool is_second_nlri_regrouped(const system_change *change,
                                     const lsext_difference *difference)
{
    lsext_attr_id attribute = lsext_attr_id_in(difference);
    lsext_ted_object *const *items = difference->objects;
    return change->recorder->database == LSEXT_IN_BGPLS &&
           (attribute == LSEXT_ATTR_LOCAL_ADDRESSES || attribute == LSEXT_ATTR_REMOTE_ADDRESSES) &&
           !(difference->values[0] && difference->values[1]) &&
           (items[1]->is_parallel || (items[0] && items[0]->is_parallel)) &&
           !lsext_descriptors_of(items[1]->attrs).local.id;
}

static void record_attribute(void *data, const lsext_difference *difference)
{
    const system_change *change = data;
    lsext_history *history = change->recorder->history;
    lsext_ted_object *object = difference->objects[1];
    lsext_difference net = *difference;
    const lsext_attr *either = net.values[!net.values[0]];
    lsext_subject *subject = lsext_subject_at(history, object->subject);
    subject->is_parallel |= object->is_parallel;
    if (object->to && either->attribute <= LSEXT_ATTR_REMOTE_ADDRESSES) {
        /* Earlier events must keep the old descriptors, so the link gets a new subject. */
        lsext_subject renamed = *subject;
        renamed.descriptors = copy_descriptors(history, object);
        object->subject = lsext_history_add_subject(history, renamed);
    }
    if (is_second_nlri_regrouped(change, difference))
        return;

    /* If another fragment has just changed this attribute, the two changes may add up to none, or a
     * removal and an addition to one change. */
    lsext_event *earlier = find_in_other_fragment(change, object->subject, either);
    if (earlier) {
        net.values[0] = lsext_old_value(earlier);
        bool is_undone =
            !(net.values[0] || net.values[1]) || !lsext_differs(&(lsext_diff_ctx){0}, &net);
        earlier->is_cancelled = is_undone || !earlier->has_new;
        if (is_undone)
            return;
        if (!earlier->is_cancelled)
            net = *difference;
    }
    record(change, object->subject, net.values[0], net.values[1]);
}

/* The head of the list of removed subjects that had this object's descriptors. NULL if there is no
 * such list, unless `creates`. */
static guint32 *removed_list_of(lsext_recorder *recorder, const lsext_ted_object *object,
                                bool creates)
{
    guint32 hash = 0;
    LSEXT_FIELDS (field, object->attrs) {
        if (field->attribute > LSEXT_ATTR_REMOTE_ADDRESS)
            break;
        hash = (guint32)lsext_hash_mix(hash, lsext_hash_attr(field));
    }
    lsext_key key =
        LSEXT_KEY_IN(object->node, (guintptr)object->to, (guint64)object->topology << 32 | hash);
    return creates ? lsext_map_ensure(&recorder->history->arena, recorder->removed, key,
                                      sizeof(guint32), NULL)
                   : lsext_map_get(recorder->removed, key);
}

static void record_added(system_change *change, lsext_ted_object *object)
{
    lsext_history *history = change->recorder->history;
    guint32 *removed = removed_list_of(change->recorder, object, false);
    if (removed && *removed) {
        object->subject = *removed;
        *removed = lsext_subject_at(history, object->subject)->next_removed;
    } else {
        object->subject = lsext_history_add_subject(
            history, (lsext_subject){.node = object->node,
                                     .to = object->to,
                                     .link = object->to ? ++history->links : 0,
                                     .topology = object->topology});
    }
    lsext_subject *subject = lsext_subject_at(history, object->subject);
    subject->is_parallel |= object->is_parallel;

    /* A link that has only moved between fragments did not go down, but its attributes may
     * differ. */
    lsext_event *removal =
        object->to ? find_in_other_fragment(change, object->subject, object->attrs) : NULL;
    if (removal) {
        removal->is_cancelled = true;
        lsext_diff_fields(
            &(lsext_diff_ctx){.differs = record_attribute, .data = change},
            &(lsext_difference){{NULL, object}, {removal->values, object->attrs}, true});
        return;
    }
    subject->descriptors = lsext_descriptors_of(object->attrs);
    const lsext_attr *kept = record(change, object->subject, NULL, object->attrs);
    subject->descriptors = kept ? lsext_descriptors_of(kept) : (lsext_link_descriptors){0};
}

/* A speaker may withdraw a Node NLRI just before the links, which at first looks like the removal
 * of the router's attributes. This marks those events as part of its going down. */
static void mark_removals_as_down(const system_change *change, const lsext_subject *node)
{
    for (guint32 index = node->last_event; index;) {
        lsext_event *event = lsext_event_at(change->recorder->history, index);
        if (event->has_new || !is_recent(event->microseconds, change->system->at))
            break;
        event->transition = LSEXT_ROUTER_DOWN;
        index = event->previous;
    }
}

static void record_removed(const system_change *change, const lsext_ted_object *object)
{
    guint32 *removed = removed_list_of(change->recorder, object, true);
    lsext_subject *subject = lsext_subject_at(change->recorder->history, object->subject);
    subject->is_parallel |= object->is_parallel;
    subject->next_removed = *removed;
    *removed = object->subject;
    if (!object->to && change->recorder->differ->nodes_in_db == 0)
        mark_removals_as_down(change, subject);
    record(change, object->subject, object->attrs, NULL);
}

/* A link with no identifiers looks like two if it is in its new fragment before it has left the old
 * one. When one of the two then goes, this cancels the other's link-up, and returns true. */
static bool cancel_duplicate_link(const system_change *change, const lsext_ted_object *removed)
{
    lsext_event *addition = removed->is_parallel && change->system->system->is_in_db
                                ? find_in_other_fragment(change, removed->subject, removed->attrs)
                                : NULL;
    if (addition)
        addition->is_cancelled = true;
    return addition;
}

static void take_difference(void *data, lsext_tracked_system *system,
                            const lsext_difference *difference)
{
    system_change change = {data, system};
    lsext_monitor_difference(change.recorder->monitor, system, difference);
    if (change.recorder->history->is_full)
        return;
    if (!difference->objects[0])
        record_added(&change, difference->objects[1]);
    else if (difference->objects[1])
        record_attribute(&change, difference);
    else if (!cancel_duplicate_link(&change, difference->objects[0]))
        record_removed(&change, difference->objects[0]);
}

static void end_system(void *data, lsext_tracked_system *system)
{
    lsext_monitor_end_system(((lsext_recorder *)data)->monitor, system);
}

static void will_change(void *data, lsext_frame_time at)
{
    lsext_monitor_will_change(((lsext_recorder *)data)->monitor, at);
}

static void take_finding(void *data, const lsext_tracked_finding *finding, bool is_raised,
                         lsext_frame_time at)
{
    lsext_recorder *recorder = data;
    lsext_history_add(
        recorder->history,
        (lsext_event){.kind = is_raised ? LSEXT_FINDING_RAISED : LSEXT_FINDING_CLEARED,
                      .database = recorder->database,
                      .finding = finding},
        at);
}

void lsext_recorder_start(lsext_recorder *recorder, lsext_database *database)
{
    static const lsext_differ_calls calls = {take_difference, end_system, will_change};
    recorder->differ = lsext_differ_new(database, &calls, recorder);
    recorder->prefix_differ = lsext_prefix_differ_new(database, lsext_record_prefix, recorder);
    recorder->tracker = recorder->differ->tracker;
    recorder->monitor = lsext_monitor_new(recorder->tracker, take_finding, recorder);
    recorder->last_ups = g_array_new(FALSE, TRUE, sizeof(last_up));
    recorder->removed = lsext_map_new(&recorder->history->arena);
}

void lsext_recorder_clear(lsext_recorder *recorder)
{
    lsext_monitor_free(recorder->monitor);
    lsext_differ_free(recorder->differ);
    lsext_prefix_differ_free(recorder->prefix_differ);
    g_array_unref(recorder->last_ups);
}
