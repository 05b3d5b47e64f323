/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The TLVs of an LSP that list prefixes, with their SIDs, locators and metrics. */
#include "isis/ls_data.h"

#define METRIC_SIZE 4
#define IPV4_LENGTH_MASK 0x3f
#define NARROW_ENTRY_SIZE 12
#define END_SID_MIN_SIZE 20
#define BINDING_HEAD_SIZE 5

/* A TLV whose entries are a metric, flags, a prefix and sub-TLVs. */
typedef struct {
    guint8 type;
    guint8 kind; /* lsext_prefix_kind */
    bool is_ipv6;
    bool has_topology;
    guint8 head_size;    /* up to the prefix; its last octet has the length */
    guint8 length_mask;  /* in that octet */
    guint8 subtlvs_flag; /* or 0 if every entry has their length */
} prefix_format;

static const prefix_format *format_of(guint type)
{
    static const prefix_format formats[] = {
        /* RFC 5305, 4; RFC 5120, 7.3 */
        {LSEXT_ISIS_TLV_IPV4_REACH, LSEXT_PREFIX_REACHABILITY, false, false, 5, IPV4_LENGTH_MASK,
         LSEXT_ISIS_IPV4_FLAG_SUBTLVS},
        {LSEXT_ISIS_TLV_MT_IPV4_REACH, LSEXT_PREFIX_REACHABILITY, false, true, 5, IPV4_LENGTH_MASK,
         LSEXT_ISIS_IPV4_FLAG_SUBTLVS},
        /* RFC 5308, 2; RFC 5120, 7.4 */
        {LSEXT_ISIS_TLV_IPV6_REACH, LSEXT_PREFIX_REACHABILITY, true, false, 6, 0xff,
         LSEXT_ISIS_IPV6_FLAG_SUBTLVS},
        {LSEXT_ISIS_TLV_MT_IPV6_REACH, LSEXT_PREFIX_REACHABILITY, true, true, 6, 0xff,
         LSEXT_ISIS_IPV6_FLAG_SUBTLVS},
        /* RFC 9352, 7.1; RFC 9502, 6.1 and 6.2 */
        {LSEXT_ISIS_TLV_SRV6_LOCATOR, LSEXT_PREFIX_LOCATOR, true, true, 7, 0xff, 0},
        {LSEXT_ISIS_TLV_IPV4_ALGORITHM, LSEXT_PREFIX_IP_ALGORITHM, false, true, 7, 0xff, 0},
        {LSEXT_ISIS_TLV_IPV6_ALGORITHM, LSEXT_PREFIX_IP_ALGORITHM, true, true, 7, 0xff, 0},
    };
    for (guint i = 0; i < G_N_ELEMENTS(formats); i++)
        if (formats[i].type == type)
            return &formats[i];
    return NULL;
}

typedef struct {
    const guint8 *head;
    guint length; /* of the prefix, in bits */
    lsext_span subtlvs;
} prefix_entry;

static void note_damage(const lsext_lsp_data_reader *reader, guint type, const char *what)
{
    if (!reader->adv->damage)
        reader->adv->damage = lsext_printf(reader->arena, "TLV %u has %s", type, what);
}

/* Takes an entry whose prefix has at most `most_octets`. False if it is not all there. */
static inline bool take_entry(const lsext_bytes *bytes, lsext_span *rest,
                              const prefix_format *format, guint most_octets, prefix_entry *entry)
{
    if (lsext_span_size(*rest) < format->head_size)
        return false;
    entry->head = bytes->data + rest->offset;
    entry->length = entry->head[format->head_size - 1] & format->length_mask;
    guint end = rest->offset + format->head_size + MIN((entry->length + 7) / 8, most_octets);
    entry->subtlvs = (lsext_span){end, end};
    if (!format->subtlvs_flag || (entry->head[METRIC_SIZE] & format->subtlvs_flag)) {
        if (end >= rest->end)
            return false;
        entry->subtlvs = (lsext_span){end + 1, end + 1 + bytes->data[end]};
    }
    if (entry->subtlvs.end > rest->end)
        return false;
    rest->offset = entry->subtlvs.end;
    return true;
}

static bool has_valid_length(const prefix_format *format, const prefix_entry *entry)
{
    return entry->length <= lsext_host_length(format->is_ipv6);
}

