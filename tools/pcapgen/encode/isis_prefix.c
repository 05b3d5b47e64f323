/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "encode/isis_prefix.h"

enum {
    TLV_SRV6_LOCATOR = 27,
    TLV_IP_REACH = 135,
    TLV_MT_IP_REACH = 235,
    TLV_IPV6_REACH = 236,
    TLV_MT_IPV6_REACH = 237,
};
enum {
    SUB_PREFIX_SID = 3,
    SUB_PREFIX_FLAGS = 4,
    SUB_END_SID = 5,
    SUB_FLEX_ALGO_METRIC = 6
};
enum {
    IPV4_HAS_SUBTLVS = 0x40,
    IPV6_EXTERNAL = 0x40,
    IPV6_HAS_SUBTLVS = 0x20,
    BEHAVIOR_END = 1
};
enum {
    TOPOLOGY_SIZE = 2,
    PREFIX_SID_SIZE = 8,
    FLEX_ALGO_METRIC_SIZE = 7
};

/* 0 if the entry says it all: IPv6 has an X bit of its own (RFC 7794, 2.1), and a SID has N. */
static uint8_t attribute_flags(const Reach *reach)
{
    bool has_external_bit = reach->to.prefix.ipv6 && !reach->to.algorithm;
    uint8_t flags = reach->flags & ~(has_external_bit ? PREFIX_EXTERNAL : 0);
    return flags == PREFIX_NODE ? 0 : flags;
}

/* RFC 9352, 7.1; RFC 5308, 2; RFC 5305, 4. */
static void put_fixed_part(Buffer *out, const Reach *reach, bool has_subtlvs)
{
    const Prefix *prefix = &reach->to.prefix;
    unsigned down = reach->down ? UP_DOWN_BIT : 0;
    put32(out, reach->metric);
    if (reach->to.algorithm) {
        put8(out, down);
        put8(out, reach->to.algorithm);
        put8(out, prefix->length);
    } else if (prefix->ipv6) {
        put8(out, down | (reach->flags & PREFIX_EXTERNAL ? IPV6_EXTERNAL : 0) |
                      (has_subtlvs ? IPV6_HAS_SUBTLVS : 0));
        put8(out, prefix->length);
    } else {
        put8(out, down | (has_subtlvs ? IPV4_HAS_SUBTLVS : 0) | prefix->length);
    }
    put_bytes(out, prefix->octets, prefix_size(prefix));
}

/* RFC 9352, 7.2. */
static void put_end_sid(Buffer *out, const Prefix *locator)
{
    Element sid = open_tlv(out, SUB_END_SID);
    put8(out, 0); /* flags */
    put16(out, BEHAVIOR_END);
    put_bytes(out, locator->octets, sizeof locator->octets);
    put8(out, 0); /* no sub-sub-TLVs */
    close_element(out, sid);
}

/* RFC 8667, 2.1; RFC 9350, 8. */
static void put_prefix_sid(Buffer *out, const PrefixSid *sid)
{
    Element tlv = open_tlv(out, SUB_PREFIX_SID);
    put8(out, sid->flags);
    put8(out, sid->algorithm);
    put32(out, sid->index);
    close_element(out, tlv);
    if (sid->has_metric) {
        tlv = open_tlv(out, SUB_FLEX_ALGO_METRIC);
        put8(out, sid->algorithm);
        put32(out, sid->metric);
        close_element(out, tlv);
    }
}

static bool has_room_for(const Buffer *entry, const PrefixSid *sid)
{
    return TOPOLOGY_SIZE + entry->length + PREFIX_SID_SIZE +
               (sid->has_metric ? FLEX_ALGO_METRIC_SIZE : 0) <=
           MAX_TLV_VALUE;
}

/*
 * Writes an entry with the SIDs from `*next_sid` on that fit one TLV. The caller repeats the
 * prefix for the rest, as RFC 9885 allows.
 */
