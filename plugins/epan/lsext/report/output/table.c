/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/output/table.h"

#include <string.h>

#include "report/output/fold.h"

static guint line_width;

static struct {
    const GString *out;
    void (*write)(const char *text, gsize length);
} drain;

void lsext_drain_to(const GString *out, void (*write)(const char *text, gsize length))
{
    drain.out = out;
    drain.write = write;
}

void lsext_fold_tables_to(guint width)
{
    line_width = width;
}

static void append_cell(GString *out, const lsext_value *value)
{
    if (value->shown || value->kind == LSEXT_STRING) {
        lsext_append_escaped(out, value->shown ? value->shown : value->text, "");
    } else if (value->kind == LSEXT_NUMBER) {
        lsext_append_number(out, value);
    } else if (value->kind == LSEXT_BOOLEAN) {
        lsext_append_text(out, value->number ? "yes" : "no");
    } else if (value->items.length == 0) {
        LSEXT_APPEND_LITERAL(out, "-");
    } else {
        LSEXT_EACH (const lsext_value, item, &value->items) {
            lsext_append_text(out, item == value->items.head->data ? "" : ", ");
            append_cell(out, item);
        }
    }
}

const char *lsext_cell_text(lsext_arena *arena, const lsext_value *value)
{
    GString *text = g_string_new(NULL);
    append_cell(text, value);
    return lsext_keep_string(arena, text);
}

typedef struct {
    const lsext_column *columns;
    guint *widths;
    GString *cells; /* each ends with a NUL */
    guint rows;
    guint32 used;  /* a bit for each column in which a row has anything */
    bool is_ascii; /* so a cell is as wide as it is long */
} table_ctx;

/* A NULL row adds the headings. */
static void add_row(const lsext_value *row, void *data)
{
    table_ctx *ctx = data;
    GString *cells = ctx->cells;
    ctx->rows += row != NULL;
    for (guint i = 0; ctx->columns[i].heading; i++) {
        gsize start = cells->len;
        const lsext_value *cell = row ? lsext_get(row, ctx->columns[i].key) : NULL;
        if (cell)
            append_cell(cells, cell);
        else
            lsext_append_text(cells, ctx->columns[i].heading);
        if (cell && cell->kind != LSEXT_NULL && (cell->kind != LSEXT_ARRAY || cell->items.length))
            ctx->used |= 1U << i;
        guint width = lsext_text_width(cells->str + start);
        ctx->widths[i] = MAX(ctx->widths[i], width);
        ctx->is_ascii &= width == cells->len - start;
        LSEXT_APPEND_LITERAL(cells, "\0");
    }
}

/* The last line feed stays in `out`, which shows print_title that something has been printed. */
static void end_line(GString *out)
{
    if (out == drain.out && out->len > LSEXT_MAX_HELD_OUTPUT) {
        drain.write(out->str, out->len);
        g_string_truncate(out, 0);
    }
    LSEXT_APPEND_LITERAL(out, "\n");
}

static void print_title(GString *out, const char *title, bool is_empty)
{
    if (out->len)
        g_string_append_c(out, '\n');
    lsext_print_line(out, "%s%s", title, is_empty ? ": none" : "");
}

static void print_rows(GString *out, const table_ctx *ctx, guint count)
{
    const char *cell = ctx->cells->str;
    for (guint row = 0; row <= ctx->rows; row++) {
        for (guint i = 0; i < count; i++) {
            gsize length = strlen(cell);
            gsize width = ctx->is_ascii ? length : lsext_text_width(cell);
            lsext_append(out, cell, length);
            if (i + 1 < count)
                lsext_append_spaces(out, ctx->widths[i] + LSEXT_COLUMN_GAP - width);
            cell += length + 1;
        }
        end_line(out);
    }
}

/* Returns how many columns are left. The first always is. */
static guint drop_unused_columns(table_ctx *ctx, guint count)
{
    const char *cell = ctx->cells->str;
    char *kept = ctx->cells->str;
    guint left = 0;
    ctx->used |= 1;
    for (guint row = 0; row <= ctx->rows; row++) {
        for (guint i = 0; i < count; i++) {
            gsize size = strlen(cell) + 1;
            if (ctx->used & 1U << i)
                kept = (char *)memmove(kept, cell, size) + size;
            cell += size;
        }
    }
    g_string_truncate(ctx->cells, (gsize)(kept - ctx->cells->str));
    for (guint i = 0; i < count; i++)
        if (ctx->used & 1U << i)
            ctx->widths[left++] = ctx->widths[i];
    return left;
}

static void print_table(GString *out, const char *title, const lsext_value *rows,
                        const lsext_column *columns, bool keeps_unused)
{
    guint count = 1;
    while (columns[count].heading)
        count++;
    table_ctx ctx = {columns, g_new0(guint, count), g_string_new(NULL), .is_ascii = true};
    add_row(NULL, &ctx);
    lsext_each_row(rows, add_row, &ctx);
    if (!keeps_unused)
        count = drop_unused_columns(&ctx, count);
    print_title(out, title, ctx.rows == 0);

    if (ctx.rows && line_width)
        lsext_print_folded(out, ctx.cells, ctx.widths, count, line_width);
    else if (ctx.rows)
        print_rows(out, &ctx, count);
    g_string_free(ctx.cells, TRUE);
    g_free(ctx.widths);
}

void lsext_print_table(GString *out, const char *title, const lsext_value *rows,
                       const lsext_column *columns)
{
    print_table(out, title, rows, columns, true);
}

void lsext_print_used_columns(GString *out, const char *title, const lsext_value *rows,
                              const lsext_column *columns)
{
    print_table(out, title, rows, columns, false);
}

typedef struct {
    GString *out;
    const char *title; /* until it is printed */
    const lsext_column *columns;
    const guint *widths;
} long_table_ctx;

/* A NULL row prints the headings. */
static void print_cells(const long_table_ctx *ctx, const lsext_value *row)
{
    GString *out = ctx->out;
    for (const lsext_column *column = ctx->columns; column->heading; column++) {
        gsize start = out->len;
        if (row)
            append_cell(out, lsext_get(row, column->key));
        else
            g_string_append(out, column->heading);
        if (!column[1].heading)
            break;
        guint width = lsext_text_width(out->str + start);
        guint widest = MAX(ctx->widths[column - ctx->columns], strlen(column->heading));
        lsext_append_spaces(out, MAX(widest, width) - width + LSEXT_COLUMN_GAP);
    }
    end_line(out);
}

static void print_long_row(const lsext_value *row, void *data)
{
    long_table_ctx *ctx = data;
    if (ctx->title) {
        print_title(ctx->out, g_steal_pointer(&ctx->title), false);
        print_cells(ctx, NULL);
    }
    print_cells(ctx, row);
}

void lsext_print_long_table(GString *out, const char *title, const lsext_value *rows,
                            const lsext_column *columns, const guint *widths)
{
    if (line_width) { /* a window holds all of the text anyway */
        lsext_print_table(out, title, rows, columns);
        return;
    }
    long_table_ctx ctx = {out, title, columns, widths};
    lsext_each_row(rows, print_long_row, &ctx);
    if (ctx.title)
        print_title(out, title, true);
}