static bool entries_fill(const lsext_bytes *bytes, lsext_span rest, const prefix_format *format)
{
    prefix_entry entry;
    while (take_entry(bytes, &rest, format, G_MAXUINT, &entry))
        if (!has_valid_length(format, &entry))
            return false;
    return lsext_span_size(rest) == 0;
}

/* A prefix that is too long may come with the octets that its length needs, or with a whole
 * address. What follows it is believed only if it then fills the TLV exactly. */
static lsext_span after_bad_length(const lsext_bytes *bytes, lsext_span from,
                                   const prefix_format *format)
{
    const guint sizes[] = {G_MAXUINT, lsext_host_length(format->is_ipv6) / 8};
    for (guint i = 0; i < G_N_ELEMENTS(sizes); i++) {
        lsext_span rest = from;
        prefix_entry entry;
        if (take_entry(bytes, &rest, format, sizes[i], &entry) && entries_fill(bytes, rest, format))
            return rest;
    }
    return (lsext_span){from.end, from.end};
}

/* A router ignores the whole TLV if a locator's length is not 1 to 128 (RFC 9352, 7.1), or an
 * algorithm is no Flex-Algo (RFC 9502, 6.1). NULL if there is no such cause. */
static const char *why_ignored(const lsext_bytes *bytes, lsext_span rest,
                               const prefix_format *format)
{
    prefix_entry entry;
    while (format->kind != LSEXT_PREFIX_REACHABILITY &&
           take_entry(bytes, &rest, format, sizeof(lsext_address), &entry)) {
        if (format->kind == LSEXT_PREFIX_LOCATOR &&
            (entry.length == 0 || !has_valid_length(format, &entry)))
            return "a locator whose length is not 1 to 128, and is ignored";
        if (format->kind == LSEXT_PREFIX_IP_ALGORITHM &&
            entry.head[METRIC_SIZE + 1] < LSEXT_FIRST_FLEX_ALGO)
            return "an algorithm below 128, and is ignored";
    }
    return NULL;
}

static void read_attribute_flags(const lsext_lsp_data_reader *reader, lsext_prefix *prefix,
                                 lsext_span subtlvs)
{
    /* RFC 7794, 2.1: TLVs 236 and 237 have an X flag of their own, which rules. */
    guint ignored = prefix->ip.is_ipv6 && prefix->kind == LSEXT_PREFIX_REACHABILITY
                        ? LSEXT_ISIS_PREFIX_FLAG_EXTERNAL
                        : 0;
    lsext_tlv tlv;
    while (!prefix->has_attribute_flags && lsext_next_subtlv(reader, &subtlvs, &tlv))
        if (tlv.type == LSEXT_ISIS_PREFIX_ATTRIBUTE_FLAGS && tlv.length)
            lsext_set_prefix_flags(prefix, reader->bytes->data[tlv.value.offset] & ~ignored);
}

/* RFC 8667, 2.1. False if it is malformed. */
static bool read_sid(const lsext_lsp_data_reader *reader, lsext_prefix *prefix, lsext_tlv tlv,
                     lsext_prefix *sid)
{
    if (tlv.length != 5 && tlv.length != 6)
        return false;
    guint flags = (guint)lsext_read_number(reader, &tlv.value, 1);
    guint algorithm = (guint)lsext_read_number(reader, &tlv.value, 1);
    if (!lsext_sid_flags_fit(flags, tlv.length - 2))
        return false;
    *sid = lsext_isis_prefix_sid(prefix, flags, algorithm,
                                 (guint32)lsext_read_number(reader, &tlv.value, tlv.length - 2));
    return true;
}

/* False if the sub-TLV is malformed. Those of another kind of prefix are ignored (RFC 9350, 8;
 * RFC 9352, 7.1). */
