/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A router's LSP fragments, with their sequence numbers and ages. */
#include "report/router/rows.h"

/* The fragments of an extended LSP set are its originating system's too (RFC 5311, 4.1). */
static bool is_of(const lsext_lsdb *lsdb, const lsext_lsdb_entry *entry, lsext_node_id id)
{
    const lsext_node_id *originating_system =
        lsext_map_get(lsdb->originating_systems, LSEXT_KEY(entry->id.node, 0, 0));
    return entry->id.node == id || (originating_system && *originating_system == id);
}

static bool is_gone(const lsext_lsdb_entry *entry)
{
    return entry->is_gone || (entry->lsp && !entry->lsp->lifetime);
}

static const lsext_lsdb_entry *fragment_0(const lsext_router_ctx *ctx, const lsext_lsp_id *of,
                                          lsext_node_id node)
{
    return g_tree_lookup(ctx->input->model->lsdb.by_id, &(lsext_lsp_id){of->domain, node, 0});
}

/* No fragment counts without fragment 0 (ISO 10589, 7.2.5), and no extended LSP set while its
 * router is overloaded (RFC 5311, 6.3). */
static bool is_used(const lsext_router_ctx *ctx, const lsext_lsdb_entry *entry)
{
    const lsext_lsdb_entry *of_set = fragment_0(ctx, &entry->id, entry->id.node);
    const lsext_lsdb_entry *own = fragment_0(ctx, &entry->id, ctx->id);
    if (own && own != of_set && (is_gone(own) || (own->lsp && own->lsp->is_overloaded)))
        return false;
    return entry->lsp && !is_gone(entry) && !entry->predates_restart &&
           !(of_set && is_gone(of_set));
}

static const char *state_of(const lsext_router_ctx *ctx, const lsext_lsdb_entry *entry)
{
    const lsext_lsp *lsp = entry->lsp;
    if (is_gone(entry))
        return lsp && lsp->lifetime && entry->listed_frame != entry->gone_at.frame ? "expired"
                                                                                   : "purged";
    if (!lsp)
        return "missing";
    if (!is_used(ctx, entry))
        return "unused";
    if (lsext_lsdb_is_outdated(entry))
        return "outdated";
    return lsext_end_of_lifetime(lsp) <= ctx->now ? "expired" : "live";
}

static void put_seconds(lsext_value *row, const char *key, bool is_known, gint64 microseconds)
{
    guint32 seconds = (guint32)CLAMP(microseconds / LSEXT_SECOND, 0, G_MAXUINT32);
    lsext_put_optional(row, key, (lsext_optional){is_known, seconds})->shown =
        is_known ? lsext_printf(row->arena, "%u s", seconds) : NULL;
}

static void put_hex(lsext_value *row, const char *key, bool is_known, guint32 value, int digits)
{
    lsext_put_optional(row, key, (lsext_optional){is_known, value})->shown =
        is_known ? lsext_printf(row->arena, "0x%0*x", digits, value) : NULL;
}

static const lsext_value *put_fragment(lsext_value *rows, const lsext_router_ctx *ctx,
                                       const lsext_lsdb_entry *entry)
{
    static const lsext_lsp none;
    const lsext_lsp_id *id = &entry->id;
    const lsext_lsp *lsp = entry->lsp ? entry->lsp : &none;
    lsext_value *row = lsext_put_object(rows, NULL);
    lsext_put_string(row, "lsp_id",
                     lsext_printf(row->arena, "%s.%02x-%02x",
                                  lsext_node_text(id->node >> 8 << 8).text, (guint8)id->node,
                                  id->fragment));
    lsext_put_domain(row, &id->domain);
    lsext_put_number(row, "fragment", id->fragment);
    lsext_put_string(row, "state", state_of(ctx, entry));
    put_hex(row, "sequence", entry->lsp, lsp->sequence, 8);
    put_hex(row, "checksum", entry->lsp, lsp->checksum, 4);
    lsext_put_optional(row, "length", (lsext_optional){lsp->pdu.captured > 0, lsp->pdu.captured});
    put_seconds(row, "lifetime", entry->lsp, lsp->lifetime * LSEXT_SECOND);
    put_seconds(row, "age", entry->lsp, ctx->now - lsp->at.microseconds);
    /* A router counts whole seconds down, so one that has begun is still left. */
    put_seconds(row, "remaining", entry->lsp,
                is_gone(entry) ? 0 : lsext_end_of_lifetime(lsp) - ctx->now + LSEXT_SECOND - 1);
    guint32 frames[] = {entry->lsp ? lsp->at.frame : entry->listed_frame,
                        entry->is_gone ? entry->gone_at.frame : 0};
    lsext_put_frames(row, &(lsext_frames){frames[1] ? 2 : frames[0] != 0, frames});
    return row;
}

const char *lsext_put_fragment_rows(lsext_value *root, const lsext_router_ctx *ctx,
                                    bool *has_expired)
{
    const lsext_model *model = ctx->input->model;
    lsext_value *rows = lsext_put_array(root, "fragments");
    const lsext_lsp *first = NULL;     /* to expire */
    guint expired = 0, zeros[2] = {0}; /* live ones, and expired */
    for (GTreeNode *at = g_tree_node_first(model->lsdb.by_id); at && ctx->is_isis;
         at = g_tree_node_next(at)) {
        const lsext_lsdb_entry *entry = g_tree_node_value(at);
        if (!is_of(&model->lsdb, entry, ctx->id))
            continue;
        const char *state = lsext_get(put_fragment(rows, ctx, entry), "state")->text;
        if (!is_used(ctx, entry))
            continue;
        bool is_expired = g_str_equal(state, "expired");
        expired += is_expired;
        zeros[is_expired] += entry->id.fragment == 0 && entry->id.node == ctx->id;
        if (is_expired &&
            (!first || lsext_end_of_lifetime(entry->lsp) < lsext_end_of_lifetime(first)))
            first = entry->lsp;
    }
    *has_expired = zeros[1] && !zeros[0];
    if (!first)
        return NULL;
    return lsext_printf(root->arena,
                        "%s of frame %u expired at %s%s, and the capture has no purge or refresh. "
                        "What expired is still shown, and other reports still use it",
                        lsext_lsp_subject(&first->id).text, first->at.frame,
                        lsext_moment_text(&model->clock, lsext_end_of_lifetime(first)).text,
                        expired > 1 ? lsext_text_of(", as did %u more by now", expired - 1).text
                                    : "");
}
