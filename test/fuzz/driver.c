/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "driver.h"

#include <stdlib.h>
#include <wsutil/wsjson.h>

#include "base/settings_build.h"
#include "extensions.h"
#include "report/feed.h"
#include "report/html/html.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__})
#define PICK(bits, ...) WORDS(__VA_ARGS__)[(bits) % G_N_ELEMENTS(WORDS(__VA_ARGS__))]

/* Empty files in place of the map's own, whose hashing would take most of the time. */
const lsext_page lsext_page_files = {"", "", "", "", ""};

static const lsext_settings *settings_of(const fuzz_mode *mode)
{
    static lsext_settings settings;
    lsext_set_extension_decoders(lsext_draft_decoders); /* as registration would */
    if (!settings.store) {
        lsext_arena arena = {0};
        lsext_preferences preferences = {.rulings = {.enterprise_code = true},
                                         .senders = FUZZ_SENDERS};
        for (int extension = LSEXT_FIRST_EXTENSION; extension < LSEXT_EXTENSION_END; extension++) {
            const lsext_extension_info *info = &lsext_extensions[extension];
            guint code = info->default_code;
            bool is_of_bgp = info->registry >=
                             LSEXT_REGISTRY_BGPLS_NLRI; /* so one more, with an Enterprise Code */
            preferences.code_points[extension] = lsext_printf(
                &arena, "%u,%u", code, is_of_bgp ? LSEXT_FIRST_PRIVATE_USE + code % 1000 : code);
        }
        const char *complaint = lsext_settings_build(&settings, &preferences);
        if (complaint)
            g_error("%s", complaint);
        lsext_arena_clear(&arena);
    }
    settings.rulings = rulings_of(mode);
    return &settings;
}

static const char *router_of(guint bits)
{
    return PICK(bits, "A", "B", "C", "D", "E", "192.0.2.6", "0000.0000.0001", "0000.0000.0001.01");
}

const lsext_report *report_of(const fuzz_mode *mode)
{
    guint count = 1;
    while (lsext_reports[count])
        count++;
    return lsext_reports[mode->report % count];
}

bool asks_for_bgpls(const fuzz_mode *mode)
{
    return mode->format >> 2 & 1; /* by db= or speaker=, below */
}

void pick_report(fuzz_mode *mode, guint64 *random)
{
    bool keeps_report = random_below(random, 2);
    /* The map runs all the other reports, so it is slow, and is picked less often. */
    while (!keeps_report || (report_of(mode) == &lsext_html_report && random_below(random, 8))) {
        mode->report = (guint8)random_below(random, 256);
        keeps_report = true;
    }
    mode->twin = random_below(random, 32) == 0;
}

lsext_request request_of(const fuzz_mode *mode)
{
    const lsext_report *report = report_of(mode);
    const char *format = PICK(mode->format & 3, NULL, "json", report->draw ? "dot" : NULL, NULL);
    const struct {
        bool is_taken;
        const char *word;
    } choices[] = {
        {true, report->name},
        {report->routers > 0, router_of(mode->routers)},
        {report->routers > 1, router_of((mode->routers >> 3) + 1)},
        {report->takes_demand, PICK(mode->routers >> 6, NULL, "1M", "7G", "500G")},
        {true, format},
        {report->options & LSEXT_OPTION_DB,
         PICK(mode->format >> 2 & 3, NULL, "db=bgpls", "db=isis", NULL)},
        {(report->options & LSEXT_OPTION_SPEAKER) && (mode->format >> 2 & 3) == 3,
         "speaker=192.0.2.1"},
        {report->options & LSEXT_OPTION_FROM,
         PICK(mode->format >> 4 & 3, NULL, "from=4", "from=9s", "from=00:00:09Z")},
        {report->options & LSEXT_OPTION_NODE, PICK(mode->format >> 6, NULL, "node=A", "node=C")},
        {report->options & LSEXT_OPTION_ALGO,
         PICK(mode->graph & 3, NULL, "algo=128", "algo=129", "algo=0")},
        {report->options & LSEXT_OPTION_LEVEL,
         PICK(mode->graph >> 2 & 3, NULL, "level=1", "level=2")},
        {report->options & LSEXT_OPTION_TOPOLOGY, PICK(mode->graph >> 4 & 1, NULL, "topology=2")},
        {report->options & LSEXT_OPTION_BW, PICK(mode->constraints & 3, NULL, "bw=5G", "bw=60G")},
        {report->options & LSEXT_OPTION_OVER,
         PICK(mode->constraints >> 2 & 3, NULL, "over=flexe", "over=sublinks", "over=no-sublinks")},
        {report->options & LSEXT_OPTION_DOWN,
         PICK(mode->constraints >> 4 & 3, NULL, "down=B", "down=A/B", "down=C/D")},
        {report->options & LSEXT_OPTION_DOWN,
         PICK(mode->constraints >> 6, NULL, "down=C", "down=A/C")},
    };
    const char *words[G_N_ELEMENTS(choices) + 1] = {NULL};
    for (guint i = 0, used = 0; i < G_N_ELEMENTS(choices); i++)
        if (choices[i].is_taken && choices[i].word)
            words[used++] = choices[i].word;
    lsext_request request;
    GString *error = g_string_new(NULL);
    if (!lsext_request_parse(&request, (char *const *)words, error))
        g_error("%s", error->str);
    g_string_free(error, TRUE);
    return request;
}

