/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Bounded reading of captured bytes, and the one TLV iterator. */
#ifndef LSEXT_BASE_WIRE_H
#define LSEXT_BASE_WIRE_H

#include <glib.h>
#include <stdbool.h>
#include <string.h>

#define LSEXT_COMPARE(a, b) (((a) > (b)) - ((a) < (b)))
/* In a function that orders by several keys: returns unless they are equal in this one. */
#define LSEXT_ORDER_BY(order)                                                                      \
    do {                                                                                           \
        int decided = (order);                                                                     \
        if (decided)                                                                               \
            return decided;                                                                        \
    } while (0)

typedef struct {
    const guint8 *data;
    guint captured;
} lsext_bytes;

/* What the lengths on the wire announce. It may reach past the captured bytes. */
typedef struct {
    guint offset;
    guint end;
} lsext_span;

/* Octets in each of a TLV's type and length. */
typedef enum {
    LSEXT_TLV_WIDTH_1 = 1,
    LSEXT_TLV_WIDTH_2 = 2,
} lsext_tlv_width;

typedef struct {
    guint start;
    lsext_tlv_width width;
    guint type;
    guint length;     /* as announced */
    lsext_span value; /* clipped to the container */
    guint container_end;
} lsext_tlv;

static inline guint lsext_span_size(lsext_span span)
{
    return span.end - span.offset;
}

static inline bool lsext_captured(const lsext_bytes *bytes, guint end)
{
    return end <= bytes->captured;
}

/* Whether the first `size` octets of the span are both announced and captured. */
static inline bool lsext_holds(const lsext_bytes *bytes, lsext_span span, guint size)
{
    return span.offset + size <= span.end && lsext_captured(bytes, span.offset + size);
}

/* A big-endian integer of up to 8 octets, which the caller knows to be captured. */
static inline guint64 lsext_uint(const lsext_bytes *bytes, guint offset, guint size)
{
    guint64 value = 0;
    for (guint i = 0; i < size; i++)
        value = value << 8 | bytes->data[offset + i];
    return value;
}

static inline bool lsext_tlv_overruns(const lsext_tlv *tlv)
{
    return tlv->length != lsext_span_size(tlv->value);
}

/* Takes an element off the front of `rest` whose captured header ends with its length. */
static inline void lsext_tlv_take(const lsext_bytes *bytes, lsext_span *rest, guint header_size,
                                  lsext_tlv_width width, lsext_tlv *tlv)
{
    guint value = rest->offset + header_size;
    guint length = (guint)lsext_uint(bytes, value - width, width);
    *tlv = (lsext_tlv){rest->offset, width, 0, length, {value, MIN(value + length, rest->end)},
                       rest->end};
    rest->offset = tlv->value.end;
}

/* Takes the next TLV off the front of `rest`. False when no whole header is left in it. */
static inline bool lsext_tlv_next(const lsext_bytes *bytes, lsext_span *rest, lsext_tlv_width width,
                                  lsext_tlv *tlv)
{
    if (!lsext_holds(bytes, *rest, 2 * width))
        return false;
    lsext_tlv_take(bytes, rest, 2 * width, width, tlv);
    tlv->type = (guint)lsext_uint(bytes, tlv->start, width);
    return true;
}

/* Whether whole TLVs fill the span exactly. */
static inline bool lsext_tlvs_fill(const lsext_bytes *bytes, lsext_span span, lsext_tlv_width width)
{
    lsext_tlv tlv;
    while (lsext_tlv_next(bytes, &span, width, &tlv))
        if (lsext_tlv_overruns(&tlv))
            return false;
    return span.offset == span.end;
}

/* A set of 1-octet values, such as the sub-TLV types of a list. */
typedef struct {
    guint32 word[8];
} lsext_octet_set;

static inline bool lsext_octet_set_has(const lsext_octet_set *set, guint8 value)
{
    return set->word[value / 32] >> value % 32 & 1;
}

/* False if the value was there already. */
static inline bool lsext_octet_set_add(lsext_octet_set *set, guint8 value)
{
    bool is_new = !lsext_octet_set_has(set, value);
    set->word[value / 32] |= 1U << value % 32;
    return is_new;
}

#endif
