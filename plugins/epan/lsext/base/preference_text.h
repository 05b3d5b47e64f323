/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The preferences' names and values, as users write them. */
#ifndef LSEXT_BASE_PREFERENCE_TEXT_H
#define LSEXT_BASE_PREFERENCE_TEXT_H

#include "base/settings.h"

typedef enum {
    LSEXT_RULING_FLEXE_LAYOUT,
    LSEXT_RULING_PHYS_FLAGS_WIDTH,
    LSEXT_RULING_ADD_PATH,
    LSEXT_RULING_ENTERPRISE_CODE,
    LSEXT_RULING_COUNT
} lsext_ruling;

#define LSEXT_MAX_CHOICES 3

typedef struct {
    const char *preference;
    bool is_of_bgp;
    struct {
        const char *name; /* NULL after the last */
        int value;
    } choices[LSEXT_MAX_CHOICES + 1];
} lsext_ruling_info;

extern const lsext_ruling_info lsext_ruling_infos[LSEXT_RULING_COUNT];

/* LSEXT_NO_EXTENSION if the preference is no code point's. */
lsext_extension lsext_extension_named(const char *preference);

/* Appends the code points (guint) of a list such as "99,170-172". `codes` may be NULL. */
bool lsext_parse_codes(const char *text, lsext_registry registry, GArray *codes);

/* False unless the preference is a ruling, and the value one of its choices. */
bool lsext_set_ruling(lsext_rulings *rulings, const char *preference, const char *value);

/* A row as it was typed. */
typedef struct {
    char *sender, *preference, *value;
} lsext_row_text;

/* Each returns what is wrong, to be freed, or NULL. */
char *lsext_codes_error(const char *text, lsext_registry registry);
char *lsext_sender_error(const char *text);
char *lsext_preference_error(const char *text);
char *lsext_parse_row(const lsext_row_text *text, lsext_arena *arena, lsext_sender_row *row);
/* The same for "SENDER/PREFERENCE=VALUE". */
char *lsext_parse_entry(const char *entry, lsext_arena *arena, lsext_sender_row *row);

/* Cuts the value of lsext.senders into its entries. Free them with g_strfreev. */
char **lsext_split_entries(const char *text);

#endif
