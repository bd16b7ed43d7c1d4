#include "harness/channels/files/arrays/variables.h"

#include "harness/channels/files/arrays/part_names.h"
#include "support/json_loops.h"
#include "support/scoped.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_LISTING = 600
};

/* Only the highest of these that a file has can be chosen. */
typedef enum {
    UNREADABLE,
    EMPTY,
    SCALAR,
    VECTOR,
    MATRIX
} standing;

bool catalogue_add(buffer *catalogue, const char *name, const variable *found, fault *why)
{
    if (catalogue->length / sizeof *found == MOST_VARIABLES)
        return FAIL(why, "the file has over a million arrays; save the channels as one array");
    variable copy = *found;
    copy.name = format_text("%.*s", LONGEST_NAME - 1, name);
    buffer_add(catalogue, &copy, sizeof copy);
    return true;
}

void catalogue_cut(buffer *catalogue, size_t length)
{
    for (; catalogue->length > length; catalogue->length -= sizeof(variable))
        free(((variable *)(catalogue->data + catalogue->length))[-1].name);
}

void catalogue_clear(buffer *catalogue)
{
    catalogue_cut(catalogue, 0);
    buffer_clear(catalogue);
}

static standing standing_of(const variable *one)
{
    int long_axes = 0;
    for (int k = 0; k < one->form.axes; k++)
        long_axes += one->form.shape[k] > 1;
    return one->obstacle                                      ? UNREADABLE
           : product_of(one->form.shape, one->form.axes) == 0 ? EMPTY
           : long_axes < 2                                    ? SCALAR + long_axes
                                                              : MATRIX;
}

/* The length of the {12} or (12) at `at`, or 0. */
static size_t index_length(const char *at)
{
    size_t digits = *at == '{' || *at == '(' ? strspn(at + 1, "0123456789") : 0;
    return digits > 0 && at[digits + 1] == (*at == '{' ? '}' : ')') ? digits + 2 : 0;
}

static bool is_separator(char c)
{
    return c == '.' || c == '/';
}

/* Whether `name` is `wanted` or lies within it. An index that `wanted` leaves out may be any. */
static bool lies_within(const char *name, const char *wanted)
{
    while (*wanted) {
        size_t own = index_length(name), given = index_length(wanted);
        if (own > 0 && given > 0 && (own != given || memcmp(name + 1, wanted + 1, own - 2) != 0))
            return false;
        if (own == 0 && *name != *wanted && !(is_separator(*name) && is_separator(*wanted)))
            return false;
        name += own > 0 ? own : 1;
        wanted += own > 0 ? given : 1;
    }
    return *name == '\0' || is_separator(*name) || index_length(name) > 0;
}

static phrase without_indices(const char *name)
{
    phrase out = {""};
    for (char *to = out.text; *name;)
        if (index_length(name) > 0)
            name += index_length(name);
        else
            *to++ = *name++;
    return out;
}

/* The arrays that `wanted` names, or all for NULL. A name that one has in full means no other. */
static selection find_named(const buffer *catalogue, const char *wanted)
{
    const variable *all = (const variable *)catalogue->data;
    size_t total = catalogue->length / sizeof *all;
    selection found = {.members = allocate(total, sizeof(void *))};
    wanted = wanted && *wanted == '/' ? wanted + 1 : wanted;
    for (int exact = 1; exact >= 0 && found.count == 0; exact--)
        for (size_t i = 0; i < total; i++)
            if (!wanted ||
                (exact ? strcmp(all[i].name, wanted) == 0 : lies_within(all[i].name, wanted)))
                found.members[found.count++] = &all[i];
    return found;
}

