/* The numbers of a version 5 MATLAB file, through matio. */
#include "harness/channels/files/formats.h"

#ifdef HAVE_MATIO
#include "harness/channels/files/binary/mat5.h"
#include "support/scoped.h"

#include <matio.h>
#include <unistd.h>

static bool matio_complained;

static void note_complaint(int level, const char *message)
{
    (void)message;
    matio_complained |= level <= MATIO_LOG_LEVEL_CRITICAL;
}

static bool list_arrays(container *file, buffer *catalogue, fault *why)
{
    return mat5_list(file->in, catalogue, why);
}

static bool copy_next(mat_t *mat, const array_form *form, int parts, FILE *out, fault *why)
{
    matvar_t *array = mat ? Mat_VarReadNext(mat) : NULL;
    if (!array || matio_complained || !array->data)
        return FAIL(why, "its data are damaged");
    const mat_complex_split_t *split = array->data;
    /* After the two floating classes, signed and unsigned ones alternate. */
    element_type type = {.kind =
                             "iuf"[array->class_type <= MAT_C_SINGLE ? 2 : array->class_type % 2],
                         .bytes = (int)Mat_SizeOfClass(array->class_type),
                         .big_endian = HOST_IS_BIG_ENDIAN};
    bool written = write_doubles(out, parts, array->isComplex ? split->Re : array->data,
                                 array->isComplex ? split->Im : NULL, type.bytes,
                                 product_of(form->shape, form->axes), type, why);
    Mat_VarFree(array);
    return written;
}

static bool copy_arrays(container *file, const selection *chosen, FILE *out, stored_array *array,
                        fault *why)
{
    char *name SCOPED(free_text) = NULL;
    uint64_t bytes = size_in_doubles(&array->form), excerpt_bytes = 0;
    for (size_t i = 0; i < chosen->count; i++)
        excerpt_bytes +=
            chosen->members[i]->place.range.end - chosen->members[i]->place.range.start;
    if (!check_room(file, out, bytes, why) || !check_free_space(out, bytes + excerpt_bytes, why))
        return false;
    FILE *excerpt = open_temporary(&name, why);
    if (!excerpt)
        return false;
    /* The message is `char *` before matio 1.5.27 and const since; `void *` suits both. */
    Mat_LogInitFunc("lllbench", (void *)note_complaint);
    bool sound = mat5_excerpt(file->in, chosen, excerpt, why) && flush_temporary(excerpt, why);
    mat_t *mat = sound ? Mat_Open(name, MAT_ACC_RDONLY) : NULL;
    unlink(name);
    fclose(excerpt);
    int parts = 1 + array->form.is_complex;
    pack_array(array, NATIVE_DOUBLE, parts * sizeof(double), true);
    for (size_t i = 0; sound && i < chosen->count; i++)
        sound = copy_next(mat, &chosen->members[i]->form, parts, out, why);
    return sound;
}

const container_reader mat5_reader = {.format = "mat", .list = list_arrays, .copy = copy_arrays};
#else
const container_reader mat5_reader = {
    .absent = "this build reads no MATLAB files; install libmatio-dev and run make again"};
#endif
