/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report `events,SRC,DST`: when that path changed, and by which frame. */
#include "report/routing/path_history.h"

#define WAYS_SHOWN 3

static void *track(lsext_model *model, const lsext_request *request)
{
    return lsext_path_history_new(model, request);
}

static void untrack(void *history)
{
    lsext_path_history_free(history);
}

static void append_ways(GString *out, const lsext_value *answer, const char *key,
                        const char *before)
{
    guint shown = 0;
    LSEXT_EACH (const lsext_value, way, &lsext_get(answer, key)->items)
        if (shown++ < WAYS_SHOWN)
            g_string_append_printf(out, "%s%s", shown == 1 ? before : ", ", way->shown);
}

static const char *answer_text(lsext_arena *arena, const lsext_value *answer)
{
    const char *reason = lsext_get(answer, "reason")->text;
    double count = lsext_get(answer, "path_count")->number;
    if (count == 0)
        return lsext_printf(arena, "No path%s%s%s",
                            lsext_get(answer, "computed")->number ? "" : " was computed",
                            reason ? ": " : "", reason ? reason : "");
    GString *text = g_string_new(NULL);
    append_ways(text, answer, "paths", "");
    if (count > WAYS_SHOWN)
        g_string_append_printf(text, " and %.15g more", count - WAYS_SHOWN);
    g_string_append_printf(text, ": metric %s",
                           lsext_cell_text(arena, lsext_get(answer, "metric")));
    append_ways(text, answer, "drops", "; dropped on ");
    append_ways(text, answer, "loops", "; looping on ");
    append_ways(text, answer, "unfinished", "; not followed beyond ");
    return lsext_keep_string(arena, text);
}

static const char *message_of(lsext_arena *arena, const lsext_path_state *state,
                              const lsext_value *old)
{
    const char *text = answer_text(arena, state->answer);
    bool looks_same = old && strcmp(text, answer_text(arena, old)) == 0;
    return lsext_printf(arena, "%s%s%s", text, looks_same ? ", with other labels or links" : "",
                        state->is_initial ? " (first advertisements)" : "");
}

static void put_answer(lsext_value *row, const char *key, const lsext_value *answer)
{
    if (answer)
        lsext_put_object(row, key)->items = answer->items;
    else
        lsext_put_string(row, key, NULL);
}

static void put_event(lsext_value *rows, const lsext_database *database,
                      const lsext_path_state *state, const lsext_value *old)
{
    lsext_value *row = lsext_put_object(rows, NULL);
    double seconds = (double)state->at.microseconds / LSEXT_SECOND;
    lsext_put_number(row, "frame", state->at.frame);
    lsext_put_number(row, "time", seconds)->shown = lsext_printf(row->arena, "%.3f s", seconds);
    lsext_put_string(row, "kind", "path-changed");
    lsext_put_string(row, "database", database->kind->name);
    lsext_put_string(row, "node", state->cause_id)->shown = state->cause_name;
    lsext_put_string(row, "node_hostname", state->cause_hostname);
    lsext_put_string(row, "neighbor", NULL);
    lsext_put_string(row, "neighbor_hostname", NULL);
    lsext_put_string(row, "attribute", "path");
    put_answer(row, "old", old);
    put_answer(row, "new", state->answer);
    lsext_put_string(row, "rule", NULL);
    lsext_put_string(row, "message", message_of(row->arena, state, old));
    if (state->is_initial)
        lsext_put_boolean(row, "initial", true);
    lsext_value *frames = lsext_put_array(row, "frames");
    if (state->first_frame != state->at.frame) {
        lsext_put_number(frames, NULL, state->first_frame);
        frames->shown = lsext_printf(row->arena, "%u-%u", state->first_frame, state->at.frame);
    }
    lsext_put_number(frames, NULL, state->at.frame);
}

static void put_new_caveats(lsext_value *caveats, GHashTable *seen, const lsext_value *answer)
{
    LSEXT_EACH (const lsext_value, caveat, &lsext_get(answer, "caveats")->items)
        if (g_hash_table_add(seen, (char *)caveat->text))
            lsext_put_string(caveats, NULL, caveat->text);
}

static void build(const lsext_report_input *input, lsext_value *root)
{
    const lsext_request *request = input->request;
    lsext_path_states found = lsext_path_states_in(input->history, input->database);
    if (found.error) {
        g_string_assign(input->error, found.error);
        return;
    }
    lsext_value *rows = lsext_put_array(root, "events");
    lsext_value *caveats = lsext_put_array(root, "caveats");
    GHashTable *seen = lsext_hash_table_new(input->arena, g_str_hash, g_str_equal);
    const lsext_value *old = NULL;
    bool is_complete = !found.has_merged_frames;
    rows->shown = lsext_printf(input->arena, "Changes of the path from %s to %s", request->source,
                               request->destination);
    LSEXT_EACH (const lsext_path_state, state, found.states) {
        if (!lsext_is_before_from(request, state->at.frame, state->at.microseconds)) {
            put_event(rows, input->database, state, old);
            /* What is assumed halfway through the first flooding is soon over. */
            if (!state->is_initial || state == found.states->tail->data) {
                put_new_caveats(caveats, seen, state->answer);
                is_complete &= lsext_get(state->answer, "computed")->number &&
                               !lsext_get(state->answer, "unfinished")->items.length;
            }
        }
        old = state->answer;
    }
    const lsext_prefix_table *prefixes = lsext_model_prefixes(input->model, input->area_set);
    lsext_put_boolean(root, "complete", is_complete && prefixes->is_complete);
    lsext_value *notes = lsext_put_array(root, "notes");
    LSEXT_EACH (const lsext_finding, note, &prefixes->notes.list)
        lsext_put_finding(notes, note);
    if (found.has_merged_frames)
        lsext_put_finding(
            notes, &(lsext_finding){.rule = lsext_check_name(LSEXT_CHECK_CHANGES_MERGED),
                                    .message = "The network is too large to follow the path after "
                                               "each frame, so some changes are dated by a range "
                                               "of frames, and brief ones may be missing",
                                    .count = 1});
}

static void print(GString *out, const lsext_value *root)
{
    static const lsext_column columns[] = {
        {"Frames", "frames"}, {"Time", "time"}, {"Change by", "node"}, {"Path", "message"}, {0}};
    const lsext_value *rows = lsext_get(root, "events");
    lsext_print_table(out, rows->shown, rows, columns);
    lsext_print_caveats(out, root);
}

const lsext_report lsext_path_events_report = {.name = "events",
                                               .title = "Changes of a Path",
                                               .summary = "when that path changed",
                                               .parts = LSEXT_KEEP_TED | LSEXT_KEEP_PREFIXES,
                                               .routers = 2,
                                               .options = LSEXT_PATH_OPTIONS | LSEXT_OPTION_FROM,
                                               .reads = LSEXT_READS_PORTS | LSEXT_READS_FLEXE,
                                               .notes_gaps = true,
                                               .track = track,
                                               .untrack = untrack,
                                               .build = build,
                                               .print = print};
