/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the reports say about elements that are not decoded. */
#ifndef LSEXT_REPORT_COMMON_UNDECODED_ROWS_H
#define LSEXT_REPORT_COMMON_UNDECODED_ROWS_H

#include "report/common/report.h"

/* The `because` of a row: NULL if it resembles nothing. */
const char *lsext_because(lsext_arena *arena, const lsext_undecoded_row *row,
                          const lsext_undecoded_group *leading);
const char *lsext_sample_text(lsext_arena *arena, const lsext_undecoded_group *group);

/* Adds a note for each row of the model's log. */
void lsext_note_undecoded_rows(const lsext_report_input *input, lsext_findings *notes);

/* Appends one of `count` names, of which only the first few are shown. */
void lsext_append_sender(GString *text, guint index, guint count, const char *name);

#endif
