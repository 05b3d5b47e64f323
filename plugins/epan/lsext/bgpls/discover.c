/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tries the NLRIs and TLVs on free code points as the queue draft's, for the codepoints report. The
 * decoders need all six code points at once, so this matches the layout by heuristics of its
 * own. */
#include "bgpls/bgpls.h"

typedef struct {
    guint descriptors_type;
    guint id_type;
} queue_shape;

static lsext_span after_enterprise(const lsext_rulings *rulings, const lsext_tlv *tlv)
{
    return lsext_nlri_body(tlv, false, lsext_enterprise_size(rulings, tlv->type));
}

static bool holds_one_id(const lsext_bytes *bytes, const lsext_rulings *rulings,
                         const lsext_tlv *descriptors, queue_shape *shape)
{
    lsext_span rest = after_enterprise(rulings, descriptors);
    lsext_tlv id;
    if (!lsext_code_is_free(LSEXT_REGISTRY_BGPLS_TLV, descriptors->type) ||
        !lsext_tlv_next(bytes, &rest, LSEXT_TLV_WIDTH_2, &id))
        return false;
    *shape = (queue_shape){descriptors->type, id.type};
    return rest.offset == rest.end && !lsext_tlv_overruns(&id) && id.type != descriptors->type &&
           lsext_code_is_free(LSEXT_REGISTRY_BGPLS_TLV, id.type) &&
           lsext_span_size(after_enterprise(rulings, &id)) == 4;
}

/* A link's NLRI, and one more TLV that holds one 4-octet sub-TLV. */
static bool has_queue_shape(const lsext_bytes *bytes, const lsext_rulings *rulings, bool has_rd,
                            const lsext_tlv *nlri, queue_shape *shape)
{
    lsext_span rest = lsext_nlri_body(nlri, has_rd, lsext_enterprise_size(rulings, nlri->type));
    bool has_local = false, has_remote = false, has_id = false;
    lsext_tlv tlv;
    rest.offset += LSEXT_NLRI_HEAD_SIZE;
    if (!lsext_tlvs_fill(bytes, rest, LSEXT_TLV_WIDTH_2))
        return false;
    while (lsext_tlv_next(bytes, &rest, LSEXT_TLV_WIDTH_2, &tlv)) {
        has_local |= tlv.type == LSEXT_BGPLS_TLV_LOCAL_NODE;
        has_remote |= tlv.type == LSEXT_BGPLS_TLV_REMOTE_NODE;
        has_id = has_id || holds_one_id(bytes, rulings, &tlv, shape);
    }
    return has_local && has_remote && has_id;
}

static void add_trial(lsext_decode *decode, lsext_trial trial, lsext_extension extension,
                      guint code)
{
    trial.extension = extension;
    trial.code = (guint16)code;
    *LSEXT_RECORD_APPEND(decode->record, &decode->record->trials, lsext_trial) = trial;
}

static lsext_rulings other_rulings(const lsext_decode *decode)
{
    lsext_rulings rulings = decode->rulings;
    rulings.enterprise_code = !rulings.enterprise_code;
    return rulings;
}

static guint32 hash_of(const lsext_bytes *bytes, lsext_span span)
{
    GBytes *slice = g_bytes_new_static(bytes->data + span.offset, lsext_span_size(span));
    guint32 hash = g_bytes_hash(slice);
    g_bytes_unref(slice);
    return hash;
}

/* True if the NLRI has a queue's layout. It then sets `queue` to what the trials of the UPDATE's
 * attribute TLVs start from. */
static bool try_nlri(lsext_decode *decode, bool has_rd, const lsext_tlv *nlri, lsext_trial *queue)
{
    const lsext_bytes *bytes = &decode->bytes;
    if (!lsext_code_is_free(LSEXT_REGISTRY_BGPLS_NLRI, nlri->type) ||
        !lsext_holds(bytes, nlri->value, nlri->length))
        return false;
    lsext_rulings other = other_rulings(decode);
    queue_shape shape = {0}, other_shape = {0};
    lsext_trial trial = {LSEXT_QUEUE_NLRI, .distinctive = true};
    trial.fits = has_queue_shape(bytes, &decode->rulings, has_rd, nlri, &shape);
    trial.fits_other = has_queue_shape(bytes, &other, has_rd, nlri, &other_shape);
    if (!trial.fits)
        shape = other_shape;
    lsext_judge_trial(decode, nlri, &trial);
    add_trial(decode, trial, LSEXT_QUEUE_NLRI, nlri->type);
    if (trial.is_near_miss || (!trial.fits && !trial.fits_other))
        return false;
    add_trial(decode, trial, LSEXT_QUEUE_DESCRIPTORS_TLV, shape.descriptors_type);
    add_trial(decode, trial, LSEXT_QUEUE_ID_TLV, shape.id_type);
    *queue = (lsext_trial){.nlri_type = (guint16)nlri->type, .queue = hash_of(bytes, nlri->value)};
    return true;
}

/* Depth and length have one layout, so both are tried as a depth. analysis/codepoints tells them
 * apart. */
static void try_attribute_tlv(lsext_decode *decode, const lsext_tlv *tlv, const lsext_trial *queue)
{
    static const struct {
        lsext_extension extension;
        guint size;
    } shapes[] = {{LSEXT_QUEUE_PRECEDENCE_TLV, 1}, {LSEXT_QUEUE_DEPTH_TLV, 4}};
    lsext_rulings other = other_rulings(decode);
    bool is_configured = lsext_extension_at(decode->settings, LSEXT_REGISTRY_BGPLS_TLV, tlv->type);
    if ((lsext_code_is_assigned(LSEXT_REGISTRY_BGPLS_TLV, (guint16)tlv->type) && !is_configured) ||
        !lsext_holds(&decode->bytes, tlv->value, tlv->length))
        return;
    for (guint i = 0; i < G_N_ELEMENTS(shapes); i++) {
        guint size = shapes[i].size;
        lsext_trial trial = *queue;
        trial.fits = tlv->length == lsext_enterprise_size(&decode->rulings, tlv->type) + size;
        trial.fits_other = tlv->length == lsext_enterprise_size(&other, tlv->type) + size;
        if (trial.fits || trial.fits_other)
            trial.value = (guint32)lsext_uint(&decode->bytes, tlv->value.end - size, size);
        add_trial(decode, trial, shapes[i].extension, tlv->type);
    }
}

void lsext_discover_update(lsext_decode *decode, lsext_span attributes)
{
    const lsext_bytes *bytes = &decode->bytes;
    lsext_span attribute_tlvs = {0, 0};
    lsext_trial queue = {0}, withdrawn_queue;
    bool announces_queue = false;
    lsext_ls_attribute attribute;
    lsext_tlv tlv;
    while (lsext_next_ls_attribute(bytes, &decode->rulings, &attributes, &attribute)) {
        if (attribute.kind == LSEXT_PATH_ATTR_LINK_STATE) {
            attribute_tlvs = attribute.content;
            continue;
        }
        decode->list = lsext_list_of_nlris(&attribute);
        while (lsext_next_nlri(bytes, attribute.has_path_ids, &attribute.content, &tlv)) {
            if (attribute.kind == LSEXT_PATH_ATTR_REACH)
                announces_queue |= try_nlri(decode, attribute.has_rd, &tlv, &queue);
            else
                try_nlri(decode, attribute.has_rd, &tlv, &withdrawn_queue);
        }
    }
    while (announces_queue && lsext_tlv_next(bytes, &attribute_tlvs, LSEXT_TLV_WIDTH_2, &tlv))
        try_attribute_tlv(decode, &tlv, &queue);
}
