#include "analysis/rows/trial_rows.h"

#include "support/json.h"
#include "support/scoped.h"

#include <errno.h>
#include <string.h>

enum {
    LONGEST_FIRST_ROW = 1 << 14
};

bool holds_trial_rows(const input *in)
{
    char line[LONGEST_FIRST_ROW];
    fault ignored;
    json_auto_t *row = fseek(in->stream, 0, SEEK_SET) == 0 && fgets(line, sizeof line, in->stream)
                           ? json_parse(line, strlen(line), 0, &ignored)
                           : NULL;
    return json_object_get(row, "trial") && !json_object_get(row, "schema");
}

bool visit_trial_rows(const input *in, const char *path, row_visitor *visit, void *context,
                      fault *why)
{
    SCOPED(free_text) char *line = NULL;
    size_t capacity = 0, number = 0;
    bool sound = fseek(in->stream, 0, SEEK_SET) == 0, readable = sound;
    for (ssize_t length; sound && (length = getline(&line, &capacity, in->stream)) > 0;) {
        number++;
        if (line[strspn(line, " \r\n")] == '\0')
            continue;
        json_auto_t *row = json_parse(line, length, 0, why);
        sound = json_is_object(row)
                    ? visit(context, row, why)
                    : FAIL(why, "%s: line %zu is not a whole row of --trials-out", path, number);
    }
    if (!input_is_unchanged(in, why))
        return FAIL_AT(why, "%s", path);
    return readable && !ferror(in->stream) ? sound
                                           : FAIL(why, "cannot read %s: %s", path, strerror(errno));
}
