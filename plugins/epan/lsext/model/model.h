/* SPDX-License-Identifier: GPL-2.0-or-later */
/* All that is kept of a capture for one report. */
#ifndef LSEXT_MODEL_MODEL_H
#define LSEXT_MODEL_MODEL_H

#include "model/evidence.h"
#include "model/lsdb.h"
#include "model/queues.h"

typedef enum {
    LSEXT_KEEP_LSDB = 1 << 0,
    LSEXT_KEEP_QUEUES = 1 << 1,
    LSEXT_KEEP_VIOLATIONS = 1 << 2,
    LSEXT_KEEP_EVIDENCE = 1 << 3,
} lsext_model_part;

/* Ready when zeroed. */
typedef struct {
    lsext_lsdb lsdb;
    lsext_queues queues;
    lsext_findings violations;
    lsext_evidence evidence;
    guint64 queue_nlris_seen;
} lsext_model;

/* `parts` is a set of lsext_model_part. */
void lsext_model_add(lsext_model *model, guint parts, const lsext_record *record);
void lsext_model_clear(lsext_model *model);

#endif
