/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "ui/gui.h"

#include <epan/funnel.h>
#include <epan/prefs.h>
#include <epan/tap.h>
#include <wsutil/report_message.h>

#include "tree/internals.h"

void lsext_gui_retap(void)
{
    const funnel_ops_t *gui = funnel_get_funnel_ops();
    if (lsext_gui_capture_now().is_open)
        gui->retap_packets(gui->ops_id);
    draw_tap_listeners(true);
}

static void set_preference(char *word)
{
    char *error = NULL;
    if (prefs_set_pref(word, &error) != PREFS_SET_OK)
        report_failure("Wireshark does not take %s%s%s", word, error ? ": " : ".",
                       error ? error : "");
    g_free(error);
}

void lsext_gui_apply_options(const char *options)
{
    char **words = NULL;
    if (!g_shell_parse_argv(options, NULL, &words, NULL)) {
        report_failure("Wireshark does not take %s.", options);
        return;
    }
    for (char **word = words; *word; word++)
        if (!g_str_equal(*word, "-o"))
            set_preference(*word);
    g_strfreev(words);
    prefs_apply_all();
    const funnel_ops_t *gui = funnel_get_funnel_ops();
    gui->redissect_packets(gui->ops_id);
    draw_tap_listeners(true);
}

void lsext_gui_apply_filter(const char *filter)
{
    const funnel_ops_t *gui = funnel_get_funnel_ops();
    gui->set_filter(gui->ops_id, filter);
    gui->apply_filter(gui->ops_id);
}
