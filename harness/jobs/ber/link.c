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

/* One of the channels that are detected side by side. */
typedef struct {
    const number *h;
    transmitter sender;
    reception *got; /* by curve */
    trial_weight trial;
    bool counts; /* every receiver could take it */
} lane;

typedef struct {
    const link_stage *stage;
    tiling order;
    number *channels, *scratch;
    sampler *sampler; /* NULL without importance sampling */
    receiver *receivers;
    lane lanes[MOST_DETECTOR_LANES];
    int width; /* 1 if no receiver has lanes */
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
                  .width = 1};
    for (int c = 0; c < stage->count; c++) {
        receiver_init(w->receivers, stage, c, capacity, memory);
        if (w->receivers[c].lanes)
            w->width = detector_lanes_width(w->receivers[c].lanes);
    }
    for (lane *one = w->lanes; one < w->lanes + w->width; one++) {
        one->got = pool_allocate(memory, stage->count, sizeof *one->got);
        transmitter_init(&one->sender, stage, memory);
    }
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
static bool open_channel(worker *w, lane *one, int i, uint64_t index, tally *sums)
{
    const point *channel = stage_channel(w->stage);
    one->h = w->channels + (ptrdiff_t)i * channel->rows * channel->n;
    for (int c = 0; c < w->stage->count; c++) {
        cause failed = receiver_set_up(&w->receivers[c], i, one->h, &one->got[c]);
        if (failed) {
            tally_fail(sums,
                       (failure){.trial = index, .cause = (uint64_t)c << CURVE_SHIFT | failed});
            return false;
        }
    }
    transmitter_draw(&one->sender, index);
    one->trial = w->sampler ? sampler_bias_noise(w->sampler, i, index, one->h, &one->sender)
                            : (trial_weight){.weight = 1, .is_typical = true};
    return true;
}

static bool is_sent(const lane *one)
{
    return one->counts && one->trial.weight > 0;
}

static void detect_without_lanes(worker *w, lane *one)
{
    for (int c = 0; c < w->stage->count; c++) {
        for (int v = 0; !w->receivers[c].lanes && v < w->stage->vectors; v++) {
            receiver_detect(&w->receivers[c], &one->sender, v, &one->got[c]);
            if (one->got[c].cut_short > 0 && !w->has_warned)
                warn_at_once(w);
        }
    }
}

static void detect_with_lanes(worker *w)
{
    const transmitter *senders[MOST_DETECTOR_LANES];
    reception *got[MOST_DETECTOR_LANES];
    for (int c = 0; c < w->stage->count; c++) {
        for (int l = 0; l < w->width; l++) {
            senders[l] = &w->lanes[l].sender;
            got[l] = is_sent(&w->lanes[l]) ? &w->lanes[l].got[c] : NULL;
        }
        if (w->receivers[c].lanes)
            receiver_detect_group(&w->receivers[c], senders, got);
    }
}

/* The channels of a tile from `first` on, as many as there are lanes. */
static void run_group(worker *w, tile part, int first, tally *sums)
{
    int left = tile_count(part) - first, count = left < w->width ? left : w->width;
    for (int c = 0; c < w->stage->count; c++)
        receiver_begin_group(&w->receivers[c], w->channels, first, count);
    for (int l = 0; l < w->width; l++) {
        lane *one = &w->lanes[l];
        one->counts =
            l < count && open_channel(w, one, first + l, tile_trial(part, first + l), sums);
        if (is_sent(one)) {
            transmitter_send(&one->sender, one->h);
            detect_without_lanes(w, one);
        }
    }
    detect_with_lanes(w);
    for (int l = 0; l < count; l++) {
        const lane *one = &w->lanes[l];
        uint64_t index = tile_trial(part, first + l);
        if (one->counts)
            count_errors(w->stage, index, one->trial, one->got, sums);
        if (one->counts && one->trial.is_typical)
            count_costs(w->receivers, first + l, index, one->h, one->got, sums);
    }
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
    for (int first = 0; first < tile_count(part); first += w->width)
        run_group(w, part, first, sums);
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
