/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "ui/listener.h"

#include <epan/tap.h>

#include "hook/hook.h"
#include "hook/postdissector.h"
#include "hook/tap.h"
#include "report/batch.h"
#include "tree/internals.h"
#include "tree/preferences.h"
#include "tree/protocol.h"

typedef struct lsext_shared_model {
    lsext_model *model;
    lsext_batch batch;
    GSList *listeners;
    bool has_end; /* the request has at= */
    lsext_cutoff end;
    bool has_ended;
    guint taps;                      /* the tap listeners that still point to it */
    struct lsext_shared_model *self; /* a second address, as the key of the "frame" tap */
} shared_model;

static GSList *shared_models;

static void track(lsext_listener *listener)
{
    listener->history = lsext_report_prepare(&listener->request, lsext_listener_model(listener));
}

static void untrack(lsext_listener *listener)
{
    if (listener->history)
        listener->request.report->untrack(g_steal_pointer(&listener->history));
}

static void start_over(void *data)
{
    shared_model *shared = data;
    for (const GSList *at = shared->listeners; at; at = at->next)
        untrack(at->data);
    lsext_batch_clear(&shared->batch);
    lsext_model_free(shared->model);
    shared->model = lsext_model_new(0, &lsext_current_settings);
    shared->has_ended = false;
    for (const GSList *at = shared->listeners; at; at = at->next)
        track(at->data);
}

static lsext_instant instant_of(const nstime_t *time)
{
    return lsext_instant_of(time->secs, time->nsecs);
}

/* A time of day is taken at its first occurrence. Whether that is the only one shows at the end. */
static void tick(shared_model *shared, const packet_info *pinfo)
{
    lsext_clock *clock = &shared->model->clock;
    lsext_instant now = instant_of(&pinfo->abs_ts);
    if (!(pinfo->presence_flags & PINFO_HAS_TS))
        return;
    if (!clock->is_set && shared->end.wall.is_set)
        shared->end.instant = lsext_next_occurrence(&shared->end.wall, now);
    lsext_clock_tick(clock, now, now - instant_of(&pinfo->rel_ts));
}

static bool is_after(const shared_model *shared, const packet_info *pinfo)
{
    const lsext_cutoff *end = &shared->end;
    if (end->wall.is_set) /* the clock is set once the frame tap has had the first frame */
        return shared->model->clock.is_set && instant_of(&pinfo->abs_ts) > end->instant;
    return end->frame ? pinfo->num > end->frame
                      : lsext_frame_time_of(pinfo).microseconds > end->microseconds;
}

/* Time may run backward in a capture, so nothing counts after the first frame past at=. */
static bool is_before_end(shared_model *shared, const packet_info *pinfo)
{
    shared->has_ended |= shared->has_end && is_after(shared, pinfo);
    return !shared->has_ended;
}

static tap_packet_status take_inputs(void *data, packet_info *pinfo, epan_dissect_t *edt _U_,
                                     const void *record, tap_flags_t flags _U_)
{
    shared_model *shared = data;
    wmem_array_t *inputs = (wmem_array_t *)record;
    for (guint i = 0; i < wmem_array_get_count(inputs) && is_before_end(shared, pinfo); i++)
        lsext_batch_add(&shared->batch, shared->model, wmem_array_index(inputs, i));
    return TAP_PACKET_DONT_REDRAW;
}

static tap_packet_status take_frame(void *data, packet_info *pinfo, epan_dissect_t *edt _U_,
                                    const void *record _U_, tap_flags_t flags _U_)
{
    shared_model *shared = *(shared_model **)data;
    tick(shared, pinfo);
    if (is_before_end(shared, pinfo))
        lsext_batch_add_time(&shared->batch, shared->model, lsext_frame_time_of(pinfo));
    return TAP_PACKET_DONT_REDRAW;
}

static void listen_to(const char *tap, void *data, tap_reset_cb reset, tap_packet_cb packet,
                      tap_draw_cb draw, tap_finish_cb finish)
{
    /* It can fail only for an unknown tap or a bad filter. */
    GString *error =
        register_tap_listener(tap, data, NULL, TL_REQUIRES_NOTHING, reset, packet, draw, finish);
    g_assert(error == NULL);
}

static void free_if_unused(shared_model *shared)
{
    if (shared->listeners || shared->taps)
        return;
    lsext_batch_clear(&shared->batch);
    lsext_model_free(shared->model);
    g_free(shared);
}

