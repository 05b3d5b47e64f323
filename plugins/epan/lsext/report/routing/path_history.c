/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/routing/path_history.h"

#include "analysis/forwarding/blocked.h"
#include "base/hash.h"

/* Each answer costs the whole network, so one for each frame would be quadratic. They are paid from
 * a budget, in nodes, links and prefixes, which each change adds to. A burst of changes may spend
 * only a part, so that the first flooding leaves enough for what follows. */
#define FREE_WORK 20000000
#define WORK_FOR_EACH_CHANGE 100
#define WORK_FOR_EACH_BURST 4000000
#define WORK_OF_KEEPING_HOP 100
#define QUIET_TIME LSEXT_SECOND

/* What has changed since the last answer. */
typedef struct {
    guint32 first_frame; /* 0 if nothing has */
    lsext_frame_time last;
    lsext_node_id system;
    bool has_several_systems;
    guint frames, initial_frames; /* with any change; with a first advertisement */
    guint32 last_initial_frame;
} pending_changes;

typedef struct {
    lsext_path_history *history;
    lsext_database *database;
    pending_changes pending, answered; /* the latter led to the last answer */
    GHashTable *fragments;             /* the LSP fragments that have been heard */
    guint64 changes, work, burst_work;
    bool has_merged_frames;

    GQueue states;
    guint64 hash;   /* of the last state */
    GString *error; /* of the last question */
} database_history;

struct lsext_path_history {
    lsext_model *model;
    const lsext_request *request;
    lsext_frame_watcher watcher;
    database_history databases[2];
    lsext_arena arena;
};

static bool is_initial(const pending_changes *changes)
{
    return changes->initial_frames == changes->frames;
}

/* Systems are rebuilt, so what is kept must be copied. */
static void put_kept_id(lsext_value *ids, const lsext_system *system)
{
    lsext_put_string(ids, NULL, lsext_strdup(ids->arena, system->id_text));
}

static void put_way(lsext_value *rows, const lsext_system *source, const lsext_trace *trace)
{
    lsext_value *row = lsext_put_object(rows, NULL);
    lsext_value *routers = lsext_put_array(row, "path");
    lsext_value *links = lsext_put_array(row, "local_ids");
    lsext_value *labels = lsext_put_array(row, "labels");
    GString *shown = g_string_new(source->name);
    put_kept_id(routers, source);
    LSEXT_FOR (const lsext_step, step, trace->steps) {
        const lsext_link *link = step->hop->link;
        const lsext_link_end *end = &link->descriptors.local;
        bool is_parallel = lsext_links_to(link->from, link->to).count > 1;
        if (step->hop->from_lan)
            g_string_append_printf(shown, " (LAN %s)", link->to->system->name);
        else if (is_parallel && end->has_id)
            g_string_append_printf(shown, " (link %u)", end->id);
        else if (is_parallel && lsext_end_address(end))
            g_string_append_printf(shown, " (%s)", lsext_address_text(lsext_end_address(end)).text);
        g_string_append_printf(shown, " > %s", step->hop->neighbor->system->name);
        put_kept_id(routers, step->hop->neighbor->system);
        lsext_put_link_id(links, NULL, end);
        lsext_put_optional(labels, NULL, step->label);
    }
    lsext_put_integer(row, "metric", trace->metric);
    row->shown = lsext_keep_string(row->arena, shown);
}

