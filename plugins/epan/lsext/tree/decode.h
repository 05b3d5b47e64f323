/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The state of decoding one LSP, or the BGP messages of one TCP payload. */
#ifndef LSEXT_TREE_DECODE_H
#define LSEXT_TREE_DECODE_H

#include "model/data/record.h"
#include "tree/rules.h"

/* What the Info column says about a message. */
typedef enum {
    LSEXT_TAG_FLEXE = 1 << 0,
    LSEXT_TAG_LINK_ATTR = 1 << 1,
    LSEXT_TAG_PHYS = 1 << 2,
    LSEXT_TAG_BUNDLE = 1 << 3,
    LSEXT_TAG_VTN = 1 << 4,
    LSEXT_TAG_QUEUE = 1 << 5,
    LSEXT_TAG_OTHER = 1 << 6, /* for an extension with no tag of its own */
} lsext_tag;

/* What a scan for extensions can find. */
typedef enum {
    LSEXT_FOUND_EXTENSION = 1 << 0,
    LSEXT_FOUND_UNASSIGNED = 1 << 1, /* a code point, which may be an extension's too */
} lsext_found;

/* The list of TLVs that is being read. */
typedef struct {
    lsext_place place;
    guint prefix_size;           /* before each TLV */
    int outer_count;             /* the entries that a layout's outer list has here */
    lsext_extension_set lacking; /* the extensions that it should hold, and does not */
    bool is_misframed;           /* an element's length was wrong, so the rest is not TLVs */
} lsext_tlv_list;

typedef struct lsext_decode {
    lsext_bytes bytes;
    tvbuff_t *tvb;
    packet_info *pinfo;
    const lsext_settings *settings;
    lsext_rulings rulings;

    /* Where results go. A decode for the reports, or a trial, has no tree. */
    /* The built-in dissector's node for each LSP or BGP message, if they are shown. */
    wmem_array_t *builtin_messages;
    proto_tree *loose_tree; /* for nodes with no place of their own; NULL with no tree */
    bool wants_fields;
    bool wants_labels;
    bool wants_only_tags; /* nobody reads fields or expert items */
    bool silent;          /* raises no expert item; a record still gets the violations */
    bool is_trial;        /* looks for no near misses */
    bool discovering;     /* tries elements on free code points as each extension */
    /* Set while discovering in IS-IS. A trial runs the decoders, so they cannot call it by name. */
    void (*try_subtlv)(struct lsext_decode *decode, const lsext_tlv *tlv, const void *link_ctx);
    lsext_record *record;
    bool wants_contents; /* fills the record's advertisement, and not its violations */

    lsext_tlv_list list;
    struct lsext_cause *cause; /* of the innermost element that has a layout */

    /* What the decode has found so far. */
    guint tags;            /* lsext_tag */
    guint open_containers; /* lsext_container */
    lsext_rule_set broken;
    bool is_cut_short;
    guint malformed_count;
    bool has_resemblance; /* an element that a preference could give to an extension */
} lsext_decode;

/* Starts a list inside the one that is being read. Returns that one, to be put back after it. */
static inline lsext_tlv_list lsext_enter_list(lsext_decode *decode, lsext_place place)
{
    lsext_tlv_list outer = decode->list;
    decode->list = (lsext_tlv_list){.place = place, .is_misframed = outer.is_misframed};
    return outer;
}

/* A copy that shows, raises and records nothing, to see which rules an element would break. */
static inline lsext_decode lsext_decode_trial(const lsext_decode *decode)
{
    return (lsext_decode){.bytes = decode->bytes,
                          .tvb = decode->tvb,
                          .pinfo = decode->pinfo,
                          .settings = decode->settings,
                          .rulings = decode->rulings,
                          .silent = true,
                          .is_trial = true};
}

/* Raises the rule's expert item on `item`, which may be NULL. */
void lsext_break_rule(lsext_decode *decode, proto_item *item, lsext_rule *rule, const char *format,
                      ...) G_GNUC_PRINTF(4, 5);
/* The same with its cause, which may be NULL, found already. */
void lsext_raise_rule(lsext_decode *decode, proto_item *item, lsext_rule *rule, const char *symptom,
                      const struct lsext_cause *cause);

#endif
