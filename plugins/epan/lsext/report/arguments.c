/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/arguments.h"

#include <string.h>

#include "base/codepoints.h"

#define LONGEST_SECONDS 1e12

const lsext_report *const lsext_reports[] = {
#define REPORT(name) &lsext_##name##_report,
#include "report/common/reports.def"
#undef REPORT
    NULL,
};

static bool parse_number(const char *text, guint least, guint most, guint *number)
{
    guint64 value = 0;
    bool is_valid = g_ascii_string_to_unsigned(text, 10, least, most, &value, NULL);
    *number = (guint)value;
    return is_valid;
}

static bool parse_instant(const char *text, lsext_cutoff *instant)
{
    if (strpbrk(text, ":Tt"))
        return lsext_parse_wall_time(text, &instant->wall);
    if (!g_str_has_suffix(text, "s"))
        return parse_number(text, 1, G_MAXUINT32, &instant->frame);
    char *end;
    double seconds = g_ascii_strtod(text, &end);
    if (end == text || end != text + strspn(text, "0123456789.") || end[1] ||
        seconds > LONGEST_SECONDS)
        return false;
    instant->microseconds = (gint64)(seconds * LSEXT_SECOND + 0.5);
    return true;
}

/* The position of the text among the choices, from 1; or 0 if it is none of them. */
static int choice_of(const char *text, const char *const *choices)
{
    for (int i = 0; choices[i]; i++)
        if (strcmp(text, choices[i]) == 0)
            return i + 1;
    return 0;
}

static bool parse_value(lsext_request *request, lsext_option option, const char *text)
{
    switch (option) {
    case LSEXT_OPTION_DB:
        return (request->database = choice_of(text, (const char *const[]){"isis", "bgpls", NULL}));
    case LSEXT_OPTION_SPEAKER:
        return lsext_parse_address(text, &request->speaker);
    case LSEXT_OPTION_AT:
        return parse_instant(text, &request->at);
    case LSEXT_OPTION_FROM:
        return parse_instant(text, &request->from);
    case LSEXT_OPTION_ALGO:
        return parse_number(text, 0, LSEXT_LAST_FLEX_ALGO, &request->algorithm) &&
               (request->algorithm == 0 || request->algorithm >= LSEXT_FIRST_FLEX_ALGO);
    case LSEXT_OPTION_LEVEL:
        return parse_number(text, 1, 2, &request->level);
    case LSEXT_OPTION_TOPOLOGY:
        return parse_number(text, 0, LSEXT_TOPOLOGY_MASK, &request->topology);
    case LSEXT_OPTION_BW:
        return lsext_parse_mbps(text, &request->bandwidth_mbps);
    case LSEXT_OPTION_OVER:
        return (request->over = choice_of(
                    text, (const char *const[]){"flexe", "sublinks", "no-sublinks", NULL}));
    case LSEXT_OPTION_DOWN:
        request->down = g_slist_append(request->down, g_strdup(text));
        return *text;
    case LSEXT_OPTION_TO:
        return strcmp(text, "router") == 0;
    case LSEXT_OPTION_PREFIX:
        request->is_address = !strchr(text, '/');
        return lsext_parse_prefix(text, &request->prefix);
    case LSEXT_OPTION_NODE:
        request->node = g_strdup(text);
        return *text;
    }
    return false;
}

#define INSTANT "a frame number, or a time such as 12.5s, 03:12 or 2026-03-01T03:12Z"

const lsext_option_info lsext_options[] = {
    {"db=", "Database", LSEXT_OPTION_DB, "isis or bgpls"},
    {"speaker=", "BGP speaker", LSEXT_OPTION_SPEAKER, "an IP address"},
    {"at=", "As of", LSEXT_OPTION_AT, INSTANT},
    {"algo=", "Algorithm", LSEXT_OPTION_ALGO, "0, or a Flex-Algo from 128 to 255"},
    {"level=", "Level", LSEXT_OPTION_LEVEL, "1 or 2"},
    {"topology=", "Topology", LSEXT_OPTION_TOPOLOGY, "a number from 0 to 4095"},
    {"bw=", "Unused bandwidth", LSEXT_OPTION_BW, "a bandwidth with a unit, such as 10G"},
    {"over=", "Over", LSEXT_OPTION_OVER, "flexe, sublinks or no-sublinks"},
    {"down=", "As if down", LSEXT_OPTION_DOWN, "a router, two as A/B, or one link as A/B#ID"},
    {"to=", "Aim at", LSEXT_OPTION_TO, "router, for the router itself and not its prefix"},
    {"prefix=", "Only for", LSEXT_OPTION_PREFIX, "an address, or a prefix such as 192.0.2.0/24"},
    {"from=", "Starting at", LSEXT_OPTION_FROM, INSTANT},
    {"node=", "Only about", LSEXT_OPTION_NODE, "a router"},
    {0},
};

bool lsext_takes_option(const lsext_report *report, guint index)
{
    return (report->options | LSEXT_OPTION_AT) & lsext_options[index].option;
}

