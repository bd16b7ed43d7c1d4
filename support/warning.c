#include "support/warning.h"

#include "support/fault.h"
#include "support/json.h"

static bool silent;

void silence_warnings(void)
{
    silent = true;
}

json_t *raised_warnings(void)
{
    static json_t *texts;
    texts = texts ? texts : json_array();
    return texts;
}

void raise_warning(const char *format, ...)
{
    fault line;
    FORMAT_ARGUMENTS(line.text, format);
    json_auto_t *text = json_text(line.text);
    FOR_EACH_ROW (earlier, raised_warnings())
        if (json_equal(earlier, text))
            return;
    json_array_append(raised_warnings(), text);
    if (!silent)
        say("warning: %s", line.text);
}
