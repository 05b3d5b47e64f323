/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The rules that the bandwidths of a link, member or port can be true, alone and together. The port
 * draft is draft-zl-lsr-igp-sub-interface-relationship-00. */
#include "analysis/check/checks_private.h"

#include "model/data/misreading.h"

/* Counters and clocks are not read at one instant, so a full link may be measured a little over. */
#define OVERSHOOT 1.05

/* What a finding is about. One of the three is set. */
typedef struct {
    const lsext_circuit *circuit;
    const lsext_member *member;
    const lsext_port *port;
} subject;

static void report(lsext_findings *findings, lsext_check check, lsext_severity severity,
                   subject about, const lsext_frames *more_frames, const char *format, ...)
    G_GNUC_PRINTF(6, 7);

/* The message is the subject's name, and then the format. */
static void report(lsext_findings *findings, lsext_check check, lsext_severity severity,
                   subject about, const lsext_frames *more_frames, const char *format, ...)
{
    lsext_arena *arena = &findings->arena;
    const char *name;
    const lsext_frames *frames;
    guint64 part;
    if (about.member) {
        name = lsext_member_text(arena, about.member);
        frames = &about.member->frames;
        part = lsext_parent_key(about.member) + about.member->id;
    } else if (about.port) {
        name = lsext_printf(arena, "Port %u of %s", about.port->local_id, about.port->system->name);
        frames = &about.port->frames;
        part = about.port->local_id;
    } else {
        name = lsext_circuit_text(arena, about.circuit);
        frames = &about.circuit->frames;
        part = lsext_circuit_key(about.circuit);
    }
    va_list arguments;
    va_start(arguments, format);
    char *rest = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    lsext_finding *finding = lsext_add_finding(findings, check, severity, "%s %s", name, rest);
    g_free(rest);
    lsext_finding_add_frames(findings, lsext_finding_set_part(finding, part, 0), frames);
    if (more_frames)
        lsext_finding_add_frames(findings, finding, more_frames);
}

/* RFC 5305, 3.4 and RFC 8570, 4.7: a float of bytes per second. In a member or port, one that is
 * negative or not finite is an expert item already. */
static void report_absurd(lsext_findings *findings, subject about, const char *what,
                          lsext_bandwidth value, lsext_hint hint)
{
    if (value.known)
        report(findings, LSEXT_CHECK_BANDWIDTH_ABSURD, LSEXT_WARNING, about, NULL,
               "has %s of %s (0x%08x), which is not plausible%s", what,
               lsext_mbps_text(value.mbps).text, value.wire, hint.text);
    else if (about.circuit)
        report(findings, LSEXT_CHECK_BANDWIDTH_ABSURD, LSEXT_WARNING, about, NULL,
               "has %s of 0x%08x, which is negative, infinite or not a number%s", what, value.wire,
               hint.text);
}

/* Whether it is absent or 0, which are never wrong. */
static bool is_blank(lsext_bandwidth value)
{
    return value.known ? value.mbps == 0 : value.wire == 0;
}

static void check_utilization(lsext_findings *findings, subject about, const lsext_load *load,
                              lsext_bandwidth above)
{
    lsext_bandwidth used = load->utilized;
    if (is_blank(used))
        return;
    bool has_own = lsext_is_plausible(load->max);
    lsext_bandwidth limit = has_own ? load->max : above;
    bool is_over = lsext_is_plausible(limit) && used.mbps > limit.mbps * OVERSHOOT;
    bool is_tiny = used.known && used.mbps < LSEXT_LEAST_LOAD_MBPS;
    if (!is_over && !is_tiny && used.known && used.mbps <= LSEXT_FASTEST_MBPS &&
        !lsext_looks_like_integer(used))
        return;
    lsext_hint hint = lsext_bandwidth_hint("it", used.wire, lsext_sensible_utilization(limit));
    if (is_over) {
        lsext_hint of_maximum = lsext_bandwidth_hint("the maximum", limit.wire,
                                                     lsext_sensible_to_hold(used.mbps / OVERSHOOT));
        report(findings, LSEXT_CHECK_UTILIZATION_EXCEEDS_MAXIMUM, LSEXT_WARNING, about, NULL,
               "has a utilization of %s, above %s maximum of %s%s", lsext_mbps_text(used.mbps).text,
               has_own        ? "its"
               : about.member ? "its link's"
                              : "its port's",
               lsext_mbps_text(limit.mbps).text, lsext_either_hint(hint, of_maximum).text);
    } else if (!is_tiny || *hint.text) { /* a moving average decays to any small value */
        report_absurd(findings, about, "a utilization", used, hint);
    }
}

