/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The rows of lsext.senders that some senders need beside the global suggestions. */
#ifndef LSEXT_ANALYSIS_CODEPOINTS_SENDER_ROWS_H
#define LSEXT_ANALYSIS_CODEPOINTS_SENDER_ROWS_H

#include "analysis/codepoints/majority.h"

/* Adds at most one to `suggestions`, which has the global ones. It may add to the ambiguities of
 * `global`. */
void lsext_suggest_sender_rows(lsext_codepoint_guesses *global, const GQueue *senders,
                               GQueue *suggestions);

#endif
