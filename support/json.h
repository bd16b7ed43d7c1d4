/* jansson, with its traps closed: NaN is null, any name is text, and 0.99 stays 0.99. */
#ifndef SUPPORT_JSON_H
#define SUPPORT_JSON_H

#include "support/buffer.h"
#include "support/fault.h"

#include <jansson.h>

enum {
    RESULT_SCHEMA = 1
};

/* null unless the value is finite. */
json_t *json_measure(double value);
/* null for NULL. */
json_t *json_text(const char *text);

/* Sixteen hexadecimal digits, as text. */
json_t *json_hash(uint64_t hash);

void put_real(json_t *object, const char *key, double value);
void put_integer(json_t *object, const char *key, uint64_t value);
void put_text(json_t *object, const char *key, const char *text);
void put_flag(json_t *object, const char *key, bool value);
/* Under the key NAME_SUFFIX. */
void put_statistic(json_t *object, const char *name, const char *suffix, json_t *value);
/* Adds an empty row to an array and returns it. */
json_t *add_row(json_t *array);

/* For the first members of many rows: they are kept once, as text, and written with each row. */
json_t *json_shared_members(const json_t *object);
void put_shared_members(json_t *row, json_t *shared);

/* NaN, "" or false for a key that is absent or of another type. */
double get_real(const json_t *object, const char *key);
double get_statistic(const json_t *object, const char *name, const char *suffix);
const char *get_text(const json_t *object, const char *key);
bool get_flag(const json_t *object, const char *key);
bool text_is(const json_t *object, const char *key, const char *text);

/* On one line. */
void json_append(buffer *out, const json_t *value);
void json_append_real(buffer *out, double value);
/* An object with one member, and one row of each table, to a line. */
void json_append_document(buffer *out, const json_t *document);

/* NULL with the line and column on an error. A byte-order mark is allowed. */
json_t *json_parse(const char *text, size_t length, size_t flags, fault *why);

#endif
