/* Gram-Schmidt that takes the shortest remaining vector at each step (Algorithm 5). */
#include "kernels/steps/factorisation.h"
#include "kernels/steps/steps.h"

ALWAYS_INLINE void exchange_entries(double *row, int i, int k, int parts)
{
    scalar held = scalar_get(row, i, parts);
    scalar_set(row, i, parts, scalar_get(row, k, parts));
    scalar_set(row, k, parts, held);
}

int pivot_shortest(lattice *lat, int i)
{
    int shortest = i;
    double to_beat = lat->norm[i] * (1 - TIE_MARGIN);
    for (int j = i + 1; j < lat->n; j++) {
        if (lat->norm[j] < to_beat) {
            shortest = j;
            to_beat = lat->norm[j] * (1 - TIE_MARGIN);
        }
    }
    if (shortest != i) {
        exchange_pointers(lat, i, shortest);
        exchange_entries(lat->norm, i, shortest, 1);
        lat->counts[COUNT_SWAPS]++;
        lat->counts[COUNT_SORT_SWAPS]++;
    }
    return shortest;
}

void exchange_work_columns(lattice *lat, int rows, int i, int k)
{
    double *work = lat->work;
    ptrdiff_t stride = lat->stride;
    for (ptrdiff_t row = 0; i != k && row < rows; row++) {
        if (lat->parts == 2)
            exchange_entries(work + row * stride, i, k, 2);
        else
            exchange_entries(work + row * stride, i, k, 1);
    }
}

void sort_work_begin(lattice *lat)
{
    lat->loops->sum_work_norms(lat);
    memcpy(lat->fresh_norm, lat->norm, lat->n * sizeof *lat->norm);
    charge_factorisation(lat, ops_sorted_gso(lat->work_rows, lat->n, lat->parts));
}

void sorted_gso_begin(lattice *lat)
{
    load_work(lat);
    sort_work_begin(lat);
}

void sorted_gso_step(lattice *lat, int i)
{
    int from = pivot_shortest(lat, i);
    exchange_work_columns(lat, lat->work_rows, i, from);
    exchange_entries(lat->fresh_norm, i, from, 1);
    exchange_entries(lat->coefficients, i, from, lat->parts);
    gso_step(lat, i);
    if (lat->status == CLLL_OK)
        lat->loops->shorten_later_norms(lat, i);
}

void sorted_gso(lattice *lat)
{
    sorted_gso_begin(lat);
    for (int i = 0; i < lat->n; i++)
        sorted_gso_step(lat, i);
}

void length_sorted_gso(lattice *lat)
{
    for (int k = 0; k < lat->n; k++) {
        lat->norm[k] = sum_of_squares(vector_of(lat, k), lat->m * lat->parts);
        TALLY_KIND(NORM, lat->m);
        TALLY_KIND(REAL_ADD, lat->m);
    }
    charge_factorisation(lat, ops_lengths(lat->m, lat->n, lat->parts));
    for (int i = 0; i < lat->n; i++)
        pivot_shortest(lat, i);
    gso(lat);
}
