/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The mistakes that implementers make, and the variants of a layout that each gives. */
#ifndef LSEXT_LAYOUT_VARIANTS_H
#define LSEXT_LAYOUT_VARIANTS_H

#include "layout/layout.h"

typedef enum {
    LSEXT_NO_MISTAKE,
    LSEXT_LEFT_OUT,
    LSEXT_BOTH_LEFT_OUT, /* a type and its length, or a length and its count */
    LSEXT_BARE,          /* a TLV is left out, but for its essential field */
    LSEXT_FLAG_CLEAR,    /* that announces a part which is there */
    LSEXT_ADDED,
    LSEXT_WIDTH,
    LSEXT_ORDER,
    LSEXT_BYTE_ORDER,
    LSEXT_VALUE,    /* a fixed or reserved field has another value */
    LSEXT_MISCOUNT, /* a length or a count says something else than it should */
    /* These are made in each TLV of a list: */
    LSEXT_NO_TLV_LENGTHS,
    LSEXT_NO_TLV_HEADERS,
    LSEXT_TLV_HEADERS_COUNTED,
    LSEXT_TLV_WORDS_COUNTED,
    LSEXT_TLV_HEADER_WIDTH,
    LSEXT_TLV_SIZE,
} lsext_mistake;

/* Whether the decoder of the drafted layout would read some field from other bits. */
static inline bool lsext_shifts_fields(lsext_mistake mistake)
{
    return mistake != LSEXT_NO_MISTAKE && mistake != LSEXT_VALUE && mistake != LSEXT_MISCOUNT &&
           mistake != LSEXT_TLV_SIZE;
}

/* A field as a variant has it. */
typedef struct {
    const lsext_layout_field *drafted;
    lsext_mistake mistake;
    guint8 depth;
    guint8 bits;
    guint8 swapped_size; /* the octets from here on that are in reverse order */
} lsext_variant_field;

typedef struct {
    const lsext_layout *layout;
    lsext_mistake mistake;
    /* The field that has the mistake, or that follows the added one; NULL at the end. */
    const lsext_layout_field *field;
    const lsext_layout_field *other; /* that it has passed, or is left out with */
    enum {
        LSEXT_BEFORE,
        LSEXT_AFTER,
        LSEXT_EXCHANGED
    } order;         /* of the field and `other` */
    guint8 distance; /* how many fields lie between those two */
    bool lacks_essential;
    bool lacks_list;      /* so the right size is unknown */
    guint8 bits;          /* added, or the field's new width */
    guint8 first_changed; /* the fields before this index are as drafted */
    guint8 repeats_from;
    guint8 count;
    lsext_variant_field fields[LSEXT_MAX_FIELDS + 2]; /* with an added one, and an end */
} lsext_variant;

typedef LSEXT_SLICE(const lsext_variant) lsext_variants;

/* Aborts unless an element's layouts keep to layout.h. */
void lsext_assert_layouts(const lsext_layout *layouts);

/* The layout as drafted, and then with each mistake, by ascending `first_changed`. They are made
 * on first use, and kept until lsext_variants_shut_down. */
lsext_variants lsext_variants_of(const lsext_layout *layout);
void lsext_variants_shut_down(void);

#endif
