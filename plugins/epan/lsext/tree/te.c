/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/te.h"

#include "base/format.h"
#include "model/data/misreading.h"
#include "tree/fields.h"

/* clang-format off */
#define RULES(RULE) \
    RULE(TE_LENGTH, "te.bad_length", MALFORMED, "Link attribute of the wrong length") \
    RULE(TE_BANDWIDTH, "te.bad_bandwidth", MUST, \
         "Bandwidth is negative, infinite or not a number") \
    RULE(TE_COLOR_MISMATCH, "te.color_mismatch", MUST, \
         "Admin group and extended admin group disagree") \
    RULE(TE_ASLA_MASK, "te.asla_mask_too_long", MUST, \
         "ASLA application mask is longer than 8 octets") \
    RULE(TE_RESERVED_BITS, "te.reserved_bits", SHOULD, \
         "Reserved bits of a link attribute are set")
/* clang-format on */
LSEXT_DEFINE_RULES(RULES)

#define LOSS_PERCENT_PER_MILLION_UNITS 3 /* RFC 8570, 4.4 */
#define DELAY_MASK 0xffffff
#define PRIORITIES 8

static const unit_name_string units_delay = {" \xc2\xb5s", NULL};

static int hf_admin_group, hf_extended_admin_group, hf_color;
static int hf_local_id, hf_remote_id;
static int hf_ipv4_interface, hf_ipv4_neighbor, hf_ipv6_interface, hf_ipv6_neighbor;
static int hf_max_bw, hf_max_reservable_bw, hf_unreserved_bw;
static int hf_residual_bw, hf_available_bw, hf_utilized_bw;
static int hf_msd_type, hf_msd_value, hf_metric, hf_protection;
static int hf_anomalous, hf_delay, hf_min_delay, hf_max_delay, hf_delay_variation, hf_loss;
static int hf_asla_legacy, hf_asla_standard_length, hf_asla_user_length;
static int hf_asla_standard_mask, hf_asla_user_mask;
static int hf_asla_rsvp_te, hf_asla_sr_policy, hf_asla_lfa, hf_asla_flex_algo;

/* Adds the colours of the word just read, numbered from its lowest bit (RFC 7308, 2.2). Returns how
 * many the element has shown now. */
static guint show_colors(const lsext_element *element, guint32 word, guint first_color, guint shown)
{
    const lsext_te_ctx *parent_ctx = element->parent_ctx;
    /* In a list that is cut short, a lost attribute could override this one. */
    if (!lsext_is_read(element, hf_color) || parent_ctx->ignored || parent_ctx->is_cut_short)
        return shown;
    lsext_span span = {element->rest.offset - 4, element->rest.offset};
    for (guint color = first_color; word; word >>= 1, color++) {
        if (word & 1) {
            lsext_add_generated(element, hf_color, span, color);
            LSEXT_LABEL(element, "%s%u", shown ? ", " : ": colour ", color);
            shown++;
        }
    }
    return shown;
}

static void decode_admin_group(lsext_element *element)
{
    lsext_te_ctx *parent_ctx = element->parent_ctx;
    guint32 word = (guint32)lsext_take(element, hf_admin_group, 4);
    show_colors(element, word, 0, 0);
    if (parent_ctx->ignored)
        return;
    parent_ctx->te_data->has_color = true;
    if (parent_ctx->values && !parent_ctx->values->groups.has_group) {
        parent_ctx->values->groups.has_group = true;
        parent_ctx->values->groups.group = word;
    }
}

/* RFC 7308, 2.3.1: the admin group overrides the extended group's first word. It may come before or
 * after it in the list. */
static void find_admin_group(const lsext_element *element, lsext_te_ctx *parent_ctx)
{
    const lsext_bytes *bytes = &element->decode->bytes;
    lsext_tlv tlv;
    while (!parent_ctx->admin_group.known &&
           lsext_tlv_next(bytes, &parent_ctx->unsearched, element->tlv.width, &tlv))
        if (tlv.type == parent_ctx->admin_group_type && tlv.length == 4 &&
            lsext_holds(bytes, tlv.value, 4))
            parent_ctx->admin_group =
                (lsext_optional){true, (guint32)lsext_uint(bytes, tlv.value.offset, 4)};
}

