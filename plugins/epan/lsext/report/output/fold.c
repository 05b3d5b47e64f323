/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/output/fold.h"

/* The last column is often a sentence. With this much room, it is wrapped where it stands. */
#define ROOM_TO_WRAP 30
#define INDENT 4

typedef struct {
    GString *out;
    guint width;
    guint used; /* of the current line */
} page;

/* Goes to a position of this line, or of the next if it is past. */
static void move_to(page *to, guint position)
{
    if (to->used > position) {
        LSEXT_APPEND_LITERAL(to->out, "\n");
        to->used = 0;
    }
    lsext_append_spaces(to->out, position - to->used);
    to->used = position;
}

/* Where to end a line: at a space or after a comma, or else within a word. */
static const char *end_of_line(const char *text, guint room)
{
    const char *end = text, *gap = NULL;
    for (guint width = 0; *end; end = g_utf8_next_char(end)) {
        if (end > text && (*end == ' ' || end[-1] == ','))
            gap = end;
        width += lsext_character_width(g_utf8_get_char(end));
        if (width > room && end > text)
            return gap ? gap : end;
    }
    return end;
}

static void print_wrapped(page *to, const char *text, guint indent)
{
    while (*text) {
        const char *end = end_of_line(text, to->width - MIN(to->used, to->width));
        gsize start = to->out->len;
        lsext_append(to->out, text, (gsize)(end - text));
        to->used += lsext_text_width(to->out->str + start);
        text = end + strspn(end, " ");
        if (*text) {
            move_to(to, 0);
            move_to(to, indent);
        }
    }
}

static void print_pair(page *to, const char *heading, const char *value, bool starts_line)
{
    char *pair = g_strconcat(heading, ": ", value, NULL);
    guint beside = to->used + LSEXT_COLUMN_GAP;
    if (to->used) {
        bool fits = !starts_line && beside + lsext_text_width(pair) <= to->width;
        if (!fits)
            move_to(to, 0);
        move_to(to, fits ? beside : INDENT);
    }
    print_wrapped(to, pair, INDENT + LSEXT_COLUMN_GAP);
    g_free(pair);
}

static guint columns_that_fit(const guint *widths, guint count, guint line_width)
{
    guint start = 0;
    for (guint i = 0; i < count; start += widths[i++] + LSEXT_COLUMN_GAP)
        if (start + (i + 1 < count ? widths[i] : MIN(widths[i], ROOM_TO_WRAP)) > line_width)
            return i;
    return count;
}

void lsext_print_folded(GString *out, const GString *cells, const guint *widths, guint count,
                        guint line_width)
{
    guint columns = columns_that_fit(widths, count, line_width);
    page to = {out, line_width, 0};
    for (const char *cell = cells->str; cell < cells->str + cells->len; move_to(&to, 0)) {
        const char *heading = cells->str;
        for (guint i = 0, start = 0; i < count; start += widths[i++] + LSEXT_COLUMN_GAP) {
            if (i < columns) {
                move_to(&to, start);
                print_wrapped(&to, cell, start);
            } else if (cell != heading) {
                print_pair(&to, heading, cell, i == columns);
            }
            heading += strlen(heading) + 1;
            cell += strlen(cell) + 1;
        }
    }
}
