/* HDF5 files, through libhdf5: plain ones, MATLAB's version 7.3, and those of Octave and Julia.
 * The last three list the axes of an array in reverse. */
#include "harness/channels/files/formats.h"

#ifdef HAVE_HDF5
#include "harness/channels/files/arrays/part_names.h"
#include "support/json.h"
#include "support/scoped.h"
#include "support/text.h"

#include <hdf5.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIELD_BYTES = 64,
    SLAB_ENTRIES = 1 << 18,
    LEAST_CHUNK_LIMIT = 1 << 26, /* in bytes */
    MOST_REVISITS = 10000,
    SOFT_LINK = -2 /* in place of an identifier; also for an external one */
};

#define TOO_NEW "in a format that is too new for this build's HDF5 " H5_VERSION

typedef struct {
    hid_t file;
    buffer *catalogue;
    buffer name; /* of the object under way */
    fault *why;
    uint64_t chunk_limit;
    json_t *entered;  /* groups and cells by address: true until their members have been visited */
    int open_repeats; /* those now open that had been entered before, by another path */
    int revisits;     /* the objects that were met within such */
} traversal;

/* Closes an object of any class. A negative identifier is refused in silence. */
static void close_id(const hid_t *id)
{
    H5Idec_ref(*id);
}

static bool fail_damaged(fault *why)
{
    return FAIL(why, "the HDF5 data are truncated or damaged");
}

static herr_t note_version(unsigned depth, const H5E_error2_t *error, void *found)
{
    (void)depth;
    *(bool *)found |= error->desc && strstr(error->desc, "version number");
    return 0;
}

/* Whether the last call failed on a part of the file with a version that the library lacks. */
static bool failed_on_version(void)
{
    bool found = false;
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note_version, &found);
    return found;
}

/* A chunk is inflated as a whole. `chunk` keeps its values if the dataset has none, and gives 0. */
static uint64_t chunk_bytes(hid_t dataset, hsize_t chunk[H5S_MAX_RANK])
{
    hid_t properties SCOPED(close_id) = H5Dget_create_plist(dataset);
    hid_t type SCOPED(close_id) = H5Dget_type(dataset);
    uint64_t lengths[H5S_MAX_RANK + 1] = {H5Tget_size(type)};
    int axes = H5Pget_layout(properties) == H5D_CHUNKED
                   ? H5Pget_chunk(properties, H5S_MAX_RANK, chunk)
                   : 0;
    for (int k = 0; k < axes; k++)
        lengths[k + 1] = chunk[k];
    return axes > 0 ? product_of(lengths, axes + 1) : 0;
}

static bool has_chunks_past(hid_t dataset, uint64_t bytes)
{
    return chunk_bytes(dataset, (hsize_t[H5S_MAX_RANK]){0}) > bytes;
}

/* Data in other files are never opened. Even asking for the shape could open them. */
static bool lies_elsewhere(hid_t dataset)
{
    hid_t properties SCOPED(close_id) = H5Dget_create_plist(dataset);
    return H5Pget_layout(properties) == H5D_VIRTUAL || H5Pget_external_count(properties) != 0;
}

/* Negative unless the link leads straight to an object of this file. */
static hid_t open_member(hid_t group, const char *name)
{
    H5L_info_t link;
    if (H5Lget_info(group, name, &link, H5P_DEFAULT) < 0)
        return -1;
    return link.type == H5L_TYPE_HARD ? H5Oopen(group, name, H5P_DEFAULT) : SOFT_LINK;
}

/* A short string from an attribute or a dataset, which it closes; "" if it is anything else. */
static void take_field(hid_t holder, char text[FIELD_BYTES])
{
    bool is_attribute = H5Iget_type(holder) == H5I_ATTR;
    memset(text, 0, FIELD_BYTES);
    if (is_attribute || (H5Iget_type(holder) == H5I_DATASET && !lies_elsewhere(holder) &&
                         !has_chunks_past(holder, FIELD_BYTES))) {
        hid_t type SCOPED(close_id) = is_attribute ? H5Aget_type(holder) : H5Dget_type(holder);
        hid_t space SCOPED(close_id) = is_attribute ? H5Aget_space(holder) : H5Dget_space(holder);
        char *own = NULL;
        void *target = H5Tis_variable_str(type) > 0 ? (void *)&own : text;
        if (H5Tget_class(type) == H5T_STRING && H5Tget_size(type) < FIELD_BYTES &&
            H5Sget_simple_extent_npoints(space) == 1 &&
            (is_attribute ? H5Aread(holder, type, target)
                          : H5Dread(holder, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, target)) >= 0 &&
            own)
            snprintf(text, FIELD_BYTES, "%s", own);
        H5free_memory(own);
    }
    H5Idec_ref(holder);
}

