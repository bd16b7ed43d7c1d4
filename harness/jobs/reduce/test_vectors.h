/* The words of a fixed-point reduction as text for Verilog's $readmemh. */
#ifndef HARNESS_JOBS_REDUCE_TEST_VECTORS_H
#define HARNESS_JOBS_REDUCE_TEST_VECTORS_H

#include "harness/jobs/batch.h"

/* The words that go in and come out in trial i, which is matrix `index` of its file. */
void append_test_vectors(buffer *in, buffer *out, const batch *trials, int i, uint64_t index);
/* A Verilog header with the settings, the sizes, and the layout of the other two files. */
void append_vector_layout(buffer *out, const point *at, uint64_t matrices);

#endif
