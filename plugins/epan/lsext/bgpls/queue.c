/* SPDX-License-Identifier: GPL-2.0-or-later */
/* draft-li-idr-bgpls-flow-queue: the Queue-Link NLRI and the queue attribute TLVs. */
#include "bgpls/bgpls.h"

#include "model/data/misreading.h"
#include "tree/fields.h"

/* clang-format off */
#define RULES(RULE) \
    RULE(LS_TOO_SHORT, "ls.too_short", MALFORMED, "Queue-Link NLRI ends inside its fixed part") \
    RULE(LS_NO_LOCAL_NODE, "ls.no_local_node", MUST, \
         "Queue-Link NLRI has no Local Node Descriptors") \
    RULE(LS_NO_REMOTE_NODE, "ls.no_remote_node", MUST, \
         "Queue-Link NLRI has no Remote Node Descriptors") \
    RULE(QUEUE_LENGTH, "queue.bad_length", MALFORMED, "Queue TLV of the wrong length") \
    RULE(QUEUE_NO_DESCRIPTORS, "queue.no_descriptors", MUST, \
         "Queue-Link NLRI has no Queue Descriptors") \
    RULE(QUEUE_NO_ID, "queue.no_id", MUST, "Queue Descriptors have no Queue ID") \
    RULE(QUEUE_MULTIPLE_IDS, "queue.multiple_ids", MUST, \
         "Queue Descriptors have several Queue IDs") \
    RULE(QUEUE_MISPLACED, "queue.misplaced", MUST, "Queue TLV in the wrong container") \
    RULE(QUEUE_ORPHAN, "queue.orphan_attribute", MUST, \
         "Queue attribute without a Queue-Link NLRI") \
    RULE(QUEUE_DUPLICATE, "queue.duplicate_attribute", SHOULD, \
         "Queue attribute repeats in an UPDATE") \
    RULE(QUEUE_ABSURD, "queue.absurd", MUST, "Queue depth or length is not plausible") \
    RULE(QUEUE_OVERFLOW, "queue.overflow", MUST, \
         "Queue is longer than its depth: packets are dropped")
/* clang-format on */
LSEXT_DEFINE_RULES(RULES)

#define OVERFLOW_TEXT "Queue length %u exceeds the depth of %u, so packets are being dropped%s"

static lsext_hint packets_hint(const char *subject, guint32 packets, guint32 most)
{
    return lsext_integer_hint(subject, packets, 4, lsext_at_most(MIN(most, LSEXT_LONGEST_QUEUE)));
}

static int hf_queue, hf_id, hf_withdrawn, hf_depth, hf_precedence, hf_length, hf_fill;

static void register_fields(void)
{
    static hf_register_info fields[] = {
        LSEXT_FIELD(hf_queue, "queue", "Flow Queue", FT_NONE, BASE_NONE),
        LSEXT_FIELD(hf_id, "queue.id", "Queue ID", FT_UINT32, BASE_DEC),
        LSEXT_FIELD(hf_withdrawn, "queue.withdrawn", "Withdrawn", FT_BOOLEAN, BASE_NONE),
        LSEXT_FIELD(hf_depth, "queue.depth", "Queue depth", FT_UINT32, BASE_DEC),
        LSEXT_FIELD(hf_precedence, "queue.precedence", "Queue precedence", FT_UINT8, BASE_DEC),
        LSEXT_FIELD(hf_length, "queue.length", "Queue length", FT_UINT32, BASE_DEC),
        LSEXT_REAL(hf_fill, "queue.fill", "Queue fill", lsext_units_percent),
    };
    LSEXT_REGISTER_FIELDS(fields);
    LSEXT_REGISTER_RULES(RULES);
}

static lsext_extension queue_tlv(const lsext_settings *settings, guint type)
{
    return lsext_extension_at(settings, LSEXT_REGISTRY_BGPLS_TLV, type);
}

