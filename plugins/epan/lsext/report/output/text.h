/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Appends text to a report. All text from packets and arguments is escaped here, so that it cannot
 * act on a terminal. */
#ifndef LSEXT_REPORT_OUTPUT_TEXT_H
#define LSEXT_REPORT_OUTPUT_TEXT_H

#include <string.h>

#include "report/output/value.h"

/* How much of a long report is held before it is written. */
#define LSEXT_MAX_HELD_OUTPUT 65536

/* A report may have many millions of short pieces, and GLib before 2.76 makes a call for each. */
static inline char *lsext_extend(GString *out, gsize length)
{
    if (G_UNLIKELY(out->len + length >= out->allocated_len))
        g_string_set_size(out, out->len + length);
    else
        out->str[out->len += length] = '\0';
    return out->str + out->len - length;
}

static inline void lsext_append(GString *out, const char *text, gsize length)
{
    memcpy(lsext_extend(out, length), text, length);
}

#define LSEXT_APPEND_LITERAL(out, literal) lsext_append(out, literal, sizeof(literal) - 1)

static inline void lsext_append_text(GString *out, const char *text)
{
    lsext_append(out, text, strlen(text));
}

static inline void lsext_append_spaces(GString *out, gsize count)
{
    memset(lsext_extend(out, count), ' ', count);
}

/* Writes as \uXXXX whatever a terminal would act on or hide, and puts a backslash before each
 * character in `quoted`. These are JSON's escapes, so one function serves both. */
void lsext_append_escaped(GString *out, const char *text, const char *quoted);
/* One line, escaped in the same way. */
void lsext_print_line(GString *out, const char *format, ...) G_GNUC_PRINTF(2, 3);
void lsext_append_number(GString *out, const lsext_value *value);

/* How many cells of a terminal a character takes, or escaped text. */
guint lsext_character_width(gunichar character);
guint lsext_text_width(const char *text);

#endif