static void check_json(const char *text)
{
    if (json_parse(text, NULL, 0) <= 0)
        g_error("a report is not JSON: %s", text);
    /* That parser takes any word for a number. */
    for (const char *at = text; *at; at++) {
        if (*at == '"') {
            for (at++; *at != '"'; at++)
                at += *at == '\\';
        } else if (*at == 'i' || (*at == 'n' && at[1] == 'a')) {
            g_error("a report has a number that is not finite: %s", text);
        }
    }
}

static void check_page(const char *page)
{
    static const char before[] = "type=\"application/json\">";
    const char *start = strstr(page, before) + strlen(before), *end = strchr(start, '<');
    if (end[-1] != '}' || !g_str_has_prefix(end, "</script>\n<script>"))
        g_error("text from a packet ends the page's data: %s", start);
    char *data = g_strndup(start, end - start);
    check_json(data);
    g_free(data);
}

GString *checked_report(const lsext_request *request, lsext_model *model, void *history)
{
    char *json = NULL;
    size_t size = 0;
    FILE *file = request->format == LSEXT_AS_JSON ? open_memstream(&json, &size) : NULL;
    GString *out = g_string_new(NULL);
    bool succeeded = lsext_report_run(request, model, history, out, file);
    if (file) {
        (void)fclose(file);
        g_string_append_len(out, json, (gssize)size);
        free(json);
    }
    for (const guint8 *at = (const guint8 *)out->str; *at; at++)
        if ((*at < ' ' && *at != '\n') || *at == 0x7f || (*at == 0xc2 && at[1] < 0xa0))
            g_error("a report prints a control character: %s", out->str);
    if (!g_utf8_validate(out->str, (gssize)out->len, NULL))
        g_error("a report is not UTF-8: %s", out->str);
    if (succeeded && file)
        check_json(out->str);
    else if (succeeded && request->report == &lsext_html_report)
        check_page(out->str);
    return out;
}

void driver_start(fuzz_driver *driver, const fuzz_mode *mode)
{
    *driver = (fuzz_driver){.request = request_of(mode)};
    const lsext_request *request = &driver->request;
    for (guint i = 0; i <= (mode->twin % 4 == 1); i++) {
        driver->models[i] = lsext_model_new(i ? G_MAXUINT : 0, settings_of(mode));
        driver->histories[i] = lsext_report_prepare(request, driver->models[i]);
    }
    if (driver->models[1]) {
        notify_check_start(&driver->notify_checks[0], &driver->models[1]->lsdb.database, true);
        notify_check_start(&driver->notify_checks[1], &driver->models[1]->adj_ribs.database, false);
    }
}

void driver_feed(fuzz_driver *driver, lsext_input input, guint8 pause)
{
    /* A block of its own, so that ASan sees a read past either end. */
    guint8 *exact = malloc(input.bytes.captured); // NOLINT(clang-analyzer-optin.portability.*)
    if (input.bytes.captured)
        memcpy(exact, input.bytes.data, input.bytes.captured);
    input.bytes.data = exact;
    input.at = driver->now = next_frame_time(driver->now, pause);
    for (guint i = 0; i < 2 && driver->models[i]; i++)
        lsext_clock_tick(&driver->models[i]->clock,
                         lsext_instant_of(0, 1000 * input.at.microseconds), 0);
    lsext_feed(driver->models[0], &input);
    lsext_model *twin = driver->models[1];
    if (twin) {
        lsext_feed(twin, &input);
        for (guint i = 0; i < 2; i++)
            notify_check_after_input(&driver->notify_checks[i]);
        lsext_model_area_set(twin, input.kind == LSEXT_INPUT_ISIS ? &twin->lsdb.database
                                                                  : &twin->adj_ribs.database);
    }
    free(exact);
}

void driver_finish(fuzz_driver *driver)
{
    GString *reports[2] = {NULL};
    for (guint i = 0; i < 2 && driver->models[1]; i++)
        notify_check_finish(&driver->notify_checks[i]);
    for (guint i = 0; i < 2 && driver->models[i]; i++) {
        /* A last frame of other traffic, since a model makes only one area set for each frame. */
        driver->models[i]->end = next_frame_time(driver->now, 0);
        reports[i] = checked_report(&driver->request, driver->models[i], driver->histories[i]);
        if (driver->histories[i])
            driver->request.report->untrack(driver->histories[i]);
        lsext_model_free(driver->models[i]);
    }
    if (reports[1] && !g_string_equal(reports[0], reports[1]))
        g_error("a TED built once gives\n%s\nbut one kept up to date gives\n%s", reports[0]->str,
                reports[1]->str);
    for (guint i = 0; i < 2 && reports[i]; i++)
        g_string_free(reports[i], TRUE);
    lsext_request_clear(&driver->request);
}
