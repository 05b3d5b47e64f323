/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tests the rows for single senders: their text, their memory and how long they last. */
#include "lsps.h"

#include "base/settings_build.h"

static void build(lsext_settings *settings, const char *senders)
{
    static const lsext_row_text table[] = {{"0000.0000.0002", "phys_tlv", "99"},
                                           {"0000.0000.0002", "flexe_subtlv", "98"}};
    lsext_preferences preferences = {.code_points[LSEXT_FLEXE_SUBTLV] = "241",
                                     .table = table,
                                     .table_size = senders ? G_N_ELEMENTS(table) : 0,
                                     .senders = senders};
    g_assert_cmpstr(lsext_settings_build(settings, &preferences), ==, NULL);
}

static void test_entries(void)
{
    static const char *const cases[][2] = {
        {"", ""},
        {" , ,", ""},
        {"a/b=1,2-3, 4,c/d=,e/f=5,", "a/b=1,2-3, 4|c/d=|e/f=5"},
        {"a/b=1,,c/d,e=2", "a/b=1|c/d|e=2"},
        {"1,2,a/b=3", "1,2|a/b=3"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        char **entries = lsext_split_entries(cases[i][0]), *joined = g_strjoinv("|", entries);
        g_assert_cmpstr(joined, ==, cases[i][1]);
        g_free(joined);
        g_strfreev(entries);
    }
}

static void test_rows(void)
{
    lsext_settings settings = {0};
    build(&settings, "0000.0000.0002/flexe_subtlv=97, 0000.0000.0002/flexe_subtlv=170, 171");
    lsext_sender_id second = lsext_system_sender(0x200), third = lsext_system_sender(0x300);
    const lsext_settings *own = lsext_settings_for(&settings, &second);
    g_assert_true(lsext_settings_for(own, &third) == &settings);
    g_assert_cmpstr(lsext_sender_value(own, &second, "phys_tlv"), ==, "99");
    g_assert_null(lsext_sender_value(own, &second, "phys_subtlv"));
    g_assert_null(lsext_sender_value(own, &third, "phys_tlv"));
    g_assert_cmpuint(lsext_text_rows(own)->length, ==, 1);
    const lsext_sender_row *row = lsext_text_rows(own)->head->data;
    g_assert_cmpstr(row->value, ==, "170,171");

    build(&settings, NULL);
    g_assert_true(lsext_settings_for(&settings, &second) == &settings);
    g_assert_cmpint(lsext_extension_at(own, LSEXT_REGISTRY_ISIS_SUBTLV, 171), ==,
                    LSEXT_FLEXE_SUBTLV);
    lsext_settings_clear(&settings);
}

static void test_a_thousand_senders_are_small(void)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < 1000; i++)
        g_string_append_printf(text, "2001:db8::%u/queue_nlri=%u,", i, 2000 + 50 * i);
    lsext_settings settings = {0};
    build(&settings, text->str);
    lsext_sender_id last;
    g_assert_true(lsext_parse_sender("2001:db8::999", &last));
    g_assert_cmpint(
        lsext_extension_at(lsext_settings_for(&settings, &last), LSEXT_REGISTRY_BGPLS_NLRI, 51950),
        ==, LSEXT_QUEUE_NLRI);

    gsize size = 0;
    GList *shared = g_hash_table_get_keys(settings.store->shared);
    for (const GList *at = shared; at; at = at->next)
        size += g_bytes_get_size(at->data);
    g_assert_cmpuint(size, <, 12 << 20);
    g_list_free(shared);
    lsext_settings_clear(&settings);
    g_string_free(text, TRUE);
}

void add_settings_tests(void)
{
    g_test_add_func("/settings/entries", test_entries);
    g_test_add_func("/settings/rows", test_rows);
    g_test_add_func("/settings/size", test_a_thousand_senders_are_small);
}
