/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The rules for a router's exclusive members and their parent links. The VTN draft is
 * draft-zhu-lsr-isis-sr-vtn-flexalgo-05. */
#include "analysis/check/checks_private.h"

#include "model/data/misreading.h"

const char *lsext_member_text(lsext_arena *arena, const lsext_member *member)
{
    return lsext_printf(arena, "Member %u of %s to %s", member->id, member->from->system->name,
                        member->to->system->name);
}

static const char *parent_text(lsext_arena *arena, const lsext_member *member)
{
    return member->parent ? lsext_circuit_text(arena, member->parent->circuit)
                          : lsext_printf(arena, "%s to %s", member->from->system->name,
                                         member->to->system->name);
}

guint64 lsext_parent_key(const lsext_member *member)
{
    return member->parent ? lsext_circuit_key(member->parent->circuit) : member->to->system->id;
}

static guint count_vtns(const lsext_member *member)
{
    guint count = 0;
    LSEXT_EACH (const lsext_algorithm, vtn, &member->from->area->algorithms)
        count += lsext_vtn_selects(vtn, member);
    return count;
}

static lsext_hint colors_hint(lsext_arena *arena, const char *subject, const lsext_colors *swapped)
{
    return lsext_swapped_hint(subject, lsext_colors_text(arena, swapped));
}

/* VTN draft, 3: with the E flag, a member serves one VTN only. */
static void check_not_shared(const lsext_area_set *area_set, const lsext_member *member,
                             lsext_findings *findings)
{
    lsext_arena *arena = &findings->arena;
    lsext_colors selecting = {0};
    GString *numbers = g_string_new(NULL);
    LSEXT_EACH (const lsext_algorithm, vtn, &member->from->area->algorithms) {
        if (lsext_vtn_selects(vtn, member)) {
            selecting = lsext_colors_in_either(arena, &selecting, &vtn->colors);
            g_string_append_printf(numbers, "%s%u", numbers->len ? ", " : "", vtn->fad.algorithm);
        }
    }
    const char *algorithms = lsext_keep_string(arena, numbers);
    selecting = lsext_colors_in_both(arena, &selecting, &member->attrs.flex->colors);
    if (lsext_colors_count(&selecting) < 2)
        return; /* the VTNs share a colour, which is vtn-color-shared */
    lsext_finding *finding = lsext_add_finding(
        findings, LSEXT_CHECK_VTN_MEMBER_SHARED, lsext_vtn_severity(area_set, false),
        "%s is exclusive, but has %s and so is in VTNs %s", lsext_member_text(arena, member),
        lsext_colors_text(arena, &selecting), algorithms);
    lsext_finding_add_frames(findings,
                             lsext_finding_set_part(finding, lsext_parent_key(member), member->id),
                             &member->frames);
}

/* VTN draft, 3: a member has the colour of its VTN. This one's colours are no VTN's. */
static void report_orphan(const lsext_area_set *area_set, const lsext_member *member,
                          lsext_findings *findings)
{
    if (!member->attrs.has_asla && !member->attrs.plain->has_colors)
        return; /* it has no colours at all, which is an expert item of its LSP */
    bool is_in_doubt = member->from->area->is_incomplete;
    lsext_colors swapped = lsext_swapped_colors(&findings->arena, &member->attrs.flex->colors);
    lsext_hint hint = {0};
    LSEXT_EACH (const lsext_algorithm, algorithm, &member->from->area->algorithms)
        if (lsext_colors_overlap(&algorithm->fad.colors.include_any, &swapped))
            hint = colors_hint(&findings->arena, "it has", &swapped);
    lsext_finding *finding = lsext_add_finding(
        findings, LSEXT_CHECK_VTN_MEMBER_ORPHAN,
        lsext_vtn_severity(area_set, is_in_doubt || member->from->area->is_split),
        "%s is exclusive and has %s for Flex-Algo, which no definition%s selects%s",
        lsext_member_text(&findings->arena, member),
        lsext_colors_text(&findings->arena, &member->attrs.flex->colors),
        is_in_doubt ? " in this incomplete capture" : "", hint.text);
    lsext_finding_add_frames(findings,
                             lsext_finding_set_part(finding, lsext_parent_key(member), member->id),
                             &member->frames);
}

/* The other end's members that may be on the same link. */
typedef struct {
    const lsext_link *reverse; /* NULL unless it is certain */
    lsext_members members[2];  /* the reverse's and those of unknown parent, or else all */
} far_end;

