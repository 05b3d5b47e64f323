/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The headers of LSPs and SNPs go to the LSDB at once. An LSP's TLVs are read only when the LSDB
 * asks for them, through read_contents. */
#include "isis/read.h"

#include "isis/isis.h"
#include "isis/ls_data.h"
#include "tree/silent.h"

/* The header of an LSP (ISO 10589, 9.8). */
enum {
    LIFETIME_OFFSET = 10,
    SEQUENCE_OFFSET = 20,
    CHECKSUM_OFFSET = 24,
    FLAGS_OFFSET = 26,
};

/* The headers of SNPs (ISO 10589, 9.10 and 9.12). A CSNP's is a PSNP's and two LSP IDs. */
enum {
    SOURCE_ID_OFFSET = 10,
    PSNP_HEADER_SIZE = 17,
    CSNP_HEADER_SIZE = 33,
};

#define LSP_ID_SIZE 8
#define LSP_ENTRY_SIZE 16

/* ISO 10589, 7.3.11: the checksum covers all that follows the lifetime. Both Fletcher sums of a
 * valid LSP are multiples of 255. */
static bool checksum_is_valid(const lsext_bytes *bytes, guint pdu_length)
{
    guint64 sum = 0, sum_of_sums = 0;
    const guint8 *at = bytes->data + LSEXT_LSP_ID_OFFSET, *end = bytes->data + pdu_length;
    /* In blocks that a compiler turns into vector steps, as every LSP comes through here. */
    static const gint16 weights[] = {32, 31, 30, 29, 28, 27, 26, 25, 24, 23, 22, 21, 20, 19, 18, 17,
                                     16, 15, 14, 13, 12, 11, 10, 9,  8,  7,  6,  5,  4,  3,  2,  1};
    const int block = G_N_ELEMENTS(weights);
    for (; end - at >= block; at += block) {
        guint16 plain = 0;
        gint32 weighted = 0;
        for (int i = 0; i < block; i++) {
            plain += at[i];
            weighted += weights[i] * at[i];
        }
        sum_of_sums += block * sum + weighted;
        sum += plain;
    }
    for (; at < end; at++) {
        sum += *at;
        sum_of_sums += sum;
    }
    return sum % 255 == 0 && sum_of_sums % 255 == 0;
}

static bool find_tlv(const lsext_bytes *bytes, lsext_span rest, guint type, guint least,
                     lsext_tlv *tlv)
{
    while (lsext_tlv_next(bytes, &rest, LSEXT_TLV_WIDTH_1, tlv))
        if (tlv->type == type && lsext_holds(bytes, tlv->value, MAX(tlv->length, least)))
            return true;
    return false;
}

/* RFC 8202, 3.1: the Instance Identifier TLV names the instance and one of its topologies. A router
 * ignores a PDU in which it has instance 0, or not exactly one topology; lsext does not. */
static lsext_domain_id domain_of(const lsext_bytes *bytes, lsext_span tlvs, bool is_level_1)
{
    lsext_domain_id domain = {.level = is_level_1 ? 1 : 2};
    lsext_tlv tlv;
    if (find_tlv(bytes, tlvs, LSEXT_ISIS_TLV_INSTANCE_ID, 2, &tlv)) {
        domain.instance = lsext_uint(bytes, tlv.value.offset, 2);
        if (tlv.length >= 4)
            domain.instance_topology = (guint16)lsext_uint(bytes, tlv.value.offset + 2, 2);
    }
    return domain;
}

static lsext_lsp_id id_at(const lsext_bytes *bytes, guint offset, lsext_domain_id domain)
{
    return (lsext_lsp_id){domain, lsext_uint(bytes, offset, LSEXT_NODE_ID_SIZE),
                          bytes->data[offset + LSEXT_NODE_ID_SIZE]};
}

