/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/router/attributes.h"

#define PRIORITIES 8

lsext_value *lsext_put_flags(lsext_value *row, const char *key, guint octet, const char *names)
{
    lsext_value *flags = lsext_put_array(row, key);
    for (guint bit = 0x80; bit && *names; bit >>= 1) {
        int length = (int)strcspn(names, ",");
        if (length && (octet & bit))
            lsext_put_string(flags, NULL, lsext_printf(row->arena, "%.*s", length, names));
        names += length + (names[length] == ',');
    }
    return flags;
}

void lsext_show_with(lsext_value *row, const char *text, const lsext_value *flags)
{
    row->shown = flags->items.length
                     ? lsext_printf(row->arena, "%s (%s)", text, lsext_cell_text(row->arena, flags))
                     : lsext_strdup(row->arena, text);
}

void lsext_put_words(lsext_value *row, const char *key, lsext_words words)
{
    lsext_value *array = lsext_put_array(row, key);
    LSEXT_FOR (const guint32, word, words)
        lsext_put_number(array, NULL, *word);
}

void lsext_put_frame(lsext_value *row, guint32 frame)
{
    lsext_put_frames(row, &(lsext_frames){frame != 0, &frame});
}

/* One TLV's value, and where it goes. */
typedef struct {
    lsext_value *row;
    const char *key;
    lsext_bytes bytes;
    bool is_isis;
} slot;

/* These put nothing, and return false, if the value is malformed. */
typedef bool (*value_writer)(const slot *to);

static guint32 number_at(const slot *to, guint offset, guint size)
{
    return (guint32)lsext_uint(&to->bytes, offset, size);
}

static bool put_octet(const slot *to)
{
    return to->bytes.captured == 1 && lsext_put_number(to->row, to->key, number_at(to, 0, 1));
}

static bool put_octets(const slot *to)
{
    lsext_value *array = lsext_put_array(to->row, to->key);
    for (guint i = 0; i < to->bytes.captured; i++)
        lsext_put_number(array, NULL, number_at(to, i, 1));
    return true;
}

static bool put_text(const slot *to)
{
    return lsext_put_string(
        to->row, to->key, lsext_hostname_text(to->row->arena, to->bytes.data, to->bytes.captured));
}

static bool put_address(const slot *to)
{
    if (to->bytes.captured != 4 && to->bytes.captured != 16)
        return false;
    lsext_address address = lsext_address_of(to->bytes.data, to->bytes.captured);
    return lsext_put_address(to->row, to->key, &address);
}

/* RFC 8667, 3.1 and 3.3; RFC 9085, 2.1.2 and 2.1.4: flags, and then for each range its size and a
 * sub-TLV with its first label. Some speakers send that in 4 octets. */
static bool put_label_ranges(const slot *to)
{
    lsext_tlv_width width = to->is_isis ? LSEXT_TLV_WIDTH_1 : LSEXT_TLV_WIDTH_2;
    lsext_value ranges = {.arena = to->row->arena};
    for (lsext_span rest = {width, to->bytes.captured}; rest.offset < rest.end;) {
        lsext_tlv label;
        guint start = rest.offset;
        rest.offset += 3;
        if (!lsext_tlv_next(&to->bytes, &rest, width, &label) || lsext_tlv_overruns(&label) ||
            (label.length != 3 && (label.length != 4 || to->is_isis)))
            return false;
        guint32 size = number_at(to, start, 3);
        guint32 first = number_at(to, label.value.offset, label.length) & LSEXT_LABEL_MASK;
        lsext_value *range = lsext_put_object(&ranges, NULL);
        lsext_put_number(range, "first", first);
        lsext_put_number(range, "size", size);
        range->shown = size ? lsext_printf(range->arena, "%u-%u", first, first + size - 1)
                            : lsext_printf(range->arena, "%u (empty)", first);
    }
    lsext_put_array(to->row, to->key)->items = ranges.items;
    return true;
}

/* RFC 8667, 3.1 */
static bool put_sr_flags(const slot *to)
{
    return to->bytes.captured &&
           lsext_put_flags(to->row, to->key, number_at(to, 0, 1), "ipv4,ipv6");
}

/* RFC 9352, 2; RFC 9514, 3.1 */
static bool put_srv6(const slot *to)
{
    if (to->bytes.captured < 2)
        return false;
    lsext_value *srv6 = lsext_put_object(to->row, to->key);
    lsext_show_with(srv6, "yes", lsext_put_flags(srv6, "flags", number_at(to, 0, 1), ",o-bit"));
    return true;
}

