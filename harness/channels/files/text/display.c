/* Matrices as a console shows them: headings cut the text into pages and blocks of columns, and
 * each block is a table. */
#include "harness/channels/files/text/text.h"
#include "support/scoped.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_HEADING = 1024
};

typedef struct {
    enum {
        NO_HEADING,
        PAGE,
        SCALE,
        COLUMNS,
        ARMADILLO
    } kind;
    double scale;
    uint64_t numbers[MOST_AXES - 2]; /* the indices of a page, or the columns of a block */
    int count;
} heading;

/* Reads whole numbers that are parted by any of `between`, and returns what follows. */
static const char *take_numbers(const char *at, const char *between, heading *out)
{
    while (at += strspn(at, between), strspn(at, "0123456789") > 0) {
        char *end;
        out->count -= out->count == LENGTH(out->numbers); /* the first and the last matter most */
        out->numbers[out->count++] = strtoull(at, &end, 10);
        at = end;
    }
    return at;
}

/* `line` has lost its blanks.
 *   MATLAB, Octave   H(:,:,2) =     1.0e-05 *     Columns 1 through 4
 *   Julia            [:, :, 2] =
 *   R                , , 2          [,1] [,2]
 *   Armadillo        [cube slice: 1]              ARMA_MAT_TXT_FN008 */
static heading parse_heading(char *line, bool r_page)
{
    heading out = {.kind = NO_HEADING};
    const char *at;
    size_t length = strlen(line);
    if ((at = strstr(line, ":,:,")) && line[length - 1] == '=') {
        at = take_numbers(at + strlen(":,:,"), ",", &out);
        out.kind = out.count > 0 && strlen(at) == strlen(")=") ? PAGE : NO_HEADING;
    } else if (r_page || begins(line, "[cubeslice")) {
        out.kind = r_page && *take_numbers(line, ",", &out) ? NO_HEADING : PAGE;
    } else if (begins(line, "Column") || begins(line, "[,")) {
        at = *line == 'C' ? take_numbers(line + strlen("Column"), "sthroughand:", &out)
                          : take_numbers(line, "[,]", &out);
        out.kind = out.count > 0 && *at == '\0' ? COLUMNS : NO_HEADING;
    } else if (begins(line, "ARMA_MAT_TXT_") || begins(line, "ARMA_CUB_TXT_")) {
        out.kind = ARMADILLO;
    } else if (length > 1 && line[length - 1] == '*') {
        line[length - 1] = '\0';
        out.kind = parse_real(line, &out.scale) ? SCALE : NO_HEADING;
    }
    return out;
}

static heading heading_at(const char *line)
{
    char packed[LONGEST_HEADING];
    size_t length = strcspn(line, "\n"), kept = 0;
    for (size_t i = 0; length < sizeof packed && i < length; i++)
        if (!strchr(SPACE, line[i]))
            packed[kept++] = line[i];
    packed[kept] = '\0';
    return parse_heading(packed, begins(line, ", , ") && begins(line + length, "\n\n"));
}

/* pandas marks a frame that goes on in a further block with a backslash. */
static char *wrap_mark(const char *text)
{
    char *mark = strstr(text, " \\\n");
    return mark ? mark + 1 : NULL;
}

bool prepare_display(char *text)
{
    bool found = wrap_mark(text) != NULL;
    for (char *line = text; *line; line = next_line(line)) {
        char *label = line + strspn(line, BLANKS);
        size_t digits = *label == '[' ? strspn(label + 1, "0123456789") : 0;
        if (digits > 0 && begins(label + 1 + digits, ",] ")) /* R's [1,] */
            memset(label, ' ', digits + strlen("[,]"));
        found |= heading_at(line).kind != NO_HEADING;
    }
    return found;
}

typedef struct {
    matrix_file *file;
    char *text;
    decimal_mark decimal;
    fault *why;
    buffer page; /* of number, column-major */
    size_t rows, columns;
    double scale;
    heading last_page;
} display;

#define FAIL_HERE(shown, at, ...) FAIL_IN_TEXT((shown)->why, (shown)->text, at, __VA_ARGS__)

static bool end_page(display *shown, const char *at)
{
    matrix_file *file = shown->file;
    if (shown->page.length == 0)
        return true;
    if (file->count > 0 && ((size_t)held_at(file, 0).rows != shown->rows ||
                            (size_t)held_at(file, 0).columns != shown->columns))
        return FAIL_HERE(shown, at, "the page that ends here has another shape than the first");
    number *out = hold_matrix(file, shown->rows, shown->columns);
    for (size_t r = 0; r < shown->rows; r++)
        for (size_t k = 0; k < shown->columns; k++)
            *out++ = ((const number *)shown->page.data)[k * shown->rows + r] * shown->scale;
    shown->page.length = shown->columns = 0;
    shown->scale = 1;
    return true;
}

