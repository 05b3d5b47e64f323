/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Lists that several sections have: colours, SRLGs and label ranges. */
#include "read/sections.h"

#include "base/options.h"

unsigned any_number_of(Reader *reader, const Value *list, unsigned max)
{
    return list && list->kind == VALUE_LIST ? list_length(list, max, reader->error) : list != NULL;
}

Colors read_colors(Reader *reader, const Value *list)
{
    Colors colors = {0};
    unsigned count = any_number_of(reader, list, MAX_COLOR + 1);
    for (unsigned i = 0; i < count; i++) {
        Colors color = colors_of(as_number(list_item(list, i), 0, MAX_COLOR, 0, reader->error));
        colors_add(&colors, &color);
    }
    return colors;
}

Srlgs read_srlgs(Reader *reader, const Value *list)
{
    Srlgs srlgs = {any_number_of(reader, list, MAX_SRLGS), NULL};
    if (srlgs.count)
        srlgs.values = topology_allocate(reader->topology, srlgs.count * sizeof *srlgs.values);
    for (unsigned i = 0; i < srlgs.count; i++)
        srlgs.values[i] = as_number(list_item(list, i), 0, G_MAXUINT32, 0, reader->error);
    return srlgs;
}

static bool parse_range(const Value *value, uint64_t *first, uint64_t *last)
{
    if (value->kind != VALUE_TEXT)
        return false;
    char **parts = g_strsplit(value->text, "-", 2);
    bool valid = g_strv_length(parts) == 2 &&
                 parse_number(g_strstrip(parts[0]), MIN_LABEL, MAX_LABEL, first) &&
                 parse_number(g_strstrip(parts[1]), *first, MAX_LABEL, last);
    g_strfreev(parts);
    return valid;
}

static void add_range(Reader *reader, const Value *value, Srgb *srgb)
{
    uint64_t first;
    uint64_t last;
    if (!parse_range(value, &first, &last)) {
        fail_at(reader->error, value->place,
                "expected a range of labels such as 16000-23999, from %d to %d", MIN_LABEL,
                MAX_LABEL);
        return;
    }
    for (unsigned i = 0; i < srgb->count; i++) {
        if (first < srgb->ranges[i].first + srgb->ranges[i].size && srgb->ranges[i].first <= last)
            fail_at(reader->error, value->place, "range %s overlaps an earlier one", value->text);
    }
    srgb->ranges[srgb->count].first = (uint32_t)first;
    srgb->ranges[srgb->count++].size = (uint32_t)(last - first + 1);
}

const Srgb *read_srgb(Reader *reader, const Value *list, const Srgb *fallback)
{
    unsigned count = one_or_more(list, MAX_SRGB_RANGES, reader->error);
    if (!count)
        return fallback;
    Srgb *srgb = topology_allocate(reader->topology, sizeof *srgb);
    for (unsigned i = 0; i < count; i++)
        add_range(reader, list_item(list, i), srgb);
    return srgb;
}