static far_end far_end_of(const lsext_member *member)
{
    lsext_members all = lsext_members_to(member->to, member->from);
    if (!member->parent || !member->parent->is_reverse_certain)
        return (far_end){NULL, {all}};
    lsext_members of_unknown_parent = {all.items, 0};
    while (of_unknown_parent.count < all.count && !all.items[of_unknown_parent.count].parent)
        of_unknown_parent.count++;
    return (far_end){member->parent->reverse,
                     {member->parent->reverse->members, of_unknown_parent}};
}

static void add_frames_of_both_ends(lsext_findings *findings, lsext_finding *finding,
                                    const lsext_member *member, const far_end *far, guint algorithm)
{
    lsext_finding_add_frames(findings,
                             lsext_finding_set_part(finding, lsext_parent_key(member), algorithm),
                             &member->frames);
    lsext_finding_add_frames(findings, finding,
                             far->reverse ? &far->reverse->frames : &member->to->frames);
}

static bool has_orphan(const far_end *far)
{
    for (guint i = 0; i < G_N_ELEMENTS(far->members); i++)
        LSEXT_FOR (const lsext_member, other, far->members[i])
            if (other->exclusive && count_vtns(other) == 0)
                return true;
    return false;
}

/* If both ends of a link participate in a VTN, both should have a member for it. The draft does
 * not say so: this is lsext's inference. */
static void check_far_member(const lsext_area_set *area_set, const lsext_member *member,
                             const far_end *far, const lsext_algorithm *vtn,
                             lsext_findings *findings)
{
    for (guint i = 0; i < G_N_ELEMENTS(far->members); i++)
        LSEXT_FOR (const lsext_member, other, far->members[i])
            if (lsext_vtn_selects(vtn, other))
                return;
    if (has_orphan(far))
        return; /* probably the member with a wrong colour, which is vtn-member-orphan */
    lsext_arena *arena = &findings->arena;
    add_frames_of_both_ends(
        findings,
        lsext_add_finding(
            findings, LSEXT_CHECK_VTN_MEMBER_ONE_END,
            lsext_vtn_severity(area_set, member->to->is_incomplete || member->from->is_incomplete),
            "%s has a member for %s, but %s, which takes part in it, has none in "
            "the other direction",
            parent_text(arena, member), lsext_vtn_text(arena, vtn), member->to->system->name),
        member, far, vtn->fad.algorithm);
}

/* Both ends of a link should set the E flag, or else one direction shares load among the members
 * (VTN draft, 3). The draft does not ask for both. LANs are skipped: a LAN has no one other end,
 * and not all of its routers need be in a VTN. */
static void check_other_end(const lsext_area_set *area_set, const lsext_member *member,
                            bool is_in_one_vtn, lsext_findings *findings)
{
    far_end far = far_end_of(member);
    if (lsext_is_pseudonode(member->to->system) ||
        (member->parent ? !member->parent->reverse
                        : !lsext_links_to(member->to, member->from).count))
        return;
    bool is_exclusive = far.reverse && far.reverse->circuit->has_exclusive_member;
    for (guint i = 0; i < G_N_ELEMENTS(far.members) && !is_exclusive; i++)
        LSEXT_FOR (const lsext_member, other, far.members[i])
            is_exclusive |= other->exclusive;
    if (!is_exclusive) {
        add_frames_of_both_ends(
            findings,
            lsext_add_finding(findings, LSEXT_CHECK_VTN_EXCLUSIVE_ONE_END,
                              lsext_vtn_severity(area_set, member->to->is_incomplete),
                              area_set->ted->database->kind->has_draft_extensions
                                  ? "%s has exclusive members, but the other end sets no E flag"
                                  : "%s has members, but the other end has none",
                              parent_text(&findings->arena, member)),
            member, &far, 0);
        return;
    }
    LSEXT_EACH (const lsext_algorithm, vtn, &member->from->area->algorithms)
        if (is_in_one_vtn && lsext_vtn_selects(vtn, member) &&
            lsext_lists_algorithm(vtn, member->to) && lsext_participates(vtn, member->from))
            check_far_member(area_set, member, &far, vtn, findings);
}

/* RFC 9350, 12: Flex-Algo reads colours only through an ASLA. The VTN draft does not mention
 * that, so this is only a note. */
