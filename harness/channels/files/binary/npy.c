#include "harness/channels/files/binary/npy.h"

#include "harness/channels/files/arrays/part_names.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_HEADER = 1 << 16,
    VERSION_AT = 6,
    LENGTH_AT = 8,
    FIELD_BYTES = 64,
    MOST_FIELDS = 64
};

typedef struct {
    char name[FIELD_BYTES], type[FIELD_BYTES];
} field;

typedef struct {
    const char *at;
    field fields[MOST_FIELDS]; /* a plain array has one, without a name */
    int field_count;
    bool is_record;
    int fortran_order; /* -1 until seen, as the axes are */
    array_form form;
} header;

static bool accept(header *h, const char *token)
{
    h->at += strspn(h->at, " \t\r\n");
    if (strncmp(h->at, token, strlen(token)) != 0)
        return false;
    h->at += strlen(token);
    return true;
}

static bool quoted(header *h, char text[FIELD_BYTES])
{
    if (!accept(h, "'") && !accept(h, "\""))
        return false;
    const char *end = strchr(h->at, h->at[-1]);
    if (!end || end - h->at >= FIELD_BYTES)
        return false;
    snprintf(text, FIELD_BYTES, "%.*s", (int)(end - h->at), h->at);
    h->at = end + 1;
    return true;
}

static bool parse_shape(header *h)
{
    if (!accept(h, "("))
        return false;
    for (h->form.axes = 0; !accept(h, ")"); h->form.axes++) {
        if (h->form.axes == MOST_AXES || !isdigit((unsigned char)*h->at))
            return false;
        uint64_t size = 0;
        for (; isdigit((unsigned char)*h->at); h->at++)
            size = size > UINT64_MAX / 16 ? UINT64_MAX : size * 10 + (uint64_t)(*h->at - '0');
        h->form.shape[h->form.axes] = size;
        accept(h, "L"); /* Python 2 */
        if (!accept(h, ",") && *h->at != ')')
            return false;
    }
    return true;
}

/* '<f8', or a record: [('re', '<f4'), ('im', '<f4')]. */
static bool parse_fields(header *h)
{
    h->is_record = accept(h, "[");
    h->field_count = !h->is_record;
    if (!h->is_record)
        return quoted(h, h->fields[0].type) && h->fields[0].type[0];
    for (field *next = h->fields; !accept(h, "]"); next++, accept(h, ","))
        if (h->field_count++ == MOST_FIELDS || !accept(h, "(") || !quoted(h, next->name) ||
            !accept(h, ",") || !quoted(h, next->type) || !accept(h, ")"))
            return false;
    return true;
}

static bool parse_member(header *h)
{
    char key[FIELD_BYTES];
    if (!quoted(h, key) || !accept(h, ":"))
        return false;
    if (strcmp(key, "descr") == 0)
        return parse_fields(h);
    if (strcmp(key, "shape") == 0)
        return parse_shape(h);
    h->fortran_order = accept(h, "True");
    return strcmp(key, "fortran_order") == 0 && (h->fortran_order || accept(h, "False"));
}

static bool fail_record(fault *why)
{
    return FAIL(why, "a structured array without a real and an imaginary field of one type; save a "
                     "plain numeric one");
}

static bool parse_header(header *h, fault *why)
{
    bool sound = accept(h, "{");
    while (sound && !accept(h, "}"))
        sound = parse_member(h) && (accept(h, ",") || *h->at == '}');
    if (!sound && h->is_record)
        return fail_record(why);
    return (sound && h->field_count > 0 && h->form.axes >= 0 && h->fortran_order >= 0) ||
           FAIL(why, "the .npy header is damaged");
}

/* Of one part, if the type is complex. */
static bool parse_type(const char *type, element_type *element, fault *why)
{
    static const struct {
        const char *code;
        int bytes;
    } types[] = {{"i1", 1}, {"i2", 2}, {"i4", 4}, {"i8", 8}, {"u1", 1}, {"u2", 2}, {"u4", 4},
                 {"u8", 8}, {"f2", 2}, {"f4", 4}, {"f8", 8}, {"c8", 4}, {"c16", 8}};
    for (int i = 0; *type && i < LENGTH(types); i++) {
        if (strcmp(type + 1, types[i].code) == 0 &&
            strchr(types[i].bytes == 1 ? "<>|" : "<>", *type)) {
            *element = (element_type){.kind = (char)(type[1] == 'c' ? 'f' : type[1]),
                                      .bytes = types[i].bytes,
                                      .big_endian = *type == '>'};
            return true;
        }
    }
    return FAIL(why, "dtype '%s' is not supported; save with astype(complex)", type);
}

