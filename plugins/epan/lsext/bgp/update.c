/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Applies an UPDATE to its speaker's Adj-RIB. */
#include "bgp/messages.h"
#include "bgp/update_validate.h"
#include "bgpls/ls_data.h"
#include "tree/silent.h"

typedef struct {
    const lsext_peer_message *received;
    lsext_model *model;
    const lsext_settings *settings; /* the speaker's */
    lsext_adj_rib *adj_rib;
    lsext_validated_update validated;
    guint queue_count;         /* of its Queue-Link NLRIs */
    const lsext_queue *queue;  /* the last of them */
    bool has_checked_overflow; /* here, so the decoder's own finding would be a repeat */
    bool may_hide_queue_data;  /* has an unknown NLRI, or a queue that lacks a part */
} update_ctx;

static const lsext_address *speaker_of(const lsext_peer_message *received)
{
    return &received->session->id.endpoints[received->end];
}

static void note_error(const update_ctx *update, const char *part, const char *error)
{
    lsext_findings *losses = &update->model->adj_ribs.losses;
    lsext_finding_add_frame(
        losses,
        lsext_add_finding(losses, LSEXT_CHECK_UPDATE_MALFORMED, LSEXT_NOTE, "%s from %s %s", part,
                          lsext_address_text(speaker_of(update->received)).text, error),
        update->received->message.frame);
}

static const char *subject_of(const update_ctx *update, const lsext_queue *queue,
                              lsext_arena *arena)
{
    const char *text = queue ? lsext_queue_text(arena, &queue->name) : NULL;
    return text ? text
                : lsext_printf(arena, "UPDATE from %s",
                               lsext_address_text(speaker_of(update->received)).text);
}

static lsext_bgp_route *add_route(lsext_model *model, const lsext_route_key *key,
                                  lsext_queue *queue, lsext_node_id system)
{
    lsext_bgp_route *route = lsext_add_route(&model->adj_ribs, key, queue, system);
    if (!route)
        lsext_model_exceeds(model, G_STRINGIFY(LSEXT_MAX_ROUTES) " BGP-LS routes");
    return route;
}

static lsext_bgp_route *ensure_queue_route(const update_ctx *update, const lsext_route_key *key)
{
    lsext_model *model = update->model;
    lsext_bgp_route *route = lsext_find_route(&model->adj_ribs, key);
    lsext_queue_name name;
    if (route || !lsext_read_queue_name(update->settings, key, &model->queues.arena, &name))
        return route;
    lsext_queue *queue = lsext_queues_add(&model->queues, &name, update->received->message.frame);
    if (!queue) {
        lsext_model_exceeds(model, G_STRINGIFY(LSEXT_MAX_QUEUES) " queues");
        return NULL;
    }
    route = add_route(model, key, queue, 0);
    if (route)
        queue->name.nlri = route->key.nlri;
    return route;
}

static void announce_queue(update_ctx *update, lsext_bgp_route *route)
{
    const lsext_peer_message *received = update->received;
    lsext_model *model = update->model;
    lsext_queue_announcement announcement = {
        update->adj_rib,
        lsext_read_queue_attributes(update->settings, &update->validated.attribute),
        received->message.frame, received->message.at, received->is_past};
    if (!received->is_past)
        lsext_adj_rib_put(&model->adj_ribs, update->adj_rib, route, NULL, announcement.frame,
                          announcement.at);
    update->may_hide_queue_data |= !announcement.sent.depth.known ||
                                   !announcement.sent.length.known ||
                                   !announcement.sent.precedence.known;
    update->has_checked_overflow = update->validated.attribute.data != NULL;
    if (!lsext_queue_announce(&model->queues, route->queue, &announcement) ||
        !(model->parts & LSEXT_KEEP_VIOLATIONS))
        return;
    lsext_arena scratch = {0};
    lsext_optional depth =
        announcement.sent.depth.known ? announcement.sent.depth : route->queue->attributes.depth;
    lsext_violation overflow =
        lsext_overflow_violation(&scratch, announcement.sent.length.value, depth.value);
    lsext_findings_note_frame(&model->violations, &overflow,
                              subject_of(update, route->queue, &scratch), announcement.frame);
    lsext_arena_clear(&scratch);
}

static void apply_queue(update_ctx *update, const lsext_route_key *key, bool is_announced)
{
    lsext_bgp_route *route = ensure_queue_route(update, key);
    update->may_hide_queue_data |= !route || !route->queue->name.id.known;
    if (!route)
        return;
    update->model->queue_nlris_seen++;
    update->queue_count++;
    update->queue = route->queue;
    if (is_announced)
        announce_queue(update, route);
    else if (!update->received->is_past)
        lsext_adj_rib_remove(&update->model->adj_ribs, update->adj_rib, route,
                             update->received->message.at);
}

