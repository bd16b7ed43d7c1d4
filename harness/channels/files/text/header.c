#include "harness/channels/files/text/header.h"

#include "harness/channels/files/arrays/part_names.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

bool reject_cell(const layout *page, const cell *bad, const char *advice, fault *why)
{
    if (bad->length == 0)
        fault_set(why, "a cell is empty");
    else
        fault_set(why, "'%.*s' %s", bad->length < 40 ? bad->length : 40, bad->start, advice);
    return place_in_text(why, page->grid->text, bad->start);
}

/* Whether cells `from` to the end of row r are start, start + 1, ... in plain digits. */
static bool counts_up(const layout *page, size_t r, size_t from, size_t start)
{
    for (size_t k = from; k < page->rows[r].count; k++)
        if (!cell_at(page, r, k)->is_plain ||
            cell_at(page, r, k)->value != (double)(start + k - from))
            return false;
    return page->rows[r].count > from;
}

/* A line above the data is a title unless it might be a row with a mistake in it. */
static bool is_title(const layout *page, size_t r)
{
    size_t numbers = 0, filled = 0, names = 0;
    const cell *lead = NULL;
    for (size_t k = 0; k < page->rows[r].count; k++) {
        const cell *one = cell_at(page, r, k);
        numbers += one->is_number;
        filled += one->length > 0;
        names += one->length > 0 && !strchr("0123456789+-.(#", *one->start);
        lead = lead || one->length == 0 ? lead : one;
    }
    if (!lead)
        return true;
    if (page->rows[r].count == page->width)
        return numbers == 0 && names > 0;
    return !lead->is_number || 2 * numbers < filled;
}

static bool names_imaginary_part(const cell *name)
{
    return (name->length >= 4 && strncasecmp(name->start, "imag", 4) == 0) ||
           (name->length >= 2 && strncasecmp(name->start, "im", 2) == 0 &&
            (name->length == 2 || !isalpha((unsigned char)name->start[2])));
}

#define BETWEEN_TOKENS "#%/,;|\"" BLANKS

enum {
    MOST_TOKENS = 64,
    /* Columns that are lettered from a to z have an i, a q and an r, which are no parts. */
    LETTERS_BEFORE_Q = 'q' - 'a'
};

typedef struct {
    char text[64];
} column_name;

static column_name name_of(const cell *one)
{
    column_name name;
    snprintf(name.text, sizeof name.text, "%.*s", one->length, one->start);
    return name;
}

static bool cells_pair(const cell *real, const cell *imaginary)
{
    return names_pair(name_of(real).text, name_of(imaginary).text);
}

bool parts_are_named(char *text)
{
    for (char *line = text; *line && !starts_with_number(line); line = next_line(line)) {
        cell tokens[MOST_TOKENS];
        int count = 0;
        for (const char *at = line, *end = line + strcspn(line, "\n");
             count < MOST_TOKENS && (at += strspn(at, BETWEEN_TOKENS)) < end;
             at += tokens[count++].length)
            tokens[count] = (cell){.start = at, .length = (int)strcspn(at, BETWEEN_TOKENS "\n")};
        for (int i = 0; i < count * count; i++)
            if ((tokens[i / count].length > 1 || count <= LETTERS_BEFORE_Q) &&
                cells_pair(&tokens[i / count], &tokens[i % count]))
                return true;
    }
    return false;
}

static bool is_quoted(const layout *page, const cell *one)
{
    return one->start > page->grid->text && one->start[-1] == '"';
}

/* How far along its line a cell ends. */
static ptrdiff_t end_of(const layout *page, size_t r, size_t k)
{
    return cell_at(page, r, k)->start + cell_at(page, r, k)->length - page->rows[r].start;
}

/* Whether the first cells of the rows from r on are text, and not all the same. */
static bool labels_are_names(const layout *page, size_t r)
{
    bool differ = false;
    const cell *first = cell_at(page, r, 0);
    for (; r < page->end; r = next_filled(page, r + 1)) {
        const cell *label = cell_at(page, r, 0);
        if (label->is_number || label->length == 0 || !isalpha((unsigned char)*label->start))
            return false;
        differ |= strcmp(name_of(label).text, name_of(first).text) != 0;
    }
    return differ;
}

/* pandas prints, and R writes, a header that has no cell above the row labels. A title can be one
 * cell short of a row by chance, so the labels must show themselves. */
static bool heads_labelled_rows(const layout *page, size_t r)
{
    size_t count = page->rows[r].count;
    if (count == 0 || count + 1 != page->width || r + 1 == page->end ||
        page->rows[r + 1].count != page->width || is_title(page, r + 1))
        return false;
    const cell *name = cell_at(page, r, 0), *label = cell_at(page, r + 1, 0);
    bool numbered = name->is_plain && creal(name->value) <= MOST_ROWS &&
                    counts_up(page, r, 0, (size_t)creal(name->value));
    bool aligned = page->grid->delimiter == ' ' && label->is_plain &&
                   label->start == page->rows[r + 1].start &&
                   name->start - page->rows[r].start > label->length;
    for (size_t k = 0; k < count; k++)
        aligned &= end_of(page, r, k) == end_of(page, r + 1, k + 1);
    if (!numbered && !is_title(page, r))
        return false;
    return aligned || labels_are_names(page, r + 1) ||
           (is_quoted(page, label) && is_quoted(page, name) &&
            !is_quoted(page, cell_at(page, r + 1, count))) ||
           (numbered && count > 1 && name->value == 0 && label->is_plain && label->value == 0 &&
            !cell_at(page, r + 1, count)->is_plain);
}

