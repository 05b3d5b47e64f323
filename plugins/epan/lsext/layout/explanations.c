/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "layout/explanations.h"

#include "layout/costs.h"

/* The evidence that an explanation needs, in bits. */
enum {
    FOR_EXACT = 12,
    FOR_ONE_MISTAKE = 15,
    FOR_WRONG_PLACE = 17,
    FOR_EXPECTED = 11,
    MORE_FOR_ASSIGNED = 3,
    MORE_FOR_OTHER_RULING = 1, /* with a mistake */
    MORE_THAN_EXACT = 16, /* what is well formed is believed, unless a mistake explains far more */
    /* A list with many is more likely a neighbour's than a port's. */
    MORE_FOR_UNUSUAL_TLV = 4,
};

/* How far a wrong length is looked past. */
#define MAX_TRIED_SIZE 300
#define TLVS_LOOKED_AHEAD 8

/* In bits, as in costs.h. */
enum {
    COST_OF_WRONG_PLACE = 4,
    COST_OF_OTHER_RULING = 2,
    COST_OF_UNEXPECTED = 4,
    COST_OF_UNEXPLAINED_LENGTH = 8,
    COST_OF_SOUND_LENGTH = 12, /* that is taken as wrong, though whole TLVs follow */
    MARGIN_OF_OTHERS = 2,
};

typedef struct {
    lsext_explanations *explanations;
    const lsext_subject *subject;
    const lsext_layout *layout;
    lsext_extension extension;
    bool is_expected;
    int cost;
} search;

static bool is_misplaced(const lsext_layout *layout, const lsext_subject *subject)
{
    return layout->place != subject->place;
}

static guint mistakes_in(const lsext_explanation *explanation, const lsext_subject *subject)
{
    /* One function may write the element's length and those inside it. */
    bool is_one_mistake = explanation->match.counted == LSEXT_COUNTS_HEADER;
    return (explanation->variant->mistake != LSEXT_NO_MISTAKE) +
           (explanation->size != subject->tlv.length && !is_one_mistake) +
           is_misplaced(explanation->variant->layout, subject);
}

bool lsext_explanation_shifts_fields(const lsext_explanation *explanation,
                                     const lsext_subject *subject)
{
    lsext_mistake mistake = explanation->variant->mistake;
    return explanation->size != subject->tlv.length ||
           is_misplaced(explanation->variant->layout, subject) || lsext_shifts_fields(mistake);
}

static int evidence_needed(const search *state, const lsext_explanation *explanation)
{
    guint mistakes = mistakes_in(explanation, state->subject);
    bool misplaced = is_misplaced(state->layout, state->subject);
    if (explanation->variant->lacks_essential)
        return state->subject->is_taken || explanation->match.unusual_tlvs > 1 || mistakes > 1
                   ? G_MAXINT
                   : LSEXT_STRONG_EVIDENCE;
    if (state->is_expected && mistakes < 2)
        return !mistakes || explanation->variant->mistake == LSEXT_VALUE ? 0
               : state->layout->is_featureless                           ? 1
                                                                         : FOR_EXPECTED;
    /* Such as an End.X, which is an End.XU but for its behavior. */
    if (explanation->variant->mistake == LSEXT_VALUE && explanation->variant->field->is_essential)
        return G_MAXINT;
    return (mistakes > 1 ? LSEXT_STRONG_EVIDENCE
            : misplaced  ? FOR_WRONG_PLACE
            : mistakes   ? FOR_ONE_MISTAKE
                         : FOR_EXACT) +
           (state->subject->is_taken ? MORE_FOR_ASSIGNED : 0) +
           (mistakes && state->layout->ruling ? MORE_FOR_OTHER_RULING : 0) +
           (int)((1 + mistakes) * explanation->match.unusual_tlvs) * MORE_FOR_UNUSUAL_TLV;
}

/* Whether a user should hear of both. An added field can stand on either side of any zeros. */
static bool is_worth_telling_too(const lsext_explanation *best, const lsext_explanation *other)
{
    if (!other->variant || other->rank < best->rank - MARGIN_OF_OTHERS * LSEXT_WEIGHT_OF_BIT)
        return false;
    if (other->extension != best->extension)
        return best->variant->layout->is_featureless &&
               other->variant->mistake == best->variant->mistake;
    return other->variant->layout == best->variant->layout && best->variant->mistake &&
           other->variant->mistake && other->variant->mistake != LSEXT_ADDED &&
           (other->variant->field != best->variant->field ||
            other->variant->mistake != best->variant->mistake);
}

