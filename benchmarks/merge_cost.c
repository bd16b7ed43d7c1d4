/* What one segment of a sweep costs apart from its trials: the size of a tally, and the time to
 * save it and merge it into another, as each level of the tree of ranks does. */
#include "counters/clock.h"
#include "harness/engine/tally.h"
#include "harness/jobs/sweep/sweep_job.h"

#include <stdio.h>

enum {
    REPEATS = 200
};

static bool time_merging(int n, uint64_t trials)
{
    source from = {.seed = 1};
    event_list no_events = {0};
    point at = {.from = &from,
                .rows = n,
                .n = n,
                .options = {.algorithm = algorithm_find("lll"), .delta = 0.75}};
    point_settle(&at);
    sweep_stage stage = {.at = &at, .events = &no_events};
    job task = sweep_job(&stage);
    tally own, total;
    buffer bytes = {0};
    fault why;
    tally_init(&own, task.tally);
    tally_init(&total, task.tally);
    uint64_t start = clock_ns();
    bool sound = run_trials(&task, 1, 0, trials, &own, &(writings){0}, &why);
    double segment = seconds_since(start);
    start = clock_ns();
    for (int i = 0; i < REPEATS; i++) {
        bytes.length = 0;
        tally_save(&own, &bytes);
        byte_reader in = read_bytes(bytes.data, bytes.length);
        sound &= tally_load(&total, &in);
    }
    printf("n = %d: a chunk of %d trials takes %.2f ms; the tally of %.2f s is %zu kB, and takes "
           "%.2f ms to save and merge\n",
           n, task.chunk, 1e3 * segment * task.chunk / (double)trials, segment, bytes.length / 1000,
           1e3 * seconds_since(start) / REPEATS);
    tally_clear(&own);
    tally_clear(&total);
    layout_clear(&task.tally);
    buffer_clear(&bytes);
    return sound;
}

int main(void)
{
    return time_merging(8, 200000) && time_merging(64, 1500) ? 0 : EXIT_TROUBLE;
}
