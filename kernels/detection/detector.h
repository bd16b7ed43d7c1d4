/* Finds the Gaussian integers z for which B z is close to y, with counted flops. */
#ifndef KERNELS_DETECTION_DETECTOR_H
#define KERNELS_DETECTION_DETECTOR_H

#include "kernels/algorithm.h"
#include "kernels/clll.h"
#include "kernels/scalar.h"

#include <stdbool.h>

typedef enum {
    DETECT_LINEAR,     /* solve, then round */
    DETECT_SUCCESSIVE, /* round while solving: Babai's nearest plane */
    DETECT_LATTICE,    /* the closest point of the infinite lattice */
    DETECT_BOX,        /* the closest point with both parts of each z in 0, ..., levels - 1 */
    /* These list points of the lattice, clip them to the levels, and keep the closest. */
    DETECT_K_BEST,   /* the survivors of a breadth-first search */
    DETECT_SAMPLING, /* Babai's point and random ones around it */
    DETECT_EMBEDDING /* Babai's point and those that LLL finds with y as one more column */
} detection;

/* Whether there is a parameter for that many samples: K < e^(4 n). */
bool sampling_takes(int n, int list_size);

typedef struct {
    detection method;
    int levels;          /* 0 leaves the points of a list unclipped */
    uint64_t node_limit; /* a search that reaches it returns the best point so far */
    double noise; /* variance of an entry of y - B z, or 0; it speeds DETECT_BOX and changes no
                     result */
    double regulariser; /* N0 / Es if B is the MMSE basis, and 0 if it is the channel itself */
    bool permutes;      /* every transform is a permutation */
    /* Needs `permutes`. Each layer is rid of the MMSE bias and sliced to the levels. */
    bool slices_to_constellation;
    int list_size; /* K */
    double delta;  /* of the LLL in DETECT_EMBEDDING, or 0 for the default */
    bool projects; /* DETECT_EMBEDDING first drops the part of y outside the span of B */
    /* These change only the price. */
    leftover leaves;
    int vectors; /* received over each channel */
} detector_options;

typedef struct {
    uint64_t flops, nodes;
    bool cut_short;
} detection_report;

typedef struct {
    detector_options options;
    int m, n;
    int rows;                      /* of the channel: m without the rows that MMSE adds */
    struct lattice *lat, *own_lat; /* they differ while it borrows the GSO */
    /* Of the basis that is searched. */
    scalar *filter;   /* row i is b^_i^H / ||b^_i||^2 */
    scalar *offset;   /* what the filter makes of the rows that MMSE adds to y */
    scalar *feedback; /* row i holds mu_ji at j > i */
    double *norm;
    double *bias; /* the factor by which MMSE shrinks each layer, if that is to be undone */
    /* The way back to the coordinates of B: one of these, or else the permutation `origin`. */
    const double *transform, *dual;
    int *origin;
    scalar *target, *point, *best, *spare;
    int exponent;       /* `norm` holds the squared lengths times 2^(-2 exponent) */
    double regulariser; /* in the same scale */

    /* For a list, the caller sets the channel without the rows that MMSE adds. For DETECT_SAMPLING
     * it also sets random bits before each vector. */
    const double *channel;
    uint64_t random_state;
    void *list_room;
    scalar *candidate;
    double log_rho;
    clll_reducer *embedder;
} detector;

size_t detector_workspace_size(int m, int n, const detector_options *options);
/* `workspace` is aligned for doubles. */
clll_status detector_init(detector *d, void *workspace, int m, int n, const char *isa_name,
                          const detector_options *options);

/* From now on `d` takes the GSO from `lender`, which must be set up first and on the same basis.
 * Neither may be DETECT_BOX. The prices stay those of a detector on its own. NULL ends the loan. */
void detector_borrow_gso(detector *d, const detector *lender);

/* Each of these sets up for one channel, and keeps the pointers. */

/* B as it is. DETECT_BOX needs this one, and sorts the columns for its own speed. */
clll_status detector_use_basis(detector *d, const double *basis);
/* `reduced` = B `transform`. */
clll_status detector_use_reduced(detector *d, const double *reduced, const double *transform);
/* `dual` is the dual basis of B, and `reduced` any other basis of the same dual lattice. */
clll_status detector_use_dual(detector *d, const double *reduced, const double *dual);

/* What the last set-up costs a receiver that keeps what the kernel leaves. */
uint64_t detector_setup_flops(const detector *d);
/* The part of that which goes on from what the kernel leaves to the factors that are needed. */
uint64_t detector_completion_flops(const detector_options *options, int m, int n, bool of_dual);

/* y has an entry for each row of the channel. In the rows that MMSE adds it is taken to be that of
 * the middle of the levels. z has n entries, and may lie outside the levels. */
void detect(detector *d, const scalar *y, scalar *z, detection_report *report);

/* Several channels side by side, one to a lane. This serves DETECT_LINEAR, DETECT_SUCCESSIVE and
 * short lists of DETECT_K_BEST, but not the dual. Bit l of a mask stands for lane l. */
typedef struct detector_lanes detector_lanes;

enum {
    MOST_DETECTOR_LANES = 4
};

/* `reduced` = B `transform`, with the Gram-Schmidt data of a basis that is close to it. */
typedef struct {
    const double *reduced, *transform, *channel;
    const double *factors; /* n x n; column k has mu_kj in the rows j < k, and then ||b^_k||^2 */
    double mismatch;       /* no column of that basis is further from its own, relatively */
    int transform_bits;    /* every entry of the transform is smaller than 2 to this power */
} factorised_basis;

/* Zero if that detector, or that instruction set, has no lanes. */
size_t detector_lanes_size(const detector *d, const char *isa_name);
/* `workspace` is aligned for doubles. Keeps `d`, of which it reads only the options and the shape.
 */
detector_lanes *detector_lanes_init(void *workspace, const detector *d, const char *isa_name);
int detector_lanes_width(const detector_lanes *g);

/* Sets up every lane without a factorisation, unless `permutes`. Returns the lanes for which that
 * is accurate enough; the others need the next call. */
unsigned detector_lanes_use_reduced(detector_lanes *g, const factorised_basis *bases);
/* Gives one lane the set-up that `d` has now. */
void detector_lanes_copy(detector_lanes *g, int lane, const detector *d);

/* A y and a z for every lane. Returns the lanes whose z is sure to be that of `detect`; in the
 * others a decision was too close to a tie. */
unsigned detect_in_lanes(detector_lanes *g, const scalar *const *y, scalar *const *z);
/* What `detect` reports for each vector that the lanes are sure of. */
detection_report detector_lanes_report(const detector *d);

#endif
