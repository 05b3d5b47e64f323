/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report `router`: all that one router or LAN advertises. */
#include "analysis/routing/router_lookup.h"
#include "report/router/rows.h"

#define LSP_HEADER_SIZE 27 /* ISO 10589, 9.8 */

/* With a time in at=, that may be later than the last frame before it. */
static gint64 now_of(const lsext_report_input *input)
{
    const lsext_model *model = input->model;
    const lsext_cutoff *at = &input->request->at;
    if (!(input->request->given & LSEXT_OPTION_AT) || at->frame || model->clock.has_jumped)
        return model->end.microseconds;
    gint64 last = (model->clock.latest - model->clock.origin) / 1000;
    return MAX(model->end.microseconds, MIN(at->microseconds, last));
}

static void put_level(lsext_value *levels, lsext_router_ctx *ctx, const lsext_node *node,
                      const lsext_ls_data *ls_data, const lsext_prefix_table *table)
{
    lsext_arena *arena = levels->arena;
    lsext_router_level *level = LSEXT_NEW(arena, lsext_router_level);
    *level = (lsext_router_level){ctx, node, &ls_data->advertisements, table->of_node[node->index],
                                  G_QUEUE_INIT};
    LSEXT_EACH (const lsext_advertisement, adv, level->advertisements)
        if (ctx->is_isis)
            lsext_split_tlvs(ctx, arena, adv, "lsp", lsext_bytes_after(adv->bytes, LSP_HEADER_SIZE),
                             &level->tlvs);
        else if (adv->is_node_nlri)
            lsext_split_tlvs(ctx, arena, adv, "node", adv->bytes, &level->tlvs);

    lsext_value *row = lsext_put_object(levels, NULL);
    lsext_put_domain(row, node->domain);
    row->shown = lsext_get(row, "domain")->text;
    lsext_put_node_rows(row, level);
    lsext_put_link_rows(row, level);
    lsext_put_member_rows(row, level);
    lsext_put_prefix_rows(row, level);
    if (ctx->is_isis && !lsext_is_pseudonode(node->system))
        lsext_list_prefix_subtlvs(level);
    lsext_put_frames(row, &node->frames);
    lsext_list_unshown(ctx, &level->tlvs);
}

static void put_levels(lsext_value *root, lsext_router_ctx *ctx, const lsext_system *system,
                       const lsext_prefix_table *table)
{
    lsext_database *database = ctx->input->database;
    lsext_value *levels = lsext_put_array(root, "levels");
    GQueue domains = G_QUEUE_INIT;
    database->kind->read_ls_data(database, system->id, root->arena, &domains);
    LSEXT_EACH (const lsext_node, node, &system->nodes)
        LSEXT_EACH (const lsext_ls_data, ls_data, &domains)
            if (ls_data->advertisements.length &&
                !lsext_order_domains(&ls_data->domain, node->domain))
                put_level(levels, ctx, node, ls_data, table);
}

static const char *status_of(const lsext_departure *departure)
{
    static const char *const names[] = {[LSEXT_PURGED] = "purged",
                                        [LSEXT_PURGED_BY_SNP] = "purged",
                                        [LSEXT_EXPIRED] = "expired",
                                        [LSEXT_WITHDRAWN] = "withdrawn",
                                        [LSEXT_SESSION_LOST] = "withdrawn"};
    return names[departure->kind];
}

static void put_gone(lsext_value *root, const lsext_clock *clock, const lsext_departure *departure)
{
    if (!departure) {
        lsext_put_string(root, "gone", NULL);
        return;
    }
    lsext_value *gone = lsext_put_object(root, "gone");
    lsext_text date_time = lsext_clock_text(clock, departure->at.microseconds);
    lsext_put_number(gone, "frame", departure->at.frame);
    lsext_put_number(gone, "time", (double)departure->at.microseconds / LSEXT_SECOND);
    lsext_put_string(gone, "date_time",
                     *date_time.text ? lsext_strdup(root->arena, date_time.text) : NULL);
}

static void put_status(lsext_value *root, const lsext_router_ctx *ctx, const lsext_system *system,
                       const lsext_departure *departure)
{
    const lsext_report_input *input = ctx->input;
    bool has_expired;
    const char *message = lsext_put_fragment_rows(root, ctx, &has_expired);
    if (departure)
        message = lsext_printf(
            root->arena, "%s%s",
            lsext_departure_text(input->ted->departures, input->database, departure, root->arena),
            system->is_in_db ? ". The speaker has left some of its links behind" : "");
    lsext_put_string(root, "status",
                     departure     ? status_of(departure)
                     : has_expired ? "expired"
                                   : "present");
    lsext_put_string(root, "message", message);
    put_gone(root, &input->model->clock, departure);
    lsext_frames frames = {0};
    lsext_frames_join(root->arena, &frames, &system->frames);
    lsext_frames_add(root->arena, &frames, departure ? departure->at.frame : 0);
    lsext_put_frames(root, &frames);
}

/* The router under the name that it had, since the TED has forgotten that, or all of it. */
static const lsext_system *system_of(const lsext_report_input *input,
                                     const lsext_departure *departure)
{
    lsext_system *system = lsext_copy_system(input, departure->id, input->arena);
    system->hostname = departure->hostname;
    system->name = departure->hostname ? departure->hostname : system->name;
    return system;
}

static void build(const lsext_report_input *input, lsext_value *root)
{
    const char *name = input->request->source;
    const lsext_system *system = lsext_find_router_or_lan(input->ted, name, input->error);
    const lsext_departure *departure =
        lsext_find_departure(input->ted, system ? system->id_text : name, input->arena);
    if (departure)
        system = system_of(input, departure);
    if (!system)
        return;
    g_string_truncate(input->error, 0);

    lsext_sender_id sender = lsext_system_sender(system->id);
    lsext_router_ctx *ctx = LSEXT_NEW(input->arena, lsext_router_ctx);
    *ctx = (lsext_router_ctx){.input = input,
                              .id = system->id,
                              .is_isis = input->database == &input->model->lsdb.database,
                              .settings = lsext_settings_for(input->model->settings, &sender),
                              .now = now_of(input),
                              .unshown_by_kind = lsext_map_new(input->arena)};
    if (!ctx->is_isis)
        ctx->routes = lsext_map_get(input->model->adj_ribs.origin_by_id, LSEXT_KEY(ctx->id, 0, 0));
    const lsext_prefix_table *table = lsext_model_prefixes(input->model, input->area_set);
    lsext_put_system(root, "node", system);
    lsext_put_boolean(root, "pseudonode", lsext_is_pseudonode(system));
    lsext_put_nlri_keys(root, ctx);
    put_levels(root, ctx, system, table);
    put_status(root, ctx, system, departure);
    lsext_list_prefix_attributes(ctx);
    lsext_put_unshown(root, ctx);
    lsext_put_boolean(root, "complete", table->is_complete);
    lsext_value *notes = lsext_put_array(root, "notes");
    LSEXT_EACH (const lsext_finding, note, &table->notes.list)
        lsext_put_finding(notes, note);
}

const lsext_report lsext_router_report = {.name = "router",
                                          .title = "Router",
                                          .summary = "all that one router advertises",
                                          .parts = LSEXT_KEEP_TED | LSEXT_KEEP_PREFIXES,
                                          .routers = 1,
                                          .is_about_router = true,
                                          .options = LSEXT_DATABASE_OPTIONS,
                                          .reads = LSEXT_READS_TED,
                                          .notes_gaps = true,
                                          .build = build,
                                          .print = lsext_print_router};
