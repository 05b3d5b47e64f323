/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The GUI's Statistics > Link-State Extensions. A table of Wireshark's own kind cannot be rebuilt
 * from the state at the end of the capture, so each report is a window of text. */
#include "report/listener.h"

#include <epan/funnel.h>
#include <epan/tap.h>
#include <wsutil/report_message.h>

#define MENU "Link-State Extensions"

static void show(lsext_listener *listener)
{
    const funnel_ops_t *gui = funnel_get_funnel_ops();
    GString *out = g_string_new(NULL);
    lsext_listener_report(listener, out);
    /* set_text would take some texts for HTML. */
    gui->clear_text(listener->viewer);
    gui->prepend_text(listener->viewer, out->str);
    g_string_free(out, TRUE);
}

static void forget_listener(lsext_listener *listener)
{
    funnel_get_funnel_ops()->set_close_cb(listener->viewer, NULL, NULL);
}

void lsext_open_window(lsext_request *request)
{
    const funnel_ops_t *gui = funnel_get_funnel_ops();
    char *title = g_strconcat(MENU ": ", request->report->title, NULL);
    if (request->format == LSEXT_AS_JSON)
        request->format = LSEXT_AS_TEXT;
    lsext_listener *listener =
        lsext_listen(&(lsext_listener){.request = *request,
                                       .show = show,
                                       .finish = forget_listener,
                                       .viewer = gui->new_text_window(gui->ops_id, title)});
    gui->set_close_cb(listener->viewer, remove_tap_listener, listener);
    g_free(title);
}

static void open_and_fill(char *const *words)
{
    const funnel_ops_t *gui = funnel_get_funnel_ops();
    GString *error = g_string_new(NULL);
    lsext_request request;
    if (lsext_request_parse(&request, words, error)) {
        lsext_open_window(&request);
        gui->retap_packets(gui->ops_id);
        draw_tap_listeners(true);
    } else {
        report_failure("%.*s", (int)strcspn(error->str, "\n"), error->str); /* not -z's usage */
    }
    g_string_free(error, TRUE);
}

static void take_routers(char **answers, void *report)
{
    char *demand = g_strstrip(answers[2]);
    open_and_fill((char *[]){(char *)((const lsext_report *)report)->name, g_strstrip(answers[0]),
                             g_strstrip(answers[1]), *demand ? demand : NULL, NULL});
    g_strfreev(answers);
}

static void choose(void *data)
{
    static const char *questions[] = {"From (host name or system ID)", "To",
                                      "Demand (optional, such as 60G)", NULL};
    static const char *defaults[] = {"", "", "", NULL};
    const funnel_ops_t *gui = funnel_get_funnel_ops();
    const lsext_report *report = data;
    if (report->takes_routers)
        gui->new_dialog(gui->ops_id, report->title, questions, defaults, take_routers, data, NULL);
    else
        open_and_fill((char *[]){(char *)report->name, NULL});
}

void lsext_menu_register(void)
{
    for (const lsext_report *const *report = lsext_reports; *report; report++) {
        char *path = g_strconcat(MENU "/", (*report)->title, NULL);
        funnel_register_menu(path, REGISTER_PACKET_STAT_GROUP_UNSORTED, choose, (void *)*report,
                             NULL, false);
        g_free(path);
    }
}
