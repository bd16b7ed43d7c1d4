/* Binary arrays with any number of axes in any order, and the matrices in them. */
#ifndef HARNESS_CHANNELS_FILES_ARRAYS_ARRAY_H
#define HARNESS_CHANNELS_FILES_ARRAYS_ARRAY_H

#include "harness/channels/linear.h"
#include "support/input.h"

enum {
    MOST_AXES = 32,
    MOST_RUNS = 64 /* one for each axis, and one more where a stored axis ends within it */
};

/* One real number, or one part of a complex one. */
typedef struct {
    char kind; /* 'i', 'u' or 'f', as in NumPy */
    int bytes;
    bool big_endian;
} element_type;

#define HOST_IS_BIG_ENDIAN (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)
#define NATIVE_DOUBLE ((element_type){'f', sizeof(double), HOST_IS_BIG_ENDIAN})
#define HALF_EPSILON 0x1p-10
#define INEXACT_INTEGER "an integer past 2^53 that double precision cannot hold"

/* An array as the program that wrote it shows it. */
typedef struct {
    int axes;
    uint64_t shape[MOST_AXES];
    bool is_complex;
    /* MATLAB has the matrix on the first two axes and counts with the first of the others running
     * fastest. NumPy has it on the last two and counts with the last of the others. */
    bool matlab_order;
    double epsilon;    /* the relative spacing of its numbers */
    double resolution; /* their absolute spacing if they have a fixed number of decimals, or 0 */
} array_form;

/* Where its bytes are. */
typedef struct {
    array_form form;
    element_type element;
    uint64_t offset, stride[MOST_AXES];
    uint64_t part_stride; /* from one part of a complex entry to the other */
    bool imaginary_first;
} stored_array;

/* Entries at equal distances. An axis that was reshaped or joined is made of several runs. */
typedef struct {
    uint64_t length, stride;
    size_t step; /* within a matrix: their distance once it is read, in doubles */
} strided_run;

/* What an axis that counts channels stands for, by its name in --axes. */
typedef enum {
    AXIS_OF_BANDS,
    AXIS_OF_SUBCARRIERS,
    AXIS_OF_SYMBOLS
} axis_meaning;

/* The same bytes as a stack of matrices whose columns are the vectors. */
typedef struct {
    element_type element;
    uint64_t offset;
    uint64_t rows, columns;
    bool is_complex, imaginary_first;
    int inner_runs, stack_runs;
    strided_run inner[MOST_RUNS]; /* along the parts, the rows and the columns, in any order */
    strided_run stack[MOST_RUNS]; /* the fastest first */
    axis_meaning meaning[MOST_RUNS];
} matrix_view;

/* UINT64_MAX if it overflows. */
uint64_t product_of(const uint64_t *lengths, int count);
bool same_shape(const array_form *a, const array_form *b);

/* Returned by value, so that `shape_of(form).text` can be an argument. */
typedef struct {
    char text[128];
} shape_text;
shape_text shape_of(const array_form *form);

/* Sets the strides of an array without gaps, whose complex entries have their parts side by side.
 */
void pack_array(stored_array *array, element_type element, uint64_t entry_bytes,
                bool first_fastest);

/* An unsigned integer of up to eight bytes. */
static inline uint64_t load_integer(const unsigned char *at, int bytes, bool big_endian)
{
    uint64_t value = 0;
    for (int i = 0; i < bytes; i++)
        value = value << 8 | at[big_endian ? i : bytes - 1 - i];
    return value;
}

/* False for an integer that a double rounds. */
bool load_element(const unsigned char *at, element_type type, double *value);
/* That of a double for integers, which are exact. */
double element_epsilon(element_type type);

/* `count` matrices, column-major, from `memory` or, if that is NULL, from `disk`, which the
 * caller then checks with input_is_unchanged. */
bool array_read(const matrix_view *view, const input *disk, const void *memory, uint64_t first,
                int count, number *out, fault *why);

#endif
