/* Patterns that no fading channel has, and that show a matrix to stand for another one. */
#ifndef HARNESS_CHANNELS_PATTERNS_H
#define HARNESS_CHANNELS_PATTERNS_H

#include "harness/channels/linear.h"

enum {
    REAL_FORM_IN_BLOCKS = 1 << 0,
    REAL_FORM_INTERLEAVED = 1 << 1,
    GRAM_MATRIX = 1 << 2
};

/* A matrix such as zero or the identity fits a pattern by default, and neither shows nor breaks it.
 */
typedef struct {
    unsigned shown, broken;
} pattern_signs;

/* Of a finite m x n matrix whose entries have the relative spacing `epsilon`. The patterns in
 * `ruled_out` are not looked for. */
pattern_signs find_patterns(const number *a, int m, int n, double epsilon, unsigned ruled_out);

#endif
