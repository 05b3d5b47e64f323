/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "base/options.h"

#include "../../../plugins/epan/lsext/base/code_point_defaults.h"

#include <stddef.h>
#include <string.h>

typedef struct {
    const char *name;
    const char *usable; /* ranges that IANA has left open, such as "5, 7, 46-160" */
} Registry;

static const Registry isis_tlvs = {"IS-IS TLV", "26, 29-41, 43-65, 67-125, 136, 146, 151-160, "
                                                "162-175, 178-210, 212-221, 224-228, 230-231, "
                                                "234, 239, 241, 244-250, 252-255"};
static const Registry neighbor_subtlvs = {"neighbour sub-TLV", "0-2, 5, 7, 46-160, 162-254"};
static const Registry link_bits = {"link attribute bit", "8, 16, 32, 64, 128, 256, 512, 1024, "
                                                         "2048, 4096, 8192, 16384, 32768"};
static const Registry nlri_types = {"BGP-LS NLRI type", "8-1100, 1102-65535"};
/* This registry is full of gaps, so only the TLVs that pcapgen or lsext use are kept out. */
static const Registry ls_tlvs = {"BGP-LS TLV", "264-511, 518-1025, 1029-1034, 1036-1038, 1040, "
                                               "1042-1087, 1094, 1096-1098, 1101-1105, 1108-1113, "
                                               "1121, 1123-1171, 1174-65535"};

typedef struct {
    const char *name;
    size_t offset;
    uint32_t initial;
    const Registry *registry;
    const char
        *words[4]; /* in the order of the enum, where there is no registry; none for any number */
} Option;

#define OPTION(field, ...)                                                                         \
    {                                                                                              \
        .name = #field, .offset = offsetof(Options, field), __VA_ARGS__                            \
    }
#define CODE_POINT(field, value, in) OPTION(field, .initial = (value), .registry = &(in))

static const Option table[] = {
    CODE_POINT(phys_tlv, LSEXT_DEFAULT_PHYS_TLV, isis_tlvs),
    CODE_POINT(phys_subtlv, LSEXT_DEFAULT_PHYS_SUBTLV, neighbor_subtlvs),
    CODE_POINT(flexe_subtlv, LSEXT_DEFAULT_FLEXE_SUBTLV, neighbor_subtlvs),
    CODE_POINT(endxu_subtlv, LSEXT_DEFAULT_ENDXU_SUBTLV, neighbor_subtlvs),
    CODE_POINT(lan_endxu_subtlv, LSEXT_DEFAULT_LAN_ENDXU_SUBTLV, neighbor_subtlvs),
    CODE_POINT(flexe_sublink_bit, LSEXT_DEFAULT_FLEXE_SUBLINK_BIT, link_bits),
    CODE_POINT(queue_nlri, LSEXT_DEFAULT_QUEUE_NLRI, nlri_types),
    CODE_POINT(queue_descriptors_tlv, LSEXT_DEFAULT_QUEUE_DESCRIPTORS_TLV, ls_tlvs),
    CODE_POINT(queue_id_tlv, LSEXT_DEFAULT_QUEUE_ID_TLV, ls_tlvs),
    CODE_POINT(queue_depth_tlv, LSEXT_DEFAULT_QUEUE_DEPTH_TLV, ls_tlvs),
    CODE_POINT(queue_precedence_tlv, LSEXT_DEFAULT_QUEUE_PRECEDENCE_TLV, ls_tlvs),
    CODE_POINT(queue_length_tlv, LSEXT_DEFAULT_QUEUE_LENGTH_TLV, ls_tlvs),
    OPTION(flexe_layout, .words = {"prose", "figure"}),
    OPTION(phys_flags_width, .words = {"auto", "16", "8"}),
    OPTION(add_path, .words = {"auto", "yes", "no"}),
    OPTION(enterprise_code, .initial = true, .words = {"false", "true"}),
    OPTION(mend, .words = {"false", "true"}),
    OPTION(network_findings, .words = {"false", "true"}),
    OPTION(window_width, .initial = 0),
};

