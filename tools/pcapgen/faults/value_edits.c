/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Faults that leave an element well formed, with a value that cannot be true. Each value is the
 * last four octets of its element. */
#include "faults/edits.h"

static uint8_t *last_word(const Edit *edit)
{
    return edit->out->data + edit->out->length - 4;
}

static bool replace_bandwidth(const Edit *edit, double bits_per_second)
{
    if (bits_per_second <= 0)
        return false;
    edit->out->length -= 4;
    put_bandwidth(edit->out, bits_per_second);
    return true;
}

/* Only if the result is huge, which it is unless the lowest octet is 0. */
bool reverse_word(const Edit *edit)
{
    uint8_t *word = last_word(edit);
    if (word[3] == 0)
        return false;
    store(word, (uint32_t)word[3] << 24 | word[2] << 16 | word[1] << 8 | word[0], 4);
    return true;
}

bool send_as_integer(const Edit *edit)
{
    double mbps = end_bandwidth(edit->end) / 1e6;
    if (mbps < 1 || mbps > 1e8)
        return false;
    store(last_word(edit), (uint32_t)mbps, 4);
    return true;
}

bool send_load_in_bits(const Edit *edit)
{
    const End *end = edit->end;
    return 4 * end_used(end) >= end_bandwidth(end) && replace_bandwidth(edit, 8 * end_used(end));
}

bool send_link_in_bits(const Edit *edit)
{
    const End *end = edit->end;
    return end_peer(end) && !end->port && !end->link->flexe_parent &&
           replace_bandwidth(edit, 8 * end_bandwidth(end));
}

bool send_subinterface_in_bits(const Edit *edit)
{
    return edit->end->port && replace_bandwidth(edit, 8 * end_bandwidth(edit->end));
}

/* A sub-TLV of another sub-interface would disagree. */
bool send_port_in_bits(const Edit *edit)
{
    return edit->end->node->phys_encoding == PHYS_TLV &&
           replace_bandwidth(edit, 8 * edit->end->port->bandwidth);
}

bool exceed_link(const Edit *edit)
{
    return replace_bandwidth(edit, 5 * end_bandwidth(edit->end));
}

bool exceed_flexe_interface(const Edit *edit)
{
    const Link *parent = edit->end->link->flexe_parent;
    return parent && replace_bandwidth(edit, 2 * parent->bandwidth);
}