static bool read_subtlv(const lsext_lsp_data_reader *reader, lsext_prefix *prefix, lsext_tlv tlv)
{
    lsext_prefix part = *prefix;
    const guint8 *value = reader->bytes->data + tlv.value.offset;
    if (tlv.type == LSEXT_ISIS_PREFIX_SID && prefix->kind == LSEXT_PREFIX_REACHABILITY) {
        if (!read_sid(reader, prefix, tlv, &part))
            return false;
    } else if (tlv.type == LSEXT_ISIS_PREFIX_FAPM && prefix->kind == LSEXT_PREFIX_REACHABILITY) {
        if (tlv.length != 1 + METRIC_SIZE)
            return false;
        part.kind = LSEXT_PREFIX_FAPM;
        part.algorithm = value[0];
        part.metric = (guint32)lsext_uint(reader->bytes, tlv.value.offset + 1, METRIC_SIZE);
    } else if (tlv.type == LSEXT_ISIS_PREFIX_END_SID && prefix->kind == LSEXT_PREFIX_LOCATOR) {
        if (tlv.length < END_SID_MIN_SIZE)
            return false;
        part = (lsext_prefix){.ip = lsext_ip_prefix_of(value + 3, 128, true),
                              .kind = LSEXT_PREFIX_END_SID,
                              .algorithm = prefix->algorithm,
                              .topology = prefix->topology,
                              .value = (guint32)lsext_uint(reader->bytes, tlv.value.offset + 1, 2)};
        if (!lsext_prefix_covers(&prefix->ip, &part.ip))
            return true; /* RFC 9352, 7.2 */
    } else {
        return true;
    }
    lsext_add_prefix(reader, &part);
    return true;
}

static void read_entry(const lsext_lsp_data_reader *reader, const prefix_format *format,
                       const prefix_entry *entry, guint16 topology)
{
    guint flags = entry->head[METRIC_SIZE];
    bool is_plain = format->kind == LSEXT_PREFIX_REACHABILITY;
    lsext_prefix prefix = {
        .ip = lsext_ip_prefix_of(entry->head + format->head_size, entry->length, format->is_ipv6),
        .kind = format->kind,
        .algorithm = is_plain ? 0 : entry->head[METRIC_SIZE + 1],
        .topology = topology,
        .metric = (guint32)lsext_uint(&(lsext_bytes){entry->head, METRIC_SIZE}, 0, METRIC_SIZE),
        .is_down = flags & LSEXT_ISIS_REACH_FLAG_DOWN,
        .is_readvertised = flags & LSEXT_ISIS_REACH_FLAG_DOWN,
        .is_external = is_plain && format->is_ipv6 && (flags & LSEXT_ISIS_IPV6_FLAG_EXTERNAL)};
    read_attribute_flags(reader, &prefix, entry->subtlvs);
    lsext_span rest = entry->subtlvs;
    lsext_tlv tlv;
    while (lsext_span_size(rest))
        if (!lsext_next_subtlv(reader, &rest, &tlv)) {
            note_damage(reader, format->type,
                        "a prefix whose sub-TLVs do not add up to their length");
            break;
        } else if (!read_subtlv(reader, &prefix, tlv)) {
            note_damage(reader, format->type,
                        "a prefix with a malformed sub-TLV, which is skipped");
        }
    lsext_add_prefix(reader, &prefix);
}

static void read_entries(const lsext_lsp_data_reader *reader, const prefix_format *format,
                         lsext_span rest)
{
    if (format->has_topology && lsext_span_size(rest) < 2) {
        note_damage(reader, format->type, "no topology ID");
        return;
    }
    guint16 topology =
        format->has_topology ? lsext_read_number(reader, &rest, 2) & LSEXT_TOPOLOGY_MASK : 0;
    bool is_plain = format->kind == LSEXT_PREFIX_REACHABILITY;
    if (is_plain && format->has_topology && topology == 0)
        return; /* RFC 5120, 7.3 and 7.4 */
    const char *cause = why_ignored(reader->bytes, rest, format);
    if (cause) {
        note_damage(reader, format->type, cause);
        return;
    }
    while (lsext_span_size(rest)) {
        lsext_span from = rest;
        prefix_entry entry;
        if (!take_entry(reader->bytes, &rest, format, lsext_host_length(format->is_ipv6) / 8,
                        &entry)) {
            note_damage(reader, format->type, "a prefix that runs past its end, which is skipped");
            return;
        }
        if (!has_valid_length(format, &entry)) {
            rest = after_bad_length(reader->bytes, from, format);
            note_damage(reader, format->type,
                        lsext_printf(reader->arena, "a prefix of %u bits, which is skipped%s",
                                     entry.length,
                                     lsext_span_size(rest) ? "" : " with the rest of the TLV"));
        } else if (reader->wants_all_prefixes || !is_plain || lsext_span_size(entry.subtlvs)) {
            read_entry(reader, format, &entry, topology);
        }
    }
}

/* RFC 1195, 5.3.4 and 5.3.5: four metrics, an address and a mask each. Only the default metric is
 * read. */
