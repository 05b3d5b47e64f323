/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "layout/match.h"

/* Evidence, in bits. */
enum {
    MOST_FOR_SMALL_NUMBER = 5,
    MOST_FOR_ZERO_FLAGS = 6,
    FOR_LENGTH = 6,
    FOR_ZERO_LENGTH = 2,
    FOR_EXPLAINED_MISCOUNT = 5,
    FOR_USUAL_TYPE = 6,
    FOR_USUAL_SIZE = 6,
    FOR_BANDWIDTH = 4,
    AGAINST_GUESS = 3, /* a count, a length or an added field that nothing explains */
};

/* Where a length is missing or wrong, each place that its fields could end is tried. This bounds
 * the work, and with it the depth of the recursion. */
#define MAX_STEPS 600
#define MAX_OPEN_LENGTHS 3

/* IEEE floats of about 1 Mbit/s and 1 Pbit/s, in bytes per second. */
#define LEAST_BANDWIDTH 0x48000000
#define MOST_BANDWIDTH 0x57000000

typedef struct {
    const lsext_variant_field *field;
    guint type_size;
    guint start; /* of what it covers */
    guint value;
    guint outer_limit;
} open_length;

/* One attempt so far. It is copied where there is a choice. */
typedef struct {
    lsext_match match;
    guint at;    /* in bits */
    guint limit; /* in octets: the end of the innermost length that is believed */
    lsext_span swapped;
    guint type, type_size; /* of the TLV whose length comes next */
    const lsext_variant_field *count_field;
    guint count;
    guint entries;    /* of the last list, or list of TLVs */
    guint list_start; /* of the last list */
    guint tlvs_start;
    guint empty_tlvs;
    guint open_count;
    open_length open[MAX_OPEN_LENGTHS];
} attempt;

typedef struct {
    const lsext_variant *variant;
    const lsext_match_input *input;
    lsext_match best;
    guint furthest;
    guint steps;
} matcher;

static void read_from(matcher *state, guint index, attempt *so_far);

static bool has_bits(const attempt *so_far, guint bits)
{
    return so_far->at + bits <= 8 * so_far->limit;
}

/* Of a field wider than 64 bits, the last 64. */
static guint64 take(const matcher *state, attempt *so_far, guint bits)
{
    guint64 value = 0;
    for (guint end = so_far->at + bits; so_far->at < end;) {
        guint offset = so_far->at / 8, skipped = so_far->at % 8;
        guint taken = MIN(8 - skipped, end - so_far->at);
        if (offset >= so_far->swapped.offset && offset < so_far->swapped.end)
            offset = so_far->swapped.end - 1 - (offset - so_far->swapped.offset);
        value = value << taken | (guint8)(state->input->value[offset] << skipped) >> (8 - taken);
        so_far->at += taken;
    }
    return value;
}

static int bits_in(guint64 value)
{
    return value >> 32 ? 32 + (int)g_bit_storage((gulong)(value >> 32))
           : value     ? (int)g_bit_storage((gulong)value)
                       : 0;
}

static int smallness(guint64 value, guint bits)
{
    return ((int)bits - bits_in(value)) / 2;
}

static void add_zeros(lsext_match *match, int evidence, int most)
{
    match->evidence += MIN(evidence, most);
    match->discount += MIN(evidence, most);
    match->zeros += evidence;
}

/* Only the first thing that was wrong is told. */
static void note_mistake(attempt *so_far, guint64 found, guint64 right, lsext_counted counted)
{
    lsext_match *match = &so_far->match;
    if (match->found != match->right)
        return;
    match->found = found;
    match->right = right;
    match->counted = counted;
}

static bool is_in_range(const lsext_variant_field *field, guint64 value)
{
    const lsext_layout_field *drafted = field->drafted;
    if (drafted->kind == LSEXT_FIELD_FLAGS) {
        /* Wider flags are numbered from the left too. */
        guint shift = field->bits > drafted->bits ? field->bits - drafted->bits : 0;
        guint64 least = (guint64)drafted->least << shift, most = (guint64)drafted->most << shift;
        return (value & least) == least && !(value & ~most);
    }
    /* A wider field holds the same values. A narrower one of zeros would fit anywhere. */
    if (field->bits > drafted->bits
            ? value >> drafted->bits
            : field->bits < drafted->bits && drafted->is_essential && !value)
        return false;
    if (drafted->kind == LSEXT_FIELD_TYPE && !drafted->most)
        return value <= G_MAXUINT16 &&
               !lsext_code_is_assigned(LSEXT_REGISTRY_BGPLS_TLV, (guint16)value) && value;
    return value >= drafted->least && (!drafted->most || value <= drafted->most);
}

