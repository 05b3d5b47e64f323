/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The parts of an LSP that stock shows already, read into the record for the reports. */
#include "isis/isis.h"

enum {
    PDU_TYPE_OFFSET = 4,
    LIFETIME_OFFSET = 10,
    LSP_ID_OFFSET = 12,
    SEQUENCE_OFFSET = 20,
    CHECKSUM_OFFSET = 24,
    FLAGS_OFFSET = 26,
};

enum {
    TLV_NARROW_IS_REACH = 2,
    TLV_INSTANCE = 7,
    TLV_HOSTNAME = 137,
    TLV_CAPABILITY = 242,
};

#define PDU_TYPE_MASK 0x1f
#define PDU_TYPE_LEVEL_1_LSP 18
#define FLAG_OVERLOAD 0x04
#define NARROW_METRICS_SIZE 4
#define NARROW_METRIC_MASK 0x3f
#define CAPABILITY_HEAD_SIZE 5
#define CAPABILITY_ALGORITHMS 19
#define CAPABILITY_DEFINITION 26
#define DEFINITION_HEAD_SIZE 4
#define FIRST_FLEX_ALGO 128

enum {
    DEFINITION_EXCLUDE = 1,
    DEFINITION_INCLUDE_ANY,
    DEFINITION_INCLUDE_ALL,
    DEFINITION_FLAGS,
    DEFINITION_EXCLUDE_SRLG,
};

/* ISO 8473: both Fletcher sums of a sound PDU are multiples of 255. */
static bool checksum_holds(const lsext_bytes *bytes, guint pdu_length)
{
    guint64 sum = 0, sum_of_sums = 0;
    const guint8 *at = bytes->data + LSP_ID_OFFSET, *end = bytes->data + pdu_length;
    /* Four steps in one, as every LSP of a report's capture comes through here. */
    for (; end - at >= 4; at += 4) {
        sum_of_sums += 4 * (sum + at[0]) + 3U * at[1] + 2U * at[2] + at[3];
        sum += (guint)at[0] + at[1] + at[2] + at[3];
    }
    for (; at < end; at++) {
        sum += *at;
        sum_of_sums += sum;
    }
    return sum % 255 == 0 && sum_of_sums % 255 == 0;
}

void lsext_facts_from_header(lsext_decode *decode, guint pdu_length)
{
    const lsext_bytes *bytes = &decode->bytes;
    lsext_lsp *lsp = decode->record->lsp = lsext_alloc(&decode->record->arena, sizeof *lsp);
    lsp->domain.level =
        (bytes->data[PDU_TYPE_OFFSET] & PDU_TYPE_MASK) == PDU_TYPE_LEVEL_1_LSP ? 1 : 2;
    lsp->lifetime = (guint16)lsext_uint(bytes, LIFETIME_OFFSET, 2);
    lsp->node = lsext_uint(bytes, LSP_ID_OFFSET, LSEXT_NODE_ID_SIZE);
    lsp->fragment = bytes->data[LSP_ID_OFFSET + LSEXT_NODE_ID_SIZE];
    lsp->sequence = (guint32)lsext_uint(bytes, SEQUENCE_OFFSET, 4);
    lsp->checksum = (guint16)lsext_uint(bytes, CHECKSUM_OFFSET, 2);
    lsp->overloaded = bytes->data[FLAGS_OFFSET] & FLAG_OVERLOAD;

    /* As in stock, a purge has no checksum, and one of 0 was not computed. */
    if (lsp->lifetime == 0)
        lsp->condition = LSEXT_LSP_SOUND;
    else if (!lsext_captured(bytes, pdu_length))
        lsp->condition = LSEXT_LSP_CUT_SHORT;
    else if (lsp->checksum != 0 && !checksum_holds(bytes, pdu_length))
        lsp->condition = LSEXT_LSP_BAD_CHECKSUM;
    else
        lsp->unread = (lsext_bytes){lsext_memdup(&decode->record->arena, bytes->data, pdu_length),
                                    pdu_length};
}

static void read_narrow_neighbors(lsext_decode *decode, lsext_span rest)
{
    const guint entry_size = NARROW_METRICS_SIZE + LSEXT_NODE_ID_SIZE;
    lsext_record *record = decode->record;
    /* The first octet is the virtual flag. */
    for (rest.offset++; lsext_holds(&decode->bytes, rest, entry_size); rest.offset += entry_size) {
        lsext_link_advert *link =
            LSEXT_RECORD_APPEND(record, &record->lsp->links, lsext_link_advert);
        link->metric = decode->bytes.data[rest.offset] & NARROW_METRIC_MASK;
        link->neighbor =
            lsext_uint(&decode->bytes, rest.offset + NARROW_METRICS_SIZE, LSEXT_NODE_ID_SIZE);
        link->narrow = link->bare = true;
    }
}