/* `above` is the maximum of the link or port that the subject is part of, or unknown. */
static void check_load(lsext_findings *findings, subject about, const lsext_load *load,
                       lsext_bandwidth above)
{
    if (!lsext_is_plausible(load->max) && !is_blank(load->max))
        report_absurd(findings, about, "a maximum bandwidth", load->max,
                      lsext_bandwidth_hint("it", load->max.wire, lsext_sensible_maximum(above)));
    check_utilization(findings, about, load, above);
}

static void report_excess(lsext_findings *findings, lsext_check check, subject about,
                          lsext_bandwidth own, const char *whole, lsext_bandwidth limit,
                          const lsext_frames *frames)
{
    lsext_hint hint = lsext_either_hint(
        lsext_bandwidth_hint("it", own.wire, lsext_sensible_maximum(limit)),
        lsext_bandwidth_hint("the latter", limit.wire, lsext_sensible_to_hold(own.mbps)));
    report(findings, check, LSEXT_WARNING, about, frames,
           "has a bandwidth of %s, but its %s has only %s%s", lsext_mbps_text(own.mbps).text, whole,
           lsext_mbps_text(limit.mbps).text, hint.text);
}

static bool exceeds(lsext_bandwidth part, lsext_bandwidth whole)
{
    return lsext_exceeds(part.mbps, whole) && lsext_is_plausible(part);
}

/* Port draft, 1: a sub-interface has its port's bandwidth. One that is shaped has less. */
static void check_within_port(lsext_findings *findings, subject about, lsext_bandwidth own,
                              const lsext_port *port)
{
    if (exceeds(own, port->te.max))
        report_excess(findings, LSEXT_CHECK_SUBINTERFACE_EXCEEDS_PORT, about, own,
                      lsext_text_of("port %u", port->local_id).text, port->te.max, &port->frames);
}

/* Members are parts of their link (RFC 8668, 3; draft-zhu-lsr-isis-sr-vtn-flexalgo-05, 3). Virtual
 * ones may be oversubscribed on purpose, so their sum gives only a note, unless it is just what
 * bits for bytes would make it. */
static void check_members_of(lsext_findings *findings, const lsext_link *link)
{
    const lsext_circuit *circuit = link->circuit;
    lsext_bandwidth limit = circuit->te.max;
    double sum = 0;
    bool each_fits = true;
    LSEXT_FOR (const lsext_member, member, link->members) {
        if (exceeds(member->te.max, limit)) {
            each_fits = false;
            report_excess(findings, LSEXT_CHECK_MEMBER_EXCEEDS_LINK, (subject){.member = member},
                          member->te.max, "link", limit, &circuit->frames);
        }
        sum += lsext_is_plausible(member->te.max) ? member->te.max.mbps : 0;
    }
    if (!each_fits || !lsext_exceeds(sum, limit))
        return;
    lsext_hint hint =
        lsext_bandwidth_hint("the sum", lsext_bandwidth_wire(sum), lsext_exactly(limit.mbps));
    report(findings, LSEXT_CHECK_MEMBER_EXCEEDS_LINK, lsext_warning_unless(!*hint.text),
           (subject){.circuit = circuit}, &link->members.items->frames,
           "has a bandwidth of %s, but its members add up to %s%s",
           lsext_mbps_text(limit.mbps).text, lsext_mbps_text(sum).text, hint.text);
}

void lsext_check_link_bandwidths(const lsext_system *system, lsext_findings *findings)
{
    LSEXT_EACH (const lsext_circuit, circuit, &system->circuits) {
        subject about = {.circuit = circuit};
        const lsext_port *port = circuit->port;
        check_load(findings, about, &circuit->te, port ? port->te.max : (lsext_bandwidth){0});
        if (port)
            check_within_port(findings, about, circuit->te.max, port);
    }
    LSEXT_EACH (const lsext_node, node, &system->nodes) {
        LSEXT_FOR (const lsext_member, member, node->members) {
            const lsext_link *link = member->parent;
            check_load(findings, (subject){.member = member}, &member->te,
                       link ? link->circuit->te.max : (lsext_bandwidth){0});
            if (link && link->members.items == member)
                check_members_of(findings, link);
        }
    }
}

/* Its own maximum or its port's. Unknown if another rule here has found fault with it. */
static lsext_bandwidth speed_of(const lsext_circuit *circuit)
{
    lsext_bandwidth own = circuit->te.max;
    if ((circuit->port && exceeds(own, circuit->port->te.max)) ||
        (circuit->flexe_pool && circuit->flexe_pool->sublink_limit > 0))
        return (lsext_bandwidth){0};
    return own.known || !circuit->port ? own : circuit->port->te.max;
}

