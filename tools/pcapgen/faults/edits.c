/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "faults/edits.h"

#include "encode/bgpls.h"
#include "encode/isis_link.h"

/* Offsets in the values of the port TLV, TLV 25 and our ASLA. */
enum {
    AT_FLAGS = 7,
    AT_INTER_LENGTH = 18,
    AT_INTER_NUMBER = 19,
    AT_MEMBERS = 20
};
enum {
    AT_GROUP = 3,
    AT_COLORS = 5
};
/* Offsets in a definition. */
enum {
    AT_FIRST_RULE = 4,
    AT_RULE_LENGTH = 5,
    AT_RULE_COLORS = 6
};

static uint8_t *value_of(const Edit *edit)
{
    return edit->out->data + edit->element.value;
}

static size_t value_length(const Edit *edit)
{
    return edit->out->length - edit->element.value;
}

static bool reclose(const Edit *edit)
{
    close_element(edit->out, edit->element);
    return true;
}

/* Appends a copy of the element, and returns the edit for the copy. */
static Edit copy_of(const Edit *edit)
{
    Edit copy = *edit;
    size_t size = edit->out->length - edit->element.start;
    buffer_repeat(edit->out, edit->element.start, size);
    copy.element.start += size;
    copy.element.value += size;
    return copy;
}

bool drop(const Edit *edit)
{
    edit->out->length = edit->element.start;
    return true;
}

bool repeat(const Edit *edit)
{
    copy_of(edit);
    return true;
}

bool repeat_flipped(const Edit *edit)
{
    Edit copy = copy_of(edit);
    return flip(&copy);
}

bool repeat_cut(const Edit *edit)
{
    Edit copy = copy_of(edit);
    return cut_value(&copy);
}

bool cut_value(const Edit *edit)
{
    edit->out->length = edit->element.value + edit->fault->offset;
    return reclose(edit);
}

bool overwrite(const Edit *edit)
{
    memcpy(value_of(edit) + edit->fault->offset, edit->fault->bytes, edit->fault->size);
    return true;
}

bool flip(const Edit *edit)
{
    value_of(edit)[edit->fault->offset] ^= (uint8_t)edit->fault->bytes[0];
    return true;
}

bool increment(const Edit *edit)
{
    value_of(edit)[edit->fault->offset]++;
    return true;
}

bool append_inside(const Edit *edit)
{
    return append_after(edit) && reclose(edit);
}

bool append_after(const Edit *edit)
{
    put_bytes(edit->out, edit->fault->bytes, edit->fault->size);
    return true;
}

/* The bytes are a FAD, whose algorithm is added to the list before it. */
bool add_algorithm(const Edit *edit)
{
    put8(edit->out, (uint8_t)edit->fault->bytes[2]);
    return reclose(edit) && append_after(edit);
}

bool add_overrun(const Edit *edit)
{
    static const uint8_t half_a_reservable_bandwidth[] = {10, 4, 0, 0};
    put_bytes(edit->out, half_a_reservable_bandwidth, sizeof half_a_reservable_bandwidth);
    return edit->site != SITE_DESCRIPTOR || reclose(edit);
}

/* With these IDs, the octets after a sub-TLV's flags and ID happen to be whole TLVs. */
bool add_port_tlv_as_subtlv(const Edit *edit)
{
    static const char value[] = "\0\0\0\0\0\2\0"
                                "\0"
                                "\4\x08\0\0\0\x65\0\0\0\xc9"
                                "\x09\2\0\0\0\x15\0\0\0\x16"
                                "\x09\4\x50\x3a\x43\xb7"
                                "\x27\4\x4f\x15\x02\xf9";
    put_tlv(edit->out, edit->options->phys_subtlv, value, sizeof value - 1);
    return true;
}

bool set_port_flag(const Edit *edit)
{
    value_of(edit)[edit->site == SITE_PORT_TLV ? AT_FLAGS : 0] |= 0x80;
    return true;
}

bool empty_port(const Edit *edit)
{
    buffer_remove(edit->out, edit->element.value + AT_MEMBERS, 4 * value_of(edit)[AT_INTER_NUMBER]);
    value_of(edit)[AT_INTER_LENGTH] = 1;
    value_of(edit)[AT_INTER_NUMBER] = 0;
    return reclose(edit);
}

bool misplace_port(const Edit *edit)
{
    Buffer *out = edit->out;
    const End *end = edit->end;
    const End *peer = end_peer(end);
    Element tlv = open_tlv(out, TLV_IS_ATTRIBUTE);
    put_neighbor_id(out, end);
    put24(out, end->metric);
    Element subtlvs = open_length(out, 1);
    put_link_ids(out, end->id, peer ? peer->id : 0);
    Element port = put_port_subtlv(out, edit->options, end->port);
    close_element(out, put_bandwidth_subtlv(out, SUB_MAX_BANDWIDTH, end->port->bandwidth));
    close_element(out, put_bandwidth_subtlv(out, SUB_UTILIZED_BANDWIDTH, end->port->used));
    close_element(out, port);
    close_element(out, subtlvs);
    close_element(out, tlv);
    return true;
}

static bool has_link_id(const Node *node, uint32_t id)
{
    FOR_EACH (const End, end, node->ends) {
        if (end->id == id)
            return true;
    }
    return false;
}

