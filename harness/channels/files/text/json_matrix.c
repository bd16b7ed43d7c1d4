/* Matrices in a JSON tree: nested lists of entries, {"re": lists, "im": lists}, lists of those, or
 * any of them under a name. An entry is a number, null, or {"re": 1, "im": 2}. */
#include "harness/channels/files/arrays/part_names.h"
#include "harness/channels/files/arrays/variables.h"
#include "harness/channels/files/text/text.h"
#include "support/json_loops.h"
#include "support/scoped.h"

#include <math.h>
#include <string.h>

#define FORM_OF_MATRIX "a matrix is [[row], ...], or {\"re\": [[row], ...], \"im\": [[row], ...]}"

static const json_t *member_named(const json_t *object, bool (*fits)(const char *))
{
    FOR_EACH_MEMBER (key, value, object)
        if (fits(key))
            return value;
    return NULL;
}

static const json_t *real_part(const json_t *object)
{
    return member_named(object, is_real_name);
}

/* {"re": lists, ...} */
static bool has_parts(const json_t *value)
{
    return json_is_array(real_part(value));
}

static const json_t *first_of(const json_t *list)
{
    return json_array_get(list, 0);
}

/* MATLAB's jsonencode writes NaN as null, so null is read as NaN and that matrix is refused. */
static bool read_number(const json_t *value, double *out)
{
    *out = json_is_null(value) ? NAN : json_number_value(value);
    return json_is_number(value) || json_is_null(value);
}

/* An entry with two parts fits only where the imaginary part is not given apart. */
static bool read_entry(const json_t *entry, bool whole, double *out)
{
    if (!json_is_object(entry))
        return read_number(entry, out);
    return whole && read_number(real_part(entry), out) &&
           read_number(member_named(entry, is_imaginary_name), out + 1);
}

static bool check_rows(const json_t *rows, const char *of, size_t height, size_t width, fault *why)
{
    if (json_array_size(rows) != height)
        return FAIL(why, "\"im\" must have %zu rows, as \"re\" does", height);
    FOR_EACH_ROW (line, rows)
        if (json_array_size(line) != width)
            return FAIL(why, "row %zu%s has %zu entries, not %zu", line_index + 1, of,
                        json_array_size(line), width);
    return true;
}

static bool read_matrix(matrix_file *file, const json_t *re, const json_t *im, fault *why)
{
    const json_t *parts[2] = {re, im};
    const char *of[2] = {im ? " of \"re\"" : "", " of \"im\""};
    size_t rows = json_array_size(re), columns = json_array_size(first_of(re));
    if (!json_is_array(re) || (rows > 0 && !json_is_array(first_of(re))))
        return FAIL(why, FORM_OF_MATRIX);
    if (rows == 0 || columns == 0)
        return check_size(rows, columns, why);
    for (int p = 0; p < 2 && parts[p]; p++)
        if (!check_rows(parts[p], of[p], rows, columns, why))
            return false;
    double *out = (double *)hold_matrix(file, rows, columns);
    for (int p = 0; p < 2 && parts[p]; p++)
        for (size_t i = 0; i < rows; i++)
            for (size_t k = 0; k < columns; k++)
                if (!read_entry(json_array_get(json_array_get(parts[p], i), k), !im,
                                out + 2 * (i * columns + k) + p))
                    return FAIL(why, "row %zu, column %zu%s is not a number", i + 1, k + 1, of[p]);
    file->array.form.is_complex |= im != NULL;
    return true;
}

/* Notes the length of one axis of the stack. Lists of unequal length make a stack of one axis. */
static void note_length(matrix_file *file, int level, size_t length)
{
    if (level == file->stack_axes && file->count == 0)
        file->stack_shape[file->stack_axes++] = length;
    else if (level >= file->stack_axes || file->stack_shape[level] != length)
        file->stack_shape[0] = 0;
}

static bool read_node(matrix_file *file, const json_t *re, const json_t *im, int level, fault *why);

static bool read_parts(matrix_file *file, const json_t *object, int level, fault *why)
{
    const json_t *re = real_part(object), *im = member_named(object, is_imaginary_name);
    FOR_EACH_MEMBER (key, value, object)
        if (!im && value != re && json_is_array(first_of(value)))
            return FAIL(why, "unknown part \"%s\"; the imaginary part is \"im\"", key);
    file->layout_is_stated |= !json_is_array(first_of(first_of(re)));
    return read_node(file, re, im, level, why);
}

