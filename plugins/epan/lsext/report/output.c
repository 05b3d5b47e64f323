/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/output.h"

#include <string.h>

#include <wsutil/json_dumper.h>

#define COLUMN_GAP 2

static bool is_printable(gunichar character)
{
    GUnicodeType type = g_unichar_type(character);
    return g_unichar_isprint(character) && type != G_UNICODE_LINE_SEPARATOR &&
           type != G_UNICODE_PARAGRAPH_SEPARATOR;
}

/* The escapes are JSON's, so that one function serves both. */
static void append_escaped(GString *out, const char *text, const char *quoted)
{
    char *valid = g_utf8_validate(text, -1, NULL) ? NULL : g_utf8_make_valid(text, -1);
    for (const char *at = valid ? valid : text; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (strchr(quoted, *at))
            g_string_append_c(out, '\\');
        if (is_printable(character))
            g_string_append_unichar(out, character);
        else if (character <= 0xffff)
            g_string_append_printf(out, "\\u%04x", character);
        else
            g_string_append_printf(out, "\\u%04x\\u%04x", 0xd7c0 + (character >> 10),
                                   0xdc00 + (character & 0x3ff));
    }
    g_free(valid);
}

void lsext_print_line(GString *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    append_escaped(out, text, "");
    g_string_append_c(out, '\n');
    g_free(text);
}

static void append_number(GString *out, double number)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append(out, g_ascii_formatd(digits, sizeof digits, "%.15g", number));
}

static void append_cell(GString *out, const lsext_value *value)
{
    if (value->shown || value->kind == LSEXT_STRING) {
        append_escaped(out, value->shown ? value->shown : value->text, "");
    } else if (value->kind == LSEXT_NUMBER) {
        append_number(out, value->number);
    } else if (value->kind == LSEXT_BOOLEAN) {
        g_string_append(out, value->number ? "yes" : "no");
    } else if (value->items.length == 0) {
        g_string_append_c(out, '-');
    } else {
        LSEXT_EACH (const lsext_value, item, &value->items) {
            g_string_append(out, item == value->items.head->data ? "" : ", ");
            append_cell(out, item);
        }
    }
}

const char *lsext_cell_text(lsext_arena *arena, const lsext_value *value)
{
    GString *text = g_string_new(NULL);
    append_cell(text, value);
    return lsext_keep_string(arena, text);
}

static guint width_of(const char *text)
{
    guint width = 0;
    for (; *text; text = g_utf8_next_char(text)) {
        gunichar character = g_utf8_get_char(text);
        width += g_unichar_iszerowidth(character) ? 0 : g_unichar_iswide(character) ? 2 : 1;
    }
    return width;
}

void lsext_print_table(GString *out, const char *title, const lsext_value *rows,
                       const lsext_column *columns)
{
    if (out->len)
        g_string_append_c(out, '\n');
    lsext_print_line(out, "%s%s", title, rows->items.length ? "" : ": none");
    if (rows->items.length == 0)
        return;

    lsext_arena arena = {0};
    GQueue cells = G_QUEUE_INIT;
    guint count = 0;
    for (; columns[count].heading; count++)
        lsext_push(&arena, &cells, columns[count].heading);
    LSEXT_EACH (const lsext_value, row, &rows->items)
        for (guint i = 0; i < count; i++)
            lsext_push(&arena, &cells, lsext_cell_text(&arena, lsext_get(row, columns[i].key)));

    guint *widths = lsext_alloc(&arena, count * sizeof *widths);
    guint column = 0;
    LSEXT_EACH (const char, cell, &cells) {
        widths[column] = MAX(widths[column], width_of(cell));
        column = columns[column + 1].heading ? column + 1 : 0;
    }
    LSEXT_EACH (const char, cell, &cells) {
        g_string_append(out, cell);
        if (columns[column + 1].heading) {
            g_string_append_printf(out, "%*s", (int)(widths[column] - width_of(cell) + COLUMN_GAP),
                                   "");
            column++;
        } else {
            g_string_append_c(out, '\n');
            column = 0;
        }
    }
    lsext_arena_clear(&arena);
}

static void dump(json_dumper *dumper, const lsext_value *value, GString *scratch)
{
    if (value->key)
        json_dumper_set_member_name(dumper, value->key);
    g_string_truncate(scratch, 0);
    switch (value->kind) {
    case LSEXT_OBJECT:
    case LSEXT_ARRAY:
        (value->kind == LSEXT_ARRAY ? json_dumper_begin_array : json_dumper_begin_object)(dumper);
        LSEXT_EACH (const lsext_value, item, &value->items)
            dump(dumper, item, scratch);
        (value->kind == LSEXT_ARRAY ? json_dumper_end_array : json_dumper_end_object)(dumper);
        return;
    case LSEXT_STRING: /* the dumper's own strings let C1 controls through */
        g_string_append_c(scratch, '"');
        append_escaped(scratch, value->text, "\"\\");
        g_string_append_c(scratch, '"');
        break;
    case LSEXT_NUMBER:
        append_number(scratch, value->number);
        break;
    case LSEXT_BOOLEAN:
        g_string_append(scratch, value->number ? "true" : "false");
        break;
    case LSEXT_NULL:
        g_string_append(scratch, "null");
        break;
    }
    json_dumper_value_anyf(dumper, "%s", scratch->str);
}

void lsext_print_json(FILE *file, const lsext_value *root)
{
    json_dumper dumper = {.output_file = file, .flags = JSON_DUMPER_FLAGS_PRETTY_PRINT};
    GString *scratch = g_string_new(NULL);
    dump(&dumper, root, scratch);
    json_dumper_finish(&dumper);
    g_string_free(scratch, TRUE);
}