static bool is_better(const lsext_explanation *a, const lsext_explanation *b)
{
    if (a->is_exact == b->is_exact)
        return a->rank > b->rank;
    const lsext_explanation *exact = a->is_exact ? a : b, *other = a->is_exact ? b : a;
    return (other->match.evidence < exact->match.evidence + MORE_THAN_EXACT) == a->is_exact;
}

static void keep_as_other(lsext_explanations *found, const lsext_explanation *explanation)
{
    lsext_explanation *others = found->others;
    guint at = found->other_count;
    if (!is_worth_telling_too(&found->best, explanation))
        return;
    for (guint i = 0; i < found->other_count; i++)
        if (others[i].variant->field == explanation->variant->field &&
            others[i].variant->mistake == explanation->variant->mistake)
            return;
    for (; at > 0 && explanation->rank > others[at - 1].rank; at--)
        if (at < G_N_ELEMENTS(found->others))
            others[at] = others[at - 1];
    if (at < G_N_ELEMENTS(found->others))
        others[at] = *explanation;
    found->other_count = MIN(found->other_count + 1, G_N_ELEMENTS(found->others));
}

static void keep(lsext_explanations *found, const lsext_explanation *explanation)
{
    if (found->best.variant && !is_better(explanation, &found->best)) {
        keep_as_other(found, explanation);
        return;
    }
    lsext_explanations beaten = *found;
    found->best = *explanation;
    found->other_count = 0;
    keep_as_other(found, &beaten.best);
    for (guint i = 0; i < beaten.other_count; i++)
        keep_as_other(found, &beaten.others[i]);
}

/* Reads the first `size` octets after the subject's header. */
static lsext_match try_variant(const search *state, const lsext_variant *variant, guint size,
                               bool has_enterprise_code, int cost)
{
    const lsext_subject *subject = state->subject;
    guint enterprise_size = has_enterprise_code ? LSEXT_ENTERPRISE_SIZE : 0;
    guint skipped = subject->tlv.type >= LSEXT_FIRST_PRIVATE_USE ? enterprise_size : 0;
    if (size < skipped)
        return (lsext_match){0};
    lsext_match_input input = {
        subject->bytes->data + subject->tlv.value.offset + skipped, size - skipped,
        is_misplaced(state->layout, subject) ? -1 : subject->outer_count, enterprise_size};
    lsext_match match = lsext_match_variant(variant, &input);
    if (!match.fits)
        return match;
    cost += state->cost + lsext_cost_of(variant, &match);
    lsext_explanation explanation = {variant, state->extension, match,
                                     .rank = lsext_weight(&match) - LSEXT_WEIGHT_OF_BIT * cost,
                                     .size = size};
    explanation.is_exact = !mistakes_in(&explanation, subject);
    if (match.evidence >= evidence_needed(state, &explanation))
        keep(state->explanations, &explanation);
    return match;
}

/* What the capture lacks is taken as whole. */
static bool rest_is_tlvs(const lsext_subject *subject, guint size)
{
    lsext_span rest = {subject->tlv.value.offset + size, subject->tlv.container_end};
    lsext_tlv next;
    for (guint i = 0; i < TLVS_LOOKED_AHEAD && rest.offset < rest.end; i++) {
        rest.offset += subject->prefix_size;
        if (!lsext_tlv_next(subject->bytes, &rest, subject->tlv.width, &next))
            return rest.offset + 2 * subject->tlv.width <= rest.end;
        if (lsext_tlv_overruns(&next))
            return false;
    }
    return true;
}

/* A wrong length of the element itself shows in what follows: that is not whole TLVs, or it is
 * more of them if the length is put right. */
