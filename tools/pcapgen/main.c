/* SPDX-License-Identifier: GPL-2.0-or-later */
/* pcapgen's command line. */
#include "capture/output.h"
#include "play/generator.h"
#include "read/document.h"
#include "read/reader.h"
#include "read/scenarios.h"
#include "read/values.h"
#include "synthetic/synthetic.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <locale.h>

enum {
    EXIT_FAILED = 1,
    EXIT_USAGE = 2
};

/* As given; all are taken as bytes, so that none depends on the locale. */
static struct {
    char **sources;
    char **settings;
    char **faults;
    char *output;
    char *print;
    char *nodes;
    char *prefixes;
    char *updates;
    char *seed;
    char *protocol;
    char *interval;
    char *flaps;
    char *metrics;
    gboolean full_export;
    gboolean plain;
    gboolean list;
    gboolean list_faults;
    gboolean version;
} given;

static const GOptionEntry entries[] = {
    {"write", 'w', 0, G_OPTION_ARG_FILENAME, &given.output,
     "Write the capture to FILE; - is standard output", "FILE"},
    {"option", 'o', 0, G_OPTION_ARG_FILENAME_ARRAY, &given.settings,
     "Set a code point or ruling, by lsext's preference name", "NAME:VALUE"},
    {"fault", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given.faults, "Break one rule on purpose",
     "NAME"},
    {"full-export", 0, 0, G_OPTION_ARG_NONE, &given.full_export,
     "Export the whole network in BGP-LS, with definitions and SIDs", NULL},
    {"nodes", 0, 0, G_OPTION_ARG_FILENAME, &given.nodes,
     "Make up a network of N routers, in place of a topology", "N"},
    {"prefixes", 0, 0, G_OPTION_ARG_FILENAME, &given.prefixes,
     "With --nodes: give each router N more prefixes (default 0)", "N"},
    {"updates", 0, 0, G_OPTION_ARG_FILENAME, &given.updates,
     "With --nodes: add M changes (default 0)", "M"},
    {"seed", 0, 0, G_OPTION_ARG_FILENAME, &given.seed,
     "With --nodes: seed the random choices (default 1)", "S"},
    {"protocol", 0, 0, G_OPTION_ARG_FILENAME, &given.protocol,
     "With --nodes: send LSPs (default) or BGP-LS UPDATEs", "isis|bgp"},
    {"interval", 0, 0, G_OPTION_ARG_FILENAME, &given.interval,
     "With --nodes: leave TIME between changes, such as 1.5s", "TIME"},
    {"flaps", 0, 0, G_OPTION_ARG_FILENAME, &given.flaps,
     "With --nodes: flap a link in P percent of turns (default 0)", "P"},
    {"metrics", 0, 0, G_OPTION_ARG_FILENAME, &given.metrics,
     "With --nodes: change a metric in P percent of other turns", "P"},
    {"plain", 0, 0, G_OPTION_ARG_NONE, &given.plain, "With --nodes: leave out every extension",
     NULL},
    {"list", 0, 0, G_OPTION_ARG_NONE, &given.list, "List the built-in scenarios", NULL},
    {"list-faults", 0, 0, G_OPTION_ARG_NONE, &given.list_faults, "List the faults", NULL},
    {"print", 0, 0, G_OPTION_ARG_FILENAME, &given.print, "Print a scenario's topology file",
     "SCENARIO"},
    {"version", 0, 0, G_OPTION_ARG_NONE, &given.version, "Print the version", NULL},
    {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given.sources, NULL,
     "SCENARIO|FILE.yaml"},
    {0},
};

typedef struct {
    Options options;
    const Fault *fault;
    const char *source; /* NULL with --nodes */
    GString *yaml;
    Synthetic synthetic;
} Job;

static const Scenario *find_scenario(const char *name)
{
    const Scenario *scenario = scenarios;
    while (scenario->name && strcmp(scenario->name, name) != 0)
        scenario++;
    return scenario->name ? scenario : NULL;
}

static const char *nearest_scenario(const char *name)
{
    GPtrArray *names = g_ptr_array_new();
    for (const Scenario *scenario = scenarios; scenario->name; scenario++)
        g_ptr_array_add(names, (gpointer)scenario->name);
    g_ptr_array_add(names, NULL);
    const char *nearest = nearest_word(name, (const char *const *)names->pdata);
    g_ptr_array_unref(names);
    return nearest;
}

static void list_scenarios(GError **error)
{
    for (const Scenario *scenario = scenarios; scenario->name; scenario++) {
        Document document;
        if (document_parse(&document, scenario->name, scenario->yaml, scenario->size, error))
            printf("%-21s%s\n", scenario->name, mapping_get(document.root, "description")->text);
        document_free(&document);
    }
}

