#include "analysis/rows/tables.h"

#include "results/fields.h"
#include "support/scoped.h"
#include "support/text.h"

#include <string.h>

enum {
    BLOCK = 1 << 16,
    POINT_DEPTH = 3
};

/* Stands for every table that was not read, and is known by its address. */
static json_t *unread_table;

typedef struct {
    table_choice chosen;
    buffer kept;
    buffer name;   /* the last string at the top of the document */
    buffer unread; /* names, end to end */
    long depth;
    size_t comma; /* in `kept`, before the member that is being read; 0 for the first of a row */
    bool in_object, in_string, escaped, skipping;
    bool thinning, dropping; /* within points that keep only their means; within what they lose */
    /* A row is parsed as soon as it ends, and a 0 takes its place in the text. */
    json_t *parsed;   /* the rows under the name of their table; NULL to parse the text whole */
    json_t *counts;   /* of the rows that each of those tables had in the file */
    buffer table;     /* the name of the table that is being read; empty outside one */
    size_t row_start; /* in `kept` */
    bool is_malformed;
} sieve;

static void sieve_clear(sieve *text)
{
    buffer_clear(&text->kept);
    buffer_clear(&text->name);
    buffer_clear(&text->unread);
    buffer_clear(&text->table);
    json_decref(text->parsed);
    json_decref(text->counts);
}

/* Only the parser can tell what a name with an escape spells, so its table is read. */
static bool is_chosen(table_choice chosen, const buffer *name)
{
    return name->length == 0 || strcmp(name->data, "points") == 0 || strchr(name->data, '\\') ||
           (find_name(chosen.names, name->data) >= 0) != chosen.all_but;
}

/* Whether the text so far ends with the name of a statistic of spread. */
static bool ends_in_spread(const buffer *kept)
{
    static const char *const endings[] = {"_sd\"", "_p50\"", "_p99\"", "_max\""};
    for (int i = 0; i < LENGTH(endings); i++) {
        size_t length = strlen(endings[i]);
        if (kept->length > length &&
            memcmp(kept->data + kept->length - length, endings[i], length) == 0)
            return true;
    }
    return false;
}

/* Takes the bytes between the strings of a point. A member is dropped with the comma before it. */
static void thin_point(sieve *text, char byte)
{
    if (byte == ',' || byte == '}') {
        text->dropping = false;
        text->comma = byte == ',' ? text->kept.length : 0;
    } else if (byte == ':' && text->comma > 0 && ends_in_spread(&text->kept)) {
        text->dropping = true;
        text->kept.length = text->comma;
    }
}

static void add_chosen_row(table_choice chosen, const char *table, json_t *rows, json_t *row)
{
    if (chosen.add_row)
        chosen.add_row(table, rows, row);
    else
        json_array_append(rows, row);
}

static void parse_row(sieve *text)
{
    const char *table = text->table.data;
    json_auto_t *row =
        json_loadb(text->kept.data + text->row_start, text->kept.length - text->row_start,
                   JSON_REJECT_DUPLICATES, NULL);
    if (!json_object_get(text->parsed, table)) {
        json_object_set_new(text->parsed, table, json_array());
        json_object_set_new(text->counts, table, json_integer(0));
    }
    json_t *count = json_object_get(text->counts, table);
    text->is_malformed |= !row || !count;
    if (row && count) {
        json_integer_set(count, json_integer_value(count) + 1);
        add_chosen_row(text->chosen, table, json_object_get(text->parsed, table), row);
    }
    text->kept.length = text->row_start;
    text->kept.data[text->kept.length++] = '0';
}

/* Follows a byte that was kept. `depth` is that before it. */
static void watch_rows(sieve *text, char byte, long depth)
{
    if (depth == 1 && text->depth == 2) {
        text->table.length = 0;
        if (byte == '[' && text->in_object && text->name.length > 0)
            buffer_add(&text->table, text->name.data, text->name.length);
    } else if (depth == 2 && text->depth == POINT_DEPTH) {
        text->row_start = text->kept.length - 1;
    } else if (depth == POINT_DEPTH && text->depth == 2 && text->table.length > 0) {
        parse_row(text);
    }
}