/* For a Node, Link or Prefix NLRI. A malformed one is discarded alone (RFC 9552, 8.2.2). It is
 * noted even if no TED is kept, so that a report's notes do not depend on the other reports. */
static lsext_bgp_route *add_ted_route(const update_ctx *update, const lsext_route_key *key)
{
    lsext_nlri nlri;
    lsext_read_nlri(&key->nlri, key->family == LSEXT_FAMILY_VPN, 0, NULL, &nlri);
    if (nlri.error) {
        if (key->is_prefix_copy || nlri.type <= LSEXT_BGPLS_NLRI_LINK) /* once, for two routes */
            note_error(update, "An NLRI", lsext_text_of("%s, and is left out", nlri.error).text);
        return NULL;
    }
    if (!(update->model->parts & (key->is_prefix_copy ? LSEXT_KEEP_PREFIXES : LSEXT_KEEP_TED)))
        return NULL;
    if (!key->is_prefix_copy && lsext_is_ospf(&nlri) && nlri.local.area.known)
        lsext_adj_ribs_note_area_id(&update->model->adj_ribs, update->received->message.at);
    const lsext_nlri_node *nodes[] = {&nlri.local, &nlri.remote};
    for (guint i = 0; i < G_N_ELEMENTS(nodes); i++)
        if ((nodes[i]->id & LSEXT_FOREIGN_ID) && (guint8)nodes[i]->id)
            lsext_adj_ribs_name(&update->model->adj_ribs, nodes[i]->id,
                                lsext_router_id_text(nodes[i]->router_id).text);
    return add_route(update->model, key, NULL, nlri.local.id);
}

static void apply_route(const update_ctx *update, const lsext_route_key *key, bool is_announced)
{
    const lsext_bgp_message *message = &update->received->message;
    const lsext_bytes *attribute = &update->validated.attribute;
    lsext_adj_ribs *adj_ribs = &update->model->adj_ribs;
    lsext_bgp_route *route = lsext_find_route(adj_ribs, key);
    if (!route && is_announced)
        route = add_ted_route(update, key);
    if (route && is_announced)
        lsext_adj_rib_put(adj_ribs, update->adj_rib, route, attribute->captured ? attribute : NULL,
                          message->frame, message->at);
    else if (route)
        lsext_adj_rib_remove(adj_ribs, update->adj_rib, route, message->at);
}

static void apply_nlri(const update_ctx *update, lsext_route_key key, guint type, bool is_announced)
{
    bool is_sid = type == LSEXT_BGPLS_NLRI_SRV6_SID;
    update->model->adj_ribs.nlris_seen += !is_sid;
    if (update->received->is_past)
        return;
    if (!is_sid)
        apply_route(update, &key,
                    is_announced && (type <= LSEXT_BGPLS_NLRI_LINK ||
                                     lsext_ted_needs_prefix(&update->validated.attribute)));
    key.is_prefix_copy = true;
    if (type > LSEXT_BGPLS_NLRI_LINK)
        apply_route(update, &key, is_announced);
}

static void apply_list(update_ctx *update, const lsext_ls_attribute *list, bool is_announced)
{
    const lsext_bytes *bytes = &update->received->message.bytes;
    lsext_span rest = list->content;
    lsext_tlv tlv = {0};
    while (lsext_next_nlri(bytes, list->has_path_ids, &rest, &tlv) && !lsext_tlv_overruns(&tlv)) {
        lsext_route_key key = {.nlri = {bytes->data + tlv.start, tlv.value.end - tlv.start},
                               .family = list->has_rd ? LSEXT_FAMILY_VPN : LSEXT_FAMILY_PLAIN};
        if (list->has_path_ids)
            key.path_id =
                (lsext_optional){true, (guint32)lsext_uint(bytes, tlv.start - LSEXT_PATH_ID_SIZE,
                                                           LSEXT_PATH_ID_SIZE)};
        if (lsext_is_queue_nlri(update->settings, tlv.type))
            apply_queue(update, &key, is_announced);
        else if ((tlv.type >= LSEXT_BGPLS_NLRI_NODE && tlv.type <= LSEXT_BGPLS_NLRI_IPV6_PREFIX) ||
                 tlv.type == LSEXT_BGPLS_NLRI_SRV6_SID)
            apply_nlri(update, key, tlv.type, is_announced);
        else
            update->may_hide_queue_data = true;
    }
    /* An NLRI that overruns its list makes a router reset the session or disable the family
     * (RFC 7606, 3 j and 5.3). lsext keeps the NLRIs before it. */
    if (!update->validated.is_treated_as_withdrawal &&
        (rest.offset != rest.end || lsext_tlv_overruns(&tlv)))
        note_error(update, "An UPDATE",
                   "has NLRIs whose lengths do not add up, so the last are left out");
}

