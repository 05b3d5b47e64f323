/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Puts the mistake of a reading into words. */
#ifndef LSEXT_LAYOUT_EXPLAIN_H
#define LSEXT_LAYOUT_EXPLAIN_H

#include "layout/resemblance.h"

/* Appends, for a near miss: "the Flags field is left out, so the value has 39 octets for 40". */
void lsext_explain(GString *text, const lsext_resemblance *resemblance,
                   const lsext_subject *subject);

#endif
