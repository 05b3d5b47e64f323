/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report `compare`: where the BGP-LS export is not what IS-IS flooded. */
#include "analysis/compare/compare.h"
#include "report/history/attr_format.h"
#include "report/history/notes.h"
#include "report/history/object_name.h"

/* A capture that starts late may have thousands of rows in doubt, so the table shows only some. */
#define IN_DOUBT_SHOWN 20
/* Likewise of one router's prefixes. */
#define PREFIXES_SHOWN 10

typedef struct {
    lsext_comparer *comparer;
    lsext_comparison *comparison; /* the latest, which the rows are made from */
} compare_history;

typedef enum {
    SETTLED,
    PENDING,
    IN_DOUBT,
    STATES
} row_state;

/* Some of the disagreements. */
typedef struct {
    const compare_history *source;
    LSEXT_SLICE(const lsext_disagreement *) rows;
} row_list;

static void *track(lsext_model *model, const lsext_request *request G_GNUC_UNUSED)
{
    return g_memdup2(&(compare_history){lsext_comparer_new(model), NULL}, sizeof(compare_history));
}

static void untrack(void *data)
{
    compare_history *source = data;
    lsext_comparison_free(source->comparison);
    lsext_comparer_free(source->comparer);
    g_free(source);
}

static lsext_router_name name_of(lsext_arena *arena, const compare_history *source,
                                 const lsext_node *node)
{
    return lsext_router_name_from(arena,
                                  lsext_comparer_side(source->comparer, LSEXT_FLOODED)->tracker,
                                  lsext_comparer_side(source->comparer, LSEXT_EXPORTED)->tracker,
                                  node->system->id, node->system->id_text);
}

static lsext_object_name object_name_of(lsext_arena *arena, const compare_history *source,
                                        const lsext_disagreement *disagreement)
{
    lsext_ted_object *const *items = disagreement->difference.objects;
    const lsext_ted_object *object = items[!items[LSEXT_FLOODED]];
    lsext_object_name where = {.node = name_of(arena, source, object->node),
                               .domain = object->node->domain,
                               .topology = object->topology,
                               .is_parallel = object->is_parallel || disagreement->has_parallel};
    if (object->to) {
        where.neighbor = name_of(arena, source, object->to);
        where.descriptors = lsext_descriptors_of(object->attrs);
    }
    return where;
}

static const char *message_of(lsext_arena *arena, const compare_history *source,
                              const lsext_object_name *where,
                              const lsext_disagreement *disagreement)
{
    static const lsext_wording wording = {.between = " in IS-IS, but ",
                                          .after = " in BGP-LS",
                                          .before_flag = {"", ""},
                                          .after_flag = {" in IS-IS only", " in BGP-LS only"},
                                          .after_compound = {" in IS-IS only", " in BGP-LS only"}};
    const lsext_comparison *comparison = source->comparison;
    const lsext_difference *difference = &disagreement->difference;
    const lsext_ted_object *object = difference->objects[!difference->objects[LSEXT_FLOODED]];
    GString *out = g_string_new(NULL);
    lsext_append_object_name(out, where,
                             lsext_has_several_domains(comparison->area_sets[LSEXT_FLOODED]->ted));
    g_string_append(out, ": ");
    if (lsext_is_node_or_link(lsext_attr_id_in(difference)))
        g_string_append_printf(out, "the %s is %s",
                               object->to                                  ? "link"
                               : lsext_is_pseudonode(object->node->system) ? "LAN"
                                                                           : "router",
                               difference->objects[LSEXT_FLOODED] ? "flooded, but not exported"
                                                                  : "exported, but not flooded");
    else
        lsext_append_difference(out, &wording, disagreement->ignored, difference->values[0],
                                difference->values[1]);
    return lsext_keep_string(arena, out);
}

static void put_frames(lsext_value *row, const lsext_disagreement *disagreement)
{
    static const char *const keys[] = {"isis_frames", "bgpls_frames"};
    lsext_frames both = {0};
    for (guint side = 0; side < LSEXT_SIDES; side++) {
        const lsext_frames *frames =
            disagreement->frames[side] ? disagreement->frames[side] : &(lsext_frames){0};
        lsext_put_frames(row, frames);
        ((lsext_value *)row->items.tail->data)->key = keys[side];
        lsext_frames_join(row->arena, &both, frames);
    }
    lsext_put_frames(row, &both);
}

