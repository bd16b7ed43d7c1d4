#include "results/fields.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

json_t *get_field(const json_t *object, const char *key)
{
    json_t *value = json_object_get(object, key);
    if (!value && !json_object_get(known_fields(), key)) {
        fflush(stdout);
        say("a fault in lllbench: it asks for the field \"%s\", which results/schema.json lacks",
            key);
        quick_exit(EXIT_TROUBLE);
    }
    return value;
}

double get_real(const json_t *object, const char *key)
{
    const json_t *value = get_field(object, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

double get_statistic(const json_t *object, const char *name, const char *suffix)
{
    char key[128];
    snprintf(key, sizeof key, "%s_%s", name, suffix);
    return get_real(object, key);
}

const char *get_text(const json_t *object, const char *key)
{
    const char *text = json_string_value(get_field(object, key));
    return text ? text : "";
}

bool get_flag(const json_t *object, const char *key)
{
    return json_is_true(get_field(object, key));
}

bool text_is(const json_t *object, const char *key, const char *text)
{
    return strcmp(get_text(object, key), text) == 0;
}
