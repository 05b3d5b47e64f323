/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report `queues`: each queue's last and peak length. */
#include "report/common/rows.h"

#include "base/format.h"

typedef struct {
    lsext_model *model;
    lsext_database *databases[2]; /* to find host names in, the preferred one first */
    lsext_arena *arena;
    lsext_map *hostnames;
    lsext_map *text_counts; /* how many rows would look alike with each link text */
} queues_ctx;

/* Reads one router's link-state data, which costs far less than building the TED. */
static const char *hostname_in(lsext_database *database, lsext_node_id id, lsext_arena *arena)
{
    lsext_arena scratch = {0};
    GQueue nodes = G_QUEUE_INIT;
    const char *hostname = NULL;
    database->kind->read_ls_data(database, id, &scratch, &nodes);
    LSEXT_EACH (const lsext_ls_data, node, &nodes)
        LSEXT_EACH (const lsext_advertisement, adv, &node->advertisements)
            if (!hostname && adv->hostname)
                hostname = lsext_strdup(arena, adv->hostname);
    lsext_arena_clear(&scratch);
    return hostname;
}

static const char *hostname_of(const queues_ctx *ctx, lsext_node_id id)
{
    struct {
        bool is_known;
        const char *text;
    } *name = lsext_map_ensure(ctx->arena, ctx->hostnames, LSEXT_KEY(id, 0, 0), sizeof *name, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(ctx->databases) && !name->is_known && !name->text; i++)
        name->text = hostname_in(ctx->databases[i], id, ctx->arena);
    name->is_known = true;
    return name->text;
}

static void put_router(const queues_ctx *ctx, lsext_value *row, const char *key,
                       const char *hostname_key, const lsext_queue_end *end)
{
    const char *hostname = end->id_text ? hostname_of(ctx, end->id) : NULL;
    lsext_put_string(row, key, end->id_text)->shown = hostname;
    lsext_put_string(row, hostname_key, hostname);
}

static const char *address_text(lsext_arena *arena, const lsext_address *known)
{
    return known ? lsext_strdup(arena, lsext_address_text(known).text) : NULL;
}

/* How much detail a link text has. */
enum {
    PLAIN,
    WITH_DOMAIN,
    WITH_NUMBER
};

/* What tells the queue's link from a parallel one, and its NLRI from others of that link. */
static const char *link_text(lsext_arena *arena, const lsext_queue *queue, guint detail)
{
    const lsext_queue_name *name = &queue->name;
    const lsext_address *local = lsext_end_address(&name->descriptors.local);
    GString *text = g_string_new(NULL);
    if (local)
        g_string_append_printf(text, " %s", lsext_address_text(local).text);
    if (name->descriptors.local.has_id)
        g_string_append_printf(text, " ID %u", name->descriptors.local.id);
    if (name->rd)
        g_string_append_printf(text, " RD %s", name->rd);
    if (name->path_id.known)
        g_string_append_printf(text, " path %u", name->path_id.value);
    if (detail >= WITH_DOMAIN) {
        lsext_domain_id domain = name->domain;
        domain.rd = 0;
        g_string_append_printf(text, " %s", lsext_domain_text(domain).text);
        if (name->topology)
            g_string_append_printf(text, " topology %u", name->topology);
    }
    if (detail >= WITH_NUMBER)
        g_string_append_printf(text, " NLRI %u", queue->index + 1);
    /* The + 1 skips the leading space. */
    return lsext_keep_string(arena, text->len ? text : g_string_append(text, " -")) + 1;
}

static guint *count_of_text(const queues_ctx *ctx, const lsext_queue *queue, const char *link)
{
    const lsext_queue_name *name = &queue->name;
    lsext_key key =
        LSEXT_KEY(name->from.id, name->to.id, (guint64)name->id.value << 32 | g_str_hash(link));
    return lsext_map_ensure(ctx->arena, ctx->text_counts, key, sizeof(guint), NULL);
}

/* For each queue, the link text with the least detail that tells its row from all others. */
static const char **link_texts(const queues_ctx *ctx)
{
    const GQueue *queues = &ctx->model->queues.list;
    const char **texts = lsext_alloc(ctx->arena, queues->length * sizeof *texts);
    for (guint detail = PLAIN; detail <= WITH_NUMBER; detail++) {
        LSEXT_EACH (const lsext_queue, queue, queues) {
            const char **text = &texts[queue->index];
            if (*text && *count_of_text(ctx, queue, *text) == 1)
                continue;
            *text = link_text(ctx->arena, queue, detail);
            ++*count_of_text(ctx, queue, *text);
        }
    }
    return texts;
}

