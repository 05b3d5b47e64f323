/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One event, in words and as JSON. */
#include "report/history/events.h"

#include "report/history/attr_format.h"

static const char *const kind_names[] = {
    [LSEXT_NODE_UP] = "node-up",
    [LSEXT_NODE_DOWN] = "node-down",
    [LSEXT_LINK_UP] = "link-up",
    [LSEXT_LINK_DOWN] = "link-down",
    [LSEXT_CHANGED] = "changed",
    [LSEXT_FINDING_RAISED] = "finding-raised",
    [LSEXT_FINDING_CLEARED] = "finding-cleared",
    [LSEXT_QUEUE_OVERFLOW] = "queue-overflow",
    [LSEXT_QUEUE_RECOVERED] = "queue-recovered",
    [LSEXT_SESSION_UP] = "session-up",
    [LSEXT_SESSION_DOWN] = "session-down",
};

lsext_router_name lsext_router_name_in(lsext_arena *arena, const lsext_history *history,
                                       guint database, lsext_node_id id, const char *id_text)
{
    return lsext_router_name_from(arena, history->recorders[database].tracker,
                                  history->recorders[!database].tracker, id, id_text);
}

gint64 lsext_export_delay(const lsext_timeline *timeline, guint32 index)
{
    const lsext_event *event = lsext_event_at(timeline->history, index);
    const lsext_event *other = lsext_event_at(timeline->history, lsext_partner_of(timeline, index));
    gint64 delay = other->microseconds - event->microseconds;
    return event->database == LSEXT_IN_ISIS ? delay : -delay;
}

gint64 lsext_time_held(const lsext_timeline *timeline, const lsext_tracked_finding *finding)
{
    const lsext_interval *interval = finding->interval;
    return (interval->is_over ? interval->until : timeline->history->model->end.microseconds) -
           interval->since;
}

static lsext_router_name name_system(lsext_arena *arena, const lsext_timeline *timeline,
                                     const lsext_event *event, const lsext_system *system)
{
    if (system->hostname)
        return (lsext_router_name){system->id_text, system->hostname, system->name};
    return lsext_router_name_in(arena, timeline->history, event->database, system->id,
                                system->id_text);
}

lsext_router_name lsext_router_name_of(lsext_arena *arena, const lsext_timeline *timeline,
                                       const lsext_event *event)
{
    return name_system(arena, timeline, event, lsext_system_in(timeline->history, event));
}

static lsext_router_name name_queue_end(lsext_arena *arena, const lsext_timeline *timeline,
                                        const lsext_queue_end *end)
{
    return end->id_text ? lsext_router_name_in(arena, timeline->history, LSEXT_IN_BGPLS, end->id,
                                               end->id_text)
                        : (lsext_router_name){.name = "an unnamed router"};
}

static lsext_object_name object_name_of(lsext_arena *arena, const lsext_timeline *timeline,
                                        const lsext_event *event)
{
    lsext_object_name where = {0};
    if (event->subject) {
        const lsext_subject *subject = lsext_subject_at(timeline->history, event->subject);
        where =
            (lsext_object_name){.node = name_system(arena, timeline, event, subject->node->system),
                                .domain = subject->node->domain,
                                .descriptors = subject->descriptors,
                                .topology = subject->topology,
                                .is_parallel = subject->is_parallel};
        if (subject->to)
            where.neighbor = name_system(arena, timeline, event, subject->to->system);
    } else if (lsext_is_about_queue(event)) {
        const lsext_queue_name *name = &event->queue->queue->name;
        where = (lsext_object_name){.node = name_queue_end(arena, timeline, &name->from),
                                    .neighbor = name_queue_end(arena, timeline, &name->to),
                                    .domain = &name->domain,
                                    .descriptors = name->descriptors,
                                    .topology = name->topology};
    } else if (lsext_is_about_finding(event) && event->finding->systems[0]) {
        where.node = name_system(arena, timeline, event, event->finding->systems[0]->system);
    }
    return where;
}

/* NULL unless the event is half of a move. */
static const lsext_event *other_half_of(const lsext_timeline *timeline, guint32 index)
{
    guint32 other = lsext_other_half_of(timeline, index);
    return other ? lsext_event_at(timeline->history, other) : NULL;
}

