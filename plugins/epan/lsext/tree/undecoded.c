/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/undecoded.h"

#include "layout/explain.h"
#include "tree/near_miss.h"

/* clang-format off */
#define RULES(RULE) \
    RULE(UNDECODED, "undecoded", UNDECODED, "Undecoded element resembles an extension") \
    RULE(NEAR_MISS, "near_miss", MUST, "Element is better explained by a mistake in its layout")
/* clang-format on */
LSEXT_DEFINE_RULES(RULES)

/* A shorter value cannot give the evidence that an assigned code point needs. */
#define SHORTEST_STANDARD 5

static int hf_resembles;

void lsext_undecoded_register(void)
{
    static hf_register_info fields[] = {
        LSEXT_FIELD(hf_resembles, "resembles", "Resembles", FT_STRING, BASE_NONE),
    };
    LSEXT_REGISTER_FIELDS(fields);
    LSEXT_REGISTER_RULES(RULES);
    register_shutdown_routine(lsext_variants_shut_down);
}

/* NULL if it has no mistake. */
static const char *mistake_text(const lsext_decode *decode, const lsext_resemblance *found,
                                const lsext_subject *subject)
{
    if (found->best.is_exact)
        return NULL;
    GString *text = g_string_new(NULL);
    lsext_explain(text, found, subject);
    const char *kept = wmem_strdup(decode->pinfo->pool, text->str);
    g_string_free(text, TRUE);
    return kept;
}

static lsext_likeness likeness_of(const lsext_decode *decode, const lsext_resemblance *found,
                                  const lsext_subject *subject)
{
    const lsext_reading *best = &found->best, *rival = &found->rival;
    if (!best->variant)
        return (lsext_likeness){0};
    const char *mistake = mistake_text(decode, found, subject);
    if (!mistake && lsext_extension_at(decode->settings, lsext_places[subject->place].registry,
                                       (guint16)subject->tlv.type) == best->extension)
        mistake = "it is not inside the element that the draft has around it";
    return (lsext_likeness){.extension = best->extension,
                            .or_else = rival->variant && rival->extension != best->extension
                                           ? rival->extension
                                           : LSEXT_NO_EXTENSION,
                            .mistake = mistake ? best->variant : NULL,
                            .evidence = best->match.evidence,
                            .is_strong = best->match.evidence >= LSEXT_STRONG_EVIDENCE,
                            .because = mistake,
                            .clause = best->variant->layout->clause,
                            .reading = best->variant->layout->reading};
}

static void show(const lsext_decode *decode, const lsext_tlv *tlv, const lsext_likeness *likeness,
                 lsext_tree_cursor *cursor)
{
    const lsext_extension_info *info = &lsext_extensions[likeness->extension];
    proto_tree *tree = lsext_cursor_within(decode, cursor, tlv->start).node;
    proto_item *item =
        tree ? proto_tree_add_string(tree, hf_resembles, decode->tvb, (int)tlv->start,
                                     (int)(tlv->value.end - tlv->start), info->preference)
             : decode->loose_tree;
    if (tree)
        proto_item_set_generated(item);
    GString *text = g_string_new(NULL);
    if (likeness->because)
        g_string_printf(text, "Type %u resembles the %s (lsext.%s), but %s", tlv->type, info->title,
                        info->preference, likeness->because);
    else
        g_string_printf(text, "Type %u resembles the %s; to decode it, set lsext.%s to %u",
                        tlv->type, info->title, info->preference, tlv->type);
    if (!likeness->because && likeness->reading)
        g_string_append_printf(text, ", with %s", likeness->reading);
    if (likeness->or_else)
        g_string_append_printf(text, ". It fits lsext.%s as well",
                               lsext_extensions[likeness->or_else].preference);
    expert_add_info_format(decode->pinfo, item, &LSEXT_RULE_UNDECODED.field, "%s", text->str);
    g_string_free(text, TRUE);
}

