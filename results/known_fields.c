/* The names that a field can have. Each is written down once: in the schema, or in its table. */
#include "counters/counts.h"
#include "results/fields.h"
#include "results/parameters.h"
#include "support/json_loops.h"

#include <pthread.h>

/* The text of results/schema.json, which mk/build.mk compiles. */
extern const char result_schema[];

static json_t *known;

static void note_fields(json_t *schema)
{
    json_object_update(known, json_object_get(schema, "properties"));
    FOR_EACH_ROW (member, json_object_get(schema, "required"))
        json_object_set(known, json_string_value(member), json_true());
    FOR_EACH_VALUE (member, schema)
        note_fields(member);
    FOR_EACH_ROW (member, schema)
        note_fields(member);
}

static void read_schema(void)
{
    static const char *const statistics[] = {"mean", "sd", "ci95", "p50", "p99", "max"};
    json_auto_t *schema = json_loads(result_schema, 0, NULL);
    known = json_object();
    note_fields(schema);
    for (int p = 0; p < PARAMETER_KINDS; p++)
        put_flag(known, parameter_table[p].key, true);
    for (int kind = 0; kind < COUNT_KINDS; kind++)
        for (int s = 0; s < LENGTH(statistics); s++)
            put_statistic(known, count_name(kind), statistics[s], json_true());
}

const json_t *known_fields(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, read_schema);
    return known;
}
