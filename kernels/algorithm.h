/* The registry of algorithms. Its rows are in kernels/algorithms/table.inc. */
#ifndef KERNELS_ALGORITHM_H
#define KERNELS_ALGORITHM_H

#include "counters/operations.h"
#include "kernels/conditions.h"
#include "kernels/settings.h"
#include "kernels/stages.h"

#include <stddef.h>

/* The settings that a kernel reads. */
enum {
    TAKES_DELTA = 1 << 0,
    TAKES_WINDOW = 1 << 1,
    TAKES_BUDGET = 1 << 2,  /* stops after that many super-iterations */
    TAKES_WARM_UP = 1 << 3, /* runs that many super-iterations, then goes on to the end */
    TAKES_ZETA = 1 << 4,
    TAKES_BLOCK_SIZE = 1 << 5,
    TAKES_MAX_SWAPS = 1 << 6,
    TAKES_NODE_LIMIT = 1 << 7,
    TAKES_GIVENS = 1 << 8, /* it takes no step that form_steps lacks, so it runs on R too */
    TAKES_SINGLE = 1 << 9  /* its stages run in single precision too */
};

/* What a kernel has paid for and holds of the reduced basis at its end. A receiver pays for the
 * rest, so a row that does not say pays the most. */
typedef enum {
    LEAVES_TRANSFORM,    /* U alone */
    LEAVES_BASIS,        /* B U, and no factorisation */
    LEAVES_INVERSE_GRAM, /* B U and the inverse of its Gram matrix */
    LEAVES_CHOLESKY,     /* mu and the Gram-Schmidt lengths, without B U */
    LEAVES_MU,           /* B U, mu and the lengths */
    LEAVES_DUAL_MU,      /* the same, but mu is that of the dual */
    LEAVES_VECTORS       /* the Gram-Schmidt vectors as well as mu */
} leftover;

struct lattice;
typedef void kernel_function(struct lattice *lat);

struct algorithm {
    const char *name;
    const char *family;
    const char *section; /* of the paper; NULL for a rival */
    const char *author;  /* of a rival */
    const char *summary;
    kernel_function *run;
    unsigned takes;
    unsigned always;   /* holds after any budget */
    unsigned finished; /* holds as well when the kernel ran to its end */
    /* It leaves out the non-adjacent size reductions, which a linear detector needs. */
    bool is_effective;
    bool is_extra; /* the paper only mentions it, so the list "paper" leaves it out */
    leftover leaves;
    /* After a loss of precision, this restores `finished` from a basis that nearly has it, and
     * leaves alone one that does. May be NULL. */
    kernel_function *finisher;
    /* The cost of a budget in which every step is taken; NULL if the schedule is not fixed. */
    worst_function *worst_case;
    size_t (*scratch)(int m, int n); /* bytes of its own; may be NULL */
    int largest_n_in_all; /* a list of all algorithms leaves it out above this; 0: never */
    /* The same kernel as stages, for the fast paths; may be empty. */
    stage_kind stages[MOST_STAGES];
};

/* Leaves the basis as it is. It is not in the table, so no list of all algorithms holds it. */
extern const algorithm no_reduction;

/* NULL past the end of the table, or for an unknown name. */
const algorithm *algorithm_at(int index);
const algorithm *algorithm_find(const char *name);

/* Whether it is one of the list "paper". */
bool is_of_paper(const algorithm *row);
/* The super-iterations that the kernel runs when asked for `wanted`; 0 is "until reduced". */
int algorithm_budget(const algorithm *row, int wanted);
/* Whether a budget of super-iterations may stop the kernel before its end. */
bool is_truncated(const kernel_settings *settings);
/* The conditions that hold of the result. */
unsigned promise_of(const kernel_settings *settings);
/* False unless the kernel runs a fixed schedule. */
bool worst_case_of(const kernel_settings *settings, int m, int n, operations *worst);

#endif
