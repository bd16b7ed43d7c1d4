#include "harness/channels/files/binary/mat5.h"
#include "support/scoped.h"

#ifdef HAVE_MATIO
#include <inttypes.h>
#include <matio.h>
#include <string.h>
#include <zlib.h>

enum {
    FILE_HEADER = 128,
    FIELD_BYTES = 4,
    TAG = 8,
    BLOCK = 1 << 15,
    LONGEST_FIELD_LIST = 1 << 20
};

/* The bytes of one top-level element, inflated if need be. Once broken it gives zeros. */
typedef struct {
    const input *in;
    bool big_endian, compressed, broken;
    uint64_t element, at, end; /* in the file */
    uint64_t position;         /* in the element */
    z_stream inflater;
    int status;
    unsigned char packed[BLOCK], spare[BLOCK];
} stream;

static size_t inflate_some(stream *s, unsigned char *bytes, size_t count)
{
    fault ignored;
    z_stream *z = &s->inflater;
    z->next_out = bytes;
    z->avail_out = (unsigned)count;
    while (s->status == Z_OK && z->avail_out > 0) {
        if (z->avail_in == 0) {
            z->next_in = s->packed;
            z->avail_in = (unsigned)(s->end - s->at < BLOCK ? s->end - s->at : BLOCK);
            if (!input_read(s->in, s->at, s->packed, z->avail_in, &ignored))
                z->avail_in = 0;
            s->at += z->avail_in;
        }
        s->status = inflate(z, Z_NO_FLUSH);
    }
    return count - z->avail_out;
}

static void take(stream *s, void *bytes, size_t count)
{
    fault ignored;
    s->broken = s->broken || (s->compressed ? inflate_some(s, bytes, count) < count
                                            : count > s->end - s->at - s->position ||
                                                  !input_read(s->in, s->at + s->position, bytes,
                                                              count, &ignored));
    if (s->broken)
        memset(bytes, 0, count);
    s->position += count;
}

static void skip_to(stream *s, uint64_t position)
{
    s->broken |= position < s->position || (!s->compressed && position > s->end - s->at);
    while (s->compressed && !s->broken && s->position < position)
        take(s, s->spare, position - s->position < BLOCK ? position - s->position : BLOCK);
    s->position = position;
}

static uint64_t take_field(stream *s)
{
    unsigned char field[FIELD_BYTES];
    take(s, field, FIELD_BYTES);
    return load_integer(field, FIELD_BYTES, s->big_endian);
}

static bool open_file(stream *s, const input *in, unsigned char header[FILE_HEADER], fault *why)
{
    *s = (stream){.in = in, .end = FILE_HEADER};
    bool read = input_read(in, 0, header, FILE_HEADER, why);
    s->big_endian = read && header[FILE_HEADER - 1] == 'I';
    return read && (inflateInit(&s->inflater) == Z_OK || FAIL(why, "out of memory"));
}

static bool open_element(stream *s, uint64_t element, fault *why)
{
    unsigned char head[TAG];
    if (!input_read(s->in, element, head, TAG, why) ||
        (s->end = element + TAG + load_integer(head + FIELD_BYTES, FIELD_BYTES, s->big_endian)) >
            s->in->size)
        return FAIL(why, "a variable claims more bytes than the file holds; it is truncated");
    s->compressed = load_integer(head, FIELD_BYTES, s->big_endian) == MAT_T_COMPRESSED;
    s->element = element;
    s->at = element + (s->compressed ? TAG : 0);
    s->position = 0;
    s->broken = false;
    s->inflater.avail_in = 0;
    s->status = inflateReset(&s->inflater);
    return true;
}

typedef struct {
    uint64_t type, bytes;
    uint64_t next; /* the position of the element after it */
} tag;

/* Leaves the stream at the data. Up to four bytes of them are packed into the tag itself. */
static tag take_tag(stream *s)
{
    uint64_t first = take_field(s);
    if (first >> 16) {
        s->broken |= first >> 16 > FIELD_BYTES;
        return (tag){first & 0xffff, first >> 16, s->position + FIELD_BYTES};
    }
    uint64_t bytes = take_field(s);
    return (tag){first, bytes, s->position + (bytes + TAG - 1) / TAG * TAG};
}

/* Adds an element of text to `out`. */
static void take_text(stream *s, size_t longest, buffer *out)
{
    tag text = take_tag(s);
    s->broken |= text.bytes > longest;
    size_t length = s->broken ? 0 : text.bytes;
    take(s, buffer_extend(out, length), length);
    skip_to(s, text.next);
}