static void note_plain_colors(const lsext_node *node, const lsext_link_attrs *attrs,
                              const lsext_frames *frames, lsext_findings *findings)
{
    if (!attrs->has_asla && attrs->plain->has_colors)
        lsext_finding_add_frames(
            findings,
            lsext_add_finding(findings, LSEXT_CHECK_VTN_PLAIN_COLORS, LSEXT_NOTE,
                              lsext_has_unread_colors(attrs)
                                  ? "%s sends a link's colours with no ASLA, though it has ASLAs "
                                    "elsewhere, so Flex-Algo (RFC 9350) does not use them"
                                  : "%s sends colours with no ASLA. They are taken here, but "
                                    "Flex-Algo (RFC 9350) would not use them",
                              node->system->name),
            frames);
}

/* BGP-LS has no E flag. There a member counts as exclusive only if a VTN selects it, since it
 * could otherwise be of an ordinary bundle. */
static bool is_exclusive(const lsext_area_set *area_set, const lsext_member *member)
{
    return member->exclusive &&
           (area_set->ted->database->kind->has_draft_extensions || count_vtns(member));
}

/* VTN draft, 3: a parent link's colours are the union of its members' colours. */
static void check_union(const lsext_area_set *area_set, const lsext_link *parent,
                        lsext_findings *findings)
{
    lsext_arena scratch = {0}, *arena = &findings->arena;
    /* Colours that only lack their ASLA are left to vtn-plain-colors. */
    const lsext_colors *own = lsext_has_unread_colors(&parent->attrs) ? &parent->attrs.plain->colors
                                                                      : &parent->attrs.flex->colors;
    lsext_colors members = {0};
    bool any_exclusive = false;
    LSEXT_FOR (const lsext_member, member, parent->members) {
        members = lsext_colors_in_either(&scratch, &members, &member->attrs.flex->colors);
        any_exclusive |= is_exclusive(area_set, member);
    }
    if (any_exclusive)
        note_plain_colors(parent->from, &parent->attrs, &parent->frames, findings);
    if (any_exclusive && !lsext_words_equal(own, &members)) {
        /* A missing fragment could hold more members, or the parent's colours. */
        bool is_in_doubt =
            parent->from->is_incomplete && (lsext_colors_include(own, &members) || !own->count);
        lsext_colors swapped = lsext_swapped_colors(&scratch, &members);
        lsext_hint hint = lsext_words_equal(own, &swapped)
                              ? colors_hint(&scratch, "the members have", &swapped)
                              : (lsext_hint){0};
        lsext_finding *finding = lsext_add_finding(
            findings, LSEXT_CHECK_VTN_PARENT_UNION, lsext_vtn_severity(area_set, is_in_doubt),
            "%s has %s, but its members have %s; it must have their union%s",
            lsext_circuit_text(arena, parent->circuit), lsext_colors_text(arena, own),
            lsext_colors_text(arena, &members), hint.text);
        lsext_finding_set_part(finding, lsext_circuit_key(parent->circuit), 0);
        lsext_finding_add_frames(findings, finding, &parent->frames);
        LSEXT_FOR (const lsext_member, member, parent->members)
            lsext_finding_add_frames(findings, finding, &member->frames);
    }
    lsext_arena_clear(&scratch);
}

static bool is_id_of_parent(guint32 id, const void *data)
{
    const lsext_member *member = data;
    lsext_links links = lsext_links_to(member->from, member->to);
    LSEXT_FOR (const lsext_link, link, links)
        if (link->circuit->descriptors.local.id == id)
            return true;
    return false;
}

static lsext_hint parent_hint(const lsext_member *member)
{
    return lsext_integer_hint(
        lsext_text_of("the parent's ID %u", member->parent_id).text, member->parent_id, 4,
        (lsext_sensible){.most = G_MAXUINT32, .accepts = is_id_of_parent, .data = member});
}

static void check_member(const lsext_area_set *area_set, const lsext_member *member,
                         lsext_findings *findings)
{
    guint vtns = count_vtns(member);
    if (vtns > 1)
        check_not_shared(area_set, member, findings);
    else if (vtns == 0)
        report_orphan(area_set, member, findings);
    check_other_end(area_set, member, vtns == 1, findings);
    note_plain_colors(member->from, &member->attrs, &member->frames, findings);
    /* RFC 8668, 3.1: among parallel links, a bundle must identify its parent. */
    if (!member->parent)
        lsext_finding_add_frames(
            findings,
            lsext_add_finding(findings, LSEXT_CHECK_VTN_PARENT_UNKNOWN, LSEXT_NOTE,
                              "%s has exclusive members to %s whose parent is no one link of "
                              "its, so that link's colours are not checked%s",
                              member->from->system->name, member->to->system->name,
                              parent_hint(member).text),
            &member->frames);
}

