/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/undecoded.h"

#include "layout/mistake_text.h"
#include "tree/near_miss.h"

/* clang-format off */
#define RULES(RULE) \
    RULE(UNDECODED, "undecoded", UNDECODED, "Undecoded element resembles an extension")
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
    lsext_register_rule(&LSEXT_RULE_NEAR_MISS);
    register_shutdown_routine(lsext_variants_shut_down);
}

/* What a TLV of the decode's list resembles. */
typedef struct {
    lsext_subject subject;
    lsext_explanations found;
} comparison;

static lsext_code_status status_in(const lsext_decode *decode, const lsext_tlv *tlv)
{
    return lsext_status_of(lsext_places[decode->list.place].registry, (guint16)tlv->type);
}

static lsext_extension configured_at(const lsext_decode *decode, const lsext_tlv *tlv)
{
    return lsext_extension_at(decode->settings, lsext_places[decode->list.place].registry,
                              (guint16)tlv->type);
}

static comparison compare(const lsext_decode *decode, const lsext_tlv *tlv, bool is_common,
                          lsext_extension_set expected)
{
    comparison result = {.subject = lsext_subject_of(decode, &decode->list, tlv)};
    result.subject.is_taken = status_in(decode, tlv) >= LSEXT_CODE_VENDOR;
    result.subject.wants_only_exact = is_common && status_in(decode, tlv) >= LSEXT_CODE_ASSIGNED;
    lsext_try_extensions(
        &result.found, &result.subject,
        (result.subject.is_taken ? 0 : expected) | LSEXT_BIT_OF(configured_at(decode, tlv)), 0);
    return result;
}

/* NULL if it has no mistake. */
static const char *mistake_text(const lsext_decode *decode, const comparison *compared)
{
    const lsext_explanation *best = &compared->found.best;
    if (best->is_exact)
        return configured_at(decode, &compared->subject.tlv) == best->extension
                   ? "it is not inside the element that the draft has around it"
                   : NULL;
    GString *text = g_string_new(NULL);
    lsext_append_mistake(text, &compared->found, &compared->subject);
    const char *kept = wmem_strdup(decode->pinfo->pool, text->str);
    g_string_free(text, TRUE);
    return kept;
}

static lsext_resemblance resemblance_of(const lsext_decode *decode, const comparison *compared)
{
    const lsext_explanation *best = &compared->found.best, *second = compared->found.others;
    if (!best->variant)
        return (lsext_resemblance){0};
    lsext_resemblance resemblance = {.extension = best->extension,
                                     .evidence = best->match.evidence,
                                     .is_strong = best->match.evidence >= LSEXT_STRONG_EVIDENCE,
                                     .because = mistake_text(decode, compared),
                                     .clause = best->variant->layout->clause,
                                     .ruling = best->variant->layout->ruling};
    if (resemblance.because)
        resemblance.mistake_id = (guintptr)best->variant + best->match.counted;
    if (compared->found.other_count && second->extension != best->extension) {
        resemblance.or_else = second->extension;
        resemblance.other_clause = second->variant->layout->clause;
    }
    return resemblance;
}

static void show(const lsext_decode *decode, const lsext_tlv *tlv,
                 const lsext_resemblance *resemblance, lsext_tree_cursor *cursor)
{
    const lsext_extension_info *info = &lsext_extensions[resemblance->extension];
    proto_tree *tree = lsext_cursor_within(decode, cursor, tlv->start).node;
    proto_item *item =
        tree ? proto_tree_add_string(tree, hf_resembles, decode->tvb, (int)tlv->start,
                                     (int)(tlv->value.end - tlv->start), info->preference)
             : decode->loose_tree;
    if (tree)
        proto_item_set_generated(item);
    const char *other = lsext_extensions[resemblance->or_else].preference;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "Type %u resembles the %s", tlv->type, info->title);
    if (other)
        g_string_append_printf(text, " or the %s", lsext_extensions[resemblance->or_else].title);
    if (resemblance->because)
        g_string_append_printf(text, " (lsext.%s), but %s", info->preference, resemblance->because);
    else
        g_string_append_printf(text, "; to decode it, set lsext.%s%s%s to %u%s%s", info->preference,
                               other ? " or lsext." : "", other ? other : "", tlv->type,
                               resemblance->ruling ? ", with " : "",
                               resemblance->ruling ? resemblance->ruling : "");
    if (resemblance->because && text->len >= ITEM_LABEL_LENGTH) /* Wireshark would cut it */
        g_string_printf(text, "Like lsext.%s, but %s", info->preference, resemblance->because);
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
    bool is_standard = status_in(decode, tlv) >= LSEXT_CODE_ASSIGNED;
    return is_standard ? LSEXT_NO_EXTENSION : compare(decode, tlv, false, 0).found.best.extension;
}

