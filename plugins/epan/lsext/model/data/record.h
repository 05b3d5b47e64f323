/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the decoders learn from one LSP or BGP message, when they read it for the reports. */
#ifndef LSEXT_MODEL_DATA_RECORD_H
#define LSEXT_MODEL_DATA_RECORD_H

#include "base/settings.h"
#include "model/data/findings.h"
#include "model/data/ls_data.h"

/* The result of trying to decode one element as one extension, to guess code points. */
typedef struct {
    lsext_extension extension;
    guint16 code;
    bool fits;         /* under the rulings in force (docs/rulings.md) */
    bool fits_other;   /* under the extension's other ruling */
    bool is_near_miss; /* so it fits under neither */
    bool distinctive;  /* would hardly fit by chance */
    guint16 nlri_type; /* queue attributes: the NLRI beside them */
    guint32 queue;     /* queue attributes: a hash of that NLRI */
    guint32 value;     /* queue attributes: the value; physical sub-TLV: the flag width */
} lsext_trial;

/* Ready when zeroed, but for its arena. */
typedef struct {
    lsext_frame_time at;
    lsext_sender_id sender;
    lsext_advertisement *adv; /* NULL unless the link-state data is wanted */
    GQueue violations;        /* lsext_violation */
    GQueue trials;            /* lsext_trial */
    GQueue undecoded;         /* lsext_undecoded */
    GQueue unread;            /* lsext_unread_element, unless they go to `adv` */
    lsext_arena *arena;
} lsext_record;

#define LSEXT_RECORD_APPEND(record, list, type) LSEXT_APPEND((record)->arena, list, type)

#endif
