#include "counters/events.h"

#include <papi.h>
#include <pthread.h>
#include <stdlib.h>

#ifdef HAVE_SDE
#include <sde_lib.h>
#endif

static _Thread_local long long exported[COUNT_KINDS];

/* PAPI's tables of event names are not safe to use from two threads at once. */
static pthread_mutex_t set_up_lock = PTHREAD_MUTEX_INITIALIZER;

/* Only UNKNOWN_COUNT has its top bit set, and it adds nothing. */
void events_export(const uint64_t *counts)
{
    for (int kind = 0; kind < COUNT_KINDS; kind++)
        exported[kind] += (long long)(counts[kind] & ((counts[kind] >> 63) - 1));
}

#ifdef HAVE_SDE
/* Registered as an instant value, because PAPI keeps one baseline of a delta for all threads. */
static long long read_exported(void *kind)
{
    return exported[*(const int *)kind];
}

static void register_counts(void)
{
    static int kinds[COUNT_KINDS];
    papi_handle_t library = papi_sde_init("lllbench");
    for (int kind = 0; kind < COUNT_KINDS; kind++) {
        kinds[kind] = kind;
        papi_sde_register_counter_cb(library, count_name(kind), PAPI_SDE_RO | PAPI_SDE_INSTANT,
                                     PAPI_SDE_long_long, read_exported, &kinds[kind]);
    }
}
#endif

static unsigned long thread_identity(void)
{
    return (unsigned long)pthread_self();
}

int events_start(void)
{
    if (PAPI_is_initialized() != PAPI_NOT_INITED)
        return PAPI_OK;
#ifdef HAVE_SDE
    register_counts();
#endif
    int version = PAPI_library_init(PAPI_VER_CURRENT);
    if (version != PAPI_VER_CURRENT)
        return version < 0 ? version : PAPI_EINVAL;
    return PAPI_thread_init(thread_identity);
}

void events_reserve(int sets)
{
    int *handles = malloc((size_t)sets * sizeof *handles), made = 0;
    for (; handles && made < sets; made++) {
        handles[made] = PAPI_NULL;
        if (PAPI_create_eventset(&handles[made]) != PAPI_OK)
            break;
    }
    while (made > 0)
        PAPI_destroy_eventset(&handles[--made]);
    free(handles);
}

static int add_event(event_meter *meter, int e)
{
    const event_list *list = meter->list;
    const char *name = list->counted_as[e] ? list->counted_as[e] : list->name[e];
    int code, s = 0, status = PAPI_event_name_to_code(name, &code);
    if (status != PAPI_OK)
        return status;
    int component = PAPI_get_event_component(code), group = list->group[e];
    while (s < meter->sets &&
           (meter->set[s].component != component || meter->set[s].group != group))
        s++;
    if (s == meter->sets) {
        meter->set[s].handle = PAPI_NULL;
        meter->set[s].component = component;
        meter->set[s].group = group;
        meter->set[s].count = 0;
        meter->set[s].origin = exported_count(name) >= 0 ? EXPORTED_EVENTS : MACHINE_EVENTS;
        if ((status = PAPI_create_eventset(&meter->set[s].handle)) != PAPI_OK)
            return status;
        meter->sets++;
    }
    if ((status = PAPI_add_event(meter->set[s].handle, code)) == PAPI_OK)
        meter->set[s].position[meter->set[s].count++] = e;
    return status;
}

static void open_group(event_meter *meter, int group)
{
    for (int s = 0; s < meter->sets; s++)
        if (meter->set[s].group == group)
            return;
    pthread_mutex_lock(&set_up_lock);
    for (int e = 0; e < meter->list->count && meter->status == PAPI_OK; e++)
        if (meter->list->group[e] == group)
            meter->status = add_event(meter, e);
    pthread_mutex_unlock(&set_up_lock);
}

static void stop_group(event_meter *meter)
{
    long long values[MOST_EVENTS];
    for (int s = 0; s < meter->sets; s++)
        if (meter->set[s].group == meter->running)
            PAPI_stop(meter->set[s].handle, values);
    meter->running = NO_GROUP;
}

void meter_open(event_meter *meter, const event_list *list)
{
    *meter = (event_meter){.list = list, .running = NO_GROUP, .status = PAPI_OK};
    if (list->groups == 0)
        return;
    pthread_mutex_lock(&set_up_lock);
    /* Without this, looking up a name crashes in a thread that PAPI has not yet seen. */
    meter->status = PAPI_register_thread();
    pthread_mutex_unlock(&set_up_lock);
}

/* Starting and stopping look up no name, so they need no lock. */
void meter_choose(event_meter *meter, int group)
{
    if (group == meter->running)
        return;
    (meter->list->opens_in_turn ? meter_close : stop_group)(meter);
    open_group(meter, group);
    for (int s = 0; s < meter->sets && meter->status == PAPI_OK; s++)
        if (meter->set[s].group == group)
            meter->status = PAPI_start(meter->set[s].handle);
    meter->running = group;
}

bool meter_read(event_meter *meter, event_origin origin, long long *totals)
{
    for (int s = 0; s < meter->sets && meter->status == PAPI_OK; s++) {
        if (meter->set[s].group != meter->running || meter->set[s].origin != origin)
            continue;
        long long values[MOST_EVENTS];
        meter->status = PAPI_read(meter->set[s].handle, values);
        for (int i = 0; i < meter->set[s].count && meter->status == PAPI_OK; i++)
            totals[meter->set[s].position[i]] = values[i];
    }
    return meter->status == PAPI_OK;
}

void meter_close(event_meter *meter)
{
    stop_group(meter);
    pthread_mutex_lock(&set_up_lock);
    for (int s = 0; s < meter->sets; s++) {
        PAPI_cleanup_eventset(meter->set[s].handle);
        PAPI_destroy_eventset(&meter->set[s].handle);
    }
    meter->sets = 0;
    pthread_mutex_unlock(&set_up_lock);
}

event_meter *meter_of_thread(const event_list *list)
{
    static _Thread_local event_meter meter;
    static _Thread_local bool is_open;
    if (is_open && meter.status == PAPI_OK && meter.list == list)
        return &meter;
    if (is_open)
        meter_close(&meter);
    meter_open(&meter, list);
    is_open = true;
    return &meter;
}
