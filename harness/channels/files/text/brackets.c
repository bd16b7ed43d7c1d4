/* Matrices in brackets, as programs print them and as people type them into programs.
 *
 *   text  = {title line} [prompt] [name "="] item {item} [";"]
 *   item  = maker "(" item ["," keywords] ")"  |  [type] "[" (item {["," | ";"] item} | row) "]"
 *   row   = cells, parted by commas or by space
 *
 * A lone item without inner brackets is MATLAB's and Julia's [1 2; 3 4]. Several such are the rows
 * that Sage prints, or PARI if a blank line follows each. Braces count as brackets. The vectors are
 * the rows for Sage and fplll, and the columns for the rest. */
#include "harness/channels/files/text/text.h"
#include "support/json.h"
#include "support/scoped.h"
#include "support/text.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_."

typedef struct {
    const char *text;
    char *at;
    fault *why;
    /* What tells the tools apart. */
    bool has_commas, has_maker, has_semicolons, has_decimals, has_j, has_ring;
} parser;

#define FAIL_HERE(p, at, ...) FAIL_IN_TEXT((p)->why, (p)->text, at, __VA_ARGS__)

static bool accept(char **at, const char *token)
{
    *at += strspn(*at, SPACE);
    return begins(*at, token) && (*at += strlen(token));
}

/* Passes a function that only makes a matrix, and its "(". Any other could change the numbers. */
static bool accept_maker(char **at)
{
    static const char *const makers[] = {"array",  "asarray", "Array",  "matrix", "Matrix", "mat",
                                         "tensor", "Tensor",  "single", "double", NULL};
    char *start = *at + strspn(*at, SPACE), *end = start + strspn(start, NAME_CHARACTERS);
    char *dot = memrchr(start, '.', end - start), name[sizeof "asarray" + 1];
    start = dot ? dot + 1 : start;
    snprintf(name, sizeof name, "%.*s", (int)(end - start), start);
    return *end == '(' && find_name(makers, name) >= 0 && (*at = end + 1);
}

/* Julia puts the type of the entries before the bracket: ComplexF64[ or Complex{Int64}[. */
static bool accept_open(char **at)
{
    static const char *const types[] = {"Complex", "Float", "Int", "UInt", "Big", "Any", ""};
    char *start = *at + strspn(*at, SPACE);
    int i = 0;
    while (!begins(start, types[i]))
        i++;
    start += *types[i] ? strspn(start, NAME_CHARACTERS "{}") : 0;
    return *start == '[' && (*at = start + 1);
}

static bool starts_item(char *at)
{
    return accept_maker(&at) || accept_open(&at);
}

/* Past a prompt and an assignment. */
static char *skip_lead(char *at)
{
    static const char *const prompts[] = {">>>", ">>", "julia>", "sage:"};
    int length = 0;
    at += strspn(at, BLANKS);
    for (int i = 0; i < LENGTH(prompts); i++)
        at += begins(at, prompts[i]) ? strlen(prompts[i]) : 0;
    if (begins(at, "Out[") && sscanf(at, "Out[%*[0-9]]:%n", &length) == 0)
        at += length;
    at += strspn(at, BLANKS);
    char *end = at + strspn(at, NAME_CHARACTERS);
    end += strspn(end, BLANKS);
    return isalpha((unsigned char)*at) && (*end == '=' || *end == ':') ? end + 1 : at;
}

/* In a title above a table, as in "size = [3 3]", brackets are only text. */
static bool is_above_table(char *text, char closing)
{
    char *last = strrchr(text, closing);
    for (char *line = last ? next_line(last) : text; *line; line = next_line(line))
        if (starts_with_number(line))
            return true;
    return false;
}

/* C and Mathematica: the first brace starts a line or follows an "=". */
char *unbrace(char *text)
{
    char *open = strchr(text, '{'), *before = open;
    if (!open || is_above_table(text, '}'))
        return NULL;
    while (before > text && strchr(BLANKS, before[-1]))
        before--;
    for (char *line = text; line < before; line = next_line(line))
        if (starts_with_number(line))
            return NULL;
    if (before > text && !strchr("=\n", before[-1]))
        return NULL;
    for (char *at = open; (at = strpbrk(at, "{}")); at++)
        *at = *at == '{' ? '[' : ']';
    return open;
}

char *find_brackets(char *text)
{
    char *first = text + strspn(text, SPACE);
    if (is_above_table(text, ']'))
        return NULL;
    if (*first == '[')
        return first;
    for (char *line = first; *line && !starts_with_number(line); line = next_line(line)) {
        line += strspn(line, SPACE);
        if (starts_item(skip_lead(line)))
            return skip_lead(line);
    }
    return NULL;
}

static bool is_integer(const cell *one)
{
    size_t sign = one->length > 1 && (*one->start == '-' || *one->start == '+');
    return strspn(one->start + sign, "0123456789") == one->length - sign;
}

