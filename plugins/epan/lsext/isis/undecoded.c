/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What lsext passes over in an LSP, outside the elements that it decodes. */
#include "isis/isis.h"

/* No implementer would take the code point of a TLV that most networks have. */
static bool is_common(guint type)
{
    return type <= LSEXT_ISIS_TLV_BUFFER_SIZE || type == LSEXT_ISIS_TLV_SRV6_LOCATOR ||
           (type >= LSEXT_ISIS_TLV_NARROW_IPV4_REACH && type <= LSEXT_ISIS_TLV_IPV6_ROUTER_ID) ||
           (type >= LSEXT_ISIS_TLV_TOPOLOGIES && type <= LSEXT_ISIS_TLV_APPLICATION_SRLG);
}

/* No draft has an element in these places, so an assigned code point is taken at its word. */
static void note_list(lsext_decode *decode, lsext_span rest, lsext_place place,
                      lsext_tree_cursor *cursor)
{
    lsext_tlv_list outer = lsext_enter_list(decode, place);
    lsext_tlv tlv;
    while (lsext_tlv_next(&decode->bytes, &rest, LSEXT_TLV_WIDTH_1, &tlv))
        if (lsext_found_at(lsext_places[place].registry, tlv.type))
            lsext_note_undecoded(decode, &tlv, true, cursor);
    decode->list = outer;
}

void lsext_note_tlv(lsext_decode *decode, const lsext_tlv *tlv, lsext_tree_cursor *lsp)
{
    if (tlv->type == LSEXT_ISIS_TLV_ROUTER_CAPABILITY) {
        lsext_tree_cursor cursor = lsext_cursor_within(decode, lsp, tlv->start);
        note_list(decode, lsext_capabilities_of(tlv), LSEXT_IN_CAPABILITY, &cursor);
    } else {
        lsext_note_undecoded(decode, tlv, is_common(tlv->type), lsp);
    }
}

lsext_extension lsext_note_subtlv(lsext_decode *decode, const lsext_tlv *tlv,
                                  const lsext_decoder *decoder, lsext_tree_cursor *cursor)
{
    /* An extension of the wrong length is its own decoder's to explain. */
    if (decoder && (decoder->layouts || !decoder->length || decoder->length == tlv->length))
        return LSEXT_NO_EXTENSION;
    bool is_adj_sid =
        tlv->type == LSEXT_ISIS_LINK_ADJ_SID || tlv->type == LSEXT_ISIS_LINK_LAN_ADJ_SID;
    return lsext_note_undecoded(decode, tlv, is_adj_sid, cursor);
}

/* RFC 9479, 4.2: two lengths and two masks come before the sub-sub-TLVs. */
void lsext_note_asla(lsext_decode *decode, const lsext_tlv *tlv)
{
    if (!lsext_holds(&decode->bytes, tlv->value, 2))
        return;
    const guint8 *lengths = decode->bytes.data + tlv->value.offset;
    guint head =
        2 + (lengths[0] & LSEXT_ASLA_MASK_LENGTH_BITS) + (lengths[1] & LSEXT_ASLA_MASK_LENGTH_BITS);
    note_list(decode, (lsext_span){tlv->value.offset + head, tlv->value.end}, LSEXT_IN_ASLA,
              &(lsext_tree_cursor){NULL});
}

void lsext_note_damage(const lsext_decode *decode, const char *format, ...)
{
    if (!decode->wants_contents || decode->record->adv->damage)
        return;
    va_list arguments;
    va_start(arguments, format);
    decode->record->adv->damage = lsext_vprintf(decode->record->arena, format, arguments);
    va_end(arguments);
}
