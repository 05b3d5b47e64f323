/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Misreadings: the mistakes of encoding that turn a sensible value into an impossible one. A rule
 * that has fired asks here whether one of them explains its value, and adds the answer to its
 * message. Nothing else ever uses the value that was probably meant. */
#ifndef LSEXT_MODEL_DATA_MISREADING_H
#define LSEXT_MODEL_DATA_MISREADING_H

#include "model/data/plausible.h"

/* What the value would have to be. Bandwidths are in Mbit/s. */
typedef struct {
    double least, most;
    double expected;    /* the likeliest value, or 0 */
    bool is_configured; /* someone chose the value, so it is round unless it is the expected one */
    bool (*accepts)(guint32 rounded, const void *data); /* a further test, or NULL */
    const void *data;
} lsext_sensible;

static inline lsext_sensible lsext_exactly(double value)
{
    return (lsext_sensible){.least = value, .most = value, .expected = value};
}

static inline lsext_sensible lsext_at_most(double most)
{
    return (lsext_sensible){.most = most};
}

/* What a maximum or a utilization can be within `limit`, which may be unknown or implausible. */
lsext_sensible lsext_sensible_maximum(lsext_bandwidth limit);
lsext_sensible lsext_sensible_utilization(lsext_bandwidth limit);
/* What a maximum can be that must hold this much. */
lsext_sensible lsext_sensible_to_hold(double mbps);

/* A clause to end a message with, such as "; with the byte order swapped, it is 45". It is empty if
 * no misreading makes the value sensible, and names two if they do so equally well. */
typedef struct {
    char text[192];
    guint digits; /* of the bandwidth that was meant: the fewer, the likelier */
} lsext_hint;

/* `subject` names the value in the clause, as "it" does. An integer has 2, 3 or 4 octets. */
lsext_hint lsext_integer_hint(const char *subject, guint32 wire, guint octets,
                              lsext_sensible sensible);
/* For a float of bytes per second (RFC 5305, 3.4). */
lsext_hint lsext_bandwidth_hint(const char *subject, guint32 wire, lsext_sensible sensible);
/* The float for a sum of bandwidths, which was never sent itself. */
guint32 lsext_bandwidth_wire(double mbps);
/* For a value that is no one number, which the caller has swapped and found sensible. */
lsext_hint lsext_swapped_hint(const char *subject, const char *swapped);
/* The colours with the byte order of each word swapped. */
lsext_colors lsext_swapped_colors(lsext_arena *arena, const lsext_colors *colors);

/* Of two values that conflict, either may be the wrong one. A factor of 8 works both ways, and then
 * the rounder result wins. */
static inline lsext_hint lsext_either_hint(lsext_hint likelier, lsext_hint other)
{
    return *likelier.text && !(*other.text && other.digits < likelier.digits) ? likelier : other;
}

#endif
