/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Asks for one path again after each frame that changes a database, and keeps each new answer. */
#ifndef LSEXT_REPORT_ROUTING_PATH_HISTORY_H
#define LSEXT_REPORT_ROUTING_PATH_HISTORY_H

#include "report/routing/path_rows.h"

/* An answer, from the frame that brought it. */
typedef struct {
    const lsext_value *answer; /* the JSON of `old` and `new` */
    lsext_frame_time at;
    guint32 first_frame; /* of the changes since the path was last asked for */
    const char *cause_id, *cause_name,
        *cause_hostname; /* whose advertisement changed; NULL for several */
    bool is_initial;     /* those were all first advertisements */
} lsext_path_state;

typedef struct lsext_path_history lsext_path_history;

/* The request must outlive it. */
lsext_path_history *lsext_path_history_new(lsext_model *model, const lsext_request *request);
void lsext_path_history_free(lsext_path_history *history);

typedef struct {
    const GQueue *states;   /* lsext_path_state, each unlike the one before */
    const char *error;      /* why the path could never be asked for; else NULL */
    bool has_merged_frames; /* the budget of work did not cover each frame */
} lsext_path_states;

/* With the changes of the last frames. It lasts until more input comes. */
lsext_path_states lsext_path_states_in(lsext_path_history *history, lsext_database *database);

#endif
