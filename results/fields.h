/* Fields read by name. A file of an earlier release may lack one, which then reads as null. But a
 * name that no result can have is a slip in this program, and ends it. */
#ifndef RESULTS_FIELDS_H
#define RESULTS_FIELDS_H

#include "support/json.h"

/* An object with a member for each name in results/schema.json, each parameter, and each statistic
 * of a count. */
const json_t *known_fields(void);

/* NULL for a field that is absent. A key that a file or the user gave needs json_object_get. */
json_t *get_field(const json_t *object, const char *key);

/* NaN, "" or false for a field that is absent or of another type. */
double get_real(const json_t *object, const char *key);
double get_statistic(const json_t *object, const char *name, const char *suffix);
const char *get_text(const json_t *object, const char *key);
bool get_flag(const json_t *object, const char *key);
bool text_is(const json_t *object, const char *key, const char *text);

#endif
