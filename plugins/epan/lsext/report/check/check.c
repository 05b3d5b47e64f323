/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The `check` report: every finding, the worst first. */
#include "report/common/rows.h"

#include "analysis/check/check_queues.h"
#include "analysis/check/checks.h"
#include "report/common/undecoded_rows.h"

static void build(const lsext_report_input *input, lsext_value *root)
{
    static const char *const totals[] = {"notes", "warnings", "errors"};
    lsext_findings checked = {0};
    lsext_adj_ribs *adj_ribs = &input->model->adj_ribs;
    lsext_check_all(input->area_set, &checked);
    lsext_check_queues(adj_ribs, &checked);
    /* UPDATEs and queues are checked even if the database is the LSDB, so what the capture lost of
     * BGP makes this report incomplete too. */
    if (input->ted->database != &adj_ribs->database &&
        !lsext_adj_ribs_note_losses(adj_ribs, &checked))
        lsext_put_boolean(root, "complete", false);
    lsext_note_undecoded_rows(input, &checked);
    const lsext_findings *sources[] = {&input->model->violations, &checked, &input->model->unread,
                                       &input->area_set->notes};

    lsext_value *findings = lsext_put_array(root, "findings");
    lsext_value *summary = lsext_put_object(root, "summary");
    for (int severity = LSEXT_ERROR; severity >= LSEXT_NOTE; severity--) {
        guint before = findings->items.length;
        for (guint i = 0; i < G_N_ELEMENTS(sources); i++)
            LSEXT_EACH (const lsext_finding, finding, &sources[i]->list)
                if ((int)finding->severity == severity)
                    lsext_put_finding(findings, finding);
        lsext_put_number(summary, totals[severity], findings->items.length - before);
    }
    lsext_put_integer(root, "queue_nlris_seen", input->model->queue_nlris_seen);
    lsext_findings_clear(&checked);
}

static void print(GString *out, const lsext_value *root)
{
    const lsext_value *summary = lsext_get(root, "summary");
    lsext_print_table(out, "Findings", lsext_get(root, "findings"), lsext_finding_columns);
    lsext_print_line(
        out, "Errors: %.0f, warnings: %.0f, notes: %.0f (LSPs: %.0f, Queue-Link NLRIs: %.0f)",
        lsext_get(summary, "errors")->number, lsext_get(summary, "warnings")->number,
        lsext_get(summary, "notes")->number, lsext_get(root, "lsps_seen")->number,
        lsext_get(root, "queue_nlris_seen")->number);
    if (g_str_equal(lsext_get(root, "database")->text, lsext_adj_ribs_kind.name))
        lsext_print_line(out, "The database is BGP-LS (NLRIs of nodes, links and prefixes: %.0f).",
                         lsext_get(root, "nlris_seen")->number);
}

const lsext_report lsext_check_report = {.name = "check",
                                         .title = "Check",
                                         .summary = "all that breaks the drafts",
                                         .parts = LSEXT_KEEP_TED | LSEXT_KEEP_VIOLATIONS,
                                         .options = LSEXT_DATABASE_OPTIONS,
                                         .build = build,
                                         .print = print};
