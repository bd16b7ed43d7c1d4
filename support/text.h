/* Names and numbers as text. */
#ifndef SUPPORT_TEXT_H
#define SUPPORT_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The character that starts at `text`, and its length in bytes; length 0 if it is not UTF-8. */
int utf8_decode(const char *text, size_t available, uint32_t *character);

/* The same length, or 0 for a control character as well. */
int printable_length(const char *text, size_t available);

/* A copy, to be freed, with control characters and bytes that are not UTF-8 written as \xNN. */
char *printable(const char *text);

/* Returned by value, so that `shortest(x).text` can be an argument. */
typedef struct {
    char text[32];
} numeral;

/* The fewest digits, from 15 up, that read back as the same double. */
numeral shortest(double value);
/* The same, but 1e13 for a large round number. */
numeral compact(double value);
/* About four digits, for a table; "-" for NaN. */
numeral brief(double value);

/* A mean and the half-width of its interval, both in units of 10^exponent. The interval has one
 * digit, or two if that would be a 1, and the mean ends at the same place. */
typedef struct {
    numeral mean, interval; /* the interval is empty if it is zero, or not finite */
    int exponent;           /* 0 unless the numbers are very large or small */
} rounded_mean;

/* With an interval of zero the mean is exact, and keeps up to six digits or all its whole ones.
 * With none it is as from `brief`. */
rounded_mean round_to_interval(double mean, double interval);

typedef struct {
    char text[112];
} mean_text;

/* The same as one text, such as "0.06 ± 0.02" or "(1.23 ± 0.04)e-7", where `sign` is " ± ". */
mean_text with_interval(double mean, double interval, const char *sign);

/* Whether all of `text` is one finite decimal number. */
bool parse_real(const char *text, double *value);

/* The same, or a fraction such as 3/4. */
bool parse_fraction(const char *text, double *value);

/* Whatever the case of its letters. */
bool has_suffix(const char *name, const char *suffix);
/* Whether a file's name ends as those of some well-known format do. */
bool names_a_format(const char *path);

enum {
    TERMINAL_WIDTH = 80
};

/* Prints a paragraph within the terminal's width, when the cursor is at column `indent`. */
void print_wrapped(const char *text, int indent);

/* What goes before an item of a list in words: nothing, a comma or "and". */
const char *joint(size_t index, size_t count);

/* The position of `name` in a list that ends with NULL, or -1. */
int find_name(const char *const *names, const char *name);

#endif
