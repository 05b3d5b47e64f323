/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The sections of a topology file that tell what happens when: "queues" and "timeline". */
#include "read/sections.h"

void schedule(Reader *reader, Change when, ChangeKind kind, void *target, double value)
{
    Change change = {kind, target, value, when.microseconds, when.place};
    g_array_append_val(reader->topology->timeline, change);
}

static Change read_time(Reader *reader, const Value *time)
{
    return (Change){.microseconds = as_microseconds(time, reader->error), .place = time->place};
}

static End *read_queue_end(Reader *reader, const Value *item)
{
    Link *link = look_up(reader, reader->links, "link", require_key(item, "link", reader->error));
    const Value *name = mapping_get(item, "node");
    const Node *node = look_up(reader, reader->nodes, "node", name);
    if (!link)
        return NULL;
    for (unsigned i = 0; i < link->end_count; i++) {
        if (!node || link->ends[i].node == node)
            return &link->ends[i];
    }
    if (node)
        fail_at(reader->error, name->place, "node '%s' is not on link '%s'", node->name,
                link->name);
    return NULL;
}

static void read_lengths(Reader *reader, const Value *lengths, Queue *queue)
{
    if (lengths->kind != VALUE_MAPPING) {
        fail_at(reader->error, lengths->place,
                "'lengths' maps times to packets, as in {0s: 10, 5s: 400}");
        return;
    }
    for (guint i = 0; i < lengths->items->len; i += 2)
        schedule(reader, read_time(reader, lengths->items->pdata[i]), CHANGE_QUEUE_LENGTH, queue,
                 as_number(lengths->items->pdata[i + 1], 0, G_MAXUINT32, 0, reader->error));
}

static void read_count(Reader *reader, const Value *item, const char *key, uint32_t *count)
{
    *count = as_number(mapping_get(item, key), 0, G_MAXUINT32, *count, reader->error);
}

void read_queue(Reader *reader, const Value *item)
{
    check_keys(item, "a queue",
               WORDS("link", "node", "id", "depth", "precedence", "lengths", "length_threshold",
                     "variation_threshold"),
               reader->error);
    End *end = read_queue_end(reader, item);
    if (!end)
        return;
    Queue *queue = topology_add_queue(reader->topology, end);
    read_count(reader, item, "id", &queue->id);
    read_count(reader, item, "depth", &queue->depth);
    read_count(reader, item, "length_threshold", &queue->length_threshold);
    read_count(reader, item, "variation_threshold", &queue->variation_threshold);
    queue->precedence = as_number(mapping_get(item, "precedence"), 0, 255, 0, reader->error);
    if (!g_hash_table_add(reader->queue_ids, g_strdup_printf("%u %u", end->index, queue->id)))
        fail_at(reader->error, item->place, "node '%s' already has a queue %u on link '%s'",
                end->node->name, queue->id, end->link->name);
    const Value *lengths = mapping_get(item, "lengths");
    if (lengths)
        read_lengths(reader, lengths, queue);
}

static void read_link_change(Reader *reader, const Value *item, Change when, Link *link)
{
    GError **error = reader->error;
    const Value *value;
    forbid_bandwidth_of_subinterfaces(reader, item, link);
    if (!link->flexe_parent)
        forbid_key(reader, item, "slots", "this link is not a FlexE sub-link");
    if (!link->flexe_phys)
        forbid_key(reader, item, "reserved_slots", "this link has no 'flexe' group");
    if ((value = mapping_get(item, "state")))
        schedule(reader, when, CHANGE_LINK_STATE, link, as_state(value, error));
    if ((value = mapping_get(item, link->flexe_parent ? "slots" : "reserved_slots")))
        schedule(reader, when, CHANGE_LINK_SLOTS, link,
                 as_number(value, link->flexe_parent != NULL, MAX_SLOTS, 0, error));
    if ((value = mapping_get(item, "report_queues")))
        schedule(reader, when, CHANGE_LINK_REPORTING, link, as_boolean(value, true, error));
    for (unsigned i = 0; i < link->end_count; i++) {
        if ((value = per_end(mapping_get(item, "used"), i, link->end_count, error)))
            schedule(reader, when, CHANGE_END_USED, &link->ends[i], as_bandwidth(value, 0, error));
        if ((value = per_end(mapping_get(item, "metric"), i, link->end_count, error)))
            schedule(reader, when, CHANGE_END_METRIC, &link->ends[i],
                     as_number(value, 1, MAX_METRIC, 1, error));
        if ((value = per_end(mapping_get(item, "te_metric"), i, link->end_count, error)))
            schedule(reader, when, CHANGE_END_TE_METRIC, &link->ends[i],
                     as_number(value, 1, MAX_METRIC, 1, error));
        if ((value = per_end(mapping_get(item, "delay"), i, link->end_count, error)))
            schedule(reader, when, CHANGE_END_DELAY, &link->ends[i], as_delay(value, error));
    }
}

