/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "layout/resemblance.h"

/* The evidence that a reading needs, in bits. */
enum {
    FOR_EXACT = 12,
    FOR_ONE_MISTAKE = 15,
    FOR_WRONG_PLACE = 17,
    FOR_EXPECTED = 11,
    MORE_FOR_ASSIGNED = 3,
    MORE_THAN_EXACT = 16, /* what is well formed is believed, unless a mistake explains far more */
    /* A list with many is more likely a neighbour's than a port's. */
    MORE_FOR_UNUSUAL_TLV = 4,
};

/* How far a wrong length is looked past. */
#define MAX_TRIED_SIZE 300

/* Of readings with equal evidence, the commoner mistake wins. */
enum {
    COST_OF_FIELDS_IN_PLACE = -8,
    COST_OF_WRONG_PLACE = 4,
    COST_OF_OTHER_READING = 2,
    COST_OF_UNEXPECTED = 4,
    COST_OF_UNEXPLAINED_LENGTH = 8,
    COST_OF_SOUND_LENGTH = 12, /* that is taken as wrong, though whole TLVs follow */
    RIVAL_MARGIN = 1,
};

static int cost_of(const lsext_variant *variant)
{
    switch (variant->mistake) {
    case LSEXT_NO_MISTAKE:
    case LSEXT_VALUE:
        return COST_OF_FIELDS_IN_PLACE;
    case LSEXT_LEFT_OUT:
        return variant->field->kind == LSEXT_FIELD_FLAGS ? -1 : 0;
    case LSEXT_WIDTH:
    case LSEXT_TLV_SIZE:
        return variant->bits == 24 || variant->bits == 48 ? 3 : 1;
    case LSEXT_ORDER:
    case LSEXT_BYTE_ORDER:
        return 2;
    case LSEXT_ADDED:
        return 3;
    default:
        return 0;
    }
}

