/* From text to the reader that fits. */
#include "harness/channels/files/formats.h"
#include "harness/channels/files/text/header.h"
#include "support/decode.h"
#include "support/json.h"
#include "support/scoped.h"

#include <string.h>

/* Python writes NaN and Infinity, which JSON lacks. As null they spoil only their own matrix. */
static json_t *parse_json(const char *text, fault *why)
{
    buffer strict SCOPED(buffer_clear) = {0};
    bool in_string = false;
    buffer_extend(&strict, 0);
    for (size_t length; *text; text += length) {
        in_string ^= *text == '"';
        length = in_string                   ? 1 + (*text == '\\' && text[1])
                 : begins(text, "NaN")       ? 3
                 : begins(text, "Infinity")  ? 8
                 : begins(text, "-Infinity") ? 9
                                             : 1;
        if (length > 1 && !in_string)
            buffer_text(&strict, "null");
        else
            buffer_add(&strict, *text == COMMENT_END ? " " : text, length);
    }
    return json_parse(strict.data, strict.length, JSON_DECODE_INT_AS_REAL, why);
}

static const char *skip_space(const char *at)
{
    return at + strspn(at, SPACE);
}

/* An object, a list of them or an empty list: none of these is anything but JSON. A brace before a
 * number, a comment or a further bracket starts no object. */
static bool must_be_json(const char *text)
{
    const char *first = skip_space(text), *inner = first + strspn(first, "[" SPACE);
    return (*inner == '{' && strspn(skip_space(inner + 1), "{[(/+-.0123456789") == 0) ||
           (*first == '[' && *skip_space(first + 1) == ']');
}

/* With -of bk, fplll prints integers with commas, and starts each further line with a bracket. */
static bool looks_like_fplll(const char *text)
{
    return strstr(text, "],\n[") && text[strspn(text, "[],-0123456789" SPACE)] == '\0' &&
           begins(skip_space(text), "[[") && skip_space(text)[2] != '[';
}

/* Typeset numbers have a minus sign or an en dash. */
static void make_signs_plain(char *text)
{
    char *to = text;
    for (const char *from = text; *from; from++) {
        bool is_sign = *from == '\xe2' && (begins(from, "\u2212") || begins(from, "\u2013"));
        *to++ = (char)(is_sign ? '-' : *from);
        from += is_sign ? strlen("\u2212") - 1 : 0;
    }
    *to = '\0';
}

bool read_text(matrix_file *file, const buffer *bytes, const read_options *options, fault *why)
{
    buffer decoded SCOPED(buffer_clear) = {0};
    if (!decode_text(bytes, &decoded, "use .npy, .npz, .mat (-v7 or -v7.3), HDF5, JSON or text",
                     why))
        return false;
    char *text = decoded.data;
    make_signs_plain(text);
    bool names_parts = !must_be_json(text) && parts_are_named(text);
    if (!must_be_json(text) && !strip_comments(text, why))
        return false;
    const char *first = skip_space(text);
    bool nested = *first == '[' && *skip_space(first + 1) == '[' && strchr(first, ',');
    json_auto_t *tree = nested || must_be_json(text) ? parse_json(text, why) : NULL;
    if (tree || must_be_json(text)) {
        file->format = "json";
        if (looks_like_fplll(text))
            file->lookalikes =
                "this is JSON, and also what fplll -of bk prints with the vectors as rows";
        return tree && read_tree(file, tree, options->variable, why);
    }
    if (options->variable)
        return FAIL(why, NO_VARIABLES);
    file->format = "text";
    file->layout_is_stated = true;
    if (prepare_display(text))
        return read_display(file, text, options->decimal, why);
    char *start = unbrace(text);
    if (start && start[strspn(start, "[],;-0123456789" SPACE)] == '\0')
        file->lookalikes = "Mathematica's LatticeReduce takes the rows of such a matrix of "
                           "integers as the vectors";
    start = start ? start : find_brackets(text);
    if (start)
        return read_brackets(file, text, start, options->decimal, why);
    if (!read_table(file, text, text, options->decimal, false, why))
        return false;
    if (names_parts && !holds_complex(file) && !options->axes)
        add_doubt(file, "a line above the numbers names real and imaginary parts, but each column "
                        "was read as real entries; to pair the columns, make it a header with one "
                        "name for each, the separator of the data and no #");
    return true;
}
