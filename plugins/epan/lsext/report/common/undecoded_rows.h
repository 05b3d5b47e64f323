/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the reports say about elements that are not decoded. */
#ifndef LSEXT_REPORT_COMMON_UNDECODED_ROWS_H
#define LSEXT_REPORT_COMMON_UNDECODED_ROWS_H

#include "report/common/report.h"

/* Sets of extensions, for the `reads` of a report. TLV 25 has the bit of no extension. */
#define LSEXT_READS_PORTS (LSEXT_BIT_OF(LSEXT_PHYS_TLV) | LSEXT_BIT_OF(LSEXT_PHYS_SUBTLV))
#define LSEXT_READS_FLEXE (LSEXT_BIT_OF(LSEXT_FLEXE_SUBTLV) | LSEXT_BIT_OF(LSEXT_FLEXE_SUBLINK_BIT))
#define LSEXT_READS_MEMBERS                                                                        \
    (LSEXT_BIT_OF(LSEXT_NO_EXTENSION) | LSEXT_BIT_OF(LSEXT_ENDXU_SUBTLV) |                         \
     LSEXT_BIT_OF(LSEXT_LAN_ENDXU_SUBTLV))
#define LSEXT_READS_QUEUES                                                                         \
    (LSEXT_BIT_OF(LSEXT_QUEUE_LENGTH_TLV + 1) - LSEXT_BIT_OF(LSEXT_QUEUE_NLRI))

/* The `because` of a row: NULL if it resembles nothing. */
const char *lsext_because(lsext_arena *arena, const lsext_undecoded_row *row,
                          const lsext_likeness *likeness);
const char *lsext_sample_text(lsext_arena *arena, const lsext_undecoded_kind *kind);

/* Adds a note for each row of the model's log. */
void lsext_note_undecoded_rows(const lsext_report_input *input, lsext_findings *notes);

/* Adds a note for each element that the report reads, and may lack. */
void lsext_note_missed_elements(const lsext_report_input *input, lsext_findings *notes);

#endif
