#include "harness/channels/files/arrays/store.h"

#include <float.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <string.h>

enum {
    SAMPLED_VALUES = 4096,
    FEWEST_ROUNDED_DIGITS = 4,
    MOST_ROUNDED_DIGITS = 9
};

bool check_size(uint64_t rows, uint64_t columns, fault *why)
{
    if (rows == 0 || columns == 0)
        return FAIL(why, "the matrix is empty (%" PRIu64 " x %" PRIu64 ")", rows, columns);
    if (rows > MOST_ROWS || columns > MOST_ROWS || (rows > MOST_COLUMNS && columns > MOST_COLUMNS))
        return FAIL(why, "a matrix of %" PRIu64 " x %" PRIu64 " is past the limit of %d x %d", rows,
                    columns, MOST_ROWS, MOST_COLUMNS);
    return true;
}

number *hold_matrix(matrix_file *file, size_t rows, size_t columns)
{
    held_matrix held = {(int)rows, (int)columns, file->values.length / sizeof(number)};
    size_t bytes = sizeof(number) * rows * columns;
    buffer_add(&file->held, &held, sizeof held);
    file->count++;
    return memset(buffer_extend(&file->values, bytes), 0, bytes);
}

/* Of a number in [1, 10), up to MOST_ROUNDED_DIGITS + 1. */
static int significant_digits(double scaled)
{
    int digits = 1;
    for (; digits <= MOST_ROUNDED_DIGITS && !(fabs(scaled - rint(scaled)) < 1e-14 * scaled);
         digits++)
        scaled *= 10;
    return digits;
}

/* Text has no type, so its digits tell the precision. Integers and short decimals such as 1.5 are
 * taken as exact; numbers that mostly run to four digits or more were rounded for printing. */
static void find_precision(const double *values, size_t count, array_form *form)
{
    int seen = 0, long_ones = 0, most = 0, highest = INT_MIN, lowest = INT_MAX;
    bool integers = true, singles = true;
    for (size_t i = 0; i < count && seen < SAMPLED_VALUES; i++) {
        if (!isnormal(values[i]))
            continue;
        int lead = (int)floor(log10(fabs(values[i])));
        int digits = significant_digits(fabs(values[i]) / pow(10, lead));
        seen++;
        long_ones += digits >= FEWEST_ROUNDED_DIGITS;
        most = digits > most ? digits : most;
        highest = lead > highest ? lead : highest;
        lowest = lead - digits + 1 < lowest ? lead - digits + 1 : lowest;
        integers &= values[i] == rint(values[i]);
        singles &= fabs(values[i]) <= FLT_MAX && values[i] == (float)values[i];
    }
    form->epsilon = DBL_EPSILON;
    if (integers || 2 * long_ones < seen || (most > MOST_ROUNDED_DIGITS && !singles))
        return;
    /* Eight digits or more are what it takes to print a single. */
    form->epsilon = fmax(5 * pow(10, -most), FLT_EPSILON);
    if (form->epsilon > FLT_EPSILON && highest - lowest + 1 == most)
        form->resolution = pow(10, lowest);
}

bool holds_complex(const matrix_file *file)
{
    const number *values = (const number *)file->values.data;
    for (size_t i = 0; i < file->values.length / sizeof *values; i++)
        if (cimag(values[i]) != 0)
            return true;
    return file->array.form.is_complex;
}

void settle_held(matrix_file *file)
{
    array_form *form = &file->array.form;
    held_matrix first = held_at(file, 0);
    for (uint64_t i = 1; i < file->count; i++)
        file->mixed |=
            held_at(file, i).rows != first.rows || held_at(file, i).columns != first.columns;
    form->is_complex = holds_complex(file);
    find_precision((const double *)file->values.data, file->values.length / sizeof(double), form);
    if (product_of(file->stack_shape, file->stack_axes) != file->count) {
        file->stack_axes = 1;
        file->stack_shape[0] = file->count;
    }
    /* The stack comes first, or last as pages do; each matrix is row-major either way. */
    int rows_at = form->matlab_order ? 0 : file->stack_axes;
    form->axes = file->stack_axes + 2;
    memcpy(form->shape + (form->matlab_order ? 2 : 0), file->stack_shape,
           file->stack_axes * sizeof *form->shape);
    form->shape[rows_at] = first.rows;
    form->shape[rows_at + 1] = first.columns;
    pack_array(&file->array, NATIVE_DOUBLE, sizeof(number), form->matlab_order);
    file->array.stride[rows_at] = first.columns * sizeof(number);
    file->array.stride[rows_at + 1] = sizeof(number);
}

void add_doubt(matrix_file *file, const char *text)
{
    buffer_add(&file->doubts, text, strlen(text) + 1);
}

void matrix_file_clear(matrix_file *file)
{
    input_clear(&file->source);
    buffer_clear(&file->held);
    buffer_clear(&file->values);
    buffer_clear(&file->doubts);
}