static void decode_extended_admin_group(lsext_element *element)
{
    lsext_te_ctx *parent_ctx = element->parent_ctx;
    guint size = lsext_span_size(element->rest);
    parent_ctx->te_data->has_color |= !parent_ctx->ignored;
    /* RFC 7308, 2.1: one or more whole words. */
    if (size == 0 || size % 4) {
        LSEXT_BREAK(element, TE_LENGTH, "%s has %u octets; it must have one or more words of 4",
                    element->decoder->name, size);
        lsext_skip_rest(element);
        return;
    }
    if (!parent_ctx->ignored && parent_ctx->values && !parent_ctx->values->groups.has_extended) {
        parent_ctx->values->groups.has_extended = true;
        lsext_words words = lsext_record_words(element, size / 4);
        parent_ctx->values->groups.extended_words = (guint16)words.count;
        parent_ctx->values->groups.extended = words.items;
    }

    guint shown = 0;
    find_admin_group(element, parent_ctx);
    for (guint i = 0; i < size / 4; i++) {
        guint32 word = (guint32)lsext_take(element, hf_extended_admin_group, 4);
        if (i > 0 || !parent_ctx->admin_group.known)
            shown = show_colors(element, word, 32 * i, shown);
        else if (word != parent_ctx->admin_group.value && !parent_ctx->ignored &&
                 !parent_ctx->is_cut_short)
            LSEXT_BREAK(element, TE_COLOR_MISMATCH,
                        "Extended admin group starts with 0x%08x, but the admin group is 0x%08x; "
                        "they must be equal, and the admin group counts%s",
                        word, parent_ctx->admin_group.value,
                        GUINT32_SWAP_LE_BE(word) == parent_ctx->admin_group.value
                            ? lsext_swapped_hint("they", "are equal").text
                            : "");
    }
}

/* RFC 5307, 1.1: a remote ID of 0 is unknown. Of several such sub-TLVs lsext takes the first, where
 * the RFC would ignore them all. */
static void decode_link_ids(lsext_element *element)
{
    lsext_link_descriptors *descriptors =
        &((lsext_te_ctx *)element->parent_ctx)->te_data->descriptors;
    guint32 local = (guint32)lsext_take(element, hf_local_id, 4);
    guint32 remote = (guint32)lsext_take(element, hf_remote_id, 4);
    LSEXT_LABEL(element, ": local %u, remote %u", local, remote);
    if (!descriptors->local.has_id) {
        descriptors->local.has_id = true;
        descriptors->local.id = local;
        descriptors->remote.has_id = remote != 0;
        descriptors->remote.id = remote;
    }
}

static void decode_address(lsext_element *element)
{
    const int *field = element->decoder->field;
    lsext_decode *decode = element->decode;
    lsext_link_descriptors *descriptors =
        &((lsext_te_ctx *)element->parent_ctx)->te_data->descriptors;
    lsext_link_end *end = field == &hf_ipv4_interface || field == &hf_ipv6_interface
                              ? &descriptors->local
                              : &descriptors->remote;
    guint size = element->decoder->length;

    LSEXT_LABEL(element, ": %s",
                tvb_address_to_str(decode->pinfo->pool, decode->tvb, size == 4 ? AT_IPv4 : AT_IPv6,
                                   (int)element->rest.offset));
    if (decode->wants_contents)
        lsext_end_add_address(decode->record->arena, end,
                              lsext_address_of(decode->bytes.data + element->rest.offset, size));
    lsext_take(element, *field, size);
}

/* RFC 5305, 3.4: a float, in bytes per second. Returns the item, if there is one. The amount is
 * left 0 if nobody will read it. */
static proto_item *take_bandwidth(lsext_element *element, lsext_bandwidth *bandwidth)
{
    guint32 bits = (guint32)lsext_peek(element, 4);
    bool is_wanted = element->tree || element->decode->wants_contents;
    *bandwidth = is_wanted ? lsext_bandwidth_from_wire(bits)
                           : (lsext_bandwidth){lsext_is_bandwidth(bits), bits, 0};
    if (!bandwidth->known) {
        lsext_bandwidth no_limit = {0};
        lsext_sensible sensible = element->decoder->field == &hf_max_bw
                                      ? lsext_sensible_maximum(no_limit)
                                      : lsext_sensible_utilization(no_limit);
        LSEXT_BREAK(element, TE_BANDWIDTH,
                    "%s is 0x%08x; it must be a finite float of 0 or more bytes per second%s",
                    element->decoder->name, bits, lsext_bandwidth_hint("it", bits, sensible).text);
        lsext_skip(element, 4);
        return NULL;
    }
    lsext_span span = {element->rest.offset, element->rest.offset + 4};
    element->rest.offset = span.end;
    return lsext_add_real(element->decode, element->tree, *element->decoder->field, span,
                          bandwidth->mbps);
}

