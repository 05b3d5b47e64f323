/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Neighbour entries (RFC 5305, 3; RFC 5120, 7.2; RFC 5311, 4.5). The built-in dissector shows TLVs
 * 22 and 222, so only the extensions are added to them. It does not know 23 and 223, so one of
 * those that holds an extension is decoded whole. */
#include "base/format.h"
#include "isis/isis.h"
#include "isis/ls_data.h"
#include "tree/fields.h"
#include "tree/sid.h"

#define TOPOLOGY_SIZE 2
#define ADJ_SID_HEAD_SIZE 2
#define END_X_HEAD_SIZE 5
#define METRIC_SIZE 3
#define ENTRY_HEAD_SIZE (LSEXT_NODE_ID_SIZE + METRIC_SIZE + 1)

static int hf_topology, hf_id, hf_metric, hf_subtlv_length;

void lsext_neighbors_register(void)
{
    static hf_register_info fields[] = {
        LSEXT_MASKED(hf_topology, "neighbor.topology", "Topology ID", FT_UINT16, BASE_DEC,
                     LSEXT_TOPOLOGY_MASK),
        LSEXT_FIELD(hf_id, "neighbor.id", "Neighbour ID", FT_SYSTEM_ID, BASE_NONE),
        LSEXT_FIELD(hf_metric, "neighbor.metric", "Metric", FT_UINT24, BASE_DEC),
        LSEXT_FIELD(hf_subtlv_length, "neighbor.subtlv_length", "Sub-TLV length", FT_UINT8,
                    BASE_DEC),
    };
    LSEXT_REGISTER_FIELDS(fields);
}

lsext_node_id lsext_take_neighbor(lsext_element *element)
{
    return lsext_take(element, hf_id, LSEXT_NODE_ID_SIZE);
}

static bool has_topology(const lsext_tlv *tlv)
{
    return tlv->type == LSEXT_ISIS_TLV_MT_IS_REACH || tlv->type == LSEXT_ISIS_TLV_MT_IS_ATTRIBUTES;
}

static bool is_attributes_only(const lsext_tlv *tlv)
{
    return tlv->type == LSEXT_ISIS_TLV_IS_ATTRIBUTES ||
           tlv->type == LSEXT_ISIS_TLV_MT_IS_ATTRIBUTES;
}

static lsext_span entries_of(const lsext_tlv *tlv)
{
    guint skipped = has_topology(tlv) ? TOPOLOGY_SIZE : 0;
    return (lsext_span){MIN(tlv->value.offset + skipped, tlv->value.end), tlv->value.end};
}

/* An entry is given as a TLV whose value is its sub-TLVs. */
static bool next_entry(const lsext_bytes *bytes, lsext_span *rest, lsext_tlv *entry)
{
    if (!lsext_holds(bytes, *rest, ENTRY_HEAD_SIZE))
        return false;
    lsext_tlv_take(bytes, rest, ENTRY_HEAD_SIZE, LSEXT_TLV_WIDTH_1, entry);
    return true;
}

static bool is_extension(const lsext_settings *settings, guint type)
{
    if (type == LSEXT_ISIS_LINK_ATTRIBUTES)
        return settings->enabled[LSEXT_FLEXE_SUBLINK_BIT];
    return lsext_extension_at(settings, LSEXT_REGISTRY_ISIS_SUBTLV, type) != LSEXT_NO_EXTENSION;
}

guint lsext_scan_neighbors(const lsext_bytes *bytes, const lsext_settings *settings,
                           const lsext_tlv *tlv)
{
    guint found = 0;
    lsext_span entries = entries_of(tlv);
    lsext_tlv entry, subtlv;
    while (next_entry(bytes, &entries, &entry)) {
        while (lsext_tlv_next(bytes, &entry.value, LSEXT_TLV_WIDTH_1, &subtlv)) {
            if (is_extension(settings, subtlv.type))
                return LSEXT_FOUND_EXTENSION;
            found |= lsext_found_at(LSEXT_REGISTRY_ISIS_SUBTLV, subtlv.type);
        }
    }
    return found;
}

/* RFC 8667, 2.2; RFC 9352, 8. The neighbour on a LAN follows the flags and weight of an Adj-SID,
 * but comes first in an End.X. lsext tells a label from an index by length alone, where
 * RFC 8667, 2.1.1.1 also asks for the V and L flags. */
