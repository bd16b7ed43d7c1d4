/* What is to be measured. */
#ifndef HARNESS_JOBS_POINT_H
#define HARNESS_JOBS_POINT_H

#include "harness/channels/recipe.h"
#include "harness/channels/source.h"
#include "harness/jobs/methods/method.h"
#include "results/parameters.h"
#include "support/json.h"

/* A number of super-iterations, which may grow with the dimension. All zeros: until reduced. */
typedef struct {
    enum {
        BUDGET_FIXED,
        BUDGET_N,
        BUDGET_N_LOG_N
    } rule;
    int count;
} budget;

/* One kernel with its settings on one kind of basis: a row of a result. */
typedef struct point {
    const source *from;
    recipe recipe;
    int rows, n; /* of the channel */
    kernel_settings options;
    budget budget;
    const method *method; /* set by point_settle */
    bool full_quality;
    bool warm_start;                        /* point_settle clears it where nothing is reduced */
    double delta_requested, zeta_requested; /* before fixed point rounded them; 0 otherwise */
    json_t *context_keys; /* for point_keys, where no document adds them later; or NULL */
} point;

static inline bool point_reduces(const point *at)
{
    return at->options.algorithm != &no_reduction;
}

static inline bool point_has_weights(const point *at)
{
    return at->from->ensemble.importance;
}

static inline uint64_t point_node_limit(const point *at)
{
    return at->options.node_limit ? at->options.node_limit : DEFAULT_NODE_LIMIT;
}

static inline const char *own_counts_of(const point *at)
{
    return at->method->own_counts ? at->method->own_counts(at) : NULL;
}

/* What a warm start pays in B U for each entry of U that is not zero. */
operations point_carry_price(const point *at);
/* Null unless the kernel runs a fixed schedule. */
json_t *point_worst_flops(const point *at);
/* The same for each type of real operation, under keys that start with `prefix`. */
void put_worst_operations(json_t *row, const char *prefix, const point *at);
/* The path that its time is measured on, or NULL if it has no time. */
const char *point_path(const point *at, uint64_t trials);
/* Fills in the method and the options that follow from the rest. Call it after any change. */
void point_settle(point *at);
shape point_shape(const point *at);
/* Whether each trial of the two has the same basis. */
bool point_shares_bases(const point *one, const point *other);
/* Whether such channels can be reduced at all. */
bool point_check_shape(const point *at, fault *why);
/* The trials to take at once: enough to time, and few enough to stay in the cache. */
int point_chunk(const point *at);
/* The fields that tell one point from another. */
json_t *point_keys(const point *at);
/* Its name, for people. */
void point_label(const point *at, char *label, size_t size);

#endif
