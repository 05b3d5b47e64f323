/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "hook/expert_items.h"

#include <string.h>

#include <epan/expert.h>
#include <epan/tap.h>

#include "bgpls/bgpls.h"
#include "isis/isis.h"
#include "tree/internals.h"
#include "tree/protocol.h"

#define NO_SEVERITY 0
#define UNKNOWN_NLRI_TEXT "Unknown Link-State NLRI type"
#define UNKNOWN_TLV_TEXT "Unknown BGP-LS Attribute TLV Code ("

/* An invisible tree has nodes only for referenced fields. Referencing the watched ones while the
 * dissector runs tells its expert items apart, at a fraction of the cost of a visible tree. */
enum {
    /* The kinds of expert item that are held. */
    ISIS_UNKNOWN_TLV,
    BGP_LS_ERROR,
    BGP_LS_WARNING,
    /* Any expert item, and its parts. */
    EXPERT,
    EXPERT_MESSAGE,
    EXPERT_SEVERITY,
    /* The item for an unknown NLRI has neither its offset nor its type, but follows this node. */
    BGP_LS_NLRI,
    /* The item for an unknown attribute TLV is a child of one of these. */
    BGP_LS_ATTRIBUTE,
    BGP_LS_ASLA,
    WATCHED_COUNT,
    /* These are not watched. */
    MALFORMED = WATCHED_COUNT,
    ISIS_LSP,
    BGP,
    BGP_PATH_ID,
    TEXT,
    KNOWN_COUNT
};
G_STATIC_ASSERT(EXPERT == LSEXT_HELD_KINDS && WATCHED_COUNT == LSEXT_WATCHED_FIELDS);

static header_field_info *known[KNOWN_COUNT]; /* NULL where this series has no such field */
static int expert_tap;

/* The expert fields are registered after the handoff routines have run. */
static void look_up_fields(void)
{
    static const char *const names[KNOWN_COUNT] = {
        [ISIS_UNKNOWN_TLV] = "isis.lsp.clv.unknown",
        [BGP_LS_ERROR] = "bgp.ls.error",
        [BGP_LS_WARNING] = "bgp.ls.warn",
        [EXPERT] = "_ws.expert",
        [EXPERT_MESSAGE] = "_ws.expert.message",
        [EXPERT_SEVERITY] = "_ws.expert.severity",
        [BGP_LS_NLRI] = "bgp.ls.nlri",
        [BGP_LS_ATTRIBUTE] = "bgp.update.path_attribute.link_state",
        [BGP_LS_ASLA] = "bgp.ls.tlv.application_specific_link_attributes",
        [MALFORMED] = "_ws.malformed",
        [ISIS_LSP] = "isis.lsp",
        [BGP] = "bgp",
        [BGP_PATH_ID] = "bgp.nlri_path_id",
        [TEXT] = "text",
    };
    if (known[EXPERT])
        return;
    for (guint i = 0; i < KNOWN_COUNT; i++)
        known[i] = proto_registrar_get_byname(names[i]);
    expert_tap = find_tap_id("expert");
}

static bool is(const proto_node *node, guint field)
{
    return lsext_tree_node_is(node, known[field]);
}

static bool is_leaf(const proto_node *node)
{
    return !lsext_tree_node_after(node, NULL);
}

bool lsext_expert_items_are_seen(packet_info *pinfo, proto_tree *tree)
{
    look_up_fields();
    for (guint i = 0; i <= EXPERT; i++)
        if (known[i] && proto_field_is_referenced(tree, known[i]->id))
            return true;
    if (proto_field_is_referenced(tree, known[MALFORMED]->id))
        return true;
    /* The GUI's status bar shows the file's worst severity. */
    return have_tap_listener(expert_tap) || col_get_text(pinfo->cinfo, COL_EXPERT) ||
           lsext_is_gui();
}

typedef struct {
    guint offset;
    const lsext_settings *settings;
} message_start;

void lsext_expert_items_add_message(lsext_expert_items *expert_items, const lsext_decode *decode,
                                    guint offset)
{
    message_start start = {offset, decode->settings};
    if (!expert_items->messages)
        expert_items->messages = wmem_array_new(decode->pinfo->pool, sizeof start);
    wmem_array_append_one(expert_items->messages, start);
}

