#include "harness/jobs/ber/link.h"

#include "harness/channels/files/matrix_write.h"
#include "harness/engine/interrupt.h"
#include "harness/jobs/ber/importance.h"
#include "harness/jobs/ber/link_tally.h"
#include "harness/jobs/ber/transmitter.h"
#include "support/scoped.h"
#include "support/warning.h"

#include <inttypes.h>

enum {
    LONGEST_CHUNK = 64
};

void link_set_snr(link_stage *stage, double snr_db)
{
    stage->snr_db = snr_db;
    for (int c = 0; c < stage->count; c++)
        stage->curves[c].reduction.recipe.snr_db = snr_db;
}

void warn_of_node_limit(const link_stage *stage)
{
    raise_warning("a search reached the limit of %" PRIu64 " nodes and kept its best point so far; "
                  "raise --node-limit for exact points, or lower it for speed",
                  stage->node_limit);
}

typedef struct {
    const link_stage *stage;
    tiling order;
    number *channels, *scratch;
    sampler *sampler; /* NULL without importance sampling */
    transmitter sender;
    receiver *receivers;
    reception *got; /* by curve, of the channel at hand */
    bool has_warned;
} worker;

/* All curves take the channels in the order of the warm start with the most strands. */
static tiling stage_tiling(const link_stage *stage)
{
    int chunk = point_chunk(stage_channel(stage));
    int most = stage->vectors > LONGEST_CHUNK ? 8 : LONGEST_CHUNK;
    tiling chosen = {0};
    for (int c = 0; c < stage->count; c++) {
        tiling own = tiling_of(&stage->curves[c].reduction, chunk < most ? chunk : most);
        if (!chosen.length || own.strands > chosen.strands)
            chosen = own;
    }
    return chosen;
}

static void *open_worker(const void *context, pool *memory)
{
    const link_stage *stage = context;
    int rows = stage_channel(stage)->rows, n = stage_channel(stage)->n;
    tiling order = stage_tiling(stage);
    int capacity = tiling_capacity(order);
    worker *w = pool_allocate(memory, 1, sizeof *w);
    *w = (worker){.stage = stage,
                  .order = order,
                  .channels = pool_allocate(memory, (size_t)capacity * rows * n, sizeof(number)),
                  .scratch = pool_allocate(memory, ensemble_scratch(rows, n), sizeof(number)),
                  .sampler = stage->importance ? sampler_new(stage, capacity, memory) : NULL,
                  .receivers = pool_allocate(memory, stage->count, sizeof *w->receivers),
                  .got = pool_allocate(memory, stage->count, sizeof *w->got)};
    transmitter_init(&w->sender, stage, memory);
    for (int c = 0; c < stage->count; c++)
        receiver_init(w->receivers, stage, c, capacity, memory);
    return w;
}

/* Such a search takes a second, so the end of the chunk may be minutes away. The hold keeps out the
 * other threads, and the one that saves the result on a signal. */
static void warn_at_once(worker *w)
{
    w->has_warned = true;
    interrupt_hold();
    warn_of_node_limit(w->stage);
    interrupt_release();
}

/* A channel that one receiver cannot take is left out for all, so that they stay comparable. */
static void run_channel(worker *w, int i, uint64_t index, tally *sums)
{
    const link_stage *stage = w->stage;
    const point *channel = stage_channel(stage);
    const number *h = w->channels + (ptrdiff_t)i * channel->rows * channel->n;
    for (int c = 0; c < stage->count; c++) {
        cause failed = receiver_set_up(&w->receivers[c], i, h, &w->got[c]);
        if (failed) {
            tally_fail(sums,
                       (failure){.trial = index, .cause = (uint64_t)c << CURVE_SHIFT | failed});
            return;
        }
    }
    transmitter_draw(&w->sender, index);
    trial_weight trial = w->sampler ? sampler_bias_noise(w->sampler, i, index, h, &w->sender)
                                    : (trial_weight){.weight = 1, .is_typical = true};
    for (int v = 0; v < stage->vectors && trial.weight > 0; v++) {
        transmission vector = transmitter_send(&w->sender, h, v);
        for (int c = 0; c < stage->count; c++) {
            receiver_detect(&w->receivers[c], &vector, &w->got[c]);
            if (w->got[c].cut_short > 0 && !w->has_warned)
                warn_at_once(w);
        }
    }
    count_errors(stage, index, trial, w->got, sums);
    if (trial.is_typical)
        count_costs(w->receivers, i, index, h, w->got, sums);
}

static bool draw_channels(worker *w, tile part, fault *why)
{
    if (!tile_read(part, stage_channel(w->stage)->from, stage_channel_key(w->stage, part.first),
                   w->channels, w->scratch, why))
        return false;
    if (w->sampler)
        sampler_bias_channels(w->sampler, part.first, part.width, w->channels);
    return true;
}

json_t *link_channel(const link_stage *stage, uint64_t index)
{
    const point *channel = stage_channel(stage);
    SCOPED(pool_clear) pool memory = {0};
    SCOPED(buffer_clear) buffer text = {0};
    worker *w = open_worker(stage, &memory);
    fault ignored;
    if (draw_channels(w, single_tile(index, 1), &ignored))
        json_write_matrix(&text, NULL, (const double *)w->channels,
                          (shape){channel->rows, channel->n, 2});
    return json_text(text.data);
}

static bool run_tile(worker *w, tile part, tally *sums, fault *why)
{
    if (!draw_channels(w, part, why))
        return false;
    for (receiver *r = w->receivers; r < w->receivers + w->stage->count; r++) {
        if (r->own.warm)
            warm_move_to(r->own.warm, part);
        if (!receiver_reduce(r, w->channels, part.first, tile_count(part), why))
            return false;
    }
    for (int i = 0; i < tile_count(part); i++)
        run_channel(w, i, tile_trial(part, i), sums);
    return true;
}

static bool work(void *state, uint64_t first, int count, tally *sums, writings *text, fault *why)
{
    (void)text;
    worker *w = state;
    FOR_EACH_TILE (part, w->order, first, count)
        if (!run_tile(w, part, sums, why))
            return false;
    return true;
}

job link_job(const link_stage *stage)
{
    tiling order = stage_tiling(stage);
    return (job){.context = stage,
                 .chunk = tiling_chunk(order),
                 .unit = order.length,
                 .tally = link_layout(stage),
                 .open = open_worker,
                 .work = work};
}
