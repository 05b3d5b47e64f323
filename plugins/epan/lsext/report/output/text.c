/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/output/text.h"

static bool is_printable(gunichar character)
{
    GUnicodeType type = g_unichar_type(character);
    return g_unichar_isprint(character) && type != G_UNICODE_LINE_SEPARATOR &&
           type != G_UNICODE_PARAGRAPH_SEPARATOR;
}

void lsext_append_escaped(GString *out, const char *text, const char *quoted)
{
    const char *plain = text;
    while (*plain >= ' ' && *plain <= '~' && *plain != '"' && *plain != '\\')
        plain++;
    lsext_append(out, text, plain - text);
    if (!*plain)
        return;
    text = plain;
    char *valid = g_utf8_validate(text, -1, NULL) ? NULL : g_utf8_make_valid(text, -1);
    for (const char *at = valid ? valid : text; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (strchr(quoted, *at))
            g_string_append_c(out, '\\');
        if (is_printable(character))
            g_string_append_unichar(out, character);
        else if (character <= 0xffff)
            g_string_append_printf(out, "\\u%04x", character);
        else /* a UTF-16 surrogate pair */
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
    lsext_append_escaped(out, text, "");
    g_string_append_c(out, '\n');
    g_free(text);
}

void lsext_append_number(GString *out, const lsext_value *value)
{
    if (value->text) {
        lsext_append_text(out, value->text);
        return;
    }
    double number = value->number;
    /* Whole numbers, and seconds in microseconds, need no printf. */
    guint64 millionths = number >= 1e-3 && number < 1e9 ? (guint64)(number * 1e6 + 0.5) : 0;
    if ((double)millionths / 1e6 == number) {
        char text[sizeof "999999999.999999"], *end = text + sizeof text, *at = end;
        guint place = millionths % 1000000 ? 0 : 6;
        for (millionths /= place ? 1000000 : 1; place <= 6 || millionths;
             place++, millionths /= 10) {
            if (place == 6 && at != end)
                *--at = '.';
            if (place >= 6 || at != end || millionths % 10)
                *--at = (char)('0' + millionths % 10);
        }
        lsext_append(out, at, end - at);
        return;
    }
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append(out, g_ascii_formatd(digits, sizeof digits, "%.15g", number));
}

guint lsext_character_width(gunichar character)
{
    return character < 0x80                   ? 1
           : g_unichar_iszerowidth(character) ? 0
           : g_unichar_iswide(character)      ? 2
                                              : 1;
}

guint lsext_text_width(const char *text)
{
    guint width = 0;
    for (; *text > 0 && *text < 0x7f; text++)
        width++;
    for (; *text; text = g_utf8_next_char(text))
        width += lsext_character_width(g_utf8_get_char(text));
    return width;
}
