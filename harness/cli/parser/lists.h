/* Lists on the command line: commas, and MATLAB's first:last and first:step:last. An item that
 * comes twice is kept once. */
#ifndef HARNESS_CLI_PARSER_LISTS_H
#define HARNESS_CLI_PARSER_LISTS_H

#include "harness/cli/parser/options.h"

enum {
    LONGEST_LIST = 1024
};

typedef struct {
    int count;
    double item[LONGEST_LIST];
} list;

typedef struct {
    double least, most;
    bool whole;
    const char *allowed;      /* in words; NULL for just the range, or just the names */
    const char *const *names; /* may be NULL; name i becomes the item -1 - i */
} list_rule;

/* With names and no range of numbers, "all" is every name. No value is an empty list. */
bool option_list(const arguments *args, option id, const list_rule *rule, list *out, fault *why);

/* A list of signal-to-noise ratios in dB. */
bool option_snrs(const arguments *args, option id, list *out, fault *why);

static inline int name_in(double item)
{
    return (int)(-1 - item);
}

#endif
