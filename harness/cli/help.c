/* --help and the manual page, both from the tables of commands and options. */
#include "harness/cli/commands.h"
#include "harness/cli/parser/request.h"
#include "kernels/clll.h"
#include "support/text.h"

#include <string.h>

enum {
    HELP_COLUMN = 26
};

static const char purpose[] = "measure what LLL lattice reduction costs in MIMO communications";
static const char conventions[] =
    "A LIST takes commas and ranges: 2,4,8:8:64; given twice, it adds up. Columns are the basis "
    "vectors. Exit status: 0 done; 1 a check failed or a basis was refused; 2 bad usage, or a file "
    "that cannot be read or written.";

static char *option_heading(const command *verb, const option_use *use)
{
    const option_spec *spec = &option_specs[use->id];
    const char *argument = option_argument(verb, use->id);
    return format_text("%s--%s%s%s", use->id == OPT_OUTPUT ? "-o, " : "", spec->name,
                       argument ? " " : "", argument ? argument : "");
}

static char *option_text(const option_use *use)
{
    const char *help = use->help ? use->help : option_specs[use->id].help;
    return use->fallback ? format_text("%s (default: %s)", help, use->fallback)
                         : format_text("%s", help);
}

void print_overview(void)
{
    printf("lllbench: %s\n\nUsage: lllbench COMMAND [options]\n\n", purpose);
    for (int i = 0; command_at(i); i++)
        printf("  %-9s %s\n", command_at(i)->name, command_at(i)->summary);
    printf("\nExample:\n  lllbench sweep --algorithm lll,effective --n 2:2:16 -o sweep.json\n"
           "  lllbench check sweep.json\n\n'lllbench COMMAND --help' gives its options and "
           "examples.\n");
    print_wrapped(conventions, 0);
}

void print_help(const command *verb)
{
    printf("Usage: lllbench %s%s%s [options]\n\n", verb->name, *verb->operands ? " " : "",
           verb->operands);
    print_wrapped(verb->details, 0);
    for (const option_use *use = verb->options; use->id != OPTION_COUNT; use++) {
        SCOPED(free_text) char *heading = option_heading(verb, use), *text = option_text(use);
        printf("%s  %-*s", use == verb->options ? "\n" : "", HELP_COLUMN - 2, heading);
        if (strlen(heading) > HELP_COLUMN - 3)
            printf("\n%*s", HELP_COLUMN, "");
        print_wrapped(text, HELP_COLUMN);
    }
    printf("\nExamples:\n%s", verb->examples);
}

static void print_roff(const char *request_line, const char *text)
{
    printf("%s\n\\&", request_line);
    for (; *text; text++)
        fputs(*text == '-'    ? "\\-"
              : *text == '\\' ? "\\e"
              : *text == '\'' ? "\\(aq"
                              : (char[]){*text, '\0'},
              stdout);
    fputs(text[-1] == '\n' ? "" : "\n", stdout);
}

static int run(const arguments *args, fault *why)
{
    (void)args, (void)why;
    printf(".TH LLLBENCH 1 \"\" \"lllbench %s\"\n.nh\n.ad l\n.SH NAME\nlllbench \\- %s\n",
           CLLL_VERSION, purpose);
    print_roff(".SH SYNOPSIS", "lllbench COMMAND [options]");
    print_roff(".SH DESCRIPTION", conventions);
    puts(".SH COMMANDS");
    for (int i = 0; command_at(i); i++) {
        const command *verb = command_at(i);
        printf(".SS %s %s\n", verb->name, verb->operands);
        print_roff(".PP", verb->details);
        for (const option_use *use = verb->options; use->id != OPTION_COUNT; use++) {
            SCOPED(free_text) char *heading = option_heading(verb, use), *text = option_text(use);
            print_roff(".TP\n.B", heading);
            print_roff(".", text);
        }
        print_roff(".PP\n.EX", verb->examples);
        puts(".EE");
    }
    print_roff(".SH ENVIRONMENT\n.TP\n.B PYTHON",
               "The Python with matplotlib that plot and report use.");
    return 0;
}

const command manual_command = {
    .name = "manual",
    .operands = "",
    .summary = "print the manual page",
    .details = "Prints the manual page, in roff.",
    .examples = "  lllbench manual | man -l -\n",
    .options = (const option_use[]){END_OF_OPTIONS},
    .run = run,
};