static void print_information(GError **error)
{
    const Scenario *scenario = given.print ? find_scenario(given.print) : NULL;
    if (given.version) {
        printf("pcapgen %s\n", PCAPGEN_VERSION);
    } else if (given.list) {
        list_scenarios(error);
    } else if (given.list_faults) {
        for (const Fault *fault = faults; fault->name; fault++)
            printf("%-31s%s\n", fault->name, fault->description);
    } else if (scenario) {
        fwrite(scenario->yaml, 1, scenario->size, stdout);
    } else if (given.print) {
        fail(error, "unknown scenario '%s'; the nearest is '%s'", given.print,
             nearest_scenario(given.print));
    }
    if (fflush(stdout) != 0 || ferror(stdout))
        fail(error, "cannot write standard output: %s", g_strerror(errno));
}

/* Stops just past the size limit, so that an endless input is refused too. */
static bool read_source(const char *source, GString *yaml, GError **error)
{
    const Scenario *scenario = find_scenario(source);
    if (scenario)
        return g_string_append_len(yaml, scenario->yaml, (gssize)scenario->size) != NULL;
    FILE *file = g_fopen(source, "rb");
    if (!file && errno == ENOENT && !strpbrk(source, "./\\"))
        return fail(error, "'%s' is neither a file nor a scenario; the nearest scenario is '%s'",
                    source, nearest_scenario(source));
    if (!file)
        return fail(error, "cannot read %s: %s", source, g_strerror(errno));
    g_string_set_size(yaml, MAX_FILE_SIZE + 1);
    g_string_truncate(yaml, fread(yaml->str, 1, yaml->len, file));
    if (ferror(file))
        fail(error, "cannot read %s: %s", source, g_strerror(errno));
    fclose(file);
    if (is_same_file(source, given.output))
        fail(error, "-w %s would overwrite the topology file", given.output);
    return !*error;
}

static uint64_t flag_number(const char *flag, const char *text, uint64_t min, uint64_t max,
                            uint64_t fallback, GError **error)
{
    uint64_t number = fallback;
    if (text && !parse_number(text, min, max, &number))
        fail(error,
             "%s takes a whole number from %" G_GUINT64_FORMAT " to %" G_GUINT64_FORMAT
             ", not '%s'",
             flag, (guint64)min, (guint64)max, text);
    return number;
}

static void show_progress(uint64_t done, uint64_t total)
{
    fprintf(stderr, "\r%" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT " updates%s", (guint64)done,
            (guint64)total, done == total ? "\n" : "");
}

static void plan_churn(Synthetic *synthetic, GError **error)
{
    if ((given.interval || given.flaps || given.metrics) && !synthetic->isis &&
        !synthetic->full_export)
        fail(error, "with --protocol bgp, --interval, --flaps and --metrics need --full-export");
    if (given.interval &&
        (!parse_time(given.interval, &synthetic->interval) || !synthetic->interval))
        fail(error, "--interval takes a time such as 500ms or 1.5s, from 1us to 24h, not '%s'",
             given.interval);
    synthetic->flap_percent = (unsigned)flag_number("--flaps", given.flaps, 0, 100, 0, error);
    synthetic->metric_percent =
        given.metrics ? (int)flag_number("--metrics", given.metrics, 0, 100, 0, error) : -1;
    synthetic_check_interval(synthetic, error);
}

static void plan_prefixes(Synthetic *synthetic, GError **error)
{
    synthetic->prefixes =
        (unsigned)flag_number("--prefixes", given.prefixes, 0, MAX_SYNTHETIC_PREFIXES, 0, error);
    if (given.prefixes && !synthetic->isis && !synthetic->full_export)
        fail(error, "with --protocol bgp, --prefixes needs --full-export");
    if ((uint64_t)synthetic->prefixes * synthetic->nodes > MAX_NETWORK_PREFIXES)
        fail(error, "--nodes times --prefixes can be at most %d", MAX_NETWORK_PREFIXES);
}

static void plan_synthetic(Synthetic *synthetic, GError **error)
{
    if (given.sources || given.faults)
        fail(error, "--nodes makes up a sound network, so it takes no topology and no --fault");
    synthetic->nodes =
        (unsigned)flag_number("--nodes", given.nodes, MIN_SYNTHETIC_NODES, MAX_NODES, 0, error);
    synthetic->updates = flag_number("--updates", given.updates, 0, MAX_UPDATES, 0, error);
    synthetic->seed = (uint32_t)flag_number("--seed", given.seed, 0, G_MAXUINT32, 1, error);
    synthetic->isis = g_strcmp0(given.protocol, "bgp") != 0;
    synthetic->full_export = given.full_export;
    if (given.protocol && synthetic->isis && strcmp(given.protocol, "isis") != 0)
        fail(error, "--protocol takes isis or bgp, not '%s'", given.protocol);
    synthetic->plain = given.plain;
    synthetic->progress = is_terminal(stderr) ? show_progress : NULL;
    plan_prefixes(synthetic, error);
    plan_churn(synthetic, error);
}

