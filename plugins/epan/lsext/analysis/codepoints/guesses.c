/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/codepoints/guesses.h"

void lsext_add_ambiguity(lsext_codepoint_guesses *guesses, const lsext_frames *frames,
                         const char *format, ...)
{
    lsext_ambiguity *ambiguity =
        LSEXT_APPEND(guesses->arena, &guesses->ambiguities, lsext_ambiguity);
    va_list arguments;
    va_start(arguments, format);
    ambiguity->message = lsext_vprintf(guesses->arena, format, arguments);
    va_end(arguments);
    lsext_frames_join(guesses->arena, &ambiguity->frames, frames);
}

static lsext_extension configured_at(const lsext_codepoint_guesses *guesses,
                                     const lsext_trial_stats *stats)
{
    return lsext_extension_at(guesses->settings, lsext_registry_of(stats), stats->code);
}

const char *lsext_code_text(lsext_arena *arena, const lsext_trial_stats *stats)
{
    GString *text = g_string_new(lsext_registry_name(lsext_registry_of(stats)));
    g_string_append_c(text, ' ');
    lsext_append_code(text, lsext_registry_of(stats), stats->code);
    return lsext_keep_string(arena, text);
}

static void add_guess(lsext_codepoint_guesses *guesses, const lsext_trial_stats *stats,
                      lsext_extension extension, lsext_confidence confidence, const char *why)
{
    *LSEXT_APPEND(guesses->arena, &guesses->guesses, lsext_codepoint_guess) =
        (lsext_codepoint_guess){
            extension, stats, stats->fit < stats->seen ? LSEXT_LOW : confidence,
            lsext_printf(guesses->arena, "%s: %" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT " %s",
                         lsext_code_text(guesses->arena, stats), stats->fit, stats->seen, why)};
}

/* A flag bit or a queue attribute has too little structure to be known by it, and is guessed from
 * its context instead. Every queue attribute of 4 octets is tried as a depth. */
static bool has_structure(const lsext_trial_stats *stats)
{
    return stats->extension != LSEXT_FLEXE_SUBLINK_BIT &&
           stats->extension != LSEXT_QUEUE_DEPTH_TLV &&
           stats->extension != LSEXT_QUEUE_PRECEDENCE_TLV;
}

static bool is_plausible(const lsext_trial_stats *stats)
{
    guint64 support = stats->extension == LSEXT_FLEXE_SUBTLV ? stats->distinctive : stats->fit;
    return 2 * support >= stats->seen;
}

static lsext_confidence confidence_in(const lsext_trial_stats *stats)
{
    if (stats->distinctive < stats->fit)
        return LSEXT_LOW;
    /* A single FlexE sub-TLV may fit by chance, since only 12 of its bits are fixed. */
    return stats->extension == LSEXT_FLEXE_SUBTLV && stats->fit < 2 ? LSEXT_MEDIUM : LSEXT_HIGH;
}

static int compare_support(const lsext_trial_stats *a, const lsext_trial_stats *b)
{
    return a->distinctive != b->distinctive ? LSEXT_COMPARE(a->distinctive, b->distinctive)
                                            : LSEXT_COMPARE(a->fit, b->fit);
}

/* `candidates` are the extensions that plausibly fit one code point. The best supported wins, and a
 * tie goes to the one that is configured. */
static void guess_by_structure(lsext_codepoint_guesses *guesses, const GQueue *candidates)
{
    const lsext_trial_stats *best = candidates->head->data, *equal = NULL;
    lsext_extension configured = configured_at(guesses, best);
    guint convincing = 0;
    LSEXT_EACH (const lsext_trial_stats, stats, candidates) {
        convincing += stats->distinctive > 0;
        int order = compare_support(stats, best);
        if (order > 0 || (order == 0 && stats->extension == configured)) {
            best = stats;
            equal = NULL;
        } else if (order == 0 && stats != best && best->extension != configured) {
            equal = stats;
        }
    }
    if (equal)
        lsext_add_ambiguity(guesses, &best->frames,
                            "%s fits lsext.%s and lsext.%s equally; they cannot be told apart",
                            lsext_code_text(guesses->arena, best),
                            lsext_extensions[best->extension].preference,
                            lsext_extensions[equal->extension].preference);
    else
        add_guess(guesses, best, best->extension, convincing > 1 ? LSEXT_LOW : confidence_in(best),
                  "have its structure");
}