static void weigh(lsext_match *match, const lsext_variant_field *field, guint64 value)
{
    const lsext_layout_field *drafted = field->drafted;
    int bits = MIN(field->bits, drafted->bits), spread = bits_in(drafted->most - drafted->least);
    if (drafted->kind == LSEXT_FIELD_FLAGS) {
        int reserved = field->bits - lsext_bit_count(drafted->most);
        add_zeros(match, reserved / 2, MOST_FOR_ZERO_FLAGS);
    } else if (drafted->least && drafted->most && spread <= 4) {
        match->evidence += bits - spread;
        add_zeros(match, (field->bits - bits) / 2, 0);
    } else if (drafted->kind != LSEXT_FIELD_TYPE) {
        value -= value >= drafted->usual_least ? drafted->usual_least : 0;
        add_zeros(match, smallness(value, field->bits), MOST_FOR_SMALL_NUMBER);
    }
}

static bool read_value(const matcher *state, const lsext_variant_field *field, attempt *so_far)
{
    guint64 value = take(state, so_far, field->bits);
    if (field->drafted->kind == LSEXT_FIELD_TYPE) {
        so_far->type = (guint)value;
        so_far->type_size = field->bits / 8;
    }
    if (field->mistake == LSEXT_VALUE) {
        /* The field is no evidence, but is in its place as much as a right one. */
        lsext_match right = {0};
        weigh(&right, field, field->drafted->least);
        so_far->match.discount -= right.evidence - right.discount;
        note_mistake(so_far, value, ~value, LSEXT_COUNTS_UNKNOWN);
        guint64 required = field->drafted->kind == LSEXT_FIELD_FLAGS ? field->drafted->least : 0;
        return !is_in_range(field, value) && (value & required) == required;
    }
    if (field->mistake == LSEXT_FLAG_CLEAR) {
        note_mistake(so_far, value, value | field->drafted->least, LSEXT_COUNTS_UNKNOWN);
        return !is_in_range(field, value) && is_in_range(field, value | field->drafted->least);
    }
    weigh(&so_far->match, field, value);
    return is_in_range(field, value);
}

static bool skip_enterprise_code(const matcher *state, attempt *so_far, guint type)
{
    guint bits = type >= LSEXT_FIRST_PRIVATE_USE ? 8 * state->input->enterprise_size : 0;
    so_far->at += bits;
    return has_bits(so_far, 0);
}

static bool open_length_at(const matcher *state, const lsext_variant_field *field, attempt *so_far)
{
    guint64 value = take(state, so_far, field->bits);
    guint start = so_far->at / 8, type = so_far->type;
    if (field->mistake == LSEXT_ORDER)
        value -= field[-1].bits / 8;
    if (so_far->at % 8 || value > G_MAXUINT16 || so_far->open_count == MAX_OPEN_LENGTHS)
        return false;
    so_far->open[so_far->open_count++] =
        (open_length){field, so_far->type_size, start, (guint)value, so_far->limit};
    so_far->type = so_far->type_size = so_far->entries = 0;
    if (field->mistake != LSEXT_MISCOUNT) {
        if (start + value > so_far->limit)
            return false;
        so_far->limit = start + (guint)value;
    }
    return skip_enterprise_code(state, so_far, type);
}

lsext_counted lsext_length_counts(guint found, guint right, guint type_size, guint length_size)
{
    return type_size && found == right + type_size + length_size ? LSEXT_COUNTS_HEADER
           : found == right + length_size                        ? LSEXT_COUNTS_ITSELF
           : found > 1 && 4 * found == right                     ? LSEXT_COUNTS_WORDS
           : right && found == 8 * right                         ? LSEXT_COUNTS_BITS
                                                                 : LSEXT_COUNTS_UNKNOWN;
}