void lsext_judge_trial(const lsext_decode *decode, const lsext_tlv *tlv, lsext_trial *trial)
{
    bool fits = trial->fits || trial->fits_other;
    lsext_extension configured = configured_at(decode, tlv);
    /* What fits where it is configured is decoded, and another extension's trial there only fails.
     */
    if (configured && (configured == trial->extension ? fits : !fits || !trial->distinctive))
        return;
    lsext_explanation best = compare(decode, tlv, false, 0).found.best;
    /* A value that is only out of range can be decoded, and is then a finding. */
    trial->is_near_miss =
        best.variant && !best.is_exact &&
        !(fits && best.variant->mistake == LSEXT_VALUE && best.extension == trial->extension);
}

/* Misplaced octets can pass for TLVs, and then an unassigned type is the only sign. */
static void look_for_cause(lsext_decode *decode, const lsext_tlv *tlv)
{
    const lsext_cause *cause = lsext_find_cause(decode);
    if (cause)
        lsext_raise_rule(decode, cause->element->tree, &LSEXT_RULE_NEAR_MISS,
                         wmem_strdup_printf(decode->pinfo->pool,
                                            "%s seems to hold the unassigned type %u",
                                            cause->element->decoder->name, tlv->type),
                         cause);
}

static void record_element(const lsext_decode *decode, const lsext_tlv *tlv,
                           const lsext_resemblance *resemblance)
{
    lsext_place place = decode->list.place;
    record(decode, tlv, (lsext_undecoded){place, (guint16)tlv->type, .resemblance = *resemblance});
    if (resemblance->extension)
        lsext_record_unread(decode, (lsext_unread_element){place, (guint16)tlv->type,
                                                           .extension = resemblance->extension});
}

static bool is_worth_noting(const lsext_decode *decode)
{
    return !decode->is_trial && !decode->wants_only_tags && !decode->list.is_misframed &&
           !lsext_is_in_near_miss(decode);
}

/* Its frame is decoded and shown as ever, whatever its value. */
static void note_standard(const lsext_decode *decode, const lsext_tlv *tlv, bool is_common)
{
    /* The link-state data is read at each change, and takes a common code point at its word. */
    if (!decode->record || (is_common && decode->wants_contents) ||
        tlv->length < SHORTEST_STANDARD || !is_worth_noting(decode))
        return;
    comparison compared = compare(decode, tlv, is_common, 0);
    lsext_resemblance resemblance = resemblance_of(decode, &compared);
    if (resemblance.extension)
        record_element(decode, tlv, &resemblance);
}

lsext_extension lsext_note_undecoded(lsext_decode *decode, const lsext_tlv *tlv, bool is_common,
                                     lsext_tree_cursor *cursor)
{
    if (status_in(decode, tlv) >= LSEXT_CODE_ASSIGNED) {
        note_standard(decode, tlv, is_common);
        return LSEXT_NO_EXTENSION;
    }
    if (!is_worth_noting(decode))
        return LSEXT_NO_EXTENSION;
    comparison compared = compare(decode, tlv, false, decode->list.lacking);
    lsext_resemblance resemblance = resemblance_of(decode, &compared);
    if (!resemblance.extension) {
        if (!compared.subject.is_taken)
            look_for_cause(decode, tlv);
        bool is_padding = tlv->type == 0 && tlv->length == 0;
        if (!compared.subject.is_taken && !is_padding && is_worth_noting(decode))
            record_element(decode, tlv, &resemblance);
        return LSEXT_NO_EXTENSION;
    }
    record_element(decode, tlv, &resemblance);
    decode->list.is_misframed = compared.found.best.size != tlv->length;
    /* An empty preference asks for the frame as Wireshark shows it. */
    if (decode->settings->enabled[resemblance.extension]) {
        decode->has_resemblance = true;
        if (!decode->silent)
            show(decode, tlv, &resemblance, cursor);
    }
    return resemblance.extension;
}

void lsext_note_undecoded_bit(lsext_decode *decode, const lsext_tlv *tlv, guint bit,
                              lsext_extension may_be)
{
    if (!is_worth_noting(decode))
        return;
    record(decode, tlv, (lsext_undecoded){LSEXT_IN_LINK_ATTR, .code = (guint16)bit});
    if (may_be)
        lsext_record_unread(
            decode, (lsext_unread_element){LSEXT_IN_LINK_ATTR, (guint16)bit, .extension = may_be});
}