static void decode_bandwidth(lsext_element *element)
{
    lsext_te_ctx *parent_ctx = element->parent_ctx;
    lsext_bandwidth bandwidth;
    take_bandwidth(element, &bandwidth);
    if (bandwidth.known)
        LSEXT_LABEL(element, ": %s", lsext_mbps_text(bandwidth.mbps).text);
    if (parent_ctx->ignored)
        return;

    lsext_te_data *te_data = parent_ctx->te_data;
    if (element->decoder->field == &hf_max_bw && !te_data->has_max_bw) {
        te_data->has_max_bw = true;
        te_data->te.max = bandwidth;
    } else if (element->decoder->field == &hf_utilized_bw && !te_data->has_utilized_bw) {
        te_data->has_utilized_bw = true;
        te_data->te.utilized = bandwidth;
    }
}

static void decode_unreserved_bandwidth(lsext_element *element)
{
    lsext_bandwidth bandwidth;
    for (guint priority = 0; priority < PRIORITIES; priority++)
        proto_item_append_text(take_bandwidth(element, &bandwidth), " (priority %u)", priority);
}

static void decode_msd(lsext_element *element)
{
    while (lsext_span_size(element->rest) && lsext_need(element, 2, "type and value")) {
        lsext_take(element, hf_msd_type, 1);
        lsext_take(element, hf_msd_value, 1);
    }
}

/* Where the attribute's value is to be kept, or NULL if nowhere. */
static lsext_te_values *values_of(const lsext_element *element)
{
    const lsext_te_ctx *parent_ctx = element->parent_ctx;
    return parent_ctx->ignored ? NULL : parent_ctx->values;
}

static void decode_metric(lsext_element *element)
{
    guint metric = (guint)lsext_take(element, hf_metric, element->decoder->length);
    LSEXT_LABEL(element, ": %u", metric);
    lsext_te_values *values = values_of(element);
    if (values && !values->te_metric.known)
        values->te_metric = (lsext_optional){true, metric};
}

static void take_reserved(lsext_element *element, guint size, guint mask)
{
    guint set = (guint)lsext_peek(element, size) & mask;
    if (set)
        LSEXT_BREAK(element, TE_RESERVED_BITS, "%s has reserved bits 0x%02x set; they should be 0",
                    element->decoder->name, set);
    element->rest.offset += size;
}

static void decode_protection(lsext_element *element)
{
    lsext_take(element, hf_protection, 1);
    take_reserved(element, 1, 0xff);
}

static void take_anomalous(lsext_element *element)
{
    lsext_show(element, hf_anomalous, 1);
    take_reserved(element, 1, 0xff & ~LSEXT_TE_FLAG_ANOMALOUS);
}

static void take_delay(lsext_element *element, int field, const char *before)
{
    guint delay = (guint)lsext_take(element, field, 3);
    LSEXT_LABEL(element, "%s%u%s", before, delay, units_delay.singular);
}

static void decode_delay(lsext_element *element)
{
    take_anomalous(element);
    take_delay(element, *element->decoder->field, ": ");
}

static void decode_average_delay(lsext_element *element)
{
    lsext_te_values *values = values_of(element);
    if (values && !values->average_delay.known)
        values->average_delay = (lsext_optional){true, lsext_peek(element, 4) & DELAY_MASK};
    decode_delay(element);
}

static void decode_min_max_delay(lsext_element *element)
{
    lsext_te_values *values = values_of(element);
    if (values && !values->min_delay.known)
        values->min_delay = (lsext_optional){true, lsext_peek(element, 4) & DELAY_MASK};
    decode_delay(element);
    take_reserved(element, 1, 0xff);
    take_delay(element, hf_max_delay, " to ");
}

static void decode_delay_variation(lsext_element *element)
{
    take_reserved(element, 1, 0xff);
    take_delay(element, hf_delay_variation, ": ");
}