static void take_shape(stream *s, variable *found)
{
    tag axes = take_tag(s);
    if (axes.bytes / FIELD_BYTES > MOST_AXES)
        found->obstacle = "an array with too many axes";
    for (uint64_t i = 0; !found->obstacle && i < axes.bytes / FIELD_BYTES; i++)
        found->form.shape[found->form.axes++] = take_field(s);
    skip_to(s, axes.next);
}

/* Passes over the parts of a numeric array, which must have the size that its shape calls for. */
static void check_numbers(stream *s, const array_form *form)
{
    static const uint64_t width[] = {
        [MAT_T_INT8] = 1,   [MAT_T_UINT8] = 1,  [MAT_T_INT16] = 2,  [MAT_T_UINT16] = 2,
        [MAT_T_INT32] = 4,  [MAT_T_UINT32] = 4, [MAT_T_SINGLE] = 4, [MAT_T_INT64] = 8,
        [MAT_T_DOUBLE] = 8, [MAT_T_UINT64] = 8};
    uint64_t entries = product_of(form->shape, form->axes);
    for (int parts = entries == 0 ? 0 : 1 + form->is_complex; parts > 0; parts--) {
        tag data = take_tag(s);
        uint64_t each = data.type < (uint64_t)LENGTH(width) ? width[data.type] : 0;
        s->broken |= entries > UINT32_MAX || each == 0 || data.bytes != entries * each;
        skip_to(s, parts > 1 ? data.next : s->position + data.bytes);
    }
}

typedef struct {
    stream bytes;
    buffer *catalogue;
    buffer name; /* of the array under way */
    fault *why;
} traversal;

static bool visit_array(traversal *t, int depth);

/* The arrays in a cell, or in each field of each element of a struct. */
static bool visit_members(traversal *t, bool is_struct, uint64_t count, int depth)
{
    stream *s = &t->bytes;
    buffer fields SCOPED(buffer_clear) = {0};
    uint64_t field_length = 0, field_count = 1;
    if (is_struct) {
        tag length = take_tag(s);
        field_length = take_field(s);
        skip_to(s, length.next);
        take_text(s, LONGEST_FIELD_LIST, &fields);
        field_count = field_length > 0 ? fields.length / field_length : 0;
    }
    bool sound = true;
    size_t own = t->name.length;
    for (uint64_t i = 0; sound && !s->broken && field_count > 0 && i < count; i++) {
        for (uint64_t k = 0; sound && !s->broken && k < field_count; k++) {
            t->name.length = own;
            if (!is_struct || count > 1)
                buffer_format(&t->name, is_struct ? "(%" PRIu64 ")" : "{%" PRIu64 "}", i + 1);
            if (is_struct)
                buffer_format(&t->name, ".%.*s",
                              (int)(field_length < LONGEST_NAME ? field_length : LONGEST_NAME),
                              fields.data + k * field_length);
            sound = visit_array(t, depth + 1);
        }
    }
    t->name.data[t->name.length = own] = '\0';
    return sound;
}

static void name_obstacle(variable *found, uint64_t class, bool logical)
{
    found->may_hide_matrix = !logical && class != MAT_C_CHAR && class != MAT_C_FUNCTION;
    found->obstacle = logical                   ? "a logical array"
                      : class == MAT_C_CHAR     ? "text"
                      : class == MAT_C_FUNCTION ? "a function handle"
                      : class == MAT_C_SPARSE   ? "a sparse matrix"
                                                : "a string or an object";
}

/* A cell or struct that cannot be followed spoils no other variable. */
static bool visit_container(traversal *t, variable *found, bool is_struct, int depth)
{
    size_t listed = t->catalogue->length;
    if (!visit_members(t, is_struct, product_of(found->form.shape, found->form.axes), depth))
        return false;
    if (depth > 0 || !t->bytes.broken)
        return true;
    catalogue_cut(t->catalogue, listed);
    t->bytes.broken = false;
    found->obstacle = "a damaged cell or struct";
    found->may_hide_matrix = true;
    return catalogue_add(t->catalogue, t->name.data, found, t->why);
}