static void put_row(lsext_value *array, guint index, const void *data)
{
    const row_list *list = data;
    const lsext_disagreement *disagreement = list->rows.items[index];
    const lsext_difference *difference = &disagreement->difference;
    lsext_attr_id attribute = lsext_attr_id_in(difference);
    lsext_value *row = lsext_put_object(array, NULL);
    lsext_object_name where = object_name_of(row->arena, list->source, disagreement);
    lsext_put_string(row, "kind",
                     !difference->objects[LSEXT_EXPORTED]  ? "missing"
                     : !difference->objects[LSEXT_FLOODED] ? "stale"
                                                           : "differs");
    lsext_put_routers(row, &where);
    lsext_put_domain(row, where.domain);
    lsext_put_link_keys(row, &where);
    lsext_put_string(row, "attribute",
                     lsext_is_node_or_link(attribute) ? NULL : lsext_attr_table[attribute].key);
    lsext_put_attr(row, "isis", attribute, difference->values[LSEXT_FLOODED]);
    lsext_put_attr(row, "bgpls", attribute, difference->values[LSEXT_EXPORTED]);
    lsext_put_boolean(row, "pending", disagreement->is_pending);
    lsext_put_boolean(row, "in_doubt", disagreement->is_in_doubt);
    lsext_put_string(row, "message", message_of(row->arena, list->source, &where, disagreement));
    put_frames(row, disagreement);
}

static guint state_of(const lsext_disagreement *disagreement)
{
    return disagreement->is_pending ? PENDING : disagreement->is_in_doubt ? IN_DOUBT : SETTLED;
}

static guint is_about_delay(const lsext_disagreement *disagreement)
{
    return lsext_attr_table[lsext_attr_id_in(&disagreement->difference)].type == LSEXT_TYPE_DELAY;
}

static row_list *rows_where(lsext_arena *arena, const compare_history *source,
                            guint (*class_of)(const lsext_disagreement *), guint class_number)
{
    const GArray *all = source->comparison->disagreements;
    row_list *list = LSEXT_NEW(arena, row_list);
    list->source = source;
    LSEXT_RESERVE(arena, list->rows, all->len);
    for (guint i = 0; i < all->len; i++)
        if (class_of(&g_array_index(all, lsext_disagreement, i)) == class_number)
            *LSEXT_NEXT(list->rows) = &g_array_index(all, lsext_disagreement, i);
    return list;
}

static lsext_node_id router_of(const lsext_disagreement *disagreement)
{
    lsext_ted_object *const *objects = disagreement->difference.objects;
    return objects[!objects[LSEXT_FLOODED]]->node->system->id;
}

static void keep_first_prefixes(row_list *list)
{
    guint kept = 0, run = 0;
    for (guint i = 0; i < list->rows.count; i++) {
        const lsext_disagreement *row = list->rows.items[i];
        bool continues = run && router_of(row) == router_of(list->rows.items[kept - 1]);
        run = !row->is_outside_ted ? 0 : continues ? run + 1 : 1;
        if (run <= PREFIXES_SHOWN)
            list->rows.items[kept++] = row;
    }
    list->rows.count = kept;
}

static const char *const state_keys[STATES] = {"settled", "pending", "in_doubt"};
static const char *const left_out_keys[STATES] = {"more_settled", "more_pending", "more_in_doubt"};

/* JSON has one list for delays and one for the rest. The text has a table for each row_state. */
static void put_rows(lsext_value *root, const compare_history *source, bool for_tables)
{
    static const char *const list_keys[] = {"differences", "delay_differences"};
    for (guint class_number = 0; !for_tables && class_number < G_N_ELEMENTS(list_keys);
         class_number++) {
        const row_list *list = rows_where(root->arena, source, is_about_delay, class_number);
        lsext_put_rows(root, list_keys[class_number], list->rows.count, put_row, list);
    }
    lsext_value *summary = lsext_put_object(root, "summary");
    lsext_put_number(summary, "nodes", source->comparison->nodes);
    lsext_put_number(summary, "links", source->comparison->links);
    for (guint state = 0; state < STATES; state++) {
        row_list *list = rows_where(root->arena, source, state_of, state);
        guint count = list->rows.count;
        lsext_put_number(summary, state_keys[state], count);
        if (!for_tables)
            continue;
        keep_first_prefixes(list);
        guint shown = MIN(list->rows.count, state == IN_DOUBT ? IN_DOUBT_SHOWN : count);
        lsext_put_rows(root, state_keys[state], shown, put_row, list);
        lsext_put_number(summary, left_out_keys[state], count - shown);
    }
}

