#include "support/fault.h"

#include "support/scoped.h"
#include "support/text.h"

#include <stdarg.h>
#include <stdio.h>

void fault_set(fault *why, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(why->text, sizeof why->text, format, arguments);
    va_end(arguments);
}

void fault_place(fault *why, const char *format, ...)
{
    fault cause = *why;
    char place[sizeof why->text / 2];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(place, sizeof place, format, arguments);
    va_end(arguments);
    fault_set(why, "%s: %s", place, cause.text);
}

void say(const char *format, ...)
{
    fault line;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line.text, sizeof line.text, format, arguments);
    va_end(arguments);
    SCOPED(free_text) char *shown = printable(line.text);
    fprintf(stderr, "lllbench: %s\n", shown);
}
