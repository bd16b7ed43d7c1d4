/* The stages of reading text: decode, split into cells, read each cell, and make matrices of them.
 * Once decoded, a text is UTF-8 with LF line ends and a final zero. */
#ifndef HARNESS_CHANNELS_FILES_TEXT_TEXT_H
#define HARNESS_CHANNELS_FILES_TEXT_TEXT_H

#include "harness/channels/files/arrays/store.h"

#include <jansson.h>
#include <string.h>

#define BLANKS " \t"
#define SPACE " \t\n\v"

static inline char *next_line(char *at)
{
    at += strcspn(at, "\n");
    return at + (*at == '\n');
}

static inline bool begins(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* Puts the line and column of `at` before the message. Always false. */
bool place_in_text(fault *why, const char *text, const char *at);
#define FAIL_IN_TEXT(why, text, at, ...) (fault_set(why, __VA_ARGS__), place_in_text(why, text, at))

typedef struct {
    const char *start;
    int length;
    bool is_number;
    bool is_plain; /* digits alone */
    number value;
} cell;

/* Sets the last three fields. Either decimal mark is read; the table decides if it is allowed. */
void read_cell(cell *one);

/* A row of no cells is a blank line. */
typedef struct {
    const char *start;
    size_t first, count; /* in the cells */
} row;

typedef struct {
    const char *text;
    char delimiter; /* ' ' for any run of blanks */
    buffer rows, cells;
    const char *loose_sign; /* the first sign as in "1 -2i", which may or may not start a cell */
} table;

/* Left at the end of a comment, so that its line does not count as blank. */
#define COMMENT_END '\v'

/* Overwrites the comments. */
bool strip_comments(char *text, fault *why);
char find_delimiter(const char *text, decimal_mark decimal);
/* `join_loose` reads "1 -2i" as one cell. */
void split_table(table *out, const char *text, char delimiter, bool join_loose);
void table_clear(table *grid);
/* Whether the first token of the line is a number. */
bool starts_with_number(const char *line);

/* Each reader holds the matrices that it finds. `text` is the whole, for the places in messages. */

/* The rows from `start` to the end of the text. `plain` is for a matrix that a program printed,
 * whose first row or column cannot be a numbering that passes for data. */
bool read_table(matrix_file *file, const char *text, const char *start, decimal_mark decimal,
                bool plain, fault *why);

/* Whether the text has the headings of a console: pages, blocks of columns or a scale factor. It
 * blanks the marks that would otherwise pass for cells. */
bool prepare_display(char *text);
bool read_display(matrix_file *file, char *text, decimal_mark decimal, fault *why);

/* Where the bracketed matrix of the text begins, or NULL if it has none. */
char *find_brackets(char *text);
/* The same for one in braces, which it turns into brackets. */
char *unbrace(char *text);
bool read_brackets(matrix_file *file, const char *text, char *start, decimal_mark decimal,
                   fault *why);

/* A JSON document, or the tree that bracketed text makes. `variable` may be NULL. */
bool read_tree(matrix_file *file, const json_t *tree, const char *variable, fault *why);

#endif
