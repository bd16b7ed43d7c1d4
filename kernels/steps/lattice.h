/* The state of one reduction: B, U and the Gram-Schmidt data B = B^ mu^T. */
#ifndef KERNELS_STEPS_LATTICE_H
#define KERNELS_STEPS_LATTICE_H

#include "counters/operations.h"
#include "kernels/destination.h"
#include "kernels/settings.h"
#include "kernels/steps/inner_loops.h"

#include <stdbool.h>

/* Every array starts on a multiple of this many doubles and is padded to one. */
enum {
    PADDING = 8,
    /* A row of mu, and b with u, are padded to this many, which the registers hold at once. */
    LONGEST_SPAN = 32
};

/* A comparison that is closer than this, relatively, is a tie, and a tie changes nothing. It is
 * far above rounding noise, so each exchange makes real progress and delta = 1 terminates. */
#define TIE_MARGIN 0x1p-33

/* The guard acts on a coefficient beyond the growth limit. Rounding errors are magnified by the
 * growth and by the conditioning of the basis together, so the two share one allowance. */
#define LARGEST_GROWTH 1024
#define GROWTH_TIMES_CONDITION 0x1p19
/* The squared condition number up to which the largest growth is allowed. */
#define WELL_CONDITIONED 0x1p18

/* Squared lengths between this and its inverse need no scaling. */
#define SAFE_LENGTH 0x1p-64

/* All that belongs to one basis vector, so that an exchange moves two pointers. */
typedef struct {
    double u_entry_bound; /* no part of an entry of u is larger */
    double gram_scale;    /* size of the terms that were summed into its Gram entries */
    int origin;           /* its position in the input, and its row of the Gram matrix */
    /* The row of mu with its unit diagonal and zeros after it; then b; then u. */
    _Alignas(PADDING * sizeof(double)) double mu[];
} column;

/* A size reduction against `source`, which is at position l. */
typedef struct {
    scalar r;
    const column *source;
    int l;
} multiple;

/* The steps of another form than Gram-Schmidt's. They stand in for their namesakes in
 * kernels/steps/steps.h, so that an algorithm is written once for both. Steps that only call an
 * inner loop are replaced there. */
typedef struct {
    void (*gso)(struct lattice *lat);
    void (*size_reduce)(struct lattice *lat, int k, int l);
    bool (*has_grown)(const struct lattice *lat, int k); /* past the limit of guard_growth */
    bool (*lovasz_holds)(struct lattice *lat, int k);
    /* If it does not, b_k is left size-reduced against its neighbour, ready for the swap. */
    bool (*siegel_holds)(struct lattice *lat, int k);
} form_steps;

typedef struct lattice {
    int m, n;
    int parts; /* doubles per entry */
    const kernel_settings *settings;
    const inner_loops *loops;
    const form_steps *form; /* NULL for Gram-Schmidt's */
    trace_function *trace;
    void *trace_context;

    column **column;
    double *norm;         /* squared Gram-Schmidt lengths, by position */
    double *fresh_norm;   /* sorting: each squared length when it was last summed in full */
    double *input_length; /* squared, by origin */
    double *work;         /* row-major matrix that the factorisations work in */
    double *gram;         /* by origin */
    double *spare;        /* one row, like those of work */
    double *coefficients; /* of the last projection; or a factor for each row of work */
    const double *zeros;  /* a column of them */
    multiple *multiples;  /* the size reductions of one column */
    void *scratch;        /* as much as the kernel's row asks for */
    ptrdiff_t stride;     /* doubles from one row of work or gram to the next, and from mu to b */
    int work_rows;

    /* Of the run under way. */
    uint64_t iteration_limit;
    double growth_limit;
    double harmless_growth; /* of a squared column length over its input's; the guard allows it */
    int exponent;           /* the input was multiplied by 2^-exponent */
    bool vetted;            /* the columns are known to be independent */
    bool keeps_gram;        /* size reductions also update gram */
    bool may_grow;          /* the kernel skips size reductions */
    bool u_bound_was_reset; /* so it no longer bounds what the columns have been through */
    bool has_untyped_flops; /* a plug-in paid for arithmetic of its own */
    clll_status status;
    int culprit; /* see clll_report.column */
    int restarts;
    bool factorised; /* the first factorisation is done */
    /* Until the end, the real operations lack what count_loop_operations adds. */
    uint64_t counts[COUNT_KINDS];
} lattice;

/* The flops of the factorisations after the first. A run keeps them in the place of loop_flops,
 * which is a total that only write_counts knows. */
#define COUNT_REFACTORISATION_FLOPS COUNT_LOOP_FLOPS

/* Calls `step` with `parts` as a constant last argument, so that each case has its own code. */
#define FOR_ENTRIES(step, lat, ...) \
    ((lat)->parts == 2 ? step(lat, __VA_ARGS__, 2) : step(lat, __VA_ARGS__, 1))

/* Room for `count` doubles in an odd number of cache lines, so that a pass down a column of a
 * matrix spreads over all cache sets. */
static inline size_t odd_lines(size_t count)
{
    return ((count + PADDING - 1) / PADDING | 1) * PADDING;
}

static inline size_t in_spans(size_t count)
{
    return (count + LONGEST_SPAN - 1) / LONGEST_SPAN * LONGEST_SPAN;
}

/* Room for a row of n entries, in doubles. */
static inline size_t row_stride(size_t n, size_t parts)
{
    return odd_lines(in_spans(n * parts));
}

