/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report `html`: the map, as one page that needs no other file. */
#include "report/html/html.h"

#include <string.h>

#include "analysis/events/events.h"
#include "report/html/html_data.h"
#include "report/output/json.h"

typedef struct {
    lsext_history *history;
    lsext_samples *samples;
    void *comparison;
} html_history;

static const lsext_request compare_request = {.report = &lsext_compare_report};

static void *track(lsext_model *model, const lsext_request *request G_GNUC_UNUSED)
{
    html_history *recorded = g_new(html_history, 1);
    *recorded = (html_history){lsext_history_new(model, true, true), lsext_samples_new(model),
                               lsext_compare_report.track(model, &compare_request)};
    return recorded;
}

static void untrack(void *data)
{
    html_history *recorded = data;
    lsext_compare_report.untrack(recorded->comparison);
    lsext_samples_free(recorded->samples);
    lsext_history_free(recorded->history);
    g_free(recorded);
}

/* Puts another report's JSON, or its "error", under that report's name. */
static void put_report(lsext_value *root, const lsext_report_input *outer,
                       const lsext_report *report, void *history)
{
    lsext_value *object = lsext_put_object(root, report->name);
    lsext_request *request = lsext_memdup(outer->arena, outer->request, sizeof *request);
    lsext_report_input *input = lsext_memdup(outer->arena, outer, sizeof *input);
    request->report = report;
    request->format = LSEXT_AS_JSON;
    input->request = request;
    input->history = history;
    report->build(input, object);
    if (input->error->len)
        lsext_put_string(object, "error", lsext_strdup(input->arena, input->error->str));
    g_string_truncate(input->error, 0);
}

/* The text in the Link column of `queues`, which its JSON lacks. */
static void put_queue_link(const lsext_value *queue, void *links)
{
    lsext_put_string(links, NULL, lsext_get(queue, "local_id")->shown);
}

/* The request's options, so that the page can suggest commands that see the same data. */
static void put_request(lsext_value *map, const lsext_report_input *input)
{
    const lsext_request *request = input->request;
    lsext_value *options = lsext_put_array(map, "options");
    if (request->given & LSEXT_OPTION_SPEAKER)
        lsext_put_string(
            options, NULL,
            lsext_printf(map->arena, "speaker=%s", lsext_address_text(&request->speaker).text));
    else if (request->given & LSEXT_OPTION_DB)
        lsext_put_string(options, NULL,
                         lsext_printf(map->arena, "db=%s", input->ted->database->kind->name));
    lsext_put_boolean(map, "at", request->given & LSEXT_OPTION_AT);
    lsext_put_frame_time(lsext_put_object(map, "end"), input->model->end);
}

static void build(const lsext_report_input *input, lsext_value *root)
{
    const html_history *recorded = input->history;
    if (input->request->format == LSEXT_AS_JSON)
        g_string_assign(input->error, "html is a page, and does not take \"json\"");
    else if (!lsext_page_files.d3)
        g_string_assign(input->error,
                        "This lsext was built without d3, which the map needs. Install Debian's "
                        "libjs-d3, or set CMake's LSEXT_D3 to d3 3.5's d3.min.js, then configure "
                        "and build again");
    if (input->error->len)
        return;
    lsext_history_catch_up(recorded->history);
    if (recorded->history->is_full) {
        g_string_assign(input->error, input->model->stopped);
        return;
    }
    const lsext_html_index *page_index = lsext_html_index_new(input, recorded->history);
    lsext_value *map = lsext_put_object(root, "map"), *notes = lsext_put_array(map, "notes");
    LSEXT_EACH (const lsext_finding, finding, &input->model->unread.list)
        lsext_put_string(notes, NULL, finding->message);
    LSEXT_EACH (const lsext_finding, finding, &input->area_set->notes.list)
        lsext_put_string(notes, NULL, finding->message);
    lsext_findings unread = {0};
    lsext_note_unread_elements(input, input->ted, LSEXT_READS_TED | LSEXT_READS_QUEUES, &unread);
    LSEXT_EACH (const lsext_finding, finding, &unread.list)
        lsext_put_string(notes, NULL, lsext_strdup(input->arena, finding->message));
    lsext_findings_clear(&unread);
    put_request(map, input);
    lsext_put_map_ted(map, page_index);
    lsext_put_map_graphs(map, page_index);
    lsext_put_map_events(lsext_put_object(root, "events"), page_index);
    lsext_put_samples(lsext_put_object(root, "samples"), recorded->samples);
    put_report(root, input, &lsext_check_report, NULL);
    put_report(root, input, &lsext_queues_report, NULL);
    lsext_each_row(lsext_get(lsext_get(root, "queues"), "queues"), put_queue_link,
                   lsext_put_array(root, "queue_links"));
    put_report(root, input, &lsext_compare_report, recorded->comparison);
}

static guint row_limit(const lsext_value *array)
{
    static const char *const keys[] = {"findings", "differences", "delay_differences",
                                       "queues",   "queue_links", NULL};
    return array->key && g_strv_contains(keys, array->key) ? LSEXT_MAX_MAP_ROWS : G_MAXUINT;
}

/* A browser turns line ends into line feeds before it hashes a script or style, so CRs are
 * skipped. */
static void append_hash(GString *out, const char *text)
{
    GChecksum *checksum = g_checksum_new(G_CHECKSUM_SHA256);
    guint8 digest[32];
    gsize size = sizeof digest;
    for (gsize length; *text; text += length + (text[length] == '\r')) {
        length = strcspn(text, "\r");
        g_checksum_update(checksum, (const guchar *)text, (gssize)length);
    }
    g_checksum_get_digest(checksum, digest, &size);
    char *encoded = g_base64_encode(digest, size);
    g_string_append_printf(out, " 'sha256-%s'", encoded);
    g_free(encoded);
    g_checksum_free(checksum);
}

/* With this policy the browser runs the page's own script and no other, and fetches nothing. */
static void append_policy(GString *out, const lsext_page *page)
{
    g_string_append(out,
                    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                    "base-uri 'none'; form-action 'none'; img-src data:; style-src");
    append_hash(out, page->style);
    g_string_append(out, "; script-src");
    append_hash(out, page->d3);
    append_hash(out, page->script);
    g_string_append(out, "\">\n");
}

static void print(GString *out, const lsext_value *root)
{
    const lsext_page *page = &lsext_page_files;
    char *license = g_markup_escape_text(page->d3_license, -1);

    g_string_append(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n");
    append_policy(out, page);
    g_string_append_printf(out,
                           "<meta name=\"viewport\" content=\"width=device-width\">\n"
                           "<title>lsext map</title>\n<link rel=\"icon\" href=\"data:,\">\n"
                           "<style>%s</style>\n</head>\n<body>\n%s"
                           "<pre id=\"d3-license\" hidden>%s</pre>\n"
                           "<script id=\"data\" type=\"application/json\">",
                           page->style, page->body, license);
    lsext_embed_json(out, root, row_limit);
    g_string_append_printf(
        out, "</script>\n<script>%s</script>\n<script>%s</script>\n</body>\n</html>\n", page->d3,
        page->script);
    g_free(license);
}

const lsext_report lsext_html_report = {.name = "html",
                                        .title = "Map",
                                        .summary = "a map to explore in a browser, as one file",
                                        .parts = LSEXT_KEEP_TED | LSEXT_KEEP_QUEUES |
                                                 LSEXT_KEEP_VIOLATIONS | LSEXT_KEEP_PREFIXES,
                                        .options = LSEXT_DATABASE_OPTIONS,
                                        .track = track,
                                        .untrack = untrack,
                                        .build = build,
                                        .print = print};
