/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which of a link's or member's advertised attributes apply to plain TE, and which to Flex-Algo. */
#include "model/ted/build_private.h"

#define MAX_SHARED_COLOR_SETS 4096

/* Most links and members have one of a few sets of colours and nothing else, so they share one
 * copy. NULL if there are too many sets. */
static const lsext_app_link_attrs *share_colors(lsext_ted *ted, const lsext_admin_groups *groups)
{
    lsext_key key = LSEXT_KEY(groups->has_group        ? groups->group
                              : groups->extended_words ? groups->extended[0]
                                                       : 0,
                              groups->extended_words == 2 ? groups->extended[1] : 0, 0);
    lsext_app_link_attrs *attrs = lsext_map_get(ted->color_sets, key);
    if (attrs || lsext_map_size(ted->color_sets) == MAX_SHARED_COLOR_SETS)
        return attrs;
    attrs = lsext_map_ensure(&ted->arena, ted->color_sets, key, sizeof *attrs, NULL);
    *attrs =
        (lsext_app_link_attrs){.has_colors = true, .colors = lsext_colors_of(&ted->arena, groups)};
    return attrs;
}

static const lsext_app_link_attrs *keep_attrs(lsext_ted_builder *builder,
                                              const lsext_te_values *values)
{
    lsext_arena *arena = builder->arena;
    static const lsext_app_link_attrs none;
    const lsext_admin_groups *groups = &values->groups;
    bool has_more = values->srlgs.count || values->te_metric.known || values->min_delay.known ||
                    values->average_delay.known;
    if (!has_more && !lsext_has_groups(groups))
        return &none;
    if (!has_more && groups->extended_words <= 2) {
        const lsext_app_link_attrs *shared = share_colors(builder->ted, groups);
        if (shared)
            return shared;
    }
    lsext_app_link_attrs *attrs = LSEXT_NEW(arena, lsext_app_link_attrs);
    *attrs = (lsext_app_link_attrs){lsext_has_groups(&values->groups),
                                    lsext_colors_of(arena, &values->groups),
                                    lsext_words_in_either(arena, values->srlgs, (lsext_words){0}),
                                    values->te_metric,
                                    values->min_delay,
                                    values->average_delay};
    return attrs;
}

bool lsext_has_any_asla(const lsext_ls_data *ls_data)
{
    LSEXT_EACH (const lsext_advertisement, adv, &ls_data->advertisements)
        LSEXT_EACH (const lsext_link_advertisement, link, &adv->links)
            if (link->te.has_asla)
                return true;
    return false;
}

/* RFC 9479, 4.2: an ASLA for Flex-Algo wins over one with empty masks, and its L flag selects
 * the plain values. */
static const lsext_te_values *flex_algo_values(const lsext_te *te, bool needs_asla)
{
    const lsext_asla *own = te->flex_algo.present ? &te->flex_algo : &te->any_application;
    return own->legacy || !needs_asla ? &te->plain : &own->values;
}

static lsext_link_attrs keep_both(lsext_ted_builder *builder, const lsext_te *te, bool needs_asla)
{
    const lsext_app_link_attrs *plain = keep_attrs(builder, &te->plain);
    const lsext_te_values *flex = flex_algo_values(te, needs_asla);
    return (lsext_link_attrs){plain, flex == &te->plain ? plain : keep_attrs(builder, flex),
                              te->has_asla};
}

/* A member's colours only tie it to a VTN, and the VTN draft asks for no ASLA. */
lsext_link_attrs lsext_member_attrs_of(lsext_ted_builder *builder, const lsext_te *te)
{
    return keep_both(builder, te, te->has_asla);
}

/* RFC 9350, 12: Flex-Algo reads a link's values only through an ASLA. lsext still takes the plain
 * ones of a router that has no ASLA on any link, since the VTN draft asks for none.
 *
 * RFC 9479, 4.3: application-specific SRLGs have masks and an L flag of their own. A kind of
 * SRLG was advertised if its `neighbor` is set. */
lsext_link_attrs lsext_link_attrs_of(lsext_ted_builder *builder, lsext_te *te,
                                     const lsext_srlg_advertisement *srlgs)
{
    if (!srlgs)
        return keep_both(builder, te, builder->sends_aslas);
    te->plain.srlgs = srlgs[LSEXT_SRLGS_PLAIN].srlgs;
    lsext_te_values flex = *flex_algo_values(te, builder->sends_aslas);
    const lsext_srlg_advertisement *own =
        &srlgs[srlgs[LSEXT_SRLGS_FLEX_ALGO].neighbor ? LSEXT_SRLGS_FLEX_ALGO
                                                     : LSEXT_SRLGS_ANY_APPLICATION];
    if (own->neighbor)
        flex.srlgs = own->legacy ? te->plain.srlgs : own->srlgs;
    /* Application-specific SRLGs count as an ASLA, unless Flex-Algo still takes other values
     * from the plain ones. */
    bool has_others =
        lsext_has_groups(&flex.groups) || flex.te_metric.known || flex.min_delay.known;
    return (lsext_link_attrs){keep_attrs(builder, &te->plain), keep_attrs(builder, &flex),
                              te->has_asla || (own->neighbor && !has_others)};
}
