/* jansson, with its traps closed: NaN is null, any name is text, and 0.99 stays 0.99. */
#ifndef SUPPORT_JSON_H
#define SUPPORT_JSON_H

#include "support/buffer.h"
#include "support/fault.h"
#include "support/json_loops.h"

#include <jansson.h>

enum {
    RESULT_SCHEMA = 1
};

/* null unless the value is finite. */
json_t *json_measure(double value);
/* The same for a whole number. */
json_t *json_count(double value);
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

/* On one line. */
void json_append(buffer *out, const json_t *value);
void json_append_real(buffer *out, double value);
/* An object with one member, and one row of each table, to a line. */
void json_append_document(buffer *out, const json_t *document);

/* Rows that are too many to keep are written as they come, on one line each. These add a member to
 * the object that is open at the end of `out`; with a NULL key, an element to the open array.
 * A key is the program's own, and is not escaped. */
void json_write_null(buffer *out, const char *key);
void json_write_real(buffer *out, const char *key, double value);
/* null for UINT64_MAX. */
void json_write_count(buffer *out, const char *key, uint64_t value);
void json_write_flag(buffer *out, const char *key, bool value);
void json_write_text(buffer *out, const char *key, const char *text);
/* All the members of an object. */
void json_write_members(buffer *out, const json_t *object);
/* What these functions have written into a buffer of its own. */
void json_write_written(buffer *out, const buffer *members);
/* The bracket is { or [, and then } or ]. */
void json_open(buffer *out, const char *key, char bracket);
void json_close(buffer *out, char bracket);

/* A document whose last table is written row by row. `out` may be emptied between any two rows. */
void json_open_document(buffer *out, const json_t *head, const char *table);
void json_open_row(buffer *out, bool is_first);
void json_close_document(buffer *out);

/* NULL with the line and column on an error. A byte-order mark is allowed. */
json_t *json_parse(const char *text, size_t length, size_t flags, fault *why);

#endif
