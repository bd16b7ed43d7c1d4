/* Finds out which events can be counted, which of them together, and why the others cannot. */
#include "counters/events.h"

#include "counters/core_kinds.h"
#include "counters/descriptors.h"

#include <papi.h>
#include <stdio.h>
#include <string.h>

/* Beside PAPI's own errors, which are negative. */
enum {
    STAYS_AT_ZERO = 1
};

typedef struct {
    const char *cause, *remedy;
} obstacle;

static const obstacle FORBIDDEN = {"perf_event_paranoid forbids counting",
                                   "as root, run sysctl kernel.perf_event_paranoid=2; a container "
                                   "must also allow perf_event_open"};
static const obstacle UNKNOWN_CPU = {"this PAPI does not know the CPU",
                                     "install a PAPI and a libpfm4 that are newer than the CPU"};
static const obstacle NO_PMU = {"no hardware counters here",
                                "run on a real machine, or have the hypervisor expose the PMU"};
static const obstacle TOO_WIDE = {"too few free counters",
                                  "the event does not fit even alone; stop other profilers, and as "
                                  "root run sysctl kernel.nmi_watchdog=0"};
static const obstacle NO_DESCRIPTORS = {"too few file descriptors",
                                        "each thread needs one for each native event; raise "
                                        "ulimit -Hn, or use fewer --threads"};
static const obstacle HYBRID = {"it counts on one kind of core only",
                                "keep the threads on that kind, as with taskset -c "};
static const obstacle NO_EVENT = {"no such event here",
                                  "papi_avail and papi_native_avail list this machine's events"};
static const obstacle OTHER_FLOPS = {"this CPU has PAPI_FP_OPS instead",
                                     "it counts both precisions; use --events default,PAPI_FP_OPS"};
static const obstacle NO_COUNT = {"no such count",
                                  "write sde:::lllbench::NAME with a count, such as flops"};
static const obstacle NO_SDE = {"no software-defined events",
                                "build against PAPI 7 or later, with its sde component"};

static bool begins(const char *name, const char *start)
{
    return strncmp(name, start, strlen(start)) == 0;
}

/* Where PAPI has no presets for a CPU, Linux still knows these two. */
static const struct {
    const char *preset, *native;
} STAND_INS[] = {{"PAPI_TOT_CYC", "perf::CYCLES"}, {"PAPI_TOT_INS", "perf::INSTRUCTIONS"}};

#define TASK_CLOCK "perf::TASK-CLOCK"

static const char *stand_in_for(const char *name)
{
    for (size_t i = 0; i < sizeof STAND_INS / sizeof *STAND_INS; i++)
        if (strcmp(name, STAND_INS[i].preset) == 0 || strcmp(name, STAND_INS[i].native) == 0)
            return STAND_INS[i].native;
    return NULL;
}

/* Linux counts its software events itself, on any core. Other components than the CPU's have ":::".
 */
static bool needs_pmu(const char *name)
{
    static const char *const software[] = {"PERF_COUNT_SW_", "TASK-CLOCK",       "CPU-CLOCK",
                                           "FAULTS",         "CONTEXT-SWITCHES", "MIGRATIONS"};
    for (size_t i = 0; i < sizeof software / sizeof *software; i++)
        if (strcasestr(name, software[i]) && (begins(name, "perf::") || !strstr(name, "::")))
            return false;
    return !strstr(name, ":::");
}

typedef struct {
    int status, descriptors;
} attempt;

/* PAPI lists events that it cannot count, so the group of event e is really started and read. */
static attempt try_group(const event_list *list, int e)
{
    event_meter meter;
    long long totals[MOST_EVENTS] = {0};
    int before = descriptors_open();
    meter_open(&meter, list);
    meter_choose(&meter, list->group[e]);
    meter_read(&meter, MACHINE_EVENTS, totals);
    meter_read(&meter, EXPORTED_EVENTS, totals);
    attempt tried = {.status = meter.status, .descriptors = descriptors_open() - before};
    meter_close(&meter);
    bool always_moves = stand_in_for(list->name[e]) || strcmp(list->name[e], TASK_CLOCK) == 0;
    if (tried.status == PAPI_OK && always_moves && totals[e] == 0)
        tried.status = STAYS_AT_ZERO;
    return tried;
}

int exported_count(const char *event)
{
    static const char ours[] = "sde:::lllbench::";
    for (int kind = 0; kind < COUNT_KINDS && begins(event, ours); kind++)
        if (strcmp(event + strlen(ours), count_name(kind)) == 0)
            return kind;
    return -1;
}

/* PAPI accepts any software-defined name, in case a library defines it later. */
static bool is_undefined(const char *name)
{
    return begins(name, "sde:") && exported_count(name) < 0;
}

static int try_alone(const char *name)
{
    if (is_undefined(name))
        return PAPI_ENOEVNT;
    event_list list = {.count = 1, .groups = 1};
    snprintf(list.name[0], sizeof list.name[0], "%s", name);
    return try_group(&list, 0).status;
}

/* A group runs as a whole or not at all, so a clock beside the event tells whether it ran. */
static bool counts_on_this_core(const char *name)
{
    event_list list = {.count = 2, .groups = 1, .name = {"", TASK_CLOCK}};
    snprintf(list.name[0], sizeof list.name[0], "%s", name);
    return try_group(&list, 1).status == PAPI_OK;
}