static bool read_sid(const lsext_bytes *bytes, const lsext_tlv *tlv, lsext_sid *sid)
{
    bool is_srv6 = tlv->type == LSEXT_ISIS_LINK_END_X || tlv->type == LSEXT_ISIS_LINK_LAN_END_X;
    if (!is_srv6 && tlv->type != LSEXT_ISIS_LINK_ADJ_SID &&
        tlv->type != LSEXT_ISIS_LINK_LAN_ADJ_SID)
        return false;
    guint neighbor_size =
        tlv->type == LSEXT_ISIS_LINK_LAN_ADJ_SID || tlv->type == LSEXT_ISIS_LINK_LAN_END_X
            ? LSEXT_SYSTEM_ID_SIZE
            : 0;
    guint head = neighbor_size + (is_srv6 ? END_X_HEAD_SIZE : ADJ_SID_HEAD_SIZE);
    if (tlv->length < head || !lsext_holds(bytes, tlv->value, tlv->length))
        return false;
    guint start = tlv->value.offset, size = tlv->length - head;
    if (is_srv6 ? size <= LSEXT_SRV6_SID_SIZE
                : size != LSEXT_LABEL_SIZE && size != LSEXT_INDEX_SIZE)
        return false;
    *sid = (lsext_sid){
        .lan_neighbor = lsext_uint(bytes, start + (is_srv6 ? 0 : ADJ_SID_HEAD_SIZE), neighbor_size)
                        << 8};
    if (is_srv6) {
        sid->kind = LSEXT_SID_SRV6;
        sid->address = lsext_address_of(bytes->data + start + head, LSEXT_SRV6_SID_SIZE);
    } else {
        sid->kind = size == LSEXT_LABEL_SIZE ? LSEXT_SID_LABEL : LSEXT_SID_INDEX;
        sid->value = (guint32)lsext_uint(bytes, start + head, size) &
                     (size == LSEXT_LABEL_SIZE ? LSEXT_LABEL_MASK : ~0U);
    }
    return true;
}

static void record_sids(const lsext_decode *decode, lsext_span subtlvs,
                        lsext_link_advertisement *link)
{
    lsext_tlv tlv;
    lsext_sid sid;
    while (lsext_tlv_next(&decode->bytes, &subtlvs, LSEXT_TLV_WIDTH_1, &tlv))
        if (read_sid(&decode->bytes, &tlv, &sid))
            *LSEXT_RECORD_APPEND(decode->record, &link->sids, lsext_sid) = sid;
}

static lsext_link_advertisement *record_entry(const lsext_decode *decode, const lsext_tlv *tlv,
                                              const lsext_tlv *entry)
{
    if (!decode->wants_contents)
        return NULL;
    const lsext_bytes *bytes = &decode->bytes;
    guint16 topology = has_topology(tlv) ? lsext_uint(bytes, tlv->value.offset, TOPOLOGY_SIZE) &
                                               LSEXT_TOPOLOGY_MASK
                                         : 0;
    /* RFC 5120, 7.2: a TLV 222 of topology 0 is ignored. TLV 223 has its format (RFC 5311, 4.5). */
    if (has_topology(tlv) && topology == 0)
        return NULL;
    lsext_link_advertisement *link =
        LSEXT_RECORD_APPEND(decode->record, &decode->record->adv->links, lsext_link_advertisement);
    link->neighbor = lsext_uint(bytes, entry->start, LSEXT_NODE_ID_SIZE);
    link->metric = (guint32)lsext_uint(bytes, entry->start + LSEXT_NODE_ID_SIZE, METRIC_SIZE);
    link->topology = topology;
    link->tlv_start = tlv->start;
    link->attributes_only = is_attributes_only(tlv);
    link->bare = entry->length == 0;
    record_sids(decode, entry->value, link);
    return link;
}

/* Whether a report uses the value. Some routers send 37 and 38 with 5 octets (RFC 8570, appendix
 * A). */
static bool is_reported(guint type)
{
    return type != LSEXT_ISIS_LINK_MAX_RESERVABLE_BW && type != LSEXT_ISIS_LINK_UNRESERVED_BW &&
           type != LSEXT_ISIS_LINK_DELAY &&
           (type < LSEXT_ISIS_LINK_DELAY_VARIATION || type > LSEXT_ISIS_LINK_AVAILABLE_BW);
}

/* The built-in dissector shows and checks the standard sub-TLVs, so they are decoded here only for
 * the reports. */