static void put_omissions(lsext_value *root, const lsext_comparison *comparison)
{
    lsext_value *names = lsext_put_array(root, "not_exported");
    LSEXT_EACH (const lsext_omission, omission, &comparison->not_exported) {
        const char *key = lsext_attr_table[omission->attribute].key;
        if (!lsext_is_node_or_link(omission->parent))
            key = lsext_printf(root->arena, "%s.%s", lsext_attr_table[omission->parent].key, key);
        lsext_put_string(names, NULL, key);
    }
    if (comparison->omits_pseudonodes)
        lsext_put_string(names, NULL, "pseudonode");
    lsext_value *left_out = lsext_put_array(root, "not_compared");
    LSEXT_EACH (const char, sentence, &comparison->not_compared)
        lsext_put_string(left_out, NULL, sentence);
}

static bool has_both_protocols(const lsext_report_input *input)
{
    const lsext_model *model = input->model;
    if (model->lsdb.lsps_seen && model->adj_ribs.nlris_seen)
        return true;
    g_string_assign(input->error, "compare needs both protocols, and the capture has ");
    if (!model->lsdb.lsps_seen)
        g_string_append(input->error,
                        model->adj_ribs.nlris_seen ? "no IS-IS LSP" : "no IS-IS LSP and ");
    if (!model->adj_ribs.nlris_seen)
        g_string_append(input->error, "no BGP-LS node, link or prefix");
    if (!model->adj_ribs.nlris_seen && input->request->given & LSEXT_OPTION_SPEAKER)
        g_string_append_printf(input->error, " from %s",
                               lsext_address_text(&input->request->speaker).text);
    return false;
}

static void build(const lsext_report_input *input, lsext_value *root)
{
    compare_history *source = input->history;
    if (!has_both_protocols(input))
        return;
    lsext_comparison_free(source->comparison);
    const lsext_comparison *comparison = source->comparison =
        lsext_compare(source->comparer, input->model);
    put_rows(root, source, input->request->format == LSEXT_AS_TEXT);
    put_omissions(root, comparison);
    lsext_put_string(root, "database", "both");
    lsext_findings notes = {0};
    for (guint side = 0; side < LSEXT_SIDES; side++)
        lsext_note_merged_frames(&notes, lsext_comparer_side(source->comparer, side)->tracker);
    lsext_put_history_notes(root, &notes, (const lsext_area_set *const *)comparison->area_sets);
    lsext_findings_clear(&notes);
}

static void print(GString *out, const lsext_value *root)
{
    static const lsext_column columns[] = {
        {"Kind", "kind"},
        {"IS-IS frames", "isis_frames"},
        {"BGP-LS frames", "bgpls_frames"},
        {"Difference", "message"},
        {0},
    };
    static const char *const titles[STATES] = {"Differences", "Perhaps still on their way",
                                               "Perhaps due to what the capture lacks"};
    const lsext_value *summary = lsext_get(root, "summary");
    lsext_print_line(out, "In both IS-IS and BGP-LS: %.0f nodes and %.0f links",
                     lsext_get(summary, "nodes")->number, lsext_get(summary, "links")->number);
    for (guint state = 0; state < STATES; state++) {
        double count = lsext_get(summary, state_keys[state])->number;
        if (state == SETTLED || count > 0)
            lsext_print_table(out, titles[state], lsext_get(root, state_keys[state]), columns);
        double more = lsext_get(summary, left_out_keys[state])->number;
        if (more > 0)
            lsext_print_line(out, "and %.0f more, which JSON lists", more);
    }
    const lsext_value *omitted = lsext_get(root, "not_exported");
    const GQueue *left_out = &lsext_get(root, "not_compared")->items;
    if (omitted->items.length || left_out->length)
        g_string_append_c(out, '\n');
    if (omitted->items.length)
        lsext_print_line(out, "Not exported at all: %s", lsext_cell_text(root->arena, omitted));
    LSEXT_EACH (const lsext_value, sentence, left_out)
        lsext_print_line(out, "Not compared: %s", sentence->text);
}

const lsext_report lsext_compare_report = {.name = "compare",
                                           .title = "BGP-LS against IS-IS",
                                           .summary = "where BGP-LS is not what IS-IS flooded",
                                           .parts = LSEXT_KEEP_TED | LSEXT_KEEP_PREFIXES,
                                           .options = LSEXT_OPTION_SPEAKER,
                                           .notes_gaps = true,
                                           .has_own_ted = true,
                                           .track = track,
                                           .untrack = untrack,
                                           .build = build,
                                           .print = print};