/* Lattices of integers are exact, so one that a double would round is another lattice. */
static bool is_rounded(const cell *one)
{
    char exact[320];
    size_t skipped = strspn(one->start, "+-0"), digits = one->length - skipped;
    double size = fabs(creal(one->value));
    return size >= 0x1p53 && ((size_t)snprintf(exact, sizeof exact, "%.0f", size) != digits ||
                              strncmp(exact, one->start + skipped, digits) != 0);
}

/* Two forms that a table does not have: Sage's 1/2, and np.float64(1.5) in a Python list. */
static void read_list_cell(cell *one)
{
    const char *end = one->start + one->length, *slash = memchr(one->start, '/', one->length);
    const char *open = memchr(one->start, '(', one->length);
    if (slash) {
        cell top = {.start = one->start, .length = (int)(slash - one->start)};
        cell bottom = {.start = slash + 1, .length = (int)(end - slash - 1)};
        read_cell(&top);
        read_cell(&bottom);
        one->is_number = top.is_number && is_integer(&top) && bottom.is_plain;
        one->value = creal(top.value) / creal(bottom.value);
    } else if (open && end[-1] == ')' && begins(one->start, "np.")) {
        cell inner = {.start = open + 1, .length = (int)(end - open - 2)};
        read_cell(&inner);
        one->is_number = inner.is_number;
        one->value = inner.value;
    }
}

#define LEFT_OUT "entries were left out when this was printed; save the matrix to a file"

static bool add_entry(parser *p, json_t *row, cell one, const char *at)
{
    if (one.is_number && is_integer(&one) && is_rounded(&one))
        return FAIL_HERE(p, at, INEXACT_INTEGER);
    p->has_decimals |= one.is_number && !is_integer(&one);
    if (!one.is_number)
        read_list_cell(&one);
    if (!one.is_number && begins(one.start, "..."))
        return FAIL_HERE(p, at, LEFT_OUT);
    if (!one.is_number)
        return FAIL_HERE(p, at, "'%.*s' is not a number", one.length < 40 ? one.length : 40,
                         one.start);
    json_t *re = json_measure(creal(one.value));
    json_array_append_new(row, cimag(one.value) == 0 ? re
                                                     : json_pack("{so so}", "re", re, "im",
                                                                 json_measure(cimag(one.value))));
    return true;
}

/* NumPy breaks a long row into lines, and pads within an entry: "1.5 +2.j". */
static bool parse_row(parser *p, json_t *row)
{
    size_t length = strcspn(p->at, "[]");
    if (p->at[length] != ']')
        return FAIL_HERE(p, p->at + length,
                         p->at[length] ? "a row holds a [" : "the text ends before the closing ]");
    char *line SCOPED(free_text) = format_text("%.*s", (int)length, p->at);
    for (char *at = line; (at = strpbrk(at, "\t\n\v")); at++)
        *at = ' ';
    bool commas = strchr(line, ',') != NULL, has_j = strchr(line, 'j') != NULL;
    table cells SCOPED(table_clear) = {0};
    split_table(&cells, line, commas ? ',' : ' ', has_j);
    const cell *all = (const cell *)cells.cells.data;
    for (size_t i = 0; i < cells.cells.length / sizeof *all; i++)
        if (!add_entry(p, row, all[i], p->at + (all[i].start - line)))
            return false;
    p->has_commas |= commas;
    p->has_j |= has_j;
    p->at += length + 1;
    return true;
}

/* Keywords such as dtype=complex64 or shape=(2, 2), and the ")". */
static bool close_maker(parser *p)
{
    if (accept(&p->at, ","))
        for (int depth = 0; *p->at && *p->at != '[' && (depth > 0 || *p->at != ')'); p->at++)
            depth += (*p->at == '(') - (*p->at == ')');
    return accept(&p->at, ")") || FAIL_HERE(p, p->at, "expected the closing )");
}

static bool parse_item(parser *p, json_t *parent, int depth)
{
    if (depth > MOST_AXES)
        return FAIL_HERE(p, p->at, "the brackets are nested too deeply");
    if (accept_maker(&p->at)) {
        p->has_maker = true;
        p->has_ring |= accept(&p->at, "ZZ,") || accept(&p->at, "QQ,");
        return parse_item(p, parent, depth + 1) && close_maker(p);
    }
    if (accept(&p->at, "..."))
        return FAIL_HERE(p, p->at, LEFT_OUT);
    if (!accept_open(&p->at))
        return FAIL_HERE(p, p->at,
                         *p->at ? "expected [ or ]" : "the text ends before the closing ]");
    json_t *list = json_array();
    json_array_append_new(parent, list);
    if (!starts_item(p->at))
        return parse_row(p, list);
    while (!accept(&p->at, "]")) {
        if (!parse_item(p, list, depth + 1))
            return false;
        p->has_commas |= accept(&p->at, ",");
        p->has_semicolons |= accept(&p->at, ";");
    }
    return true;
}

