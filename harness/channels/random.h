/* Random numbers that depend only on what they are for: the same seed, shape and trial give the
 * same bits in any thread, rank or machine. */
#ifndef HARNESS_CHANNELS_RANDOM_H
#define HARNESS_CHANNELS_RANDOM_H

#include <stdint.h>

/* Independent streams of one trial. Their numbers are part of the results. */
typedef enum {
    DRAW_CHANNEL,
    DRAW_SHAPING,
    DRAW_SYMBOLS,
    DRAW_NOISE,
    DRAW_DETECTOR,
    DRAW_CHANNEL_BIAS,
    DRAW_NOISE_BIAS,
    DRAW_TAPS
} draw_purpose;

typedef struct {
    uint64_t seed, trial;
    int rows, n;
} trial_key;

/* `count` CN(0, 1) values, as pairs of doubles. */
void draw_gaussians(const trial_key *key, draw_purpose purpose, int count, double *out);
/* The same for that many trials from `first` on, one after the other. */
void draw_trials(const trial_key *first, int trials, draw_purpose purpose, int count, double *out);
/* 128 random bits, the `index`th of the stream. */
void draw_bits(const trial_key *key, draw_purpose purpose, uint32_t index, uint32_t out[4]);

/* Uniform numbers in (0, 1), in turn from one stream of a trial. */
typedef struct {
    trial_key key;
    draw_purpose purpose;
    uint32_t drawn, words[4];
} uniforms;

double next_uniform(uniforms *stream);

/* exp(2 pi j turns) as a pair of doubles, from the series that the draws use. */
void unit_phasor(double turns, double out[2]);

#endif