/* An empty corner above row labels is how pandas and R write a CSV file. */
bool skip_titles(layout *page, fault *why)
{
    for (; page->first < page->end; page->first++) {
        size_t r = page->first, count = page->rows[r].count;
        bool full = count == page->width, labelled = heads_labelled_rows(page, r);
        bool corner = full && count > 1 && cell_at(page, r, 0)->length == 0 &&
                      cell_at(page, page->end - 1, 0)->length > 0;
        /* In "i,q" the first name is also a number. */
        bool parts = full && count == 2 && cells_pair(cell_at(page, r, 0), cell_at(page, r, 1));
        if (!labelled && !parts && !is_title(page, r) && !(corner && counts_up(page, r, 1, 0))) {
            page->margin |= page->header && page->width > 1 && labels_are_names(page, r);
            return true;
        }
        page->margin |= corner || labelled;
        if (full || labelled)
            page->header = &page->rows[r];
        for (size_t k = 1; (full || labelled) && k < count; k++)
            if (names_imaginary_part(cell_at(page, r, k)))
                page->imaginary_name = cell_at(page, r, k);
    }
    size_t k = 0;
    while (k + 1 < page->width && cell_at(page, page->end - 1, k)->length == 0)
        k++;
    return reject_cell(page, cell_at(page, page->end - 1, k),
                       "is not a number, and the file holds no row of numbers", why);
}

/* The names of the columns of data, or NULL. */
static const cell *column_names(const layout *page)
{
    size_t count = page->width - page->margin;
    if (!page->header || page->header->count < count || count > (size_t)2 * MOST_ROWS)
        return NULL;
    return cell_at(page, page->header - page->rows, page->header->count - count);
}

static bool check_parts_are_real(const layout *page, fault *why)
{
    for (size_t r = page->first; r < page->end; r = next_filled(page, r + 1))
        for (size_t k = page->margin; k < page->width; k++)
            if (cimag(cell_at(page, r, k)->value) != 0)
                return reject_cell(page, cell_at(page, r, k),
                                   "is complex, but the header makes it one part of an entry", why);
    return true;
}

static bool names_phase(const cell *name)
{
    column_name own = name_of(name);
    return strcasestr(own.text, "phase") || strcasestr(own.text, "angle");
}

bool pair_columns(layout *page, fault *why)
{
    const cell *names = column_names(page), *imaginary = page->imaginary_name;
    size_t count = names ? page->width - page->margin : 0;
    bool taken[2 * MOST_ROWS] = {false};
    for (size_t k = 0; k < count; k++) {
        if (names_phase(&names[k]))
            page->doubt = "the header names a phase, but each column was read as entries of its "
                          "own; write the entries as 1+2i, or their parts under re,im";
        for (size_t step = 1; !taken[k] && step < count; step++) {
            size_t other = (k + step) % count;
            if (taken[other] || !cells_pair(&names[k], &names[other]))
                continue;
            taken[k] = taken[other] = true;
            buffer_add(&page->pairs, &(column_pair){page->margin + k, page->margin + other},
                       sizeof(column_pair));
            imaginary =
                names[k].length > 1 || count <= LETTERS_BEFORE_Q ? &names[other] : imaginary;
        }
    }
    if (count > 0 && 2 * page->pairs.length == count * sizeof(column_pair))
        return check_parts_are_real(page, why);
    buffer_clear(&page->pairs);
    return !imaginary ||
           reject_cell(
               page, imaginary,
               "seems to head imaginary parts, but not all columns pair up; keep only pairs "
               "such as h1_re,h1_im, or write each entry as 1+2i",
               why);
}

/* "3 2" above three rows of two. With any other width the rows are of unequal length. */
static bool may_be_size(const layout *page, size_t rows)
{
    const cell *size = cell_at(page, page->first, page->margin);
    return !page->header && page->width - page->margin == 2 && rows > 2 && size[0].is_plain &&
           size[1].is_plain && size[0].value == (double)(rows - 1) && size[1].value == 2;
}

bool check_numbering(layout *page, fault *why)
{
    size_t n = page->width - page->margin, whole = 0, in_step[2] = {0, 0}, count = 0;
    bool integers = true;
    for (size_t r = page->first; r < page->end; r = next_filled(page, r + 1), count++) {
        const cell *label = cell_at(page, r, page->margin);
        for (size_t start = 0; start < 2; start++)
            in_step[start] += label->is_plain && label->value == (double)(start + count);
        for (size_t k = page->margin + 1; k < page->width; k++) {
            number value = cell_at(page, r, k)->value;
            whole += count > 0 && cell_at(page, r, k)->is_plain;
            integers &= value == rint(creal(value));
        }
    }
    bool columns = !page->header && n >= 2 && page->height > n &&
                   (counts_up(page, page->first, page->margin, 0) ||
                    (n >= 3 && whole == 0 && counts_up(page, page->first, page->margin, 1)));
    bool numbered = page->margin == 0 && !page->pairs.data && n >= 2 && count >= 2 &&
                    (in_step[0] == count || in_step[1] == count);
    bool rows = numbered && page->header && (whole == 0 || n > count);
    if (numbered && !integers && (count > 2 || (n > count && in_step[0] == count)))
        page->doubt = "the first column was read as data, but may only number the rows; remove it, "
                      "or write its first entry with a decimal point if it is data";
    if (may_be_size(page, count))
        page->doubt = "the first row was read as data, but may be the size of the matrix; remove "
                      "it, or write its first entry with a decimal point if it is data";
    return !(columns || rows) ||
           reject_cell(page, cell_at(page, page->first, page->margin),
                       columns ? "starts a row that may only number the columns; remove the row, "
                                 "or write this entry with a decimal point if it is data"
                               : "starts a column that may only number the rows; remove the "
                                 "column, or write this entry with a decimal point if it is data",
                       why);
}
