#include "harness/channels/files/arrays/array.h"

#include "support/scoped.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In bytes. Reading across a small gap is cheaper than a second call to the system. */
enum {
    WIDEST_GAP = 4096,
    LONGEST_SPAN = 1 << 17
};

uint64_t product_of(const uint64_t *lengths, int count)
{
    uint64_t product = 1;
    for (int i = 0; i < count; i++)
        if (__builtin_mul_overflow(product, lengths[i], &product))
            product = UINT64_MAX;
    return product;
}

bool same_shape(const array_form *a, const array_form *b)
{
    return a->axes == b->axes && memcmp(a->shape, b->shape, a->axes * sizeof *a->shape) == 0;
}

shape_text shape_of(const array_form *form)
{
    shape_text out = {"scalar"};
    for (size_t i = 0, used = 0; i < (size_t)form->axes && used < sizeof out.text; i++)
        used += snprintf(out.text + used, sizeof out.text - used, "%s%" PRIu64, i ? " x " : "",
                         form->shape[i]);
    return out;
}

void pack_array(stored_array *array, element_type element, uint64_t entry_bytes, bool first_fastest)
{
    array->element = element;
    array->part_stride = element.bytes;
    for (int i = 0; i < array->form.axes; i++) {
        int k = first_fastest ? i : array->form.axes - 1 - i;
        array->stride[k] = entry_bytes;
        entry_bytes *= array->form.shape[k];
    }
}

static double half_precision(uint64_t bits)
{
    int exponent = (int)(bits >> 10 & 31);
    double fraction = (double)(bits & 1023);
    double size = exponent == 31  ? (fraction == 0 ? INFINITY : NAN)
                  : exponent == 0 ? ldexp(fraction, -24)
                                  : ldexp(fraction + 1024, exponent - 25);
    return bits >> 15 ? -size : size;
}

bool load_element(const unsigned char *at, element_type type, double *value)
{
    if (type.kind == 'f' && type.bytes == sizeof *value && type.big_endian == HOST_IS_BIG_ENDIAN) {
        memcpy(value, at, sizeof *value);
        return true;
    }
    uint64_t bits = load_integer(at, type.bytes, type.big_endian);
    if (type.kind == 'f') {
        union {
            uint32_t bits;
            float value;
        } single = {(uint32_t)bits};
        memcpy(value, &bits, sizeof *value);
        if (type.bytes < 8)
            *value = type.bytes == 4 ? single.value : half_precision(bits);
        return true;
    }
    uint64_t sign = UINT64_C(1) << (8 * type.bytes - 1);
    bool negative = type.kind == 'i' && (bits & sign);
    uint64_t size = negative ? sign - (bits ^ sign) : bits;
    *value = negative ? -(double)size : (double)size;
    return size == 0 || (size >> __builtin_ctzll(size)) < UINT64_C(1) << 53;
}

double element_epsilon(element_type type)
{
    return type.kind != 'f' || type.bytes > 4 ? DBL_EPSILON
           : type.bytes == 4                  ? FLT_EPSILON
                                              : HALF_EPSILON;
}

/* Where something lies in the array, in bytes, and where it goes in the output, in doubles. */
typedef struct {
    uint64_t from;
    size_t to;
} place;

/* One read fetches the near runs of a matrix, for all the matrices that lie close together. The
 * far runs take a read for each of their positions. */
typedef struct {
    const matrix_view *view;
    strided_run inner[MOST_RUNS]; /* by rising stride */
    int near_runs;
    size_t near_count, far_count;
    place *near;
    uint64_t extent; /* of the near runs, in bytes */
} gather;

static int by_source(const void *a, const void *b)
{
    uint64_t first = ((const place *)a)->from, second = ((const place *)b)->from;
    return (first > second) - (first < second);
}

static int by_stride(const void *a, const void *b)
{
    uint64_t first = ((const strided_run *)a)->stride, second = ((const strided_run *)b)->stride;
    return (first > second) - (first < second);
}

static place place_along(const strided_run *runs, int count, size_t index)
{
    place sum = {0, 0};
    for (int k = 0; k < count; index /= runs[k++].length) {
        sum.from += index % runs[k].length * runs[k].stride;
        sum.to += index % runs[k].length * runs[k].step;
    }
    return sum;
}