static bool exists(const char *name)
{
    int code;
    return PAPI_event_name_to_code(name, &code) == PAPI_OK;
}

static const char *error_text(int status)
{
    return PAPI_strerror(status) ? PAPI_strerror(status) : "an unknown error";
}

static bool opens(int status)
{
    return status == PAPI_OK || status == STAYS_AT_ZERO;
}

static obstacle diagnose(const char *name, int status)
{
    const PAPI_component_info_t *cpu = PAPI_get_component_info(0);
    if (begins(name, "sde:"))
        return is_undefined(name) ? NO_COUNT : NO_SDE;
    bool on_cpu = cpu && !strstr(name, ":::");
    if (on_cpu && cpu->disabled)
        return strstr(cpu->disabled_reason, "paranoid") ? FORBIDDEN
               : strstr(cpu->disabled_reason, "libpfm") || strstr(cpu->disabled_reason, "preset")
                   ? UNKNOWN_CPU
                   : (obstacle){"PAPI cannot use perf_event", cpu->disabled_reason};
    if (status == PAPI_EPERM)
        return FORBIDDEN;
    bool is_preset = begins(name, "PAPI_");
    if (status == STAYS_AT_ZERO || (on_cpu && exists(name) && !opens(try_alone("perf::CYCLES"))))
        return NO_PMU;
    if (on_cpu && is_preset && cpu->num_preset_events == 0)
        return UNKNOWN_CPU;
    /* Linux calls a group invalid if it does not fit, and a preset may be a group of its own. */
    if (status == PAPI_ECNFLCT || status == PAPI_ECOUNT ||
        (status == PAPI_EINVAL && is_preset && exists(name)))
        return TOO_WIDE;
    if ((strcmp(name, "PAPI_DP_OPS") == 0 || strcmp(name, "PAPI_SP_OPS") == 0) &&
        try_alone("PAPI_FP_OPS") == PAPI_OK)
        return OTHER_FLOPS;
    if (!exists(name) || status == PAPI_ENOEVNT || status == PAPI_ENOTPRESET)
        return NO_EVENT;
    return (obstacle){"PAPI refused", error_text(status)};
}

static void rule_out(event_list *list, int e, obstacle found, const char *ending)
{
    list->group[e] = NO_GROUP;
    list->counted_as[e] = NULL;
    list->cause[e] = found.cause;
    snprintf(list->reason[e], sizeof list->reason[e], "%s: %.200s%s", found.cause, found.remedy,
             ending);
}

/* Whether the event, or its stand-in, counts all that the threads do. */
static bool admit(event_list *list, int e, const core_kinds *cores)
{
    const char *name = list->name[e], *stand_in = stand_in_for(name);
    int status = try_alone(name);
    if (!opens(status) && stand_in && opens(try_alone(stand_in)))
        status = try_alone(name = list->counted_as[e] = stand_in);
    if (cores->is_hybrid && needs_pmu(name) && opens(status) &&
        (cores->is_mixed || !counts_on_this_core(name)))
        rule_out(list, e, HYBRID, cores->cpus);
    else if (status != PAPI_OK)
        rule_out(list, e, diagnose(name, status), "");
    return !list->cause[e];
}

/* Puts the event into the first group where it fits. Returns the descriptors of that group. */
static int place(event_list *list, int e, int most_descriptors)
{
    attempt tried = {0};
    for (int group = 0, groups = list->groups; group <= groups; group++) {
        list->group[e] = group;
        list->groups = groups + (group == groups);
        tried = try_group(list, e);
        if (tried.status == PAPI_OK && tried.descriptors <= most_descriptors)
            return tried.descriptors;
        list->groups = groups;
    }
    rule_out(list, e,
             tried.status == PAPI_OK ? NO_DESCRIPTORS : diagnose(list->name[e], tried.status), "");
    return 0;
}

/* A second run of a batch does the same instructions, but may find the caches and the branch
 * predictor trained. So counts of instructions give way to all other events. */
static bool survives_a_rerun(const char *name)
{
    return strstr(name, "_OPS") || strstr(name, "_INS") || strstr(name, "INSTRUCTIONS");
}

void events_probe(event_list *list, int threads)
{
    if (list->count == 0)
        return;
    int status = events_start();
    for (int e = 0; e < list->count; e++) {
        list->group[e] = NO_GROUP;
        if (status != PAPI_OK)
            rule_out(list, e, (obstacle){"PAPI could not be started", error_text(status)}, "");
    }
    if (status != PAPI_OK)
        return;
    core_kinds cores = find_core_kinds(threads);
    int most = descriptors_for_each(threads), held[MOST_EVENTS] = {0}, all = 0;
    for (int late = 0; late <= 1; late++) {
        for (int e = 0; e < list->count; e++) {
            if (survives_a_rerun(list->name[e]) != late || !admit(list, e, &cores))
                continue;
            int descriptors = place(list, e, most);
            if (!list->cause[e])
                held[list->group[e]] = descriptors;
        }
    }
    for (int group = 0; group < list->groups; group++)
        all += held[group];
    list->opens_in_turn = all > most;
    /* A set has at least one event. */
    events_reserve(threads * list->count);
}
