/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Calling a built-in dissector, and decoding the extensions into what it has built. */
#ifndef LSEXT_HOOK_BUILTIN_H
#define LSEXT_HOOK_BUILTIN_H

#include "hook/expert_items.h"
#include "tree/protocol.h"

/* What the calls for one frame share. */
typedef struct {
    bool has_extension;
    guint expert_records_seen;
} lsext_frame;

typedef struct lsext_call lsext_call;

/* One call of a built-in dissector. The wrapper sets the members before `decode`. */
struct lsext_call {
    dissector_t builtin;
    proto_tree *tree;
    void *data;
    const lsext_settings *settings; /* BGP's two functions pick each message's own */
    bool is_bmp;
    bool has_extension;
    bool is_mended; /* Wireshark's misreadings are corrected, even with no extension */
    /* Lists in `expert_items` what lsext will decode. It may set `patched_tvb` too. */
    void (*claim)(lsext_call *call);
    /* Runs after the built-in dissector, even if that throws. */
    void (*decode_messages)(lsext_call *call);
    guint earlier_tags; /* of messages whose Info text this call will erase */

    lsext_decode decode;
    lsext_expert_items expert_items;
    tvbuff_t *patched_tvb; /* an altered copy of the bytes, to be dissected in their place */
    guint8 *patched_bytes;
};

lsext_bytes lsext_bytes_of(tvbuff_t *tvb);

/* Where to add nodes that have no place of their own: below the tree's last node rather than at the
 * top, where they would count as a protocol layer. */
proto_tree *lsext_loose_tree_in(proto_tree *tree);

/* NULL unless an earlier call in this frame expected an extension. */
lsext_frame *lsext_frame_so_far(packet_info *pinfo);

/* Calls the built-in dissector, then decodes. If the dissector throws, that is passed on after. */
int lsext_call_and_decode(lsext_call *call, tvbuff_t *tvb, packet_info *pinfo);

#endif
