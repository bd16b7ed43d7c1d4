/* What a reader leaves behind: an array on disk, or matrices in memory. */
#ifndef HARNESS_CHANNELS_FILES_ARRAYS_STORE_H
#define HARNESS_CHANNELS_FILES_ARRAYS_STORE_H

#include "harness/channels/files/arrays/array.h"

enum {
    MOST_COLUMNS = 1024,
    MOST_ROWS = 4096,
    LONGEST_NAME = 256
};

/* Returned by value, so that its text can be an argument. */
typedef struct {
    char text[LONGEST_NAME];
} phrase;

typedef enum {
    DECIMAL_AUTO,
    DECIMAL_POINT,
    DECIMAL_COMMA
} decimal_mark;

/* All zeros reads a file as its format has it. */
typedef struct {
    const char *variable; /* as for --variable; may be NULL */
    bool transpose;
    decimal_mark decimal;
    const char *shape, *axes; /* as for --shape and --axes; may be NULL */
} read_options;

/* A matrix in memory, row-major from values[start]. */
typedef struct {
    int rows, columns;
    size_t start;
} held_matrix;

typedef struct {
    uint64_t count;
    int stack_axes; /* 0 for a single matrix */
    uint64_t stack_shape[MOST_AXES];

    input source;
    buffer held, values; /* of held_matrix and of number; empty if the array is on disk */
    bool mixed;          /* the held matrices differ in shape, so they make no array */
    stored_array array;
    matrix_view view;

    const char *format;
    char variable[LONGEST_NAME]; /* "" if the array has no name */
    char reshape[LONGEST_NAME];  /* the sizes that --shape came to, or "" */
    char axes[LONGEST_NAME];     /* how it was read, as --axes would say it */
    phrase named_axes;           /* the same, with subcarrier and symbol in place of count */
    bool axes_given;
    bool transposed;       /* the vectors are the rows of the file */
    bool layout_is_stated; /* the file itself marks where each matrix begins */
    /* Two tools that write this text and disagree on how the vectors lie, or NULL. */
    const char *lookalikes;
    /* What may have been misread, and the way out: strings, end to end. Opening raises none. */
    buffer doubts;
    fault axes_doubt; /* the one among them that proposes other --axes, or "" */
} matrix_file;

/* Refuses an empty matrix, and one past the limits whichever way it is turned. */
bool check_size(uint64_t rows, uint64_t columns, fault *why);

/* Adds a matrix to the file, and returns its row-major entries, all zero, for the caller to fill.
 * A reader that knows how the stack is shaped also sets stack_axes and stack_shape. */
number *hold_matrix(matrix_file *file, size_t rows, size_t columns);
static inline held_matrix held_at(const matrix_file *file, uint64_t index)
{
    return ((const held_matrix *)file->held.data)[index];
}
/* Whether the reader said so, or an entry has an imaginary part. */
bool holds_complex(const matrix_file *file);
/* Describes the held matrices as one array, or finds them mixed. */
void settle_held(matrix_file *file);

/* From the array of the file, sets its view, its count, the shape of its stack and its axes, and
 * adds a doubt if the layout calls for one. It needs only the form of the array to refuse it. */
bool arrange_axes(matrix_file *file, const read_options *options, fault *why);

void add_doubt(matrix_file *file, const char *text);
void matrix_file_clear(matrix_file *file);

#endif