static void read_contents(const lsext_lsp *lsp, const void *settings, lsext_arena *arena,
                          lsext_advertisement *adv)
{
    adv->bytes = lsp->pdu;
    if (lsp->has_only_prefixes)
        return;
    lsext_decode decode = lsext_silent_decode(lsp->pdu, lsext_lsp_settings(settings, &lsp->pdu),
                                              &(lsext_record){.adv = adv, .arena = arena});
    lsext_isis_decode(&decode);

    lsext_lsp_data_reader reader = {&lsp->pdu, arena, adv,
                                    .is_first_fragment =
                                        lsp->id.fragment == 0 && !lsp->originating_system};
    /* ISO 10589, 7.2.5: the flags count only in fragment 0. */
    adv->overloaded = reader.is_first_fragment && lsp->is_overloaded;
    adv->attached =
        reader.is_first_fragment && (lsp->pdu.data[FLAGS_OFFSET] & LSEXT_ISIS_LSP_FLAG_ATTACHED);
    lsext_span rest = {LSEXT_LSP_HEADER_SIZE, lsp->pdu.captured};
    lsext_tlv tlv;
    while (lsext_next_subtlv(&reader, &rest, &tlv)) {
        lsext_read_node_tlv(&reader, &tlv);
        lsext_read_link_tlv(&reader, &tlv);
        lsext_read_prefix_tlv(&reader, &tlv);
    }
}

static void read_prefixes(const lsext_lsp *lsp, const void *settings G_GNUC_UNUSED,
                          lsext_arena *arena, lsext_advertisement *adv)
{
    lsext_lsp_data_reader reader = {&lsp->pdu, arena, adv, .wants_all_prefixes = true};
    lsext_span rest = {LSEXT_LSP_HEADER_SIZE, lsp->pdu.captured};
    lsext_tlv tlv;
    /* A pseudonode has only links. */
    while (!(guint8)lsp->id.node && lsext_next_subtlv(&reader, &rest, &tlv)) {
        lsext_read_prefix_tlv(&reader, &tlv);
        lsext_read_address_tlv(&reader, &tlv);
    }
}

static lsext_lsp header_of(const lsext_input *input, lsext_span tlvs, bool is_level_1)
{
    const lsext_bytes *bytes = &input->bytes;
    lsext_lsp lsp = {.id = id_at(bytes, LSEXT_LSP_ID_OFFSET, domain_of(bytes, tlvs, is_level_1)),
                     .at = input->at,
                     .sequence = (guint32)lsext_uint(bytes, SEQUENCE_OFFSET, 4),
                     .lifetime = (guint16)lsext_uint(bytes, LIFETIME_OFFSET, 2),
                     .checksum = (guint16)lsext_uint(bytes, CHECKSUM_OFFSET, 2),
                     .is_overloaded = bytes->data[FLAGS_OFFSET] & LSEXT_ISIS_LSP_FLAG_OVERLOAD,
                     .body = FLAGS_OFFSET};
    /* As in Wireshark, a purge's checksum is not checked, and one of 0 passes as not computed. By
     * RFC 3719, 7, a router would discard the latter. */
    if (lsp.lifetime == 0)
        return lsp;
    if (!lsext_captured(bytes, tlvs.end))
        lsp.condition = LSEXT_LSP_CUT_SHORT;
    else if (lsp.checksum != 0 && !checksum_is_valid(bytes, tlvs.end))
        lsp.condition = LSEXT_LSP_BAD_CHECKSUM;
    else
        lsp.pdu = (lsext_bytes){bytes->data, tlvs.end};
    /* RFC 5311, 4.4: the IS Alias ID TLV names the router that an extended set of LSPs is of. */
    lsext_tlv alias;
    if (lsp.id.fragment == 0 &&
        find_tlv(bytes, tlvs, LSEXT_ISIS_TLV_IS_ALIAS, LSEXT_SYSTEM_ID_SIZE, &alias)) {
        lsext_node_id originating_system =
            lsext_uint(bytes, alias.value.offset, LSEXT_SYSTEM_ID_SIZE) << 8 | (guint8)lsp.id.node;
        lsp.originating_system = originating_system == lsp.id.node ? 0 : originating_system;
    }
    return lsp;
}

/* Gives the model the rules that the LSP breaks, its undecoded elements and its trials. True if it
 * has neither of the first two. */
