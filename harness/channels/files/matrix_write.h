/* Writes column-major matrices, in the format that a file's name says. */
#ifndef HARNESS_CHANNELS_FILES_MATRIX_WRITE_H
#define HARNESS_CHANNELS_FILES_MATRIX_WRITE_H

#include "harness/channels/recipe.h"
#include "support/output.h"

/* {"re": rows, "im": rows}; the key is as for json_open. */
void json_write_matrix(buffer *out, const char *key, const double *matrix, shape size);

typedef enum {
    MATRICES_NPY,  /* (stack..., m, n) */
    MATRICES_MAT,  /* m x n x stack..., with the stack's fastest axis first */
    MATRICES_JSON, /* a list of matrices, or one alone */
    MATRICES_CSV,  /* a blank line between matrices */
    MATRICES_TEXT
} matrix_format;

typedef struct {
    shape size;
    const uint64_t *stack;  /* the lengths of the axes that count matrices, slowest first */
    int stack_axes;         /* 0 for a single matrix */
    const char *variable;   /* its name in a .mat file */
    matrix_format fallback; /* for a name that says no format */
} matrix_stack;

/* Open, add every matrix of the stack, then output_commit(&writer.file). Clear it either way. */
typedef struct {
    output file;
    matrix_format format;
    shape size;
    bool listed;
    uint64_t count, added;
    buffer imaginary; /* a .mat file has these after all the real parts */
} matrix_writer;

/* With a NULL path, every call succeeds and does nothing. */
bool matrix_writer_open(matrix_writer *writer, const char *path, const matrix_stack *stack,
                        fault *why);
bool matrix_writer_add(matrix_writer *writer, const double *matrices, size_t count, fault *why);
void matrix_writer_clear(matrix_writer *writer);

#endif
