/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "encode/lsp.h"

#include "network/topology.h"

/* Offsets in a frame: Ethernet, LLC, then ISO 10589's LSP header. */
enum {
    AT_LLC = 14,
    AT_PDU = 17,
    AT_LSP_ID = AT_PDU + 12,
    AT_SEQUENCE = AT_PDU + 20,
    AT_CHECKSUM = AT_PDU + 24,
    AT_FLAGS = AT_PDU + 26,
    AT_TLVS = AT_PDU + 27,
    HEADER_LENGTH = AT_TLVS - AT_PDU,
};
enum {
    PDU_L1_LSP = 18,
    PDU_L2_LSP = 20,
    FLAG_OVERLOAD = 0x04,
    FLAG_ATTACHED = 0x08
};
enum {
    TLV_PURGE_ORIGINATOR = 13,
    TLV_HOSTNAME = 137
};
enum {
    MAX_802_3_LENGTH = 1500,
    ETHERTYPE_JUMBO_LLC = 0x8870
};

void lsp_begin(LspBuilder *lsp, unsigned mtu)
{
    for (unsigned i = 0; i < lsp->fragment_count; i++) {
        buffer_reset(&lsp->drafts[i].tlvs);
        lsp->drafts[i].can_extend = false;
    }
    lsp->room = mtu - HEADER_LENGTH;
    lsp->fragment_count = 1;
    lsp->overflowed = false;
    lsp->last_first = false;
}

void lsp_builder_free(LspBuilder *lsp)
{
    for (unsigned i = 0; i < MAX_FRAGMENTS; i++)
        buffer_free(&lsp->drafts[i].tlvs);
}

void lsp_next_fragment(LspBuilder *lsp)
{
    if (lsp->fragment_count == MAX_FRAGMENTS)
        lsp->overflowed = true;
    else
        lsp->fragment_count++;
}

static Draft *last_draft(LspBuilder *lsp)
{
    return &lsp->drafts[lsp->fragment_count - 1];
}

void lsp_add_tlvs(LspBuilder *lsp, const Buffer *tlvs)
{
    lsp->overflowed |= tlvs->too_long || tlvs->length > lsp->room;
    if (last_draft(lsp)->tlvs.length + tlvs->length > lsp->room)
        lsp_next_fragment(lsp);
    put_bytes(&last_draft(lsp)->tlvs, tlvs->data, tlvs->length);
    last_draft(lsp)->can_extend = false;
}

static bool extends_last_tlv(const Draft *draft, const LspEntry *entry)
{
    const Buffer *tlvs = &draft->tlvs;
    return draft->can_extend && tlvs->data[draft->last.start] == entry->type &&
           memcmp(tlvs->data + draft->last.value, entry->head, entry->head_length) == 0 &&
           tlvs->length - draft->last.value + entry->value->length <= MAX_TLV_VALUE;
}

bool lsp_has_room(const LspBuilder *lsp, const LspEntry *entry, unsigned fragment)
{
    const Draft *draft = &lsp->drafts[fragment];
    size_t length = draft->tlvs.length + entry->value->length;
    return length + 2 + entry->head_length <= lsp->room ||
           (length <= lsp->room && extends_last_tlv(draft, entry));
}

unsigned lsp_place_entry(LspBuilder *lsp, const LspEntry *entry, unsigned fragment)
{
    while (fragment < MAX_FRAGMENTS && !lsp_has_room(lsp, entry, fragment))
        fragment++;
    if (fragment == MAX_FRAGMENTS) {
        lsp->overflowed = true;
        return MAX_FRAGMENTS - 1;
    }
    Draft *draft = &lsp->drafts[fragment];
    Buffer *out = &draft->tlvs;
    if (!extends_last_tlv(draft, entry)) {
        draft->last = open_tlv(out, entry->type);
        put_bytes(out, entry->head, entry->head_length);
    }
    put_bytes(out, entry->value->data, entry->value->length);
    close_element(out, draft->last);
    draft->can_extend = !entry->ends_tlv;
    lsp->overflowed |= entry->value->too_long || out->too_long;
    lsp->fragment_count = MAX(lsp->fragment_count, fragment + 1);
    return fragment;
}

void lsp_add_entry(LspBuilder *lsp, unsigned type, const uint8_t *head, size_t head_length,
                   const Buffer *value)
{
    LspEntry entry = {.type = type, .head_length = head_length, .value = value};
    if (head_length)
        memcpy(entry.head, head, head_length);
    lsp_place_entry(lsp, &entry, lsp->fragment_count - 1);
}

/* ISO 8473's Fletcher checksum, from the LSP ID to the end. */
static void set_checksum(Buffer *frame)
{
    const uint8_t *octets = frame->data + AT_LSP_ID;
    size_t length = frame->length - AT_LSP_ID;
    uint64_t sum = 0;
    uint64_t sum_of_sums = 0;
    store(frame->data + AT_CHECKSUM, 0, 2);
    for (size_t i = 0; i < length; i++) {
        sum += octets[i];
        sum_of_sums += sum;
    }
    sum %= 255;
    sum_of_sums %= 255;
    size_t octets_after = frame->length - AT_CHECKSUM - 1;
    uint64_t x = (octets_after * sum + 255 - sum_of_sums) % 255;
    uint64_t y = (510 - sum - x) % 255;
    frame->data[AT_CHECKSUM] = x ? (uint8_t)x : 255;
    frame->data[AT_CHECKSUM + 1] = y ? (uint8_t)y : 255;
}

