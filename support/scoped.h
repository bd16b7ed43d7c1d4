/* Variables that are cleared where their block ends, so that a function can return at its first
 * fault. For JSON values, jansson's json_auto_t does the same. */
#ifndef SUPPORT_SCOPED_H
#define SUPPORT_SCOPED_H

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

/* `clear` gets the variable's address. Give the variable its value where it is declared. */
#define SCOPED(clear) __attribute__((cleanup(clear)))

static inline void free_text(char **text)
{
    free(*text);
}

/* For a pointer to any type. */
static inline void free_array(void *pointer)
{
    free(*(void **)pointer);
}

/* A loop over a copy of each part of `text` between separators. NULL has no parts. */
#define FOR_EACH_PART(part, text, separators)                                                   \
    for (char *part##_copy SCOPED(free_text) = (text) != NULL ? format_text("%s", text) : NULL, \
                           *part##_rest = part##_copy, *(part);                                 \
         ((part) = strsep(&part##_rest, separators));)

#endif