/* RFC 8814, 3 and 4: pairs of a type and a depth. The types of SRv6 are in RFC 9352, 4. */
static bool put_msds(const slot *to)
{
    static const char *const names[] = {[1] = "labels",
                                        [41] = "segments left",
                                        [42] = "end pop",
                                        [44] = "H.Encaps",
                                        [45] = "End D"};
    if (to->bytes.captured % 2)
        return false;
    lsext_value *msds = lsext_put_array(to->row, to->key);
    for (guint i = 0; i < to->bytes.captured; i += 2) {
        guint type = number_at(to, i, 1), depth = number_at(to, i + 1, 1);
        lsext_value *msd = lsext_put_object(msds, NULL);
        lsext_put_number(msd, "type", type);
        lsext_put_number(msd, "value", depth);
        msd->shown = type < G_N_ELEMENTS(names) && names[type]
                         ? lsext_printf(msd->arena, "%u (%s)", depth, names[type])
                         : lsext_printf(msd->arena, "%u (type %u)", depth, type);
    }
    return true;
}

static bool put_colors(const slot *to)
{
    if (to->bytes.captured % 4)
        return false;
    lsext_colors colors =
        lsext_read_colors(to->row->arena, &to->bytes, (lsext_span){0, to->bytes.captured});
    lsext_put_colors(to->row, to->key, &colors);
    ((lsext_value *)to->row->items.tail->data)->shown = lsext_colors_text(to->row->arena, &colors);
    return true;
}

static bool put_admin_group(const slot *to)
{
    return to->bytes.captured == 4 && put_colors(to);
}

static bool put_srlgs(const slot *to)
{
    if (to->bytes.captured % 4)
        return false;
    lsext_put_words(to->row, to->key,
                    lsext_read_words(to->row->arena, &to->bytes, 0, to->bytes.captured / 4));
    return true;
}

static bool put_bandwidth(const slot *to)
{
    return to->bytes.captured == 4 && lsext_is_bandwidth(number_at(to, 0, 4)) &&
           lsext_put_bandwidth(to->row, to->key, lsext_bandwidth_from_wire(number_at(to, 0, 4)));
}

/* RFC 5305, 3.6 */
static bool put_unreserved(const slot *to)
{
    if (to->bytes.captured != 4 * PRIORITIES)
        return false;
    lsext_value *array = lsext_put_array(to->row, to->key), *last = NULL;
    for (guint i = 0; i < PRIORITIES; i++)
        last = lsext_put_bandwidth(array, NULL, lsext_bandwidth_from_wire(number_at(to, 4 * i, 4)));
    if (last->shown && memcmp(to->bytes.data, to->bytes.data + 4, to->bytes.captured - 4) == 0)
        array->shown = lsext_printf(array->arena, "%s at each priority", last->shown);
    return true;
}

/* RFC 5305, 3.7. BGP-LS has 4 octets (RFC 7752, 3.3.2.3), or from old speakers 3. */
static bool put_te_metric(const slot *to)
{
    guint size = to->bytes.captured;
    return (size == 3 || (size == 4 && !to->is_isis)) &&
           lsext_put_number(to->row, to->key, number_at(to, 0, size));
}

static bool put_link_flags(const slot *to)
{
    if (to->bytes.captured != 2)
        return false;
    guint flags = number_at(to, 0, 2);
    lsext_put_number(to->row, to->key, flags)->shown =
        lsext_printf(to->row->arena, "0x%04x", flags);
    return true;
}

/* RFC 8570, 4.1 to 4.3: each word has a delay in its last three octets. */
static bool put_microseconds(const slot *to, guint words, guint word)
{
    if (to->bytes.captured != 4 * words)
        return false;
    guint32 delay = number_at(to, 4 * word + 1, 3);
    lsext_put_number(to->row, to->key, delay)->shown = lsext_printf(to->row->arena, "%u us", delay);
    return true;
}

static bool put_delay(const slot *to)
{
    return put_microseconds(to, 1, 0);
}

static bool put_min_delay(const slot *to)
{
    return put_microseconds(to, 2, 0);
}

static bool put_max_delay(const slot *to)
{
    return put_microseconds(to, 2, 1);
}

static bool put_loss(const slot *to)
{
    if (to->bytes.captured != 4)
        return false;
    guint32 millionths = 3 * number_at(to, 1, 3); /* of a percent: RFC 8570, 4.4 */
    lsext_put_number(to->row, to->key, millionths / 1e6)->shown =
        lsext_printf(to->row->arena, "%u.%06u%%", millionths / 1000000, millionths % 1000000);
    return true;
}

