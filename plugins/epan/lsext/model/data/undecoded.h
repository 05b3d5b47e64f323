/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An element that lsext has not decoded, and what it may be. */
#ifndef LSEXT_MODEL_DATA_UNDECODED_H
#define LSEXT_MODEL_DATA_UNDECODED_H

#include "base/places.h"
#include "base/settings.h"
#include "base/wire.h"
#include "model/data/findings.h"

/* One that is an extension, or TLV 25, as far as lsext can tell. An answer that reads such
 * elements lacks it. */
typedef struct {
    lsext_place place;
    guint16 code;
    lsext_extension extension; /* none for TLV 25 */
    bool is_malformed;         /* it is at its own code point */
    guint32 frame;             /* set when the TED is built */
} lsext_unread_element;

/* Adds the note that says so. */
lsext_finding *lsext_add_unread_note(lsext_findings *notes, const lsext_unread_element *element,
                                     const char *senders);

typedef struct {
    lsext_extension extension; /* or none */
    lsext_extension or_else;   /* another that it resembles as much */
    guintptr mistake_id;       /* the same for one mistake in one layout; 0 for an exact fit */
    int evidence;
    bool is_strong;              /* chance would never give that evidence */
    const char *because;         /* the mistake in words */
    const char *clause, *ruling; /* as in lsext_layout */
    const char *other_clause;    /* of `or_else` */
} lsext_resemblance;

typedef struct {
    lsext_place place;
    guint16 code;
    guint length;      /* as announced */
    lsext_bytes value; /* as far as it is captured */
    lsext_resemblance resemblance;
} lsext_undecoded;

#endif
