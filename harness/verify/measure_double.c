#include <math.h>

#define MEASURE measure_double

typedef double real;

static inline real root(real x)
{
    return sqrt(x);
}

#include "harness/verify/one_lane.inc"
