#include "analysis/export/source.h"

#include "analysis/rows/results.h"
#include "support/decode.h"
#include "support/output.h"
#include "support/scoped.h"
#include "support/spelling.h"

static bool reject_table(const row_source *source, fault *why)
{
    SCOPED(buffer_clear) buffer names = {0};
    FOR_EACH_MEMBER (key, value, source->document)
        if (json_is_array(value))
            buffer_format(&names, " %s", key);
    fault_set(why, "%s: --table: '%.100s' is not allowed; use one of this file's:%s", source->path,
              source->table, names.data);
    return suggest_name(why, source->table, names.data);
}

bool row_source_open(row_source *source, const char *path, const char *table, fault *why)
{
    *source = (row_source){.path = path, .table = table ? table : "points"};
    protect_input(path);
    if (!input_open_text(&source->in, path, why))
        return FAIL_AT(why, "%s", path);
    if (holds_trial_rows(&source->in))
        return !table ||
               FAIL(why, "--table: %s holds the rows of --trials-out, and no other", path);
    source->document = read_result(&source->in, path, ONLY_TABLES(source->table), why);
    return source->document && (json_is_array(json_object_get(source->document, source->table)) ||
                                reject_table(source, why));
}

bool row_source_visit(const row_source *source, row_visitor *visit, void *context, fault *why)
{
    if (!source->document)
        return visit_trial_rows(&source->in, source->path, visit, context, why);
    const json_t *rows = json_object_get(source->document, source->table);
    FOR_EACH_ROW (row, rows)
        if (!visit(context, row, why))
            return false;
    return true;
}

void row_source_clear(row_source *source)
{
    json_decref(source->document);
    input_clear(&source->in);
}
