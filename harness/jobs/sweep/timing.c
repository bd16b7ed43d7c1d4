#include "harness/jobs/sweep/timing.h"

#include "counters/clock.h"
#include "results/fields.h"
#include "support/text.h"
#include "support/warning.h"

#include <stdlib.h>

enum {
    STRETCHES = 16,
    MEDIAN_BITS = 9, /* the significant bits of a batch's time, so that its histogram stays small */
    LEAST_WAIT_NS = 100000
};

/* A wait is a doubt if it is more than this share of the time, and than LEAST_WAIT_NS. */
#define LEAST_WAIT_SHARE 0.1

#define WAIT_SHARE "time_wait_share"
#define PARTLY_COUNTED "papi_partly_counted"

void timing_declare(timing_slots *slots, tally_layout *layout, const event_list *events)
{
    slots->nanoseconds = declare_slot(layout, SUM_SLOT, "time_ns");
    slots->waited = declare_slot(layout, SUM_SLOT, "time_ns without a core");
    slots->by_batch = declare_slot(layout, DISTRIBUTION_SLOT, "time_ps by batch");
    slots->stretch_trials = declare_blocks(layout, SUM_SLOT, STRETCHES, "stretch", "trials");
    slots->stretch_nanoseconds = declare_blocks(layout, SUM_SLOT, STRETCHES, "stretch", "time_ns");
    for (int e = 0; e < events->count; e++) {
        slots->event[e].count = declare_slot(layout, SUM_SLOT, "papi_%s", events->name[e]);
        slots->event[e].trials = declare_slot(layout, SUM_SLOT, "papi_%s trials", events->name[e]);
    }
}

int timing_stretch(const sampling *samples, uint64_t trial, uint64_t trials)
{
    uint64_t band = samples->group ? samples->group : 1;
    return (int)((wide)(trial / band) * STRETCHES / (trials / band + 1));
}

static uint64_t round_to_median_bits(uint64_t value)
{
    int shift = 64 - __builtin_clzll(value | 1) - MEDIAN_BITS;
    return shift > 0 ? ((value >> (shift - 1)) + 1) >> 1 << shift : value;
}

static void add_time(const timing_slots *slots, uint64_t taken, int count, int stretch, tally *sums)
{
    sums->sums[slots->nanoseconds] += taken;
    blocks_add(sums, slots->stretch_trials, stretch, count);
    blocks_add(sums, slots->stretch_nanoseconds, stretch, (double)taken);
    distribution_add_run(&sums->distributions[slots->by_batch],
                         round_to_median_bits((uint64_t)((wide)taken * 1000 / count)), 0, count);
}

/* Every group has the very same instructions between its two readings of the machine's events. */
void timing_reduce(const timing_slots *slots, event_meter *meter, int group, batch *trials,
                   int stretch, tally *sums)
{
    long long before[MOST_EVENTS] = {0}, after[MOST_EVENTS] = {0};
    batch_before_kernel(trials);
    meter_choose(meter, group);
    meter_read(meter, EXPORTED_EVENTS, before);
    uint64_t ran = thread_clock_ns();
    meter_read(meter, MACHINE_EVENTS, before);
    uint64_t start = clock_ns();
    batch_kernel_alone(trials);
    uint64_t taken = clock_ns() - start;
    meter_read(meter, MACHINE_EVENTS, after);
    ran = thread_clock_ns() - ran;
    if (group == 0) {
        add_time(slots, taken, trials->count, stretch, sums);
        sums->sums[slots->waited] += taken > ran ? taken - ran : 0;
        for (int i = 0; i < trials->count; i++)
            events_export(trials->reports[i].counts);
        batch_after_kernel(trials);
    }
    bool counted = meter_read(meter, EXPORTED_EVENTS, after);
    for (int e = 0; counted && e < meter->list->count; e++) {
        if (meter->list->group[e] == group) {
            sums->sums[slots->event[e].count] += (uint64_t)(after[e] - before[e]);
            sums->sums[slots->event[e].trials] += trials->count;
        }
    }
}

/* The trials of an earlier release are in neither the stretches nor the distribution. */
void put_times(json_t *row, const timing_slots *slots, const tally *sums, double trials)
{
    const distribution *by_batch = tally_distribution(sums, slots->by_batch);
    bool is_whole = (double)by_batch->samples == trials && trials > 0;
    uint64_t error;
    put_real(row, "time_ns", tally_sum(sums, slots->nanoseconds) / trials);
    put_real(row, "time_ns_ci95",
             is_whole
                 ? blocks_half_interval(sums, slots->stretch_trials, slots->stretch_nanoseconds)
                 : NAN);
    put_real(row, "time_ns_p50",
             is_whole ? (double)distribution_percentile(by_batch, 50, &error) / 1000 : NAN);
}

double timing_event_mean(const timing_slots *slots, const tally *sums, int e)
{
    return tally_sum(sums, slots->event[e].count) / tally_sum(sums, slots->event[e].trials);
}

void put_timing_doubts(json_t *row, const timing_slots *slots, const event_list *events,
                       const tally *sums, double trials)
{
    double waited = tally_sum(sums, slots->waited);
    double share = waited / tally_sum(sums, slots->nanoseconds);
    if (waited > LEAST_WAIT_NS && share > LEAST_WAIT_SHARE && !getenv("LLLBENCH_SHARED_CORES"))
        put_real(row, WAIT_SHARE, share);
    for (int e = 0; e < events->count; e++)
        if (events->group[e] != NO_GROUP && tally_sum(sums, slots->event[e].trials) < trials)
            put_text(row, PARTLY_COUNTED, events->name[e]);
}

static double wait_share(const json_t *row)
{
    return json_number_value(json_object_get(row, WAIT_SHARE));
}

void timing_show_doubt(const json_t *row)
{
    if (wait_share(row) > 0)
        printf("  %.0f%% of that time was a wait for a core; the median batch took %s us/basis\n",
               100 * wait_share(row), brief(get_real(row, "time_ns_p50") / 1000).text);
}

void timing_warn(json_t *points)
{
    size_t slowed = 0;
    double worst = 0;
    FOR_EACH_ROW (row, points) {
        const char *event = json_string_value(json_object_get(row, PARTLY_COUNTED));
        if (event)
            raise_warning(
                "%s could not be counted on every thread, rank or resumption, so its mean "
                "is over only some of the bases, or null",
                event);
        slowed += wait_share(row) > 0;
        worst = fmax(worst, wait_share(row));
        json_object_del(row, WAIT_SHARE);
        json_object_del(row, PARTLY_COUNTED);
    }
    if (slowed > 0)
        raise_warning(
            "the threads did not have their cores at %zu of %zu points, where up to %.0f%% "
            "of time_ns is waiting; use an idle machine or fewer --threads, or read "
            "time_ns_p50. The counts are not affected",
            slowed, json_array_size(points), 100 * worst);
}
