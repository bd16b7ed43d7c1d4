#include "harness/channels/singular.h"

#include <math.h>
#include <string.h>

/* Of the draws, those that may go below the law's `usual` distance. */
#define DEEP_SHARE 0.25

/* A normal is its vector of the dual basis over that vector's squared length. */
void find_normals(const number *h, int rows, int n, number *normals, number *scratch)
{
    memcpy(normals, h, sizeof *h * rows * n);
    invert_adjoint(normals, rows, n, scratch);
    for (ptrdiff_t k = 0; k < n; k++)
        scale_by(normals + k * rows, 1 / squared_length(normals + k * rows, rows), rows);
}

/* The length of a normal is independent of its direction and of all else, so it can be replaced. */
void singular_draw(const singular_law *law, uniforms *stream, const number *normals, int rows,
                   number *h)
{
    ptrdiff_t column = (ptrdiff_t)(law->n * next_uniform(stream)) * rows;
    double least = next_uniform(stream) < DEEP_SHARE ? law->least : law->usual;
    double wanted = least * pow(law->most / least, next_uniform(stream));
    add_scaled(h + column, normals + column,
               sqrt(wanted / squared_length(normals + column, rows)) - 1, rows);
}

double singular_ratio(const singular_law *law, const number *normals, int rows)
{
    double deep = DEEP_SHARE / log(law->most / law->least), sum = 0;
    double usual = deep + (1 - DEEP_SHARE) / log(law->most / law->usual);
    for (ptrdiff_t k = 0; k < law->n; k++) {
        double distance = squared_length(normals + k * rows, rows);
        if (distance >= law->least && distance <= law->most)
            sum += (distance >= law->usual ? usual : deep) *
                   exp(law->log_gamma + distance - law->freedom * log(distance));
    }
    return sum / law->n;
}

double singular_beyond(const singular_law *law)
{
    return law->n * exp(law->freedom * log(law->least) - law->log_gamma) / law->freedom;
}
