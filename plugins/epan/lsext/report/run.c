/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/run.h"

#include "report/capture_notes.h"
#include "report/databases.h"
#include "report/feed.h"
#include "report/moments.h"
#include "report/output/json.h"

static bool is_address(const char *name)
{
    lsext_address address;
    return name && lsext_parse_address(name, &address);
}

static bool names_by_address(const lsext_request *request)
{
    bool found = is_address(request->source) || is_address(request->destination) ||
                 is_address(request->node);
    for (const GSList *at = request->down; at; at = at->next) {
        char **names = g_strsplit_set(at->data, "/#", -1);
        for (char **name = names; *name; name++)
            found |= is_address(*name);
        g_strfreev(names);
    }
    return found;
}

void *lsext_report_prepare(const lsext_request *request, lsext_model *model)
{
    const lsext_report *report = request->report;
    model->parts |= report->parts | (names_by_address(request) ? LSEXT_KEEP_PREFIXES : 0);
    model->has_speaker = request->given & LSEXT_OPTION_SPEAKER;
    model->speaker = request->speaker;
    if ((request->source || request->down) && !model->departures)
        model->departures = lsext_departures_new(&model->lsdb, &model->adj_ribs, &model->clock);
    return report->track ? report->track(model, request) : NULL;
}

static void collect_frames(const lsext_value *value, void *frames)
{
    if (g_strcmp0(value->key, "frames") != 0) {
        lsext_each_row(value, collect_frames, frames);
        return;
    }
    LSEXT_EACH (const lsext_value, item, &value->items) {
        guint32 frame = (guint32)item->number;
        g_array_append_val(frames, frame);
    }
}

/* A TED is found to be past a limit only as it is built, so this is asked again after the
 * report. */
static bool is_within_limits(const lsext_report_input *input)
{
    lsext_model *model = input->model;
    const lsext_database *databases[] = {&model->lsdb.database, &model->adj_ribs.database};
    for (guint i = 0; i < G_N_ELEMENTS(databases); i++)
        if (databases[i]->exceeded_limit)
            lsext_model_exceeds(model, databases[i]->exceeded_limit);
    if (model->stopped)
        g_string_assign(input->error, model->stopped);
    return !model->stopped;
}

static void write_report(const lsext_report_input *input, GString *out, FILE *file, GArray *frames)
{
    const lsext_report *report = input->request->report;
    if (input->request->format == LSEXT_AS_DOT) {
        report->draw(out, input);
        if (!input->error->len)
            lsext_print_moments(out, "// ", input);
        return;
    }
    lsext_value *root = lsext_new_object(input->arena);
    lsext_put_string(root, "report", report->name);
    report->build(input, root);
    if (!is_within_limits(input) || input->error->len)
        return;
    lsext_put_capture_notes(root, input);
    lsext_put_moments(root, input);
    if (frames) {
        collect_frames(root, frames);
        return;
    }
    if (input->request->format == LSEXT_AS_JSON) {
        lsext_print_json(file, root);
        return;
    }
    report->print(out, root);
    lsext_print_capture_notes(out, root, input);
    if (report != &lsext_html_report) /* the page names its last frame */
        lsext_print_moments(out, "", input);
}

bool lsext_report_run(const lsext_request *request, lsext_model *model, void *history, GString *out,
                      FILE *file)
{
    return lsext_report_run_for_frames(request, model, history, out, file, NULL);
}

bool lsext_report_run_for_frames(const lsext_request *request, lsext_model *model, void *history,
                                 GString *out, FILE *file, GArray *frames)
{
    lsext_feed_finish(model);
    lsext_arena arena = {0};
    lsext_request placed = *request;
    lsext_report_input input = {.request = &placed,
                                .model = model,
                                .history = history,
                                .arena = &arena,
                                .error = g_string_new(model->stopped)};
    lsext_database *database =
        !model->stopped && lsext_place_moments(&placed, &model->clock, input.error)
            ? lsext_pick_database(model, request, input.error)
            : NULL;
    input.database = database;
    if (database && !request->report->has_own_ted) {
        input.area_set = lsext_model_area_set(
            model, request->report->is_about_queues ? &model->adj_ribs.without_ted : database);
        input.ted = input.area_set->ted;
    }
    if (database && is_within_limits(&input))
        write_report(&input, out, file, frames);
    bool succeeded = input.error->len == 0;
    if (!succeeded)
        lsext_print_line(out, "%s.", input.error->str);
    g_string_free(input.error, TRUE);
    lsext_arena_clear(&arena);
    return succeeded;
}