static bool check_lsp(lsext_model *model, const lsext_input *input, const lsext_lsp *lsp)
{
    lsext_arena arena = {0};
    lsext_record record = {
        .at = input->at, .sender = lsext_system_sender(lsp->id.node), .arena = &arena};
    lsext_decode decode = lsext_silent_decode(
        input->bytes, lsext_lsp_settings(model->settings, &input->bytes), &record);
    decode.discovering =
        (model->parts & LSEXT_KEEP_TRIALS) && lsp->condition != LSEXT_LSP_BAD_CHECKSUM;
    const lsext_lsp *last = decode.discovering ? NULL : lsext_lsdb_find(&model->lsdb, &lsp->id);
    if (!last || !last->is_clean || !lsext_isis_decode_changes(&decode, &last->pdu))
        lsext_isis_decode(&decode);
    /* Routers discard a copy with a bad checksum (RFC 3719, 8). It was damaged on the way, so what
     * is wrong in it is not the sender's doing. */
    if (lsp->condition == LSEXT_LSP_BAD_CHECKSUM) {
        LSEXT_EACH (lsext_violation, violation, &record.violations)
            violation->severity = LSEXT_NOTE;
        g_queue_init(&record.undecoded);
    }
    lsext_model_add(model, &record,
                    record.violations.length ? lsext_lsp_subject(&lsp->id).text : NULL);
    lsext_arena_clear(&arena);
    return record.violations.length == 0 && record.undecoded.length == 0;
}

static void check_limits(lsext_model *model)
{
    if (model->lsdb.entries.length > LSEXT_MAX_LSPS)
        lsext_model_exceeds(model, G_STRINGIFY(LSEXT_MAX_LSPS) " different LSPs");
    if (model->lsdb.stored_size >> 20 >= LSEXT_MAX_LSP_MIB)
        lsext_model_exceeds(model,
                            G_STRINGIFY(LSEXT_MAX_LSP_MIB) " MiB in its link-state database");
}

static void note_unreadable(lsext_model *model, const lsext_input *input)
{
    bool is_cut = input->bytes.captured < input->size && input->bytes.captured < CSNP_HEADER_SIZE;
    lsext_finding *note = lsext_add_finding(
        &model->unread, is_cut ? LSEXT_CHECK_LSP_TRUNCATED : LSEXT_CHECK_LSP_UNREADABLE, LSEXT_NOTE,
        is_cut
            ? "An LSP is cut short inside its header, and is left out"
            : "An LSP has a broken header, or system IDs that are not 6 octets, and is left out");
    lsext_finding_add_frame(&model->unread, note, input->at.frame);
}

static void read_lsp(lsext_model *model, const lsext_input *input, bool is_level_1)
{
    lsext_span tlvs;
    if (!lsext_lsp_tlvs(&input->bytes, &tlvs)) {
        note_unreadable(model, input);
        return;
    }
    lsext_lsp lsp = header_of(input, tlvs, is_level_1);
    if (model->parts & (LSEXT_KEEP_VIOLATIONS | LSEXT_KEEP_TRIALS))
        lsp.is_clean = check_lsp(model, input, &lsp);
    if (model->parts & LSEXT_KEEP_TED) {
        model->lsdb.read = read_contents;
        model->lsdb.read_prefixes = read_prefixes;
        model->lsdb.reader_data = model->settings;
        if (lsp.lifetime == 0 && model->departures)
            lsext_departures_will_purge(model->departures, &lsp.id);
        lsext_lsdb_add(&model->lsdb, &lsp);
    }
}

/* ISO 10589, 9.10: each has a lifetime, an LSP ID, a sequence number and a checksum. */
static void read_lsp_entries(const lsext_bytes *bytes, lsext_span rest, lsext_domain_id domain,
                             lsext_arena *arena, lsext_snp *snp)
{
    for (; lsext_holds(bytes, rest, LSP_ENTRY_SIZE); rest.offset += LSP_ENTRY_SIZE)
        *LSEXT_APPEND(arena, &snp->lsp_entries, lsext_snp_entry) =
            (lsext_snp_entry){id_at(bytes, rest.offset + 2, domain),
                              (guint32)lsext_uint(bytes, rest.offset + 2 + LSP_ID_SIZE, 4),
                              (guint16)lsext_uint(bytes, rest.offset, 2),
                              (guint16)lsext_uint(bytes, rest.offset + LSP_ENTRY_SIZE - 2, 2)};
}