static void decode_misplaced(lsext_element *element)
{
    lsext_extension extension = queue_tlv(element->decode->settings, element->tlv.type);
    const char *right_place = extension == LSEXT_QUEUE_DESCRIPTORS_TLV ? "a Queue-Link NLRI"
                              : extension == LSEXT_QUEUE_ID_TLV        ? "the Queue Descriptors"
                                                                       : "the BGP-LS attribute";
    LSEXT_LABEL(element, ": %s", lsext_extension_decoder(extension)->name);
    LSEXT_BREAK(element, QUEUE_MISPLACED,
                "The %s (type %u) is out of place; the draft puts it in %s",
                lsext_extensions[extension].title, element->tlv.type, right_place);
    lsext_skip_rest(element);
}

/* The extension's decoder, or one that warns if it is a queue TLV that does not belong here. */
static const lsext_decoder *decoder_if(lsext_extension extension, bool belongs)
{
    static const lsext_decoder misplaced = {.name = "Misplaced queue TLV",
                                            .decode = decode_misplaced,
                                            .tag = LSEXT_TAG_QUEUE,
                                            .marker = &hf_queue};
    bool is_queue_tlv =
        extension >= LSEXT_QUEUE_DESCRIPTORS_TLV && extension <= LSEXT_QUEUE_LENGTH_TLV;
    return belongs || !is_queue_tlv ? lsext_extension_decoder(extension) : &misplaced;
}

static void decode_id(lsext_element *element)
{
    lsext_nlri_ctx *nlri = element->parent_ctx;
    guint32 id = (guint32)lsext_take(element, hf_id, 4);
    LSEXT_LABEL(element, ": %u", id);
    nlri->name.id = (lsext_optional){true, id};
}

static const lsext_decoder *queue_descriptor_decoder(const lsext_element *container, guint type)
{
    lsext_extension extension = queue_tlv(container->decode->settings, type);
    ((lsext_nlri_ctx *)container->parent_ctx)->queue_id_count += extension == LSEXT_QUEUE_ID_TLV;
    return decoder_if(extension, extension == LSEXT_QUEUE_ID_TLV);
}

/* The draft, 2.1.1: there is exactly one Queue ID. */
static void decode_queue_descriptors(lsext_element *element)
{
    lsext_nlri_ctx *nlri = element->parent_ctx;
    guint before = nlri->queue_id_count;
    lsext_extension_set lacking = LSEXT_BIT_OF(LSEXT_QUEUE_ID_TLV);
    bool all_read =
        lsext_decode_descriptors(element, queue_descriptor_decoder, LSEXT_IN_DESCRIPTORS, &lacking);
    if (nlri->queue_id_count > 1) {
        LSEXT_BREAK(element, QUEUE_MULTIPLE_IDS,
                    "There are %u Queue IDs; the draft says there must be only one",
                    nlri->queue_id_count);
        nlri->name.id.known = false;
    } else if (nlri->queue_id_count == before) {
        if (all_read && lacking && element->decode->settings->enabled[LSEXT_QUEUE_ID_TLV])
            LSEXT_BREAK(element, QUEUE_NO_ID, "There is no Queue ID; the draft makes it mandatory");
    } else if (nlri->name.id.known) {
        LSEXT_LABEL(element, ": queue %u", nlri->name.id.value);
    }
}

static const lsext_decoder *nlri_tlv_decoder(const lsext_element *container, guint type)
{
    lsext_nlri_ctx *nlri = container->parent_ctx;
    lsext_extension extension = queue_tlv(container->decode->settings, type);
    nlri->has_local_node |= type == LSEXT_BGPLS_TLV_LOCAL_NODE;
    nlri->has_remote_node |= type == LSEXT_BGPLS_TLV_REMOTE_NODE;
    return extension ? decoder_if(extension, extension == LSEXT_QUEUE_DESCRIPTORS_TLV)
                     : lsext_link_descriptor_decoder(type);
}

