/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/moments.h"

static bool place(lsext_cutoff *cutoff, const char *option, const lsext_clock *clock,
                  GString *error)
{
    if (!cutoff->wall.is_set)
        return true;
    if (!lsext_place_wall_time(&cutoff->wall, option, clock, &cutoff->instant, error))
        return false;
    cutoff->microseconds = (cutoff->instant - clock->origin) / 1000;
    return true;
}

bool lsext_place_moments(lsext_request *request, const lsext_clock *clock, GString *error)
{
    lsext_cutoff *at = &request->at, *from = &request->from;
    if (!place(at, "at=", clock, error) || !place(from, "from=", clock, error))
        return false;
    if (from->wall.is_set && clock->has_jumped)
        g_string_assign(error, "from= cannot take a time of day while the frames' times count "
                               "anew, as from a time reference; give a frame number");
    else if (from->wall.is_set && at->wall.is_set && from->instant > at->instant)
        g_string_printf(error, "from= is %s, which is after at=, %s",
                        lsext_instant_text(from->instant).text,
                        lsext_instant_text(at->instant).text);
    return error->len == 0;
}

static lsext_value *put_moment(lsext_value *root, const char *key, const lsext_cutoff *cutoff)
{
    lsext_value *moment = lsext_put_object(root, key);
    lsext_put_string(moment, "date_time",
                     lsext_strdup(root->arena, lsext_instant_text(cutoff->instant).text));
    lsext_put_number(moment, "time", (double)cutoff->microseconds / LSEXT_SECOND);
    return moment;
}

void lsext_put_moments(lsext_value *root, const lsext_report_input *input)
{
    const lsext_request *request = input->request;
    if (request->from.wall.is_set)
        put_moment(root, "since", &request->from);
    if (request->at.wall.is_set)
        lsext_put_number(put_moment(root, "as_of", &request->at), "frame", input->model->end.frame);
}

void lsext_print_moments(GString *out, const char *lead, const lsext_report_input *input)
{
    const lsext_cutoff *at = &input->request->at, *from = &input->request->from;
    if (from->wall.is_set || at->wall.is_set)
        g_string_append_c(out, '\n');
    if (from->wall.is_set)
        lsext_print_line(out, "%sSince %s, %s into the capture.", lead,
                         lsext_instant_text(from->instant).text,
                         lsext_seconds_text(from->microseconds).text);
    if (at->wall.is_set)
        lsext_print_line(out, "%sAs of %s, %s into the capture, after frame %u.", lead,
                         lsext_instant_text(at->instant).text,
                         lsext_seconds_text(at->microseconds).text, input->model->end.frame);
}
