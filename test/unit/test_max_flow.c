/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tests graph/max_flow.c against the minimum cut, and the headroom that is computed with it. */
#include "lsps.h"

#include "analysis/routing/headroom.h"
#include "graph/max_flow.h"

#define VERTICES 8

/* The minimum cut, by trying every set of vertices that holds the first and not the last. */
static gint64 min_cut(gint64 capacity[VERTICES][VERTICES])
{
    gint64 least = G_MAXINT64;
    for (guint set = 1; set < 1U << (VERTICES - 1); set += 2) {
        gint64 cut = 0;
        for (guint from = 0; from < VERTICES; from++)
            for (guint to = 0; to < VERTICES; to++)
                cut += (set >> from & 1) && !(set >> to & 1) ? capacity[from][to] : 0;
        least = MIN(least, cut);
    }
    return least;
}

static void test_flow_equals_min_cut(void)
{
    GRand *random = g_rand_new_with_seed(1);
    for (guint round = 0; round < 500; round++) {
        lsext_arena arena = {0};
        lsext_flow_vertex vertices[VERTICES] = {0};
        gint64 capacity[VERTICES][VERTICES] = {{0}};
        for (guint from = 0; from < VERTICES; from++) {
            for (guint to = 0; to < VERTICES; to++) {
                gint64 drawn = g_rand_int_range(random, -30, 20);
                capacity[from][to] = from == to ? 0 : MAX(0, drawn);
                lsext_add_flow_edge(&arena, &vertices[from], &vertices[to], capacity[from][to],
                                    &capacity[from][to]);
            }
        }
        gint64 expected = min_cut(capacity), total = 0;
        GQueue paths = lsext_max_flow(&arena, &vertices[0], &vertices[VERTICES - 1]);
        LSEXT_EACH (const lsext_flow_path, path, &paths) {
            total += path->flow;
            LSEXT_EACH (gint64, room, &path->labels) {
                *room -= path->flow;
                g_assert_cmpint(*room, >=, 0);
            }
        }
        g_assert_cmpint(total, ==, expected);
        lsext_arena_clear(&arena);
    }
    g_rand_free(random);
}

static void flood_use_case(lsext_lsdb *lsdb)
{
    enum {
        A = 1,
        B,
        C,
        D
    };
    static const struct {
        guint from, to;
        double max, used;
    } links[] = {{A, B, 100, 70}, {B, C, 100, 0}, {A, D, 100, 0}, {D, C, 50, 20}, {D, C, 50, 20}};
    for (guint router = A; router <= D; router++) {
        test_lsp *record = new_lsp(router, 0, 1);
        for (guint i = 0; i < G_N_ELEMENTS(links); i++)
            if (links[i].from == router || links[i].to == router)
                add_link(record, links[i].from + links[i].to - router, i + 1, links[i].max,
                         links[i].used);
        static const guint32 members[] = {4, 5};
        if (router == D)
            *LSEXT_APPEND(&lsp_arena, &record->adv.ports, lsext_port_advertisement) =
                (lsext_port_advertisement){
                    9,
                    {lsext_bandwidth_if(true, 50000), lsext_bandwidth_if(true, 20000)},
                    ROUTER(C),
                    {members, 2}};
        flood(lsdb, record);
    }
}

static void assert_split(const lsext_split *split, guint paths, double share)
{
    g_assert_cmpuint(split->paths.length, ==, paths);
    g_assert_cmpfloat(split->capacity_mbps, ==, paths * 30000);
    LSEXT_EACH (const lsext_path, path, &split->paths)
        g_assert_cmpfloat_with_epsilon(path->share_mbps, share, 1e-6);
}

static void test_the_drafts_use_case(void)
{
    lsext_lsdb lsdb;
    start_lsdb(&lsdb);
    flood_use_case(&lsdb);
    lsext_ted *ted = lsext_ted_new(&lsdb.database);
    lsext_area_set *area_set = lsext_area_set_new(ted);
    lsext_headroom headroom = lsext_find_headroom(area_set, lsext_constraints_new(&lsp_arena),
                                                  lsext_find_system(ted, ROUTER(1)),
                                                  lsext_find_system(ted, ROUTER(3)), 60000);
    assert_split(&headroom.shared, 2, 30000);
    assert_split(&headroom.naive, 3, 20000);
    g_assert_cmpuint(headroom.oversubscribed.length, ==, 1);
    const lsext_oversubscribed_port *overload = headroom.oversubscribed.head->data;
    g_assert_cmpfloat_with_epsilon(overload->load_mbps, 60000, 1e-6);
    lsext_area_set_free(area_set);
    lsext_ted_free(ted);
    lsext_lsdb_clear(&lsdb);
}

void add_max_flow_tests(void)
{
    g_test_add_func("/max_flow/min-cut", test_flow_equals_min_cut);
    g_test_add_func("/headroom/use-case", test_the_drafts_use_case);
}