static lsext_counted what_is_counted(const matcher *state, const open_length *length,
                                     const attempt *so_far)
{
    guint end = so_far->at / 8, found = length->value, start = length->start;
    if (so_far->entries && found == so_far->entries)
        return LSEXT_COUNTS_ENTRIES;
    if (so_far->list_start > start && found == end - so_far->list_start)
        return LSEXT_COUNTS_LIST_ONLY;
    if (so_far->tlvs_start > start && found == so_far->tlvs_start - start)
        return LSEXT_COUNTS_WITHOUT_TLVS;
    lsext_counted counted =
        lsext_length_counts(found, end - start, length->type_size, length->field->bits / 8);
    return !counted && found == state->input->size - start ? LSEXT_COUNTS_TO_END : counted;
}

/* Checks the lengths that end before a field of this depth. */
static bool close_lengths(const matcher *state, guint depth, attempt *so_far)
{
    while (so_far->open_count && so_far->open[so_far->open_count - 1].field->depth >= depth) {
        const open_length *length = &so_far->open[--so_far->open_count];
        guint right = so_far->at / 8 - length->start;
        bool is_wrong = length->field->mistake == LSEXT_MISCOUNT;
        if (so_far->at % 8 || (length->value != right) != is_wrong)
            return false;
        so_far->limit = length->outer_limit;
        if (is_wrong) {
            lsext_counted counted = what_is_counted(state, length, so_far);
            so_far->match.evidence += counted ? FOR_EXPLAINED_MISCOUNT : -AGAINST_GUESS;
            note_mistake(so_far, length->value, right, counted);
        } else {
            so_far->match.evidence +=
                right ? FOR_LENGTH * length->field->bits / 8 : FOR_ZERO_LENGTH;
        }
    }
    return true;
}

static void go_on_after_list(matcher *state, guint index, attempt next, guint count, int said)
{
    const lsext_variant_field *field = &state->variant->fields[index];
    const lsext_variant_field *counter = field->drafted->is_outer ? field : next.count_field;
    if (counter && counter->mistake == LSEXT_MISCOUNT) {
        if ((int)count == said)
            return;
        bool counts_octets = count && (guint)said == count * field->bits / 8;
        next.match.evidence += counts_octets ? FOR_EXPLAINED_MISCOUNT : 0;
        /* For an outer count, it is the list that is wrong. */
        note_mistake(
            &next, counter == field ? count : (guint)said, counter == field ? (guint)said : count,
            counts_octets && counter != field ? LSEXT_COUNTS_OCTETS : LSEXT_COUNTS_UNKNOWN);
    }
    /* A list of IDs is as good evidence as its largest. */
    int zeros = count && field->drafted->most ? field->bits / 2 : 0;
    for (guint i = 0; i < count; i++) {
        int entry = smallness(take(state, &next, field->bits), field->bits);
        zeros = MIN(zeros, entry);
    }
    add_zeros(&next.match, zeros, MOST_FOR_SMALL_NUMBER);
    next.match.missing_bits += (int)count * (field->drafted->bits - field->bits);
    next.entries = count;
    next.count_field = NULL;
    read_from(state, index + 1, &next);
}

static void read_list(matcher *state, guint index, attempt *so_far)
{
    const lsext_variant_field *field = &state->variant->fields[index];
    const lsext_variant_field *counter = field->drafted->is_outer ? field : so_far->count_field;
    int said = !counter ? -1 : counter == field ? state->input->outer_count : (int)so_far->count;
    guint room = (8 * so_far->limit - so_far->at) / field->bits;
    so_far->list_start = so_far->at / 8;
    if (said >= 0 && counter->mistake != LSEXT_MISCOUNT) {
        if ((guint)said >= field->drafted->least && (guint)said <= room)
            go_on_after_list(state, index, *so_far, (guint)said, said);
        return;
    }
    so_far->match.evidence -= AGAINST_GUESS;
    for (guint count = field->drafted->least; count <= room && state->steps < MAX_STEPS; count++)
        go_on_after_list(state, index, *so_far, count, said);
}

