/* Loops over JSON that declare their own variables. The outer `for`s run once, and are there only
 * to declare, so `break` and `continue` work as usual. NULL has no rows and no members. */
#ifndef SUPPORT_JSON_LOOPS_H
#define SUPPORT_JSON_LOOPS_H

#include <jansson.h>

/* The position of `row` is row_index. */
#define FOR_EACH_ROW(row, rows)                                              \
    for (size_t row##_index = 0, row##_once = 1; row##_once; row##_once = 0) \
        for (json_t * (row); ((row) = json_array_get(rows, row##_index)); row##_index++)

#define FOR_EACH_MEMBER(key, value, object)                                        \
    for (const char *(key), *value##_once = ""; value##_once; value##_once = NULL) \
        for (json_t * (value); value##_once; value##_once = NULL)                  \
            json_object_foreach ((json_t *)(object), key, value)

#define FOR_EACH_VALUE(value, object) FOR_EACH_MEMBER (value##_key, value, object)

#endif