static void put_name(const queues_ctx *ctx, lsext_value *row, const lsext_queue_name *name,
                     const char *link)
{
    lsext_arena *arena = ctx->arena;
    put_router(ctx, row, "node", "node_hostname", &name->from);
    put_router(ctx, row, "neighbor", "neighbor_hostname", &name->to);
    lsext_put_link_id(row, "local_id", &name->descriptors.local)->shown = link;
    lsext_put_link_id(row, "remote_id", &name->descriptors.remote);
    lsext_put_string(row, "local_address",
                     address_text(arena, lsext_end_address(&name->descriptors.local)));
    lsext_put_string(row, "remote_address",
                     address_text(arena, lsext_end_address(&name->descriptors.remote)));
    lsext_put_number(row, "topology", name->topology);
    lsext_put_number(row, "protocol_id", name->protocol_id);
    lsext_put_optional(row, "level", (lsext_optional){name->domain.level != 0, name->domain.level});
    lsext_put_integer(row, "instance", name->domain.instance);
    guint32 area = GUINT32_TO_BE(name->area.value);
    lsext_address dotted = lsext_address_of((const guint8 *)&area, sizeof area);
    lsext_put_string(row, "area", address_text(arena, name->area.known ? &dotted : NULL));
    lsext_put_optional(row, "as", name->from.as);
    lsext_put_optional(row, "bgp_ls_id", name->from.bgp_ls_id);
    lsext_put_string(row, "rd", name->rd);
    lsext_put_optional(row, "path_id", name->path_id);
    lsext_put_string(row, "nlri", lsext_hex_text(arena, name->nlri));
    lsext_put_optional(row, "id", name->id);
}

static int order_addresses(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(lsext_address));
}

static void put_speakers(lsext_value *row, const char *key, const lsext_queue *queue,
                         bool includes_past)
{
    GArray *all = g_array_new(FALSE, FALSE, sizeof(lsext_address));
    LSEXT_EACH (const lsext_queue_source, source, &queue->sources)
        if (source->holds || includes_past)
            g_array_append_val(all, source->adj_rib->speaker);
    g_array_sort(all, order_addresses);
    lsext_value *speakers = lsext_put_array(row, key);
    for (guint i = 0; i < all->len; i++) {
        const lsext_address *speaker = &g_array_index(all, lsext_address, i);
        if (i == 0 || order_addresses(speaker - 1, speaker) != 0)
            lsext_put_string(speakers, NULL, address_text(row->arena, speaker));
    }
    g_array_unref(all);
}

static void put_state(lsext_value *row, const lsext_queue *queue)
{
    lsext_put_optional(row, "depth", queue->attributes.depth);
    lsext_put_optional(row, "precedence", queue->attributes.precedence);
    lsext_put_optional(row, "length", queue->attributes.length);
    lsext_put_optional(row, "peak_length", queue->peak_length);
    lsext_put_integer(row, "overflows", queue->overflows);
    lsext_put_integer(row, "announcements", queue->announcements);
    lsext_put_boolean(row, "withdrawn", queue->withdrawn);
    put_speakers(row, "speakers", queue, queue->withdrawn);
    put_speakers(row, "announced_by", queue, true);
    guint32 numbers[] = {queue->first_frame, queue->peak_frame, queue->last_announced_frame,
                         queue->last_frame};
    lsext_frames frames = {0};
    for (guint i = 0; i < G_N_ELEMENTS(numbers); i++)
        lsext_frames_add(row->arena, &frames, numbers[i]);
    lsext_put_frames(row, &frames);
}

static void build(const lsext_report_input *input, lsext_value *root)
{
    lsext_database *isis = &input->model->lsdb.database, *bgpls = &input->model->adj_ribs.database;
    queues_ctx ctx = {input->model,
                      {input->database, input->database == isis ? bgpls : isis},
                      input->arena,
                      lsext_map_new(input->arena),
                      lsext_map_new(input->arena)};
    const char **links = link_texts(&ctx);
    lsext_value *queues = lsext_put_array(root, "queues");
    LSEXT_EACH (const lsext_queue, queue, &input->model->queues.list) {
        lsext_value *row = lsext_put_object(queues, NULL);
        put_name(&ctx, row, &queue->name, links[queue->index]);
        put_state(row, queue);
    }
}

static void print(GString *out, const lsext_value *root)
{
    static const lsext_column columns[] = {
        {"Router", "node"},
        {"Neighbour", "neighbor"},
        {"Link", "local_id"},
        {"Queue", "id"},
        {"Depth", "depth"},
        {"Precedence", "precedence"},
        {"Length", "length"},
        {"Peak", "peak_length"},
        {"Overflows", "overflows"},
        {"Withdrawn", "withdrawn"},
        {"Speakers", "speakers"},
        {"Frames", "frames"},
        {0},
    };
    lsext_print_table(out, "Queues", lsext_get(root, "queues"), columns);
}

const lsext_report lsext_queues_report = {.name = "queues",
                                          .title = "Queues",
                                          .summary = "BGP-LS queues: last and peak length",
                                          .parts = LSEXT_KEEP_TED | LSEXT_KEEP_QUEUES,
                                          .options = LSEXT_DATABASE_OPTIONS,
                                          .reads = LSEXT_READS_QUEUES,
                                          .notes_gaps = true,
                                          .is_about_queues = true,
                                          .build = build,
                                          .print = print};
