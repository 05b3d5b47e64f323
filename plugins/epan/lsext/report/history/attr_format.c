/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/history/attr_format.h"

#include <string.h>

static lsext_text address_at(const guint32 *words)
{
    return lsext_address_text((const lsext_address *)words);
}

static lsext_text prefix_text(const lsext_attr *attr)
{
    lsext_ip_prefix prefix = lsext_attr_prefix(attr);
    return lsext_prefix_text(&prefix);
}

static void put_text(lsext_value *parent, const char *key, lsext_text text)
{
    lsext_put_string(parent, key, lsext_strdup(parent->arena, text.text));
}

static guint item_words(lsext_value_type type)
{
    return type == LSEXT_TYPE_ADDRESSES ? LSEXT_ADDRESS_WORDS
           : type == LSEXT_TYPE_SIDS    ? LSEXT_SID_WORDS
           : type == LSEXT_TYPE_RANGES  ? 2
                                        : 1;
}

static const char *const sid_types[] = {
    [LSEXT_SID_LABEL] = "label", [LSEXT_SID_INDEX] = "index", [LSEXT_SID_SRV6] = "srv6"};

static void put_item(lsext_value *array, lsext_value_type type, const guint32 *words)
{
    if (type == LSEXT_TYPE_NUMBERS) {
        lsext_put_number(array, NULL, words[0]);
    } else if (type == LSEXT_TYPE_ADDRESSES) {
        put_text(array, NULL, address_at(words));
    } else if (type == LSEXT_TYPE_RANGES) {
        lsext_value *range = lsext_put_object(array, NULL);
        lsext_put_number(range, "first", words[0]);
        lsext_put_number(range, "size", words[1]);
    } else {
        lsext_value *sid = lsext_put_object(array, NULL);
        lsext_put_string(sid, "type", sid_types[words[0]]);
        if (words[0] == LSEXT_SID_SRV6)
            put_text(sid, "value", address_at(words + 1));
        else
            lsext_put_number(sid, "value", words[1]);
    }
}

static void put_texts(lsext_value *array, const char *texts)
{
    char **all = g_strsplit(texts, " ", -1);
    for (char **text = all; *text; text++)
        lsext_put_string(array, NULL, lsext_strdup(array->arena, *text));
    g_strfreev(all);
}

static void put_fields(lsext_value *object, const lsext_attr *attr)
{
    lsext_value *list = NULL;
    LSEXT_FIELDS (field, attr) {
        const char *key = lsext_info_of(field)->key;
        if (!lsext_key_words(field)) {
            lsext_put_attr(object, key, field->attribute, field);
            continue;
        }
        if (!list || list->key != key)
            list = lsext_put_array(object, key);
        lsext_put_attr(list, NULL, field->attribute, field);
    }
}

void lsext_put_attr(lsext_value *object, const char *key, lsext_attr_id attribute,
                    const lsext_attr *attr)
{
    lsext_value_type type = lsext_attr_table[attribute].type;
    if (type == LSEXT_TYPE_FLAG) {
        lsext_put_boolean(object, key, attr != NULL);
    } else if (!attr) {
        lsext_put_string(object, key, NULL);
    } else if (type == LSEXT_TYPE_NUMBER || type == LSEXT_TYPE_DELAY) {
        lsext_put_optional(object, key,
                           (lsext_optional){attr->count, attr->count ? attr->words[0] : 0});
    } else if (type == LSEXT_TYPE_MBPS) {
        lsext_put_number(object, key, lsext_attr_mbps(attr));
    } else if (type == LSEXT_TYPE_BITS) {
        lsext_put_colors(object, key, &(lsext_colors){attr->words, attr->count});
    } else if (type == LSEXT_TYPE_TEXT) {
        lsext_put_string(object, key, (const char *)attr->words);
    } else if (type == LSEXT_TYPE_TEXTS) {
        put_texts(lsext_put_array(object, key), (const char *)attr->words);
    } else if (type == LSEXT_TYPE_ADDRESS || type == LSEXT_TYPE_PREFIX) {
        put_text(object, key,
                 type == LSEXT_TYPE_PREFIX ? prefix_text(attr) : address_at(attr->words));
    } else if (type == LSEXT_TYPE_COMPOUND) {
        put_fields(lsext_put_object(object, key), attr);
    } else {
        lsext_value *array = lsext_put_array(object, key);
        for (guint i = 0; i < attr->count; i += item_words(type))
            put_item(array, type, attr->words + i);
    }
}

static lsext_text item_text(lsext_value_type type, const guint32 *words)
{
    if (type == LSEXT_TYPE_ADDRESS || type == LSEXT_TYPE_ADDRESSES)
        return address_at(words);
    if (type == LSEXT_TYPE_RANGES)
        return lsext_text_of("%u-%u", words[0], words[0] + words[1] - 1);
    if (type == LSEXT_TYPE_SIDS)
        return words[0] == LSEXT_SID_SRV6 ? address_at(words + 1)
                                          : lsext_text_of("%s %u", sid_types[words[0]], words[1]);
    return lsext_text_of(type == LSEXT_TYPE_DELAY ? "%u us" : "%u", words[0]);
}

