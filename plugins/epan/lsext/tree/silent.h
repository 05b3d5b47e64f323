/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Running the decoders for the reports: on bytes alone, with no tree and no expert items. */
#ifndef LSEXT_TREE_SILENT_H
#define LSEXT_TREE_SILENT_H

#include "tree/decode.h"

/* The result has no tvb, and is valid until the next call. `record` may be NULL. */
lsext_decode lsext_silent_decode(lsext_bytes bytes, const lsext_settings *settings,
                                 lsext_record *record);
void lsext_silent_shut_down(void);

#endif
