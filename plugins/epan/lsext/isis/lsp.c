/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The walk over an LSP's top-level TLVs. */
#include "isis/isis.h"

#include <string.h>

#include "tree/silent.h"

/* Where the built-in dissector's node for an LSP starts, after the header common to all PDUs. */
#define LSP_NODE_OFFSET 8

/* RFC 3719, 3.1: system IDs have 6 octets, and an ID Length of 0 means 6. */
bool lsext_lsp_tlvs(const lsext_bytes *bytes, lsext_span *tlvs)
{
    if (!lsext_captured(bytes, LSEXT_LSP_HEADER_SIZE))
        return false;
    guint id_length = bytes->data[LSEXT_PDU_ID_LENGTH_OFFSET];
    *tlvs =
        (lsext_span){LSEXT_LSP_HEADER_SIZE, (guint)lsext_uint(bytes, LSEXT_PDU_LENGTH_OFFSET, 2)};
    return bytes->data[LSEXT_PDU_HEADER_LENGTH_OFFSET] == LSEXT_LSP_HEADER_SIZE &&
           tlvs->end >= LSEXT_LSP_HEADER_SIZE &&
           (id_length == 0 || id_length == LSEXT_SYSTEM_ID_SIZE);
}

static const lsext_decoder *tlv_decoder(const lsext_settings *settings, guint type)
{
    if (type == LSEXT_ISIS_TLV_BUNDLE)
        return &lsext_bundle_decoder;
    lsext_extension extension = lsext_extension_at(settings, LSEXT_REGISTRY_ISIS_TLV, type);
    return extension ? lsext_extension_decoder(extension) : NULL;
}

static bool holds_neighbors(guint type)
{
    return type == LSEXT_ISIS_TLV_IS_REACH || type == LSEXT_ISIS_TLV_IS_ATTRIBUTES ||
           type == LSEXT_ISIS_TLV_MT_IS_REACH || type == LSEXT_ISIS_TLV_MT_IS_ATTRIBUTES;
}

static guint scan_tlv(const lsext_bytes *bytes, const lsext_settings *settings,
                      const lsext_tlv *tlv)
{
    if (holds_neighbors(tlv->type))
        return lsext_scan_neighbors(bytes, settings, tlv);
    if (tlv->type != LSEXT_ISIS_TLV_ROUTER_CAPABILITY)
        return tlv_decoder(settings, tlv->type)
                   ? LSEXT_FOUND_EXTENSION
                   : lsext_found_at(LSEXT_REGISTRY_ISIS_TLV, tlv->type);
    guint found = 0;
    lsext_span rest = lsext_capabilities_of(tlv);
    lsext_tlv subtlv;
    while (lsext_tlv_next(bytes, &rest, LSEXT_TLV_WIDTH_1, &subtlv))
        found |= lsext_found_at(LSEXT_REGISTRY_ISIS_CAPABILITY, subtlv.type);
    return found;
}

guint lsext_isis_scan(const lsext_bytes *bytes, const lsext_settings *settings)
{
    guint found = 0;
    lsext_span rest;
    lsext_tlv tlv;
    if (!lsext_lsp_tlvs(bytes, &rest))
        return 0;
    while (!(found & LSEXT_FOUND_EXTENSION) &&
           lsext_tlv_next(bytes, &rest, LSEXT_TLV_WIDTH_1, &tlv))
        found |= scan_tlv(bytes, settings, &tlv);
    return found;
}

bool lsext_isis_has_resemblance(const lsext_bytes *bytes, const lsext_settings *settings)
{
    lsext_decode decode = lsext_silent_decode(*bytes, settings, NULL);
    lsext_isis_decode(&decode);
    return decode.has_resemblance;
}

void lsext_isis_list_extensions(const lsext_bytes *bytes, const lsext_settings *settings,
                                wmem_array_t *offsets)
{
    lsext_span rest;
    lsext_tlv tlv;
    if (!lsext_lsp_tlvs(bytes, &rest))
        return;
    while (lsext_tlv_next(bytes, &rest, LSEXT_TLV_WIDTH_1, &tlv))
        if (scan_tlv(bytes, settings, &tlv) & LSEXT_FOUND_EXTENSION)
            wmem_array_append_one(offsets, tlv.start);
}

