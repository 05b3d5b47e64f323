/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/history/notes.h"

void lsext_put_history_notes(lsext_value *root, const lsext_findings *own,
                             const lsext_area_set *const *area_sets)
{
    lsext_findings all = {0};
    bool is_complete = true;
    lsext_findings_join(&all, own);
    LSEXT_EACH (const lsext_finding, note, &own->list)
        is_complete &= note->rule != lsext_check_name(LSEXT_CHECK_UNDECODED);
    for (guint i = 0; i < 2; i++) {
        if (area_sets[i]) {
            is_complete &= area_sets[i]->is_complete;
            lsext_findings_join(&all, &area_sets[i]->notes);
        }
    }
    lsext_put_boolean(root, "complete", is_complete);
    lsext_value *notes = lsext_put_array(root, "notes");
    LSEXT_EACH (const lsext_finding, note, &all.list)
        lsext_put_finding(notes, note);
    lsext_findings_clear(&all);
}

void lsext_note_merged_frames(lsext_findings *notes, const lsext_ted_tracker *tracker)
{
    if (tracker->has_merged_frames)
        lsext_add_finding(
            notes, LSEXT_CHECK_CHANGES_MERGED, LSEXT_NOTE,
            "Very large routers changed in very many frames, so some changes are taken "
            "together, and dated by the last of them");
}
