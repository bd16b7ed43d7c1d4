#include "harness/channels/files/arrays/part_names.h"

#include "support/memory.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* What follows `prefix` at the start of `text`, or NULL. */
static const char *after(const char *text, const char *prefix)
{
    return strncasecmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

bool names_pair(const char *real, const char *imaginary)
{
    static const char *const pairs[][2] = {
        {"re", "im"},   {"real", "imag"}, {"real", "im"}, {"real", "imaginary"},
        {"re", "imag"}, {"r", "i"},       {"i", "q"}};
    while (*real && tolower((unsigned char)*real) == tolower((unsigned char)*imaginary))
        real++, imaginary++;
    for (int i = 0; i < LENGTH(pairs); i++) {
        const char *rest = after(real, pairs[i][0]), *other = after(imaginary, pairs[i][1]);
        if (rest && other && strcasecmp(rest, other) == 0)
            return true;
    }
    return false;
}

bool is_real_name(const char *name)
{
    return strcasecmp(name, "re") == 0 || strcasecmp(name, "real") == 0;
}

bool is_imaginary_name(const char *name)
{
    return strcasecmp(name, "im") == 0 || strcasecmp(name, "imag") == 0 ||
           strcasecmp(name, "imaginary") == 0;
}
