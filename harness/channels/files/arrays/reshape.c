#include "harness/channels/files/arrays/reshape.h"

#include "support/scoped.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_DIGITS = 18
};

/* The size that was given as -1 is left as 1, and `open` is its axis. */
static bool parse_sizes(const char *text, array_form *form, int *open)
{
    form->axes = 0;
    FOR_EACH_PART (part, text, ",") {
        const char *size = part + strspn(part, " ");
        bool is_open = strcmp(size, "-1") == 0 && *open < 0;
        size_t digits = strspn(size += is_open, "0123456789");
        if (size[digits] || digits > MOST_DIGITS || form->axes == MOST_AXES)
            return false;
        *open = is_open ? form->axes : *open;
        if ((form->shape[form->axes++] = strtoull(size, NULL, 10)) == 0)
            return false;
    }
    return form->axes >= 2;
}

bool reshape_form(array_form *form, const char *text, fault *why)
{
    array_form stored = *form;
    int open = -1;
    if (!parse_sizes(text, form, &open))
        return FAIL(why, "--shape takes two or more sizes with commas between them, of which one "
                         "may be -1, as in -1,4,4");
    uint64_t entries = product_of(stored.shape, stored.axes);
    uint64_t given = product_of(form->shape, form->axes);
    form->matlab_order = false;
    if (open >= 0)
        form->shape[open] = entries / given;
    return product_of(form->shape, form->axes) == entries ||
           FAIL(why,
                "--shape %s needs %s%" PRIu64 " entries, and the array of %s has %" PRIu64
                " %s ones",
                text, open >= 0 ? "a multiple of " : "", given, shape_of(&stored).text, entries,
                stored.is_complex ? "complex" : "real");
}

/* Takes the next run in C order off the end of the array: as many axes as lie without a gap. */
static strided_run next_run(const stored_array *array, int *axes_left)
{
    strided_run run = {.length = 1};
    for (; *axes_left > 0; --*axes_left) {
        uint64_t length = array->form.shape[*axes_left - 1], stride = array->stride[*axes_left - 1];
        if (run.length == 1)
            run.stride = stride;
        else if (length > 1 && stride != run.length * run.stride)
            break;
        run.length *= length;
    }
    return run;
}

bool find_runs(const stored_array *array, const array_form *form, axis_runs *out, fault *why)
{
    strided_run rest = {.length = 1};
    int axes_left = array->form.axes, count = 0;
    for (int k = form->axes - 1; k >= 0; out->end[k--] = count) {
        out->first[k] = count;
        if (form->shape[k] == 1)
            out->runs[count++] = (strided_run){.length = 1};
        for (uint64_t wanted = form->shape[k]; wanted > 1;) {
            rest = rest.length > 1 ? rest : next_run(array, &axes_left);
            uint64_t taken = wanted < rest.length ? wanted : rest.length;
            if (wanted % taken != 0 || rest.length % taken != 0)
                return FAIL(why,
                            "the array of %s is not stored in C order, so --shape can only split "
                            "its axes or join neighbours, and %s does neither; reshape it before "
                            "you save it",
                            shape_of(&array->form).text, shape_of(form).text);
            out->runs[count++] = (strided_run){.length = taken, .stride = rest.stride};
            rest = (strided_run){.length = rest.length / taken, .stride = rest.stride * taken};
            wanted /= taken;
        }
    }
    return true;
}