/* 0 for a type whose name does not give its size. */
static uint64_t field_bytes(const char *type)
{
    if (strlen(type) < 3 || strlen(type) > 8 || !strchr("biufcSUV", type[1]) ||
        !isdigit((unsigned char)type[2]))
        return 0;
    return strtoull(type + 2, NULL, 10) * (type[1] == 'U' ? 4 : 1);
}

/* The record must have exactly one pair of parts. Its other fields are passed over. */
static bool place_record(const header *h, stored_array *array, uint64_t *entry_bytes, fault *why)
{
    uint64_t start[MOST_FIELDS + 1] = {0};
    int pairs = 0, real = 0, imaginary = 0;
    for (int i = 0; i < h->field_count; i++) {
        start[i + 1] = start[i] + field_bytes(h->fields[i].type);
        if (start[i + 1] == start[i])
            return fail_record(why);
        for (int k = 0; k < h->field_count; k++)
            if (names_pair(h->fields[i].name, h->fields[k].name))
                pairs++, real = i, imaginary = k;
    }
    const char *type = h->fields[real].type;
    element_type element;
    if (pairs != 1 || strcmp(type, h->fields[imaginary].type) != 0 || type[1] == 'c')
        return fail_record(why);
    if (!parse_type(type, &element, why))
        return false;
    *entry_bytes = start[h->field_count];
    pack_array(array, element, *entry_bytes, h->fortran_order);
    uint64_t first = start[real < imaginary ? real : imaginary];
    array->offset += first;
    array->part_stride = start[real] + start[imaginary] - 2 * first;
    array->imaginary_first = imaginary < real;
    return true;
}

static int length_width(const unsigned char *preamble)
{
    return preamble[VERSION_AT] == 1 ? 2 : 4;
}

bool npy_data_offset(const unsigned char preamble[NPY_PREAMBLE], uint64_t size, uint64_t *offset,
                     fault *why)
{
    if (preamble[VERSION_AT] < 1 || preamble[VERSION_AT] > 3)
        return FAIL(why, ".npy version %d is not supported; 1 to 3 are", preamble[VERSION_AT]);
    uint64_t length = load_integer(preamble + LENGTH_AT, length_width(preamble), false);
    *offset = LENGTH_AT + length_width(preamble) + length;
    return (length <= LONGEST_HEADER && *offset >= NPY_PREAMBLE && *offset <= size) ||
           FAIL(why, "the .npy header is truncated or damaged: it claims %" PRIu64 " bytes",
                length);
}

bool npy_parse(const buffer *head, stored_array *array, uint64_t *entry_bytes, fault *why)
{
    header h = {.at = head->data + LENGTH_AT + length_width((const unsigned char *)head->data),
                .fortran_order = -1,
                .form.axes = -1};
    if (!parse_header(&h, why))
        return false;
    array->form = h.form;
    array->form.is_complex = h.is_record || h.fields[0].type[1] == 'c';
    if (h.is_record) {
        if (!place_record(&h, array, entry_bytes, why))
            return false;
    } else {
        if (!parse_type(h.fields[0].type, &array->element, why))
            return false;
        *entry_bytes = field_bytes(h.fields[0].type);
        pack_array(array, array->element, *entry_bytes, h.fortran_order);
    }
    array->form.epsilon = element_epsilon(array->element);
    return true;
}

bool npy_check_length(const array_form *form, uint64_t entry_bytes, uint64_t held, fault *why)
{
    uint64_t entries = product_of(form->shape, form->axes);
    if (entries > held / entry_bytes)
        return FAIL(why,
                    "the header claims an array of %s, but the file holds %" PRIu64
                    " entries; it is truncated or damaged",
                    shape_of(form).text, held / entry_bytes);
    return held == entries * entry_bytes ||
           FAIL(why, "%" PRIu64 " bytes follow the array; save one stacked array to a file",
                held - entries * entry_bytes);
}
