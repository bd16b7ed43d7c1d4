/* What was read from a file, for the user and for the result. */
#include "harness/channels/files/matrix_file.h"

#include "support/json.h"
#include "support/scoped.h"

#include <inttypes.h>

static bool is_complex(const matrix_file *file)
{
    return file->array.form.is_complex || (!file->mixed && file->view.is_complex);
}

static void add_summary(buffer *line, const matrix_file *file, const char *path, bool gram)
{
    buffer_format(line, "read %s%s%s: %" PRIu64 " %s %s%s of ", file->variable,
                  *file->variable ? " from " : "", path, file->count,
                  is_complex(file) ? "complex" : "real", gram ? "Gram " : "",
                  file->count == 1 ? "matrix" : "matrices");
    if (file->mixed)
        buffer_text(line, "mixed shapes");
    else
        buffer_format(line, "%" PRIu64 " x %" PRIu64, file->view.rows, file->view.columns);
    if (gram)
        buffer_text(line, "; the vectors are the columns of the Cholesky factor");
    else
        buffer_format(line, "; the vectors are the %s of the file",
                      file->transposed ? "rows" : "columns");
    if (*file->reshape)
        buffer_format(line, " (%s reshaped to %s as %s)", shape_of(&file->array.form).text,
                      file->reshape, file->named_axes.text);
    else if (!file->mixed && file->array.form.axes > 2)
        buffer_format(line, " (%s as %s)", shape_of(&file->array.form).text, file->named_axes.text);
}

json_t *describe_file(const matrix_file *file, const char *path, bool gram)
{
    buffer line SCOPED(buffer_clear) = {0};
    json_t *read = json_object(), *shape = file->mixed ? json_null() : json_array();
    for (int k = 0; !file->mixed && k < file->array.form.axes; k++)
        json_array_append_new(shape, json_integer((json_int_t)file->array.form.shape[k]));
    add_summary(&line, file, path, gram);
    put_text(read, "summary", line.data);
    put_text(read, "format", file->format);
    put_text(read, "variable", *file->variable ? file->variable : NULL);
    json_object_set_new(read, "stored_shape", shape);
    put_text(read, "reshape", *file->reshape ? file->reshape : NULL);
    put_text(read, "axes", file->mixed ? NULL : file->axes);
    put_integer(read, "count", file->count);
    json_object_set_new(read, "shape",
                        file->mixed
                            ? json_null()
                            : json_pack("[ii]", (int)file->view.rows, (int)file->view.columns));
    put_flag(read, "complex", is_complex(file));
    put_text(read, "vectors", file->transposed ? "rows" : "columns");
    put_flag(read, "gram", gram);
    return read;
}

const char *advice_on_wide(const matrix_file *file)
{
    if (file->axes_doubt.text[0])
        return file->axes_doubt.text;
    if (file->axes_given)
        return "in --axes, rx names the rows and tx the columns";
    return file->count == 1 && !*file->reshape
               ? "columns are the basis vectors, so give --transpose if yours are rows, or --shape "
                 "if the entries are those of flattened channels"
               : "columns are the basis vectors, so give --transpose if yours are rows";
}
