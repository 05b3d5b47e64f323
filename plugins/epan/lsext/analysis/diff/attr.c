/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads, orders and hashes packed attributes. */
#include "analysis/diff/attr_set.h"

#include <string.h>

const lsext_attr_info lsext_attr_table[] = {
#define ATTRIBUTE(constant, key, label, type, flags) {key, label, LSEXT_TYPE_##type, flags},
#include "analysis/diff/attributes.def"
#undef ATTRIBUTE
};

G_STATIC_ASSERT(LSEXT_ATTR_COUNT <= 128 && sizeof(lsext_attr) == sizeof(guint32));

const lsext_attr *lsext_find_field(const lsext_attr *compound, lsext_attr_id attribute)
{
    LSEXT_FIELDS (field, compound) {
        if (field->attribute >= attribute)
            return field->attribute == attribute ? field : NULL;
    }
    return NULL;
}

double lsext_attr_mbps(const lsext_attr *attr)
{
    double mbps;
    memcpy(&mbps, attr->words, sizeof mbps);
    return mbps;
}

lsext_ip_prefix lsext_attr_prefix(const lsext_attr *attr)
{
    lsext_ip_prefix prefix = {.length = (guint8)attr->words[LSEXT_ADDRESS_WORDS],
                              .is_ipv6 = attr->words[LSEXT_ADDRESS_WORDS + 1]};
    memcpy(&prefix.address, attr->words, sizeof prefix.address);
    return prefix;
}

static int order_words(const guint32 *a, const guint32 *b, guint count)
{
    for (guint i = 0; i < count; i++)
        if (a[i] != b[i])
            return LSEXT_COMPARE(a[i], b[i]);
    return 0;
}

int lsext_order_keys(const lsext_attr *a, const lsext_attr *b)
{
    return a->attribute != b->attribute ? a->attribute - b->attribute
                                        : order_words(a->words, b->words, lsext_key_words(a));
}

int lsext_order_attrs(const lsext_attr *a, const lsext_attr *b)
{
    if (a->attribute != b->attribute)
        return a->attribute - b->attribute;
    int order = order_words(a->words, b->words, MIN(a->count, b->count));
    return order ? order : a->count - b->count;
}

guint32 lsext_hash_attr(const lsext_attr *attr)
{
    if (!attr)
        return 0;
    guint64 hash = LSEXT_HASH_SEED;
    for (guint i = 0; i < attr->count; i++)
        hash = lsext_hash_mix(hash, attr->words[i]);
    return (guint32)hash;
}

lsext_link_descriptors lsext_descriptors_of(const lsext_attr *attrs)
{
    lsext_link_end both[2] = {0};
    LSEXT_FIELDS (field, attrs) {
        if (field->attribute > LSEXT_ATTR_REMOTE_ADDRESSES)
            break;
        /* attributes.def has the descriptors in pairs: local, then remote. */
        lsext_link_end *end = &both[(field->attribute - LSEXT_ATTR_LOCAL_ID) % 2];
        if (field->attribute <= LSEXT_ATTR_REMOTE_ID) {
            end->has_id = true;
            end->id = field->words[0];
        } else {
            end->address_count = field->count / LSEXT_ADDRESS_WORDS;
            end->addresses = (const lsext_address *)field->words;
        }
    }
    return (lsext_link_descriptors){both[0], both[1]};
}