static void append_list(GString *out, lsext_value_type type, const lsext_attr *attr)
{
    const char *separator = "[";
    lsext_colors bits = {attr->words, type == LSEXT_TYPE_BITS ? attr->count : 0};
    for (int bit = -1; (bit = lsext_next_color(&bits, bit)) >= 0; separator = ", ")
        g_string_append(out, lsext_text_of("%s%u", separator, (guint)bit).text);
    for (guint i = bits.count; i < attr->count; i += item_words(type), separator = ", ")
        g_string_append(g_string_append(out, separator), item_text(type, attr->words + i).text);
    g_string_append_c(out, ']');
}

static void append_value(GString *out, const lsext_attr_info *info, const lsext_attr *attr)
{
    lsext_value_type type = info->type;
    if (!attr || !attr->count)
        g_string_append(out, !attr && info->flags & LSEXT_OVERRIDES ? "the plain value" : "none");
    else if (type == LSEXT_TYPE_MBPS)
        g_string_append(out, lsext_mbps_text(lsext_attr_mbps(attr)).text);
    else if (type == LSEXT_TYPE_PREFIX)
        g_string_append(out, prefix_text(attr).text);
    else if (type == LSEXT_TYPE_TEXT || type == LSEXT_TYPE_TEXTS)
        g_string_append(out, (const char *)attr->words);
    else if (type == LSEXT_TYPE_NUMBER || type == LSEXT_TYPE_DELAY || type == LSEXT_TYPE_ADDRESS)
        g_string_append(out, item_text(type, attr->words).text);
    else
        append_list(out, type, attr);
}

/* Appends what tells a list's element from the others: a number, or a prefix. */
static void append_key(GString *out, const lsext_attr *object)
{
    const lsext_attr *first = lsext_first_field(object);
    const lsext_attr *prefix = lsext_find_field(object, LSEXT_ATTR_PREFIX);
    if (!prefix) {
        g_string_append(out, lsext_text_of(" %u", first->words[0]).text);
        return;
    }
    guint32 topology = lsext_next_attr(first)->words[0];
    g_string_append_printf(out, " %s", prefix_text(prefix).text);
    if (first->words[0])
        g_string_append_printf(out, " in algorithm %u", first->words[0]);
    if (topology)
        g_string_append_printf(out, " in topology %u", topology);
}

typedef struct {
    GString *out;
    const lsext_wording *wording;
    const char *separator;
} sentence_ctx;

static void append_field(void *data, const lsext_difference *difference)
{
    sentence_ctx *ctx = data;
    g_string_append(ctx->out, ctx->separator);
    ctx->separator = "; ";
    lsext_append_difference(ctx->out, ctx->wording, NULL, difference->values[0],
                            difference->values[1]);
}

static void append_fields(GString *out, const lsext_wording *wording,
                          const lsext_attr_mask *ignored, const lsext_attr *left,
                          const lsext_attr *right)
{
    lsext_diff_fields(&(lsext_diff_ctx){.differs = append_field,
                                        .data = &(sentence_ctx){out, wording, ": "},
                                        .ignored = ignored},
                      &(lsext_difference){.values = {left, right}});
}

void lsext_append_move(GString *out, const lsext_wording *wording, const lsext_attr *left,
                       const lsext_attr *right, bool names_left, const char *router)
{
    g_string_append(out, lsext_info_of(left)->label);
    append_key(out, names_left ? left : right);
    g_string_append_printf(out, " moves %s %s", names_left ? "to" : "from", router);
    append_fields(out, wording, NULL, left, right);
}

void lsext_append_difference(GString *out, const lsext_wording *wording,
                             const lsext_attr_mask *ignored, const lsext_attr *left,
                             const lsext_attr *right)
{
    const lsext_attr_info *info = lsext_info_of(left ? left : right);
    if (info->type == LSEXT_TYPE_FLAG)
        g_string_append(out, wording->before_flag[!left]);
    g_string_append(out, info->label);
    if (info->type == LSEXT_TYPE_FLAG) {
        g_string_append(out, wording->after_flag[!left]);
    } else if (info->type != LSEXT_TYPE_COMPOUND) {
        append_value(g_string_append_c(out, ' '), info, left);
        append_value(g_string_append(out, wording->between), info, right);
        g_string_append(out, wording->after);
    } else if (left && right) {
        append_key(out, left);
        append_fields(out, wording, ignored, left, right);
    } else {
        append_key(out, left ? left : right);
        g_string_append(out, wording->after_compound[!left]);
    }
}