bool add_unknown_subinterface(const Edit *edit)
{
    uint32_t id = 999;
    if (value_length(edit) + 4 > MAX_TLV_VALUE)
        return false;
    while (has_link_id(edit->end->node, id))
        id++;
    size_t after = value_length(edit) - AT_MEMBERS;
    buffer_extend(edit->out, 4);
    uint8_t *value = value_of(edit);
    memmove(value + AT_MEMBERS + 4, value + AT_MEMBERS, after);
    store(value + AT_MEMBERS, id, 4);
    value[AT_INTER_LENGTH] += 4;
    value[AT_INTER_NUMBER]++;
    return reclose(edit);
}

bool repeat_port_at_other_speed(const Edit *edit)
{
    const Port *port = edit->end->port;
    Buffer *out = edit->out;
    Edit copy = copy_of(edit);
    out->length = copy.element.value + AT_INTER_NUMBER + value_of(&copy)[AT_INTER_LENGTH];
    close_element(out,
                  put_bandwidth_subtlv(out, SUB_MAX_BANDWIDTH, 2 * MAX(port->bandwidth, GIGABIT)));
    close_element(out, put_bandwidth_subtlv(out, SUB_UTILIZED_BANDWIDTH, port->used));
    return reclose(&copy);
}

/* The admin group keeps the true colours, and the extended one has none. */
bool mismatch_colors(const Edit *edit)
{
    if (value_of(edit)[AT_GROUP] != SUB_ADMIN_GROUP)
        return false;
    put_tlv32(edit->out, SUB_EXTENDED_ADMIN_GROUP, 0);
    return reclose(edit);
}

bool unwrap_colors(const Edit *edit)
{
    buffer_remove(edit->out, edit->element.start, 2 + AT_GROUP);
    return true;
}

bool omit_member_color(const Edit *edit)
{
    const Member *member = edit->end->link->members->pdata[0];
    unsigned color = member->vtn->color;
    value_of(edit)[AT_COLORS + color / 32 * 4 + 3 - color % 32 / 8] &= ~(1U << color % 8);
    return true;
}

bool exclude_other_color(const Edit *edit)
{
    const uint8_t *value = value_of(edit);
    if (value_length(edit) <= AT_RULE_COLORS || value[AT_FIRST_RULE] != FAD_INCLUDE_ANY ||
        value_length(edit) != (size_t)AT_RULE_COLORS + value[AT_RULE_LENGTH])
        return false;
    bool includes_31 = value[AT_RULE_COLORS] & 0x80;
    put_tlv32(edit->out, FAD_EXCLUDE, 1U << (includes_31 ? 30 : 31));
    return reclose(edit);
}

bool clear_exclusive(const Edit *edit)
{
    if (!edit->end->link->exclusive || edit->end->link->lan)
        return false;
    value_of(edit)[AT_FLAGS] &= ~FLAG_EXCLUSIVE;
    return true;
}

bool flip_exclusive(const Edit *edit)
{
    return edit->end->link->exclusive && flip(edit);
}

bool drop_exclusive_sid(const Edit *edit)
{
    return edit->end->link->exclusive && drop(edit);
}

bool share_utilization(const Edit *edit)
{
    const GPtrArray *members = edit->end->link->members;
    Buffer *out = edit->out;
    if (members->len < 2)
        return false;
    Element descriptor = open_length(out, 1);
    put8(out, 2);
    for (unsigned i = 0; i < 2; i++)
        put32(out, ((const Member *)members->pdata[i])->ends[edit->end->position].id);
    close_element(out, put_bandwidth_subtlv(out, SUB_UTILIZED_BANDWIDTH, GIGABIT));
    close_element(out, descriptor);
    return true;
}

bool misplace_endxu(const Edit *edit)
{
    const Member *member = edit->end->link->members->pdata[0];
    Element sid = put_endxu(edit->out, edit->options, member, edit->end, NULL);
    close_element(edit->out, sid);
    return true;
}

bool cut_enterprise_code(const Edit *edit)
{
    const uint8_t *type = edit->out->data + edit->element.start;
    return edit->options->enterprise_code && (type[0] << 8 | type[1]) >= FIRST_PRIVATE_CODE_POINT &&
           cut_value(edit);
}

bool swap_node_descriptors(const Edit *edit)
{
    size_t first = 4 + value_of(edit)[3];
    buffer_repeat(edit->out, edit->element.start, first);
    buffer_remove(edit->out, edit->element.start, first);
    return true;
}

/* The two IDs differ in their last bit and ascend, so that no other rule is broken. */
bool add_other_queue_id(const Edit *edit)
{
    edit->out->data[edit->out->length - 1] &= ~1U;
    copy_of(edit);
    edit->out->data[edit->out->length - 1] |= 1;
    return true;
}

static bool add_queue_tlv(const Edit *edit, uint32_t type)
{
    Element tlv = open_queue_tlv(edit->out, edit->options, type);
    put32(edit->out, 1);
    close_element(edit->out, tlv);
    return true;
}

bool misplace_queue_id(const Edit *edit)
{
    return add_queue_tlv(edit, edit->options->queue_id_tlv);
}

bool add_queue_length(const Edit *edit)
{
    return add_queue_tlv(edit, edit->options->queue_length_tlv);
}

bool overflow_queue(const Edit *edit)
{
    uint32_t deepest = 0;
    FOR_EACH (const Queue, queue, edit->end->queues)
        deepest = MAX(deepest, queue->depth);
    if (deepest == G_MAXUINT32)
        return false;
    store(edit->out->data + edit->out->length - 4, deepest + 1, 4);
    return true;
}