/* The draft, 2.1. */
static void check_mandatory_tlvs(lsext_element *element, bool lacks_descriptors)
{
    const lsext_nlri_ctx *nlri = element->parent_ctx;
    if (!nlri->has_local_node)
        LSEXT_BREAK(element, LS_NO_LOCAL_NODE,
                    "There are no Local Node Descriptors (TLV 256); a link's NLRI must have them");
    if (!nlri->has_remote_node)
        LSEXT_BREAK(element, LS_NO_REMOTE_NODE,
                    "There are no Remote Node Descriptors (TLV 257); a link's NLRI must have them");
    if (lacks_descriptors && element->decode->settings->enabled[LSEXT_QUEUE_DESCRIPTORS_TLV])
        LSEXT_BREAK(element, QUEUE_NO_DESCRIPTORS,
                    "There is no Queue Descriptors TLV; the draft makes it mandatory");
}

static void decode_nlri(lsext_element *element)
{
    const lsext_nlri_ctx *nlri = element->parent_ctx;
    const lsext_nlri_label *name = &nlri->name;
    bool withdrawn = nlri->attribute->kind == LSEXT_PATH_ATTR_UNREACH;
    if (element->tree)
        proto_item_set_generated(
            proto_tree_add_boolean(element->tree, hf_withdrawn, element->decode->tvb,
                                   (int)element->tlv.start, 2 * LSEXT_TLV_WIDTH_2, withdrawn));
    if (!lsext_take_nlri_head(element))
        return;
    lsext_extension_set lacking = LSEXT_BIT_OF(LSEXT_QUEUE_DESCRIPTORS_TLV);
    if (lsext_decode_descriptors(element, nlri_tlv_decoder, LSEXT_IN_NLRI, &lacking))
        check_mandatory_tlvs(element, lacking);

    if (name->id.known)
        LSEXT_LABEL(element, ": queue %u", name->id.value);
    if (name->local_node && name->remote_node)
        LSEXT_LABEL(element, " on %s to %s", name->local_node, name->remote_node);
    if (withdrawn)
        LSEXT_LABEL(element, " (withdrawn)");
}

/* The draft, 2.2. It is silent on an attribute that repeats; lsext takes the first. */
static void decode_attribute(lsext_element *element)
{
    lsext_update_ctx *update = element->parent_ctx;
    const int *field = element->decoder->field;
    lsext_optional *slot = field == &hf_depth    ? &update->queue.depth
                           : field == &hf_length ? &update->queue.length
                                                 : &update->queue.precedence;
    lsext_span span = element->rest;
    guint32 value = (guint32)lsext_take(element, *field, element->decoder->length);
    LSEXT_LABEL(element, ": %u%s", value,
                field == &hf_precedence ? "" : plurality(value, " packet", " packets"));

    if (value > LSEXT_LONGEST_QUEUE)
        LSEXT_BREAK(element, QUEUE_ABSURD, "%s is %u packets, more than a router can hold%s",
                    element->decoder->name, value, packets_hint("it", value, G_MAXUINT32).text);
    if (update->lacks_queue)
        LSEXT_BREAK(element, QUEUE_ORPHAN,
                    "%s is in an UPDATE with no Queue-Link NLRI; the draft attaches it to one",
                    element->decoder->name);
    if (slot->known) {
        LSEXT_LABEL(element, " (ignored)");
        LSEXT_BREAK(element, QUEUE_DUPLICATE,
                    "%s is repeated; a queue has one, and the first, %u, is taken",
                    element->decoder->name, slot->value);
        return;
    }
    *slot = (lsext_optional){true, value};
    if (field == &hf_length) {
        update->queue_length = span;
        update->queue_length_tree = element->tree;
    }
}

const lsext_decoder *lsext_queue_attribute_decoder(const lsext_settings *settings, guint type)
{
    lsext_extension extension = queue_tlv(settings, type);
    return decoder_if(extension,
                      extension != LSEXT_QUEUE_DESCRIPTORS_TLV && extension != LSEXT_QUEUE_ID_TLV);
}