static void apply(update_ctx *update)
{
    const lsext_validated_update *validated = &update->validated;
    /* RFC 4271, 4.3: an UPDATE that both withdraws and announces a route announces it. */
    apply_list(update, &validated->unreach, false);
    apply_list(update, &validated->reach, !validated->is_treated_as_withdrawal);
    if (validated->reach.start) {
        update->adj_rib->has_announced = true;
    } else if (!lsext_span_size(validated->unreach.content) &&
               !validated->is_treated_as_withdrawal && !update->received->is_past) {
        /* An empty MP_UNREACH_NLRI is the End-of-RIB marker (RFC 4724, 2), at which the routes that
         * are still stale are removed (RFC 4724, 4.2). */
        lsext_family_rib *rib =
            &update->adj_rib
                 ->ribs[validated->unreach.has_rd ? LSEXT_FAMILY_VPN : LSEXT_FAMILY_PLAIN];
        rib->has_end_of_rib = true;
        lsext_rib_remove_stale(&update->model->adj_ribs, rib, update->received->message.at);
    }
}

/* The queues are a history, so the notes last. */
static void note_unread(lsext_model *model, const lsext_record *record)
{
    lsext_findings *notes = &model->unread_of_queues;
    LSEXT_EACH (const lsext_unread_element, unread, &record->unread)
        lsext_finding_add_frame(
            notes, lsext_add_unread_note(notes, unread, lsext_sender_text(&record->sender).text),
            record->at.frame);
}

/* Runs the decoders for the rules that the UPDATE breaks, its undecoded elements and its trials. */
static void check_update(const update_ctx *update)
{
    lsext_model *model = update->model;
    const lsext_bgp_message *message = &update->received->message;
    lsext_span whole = {0, message->size};
    if (!(model->parts & (LSEXT_KEEP_VIOLATIONS | LSEXT_KEEP_TRIALS)) &&
        !((model->parts & LSEXT_KEEP_QUEUES) && update->may_hide_queue_data))
        return;
    lsext_arena arena = {0};
    lsext_record record = {.at = {message->frame, message->at.microseconds},
                           .sender = lsext_speaker_sender(speaker_of(update->received)),
                           .arena = &arena};
    lsext_decode decode = lsext_silent_decode(message->bytes, update->settings, &record);
    decode.rulings = update->validated.rulings;
    decode.discovering = model->parts & LSEXT_KEEP_TRIALS;
    lsext_update_decode(&decode, whole);
    if (update->may_hide_queue_data)
        note_unread(model, &record);
    if (update->has_checked_overflow)
        lsext_forget_overflow(&record);
    const lsext_queue *only_queue = update->queue_count == 1 ? update->queue : NULL;
    lsext_model_add(model, &record,
                    record.violations.length ? subject_of(update, only_queue, &arena) : NULL);
    lsext_arena_clear(&arena);
}

/* For an UPDATE that is not cut short. */
static void read_whole(update_ctx *update)
{
    const lsext_peer_message *received = update->received;
    if (update->validated.error &&
        (update->validated.is_bgp_ls || received->session->carries_bgp_ls))
        note_error(update, "An UPDATE", update->validated.error);
    if (!update->validated.is_bgp_ls)
        return;
    update->model->adj_ribs.reader = &lsext_bgpls_reader;
    update->adj_rib = lsext_adj_rib_of(&update->model->sessions, received->session, received->end,
                                       received->stage, received->message.at);
    if (update->adj_rib)
        apply(update);
    else
        lsext_model_exceeds(update->model,
                            G_STRINGIFY(LSEXT_MAX_ADJ_RIBS) " tables of BGP-LS speakers");
}

bool lsext_read_update(const lsext_peer_message *received)
{
    lsext_session *session = received->session;
    lsext_sender_id speaker = lsext_speaker_sender(speaker_of(received));
    const lsext_settings *settings = lsext_settings_for(received->model->settings, &speaker);
    const lsext_rulings *rulings = &settings->rulings;
    bool is_whole = received->message.bytes.captured == received->message.size;
    update_ctx update = {.received = received,
                         .model = received->model,
                         .settings = settings,
                         .validated.rulings = *rulings};
    if (is_whole)
        update.validated =
            lsext_validate_update(&received->message.bytes, rulings, &session->opens[received->end],
                                  &session->opens[!received->end]);
    bool announces = update.validated.reach.start != 0;
    session->has_announced[received->end] |= announces;
    if (lsext_is_selected_speaker(received->model, speaker_of(received))) {
        if (is_whole)
            read_whole(&update);
        check_update(&update);
    }
    return announces;
}
