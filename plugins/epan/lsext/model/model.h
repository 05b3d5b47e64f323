/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The model: all that is kept of a capture. The reports of one run share it. */
#ifndef LSEXT_MODEL_MODEL_H
#define LSEXT_MODEL_MODEL_H

#include "model/area/prefix_table.h"
#include "model/bgp/connections.h"
#include "model/data/trial_stats.h"
#include "model/data/undecoded_log.h"
#include "model/departures.h"
#include "model/lsdb/lsdb.h"

/* A report says which parts it needs, and the others are not filled. */
typedef enum {
    LSEXT_KEEP_TED = 1 << 0,
    LSEXT_KEEP_QUEUES = 1 << 1,
    LSEXT_KEEP_VIOLATIONS = 1 << 2,
    LSEXT_KEEP_TRIALS = 1 << 3,
    LSEXT_KEEP_PREFIXES = 1 << 4, /* all of BGP-LS's; an LSP is kept whole anyway */
} lsext_model_part;

/* Is notified when a frame has been read whole and another begins, so it may read the databases. */
typedef struct {
    void (*notify)(void *data, lsext_frame_time next);
    void *data;
} lsext_frame_watcher;

typedef struct {
    guint parts; /* a set of lsext_model_part; it may grow until the first input */
    const lsext_settings *settings;
    bool has_speaker; /* then BGP-LS from any other is passed over */
    lsext_address speaker;
    lsext_frame_time end; /* the last frame so far, of any protocol */
    lsext_clock clock;
    lsext_departures *departures; /* NULL unless a request names a router */

    lsext_lsdb lsdb;
    lsext_connections connections;
    lsext_sessions sessions;
    lsext_adj_ribs adj_ribs;
    lsext_queues queues;
    lsext_findings violations; /* of rules that one PDU breaks by itself */
    lsext_trial_log trial_log;
    lsext_undecoded_log undecoded;   /* kept with the violations or the trials */
    lsext_findings unread_of_queues; /* notes on what the queues may lack */
    guint64 queue_nlris_seen;
    lsext_findings unread; /* notes on input that reached no database; each makes it incomplete */

    char *stopped; /* why no more input is taken, or NULL */

    GSList *frame_watchers; /* lsext_frame_watcher, which their owners add and remove */
    guint32 frame_in_hand;  /* which is before `end` while BGP that was held back is read */
    guint64 frames_begun;
    GSList *cached_areas;
} lsext_model;

lsext_model *lsext_model_new(guint parts, const lsext_settings *settings);
void lsext_model_free(lsext_model *model);

/* Call it before each input, or message that was held back. It tells the frame watchers. */
void lsext_model_begin_frame(lsext_model *model, lsext_frame_time at);

/* For a capture that is past a limit. Its reports fail with this message. */
void lsext_model_stop(lsext_model *model, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The same for "The capture has more than <what>". */
void lsext_model_exceeds(lsext_model *model, const char *what);

/* Keeps the record's violations, trial decodes and undecoded elements. `subject` names what it was
 * read from. */
void lsext_model_add(lsext_model *model, const lsext_record *record, const char *subject);

/* The areas of one of the model's databases as it is now, with its TED. Both are made once, and
 * brought up to date when the database has changed. */
const lsext_area_set *lsext_model_area_set(lsext_model *model, lsext_database *database);
/* The prefix table of what lsext_model_area_set has just returned. It needs LSEXT_KEEP_PREFIXES. */
const lsext_prefix_table *lsext_model_prefixes(lsext_model *model, const lsext_area_set *area_set);

#endif
