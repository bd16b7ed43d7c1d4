/* From cells to matrices: what is a gap, and what cannot be told. */
#include "harness/channels/files/text/header.h"
#include "support/scoped.h"

#include <ctype.h>
#include <string.h>

static bool column_is_empty(const layout *page, size_t k)
{
    for (size_t r = page->first; r < page->end; r = next_filled(page, r + 1))
        if (k >= page->rows[r].count || cell_at(page, r, k)->length > 0)
            return false;
    return true;
}

static bool check_cells(const layout *page, fault *why)
{
    size_t width = page->rows[page->first].count;
    for (size_t r = page->first; r < page->end; r = next_filled(page, r + 1)) {
        for (size_t k = page->margin; k < page->rows[r].count; k++)
            if (!cell_at(page, r, k)->is_number)
                return reject_cell(page, cell_at(page, r, k),
                                   "is not a number; start a line with # to skip it", why);
        if (page->rows[r].count != width)
            return FAIL_IN_TEXT(why, page->grid->text, page->rows[r].start,
                                "this row has %zu entries, but the first has %zu",
                                page->rows[r].count, width);
    }
    return true;
}

/* Blank lines part the matrices of a stack. They are only gaps if one follows every row, or if the
 * parts differ in height and together make one square matrix. */
static bool find_height(layout *page, fault *why)
{
    size_t total = 0, columns = entries_in_row(page);
    const row *odd = NULL;
    for (size_t r = page->first, run; r < page->end; r = next_filled(page, r + run)) {
        for (run = 1; r + run < page->end && page->rows[r + run].count > 0;)
            run++;
        page->height = total == 0 ? run : page->height;
        odd = !odd && run != page->height ? &page->rows[r] : odd;
        total += run;
    }
    if (odd && total != columns)
        return FAIL_IN_TEXT(why, page->grid->text, odd->start,
                            "a blank line starts a new matrix, but this one does not have the %zu "
                            "rows of the first",
                            page->height);
    page->height = odd || page->height == 1 ? total : page->height;
    return columns > 0 || check_size(page->height, columns, why);
}

/* Whether the mark at `at` could also group thousands, as in 12,345. */
static bool could_group(const cell *one, const char *at)
{
    const char *start = at;
    while (start > one->start && isdigit((unsigned char)start[-1]))
        start--;
    return at > start && at - start <= 3 && *start != '0' && strspn(at + 1, "0123456789") == 3 &&
           tolower((unsigned char)at[4]) != 'e';
}

static bool check_decimal_marks(const layout *page, decimal_mark decimal, fault *why)
{
    const cell *seen[2] = {NULL, NULL}; /* with a point, with a comma */
    bool certain[2] = {page->grid->delimiter != ';', page->grid->delimiter == ';'};
    for (size_t r = page->first; r < page->end; r = next_filled(page, r + 1)) {
        for (size_t k = page->margin; k < page->width; k++) {
            const cell *one = cell_at(page, r, k);
            bool is_pair = *one->start == '(' && !memchr(one->start, 'j', one->length);
            for (const char *at = one->start; at < one->start + one->length; at++) {
                int comma = *at == ',' && !is_pair;
                if (*at != '.' && !comma)
                    continue;
                if (seen[!comma] || decimal == (comma ? DECIMAL_POINT : DECIMAL_COMMA))
                    return reject_cell(page, one,
                                       "has another decimal mark than the rest; use one mark, and "
                                       "no thousands separators",
                                       why);
                if (comma && page->grid->delimiter == ' ' && decimal == DECIMAL_AUTO)
                    return reject_cell(page, one,
                                       "may be one number or two; give --decimal comma, or the "
                                       "same number of entries in each row",
                                       why);
                seen[comma] = seen[comma] ? seen[comma] : one;
                certain[comma] |= decimal != DECIMAL_AUTO || !could_group(one, at);
            }
        }
    }
    for (int comma = 0; comma < 2; comma++)
        if (seen[comma] && !certain[comma])
            return reject_cell(page, seen[comma],
                               comma ? "may be a decimal or thousands; give --decimal comma, or "
                                       "remove the separators"
                                     : "may be a decimal or thousands; give --decimal point, or "
                                       "remove the separators",
                               why);
    return true;
}

static bool lay_out(layout *page, const table *grid, decimal_mark decimal, bool plain, fault *why)
{
    *page = (layout){
        .grid = grid, .rows = (const row *)grid->rows.data, .end = grid->rows.length / sizeof(row)};
    while (page->end > 0 && page->rows[page->end - 1].count == 0)
        page->end--;
    if (page->end == 0)
        return FAIL(why, "the file holds no numbers");
    /* The last row of numbers sets the width, so that a mistake in the first is not a title. */
    page->width = page->rows[page->end - 1].count;
    for (size_t r = 0; r < page->end; r++) {
        size_t count = page->rows[r].count;
        if (count > 0 && cell_at(page, r, count - 1)->is_number)
            page->width = count;
    }
    if (!skip_titles(page, why))
        return false;
    while (column_is_empty(page, page->margin))
        page->margin++;
    if (!check_cells(page, why))
        return false;
    page->width = page->rows[page->first].count;
    return pair_columns(page, why) && find_height(page, why) &&
           (plain || check_numbering(page, why)) && check_decimal_marks(page, decimal, why);
}

static void hold_matrices(matrix_file *file, const layout *page)
{
    const column_pair *pairs = (const column_pair *)page->pairs.data;
    number *out = NULL;
    size_t count = 0;
    for (size_t r = page->first; r < page->end; r = next_filled(page, r + 1), count++) {
        if (!out || count % page->height == 0)
            out = hold_matrix(file, page->height, entries_in_row(page));
        for (size_t k = 0; k < entries_in_row(page); k++)
            *out++ = pairs ? number_of(creal(cell_at(page, r, pairs[k].real)->value),
                                       creal(cell_at(page, r, pairs[k].imaginary)->value))
                           : cell_at(page, r, page->margin + k)->value;
    }
    file->array.form.is_complex |= pairs != NULL;
    if (page->doubt)
        add_doubt(file, page->doubt);
}

/* "1 -2i" is two entries in MATLAB and one in some NumPy formats. The shape often settles it. */
bool read_table(matrix_file *file, const char *text, const char *start, decimal_mark decimal,
                bool plain, fault *why)
{
    char delimiter = find_delimiter(start, decimal);
    SCOPED(table_clear) table apart = {0}, joined = {0};
    layout page[2] = {0};
    fault other;
    split_table(&apart, start, delimiter, false);
    apart.text = text;
    bool fits[2] = {lay_out(&page[0], &apart, decimal, plain, why), false};
    if (apart.loose_sign) {
        split_table(&joined, start, delimiter, true);
        joined.text = text;
        fits[1] = lay_out(&page[1], &joined, decimal, plain, &other);
    }
    if (fits[0] && fits[1]) {
        fault_set(why, "this may be an imaginary part or a new entry; write 1-2i or 1 - 2i for one "
                       "entry, or put commas between entries");
        place_in_text(why, text, apart.loose_sign);
    } else if (fits[0] || fits[1]) {
        hold_matrices(file, &page[fits[1]]);
    }
    buffer_clear(&page[0].pairs);
    buffer_clear(&page[1].pairs);
    return fits[0] != fits[1];
}
