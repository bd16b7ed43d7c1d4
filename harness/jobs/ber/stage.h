/* One SNR point of a bit error rate run: y = H x + w, through the receiver of every curve. */
#ifndef HARNESS_JOBS_BER_STAGE_H
#define HARNESS_JOBS_BER_STAGE_H

#include "harness/channels/bands.h"
#include "harness/engine/sampling.h"
#include "harness/jobs/ber/curve.h"
#include "harness/jobs/ber/qam.h"

#include <math.h>

typedef struct {
    curve *curves;
    int count, reference;
    qam alphabet;
    int vectors; /* sent over each channel */
    uint64_t node_limit;
    sampling samples;
    bool importance;
    double snr_db;
} link_stage;

typedef struct {
    double weight;
    bool is_typical; /* drawn from the true law, so that it is a sample of the costs too */
    bool is_screened;
} trial_weight;

/* For the source and the shape, which all curves share. */
static inline const point *stage_channel(const link_stage *stage)
{
    return &stage->curves->reduction;
}

/* N0 / Es */
static inline double stage_regulariser(const link_stage *stage)
{
    return noise_to_signal(stage_channel(stage)->n, stage->snr_db);
}

/* The variance of the noise that the detectors see, for whom neighbouring symbols are 1 apart. */
static inline double stage_noise(const link_stage *stage)
{
    return stage_regulariser(stage) * stage->alphabet.energy / 4;
}

/* The key of the draws for channel number `index`. Each SNR has draws of its own, so points are
 * independent, whichever others are in the run. */
static inline trial_key stage_key(const link_stage *stage, uint64_t index)
{
    enum {
        SNR_SHIFT = 40
    };
    const point *channel = stage_channel(stage);
    uint64_t snr = (uint64_t)llround((stage->snr_db + 200) * 1000);
    return (trial_key){.seed = channel->from->seed,
                       .trial = (snr << SNR_SHIFT) + index,
                       .rows = channel->rows,
                       .n = channel->n};
}

/* The same for the channel itself, which a file or a cut ensemble gives in its own order. Channel 0
 * begins a band. */
static inline trial_key stage_channel_key(const link_stage *stage, uint64_t index)
{
    trial_key key = stage_key(stage, index);
    const source *from = stage_channel(stage)->from;
    key.trial = index + (source_length(from) ? 0 : round_up_to_bands(from, key.trial - index));
    return key;
}

static inline bool stage_has_bands(const link_stage *stage)
{
    return stage->samples.group > 1;
}

/* A file of one channel is no sample of others, so its rates are taken over symbols and noise. */
static inline bool stage_has_one_channel(const link_stage *stage)
{
    return stage->samples.distinct == 1 && !stage_has_bands(stage);
}

#endif