typedef struct {
    const char *key;
    guint16 isis, bgpls;   /* its code in each, or 0 */
    bool may_be_anomalous; /* it starts with the A flag (RFC 8570, 4.1, 4.2 and 4.4) */
    value_writer put;
} attribute;

#define IN_BOTH(key, isis, bgpls, put)                                                             \
    {                                                                                              \
        key, LSEXT_ISIS_##isis, LSEXT_BGPLS_TLV_##bgpls, false, put                                \
    }
#define MEASURED(key, name, put)                                                                   \
    {                                                                                              \
        key, LSEXT_ISIS_LINK_##name, LSEXT_BGPLS_TLV_##name, true, put                             \
    }

static const attribute capabilities[] = {
    IN_BOTH("srgb", CAPABILITY_SR, SR_CAPABILITIES, put_label_ranges),
    IN_BOTH("sr_flags", CAPABILITY_SR, SR_CAPABILITIES, put_sr_flags),
    IN_BOTH("srlb", CAPABILITY_SRLB, SRLB, put_label_ranges),
    IN_BOTH("algorithms", CAPABILITY_SR_ALGORITHMS, SR_ALGORITHMS, put_octets),
    {"ip_algorithms", LSEXT_ISIS_CAPABILITY_IP_ALGORITHMS, 0, false, put_octets},
    IN_BOTH("srms_preference", CAPABILITY_SRMS_PREFERENCE, SRMS_PREFERENCE, put_octet),
    IN_BOTH("srv6", CAPABILITY_SRV6, SRV6_CAPABILITIES, put_srv6),
    IN_BOTH("msds", CAPABILITY_MSD, NODE_MSD, put_msds),
    {0},
};

static const attribute link_attributes[] = {
    IN_BOTH("te_metric", LINK_TE_METRIC, TE_METRIC, put_te_metric),
    IN_BOTH("admin_group", LINK_ADMIN_GROUP, ADMIN_GROUP, put_admin_group),
    IN_BOTH("extended_admin_group", LINK_EXTENDED_ADMIN_GROUP, EXTENDED_ADMIN_GROUP, put_colors),
    {"srlgs", 0, LSEXT_BGPLS_TLV_SRLG, false, put_srlgs},
    IN_BOTH("max_mbps", LINK_MAX_BW, MAX_BW, put_bandwidth),
    IN_BOTH("max_reservable_mbps", LINK_MAX_RESERVABLE_BW, MAX_RESERVABLE_BW, put_bandwidth),
    IN_BOTH("unreserved_mbps", LINK_UNRESERVED_BW, UNRESERVED_BW, put_unreserved),
    IN_BOTH("residual_mbps", LINK_RESIDUAL_BW, RESIDUAL_BW, put_bandwidth),
    IN_BOTH("available_mbps", LINK_AVAILABLE_BW, AVAILABLE_BW, put_bandwidth),
    IN_BOTH("utilized_mbps", LINK_UTILIZED_BW, UTILIZED_BW, put_bandwidth),
    MEASURED("delay_us", DELAY, put_delay),
    MEASURED("min_delay_us", MIN_MAX_DELAY, put_min_delay),
    MEASURED("max_delay_us", MIN_MAX_DELAY, put_max_delay),
    IN_BOTH("delay_variation_us", LINK_DELAY_VARIATION, DELAY_VARIATION, put_delay),
    MEASURED("loss_percent", LOSS, put_loss),
    {0},
};

/* Those that no ASLA has. */
static const attribute plain_attributes[] = {
    {"name", 0, LSEXT_BGPLS_TLV_LINK_NAME, false, put_text},
    {"router_id", 0, LSEXT_BGPLS_TLV_IPV4_ROUTER_ID, false, put_address},
    {"ipv6_router_id", 0, LSEXT_BGPLS_TLV_IPV6_ROUTER_ID, false, put_address},
    {"remote_router_id", 0, LSEXT_BGPLS_TLV_IPV4_REMOTE_ID, false, put_address},
    {"remote_ipv6_router_id", 0, LSEXT_BGPLS_TLV_IPV6_REMOTE_ID, false, put_address},
    {"link_flags", LSEXT_ISIS_LINK_ATTRIBUTES, 0, false, put_link_flags},
    IN_BOTH("msds", LINK_MSD, LINK_MSD, put_msds),
    {0},
};