/* The one table in [start, end). The caller clears it. */
static bool read_block(display *shown, char *start, char *end, matrix_file *block)
{
    char kept = *end;
    *end = '\0';
    bool read = read_table(block, shown->text, start, shown->decimal, true, shown->why);
    *end = kept;
    return read &&
           (block->count <= 1 ||
            FAIL_HERE(shown, start, "a blank line cuts the block of numbers that starts here"));
}

static bool add_columns(display *shown, const heading *above, char *start, char *end)
{
    matrix_file block SCOPED(matrix_file_clear) = {0};
    if (!read_block(shown, start, end, &block))
        return false;
    held_matrix size = held_at(&block, 0);
    if ((shown->columns > 0 && (size_t)size.rows != shown->rows) ||
        (above->kind == COLUMNS &&
         (above->numbers[0] != shown->columns + 1 ||
          above->numbers[above->count - 1] != shown->columns + size.columns)))
        return FAIL_HERE(shown, start,
                         "this block of %d x %d does not fit its heading or the blocks before "
                         "it; paste all of one matrix",
                         size.rows, size.columns);
    for (ptrdiff_t k = 0; k < size.columns; k++)
        for (ptrdiff_t r = 0; r < size.rows; r++)
            buffer_add(&shown->page, (const number *)block.values.data + r * size.columns + k,
                       sizeof(number));
    shown->rows = size.rows;
    shown->columns += size.columns;
    return true;
}

/* A line with the rows, the columns and, for a cube, the slices; then all the rows. */
static bool add_armadillo(display *shown, char *start, char *end)
{
    heading size = {.numbers = {0, 0, 1}};
    matrix_file block SCOPED(matrix_file_clear) = {0};
    take_numbers(start, BLANKS, &size);
    if (!read_block(shown, next_line(start), end, &block))
        return false;
    uint64_t rows = size.numbers[0], columns = size.numbers[1], slices = size.numbers[2];
    if (columns != (uint64_t)held_at(&block, 0).columns ||
        product_of(size.numbers, 3) != block.values.length / sizeof(number))
        return FAIL_HERE(shown, start, "the rows below do not have this size");
    for (uint64_t i = 0; i < slices; i++)
        memcpy(hold_matrix(shown->file, rows, columns),
               (const number *)block.values.data + i * rows * columns,
               rows * columns * sizeof(number));
    return true;
}

/* The text in [start, end), which follows a heading. Above the first one, titles may stand alone.
 */
static bool add_section(display *shown, const heading *above, char *start, char *end)
{
    bool has_rows = above->kind != NO_HEADING && start + strspn(start, SPACE) < end;
    for (char *line = start; !has_rows && line < end; line = next_line(line))
        has_rows = starts_with_number(line);
    if (above->kind == PAGE) {
        shown->last_page = *above;
        if (!end_page(shown, start))
            return false;
    }
    if (above->kind == SCALE && shown->columns > 0)
        return FAIL_HERE(shown, start - 1, "a scale factor follows numbers; paste one matrix");
    shown->scale *= above->kind == SCALE ? above->scale : 1;
    if (!has_rows && above->kind != COLUMNS)
        return true;
    return above->kind == ARMADILLO ? add_armadillo(shown, start, end)
                                    : add_columns(shown, above, start, end);
}

/* pandas parts its blocks with blank lines only. */
static bool add_wrapped(display *shown)
{
    for (char *mark = shown->text; (mark = wrap_mark(mark));)
        *mark = ' ';
    for (char *start = shown->text, *end; start[strspn(start, SPACE)]; start = end) {
        end = strstr(start + strspn(start, SPACE), "\n\n");
        end = end ? end : start + strlen(start);
        if (!add_columns(shown, &(heading){.kind = NO_HEADING}, start, end))
            return false;
    }
    return true;
}

static bool add_sections(display *shown)
{
    heading above = {.kind = NO_HEADING};
    char *start = shown->text, *line = start;
    for (; *line; line = next_line(line)) {
        heading next = heading_at(line);
        if (next.kind == NO_HEADING)
            continue;
        if (!add_section(shown, &above, start, line))
            return false;
        above = next;
        start = next_line(line);
    }
    return add_section(shown, &above, start, line);
}

bool read_display(matrix_file *file, char *text, decimal_mark decimal, fault *why)
{
    display shown = {.file = file, .text = text, .decimal = decimal, .why = why, .scale = 1};
    bool read = (wrap_mark(text) ? add_wrapped : add_sections)(&shown) &&
                end_page(&shown, text + strlen(text));
    buffer_clear(&shown.page);
    /* The indices of the last page are the lengths of the axes after the first two. */
    file->array.form.matlab_order = true;
    file->stack_axes = shown.last_page.count;
    memcpy(file->stack_shape, shown.last_page.numbers, sizeof shown.last_page.numbers);
    return read && (file->count > 0 || FAIL(why, "the file holds no numbers"));
}
