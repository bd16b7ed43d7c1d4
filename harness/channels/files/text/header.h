/* The parts of a table that are not data: titles, the header, row labels and numbering. */
#ifndef HARNESS_CHANNELS_FILES_TEXT_HEADER_H
#define HARNESS_CHANNELS_FILES_TEXT_HEADER_H

#include "harness/channels/files/text/text.h"

typedef struct {
    size_t real, imaginary;
} column_pair;

typedef struct {
    const table *grid;
    const row *rows;
    size_t first, end;          /* the rows of data, with blank ones among them */
    size_t margin;              /* cells at the left of each row that are not data */
    size_t width;               /* cells in a row, the margin included */
    size_t height;              /* rows in a matrix */
    const row *header;          /* the last row that names the columns, or NULL */
    const cell *imaginary_name; /* in any such row */
    buffer pairs;               /* of column_pair, if each entry takes two cells */
    const char *doubt;          /* or NULL */
} layout;

static inline const cell *cell_at(const layout *page, size_t r, size_t k)
{
    return (const cell *)page->grid->cells.data + page->rows[r].first + k;
}

static inline size_t next_filled(const layout *page, size_t r)
{
    while (r < page->end && page->rows[r].count == 0)
        r++;
    return r;
}

static inline size_t entries_in_row(const layout *page)
{
    return page->pairs.data ? page->pairs.length / sizeof(column_pair) : page->width - page->margin;
}

/* Whether a line above the first numbers, a comment too, names real and imaginary parts. */
bool parts_are_named(char *text);

/* Always false. */
bool reject_cell(const layout *page, const cell *bad, const char *advice, fault *why);

/* Sets the first row of data, the header, and a margin of row labels. */
bool skip_titles(layout *page, fault *why);
/* Finds the real and imaginary parts under a header such as h1_re,h1_im or I,Q. */
bool pair_columns(layout *page, fault *why);
/* Refuses or doubts a first row or column that may not be data. */
bool check_numbering(layout *page, fault *why);

#endif
