#include "counters/events.h"

#include <papi.h>
#include <pthread.h>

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

static int add_event(event_meter *meter, const event_list *list, int e)
{
    int code, s = 0, status = PAPI_event_name_to_code(list->name[e], &code);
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
        if ((status = PAPI_create_eventset(&meter->set[s].handle)) != PAPI_OK)
            return status;
        meter->sets++;
    }
    if ((status = PAPI_add_event(meter->set[s].handle, code)) == PAPI_OK)
        meter->set[s].position[meter->set[s].count++] = e;
    return status;
}

void meter_open(event_meter *meter, const event_list *list)
{
    *meter = (event_meter){.running = NO_GROUP, .status = PAPI_OK};
    if (list->groups == 0)
        return;
    pthread_mutex_lock(&set_up_lock);
    /* Without this, looking up a name crashes in a thread that PAPI has not yet seen. */
    meter->status = PAPI_register_thread();
    for (int e = 0; e < list->count && meter->status == PAPI_OK; e++)
        if (list->group[e] != NO_GROUP)
            meter->status = add_event(meter, list, e);
    pthread_mutex_unlock(&set_up_lock);
}

static void switch_group(event_meter *meter, int group)
{
    long long values[MOST_EVENTS];
    pthread_mutex_lock(&set_up_lock);
    for (int s = 0; s < meter->sets; s++)
        if (meter->set[s].group == meter->running)
            PAPI_stop(meter->set[s].handle, values);
    for (int s = 0; s < meter->sets && meter->status == PAPI_OK; s++)
        if (meter->set[s].group == group)
            meter->status = PAPI_start(meter->set[s].handle);
    meter->running = group;
    pthread_mutex_unlock(&set_up_lock);
}

bool meter_read(event_meter *meter, int group, long long *totals)
{
    if (group != meter->running)
        switch_group(meter, group);
    for (int s = 0; s < meter->sets && meter->status == PAPI_OK; s++) {
        if (meter->set[s].group != group)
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
    switch_group(meter, NO_GROUP);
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
    if (is_open && meter.status == PAPI_OK)
        return &meter;
    if (is_open)
        meter_close(&meter);
    meter_open(&meter, list);
    is_open = true;
    return &meter;
}