void lsext_queue_finish_update(lsext_decode *decode, const lsext_update_ctx *update)
{
    const lsext_queue_attributes *queue = &update->queue;
    proto_tree *tree = update->queue_length_tree;
    if (!queue->length.known || !queue->depth.known)
        return;
    if (tree && queue->depth.value) {
        double fill = 100.0 * queue->length.value / queue->depth.value;
        proto_item_set_generated(lsext_add_real(decode, tree, hf_fill, update->queue_length, fill));
        if (decode->wants_labels)
            proto_item_append_text(tree, " (%.1f%% full)", fill);
    }
    /* The draft, 2.2.3: a queue that is longer than its depth drops packets. */
    if (queue->length.value > queue->depth.value && !update->withdraws_only)
        lsext_break_rule(decode, tree, &LSEXT_RULE_QUEUE_OVERFLOW, OVERFLOW_TEXT,
                         queue->length.value, queue->depth.value,
                         packets_hint("the length", queue->length.value, queue->depth.value).text);
}

lsext_violation lsext_overflow_violation(lsext_arena *arena, guint32 length, guint32 depth)
{
    return (lsext_violation){LSEXT_RULE_QUEUE_OVERFLOW.registration.eiinfo.name, LSEXT_WARNING,
                             lsext_printf(arena, OVERFLOW_TEXT, length, depth,
                                          packets_hint("the length", length, depth).text)};
}

void lsext_forget_overflow(lsext_record *record)
{
    GList *last = record->violations.tail; /* it is raised after all others */
    if (last && ((const lsext_violation *)last->data)->rule ==
                    LSEXT_RULE_QUEUE_OVERFLOW.registration.eiinfo.name)
        g_queue_unlink(&record->violations, last);
}

/* clang-format off */
static const lsext_usual_tlv node_descriptors[] = {
    {LSEXT_BGPLS_TLV_AS, 4, false}, {LSEXT_BGPLS_TLV_IGP_ROUTER_ID, 0, false}, {0}};
static const lsext_usual_tlv link_descriptors[] = {
    {LSEXT_BGPLS_TLV_LINK_IDS, 8, false}, {LSEXT_BGPLS_TLV_IPV4_INTERFACE, 4, false},
    {LSEXT_BGPLS_TLV_IPV4_NEIGHBOR, 4, false}, {0}};
static const lsext_usual_tlv none[] = {{0}};

/* RFC 7752, 3.1: a list may have TLVs that are unknown. */
#define LAID_OTHERS(depth) {LSEXT_LAID(depth, TLVS, 16, "the list of other TLVs"), .usual = none}
#define LAID_ID(depth) \
    LAID_OTHERS(depth), \
    {LSEXT_LAID(depth, TYPE, 16, "the Queue ID sub-TLV")}, \
    {LSEXT_LAID((depth) + 1, LENGTH, 16, "the Queue ID's length")}, \
    {LSEXT_LAID((depth) + 2, NUMBER, 32, "the Queue ID"), .is_essential = true}, \
    LAID_OTHERS(depth)
#define LAID_QUEUE \
    {LSEXT_LAID(0, TYPE, 16, "the Queue Descriptors TLV")}, \
    {LSEXT_LAID(1, LENGTH, 16, "the Queue Descriptors' length")}, \
    LAID_ID(2)
#define LAID_NODE(type, side) \
    {LSEXT_LAID(0, TYPE, 16, "the " side " Node Descriptors TLV"), .least = (type), .most = (type)}, \
    {LSEXT_LAID(1, LENGTH, 16, "the " side " Node Descriptors' length")}, \
    {LSEXT_LAID(2, TLVS, 16, "the " side " Node's sub-TLVs"), .usual = node_descriptors}
#define LAID_HEAD \
    {LSEXT_LAID(0, LIST, 64, "the route distinguisher"), .is_outer = true}, \
    {LSEXT_LAID(0, NUMBER, 8, "the Protocol-ID"), .least = LSEXT_BGPLS_PROTOCOL_ISIS_L1, \
     .most = LSEXT_BGPLS_PROTOCOL_SR}, \
    {LSEXT_LAID(0, NUMBER, 64, "the Identifier")}
