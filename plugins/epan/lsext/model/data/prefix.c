/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/data/prefix.h"

#include "base/codepoints.h"

#define VALUE_AND_LOCAL (LSEXT_PREFIX_SID_FLAG_VALUE | LSEXT_PREFIX_SID_FLAG_LOCAL)

/* RFC 7794, 2.1. The A flag overrules the N flag (RFC 9352, 6). */
void lsext_set_prefix_flags(lsext_prefix *prefix, guint flags)
{
    prefix->has_attribute_flags = true;
    prefix->is_external |= (flags & LSEXT_ISIS_PREFIX_FLAG_EXTERNAL) != 0;
    prefix->has_r_flag = flags & LSEXT_ISIS_PREFIX_FLAG_READVERTISED;
    prefix->is_readvertised |= prefix->has_r_flag;
    prefix->is_anycast = flags & LSEXT_ISIS_PREFIX_FLAG_ANYCAST;
    prefix->is_node = (flags & LSEXT_ISIS_PREFIX_FLAG_NODE) && !prefix->is_anycast;
}

lsext_prefix lsext_prefix_sid(const lsext_prefix *prefix, guint flags, guint algorithm,
                              guint32 value)
{
    lsext_prefix sid = *prefix;
    bool is_label = flags & VALUE_AND_LOCAL;
    sid.kind = is_label ? LSEXT_PREFIX_LABEL : LSEXT_PREFIX_INDEX;
    sid.algorithm = (guint8)algorithm;
    sid.value = is_label ? value & LSEXT_LABEL_MASK : value;
    sid.explicit_null = flags & LSEXT_PREFIX_SID_FLAG_EXPLICIT_NULL;
    return sid;
}

lsext_prefix lsext_isis_prefix_sid(lsext_prefix *prefix, guint flags, guint algorithm,
                                   guint32 value)
{
    lsext_prefix sid = lsext_prefix_sid(prefix, flags, algorithm, value);
    sid.no_php = flags & LSEXT_ISIS_PREFIX_SID_FLAG_NO_PHP;
    /* RFC 8667, 2.1.1.2: the prefix's N and R flags override the SID's. */
    if (!prefix->has_attribute_flags) {
        sid.is_node = flags & LSEXT_ISIS_PREFIX_SID_FLAG_NODE;
        sid.is_readvertised = prefix->is_down || (flags & LSEXT_ISIS_PREFIX_SID_FLAG_READVERTISED);
        prefix->is_node |= sid.is_node;
        prefix->is_readvertised |= sid.is_readvertised;
    }
    return sid;
}

/* RFC 8667, 2.4.4.1: the SID's flags for forwarding are ignored. */
lsext_prefix lsext_mapping_of(const lsext_prefix *sid, guint range, bool is_attached)
{
    return (lsext_prefix){.ip = sid->ip,
                          .kind = LSEXT_PREFIX_MAPPING,
                          .algorithm = sid->algorithm,
                          .topology = sid->topology,
                          .range = (guint16)range,
                          .value = sid->value,
                          .no_php = !is_attached};
}

/* RFC 8667, 2.1.1.1 and RFC 8665, 5: both are set for a label, and both clear for an index. */
bool lsext_sid_flags_fit(guint flags, guint size)
{
    return (flags & VALUE_AND_LOCAL) == (size == 3 ? VALUE_AND_LOCAL : 0);
}