static void append_usage(GString *out, const lsext_report *named)
{
    static const char *const routers[] = {"", ",SRC", ",SRC,DST"};
    lsext_print_line(out, "Usage: -z lsext,REPORT[,json][,OPTION...], where REPORT is one of:");
    for (const lsext_report *const *report = lsext_reports; *report; report++) {
        lsext_text form = lsext_text_of(
            "%s%s%s%s", (*report)->name,
            (*report)->is_about_router ? ",ROUTER" : routers[(*report)->routers],
            (*report)->takes_demand ? "[,DEMAND]" : "", (*report)->draw ? "[,dot]" : "");
        lsext_print_line(out, "  %-27s%s", form.text, (*report)->summary);
    }
    for (guint i = 0; named && lsext_options[i].prefix; i++)
        if (lsext_takes_option(named, i))
            lsext_print_line(out, "Option %-10s %s", lsext_options[i].prefix,
                             lsext_options[i].takes);
}

static void parse_option(lsext_request *request, guint index, const char *word, GString *error)
{
    lsext_option option = lsext_options[index].option;
    if (request->given & option & ~(guint)LSEXT_OPTION_DOWN)
        lsext_print_line(error, "%s is given twice.", lsext_options[index].prefix);
    else if (!parse_value(request, option, word + strlen(lsext_options[index].prefix)))
        lsext_print_line(error, "\"%s\" makes no sense: %s takes %s.", word,
                         lsext_options[index].prefix, lsext_options[index].takes);
    request->given |= option;
}

static void parse_word(lsext_request *request, const char *word, GString *error)
{
    const lsext_report *report = request->report;
    for (guint i = 0; lsext_options[i].prefix; i++) {
        if (lsext_takes_option(report, i) && g_str_has_prefix(word, lsext_options[i].prefix)) {
            parse_option(request, i, word, error);
            return;
        }
    }
    if (request->format == LSEXT_AS_TEXT && strcmp(word, "json") == 0)
        request->format = LSEXT_AS_JSON;
    else if (request->format == LSEXT_AS_TEXT && strcmp(word, "dot") == 0 && report->draw)
        request->format = LSEXT_AS_DOT;
    else
        lsext_print_line(error, "%s does not take \"%s\".", report->name, word);
}

/* A router may be called "json", so the routers are taken before anything else is looked for. */
static char *const *parse_positional(lsext_request *request, char *const *words, GString *error)
{
    const lsext_report *report = request->report;
    char **routers[] = {&request->source, &request->destination};
    for (guint i = 0; i < MIN(report->routers, G_N_ELEMENTS(routers)); i++, words++) {
        if (!*words || !**words) {
            lsext_print_line(error, "%s needs %s, by host name, system ID or address.",
                             report->name, report->routers == 1 ? "a router" : "two routers");
            return words;
        }
        *routers[i] = g_strdup(*words);
    }
    if (!report->takes_demand || !*words || strcmp(*words, "json") == 0 || strchr(*words, '='))
        return words;
    if (!lsext_parse_mbps(*words, &request->demand_mbps))
        lsext_print_line(error, "\"%s\" is not a demand with a unit, such as 60G or 500M.", *words);
    return words + 1;
}

static void parse_arguments(lsext_request *request, char *const *words, GString *error)
{
    for (words = parse_positional(request, words, error); *words && !error->len; words++)
        parse_word(request, *words, error);
    if (error->len || !(request->given & LSEXT_OPTION_SPEAKER) ||
        !(request->report->options & LSEXT_OPTION_DB))
        return;
    if (request->database == LSEXT_DB_ISIS)
        lsext_print_line(error, "speaker= makes no sense with db=isis: speakers are BGP's.");
    request->database = LSEXT_DB_BGPLS;
}

static bool is_positional(const char *word)
{
    return word && !strchr(word, '=');
}

/* Two reports may share a name, if the second takes routers and the first does not. */
static const lsext_report *find_report(char *const *words)
{
    const lsext_report *found = NULL;
    for (const lsext_report *const *report = lsext_reports; *report; report++)
        if (g_strcmp0(words[0], (*report)->name) == 0 &&
            (!found || (is_positional(words[1]) &&
                        (strcmp(words[1], "json") != 0 || is_positional(words[2])))))
            found = *report;
    return found;
}

bool lsext_request_parse(lsext_request *request, char *const *words, GString *error)
{
    *request = (lsext_request){.report = find_report(words)};
    if (request->report)
        parse_arguments(request, words + 1, error);
    else if (words[0])
        lsext_print_line(error, "There is no report \"%s\".", words[0]);
    else
        lsext_print_line(error, "A report must be named.");
    if (error->len == 0)
        return true;
    append_usage(error, request->report);
    lsext_request_clear(request);
    return false;
}

void lsext_request_clear(lsext_request *request)
{
    g_clear_pointer(&request->source, g_free);
    g_clear_pointer(&request->destination, g_free);
    g_clear_pointer(&request->node, g_free);
    g_slist_free_full(g_steal_pointer(&request->down), g_free);
}
