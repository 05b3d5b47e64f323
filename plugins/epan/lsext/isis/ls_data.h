/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads the standard TLVs of an LSP into link-state data. Only the reports need this: the built-in
 * dissector shows them already. */
#ifndef LSEXT_ISIS_LS_DATA_H
#define LSEXT_ISIS_LS_DATA_H

#include "isis/sizes.h"
#include "model/data/ls_data.h"

typedef struct {
    const lsext_bytes *bytes;
    lsext_arena *arena;
    lsext_advertisement *adv;
    /* Fragment 0, and not of an extended set. Flags, areas and topologies count only there
     * (ISO 10589, 7.2.5; RFC 5120, 7.1; RFC 5311, 4.2.5). */
    bool is_first_fragment;
    bool wants_all_prefixes; /* and not only SIDs and locators */
} lsext_lsp_data_reader;

/* Each takes a whole TLV of any type, and reads those that it knows. */
void lsext_read_node_tlv(const lsext_lsp_data_reader *reader, const lsext_tlv *tlv);
void lsext_read_link_tlv(const lsext_lsp_data_reader *reader, const lsext_tlv *tlv);
void lsext_read_prefix_tlv(const lsext_lsp_data_reader *reader, const lsext_tlv *tlv);
void lsext_read_address_tlv(const lsext_lsp_data_reader *reader, const lsext_tlv *tlv);

static inline void lsext_add_prefix(const lsext_lsp_data_reader *reader, const lsext_prefix *prefix)
{
    if (reader->wants_all_prefixes || lsext_is_sid_or_locator(prefix))
        *LSEXT_APPEND(reader->arena, &reader->adv->prefixes, lsext_prefix) = *prefix;
}

/* Takes a number off the front of the span, which must hold it. */
static inline guint64 lsext_read_number(const lsext_lsp_data_reader *reader, lsext_span *rest,
                                        guint size)
{
    rest->offset += size;
    return lsext_uint(reader->bytes, rest->offset - size, size);
}

static inline bool lsext_next_subtlv(const lsext_lsp_data_reader *reader, lsext_span *rest,
                                     lsext_tlv *tlv)
{
    return lsext_tlv_next(reader->bytes, rest, LSEXT_TLV_WIDTH_1, tlv) && !lsext_tlv_overruns(tlv);
}

#endif
