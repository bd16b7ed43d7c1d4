#include "harness/engine/runner.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    CHUNKS_OF_TEXT = 16,
    MOST_TRIALS_AT_ONCE = 1 << 30
};

typedef struct {
    const job *task;
    uint64_t first, end, chunks;
    atomic_uint_fast64_t next_chunk;
    writings *texts;       /* one to a chunk, if the job writes */
    uint64_t failed_chunk; /* the earliest, so that the message is the same for any threads */
    tally *sums;
    fault *why;
} range;

void writings_clear(writings *text)
{
    for (int s = 0; s < STREAMS; s++)
        buffer_clear(&text->stream[s]);
}

uint64_t longest_range(const job *task, int threads)
{
    /* A chunk of whole units is long already. */
    uint64_t chunks = task->writes ? (uint64_t)threads * (task->unit ? 1 : CHUNKS_OF_TEXT)
                                   : (uint64_t)(MOST_TRIALS_AT_ONCE / task->chunk);
    return chunks * task->chunk;
}

static void take_chunks(range *all)
{
    const job *task = all->task;
    void *worker = NULL;
    pool memory = {0};
    tally own;
    fault why;
    uint64_t chunk;
    tally_init(&own, task->tally);
    while ((chunk = atomic_fetch_add(&all->next_chunk, 1)) < all->chunks) {
        uint64_t first = all->first + chunk * task->chunk, left = all->end - first;
        worker = worker ? worker : task->open(task->context, &memory);
        if (!task->work(worker, first, left < (uint64_t)task->chunk ? (int)left : task->chunk, &own,
                        task->writes ? &all->texts[chunk] : NULL, &why)) {
            atomic_store(&all->next_chunk, all->chunks);
            break;
        }
    }
    if (worker && task->finish && chunk >= all->chunks && !task->finish(worker, &own, &why))
        chunk = all->chunks - 1;
    pool_clear(&memory);
#pragma omp critical
    {
        tally_merge(all->sums, &own);
        if (chunk < all->failed_chunk) {
            all->failed_chunk = chunk;
            *all->why = why;
        }
    }
    tally_clear(&own);
}

bool run_trials(const job *task, int threads, uint64_t first, uint64_t end, tally *sums,
                writings *text, fault *why)
{
    uint64_t chunks = (end - first + task->chunk - 1) / task->chunk;
    range all = {.task = task,
                 .first = first,
                 .end = end,
                 .chunks = chunks,
                 .texts = allocate(task->writes ? chunks : 0, sizeof *text),
                 .failed_chunk = chunks,
                 .sums = sums,
                 .why = why};
#pragma omp parallel num_threads(threads) if (chunks > 1)
    take_chunks(&all);
    for (uint64_t chunk = 0; task->writes && chunk < chunks; chunk++) {
        for (int s = 0; s < STREAMS; s++)
            buffer_add(&text->stream[s], all.texts[chunk].stream[s].data,
                       all.texts[chunk].stream[s].length);
        writings_clear(&all.texts[chunk]);
    }
    free(all.texts);
    return all.failed_chunk == chunks;
}