typedef struct {
    lsext_resemblance *resemblance;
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

static guint mistakes_in(const lsext_reading *reading, const lsext_subject *subject)
{
    /* One function may write the element's length and those inside it. */
    bool is_one_mistake = reading->match.counted == LSEXT_COUNTS_HEADER;
    return (reading->variant->mistake != LSEXT_NO_MISTAKE) +
           (reading->size != subject->tlv.length && !is_one_mistake) +
           is_misplaced(reading->variant->layout, subject);
}

bool lsext_moves_fields(const lsext_reading *reading, const lsext_subject *subject)
{
    lsext_mistake mistake = reading->variant->mistake;
    return reading->size != subject->tlv.length ||
           is_misplaced(reading->variant->layout, subject) ||
           (mistake != LSEXT_NO_MISTAKE && mistake < LSEXT_VALUE);
}

static int evidence_needed(const search *state, const lsext_reading *reading)
{
    guint mistakes = mistakes_in(reading, state->subject);
    bool misplaced = is_misplaced(state->layout, state->subject);
    if (state->is_expected && mistakes < 2)
        return !mistakes ? 0 : state->layout->is_featureless ? 1 : FOR_EXPECTED;
    /* Such as an End.X, which is an End.XU but for its behavior. */
    if (reading->variant->mistake == LSEXT_VALUE && reading->variant->field->is_essential)
        return G_MAXINT;
    return (mistakes > 1 ? LSEXT_STRONG_EVIDENCE
            : misplaced  ? FOR_WRONG_PLACE
            : mistakes   ? FOR_ONE_MISTAKE
                         : FOR_EXACT) +
           (state->subject->is_assigned ? MORE_FOR_ASSIGNED : 0) +
           (int)((1 + mistakes) * reading->match.unusual_tlvs) * MORE_FOR_UNUSUAL_TLV;
}

/* Whether a user should hear of both. An added field can stand on either side of any zeros. */
static bool are_rivals(const lsext_reading *best, const lsext_reading *other)
{
    if (!other->variant || other->rank < best->rank - RIVAL_MARGIN)
        return false;
    if (other->extension != best->extension)
        return other->variant->mistake == best->variant->mistake;
    return other->variant->layout == best->variant->layout && best->variant->mistake &&
           other->variant->mistake && other->variant->mistake != LSEXT_ADDED &&
           other->variant->field != best->variant->field;
}

static bool is_better(const lsext_reading *a, const lsext_reading *b)
{
    if (a->is_exact == b->is_exact)
        return a->rank > b->rank;
    const lsext_reading *exact = a->is_exact ? a : b, *other = a->is_exact ? b : a;
    return (other->match.evidence < exact->match.evidence + MORE_THAN_EXACT) == a->is_exact;
}

static void keep(lsext_resemblance *found, lsext_reading reading)
{
    if (!found->best.variant || is_better(&reading, &found->best)) {
        lsext_reading beaten = found->best;
        found->best = reading;
        reading = beaten;
        if (!are_rivals(&found->best, &found->rival))
            found->rival.variant = NULL;
    }
    if (are_rivals(&found->best, &reading) &&
        (!found->rival.variant || reading.rank > found->rival.rank))
        found->rival = reading;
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
    lsext_reading reading = {
        variant, state->extension,
        match,   match.evidence + match.zeros - state->cost - cost - cost_of(variant),
        false,   size};
    reading.is_exact = !mistakes_in(&reading, subject);
    if (match.evidence >= evidence_needed(state, &reading))
        keep(state->resemblance, reading);
    return match;
}

static bool rest_is_tlvs(const lsext_subject *subject, guint size)
{
    const lsext_tlv *tlv = &subject->tlv;
    return lsext_tlvs_fill(subject->bytes,
                           (lsext_span){tlv->value.offset + size, tlv->container_end}, tlv->width);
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
    if (lsext_tlv_overruns(&subject->tlv) ||
        (subject->is_common && is_misplaced(state->layout, subject)))
        return false;
    lsext_match match =
        try_variant(state, variants.items, subject->tlv.length, subject->has_enterprise_code, 0);
    *furthest = match.furthest;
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
    if (misplaced && (subject->is_assigned || subject->tlv.length < LSEXT_STRONG_EVIDENCE / 3))
        return;
    if (!misplaced)
        try_other_sizes(state, variants);
    if (lsext_tlv_overruns(&subject->tlv))
        return;
    /* A mistake in a later field cannot mend what failed in an earlier one. */
    for (guint i = 1; i < variants.count && variants.items[i].first_changed <= furthest; i++)
        try_variant(state, &variants.items[i], subject->tlv.length, subject->has_enterprise_code,
                    0);
}

static search search_in(search state, const lsext_layout *layouts, const lsext_layout *layout)
{
    state.layout = layout;
    state.cost = (layout->reading && layout != layouts ? COST_OF_OTHER_READING : 0) +
                 (state.is_expected ? 0 : COST_OF_UNEXPECTED) +
                 (is_misplaced(layout, state.subject) ? COST_OF_WRONG_PLACE : 0);
    return state;
}

#define MAX_LAYOUTS 4

void lsext_try_layouts(lsext_resemblance *resemblance, const lsext_subject *subject,
                       const lsext_layout *layouts, lsext_extension extension, bool is_expected)
{
    search common = {resemblance, subject, NULL, extension, is_expected, 0};
    guint furthest[MAX_LAYOUTS] = {0}, count = 0;
    if (!lsext_captured(subject->bytes, subject->tlv.value.end) ||
        lsext_is_in_bgpls(layouts->place) != lsext_is_in_bgpls(subject->place))
        return;
    for (; layouts[count].fields; count++) {
        g_assert(count < MAX_LAYOUTS);
        search state = search_in(common, layouts, &layouts[count]);
        if (try_as_drafted(&state, lsext_variants_of(state.layout), &furthest[count]))
            return;
    }
    for (guint i = 0; i < count && !subject->is_common; i++) {
        search state = search_in(common, layouts, &layouts[i]);
        try_mistakes(&state, lsext_variants_of(state.layout), furthest[i]);
    }
}