#define LAID_LINK \
    LAID_NODE(LSEXT_BGPLS_TLV_LOCAL_NODE, "Local"), \
    LAID_NODE(LSEXT_BGPLS_TLV_REMOTE_NODE, "Remote"), \
    {LSEXT_LAID(0, TLVS, 16, "the list of link descriptors"), .usual = link_descriptors}
#define LAYOUT(place, section, ...) \
    {(const lsext_layout_field[]){__VA_ARGS__, {0}}, LSEXT_IN_##place, \
     .clause = "draft-li-idr-bgpls-flow-queue-00, section " section
#define NUMBER_LAYOUTS(place, section, bits, name) { \
    LAYOUT(place, section, {LSEXT_LAID(0, NUMBER, bits, name), .is_essential = true}), \
    .is_featureless = true}, {0}}

/* TLVs ascend, so the Queue Descriptors come first if their type is below 256. */
static const lsext_layout nlri_layouts[] = {
    LAYOUT(UPDATE, "2.1", LAID_HEAD, LAID_LINK, LAID_QUEUE, LAID_OTHERS(0))},
    LAYOUT(UPDATE, "2.1", LAID_HEAD, LAID_QUEUE, LAID_LINK)},
    {0}};
static const lsext_layout descriptors_layouts[] = {
    LAYOUT(NLRI, "2.1.1", LAID_ID(0)), .is_featureless = true}, {0}};
static const lsext_layout id_layouts[] = NUMBER_LAYOUTS(DESCRIPTORS, "2.1.1", 32, "the Queue ID");
static const lsext_layout depth_layouts[] = NUMBER_LAYOUTS(ATTRIBUTE, "2.2.1", 32, "the number");
static const lsext_layout precedence_layouts[] =
    NUMBER_LAYOUTS(ATTRIBUTE, "2.2.2", 8, "the number");
static const lsext_layout length_layouts[] =
    NUMBER_LAYOUTS(ATTRIBUTE, "2.2.3", 32, "the number");
/* clang-format on */

#define ATTRIBUTE(title, size, hf, its_layouts)                                                    \
    {                                                                                              \
        .name = (title), .decode = decode_attribute, .bad_length = &LSEXT_RULE_QUEUE_LENGTH,       \
        .length = (size), .tag = LSEXT_TAG_QUEUE, .marker = &hf_queue, .field = &(hf),             \
        .layouts = (its_layouts)                                                                   \
    }

const lsext_decoder lsext_queue_nlri_decoder = {.name = "Queue-Link NLRI",
                                                .layouts = nlri_layouts,
                                                .decode = decode_nlri,
                                                .bad_length = &LSEXT_RULE_LS_TOO_SHORT,
                                                .progressive = true,
                                                .tag = LSEXT_TAG_QUEUE,
                                                .marker = &hf_queue,
                                                .registers = register_fields};
const lsext_decoder lsext_queue_descriptors_decoder = {.name = "Queue Descriptors",
                                                       .layouts = descriptors_layouts,
                                                       .decode = decode_queue_descriptors,
                                                       .progressive = true,
                                                       .is_unique = true};
const lsext_decoder lsext_queue_id_decoder = {.name = "Queue ID",
                                              .layouts = id_layouts,
                                              .decode = decode_id,
                                              .bad_length = &LSEXT_RULE_QUEUE_LENGTH,
                                              .length = 4};
const lsext_decoder lsext_queue_depth_decoder =
    ATTRIBUTE("Queue Depth", 4, hf_depth, depth_layouts);
const lsext_decoder lsext_queue_precedence_decoder =
    ATTRIBUTE("Queue Precedence", 1, hf_precedence, precedence_layouts);
const lsext_decoder lsext_queue_length_decoder =
    ATTRIBUTE("Queue Length", 4, hf_length, length_layouts);
