/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/model.h"

#include "model/ted/tracker.h"

/* The TED and the areas of one database, once a report has asked for them. */
typedef struct {
    lsext_ted_tracker *tracker;
    lsext_area_set *area_set;
    lsext_prefix_table *prefixes; /* NULL until a report asks */
    guint64 frames_begun;         /* when the areas were computed */
} cached_areas;

lsext_model *lsext_model_new(guint parts, const lsext_settings *settings)
{
    lsext_model *model = g_new0(lsext_model, 1);
    model->parts = parts;
    model->settings = settings;
    lsext_lsdb_init(&model->lsdb);
    lsext_adj_ribs_init(&model->adj_ribs, &model->queues);
    lsext_sessions_init(&model->sessions, &model->adj_ribs);
    return model;
}

static void free_cached_areas(void *data)
{
    cached_areas *cached = data;
    lsext_prefix_table_free(cached->prefixes);
    lsext_area_set_free(cached->area_set);
    lsext_tracker_free(cached->tracker);
    g_free(cached);
}

void lsext_model_free(lsext_model *model)
{
    g_slist_free_full(model->cached_areas, free_cached_areas);
    lsext_departures_free(model->departures);
    lsext_lsdb_clear(&model->lsdb);
    lsext_connections_clear(&model->connections);
    lsext_sessions_clear(&model->sessions);
    lsext_adj_ribs_clear(&model->adj_ribs);
    lsext_queues_clear(&model->queues);
    lsext_findings_clear(&model->violations);
    lsext_findings_clear(&model->unread);
    lsext_findings_clear(&model->unread_of_queues);
    lsext_trial_log_clear(&model->trial_log);
    lsext_undecoded_log_clear(&model->undecoded);
    g_free(model->stopped);
    g_free(model);
}

void lsext_model_begin_frame(lsext_model *model, lsext_frame_time at)
{
    if (at.frame == model->frame_in_hand)
        return;
    for (const GSList *next = model->frame_watchers; next; next = next->next) {
        const lsext_frame_watcher *watcher = next->data;
        watcher->notify(watcher->data, at);
    }
    model->frame_in_hand = at.frame;
    model->frames_begun++;
}

void lsext_model_stop(lsext_model *model, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!model->stopped)
        model->stopped = g_strdup_vprintf(format, arguments);
    va_end(arguments);
}

void lsext_model_exceeds(lsext_model *model, const char *what)
{
    lsext_model_stop(model, "The capture has more than %s, which is lsext's limit", what);
}

void lsext_model_add(lsext_model *model, const lsext_record *record, const char *subject)
{
    if (model->parts & LSEXT_KEEP_VIOLATIONS)
        LSEXT_EACH (const lsext_violation, violation, &record->violations)
            lsext_findings_note_frame(&model->violations, violation, subject, record->at.frame);
    if (model->parts & LSEXT_KEEP_TRIALS)
        lsext_trial_log_add(&model->trial_log, record);
    if (record->undecoded.length && (model->parts & (LSEXT_KEEP_VIOLATIONS | LSEXT_KEEP_TRIALS)))
        lsext_undecoded_log_add(&model->undecoded, record);
}

static cached_areas *cached_areas_of(lsext_model *model, lsext_database *database)
{
    for (const GSList *at = model->cached_areas; at; at = at->next)
        if (((cached_areas *)at->data)->tracker->ted->database == database)
            return at->data;
    cached_areas *cached = g_new0(cached_areas, 1);
    cached->tracker = lsext_tracker_new(database, NULL, NULL);
    model->cached_areas = g_slist_prepend(model->cached_areas, cached);
    return cached;
}

const lsext_area_set *lsext_model_area_set(lsext_model *model, lsext_database *database)
{
    cached_areas *cached = cached_areas_of(model, database);
    cached->tracker->ted->departures = model->departures;
    /* A later frame may have added a note, and changed nothing else. */
    if (lsext_tracker_renew_frames(cached->tracker) || !cached->area_set ||
        cached->frames_begun != model->frames_begun) {
        g_clear_pointer(&cached->prefixes, lsext_prefix_table_free);
        lsext_area_set_free(cached->area_set);
        cached->area_set = lsext_area_set_new(cached->tracker->ted);
        cached->frames_begun = model->frames_begun;
    }
    return cached->area_set;
}

const lsext_prefix_table *lsext_model_prefixes(lsext_model *model, const lsext_area_set *area_set)
{
    cached_areas *cached = cached_areas_of(model, area_set->ted->database);
    if (!cached->prefixes)
        cached->prefixes = lsext_prefix_table_new(area_set);
    return cached->prefixes;
}
