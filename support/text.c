#include "support/text.h"

#include "support/buffer.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

int utf8_decode(const char *text, size_t available, uint32_t *character)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    *character = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || length > available)
        return 0;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    if (code < least[length] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
        return 0;
    *character = code;
    return (int)length;
}

int printable_length(const char *text, size_t available)
{
    uint32_t code;
    int length = utf8_decode(text, available, &code);
    return code < 0x20 || (code >= 0x7f && code < 0xa0) ? 0 : length;
}

char *printable(const char *text)
{
    buffer out = {0};
    buffer_extend(&out, 0);
    for (const char *end = text + strlen(text); text < end;) {
        int length = printable_length(text, end - text);
        if (length == 0) {
            buffer_format(&out, "\\x%02x", (unsigned char)*text++);
        } else {
            buffer_add(&out, text, length);
            text += length;
        }
    }
    return out.data;
}

/* As "%.15g" does, for a number of millionths that it writes without an exponent. */
static numeral in_decimals(uint64_t millionths)
{
    numeral out = {""};
    int decimals = 6, length = 0;
    for (; decimals > 0 && millionths % 10 == 0; decimals--)
        millionths /= 10;
    for (uint64_t rest = millionths; rest > 0 || length <= decimals; rest /= 10)
        length++;
    for (int place = 0, at = length - (decimals == 0); place < length; place++, millionths /= 10) {
        if (place == decimals && decimals > 0)
            out.text[at--] = '.';
        out.text[at--] = (char)('0' + millionths % 10);
    }
    return out;
}

numeral shortest(double value)
{
    /* Most means and shares are short decimals, and printf takes ten times as long. */
    if (value >= 1e-4 && value < 1e9 && rint(value * 1e6) / 1e6 == value)
        return in_decimals((uint64_t)rint(value * 1e6));
    numeral out;
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(out.text, sizeof out.text, "%.*g", digits, value);
        if (digits == 17 || strtod(out.text, NULL) == value)
            break;
    }
    return out;
}

numeral compact(double value)
{
    numeral out = shortest(value);
    if (!(fabs(value) >= 1e6) || isinf(value))
        return out;
    int exponent = (int)floor(log10(fabs(value)));
    numeral with_power;
    snprintf(with_power.text, sizeof with_power.text, "%.3ge%d", value / pow(10, exponent),
             exponent);
    return strtod(with_power.text, NULL) == value ? with_power : out;
}

numeral brief(double value)
{
    numeral out = {"-"};
    if (fabs(value) >= 1000 && fabs(value) < 1e9)
        snprintf(out.text, sizeof out.text, "%.0f", value);
    else if (!isnan(value))
        snprintf(out.text, sizeof out.text, "%.4g", value);
    return out;
}

/* Of the first digit, once the value is rounded to so many. */
static int leading_place(double value, int digits, char *first)
{
    char text[32];
    snprintf(text, sizeof text, "%.*e", digits - 1, fabs(value));
    *first = text[0];
    return (int)strtol(strchr(text, 'e') + 1, NULL, 10);
}

/* value / 10^exponent, to the digit that stands for 10^place in the value. */
static numeral to_place(double value, int place, int exponent)
{
    numeral out;
    double units = round(value / pow(10, place)) + 0.0; /* the sum turns -0 into 0 */
    snprintf(out.text, sizeof out.text, "%.*f", place < exponent ? exponent - place : 0,
             units * pow(10, place - exponent));
    return out;
}

rounded_mean round_to_interval(double mean, double interval)
{
    enum {
        MOST_DIGITS = 15,
        LEAST_PLAIN_PLACE = -4,
        MOST_PLAIN_PLACE = 8
    };
    rounded_mean out = {.mean = brief(mean)};
    if (isfinite(mean) && interval == 0)
        snprintf(out.mean.text, sizeof out.mean.text,
                 fabs(mean) >= 1e5 && fabs(mean) < 1e15 ? "%.0f" : "%.6g", mean + 0.0);
    if (!isfinite(mean) || !isfinite(interval) || interval < 1e-290)
        return out;
    char first;
    int place = leading_place(interval, 1, &first);
    place -= first == '1';
    int top = leading_place(fmax(fabs(mean), interval), MOST_DIGITS, &first);
    if (top - place >= MOST_DIGITS)
        return round_to_interval(mean, 0);
    out.exponent = top < LEAST_PLAIN_PLACE || top > MOST_PLAIN_PLACE ? top : 0;
    out.mean = to_place(mean, place, out.exponent);
    out.interval = to_place(interval, place, out.exponent);
    return out;
}

mean_text with_interval(double mean, double interval, const char *sign)
{
    rounded_mean parts = round_to_interval(mean, interval);
    mean_text out;
    if (parts.exponent)
        snprintf(out.text, sizeof out.text, "(%s%s%s)e%d", parts.mean.text, sign,
                 parts.interval.text, parts.exponent);
    else
        snprintf(out.text, sizeof out.text, "%s%s%s", parts.mean.text,
                 parts.interval.text[0] ? sign : "", parts.interval.text);
    return out;
}

bool parse_real(const char *text, double *value)
{
    char *end;
    *value = strtod(text, &end);
    return end != text && *end == '\0' && isfinite(*value) &&
           strspn(text, "0123456789+-.eE") == strlen(text);
}

bool parse_fraction(const char *text, double *value)
{
    char *copy = format_text("%s", text), *below = copy;
    double divisor = 1;
    bool parsed = parse_real(strsep(&below, "/"), value) && (!below || parse_real(below, &divisor));
    free(copy);
    *value /= divisor;
    return parsed && isfinite(*value);
}

bool has_suffix(const char *name, const char *suffix)
{
    size_t length = strlen(name), wanted = strlen(suffix);
    return length >= wanted && strcasecmp(name + length - wanted, suffix) == 0;
}

bool names_a_format(const char *path)
{
    static const char *const suffixes[] = {".json", ".jsonl", ".csv", ".tsv", ".txt", ".tex",
                                           ".xls",  ".xlsx",  ".mat", ".npy", ".npz", ".h5",
                                           ".hdf5", ".html",  ".pdf", ".png", ".svg", ".eps"};
    for (int i = 0; i < LENGTH(suffixes); i++)
        if (has_suffix(path, suffixes[i]))
            return true;
    return false;
}

void print_wrapped(const char *text, int indent)
{
    for (int column = indent; *text; text += *text == ' ') {
        int length = (int)strcspn(text, " "), width = 0;
        /* "n = 4" and "2 ± 1" stay on one line. */
        const char *sign = strncmp(text + length, " = ", 3) == 0 ? " = " : " ± ";
        int gap = (int)strlen(sign);
        if (strncmp(text + length, sign, gap) == 0)
            length += gap + (int)strcspn(text + length + gap, " ");
        for (int i = 0; i < length; i++)
            width += (text[i] & 0xc0) != 0x80;
        if (column > indent && column + 1 + width > TERMINAL_WIDTH)
            column = printf("\n%*s", indent, "") - 1;
        printf("%s%.*s", column > indent ? " " : "", length, text);
        column += (column > indent) + width;
        text += length;
    }
    putchar('\n');
}

int find_name(const char *const *names, const char *name)
{
    for (int i = 0; names[i]; i++)
        if (strcmp(names[i], name) == 0)
            return i;
    return -1;
}

const char *joint(size_t index, size_t count)
{
    return index == 0 ? "" : index + 1 < count ? ", " : " and ";
}
