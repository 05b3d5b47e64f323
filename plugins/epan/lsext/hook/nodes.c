/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "hook/nodes.h"

/* No real subtree has this index. */
#define DISCARDED (-2)

/* proto_tree_create_root is not exported, but proto_tree_free is, and expects these two slices. */
proto_tree *lsext_private_tree_new(packet_info *pinfo)
{
    proto_tree *tree = g_slice_new0(proto_tree);
    tree->tree_data = g_slice_new0(tree_data_t);
    tree->tree_data->pinfo = pinfo;
    tree->tree_data->fake_protocols = true;
    return tree;
}

static proto_node *detach_after(proto_node *parent, proto_node *previous)
{
    proto_node *node = lsext_node_after(parent, previous);
    *(previous ? &previous->next : &parent->first_child) = node->next;
    if (parent->last_child == node)
        parent->last_child = previous;
    return node;
}

static void attach_after(proto_node *parent, proto_node *previous, proto_node *node)
{
    node->parent = parent;
    node->next = lsext_node_after(parent, previous);
    *(previous ? &previous->next : &parent->first_child) = node;
    if (parent->last_child == previous)
        parent->last_child = node;
}

void lsext_node_transfer(proto_node *parent, proto_node *previous, proto_node *target)
{
    attach_after(target, target->last_child, detach_after(parent, previous));
}

void lsext_node_move_back(proto_node *parent, proto_node *was_last, proto_node *previous)
{
    if (previous != was_last && lsext_node_after(parent, was_last))
        attach_after(parent, previous, detach_after(parent, was_last));
}

static void mark_discarded(proto_node *node, void *fields)
{
    proto_tree_children_foreach(node, mark_discarded, fields);
    if (!node->finfo)
        return;
    node->finfo->tree_type = DISCARDED;
    GSList **list = fields;
    void *field = (void *)node->finfo->hfinfo;
    if (node->finfo->hfinfo->ref_type != HF_REF_TYPE_NONE && !g_slist_find(*list, field))
        *list = g_slist_prepend(*list, field);
}

static void forget_discarded(GPtrArray *values)
{
    guint kept = 0;
    for (guint i = 0; i < values->len; i++)
        if (((const field_info *)values->pdata[i])->tree_type != DISCARDED)
            values->pdata[kept++] = values->pdata[i];
    g_ptr_array_set_size(values, (int)kept);
}

void lsext_discard_nodes(proto_tree *nodes, proto_tree *origin)
{
    GSList *fields = NULL;
    proto_tree_children_foreach(nodes, mark_discarded, &fields);
    for (const GSList *item = fields; item; item = item->next) {
        GPtrArray *values =
            proto_get_finfo_ptr_array(origin, ((const header_field_info *)item->data)->id);
        if (values)
            forget_discarded(values);
    }
    g_slist_free(fields);
    proto_tree_free(nodes);
}