static uint32_t *value_of(Options *options, const Option *option)
{
    return G_STRUCT_MEMBER_P(options, option->offset);
}

bool parse_number(const char *text, uint64_t min, uint64_t max, uint64_t *number)
{
    bool hexadecimal = g_ascii_strncasecmp(text, "0x", 2) == 0;
    guint64 parsed = 0;
    bool valid = g_ascii_string_to_unsigned(hexadecimal ? text + 2 : text, hexadecimal ? 16 : 10,
                                            min, max, &parsed, NULL);
    *number = parsed;
    return valid;
}

static bool is_usable(const Registry *registry, uint64_t value)
{
    for (const char *next = registry->usable; *next; next += strspn(next, ", ")) {
        char *end;
        uint64_t first = g_ascii_strtoull(next, &end, 10);
        uint64_t last = *end == '-' ? g_ascii_strtoull(end + 1, &end, 10) : first;
        if (first <= value && value <= last)
            return true;
        next = end;
    }
    return false;
}

static bool set_value(Options *options, const Option *option, const char *text, GError **error)
{
    if (!option->words[0]) {
        uint64_t number;
        if (!parse_number(text, 0, G_MAXUINT64, &number))
            return fail(error, "-o %s: '%s' is not a single number", option->name, text);
        if (option->registry && !is_usable(option->registry, number))
            return fail(error, "-o %s: %s is not a free %s; choose from %s", option->name, text,
                        option->registry->name, option->registry->usable);
        *value_of(options, option) = (uint32_t)number;
        return true;
    }
    for (uint32_t i = 0; option->words[i]; i++) {
        if (g_ascii_strcasecmp(text, option->words[i]) == 0) {
            *value_of(options, option) = i;
            return true;
        }
    }
    char *words = g_strjoinv(", ", (char **)option->words);
    fail(error, "-o %s: '%s' is not one of %s", option->name, text, words);
    g_free(words);
    return false;
}

static bool set_option(Options *options, const char *name, const char *text, GError **error)
{
    const char *names[G_N_ELEMENTS(table) + 1] = {0};
    if (g_str_has_prefix(name, "lsext."))
        name += strlen("lsext.");
    if (strcmp(name, "senders") == 0)
        return !*text ||
               fail(error, "-o senders: all routers of one capture have the same options; "
                           "make a capture for each, and join them with mergecap");
    for (size_t i = 0; i < G_N_ELEMENTS(table); i++) {
        if (strcmp(name, table[i].name) == 0)
            return set_value(options, &table[i], text, error);
        names[i] = table[i].name;
    }
    return fail(error, "-o: unknown preference '%s'; the nearest is '%s'", name,
                nearest_word(name, names));
}

static bool check_distinct(Options *options, GError **error)
{
    for (const Option *a = table; a < table + G_N_ELEMENTS(table); a++) {
        for (const Option *b = table; b < a; b++) {
            if (a->registry && a->registry == b->registry &&
                *value_of(options, a) == *value_of(options, b))
                return fail(error, "-o: %s and %s are both %s %u", b->name, a->name,
                            a->registry->name, *value_of(options, a));
        }
    }
    return true;
}

bool options_parse(Options *options, char **settings, GError **error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(table); i++)
        *value_of(options, &table[i]) = table[i].initial;
    for (; settings && *settings; settings++) {
        if (!strchr(*settings, ':'))
            return fail(error, "-o: '%s' is not NAME:VALUE, as in flexe_subtlv:170", *settings);
        char **parts = g_strsplit(*settings, ":", 2);
        bool valid = set_option(options, g_strstrip(parts[0]), g_strstrip(parts[1]), error);
        g_strfreev(parts);
        if (!valid)
            return false;
    }
    return check_distinct(options, error);
}
