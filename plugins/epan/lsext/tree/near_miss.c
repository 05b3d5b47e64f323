/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/near_miss.h"

#include "layout/mistake_text.h"

lsext_subject lsext_subject_of(const lsext_decode *decode, const lsext_tlv_list *list,
                               const lsext_tlv *tlv)
{
    return (lsext_subject){.bytes = &decode->bytes,
                           .tlv = *tlv,
                           .place = list->place,
                           .prefix_size = list->prefix_size,
                           .outer_count = list->outer_count,
                           .has_enterprise_code = decode->rulings.enterprise_code};
}

static void try_each(lsext_explanations *explanations, const lsext_subject *subject,
                     lsext_extension_set expected, lsext_extension_set skipped)
{
    for (int extension = LSEXT_FIRST_EXTENSION; extension < LSEXT_EXTENSION_END; extension++) {
        const lsext_layout *layouts = lsext_extension_decoder(extension)->layouts;
        if (layouts && !(skipped & LSEXT_BIT_OF(extension)))
            lsext_try_layouts(explanations, subject, layouts, extension,
                              expected & LSEXT_BIT_OF(extension));
    }
}

/* An exact fit takes far less work than the mistakes, and makes them needless. */
void lsext_try_extensions(lsext_explanations *explanations, const lsext_subject *subject,
                          lsext_extension_set expected, lsext_extension_set skipped)
{
    lsext_subject as_drafted = *subject;
    as_drafted.wants_only_exact = true;
    try_each(explanations, &as_drafted, expected, skipped);
    if (!subject->wants_only_exact &&
        (!explanations->best.is_exact || explanations->best.match.unusual_tlvs))
        try_each(explanations, subject, expected, skipped);
}

static const lsext_explanation *explanation_of(const lsext_cause *cause)
{
    bool has_one = cause && cause->is_made && cause->explanations.best.variant;
    return has_one ? &cause->explanations.best : NULL;
}

static void make(lsext_cause *cause)
{
    const lsext_element *element = cause->element;
    const lsext_layout *layouts = element->decoder->layouts;
    lsext_subject *subject = &cause->subject;
    cause->is_made = true;
    cause->extension =
        lsext_extension_at(element->decode->settings, lsext_places[cause->list.place].registry,
                           (guint16)element->tlv.type);
    cause->explanations = (lsext_explanations){0};
    *subject = lsext_subject_of(element->decode, &cause->list, &element->tlv);
    /* Where it may stand at its own code point is for its decoder to say. */
    subject->place = layouts->place;
    if (cause->list.place != layouts->place)
        subject->outer_count = -1;
    lsext_try_layouts(&cause->explanations, subject, layouts, cause->extension, true);

    const lsext_explanation *own = explanation_of(cause);
    if (cause->extension &&
        (!own || own->match.unusual_tlvs || lsext_explanation_shifts_fields(own, subject))) {
        lsext_subject as_other = lsext_subject_of(element->decode, &cause->list, &element->tlv);
        lsext_try_extensions(&cause->explanations, &as_other, 0, LSEXT_BIT_OF(cause->extension));
        own = explanation_of(cause);
        if (own && own->extension != cause->extension)
            *subject = as_other;
    }
}

/* A wrong value, or the wrong size of a lone number, is what the broken rule says itself. */
static bool adds_to_rule(const lsext_cause *cause)
{
    const lsext_explanation *explanation = explanation_of(cause);
    if (!explanation || explanation->extension != cause->extension)
        return explanation != NULL;
    const lsext_variant *variant = explanation->variant;
    bool is_size = lsext_is_one_field(variant->layout) && variant->mistake == LSEXT_WIDTH;
    return explanation->size != cause->subject.tlv.length ||
           (variant->mistake && variant->mistake != LSEXT_VALUE && !is_size);
}

const lsext_cause *lsext_find_cause(lsext_decode *decode)
{
    for (lsext_cause *at = decode->cause; at && !at->is_made; at = at->outer) {
        make(at);
        if (explanation_of(at))
            return adds_to_rule(at) ? at : NULL;
    }
    return NULL;
}

void lsext_append_cause(GString *text, const lsext_cause *cause)
{
    const lsext_explanation *explanation = explanation_of(cause);
    g_string_append(text, "Likely cause: ");
    bool is_near_miss = !explanation->is_exact;
    if (explanation->extension != cause->extension)
        g_string_append_printf(text, "it is what lsext.%s decodes%s",
                               lsext_extensions[explanation->extension].preference,
                               is_near_miss ? ", and " : "");
    if (is_near_miss)
        lsext_append_mistake(text, &cause->explanations, &cause->subject);
}

bool lsext_is_in_near_miss(const lsext_decode *decode)
{
    for (const lsext_cause *at = decode->cause; at; at = at->outer)
        if (adds_to_rule(at) && explanation_of(at)->variant->mistake != LSEXT_TLV_SIZE)
            return true;
    return false;
}

bool lsext_has_shifted_fields(const lsext_decode *decode)
{
    const lsext_cause *cause = decode->cause;
    const lsext_explanation *explanation = explanation_of(cause);
    return explanation && (explanation->extension != cause->extension ||
                           lsext_explanation_shifts_fields(explanation, &cause->subject));
}

bool lsext_is_miscounted(const lsext_decode *decode)
{
    const lsext_explanation *explanation = explanation_of(decode->cause);
    return explanation &&
           (lsext_has_shifted_fields(decode) || explanation->variant->mistake == LSEXT_MISCOUNT);
}

void lsext_record_unread(const lsext_decode *decode, lsext_unread_element unread)
{
    lsext_record *record = decode->record;
    if (record)
        *LSEXT_RECORD_APPEND(record,
                             decode->wants_contents ? &record->adv->unread : &record->unread,
                             lsext_unread_element) = unread;
}

void lsext_close_cause(const lsext_cause *cause)
{
    lsext_decode *decode = cause->element->decode;
    const lsext_tlv *tlv = &cause->element->tlv;
    if (cause->is_made) {
        const lsext_explanation *explanation = explanation_of(cause);
        lsext_unread_element unread = {cause->list.place, (guint16)tlv->type, cause->extension,
                                       .is_malformed = true};
        decode->list.is_misframed |= explanation && explanation->size != tlv->length;
        if (decode->malformed_count != cause->malformed_before || lsext_has_shifted_fields(decode))
            lsext_record_unread(decode, unread);
        if (explanation && explanation->extension != unread.extension)
            lsext_record_unread(decode,
                                (lsext_unread_element){unread.place, unread.code,
                                                       .extension = explanation->extension});
    }
    decode->cause = cause->outer;
}