void lsext_expert_items_hold(lsext_expert_items *expert_items, packet_info *pinfo, proto_tree *tree)
{
    look_up_fields();
    const char *column = col_get_text(pinfo->cinfo, COL_EXPERT);
    expert_items->column_before = column ? wmem_strdup(pinfo->pool, column) : NULL;
    expert_items->owns_tree = !tree;
    expert_items->tree = tree ? tree : lsext_private_tree_new(pinfo);
    expert_items->last_before = lsext_tree_node_last_child(expert_items->tree);
    /* Where nothing is coloured, a severity that has a name saves Wireshark from making one up. */
    bool is_shown = column || lsext_tree_is_visible(expert_items->tree) || lsext_is_gui();
    expert_items->held_severity = is_shown ? NO_SEVERITY : PI_COMMENT;

    for (guint i = 0; i < WATCHED_COUNT; i++) {
        if (!known[i])
            continue;
        expert_items->references[i] = lsext_field_reference(known[i], expert_items->tree);
        if (i < LSEXT_HELD_KINDS)
            expert_items->severities[i] =
                lsext_expert_swap_severity(known[i], expert_items->held_severity);
    }
}

typedef struct {
    guint kind;
    const char *message;
    bool is_false; /* lsext decodes what it calls unknown */
    bool is_of_path_id;
    bool is_matched; /* with its record in the expert tap */
    proto_node *parent;
    proto_node *previous; /* its sibling, or NULL */
} held_item;

/* The state of one walk over the nodes that the dissector has added. */
typedef struct {
    const lsext_expert_items *expert_items;
    lsext_decode *decode;
    proto_tree *removed;
    wmem_array_t *held;   /* of held_item */
    lsext_span isis_tlvs; /* those after the last one that an item was about */
    guint next_claim;
    guint next_patch;
    bool last_nlri_is_claimed;
    bool last_nlri_is_path_id;
    bool last_was_false;
    guint worst_other; /* the worst severity in the tree, to which held items add nothing */
} walk_state;

/* The offsets that are asked for ascend as the list does, so one pass over it serves them all. */
static bool is_listed(wmem_array_t *offsets, guint *next, guint offset)
{
    for (; offsets && *next < wmem_array_get_count(offsets); ++*next) {
        guint listed = *(const guint *)wmem_array_index(offsets, *next);
        if (listed >= offset)
            return listed == offset;
    }
    return false;
}

/* The first number in parentheses. */
static guint type_named_in(const char *message)
{
    const char *opening = strchr(message, '(');
    if (!opening)
        return G_MAXUINT;
    guint type = 0;
    while (g_ascii_isdigit(*++opening))
        type = 10 * type + (guint)(*opening - '0');
    return type;
}

/* Expert items come in wire order, so each is about the next TLV of its type. */
static bool is_next_tlv_claimed(walk_state *walk, guint type)
{
    lsext_tlv tlv;
    while (lsext_tlv_next(&walk->decode->bytes, &walk->isis_tlvs, LSEXT_TLV_WIDTH_1, &tlv))
        if (tlv.type == type)
            return is_listed(walk->expert_items->claimed, &walk->next_claim, tlv.start);
    return false;
}

static const lsext_settings *settings_at(const walk_state *walk, const proto_node *node)
{
    wmem_array_t *messages = walk->expert_items->messages;
    for (guint i = messages ? wmem_array_get_count(messages) : 0; i-- > 0;) {
        const message_start *start = wmem_array_index(messages, i);
        if ((int)start->offset <= lsext_tree_node_offset(node, walk->decode->tvb))
            return start->settings;
    }
    return walk->decode->settings;
}

static bool is_about_decoded_bytes(walk_state *walk, const held_item *expert_item)
{
    if (expert_item->kind == ISIS_UNKNOWN_TLV)
        return is_next_tlv_claimed(walk, type_named_in(expert_item->message));
    if (expert_item->kind == BGP_LS_ERROR)
        return walk->last_nlri_is_claimed &&
               g_str_has_prefix(expert_item->message, UNKNOWN_NLRI_TEXT);
    return is(expert_item->parent, BGP_LS_ATTRIBUTE) &&
           g_str_has_prefix(expert_item->message, UNKNOWN_TLV_TEXT) &&
           lsext_decodes_attribute_tlv(settings_at(walk, expert_item->parent),
                                       (guint16)type_named_in(expert_item->message));
}