static LspEntry write_entry(LspWriter *writer, const Reach *reach, unsigned *next_sid)
{
    const Destination *to = &reach->to;
    Buffer *out = buffer_reset(&writer->scratch);
    uint8_t flags = attribute_flags(reach);
    bool has_subtlvs = flags || reach->sid_count || to->algorithm;
    put_fixed_part(out, reach, has_subtlvs);
    if (has_subtlvs) {
        Element subtlvs = open_length(out, 1);
        if (flags)
            put_tlv(out, SUB_PREFIX_FLAGS, &flags, 1);
        if (reach->has_end_sid)
            put_end_sid(out, &to->prefix);
        while (*next_sid < reach->sid_count && has_room_for(out, &reach->sids[*next_sid]))
            put_prefix_sid(out, &reach->sids[(*next_sid)++]);
        close_element(out, subtlvs);
    }
    /* RFC 5120, 7.3 and 7.4. */
    LspEntry entry = {.head_length = to->topology || to->algorithm ? TOPOLOGY_SIZE : 0,
                      .value = out};
    store(entry.head, to->topology, TOPOLOGY_SIZE);
    /* Wireshark 4.0 shows only the first locator of a TLV. */
    entry.ends_tlv = to->algorithm != 0;
    if (to->algorithm)
        entry.type = TLV_SRV6_LOCATOR;
    else if (to->prefix.ipv6)
        entry.type = to->topology ? TLV_MT_IPV6_REACH : TLV_IPV6_REACH;
    else
        entry.type = to->topology ? TLV_MT_IP_REACH : TLV_IP_REACH;
    return entry;
}

/* Returns the fragment that it starts in: the first from `fragment` on that has room. */
static unsigned place(LspWriter *writer, const Reach *reach, unsigned fragment)
{
    unsigned next_sid = 0;
    LspEntry entry = write_entry(writer, reach, &next_sid);
    unsigned first = fragment = lsp_place_entry(&writer->lsp, &entry, fragment);
    while (next_sid < reach->sid_count) {
        entry = write_entry(writer, reach, &next_sid);
        fragment = lsp_place_entry(&writer->lsp, &entry, fragment);
    }
    return first;
}

void add_loopback_and_locators(LspWriter *writer, const Node *node)
{
    PrefixSid sids[MAX_PREFIX_SIDS];
    Reach loopback = node_loopback(node, sids);
    place(writer, &loopback, writer->lsp.fragment_count - 1);
    FOR_EACH (const Vtn, vtn, node->vtns) {
        if (!node_has_sid(node, vtn, PLANE_SRV6))
            continue;
        Reach locator = node_locator_reach(node, vtn);
        place(writer, &locator, writer->lsp.fragment_count - 1);
    }
}

static bool fits(LspWriter *writer, const Reach *reach, unsigned fragment)
{
    unsigned next_sid = 0;
    LspEntry entry = write_entry(writer, reach, &next_sid);
    return lsp_has_room(&writer->lsp, &entry, fragment);
}

void add_prefixes(LspWriter *writer, GArray *list, Seating *seating)
{
    if (!list) {
        seating_free(seating);
        return;
    }
    enum {
        SEATED = MAX_FRAGMENTS + 1
    };
    unsigned open_fragment = writer->lsp.fragment_count - 1;
    unsigned *earliest = g_new0(unsigned, list->len); /* fragment for each prefix, or SEATED */
    Seat *seats = g_new(Seat, list->len);
    unsigned count = 0;
    for (guint i = 0; i < reach_count(seating->list); i++) {
        Seat old = seating->seats[i];
        const Reach *reach = reach_at(seating->list, old.index);
        if (seating->list != list && !(reach = reach_list_find(list, &reach->to)))
            continue;
        unsigned index = (unsigned)(reach - reach_at(list, 0));
        if (fits(writer, reach, old.fragment)) {
            seats[count++] = (Seat){index, place(writer, reach, old.fragment)};
            earliest[index] = SEATED;
        } else {
            earliest[index] = old.fragment + 1;
            writer->lsp.last_first = true;
        }
    }
    for (guint i = 0; i < list->len; i++) {
        if (earliest[i] == SEATED)
            continue;
        unsigned fragment = place(writer, reach_at(list, i), MAX(open_fragment, earliest[i]));
        seats[count++] = (Seat){i, fragment};
        if (!earliest[i])
            open_fragment = fragment;
    }
    g_free(earliest);
    seating_free(seating);
    *seating = (Seating){g_array_ref(list), seats};
}

void seating_free(Seating *seating)
{
    reach_list_clear(&seating->list);
    g_free(seating->seats);
    seating->seats = NULL;
}