static bool read_node(matrix_file *file, const json_t *re, const json_t *im, int level, fault *why)
{
    if (!im && has_parts(re))
        return read_parts(file, re, level, why);
    const json_t *first = first_of(re);
    size_t index = file->count;
    if (!has_parts(first) && !has_parts(first_of(first)) && !json_is_array(first_of(first)))
        return read_matrix(file, re, im, why) || (level > 0 && FAIL_AT(why, "matrix %zu", index));
    if (level + 2 >= MOST_AXES)
        return FAIL(why, "the lists are nested too deeply");
    if (im && json_array_size(im) != json_array_size(re))
        return FAIL(why, "\"im\" must have %zu matrices, as \"re\" does", json_array_size(re));
    note_length(file, level, json_array_size(re));
    FOR_EACH_ROW (item, re)
        if (!read_node(file, item, json_array_get(im, item_index), level + 1, why))
            return false;
    return true;
}

/* The shape along the first members. Returns what is innermost. */
static const json_t *measure(const json_t *value, array_form *form)
{
    for (; form->axes < MOST_AXES && (json_is_array(value) || has_parts(value));
         value = first_of(value)) {
        form->is_complex |= has_parts(value);
        value = has_parts(value) ? real_part(value) : value;
        form->shape[form->axes++] = json_array_size(value);
    }
    return value;
}

/* Whether the value is an object of named arrays, or lists of such. */
static bool has_names(const json_t *value)
{
    const json_t *innermost = measure(value, &(array_form){0});
    return json_is_object(innermost) && !real_part(innermost);
}

/* The numbers in a value, less its strings and flags. */
static long excess_of_numbers(const json_t *value)
{
    long excess = json_is_number(value) - json_is_string(value) - json_is_boolean(value);
    FOR_EACH_ROW (item, value)
        excess += excess_of_numbers(item);
    FOR_EACH_VALUE (member, value)
        excess += excess_of_numbers(member);
    return excess;
}

/* The same name in each record of a list makes a stack. */
static bool list_arrays(const json_t *value, buffer *name, buffer *catalogue, fault *why)
{
    if (!has_names(value)) {
        variable found = {.place.node = value};
        const json_t *innermost = measure(value, &found.form);
        if ((json_is_string(innermost) || json_is_boolean(innermost)) &&
            excess_of_numbers(value) <= 0)
            found.obstacle = "not numbers";
        return catalogue_add(catalogue, name->data, &found, why);
    }
    size_t own = name->length;
    FOR_EACH_ROW (record, value) {
        if (own > 0)
            buffer_format(name, "(%zu)", record_index + 1);
        if (!list_arrays(record, name, catalogue, why))
            return false;
        name->data[name->length = own] = '\0';
    }
    FOR_EACH_MEMBER (key, member, value) {
        buffer_format(name, "%s%s", own > 0 ? "." : "", key);
        if (!list_arrays(member, name, catalogue, why))
            return false;
        name->data[name->length = own] = '\0';
    }
    return true;
}

static bool read_choice(matrix_file *file, const choice *chosen, fault *why)
{
    const selection *re = &chosen->part[0], *im = &chosen->part[1];
    memcpy(file->variable, chosen->name, sizeof file->variable);
    if (chosen->doubt.text[0])
        add_doubt(file, chosen->doubt.text);
    if (re->count > 1)
        note_length(file, 0, re->count);
    file->layout_is_stated = states_layout(chosen);
    for (size_t i = 0; i < re->count; i++)
        if (!read_node(file, re->members[i]->place.node,
                       im->count > 0 ? im->members[i]->place.node : NULL, re->count > 1, why))
            return FAIL_AT(why, "%s", chosen->name);
    return true;
}

bool read_tree(matrix_file *file, const json_t *tree, const char *variable, fault *why)
{
    if (json_is_array(tree) && !first_of(tree))
        return FAIL(why, "the list holds no matrix");
    if (!has_names(tree))
        return variable ? FAIL(why, "--variable chooses among named arrays, and this JSON has none")
                        : read_node(file, tree, NULL, 0, why);
    buffer catalogue SCOPED(catalogue_clear) = {0}, name SCOPED(buffer_clear) = {0};
    choice chosen SCOPED(choice_clear) = {0};
    buffer_extend(&name, 0);
    return list_arrays(tree, &name, &catalogue, why) &&
           choose_variable(&catalogue, variable, &chosen, why) && read_choice(file, &chosen, why);
}
