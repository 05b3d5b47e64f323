/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Pairs an IS-IS event with the BGP-LS event that exports it. Nothing in an UPDATE says which LSP
 * caused it, so these rules are lsext's own: the same subject and value, close in time. */
#include "analysis/events/events.h"

/* After this long, an UPDATE with the same value is taken to have another cause. */
#define MAX_EXPORT_DELAY (60 * LSEXT_SECOND)
/* The speaker may get an LSP before the capture does. */
#define MAX_EXPORT_LEAD LSEXT_SECOND
#define MAX_CANDIDATES 256 /* events looked at for one match */
#define MAX_BACKLOG 32     /* exports that a speaker may be behind */

/* A hash that one change has in both databases. A compound's fields are left to is_same_edit. */
static guint32 signature_of(const lsext_event *event, const lsext_subject *subject)
{
    guint64 hash = lsext_hash_mix(LSEXT_HASH_SEED, subject->node->system->id);
    hash = lsext_hash_mix(hash, subject->to ? subject->to->system->id : 0);
    hash = lsext_hash_mix(hash, subject->topology);
    hash = lsext_hash_mix(hash, event->values->attribute);
    for (guint i = 0; i < lsext_key_words(event->values); i++)
        hash = lsext_hash_mix(hash, event->values->words[i]);
    bool is_compound = lsext_info_of(event->values)->type == LSEXT_TYPE_COMPOUND;
    return (guint32)lsext_hash_mix(hash, is_compound ? event->has_new
                                                     : lsext_hash_attr(lsext_new_value(event)));
}

static bool is_same_subject(const lsext_subject *a, const lsext_subject *b)
{
    return a->node->system->id == b->node->system->id &&
           a->node->domain->level == b->node->domain->level && !a->to == !b->to &&
           (!a->to ||
            (a->to->system->id == b->to->system->id &&
             lsext_match_descriptors(&a->descriptors, &b->descriptors) != LSEXT_MATCH_NONE));
}

static const lsext_attr *field_of(const lsext_attr *compound, lsext_attr_id attribute)
{
    return compound ? lsext_find_field(compound, attribute) : NULL;
}

static bool are_equal(const lsext_attr *a, const lsext_attr *b)
{
    return a && b ? lsext_order_attrs(a, b) == 0 : a == b;
}

/* For a compound, such as a member, FAD or SID: there is a field that both events change, and each
 * field that either changes ends up equal, unless one protocol does not carry it. */
static bool is_same_edit(const lsext_event *a, const lsext_event *b)
{
    if (a->kind != LSEXT_CHANGED || !a->has_new ||
        lsext_info_of(a->values)->type != LSEXT_TYPE_COMPOUND ||
        (are_equal(lsext_old_value(a), lsext_old_value(b)) &&
         are_equal(lsext_new_value(a), lsext_new_value(b))))
        return true;
    const lsext_event *both[] = {a, b};
    bool share_a_change = false;
    for (lsext_attr_id attribute = 0; attribute < LSEXT_ATTR_COUNT; attribute++) {
        const lsext_attr *now[2];
        guint changing = 0, carrying = 0;
        for (guint i = 0; i < 2; i++) {
            const lsext_attr *before = field_of(lsext_old_value(both[i]), attribute);
            now[i] = field_of(lsext_new_value(both[i]), attribute);
            changing += !are_equal(before, now[i]);
            carrying += before || now[i];
        }
        if (changing && carrying == 2 && !are_equal(now[0], now[1]) &&
            !(lsext_attr_table[attribute].flags & LSEXT_NOT_COMPARED))
            return false;
        share_a_change |= changing == 2;
    }
    return share_a_change;
}

typedef struct {
    const lsext_history *history;
    guint32 *partners;
    guint32 *earlier; /* for each event, the one before it with its database and signature */
    GHashTable *latest[LSEXT_DATABASES];
    gint64 last_session_loss; /* when routes last went with a session */
} pairing_ctx;

