/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/element.h"

#include <string.h>

#include "base/format.h"
#include "tree/near_miss.h"

/* clang-format off */
#define RULES(RULE) \
    RULE(OVERRUN, "overrun", MALFORMED, "Element runs past the end of its container") \
    RULE(TRUNCATED, "truncated", UNDECODED, "Element is cut short in this capture") \
    RULE(NESTING, "nesting", MUST, "Container inside one of its own kind")
/* clang-format on */
LSEXT_DEFINE_RULES(RULES)

static int ett_element = -1;
int lsext_ett_detail = -1;

static int hf_type;
static int hf_length;
static int hf_value;

void lsext_element_register(void)
{
    static hf_register_info fields[] = {
        LSEXT_FIELD(hf_type, "tlv.type", "Type", FT_UINT16, BASE_DEC),
        LSEXT_FIELD(hf_length, "tlv.length", "Length", FT_UINT16, BASE_DEC),
        LSEXT_FIELD(hf_value, "tlv.value", "Value", FT_BYTES, BASE_NONE),
    };
    static int *subtrees[] = {&ett_element, &lsext_ett_detail};
    LSEXT_REGISTER_FIELDS(fields);
    LSEXT_REGISTER_RULES(RULES);
    proto_register_subtree_array(subtrees, G_N_ELEMENTS(subtrees));
}

static lsext_rule *length_rule(const lsext_decoder *decoder)
{
    return decoder->bad_length ? decoder->bad_length : &LSEXT_RULE_OVERRUN;
}

static int captured_size(const lsext_decode *decode, lsext_span span)
{
    guint captured = decode->bytes.captured;
    return (int)(MIN(span.end, captured) - MIN(span.offset, captured));
}

proto_tree *lsext_add_subtree(lsext_decode *decode, proto_tree *parent, lsext_span span,
                              const char *label)
{
    if (!parent || !decode->wants_labels)
        return parent;
    return proto_tree_add_subtree(parent, decode->tvb, (int)span.offset,
                                  captured_size(decode, span), ett_element, NULL, label);
}

/* Labels are built in many small steps, for which proto_item_append_text is too slow. */
void lsext_append_label(proto_item *item, const char *format, ...)
{
    char text[ITEM_LABEL_LENGTH];
    va_list arguments;
    va_start(arguments, format);
    gsize length = lsext_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    lsext_tree_node_append_label(item, text, length);
}

static void label_other(lsext_element *element)
{
    LSEXT_LABEL(element, " %u", element->tlv.type);
    lsext_skip_rest(element);
}

const lsext_decoder lsext_other_decoder = {.name = "Sub-TLV", .decode = label_other};

void lsext_show_header(lsext_element *element)
{
    element->rest.offset = element->tlv.start;
    lsext_take(element, hf_type, element->tlv.width);
    lsext_take(element, hf_length, element->tlv.width);
}

void lsext_element_open(lsext_element *element, proto_tree *parent)
{
    if (!parent)
        return;
    lsext_span whole = {element->tlv.start, element->tlv.value.end};
    element->tree = lsext_add_subtree(element->decode, parent, whole, element->decoder->name);
    lsext_show_header(element);
}

static void add_marker(const lsext_element *element)
{
    lsext_span whole = {element->tlv.start, element->tlv.value.end};
    proto_item_set_hidden(proto_tree_add_item(element->tree, *element->decoder->marker,
                                              element->decode->tvb, (int)whole.offset,
                                              captured_size(element->decode, whole), ENC_NA));
}

static bool can_decode(lsext_element *element)
{
    const lsext_decoder *decoder = element->decoder;
    guint size = lsext_span_size(element->rest);
    if (lsext_tlv_overruns(&element->tlv)) {
        LSEXT_BREAK(element, OVERRUN, "%s announces %u octets, but its container has %u left",
                    decoder->name, element->tlv.length, size);
        return false;
    }
    if (decoder->length && size != decoder->length) {
        lsext_break_rule(element->decode, element->tree, length_rule(decoder),
                         "%s has %u octets; it must have %u", decoder->name, size, decoder->length);
        return false;
    }
    if (element->decode->open_containers & decoder->container) {
        LSEXT_BREAK(element, NESTING, "%s is inside another one; only the outermost is decoded",
                    decoder->name);
        return false;
    }
    return decoder->progressive || lsext_need_whole(element);
}

static bool run_decoder(lsext_element *element)
{
    lsext_decode *decode = element->decode;
    const lsext_decoder *decoder = element->decoder;
    if (!can_decode(element)) {
        lsext_skip_rest(element);
        return false;
    }
    decode->open_containers |= decoder->container;
    decoder->decode(element);
    decode->open_containers &= ~(guint)decoder->container;
    return true;
}