static void decode_tlv(lsext_decode *decode, lsext_tree_cursor *lsp, lsext_lsp_ctx *lsp_ctx,
                       const lsext_tlv *tlv)
{
    const lsext_decoder *decoder = tlv_decoder(decode->settings, tlv->type);
    if (decoder) {
        lsext_element element = lsext_element_of(decode, tlv, decoder, lsp_ctx);
        lsext_tree_insert_element(&element, lsp);
        lsext_element_decode(&element);
    } else if (holds_neighbors(tlv->type)) {
        lsext_neighbors_decode(decode, lsp, tlv);
    } else {
        lsext_note_tlv(decode, tlv, lsp);
    }
    if (!decoder && lsext_tlv_overruns(tlv))
        lsext_note_damage(decode, "TLV %u runs past the end of the LSP", tlv->type);
    if (decode->discovering)
        lsext_discover_tlv(decode, tlv);
}

void lsext_isis_decode(lsext_decode *decode)
{
    lsext_span rest;
    if (!lsext_lsp_tlvs(&decode->bytes, &rest))
        return;
    if (decode->discovering)
        decode->try_subtlv = lsext_discover_subtlv;
    lsext_tree_cursor lsp = lsext_cursor_in_message(decode, LSP_NODE_OFFSET);
    lsext_lsp_ctx lsp_ctx = {NULL};
    decode->list = (lsext_tlv_list){.place = LSEXT_IN_LSP};
    bool is_whole = lsext_captured(&decode->bytes, rest.end);
    lsext_tlv tlv;
    while (lsext_tlv_next(&decode->bytes, &rest, LSEXT_TLV_WIDTH_1, &tlv)) {
        is_whole &= !lsext_tlv_overruns(&tlv);
        decode_tlv(decode, &lsp, &lsp_ctx, &tlv);
    }
    if (is_whole && !decode->wants_contents)
        lsext_bundle_check_members(decode, &lsp_ctx);
}

enum {
    NO_DIFFERENCE,
    VALUE_DIFFERS,
    NEEDS_WHOLE_LSP
};

static int difference_in(const lsext_bytes *bytes, const lsext_bytes *old, const lsext_tlv *tlv)
{
    const guint8 *now = bytes->data + tlv->start, *before = old->data + tlv->start;
    if (memcmp(now, before, tlv->value.end - tlv->start) == 0)
        return NO_DIFFERENCE;
    /* Another type or length moves the TLVs after it, and a bundle's members are checked over all
     * of the LSP's TLVs. */
    return now[0] != before[0] || now[1] != before[1] || tlv->type == LSEXT_ISIS_TLV_BUNDLE
               ? NEEDS_WHOLE_LSP
               : VALUE_DIFFERS;
}

bool lsext_isis_decode_changes(lsext_decode *decode, const lsext_bytes *old)
{
    const lsext_bytes *bytes = &decode->bytes;
    lsext_span tlvs;
    if (!lsext_lsp_tlvs(bytes, &tlvs) || tlvs.end != old->captured ||
        !lsext_captured(bytes, tlvs.end))
        return false;
    lsext_span changed = {tlvs.end, tlvs.offset};
    lsext_tlv tlv;
    while (lsext_tlv_next(bytes, &tlvs, LSEXT_TLV_WIDTH_1, &tlv)) {
        int difference = difference_in(bytes, old, &tlv);
        if (difference == NEEDS_WHOLE_LSP)
            return false;
        if (difference)
            changed = (lsext_span){MIN(changed.offset, tlv.start), tlv.value.end};
    }
    decode->list = (lsext_tlv_list){.place = LSEXT_IN_LSP};
    while (lsext_tlv_next(bytes, &changed, LSEXT_TLV_WIDTH_1, &tlv))
        if (difference_in(bytes, old, &tlv))
            decode_tlv(decode, &(lsext_tree_cursor){NULL}, &(lsext_lsp_ctx){NULL}, &tlv);
    return true;
}