/* Returns the TLV that it has shown, or NULL. */
static const lsext_raw_tlv *put_attribute(lsext_value *row, const lsext_router_ctx *ctx,
                                          const attribute *wanted, const GQueue *tlvs)
{
    lsext_raw_tlv *shown = NULL;
    LSEXT_EACH (lsext_raw_tlv, tlv, tlvs) {
        if (!lsext_has_code(ctx, tlv, wanted->isis, wanted->bgpls) || tlv->reason)
            continue;
        if (shown)
            tlv->reason = "repeated";
        else if (wanted->put(&(slot){row, wanted->key, tlv->value, ctx->is_isis}))
            shown = tlv;
        else
            tlv->reason = LSEXT_MALFORMED;
    }
    if (shown)
        shown->is_shown = true;
    else
        lsext_put_string(row, wanted->key, NULL);
    return shown;
}

void lsext_put_capabilities(lsext_value *row, const lsext_router_ctx *ctx, const GQueue *tlvs)
{
    for (const attribute *wanted = capabilities; wanted->key; wanted++)
        put_attribute(row, ctx, wanted, tlvs);
}

static void put_te(lsext_value *row, const lsext_router_ctx *ctx, const GQueue *tlvs)
{
    lsext_value anomalous = {.arena = row->arena};
    for (const attribute *wanted = link_attributes; wanted->key; wanted++) {
        const lsext_raw_tlv *tlv = put_attribute(row, ctx, wanted, tlvs);
        if (tlv && wanted->may_be_anomalous && (*tlv->value.data & LSEXT_TE_FLAG_ANOMALOUS))
            lsext_put_string(&anomalous, NULL, wanted->key);
    }
    lsext_put_array(row, "anomalous")->items = anomalous.items;
}

static void put_applications(lsext_value *asla, lsext_bytes standard, lsext_bytes user)
{
    static const char *const names[] = {"rsvp-te", "sr-policy", "lfa", "flex-algo"};
    lsext_value *applications = lsext_put_array(asla, "applications");
    for (guint bit = 0; bit < 8 * standard.captured; bit++)
        if (standard.data[bit / 8] & 0x80 >> bit % 8)
            lsext_put_string(applications, NULL,
                             bit < G_N_ELEMENTS(names) ? names[bit]
                                                       : lsext_printf(asla->arena, "bit-%u", bit));
    for (guint bit = 0; bit < 8 * user.captured; bit++)
        if (user.data[bit / 8] & 0x80 >> bit % 8)
            lsext_put_string(applications, NULL, lsext_printf(asla->arena, "user-%u", bit));
    if (!standard.captured && !user.captured)
        lsext_put_string(applications, NULL, "any");
    asla->shown = lsext_printf(
        asla->arena, "For %s",
        applications->items.length ? lsext_cell_text(asla->arena, applications) : "no application");
}

/* RFC 9479, 4.2; RFC 9294, 2: the lengths of two masks, the masks, and attributes. */
static bool put_asla(lsext_value *aslas, lsext_router_ctx *ctx, const lsext_raw_tlv *tlv)
{
    lsext_bytes rest = tlv->value;
    guint head_size = ctx->is_isis ? 2 : 4, mask = ctx->is_isis ? LSEXT_ASLA_MASK_LENGTH_BITS : ~0U;
    if (rest.captured < head_size)
        return false;
    const guint8 *head = lsext_cut_bytes(&rest, head_size).data;
    guint standard = head[0] & mask, user = head[1] & mask;
    if (MAX(standard, user) > LSEXT_ASLA_MAX_MASK_LENGTH || standard + user > rest.captured)
        return false;
    lsext_value *asla = lsext_put_object(aslas, NULL);
    lsext_bytes standard_mask = lsext_cut_bytes(&rest, standard);
    put_applications(asla, standard_mask, lsext_cut_bytes(&rest, user));
    lsext_put_boolean(asla, "legacy", head[0] & LSEXT_ISIS_ASLA_FLAG_LEGACY);
    GQueue tlvs = G_QUEUE_INIT;
    lsext_split_tlvs(ctx, aslas->arena, tlv->adv, "asla", rest, &tlvs);
    put_te(asla, ctx, &tlvs);
    lsext_list_unshown(ctx, &tlvs);
    return true;
}

void lsext_put_link_attributes(lsext_value *row, lsext_router_ctx *ctx, const GQueue *tlvs)
{
    for (const attribute *wanted = plain_attributes; wanted->key; wanted++)
        put_attribute(row, ctx, wanted, tlvs);
    put_te(row, ctx, tlvs);
    lsext_value *aslas = lsext_put_array(row, "aslas");
    LSEXT_EACH (lsext_raw_tlv, tlv, tlvs) {
        if (lsext_has_code(ctx, tlv, LSEXT_ISIS_LINK_ASLA, LSEXT_BGPLS_TLV_ASLA)) {
            tlv->is_shown = put_asla(aslas, ctx, tlv);
            tlv->reason = LSEXT_MALFORMED;
        }
    }
}
