/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/near_miss.h"

#include "layout/explain.h"

lsext_subject lsext_subject_of(const lsext_decode *decode, const lsext_tlv_list *list,
                               const lsext_tlv *tlv)
{
    return (lsext_subject){.bytes = &decode->bytes,
                           .tlv = *tlv,
                           .place = list->place,
                           .outer_count = list->outer_count,
                           .has_enterprise_code = decode->rulings.enterprise_code};
}

void lsext_try_extensions(lsext_resemblance *resemblance, const lsext_subject *subject,
                          lsext_extension_set expected, lsext_extension_set skipped)
{
    for (int extension = LSEXT_FIRST_EXTENSION; extension < LSEXT_EXTENSION_END; extension++) {
        const lsext_layout *layouts = lsext_extension_decoder(extension)->layouts;
        if (layouts && !(skipped & LSEXT_BIT_OF(extension)))
            lsext_try_layouts(resemblance, subject, layouts, extension,
                              expected & LSEXT_BIT_OF(extension));
    }
}

static const lsext_reading *reading_of(const lsext_diagnosis *diagnosis)
{
    bool has_one = diagnosis && diagnosis->is_made && diagnosis->resemblance.best.variant;
    return has_one ? &diagnosis->resemblance.best : NULL;
}

static void make(lsext_diagnosis *diagnosis)
{
    const lsext_element *element = diagnosis->element;
    const lsext_layout *layouts = element->decoder->layouts;
    lsext_subject *subject = &diagnosis->subject;
    diagnosis->is_made = true;
    diagnosis->extension =
        lsext_extension_at(element->decode->settings, lsext_places[diagnosis->list.place].registry,
                           (guint16)element->tlv.type);
    diagnosis->resemblance = (lsext_resemblance){0};
    *subject = lsext_subject_of(element->decode, &diagnosis->list, &element->tlv);
    /* Where it may stand at its own code point is for its decoder to say. */
    subject->place = layouts->place;
    if (diagnosis->list.place != layouts->place)
        subject->outer_count = -1;
    lsext_try_layouts(&diagnosis->resemblance, subject, layouts, diagnosis->extension, true);

    const lsext_reading *own = reading_of(diagnosis);
    if (diagnosis->extension &&
        (!own || own->match.unusual_tlvs || lsext_moves_fields(own, subject))) {
        lsext_subject as_other = lsext_subject_of(element->decode, &diagnosis->list, &element->tlv);
        lsext_try_extensions(&diagnosis->resemblance, &as_other, 0,
                             LSEXT_BIT_OF(diagnosis->extension));
        own = reading_of(diagnosis);
        if (own && own->extension != diagnosis->extension)
            *subject = as_other;
    }
}

/* A wrong value, or the wrong size of a lone number, is what the broken rule says itself. */
static bool is_news(const lsext_diagnosis *diagnosis)
{
    const lsext_reading *reading = reading_of(diagnosis);
    if (!reading || reading->extension != diagnosis->extension)
        return reading != NULL;
    const lsext_variant *variant = reading->variant;
    bool is_size = variant->layout->is_featureless &&
                   (variant->mistake == LSEXT_WIDTH || variant->mistake == LSEXT_ADDED);
    return reading->size != diagnosis->subject.tlv.length ||
           (variant->mistake && variant->mistake != LSEXT_VALUE && !is_size);
}

const lsext_diagnosis *lsext_diagnose(lsext_decode *decode)
{
    for (lsext_diagnosis *at = decode->diagnosis; at && !at->is_made; at = at->outer) {
        make(at);
        if (reading_of(at))
            return is_news(at) ? at : NULL;
    }
    return NULL;
}

void lsext_append_cause(char *message, gsize size, const lsext_diagnosis *diagnosis)
{
    const lsext_reading *reading = reading_of(diagnosis);
    GString *text = g_string_new(". Likely cause: ");
    bool is_near_miss = !reading->is_exact;
    if (reading->extension != diagnosis->extension)
        g_string_append_printf(text, "it is what lsext.%s decodes%s",
                               lsext_extensions[reading->extension].preference,
                               is_near_miss ? ", and " : "");
    if (is_near_miss)
        lsext_explain(text, &diagnosis->resemblance, &diagnosis->subject);
    g_strlcat(message, text->str, size);
    g_string_free(text, TRUE);
}

bool lsext_is_in_near_miss(const lsext_decode *decode)
{
    for (const lsext_diagnosis *at = decode->diagnosis; at; at = at->outer)
        if (is_news(at) && reading_of(at)->variant->mistake != LSEXT_TLV_SIZE)
            return true;
    return false;
}

bool lsext_is_misread(const lsext_decode *decode)
{
    const lsext_diagnosis *diagnosis = decode->diagnosis;
    const lsext_reading *reading = reading_of(diagnosis);
    return reading && (reading->extension != diagnosis->extension ||
                       lsext_moves_fields(reading, &diagnosis->subject));
}

bool lsext_is_miscounted(const lsext_decode *decode)
{
    const lsext_reading *reading = reading_of(decode->diagnosis);
    return reading && (lsext_is_misread(decode) || reading->variant->mistake == LSEXT_MISCOUNT);
}

void lsext_record_missed(const lsext_decode *decode, lsext_missed_element missed)
{
    if (decode->wants_contents)
        *LSEXT_RECORD_APPEND(decode->record, &decode->record->adv->missed, lsext_missed_element) =
            missed;
}

void lsext_end_diagnosis(const lsext_diagnosis *diagnosis)
{
    lsext_decode *decode = diagnosis->element->decode;
    const lsext_tlv *tlv = &diagnosis->element->tlv;
    if (diagnosis->is_made) {
        const lsext_reading *reading = reading_of(diagnosis);
        lsext_missed_element missed = {diagnosis->list.place, (guint16)tlv->type,
                                       diagnosis->extension, .is_malformed = true};
        decode->list.is_misframed |= reading && reading->size != tlv->length;
        if (reading && reading->extension == missed.extension && !reading->is_exact)
            decode->near_miss_start = tlv->start;
        if (decode->malformed_count != diagnosis->malformed_before || lsext_is_misread(decode))
            lsext_record_missed(decode, missed);
        if (reading && reading->extension != missed.extension)
            lsext_record_missed(decode, (lsext_missed_element){missed.place, missed.code,
                                                               .extension = reading->extension});
    }
    decode->diagnosis = diagnosis->outer;
}