static void read_node_change(Reader *reader, const Value *item, Change when, Node *node)
{
    GError **error = reader->error;
    const Value *value;
    check_keys(item, "a change to a node",
               WORDS("at", "node", "state", "overloaded", "prefix", BORDER_KEYS), error);
    read_border(reader, item, when, node);
    if ((value = mapping_get(item, "state")))
        schedule(reader, when, CHANGE_NODE_STATE, node, as_state(value, error));
    if ((value = mapping_get(item, "overloaded")))
        schedule(reader, when, CHANGE_NODE_OVERLOAD, node, as_boolean(value, false, error));
}

static void read_session_change(Reader *reader, const Value *item, Change when)
{
    enum {
        UP,
        DOWN,
        RESET
    };
    GError **error = reader->error;
    BgpSettings *bgp = &reader->topology->bgp;
    check_keys(item, "a change to a speaker", WORDS("at", "speaker", "state"), error);
    if (!bgp->enabled)
        forbid_key(reader, item, "speaker", "BGP is off");
    unsigned number = as_number(mapping_get(item, "speaker"), 1, bgp->speaker_count, 1, error);
    unsigned state =
        as_choice(require_key(item, "state", error), WORDS("up", "down", "reset"), UP, error);
    if (state != UP)
        schedule(reader, when, CHANGE_SESSION_STATE, &bgp->sessions[number - 1], false);
    if (state != DOWN)
        schedule(reader, when, CHANGE_SESSION_STATE, &bgp->sessions[number - 1], true);
}

#define CHANGE_KEYS                                                                                \
    "at", "link", "state", "used", "metric", "te_metric", "delay", "slots", "reserved_slots"

void read_change(Reader *reader, const Value *item)
{
    GError **error = reader->error;
    check_keys(item, "a change",
               WORDS(CHANGE_KEYS, "report_queues", "node", "overloaded", "port", "speaker",
                     PREFIX_KEYS, BORDER_KEYS),
               error);
    const Value *time = require_key(item, "at", error);
    if (!time)
        return;
    Change when = read_time(reader, time);
    guint earlier_changes = reader->topology->timeline->len;
    Link *link = look_up(reader, reader->links, "link", mapping_get(item, "link"));
    Node *node = look_up(reader, reader->nodes, "node", mapping_get(item, "node"));
    Port *port = look_up(reader, reader->ports, "port", mapping_get(item, "port"));
    if (link) {
        check_keys(item, "a change to a link", WORDS(CHANGE_KEYS, "report_queues"), error);
        read_link_change(reader, item, when, link);
    } else if (node && mapping_get(item, "prefix")) {
        read_prefix_change(reader, item, when, node);
    } else if (node) {
        read_node_change(reader, item, when, node);
    } else if (port) {
        check_keys(item, "a change to a port", WORDS("at", "port", "used"), error);
        schedule(reader, when, CHANGE_PORT_USED, port,
                 as_bandwidth(require_key(item, "used", error), 0, error));
    } else if (mapping_get(item, "speaker")) {
        read_session_change(reader, item, when);
    } else if (mapping_get(item, "report_queues") && item->items->len == 4) {
        schedule(reader, when, CHANGE_REPORTING, NULL,
                 as_boolean(mapping_get(item, "report_queues"), true, error));
    }
    if (reader->topology->timeline->len == earlier_changes)
        fail_at(error, item->place,
                "a change needs a 'link', 'node', 'port' or 'speaker', and a new value");
}