/* True if the expert item is a held one. */
static bool visit_expert(walk_state *walk, proto_node *node, proto_node *previous)
{
    held_item expert_item = {
        .kind = LSEXT_HELD_KINDS, .parent = lsext_tree_node_parent(node), .previous = previous};
    for (proto_node *child = lsext_tree_node_after(node, NULL); child;
         child = lsext_tree_node_after(node, child)) {
        for (guint kind = 0; kind < LSEXT_HELD_KINDS; kind++)
            if (is(child, kind))
                expert_item.kind = kind;
        if (is(child, EXPERT_MESSAGE))
            expert_item.message = lsext_tree_node_string(child);
        else if (is(child, EXPERT_SEVERITY))
            walk->worst_other = MAX(walk->worst_other, lsext_tree_node_uint(child));
    }
    if (expert_item.kind == LSEXT_HELD_KINDS || !expert_item.message)
        return false;
    walk->last_was_false = expert_item.is_false = is_about_decoded_bytes(walk, &expert_item);
    if (expert_item.kind == BGP_LS_ERROR) {
        expert_item.is_of_path_id = walk->last_nlri_is_path_id;
        walk->last_nlri_is_claimed = false;
    }
    wmem_array_append_one(walk->held, expert_item);
    return true;
}

/* A standard NLRI's path ID gets Wireshark's own field, after the node that stood in for it. */
static void show_path_id(const walk_state *walk, proto_node *stand_in, guint offset)
{
    proto_node *list = lsext_tree_node_parent(stand_in),
               *was_last = lsext_tree_node_last_child(list);
    if (walk->expert_items->owns_tree || !known[BGP_PATH_ID])
        return;
    proto_tree_add_item(list, known[BGP_PATH_ID]->id, walk->decode->tvb, (int)offset,
                        LSEXT_PATH_ID_SIZE, ENC_BIG_ENDIAN);
    lsext_tree_node_move_back(list, was_last, stand_in);
}

static void visit_children(walk_state *walk, proto_node *parent, proto_node *previous);

/* True if the node is to be removed. */
static bool visit(walk_state *walk, proto_node *node, proto_node *previous)
{
    lsext_decode *decode = walk->decode;
    if (is(node, EXPERT))
        return visit_expert(walk, node, previous);
    if (is(node, BGP_LS_NLRI)) {
        guint offset = (guint)lsext_tree_node_offset(node, decode->tvb);
        bool is_patch = is_listed(walk->expert_items->patched, &walk->next_patch, offset);
        walk->last_nlri_is_claimed =
            is_patch || is_listed(walk->expert_items->claimed, &walk->next_claim, offset);
        walk->last_nlri_is_path_id = is_patch && proto_item_get_len(node) == LSEXT_PATH_ID_SIZE;
        if (walk->last_nlri_is_path_id)
            show_path_id(walk, node, offset);
        if (is_patch)
            return true;
    }
    if (is_leaf(node))
        return false;
    if (decode->builtin_messages && (is(node, ISIS_LSP) || is(node, BGP)))
        wmem_array_append_one(decode->builtin_messages, node);
    visit_children(walk, node, NULL);
    /* Some expert items come with a line of text that holds nothing else. */
    return is_leaf(node) && is(node, TEXT) && walk->last_was_false;
}

static void visit_children(walk_state *walk, proto_node *parent, proto_node *previous)
{
    proto_node *node;
    while ((node = lsext_tree_node_after(parent, previous))) {
        bool is_plain_leaf = is_leaf(node) && !is(node, BGP_LS_NLRI);
        if (!is_plain_leaf && visit(walk, node, previous))
            lsext_tree_node_transfer(parent, previous, walk->removed);
        else
            previous = node;
    }
}

/* A record that is queued for the expert tap cannot be withdrawn, so a false one becomes a Chat.
 * The others get their severity back. */
