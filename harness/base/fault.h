/* Errors travel up as one line of text: what was wrong, where, and what to do. */
#ifndef HARNESS_BASE_FAULT_H
#define HARNESS_BASE_FAULT_H

#include <stdbool.h>
#include <stddef.h>

#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))
#define LENGTH(array) ((int)(sizeof(array) / sizeof(__typeof__(*(array)))))

enum {
    EXIT_CHECK_FAILED = 1,
    EXIT_TROUBLE = 2
};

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

/* These end the program with a message when memory runs out. allocate returns zeros, aligned for
 * any vector. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull, malloc));
void *reallocate(void *memory, size_t count, size_t size) __attribute__((returns_nonnull));
char *format_text(const char *format, ...) PRINTF_LIKE(1) __attribute__((returns_nonnull));

#endif
