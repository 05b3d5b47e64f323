/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/sender_table.h"

#include "base/settings_build.h"
#include "tree/compat.h"

#include <epan/uat.h>

UAT_CSTRING_CB_DEF(row, sender, lsext_row_text)
UAT_CSTRING_CB_DEF(row, preference, lsext_row_text)
UAT_CSTRING_CB_DEF(row, value, lsext_row_text)

static void *copy_row(void *copy, const void *original, size_t size _U_)
{
    const lsext_row_text *row = original;
    *(lsext_row_text *)copy =
        (lsext_row_text){g_strdup(row->sender), g_strdup(row->preference), g_strdup(row->value)};
    return copy;
}

static void free_row(void *data)
{
    lsext_row_text *row = data;
    g_free(row->sender);
    g_free(row->preference);
    g_free(row->value);
}

static lsext_uat_bool check_row(void *row, char **error)
{
    lsext_arena arena = {0};
    *error = lsext_parse_row(row, &arena, &(lsext_sender_row){0});
    lsext_arena_clear(&arena);
    return *error == NULL;
}

static bool check_cell(char *(*error_of)(const char *), const char *cell, unsigned size,
                       char **error)
{
    char *text = g_strndup(cell ? cell : "", size);
    *error = error_of(g_strstrip(text));
    g_free(text);
    return *error == NULL;
}

static lsext_uat_bool check_sender(void *row _U_, const char *cell, unsigned size,
                                   const void *check_data _U_, const void *field_data _U_,
                                   char **error)
{
    return check_cell(lsext_sender_error, cell, size, error);
}

static lsext_uat_bool check_preference(void *row _U_, const char *cell, unsigned size,
                                       const void *check_data _U_, const void *field_data _U_,
                                       char **error)
{
    return check_cell(lsext_preference_error, cell, size, error);
}

struct epan_uat *lsext_sender_table_new(lsext_row_text **rows, guint *count)
{
    static uat_field_t columns[] = {
        UAT_FLD_CSTRING_OTHER(row, sender, "Sender", check_sender,
                              "The system ID in a router's LSPs, or a BGP speaker's address"),
        UAT_FLD_CSTRING_OTHER(row, preference, "Preference", check_preference,
                              "A code point or a ruling"),
        UAT_FLD_CSTRING(
            row, value, "Value",
            "As in the preference of that name. With no code point, the extension is off"),
        UAT_END_FIELDS,
    };
    /* The preference is kept as text, but the dialog offers a list. */
    static value_string names[LSEXT_EXTENSION_END + LSEXT_RULING_COUNT];
    guint32 next = 0;
    for (int extension = LSEXT_FIRST_EXTENSION; extension < LSEXT_EXTENSION_END;
         extension++, next++)
        names[next] = (value_string){next, lsext_extensions[extension].preference};
    for (int ruling = 0; ruling < LSEXT_RULING_COUNT; ruling++, next++)
        names[next] = (value_string){next, lsext_ruling_infos[ruling].preference};
    columns[1].mode = PT_TXTMOD_ENUM;
    columns[1].fld_data = names;

    return uat_new("LSEXT Senders", sizeof **rows, LSEXT_SENDER_TABLE, true, (void *)rows, count,
                   UAT_AFFECTS_DISSECTION, NULL, copy_row, check_row, free_row, NULL, NULL,
                   columns);
}
