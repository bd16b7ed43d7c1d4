/* Errors travel up as one line of text: what was wrong, where, and what to do. */
#ifndef SUPPORT_FAULT_H
#define SUPPORT_FAULT_H

#include "support/memory.h"

#include <stdarg.h>
#include <stdio.h>

/* Fills the array `text` from `format`, the last named parameter, and the arguments after it. */
#define FORMAT_ARGUMENTS(text, format)               \
    do {                                             \
        va_list rest;                                \
        va_start(rest, format);                      \
        vsnprintf(text, sizeof(text), format, rest); \
        va_end(rest);                                \
    } while (0)

typedef struct {
    char text[1024];
} fault;

void fault_set(fault *why, const char *format, ...) PRINTF_LIKE(2);
/* Puts "PLACE: " before the text. */
void fault_place(fault *why, const char *format, ...) PRINTF_LIKE(2);

/* For `return FAIL(why, ...);` */
#define FAIL(why, ...) (fault_set(why, __VA_ARGS__), false)
#define FAIL_AT(why, ...) (fault_place(why, __VA_ARGS__), false)

/* One line on standard error, with nothing in it that a terminal would obey. */
void say(const char *format, ...) PRINTF_LIKE(1);

#endif
