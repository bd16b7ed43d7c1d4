/* Comments, delimiters and cells. */
#include "harness/channels/files/text/text.h"

#include <ctype.h>
#include <string.h>

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

bool place_in_text(fault *why, const char *text, const char *at)
{
    size_t line = 1, column = 1;
    for (; text < at; text++) {
        line += *text == '\n';
        column = *text == '\n' ? 1 : column + ((*text & 0xc0) != 0x80);
    }
    return FAIL_AT(why, "line %zu, column %zu", line, column);
}

/* #N/A, #DIV/0! and their kin stand for a cell. */
static bool is_spreadsheet_error(const char *at)
{
    size_t length = strspn(at + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    return begins(at, "#N/A") || begins(at, "#NV") ||
           (length >= 3 && at[length + 1] && strchr("!?", at[length + 1]));
}

static bool starts_comment(const char *text, const char *at)
{
    if (at > text && !is_blank(at[-1]) && at[-1] != '\n')
        return false;
    /* A percent sign after a number, with no text after it, is a unit. */
    if (*at == '%' && at > text + 1 && isdigit((unsigned char)at[-2]) && at[-1] != '\n')
        return isalpha((unsigned char)at[1 + strspn(at + 1, "% ")]);
    return *at == '%' || (*at == '#' && !is_spreadsheet_error(at)) || begins(at, "//") ||
           begins(at, "```");
}

/* Some comments say that the numbers after them are not the rows of a matrix. */
static bool is_harmless(const char *comment, int *variables, fault *why)
{
    if (begins(comment, "%%MatrixMarket"))
        return FAIL(why, "Matrix Market files are not supported; save the full matrix as .npy");
    if (begins(comment, "# name: ") && strstr(comment, "\n# type: ") == strchr(comment, '\n') &&
        ++*variables > 1)
        return FAIL(why, "a second Octave variable; save one, or use save -v7 and --variable");
    if (begins(comment, "# ndims: ") || begins(comment, "# nnz: ") ||
        begins(comment, "# type: diagonal") || begins(comment, "# type: complex diagonal") ||
        begins(comment, "# type: float diagonal") || begins(comment, "# type: permutation") ||
        begins(comment, "# type: float complex diagonal"))
        return FAIL(why, "Octave does not store this array row by row; use save -v7 on full(A)");
    return true;
}

bool strip_comments(char *text, fault *why)
{
    int variables = 0;
    for (char *at = text; (at = strpbrk(at, "#%/`")); at++) {
        if (!starts_comment(text, at))
            continue;
        if (!is_harmless(at, &variables, why))
            return place_in_text(why, text, at);
        size_t length = strcspn(at, "\n");
        memset(at, ' ', length);
        at[length - 1] = COMMENT_END;
        at += length - 1;
    }
    return true;
}

/* The first `wanted` character outside quotes and brackets, or `end`. */
static const char *find_outside(const char *at, const char *end, const char *wanted)
{
    char closer = '\0';
    for (; at < end && (closer || !strchr(wanted, *at)); at++) {
        if (closer ? *at == closer : *at == '"' || *at == '(')
            closer = (char)(closer ? '\0' : *at == '(' ? ')' : '"');
    }
    return at;
}

/* Without the blanks, and the characters of `also`, at its end. */
static const char *trim_end(const char *start, const char *end, const char *also)
{
    while (end > start && (is_blank(end[-1]) || end[-1] == COMMENT_END || strchr(also, end[-1])))
        end--;
    return end;
}

/* Judged on the last line with a number's look, since titles come first and follow no rule. */
char find_delimiter(const char *text, decimal_mark decimal)
{
    const char *start = text, *end = text;
    for (const char *line = text; *line; line += *line == '\n') {
        size_t length = strcspn(line, "\n");
        if (strcspn(line, "0123456789ij\n") < length) {
            start = line + strspn(line, BLANKS);
            end = trim_end(start, line + length, ";,");
        }
        line += length;
    }
    const char *comma = find_outside(start, end, ",");
    if (find_outside(start, end, ";") < end)
        return ';';
    if (find_outside(start, end, "|") < end)
        return '|';
    if (find_outside(start, end, "\t") < end && (comma == end || !is_blank(comma[1])))
        return '\t';
    return comma < end && decimal != DECIMAL_COMMA ? ',' : ' ';
}

static void add_cell(table *out, const char *start, const char *end)
{
    static const char no_break_space[] = "\xc2\xa0";
    for (int layer = 0; layer < 2; layer++) {
        while (start < end && (is_blank(*start) || begins(start, no_break_space)))
            start += is_blank(*start) || end - start < 2 ? 1 : 2;
        while (end = trim_end(start, end, ""), end - start >= 2 && begins(end - 2, no_break_space))
            end -= 2;
        if (layer == 0 && end - start >= 2 && *start == '"' && end[-1] == '"')
            start++, end--;
    }
    cell one = {.start = start, .length = (int)(end - start)};
    read_cell(&one);
    buffer_add(&out->cells, &one, sizeof one);
}

/* Where the cell that starts with the token [start, stop) ends: "1 + 2i" is three tokens. */
static const char *end_of_sum(table *out, const char *start, const char *stop, const char *end,
                              bool join_loose)
{
    const char *next = stop + strspn(stop, BLANKS);
    if (next >= end)
        return stop;
    const char *next_stop = find_outside(next, end, BLANKS);
    if (stop[-1] == '+' || stop[-1] == '-')
        return next_stop;
    if (*next != '+' && *next != '-')
        return stop;
    if (next_stop == next + 1)
        return next_stop < end ? find_outside(next_stop + strspn(next_stop, BLANKS), end, BLANKS)
                               : end;
    cell joined = {.start = start, .length = (int)(next_stop - start)};
    if (strchr("ijm", next_stop[-1]))
        read_cell(&joined);
    if (joined.is_number && !out->loose_sign)
        out->loose_sign = next;
    return joined.is_number && join_loose ? next_stop : stop;
}

static void split_line(table *out, const char *at, const char *end, bool join_loose)
{
    const char delimiter[] = {out->delimiter, '\0'};
    end = trim_end(at, end, out->delimiter == ',' ? ",;" : out->delimiter == '|' ? "|" : ";");
    while (at < end) {
        at += out->delimiter == ' ' ? strspn(at, BLANKS) : 0;
        const char *stop = find_outside(at, end, out->delimiter == ' ' ? BLANKS : delimiter);
        if (out->delimiter == ' ')
            stop = end_of_sum(out, at, stop, end, join_loose);
        add_cell(out, at, stop);
        at = stop + (stop < end);
    }
}

void split_table(table *out, const char *text, char delimiter, bool join_loose)
{
    *out = (table){.text = text, .delimiter = delimiter};
    for (const char *line = text; *line; line += *line == '\n') {
        const char *end = line + strcspn(line, "\n");
        row found = {line, out->cells.length / sizeof(cell), 0};
        split_line(out, line, end, join_loose);
        const cell *cells = (const cell *)out->cells.data;
        size_t last = out->cells.length / sizeof(cell);
        while (last > found.first && cells[last - 1].length == 0)
            last--;
        found.count = last - found.first;
        if (found.count > 0 || end == line || end[-1] != COMMENT_END)
            buffer_add(&out->rows, &found, sizeof found);
        line = end;
    }
}

void table_clear(table *grid)
{
    buffer_clear(&grid->rows);
    buffer_clear(&grid->cells);
}

bool starts_with_number(const char *line)
{
    cell first = {.start = line + strspn(line, BLANKS)};
    first.length = (int)strcspn(first.start, SPACE ";");
    read_cell(&first);
    if (!first.is_number) {
        first.length = (int)strcspn(first.start, SPACE ";,");
        read_cell(&first);
    }
    return first.is_number;
}
