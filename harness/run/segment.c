#include "harness/run/segment.h"

#include "harness/run/cluster.h"
#include "harness/run/interrupt.h"

#include <unistd.h>

enum {
    STAGE,
    FIRST,
    END,
    PARAMETERS,
    ORDER_WORDS
};

static uint64_t parameter_hash(const study *plan)
{
    buffer text = {0};
    json_append(&text, json_object_get(json_object_get(plan->document, "context"), "parameters"));
    uint64_t hash = hash_bytes(HASH_START, text.data, text.length);
    buffer_clear(&text);
    return hash;
}

static uint64_t share_start(const uint64_t *order, int rank)
{
    return order[FIRST] + (uint64_t)((wide)(order[END] - order[FIRST]) * rank / cluster_size());
}

/* Up a binomial tree. A rank takes in the ranks just above it, so the text stays in order. */
static bool gather(tally *sums, buffer *text, fault *why)
{
    int rank = cluster_rank();
    bool sound = true;
    for (int step = 1; step < cluster_size() && sound; step *= 2) {
        buffer message = {0};
        if (rank & step) {
            tally_save(sums, &message);
            cluster_send(rank - step, &message);
            cluster_send(rank - step, text);
            step = cluster_size();
        } else if (rank + step < cluster_size()) {
            cluster_receive(rank + step, &message);
            cluster_receive(rank + step, text);
            word_reader in = read_words(message.data, message.length);
            sound = tally_load(sums, &in);
        }
        buffer_clear(&message);
    }
    return sound || FAIL(why, "the ranks do not run the same build of lllbench");
}

static bool take_part(const job *task, int threads, const uint64_t *order, tally *sums,
                      writings *text, fault *why)
{
    int rank = cluster_rank();
    return run_trials(task, threads, share_start(order, rank), share_start(order, rank + 1), sums,
                      text, why) &&
           gather(sums, &text->stream[0], why);
}

bool segment_run(const study *plan, const job *task, int threads, int stage, uint64_t first,
                 uint64_t end, tally *sums, writings *text, fault *why)
{
    uint64_t order[ORDER_WORDS] = {stage, first, end,
                                   cluster_size() > 1 ? parameter_hash(plan) : 0};
    cluster_broadcast(order, ORDER_WORDS);
    return take_part(task, threads, order, sums, text, why);
}

void segments_end(void)
{
    uint64_t order[ORDER_WORDS] = {0};
    cluster_broadcast(order, ORDER_WORDS);
}

/* A launcher kills the whole job when one rank ends, and rank 0 may still be saving. */
static void linger(void *unused)
{
    (void)unused;
    sleep(1);
}

bool segments_serve(const study *plan, int threads, fault *why)
{
    uint64_t order[ORDER_WORDS], hash = parameter_hash(plan);
    bool sound = true;
    interrupt_hold();
    interrupt_on(linger, NULL);
    interrupt_release();
    while (sound && (cluster_broadcast(order, ORDER_WORDS), order[END] > 0)) {
        if (order[PARAMETERS] != hash)
            return FAIL(why, "its options or input file differ from those of rank 0");
        char label[1];
        job task = plan->begin(plan->self, (int)order[STAGE], label, sizeof label);
        tally sums;
        writings text = {0};
        tally_init(&sums, task.tally);
        sound = take_part(&task, threads, order, &sums, &text, why);
        tally_clear(&sums);
        writings_clear(&text);
    }
    return sound;
}