/* The member of the group whose code point is configured as the extension, or NULL. */
static const lsext_trial_stats *configured_among(const lsext_codepoint_guesses *guesses,
                                                 const GQueue *group, lsext_extension extension)
{
    LSEXT_EACH (const lsext_trial_stats, stats, group)
        if (configured_at(guesses, stats) == extension)
            return stats;
    return NULL;
}

static void add_group_ambiguity(lsext_codepoint_guesses *guesses, const GQueue *group,
                                const char *what)
{
    GString *codes = g_string_new(NULL);
    lsext_frames frames = {0};
    LSEXT_EACH (const lsext_trial_stats, stats, group) {
        g_string_append(codes, codes->len ? " and " : "");
        lsext_append_code(codes, lsext_registry_of(stats), stats->code);
        lsext_frames_join(guesses->arena, &frames, &stats->frames);
    }
    lsext_add_ambiguity(guesses, &frames, "%s %s %s",
                        lsext_registry_name(lsext_registry_of(group->head->data)),
                        lsext_keep_string(guesses->arena, codes), what);
}

/* For an extension that can have only one of the group's code points. */
static void guess_one_of(lsext_codepoint_guesses *guesses, const GQueue *group,
                         lsext_extension extension, lsext_confidence confidence, const char *why)
{
    const lsext_trial_stats *stats = configured_among(guesses, group, extension);
    if (stats || group->length == 1)
        add_guess(guesses, stats ? stats : group->head->data, extension, confidence, why);
    else if (group->length > 1)
        add_group_ambiguity(guesses, group,
                            lsext_printf(guesses->arena,
                                         "all fit lsext.%s; they cannot be told apart",
                                         lsext_extensions[extension].preference));
}

/* An unassigned bit of the Link Attributes sub-TLV is taken as the sub-link flag
 * (draft-zhu-ccamp-flexe-link-advertisement, 3) only if the capture has FlexE too, or the bit is
 * configured so. */
static void guess_sublink_bit(lsext_codepoint_guesses *guesses, const GQueue *bits)
{
    bool has_flexe = false;
    LSEXT_EACH (const lsext_codepoint_guess, guess, &guesses->guesses)
        has_flexe |= guess->extension == LSEXT_FLEXE_SUBTLV;
    if (has_flexe || configured_among(guesses, bits, LSEXT_FLEXE_SUBLINK_BIT))
        guess_one_of(guesses, bits, LSEXT_FLEXE_SUBLINK_BIT, LSEXT_MEDIUM,
                     "are the only unassigned bit set in a network with FlexE");
    else if (bits->length)
        add_group_ambiguity(
            guesses, bits,
            "may be lsext.flexe_sublink_bit, but with no FlexE interface in the capture it "
            "cannot be told apart from any other use");
}

static void add_depth_or_length_ambiguity(lsext_codepoint_guesses *guesses, const GQueue *counters)
{
    const lsext_trial_stats *a = counters->head->data, *b = counters->tail->data;
    const char *guess = "";
    if (counters->length == 2 && a->largest != b->largest)
        guess = lsext_printf(guesses->arena,
                             ". If the larger is the depth: -o lsext.queue_depth_tlv:%u "
                             "-o lsext.queue_length_tlv:%u",
                             (a->largest > b->largest ? a : b)->code,
                             (a->largest > b->largest ? b : a)->code);
    add_group_ambiguity(
        guesses, counters,
        lsext_printf(guesses->arena,
                     "may be lsext.queue_depth_tlv or lsext.queue_length_tlv; these cannot be "
                     "told apart until one alone changes for a queue%s",
                     guess));
}

/* Depth and length both have 4 octets. The depth is a queue's capacity and the length what waits in
 * it (draft-li-idr-bgpls-flow-queue, 2.2.1 and 2.2.3), so the one that changes is the length. */
