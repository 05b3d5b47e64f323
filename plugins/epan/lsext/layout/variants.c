/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "layout/variants.h"

#include "base/arena.h"

/* Up to a word, then a system ID, a node ID and two words. */
static const guint8 widths[] = {8, 16, 24, 32, 48, 56, 64};

typedef struct {
    lsext_variant drafted;
    GArray *list;
} maker;

static lsext_field_kind kind_at(const maker *make, guint index)
{
    return make->drafted.layout->fields[index].kind;
}

/* The index after the field and those that it holds. */
static guint item_end(const maker *make, guint index)
{
    const lsext_variant *drafted = &make->drafted;
    guint end = index + 1;
    while (end < drafted->count && drafted->fields[end].depth > drafted->fields[index].depth)
        end++;
    return end;
}

/* The pointer lasts until the next variant is added. */
static lsext_variant *add(maker *make, lsext_mistake mistake, guint index)
{
    g_array_append_val(make->list, make->drafted);
    lsext_variant *variant = &g_array_index(make->list, lsext_variant, make->list->len - 1);
    variant->mistake = mistake;
    variant->field = make->drafted.fields[index].drafted;
    variant->first_changed = (guint8)index;
    return variant;
}

static lsext_variant *add_in_field(maker *make, lsext_mistake mistake, guint index)
{
    lsext_variant *variant = add(make, mistake, index);
    variant->fields[index].mistake = mistake;
    return variant;
}

static void leave_out(lsext_variant *variant, guint first, guint end)
{
    for (guint i = first; i < end; i++) {
        variant->fields[i].mistake = LSEXT_LEFT_OUT;
        variant->fields[i].bits = 0;
    }
}

static bool is_framing(lsext_field_kind kind)
{
    return kind == LSEXT_FIELD_TYPE || kind == LSEXT_FIELD_LENGTH || kind == LSEXT_FIELD_COUNT;
}

/* The flags that share octets with the field, and so shrink or grow when it does. 0 if none do. */
static guint padding_of(const maker *make, guint index)
{
    const lsext_variant_field *fields = make->drafted.fields;
    for (guint i = index + 1; i < make->drafted.count && fields[i].depth == fields[index].depth;
         i++)
        if (kind_at(make, i) == LSEXT_FIELD_FLAGS && fields[i].bits % 8)
            return i;
    return 0;
}

static void add_left_out(maker *make, guint index)
{
    const lsext_layout_field *fields = make->drafted.layout->fields;
    guint end = item_end(make, index), essential = index;
    while (essential < end && !fields[essential].is_essential)
        essential++;
    /* A list of TLVs may be empty anyway, and of a length it is the field that gets forgotten. */
    if (kind_at(make, index) == LSEXT_FIELD_LENGTH) {
        leave_out(add(make, LSEXT_LEFT_OUT, index), index, index + 1);
    } else if (kind_at(make, index) != LSEXT_FIELD_TLVS) {
        lsext_variant *variant = add(make, LSEXT_LEFT_OUT, index);
        variant->lacks_essential = essential < end;
        for (guint i = index; i < end; i++)
            variant->lacks_list |=
                fields[i].kind == LSEXT_FIELD_LIST || (fields[i].usual && fields[i].usual->type);
        leave_out(variant, index, end);
    }
    if (kind_at(make, index) == LSEXT_FIELD_TYPE && essential < end && end - index > 3) {
        lsext_variant *variant = add(make, LSEXT_BARE, index);
        variant->other = &fields[essential];
        leave_out(variant, index, essential);
        leave_out(variant, essential + 1, end);
    }
    if (is_framing(kind_at(make, index)) && is_framing(kind_at(make, index + 1)) &&
        kind_at(make, index + 1) != LSEXT_FIELD_TYPE) {
        lsext_variant *variant = add(make, LSEXT_BOTH_LEFT_OUT, index);
        variant->other = make->drafted.fields[index + 1].drafted;
        leave_out(variant, index, index + 2);
    }
}