static void correct_record(const walk_state *walk, expert_info_t *record, guint *first_unmatched)
{
    held_item *held = wmem_array_get_raw(walk->held);
    guint count = wmem_array_get_count(walk->held);
    while (*first_unmatched < count && held[*first_unmatched].is_matched)
        ++*first_unmatched;
    for (guint i = *first_unmatched; i < count; i++) {
        if (held[i].is_matched || strcmp(held[i].message, record->summary) != 0)
            continue;
        held[i].is_matched = true;
        if (!held[i].is_false)
            break;
        const char *summary =
            held[i].is_of_path_id ? "Path ID decoded by lsext" : "Extension decoded by lsext";
        lsext_expert_record_demote(record, wmem_strdup(walk->decode->pinfo->pool, summary));
        return;
    }
    for (guint kind = 0; kind < LSEXT_HELD_KINDS; kind++)
        if (known[kind] && known[kind]->id == record->hf_index)
            lsext_expert_record_set_severity(record, walk->expert_items->severities[kind]);
}

static void correct_records(const walk_state *walk)
{
    guint *seen = walk->expert_items->expert_records_seen;
    guint first_unmatched = 0;
    expert_info_t *record;
    for (; (record = lsext_expert_record(expert_tap, *seen)); ++*seen) {
        if (record->severity == walk->expert_items->held_severity)
            correct_record(walk, record, &first_unmatched);
        if (walk->expert_items->owns_tree)
            lsext_expert_record_forget_node(record);
    }
}

/* A held item overwrites the Expert column with a severity that has no name. */
static void correct_column(const walk_state *walk)
{
    column_info *columns = walk->decode->pinfo->cinfo;
    const char *before = walk->expert_items->column_before;
    if (!before || str_to_val(col_get_text(columns, COL_EXPERT), expert_severity_vals,
                              NO_SEVERITY) != NO_SEVERITY)
        return;
    guint worst = MAX(walk->worst_other, str_to_val(before, expert_severity_vals, NO_SEVERITY));
    col_add_str(columns, COL_EXPERT, val_to_str_const(worst, expert_severity_vals, ""));
}

/* Each goes back to its place in the tree. Its first record is still queued, so it gets no second.
 */
static void raise_other_items(const walk_state *walk)
{
    const held_item *last = NULL;
    proto_node *last_node = NULL;
    for (guint i = 0; i < wmem_array_get_count(walk->held); i++) {
        const held_item *expert_item = wmem_array_index(walk->held, i);
        if (expert_item->is_false)
            continue;
        proto_node *was_last = lsext_tree_node_last_child(expert_item->parent);
        lsext_expert_raise_untapped(walk->decode->pinfo, expert_item->parent,
                                    known[expert_item->kind], expert_item->message);

        bool follows_last =
            last && last->parent == expert_item->parent && last->previous == expert_item->previous;
        proto_node *previous = follows_last ? last_node : expert_item->previous;
        last = expert_item;
        last_node = lsext_tree_node_after(expert_item->parent, was_last);
        lsext_tree_node_move_back(expert_item->parent, was_last, previous);
    }
}

void lsext_expert_items_release(lsext_expert_items *expert_items, lsext_decode *decode)
{
    for (guint kind = 0; kind < LSEXT_HELD_KINDS; kind++)
        if (known[kind])
            lsext_expert_swap_severity(known[kind], expert_items->severities[kind]);

    walk_state walk = {.expert_items = expert_items,
                       .decode = decode,
                       .isis_tlvs = {LSEXT_LSP_HEADER_SIZE, decode->bytes.captured},
                       .removed = lsext_private_tree_new(decode->pinfo),
                       .held = wmem_array_sized_new(decode->pinfo->pool, sizeof(held_item), 8)};
    visit_children(&walk, expert_items->tree, expert_items->last_before);
    correct_records(&walk);
    correct_column(&walk);
    raise_other_items(&walk);
    lsext_discard_nodes(walk.removed, expert_items->tree);

    if (expert_items->owns_tree)
        proto_tree_free(expert_items->tree);
    for (guint i = 0; i < WATCHED_COUNT; i++)
        if (known[i])
            lsext_field_restore(known[i], expert_items->references[i]);
}