static bool has(hid_t object, const char *attribute)
{
    return H5Aexists(object, attribute) > 0;
}

/* How the numbers of a dataset are read: eight bytes to a part, the real one first. */
typedef struct {
    hid_t in_memory; /* negative if they are not numbers */
    element_type element;
    bool is_complex;
    double epsilon;
} number_type;

static number_type plain_type(hid_t type)
{
    H5T_class_t class = H5Tget_class(type);
    char kind = (char)(class == H5T_FLOAT ? 'f' : H5Tget_sign(type) == H5T_SGN_NONE ? 'u' : 'i');
    int bytes = (int)H5Tget_size(type);
    if (class != H5T_FLOAT && (class != H5T_INTEGER || bytes > 8))
        return (number_type){.in_memory = -1};
    return (number_type){.in_memory = H5Tcopy(kind == 'f'   ? H5T_NATIVE_DOUBLE
                                              : kind == 'u' ? H5T_NATIVE_UINT64
                                                            : H5T_NATIVE_INT64),
                         .element = {kind, 8, HOST_IS_BIG_ENDIAN},
                         .epsilon = element_epsilon((element_type){.kind = kind, .bytes = bytes})};
}

/* A record with exactly one pair of fields that are named as parts and have one type. */
static number_type record_type(hid_t type)
{
    number_type found = {.in_memory = -1};
    int pairs = 0, count = H5Tget_nmembers(type);
    for (int i = 0; count <= FIELD_BYTES && i < count * count; i++) {
        char *real = H5Tget_member_name(type, i / count);
        char *imaginary = H5Tget_member_name(type, i % count);
        if (real && imaginary && names_pair(real, imaginary) && pairs++ == 0) {
            hid_t first SCOPED(close_id) = H5Tget_member_type(type, i / count);
            hid_t second SCOPED(close_id) = H5Tget_member_type(type, i % count);
            found = H5Tequal(first, second) > 0 ? plain_type(first) : found;
            hid_t part = found.in_memory;
            if (part >= 0) {
                found.in_memory = H5Tcreate(H5T_COMPOUND, sizeof(number));
                H5Tinsert(found.in_memory, real, 0, part);
                H5Tinsert(found.in_memory, imaginary, sizeof(double), part);
                H5Tclose(part);
            }
        }
        H5free_memory(real);
        H5free_memory(imaginary);
    }
    found.is_complex = true;
    return pairs == 1 ? found : (number_type){.in_memory = -1};
}

static number_type type_of(hid_t dataset)
{
    hid_t type SCOPED(close_id) = H5Dget_type(dataset);
#if H5_VERS_MAJOR >= 2
    if (H5Tget_class(type) == H5T_COMPLEX) {
        hid_t part SCOPED(close_id) = H5Tget_super(type);
        number_type found = plain_type(part);
        hid_t part_in_memory SCOPED(close_id) = found.in_memory;
        found.in_memory = H5Tcomplex_create(part_in_memory);
        found.is_complex = true;
        return found;
    }
#endif
    return H5Tget_class(type) == H5T_COMPOUND ? record_type(type) : plain_type(type);
}

static bool dataset_is(hid_t dataset, H5T_class_t class)
{
    hid_t type SCOPED(close_id) = H5Dget_type(dataset);
    return H5Tget_class(type) == class &&
           (class != H5T_REFERENCE || H5Tequal(type, H5T_STD_REF_OBJ) > 0);
}

/* As HDF5 has it, with the last axis fastest. */
static array_form stored_form(hid_t dataset)
{
    hsize_t shape[H5S_MAX_RANK];
    hid_t space SCOPED(close_id) = H5Dget_space(dataset);
    array_form form = {.axes = H5Sget_simple_extent_dims(space, shape, NULL)};
    for (int k = 0; k < form.axes; k++)
        form.shape[k] = shape[k];
    if (form.axes < 0 || H5Sget_simple_extent_type(space) == H5S_NULL)
        form = (array_form){.axes = 2};
    return form;
}

static bool add_obstacle(traversal *t, const char *what, bool may_hide_matrix)
{
    variable found = {.obstacle = what, .may_hide_matrix = may_hide_matrix};
    return catalogue_add(t->catalogue, t->name.data, &found, t->why);
}

