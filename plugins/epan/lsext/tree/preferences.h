/* SPDX-License-Identifier: GPL-2.0-or-later */
/* lsext's preferences, as the decoders and the hook read them. */
#ifndef LSEXT_TREE_PREFERENCES_H
#define LSEXT_TREE_PREFERENCES_H

#include "base/settings.h"
#include "tree/compat.h"

/* The preferences as last applied. */
extern lsext_settings lsext_current_settings;

/* lsext.mend: whether the built-in dissectors are corrected in frames with no extension too. */
extern lsext_pref_bool lsext_mends;
/* lsext.network_findings: whether the warnings that span routers are put on their frames. */
extern lsext_pref_bool lsext_shows_findings;
/* lsext.window_width: the characters to which a report's window folds its tables, or 0. */
extern unsigned lsext_window_width;

void lsext_preferences_register(void);

#endif
