/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads a value as one variant of a layout, and weighs how well it fits. */
#ifndef LSEXT_LAYOUT_MATCH_H
#define LSEXT_LAYOUT_MATCH_H

#include "base/wire.h"
#include "layout/variants.h"

/* What a wrong length or count turns out to count. */
typedef enum {
    LSEXT_COUNTS_UNKNOWN,
    LSEXT_COUNTS_HEADER, /* its own type and length too */
    LSEXT_COUNTS_ITSELF,
    LSEXT_COUNTS_ENTRIES,
    LSEXT_COUNTS_WORDS,
    LSEXT_COUNTS_BITS,
    LSEXT_COUNTS_OCTETS,       /* a count */
    LSEXT_COUNTS_LIST_ONLY,    /* and not the count before it */
    LSEXT_COUNTS_WITHOUT_TLVS, /* only the fields before them */
    LSEXT_COUNTS_TO_END,       /* of the element */
} lsext_counted;

typedef struct {
    const guint8 *value;
    guint size;
    int outer_count;       /* for a list that `is_outer`; negative if not known */
    guint enterprise_size; /* of the code that starts a private-use value */
} lsext_match_input;

typedef struct {
    bool fits;
    guint unusual_tlvs;
    /* Roughly, -log2 of the chance that another value would fit as well. Zeros count half, since
     * real TLVs are full of them. */
    int evidence;
    int zeros;        /* half of the leading zeros of all fields */
    int discount;     /* the evidence that does not rank a variant, less what only ranks it */
    int missing_bits; /* that the drafted layout would have more; negative if fewer */
    guint furthest;   /* the index of the last field that was reached */
    /* About the mistake, where the variant does not say all: */
    guint64 found, right;
    guint tlv_type;
    lsext_counted counted;
} lsext_match;

/* To rank the variants that fit one value. The same zeros pass for small numbers in many of them,
 * so they count for little, or a large ID would be taken for a shifted small one. */
#define LSEXT_WEIGHT_OF_BIT 6
static inline int lsext_weight(const lsext_match *match)
{
    return LSEXT_WEIGHT_OF_BIT * (match->evidence - match->discount) + match->zeros;
}

static inline int lsext_bit_count(guint64 bits)
{
    int count = 0;
    for (; bits; bits &= bits - 1)
        count++;
    return count;
}

lsext_match lsext_match_variant(const lsext_variant *variant, const lsext_match_input *input);

/* For a length of `length_size` octets, after a type of `type_size`, that is not `right`. */
lsext_counted lsext_length_counts(guint found, guint right, guint type_size, guint length_size);

#endif
