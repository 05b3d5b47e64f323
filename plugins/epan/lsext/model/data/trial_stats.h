/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How often each code point in a capture has decoded as each extension. The `codepoints` report
 * guesses from these counts. */
#ifndef LSEXT_MODEL_DATA_TRIAL_STATS_H
#define LSEXT_MODEL_DATA_TRIAL_STATS_H

#include "model/data/record.h"

#define LSEXT_TRIAL_FRAMES 16

typedef struct {
    lsext_sender_id id;
    GQueue stats; /* lsext_trial_stats */
} lsext_sender_trials;

/* The trials of one code point as one extension. */
typedef struct {
    const lsext_sender_trials *sender; /* NULL in a sum over senders */
    lsext_extension extension;
    guint16 code;
    guint16 nlri_type; /* of queue attributes */
    guint64 seen;
    guint64 near_misses;
    guint64 fit;          /* under either ruling */
    guint64 distinctive;  /* of those that fit */
    guint64 in_force;     /* fit under the ruling in force alone */
    guint64 other;        /* fit under the other ruling alone */
    guint64 ruled_apart;  /* of those that fit, in a sum: their sender gets a ruling of its own */
    guint64 needs_8_bits; /* physical sub-TLVs that fit that width of flags alone */
    guint64 changes;      /* queue attributes that differ from the same queue's last */
    guint32 largest;      /* value of a queue attribute */
    guint32 first_frame;  /* of one sender's, whether it fits or not */
    lsext_frames frames;  /* the first few that fit */
} lsext_trial_stats;

/* Ready when zeroed. */
typedef struct {
    lsext_arena arena;
    lsext_map *by_sender;
    lsext_map *by_code;
    lsext_map *last_values;
    GQueue senders; /* lsext_sender_trials */
    GQueue list;    /* lsext_trial_stats, of all senders */
} lsext_trial_log;

void lsext_trial_log_add(lsext_trial_log *trial_log, const lsext_record *record);
/* Adds the counts of one code point as one extension to a sum, which may be zeroed. */
void lsext_add_trial_stats(lsext_arena *arena, lsext_trial_stats *sum,
                           const lsext_trial_stats *part);
void lsext_trial_log_clear(lsext_trial_log *trial_log);

#endif
