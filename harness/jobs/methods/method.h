/* The table of methods: the ways from a basis to its transform. A job asks the row of its point,
 * and never which method that is. A function or field that a row leaves out is not needed. */
#ifndef HARNESS_JOBS_METHODS_METHOD_H
#define HARNESS_JOBS_METHODS_METHOD_H

#include "harness/verify/contract.h"
#include "kernels/algorithm.h"
#include "support/fault.h"

struct batch;
struct point;

/* What a method measures besides the counts and the quality. */
enum {
    MEASURES_TIME = 1 << 0,           /* and PAPI events, as it runs a kernel here */
    MEASURES_WORDS = 1 << 1,          /* the clips and sizes of fixed-point words */
    MEASURES_SAME_TRANSFORM = 1 << 2, /* whether doubles give the same U */
    MEASURES_CONDITIONS = 1 << 3      /* the conditions that are met, even without --conditions */
};

/* What a receiver gets besides U. */
typedef enum {
    GIVES_BASIS,   /* B U, and the factors that the algorithm's row says */
    GIVES_FACTORS, /* R and Q^H, which serve only for cancellation */
    GIVES_WORDS    /* the same as words, on which it must then detect */
} method_output;

typedef struct {
    bool (*serves)(const kernel_settings *settings);

    /* Its limits. An algorithm needs the TAKES_ flag `needs`, or it "has no NAME form". */
    const char *name;
    unsigned needs;
    int most_rows, most_columns; /* of the basis that is reduced */
    /* Refuses other settings that it cannot run, and rounds those that it must. Called once. */
    bool (*admit)(struct point *at, fault *why);
    bool starts_warm; /* it takes --warm-start, which then runs the reducer in its place */
    const char *why_not_sampled; /* what --importance would miss */

    /* How it runs. Only `reduce` is timed. */
    void (*prepare)(struct batch *trials, int capacity);
    bool (*fetch)(struct batch *trials, uint64_t first, int count, fault *why);
    void (*before)(struct batch *trials); /* these two change the format of the matrices */
    void (*reduce)(struct batch *trials);
    void (*after)(struct batch *trials);
    const char *(*path)(int m, int n, const kernel_settings *settings, size_t count); /* its name */
    method_output gives;

    /* How it is verified: under other terms than doubles, and by a further check of trial i. */
    void (*adjust)(contract *terms);
    void (*verify)(struct batch *trials, int i);
    bool has_users_promises;

    unsigned measures;
    /* Who besides the cost model answers for the counts: "plugin", "user" or NULL. */
    const char *(*own_counts)(const struct point *at);
} method;

/* The first row that serves the settings. */
const method *method_for(const kernel_settings *settings);

#endif
