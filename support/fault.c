#include "support/fault.h"

#include "support/scoped.h"
#include "support/text.h"

void fault_set(fault *why, const char *format, ...)
{
    FORMAT_ARGUMENTS(why->text, format);
}

void fault_place(fault *why, const char *format, ...)
{
    fault cause = *why;
    char place[sizeof why->text / 2];
    FORMAT_ARGUMENTS(place, format);
    fault_set(why, "%s: %s", place, cause.text);
}

void say(const char *format, ...)
{
    fault line;
    FORMAT_ARGUMENTS(line.text, format);
    SCOPED(free_text) char *shown = printable(line.text);
    fprintf(stderr, "lllbench: %s\n", shown);
}