static lsext_variant *add_width(maker *make, guint index, guint8 bits)
{
    lsext_variant *variant = add(make, LSEXT_WIDTH, index);
    variant->bits = variant->fields[index].bits = bits;
    return variant;
}

/* Reserved bits after a field that is not of whole octets are there to fill its word. With another
 * width, a sender drops them, or pads as far as before, or pads to the next word. */
static void add_pwidths(maker *make, guint index, guint8 bits, guint padding)
{
    const lsext_variant_field *fields = make->drafted.fields;
    int used = bits - fields[index].bits;
    for (guint i = padding; i-- > 0 && fields[i].depth == fields[index].depth;)
        used += fields[i].bits;
    int to_octet = -used & 7, to_word = -used & 31;
    add_width(make, index, bits)->fields[padding].bits = (guint8)to_octet;
    if (to_word != to_octet)
        add_width(make, index, bits)->fields[padding].bits = (guint8)to_word;
    if (to_octet == 0 && to_word != 8)
        add_width(make, index, bits)->fields[padding].bits = 8;
}

static void add_widths(maker *make, guint index)
{
    guint drafted = make->drafted.fields[index].bits, padding = padding_of(make, index);
    for (guint i = 0; i < G_N_ELEMENTS(widths); i++) {
        if (widths[i] == drafted ||
            (kind_at(make, index) == LSEXT_FIELD_OPAQUE && 2 * widths[i] < drafted) ||
            ((padding || is_framing(kind_at(make, index))) && widths[i] > 32))
            continue;
        if (padding)
            add_pwidths(make, index, widths[i], padding);
        else
            add_width(make, index, widths[i]);
    }
}

/* A header of IS-IS in BGP-LS, or the reverse. */
static void add_other_header(maker *make, guint index)
{
    lsext_variant *variant = add_width(make, index, 24 - make->drafted.fields[index].bits);
    variant->fields[index + 1].bits = variant->bits;
    variant->other = variant->fields[index + 1].drafted;
}

static bool is_in_group(const maker *make, guint index)
{
    guint outer = index;
    while (outer > 0 && make->drafted.fields[outer].depth >= make->drafted.fields[index].depth)
        outer--;
    return make->drafted.fields[index].depth > 0 && kind_at(make, outer) == LSEXT_FIELD_GROUP;
}

/* Adds a field before `index`, at each depth that ends or goes on there. */
static void add_added(maker *make, guint index)
{
    static const lsext_layout_field undrafted = {.kind = LSEXT_FIELD_OPAQUE};
    const lsext_variant *drafted = &make->drafted;
    guint least = index < drafted->count ? drafted->fields[index].depth : 0;
    guint most = index ? MAX(least, drafted->fields[index - 1].depth) : 0;
    /* Beside a lone number, more octets are only another width. */
    if ((index && kind_at(make, index - 1) == LSEXT_FIELD_TYPE) ||
        lsext_is_one_field(drafted->layout))
        return;
    for (guint depth = least; depth <= most; depth += MAX(most - least, 1)) {
        for (guint i = 0; i < G_N_ELEMENTS(widths); i++) {
            lsext_variant *variant = add(make, LSEXT_ADDED, index);
            memcpy(&variant->fields[index + 1], &drafted->fields[index],
                   (drafted->count - index) * sizeof *variant->fields);
            variant->fields[index] =
                (lsext_variant_field){&undrafted, LSEXT_ADDED, (guint8)depth, widths[i], 0};
            variant->bits = widths[i];
            variant->count++;
            variant->repeats_from += variant->repeats_from > index;
        }
    }
}

