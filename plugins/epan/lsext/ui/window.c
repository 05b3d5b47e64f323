/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "ui/window.h"

#include <string.h>

#include <epan/funnel.h>
#include <wsutil/report_message.h>

#include "tree/internals.h"
#include "tree/preferences.h"
#include "ui/gui.h"
#include "ui/listener.h"

#define BLOCK "<div style=\"white-space: "

typedef struct {
    funnel_text_window_t *window;
    char **words;
    char *text;       /* as last shown */
    GString *applied; /* lines on what the button "Apply" has set */
    lsext_options_callback ask_for_options;
} report_window;

/* Tables are folded, so a longer line is a sentence or a list of options. It is left to the window
 * to wrap, and so is still one line when it is copied. */
static char *html_of(const char *text)
{
    GString *html = g_string_new(NULL);
    char **lines = g_strsplit(text, "\n", -1);
    const char *open_style = NULL;
    for (char **line = lines; *line; line++) {
        /* Qt drops an empty line at the end of a block, so that goes with the line after it. */
        const char *next = **line || !line[1] ? *line : line[1];
        bool is_long = lsext_window_width && lsext_text_width(next) > lsext_window_width;
        const char *style = is_long ? "pre-wrap" : "pre";
        if (g_strcmp0(style, open_style) != 0)
            g_string_append_printf(html, "%s" BLOCK "%s\">", open_style ? "</div>" : "", style);
        open_style = style;
        char *escaped = g_markup_escape_text(*line, -1);
        g_string_append_printf(html, "\n%s", escaped); /* a block's first line feed is ignored */
        g_free(escaped);
    }
    g_strfreev(lines);
    return g_string_free(g_string_append(html, open_style ? "</div>" : ""), FALSE);
}

/* The window wraps plain text, which ruins a table. Where it reads HTML, it can scroll instead. */
static void set_table_text(funnel_text_window_t *window, const char *text)
{
    const funnel_ops_t *gui = funnel_get_funnel_ops();
    char *html = html_of(text);
    gui->set_text(window, html);
    char *shown = (char *)gui->get_text(window); /* a copy, despite its type */
    if (g_str_has_prefix(shown, BLOCK))
        gui->set_text(window, text);
    g_free(shown);
    g_free(html);
}

static void show(lsext_listener *listener)
{
    report_window *viewer = listener->viewer;
    GString *out = g_string_new(NULL);
    if (lsext_gui_capture_now().is_open) {
        if (!lsext_listener_has_whole_file(listener, out))
            g_string_append_c(out, '\n');
        lsext_fold_tables_to(lsext_window_width);
        lsext_listener_report(listener, out);
        lsext_fold_tables_to(0);
        g_string_append(out, viewer->applied->str);
    } else {
        lsext_print_line(out, "No capture is open.");
    }
    /* Setting the text loses the reader's place in it. */
    if (g_strcmp0(viewer->text, out->str) != 0)
        set_table_text(viewer->window, out->str);
    g_free(viewer->text);
    viewer->text = g_string_free(out, FALSE);
}

static void finish(lsext_listener *listener)
{
    report_window *viewer = listener->viewer;
    g_strfreev(viewer->words);
    g_free(viewer->text);
    g_string_free(viewer->applied, TRUE);
    g_free(viewer);
}

static int compare_frames(const void *a, const void *b)
{
    guint32 first = *(const guint32 *)a, second = *(const guint32 *)b;
    return (first > second) - (first < second);
}

static char *filter_for(GArray *frames)
{
    g_array_sort(frames, compare_frames);
    const guint32 *numbers = &g_array_index(frames, guint32, 0);
    GString *filter = g_string_new("frame.number in {");
    for (guint first = 0, last = 0; first < frames->len; first = ++last) {
        while (last + 1 < frames->len && numbers[last + 1] - numbers[last] <= 1)
            last++;
        g_string_append_printf(filter, "%s%u", first ? ", " : "", numbers[first]);
        if (numbers[last] != numbers[first])
            g_string_append_printf(filter, "..%u", numbers[last]);
    }
    return g_string_free(g_string_append_c(filter, '}'), FALSE);
}

