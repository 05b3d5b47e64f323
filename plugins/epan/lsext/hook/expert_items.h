/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Takes back the built-in dissectors' "unknown" expert items about what lsext decodes.
 *
 * A built-in dissector raises one for each TLV and NLRI that it does not know. While it runs, those
 * kinds of item are held: raised at a severity that colours nothing. Afterwards the ones about
 * bytes that lsext decodes are dropped, and the others are raised again as they were. */
#ifndef LSEXT_HOOK_EXPERT_ITEMS_H
#define LSEXT_HOOK_EXPERT_ITEMS_H

#include "tree/decode.h"

#define LSEXT_HELD_KINDS 3
#define LSEXT_WATCHED_FIELDS 9

typedef struct {
    /* Set by the caller. Both hold ascending offsets (guint), or are NULL. */
    wmem_array_t *claimed;      /* the TLVs and NLRIs that lsext decodes */
    wmem_array_t *patched;      /* the NLRIs that only the patched tvb has */
    guint *expert_records_seen; /* how many of the frame's, in earlier calls */
    wmem_array_t *messages;     /* see lsext_expert_items_add_message */

    proto_tree *tree; /* for the dissector: the caller's, or a private one if it has none */
    bool owns_tree;
    proto_node *last_before; /* the tree's last child before the dissector ran */
    const char *column_before;
    int held_severity;
    int severities[LSEXT_HELD_KINDS];
    hf_ref_type references[LSEXT_WATCHED_FIELDS];
} lsext_expert_items;

/* Whether anything at all could show an expert item. If not, none needs holding. */
bool lsext_expert_items_are_seen(packet_info *pinfo, proto_tree *tree);

/* Notes that the decode's settings hold from this offset on: BMP has messages of many speakers. */
void lsext_expert_items_add_message(lsext_expert_items *expert_items, const lsext_decode *decode,
                                    guint offset);

/* Before the built-in dissector runs. */
void lsext_expert_items_hold(lsext_expert_items *expert_items, packet_info *pinfo,
                             proto_tree *tree);

/* After it has run. This walks its nodes, so it also lists those of whole messages in `decode`. */
void lsext_expert_items_release(lsext_expert_items *expert_items, lsext_decode *decode);

#endif
