/* Detectors in lanes: each lane of a vector has a channel of its own, and a vector received over
 * it. A lane's decision counts only if `detect` is sure to take the same. */
#ifndef KERNELS_DETECTION_LANES_LANES_H
#define KERNELS_DETECTION_LANES_LANES_H

#include "kernels/detection/layers.h"

enum {
    /* A tag has room for that many, and a sorted list takes more work than a heap as K grows. */
    MOST_PATHS_IN_LANES = 16
};

typedef struct {
    int width;
    unsigned (*use_reduced)(detector_lanes *g, const factorised_basis *bases);
    unsigned (*detect)(detector_lanes *g, const scalar *const *y, scalar *const *z);
} lane_routines;

extern const lane_routines portable_detection, avx2_detection;

/* The arrays are those of `detector`, with `width` doubles in the place of each. */
struct detector_lanes {
    const detector *model; /* for its options and its shape */
    const lane_routines *routines;
    double *filter, *offset, *feedback, *norm, *bias;
    double *transform, *channel; /* row by row, as the filter is */
    /* A set-up from another factorisation than the detector's own rounds differently. With R the
     * triangular factor, the two differ in R z - Q^H y by a squared length of at most
     * drift (||y||^2 + ||R||^2 ||z||^2). It is zero after the detector's own set-up. */
    double *drift, *r_norm, *r_inverse_norm; /* the norms are Frobenius's, and squared */
    bool is_exact; /* some lane has the detector's own set-up, and so allows for no rounding */
    double *received, *target, *decided, *candidate;
    double *work; /* the Gram-Schmidt vectors, or the paths of a search */
};

#endif