static void try_other_sizes(const search *state, lsext_variants variants)
{
    const lsext_subject *subject = state->subject;
    const lsext_tlv *tlv = &subject->tlv;
    guint room = MIN(tlv->container_end, subject->bytes->captured) - tlv->value.offset;
    bool is_sound = !lsext_tlv_overruns(tlv) && rest_is_tlvs(subject, tlv->length);
    guint header_size = 2 * tlv->width;
    if (is_sound && (tlv->length <= header_size || tlv->length == room ||
                     !rest_is_tlvs(subject, tlv->length - header_size)))
        return;
    for (guint size = 1; size <= MIN(room, MAX_TRIED_SIZE); size++) {
        lsext_counted counted = lsext_length_counts(tlv->length, size, tlv->width, tlv->width);
        if (size == tlv->length || (is_sound && counted != LSEXT_COUNTS_HEADER) ||
            (!counted && !rest_is_tlvs(subject, size)))
            continue;
        int cost = !counted ? COST_OF_UNEXPLAINED_LENGTH : is_sound ? COST_OF_SOUND_LENGTH : 0;
        try_variant(state, variants.items, size, subject->has_enterprise_code, cost);
        if (counted == LSEXT_COUNTS_HEADER)
            LSEXT_FOR (const lsext_variant, variant, variants)
                if (variant->mistake == LSEXT_TLV_HEADERS_COUNTED ||
                    (variant->mistake == LSEXT_MISCOUNT && variant->other))
                    try_variant(state, variant, size, subject->has_enterprise_code, cost);
    }
}

/* True if the subject is certainly this element, with no mistake. */
static bool try_as_drafted(const search *state, lsext_variants variants, guint *furthest)
{
    const lsext_subject *subject = state->subject;
    if (lsext_tlv_overruns(&subject->tlv))
        return false;
    lsext_match match =
        try_variant(state, variants.items, subject->tlv.length, subject->has_enterprise_code, 0);
    *furthest = subject->tlv.type >= LSEXT_FIRST_PRIVATE_USE ? G_MAXUINT : match.furthest;
    /* Whether there is an enterprise code is a ruling, so neither way is a mistake. */
    if (!match.fits && lsext_is_in_bgpls(subject->place))
        match = try_variant(state, variants.items, subject->tlv.length,
                            !subject->has_enterprise_code, 0);
    return match.fits && !match.unusual_tlvs && !is_misplaced(state->layout, subject);
}

static void try_mistakes(const search *state, lsext_variants variants, guint furthest)
{
    const lsext_subject *subject = state->subject;
    bool misplaced = is_misplaced(state->layout, subject);
    /* Two mistakes need strong evidence, which a short value cannot give. */
    if (misplaced && (subject->is_taken || subject->tlv.length < LSEXT_STRONG_EVIDENCE / 3))
        return;
    if (!misplaced)
        try_other_sizes(state, variants);
    if (lsext_tlv_overruns(&subject->tlv))
        return;
    /* A mistake in a later field cannot mend what failed in an earlier one. */
    for (guint i = 1; i < variants.count && variants.items[i].first_changed <= furthest; i++) {
        const lsext_variant *variant = &variants.items[i];
        try_variant(state, variant, subject->tlv.length, subject->has_enterprise_code, 0);
        if (subject->tlv.type >= LSEXT_FIRST_PRIVATE_USE && !state->layout->is_featureless)
            try_variant(state, variant, subject->tlv.length, !subject->has_enterprise_code,
                        COST_OF_OTHER_RULING);
    }
}

static search search_in(search state, const lsext_layout *layouts, const lsext_layout *layout)
{
    state.layout = layout;
    state.cost = (layout->ruling ? COST_OF_OTHER_RULING : layout != layouts) +
                 (state.is_expected ? 0 : COST_OF_UNEXPECTED) +
                 (is_misplaced(layout, state.subject) ? COST_OF_WRONG_PLACE : 0);
    return state;
}

void lsext_try_layouts(lsext_explanations *explanations, const lsext_subject *subject,
                       const lsext_layout *layouts, lsext_extension extension, bool is_expected)
{
    if (subject->wants_only_exact && is_misplaced(layouts, subject))
        return;
    search common = {explanations, subject, NULL, extension, is_expected, 0};
    guint furthest[LSEXT_MAX_LAYOUTS] = {0}, count = 0;
    if ((layouts->is_featureless && !is_expected) ||
        !lsext_captured(subject->bytes, subject->tlv.value.end) ||
        lsext_is_in_bgpls(layouts->place) != lsext_is_in_bgpls(subject->place))
        return;
    for (; layouts[count].fields; count++) {
        search state = search_in(common, layouts, &layouts[count]);
        if (try_as_drafted(&state, lsext_variants_of(state.layout), &furthest[count]))
            return;
    }
    for (guint i = 0; i < count && !subject->wants_only_exact; i++) {
        search state = search_in(common, layouts, &layouts[i]);
        try_mistakes(&state, lsext_variants_of(state.layout), furthest[i]);
    }
}
