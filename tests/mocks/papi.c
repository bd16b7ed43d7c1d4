/* A PAPI with four counters, on Linux.
 *
 * While it is counted, an event rises by its rate for each basis of a batch. Misses are halved
 * when the same batch is reduced again, as trained caches would have it. A set holds a descriptor
 * for each native event, and opens them again when it is started after another. */
#include "harness/jobs/batch.h"
#include "tests/mocks/machine.h"

#include <fcntl.h>
#include <papi.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

enum {
    COUNTERS = 4,
    MOST_SETS = 32,
    MOST_NATIVE = 32,
    INSTRUCTIONS_OF_EXPORT = 77,
    CPU = 0,
    SDE = 1,
    FIRST_SDE_CODE = 1000
};

static const struct {
    const char *name;
    int counters, rate;
    bool is_miss;
} events[] = {
    {"PAPI_TOT_CYC", 1, 1000, false}, {"PAPI_TOT_INS", 1, 2000, false},
    {"PAPI_DP_OPS", 4, 300, false},   {"PAPI_FP_OPS", 1, 310, false},
    {"PAPI_L1_DCM", 1, 40, true},     {"PAPI_BR_MSP", 1, 50, true},
    {"PAPI_L2_DCM", 1, 6, true},      {"perf::TASK-CLOCK", 0, 700, false},
    {"perf::CYCLES", 1, 1000, false}, {"perf::INSTRUCTIONS", 1, 2000, false},
    {"PAPI_SP_OPS", 4, 600, false},
};

static struct {
    const char *name;
    long long (*read)(void *);
    void *argument;
} defined[COUNT_KINDS];
static int defined_count;

typedef struct {
    long long value[COUNT_KINDS + LENGTH(events)];
    int count, counters, code[COUNT_KINDS + LENGTH(events)];
    int descriptors, descriptor[MOST_NATIVE];
    bool exists, running;
} event_set;

static _Thread_local event_set sets[MOST_SETS];
static _Thread_local int last_used = PAPI_NULL;
static atomic_int reopenings;
static bool initialised;

__attribute__((destructor)) static void tell_reopenings(void)
{
    if (getenv("MOCK_TELLS_REOPENINGS"))
        fprintf(stderr, "%d reopenings\n", reopenings);
}

static bool is_named(int code, const char *part)
{
    return code < FIRST_SDE_CODE && strstr(events[code].name, part);
}

/* A group with a hardware event stands still on the other kind of core, with its clock. */
static long long while_running(const event_set *set, long long count)
{
    return set->counters > 0 ? (long long)((double)count * share_on_counting_cores()) : count;
}

void real_kernel(batch *trials) __asm__("__real_batch_kernel_alone");
void wrapped_kernel(batch *trials) __asm__("__wrap_batch_kernel_alone");

void wrapped_kernel(batch *trials)
{
    static _Thread_local double last_entry;
    bool trained = trials->bases[0] == last_entry;
    const char *other_precision = is_single(&trials->at->options) ? "_DP_" : "_SP_";
    last_entry = trials->bases[0];
    real_kernel(trials);
    clock_pass_batch(trials->count);
    for (event_set *set = sets; set < sets + MOST_SETS; set++)
        for (int i = 0; set->running && i < set->count; i++)
            if (set->code[i] < FIRST_SDE_CODE && !is_named(set->code[i], other_precision))
                set->value[i] +=
                    while_running(set, (long long)trials->count * events[set->code[i]].rate /
                                           (trained && events[set->code[i]].is_miss ? 2 : 1));
}

void real_events_export(const uint64_t *counts) __asm__("__real_events_export");
void wrapped_events_export(const uint64_t *counts) __asm__("__wrap_events_export");

void wrapped_events_export(const uint64_t *counts)
{
    real_events_export(counts);
    for (event_set *set = sets; set < sets + MOST_SETS; set++)
        for (int i = 0; set->running && i < set->count; i++)
            set->value[i] += is_named(set->code[i], "INS") ? INSTRUCTIONS_OF_EXPORT : 0;
}

#ifdef HAVE_SDE
void *papi_sde_init(const char *library)
{
    (void)library;
    return defined;
}

int papi_sde_register_counter_cb(void *library, const char *name, int mode, int type,
                                 long long (*read)(void *), void *argument)
{
    (void)library, (void)mode, (void)type;
    defined[defined_count].name = name;
    defined[defined_count].read = read;
    defined[defined_count++].argument = argument;
    return PAPI_OK;
}
#endif

int PAPI_is_initialized(void)
{
    return initialised ? PAPI_LOW_LEVEL_INITED : PAPI_NOT_INITED;
}

int PAPI_library_init(int version)
{
    initialised = true;
    return version;
}

int PAPI_thread_init(unsigned long (*id_fn)(void))
{
    (void)id_fn;
    return PAPI_OK;
}

