/* The options of all commands, as typed. */
#ifndef HARNESS_CLI_PARSER_OPTIONS_H
#define HARNESS_CLI_PARSER_OPTIONS_H

#include "results/parameters.h"
#include "support/fault.h"
#include "support/scoped.h"

#include <stdint.h>

#define PARAMETER_OPTION(id, ...) OPT_##id,

/* The parameters of a point come first, under their own indices. */
typedef enum {
    POINT_PARAMETERS(PARAMETER_OPTION, PARAMETER_OPTION)
#define OPTION PARAMETER_OPTION
#include "harness/cli/parser/options.inc"
#undef OPTION
    OPTION_COUNT
} option;

typedef struct {
    const char *name;
    const char *argument; /* NULL for a flag */
    const char *help;
} option_spec;

extern const option_spec option_specs[OPTION_COUNT];

/* A command's use of an option. A list of them ends with OPTION_COUNT. */
typedef struct {
    option id;
    const char *fallback; /* the default, as it would be typed; may be NULL */
    const char *help;     /* in place of the general one; may be NULL */
} option_use;

enum {
    MOST_OPERANDS = 64
};

typedef struct command command;
struct checkpoint;

typedef struct {
    const command *verb;
    const char *value[OPTION_COUNT]; /* typed, or the default, or NULL; "" for a flag that is set */
    bool given[OPTION_COUNT];
    char *joined[OPTION_COUNT]; /* owns the value of a list that was given in several parts */
    const char *operand[MOST_OPERANDS];
    int argc;
    char **argv;
    /* For a run that an earlier release began. The first is that of `study_options`. */
    void (*upgrade)(struct checkpoint *state, const json_t *parameters, const void *subject);
    bool keeps_repeats, ignores_bands, guards_on_mu_alone;
} arguments;

struct command {
    const char *name, *operands, *summary, *details, *examples;
    int operand_count;
    bool takes_more_operands;
    const option_use *options;
    /* Returns the exit status, with `why` set if that is EXIT_TROUBLE. */
    int (*run)(const arguments *args, fault *why);
    bool runs_on_ranks;
    /* Where a LIST is one value for this command: in every parameter of a point, or in some. */
    bool one_point, one_value[OPTION_COUNT];
};

/* What the help calls the option's value; NULL for a flag. */
const char *option_argument(const command *verb, option id);

/* Names must be given whole, so that a later option cannot change what a command line means.
 * Clear the arguments whether or not this succeeds. */
bool parse_arguments(const command *verb, int argc, char **argv, arguments *args, fault *why);
void arguments_clear(arguments *args);

/* "--NAME: 'TEXT' is not allowed; use ALLOWED". Always false. */
bool reject_value(fault *why, option id, const char *text, const char *allowed, ...) PRINTF_LIKE(4);
/* The same with the nearest of the names. If `allowed` is NULL, it is all of them: "a, b or c". */
bool reject_choice(fault *why, option id, const char *text, const char *const *names,
                   const char *allowed);

/* These leave `out` alone if the option has no value. A whole number may be written as 1e6. */
bool parse_whole(const char *text, uint64_t least, uint64_t most, uint64_t *out);
bool option_whole(const arguments *args, option id, uint64_t least, uint64_t most, uint64_t *out,
                  fault *why);
bool option_int(const arguments *args, option id, int least, int most, int *out, fault *why);
bool option_real(const arguments *args, option id, double least, double most, double *out,
                 fault *why);
bool option_choice(const arguments *args, option id, const char *const *names, int *out,
                   fault *why);

#endif
