/* The named arrays of a file, and the choice among them.
 *
 * An array inside a cell or a struct is named as MATLAB would: D{2}.user(7).H. Arrays whose names
 * differ only in their indices are the members of one variable, D.user.H, and make a stack. */
#ifndef HARNESS_CHANNELS_FILES_ARRAYS_VARIABLES_H
#define HARNESS_CHANNELS_FILES_ARRAYS_VARIABLES_H

#include "harness/channels/files/arrays/store.h"

enum {
    MOST_VARIABLES = 1 << 20,
    DEEPEST_NESTING = 32
};
#define NESTED_TOO_DEEPLY "nested too deeply, past 32 levels"

typedef struct {
    char *name;
    array_form form;
    const char *obstacle; /* what it is, if it is not an array that can be read */
    bool may_hide_matrix; /* as a sparse matrix or an object may, and text cannot */
    /* For the reader to find it again. */
    union {
        const void *node;
        uint64_t index;
        struct {
            uint64_t element, start, end;
        } range;
    } place;
} variable;

/* A catalogue is a buffer of variables. This adds one, under a copy of `name`. */
bool catalogue_add(buffer *catalogue, const char *name, const variable *found, fault *why);
/* Drops all but the first `length` bytes of entries. */
void catalogue_cut(buffer *catalogue, size_t length);
void catalogue_clear(buffer *catalogue);

typedef struct {
    const variable **members;
    size_t count;
    array_form form; /* of them all, with an axis for the members if there are several */
} selection;

typedef struct {
    selection part[2]; /* the second is empty unless it holds the imaginary parts of the first */
    char name[LONGEST_NAME];
    fault doubt; /* "" for none */
} choice;

/* Members that are plain matrices leave no doubt about the axes. */
static inline bool states_layout(const choice *chosen)
{
    return chosen->part[0].members[0]->form.axes == 2;
}

/* `wanted` is as for --variable, or NULL for the one matrix of the file. Clear the choice whether
 * or not this succeeds. */
bool choose_variable(const buffer *catalogue, const char *wanted, choice *out, fault *why);
void choice_clear(choice *chosen);

#endif
