/* Bands: runs of channels that are alike, such as the subcarriers of one OFDM link. A band is one
 * sample of an interval. Trials are counted band by band, and within one symbol by symbol. */
#ifndef HARNESS_CHANNELS_BANDS_H
#define HARNESS_CHANNELS_BANDS_H

#include "harness/channels/source.h"

enum {
    DEFAULT_SUBCARRIERS = 3276, /* 273 resource blocks: 100 MHz at a spacing of 30 kHz */
    ENOUGH_BANDS = 32           /* for an interval, where the user does not say how many */
};

/* 1 for a source without bands. */
static inline uint64_t band_length(const source *from)
{
    return from->subcarriers ? from->subcarriers * from->symbols : 1;
}

static inline uint64_t round_up_to_bands(const source *from, uint64_t trials)
{
    return (trials + band_length(from) - 1) / band_length(from) * band_length(from);
}

/* Whether --axes has called an axis of the file subcarrier or symbol. */
bool has_band_axes(const source *from);
/* Finds the bands of a surveyed file from its axes, or else from `subcarriers` unless that is 0.
 * From then on the file is read band by band. */
bool find_file_bands(source *from, uint64_t subcarriers, fault *why);
/* The number by which the user knows a trial: for a file, that of its own order. */
uint64_t trial_number(const source *from, uint64_t trial);

/* Warns if a file's channels, or its bands, are plainly like their neighbours. With
 * `copies_are_known`, the run takes equal channels for one sample anyway. */
void warn_if_alike(const source *from, bool copies_are_known);

#endif
