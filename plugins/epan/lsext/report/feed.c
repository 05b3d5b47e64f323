/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/feed.h"

#include "bgp/read.h"
#include "isis/read.h"

static void note_unread(lsext_model *model, const lsext_input *input)
{
    /* Unread BGP does not make a report on IS-IS incomplete. */
    lsext_findings *notes = input->hides_bgp ? &model->adj_ribs.losses : &model->unread;
    lsext_finding *note =
        input->kind == LSEXT_INPUT_CUT_FRAME
            ? lsext_add_finding(
                  notes, LSEXT_CHECK_FRAME_TRUNCATED, LSEXT_NOTE,
                  "The snapshot length cuts a frame too short to tell whether it holds an "
                  "LSP or BGP")
            : lsext_add_finding(
                  notes, LSEXT_CHECK_DISSECTOR_DISABLED, LSEXT_NOTE,
                  "Frames of %s are left out, since Wireshark does not dissect them with %s "
                  "disabled",
                  input->hides_bgp ? "BGP" : "IS-IS", input->disabled);
    lsext_finding_add_frame(notes, note, input->at.frame);
}

void lsext_feed(lsext_model *model, const lsext_input *input)
{
    if (model->stopped)
        return;
    lsext_model_begin_frame(model, input->at);
    model->end = input->at;
    lsext_bgp_tick(model, input->at);
    if (input->kind == LSEXT_INPUT_ISIS)
        lsext_isis_read(model, input);
    else if (input->kind == LSEXT_INPUT_CUT_FRAME || input->kind == LSEXT_INPUT_HIDDEN_FRAME)
        note_unread(model, input);
    else
        lsext_bgp_read_input(model, input);
}

void lsext_feed_time(lsext_model *model, lsext_frame_time now)
{
    if (!model->stopped && now.frame != model->end.frame) {
        lsext_model_begin_frame(model, now);
        lsext_bgp_tick(model, now);
    }
    model->end = now;
}

void lsext_feed_finish(lsext_model *model)
{
    if (!model->stopped)
        lsext_bgp_finish(model);
}
