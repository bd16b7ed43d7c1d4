/* Which axes of an array make the matrices: by --axes, or by the custom of the format. */
#include "harness/channels/files/arrays/store.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum {
    RX,
    TX,
    PART,
    ROLES,
    ABSENT = -1
};

static const char *const role_names[ROLES] = {"rx", "tx", "part"};

/* The axis that has each role. All the others count channels. */
typedef struct {
    int at[ROLES];
} reading;

static int role_of(reading how, int k)
{
    int role = 0;
    while (role < ROLES && how.at[role] != k)
        role++;
    return role;
}

static reading turned(reading how)
{
    return (reading){{how.at[TX], how.at[RX], how.at[PART]}};
}

static uint64_t channels_in(const array_form *form, reading how)
{
    uint64_t lengths[MOST_AXES];
    for (int k = 0; k < form->axes; k++)
        lengths[k] = role_of(how, k) == ROLES ? form->shape[k] : 1;
    return product_of(lengths, form->axes);
}

static phrase spelling(const array_form *form, reading how)
{
    phrase out = {""};
    for (int k = 0, used = 0; k < form->axes; k++)
        used += snprintf(out.text + used, sizeof out.text - used, "%s%s", k ? "," : "",
                         role_of(how, k) == ROLES ? "count" : role_names[role_of(how, k)]);
    return out;
}

static phrase outcome(const array_form *form, reading how)
{
    phrase out;
    uint64_t count = channels_in(form, how);
    snprintf(out.text, sizeof out.text, "%" PRIu64 " %s%s of %" PRIu64 " x %" PRIu64, count,
             how.at[PART] == ABSENT ? "" : "complex ", count == 1 ? "matrix" : "matrices",
             form->shape[how.at[RX]], form->shape[how.at[TX]]);
    return out;
}

/* MATLAB drops axes of length 1 at the end, so more names than axes put them back. */
static bool parse_axes(const char *names, array_form *form, reading *how, fault *why)
{
    int count = 0;
    *how = (reading){{ABSENT, ABSENT, ABSENT}};
    for (const char *at = names, *end; at; at = *end ? end + 1 : NULL, count++) {
        at += strspn(at, " ");
        size_t length = strcspn(at, ", ");
        end = at + length + strspn(at + length, " ");
        if (length == 0 || (*end && *end != ',') || count == MOST_AXES)
            return FAIL(why, "--axes takes a name for each axis, with commas between them, as in "
                             "count,rx,tx");
        for (int role = 0; role < ROLES; role++) {
            if (length != strlen(role_names[role]) ||
                strncasecmp(at, role_names[role], length) != 0)
                continue;
            if (how->at[role] != ABSENT)
                return FAIL(why, "--axes has %s twice; only one axis can be that",
                            role_names[role]);
            how->at[role] = count;
        }
    }
    while (form->matlab_order && form->axes < count)
        form->shape[form->axes++] = 1;
    if (count != form->axes)
        return FAIL(why, "--axes names %d axes, but the array has %d (%s)", count, form->axes,
                    shape_of(form).text);
    if (how->at[RX] == ABSENT || how->at[TX] == ABSENT)
        return FAIL(why, "--axes must name one axis rx, for the rows, and one tx, for the columns");
    if (how->at[PART] != ABSENT && form->is_complex)
        return FAIL(why, "--axes names a part axis, but the array is complex already");
    if (how->at[PART] != ABSENT && form->shape[how->at[PART]] != 2)
        return FAIL(why, "the part axis of --axes must have length 2, and the array is %s",
                    shape_of(form).text);
    return true;
}

static bool is_rare_count(uint64_t antennas)
{
    return antennas > 4 && (antennas & (antennas - 1)) != 0;
}

/* How unlike a channel matrix a shape is: antennas are few, mostly a power of two, about as many at
 * both ends, and more often in excess at the receiver. */
static double oddness(uint64_t rows, uint64_t columns)
{
    double m = log2((double)rows), n = log2((double)columns);
    return fabs(m - n) + (m < n) + (m + n) / 4 +
           0.5 * (is_rare_count(rows) + is_rare_count(columns));
}

/* The two neighbouring axes that look most like a matrix. Axes of length 1 are passed over. */
static reading likeliest(const array_form *form, reading usual, int part)
{
    reading best = usual;
    double least = INFINITY;
    for (int k = 0, before = ABSENT; k < form->axes; k++) {
        if (k == part || form->shape[k] == 1)
            continue;
        if (before != ABSENT) {
            bool is_usual = role_of(usual, before) != ROLES && role_of(usual, k) != ROLES;
            double odd = oddness(form->shape[before], form->shape[k]) - (is_usual ? 0.5 : 0);
            best = odd < least ? (reading){{before, k, part}} : best;
            least = fmin(least, odd);
        }
        before = k;
    }
    return best;
}

/* The last axis of length 2 in a real array. */
static int likely_part(const array_form *form)
{
    int k = form->is_complex ? ABSENT : form->axes - 1;
    while (k > ABSENT && form->shape[k] != 2)
        k--;
    return k;
}

/* With one axis of channels: whether the longest axis is more likely to be that one. It must be
 * longer than the usual one by a margin that grows as the other reading looks less like a channel.
 */
static bool fits_better(const array_form *form, reading usual, reading *other)
{
    int rx = usual.at[RX], tx = usual.at[TX], stack = 0;
    while (role_of(usual, stack) != ROLES || form->shape[stack] == 1)
        stack++;
    int longest = form->shape[rx] >= form->shape[tx] ? rx : tx, kept = rx + tx - longest;
    *other = (reading){{stack < kept ? stack : kept, stack < kept ? kept : stack, ABSENT}};
    uint64_t m = form->shape[other->at[RX]], n = form->shape[other->at[TX]];
    double gain = (double)form->shape[longest] / (double)form->shape[stack];
    /* Data sets count along the first axis or the last, seldom between rx and tx. */
    if (other->at[RX] < longest && longest < other->at[TX])
        return m == n && gain >= 4;
    if (form->shape[rx] < form->shape[tx] && m >= n)
        return gain > 1;
    return m == n ? gain > 2 : gain >= (m > n ? 4 : 8);
}