/* Only its neighbour shows up a router that has all its bandwidths in the wrong unit. But each
 * direction has its own maximum (RFC 5305, 3.4), so this is a note. The faster end reports it. */
void lsext_compare_link_ends(const lsext_system *system, lsext_findings *findings)
{
    LSEXT_EACH (const lsext_circuit, circuit, &system->circuits) {
        const lsext_circuit *reverse = lsext_reverse_circuit(circuit);
        if (!reverse)
            continue;
        lsext_bandwidth near = speed_of(circuit), far = speed_of(reverse);
        if (!exceeds(near, far))
            continue;
        lsext_hint hint = lsext_either_hint(
            lsext_bandwidth_hint("it", near.wire, lsext_exactly(far.mbps)),
            lsext_bandwidth_hint("the latter", far.wire, lsext_exactly(near.mbps)));
        if (*hint.text)
            report(findings, LSEXT_CHECK_LINK_BANDWIDTH_UNITS, LSEXT_NOTE,
                   (subject){.circuit = circuit}, &reverse->frames,
                   "has a bandwidth of %s, but the other end says %s%s",
                   lsext_mbps_text(near.mbps).text, lsext_mbps_text(far.mbps).text, hint.text);
    }
}

/* The values that all of the port's sub-interfaces repeat, if they give them. */
static lsext_load repeated_load(const lsext_port *port, guint *count)
{
    lsext_load load = {0};
    bool maximums_differ = false, loads_differ = false;
    LSEXT_EACH (const lsext_subinterface, subinterface, &port->subinterfaces) {
        if (!subinterface->circuit)
            continue;
        const lsext_load *own = &subinterface->circuit->te;
        maximums_differ |= lsext_bandwidths_differ(load.max, own->max);
        loads_differ |= lsext_bandwidths_differ(load.utilized, own->utilized);
        *count += own->utilized.known;
        lsext_merge_load(&load, own);
    }
    load.max.known &= !maximums_differ;
    load.utilized.known &= !loads_differ;
    return load;
}

/* Port draft, 1: a port and its sub-interfaces give the same values. They may differ for a reason,
 * so only a difference that a misreading explains exactly is reported. */
static void compare_units(lsext_findings *findings, const lsext_port *port, const char *what,
                          lsext_bandwidth own, lsext_bandwidth repeated, lsext_severity severity)
{
    if (!lsext_bandwidths_differ(own, repeated) || own.mbps == 0 || repeated.mbps == 0)
        return;
    lsext_hint hint = lsext_either_hint(
        lsext_bandwidth_hint("the port's", own.wire, lsext_exactly(repeated.mbps)),
        lsext_bandwidth_hint("theirs", repeated.wire, lsext_exactly(own.mbps)));
    if (*hint.text)
        report(findings, LSEXT_CHECK_PORT_BANDWIDTH_UNITS, severity, (subject){.port = port}, NULL,
               "has %s of %s, but each of its sub-interfaces has %s%s", what,
               lsext_mbps_text(own.mbps).text, lsext_mbps_text(repeated.mbps).text, hint.text);
}

void lsext_check_port_bandwidths(const lsext_port *port, lsext_findings *findings)
{
    subject about = {.port = port};
    const lsext_load *own = &port->te;
    check_load(findings, about, own, port->parent ? port->parent->te.max : (lsext_bandwidth){0});
    if (port->parent)
        check_within_port(findings, about, own->max, port->parent);
    guint measured = 0;
    lsext_load repeated = repeated_load(port, &measured);
    if (!lsext_is_plausible(own->max) || !lsext_is_plausible(repeated.max))
        return;
    if (own->max.mbps > repeated.max.mbps)
        compare_units(findings, port, "a bandwidth", own->max, repeated.max, LSEXT_WARNING);
    /* Eight sub-interfaces that each give their own, equal load do add up to eight times that, and
     * one alone may carry an eighth by chance. */
    if (!lsext_bandwidths_differ(own->max, repeated.max) && measured != 8 &&
        lsext_is_plausible(own->utilized) && lsext_is_plausible(repeated.utilized) &&
        MAX(own->utilized.mbps, repeated.utilized.mbps) <= own->max.mbps * OVERSHOOT)
        compare_units(findings, port, "a utilization", own->utilized, repeated.utilized,
                      lsext_warning_unless(measured < 2));
}