static void decode_among_builtin(lsext_element *entry, lsext_tree_cursor *cursor,
                                 lsext_link_ctx *list_ctx)
{
    lsext_decode *decode = entry->decode;
    lsext_tlv_list outer = lsext_enter_list(decode, LSEXT_IN_NEIGHBOR);
    lsext_tlv tlv;
    while (lsext_next_tlv(entry, LSEXT_TLV_WIDTH_1, &tlv)) {
        const lsext_decoder *decoder = lsext_subtlv_decoder(decode->settings, tlv.type);
        bool is_ours = is_extension(decode->settings, tlv.type);
        if (list_ctx->link)
            list_ctx->link->has_adj_sid |= tlv.type == LSEXT_ISIS_LINK_ADJ_SID;
        if (is_ours || decode->wants_contents) {
            lsext_element element = lsext_element_of(decode, &tlv, decoder, list_ctx);
            if (is_ours)
                lsext_tree_insert_element(&element, cursor);
            /* One with a layout is noted as unread, for the reports that need it. */
            if (!lsext_element_decode(&element) && !element.decoder->layouts &&
                (is_reported(tlv.type) || lsext_tlv_overruns(&tlv)))
                lsext_note_damage(decode, "sub-TLV %u of a neighbour has a wrong length", tlv.type);
        } else if (tlv.type == LSEXT_ISIS_LINK_ASLA && decode->record) {
            lsext_note_asla(decode, &tlv);
        }
        lsext_note_subtlv(decode, &tlv, decoder, cursor);
        if (decode->try_subtlv)
            decode->try_subtlv(decode, &tlv, list_ctx);
    }
    if (lsext_span_size(entry->rest) || lsext_tlv_overruns(&entry->tlv))
        lsext_note_damage(decode, "a neighbour's sub-TLVs do not add up to their length");
    decode->list = outer;
}

static void decode_whole_entry(lsext_element *entry, proto_tree *parent, lsext_link_ctx *list_ctx)
{
    entry->tree = lsext_add_subtree(entry->decode, parent,
                                    (lsext_span){entry->tlv.start, entry->tlv.value.end},
                                    entry->decoder->name);
    entry->rest.offset = entry->tlv.start;
    lsext_node_id neighbor = lsext_take_neighbor(entry);
    LSEXT_LABEL(entry, ": %s", lsext_node_text(neighbor).text);
    lsext_take(entry, hf_metric, METRIC_SIZE);
    lsext_take(entry, hf_subtlv_length, 1);
    if (lsext_tlv_overruns(&entry->tlv))
        LSEXT_BREAK(entry, OVERRUN,
                    "The entry announces %u octets of sub-TLVs, but its TLV has %u left",
                    entry->tlv.length, lsext_span_size(entry->rest));
    lsext_decode_subtlvs(entry, list_ctx, LSEXT_IN_NEIGHBOR);
}

/* `builtin` is in the built-in node for the TLV, or is NULL to decode the entries whole. */
static void decode_entries(lsext_element *element, lsext_tree_cursor *builtin)
{
    static const lsext_decoder entry_decoder = {.name = "Neighbour"};
    lsext_decode *decode = element->decode;
    lsext_tlv tlv;
    while (next_entry(&decode->bytes, &element->rest, &tlv)) {
        lsext_te_data te_data = {0};
        lsext_link_ctx list_ctx = {.te = {.te_data = &te_data, .values = &te_data.te.plain},
                                   .neighbor_tlv = (guint8)element->tlv.type,
                                   .link = record_entry(decode, &element->tlv, &tlv)};
        lsext_element entry = lsext_element_of(decode, &tlv, &entry_decoder, NULL);
        if (builtin) {
            lsext_tree_cursor cursor = lsext_cursor_within(decode, builtin, tlv.start);
            decode_among_builtin(&entry, &cursor, &list_ctx);
        } else {
            decode_whole_entry(&entry, element->tree, &list_ctx);
        }
        if (list_ctx.link) {
            list_ctx.link->descriptors = te_data.descriptors;
            list_ctx.link->te = te_data.te;
        }
    }
}

static void decode_attributes_tlv(lsext_element *element)
{
    if (has_topology(&element->tlv))
        lsext_take(element, hf_topology, TOPOLOGY_SIZE); /* captured, as an extension follows */
    decode_entries(element, NULL);
    if (lsext_span_size(element->rest))
        lsext_need(element, ENTRY_HEAD_SIZE, "next neighbour");
}

void lsext_neighbors_decode(lsext_decode *decode, lsext_tree_cursor *lsp, const lsext_tlv *tlv)
{
    static const lsext_decoder attributes_decoder = {.name = "IS Neighbour Attributes",
                                                     .decode = decode_attributes_tlv,
                                                     .bad_length = &LSEXT_RULE_OVERRUN,
                                                     .progressive = true};
    lsext_element element = lsext_element_of(decode, tlv, &attributes_decoder, NULL);
    if (is_attributes_only(tlv) && !lsext_tlv_overruns(tlv) &&
        lsext_scan_neighbors(&decode->bytes, decode->settings, tlv) == LSEXT_FOUND_EXTENSION) {
        lsext_tree_insert_element(&element, lsp);
        lsext_element_decode(&element);
    } else {
        lsext_tree_cursor cursor = lsext_cursor_within(decode, lsp, tlv->start);
        element.rest = entries_of(tlv);
        decode_entries(&element, &cursor);
        if (lsext_span_size(element.rest))
            lsext_note_damage(decode, "TLV %u ends with %u octets that are no neighbour", tlv->type,
                              lsext_span_size(element.rest));
    }
}
