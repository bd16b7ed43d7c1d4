#include "harness/engine/segment.h"

#include "counters/clock.h"
#include "harness/engine/cluster.h"
#include "harness/engine/interrupt.h"
#include "support/scoped.h"

#include <unistd.h>

enum {
    STAGE,
    FIRST,
    END,
    PARAMETERS,
    ORDER_NUMBERS
};

static uint64_t parameter_hash(const study *plan)
{
    buffer text SCOPED(buffer_clear) = {0};
    json_append(&text, parameters_of(plan->document));
    return hash_bytes(HASH_START, text.data, text.length);
}

/* This rank's trials a second in the last segment, and the stage that it belonged to. */
static uint64_t own_speed, timed_stage = UINT64_MAX;

/* Cores differ, and so does their load, so each rank takes a share in proportion to its speed. */
static void find_share(const uint64_t *order, uint64_t unit, uint64_t *first, uint64_t *end)
{
    uint64_t *speeds SCOPED(free_array) = allocate(cluster_size(), sizeof *speeds), fastest = 0;
    wide total = 0, before = 0, own = 0, units = (order[END] - order[FIRST]) / unit;
    cluster_exchange(order[STAGE] == timed_stage ? own_speed : 0, speeds);
    for (int rank = 0; rank < cluster_size(); rank++)
        fastest = speeds[rank] > fastest ? speeds[rank] : fastest;
    for (int rank = 0; rank < cluster_size(); rank++) {
        /* One unlucky trial must not leave a rank idle. */
        uint64_t weight = 1 + (speeds[rank] > fastest / 4 ? speeds[rank] : fastest / 4);
        before += rank < cluster_rank() ? weight : 0;
        own += rank == cluster_rank() ? weight : 0;
        total += weight;
    }
    *first = order[FIRST] + (total ? unit * (uint64_t)((units * before + total / 2) / total) : 0);
    *end = order[FIRST] +
           (total ? unit * (uint64_t)((units * (before + own) + total / 2) / total) : 0);
}

/* Up a binomial tree. A rank takes in the ranks just above it, so the text stays in order. */
static bool gather(tally *sums, buffer *text, fault *why)
{
    int rank = cluster_rank();
    bool sound = true;
    for (int step = 1; step < cluster_size() && sound; step *= 2) {
        buffer message SCOPED(buffer_clear) = {0};
        if (rank & step) {
            tally_save(sums, &message);
            cluster_send(rank - step, &message);
            cluster_send(rank - step, text);
            step = cluster_size();
        } else if (rank + step < cluster_size()) {
            cluster_receive(rank + step, &message);
            cluster_receive(rank + step, text);
            byte_reader in = read_bytes(message.data, message.length);
            sound = tally_load(sums, &in);
        }
    }
    return sound || FAIL(why, "the ranks do not run the same build of lllbench");
}

static bool take_part(const job *task, int threads, const uint64_t *order, tally *sums,
                      writings *text, fault *why)
{
    uint64_t first, end;
    find_share(order, task->unit ? task->unit : 1, &first, &end);
    uint64_t start = clock_ns();
    bool sound = run_trials(task, threads, first, end, sums, text, why);
    own_speed = (uint64_t)((wide)(end - first) * 1000000000 / (clock_ns() - start + 1));
    timed_stage = order[STAGE];
    return sound && gather(sums, &text->stream[0], why);
}

bool segment_run(const study *plan, const job *task, int threads, int stage, uint64_t first,
                 uint64_t end, tally *sums, writings *text, fault *why)
{
    uint64_t order[ORDER_NUMBERS] = {stage, first, end,
                                     cluster_size() > 1 ? parameter_hash(plan) : 0};
    cluster_broadcast(order, ORDER_NUMBERS);
    return take_part(task, threads, order, sums, text, why);
}

void segments_end(void)
{
    uint64_t order[ORDER_NUMBERS] = {0};
    cluster_broadcast(order, ORDER_NUMBERS);
}

/* A launcher kills the whole job when one rank ends, and rank 0 may still be saving. */
static void linger(void *unused)
{
    (void)unused;
    sleep(1);
}

bool segments_serve(const study *plan, int threads, fault *why)
{
    uint64_t order[ORDER_NUMBERS], hash = parameter_hash(plan);
    bool sound = true;
    interrupt_hold();
    interrupt_on(linger, NULL);
    interrupt_release();
    while (sound && (cluster_broadcast(order, ORDER_NUMBERS), order[END] > 0)) {
        if (order[PARAMETERS] != hash)
            return FAIL(why, "its options or input file differ from those of rank 0");
        char label[1];
        job task = plan->begin(plan->self, (int)order[STAGE], label, sizeof label);
        tally sums SCOPED(tally_clear) = {0};
        writings text SCOPED(writings_clear) = {0};
        tally_init(&sums, task.tally);
        sound = take_part(&task, threads, order, &sums, &text, why);
        layout_clear(&task.tally);
    }
    return sound;
}