static lsext_value *keep_answer(database_history *kept, const lsext_system *source,
                                const lsext_paths *paths, const lsext_query *query)
{
    static const char *const keys[] = {"paths", "drops", "loops", "unfinished"};
    const GQueue *traces[] = {&paths->listed, &paths->drops, &paths->loops, &paths->unfinished};
    lsext_arena *arena = &kept->history->arena;
    lsext_value *answer = lsext_new_object(arena);
    lsext_put_boolean(answer, "reachable", paths->count > 0);
    lsext_put_boolean(answer, "computed", paths->is_computed);
    lsext_put_string(answer, "reason", paths->reason ? lsext_strdup(arena, paths->reason) : NULL);
    if (paths->count > 0)
        lsext_put_integer(answer, "metric", paths->metric);
    else
        lsext_put_string(answer, "metric", NULL);
    lsext_put_number(answer, "path_count", paths->count);
    for (guint i = 0; i < G_N_ELEMENTS(keys); i++) {
        lsext_value *rows = lsext_put_array(answer, keys[i]);
        LSEXT_EACH (const lsext_trace, trace, traces[i]) {
            put_way(rows, source, trace);
            kept->work += (guint64)trace->steps.count * WORK_OF_KEEPING_HOP;
        }
    }
    lsext_value *caveats = lsext_put_array(answer, "caveats");
    GQueue texts = query ? lsext_caveat_texts(query->caveats) : (GQueue)G_QUEUE_INIT;
    LSEXT_EACH (const char, text, &texts)
        lsext_put_string(caveats, NULL, lsext_strdup(arena, text));
    return answer;
}

static void add_state(database_history *kept, const lsext_ted *ted, const lsext_value *answer)
{
    lsext_arena *arena = &kept->history->arena;
    const pending_changes *pending = &kept->pending;
    lsext_path_state *state = LSEXT_APPEND(arena, &kept->states, lsext_path_state);
    *state = (lsext_path_state){answer, pending->last, pending->first_frame,
                                .is_initial = is_initial(pending)};
    LSEXT_EACH (const lsext_system, system, &ted->systems) {
        if (system->id == pending->system && !pending->has_several_systems) {
            state->cause_id = lsext_strdup(arena, system->id_text);
            state->cause_name = lsext_strdup(arena, system->name);
            state->cause_hostname = system->hostname ? lsext_strdup(arena, system->hostname) : NULL;
        }
    }
}

static const char *first_blocked(lsext_query *query, const lsext_system *source,
                                 const lsext_destination *destination, const lsext_paths *paths)
{
    GQueue links = lsext_find_blocked(query, query->arena, source, destination, paths);
    const lsext_blocked *first = g_queue_peek_head(&links);
    if (links.length > 1)
        return lsext_printf(query->arena, "%s, and %u more", first->message, links.length - 1);
    return first ? first->message : NULL;
}

/* A router or algorithm that the database lacks just now is one more way to have no path. */
static void ask(database_history *kept, bool is_last)
{
    lsext_path_history *history = kept->history;
    lsext_arena scratch = {0};
    const lsext_area_set *area_set = lsext_model_area_set(history->model, kept->database);
    lsext_report_input input = {.request = history->request,
                                .model = history->model,
                                .database = kept->database,
                                .area_set = area_set,
                                .ted = area_set->ted,
                                .arena = &scratch,
                                .error = g_string_truncate(kept->error, 0)};
    const lsext_system *source = NULL;
    lsext_destination destination;
    lsext_query *query = lsext_query_of(&input, &source);
    bool is_asked = query && lsext_destination_of(&input, query, source, &destination);
    lsext_paths paths = is_asked ? lsext_find_paths(query, &scratch, source, &destination, true)
                                 : (lsext_paths){.is_computed = true, .reason = kept->error->str};
    guint64 hash = lsext_hash_mix(paths.hash, paths.metric), work_before = kept->work;
    /* While the capture's first LSPs come in, the lack of a path says nothing of the network. */
    bool is_too_early =
        !kept->states.length && is_initial(&kept->pending) && paths.count == 0 && !is_last;
    if (!is_too_early && (kept->states.length ? hash != kept->hash : is_asked)) {
        if (is_asked && paths.count == 0 && !paths.reason)
            paths.reason = first_blocked(query, source, &destination, &paths);
        add_state(kept, area_set->ted, keep_answer(kept, source, &paths, query));
        kept->hash = hash;
    }
    kept->work +=
        area_set->ted->node_count + (query ? query->work + query->prefixes->all.count : 0);
    kept->burst_work += kept->work - work_before;
    kept->has_merged_frames |= kept->pending.first_frame != kept->pending.last.frame;
    kept->answered = kept->pending;
    kept->pending = (pending_changes){0};
    lsext_arena_clear(&scratch);
}