void lsext_check_members(const lsext_area_set *area_set, const lsext_node *node,
                         lsext_findings *findings)
{
    LSEXT_FOR (const lsext_member, member, node->members) {
        if (is_exclusive(area_set, member))
            check_member(area_set, member, findings);
        if (member->parent && member->parent->members.items == member)
            check_union(area_set, member->parent, findings);
    }
}

typedef enum {
    EVERY_MEMBER,
    EXCLUSIVE_MEMBERS,
    EXCLUSIVE_OF_UNKNOWN_PARENT
} member_choice;

static lsext_colors member_colors(lsext_arena *arena, lsext_members members, member_choice choice)
{
    lsext_colors colors = {0};
    LSEXT_FOR (const lsext_member, member, members)
        if ((choice == EVERY_MEMBER || member->exclusive) &&
            (choice != EXCLUSIVE_OF_UNKNOWN_PARENT || !member->parent) &&
            !lsext_colors_include(&colors, &member->attrs.flex->colors))
            colors = lsext_colors_in_either(arena, &colors, &member->attrs.flex->colors);
    return colors;
}

/* Whether only the other end sets the E flag. That is vtn-exclusive-one-end, so the members here
 * count as if they had it. */
static bool lacks_only_e_flag(const lsext_link *link)
{
    return !link->circuit->has_exclusive_member && link->reverse &&
           link->reverse->circuit->has_exclusive_member;
}

/* VTN draft, 4: a VTN's traffic leaves a link by the VTN's member, so each link in the VTN needs
 * one. A member whose parent is unknown counts for each link to its neighbour. */
static void check_link_has_members(const lsext_area_set *area_set, const lsext_link *link,
                                   const lsext_colors *of_members,
                                   const lsext_colors *of_unknown_parent, lsext_findings *findings)
{
    LSEXT_EACH (const lsext_algorithm, vtn, &link->from->area->algorithms) {
        lsext_algo_topology topo = {link->from->area, link->topology, vtn};
        if (!vtn->is_vtn || !lsext_colors_overlap(&vtn->colors, &link->attrs.flex->colors) ||
            lsext_colors_overlap(&vtn->colors, of_members) ||
            lsext_colors_overlap(&vtn->colors, of_unknown_parent) || vtn->unknown ||
            !lsext_lists_algorithm(vtn, link->from) ||
            !(lsext_is_pseudonode(link->to->system) || lsext_lists_algorithm(vtn, link->to)) ||
            lsext_prune(&topo, link) != LSEXT_KEPT)
            continue;
        lsext_finding *finding = lsext_add_finding(
            findings, LSEXT_CHECK_VTN_MEMBER_MISSING,
            lsext_vtn_severity(area_set, link->from->is_incomplete),
            "%s is in %s by its colour, but has no exclusive member for it, so the VTN's traffic "
            "has no resources there",
            lsext_circuit_text(&findings->arena, link->circuit),
            lsext_vtn_text(&findings->arena, vtn));
        lsext_finding_set_part(finding, lsext_circuit_key(link->circuit), vtn->fad.algorithm);
        lsext_finding_add_frames(findings, finding, &link->frames);
    }
}

void lsext_check_missing_members(const lsext_area_set *area_set, const lsext_node *node,
                                 lsext_findings *findings)
{
    if (!lsext_is_live_router(node) || !node->lists_algorithms ||
        node->area->algorithms.length == 0)
        return;
    lsext_arena arena = {0};
    lsext_colors of_unknown_parent = {0};
    LSEXT_FOR (const lsext_link, link, node->links) {
        if (link == node->links.items || link->to != link[-1].to)
            of_unknown_parent = member_colors(&arena, lsext_members_to(node, link->to),
                                              EXCLUSIVE_OF_UNKNOWN_PARENT);
        lsext_colors of_members = member_colors(
            &arena, link->members, lacks_only_e_flag(link) ? EVERY_MEMBER : EXCLUSIVE_MEMBERS);
        if (!lsext_colors_include(&of_members, &link->attrs.flex->colors))
            check_link_has_members(area_set, link, &of_members, &of_unknown_parent, findings);
    }
    lsext_arena_clear(&arena);
}