/* The line ends of a skipped table stay, so that an error after it names the right line. */
static bool keeps(sieve *text, char byte)
{
    if (text->thinning && text->depth == POINT_DEPTH && !text->in_string)
        thin_point(text, byte);
    if (text->in_string) {
        text->in_string = text->escaped || byte != '"';
        text->escaped = !text->escaped && byte == '\\';
        if (text->in_string && text->depth == 1)
            buffer_add(&text->name, &byte, 1);
    } else if (byte == '"') {
        text->in_string = true;
        text->name.length = 0;
    } else if (byte == '{' || byte == '[') {
        text->in_object |= text->depth == 0 && byte == '{';
        if (text->depth == 1)
            text->thinning = text->chosen.means_only && text->name.length > 0 &&
                             strcmp(text->name.data, "points") == 0;
        if (++text->depth == 2 && byte == '[' && text->in_object &&
            !is_chosen(text->chosen, &text->name)) {
            buffer_add(&text->unread, text->name.data, strlen(text->name.data) + 1);
            text->skipping = true;
            return true;
        }
    } else if (byte == '}' || byte == ']') {
        text->skipping &= --text->depth > 1;
    }
    return !(text->skipping || text->dropping) || byte == '\n';
}

static bool read_through(sieve *text, const input *in, fault *why)
{
    char block[BLOCK];
    buffer_text(&text->kept, "");
    for (uint64_t done = 0; done < in->size && !text->is_malformed; done += BLOCK) {
        size_t count = in->size - done < BLOCK ? in->size - done : BLOCK;
        if (!input_read(in, done, block, count, why))
            return false;
        buffer_extend(&text->kept, count);
        text->kept.length -= count;
        for (size_t i = 0; i < count; i++) {
            long depth = text->depth;
            if (!keeps(text, block[i]))
                continue;
            text->kept.data[text->kept.length++] = block[i];
            if (text->parsed && depth != text->depth)
                watch_rows(text, block[i], depth);
        }
        if (text->kept.length > INT32_MAX)
            return FAIL(why, "the tables to be read are larger than 2 GiB");
    }
    return true;
}

/* False if a table has more in it than the rows that were parsed, or goes by another name. */
static bool put_parsed_rows(json_t *document, const sieve *text)
{
    FOR_EACH_MEMBER (name, rows, text->parsed) {
        if ((json_int_t)json_array_size(json_object_get(document, name)) !=
            json_integer_value(json_object_get(text->counts, name)))
            return false;
        json_object_set(document, name, rows);
    }
    return true;
}

static void add_rows_anew(json_t *document, table_choice chosen)
{
    FOR_EACH_MEMBER (name, table, document) {
        json_auto_t *rows = json_is_array(table) ? json_copy(table) : NULL;
        json_array_clear(table);
        FOR_EACH_ROW (row, rows)
            add_chosen_row(chosen, name, table, row);
    }
}

/* Row by row, the text of a table is never held. But only the whole text, with nothing thinned,
 * gives the place of an error in the file. */
static json_t *parse_sieved(const input *in, table_choice chosen, bool by_rows, fault *why)
{
    SCOPED(sieve_clear) sieve text = {.chosen = chosen};
    text.chosen.means_only &= by_rows;
    text.parsed = by_rows ? json_object() : NULL;
    text.counts = by_rows ? json_object() : NULL;
    if (!read_through(&text, in, why))
        return NULL;
    json_t *document =
        text.is_malformed ? NULL : json_parse(text.kept.data, text.kept.length, 0, why);
    if (by_rows && !(document && put_parsed_rows(document, &text))) {
        json_decref(document);
        return parse_sieved(in, chosen, false, why);
    }
    if (!by_rows)
        add_rows_anew(document, chosen);
    unread_table = unread_table ? unread_table : json_array();
    for (size_t at = 0; at < text.unread.length; at += strlen(text.unread.data + at) + 1)
        json_object_set(document, text.unread.data + at, unread_table);
    return document;
}

json_t *parse_tables(const input *in, table_choice chosen, fault *why)
{
    return parse_sieved(in, chosen, true, why);
}

const json_t *table_of(const json_t *document, const char *name)
{
    const json_t *table = get_field(document, name);
    if (table && table == unread_table) {
        fflush(stdout);
        say("a fault in lllbench: it asks for the table \"%s\", which it chose not to load", name);
        quick_exit(EXIT_TROUBLE);
    }
    return table;
}
