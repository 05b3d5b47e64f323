/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/capture_notes.h"

#include "report/common/rows.h"

#define NOTES_SHOWN 10

static bool lacks_drafts(const lsext_report_input *input)
{
    return input->request->report->needs_drafts &&
           !input->ted->database->kind->has_draft_extensions;
}

/* A report that has caveats tells it among those. */
static void put_unread_elements(lsext_value *root, const lsext_report_input *input)
{
    lsext_findings unread = {0};
    const lsext_request *request = input->request;
    lsext_note_unread_elements(
        input, input->ted, request->report->reads | (request->algorithm ? LSEXT_READS_MEMBERS : 0),
        &unread);
    lsext_value *caveats = (lsext_value *)lsext_get(root, "caveats");
    LSEXT_EACH (const lsext_finding, note, &unread.list) {
        ((lsext_value *)lsext_get(root, "complete"))->number = false;
        if (caveats->key)
            lsext_put_string(caveats, NULL, lsext_strdup(root->arena, note->message));
        else
            lsext_put_finding((lsext_value *)lsext_get(root, "notes"), note);
    }
    lsext_findings_clear(&unread);
}

/* Keys that the report has put itself stay, except that `complete` may be made false. */
static void put_capture(lsext_value *root, const lsext_report_input *input)
{
    const lsext_model *model = input->model;
    if (!lsext_get(root, "database")->key)
        lsext_put_string(root, "database", input->database->kind->name);
    lsext_put_integer(root, "lsps_seen", model->lsdb.lsps_seen);
    lsext_put_integer(root, "nlris_seen", model->adj_ribs.nlris_seen);
    lsext_value *complete = (lsext_value *)lsext_get(root, "complete");
    if (!complete->key)
        complete = lsext_put_boolean(root, "complete", true);
    complete->number = complete->number && (!input->area_set || input->area_set->is_complete) &&
                       !model->unread.list.length && !lacks_drafts(input);
    if (!input->request->report->notes_gaps)
        return;
    lsext_value *notes = (lsext_value *)lsext_get(root, "notes");
    if (!notes->key)
        notes = lsext_put_array(root, "notes");
    if (lacks_drafts(input))
        lsext_put_finding(
            notes, &(lsext_finding){.rule = lsext_check_name(LSEXT_CHECK_NOT_IN_BGPLS),
                                    .message = "BGP-LS has no TLVs for FlexE or for physical "
                                               "interfaces, so this report needs IS-IS",
                                    .count = 1});
    LSEXT_EACH (const lsext_finding, finding, &model->unread.list)
        lsext_put_finding(notes, finding);
    put_unread_elements(root, input);
    if (!input->area_set)
        return;
    LSEXT_EACH (const lsext_finding, finding, &input->area_set->notes.list)
        lsext_put_finding(notes, finding);
}

/* The same for a report that has no TED. */
static void put_unread(lsext_value *root, const lsext_model *model)
{
    lsext_put_boolean(root, "complete",
                      !model->unread.list.length && !model->adj_ribs.losses.list.length);
    lsext_value *notes = lsext_put_array(root, "notes");
    LSEXT_EACH (const lsext_finding, finding, &model->unread.list)
        lsext_put_finding(notes, finding);
    LSEXT_EACH (const lsext_finding, finding, &model->adj_ribs.losses.list)
        lsext_put_finding(notes, finding);
}

void lsext_put_capture_notes(lsext_value *root, const lsext_report_input *input)
{
    if (input->request->report->parts & LSEXT_KEEP_TED)
        put_capture(root, input);
    else
        put_unread(root, input->model);
}

/* A TED that was kept up to date still has the systems that are gone. */
static bool has_any_in_db(const lsext_ted *ted)
{
    LSEXT_EACH (const lsext_system, system, &ted->systems)
        if (system->is_in_db)
            return true;
    return false;
}

static void print_database(GString *out, const lsext_report_input *input)
{
    const lsext_database *database = input->ted ? input->ted->database : NULL;
    bool is_isis = database == &input->model->lsdb.database;
    if (is_isis && input->model->lsdb.lsps_seen == 0 &&
        (input->request->report->options & LSEXT_OPTION_DB))
        g_string_append(out, "\nThe capture has no IS-IS LSP.\n");
    else if (database == &input->model->adj_ribs.database)
        g_string_append(
            out, has_any_in_db(input->ted) ? "\nThe database is BGP-LS.\n"
                 : input->model->lsdb.lsps_seen
                     ? "\nThe BGP-LS database is empty.\n"
                     : "\nThe capture has no IS-IS LSP, and the BGP-LS database is empty.\n");
}

static void print_notes(GString *out, const lsext_value *root)
{
    const GQueue *notes = &lsext_get(root, "notes")->items;
    guint shown = 0;
    if (notes->length) {
        g_string_append_c(out, '\n');
        lsext_print_line(out, lsext_get(root, "complete")->number ? "Notes:"
                                                                  : "The capture is incomplete:");
    }
    LSEXT_EACH (const lsext_value, note, notes) {
        if (shown++ == NOTES_SHOWN) {
            lsext_print_line(out, "  and %u more, which -z lsext,check lists",
                             notes->length - NOTES_SHOWN);
            break;
        }
        const lsext_value *frames = lsext_get(note, "frames");
        lsext_print_line(out, frames->items.length ? "  %s (frames %s)" : "  %s",
                         lsext_get(note, "message")->text, lsext_cell_text(root->arena, frames));
    }
}

void lsext_print_capture_notes(GString *out, const lsext_value *root,
                               const lsext_report_input *input)
{
    const lsext_report *report = input->request->report;
    if (report->notes_gaps)
        print_database(out, input);
    if (report->notes_gaps || !(report->parts & LSEXT_KEEP_TED))
        print_notes(out, root);
}
