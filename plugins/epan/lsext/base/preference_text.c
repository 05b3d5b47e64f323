/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "base/preference_text.h"

#define BLANKS " \t\r\n"

const lsext_ruling_info lsext_ruling_infos[LSEXT_RULING_COUNT] = {
    [LSEXT_RULING_FLEXE_LAYOUT] =
        {"flexe_layout", false, {{"prose", LSEXT_LAYOUT_PROSE}, {"figure", LSEXT_LAYOUT_FIGURE}}},
    [LSEXT_RULING_PHYS_FLAGS_WIDTH] = {"phys_flags_width",
                                       false,
                                       {{"auto", LSEXT_WIDTH_AUTO},
                                        {"16", LSEXT_WIDTH_16},
                                        {"8", LSEXT_WIDTH_8}}},
    [LSEXT_RULING_ADD_PATH] = {"add_path",
                               true,
                               {{"auto", LSEXT_ADD_PATH_AUTO},
                                {"yes", LSEXT_ADD_PATH_YES},
                                {"no", LSEXT_ADD_PATH_NO}}},
    [LSEXT_RULING_ENTERPRISE_CODE] = {"enterprise_code", true, {{"TRUE", true}, {"FALSE", false}}},
};

lsext_extension lsext_extension_named(const char *preference)
{
    for (int extension = LSEXT_FIRST_EXTENSION; extension < LSEXT_EXTENSION_END; extension++)
        if (g_str_equal(lsext_extensions[extension].preference, preference))
            return extension;
    return LSEXT_NO_EXTENSION;
}

static const lsext_ruling_info *ruling_named(const char *preference)
{
    for (int ruling = 0; ruling < LSEXT_RULING_COUNT; ruling++)
        if (g_str_equal(lsext_ruling_infos[ruling].preference, preference))
            return &lsext_ruling_infos[ruling];
    return NULL;
}

/* Leaves `number` alone if there is none. */
static bool take_number(const char **text, guint64 *number)
{
    *text += strspn(*text, BLANKS);
    if (!g_ascii_isdigit(**text))
        return false;
    char *end;
    *number = g_ascii_strtoull(*text, &end, 0);
    *text = end + strspn(end, BLANKS);
    return true;
}

/* As in Wireshark's ranges, either end may be left out, and the higher may come first. */
bool lsext_parse_codes(const char *text, lsext_registry registry, GArray *codes)
{
    guint max = lsext_registry_max(registry);
    /* A mask of 0 is another way to say "none". */
    guint lowest = registry == LSEXT_REGISTRY_LINK_ATTR_BIT;
    while (text[strspn(text, BLANKS)]) {
        guint64 first = 1, last = max;
        bool has_first = take_number(&text, &first);
        if (*text == '-') {
            text++;
            take_number(&text, &last);
        } else if (has_first) {
            last = first;
        } else {
            return false;
        }
        if (first > max || last > max || (*text && *text++ != ','))
            return false;
        for (guint code = MAX((guint)MIN(first, last), lowest); codes && code <= MAX(first, last);
             code++)
            g_array_append_val(codes, code);
    }
    return true;
}

bool lsext_set_ruling(lsext_rulings *rulings, const char *preference, const char *value)
{
    const lsext_ruling_info *info = ruling_named(preference);
    for (guint i = 0; info && info->choices[i].name; i++) {
        if (g_ascii_strcasecmp(info->choices[i].name, value) != 0)
            continue;
        int chosen = info->choices[i].value;
        switch (info - lsext_ruling_infos) {
        case LSEXT_RULING_FLEXE_LAYOUT:
            rulings->flexe_layout = chosen;
            break;
        case LSEXT_RULING_PHYS_FLAGS_WIDTH:
            rulings->phys_flags_width = chosen;
            break;
        case LSEXT_RULING_ADD_PATH:
            rulings->add_path = chosen;
            break;
        default:
            rulings->enterprise_code = chosen;
        }
        return true;
    }
    return false;
}

/* Starts a message about text that may hold anything. */
static GString *is_not(const char *text, const char *what)
{
    char *shown = g_strescape(text, NULL);
    GString *message = g_string_new(NULL);
    g_string_printf(message, "\"%s\" is not %s", shown, what);
    g_free(shown);
    return message;
}