/* The overload and attached bits count in fragment 0 alone. */
static uint8_t header_flags(const Origin *origin, unsigned number)
{
    return (origin->router_levels & LEVEL_2 ? 3 : 1) |
           (origin->overloaded && number == 0 ? FLAG_OVERLOAD : 0) |
           (origin->attached && number == 0 ? FLAG_ATTACHED : 0);
}

static void flood_fragment(Capture *capture, Fragment *fragment, const Origin *origin,
                           unsigned number, const uint8_t *tlvs, size_t length)
{
    bool level_1 = origin->level == LEVEL_1;
    size_t llc_length = AT_TLVS - AT_LLC + length;
    const uint8_t addresses[] = {0x01, 0x80, 0xc2, 0, 0, level_1 ? 0x14 : 0x15, 2, 0, 0, 0, 0, 1};
    const uint8_t llc[] = {0xfe, 0xfe, 0x03};
    const uint8_t common[] = {0x83, HEADER_LENGTH, 1, 0, level_1 ? PDU_L1_LSP : PDU_L2_LSP, 1, 0,
                              0};
    Buffer *frame = buffer_reset(&fragment->frame);
    put_bytes(frame, addresses, sizeof addresses);
    put16(frame, llc_length > MAX_802_3_LENGTH ? ETHERTYPE_JUMBO_LLC : llc_length);
    put_bytes(frame, llc, sizeof llc);
    put_bytes(frame, common, sizeof common);
    put16(frame, HEADER_LENGTH + length);
    put16(frame, fragment->alive ? origin->lifetime : 0);
    put_bytes(frame, origin->id, sizeof origin->id);
    put8(frame, number);
    put32(frame, ++fragment->sequence);
    put16(frame, 0);
    put8(frame, header_flags(origin, number));
    put_bytes(frame, tlvs, length);
    set_checksum(frame);
    capture_write(capture, frame);
}

/* RFC 6232 has a purge say who sent it. */
static void purge(Capture *capture, Fragment *fragment, const Origin *origin, unsigned number)
{
    Buffer tlvs = {0};
    Element originator = open_tlv(&tlvs, TLV_PURGE_ORIGINATOR);
    put8(&tlvs, 1);
    put_bytes(&tlvs, origin->id, 6);
    close_element(&tlvs, originator);
    put_tlv(&tlvs, TLV_HOSTNAME, origin->hostname, strlen(origin->hostname));
    fragment->alive = false;
    flood_fragment(capture, fragment, origin, number, tlvs.data, tlvs.length);
    buffer_free(&tlvs);
}

void lsp_flood(Capture *capture, LspSet *sent, const Origin *origin, const LspBuilder *lsp)
{
    unsigned count = lsp ? lsp->fragment_count : 0;
    if (count > sent->count)
        sent->fragments = g_renew(Fragment, sent->fragments, count);
    while (sent->count < count)
        sent->fragments[sent->count++] = (Fragment){0};
    for (unsigned turn = 0; turn < sent->count; turn++) {
        unsigned i = lsp && lsp->last_first ? sent->count - 1 - turn : turn;
        Fragment *fragment = &sent->fragments[i];
        if (i < 2 && origin->lost_fragments & 1U << i)
            continue;
        if (i >= count || !lsp->drafts[i].tlvs.length) {
            if (fragment->alive)
                purge(capture, fragment, origin, i);
            continue;
        }
        const uint8_t *tlvs = lsp->drafts[i].tlvs.data;
        size_t length = lsp->drafts[i].tlvs.length;
        if (origin->refresh || !fragment->alive || fragment->frame.length != AT_TLVS + length ||
            fragment->frame.data[AT_FLAGS] != header_flags(origin, i) ||
            memcmp(fragment->frame.data + AT_TLVS, tlvs, length) != 0) {
            fragment->alive = true;
            flood_fragment(capture, fragment, origin, i, tlvs, length);
        }
    }
}

void lsp_set_free(LspSet *set)
{
    for (unsigned i = 0; i < set->count; i++)
        buffer_free(&set->fragments[i].frame);
    g_free(set->fragments);
}

static Buffer copy_frame(const Fragment *fragment)
{
    size_t length = fragment->frame.length;
    return (Buffer){
        .data = g_memdup2(fragment->frame.data, length), .length = length, .capacity = length};
}

void lsp_flood_corrupt(Capture *capture, const Fragment *fragment)
{
    Buffer frame = copy_frame(fragment);
    store(frame.data + AT_SEQUENCE, fragment->sequence + 1, 4);
    set_checksum(&frame);
    frame.data[AT_CHECKSUM] ^= 0x10;
    capture_write(capture, &frame);
    buffer_free(&frame);
}

void lsp_flood_twin(Capture *capture, const Fragment *fragment)
{
    Buffer frame = copy_frame(fragment);
    frame.data[AT_FLAGS] ^= FLAG_ATTACHED;
    set_checksum(&frame);
    capture_write(capture, &frame);
    buffer_free(&frame);
}