/* Why the usual reading may be wrong, or NULL. */
static const char *suspect(const array_form *form, reading usual, reading *other)
{
    int stack_axes = 0, part = likely_part(form);
    for (int k = 0; k < form->axes; k++)
        stack_axes += role_of(usual, k) == ROLES && form->shape[k] > 1;
    if (stack_axes == 0 || product_of(form->shape, form->axes) == 0)
        return NULL;
    bool wide = form->shape[usual.at[RX]] < form->shape[usual.at[TX]];
    if (stack_axes == 1 && (part == ABSENT || wide) && fits_better(form, usual, other))
        return "its shape fits another reading better";
    *other = likeliest(form, usual, part);
    if (other->at[PART] != ABSENT)
        return "an axis of 2 may hold the real and imaginary parts";
    return stack_axes > 1 ? "it has more than three axes" : NULL;
}

static void doubt_layout(matrix_file *file, reading usual)
{
    const array_form *form = &file->array.form;
    reading other;
    fault doubt;
    const char *cause = file->layout_is_stated ? NULL : suspect(form, usual, &other);
    if (!cause)
        return;
    if (memcmp(&other, &usual, sizeof other) == 0)
        fault_set(&doubt,
                  "the array of %s was read as %s, but %s; --axes %s confirms this reading, and "
                  "other names change it",
                  shape_of(form).text, outcome(form, usual).text, cause,
                  spelling(form, usual).text);
    else
        fault_set(&doubt,
                  "the array of %s was read as %s, but %s; give --axes %s if it holds %s, or "
                  "confirm this reading as %s",
                  shape_of(form).text, outcome(form, usual).text, cause, spelling(form, other).text,
                  outcome(form, other).text, spelling(form, usual).text);
    add_doubt(file, doubt.text);
}

static axis axis_of(const stored_array *array, int k)
{
    return (axis){array->form.shape[k], array->form.shape[k] > 1 ? array->stride[k] : 0};
}

/* Of axis k, from --axes, which may be NULL. A plural means the same. */
static axis_meaning meaning_of(const char *names, int k)
{
    for (; names && k > 0; k--)
        names = strchr(names, ',') ? strchr(names, ',') + 1 : NULL;
    names = names ? names + strspn(names, " ") : "";
    size_t length = strcspn(names, ", ");
    if (length >= strlen("subcarrier") && strncasecmp(names, "subcarriers", length) == 0)
        return AXIS_OF_SUBCARRIERS;
    if (length >= strlen("symbol") && strncasecmp(names, "symbols", length) == 0)
        return AXIS_OF_SYMBOLS;
    return AXIS_OF_BANDS;
}

static void set_view(matrix_file *file, reading how, const char *names)
{
    const stored_array *array = &file->array;
    const array_form *form = &array->form;
    matrix_view *view = &file->view;
    *view = (matrix_view){.element = array->element,
                          .offset = array->offset,
                          .rows = axis_of(array, how.at[RX]),
                          .columns = axis_of(array, how.at[TX]),
                          .parts = how.at[PART] != ABSENT ? axis_of(array, how.at[PART])
                                   : form->is_complex     ? (axis){2, array->part_stride}
                                                          : (axis){1, 0},
                          .imaginary_first = array->imaginary_first};
    for (int i = 0; i < form->axes; i++) {
        int k = form->matlab_order ? i : form->axes - 1 - i;
        if (role_of(how, k) != ROLES)
            continue;
        view->meaning[view->stack_axes] = meaning_of(names, k);
        view->stack[view->stack_axes++] = axis_of(array, k);
    }
    /* Outputs are NumPy arrays, which cannot count in MATLAB's order along several axes. */
    file->stack_axes = form->matlab_order ? view->stack_axes > 0 : view->stack_axes;
    for (int k = 0; k < file->stack_axes; k++)
        file->stack_shape[k] =
            form->matlab_order ? file->count : view->stack[view->stack_axes - 1 - k].length;
}

bool arrange_axes(matrix_file *file, const read_options *options, fault *why)
{
    array_form *form = &file->array.form;
    if (form->axes < 2)
        return FAIL(why, "a %d-dimensional array; the shape must be (m, n) or (..., m, n)",
                    form->axes);
    int rows_at = form->matlab_order ? 0 : form->axes - 2;
    reading how = {{rows_at, rows_at + 1, ABSENT}};
    how = file->transposed ? turned(how) : how;
    if (options->axes && !parse_axes(options->axes, form, &how, why))
        return false;
    how = options->transpose ? turned(how) : how;
    size_t doubts_before = file->doubts.length;
    if (!options->axes)
        doubt_layout(file, how);
    if (!check_size(form->shape[how.at[RX]], form->shape[how.at[TX]], why)) {
        if (file->doubts.length > doubts_before) {
            fault size = *why;
            fault_set(why, "%s: %s", size.text, file->doubts.data + doubts_before);
        }
        return false;
    }
    file->count = channels_in(form, how);
    file->transposed = how.at[TX] < how.at[RX];
    file->axes_given = options->axes != NULL;
    snprintf(file->axes, sizeof file->axes, "%s", spelling(form, how).text);
    set_view(file, how, options->axes);
    return file->count > 0 || FAIL(why, "the stack holds no matrix");
}
