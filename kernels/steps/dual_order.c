/* The V-BLAST order, by sorted GSO of the dual basis (Section V-B-2). */
#include "kernels/steps/factorisation.h"
#include "kernels/steps/steps.h"

#include <math.h>

/* Fills work with the conjugate of R^-H, columns reversed: the dual basis in the coordinates
 * of Q. Row j is row j of mu^-1 over ||b^_j||. */
static void load_dual(lattice *lat)
{
    int n = lat->n, parts = lat->parts;
    lat->work_rows = n;
    invert_mu(lat);
    for (int j = 0; j < n; j++) {
        double *row = work_row(lat, j), length = sqrt(lat->norm[j]);
        TALLY_KIND(ROOT, 1);
        for (int l = 0; l <= j; l++)
            scalar_set(row, l, parts, scalar_divide(scalar_get(row, l, parts), length));
    }
    for (int i = 0; i < n / 2; i++)
        exchange_work_columns(lat, n, i, n - 1 - i);
    charge_factorisation(lat, ops_dual(n, parts));
}

/* Passes between a basis and its dual: the order is reversed and the lengths are inverted. */
static void mirror(lattice *lat)
{
    for (int i = 0, k = lat->n - 1; i <= k; i++, k--) {
        double held = lat->norm[i];
        lat->norm[i] = 1 / lat->norm[k];
        lat->norm[k] = 1 / held;
        exchange_pointers(lat, i, k);
    }
}

void vblast_order(lattice *lat)
{
    if (lat->status != CLLL_OK)
        return;
    load_dual(lat);
    mirror(lat);
    sort_work_begin(lat);
    for (int i = 0; i < lat->n; i++)
        sorted_gso_step(lat, i);
    mirror(lat);
}