static void record(const lsext_decode *decode, const lsext_tlv *tlv, lsext_undecoded element)
{
    const lsext_bytes *bytes = &decode->bytes;
    if (!decode->record || decode->wants_contents)
        return;
    element.length = tlv->length;
    element.value = (lsext_bytes){bytes->data + tlv->value.offset,
                                  MIN(tlv->value.end, bytes->captured) - tlv->value.offset};
    *LSEXT_RECORD_APPEND(decode->record, &decode->record->undecoded, lsext_undecoded) = element;
}

lsext_extension lsext_resembled_by(const lsext_decode *decode, const lsext_tlv *tlv)
{
    if (!lsext_found_at(lsext_places[decode->list.place].registry, tlv->type))
        return LSEXT_NO_EXTENSION;
    lsext_subject subject = lsext_subject_of(decode, &decode->list, tlv);
    lsext_resemblance found = {0};
    lsext_try_extensions(&found, &subject, 0, 0);
    return found.best.extension;
}

lsext_extension lsext_note_undecoded(lsext_decode *decode, const lsext_tlv *tlv, bool is_common,
                                     lsext_tree_cursor *cursor)
{
    lsext_place place = decode->list.place;
    lsext_code_status status = lsext_status_of(lsext_places[place].registry, (guint16)tlv->type);
    bool is_standard = status >= LSEXT_CODE_ASSIGNED;
    /* A frame with a standard code point is shown as Wireshark shows it, whatever its value. */
    if ((is_standard && (!decode->record || tlv->length < SHORTEST_STANDARD)) || decode->is_trial ||
        decode->wants_only_tags || decode->list.is_misframed)
        return LSEXT_NO_EXTENSION;

    lsext_subject subject = lsext_subject_of(decode, &decode->list, tlv);
    subject.is_assigned = status >= LSEXT_CODE_VENDOR;
    subject.is_common = is_standard && is_common;
    lsext_resemblance found = {0};
    lsext_try_extensions(&found, &subject, subject.is_assigned ? 0 : decode->list.lacking, 0);
    lsext_likeness likeness = likeness_of(decode, &found, &subject);
    /* Misplaced octets can pass for TLVs, and then an unassigned type is the only sign. */
    const lsext_diagnosis *cause =
        likeness.extension || subject.is_assigned ? NULL : lsext_diagnose(decode);
    if (cause) {
        char message[ITEM_LABEL_LENGTH];
        g_snprintf(message, sizeof message, "%s seems to hold the unassigned type %u",
                   cause->element->decoder->name, tlv->type);
        lsext_append_cause(message, sizeof message, cause);
        lsext_break_rule(decode, cause->element->tree, &LSEXT_RULE_NEAR_MISS, "%s", message);
    }
    if (lsext_is_in_near_miss(decode))
        return LSEXT_NO_EXTENSION;
    if (likeness.extension || !subject.is_assigned)
        record(decode, tlv, (lsext_undecoded){place, (guint16)tlv->type, .likeness = likeness});
    if (!likeness.extension)
        return LSEXT_NO_EXTENSION;

    lsext_record_missed(
        decode, (lsext_missed_element){place, (guint16)tlv->type, .extension = likeness.extension});
    decode->list.is_misframed = found.best.size != tlv->length;
    if (lsext_moves_fields(&found.best, &subject) || found.best.variant->mistake > LSEXT_VALUE)
        decode->near_miss_start = tlv->start;
    /* An empty preference asks for the frame as Wireshark shows it. */
    if (!is_standard && decode->settings->enabled[likeness.extension]) {
        decode->has_resemblance = true;
        if (!decode->silent)
            show(decode, tlv, &likeness, cursor);
    }
    return likeness.extension;
}

void lsext_note_undecoded_bit(lsext_decode *decode, const lsext_tlv *tlv, guint bit)
{
    record(decode, tlv, (lsext_undecoded){LSEXT_IN_LINK_ATTR, .code = (guint16)bit});
    lsext_record_missed(decode, (lsext_missed_element){LSEXT_IN_LINK_ATTR, (guint16)bit,
                                                       .extension = LSEXT_FLEXE_SUBLINK_BIT});
}
