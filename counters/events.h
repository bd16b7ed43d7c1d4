/* PAPI events, counted per thread, and our own counts as software-defined events. */
#ifndef COUNTERS_EVENTS_H
#define COUNTERS_EVENTS_H

#include "counters/counts.h"

#include <stdbool.h>

enum {
    MOST_EVENTS = 32,
    EVENT_NAME_SIZE = 128,
    EVENT_REASON_SIZE = 384,
    NO_GROUP = -1
};

#define DEFAULT_EVENTS \
    "PAPI_TOT_CYC,PAPI_TOT_INS,PAPI_DP_OPS,PAPI_L1_DCM,PAPI_BR_MSP,perf::TASK-CLOCK"

typedef struct {
    int count, groups;
    char name[MOST_EVENTS][EVENT_NAME_SIZE];
    /* NULL and empty if the event works. The cause is a few words; the reason adds the remedy. */
    const char *cause[MOST_EVENTS];
    char reason[MOST_EVENTS][EVENT_REASON_SIZE];
    int group[MOST_EVENTS]; /* NO_GROUP unless the event works */
    const char
        *counted_as[MOST_EVENTS]; /* Linux's own event, where PAPI lacks the preset; or NULL */
    bool opens_in_turn;           /* there are too few file descriptors to keep all groups open */
} event_list;

/* Starts PAPI, gives a reason to each event that fails, and puts the others into groups that fit
 * on the counters and into the descriptors of so many threads. Call it once, before they count. */
void events_probe(event_list *list, int threads);

/* They are read apart, so that the machine's events do not count the export of ours. */
typedef enum {
    MACHINE_EVENTS,
    EXPORTED_EVENTS
} event_origin;

/* The working events of a list, in one thread. A set holds one component's share of a group. */
typedef struct {
    const event_list *list;
    int sets, running;
    struct {
        int handle, group, component, count;
        event_origin origin;
        int position[MOST_EVENTS]; /* in the list */
    } set[MOST_EVENTS];
    int status; /* PAPI's first error */
} event_meter;

/* PAPI's status. It may be called again. */
int events_start(void);
/* PAPI moves its table of sets when that grows, even while other threads read it. After this it
 * has room for so many. */
void events_reserve(int sets);

void meter_open(event_meter *meter, const event_list *list);
/* Gives the counters to a group, unless it has them. PAPI then opens its descriptors again, which
 * takes longer than a batch of small bases, so do it seldom. */
void meter_choose(event_meter *meter, int group);
/* Reads running totals of that group, by position in the list. False if this thread could not
 * count them. */
bool meter_read(event_meter *meter, event_origin origin, long long *totals);
void meter_close(event_meter *meter);
/* This thread's meter for the one list of the program. Opening a meter takes longer than a small
 * point does, so it stays open. */
event_meter *meter_of_thread(const event_list *list);

/* Adds the counts of a run to this thread's running totals, the events sde:::lllbench::NAME for
 * each count, where PAPI has software-defined events. */
void events_export(const uint64_t *counts);
/* The count that such an event stands for, or -1 for any other event. */
int exported_count(const char *event);

#endif
