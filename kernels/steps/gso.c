/* Modified Gram-Schmidt orthogonalisation. */
#include "kernels/steps/factorisation.h"
#include "kernels/steps/steps.h"

#include <math.h>
#include <string.h>

/* Below this a squared length has vanished: dividing by it could overflow. */
#define VANISHED_NORM 0x1p-900

void load_work(lattice *lat)
{
    lat->work_rows = lat->m;
    lat->loops->transpose(lat);
}

void close_mu_row(lattice *lat, int i)
{
    double *diagonal = lat->column[i]->mu + (ptrdiff_t)i * lat->parts;
    memset(diagonal, 0, sizeof *diagonal * (lat->n - i) * lat->parts);
    *diagonal = 1;
}

/* The longest column over the shortest Gram-Schmidt vector stands in for the condition number. */
static void limit_growth(lattice *lat)
{
    double longest = 0, shortest = lat->norm[0];
    for (int k = 0; k < lat->n; k++) {
        longest = max_real(longest, lat->input_length[k]);
        shortest = min_real(shortest, lat->norm[k]);
    }
    if (longest > shortest * WELL_CONDITIONED)
        tighten_guard(lat, shortest / longest);
}

/* Before the input is vetted, CLLL_DEPENDENT is a suspicion, which kernels/reducer_run.c looks
 * into. */
void gso_step(lattice *lat, int i)
{
    if (lat->status != CLLL_OK)
        return;
    lat->loops->project(lat, i);
    const column *pivot = lat->column[i];
    close_mu_row(lat, i);
    if (!lat->vetted && !(lat->norm[i] > SUSPECT_SHARE * lat->input_length[pivot->origin]))
        refuse(lat, CLLL_DEPENDENT, pivot->origin + 1);
    if (!(lat->norm[i] > VANISHED_NORM))
        refuse(lat, CLLL_BEYOND_PRECISION, 0);
    if (i == lat->n - 1 && lat->status == CLLL_OK) {
        limit_growth(lat);
        lat->vetted = lat->factorised = true;
    }
}

void gso(lattice *lat)
{
    if (lat->form) {
        lat->form->gso(lat);
        return;
    }
    load_work(lat);
    charge_factorisation(lat, ops_gso(lat->m, lat->n, lat->parts));
    for (int i = 0; i < lat->n; i++)
        gso_step(lat, i);
}

void unpriced_gso(lattice *lat)
{
    uint64_t counts[COUNT_KINDS];
    memcpy(counts, lat->counts, sizeof counts);
    UNPRICED(gso(lat));
    memcpy(lat->counts, counts, sizeof counts);
}

void invert_mu(lattice *lat)
{
    int n = lat->n, parts = lat->parts;
    for (int j = 0; j < n; j++) {
        double *row = work_row(lat, j);
        memset(row, 0, lat->stride * sizeof *row);
        scalar_set(row, j, parts, (scalar){1, 0});
        for (int l = 0; l < j; l++)
            lat->loops->axpy(row, work_row(lat, l), mu_at(lat, j, l), l + 1, parts);
    }
}