static void read_hostname(lsext_decode *decode, const lsext_tlv *tlv)
{
    const char *name = (const char *)decode->bytes.data + tlv->value.offset;
    guint size = tlv->length;
    while (size && name[size - 1] == '\0') /* some routers send the terminator */
        size--;
    if (size == 0 || decode->record->lsp->hostname)
        return;
    char *valid = g_utf8_make_valid(name, size);
    decode->record->lsp->hostname = lsext_strdup(&decode->record->arena, valid);
    g_free(valid);
}

static void read_groups(lsext_decode *decode, const lsext_tlv *tlv, lsext_admin_groups *groups)
{
    lsext_element element = lsext_element_of(decode, tlv, NULL, NULL);
    groups->has_extended = true;
    groups->extended_words = (guint8)(tlv->length / 4);
    groups->extended = lsext_record_words(&element, groups->extended_words);
}

static void read_definition(lsext_decode *decode, lsext_span rest)
{
    if (lsext_span_size(rest) < DEFINITION_HEAD_SIZE)
        return;
    const guint8 *head = decode->bytes.data + rest.offset;
    lsext_definition definition = {.algorithm = head[0],
                                   .metric_type = head[1],
                                   .calculation_type = head[2],
                                   .priority = head[3]};
    rest.offset += DEFINITION_HEAD_SIZE;
    if (definition.algorithm < FIRST_FLEX_ALGO ||
        !lsext_tlvs_fill(&decode->bytes, rest, LSEXT_ISIS_TLV))
        return;

    lsext_octet_set seen = {0};
    lsext_tlv tlv;
    while (lsext_tlv_next(&decode->bytes, &rest, LSEXT_ISIS_TLV, &tlv)) {
        /* RFC 9350 voids a definition that repeats one of its rules. */
        if (!lsext_octet_set_add(&seen, tlv.type) && tlv.type >= DEFINITION_EXCLUDE &&
            tlv.type <= DEFINITION_EXCLUDE_SRLG)
            return;
        if (tlv.type == DEFINITION_EXCLUDE)
            read_groups(decode, &tlv, &definition.exclude);
        else if (tlv.type == DEFINITION_INCLUDE_ANY)
            read_groups(decode, &tlv, &definition.include_any);
        else if (tlv.type == DEFINITION_INCLUDE_ALL)
            read_groups(decode, &tlv, &definition.include_all);
    }
    *LSEXT_RECORD_APPEND(decode->record, &decode->record->lsp->definitions, lsext_definition) =
        definition;
}

static void read_capability(lsext_decode *decode, lsext_span rest)
{
    lsext_lsp *lsp = decode->record->lsp;
    lsext_tlv tlv;
    rest.offset += CAPABILITY_HEAD_SIZE;
    while (lsext_tlv_next(&decode->bytes, &rest, LSEXT_ISIS_TLV, &tlv) &&
           !lsext_tlv_overruns(&tlv)) {
        if (tlv.type == CAPABILITY_DEFINITION) {
            read_definition(decode, tlv.value);
        } else if (tlv.type == CAPABILITY_ALGORITHMS) {
            lsp->lists_algorithms = true;
            for (guint i = tlv.value.offset; i < tlv.value.end; i++)
                lsext_octet_set_add(&lsp->algorithms, decode->bytes.data[i]);
        }
    }
}

void lsext_facts_from_tlv(lsext_decode *decode, const lsext_tlv *tlv)
{
    lsext_domain_id *domain = &decode->record->lsp->domain;
    if (!lsext_holds(&decode->bytes, tlv->value, tlv->length))
        return;
    if (tlv->type == TLV_INSTANCE && tlv->length >= 2) {
        domain->instance = (guint16)lsext_uint(&decode->bytes, tlv->value.offset, 2);
        if (tlv->length >= 4)
            domain->instance_topology =
                (guint16)lsext_uint(&decode->bytes, tlv->value.offset + 2, 2);
    }
    if (!decode->wants_contents)
        return;
    if (tlv->type == TLV_NARROW_IS_REACH)
        read_narrow_neighbors(decode, tlv->value);
    else if (tlv->type == TLV_HOSTNAME)
        read_hostname(decode, tlv);
    else if (tlv->type == TLV_CAPABILITY)
        read_capability(decode, tlv->value);
}