static void decode_loss(lsext_element *element)
{
    take_anomalous(element);
    double percent = (double)lsext_peek(element, 3) * LOSS_PERCENT_PER_MILLION_UNITS / 1e6;
    lsext_add_real(element->decode, element->tree, hf_loss, element->rest, percent);
    LSEXT_LABEL(element, ": %g%%", percent);
}

#define ATTRIBUTE(constant, title, function, size, hf)                                             \
    [LSEXT_TE_##constant] = {.name = (title),                                                      \
                             .decode = (function),                                                 \
                             .bad_length = &LSEXT_RULE_TE_LENGTH,                                  \
                             .length = (size),                                                     \
                             .field = (hf)}

const lsext_decoder lsext_te_decoders[LSEXT_TE_COUNT] = {
    ATTRIBUTE(ADMIN_GROUP, "Admin Group", decode_admin_group, 4, NULL),
    ATTRIBUTE(EXTENDED_ADMIN_GROUP, "Extended Admin Group", decode_extended_admin_group, 0, NULL),
    ATTRIBUTE(LINK_IDS, "Link Identifiers", decode_link_ids, 8, NULL),
    ATTRIBUTE(IPV4_INTERFACE, "IPv4 Interface Address", decode_address, 4, &hf_ipv4_interface),
    ATTRIBUTE(IPV4_NEIGHBOR, "IPv4 Neighbour Address", decode_address, 4, &hf_ipv4_neighbor),
    ATTRIBUTE(IPV6_INTERFACE, "IPv6 Interface Address", decode_address, 16, &hf_ipv6_interface),
    ATTRIBUTE(IPV6_NEIGHBOR, "IPv6 Neighbour Address", decode_address, 16, &hf_ipv6_neighbor),
    ATTRIBUTE(MAX_BW, "Maximum Link Bandwidth", decode_bandwidth, 4, &hf_max_bw),
    ATTRIBUTE(MAX_RESERVABLE_BW, "Maximum Reservable Bandwidth", decode_bandwidth, 4,
              &hf_max_reservable_bw),
    ATTRIBUTE(UNRESERVED_BW, "Unreserved Bandwidth", decode_unreserved_bandwidth, 4 * PRIORITIES,
              &hf_unreserved_bw),
    ATTRIBUTE(RESIDUAL_BW, "Residual Bandwidth", decode_bandwidth, 4, &hf_residual_bw),
    ATTRIBUTE(AVAILABLE_BW, "Available Bandwidth", decode_bandwidth, 4, &hf_available_bw),
    ATTRIBUTE(UTILIZED_BW, "Utilized Bandwidth", decode_bandwidth, 4, &hf_utilized_bw),
    ATTRIBUTE(MSD, "Link MSD", decode_msd, 0, NULL),
    ATTRIBUTE(METRIC_24, "TE Default Metric", decode_metric, 3, NULL),
    ATTRIBUTE(METRIC_32, "TE Default Metric", decode_metric, 4, NULL),
    ATTRIBUTE(PROTECTION, "Link Protection Type", decode_protection, 2, NULL),
    ATTRIBUTE(DELAY, "Link Delay", decode_average_delay, 4, &hf_delay),
    ATTRIBUTE(MIN_MAX_DELAY, "Min/Max Link Delay", decode_min_max_delay, 8, &hf_min_delay),
    ATTRIBUTE(DELAY_VARIATION, "Delay Variation", decode_delay_variation, 4, NULL),
    ATTRIBUTE(LOSS, "Link Loss", decode_loss, 4, NULL),
};

void lsext_te_begin_list(lsext_te_ctx *list_ctx, const lsext_element *container,
                         guint admin_group_type)
{
    list_ctx->is_cut_short = !lsext_is_whole(container);
    list_ctx->unsearched = container->rest;
    list_ctx->admin_group_type = admin_group_type;
    list_ctx->admin_group.known = false;
}

