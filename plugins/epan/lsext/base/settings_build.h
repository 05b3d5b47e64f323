/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How the preferences become the global settings, and each sender's. */
#ifndef LSEXT_BASE_SETTINGS_BUILD_H
#define LSEXT_BASE_SETTINGS_BUILD_H

#include "base/preference_text.h"

#define LSEXT_SENDER_TABLE "lsext_senders"

/* Any text may be NULL, which is as good as empty. */
typedef struct {
    const char *code_points[LSEXT_EXTENSION_END];
    lsext_rulings rulings;
    const lsext_row_text *table;
    guint table_size;
    const char *senders; /* its rows win over the table's, and a later row over an earlier */
} lsext_preferences;

/* Builds global settings in place, over zeros or an earlier build. Bad text is left out, as is a
 * code point that IANA has assigned or that two extensions ask for. Returns a message about those,
 * to be freed, or NULL. */
char *lsext_settings_build(lsext_settings *settings, const lsext_preferences *preferences);

/* Frees the senders' settings too. */
void lsext_settings_clear(lsext_settings *settings);

#endif