int PAPI_register_thread(void)
{
    return PAPI_OK;
}

/* The two reasons are worded as PAPI words them. */
const PAPI_component_info_t *PAPI_get_component_info(int cidx)
{
    static _Thread_local PAPI_component_info_t info;
    const char *reason = machine_is("paranoid-3")
                             ? "perf_event support disabled by Linux with paranoid=3"
                         : machine_is("unknown-cpu") ? "Unknown libpfm4 related error"
                                                     : "";
    info.disabled = cidx == CPU && *reason ? PAPI_ECMP : 0;
    info.num_preset_events = machine_is("no-presets") ? 0 : LENGTH(events);
    snprintf(info.disabled_reason, sizeof info.disabled_reason, "%s", reason);
    return &info;
}

int PAPI_event_name_to_code(const char *in, int *out)
{
    static const char prefix[] = "sde:::lllbench::";
    for (int i = 0; i < defined_count && strncmp(in, prefix, strlen(prefix)) == 0; i++)
        if (strcmp(in + strlen(prefix), defined[i].name) == 0)
            return *out = FIRST_SDE_CODE + i, PAPI_OK;
    for (int i = 0; i < LENGTH(events) && !PAPI_get_component_info(CPU)->disabled; i++)
        if (strcmp(in, events[i].name) == 0)
            return *out = i, PAPI_OK;
    return PAPI_ENOEVNT;
}

int PAPI_get_event_component(int EventCode)
{
    return EventCode < FIRST_SDE_CODE ? CPU : SDE;
}

int PAPI_create_eventset(int *EventSet)
{
    for (int s = 0; s < MOST_SETS; s++)
        if (!sets[s].exists)
            return sets[s] = (event_set){.exists = true}, *EventSet = s, PAPI_OK;
    return PAPI_ENOMEM;
}

int PAPI_add_event(int EventSet, int Event)
{
    event_set *set = &sets[EventSet];
    if (Event < FIRST_SDE_CODE) {
        const char *name = events[Event].name;
        if (machine_is("paranoid-4"))
            return PAPI_EPERM;
        if ((machine_is("zen") && events[Event].counters == 4) ||
            (machine_is("no-presets") && strstr(name, "PAPI_")) ||
            (machine_is("no-pmu") && events[Event].counters > 0))
            return PAPI_ENOEVNT;
        /* Linux refuses a group that could never fit, and PAPI one that does not fit now. */
        if (set->counters + events[Event].counters > (machine_is("three-counters") ? 3 : COUNTERS))
            return PAPI_EINVAL;
        if (set->counters + events[Event].counters > COUNTERS - machine_is("watchdog"))
            return PAPI_ECNFLCT;
        set->counters += events[Event].counters;
        for (int native = 0; native == 0 || native < events[Event].counters; native++)
            if ((set->descriptor[set->descriptors++] = open("/dev/null", O_RDONLY | O_CLOEXEC)) < 0)
                return PAPI_ECOUNT;
    }
    last_used = EventSet;
    set->code[set->count++] = Event;
    return PAPI_OK;
}

/* A thread can run one set of each component. */
int PAPI_start(int EventSet)
{
    event_set *set = &sets[EventSet];
    for (const event_set *other = sets; other < sets + MOST_SETS; other++)
        if (other->running &&
            PAPI_get_event_component(other->code[0]) == PAPI_get_event_component(set->code[0]))
            return PAPI_EISRUN;
    for (int i = 0; i < set->count; i++)
        set->value[i] = while_running(set, 10); /* the call itself is counted */
    reopenings += last_used != EventSet && set->descriptors > 0;
    last_used = EventSet;
    set->running = true;
    return PAPI_OK;
}

int PAPI_read(int EventSet, long long *values)
{
    const event_set *set = &sets[EventSet];
    for (int i = 0; i < set->count; i++) {
        int own = set->code[i] - FIRST_SDE_CODE;
        values[i] = own < 0 ? set->value[i] : defined[own].read(defined[own].argument);
    }
    return set->running ? PAPI_OK : PAPI_ENOTRUN;
}

int PAPI_stop(int EventSet, long long *values)
{
    int status = PAPI_read(EventSet, values);
    sets[EventSet].running = false;
    return status;
}

int PAPI_cleanup_eventset(int EventSet)
{
    event_set *set = &sets[EventSet];
    while (!set->running && set->descriptors > 0)
        if (set->descriptor[--set->descriptors] >= 0)
            close(set->descriptor[set->descriptors]);
    return set->running ? PAPI_EISRUN : PAPI_OK;
}

int PAPI_destroy_eventset(int *EventSet)
{
    sets[*EventSet].exists = sets[*EventSet].running;
    *EventSet = PAPI_NULL;
    return PAPI_OK;
}
