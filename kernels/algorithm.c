#include "kernels/algorithm.h"

#include "kernels/algorithms/algorithms.h"

#include <string.h>

enum {
    DEFAULT_WARM_UP = 2,
    EFFECTIVELY_REDUCED = ADJACENT_REDUCED | LOVASZ,
    LLL_REDUCED = SIZE_REDUCED | LOVASZ,
    DEEP_REDUCED = LLL_REDUCED | DEEP,
    LLL_LAWS = WALK_LAW | POTENTIAL_LAW
};

/* clang-format off */
static const algorithm table[] = {
    {"lll", "sequential", "Algorithm 2", "standard LLL",
     reduce_lll, TAKES_DELTA, LLL_LAWS, LLL_REDUCED, NULL},
    {"effective", "sequential", "IV-A", "size-reduces neighbours only",
     reduce_effective, TAKES_DELTA, LLL_LAWS, EFFECTIVELY_REDUCED, NULL},
    {"effective-full", "sequential", "IV-B", "effective, then one size reduction",
     reduce_effective_full, TAKES_DELTA, LLL_LAWS, LLL_REDUCED, NULL},
    {"gram-lll", "sequential", "Remark 1", "LLL on the Gram matrix",
     reduce_gram_lll, TAKES_DELTA, LLL_LAWS, LLL_REDUCED, NULL},
    {"sorted-lll", "sequential", "V-B-3", "LLL after one sorted GSO",
     reduce_sorted_lll, TAKES_DELTA, 0, LLL_REDUCED, NULL},
    {"joint-sort", "sequential", "V-B-3", "sorts while it reduces",
     reduce_joint_sort, TAKES_DELTA, 0, LLL_REDUCED, NULL},

    {"parallel-effective", "parallel", "Algorithm 4", "effective LLL in rising sweeps",
     reduce_parallel_effective, TAKES_DELTA | TAKES_BUDGET, POTENTIAL_LAW, EFFECTIVELY_REDUCED,
     worst_parallel_effective},
    {"parallel-lll", "parallel", "V-A", "sweeps with full size reduction",
     reduce_parallel_lll, TAKES_DELTA | TAKES_BUDGET, POTENTIAL_LAW, LLL_REDUCED,
     worst_parallel_lll},
    {"even-odd", "parallel", "V-A", "even and odd k in turn",
     reduce_even_odd, TAKES_DELTA | TAKES_BUDGET, POTENTIAL_LAW, EFFECTIVELY_REDUCED,
     worst_parallel_effective},
    {"pmlll", "parallel", "V-A-1", "swaps and size reductions in turn",
     reduce_pmlll, TAKES_DELTA | TAKES_BUDGET, POTENTIAL_LAW | ADJACENT_REDUCED,
     EFFECTIVELY_REDUCED, NULL},

    {"deep", "deep", "Algorithm 3", "LLL with deep insertion",
     reduce_deep, TAKES_DELTA | TAKES_WINDOW, 0, DEEP_REDUCED, NULL},
    {"hybrid-deep", "deep", "V-B-4", "parallel-deep, then deep",
     reduce_hybrid_deep, TAKES_DELTA | TAKES_WINDOW | TAKES_WARM_UP, 0, DEEP_REDUCED, NULL},
    {"parallel-deep", "deep", "Algorithm 6", "sorted GSO and size reduction in turn",
     reduce_parallel_deep, TAKES_BUDGET, DEEP, DEEP_REDUCED, worst_parallel_deep},
    {"parallel-deep-joint", "deep", "Algorithm 5", "both in one pass",
     reduce_parallel_deep_joint, TAKES_BUDGET, ADJACENT_REDUCED, DEEP_REDUCED,
     worst_parallel_deep_joint},
    {"parallel-deep-cholesky", "deep", "Algorithm 7", "on sorted Cholesky",
     reduce_parallel_deep_cholesky, TAKES_BUDGET, DEEP, DEEP_REDUCED,
     worst_parallel_deep_cholesky},

    {"sorted-qr", "ordering", "Algorithm 5", "sorted GSO alone",
     sorted_gso, 0, PERMUTATION, DEEP, worst_sorted_qr},
    {"vblast", "ordering", "V-B-2", "sorted GSO of the dual",
     reduce_vblast, 0, PERMUTATION, VBLAST_ORDER, worst_vblast},
    {"dollar", "ordering", "V-B-2", "sorted QR, size reduction, V-BLAST",
     reduce_dollar, 0, 0, VBLAST_ORDER, worst_dollar},
    {"greedy", "ordering", "V-B-3", "length order and size reduction in turn",
     reduce_greedy, TAKES_BUDGET, LENGTH_ORDER, SIZE_REDUCED, worst_greedy},
};
/* clang-format on */

const algorithm *algorithm_at(int index)
{
    return (size_t)index < sizeof table / sizeof *table ? &table[index] : NULL;
}

const algorithm *algorithm_find(const char *name)
{
    for (int i = 0; algorithm_at(i); i++)
        if (strcmp(table[i].name, name) == 0)
            return &table[i];
    return NULL;
}

int algorithm_budget(const algorithm *row, int wanted)
{
    if (row->takes & TAKES_WARM_UP)
        return wanted ? wanted : DEFAULT_WARM_UP;
    return row->takes & TAKES_BUDGET ? wanted : 0;
}

static bool is_truncated(const algorithm *row, int budget)
{
    return budget > 0 && (row->takes & TAKES_BUDGET);
}

unsigned algorithm_promise(const algorithm *row, int budget)
{
    return row->always | (is_truncated(row, budget) ? 0 : row->finished);
}

bool algorithm_is_effective(const algorithm *row)
{
    return row->finished == EFFECTIVELY_REDUCED;
}

void (*algorithm_finisher(const algorithm *row, int budget))(lattice *lat)
{
    if (is_truncated(row, budget))
        return NULL;
    if (row->always & LENGTH_ORDER)
        return reduce_greedy;
    switch (row->finished) {
    case DEEP_REDUCED:
        return reduce_deep;
    case LLL_REDUCED:
        return reduce_lll;
    case EFFECTIVELY_REDUCED:
        return reduce_effective;
    case VBLAST_ORDER:
        return reduce_vblast;
    default:
        return NULL;
    }
}
