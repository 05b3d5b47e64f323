/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From the model to a report's output, with the remarks that all reports end with. */
#include "report/rows.h"

#include "isis/isis.h"

#define GAPS_SHOWN 10

static void put_capture(lsext_value *root, const lsext_report_input *input)
{
    const lsext_model *model = input->model;
    bool is_complete = true;
    LSEXT_EACH (const lsext_domain, domain, &input->network->domains)
        is_complete &= !domain->is_incomplete;
    lsext_put_number(root, "lsps_seen", (double)model->lsdb.lsps_seen);
    lsext_put_boolean(root, "complete", is_complete);
    if (!input->request->report->notes_gaps)
        return;
    lsext_value *notes = lsext_put_array(root, "notes");
    LSEXT_EACH (const lsext_finding, finding, &input->network->gaps.list)
        lsext_put_finding(notes, finding);
    LSEXT_EACH (const lsext_finding, finding, &model->lsdb.notes.list)
        lsext_put_finding(notes, finding);
}

static void print_gaps(GString *out, const lsext_value *root)
{
    const GQueue *notes = &lsext_get(root, "notes")->items;
    guint shown = 0;
    if (lsext_get(root, "lsps_seen")->number == 0)
        g_string_append(out, "\nThe capture has no IS-IS LSP.\n");
    if (notes->length) {
        g_string_append_c(out, '\n');
        lsext_print_line(out, lsext_get(root, "complete")->number ? "Notes:"
                                                                  : "The capture is incomplete:");
    }
    LSEXT_EACH (const lsext_value, note, notes) {
        if (shown++ == GAPS_SHOWN) {
            lsext_print_line(out, "  and %u more, which -z lsext,check lists",
                             notes->length - GAPS_SHOWN);
            break;
        }
        lsext_print_line(out, "  %s (frames %s)", lsext_get(note, "message")->text,
                         lsext_cell_text(root->arena, lsext_get(note, "frames")));
    }
}

static void write_report(const lsext_report_input *input, GString *out, FILE *file)
{
    const lsext_report *report = input->request->report;
    if (input->request->format == LSEXT_AS_DOT) {
        report->draw(out, input->network);
        return;
    }
    lsext_value *root = lsext_new_object(input->arena);
    lsext_put_string(root, "report", report->name);
    report->build(input, root);
    if (input->error->len)
        return;
    if (report->parts & LSEXT_KEEP_LSDB)
        put_capture(root, input);
    if (input->request->format == LSEXT_AS_JSON) {
        lsext_print_json(file, root);
        return;
    }
    report->print(out, root);
    if (report->notes_gaps)
        print_gaps(out, root);
}

bool lsext_report_run(const lsext_request *request, lsext_model *model,
                      const lsext_settings *settings, GString *out, FILE *file)
{
    LSEXT_EACH (const lsext_lsdb_entry, entry, &model->lsdb.entries)
        lsext_isis_read_contents(entry->record, settings);
    lsext_arena arena = {0};
    lsext_report_input input = {.request = request,
                                .settings = settings,
                                .model = model,
                                .network = lsext_network_new(&model->lsdb),
                                .arena = &arena,
                                .error = g_string_new(NULL)};
    write_report(&input, out, file);
    bool succeeded = input.error->len == 0;
    if (!succeeded)
        lsext_print_line(out, "%s.", input.error->str);
    g_string_free(input.error, TRUE);
    lsext_network_free(input.network);
    lsext_arena_clear(&arena);
    return succeeded;
}
