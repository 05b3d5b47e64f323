/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "hook/builtin.h"

#include <string.h>

#include <epan/exceptions.h>
#include <epan/proto_data.h>

#include "hook/frame_keys.h"
#include "tree/element.h"
#include "tree/internals.h"
#include "tree/protocol.h"

lsext_bytes lsext_bytes_of(tvbuff_t *tvb)
{
    guint captured = tvb_captured_length(tvb);
    return (lsext_bytes){captured ? tvb_get_ptr(tvb, 0, (int)captured) : NULL, captured};
}

lsext_frame *lsext_frame_so_far(packet_info *pinfo)
{
    return p_get_proto_data(pinfo->pool, pinfo, proto_lsext, LSEXT_KEY_FRAME);
}

static lsext_frame *get_or_add_frame(packet_info *pinfo)
{
    lsext_frame *frame = lsext_frame_so_far(pinfo);
    if (!frame) {
        frame = wmem_new0(pinfo->pool, lsext_frame);
        p_add_proto_data(pinfo->pool, pinfo, proto_lsext, LSEXT_KEY_FRAME, frame);
    }
    return frame;
}

/* Appends " [FlexE, VTN]" to the Info column. A tag that a more exact one implies is left out. */
static void append_tags(packet_info *pinfo, guint tags)
{
    static const char *const names[] = {"FlexE", "LinkAttr", "PhysLink", "Bundle",
                                        "VTN",   "Queue",    "Extension"};
    if (tags & LSEXT_TAG_FLEXE)
        tags &= ~(guint)LSEXT_TAG_LINK_ATTR;
    if (tags & LSEXT_TAG_VTN)
        tags &= ~(guint)LSEXT_TAG_BUNDLE;

    char text[64] = "";
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        if (tags & 1U << i) {
            g_strlcat(text, text[0] ? ", " : " [", sizeof text);
            g_strlcat(text, names[i], sizeof text);
        }
    }
    g_strlcat(text, "]", sizeof text);
    col_append_str(pinfo->cinfo, COL_INFO, text);
}

static void undo_patch(lsext_call *call)
{
    /* A protocol's value, which `bgp contains` searches, goes on pointing into the copy. */
    memcpy(call->patched_bytes, call->decode.bytes.data, call->decode.bytes.captured);
    const proto_tree *tree = call->expert_items.tree;
    for (proto_node *node = lsext_tree_node_after(tree, call->expert_items.last_before); node;
         node = lsext_tree_node_after(tree, node))
        lsext_tree_node_repoint(node, call->patched_tvb, call->decode.tvb);
}

proto_tree *lsext_loose_tree_in(proto_tree *tree)
{
    proto_node *last = lsext_tree_node_last_child(tree);
    if (!last || lsext_tree_node_takes_children(last))
        return last ? last : tree;
    return proto_item_add_subtree(last, lsext_ett_detail);
}

static void decode_after_builtin(lsext_call *call)
{
    lsext_decode *decode = &call->decode;
    packet_info *pinfo = decode->pinfo;
    if (call->expert_items.tree) {
        if (call->patched_tvb)
            undo_patch(call);
        lsext_expert_items_release(&call->expert_items, decode);
    }
    if (call->tree && call->has_extension)
        decode->loose_tree = lsext_loose_tree_in(call->tree);

    const char *builtin_name = pinfo->current_proto;
    pinfo->current_proto = "LSEXT";
    call->decode_messages(call);
    pinfo->current_proto = builtin_name;

    if (decode->tags)
        get_or_add_frame(pinfo)->has_extension = true;
    if (decode->tags && decode->wants_fields)
        proto_item_set_hidden(proto_tree_add_item(decode->loose_tree, proto_lsext, decode->tvb, 0,
                                                  (int)decode->bytes.captured, ENC_NA));
    if (pinfo->cinfo && (decode->tags | call->earlier_tags))
        append_tags(pinfo, decode->tags | call->earlier_tags);
}

/* Works out how much of the decode anyone will see, so that the rest can be skipped. */
static void prepare(lsext_call *call, tvbuff_t *tvb, packet_info *pinfo)
{
    lsext_decode *decode = &call->decode;
    *decode = (lsext_decode){.bytes = lsext_bytes_of(tvb),
                             .tvb = tvb,
                             .pinfo = pinfo,
                             .settings = call->settings,
                             .rulings = call->settings->rulings};
    bool are_seen = call->has_extension && lsext_expert_items_are_seen(pinfo, call->tree);
    if (call->has_extension) {
        decode->wants_fields = proto_field_is_referenced(call->tree, proto_lsext);
        decode->wants_labels = call->tree && lsext_tree_is_visible(call->tree);
        decode->wants_only_tags = !are_seen && !decode->wants_fields;
    }
    if (decode->wants_labels)
        decode->builtin_messages = wmem_array_new(pinfo->pool, sizeof(proto_node *));
    if (are_seen)
        call->expert_items.claimed = wmem_array_new(pinfo->pool, sizeof(guint));
    if (call->has_extension || call->is_mended)
        call->claim(call);
    if (are_seen || call->patched_tvb) {
        call->expert_items.expert_records_seen = &get_or_add_frame(pinfo)->expert_records_seen;
        lsext_expert_items_hold(&call->expert_items, pinfo, call->tree);
    }
}

int lsext_call_and_decode(lsext_call *call, tvbuff_t *tvb, packet_info *pinfo)
{
    volatile int length = 0;
    prepare(call, tvb, pinfo);
    TRY
    {
        length = call->builtin(call->patched_tvb ? call->patched_tvb : call->decode.tvb, pinfo,
                               call->expert_items.tree ? call->expert_items.tree : call->tree,
                               call->data);
    }
    FINALLY
    {
        decode_after_builtin(call);
    }
    ENDTRY;
    return length;
}