static const lsext_usual_tlv *usual_tlv(const lsext_layout_field *list, guint type)
{
    const lsext_usual_tlv *usual = list->usual;
    while (usual->type && usual->type != type)
        usual++;
    return usual->type ? usual : NULL;
}

static bool is_bandwidth(guint64 bits)
{
    return bits == 0 || (bits >= LEAST_BANDWIDTH && bits <= MOST_BANDWIDTH);
}

/* Takes the header of a list's next TLV as the mistake has it. False if there is none. */
static bool take_tlv_header(const matcher *state, const lsext_variant_field *field, attempt *so_far,
                            guint *type, guint *size)
{
    const lsext_usual_tlv *usual = field->drafted->usual;
    guint bits = field->mistake == LSEXT_TLV_HEADER_WIDTH ? 24 - field->bits : field->bits;
    guint parts = field->mistake == LSEXT_NO_TLV_HEADERS   ? 0
                  : field->mistake == LSEXT_NO_TLV_LENGTHS ? 1
                                                           : 2;
    if (!has_bits(so_far, parts * bits))
        return false;
    so_far->match.missing_bits += 2 * field->bits - (int)(parts * bits);
    /* With no types, only the usual TLVs in their usual order can be recognized. */
    *type = parts ? (guint)take(state, so_far, bits) : usual[so_far->entries].type;
    usual = usual_tlv(field->drafted, *type);
    *size = parts == 2 ? (guint)take(state, so_far, bits) : usual ? usual->size : 0;
    if (field->mistake == LSEXT_TLV_HEADERS_COUNTED) {
        note_mistake(so_far, *size, *size - bits / 4, LSEXT_COUNTS_HEADER);
        *size -= bits / 4;
    } else if (field->mistake == LSEXT_TLV_WORDS_COUNTED) {
        note_mistake(so_far, *size, 4 * (guint64)*size, LSEXT_COUNTS_WORDS);
        *size *= 4;
    }
    return *type && (*size || parts == 2) && *size <= so_far->limit - so_far->at / 8;
}

/* `seen` has a bit for each usual TLV, which is evidence only once. */
static bool take_tlv(const matcher *state, const lsext_variant_field *field, attempt *so_far,
                     guint *seen)
{
    lsext_match *match = &so_far->match;
    guint type, size;
    if (!take_tlv_header(state, field, so_far, &type, &size))
        return false;
    guint end = so_far->at + 8 * size;
    const lsext_usual_tlv *usual = usual_tlv(field->drafted, type);
    match->unusual_tlvs += !usual;
    /* Zeros pass for empty TLVs. */
    if (!usual && !size && ++so_far->empty_tlvs > 1)
        return false;
    bool is_odd = usual && usual->size && size != usual->size;
    if (is_odd) {
        if (field->mistake != LSEXT_TLV_SIZE)
            return false;
        match->tlv_type = match->tlv_type ? match->tlv_type : type;
        match->missing_bits += 8 * (usual->size - (int)size);
        note_mistake(so_far, size, usual->size, LSEXT_COUNTS_UNKNOWN);
    }
    guint bit = usual ? 1U << (usual - field->drafted->usual) : 0;
    if (bit & ~*seen) {
        bool has_type = field->mistake != LSEXT_NO_TLV_HEADERS;
        bool has_length = has_type && field->mistake != LSEXT_NO_TLV_LENGTHS;
        match->evidence += has_type * FOR_USUAL_TYPE * field->bits / 8 +
                           (has_length && usual->size && !is_odd) * FOR_USUAL_SIZE;
        guint64 value = usual->is_bandwidth && !is_odd ? take(state, so_far, 32) : 0;
        if (value && is_bandwidth(value))
            match->evidence += FOR_BANDWIDTH;
        else if (!has_type && (!is_bandwidth(value) || !so_far->entries))
            return false;
    }
    *seen |= bit;
    so_far->at = end;
    so_far->entries++;
    return true;
}