/* Anything more, such as a ' or a factor, would change the matrix. */
static bool check_end(parser *p)
{
    p->at += strspn(p->at, ";" SPACE);
    return *p->at == '\0' ||
           FAIL_HERE(p, p->at, "expected the end of the file; paste the matrix alone");
}

/* [1 2; 3 4] becomes a table with a line for each row. */
static bool read_literal(matrix_file *file, parser *p, int makers, decimal_mark decimal)
{
    char *open = p->at, *close = strchr(open, ']');
    if (!close)
        return FAIL_HERE(p, open - 1, "this [ needs a ] at the end of the file");
    for (p->at = close + 1; makers > 0; makers--)
        if (!close_maker(p))
            return false;
    if (!check_end(p))
        return false;
    *close = '\0';
    for (char *at = open; (at = strstr(at, "...")); at += strlen("...")) {
        size_t length = strlen("...") + strspn(at + strlen("..."), " \t\v");
        if (at[length] == '\n')
            memset(at, ' ', length + 1);
    }
    for (char *at = open; (at = strchr(at, ';')); at++)
        *at = at[1 + strspn(at + 1, " \t\v")] == '\n' ? ' ' : '\n';
    return read_table(file, p->text, open, decimal, true, p->why);
}

/* A row to a line, with a blank line between matrices. */
static bool parse_rows(parser *p, json_t *matrices)
{
    json_t *matrix = NULL;
    for (char *gap = p->at; starts_item(p->at); gap = p->at) {
        p->at += strspn(p->at, SPACE);
        char *line_end = memchr(gap, '\n', p->at - gap), *start = p->at;
        if (!matrix || (line_end && line_end[1 + strspn(line_end + 1, BLANKS)] == '\n'))
            json_array_append_new(matrices, matrix = json_array());
        else if (!line_end)
            return FAIL_HERE(p, start, "expected each row on a line of its own");
        if (!parse_item(p, matrix, 0))
            return false;
        if (memchr(start, '\n', p->at - start))
            return FAIL_HERE(p, start, "expected each row on a line of its own");
    }
    return true;
}

/* PARI leaves a blank line after each row, so what seemed a stack of rows is one matrix. */
static bool join_lone_rows(json_t *matrices)
{
    FOR_EACH_ROW (matrix, matrices)
        if (json_array_size(matrix) != 1)
            return false;
    json_t *rows = json_array();
    FOR_EACH_ROW (matrix, matrices)
        json_array_extend(rows, matrix);
    json_array_clear(matrices);
    json_array_append_new(matrices, rows);
    return true;
}

static void find_vectors(matrix_file *file, const parser *p, bool by_rows, bool is_stack)
{
    bool bare = !p->has_commas && !p->has_maker && !p->has_semicolons && !p->has_j && !is_stack;
    const char *second_row = strstr(p->text, "]\n ");
    bool indented = second_row && second_row[1 + strspn(second_row + 1, SPACE)] == '[';
    file->transposed = p->has_ring || (bare && (by_rows || !p->has_decimals));
    if (bare && by_rows && p->has_decimals)
        file->lookalikes = "Sage prints rows like these as the vectors, and NumPy does not";
    else if (bare && !by_rows && indented != p->has_decimals)
        file->lookalikes = "fplll has the vectors as rows and a NumPy print as columns, and this "
                           "could be either";
    if (file->transposed && !by_rows && !p->has_ring)
        file->format = "fplll";
}

bool read_brackets(matrix_file *file, const char *text, char *start, decimal_mark decimal,
                   fault *why)
{
    parser p = {.text = text, .at = start, .why = why};
    int makers = 0;
    while (accept_maker(&p.at))
        makers++;
    bool flat = accept_open(&p.at) && !starts_item(p.at);
    char *close = flat ? strchr(p.at, ']') : NULL;
    if (flat && !(close && starts_item(close + 1)))
        return read_literal(file, &p, makers, decimal);
    json_auto_t *items = json_array();
    p.at = start;
    bool read = flat ? parse_rows(&p, items) : parse_item(&p, items, 0);
    while (read && starts_item(p.at))
        read = parse_item(&p, items, 0);
    bool is_pari = read && flat && join_lone_rows(items);
    const json_t *first = json_array_get(items, 0);
    bool is_stack = json_is_array(json_array_get(json_array_get(first, 0), 0));
    if (!is_pari)
        find_vectors(file, &p, flat, is_stack);
    file->layout_is_stated = !is_stack;
    return read && check_end(&p) &&
           read_tree(file, json_array_size(items) == 1 ? first : items, NULL, why);
}
