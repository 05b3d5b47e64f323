/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tables for a terminal. */
#ifndef LSEXT_REPORT_OUTPUT_TABLE_H
#define LSEXT_REPORT_OUTPUT_TABLE_H

#include "report/output/text.h"

typedef struct {
    const char *heading;
    const char *key;
} lsext_column;

/* A value as a table would show it. The text lives in the arena. */
const char *lsext_cell_text(lsext_arena *arena, const lsext_value *value);

/* An array of objects, under a title. The columns end with a NULL heading. */
void lsext_print_table(GString *out, const char *title, const lsext_value *rows,
                       const lsext_column *columns);
/* The same without the columns in which no row has anything. */
void lsext_print_used_columns(GString *out, const char *title, const lsext_value *rows,
                              const lsext_column *columns);

/* The same for more rows than should be held in memory. `widths` are those of the widest cells, in
 * all columns but the last. */
void lsext_print_long_table(GString *out, const char *title, const lsext_value *rows,
                            const lsext_column *columns, const guint *widths);
/* While tables are printed to `out`, its text is passed to `write` in pieces, so that it stays
 * small. A NULL `out` ends that. */
void lsext_drain_to(const GString *out, void (*write)(const char *text, gsize length));

/* From now on, a table that is wider than this many characters is folded to fit. 0 ends that. */
void lsext_fold_tables_to(guint width);

#endif