/* Refuses with `lead`, and the variables with their shapes. */
static bool fail_listing(const selection *among, const char *lead, fault *why)
{
    json_auto_t *groups = json_object();
    for (size_t i = 0; i < among->count; i++) {
        phrase name = without_indices(among->members[i]->name);
        if (!json_object_get(groups, name.text))
            json_object_set_new_nocheck(groups, name.text, json_array());
        json_array_append_new(json_object_get(groups, name.text), json_integer((json_int_t)i));
    }
    buffer list SCOPED(buffer_clear) = {0};
    FOR_EACH_MEMBER (name, group, groups) {
        const variable *first = among->members[json_integer_value(json_array_get(group, 0))];
        if (list.length > LONGEST_LISTING) {
            buffer_text(&list, " and more");
            break;
        }
        buffer_format(&list, "%s%s (", list.length ? ", " : "", name);
        if (json_array_size(group) > 1)
            buffer_format(&list, "%zu members, the first ", json_array_size(group));
        buffer_format(&list, "%s)",
                      first->obstacle ? first->obstacle : shape_of(&first->form).text);
    }
    return FAIL(why, "%s %s", lead, list.length ? list.data : "nothing");
}

static bool fail_absent(const buffer *catalogue, const char *wanted, fault *why)
{
    fault lead;
    selection all = find_named(catalogue, NULL);
    fault_set(&lead, "no variable '%.200s'; the file has", wanted);
    fail_listing(&all, lead.text, why);
    free(all.members);
    return false;
}

/* Keeps those of the highest standing. A doubt is raised if that leaves gaps in a stack. */
static bool keep_best(selection *found, const char *wanted, fault *doubt, fault *why)
{
    const variable *best = NULL;
    bool may_hide_matrix = false;
    for (size_t i = 0; i < found->count; i++) {
        if (!best || standing_of(found->members[i]) > standing_of(best))
            best = found->members[i];
        may_hide_matrix |= found->members[i]->may_hide_matrix;
    }
    if (wanted && found->count == 1 && best->obstacle)
        return FAIL(why, "'%s' is not a full numeric array (%s); save the channels as one",
                    best->name, best->obstacle);
    if (!best || best->obstacle)
        return fail_listing(found, "no full numeric array; the file has", why);
    if (standing_of(best) < MATRIX && may_hide_matrix)
        return fail_listing(
            found, "no full numeric matrix; save one, or choose with --variable from", why);
    size_t kept = 0, gaps = 0;
    phrase name = without_indices(best->name);
    for (size_t i = 0; i < found->count; i++)
        if (standing_of(found->members[i]) == standing_of(best))
            found->members[kept++] = found->members[i];
        else
            gaps += strcmp(without_indices(found->members[i]->name).text, name.text) == 0;
    if (gaps > 0 && kept > 1)
        fault_set(doubt,
                  "%zu of the %zu members of %s are empty or not matrices, and were left out; the "
                  "others are numbered without them",
                  gaps, gaps + kept, name.text);
    found->count = kept;
    return true;
}

/* Gives the selection the form of the stack of its members. */
static bool stack_members(selection *found, fault *why)
{
    array_form *form = &found->form;
    const variable *first = found->members[0];
    *form = first->form;
    for (size_t i = 1; i < found->count; i++) {
        const variable *next = found->members[i];
        if (!same_shape(form, &next->form) || form->matlab_order != next->form.matlab_order)
            return FAIL(why,
                        "%s is %s and %s is %s, so they make no stack; choose one, as in "
                        "--variable '%s'",
                        first->name, shape_of(form).text, next->name, shape_of(&next->form).text,
                        first->name);
        form->is_complex |= next->form.is_complex;
        form->epsilon = fmax(form->epsilon, next->form.epsilon);
    }
    if (found->count == 1)
        return true;
    if (form->axes == MOST_AXES)
        return FAIL(why, "%s has too many axes", first->name);
    if (!form->matlab_order)
        memmove(form->shape + 1, form->shape, form->axes * sizeof *form->shape);
    form->shape[form->matlab_order ? form->axes : 0] = found->count;
    form->axes++;
    return true;
}

