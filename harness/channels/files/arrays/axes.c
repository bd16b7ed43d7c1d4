/* Which axes of an array make the matrices: by --axes, or by the custom of the format. */
#include "harness/channels/files/arrays/reshape.h"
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

/* The first axis that has each role, and a bit for each later one that is joined to it. All the
 * others count channels. */
typedef struct {
    int at[ROLES];
    uint32_t joined[ROLES];
} reading;

static int role_of(reading how, int k)
{
    int role = 0;
    while (role < ROLES && how.at[role] != k && !(how.joined[role] >> k & 1))
        role++;
    return role;
}

static reading turned(reading how)
{
    return (reading){{how.at[TX], how.at[RX], how.at[PART]}, {how.joined[TX], how.joined[RX]}};
}

/* Of all the axes with a role together; for ROLES, the number of channels. */
static uint64_t length_of(const array_form *form, reading how, int role)
{
    uint64_t lengths[MOST_AXES];
    for (int k = 0; k < form->axes; k++)
        lengths[k] = role_of(how, k) == role ? form->shape[k] : 1;
    return product_of(lengths, form->axes);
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

static phrase named_spelling(const array_form *form, reading how, const char *names)
{
    static const char *const counting[] = {[AXIS_OF_BANDS] = "count",
                                           [AXIS_OF_SUBCARRIERS] = "subcarrier",
                                           [AXIS_OF_SYMBOLS] = "symbol"};
    phrase out = {""};
    for (int k = 0, used = 0; k < form->axes && used < LONGEST_NAME; k++)
        used += snprintf(out.text + used, sizeof out.text - used, "%s%s", k ? "," : "",
                         role_of(how, k) == ROLES ? counting[meaning_of(names, k)]
                                                  : role_names[role_of(how, k)]);
    return out;
}

static phrase spelling(const array_form *form, reading how)
{
    return named_spelling(form, how, NULL);
}

static phrase outcome(const array_form *form, reading how)
{
    phrase out;
    uint64_t count = length_of(form, how, ROLES);
    snprintf(out.text, sizeof out.text, "%" PRIu64 " %s%s of %" PRIu64 " x %" PRIu64, count,
             how.at[PART] == ABSENT ? "" : "complex ", count == 1 ? "matrix" : "matrices",
             form->shape[how.at[RX]], form->shape[how.at[TX]]);
    return out;
}

/* MATLAB drops axes of length 1 at the end, so more names than axes put them back. */
static bool parse_axes(const char *names, array_form *form, reading *how, fault *why)
{
    int count = 0;
    *how = (reading){.at = {ABSENT, ABSENT, ABSENT}};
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
            if (how->at[role] == ABSENT)
                how->at[role] = count;
            else if (role == PART)
                return FAIL(why, "--axes has part twice; only one axis can be that");
            else
                how->joined[role] |= UINT32_C(1) << count;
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
            best = odd < least ? (reading){.at = {before, k, part}} : best;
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
    *other = (reading){.at = {stack < kept ? stack : kept, stack < kept ? kept : stack, ABSENT}};
    uint64_t m = form->shape[other->at[RX]], n = form->shape[other->at[TX]];
    double gain = (double)form->shape[longest] / (double)form->shape[stack];
    if (form->shape[rx] == form->shape[tx])
        return false;
    /* Data sets count along the first axis or the last, seldom between rx and tx. */
    if (other->at[RX] < longest && longest < other->at[TX])
        return m == n && gain >= 4;
    if (form->shape[rx] < form->shape[tx] && m >= n)
        return gain > 1;
    return m == n ? gain > 2 : gain >= (m > n || !is_rare_count(n) ? 4 : 8);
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
    if (stack_axes == 1 && wide && form->shape[usual.at[RX]] == 1) {
        *other = likeliest(form, usual, ABSENT);
        return "its axis of length 1 is more likely a count than the rows";
    }
    if (stack_axes == 1 && (part == ABSENT || wide) && fits_better(form, usual, other))
        return "its shape fits another reading better";
    *other = likeliest(form, usual, part);
    if (other->at[PART] != ABSENT)
        return "an axis of 2 may hold the real and imaginary parts";
    return stack_axes > 1 ? "it has more than three axes" : NULL;
}

static void doubt_layout(matrix_file *file, const array_form *form, reading usual)
{
    reading other;
    const char *cause = suspect(form, usual, &other);
    if (!cause)
        return;
    fault way, if_wide = {""};
    if (form->shape[other.at[RX]] < form->shape[other.at[TX]])
        fault_set(&if_wide, ", --axes %s for %s", spelling(form, turned(other)).text,
                  outcome(form, turned(other)).text);
    if (memcmp(&other, &usual, sizeof other) == 0)
        fault_set(&way, "--axes %s confirms this reading, and other names change it",
                  spelling(form, usual).text);
    else
        fault_set(&way, "give --axes %s if it holds %s%s, or confirm this reading as %s",
                  spelling(form, other).text, outcome(form, other).text, if_wide.text,
                  spelling(form, usual).text);
    fault_set(&file->axes_doubt, "the array of %s was read as %s, but %s; %s", shape_of(form).text,
              outcome(form, usual).text, cause, way.text);
    add_doubt(file, file->axes_doubt.text);
}

/* Of the axes that are joined, the last runs fastest. */
static void set_inner_runs(matrix_view *view, const axis_runs *found, int axes, reading how)
{
    size_t step[ROLES] = {[PART] = 1, [RX] = 2, [TX] = 2 * view->rows};
    for (int k = axes - 1; k >= 0; k--) {
        int role = role_of(how, k);
        for (int i = found->first[k]; role < ROLES && i < found->end[k]; i++) {
            view->inner[view->inner_runs] = found->runs[i];
            view->inner[view->inner_runs++].step = step[role];
            step[role] *= found->runs[i].length;
        }
    }
}

static bool set_view(matrix_file *file, const array_form *form, reading how, const char *names,
                     fault *why)
{
    const stored_array *array = &file->array;
    matrix_view *view = &file->view;
    axis_runs found;
    if (!find_runs(array, form, &found, why))
        return false;
    *view = (matrix_view){.element = array->element,
                          .offset = array->offset,
                          .rows = length_of(form, how, RX),
                          .columns = length_of(form, how, TX),
                          .is_complex = form->is_complex || how.at[PART] != ABSENT,
                          .imaginary_first = array->imaginary_first,
                          .inner_runs = form->is_complex,
                          .inner = {{2, array->part_stride, 1}}};
    set_inner_runs(view, &found, form->axes, how);
    file->stack_axes = 0;
    for (int j = 0; j < form->axes; j++) {
        int k = form->matlab_order ? j : form->axes - 1 - j;
        for (int i = found.first[k]; role_of(how, k) == ROLES && i < found.end[k]; i++) {
            view->meaning[view->stack_runs] = meaning_of(names, k);
            view->stack[view->stack_runs++] = found.runs[i];
        }
        if (role_of(how, j) == ROLES)
            file->stack_shape[file->stack_axes++] = form->shape[j];
    }
    /* Outputs are NumPy arrays, which cannot count in MATLAB's order along several axes. */
    if (form->matlab_order && file->stack_axes > 1) {
        file->stack_axes = 1;
        file->stack_shape[0] = file->count;
    }
    return true;
}

static bool check_matrix_size(const matrix_file *file, const array_form *form, reading how,
                              fault *why)
{
    fault size;
    if (check_size(length_of(form, how, RX), length_of(form, how, TX), &size))
        return true;
    if (file->axes_doubt.text[0])
        return FAIL(why, "%s: %s", size.text, file->axes_doubt.text);
    return FAIL(why, "%s%s", size.text,
                form->axes == 2 && product_of(form->shape, 2) > 0
                    ? "; give --shape if it holds flattened channels"
                    : "");
}

bool arrange_axes(matrix_file *file, const read_options *options, fault *why)
{
    array_form form = file->array.form;
    if (options->shape && !reshape_form(&form, options->shape, why))
        return false;
    if (form.axes < 2)
        return FAIL(why,
                    "a %d-dimensional array; the shape must be (m, n) or (..., m, n), so give "
                    "--shape if it holds flattened channels",
                    form.axes);
    int rows_at = form.matlab_order ? 0 : form.axes - 2;
    reading how = {.at = {rows_at, rows_at + 1, ABSENT}};
    how = file->transposed ? turned(how) : how;
    if (options->axes && !parse_axes(options->axes, &form, &how, why))
        return false;
    how = options->transpose ? turned(how) : how;
    if (!options->axes && (options->shape || !file->layout_is_stated))
        doubt_layout(file, &form, how);
    if (!check_matrix_size(file, &form, how, why))
        return false;
    file->count = length_of(&form, how, ROLES);
    file->transposed = how.at[TX] < how.at[RX];
    file->axes_given = options->axes != NULL;
    snprintf(file->axes, sizeof file->axes, "%s", spelling(&form, how).text);
    file->named_axes = named_spelling(&form, how, options->axes);
    for (int k = 0, used = 0; options->shape && k < form.axes && used < LONGEST_NAME; k++)
        used += snprintf(file->reshape + used, LONGEST_NAME - used, "%s%" PRIu64, k ? "," : "",
                         form.shape[k]);
    if (!options->shape)
        file->array.form = form;
    return file->count > 0 ? set_view(file, &form, how, options->axes, why)
                           : FAIL(why, "the stack holds no matrix");
}