/* The latest event, from `at` back, that could be the same change as the one at `index`. */
static guint32 find_match(const pairing_ctx *ctx, guint32 index, guint32 at)
{
    const lsext_event *event = lsext_event_at(ctx->history, index);
    const lsext_subject *subject = lsext_subject_at(ctx->history, event->subject);
    gint64 earliest = event->microseconds -
                      (event->database == LSEXT_IN_BGPLS ? MAX_EXPORT_DELAY : MAX_EXPORT_LEAD);
    /* A new session's initial update is paired only with changes since the old session was lost. */
    if (event->cause == LSEXT_BY_INITIAL_UPDATE)
        earliest = MAX(earliest, ctx->last_session_loss);
    for (guint looked = 0; at && looked < MAX_CANDIDATES; at = ctx->earlier[at], looked++) {
        const lsext_event *other = lsext_event_at(ctx->history, at);
        if (other->microseconds < earliest)
            break;
        if (lsext_order_keys(other->values, event->values) == 0 &&
            is_same_subject(subject, lsext_subject_at(ctx->history, other->subject)) &&
            is_same_edit(event, other))
            return at;
    }
    return 0;
}

/* A speaker may skip a change that was soon undone, so an export is paired with the latest matching
 * change. If that one has an export already, the speaker was lagging: each earlier export then
 * moves back by one change, provided that all of them find a partner. */
static void find_partner(pairing_ctx *ctx, guint32 index, guint32 latest)
{
    guint32 events[MAX_BACKLOG], matches[MAX_BACKLOG];
    guint max_count =
        lsext_event_at(ctx->history, index)->database == LSEXT_IN_BGPLS ? MAX_BACKLOG : 1;
    guint count = 0;
    for (guint32 next = index; next; count++) {
        guint32 match = count < max_count ? find_match(ctx, next, latest) : 0;
        if (!match)
            return;
        events[count] = next;
        matches[count] = match;
        next = ctx->partners[match];
        latest = ctx->earlier[match];
    }
    for (guint i = 0; i < count; i++) {
        ctx->partners[events[i]] = matches[i];
        ctx->partners[matches[i]] = events[i];
    }
}

static void pair_event(pairing_ctx *ctx, guint32 index)
{
    const lsext_event *event = lsext_event_at(ctx->history, index);
    if (event->cause == LSEXT_BY_SESSION_LOSS) {
        ctx->last_session_loss = event->microseconds;
        return;
    }
    void *signature =
        GUINT_TO_POINTER(signature_of(event, lsext_subject_at(ctx->history, event->subject)));
    find_partner(ctx, index,
                 GPOINTER_TO_UINT(g_hash_table_lookup(ctx->latest[!event->database], signature)));
    GHashTable *own = ctx->latest[event->database];
    ctx->earlier[index] = GPOINTER_TO_UINT(g_hash_table_lookup(own, signature));
    g_hash_table_insert(own, signature, GUINT_TO_POINTER(index));
}

guint32 *lsext_pair_events(lsext_arena *arena, const lsext_history *history, lsext_event_list order)
{
    for (guint i = 0; i < LSEXT_DATABASES; i++) {
        const lsext_recorder *recorder = &history->recorders[i];
        if (!recorder->tracker ||
            !(recorder->tracker->changes || recorder->prefix_differ->owners.length))
            return NULL;
    }
    pairing_ctx ctx = {.history = history,
                       .last_session_loss = G_MININT64,
                       .partners = lsext_alloc(arena, history->events->len * sizeof(guint32))};

    ctx.earlier = g_new0(guint32, history->events->len);
    for (guint i = 0; i < LSEXT_DATABASES; i++)
        ctx.latest[i] = g_hash_table_new(NULL, NULL);
    LSEXT_FOR (const guint32, index, order)
        if (lsext_event_at(history, *index)->subject)
            pair_event(&ctx, *index);
    for (guint i = 0; i < LSEXT_DATABASES; i++)
        g_hash_table_unref(ctx.latest[i]);
    g_free(ctx.earlier);

    /* A router that is merely seen for the first time in both databases did not change then, so its
     * events are not paired. After End-of-RIB (RFC 4724, 2), though, it is new to the speaker
     * too. */
    for (guint32 index = 1; index < history->events->len; index++) {
        guint32 other = ctx.partners[index];
        const lsext_event *event = lsext_event_at(history, index);
        if (other && event->cause != LSEXT_BY_UPDATE &&
            event->transition == LSEXT_ROUTER_FIRST_UP &&
            lsext_event_at(history, other)->transition == LSEXT_ROUTER_FIRST_UP)
            ctx.partners[index] = ctx.partners[other] = 0;
    }
    return ctx.partners;
}
