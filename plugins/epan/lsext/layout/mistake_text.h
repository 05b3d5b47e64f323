/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Puts the mistake of an explanation into words. */
#ifndef LSEXT_LAYOUT_MISTAKE_TEXT_H
#define LSEXT_LAYOUT_MISTAKE_TEXT_H

#include "layout/explanations.h"

/* Appends, for a near miss: "the Flags field is left out, so the value has 39 octets for 40". */
void lsext_append_mistake(GString *text, const lsext_explanations *explanations,
                          const lsext_subject *subject);

#endif
