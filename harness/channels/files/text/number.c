/* One cell: 1.5, 1e-3, 1+2j, (1+2j), 1 + 2i, 1.0 + 2.0im, -i, (1,2), NaN. */
#include "harness/channels/files/text/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_CELL = 1024
};

static bool accept(char **at, const char *prefix)
{
    *at += strspn(*at, " \t");
    return strncasecmp(*at, prefix, strlen(prefix)) == 0 && (*at += strlen(prefix));
}

/* Digits with an optional fraction and exponent. Fortran marks the exponent with D, and Julia's
 * singles with f. */
static bool read_magnitude(char **at, double *value)
{
    static const char digits[] = "0123456789";
    if (accept(at, "nan") || accept(at, "infinity") || accept(at, "inf")) {
        *value = tolower((unsigned char)(*at)[-1]) == 'n' ? NAN : INFINITY;
        return true;
    }
    char *end = *at + strspn(*at, digits);
    bool has_digit = end > *at;
    if ((*end == '.' && has_digit) ||
        ((*end == '.' || *end == ',') && isdigit((unsigned char)end[1]))) {
        *end = '.';
        end += 1 + strspn(end + 1, digits);
    } else if (!has_digit) {
        return false;
    }
    if (*end && strchr("eEdDf", *end)) {
        char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
        if (isdigit((unsigned char)*exponent)) {
            *end = 'e';
            end = exponent + strspn(exponent, digits);
        }
    }
    *value = strtod(*at, at);
    return *at == end;
}

/* A signed real or imaginary term. NumPy once wrote a negative imaginary part as +-2j. */
static bool read_term(char **at, bool needs_sign, double *value, bool *imaginary)
{
    bool plus = accept(at, "+"), minus = accept(at, "-");
    *value = 1;
    bool has_size = read_magnitude(at, value), has_star = has_size && accept(at, "*");
    /* Alone, I, J and im are more likely the names of columns. */
    if (!has_size && !plus && !minus && strcmp(*at, "i") != 0 && strcmp(*at, "j") != 0)
        return false;
    *imaginary = accept(at, "im") || accept(at, "i") || accept(at, "j");
    *value = minus ? -*value : *value;
    return (plus || minus || !needs_sign) && (*imaginary || (has_size && !has_star));
}

static bool read_sum(char *at, double parts[2])
{
    bool first, second;
    double value;
    if (!read_term(&at, false, &value, &first))
        return false;
    parts[first] = value;
    if (at[strspn(at, " \t")] == '\0')
        return true;
    return read_term(&at, true, &parts[!first], &second) && second != first &&
           at[strspn(at, " \t")] == '\0';
}

/* Within brackets, Octave and C++ write (re,im). */
static bool read_bracketed(char *inside, double parts[2])
{
    char *comma = strchr(inside, ',');
    if (!comma || strchr(inside, 'j'))
        return read_sum(inside, parts);
    double second[2] = {0, 0};
    *comma = '\0';
    bool pair = !strchr(comma + 1, ',') && read_sum(inside, parts) && read_sum(comma + 1, second) &&
                parts[1] == 0 && second[1] == 0;
    parts[1] = second[0];
    return pair;
}

void read_cell(cell *one)
{
    char text[LONGEST_CELL];
    double parts[2] = {0, 0};
    one->is_number = one->is_plain = false;
    if (one->length == 0 || one->length >= LONGEST_CELL)
        return;
    memcpy(text, one->start, one->length);
    text[one->length] = '\0';
    one->is_plain = text[strspn(text, "0123456789")] == '\0';
    if (text[0] == '(' && text[one->length - 1] == ')') {
        text[one->length - 1] = '\0';
        /* Alone in brackets, a number is negative in accounts and positive in Python. */
        one->is_number = strpbrk(text, ",ij") && read_bracketed(text + 1, parts);
    } else {
        one->is_number = read_sum(text, parts);
    }
    one->value = number_of(parts[0], parts[1]);
}
