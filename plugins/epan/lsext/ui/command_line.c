/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "ui/command_line.h"

#include <stdlib.h>

#include "tree/protocol.h"
#include "ui/listener.h"
#include "ui/menu.h"

#include <epan/stat_tap_ui.h>

#define PREFIX "lsext"

static bool owes_blank_line; /* between one report and the next */

static void write_text(const char *text, gsize length)
{
    if (owes_blank_line)
        putchar('\n');
    owes_blank_line = false;
    fwrite(text, 1, length, stdout);
}

static void print(lsext_listener *listener)
{
    GString *out = g_string_new(NULL);
    lsext_drain_to(out, write_text);
    if (!lsext_listener_report(listener, out)) {
        fprintf(stderr, PREFIX ": %s", out->str);
    } else if (out->len) {
        write_text(out->str, out->len);
        owes_blank_line = true;
    }
    lsext_drain_to(NULL, NULL);
    g_string_free(out, TRUE);
}

static void exit_with_failure(void)
{
    fflush(NULL);
    _Exit(EXIT_FAILURE); /* exit must not be called twice */
}

/* A tap listener has no way to set tshark's exit status. But to exit here would cut its clean-up
 * short, and leave a live capture's temporary file behind. So the status is replaced when tshark
 * exits. On Linux the plugin is linked with -z nodelete for that; elsewhere the handler may run as
 * soon as tshark unloads the plugin. */
static void set_exit_status(lsext_listener *listener)
{
    if (listener->has_failed && atexit(exit_with_failure) != 0)
        exit(EXIT_FAILURE);
}

static lsext_stat_init_result start(const char *argument, void *data _U_)
{
    char **words = g_strsplit(argument, ",", -1);
    GString *error = g_string_new(NULL);
    lsext_request request;
    char **arguments = words + g_str_equal(words[0], PREFIX);
    if (!lsext_request_parse(&request, arguments, error)) {
        fprintf(stderr, PREFIX ": %s", error->str);
        /* Up to 4.4 this function cannot return an error, and tshark's own reports exit here too.
         * No frame has been read or captured yet. */
        exit(EXIT_FAILURE);
    }
    if (lsext_is_gui()) {
        lsext_request_clear(&request);
        lsext_open_report(arguments);
    } else {
        lsext_listen(
            &(lsext_listener){.request = request, .show = print, .finish = set_exit_status});
    }
    g_string_free(error, TRUE);
    g_strfreev(words);
    LSEXT_END_STAT_INIT;
}

static void register_argument(const char *text)
{
    stat_tap_ui ui = {
        .group = REGISTER_STAT_GROUP_GENERIC, .cli_string = text, .tap_init_cb = start};
    register_stat_tap_ui(&ui, NULL);
}

/* Each report is registered so that -z help lists it. The bare prefix catches misspelt names. */
void lsext_command_line_register(void)
{
    register_argument(PREFIX);
    for (const lsext_report *const *report = lsext_reports; *report; report++)
        if (report == lsext_reports || !g_str_equal(report[-1]->name, (*report)->name))
            register_argument(wmem_strdup_printf(wmem_epan_scope(), PREFIX ",%s", (*report)->name));
}