static void append_change(GString *out, lsext_arena *arena, const lsext_timeline *timeline,
                          guint32 index, const lsext_object_name *where)
{
    static const lsext_wording wording = {.between = " to ",
                                          .after = "",
                                          .before_flag = {"no longer ", "now "},
                                          .after_flag = {"", ""},
                                          .after_compound = {" removed", " added"}};
    const lsext_event *event = lsext_event_at(timeline->history, index);
    const lsext_event *other = other_half_of(timeline, index);
    lsext_attr_id attribute = event->values->attribute;
    bool is_of_system = attribute == LSEXT_ATTR_NODE || attribute == LSEXT_ATTR_HOSTNAME ||
                        attribute == LSEXT_ATTR_PORT;
    lsext_append_object_name(out, where, timeline->names_domains[event->database] && !is_of_system);
    g_string_append(out, ": ");
    if (other) {
        lsext_append_move(out, &wording, (event->has_old ? event : other)->values,
                          (event->has_old ? other : event)->values, event->has_old,
                          lsext_router_name_of(arena, timeline, other).name);
    } else if (!lsext_is_node_or_link(attribute)) {
        lsext_append_difference(out, &wording, NULL, lsext_old_value(event),
                                lsext_new_value(event));
    } else if (event->kind == LSEXT_CHANGED) {
        g_string_append(out, event->has_new ? "joins " : "leaves ");
        g_string_append(out, lsext_domain_text(*where->domain).text);
    } else {
        const lsext_subject *subject = lsext_subject_at(timeline->history, event->subject);
        g_string_append(out, subject->to                                  ? "link"
                             : lsext_is_pseudonode(subject->node->system) ? "LAN"
                                                                          : "router");
        g_string_append(out, event->has_new ? " up" : " down");
    }
}

static void append_queue(GString *out, const lsext_event *event, const lsext_object_name *where)
{
    const lsext_queue_change *change = event->queue;
    lsext_append_object_name(out, where, false);
    g_string_append(out, ": queue");
    if (change->queue->name.id.known)
        g_string_append_printf(out, " %u", change->queue->name.id.value);
    g_string_append(out, event->kind == LSEXT_QUEUE_OVERFLOW ? " overflows" : " recovers");
    if (change->is_withdrawn)
        g_string_append(out, ", or at least is withdrawn");
    else
        g_string_append_printf(out, ", with length %u and depth %u", change->after.length.value,
                               change->after.depth.value);
}

static lsext_text address_of(const lsext_session *session, bool is_speaker)
{
    return lsext_address_text(&session->id.endpoints[lsext_speaking_end(session) ^ !is_speaker]);
}

static void append_message(GString *out, lsext_arena *arena, const lsext_timeline *timeline,
                           guint32 index, const lsext_object_name *where)
{
    const lsext_event *event = lsext_event_at(timeline->history, index);
    if (event->subject) {
        append_change(out, arena, timeline, index, where);
        if (event->is_in_doubt)
            g_string_append(out, event->is_outside_ted ? ", unless it was there before the capture"
                                 : where->neighbor.name
                                     ? ", unless this is a parallel link's second NLRI"
                                     : ", unless the speaker sent more of it before the capture");
    } else if (lsext_is_about_queue(event)) {
        append_queue(out, event, where);
    } else if (lsext_is_about_finding(event)) {
        g_string_append(out, event->finding->message);
    } else {
        const lsext_session *session = event->session->session;
        g_string_append_printf(out, "%s to %s: session %s (%s)", address_of(session, true).text,
                               address_of(session, false).text,
                               event->session->is_up ? "up" : "down", event->session->cause);
    }
}

void lsext_append_event(GString *out, lsext_arena *arena, const lsext_timeline *timeline,
                        guint32 index)
{
    lsext_object_name where =
        object_name_of(arena, timeline, lsext_event_at(timeline->history, index));
    append_message(out, arena, timeline, index, &where);
}

static void put_seconds(lsext_value *row, const char *key, gint64 microseconds)
{
    lsext_put_number(row, key, (double)microseconds / LSEXT_SECOND);
}