static void read_tlvs(matcher *state, guint index, attempt *so_far)
{
    const lsext_variant_field *field = &state->variant->fields[index];
    const open_length *length = so_far->open_count ? &so_far->open[so_far->open_count - 1] : NULL;
    /* They may end anywhere, unless nothing follows them inside a length that is believed. */
    bool is_last = index + 1 == state->variant->count;
    bool ends_at_limit = length ? length->field->mistake != LSEXT_MISCOUNT &&
                                      (is_last || field[1].depth <= length->field->depth)
                                : is_last && !state->variant->repeats_from;
    guint seen = 0, list_entries = so_far->entries;
    so_far->tlvs_start = so_far->at / 8;
    so_far->entries = 0;
    do {
        if (ends_at_limit && has_bits(so_far, 1))
            continue;
        attempt next = *so_far;
        next.entries = list_entries ? list_entries : next.entries;
        if (!field->mistake || so_far->entries)
            read_from(state, index + 1, &next);
    } while (so_far->at % 8 == 0 && take_tlv(state, field, so_far, &seen));
}

/* For a field that leaves no choice. */
static bool read_field(const matcher *state, const lsext_variant_field *field, attempt *so_far)
{
    if (field->mistake == LSEXT_ADDED) {
        so_far->match.missing_bits -= field->bits;
        guint64 value = take(state, so_far, field->bits);
        bool is_length = value && value == so_far->limit - so_far->at / 8;
        so_far->match.evidence -= value ? AGAINST_GUESS : 0;
        so_far->match.discount -= is_length ? AGAINST_GUESS + FOR_LENGTH : 0;
        so_far->match.counted = is_length ? LSEXT_COUNTS_TO_END : so_far->match.counted;
        so_far->match.zeros += smallness(value, field->bits);
        return true;
    }
    so_far->match.missing_bits += field->drafted->bits - field->bits;
    switch (field->drafted->kind) {
    case LSEXT_FIELD_LENGTH:
        return open_length_at(state, field, so_far);
    case LSEXT_FIELD_COUNT:
        so_far->count_field = field;
        so_far->count = (guint)take(state, so_far, field->bits);
        return so_far->count <= G_MAXUINT16;
    case LSEXT_FIELD_NUMBER:
    case LSEXT_FIELD_FLAGS:
    case LSEXT_FIELD_TYPE:
        return read_value(state, field, so_far);
    default:
        so_far->match.zeros += smallness(take(state, so_far, field->bits), field->bits);
        return true;
    }
}

static void finish(matcher *state, attempt *so_far)
{
    state->furthest = state->variant->count;
    if (!close_lengths(state, 0, so_far))
        return;
    if (has_bits(so_far, 1)) {
        if (state->variant->repeats_from)
            read_from(state, state->variant->repeats_from, so_far);
    } else if (!state->best.fits || lsext_weight(&so_far->match) > lsext_weight(&state->best)) {
        state->best = so_far->match;
        state->best.fits = true;
    }
}

static void read_from(matcher *state, guint index, attempt *so_far)
{
    if (++state->steps > MAX_STEPS)
        return;
    for (; index < state->variant->count; index++) {
        const lsext_variant_field *field = &state->variant->fields[index];
        lsext_field_kind kind = field->drafted->kind;
        state->furthest = MAX(state->furthest, index);
        if (!close_lengths(state, field->depth, so_far))
            return;
        if (field->mistake == LSEXT_LEFT_OUT) {
            so_far->match.missing_bits += kind == LSEXT_FIELD_TLVS ? 0 : field->drafted->bits;
            so_far->type = so_far->type_size = 0;
            continue;
        }
        if (kind == LSEXT_FIELD_LIST || kind == LSEXT_FIELD_TLVS) {
            (kind == LSEXT_FIELD_LIST ? read_list : read_tlvs)(state, index, so_far);
            return;
        }
        if (field->swapped_size)
            so_far->swapped = (lsext_span){so_far->at / 8, so_far->at / 8 + field->swapped_size};
        if (!has_bits(so_far, MAX(field->bits, 8 * field->swapped_size)) ||
            !read_field(state, field, so_far))
            return;
    }
    finish(state, so_far);
}

lsext_match lsext_match_variant(const lsext_variant *variant, const lsext_match_input *input)
{
    matcher state = {.variant = variant, .input = input};
    attempt start = {.limit = input->size};
    read_from(&state, 0, &start);
    state.best.furthest = state.furthest;
    return state.best;
}
