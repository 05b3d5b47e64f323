/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "layout/mistake_text.h"

static const char *const counted_texts[] = {
    [LSEXT_COUNTS_UNKNOWN] = "is wrong",
    [LSEXT_COUNTS_HEADER] = "counts its own header",
    [LSEXT_COUNTS_ITSELF] = "counts itself",
    [LSEXT_COUNTS_ENTRIES] = "counts elements, not octets",
    [LSEXT_COUNTS_WORDS] = "counts 32-bit words, not octets",
    [LSEXT_COUNTS_BITS] = "counts bits, not octets",
    [LSEXT_COUNTS_OCTETS] = "counts octets, not elements",
    [LSEXT_COUNTS_LIST_ONLY] = "leaves out the count after it",
    [LSEXT_COUNTS_WITHOUT_TLVS] = "leaves out the sub-TLVs",
    [LSEXT_COUNTS_TO_END] = "counts all that follows it",
};

static const char *plural(guint64 count)
{
    return count == 1 ? "" : "s";
}

static void append_width(GString *text, guint found, guint right)
{
    if (found % 8 || right % 8)
        g_string_append_printf(text, " has %u bits for %u", found, right);
    else
        g_string_append_printf(text, " has %u octet%s for %u", found / 8, plural(found / 8),
                               right / 8);
}

static void append_miscount(GString *text, const char *name, lsext_counted counted, guint64 found,
                            guint64 right)
{
    g_string_append_printf(text, "%s %s: it is %" G_GUINT64_FORMAT " for %" G_GUINT64_FORMAT, name,
                           counted_texts[counted], found, right);
}

static void append_value(GString *text, const lsext_layout_field *field, guint64 found)
{
    g_string_append(text, field->name);
    if (field->kind == LSEXT_FIELD_FLAGS)
        g_string_append_printf(text, " is 0x%" G_GINT64_MODIFIER "x, with reserved bits set",
                               found);
    else if (field->least == field->most)
        g_string_append_printf(text, " %s %" G_GUINT64_FORMAT " for %u",
                               field->kind == LSEXT_FIELD_TYPE ? "has type" : "is", found,
                               field->least);
    else
        g_string_append_printf(text, " is %" G_GUINT64_FORMAT ", outside %u to %u", found,
                               field->least, field->most);
}

static void append_in_tlvs(GString *text, const lsext_variant *variant, const lsext_match *match)
{
    if (variant->mistake == LSEXT_TLV_SIZE) {
        g_string_append_printf(text, "sub-TLV %u", match->tlv_type);
        append_width(text, 8 * (guint)match->found, 8 * (guint)match->right);
    } else if (variant->mistake == LSEXT_TLV_HEADERS_COUNTED ||
               variant->mistake == LSEXT_TLV_WORDS_COUNTED) {
        append_miscount(text, "each sub-TLV's length", match->counted, match->found, match->right);
    } else if (variant->mistake == LSEXT_TLV_HEADER_WIDTH) {
        g_string_append(text, "each sub-TLV's type and length");
        append_width(text, 24 - variant->field->bits, variant->field->bits);
    } else {
        g_string_append_printf(text, "each sub-TLV's %s left out",
                               variant->mistake == LSEXT_NO_TLV_LENGTHS ? "length is"
                                                                        : "type and length are");
    }
}

static void append_mistake(GString *text, const lsext_explanation *explanation)
{
    const lsext_variant *variant = explanation->variant;
    const lsext_layout_field *field = variant->field, *other = variant->other;
    const lsext_match *match = &explanation->match;
    switch (variant->mistake) {
    case LSEXT_LEFT_OUT:
        g_string_append_printf(text, "%s is left out", field->name);
        break;
    case LSEXT_BOTH_LEFT_OUT:
        if (field->kind == LSEXT_FIELD_TYPE)
            g_string_append_printf(text, "the type and length of %s are left out", field->name);
        else
            g_string_append_printf(text, "%s and %s are left out", field->name, other->name);
        break;
    case LSEXT_ADDED:
        g_string_append_printf(text, "a %s of %u octet%s is added %s%s",
                               match->counted ? "length" : "field", variant->bits / 8,
                               plural(variant->bits / 8), field ? "before " : "at the end",
                               field ? field->name : "");
        break;
    case LSEXT_WIDTH:
        g_string_append_printf(text, "%s%s",
                               field->kind == LSEXT_FIELD_LIST   ? "each entry in "
                               : other                           ? "each of the type and length of "
                               : field->kind == LSEXT_FIELD_TYPE ? "the type of "
                                                                 : "",
                               field->name);
        append_width(text, variant->bits, field->bits);
        break;
    case LSEXT_ORDER:
        g_string_append_printf(
            text, "the order is wrong: %s %s %s%s", field->name,
            (const char *[]){"comes before", "comes after", "and"}[variant->order], other->name,
            variant->order == LSEXT_EXCHANGED ? " change places" : "");
        break;
    case LSEXT_BARE:
        g_string_append_printf(text, "%s is sent bare, in place of %s", other->name, field->name);
        break;
    case LSEXT_FLAG_CLEAR:
        g_string_append_printf(text, "%s lacks 0x%x, though what that announces is there",
                               field->name, field->least);
        break;
    case LSEXT_BYTE_ORDER:
        g_string_append_printf(text, "the byte order is swapped in %s%s", field->name,
                               other ? " and the numbers after it" : "");
        break;
    case LSEXT_VALUE:
        append_value(text, field, match->found);
        break;
    case LSEXT_MISCOUNT:
        if (field->is_outer)
            g_string_append_printf(text, "%s has %u entr%s for %u", field->name,
                                   (guint)match->found, match->found == 1 ? "y" : "ies",
                                   (guint)match->right);
        else
            append_miscount(text, field->name, match->counted, match->found, match->right);
        g_string_append(text, other ? ", and likewise in the later TLVs" : "");
        break;
    default:
        append_in_tlvs(text, variant, match);
    }
}

void lsext_append_mistake(GString *text, const lsext_explanations *explanations,
                          const lsext_subject *subject)
{
    const lsext_explanation *best = &explanations->best;
    const lsext_layout *layout = best->variant->layout;
    const lsext_tlv *tlv = &subject->tlv;
    const char *joint = "";
    if (layout->place != subject->place) {
        g_string_append_printf(
            text, "it is sent as a %sTLV %s, where the draft has it %s",
            subject->place == LSEXT_IN_LSP || lsext_is_in_bgpls(subject->place) ? "" : "sub-",
            lsext_places[subject->place].where, lsext_places[layout->place].where);
        joint = ", and ";
    }
    if (best->size != tlv->length) {
        append_miscount(text, "its length",
                        lsext_length_counts(tlv->length, best->size, tlv->width, tlv->width),
                        tlv->length, best->size);
        joint = ", and ";
    }
    if (best->variant->mistake) {
        g_string_append(text, joint);
        append_mistake(text, best);
    }
    guint told = 0;
    for (guint i = 0; i < explanations->other_count; i++) {
        if (explanations->others[i].extension == best->extension) {
            g_string_append(text, told++ ? ", or " : " (or else ");
            append_mistake(text, &explanations->others[i]);
        }
    }
    g_string_append(text, told ? ")" : "");
    int right = (int)best->size + best->match.missing_bits / 8;
    if (lsext_is_one_field(layout))
        return;
    if (right != (int)best->size && !best->variant->lacks_list)
        g_string_append_printf(text, ", so the value has %u octet%s for %d", best->size,
                               plural(best->size), right);
    else if (best->size == tlv->length)
        g_string_append_printf(text, ", in a value of %u octet%s", best->size, plural(best->size));
}
