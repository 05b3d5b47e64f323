/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Folds a table to a line's width. The columns that fit stay columns, and the others follow each
 * row as "Heading: value". */
#ifndef LSEXT_REPORT_OUTPUT_FOLD_H
#define LSEXT_REPORT_OUTPUT_FOLD_H

#include "report/output/text.h"

#define LSEXT_COLUMN_GAP 2

/* `cells` are the headings and then the rows, escaped, and each ends with a NUL. `widths` has the
 * widest cell of each of the `count` columns. */
void lsext_print_folded(GString *out, const GString *cells, const guint *widths, guint count,
                        guint line_width);

#endif