static void finish_inputs(void *data)
{
    shared_model *shared = data;
    shared_models = g_slist_remove(shared_models, shared);
    shared->taps--;
    free_if_unused(shared);
}

static void finish_frames(void *data)
{
    finish_inputs(*(shared_model **)data);
}

static bool has_speaker_of(const lsext_model *model, const lsext_request *request)
{
    return model->has_speaker == !!(request->given & LSEXT_OPTION_SPEAKER) &&
           memcmp(&model->speaker, &request->speaker, sizeof model->speaker) == 0;
}

static shared_model *model_for(const lsext_request *request)
{
    bool has_end = request->given & LSEXT_OPTION_AT;
    for (const GSList *at = shared_models; at; at = at->next) {
        shared_model *shared = at->data;
        if (shared->has_end == has_end && shared->end.frame == request->at.frame &&
            shared->end.microseconds == request->at.microseconds &&
            strcmp(shared->end.wall.typed.text, request->at.wall.typed.text) == 0 &&
            has_speaker_of(shared->model, request))
            return shared;
    }
    shared_model *shared = g_new(shared_model, 1);
    *shared = (shared_model){.model = lsext_model_new(0, &lsext_current_settings),
                             .has_end = has_end,
                             .end = request->at,
                             .taps = 2,
                             .self = shared};
    shared_models = g_slist_prepend(shared_models, shared);
    lsext_postdissector_start();
    listen_to(LSEXT_TAP_NAME, shared, start_over, take_inputs, NULL, finish_inputs);
    listen_to("frame", &shared->self, NULL, take_frame, NULL, finish_frames);
    return shared;
}

static tap_packet_status ask_for_redraw(void *data _U_, packet_info *pinfo _U_,
                                        epan_dissect_t *edt _U_, const void *record _U_,
                                        tap_flags_t flags _U_)
{
    return TAP_PACKET_REDRAW;
}

static void draw(void *data)
{
    lsext_listener *listener = data;
    listener->show(listener);
}

/* Wireshark frees its listeners in no promised order when it exits, and none may be removed then.
 */
static void finish(void *data)
{
    lsext_listener *listener = data;
    shared_model *shared = listener->shared;
    if (listener->finish)
        listener->finish(listener);
    untrack(listener);
    shared->listeners = g_slist_remove(shared->listeners, listener);
    free_if_unused(shared);
    lsext_request_clear(&listener->request);
    g_free(listener);
}

lsext_listener *lsext_listen(const lsext_listener *initial)
{
    lsext_listener *listener = g_memdup2(initial, sizeof *initial);
    listener->shared = model_for(&listener->request);
    listener->shared->listeners = g_slist_append(listener->shared->listeners, listener);
    track(listener);
    listen_to(LSEXT_TAP_NAME, listener, NULL, ask_for_redraw, draw, finish);
    return listener;
}

void lsext_stop_listening(void *listener)
{
    shared_model *shared = ((lsext_listener *)listener)->shared;
    bool is_last = shared->listeners->next == NULL;
    remove_tap_listener(listener);
    if (is_last) {
        remove_tap_listener(&shared->self);
        remove_tap_listener(shared);
    }
}

lsext_model *lsext_listener_model(const lsext_listener *listener)
{
    lsext_batch_feed(&listener->shared->batch, listener->shared->model);
    return listener->shared->model;
}

bool lsext_listener_has_whole_file(const lsext_listener *listener, GString *out)
{
    lsext_gui_capture capture = lsext_gui_capture_now();
    guint32 last = lsext_listener_model(listener)->end.frame;
    if (!capture.is_open || listener->shared->has_ended || last >= capture.frame_count)
        return true;
    lsext_print_line(out, "Wireshark has read only %u of the capture's %u frames for this report.",
                     last, capture.frame_count);
    return false;
}

/* NULL if lsext is reading the capture. */
static const char *why_nothing_is_read(void)
{
    return lsext_is_enabled() ? lsext_hook_refusal()
                              : "The protocol lsext is disabled, so there is nothing to report.";
}

bool lsext_listener_report(lsext_listener *listener, GString *out)
{
    /* An empty report would pass for a clean one. */
    const char *cause = why_nothing_is_read();
    if (cause)
        lsext_print_line(out, "%s", cause);
    listener->has_failed =
        cause || !lsext_report_run(&listener->request, lsext_listener_model(listener),
                                   listener->history, out, stdout);
    return !listener->has_failed;
}