/* Puts the fields of `pieces`, each a first and an end index, one after another from `index`. */
static lsext_variant *add_order(maker *make, guint index, const guint pieces[3][2])
{
    lsext_variant *variant = add(make, LSEXT_ORDER, index);
    variant->other = variant->field;
    variant->field = make->drafted.fields[pieces[0][0]].drafted;
    for (guint i = 0; i < 3; i++)
        for (guint from = pieces[i][0]; from < pieces[i][1]; from++)
            variant->fields[index++] = make->drafted.fields[from];
    return variant;
}

/* For each later item beside this one: it comes first, this one comes last, or both. */
static void add_orders(maker *make, guint index)
{
    const lsext_variant *drafted = &make->drafted;
    guint end = item_end(make, index);
    guint8 distance = 0;
    for (guint later = end;
         later < drafted->count && drafted->fields[later].depth == drafted->fields[index].depth &&
         (later < drafted->repeats_from) == (index < drafted->repeats_from);
         later = item_end(make, later), distance++) {
        guint last = item_end(make, later);
        const guint orders[][3][2] = {
            [LSEXT_BEFORE] = {{later, last}, {index, end}, {end, later}},
            [LSEXT_AFTER] = {{end, later}, {later, last}, {index, end}},
            [LSEXT_EXCHANGED] = {{later, last}, {end, later}, {index, end}}};
        for (guint order = 0; order < (distance ? G_N_ELEMENTS(orders) : 1); order++) {
            lsext_variant *variant = add_order(make, index, orders[order]);
            variant->field = drafted->fields[order == LSEXT_AFTER ? index : later].drafted;
            variant->other = drafted->fields[order == LSEXT_AFTER ? later : index].drafted;
            variant->order = order;
            variant->distance = distance;
        }
    }
    /* A length that follows its count still includes it. */
    if (kind_at(make, index) == LSEXT_FIELD_LENGTH &&
        kind_at(make, index + 1) == LSEXT_FIELD_COUNT) {
        lsext_variant *variant =
            add_order(make, index, (const guint[3][2]){{index + 1, index + 2}, {index, index + 1}});
        variant->fields[index].depth--;
        variant->fields[index + 1].mistake = LSEXT_ORDER;
    }
}

/* The octets that a sender stores as one integer, if they start at this field; else 0. */
static guint8 integer_size(const maker *make, guint index)
{
    guint bits = make->drafted.fields[index].bits;
    lsext_field_kind kind = kind_at(make, index);
    if (kind == LSEXT_FIELD_GROUP && padding_of(make, index + 1))
        for (guint i = index + 1; i < item_end(make, index); i++)
            bits += make->drafted.fields[i].bits;
    else if (kind != LSEXT_FIELD_NUMBER && !is_framing(kind))
        return 0;
    return bits > 8 && bits % 8 == 0 ? (guint8)(bits / 8) : 0;
}

/* Of this field alone, and of all from it on. */
static void add_byte_orders(maker *make, guint index)
{
    if (!integer_size(make, index))
        return;
    /* Any number is as good as another in a field with no limit. */
    if (kind_at(make, index) == LSEXT_FIELD_NUMBER && !make->drafted.layout->fields[index].most)
        return;
    add(make, LSEXT_BYTE_ORDER, index)->fields[index].swapped_size = integer_size(make, index);
    lsext_variant *all = add(make, LSEXT_BYTE_ORDER, index);
    for (guint i = index; i < all->count; i++)
        if ((all->fields[i].swapped_size = integer_size(make, i)) && i > index)
            all->other = all->fields[i].drafted;
    if (!all->other)
        g_array_set_size(make->list, make->list->len - 1);
}

/* One function often writes all TLV headers, so a length that is wrong may be so in all later
 * TLVs too. */
