/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An element's value as a table of fields, from which its near misses are derived. */
#ifndef LSEXT_LAYOUT_LAYOUT_H
#define LSEXT_LAYOUT_LAYOUT_H

#include "base/places.h"
#include "base/settings.h"

#define LSEXT_MAX_FIELDS 18
#define LSEXT_MAX_LAYOUTS 4 /* of one element, all in one place */

typedef enum {
    LSEXT_FIELD_END,
    LSEXT_FIELD_GROUP,  /* has no bits of its own */
    LSEXT_FIELD_OPAQUE, /* any value is as likely as another */
    LSEXT_FIELD_NUMBER, /* from `least` to `most`, and more likely small */
    LSEXT_FIELD_FLAGS,  /* has all bits of `least`, and only bits of `most` */
    LSEXT_FIELD_TYPE,   /* of a TLV: from `least` to `most`, or any free one if those are 0 */
    LSEXT_FIELD_LENGTH, /* the octets of the fields below it */
    LSEXT_FIELD_COUNT,  /* the entries of the next list */
    LSEXT_FIELD_LIST,   /* at least `least` entries of `bits` each */
    LSEXT_FIELD_TLVS,   /* any number of TLVs, whose types and lengths have `bits` each */
} lsext_field_kind;

/* A TLV that is expected in a list. An array of them ends with type 0. */
typedef struct {
    guint16 type;
    guint8 size; /* 0 if it varies */
    bool is_bandwidth;
} lsext_usual_tlv;

/* A field holds those that follow it at a greater depth. */
typedef struct {
    guint8 depth;
    lsext_field_kind kind;
    const char *name; /* as the subject of a sentence: "the Flags field" */
    guint8 bits;
    guint32 least, most;
    guint8 usual_least; /* of a number whose usual values start above 0 */
    bool is_essential;  /* without it, only much other evidence is a sign of the element */
    bool is_outer;      /* a list whose count is given by what is around the element */
    bool starts_repeat; /* it and the fields after it come once or more; not for the first */
    const lsext_usual_tlv *usual; /* a list of TLVs must have them */
} lsext_layout_field;

/* The start of an initializer of an lsext_layout_field, to which other members may be added. */
#define LSEXT_LAID(at_depth, of_kind, width, title)                                                \
    .depth = (at_depth), .kind = LSEXT_FIELD_##of_kind, .bits = (width), .name = (title)

/* One way to lay out an element. An element has several if its draft can be read in several ways,
 * and the first is lsext's default. An array of them ends with one that has no fields. */
typedef struct {
    const lsext_layout_field *fields;
    lsext_place place;
    const char *clause;  /* where the draft gives it */
    const char *ruling;  /* NULL, or what sets it apart: "lsext.flexe_layout:figure" */
    bool is_featureless; /* has too few fixed bits to be known without its context */
} lsext_layout;

static inline bool lsext_is_one_field(const lsext_layout *layout)
{
    return layout->fields[1].kind == LSEXT_FIELD_END;
}

#endif