/* Returns the first octet of the standard mask. */
static guint take_application_masks(lsext_element *element, guint standard_size, guint user_size)
{
    static const struct {
        const int *field;
        const char *name;
    } applications[] = {{&hf_asla_rsvp_te, "RSVP-TE"},
                        {&hf_asla_sr_policy, "SR Policy"},
                        {&hf_asla_lfa, "LFA"},
                        {&hf_asla_flex_algo, "Flex-Algo"}};
    guint standard = standard_size ? (guint)lsext_peek(element, 1) : 0;
    const char *separator = ": ";
    if (standard_size) {
        lsext_element mask = *element;
        mask.tree = proto_item_add_subtree(
            lsext_show(element, hf_asla_standard_mask, standard_size), lsext_ett_detail);
        for (guint bit = 0; mask.tree && bit < G_N_ELEMENTS(applications); bit++) {
            lsext_show(&mask, *applications[bit].field, 1);
            if (standard & 0x80U >> bit) {
                LSEXT_LABEL(element, "%s%s", separator, applications[bit].name);
                separator = ", ";
            }
        }
        element->rest.offset += standard_size;
    }
    if (user_size)
        lsext_take(element, hf_asla_user_mask, user_size);
    if (!standard_size && !user_size)
        LSEXT_LABEL(element, ": any application");
    return standard;
}

/* RFC 9479, 4.1 and 4.2; RFC 9294, 2. */
bool lsext_te_begin_asla(lsext_element *element, lsext_te_ctx *list_ctx)
{
    /* BGP-LS has no L flag, and two reserved octets after the lengths. */
    bool is_isis = element->tlv.width == LSEXT_TLV_WIDTH_1;
    if (!lsext_need(element, is_isis ? 2 : 4, "mask lengths"))
        return false;
    bool legacy = is_isis && (lsext_peek(element, 1) & LSEXT_ISIS_ASLA_FLAG_LEGACY);
    if (is_isis)
        lsext_show(element, hf_asla_legacy, 1);
    guint size_mask = is_isis ? LSEXT_ASLA_MASK_LENGTH_BITS : 0xff;
    guint standard_size = (guint)lsext_take(element, hf_asla_standard_length, 1) & size_mask;
    guint user_size = (guint)lsext_peek(element, 1) & size_mask;
    lsext_show(element, hf_asla_user_length, 1);
    take_reserved(element, is_isis ? 1 : 3, is_isis ? 0x80 : 0xffff);

    /* RFC 9479, 4.2: an ASLA with a longer mask is ignored. */
    if (MAX(standard_size, user_size) > LSEXT_ASLA_MAX_MASK_LENGTH) {
        LSEXT_BREAK(element, TE_ASLA_MASK,
                    "An application mask has %u octets; the limit is %u, so this ASLA is ignored",
                    MAX(standard_size, user_size), LSEXT_ASLA_MAX_MASK_LENGTH);
        LSEXT_LABEL(element, " (ignored)");
        lsext_skip_rest(element);
        return false;
    }
    if (!lsext_need(element, standard_size + user_size, "application masks"))
        return false;
    guint standard = take_application_masks(element, standard_size, user_size);
    if (legacy)
        LSEXT_LABEL(element, " (uses the plain sub-TLVs)");

    /* The reports need only Flex-Algo's values (RFC 9350, 12), and those with no mask, which are
     * for any application that has none of its own (RFC 9479, 4.2). */
    lsext_te *te = &list_ctx->te_data->te;
    lsext_asla *application = standard & LSEXT_ASLA_FLEX_ALGO  ? &te->flex_algo
                              : standard_size + user_size == 0 ? &te->any_application
                                                               : NULL;
    te->has_asla = true;
    list_ctx->values = application ? &application->values : NULL;
    if (application) {
        application->present = true;
        application->legacy |= legacy;
    }
    return true;
}

