/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tests how a table is folded to a window. */
#include "lsps.h"

#include "report/output/fold.h"

#define COLUMNS 3
#define SENTENCE "Router|Code|Why|A|170|The length counts its own header, so it is 10, not 8|"

/* Each cell of `table` ends with a bar. */
static void assert_folds(const char *table, guint line_width, const char *expected)
{
    GString *cells = g_string_new(table), *out = g_string_new(NULL);
    g_strdelimit(cells->str, "|", '\0');
    guint widths[COLUMNS] = {0};
    for (gsize at = 0, i = 0; at < cells->len; at += strlen(cells->str + at) + 1, i++)
        widths[i % COLUMNS] = MAX(widths[i % COLUMNS], lsext_text_width(cells->str + at));
    lsext_print_folded(out, cells, widths, COLUMNS, line_width);
    g_assert_cmpstr(out->str, ==, expected);
    g_string_free(out, TRUE);
    g_string_free(cells, TRUE);
}

static void test_a_sentence(void)
{
    assert_folds(SENTENCE, 66,
                 "Router  Code  Why\n"
                 "A       170   The length counts its own header, so it is 10, not 8\n");
    assert_folds(SENTENCE, 44,
                 "Router  Code  Why\n"
                 "A       170   The length counts its own\n"
                 "              header, so it is 10, not 8\n");
    assert_folds(SENTENCE, 43,
                 "Router  Code\n"
                 "A       170\n"
                 "    Why: The length counts its own header,\n"
                 "      so it is 10, not 8\n");
}

static void test_several_columns(void)
{
    assert_folds("Router|Frames|Up|A|1|yes|B|100,200,300,400,500|no|", 24,
                 "Router\n"
                 "A\n"
                 "    Frames: 1  Up: yes\n"
                 "B\n"
                 "    Frames: 100,200,300,\n"
                 "      400,500  Up: no\n");
}

static void test_no_column_fits(void)
{
    assert_folds("Router|Port|Up|東京東京東京東京東京東京|1|no|", 17,
                 "Router:\n"
                 "      東京東京東\n"
                 "      京東京東京\n"
                 "      東京\n"
                 "    Port: 1\n"
                 "    Up: no\n");
    assert_folds("A|B|C|12|3|4|", 1,
                 "A\n      :\n      1\n      2\n    B\n      :\n      3\n"
                 "    C\n      :\n      4\n");
}

void add_fold_tests(void)
{
    g_test_add_func("/fold/sentence", test_a_sentence);
    g_test_add_func("/fold/several", test_several_columns);
    g_test_add_func("/fold/no-column", test_no_column_fits);
}
