/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One TLV being decoded: checked reading of its value, and adding it to the tree. Nothing here
 * throws, so the next element is decoded even if this one is malformed. */
#ifndef LSEXT_TREE_ELEMENT_H
#define LSEXT_TREE_ELEMENT_H

#include "layout/layout.h"
#include "tree/decode.h"
#include "tree/fields.h"

typedef struct lsext_element lsext_element;

/* The elements that may not be inside one of their own kind, or they could nest without end. */
typedef enum {
    LSEXT_CONTAINER_ASLA = 1 << 0,
    LSEXT_CONTAINER_PHYS = 1 << 1,
    LSEXT_CONTAINER_MEMBER = 1 << 2,
} lsext_container;

/* How to decode one type of element. */
typedef struct {
    const char *name;
    void (*decode)(lsext_element *element);
    void (*registers)(void);     /* an extension's fields and rules; several may share one */
    const lsext_layout *layouts; /* from which its near misses are derived; may be NULL */
    lsext_rule *bad_length;      /* NULL for the general rule, OVERRUN */
    const int *marker;           /* a hidden field that says the extension is there */
    const int *field;            /* for decode functions that serve several fields */
    guint length;                /* of a fixed-size value; 0 if it varies */
    lsext_container container;
    lsext_tag tag;
    bool adds_tags;   /* its value may add a tag, so it is decoded even for tags alone */
    bool progressive; /* decodes as far as a cut-short capture goes, rather than all or nothing */
    bool is_unique;   /* may not repeat in a BGP-LS NLRI */
} lsext_decoder;

struct lsext_element {
    lsext_decode *decode;
    const lsext_decoder *decoder;
    lsext_tlv tlv;
    lsext_span rest;  /* the part of the value not read yet */
    proto_tree *tree; /* also the element's item; NULL if nobody reads its fields */
    void *parent_ctx; /* the enclosing list's state, of the type that the decoder expects */
};

#define EXTENSION(constant, preference, registry, code, decoder, title)                            \
    extern const lsext_decoder lsext_##decoder##_decoder;
#include "base/extensions.def"
#undef EXTENSION

/* Shows a type that lsext does not know as bytes. */
extern const lsext_decoder lsext_other_decoder;

extern int lsext_ett_detail;
extern lsext_rule LSEXT_RULE_OVERRUN;

void lsext_element_register(void);

/* Takes the table of the drafts' decoders from extensions.c, so that this folder names none. */
void lsext_set_extension_decoders(const lsext_decoder *const decoders[LSEXT_EXTENSION_END]);

/* NULL for LSEXT_NO_EXTENSION. */
const lsext_decoder *lsext_extension_decoder(lsext_extension extension);

/* A node over the captured part of a span. */
proto_tree *lsext_add_subtree(lsext_decode *decode, proto_tree *parent, lsext_span span,
                              const char *label);

/* An element with no node. A NULL decoder is that of a type which lsext does not know. */
static inline lsext_element lsext_element_of(lsext_decode *decode, const lsext_tlv *tlv,
                                             const lsext_decoder *decoder, void *parent_ctx)
{
    return (lsext_element){
        decode, decoder ? decoder : &lsext_other_decoder, *tlv, tlv->value, NULL, parent_ctx};
}

/* Adds the element's type and length. */
void lsext_show_header(lsext_element *element);

/* Gives the element a new last node of `parent`, with its type and length. */
void lsext_element_open(lsext_element *element, proto_tree *parent);

/* Checks the value's length and runs the decoder on it. False if it was not decoded. */
bool lsext_element_decode(lsext_element *element);

/* Opens and decodes a TLV inside the parent's value. */
bool lsext_decode_child(const lsext_element *parent, const lsext_tlv *tlv,
                        const lsext_decoder *decoder, void *parent_ctx);

/* Raises a rule on the element. */
#define LSEXT_BREAK(element, rule, ...)                                                            \
    lsext_break_rule((element)->decode, (element)->tree, &LSEXT_RULE_##rule, __VA_ARGS__)

void lsext_append_label(proto_item *item, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Appends to the element's label. The arguments are evaluated only if someone reads labels. */
#define LSEXT_LABEL(element, ...)                                                                  \
    do {                                                                                           \
        if ((element)->decode->wants_labels && (element)->tree)                                    \
            lsext_append_label((element)->tree, __VA_ARGS__);                                      \
    } while (0)

/* Whether `size` more octets can be read. If not, says why and gives up the rest of the value. */
bool lsext_need(lsext_element *element, guint size, const char *what);

/* Whether the whole value is captured. If not, says so and gives up the rest of it. */
bool lsext_need_whole(lsext_element *element);

/* Shows the next octets as plain bytes and moves past them. */
void lsext_skip(lsext_element *element, guint size);

static inline void lsext_skip_rest(lsext_element *element)
{
    lsext_skip(element, lsext_span_size(element->rest));
}

/* Reports any octets that are left after the TLVs that end a value. True if there are none. */
bool lsext_finish_tlvs(lsext_element *element, lsext_tlv_width width);

static inline bool lsext_is_whole(const lsext_element *element)
{
    return lsext_captured(&element->decode->bytes, element->tlv.value.end);
}

static inline bool lsext_next_tlv(lsext_element *element, lsext_tlv_width width, lsext_tlv *tlv)
{
    return lsext_tlv_next(&element->decode->bytes, &element->rest, width, tlv);
}

/* Whether the field is worth adding: the tree is shown, or a filter or a column names it. */
static inline bool lsext_is_read(const lsext_element *element, int field)
{
    return element->tree && (element->decode->wants_labels || lsext_is_referenced(field));
}

/* The following do not check: lsext_need, or the decoder's fixed length, must have shown that the
 * octets are there. */

static inline guint64 lsext_peek(const lsext_element *element, guint size)
{
    return lsext_uint(&element->decode->bytes, element->rest.offset, size);
}

/* Adds a field over the next octets, without moving past them. */
static inline proto_item *lsext_show(const lsext_element *element, int field, guint size)
{
    if (!lsext_is_read(element, field))
        return element->tree; /* as libwireshark does, so that what is below it can be added */
    return proto_tree_add_item(element->tree, field, element->decode->tvb,
                               (int)element->rest.offset, (int)size, ENC_BIG_ENDIAN);
}

/* Adds a field and moves past it. Returns its last 8 octets. */
static inline guint64 lsext_take(lsext_element *element, int field, guint size)
{
    guint64 value = lsext_peek(element, size);
    lsext_show(element, field, size);
    element->rest.offset += size;
    return value;
}

/* Adds a field of flags with a subtree of its bits, and moves past it. */
guint lsext_take_flags(lsext_element *element, int field, guint size, int *const *bits);

/* Reads the next 32-bit words into the record, without moving. Empty if they are not wanted. */
lsext_words lsext_record_words(const lsext_element *element, guint count);

/* Adds a floating-point field, with its unit, over a span. `tree` may be NULL. */
proto_item *lsext_add_real(const lsext_decode *decode, proto_tree *tree, int field, lsext_span span,
                           double value);

/* Adds a generated number over a span. */
void lsext_add_generated(const lsext_element *element, int field, lsext_span span, guint32 value);

#endif