static bool plan(Job *job, GError **error)
{
    if (given.nodes)
        plan_synthetic(&job->synthetic, error);
    else if (given.updates || given.seed || given.protocol || given.plain || given.interval ||
             given.flaps || given.metrics)
        fail(error, "--updates, --seed, --protocol, --plain, --interval, --flaps and --metrics "
                    "need --nodes");
    else if (given.prefixes)
        fail(error, "--prefixes needs --nodes; in a topology file, give a node 'prefixes'");
    else if (!given.sources || given.sources[1])
        fail(error, "give one scenario or topology file; --list shows the scenarios");
    else
        job->source = given.sources[0];
    if (!given.output || !*given.output)
        fail(error, "give -w FILE, or -w - for a pipe");
    if (given.faults && given.faults[1])
        fail(error, "give one --fault at a time");
    if (given.faults)
        job->fault = fault_find(given.faults[0], error);
    return options_parse(&job->options, given.settings, error) && !*error;
}

/* With no file, only finds out whether the job can be done. */
static bool write_capture(const Job *job, FILE *file, GError **error)
{
    const char *name = strcmp(given.output, "-") == 0 ? "standard output" : given.output;
    Capture *capture = capture_open(file, name, error);
    if (!capture)
        return false;
    if (job->source) {
        Topology *topology = topology_read(job->source, job->yaml->str, job->yaml->len, error);
        if (topology && given.full_export)
            topology->bgp.enabled = topology->bgp.full_export = true;
        if (topology)
            generate(topology, &job->options, job->fault, capture, error);
        topology_free(topology);
    } else {
        synthesize(&job->synthetic, &job->options, capture, error);
    }
    return capture_close(capture, error);
}

/* A topology is rehearsed first: a pipe's reader cannot be asked to forget half a capture. */
static void run(Job *job, GError **error)
{
    job->yaml = g_string_new(NULL);
    if (!job->source ||
        (read_source(job->source, job->yaml, error) && write_capture(job, NULL, error))) {
        Output output;
        FILE *file = output_open(&output, given.output, error);
        if (file)
            write_capture(job, file, error);
        output_finish(&output, error);
    }
    g_string_free(job->yaml, TRUE);
}

static bool parse_command_line(char **argv, GError **error)
{
#ifdef G_OS_WIN32
    char **arguments = g_win32_get_command_line();
    (void)argv;
#else
    char **arguments = g_strdupv(argv);
#endif
    GOptionContext *context = g_option_context_new("-w FILE");
    g_option_context_set_summary(
        context, "Writes the IS-IS and BGP-LS traffic of a network that uses the drafts which\n"
                 "lsext decodes: FlexE, sub-interfaces, VTNs and flow queues.");
    g_option_context_set_description(context, "Examples:\n"
                                              "  pcapgen all -w - | tshark -r - -Y lsext\n"
                                              "  pcapgen --print vtn > lab.yaml\n"
                                              "  pcapgen lab.yaml -o endxu_subtlv:170 -w lab.pcap\n"
                                              "  pcapgen --nodes 1000 --updates 50000 -w big.pcap\n"
                                              "\nSee pcapgen(1) for the rest.");
    g_option_context_add_main_entries(context, entries, NULL);
    bool valid = g_option_context_parse_strv(context, &arguments, error);
    g_option_context_free(context);
    g_strfreev(arguments);
    return valid;
}

int main(int argc G_GNUC_UNUSED, char **argv)
{
    GError *error = NULL;
    Job job = {0};
    int status = EXIT_FAILED;
    setlocale(LC_CTYPE, "");
    g_set_prgname("pcapgen");
    bool parsed = parse_command_line(argv, &error);
    if (parsed && (given.version || given.list || given.list_faults || given.print))
        print_information(&error);
    else if (parsed && plan(&job, &error))
        run(&job, &error);
    else
        status = EXIT_USAGE;
    if (!error)
        return 0;
    char *message = printable(error->message);
    fprintf(stderr, "pcapgen: %s\n%s", message,
            status == EXIT_USAGE ? "Try 'pcapgen --help'.\n" : "");
    g_free(message);
    g_error_free(error);
    return status;
}