void lsext_te_register(void)
{
    static hf_register_info fields[] = {
        LSEXT_FIELD(hf_admin_group, "te.admin_group", "Admin group", FT_UINT32, BASE_HEX),
        LSEXT_FIELD(hf_extended_admin_group, "te.ext_admin_group", "Extended admin group word",
                    FT_UINT32, BASE_HEX),
        LSEXT_FIELD(hf_color, "te.color", "Colour", FT_UINT32, BASE_DEC),
        LSEXT_FIELD(hf_local_id, "te.local_id", "Link local ID", FT_UINT32, BASE_DEC_HEX),
        LSEXT_FIELD(hf_remote_id, "te.remote_id", "Link remote ID", FT_UINT32, BASE_DEC_HEX),
        LSEXT_FIELD(hf_ipv4_interface, "te.ipv4_interface", "IPv4 interface address", FT_IPv4,
                    BASE_NONE),
        LSEXT_FIELD(hf_ipv4_neighbor, "te.ipv4_neighbor", "IPv4 neighbour address", FT_IPv4,
                    BASE_NONE),
        LSEXT_FIELD(hf_ipv6_interface, "te.ipv6_interface", "IPv6 interface address", FT_IPv6,
                    BASE_NONE),
        LSEXT_FIELD(hf_ipv6_neighbor, "te.ipv6_neighbor", "IPv6 neighbour address", FT_IPv6,
                    BASE_NONE),
        LSEXT_REAL(hf_max_bw, "te.max_bw", "Maximum bandwidth", lsext_units_mbps),
        LSEXT_REAL(hf_max_reservable_bw, "te.max_reservable_bw", "Maximum reservable bandwidth",
                   lsext_units_mbps),
        LSEXT_REAL(hf_unreserved_bw, "te.unreserved_bw", "Unreserved bandwidth", lsext_units_mbps),
        LSEXT_REAL(hf_residual_bw, "te.residual_bw", "Residual bandwidth", lsext_units_mbps),
        LSEXT_REAL(hf_available_bw, "te.available_bw", "Available bandwidth", lsext_units_mbps),
        LSEXT_REAL(hf_utilized_bw, "te.utilized_bw", "Utilized bandwidth", lsext_units_mbps),
        LSEXT_FIELD(hf_msd_type, "te.msd.type", "MSD type", FT_UINT8, BASE_DEC),
        LSEXT_FIELD(hf_msd_value, "te.msd.value", "MSD value", FT_UINT8, BASE_DEC),
        LSEXT_FIELD(hf_metric, "te.metric", "TE default metric", FT_UINT32, BASE_DEC),
        LSEXT_FIELD(hf_protection, "te.protection", "Protection capabilities", FT_UINT8, BASE_HEX),
        LSEXT_FLAG(hf_anomalous, "te.anomalous", "Anomalous", 8, LSEXT_TE_FLAG_ANOMALOUS),
        LSEXT_AMOUNT(hf_delay, "te.delay", "Delay", FT_UINT24, units_delay),
        LSEXT_AMOUNT(hf_min_delay, "te.min_delay", "Minimum delay", FT_UINT24, units_delay),
        LSEXT_AMOUNT(hf_max_delay, "te.max_delay", "Maximum delay", FT_UINT24, units_delay),
        LSEXT_AMOUNT(hf_delay_variation, "te.delay_variation", "Delay variation", FT_UINT24,
                     units_delay),
        LSEXT_REAL(hf_loss, "te.loss", "Loss", lsext_units_percent),
        LSEXT_FLAG(hf_asla_legacy, "te.asla.legacy", "Legacy (L)", 8, LSEXT_ISIS_ASLA_FLAG_LEGACY),
        LSEXT_MASKED(hf_asla_standard_length, "te.asla.standard_length", "Standard mask length",
                     FT_UINT8, BASE_DEC, LSEXT_ASLA_MASK_LENGTH_BITS),
        LSEXT_MASKED(hf_asla_user_length, "te.asla.user_length", "User mask length", FT_UINT8,
                     BASE_DEC, LSEXT_ASLA_MASK_LENGTH_BITS),
        LSEXT_FIELD(hf_asla_standard_mask, "te.asla.standard_mask", "Standard applications",
                    FT_BYTES, BASE_NONE),
        LSEXT_FIELD(hf_asla_user_mask, "te.asla.user_mask", "User-defined applications", FT_BYTES,
                    BASE_NONE),
        LSEXT_FLAG(hf_asla_rsvp_te, "te.asla.rsvp_te", "RSVP-TE (R)", 8, LSEXT_ASLA_RSVP_TE),
        LSEXT_FLAG(hf_asla_sr_policy, "te.asla.sr_policy", "SR Policy (S)", 8,
                   LSEXT_ASLA_SR_POLICY),
        LSEXT_FLAG(hf_asla_lfa, "te.asla.lfa", "Loop-free alternate (F)", 8, LSEXT_ASLA_LFA),
        LSEXT_FLAG(hf_asla_flex_algo, "te.asla.flex_algo", "Flex-Algo (X)", 8,
                   LSEXT_ASLA_FLEX_ALGO),
    };
    LSEXT_REGISTER_FIELDS(fields);
    LSEXT_REGISTER_RULES(RULES);
}