static lsext_button_result filter_to_frames(funnel_text_window_t *window _U_, void *data)
{
    lsext_listener *listener = data;
    lsext_request request = listener->request;
    request.format = LSEXT_AS_TEXT;
    GArray *frames = g_array_new(FALSE, FALSE, sizeof(guint32));
    GString *out = g_string_new(NULL);
    if (lsext_gui_capture_now().is_open)
        lsext_report_run_for_frames(&request, lsext_listener_model(listener), listener->history,
                                    out, NULL, frames);
    if (frames->len) {
        char *filter = filter_for(frames);
        lsext_gui_apply_filter(filter);
        g_free(filter);
    } else {
        report_warning("This report names no frames.");
    }
    g_string_free(out, TRUE);
    g_array_unref(frames);
    return true;
}

static lsext_button_result change_options(funnel_text_window_t *window _U_, void *data)
{
    const lsext_listener *listener = data;
    const report_window *viewer = listener->viewer;
    viewer->ask_for_options(listener->request.report, viewer->words);
    return true;
}

static void print_options(GString *out, const lsext_value *root)
{
    lsext_print_line(out, "%s", lsext_get(root, "options")->text);
}

/* The report's `options`, to be freed. Empty if it fails. */
static char *suggested_options(const lsext_listener *listener)
{
    lsext_report report = *listener->request.report;
    lsext_request request = listener->request;
    report.print = print_options;
    request.report = &report;
    GString *out = g_string_new(NULL);
    bool has_options =
        lsext_gui_capture_now().is_open &&
        lsext_report_run(&request, lsext_listener_model(listener), listener->history, out, NULL);
    /* Notes on the capture follow the first line. */
    return g_string_free(g_string_truncate(out, has_options ? strcspn(out->str, "\n") : 0), FALSE);
}

static lsext_button_result apply_suggestions(funnel_text_window_t *window _U_, void *data)
{
    const lsext_listener *listener = data;
    const report_window *viewer = listener->viewer;
    if (lsext_gui_capture_now().is_busy) {
        report_warning("Wireshark is still reading the capture, so the suggestions may change.");
        return true;
    }
    char *options = suggested_options(listener);
    if (*options) {
        g_string_append_printf(viewer->applied, "\nApplied, but not saved:\n%s\n", options);
        lsext_gui_apply_options(options);
    } else {
        report_warning("This report suggests no preferences.");
    }
    g_free(options);
    return true;
}

static void add_button(lsext_listener *listener, const char *label, funnel_bt_cb_t press)
{
    funnel_text_window_t *window = ((report_window *)listener->viewer)->window;
    /* The window reads its buttons after it has closed the listener, and then frees them. */
    funnel_bt_t *button = g_new(funnel_bt_t, 1);
    *button = (funnel_bt_t){.tw = window, .func = press, .data = listener, .free_fcn = g_free};
    funnel_get_funnel_ops()->add_button(window, button, label);
}

static char *title_of(const lsext_report *report, char **words)
{
    char *arguments = g_strjoinv(", ", words + 1);
    char *title = g_strdup_printf(*arguments ? LSEXT_MENU_PREFIX "%s (%s)" : LSEXT_MENU_PREFIX "%s",
                                  report->title, arguments);
    g_free(arguments);
    return title;
}

void lsext_open_window(lsext_request *request, char *const *words,
                       lsext_options_callback ask_for_options)
{
    const funnel_ops_t *gui = funnel_get_funnel_ops();
    if (request->format == LSEXT_AS_JSON)
        request->format = LSEXT_AS_TEXT;
    report_window *viewer = g_new0(report_window, 1);
    viewer->words = g_strdupv((char **)words);
    viewer->applied = g_string_new(NULL);
    viewer->ask_for_options = ask_for_options;
    char *title = title_of(request->report, viewer->words);
    viewer->window = gui->new_text_window(gui->ops_id, title);
    g_free(title);

    lsext_listener *listener = lsext_listen(
        &(lsext_listener){.request = *request, .show = show, .finish = finish, .viewer = viewer});
    gui->set_close_cb(viewer->window, lsext_stop_listening, listener);
    if (request->report == &lsext_codepoints_report)
        add_button(listener, "Apply", apply_suggestions);
    add_button(listener, "Filter to These Frames", filter_to_frames);
    add_button(listener, "Options...", change_options);
    lsext_gui_retap();
}
