/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/attributes.h"

#include <string.h>

static bool has_ipv6(const lsext_link_end *end)
{
    return end->ipv6[0] || end->ipv6[1];
}

static lsext_likeness verdict(bool on_both_sides, bool equal)
{
    return !on_both_sides ? LSEXT_UNDECIDED : equal ? LSEXT_SAME : LSEXT_DIFFERENT;
}

static lsext_likeness compare_end(const lsext_link_end *a, const lsext_link_end *b)
{
    lsext_likeness id = verdict(a->has_id && b->has_id, a->id == b->id);
    lsext_likeness ipv4 = verdict(a->ipv4 && b->ipv4, a->ipv4 == b->ipv4);
    lsext_likeness ipv6 =
        verdict(has_ipv6(a) && has_ipv6(b), memcmp(a->ipv6, b->ipv6, sizeof a->ipv6) == 0);
    /* An interface has one ID, but may have several addresses. */
    return id ? id : MAX(ipv4, ipv6);
}

lsext_likeness lsext_compare_ends(const lsext_link_ends *a, const lsext_link_ends *b)
{
    lsext_likeness local = compare_end(&a->local, &b->local);
    lsext_likeness remote = compare_end(&a->remote, &b->remote);
    return MAX(local, remote);
}

lsext_likeness lsext_compare_reverse(const lsext_link_ends *a, const lsext_link_ends *b)
{
    return lsext_compare_ends(a, &(lsext_link_ends){b->remote, b->local});
}

bool lsext_has_identifiers(const lsext_link_ends *ends)
{
    return lsext_compare_ends(ends, ends) == LSEXT_SAME;
}

static void merge_end(lsext_link_end *whole, const lsext_link_end *part)
{
    if (!whole->has_id) {
        whole->has_id = part->has_id;
        whole->id = part->id;
    }
    if (!whole->ipv4)
        whole->ipv4 = part->ipv4;
    if (!has_ipv6(whole))
        memcpy(whole->ipv6, part->ipv6, sizeof whole->ipv6);
}

void lsext_merge_ends(lsext_link_ends *whole, const lsext_link_ends *part)
{
    merge_end(&whole->local, &part->local);
    merge_end(&whole->remote, &part->remote);
}

void lsext_merge_groups(lsext_admin_groups *whole, const lsext_admin_groups *part)
{
    if (!whole->has_group) {
        whole->has_group = part->has_group;
        whole->group = part->group;
    }
    if (!whole->has_extended) {
        whole->has_extended = part->has_extended;
        whole->extended_words = part->extended_words;
        whole->extended = part->extended;
    }
}

static void merge_application(lsext_application *whole, const lsext_application *part)
{
    whole->present |= part->present;
    whole->legacy |= part->legacy;
    lsext_merge_groups(&whole->groups, &part->groups);
}

void lsext_merge_te(lsext_te *whole, const lsext_te *part)
{
    if (!whole->max.known)
        whole->max = part->max;
    if (!whole->utilized.known)
        whole->utilized = part->utilized;
    whole->has_asla |= part->has_asla;
    lsext_merge_groups(&whole->plain, &part->plain);
    merge_application(&whole->flex_algo, &part->flex_algo);
    merge_application(&whole->any_application, &part->any_application);
}

lsext_colors lsext_colors_of(const lsext_admin_groups *groups)
{
    lsext_colors colors = {{0}};
    for (guint i = 0; i < MIN(groups->extended_words, LSEXT_COLOR_WORDS); i++)
        colors.word[i] = groups->extended[i];
    if (groups->has_group)
        colors.word[0] = groups->group;
    return colors;
}

lsext_colors lsext_flex_colors(const lsext_te *te)
{
    const lsext_application *own = te->flex_algo.present ? &te->flex_algo : &te->any_application;
    return lsext_colors_of(own->legacy || !te->has_asla ? &te->plain : &own->groups);
}

bool lsext_has_plain_colors_only(const lsext_te *te)
{
    return !te->has_asla && lsext_has_groups(&te->plain);
}

void lsext_colors_add(lsext_colors *colors, const lsext_colors *more)
{
    for (guint i = 0; i < LSEXT_COLOR_WORDS; i++)
        colors->word[i] |= more->word[i];
}

lsext_colors lsext_colors_without(const lsext_colors *colors, const lsext_colors *removed)
{
    lsext_colors rest;
    for (guint i = 0; i < LSEXT_COLOR_WORDS; i++)
        rest.word[i] = colors->word[i] & ~removed->word[i];
    return rest;
}

lsext_colors lsext_colors_in_both(const lsext_colors *a, const lsext_colors *b)
{
    lsext_colors only_in_a = lsext_colors_without(a, b);
    return lsext_colors_without(a, &only_in_a);
}

bool lsext_colors_meet(const lsext_colors *a, const lsext_colors *b)
{
    guint32 shared = 0;
    for (guint i = 0; i < LSEXT_COLOR_WORDS; i++)
        shared |= a->word[i] & b->word[i];
    return shared != 0;
}

int lsext_next_color(const lsext_colors *colors, int after)
{
    for (int color = after + 1; color < 32 * LSEXT_COLOR_WORDS; color++) {
        guint32 rest = colors->word[color / 32] >> color % 32;
        if (rest & 1)
            return color;
        if (!rest)
            color |= 31;
    }
    return -1;
}

guint lsext_colors_count(const lsext_colors *colors)
{
    guint count = 0;
    for (int color = -1; (color = lsext_next_color(colors, color)) >= 0;)
        count++;
    return count;
}

const char *lsext_colors_text(lsext_arena *arena, const lsext_colors *colors)
{
    guint count = lsext_colors_count(colors);
    GString *text = g_string_new(count == 0 ? "no colour" : count == 1 ? "colour" : "colours");
    const char *separator = " ";
    for (int color = -1; (color = lsext_next_color(colors, color)) >= 0; separator = ", ")
        g_string_append_printf(text, "%s%d", separator, color);
    return lsext_keep_string(arena, text);
}