static void put_values(lsext_value *row, const lsext_event *event)
{
    if (event->subject) {
        lsext_attr_id attribute = event->values->attribute;
        lsext_put_string(row, "attribute",
                         event->kind == LSEXT_CHANGED ? lsext_attr_table[attribute].key : NULL);
        lsext_put_attr(row, "old", attribute, lsext_old_value(event));
        lsext_put_attr(row, "new", attribute, lsext_new_value(event));
        return;
    }
    const lsext_queue_change *change = lsext_is_about_queue(event) ? event->queue : NULL;
    lsext_optional none = {0};
    lsext_put_string(row, "attribute", change ? "length" : NULL);
    lsext_put_optional(row, "old", change && !change->was_withdrawn ? change->before.length : none);
    lsext_put_optional(row, "new", change && !change->is_withdrawn ? change->after.length : none);
}

/* The keys that only some kinds have. */
static void put_details(lsext_value *row, const lsext_timeline *timeline, const lsext_event *event,
                        const lsext_object_name *where)
{
    if (where->domain)
        lsext_put_domain(row, where->domain);
    if (where->neighbor.name)
        lsext_put_link_keys(row, where);
    if (event->subject) {
        if (where->neighbor.name)
            lsext_put_number(row, "link",
                             lsext_subject_at(timeline->history, event->subject)->link);
        if (event->transition == LSEXT_ROUTER_FIRST_UP)
            lsext_put_boolean(row, "initial", true);
        if (event->is_in_doubt)
            lsext_put_boolean(row, "in_doubt", true);
    } else if (lsext_is_about_queue(event)) {
        lsext_put_optional(row, "queue_id", event->queue->queue->name.id);
        lsext_put_optional(row, "depth", event->queue->after.depth);
    } else if (lsext_is_about_finding(event)) {
        lsext_put_string(row, "severity", "warning");
        lsext_put_boolean(row, "in_doubt", event->finding->interval->is_in_doubt);
        put_seconds(row, "held_seconds", lsext_time_held(timeline, event->finding));
    } else {
        lsext_put_string(row, "speaker",
                         lsext_strdup(row->arena, address_of(event->session->session, true).text));
        lsext_put_string(row, "cause", event->session->cause);
    }
}

static void put_move(lsext_value *row, const lsext_timeline *timeline, guint32 index)
{
    const lsext_event *other = other_half_of(timeline, index);
    if (!other)
        return;
    lsext_router_name router = lsext_router_name_of(row->arena, timeline, other);
    lsext_put_string(row, other->has_new ? "moved_to" : "moved_from", router.id);
    lsext_put_string(row, other->has_new ? "moved_to_hostname" : "moved_from_hostname",
                     router.hostname);
}

void lsext_put_event(lsext_value *row, const lsext_timeline *timeline, guint32 index)
{
    const lsext_event *event = lsext_event_at(timeline->history, index);
    lsext_object_name where = object_name_of(row->arena, timeline, event);
    lsext_put_number(row, "frame", event->frame);
    put_seconds(row, "time", event->microseconds);
    lsext_put_string(row, "kind", kind_names[event->kind]);
    lsext_put_string(row, "database", event->database == LSEXT_IN_ISIS ? "isis" : "bgpls");
    lsext_put_routers(row, &where);
    put_values(row, event);
    lsext_put_string(row, "rule", lsext_is_about_finding(event) ? event->finding->rule : NULL);
    GString *message = g_string_sized_new(100);
    append_message(message, row->arena, timeline, index, &where);
    lsext_put_string(row, "message", lsext_keep_string(row->arena, message));
    put_details(row, timeline, event, &where);
    put_move(row, timeline, index);

    guint32 partner = lsext_partner_of(timeline, index);
    guint32 other = partner ? lsext_event_at(timeline->history, partner)->frame : event->frame;
    if (partner)
        put_seconds(row, "export_seconds", lsext_export_delay(timeline, index));
    lsext_value *frames = lsext_put_array(row, "frames");
    lsext_put_number(frames, NULL, MIN(event->frame, other));
    if (other != event->frame)
        lsext_put_number(frames, NULL, MAX(event->frame, other));
}
