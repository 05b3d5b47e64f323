/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/data/undecoded.h"

lsext_finding *lsext_add_unread_note(lsext_findings *notes, const lsext_unread_element *element,
                                     const char *senders)
{
    return lsext_add_finding(notes, LSEXT_CHECK_UNDECODED, LSEXT_NOTE,
                             "%s from %s is %s %s, so this answer may be wrong; see -z lsext,%s",
                             lsext_element_text(element->place, element->code).text, senders,
                             element->is_malformed ? "a malformed" : "undecoded and may be the",
                             element->extension ? lsext_extensions[element->extension].title
                                                : "L2 Bundle Member Attributes TLV",
                             element->is_malformed ? "check" : "codepoints");
}