static void guess_depth_and_length(lsext_codepoint_guesses *guesses, const GQueue *counters)
{
    const lsext_trial_stats *depth = configured_among(guesses, counters, LSEXT_QUEUE_DEPTH_TLV);
    const lsext_trial_stats *length = configured_among(guesses, counters, LSEXT_QUEUE_LENGTH_TLV);
    const lsext_trial_stats *changing = NULL;
    guint changing_count = 0;
    LSEXT_EACH (const lsext_trial_stats, stats, counters) {
        /* An operator may edit a depth. So the configured depth is taken as the length only if it
         * changes more than once, and no configured length stays within it. */
        if (stats->changes && (stats != depth || (stats->changes > 1 &&
                                                  (!length || length->largest > depth->largest)))) {
            changing = stats;
            changing_count++;
        }
    }
    if (changing_count == 1 && (!length || changing == depth))
        length = changing;
    if (depth == length)
        depth = NULL;

    GQueue rest = G_QUEUE_INIT;
    LSEXT_EACH (const lsext_trial_stats, stats, counters)
        if (stats != depth && stats != length)
            lsext_push(guesses->arena, &rest, stats);
    if (depth)
        add_guess(guesses, depth, LSEXT_QUEUE_DEPTH_TLV, LSEXT_MEDIUM, "have 4 octets");
    if (length)
        add_guess(guesses, length, LSEXT_QUEUE_LENGTH_TLV, LSEXT_MEDIUM,
                  length->changes ? "have 4 octets, which change for a queue" : "have 4 octets");
    if (!depth && !length)
        add_depth_or_length_ambiguity(guesses, counters);
    else if (!depth || !length)
        guess_one_of(guesses, &rest, depth ? LSEXT_QUEUE_LENGTH_TLV : LSEXT_QUEUE_DEPTH_TLV,
                     changing_count == 1 ? LSEXT_MEDIUM : LSEXT_LOW,
                     depth ? "have 4 octets, beside a depth" : "have 4 octets, beside a length");
}

/* A code point can stand for one extension only. Its first guess counts, and any other is an
 * ambiguity. */
static void assign_meanings(lsext_codepoint_guesses *guesses)
{
    LSEXT_EACH (const lsext_codepoint_guess, guess, &guesses->guesses) {
        lsext_codepoint_guess *first =
            lsext_map_ensure(guesses->arena, guesses->meanings,
                             LSEXT_KEY(lsext_registry_of(guess->stats), guess->stats->code, 0),
                             sizeof *first, &guesses->firsts);
        if (!first->extension)
            *first = *guess;
        else if (first->extension != guess->extension)
            lsext_add_ambiguity(guesses, &guess->stats->frames,
                                "%u is used as both lsext.%s and lsext.%s, but can be only one",
                                guess->stats->code, lsext_extensions[first->extension].preference,
                                lsext_extensions[guess->extension].preference);
    }
}

const lsext_codepoint_guess *lsext_guess_at(const lsext_codepoint_guesses *guesses,
                                            lsext_registry registry, guint code)
{
    return lsext_map_get(guesses->meanings, LSEXT_KEY(registry, code, 0));
}

lsext_codepoint_guesses lsext_guess_codepoints(lsext_arena *arena, const GQueue *trials,
                                               const lsext_settings *settings)
{
    lsext_codepoint_guesses guesses = {
        .arena = arena, .settings = settings, .meanings = lsext_map_new(arena)};
    lsext_map *map = lsext_map_new(arena);
    GQueue by_code = G_QUEUE_INIT, by_context = G_QUEUE_INIT;
    LSEXT_EACH (const lsext_trial_stats, stats, trials) {
        if (!is_plausible(stats))
            continue;
        GQueue *group =
            has_structure(stats)
                ? lsext_map_ensure(arena, map, LSEXT_KEY(0, lsext_registry_of(stats), stats->code),
                                   sizeof *group, &by_code)
                : lsext_map_ensure(arena, map, LSEXT_KEY(1, stats->extension, stats->nlri_type),
                                   sizeof *group, &by_context);
        lsext_push(arena, group, stats);
    }
    LSEXT_EACH (const GQueue, candidates, &by_code)
        guess_by_structure(&guesses, candidates);
    LSEXT_EACH (const GQueue, group, &by_context) {
        lsext_extension tried_as = ((const lsext_trial_stats *)group->head->data)->extension;
        if (tried_as == LSEXT_FLEXE_SUBLINK_BIT)
            guess_sublink_bit(&guesses, group);
        else if (tried_as == LSEXT_QUEUE_DEPTH_TLV)
            guess_depth_and_length(&guesses, group);
        else
            guess_one_of(&guesses, group, tried_as, LSEXT_MEDIUM, "have 1 octet, beside a queue");
    }
    assign_meanings(&guesses);
    return guesses;
}