static gather plan_gather(const matrix_view *view)
{
    gather plan = {.view = view, .near_count = 1, .far_count = 1, .extent = view->element.bytes};
    memcpy(plan.inner, view->inner, view->inner_runs * sizeof *plan.inner);
    qsort(plan.inner, view->inner_runs, sizeof *plan.inner, by_stride);
    for (int k = 0; k < view->inner_runs; k++) {
        const strided_run *next = &plan.inner[k];
        uint64_t extent = plan.extent + (next->length - 1) * next->stride;
        if (plan.near_runs == k && next->stride <= plan.extent + WIDEST_GAP &&
            extent <= LONGEST_SPAN) {
            plan.near_runs++;
            plan.near_count *= next->length;
            plan.extent = extent;
        } else {
            plan.far_count *= next->length;
        }
    }
    plan.near = reallocate(NULL, plan.near_count, sizeof *plan.near);
    for (size_t i = 0; i < plan.near_count; i++)
        plan.near[i] = place_along(plan.inner, plan.near_runs, i);
    return plan;
}

/* The starts of the matrices, in the order in which they lie. */
static place *find_matrices(const matrix_view *view, uint64_t first, int count)
{
    place *starts = reallocate(NULL, count, sizeof *starts);
    bool sorted = true;
    for (int i = 0; i < count; i++) {
        starts[i] = (place){view->offset, 2 * view->rows * view->columns * i};
        uint64_t index = first + i;
        for (int k = 0; k < view->stack_runs; index /= view->stack[k++].length)
            starts[i].from += index % view->stack[k].length * view->stack[k].stride;
        sorted &= i == 0 || starts[i].from > starts[i - 1].from;
    }
    if (!sorted)
        qsort(starts, count, sizeof *starts, by_source);
    return starts;
}

/* `span` begins at the first of the `count` matrices. */
static bool scatter(const gather *plan, const unsigned char *span, const place *starts, int count,
                    size_t shift, uint64_t first, double *out, fault *why)
{
    const matrix_view *view = plan->view;
    for (int i = 0; i < count; i++) {
        const unsigned char *matrix = span + (starts[i].from - starts[0].from);
        for (const place *near = plan->near; near < plan->near + plan->near_count; near++) {
            size_t to = starts[i].to + shift + near->to;
            if (load_element(matrix + near->from, view->element,
                             out + (to ^ view->imaginary_first)))
                continue;
            uint64_t column = to / 2 / view->rows;
            return FAIL(why, "matrix %" PRIu64 ", row %" PRIu64 ", column %" PRIu64 ": %s",
                        first + column / view->columns, to / 2 % view->rows + 1,
                        column % view->columns + 1, INEXACT_INTEGER);
        }
    }
    return true;
}

bool array_read(const matrix_view *view, const input *disk, const void *memory, uint64_t first,
                int count, number *out, fault *why)
{
    gather plan = plan_gather(view);
    place *starts SCOPED(free_array) = find_matrices(view, first, count);
    unsigned char *block SCOPED(free_array) = NULL;
    bool read = true;
    memset(out, 0, view->rows * view->columns * count * sizeof *out);
    for (int i = 0, end; read && i < count; i = end) {
        for (end = i + 1; end < count && starts[end].from - starts[i].from <= LONGEST_SPAN &&
                          starts[end].from - starts[end - 1].from <= plan.extent + WIDEST_GAP;)
            end++;
        size_t bytes = starts[end - 1].from - starts[i].from + plan.extent;
        block = memory ? NULL : reallocate(block, bytes, 1);
        for (size_t k = 0; read && k < plan.far_count; k++) {
            place far =
                place_along(plan.inner + plan.near_runs, view->inner_runs - plan.near_runs, k);
            uint64_t offset = starts[i].from + far.from;
            read = (memory || input_read_unchecked(disk, offset, block, bytes, why)) &&
                   scatter(&plan, memory ? (const unsigned char *)memory + offset : block,
                           starts + i, end - i, far.to, first, (double *)out, why);
        }
    }
    free(plan.near);
    return read;
}