/* False only if the catalogue is full; damage shows in the stream. */
static bool visit_array(traversal *t, int depth)
{
    stream *s = &t->bytes;
    tag whole = take_tag(s);
    variable found = {.form.matlab_order = true, .place.range = {s->element, s->position, 0}};
    s->broken |= whole.type != MAT_T_MATRIX;
    if (s->broken || (whole.bytes == 0 && depth == 0))
        return true;
    if (whole.bytes == 0) {
        found.form.axes = 2;
        return catalogue_add(t->catalogue, t->name.data, &found, t->why);
    }
    tag head = take_tag(s);
    uint64_t flags = take_field(s), class = flags & 0xff;
    skip_to(s, head.next);
    if (class != MAT_C_OPAQUE)
        take_shape(s, &found);
    size_t own = t->name.length;
    take_text(s, BLOCK, &t->name);
    t->name.data[t->name.length = depth > 0 ? own : strlen(t->name.data)] = '\0';
    /* MATLAB keeps the contents of its objects in a last variable that has no name. */
    if (t->name.length == 0 || s->broken)
        return true;
    bool sound, numeric = class >= MAT_C_DOUBLE && class <= MAT_C_UINT64;
    bool has_members = !found.obstacle && (class == MAT_C_CELL || class == MAT_C_STRUCT);
    if (has_members && depth == DEEPEST_NESTING) {
        found.obstacle = NESTED_TOO_DEEPLY;
        found.may_hide_matrix = true;
        sound = catalogue_add(t->catalogue, t->name.data, &found, t->why);
    } else if (has_members) {
        sound = visit_container(t, &found, class == MAT_C_STRUCT, depth);
    } else {
        found.form.is_complex = flags & MAT_F_COMPLEX;
        found.form.epsilon =
            element_epsilon((element_type){.kind = 'f', .bytes = class == MAT_C_SINGLE ? 4 : 8});
        if (!numeric || flags & MAT_F_LOGICAL)
            name_obstacle(&found, class, flags & MAT_F_LOGICAL);
        if (!found.obstacle)
            check_numbers(s, &found.form);
        found.place.range.end = s->position;
        sound = catalogue_add(t->catalogue, t->name.data, &found, t->why);
    }
    if (depth > 0)
        skip_to(s, whole.next);
    return sound;
}

static bool visit_element(traversal *t)
{
    stream *s = &t->bytes;
    t->name.length = 0;
    if (!visit_array(t, 0))
        return false;
    while (s->compressed && s->status == Z_OK)
        inflate_some(s, s->spare, BLOCK);
    /* Only a stream that ends with a matching checksum has this status. */
    if (s->compressed && s->status != Z_STREAM_END)
        return FAIL(t->why, "a compressed variable is damaged");
    return !s->broken ||
           FAIL(t->why, "a variable claims a size that its data do not have; it is damaged");
}

bool mat5_list(const input *in, buffer *catalogue, fault *why)
{
    unsigned char header[FILE_HEADER];
    traversal t = {.catalogue = catalogue, .why = why};
    bool sound = open_file(&t.bytes, in, header, why);
    while (sound && t.bytes.end < in->size)
        sound = open_element(&t.bytes, t.bytes.end, why) && visit_element(&t);
    inflateEnd(&t.bytes.inflater);
    buffer_clear(&t.name);
    return sound;
}

static void put_field(FILE *out, uint64_t value, bool big_endian)
{
    for (int i = 0; i < FIELD_BYTES; i++)
        fputc((int)(value >> 8 * (big_endian ? FIELD_BYTES - 1 - i : i) & 0xff), out);
}

static bool copy_array(stream *s, const variable *one, FILE *out, fault *why)
{
    uint64_t start = one->place.range.start, end = one->place.range.end;
    uint64_t padding = (TAG - (end - start) % TAG) % TAG;
    if (s->element != one->place.range.element && !open_element(s, one->place.range.element, why))
        return false;
    put_field(out, MAT_T_MATRIX, s->big_endian);
    put_field(out, end - start + padding, s->big_endian);
    skip_to(s, start);
    while (!s->broken && s->position < end) {
        size_t count = end - s->position < BLOCK ? end - s->position : BLOCK;
        take(s, s->spare, count);
        fwrite(s->spare, 1, count, out);
    }
    fwrite((char[TAG]){0}, 1, padding, out);
    return !s->broken || FAIL(why, "the file changed while it was read");
}

bool mat5_excerpt(const input *in, const selection *chosen, FILE *out, fault *why)
{
    unsigned char header[FILE_HEADER];
    stream s;
    bool sound = open_file(&s, in, header, why);
    if (sound)
        fwrite(header, 1, FILE_HEADER, out);
    for (size_t i = 0; sound && i < chosen->count; i++)
        sound = copy_array(&s, chosen->members[i], out, why);
    inflateEnd(&s.inflater);
    return sound;
}
#endif