static void end_frame(void *data, lsext_frame_time next)
{
    lsext_path_history *history = data;
    /* By default, BGP-LS is read only if there is no LSP. */
    guint count = history->request->database == LSEXT_DB_DEFAULT && history->model->lsdb.lsps_seen
                      ? 1
                      : G_N_ELEMENTS(history->databases);
    for (database_history *kept = history->databases; kept < history->databases + count; kept++) {
        const pending_changes *last = kept->pending.first_frame ? &kept->pending : &kept->answered;
        bool is_quiet = next.microseconds - last->last.microseconds >= QUIET_TIME;
        if (kept->pending.first_frame && (is_quiet || kept->burst_work < WORK_FOR_EACH_BURST) &&
            kept->work < FREE_WORK + kept->changes * WORK_FOR_EACH_CHANGE)
            ask(kept, false);
        if (is_quiet)
            kept->burst_work = 0;
    }
}

static void note_change(database_history *kept, lsext_node_id system, lsext_frame_time at,
                        bool is_first)
{
    pending_changes *pending = &kept->pending;
    if (!pending->first_frame)
        *pending = (pending_changes){.first_frame = at.frame, .system = system};
    pending->frames += at.frame != pending->last.frame;
    pending->last = at;
    pending->has_several_systems |= system != pending->system;
    if (is_first && at.frame != pending->last_initial_frame) {
        pending->initial_frames++;
        pending->last_initial_frame = at.frame;
    }
    kept->changes++;
}

static void watch_system(void *data, lsext_node_id system, lsext_frame_time at, bool is_refresh)
{
    database_history *kept = data;
    if (!is_refresh)
        note_change(kept, system, at, kept->database->cause == LSEXT_BY_INITIAL_UPDATE);
}

/* This is told of each fragment that comes into use, even one with no prefixes. */
static void watch_prefixes(void *data, const lsext_prefix_update *update)
{
    database_history *kept = data;
    note_change(kept, update->system, update->at,
                update->is_fragment ? g_hash_table_add(kept->fragments, (void *)update->source)
                                    : update->cause == LSEXT_BY_INITIAL_UPDATE);
}

lsext_path_history *lsext_path_history_new(lsext_model *model, const lsext_request *request)
{
    lsext_path_history *history = g_new0(lsext_path_history, 1);
    lsext_database *databases[] = {&model->lsdb.database, &model->adj_ribs.database};
    history->model = model;
    history->request = request;
    history->watcher = (lsext_frame_watcher){end_frame, history};
    model->frame_watchers = g_slist_prepend(model->frame_watchers, &history->watcher);
    for (guint i = 0; i < G_N_ELEMENTS(databases); i++) {
        database_history *kept = &history->databases[i];
        *kept = (database_history){history, databases[i],
                                   .fragments = lsext_hash_table_new(&history->arena, NULL, NULL),
                                   .error = g_string_new(NULL)};
        if (request->database == (i ? LSEXT_DB_ISIS : LSEXT_DB_BGPLS))
            continue;
        lsext_database_watch(databases[i], watch_system, kept);
        lsext_database_watch_prefixes(databases[i], watch_prefixes, kept);
    }
    return history;
}

void lsext_path_history_free(lsext_path_history *history)
{
    lsext_model *model = history->model;
    model->frame_watchers = g_slist_remove(model->frame_watchers, &history->watcher);
    for (guint i = 0; i < G_N_ELEMENTS(history->databases); i++) {
        lsext_database_unwatch(history->databases[i].database, &history->databases[i]);
        g_string_free(history->databases[i].error, TRUE);
    }
    lsext_arena_clear(&history->arena);
    g_free(history);
}

lsext_path_states lsext_path_states_in(lsext_path_history *history, lsext_database *database)
{
    database_history *kept = &history->databases[database != history->databases[0].database];
    if (!kept->states.length && !kept->pending.first_frame) /* to say why there is no path */
        kept->pending = kept->answered;
    if (kept->pending.first_frame || !kept->states.length)
        ask(kept, true);
    return (lsext_path_states){&kept->states, kept->states.length ? NULL : kept->error->str,
                               kept->has_merged_frames};
}