/* Fills `names` with those of the first variables among the members, and counts up to three. */
static int distinct_names(const selection *found, phrase names[3])
{
    int count = 0;
    for (size_t i = 0; i < found->count && count < 3; i++) {
        names[count] = without_indices(found->members[i]->name);
        int first = 0;
        while (strcmp(names[first].text, names[count].text) != 0)
            first++;
        count += first == count;
    }
    return count;
}

static const char *last_token(const char *name)
{
    const char *part = name + strlen(name);
    while (part > name && !is_separator(part[-1]))
        part--;
    return part;
}

static bool select_one(const buffer *catalogue, const char *wanted, selection *found, fault *doubt,
                       fault *why)
{
    free(found->members);
    *found = find_named(catalogue, wanted);
    return found->count > 0 || !wanted ? keep_best(found, wanted, doubt, why)
                                       : fail_absent(catalogue, wanted, why);
}

static bool choose_parts(const buffer *catalogue, const char *real, const char *imaginary,
                         choice *out, fault *why)
{
    phrase names[3];
    for (int p = 0; p < 2; p++) {
        selection *part = &out->part[p];
        if (!select_one(catalogue, p == 0 ? real : imaginary, part, &out->doubt, why))
            return false;
        if (distinct_names(part, names) > 1)
            return fail_listing(part, "a part must be one variable; choose from", why);
        if (!stack_members(part, why))
            return false;
    }
    const array_form *re = &out->part[0].form, *im = &out->part[1].form;
    if (out->part[0].members[0] == out->part[1].members[0])
        return FAIL(why, "--variable names %s as both parts", real);
    if (re->is_complex || im->is_complex)
        return FAIL(why, "%s is complex, so it is not one part", re->is_complex ? real : imaginary);
    if (!same_shape(re, im) || out->part[0].count != out->part[1].count)
        return FAIL(why, "the parts differ in shape: %s is %s and %s is %s", real,
                    shape_of(re).text, imaginary, shape_of(im).text);
    snprintf(out->name, sizeof out->name, "%.127s,%.127s", real, imaginary);
    return true;
}

/* Fields that are called just re and im are one array. H_r and H_i may be two channels. */
static bool choose_among(const buffer *catalogue, const char *wanted, choice *out, fault *why)
{
    selection *found = &out->part[0];
    phrase names[3];
    if (!select_one(catalogue, wanted, found, &out->doubt, why))
        return false;
    int count = distinct_names(found, names);
    if (count == 1) {
        snprintf(out->name, sizeof out->name, "%s",
                 found->count == 1                 ? found->members[0]->name
                 : wanted && strpbrk(wanted, "{(") ? wanted
                                                   : names[0].text);
        return stack_members(found, why);
    }
    fault lead = {"several variables; choose with --variable from"};
    for (int p = 0; count == 2 && p < 2; p++) {
        const char *real = names[p].text, *imaginary = names[!p].text;
        if (!names_pair(real, imaginary))
            continue;
        if (is_real_name(last_token(real)) && !(wanted && strpbrk(wanted, "{(")))
            return choose_parts(catalogue, real, imaginary, out, why);
        fault_set(&lead,
                  "several variables; give --variable %s,%s if they are the real and imaginary "
                  "parts, or choose one from",
                  real, imaginary);
    }
    return fail_listing(found, lead.text, why);
}

bool choose_variable(const buffer *catalogue, const char *wanted, choice *out, fault *why)
{
    *out = (choice){.part[0] = find_named(catalogue, wanted)};
    if (wanted && !*wanted)
        return fail_absent(catalogue, wanted, why);
    const char *comma = wanted && out->part[0].count == 0 ? strchr(wanted, ',') : NULL;
    if (!comma)
        return choose_among(catalogue, wanted, out, why);
    char *real SCOPED(free_text) = format_text("%.*s", (int)(comma - wanted), wanted);
    return choose_parts(catalogue, real, comma + 1 + strspn(comma + 1, " "), out, why);
}

void choice_clear(choice *chosen)
{
    free(chosen->part[0].members);
    free(chosen->part[1].members);
}