static void read_narrow(const lsext_lsp_data_reader *reader, const lsext_tlv *tlv)
{
    bool is_external = tlv->type == LSEXT_ISIS_TLV_NARROW_EXTERNAL;
    lsext_span rest = tlv->value;
    for (; lsext_span_size(rest) >= NARROW_ENTRY_SIZE; rest.offset += NARROW_ENTRY_SIZE) {
        const guint8 *entry = reader->bytes->data + rest.offset;
        guint32 host_bits = ~(guint32)lsext_uint(reader->bytes, rest.offset + 8, 4);
        bool has_external_metric = entry[0] & LSEXT_ISIS_NARROW_FLAG_EXTERNAL_METRIC;
        if (host_bits & (host_bits + 1))
            note_damage(reader, tlv->type, "a mask that is no prefix length, which is skipped");
        else if (has_external_metric && !is_external) /* RFC 5302, 3.3 */
            note_damage(reader, tlv->type, "a prefix with an external metric, which is skipped");
        else if (reader->wants_all_prefixes)
            lsext_add_prefix(
                reader, &(lsext_prefix){
                            .ip = lsext_ip_prefix_of(
                                entry + 4, host_bits ? 32 - g_bit_storage(host_bits) : 32, false),
                            .metric = entry[0] & LSEXT_NARROW_METRIC_MASK,
                            .is_narrow = true,
                            .is_down = entry[0] & LSEXT_ISIS_REACH_FLAG_DOWN,
                            .is_readvertised = entry[0] & LSEXT_ISIS_REACH_FLAG_DOWN,
                            .is_external = is_external,
                            .has_external_metric = has_external_metric});
    }
    if (lsext_span_size(rest))
        note_damage(reader, tlv->type, "a prefix that runs past its end, which is skipped");
}

/* RFC 8667, 2.4: flags, a reserved octet, a range, a prefix and sub-TLVs. False if it is
 * malformed. */
static bool read_binding(const lsext_lsp_data_reader *reader, const lsext_tlv *tlv)
{
    lsext_span rest = tlv->value;
    guint topology_size = tlv->type == LSEXT_ISIS_TLV_MT_BINDING ? 2 : 0;
    if (tlv->length < topology_size + BINDING_HEAD_SIZE)
        return false;
    guint16 topology = lsext_read_number(reader, &rest, topology_size) & LSEXT_TOPOLOGY_MASK;
    guint flags = (guint)lsext_read_number(reader, &rest, 2) >> 8;
    guint16 range = (guint16)lsext_read_number(reader, &rest, 2);
    guint length = (guint)lsext_read_number(reader, &rest, 1);
    bool is_ipv6 = flags & LSEXT_ISIS_BINDING_FLAG_IPV6;
    if (length > lsext_host_length(is_ipv6) || lsext_span_size(rest) < (length + 7) / 8)
        return false;
    if ((flags & LSEXT_ISIS_BINDING_FLAG_MIRROR) || (topology_size && !topology))
        return true; /* RFC 8667, 2.4.4 and 2.5 */
    lsext_prefix first = {
        .ip = lsext_ip_prefix_of(reader->bytes->data + rest.offset, length, is_ipv6),
        .topology = topology};
    rest.offset += (length + 7) / 8;
    for (lsext_tlv subtlv; lsext_next_subtlv(reader, &rest, &subtlv);) {
        lsext_prefix sid;
        if (subtlv.type != LSEXT_ISIS_PREFIX_SID)
            continue;
        if (!read_sid(reader, &first, subtlv, &sid))
            return false;
        if (sid.kind == LSEXT_PREFIX_INDEX) {
            sid = lsext_mapping_of(&sid, range, flags & LSEXT_ISIS_BINDING_FLAG_ATTACHED);
            lsext_add_prefix(reader, &sid);
        }
    }
    return true;
}

void lsext_read_prefix_tlv(const lsext_lsp_data_reader *reader, const lsext_tlv *tlv)
{
    const prefix_format *format = format_of(tlv->type);
    if (format)
        read_entries(reader, format, tlv->value);
    else if (tlv->type == LSEXT_ISIS_TLV_NARROW_IPV4_REACH ||
             tlv->type == LSEXT_ISIS_TLV_NARROW_EXTERNAL)
        read_narrow(reader, tlv);
    else if ((tlv->type == LSEXT_ISIS_TLV_BINDING || tlv->type == LSEXT_ISIS_TLV_MT_BINDING) &&
             !read_binding(reader, tlv))
        note_damage(reader, tlv->type, "a malformed mapping, which is skipped");
}
