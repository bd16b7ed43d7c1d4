/* How a kernel is to run: clll_options, and what only the harness asks for. */
#ifndef KERNELS_SETTINGS_H
#define KERNELS_SETTINGS_H

#include <stdbool.h>
#include <stdint.h>

#define DEFAULT_DELTA 0.75
#define DEFAULT_ZETA 2
#define DEFAULT_BLOCK_SIZE 4
#define DEFAULT_NODE_LIMIT 100000000
#define DEFAULT_INTEGER_BITS 4
#define SHORTEST_WORD 4
#define LONGEST_WORD 32
/* The largest basis of single precision. */
#define SINGLE_COLUMNS 32
#define SINGLE_ROWS 128

typedef struct algorithm algorithm;

typedef enum {
    ARITHMETIC_DOUBLE, /* the Gram-Schmidt form of the paper */
    ARITHMETIC_GIVENS, /* the form on R: in doubles, or in fixed point with a word length */
    ARITHMETIC_SINGLE  /* the Gram-Schmidt form in floats */
} arithmetic_kind;

/* Zero selects the default of every field but the first. */
typedef struct {
    const algorithm *algorithm;
    const char *isa;
    double delta, zeta;
    int super_iterations, window, block_size, max_swaps;
    bool real_entries, unguarded;
    bool guards_on_mu_alone; /* as earlier releases did, for the runs that they began */
    bool size_reduces_after; /* the kernel is followed by one full size reduction */
    uint64_t iteration_limit, node_limit;
    int arithmetic; /* an arithmetic_kind */
    /* Of the Givens form. */
    int qh_columns;                /* it rotates this many of the first columns of Q^H */
    int word_length, integer_bits; /* the second is that of R, and has no default */
    int skips_overflow;            /* a size reduction that would clip a word is left out */
} kernel_settings;

static inline bool is_givens(const kernel_settings *settings)
{
    return settings->arithmetic == ARITHMETIC_GIVENS;
}

static inline bool is_single(const kernel_settings *settings)
{
    return settings->arithmetic == ARITHMETIC_SINGLE;
}

static inline int fraction_bits(const kernel_settings *settings)
{
    return settings->word_length - settings->integer_bits;
}

/* Below this, a swap by Siegel's condition may not lower the potential, and the loop may not end.
 */
static inline double least_zeta(bool real_entries)
{
    return real_entries ? 4.0 / 3 : 2;
}

/* The state before an iteration, or at the end. */
typedef struct {
    const double *norm; /* squared Gram-Schmidt lengths, times 2^(-2 exponent) */
    int n, exponent;
    const uint64_t *counts;
} traced_state;

typedef void trace_function(void *context, const traced_state *state);

#endif