static bool add_dataset(traversal *t, hid_t dataset, bool matlab_order)
{
    number_type type = type_of(dataset);
    if (type.in_memory < 0)
        return dataset_is(dataset, H5T_STRING) ? add_obstacle(t, "text", false)
                                               : add_obstacle(t, "data of another type", true);
    H5Tclose(type.in_memory);
    array_form stored = stored_form(dataset);
    variable found = {.form = {.axes = stored.axes,
                               .is_complex = type.is_complex,
                               .matlab_order = matlab_order,
                               .epsilon = type.epsilon}};
    for (int k = 0; k < stored.axes; k++)
        found.form.shape[k] = stored.shape[matlab_order ? stored.axes - 1 - k : k];
    hobj_ref_t reference;
    if (H5Rcreate(&reference, dataset, ".", H5R_OBJECT, -1) < 0)
        return fail_damaged(t->why);
    found.place.index = reference;
    return catalogue_add(t->catalogue, t->name.data, &found, t->why);
}

static hid_t open_reference(hid_t file, hobj_ref_t reference)
{
    return H5Rdereference2(file, H5P_DEFAULT, H5R_OBJECT, &reference);
}

static bool visit_object(traversal *t, hid_t opened, bool matlab_order, int depth);

/* MATLAB stores a cell, and each field of a struct array, as references to the members. */
static bool visit_references(traversal *t, hid_t dataset, bool is_cell, int depth)
{
    array_form form = stored_form(dataset);
    uint64_t count = product_of(form.shape, form.axes);
    if (count > MOST_VARIABLES)
        return add_obstacle(t, "a cell of over a million arrays", true);
    if (has_chunks_past(dataset, t->chunk_limit))
        return add_obstacle(t, "a cell whose chunks are too large", true);
    hobj_ref_t *references SCOPED(free_array) = allocate(count, sizeof *references);
    char *name SCOPED(free_text) = format_text("%s", t->name.data);
    const char *field = is_cell ? NULL : strrchr(name, '.');
    int before = (int)(field ? (size_t)(field - name) : strlen(name));
    if (H5Dread(dataset, H5T_STD_REF_OBJ, H5S_ALL, H5S_ALL, H5P_DEFAULT, references) < 0)
        return fail_damaged(t->why);
    for (size_t i = 0; i < count; i++) {
        t->name.length = 0;
        buffer_format(&t->name, field ? "%.*s(%zu)%s" : "%.*s{%zu}%s", before, name, i + 1,
                      name + before);
        if (!visit_object(t, open_reference(t->file, references[i]), true, depth + 1))
            return false;
    }
    return true;
}

typedef struct {
    traversal *t;
    const char *name;
    bool matlab_order, is_octave_cell, sound;
    int depth;
} group_visit;

static herr_t visit_link(hid_t group, const char *name, const H5L_info_t *link, void *context)
{
    (void)link;
    group_visit *at = context;
    traversal *t = at->t;
    if ((at->depth == 0 && at->matlab_order && *name == '#') ||
        (at->is_octave_cell && *name != '_'))
        return 0;
    t->name.length = 0;
    if (at->is_octave_cell)
        buffer_format(&t->name, "%s{%lu}", at->name, strtoul(name + 1, NULL, 10) + 1);
    else
        buffer_format(&t->name, "%s%s%s", at->name,
                      at->depth == 0     ? ""
                      : at->matlab_order ? "."
                                         : "/",
                      name);
    at->sound = visit_object(t, open_member(group, name), at->matlab_order, at->depth + 1);
    return at->sound ? 0 : -1;
}

static bool visit_group(traversal *t, hid_t group, bool matlab_order, bool is_octave_cell,
                        int depth)
{
    char *name SCOPED(free_text) = format_text("%s", t->name.data);
    group_visit at = {.t = t,
                      .name = name,
                      .matlab_order = matlab_order,
                      .is_octave_cell = is_octave_cell,
                      .sound = true,
                      .depth = depth};
    herr_t status = H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, NULL, visit_link, &at);
    return at.sound && (status >= 0 || fail_damaged(t->why));
}

static bool add_empty(traversal *t)
{
    return catalogue_add(t->catalogue, t->name.data, &(variable){.form.axes = 2}, t->why);
}