static void add_miscounts(maker *make, guint index)
{
    add_in_field(make, LSEXT_MISCOUNT, index);
    if (!index || kind_at(make, index - 1) != LSEXT_FIELD_TYPE)
        return;
    lsext_variant *all = add_in_field(make, LSEXT_MISCOUNT, index);
    for (guint i = index + 1; i < all->count; i++) {
        if (kind_at(make, i) == LSEXT_FIELD_TLVS)
            all->fields[i].mistake = LSEXT_TLV_HEADERS_COUNTED;
        else if (kind_at(make, i - 1) == LSEXT_FIELD_TYPE)
            all->fields[i].mistake = LSEXT_MISCOUNT;
        else
            continue;
        all->other = all->fields[i].drafted;
    }
    if (!all->other)
        g_array_set_size(make->list, make->list->len - 1);
}

static void add_mistakes_in(maker *make, guint index)
{
    const lsext_layout_field *field = &make->drafted.layout->fields[index];
    /* A list in which nothing is expected would take in any mistake. */
    if (field->kind == LSEXT_FIELD_TLVS && !field->usual->type)
        return;
    add_left_out(make, index);
    add_orders(make, index);
    add_byte_orders(make, index);
    if (field->kind == LSEXT_FIELD_TLVS)
        for (int mistake = LSEXT_NO_TLV_LENGTHS; mistake <= LSEXT_TLV_SIZE; mistake++)
            add_in_field(make, mistake, index);
    else if (field->bits >= 8)
        add_widths(make, index);
    if (field->kind == LSEXT_FIELD_TYPE)
        add_other_header(make, index);
    if (field->kind == LSEXT_FIELD_FLAGS && field->least)
        add_in_field(make, LSEXT_FLAG_CLEAR, index);
    if (field->kind == LSEXT_FIELD_LENGTH || field->kind == LSEXT_FIELD_COUNT || field->is_outer)
        add_miscounts(make, index);
    else if (field->kind == LSEXT_FIELD_FLAGS ||
             (field->kind == LSEXT_FIELD_NUMBER && field->most) ||
             (field->kind == LSEXT_FIELD_TYPE && field->most))
        add_in_field(make, LSEXT_VALUE, index);
}

static GArray *make_variants(const lsext_layout *layout)
{
    maker make = {{.layout = layout}, g_array_new(FALSE, FALSE, sizeof(lsext_variant))};
    for (const lsext_layout_field *field = layout->fields; field->kind; field++) {
        if (field->starts_repeat)
            make.drafted.repeats_from = make.drafted.count;
        make.drafted.fields[make.drafted.count++] =
            (lsext_variant_field){field, LSEXT_NO_MISTAKE, field->depth, field->bits, 0};
    }
    g_array_append_val(make.list, make.drafted);
    guint bits = 0;
    for (guint i = 0; i < make.drafted.count; i++) {
        if (bits % 8 == 0 && !is_in_group(&make, i))
            add_added(&make, i);
        add_mistakes_in(&make, i);
        bits += layout->fields[i].bits;
    }
    add_added(&make, make.drafted.count);
    return make.list;
}

void lsext_assert_layouts(const lsext_layout *layouts)
{
    for (const lsext_layout *layout = layouts; layout->fields; layout++) {
        g_assert(layout - layouts < LSEXT_MAX_LAYOUTS);
        g_assert(layout->place == layouts->place);
        for (const lsext_layout_field *field = layout->fields; field->kind; field++) {
            g_assert(field - layout->fields < LSEXT_MAX_FIELDS);
            g_assert((field->bits == 0) == (field->kind == LSEXT_FIELD_GROUP));
            g_assert(field->usual || field->kind != LSEXT_FIELD_TLVS);
        }
    }
}

static GHashTable *by_layout;

lsext_variants lsext_variants_of(const lsext_layout *layout)
{
    if (!by_layout)
        by_layout = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
    GArray *list = g_hash_table_lookup(by_layout, layout);
    if (!list)
        g_hash_table_insert(by_layout, (void *)layout, list = make_variants(layout));
    return (lsext_variants){(const lsext_variant *)(const void *)list->data, list->len};
}

void lsext_variants_shut_down(void)
{
    g_clear_pointer(&by_layout, g_hash_table_destroy);
}