char *lsext_codes_error(const char *text, lsext_registry registry)
{
    if (lsext_parse_codes(text, registry, NULL))
        return NULL;
    GString *message = is_not(text, "a list of ");
    if (registry == LSEXT_REGISTRY_LINK_ATTR_BIT)
        g_string_append(message, "16-bit masks such as 0x8000,0x0100");
    else
        g_string_append_printf(message, "numbers up to %u such as 99,170-172",
                               lsext_registry_max(registry));
    return g_string_free(message, FALSE);
}

static char *choice_error(const char *text, const lsext_ruling_info *info)
{
    if (lsext_set_ruling(&(lsext_rulings){0}, info->preference, text))
        return NULL;
    GString *message = is_not(text, info->choices[0].name);
    for (guint i = 1; info->choices[i].name; i++)
        g_string_append_printf(message, "%s%s", info->choices[i + 1].name ? ", " : " or ",
                               info->choices[i].name);
    return g_string_free(message, FALSE);
}

char *lsext_sender_error(const char *text)
{
    if (lsext_parse_sender(text, &(lsext_sender_id){0}))
        return NULL;
    return g_string_free(is_not(text, "a system ID such as 0000.0000.0001, or an IP address"),
                         FALSE);
}

char *lsext_preference_error(const char *text)
{
    if (lsext_extension_named(text) || ruling_named(text))
        return NULL;
    return g_string_free(
        is_not(text, "a code point or ruling such as flexe_subtlv or flexe_layout"), FALSE);
}

/* For a sender and a preference that are each valid. */
static char *row_error(const lsext_sender_row *row)
{
    const lsext_ruling_info *ruling = ruling_named(row->preference);
    lsext_registry registry = lsext_extensions[lsext_extension_named(row->preference)].registry;
    bool is_of_bgp =
        ruling ? ruling->is_of_bgp
               : registry == LSEXT_REGISTRY_BGPLS_NLRI || registry == LSEXT_REGISTRY_BGPLS_TLV;
    if (is_of_bgp != (row->sender.system == LSEXT_FOREIGN_ID))
        return g_strdup_printf("%s needs %s as its sender", row->preference,
                               is_of_bgp ? "a BGP speaker's address" : "a system ID");
    return ruling ? choice_error(row->value, ruling) : lsext_codes_error(row->value, registry);
}

static char *stripped(lsext_arena *arena, const char *text)
{
    return g_strstrip((char *)lsext_strdup(arena, text ? text : ""));
}

char *lsext_parse_row(const lsext_row_text *text, lsext_arena *arena, lsext_sender_row *row)
{
    const char *sender = stripped(arena, text->sender);
    char *value = stripped(arena, text->value);
    *row = (lsext_sender_row){.preference = stripped(arena, text->preference), .value = value};
    if (!lsext_parse_sender(sender, &row->sender))
        return lsext_sender_error(sender);
    char *error = lsext_preference_error(row->preference);
    if (!error)
        error = row_error(row);
    char *end = value;
    for (; *value; value++)
        if (!strchr(BLANKS, *value))
            *end++ = *value;
    *end = '\0';
    return error;
}

char *lsext_parse_entry(const char *entry, lsext_arena *arena, lsext_sender_row *row)
{
    char *sender = stripped(arena, entry);
    char *slash = strchr(sender, '/'), *equals = slash ? strchr(slash, '=') : NULL;
    if (!equals)
        return g_strdup("it is not SENDER/PREFERENCE=VALUE");
    *slash = *equals = '\0';
    char *error = lsext_parse_row(&(lsext_row_text){sender, slash + 1, equals + 1}, arena, row);
    row->is_in_text = true;
    return error;
}

/* A part with no "=" goes on with the value before it. One with a "/" cannot, and is an entry of
 * its own so that its mistake does not spoil another. */
char **lsext_split_entries(const char *text)
{
    GPtrArray *entries = g_ptr_array_new();
    for (text += strspn(text, "," BLANKS); *text; text += strspn(text, "," BLANKS)) {
        const char *end = text + strcspn(text, ",");
        for (const char *next = end; *next;) {
            const char *part = next + 1 + strspn(next + 1, BLANKS);
            next = part + strcspn(part, ",/=");
            if (*next && *next != ',')
                break;
            if (next != part)
                end = next;
        }
        g_ptr_array_add(entries, g_strndup(text, (gsize)(end - text)));
        text = end;
    }
    g_ptr_array_add(entries, NULL);
    return (char **)g_ptr_array_free(entries, FALSE);
}