bool lsext_element_decode(lsext_element *element)
{
    lsext_decode *decode = element->decode;
    const lsext_decoder *decoder = element->decoder;
    decode->tags |= decoder->tag;
    if (decode->wants_only_tags && decoder->tag && !decoder->adds_tags)
        return false;
    if (decoder->marker && lsext_is_read(element, *decoder->marker))
        add_marker(element);
    if (!decoder->layouts || decode->is_trial || decode->wants_only_tags)
        return run_decoder(element);

    lsext_cause cause;
    lsext_open_cause(&cause, element);
    bool is_decoded = run_decoder(element);
    lsext_close_cause(&cause);
    return is_decoded;
}

bool lsext_decode_child(const lsext_element *parent, const lsext_tlv *tlv,
                        const lsext_decoder *decoder, void *parent_ctx)
{
    lsext_element child = lsext_element_of(parent->decode, tlv, decoder, parent_ctx);
    lsext_element_open(&child, parent->tree);
    return lsext_element_decode(&child);
}

static bool need_captured(lsext_element *element, guint end)
{
    if (lsext_captured(&element->decode->bytes, end))
        return true;
    /* The end of the capture cuts every enclosing element too, so only the innermost reports it. */
    if (!element->decode->is_cut_short)
        LSEXT_BREAK(element, TRUNCATED, "%s is cut short: the capture lacks its last %u octets",
                    element->decoder->name,
                    element->tlv.value.end - element->decode->bytes.captured);
    element->decode->is_cut_short = true;
    element->rest.offset = element->rest.end;
    return false;
}

bool lsext_need_whole(lsext_element *element)
{
    return need_captured(element, element->rest.end);
}

bool lsext_need(lsext_element *element, guint size, const char *what)
{
    guint left = lsext_span_size(element->rest);
    if (size <= left)
        return need_captured(element, element->rest.offset + size);
    lsext_break_rule(element->decode, element->tree, length_rule(element->decoder),
                     "%s has %u octets left for its %s; it needs %u", element->decoder->name, left,
                     what, size);
    lsext_skip_rest(element);
    return false;
}

void lsext_skip(lsext_element *element, guint size)
{
    if (size && lsext_holds(&element->decode->bytes, element->rest, size))
        lsext_show(element, hf_value, size);
    element->rest.offset += size;
}

bool lsext_finish_tlvs(lsext_element *element, lsext_tlv_width width)
{
    guint left = lsext_span_size(element->rest);
    if (left == 0 || left >= 2 * width)
        return lsext_need_whole(element);
    LSEXT_BREAK(element, OVERRUN, "%s ends with %u octets, too few for the %u of a TLV header",
                element->decoder->name, left, 2 * width);
    lsext_skip_rest(element);
    return false;
}

guint lsext_take_flags(lsext_element *element, int field, guint size, int *const *bits)
{
    guint flags = (guint)lsext_peek(element, size);
    bool is_read = lsext_is_read(element, field);
    for (int *const *bit = bits; element->tree && !is_read && *bit; bit++)
        is_read = lsext_is_referenced(**bit);
    if (is_read)
        proto_tree_add_bitmask(element->tree, element->decode->tvb, element->rest.offset, field,
                               lsext_ett_detail, bits, ENC_BIG_ENDIAN);
    element->rest.offset += size;
    return flags;
}

lsext_words lsext_record_words(const lsext_element *element, guint count)
{
    const lsext_decode *decode = element->decode;
    return decode->wants_contents ? lsext_read_words(decode->record->arena, &decode->bytes,
                                                     element->rest.offset, count)
                                  : (lsext_words){0};
}

void lsext_add_generated(const lsext_element *element, int field, lsext_span span, guint32 value)
{
    if (lsext_is_read(element, field))
        proto_item_set_generated(proto_tree_add_uint(element->tree, field, element->decode->tvb,
                                                     (int)span.offset, (int)lsext_span_size(span),
                                                     value));
}

proto_item *lsext_add_real(const lsext_decode *decode, proto_tree *tree, int field, lsext_span span,
                           double value)
{
    if (!tree || !(decode->wants_labels || lsext_is_referenced(field)))
        return NULL;
    proto_item *item = proto_tree_add_double(tree, field, decode->tvb, (int)span.offset,
                                             (int)lsext_span_size(span), value);
    if (!LSEXT_REALS_SHOW_UNITS && decode->wants_labels)
        proto_item_append_text(
            item, "%s",
            ((const unit_name_string *)proto_registrar_get_nth(field)->strings)->singular);
    return item;
}