/* The widest store of the instruction set that the file is built for. */
#if defined(__AVX512F__)
#define WIDEST_DOUBLES 8
#elif defined(__AVX__)
#define WIDEST_DOUBLES 4
#else
#define WIDEST_DOUBLES 2
#endif
typedef double widest
    __attribute__((vector_size(WIDEST_DOUBLES * sizeof(double)), aligned(sizeof(double))));

/* These two are for columns so short that a call of memset or memcpy costs more than the work. The
 * empty asm keeps the compiler from turning their loops into that call. */
ALWAYS_INLINE void clear_line(double *line)
{
    for (int at = 0; at < PADDING; at += WIDEST_DOUBLES)
        *(widest *)(line + at) = (widest){0};
    __asm__("" ::: "memory");
}

ALWAYS_INLINE void copy_doubles(double *to, const double *from, ptrdiff_t count)
{
#pragma GCC unroll 4
    for (ptrdiff_t at = 0; at + WIDEST_DOUBLES <= count; at += WIDEST_DOUBLES) {
        *(widest *)(to + at) = *(const widest *)(from + at);
        __asm__("" ::: "memory");
    }
    for (ptrdiff_t at = count & -WIDEST_DOUBLES; at < count; at++) {
        to[at] = from[at];
        __asm__("" ::: "memory");
    }
}

/* Lays out b, of `height` doubles, and after it a unit vector u, of `width` doubles with its one at
 * `one`. u is stored in whole vectors, so that the first load of them need not wait. */
ALWAYS_INLINE void begin_column(double *to, const double *b, ptrdiff_t height, ptrdiff_t width,
                                ptrdiff_t one)
{
    static const _Alignas(64) double unit[2 * PADDING] = {[PADDING] = 1};
    for (ptrdiff_t at = height & -PADDING; at < height + width; at += PADDING)
        clear_line(to + at);
    one += height;
    *(widest *)(to + (one & -WIDEST_DOUBLES)) =
        *(const widest *)(unit + PADDING - (one & (WIDEST_DOUBLES - 1)));
    copy_doubles(to, b, height);
}

static inline double *vector_of(const lattice *lat, int k)
{
    return lat->column[k]->mu + lat->stride;
}

static inline double *transform_of(const lattice *lat, int k)
{
    return vector_of(lat, k) + (ptrdiff_t)lat->m * lat->parts;
}

static inline double *work_row(const lattice *lat, int row)
{
    return lat->work + row * lat->stride;
}

static inline scalar mu_at(const lattice *lat, int k, int l)
{
    return scalar_get(lat->column[k]->mu, l, lat->parts);
}

static inline void exchange_pointers(lattice *lat, int i, int k)
{
    column *held = lat->column[i];
    lat->column[i] = lat->column[k];
    lat->column[k] = held;
}

/* Ends the run. The first cause is the one that is reported. */
static inline void refuse(lattice *lat, clll_status cause, int culprit)
{
    if (lat->status == CLLL_OK) {
        lat->status = cause;
        lat->culprit = culprit;
    }
}

static inline uint64_t default_iteration_limit(uint64_t n)
{
    return 1000000 + 100 * n * n * n;
}

/* Pays for a factorisation, or for a part of one. */
static inline void charge_factorisation(lattice *lat, operations price)
{
    lat->counts[COUNT_FLOPS_GSO] += price.flops;
    lat->counts[COUNT_REFACTORISATION_FLOPS] += lat->factorised ? price.flops : 0;
    count_operations(lat->counts, 1, price);
}

/* Hands out the counts of a run, with the totals that follow from them. */
ALWAYS_INLINE void write_counts(destination target, const uint64_t *counts, int n, int parts,
                                int culprit, int restarts)
{
    uint64_t loop = 0;
#pragma GCC unroll 4
    for (int phase = COUNT_FLOPS_SIZE_ADJACENT; phase <= COUNT_FLOPS_SWAP; phase++)
        loop += counts[phase];
    if (target.record) {
#pragma GCC unroll 32
        for (int kind = 0; kind < COUNT_KINDS; kind++)
            target.record->counts[kind] = counts[kind];
        target.record->counts[COUNT_FLOPS] = loop + counts[COUNT_FLOPS_GSO];
        target.record->counts[COUNT_LOOP_FLOPS] = loop + counts[COUNT_REFACTORISATION_FLOPS];
        count_loop_operations(target.record->counts, counts, n, parts);
        target.record->column = culprit;
        target.record->restarts = restarts;
        target.record->fell_back = false;
    }
    if (target.report) {
#pragma GCC unroll 16
        for (int kind = 0; kind < (int)(sizeof target.report->counts / sizeof *counts); kind++)
            target.report->counts[kind] = kind <= CLLL_FLOPS_SWAP ? counts[kind] : 0;
        target.report->counts[CLLL_FLOPS] = loop + counts[COUNT_FLOPS_GSO];
        target.report->column = culprit;
    }
}

static inline destination destination_at(const lattice *lat, destination first, size_t index)
{
    size_t row = (size_t)lat->n * lat->parts;
    return (destination){.reduced = first.reduced ? first.reduced + index * row * lat->m : NULL,
                         .transform =
                             first.transform ? first.transform + index * row * lat->n : NULL,
                         .record = first.record ? first.record + index : NULL,
                         .report = first.report ? first.report + index : NULL};
}

/* Sets B to the input, scaled into a safe range, U to the identity and the counts to zero. */
void lattice_load(lattice *lat, const double *basis);
void lattice_store(const lattice *lat, double *reduced, double *transform);

#endif