/* Octave makes each variable a group that holds its "type" and its "value". */
static bool visit_octave(traversal *t, hid_t group, int depth)
{
    char type[FIELD_BYTES];
    take_field(open_member(group, "type"), type);
    if (has(group, "OCTAVE_EMPTY_MATRIX"))
        return add_empty(t);
    if (strstr(type, "sparse"))
        return add_obstacle(t, "a sparse matrix", true);
    if ((strstr(type, "matrix") || strstr(type, "scalar")) && !strstr(type, "bool"))
        return visit_object(t, open_member(group, "value"), true, depth + 1);
    hid_t value SCOPED(close_id) = open_member(group, "value");
    bool is_cell = strcmp(type, "cell") == 0;
    return is_cell || strcmp(type, "struct") == 0 ? visit_group(t, value, true, is_cell, depth)
                                                  : add_obstacle(t, "not numbers", false);
}

/* Hard links and references can lead to one group or cell by many paths, or back to it. */
static bool visit_members(traversal *t, hid_t object, bool matlab_order, bool has_class, int depth)
{
    hobj_ref_t reference;
    char address[FIELD_BYTES];
    if (H5Rcreate(&reference, object, ".", H5R_OBJECT, -1) < 0)
        return fail_damaged(t->why);
    snprintf(address, sizeof address, "%" PRIx64, (uint64_t)reference);
    if (json_is_true(json_object_get(t->entered, address)))
        return add_obstacle(t, "a link back to what holds it, which makes a cycle", false);
    bool is_repeat = json_object_get(t->entered, address) != NULL;
    put_flag(t->entered, address, true);
    t->open_repeats += is_repeat;
    bool sound = H5Iget_type(object) == H5I_DATASET ? visit_references(t, object, has_class, depth)
                 : has(object, "OCTAVE_NEW_FORMAT") && depth > 0
                     ? visit_octave(t, object, depth)
                     : visit_group(t, object, matlab_order, false, depth);
    t->open_repeats -= is_repeat;
    put_flag(t->entered, address, false);
    return sound;
}

static const char *why_not_opened(hid_t opened)
{
    return opened == SOFT_LINK   ? "a link, which is not followed"
           : failed_on_version() ? "an object " TOO_NEW
                                   ", such as the complex type of HDF5 2.0; save it as .npy"
                                 : "a damaged object";
}

/* Closes the object. */
static bool visit_object(traversal *t, hid_t opened, bool matlab_order, int depth)
{
    static const char *const harmless[] = {"char", "logical", "function_handle", "string", NULL};
    hid_t object SCOPED(close_id) = opened;
    if (t->open_repeats > 0 && ++t->revisits > MOST_REVISITS)
        return FAIL(t->why,
                    "its hard links or references make cycles, or lead to the same objects by over "
                    "%d paths; copy the channels to a file of their own",
                    MOST_REVISITS);
    if (object < 0)
        return add_obstacle(t, why_not_opened(object), true);
    if (depth > DEEPEST_NESTING)
        return add_obstacle(t, NESTED_TOO_DEEPLY, true);
    char class[FIELD_BYTES];
    take_field(has(object, "MATLAB_class") ? H5Aopen(object, "MATLAB_class", H5P_DEFAULT) : -1,
               class);
    matlab_order |= *class != '\0';
    if (find_name(harmless, class) >= 0)
        return add_obstacle(t, "not numbers", false);
    if (has(object, "MATLAB_sparse"))
        return add_obstacle(t, "a sparse matrix", true);
    if (has(object, "MATLAB_object_decode"))
        return add_obstacle(t, "an object", true);
    if (has(object, "MATLAB_empty"))
        return add_empty(t);
    if (H5Iget_type(object) == H5I_GROUP)
        return visit_members(t, object, matlab_order, false, depth);
    if (H5Iget_type(object) != H5I_DATASET)
        return true;
    if (lies_elsewhere(object))
        return add_obstacle(t, "a link to another file, which is not followed", true);
    if (matlab_order && dataset_is(object, H5T_REFERENCE))
        return visit_members(t, object, true, *class != '\0', depth);
    return add_dataset(t, object, matlab_order);
}

static bool list_file(container *file, buffer *catalogue, fault *why)
{
    static traversal t;
    char head[FIELD_BYTES] = "";
    /* A lock would fail on some network file systems, and reading needs none. */
    setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    t = (traversal){.file = H5Fopen(file->path, H5F_ACC_RDONLY, H5P_DEFAULT),
                    .catalogue = catalogue,
                    .why = why,
                    .chunk_limit = unpacking_limit(file, LEAST_CHUNK_LIMIT),
                    .entered = json_object()};
    file->state = &t;
    if (t.file < 0 && failed_on_version())
        return FAIL(why, "the file is " TOO_NEW "; save it for an earlier version, or as .npy");
    if (t.file < 0 || !input_read(file->in, 0, head, sizeof head - 1, why))
        return fail_damaged(why);
    buffer_extend(&t.name, 0);
    hid_t root SCOPED(close_id) = H5Gopen2(t.file, "/", H5P_DEFAULT);
    return visit_members(&t, root, strstr(head, "MATLAB") || strstr(head, "Julia"), false, 0);
}

