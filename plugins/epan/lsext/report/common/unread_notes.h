/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Says that an answer may be wrong, since an element that it reads is undecoded or malformed. */
#ifndef LSEXT_REPORT_COMMON_UNREAD_NOTES_H
#define LSEXT_REPORT_COMMON_UNREAD_NOTES_H

#include "report/common/report.h"

/* Sets of extensions, for the `reads` of a report. TLV 25 has the bit of no extension. */
#define LSEXT_READS_PORTS (LSEXT_BIT_OF(LSEXT_PHYS_TLV) | LSEXT_BIT_OF(LSEXT_PHYS_SUBTLV))
#define LSEXT_READS_FLEXE (LSEXT_BIT_OF(LSEXT_FLEXE_SUBTLV) | LSEXT_BIT_OF(LSEXT_FLEXE_SUBLINK_BIT))
#define LSEXT_READS_MEMBERS                                                                        \
    (LSEXT_BIT_OF(LSEXT_NO_EXTENSION) | LSEXT_BIT_OF(LSEXT_ENDXU_SUBTLV) |                         \
     LSEXT_BIT_OF(LSEXT_LAN_ENDXU_SUBTLV))
#define LSEXT_READS_QUEUES LSEXT_BIT_OF(LSEXT_QUEUE_NLRI) /* and all that goes with one */

#define LSEXT_READS_TED (LSEXT_READS_PORTS | LSEXT_READS_FLEXE | LSEXT_READS_MEMBERS)

/* `ted` may be NULL. */
void lsext_note_unread_elements(const lsext_report_input *input, const lsext_ted *ted,
                                lsext_extension_set reads, lsext_findings *notes);

#endif