static void read_snp(lsext_model *model, const lsext_input *input, bool is_level_1,
                     guint header_size)
{
    const lsext_bytes *bytes = &input->bytes;
    guint size = lsext_captured(bytes, header_size)
                     ? (guint)lsext_uint(bytes, LSEXT_PDU_LENGTH_OFFSET, 2)
                     : header_size;
    if (bytes->captured < MIN(size, input->size))
        lsext_finding_add_frame(
            &model->unread,
            lsext_add_finding(
                &model->unread, LSEXT_CHECK_LSP_TRUNCATED, LSEXT_NOTE,
                "A CSNP or PSNP is cut short, and may list LSPs that the capture lacks"),
            input->at.frame);
    if (!(model->parts & LSEXT_KEEP_TED) || !lsext_captured(bytes, header_size) ||
        bytes->data[LSEXT_PDU_HEADER_LENGTH_OFFSET] != header_size ||
        (bytes->data[LSEXT_PDU_ID_LENGTH_OFFSET] != 0 &&
         bytes->data[LSEXT_PDU_ID_LENGTH_OFFSET] != LSEXT_SYSTEM_ID_SIZE))
        return;
    lsext_span rest = {header_size, MAX(header_size, size)};
    lsext_domain_id domain = domain_of(bytes, rest, is_level_1);
    lsext_snp snp = {.at = input->at,
                     .sender = lsext_uint(bytes, SOURCE_ID_OFFSET, LSEXT_SYSTEM_ID_SIZE) << 8};
    if (header_size == CSNP_HEADER_SIZE) {
        /* Only a whole CSNP shows that an LSP in its range is absent. */
        snp.has_range =
            lsext_captured(bytes, rest.end) && lsext_tlvs_fill(bytes, rest, LSEXT_TLV_WIDTH_1);
        snp.first = id_at(bytes, PSNP_HEADER_SIZE, domain);
        snp.last = id_at(bytes, PSNP_HEADER_SIZE + LSP_ID_SIZE, domain);
    }
    lsext_arena arena = {0};
    lsext_tlv tlv;
    while (lsext_tlv_next(bytes, &rest, LSEXT_TLV_WIDTH_1, &tlv))
        if (tlv.type == LSEXT_ISIS_TLV_LSP_ENTRIES)
            read_lsp_entries(bytes, tlv.value, domain, &arena, &snp);
    lsext_lsdb_add_snp(&model->lsdb, &snp);
    lsext_arena_clear(&arena);
}

void lsext_isis_read(lsext_model *model, const lsext_input *input)
{
    if (!lsext_captured(&input->bytes, LSEXT_PDU_TYPE_OFFSET + 1))
        return;
    guint type = input->bytes.data[LSEXT_PDU_TYPE_OFFSET] & LSEXT_ISIS_PDU_TYPE_MASK;
    if (type == LSEXT_ISIS_PDU_L1_LSP || type == LSEXT_ISIS_PDU_L2_LSP)
        read_lsp(model, input, type == LSEXT_ISIS_PDU_L1_LSP);
    else if (type == LSEXT_ISIS_PDU_L1_CSNP || type == LSEXT_ISIS_PDU_L2_CSNP)
        read_snp(model, input, type == LSEXT_ISIS_PDU_L1_CSNP, CSNP_HEADER_SIZE);
    else if (type == LSEXT_ISIS_PDU_L1_PSNP || type == LSEXT_ISIS_PDU_L2_PSNP)
        read_snp(model, input, type == LSEXT_ISIS_PDU_L1_PSNP, PSNP_HEADER_SIZE);
    check_limits(model);
}
