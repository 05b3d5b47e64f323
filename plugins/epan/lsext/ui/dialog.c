/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "ui/dialog.h"

#include <string.h>

#include <epan/funnel.h>

#include "report/arguments.h"
#include "report/common/report.h"

/* Each answer, after its prefix, is a word of -z. */
typedef struct {
    GPtrArray *labels, *prefixes;
} form;

static void add_question(form *questions, char *label, const char *prefix)
{
    g_ptr_array_add(questions->labels, label);
    g_ptr_array_add(questions->prefixes, (char *)prefix);
}

static form form_of(const lsext_report *report)
{
    form questions = {g_ptr_array_new_with_free_func(g_free), g_ptr_array_new()};
    for (guint i = 0; i < report->routers; i++)
        add_question(&questions,
                     g_strdup_printf("%s (host name, system ID or address)", report->is_about_router
                                                                                 ? "Router"
                                                                             : i ? "To"
                                                                                 : "From"),
                     "");
    if (report->takes_demand)
        add_question(&questions, g_strdup("Demand (optional, such as 60G)"), "");
    for (guint i = 0; lsext_options[i].prefix; i++) {
        const lsext_option_info *option = &lsext_options[i];
        if (lsext_takes_option(report, i))
            add_question(&questions,
                         g_strdup_printf("%s (optional: %s)", option->title, option->takes),
                         option->prefix);
    }
    return questions;
}

static void clear_form(form *questions)
{
    g_ptr_array_unref(questions->labels);
    g_ptr_array_unref(questions->prefixes);
}

/* An option that may be repeated is answered with a list. */
static void add_words(GPtrArray *words, const char *prefix, const char *answer)
{
    char **values = g_strsplit(answer, ",", -1);
    for (char **value = values; *value; value++)
        if (*g_strstrip(*value))
            g_ptr_array_add(words, g_strconcat(prefix, *value, NULL));
    g_strfreev(values);
}

char **lsext_dialog_words(const lsext_report *report, char **answers)
{
    form questions = form_of(report);
    GPtrArray *words = g_ptr_array_new();
    g_ptr_array_add(words, g_strdup(report->name));
    for (guint i = 0; i < questions.prefixes->len; i++) {
        if (i < report->routers)
            g_ptr_array_add(words, g_strdup(g_strstrip(answers[i])));
        else
            add_words(words, questions.prefixes->pdata[i], answers[i]);
    }
    g_ptr_array_add(words, NULL);
    clear_form(&questions);
    return (char **)g_ptr_array_free(words, FALSE);
}

static char *earlier_answer(const lsext_report *report, char *const *words, guint question,
                            const char *prefix)
{
    if (question < report->routers)
        return g_strdup(words[1 + question]);
    GString *answer = g_string_new(NULL);
    for (words += 1 + report->routers; *words; words++)
        if (*prefix ? g_str_has_prefix(*words, prefix)
                    : !strchr(*words, '=') && !g_str_equal(*words, "json"))
            g_string_append_printf(answer, "%s%s", answer->len ? ", " : "",
                                   *words + strlen(prefix));
    return g_string_free(answer, FALSE);
}

void lsext_dialog_open(const lsext_report *report, char *const *words,
                       void (*take_answers)(char **answers, void *report))
{
    const funnel_ops_t *gui = funnel_get_funnel_ops();
    form questions = form_of(report);
    char **answers = g_new0(char *, questions.prefixes->len + 1);
    for (guint i = 0; i < questions.prefixes->len; i++)
        answers[i] =
            words ? earlier_answer(report, words, i, questions.prefixes->pdata[i]) : g_strdup("");
    g_ptr_array_add(questions.labels, NULL);
    char *title = g_strconcat("Options of ", report->title, NULL);
    gui->new_dialog(gui->ops_id, title, (const char **)questions.labels->pdata,
                    (const char **)answers, take_answers, (void *)report, NULL);
    g_free(title);
    g_strfreev(answers);
    clear_form(&questions);
}