static bool check_storage(hid_t dataset, fault *why)
{
    hid_t properties SCOPED(close_id) = H5Dget_create_plist(dataset);
    for (int i = 0; i < H5Pget_nfilters(properties); i++) {
        char name[FIELD_BYTES] = "";
        H5Z_filter_t filter =
            H5Pget_filter2(properties, i, NULL, NULL, NULL, FIELD_BYTES, name, NULL);
        if (H5Zfilter_avail(filter) <= 0)
            return FAIL(why, "this HDF5 library lacks the filter '%s'; save the array with gzip",
                        name);
    }
    return H5Dget_storage_size(dataset) > 0 || FAIL(why, "no data were ever written to it");
}

static bool check_held(const traversal *t, uint64_t bytes, fault *why)
{
    return bytes <= t->chunk_limit ||
           FAIL(why,
                "its chunks need %.0f MiB of memory at once, and the limit is %.0f MiB or %d times "
                "the size of the file; save it in chunks that are short along the first axis, or "
                "without compression",
                ceil(in_mebibytes(bytes)), in_mebibytes(LEAST_CHUNK_LIMIT), MOST_EXPANSION);
}

/* In slabs along the first axis, so that a large array need not fit in memory. */
static bool copy_dataset(const traversal *t, hid_t dataset, int parts, FILE *out, fault *why)
{
    array_form form = stored_form(dataset);
    hsize_t start[H5S_MAX_RANK] = {0}, count[H5S_MAX_RANK] = {1}, chunk[H5S_MAX_RANK] = {1};
    if (!check_storage(dataset, why) || !check_held(t, chunk_bytes(dataset, chunk), why))
        return false;
    for (int k = 0; k < form.axes; k++)
        count[k] = form.shape[k];
    hsize_t total = count[0], each = product_of(form.shape + 1, form.axes - 1);
    hsize_t height = chunk[0] > 0 ? chunk[0] : 1;
    height *= SLAB_ENTRIES / each / height + 1;
    height = height < total ? height : total;
    if (!check_held(t, height * each * parts * sizeof(double), why))
        return false;
    number_type type = type_of(dataset);
    size_t step = type.is_complex ? sizeof(number) : sizeof(double);
    char *slab SCOPED(free_array) = allocate(height * each, step);
    hid_t space SCOPED(close_id) = H5Dget_space(dataset);
    bool sound = true;
    for (; sound && start[0] < total; start[0] += height) {
        count[0] = total - start[0] < height ? total - start[0] : height;
        hid_t target SCOPED(close_id) = H5Screate_simple(form.axes, count, NULL);
        if (form.axes > 0)
            H5Sselect_hyperslab(space, H5S_SELECT_SET, start, NULL, count, NULL);
        sound =
            H5Dread(dataset, type.in_memory, target, space, H5P_DEFAULT, slab) >= 0
                ? write_doubles(out, parts, slab, type.is_complex ? slab + sizeof(double) : NULL,
                                step, count[0] * each, type.element, why)
                : fail_damaged(why);
    }
    H5Tclose(type.in_memory);
    return sound;
}

static bool copy_datasets(container *file, const selection *chosen, FILE *out, stored_array *array,
                          fault *why)
{
    const traversal *t = file->state;
    int parts = 1 + array->form.is_complex;
    if (!check_room(file, out, size_in_doubles(&array->form), why))
        return false;
    pack_array(array, NATIVE_DOUBLE, parts * sizeof(double), array->form.matlab_order);
    for (size_t i = 0; i < chosen->count; i++) {
        hid_t dataset SCOPED(close_id) = open_reference(t->file, chosen->members[i]->place.index);
        if (dataset < 0 ? !fail_damaged(why) : !copy_dataset(t, dataset, parts, out, why))
            return false;
    }
    return true;
}

const container_reader hdf5_reader = {
    .format = "hdf5", .needs_path = true, .list = list_file, .copy = copy_datasets};
#else
const container_reader hdf5_reader = {
    .absent = "this build reads no HDF5 files, nor MATLAB's version 7.3; install libhdf5-dev and "
              "run make again"};
#endif
