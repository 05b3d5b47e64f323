/* SPDX-License-Identifier: GPL-2.0-or-later */
/* IS-IS LSPs: what the hook calls, and what the files of this folder share. */
#ifndef LSEXT_ISIS_ISIS_H
#define LSEXT_ISIS_ISIS_H

#include "isis/sizes.h"
#include "tree/te.h"
#include "tree/undecoded.h"

/* The fields of a layout that name a neighbour, at depth 0. */
#define LSEXT_LAID_NEIGHBOR                                                                        \
    {LSEXT_LAID(0, GROUP, 0, "the neighbour ID")}, {LSEXT_LAID(1, OPAQUE, 48, "the system ID")},   \
    {                                                                                              \
        LSEXT_LAID(1, NUMBER, 8, "the pseudonode number")                                          \
    }

/* The parent context of an LSP's top-level TLVs. */
typedef struct {
    wmem_array_t *bundle_members;
} lsext_lsp_ctx;

/* The parent context of a list of neighbour sub-TLVs. */
typedef struct lsext_link_ctx {
    lsext_te_ctx te;                /* first, since tree/te.c takes this for an lsext_te_ctx */
    guint8 neighbor_tlv;            /* the TLV type if the list is a neighbour entry's, else 0 */
    lsext_link_advertisement *link; /* where the entry's contents go, or NULL */
    bool in_descriptor;             /* the list is a TLV 25 descriptor's */
    lsext_span members;             /* that descriptor's member IDs */
    lsext_bundle_advertisement *bundle;
    void (*check_subtlv)(lsext_element *element); /* the container's own rules, or NULL */
    lsext_octet_set repeated_types;
    lsext_octet_set flexe_granularities;
    bool has_link_attr;
} lsext_link_ctx;

/* lsp.c */
/* Returns a set of lsext_found. It stops at the first extension. */
guint lsext_isis_scan(const lsext_bytes *bytes, const lsext_settings *settings);
/* Whether an element would get the expert item for one that resembles an extension. */
bool lsext_isis_has_resemblance(const lsext_bytes *bytes, const lsext_settings *settings);
/* Lists where the TLVs start that are or hold an extension. */
void lsext_isis_list_extensions(const lsext_bytes *bytes, const lsext_settings *settings,
                                wmem_array_t *offsets);

/* The settings of the LSP's originator. */
static inline const lsext_settings *lsext_lsp_settings(const lsext_settings *settings,
                                                       const lsext_bytes *lsp)
{
    if (G_LIKELY(!settings->has_rows) || !lsext_captured(lsp, LSEXT_LSP_HEADER_SIZE))
        return settings;
    lsext_sender_id sender =
        lsext_system_sender(lsext_uint(lsp, LSEXT_LSP_ID_OFFSET, LSEXT_NODE_ID_SIZE));
    return lsext_settings_for(settings, &sender);
}
void lsext_isis_decode(lsext_decode *decode);
/* Most copies of an LSP differ from the last in a few values. This decodes, with no tree, only the
 * TLVs that differ from `old`. False, with nothing decoded, if the whole LSP must be. */
bool lsext_isis_decode_changes(lsext_decode *decode, const lsext_bytes *old);
/* Finds the LSP's TLVs. False if its header is cut short or is not one that lsext can read. */
bool lsext_lsp_tlvs(const lsext_bytes *bytes, lsext_span *tlvs);

/* neighbors.c */
void lsext_neighbors_register(void);
/* Returns a set of lsext_found. It stops at the first extension. */
guint lsext_scan_neighbors(const lsext_bytes *bytes, const lsext_settings *settings,
                           const lsext_tlv *tlv);
void lsext_neighbors_decode(lsext_decode *decode, lsext_tree_cursor *lsp, const lsext_tlv *tlv);
/* Shows the 7-octet ID of a neighbour and moves past it. */
lsext_node_id lsext_take_neighbor(lsext_element *element);

/* subtlvs.c */
const lsext_decoder *lsext_subtlv_decoder(const lsext_settings *settings, guint8 type);
/* Decodes the rest of the container as sub-TLVs. False if some of them could not be read. */
bool lsext_decode_subtlvs(lsext_element *container, lsext_link_ctx *list_ctx, lsext_place place);

/* undecoded.c */
/* For a top-level TLV that has no decoder. */
void lsext_note_tlv(lsext_decode *decode, const lsext_tlv *tlv, lsext_tree_cursor *lsp);
/* Notes the sub-TLV as undecoded, unless its decoder, which may be NULL, can read it. */
lsext_extension lsext_note_subtlv(lsext_decode *decode, const lsext_tlv *tlv,
                                  const lsext_decoder *decoder, lsext_tree_cursor *cursor);
/* For an ASLA of a neighbour, which only the built-in dissector shows. */
void lsext_note_asla(lsext_decode *decode, const lsext_tlv *tlv);
/* Says that a standard element cannot be read, so that the link-state data lacks something. */
void lsext_note_damage(const lsext_decode *decode, const char *format, ...) G_GNUC_PRINTF(2, 3);

static inline lsext_span lsext_capabilities_of(const lsext_tlv *tlv)
{
    return (lsext_span){MIN(tlv->value.offset + LSEXT_CAPABILITY_HEAD_SIZE, tlv->value.end),
                        tlv->value.end};
}

/* discover.c */
void lsext_discover_tlv(lsext_decode *decode, const lsext_tlv *tlv);
void lsext_discover_subtlv(lsext_decode *decode, const lsext_tlv *tlv, const void *link_ctx);

/* flexe.c */
/* A FlexE group bonds up to 254 PHYs, and a 400G PHY has 80 slots. */
#define LSEXT_MAX_FLEXE_SLOTS (254 * 80)
extern lsext_rule LSEXT_RULE_FLEXE_UNASSIGNED_GRANULARITY;

/* phys.c */
extern lsext_rule LSEXT_RULE_PHYS_NO_MAX_BW, LSEXT_RULE_PHYS_NO_UTILIZED_BW,
    LSEXT_RULE_PHYS_MISPLACED;
/* The bits of flags, 8 or 16, in a wholly captured sub-TLV value. `ruling` is an LSEXT_WIDTH_. */
guint lsext_phys_flags_width(const lsext_bytes *bytes, lsext_span value, int ruling);

/* bundle.c */
extern const lsext_decoder lsext_bundle_decoder;
void lsext_bundle_register(void);
/* Checks the members of all of an LSP's TLVs 25, once they are decoded. */
void lsext_bundle_check_members(lsext_decode *decode, lsext_lsp_ctx *lsp);

/* sids.c */
extern lsext_rule LSEXT_RULE_ENDXU_BEHAVIOR;
extern const lsext_decoder lsext_adj_sid_decoder, lsext_lan_adj_sid_decoder;
extern const lsext_decoder lsext_endx_decoder, lsext_lan_endx_decoder;

#endif
