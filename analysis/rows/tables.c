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
} sieve;

static void sieve_clear(sieve *text)
{
    buffer_clear(&text->kept);
    buffer_clear(&text->name);
    buffer_clear(&text->unread);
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

json_t *parse_tables(const input *in, table_choice chosen, fault *why)
{
    SCOPED(sieve_clear) sieve text = {.chosen = chosen};
    char block[BLOCK];
    buffer_text(&text.kept, "");
    for (uint64_t done = 0; done < in->size; done += BLOCK) {
        size_t count = in->size - done < BLOCK ? in->size - done : BLOCK;
        if (!input_read(in, done, block, count, why))
            return NULL;
        buffer_extend(&text.kept, count);
        text.kept.length -= count;
        for (size_t i = 0; i < count; i++)
            if (keeps(&text, block[i]))
                text.kept.data[text.kept.length++] = block[i];
        if (text.kept.length > INT32_MAX)
            return fault_set(why, "the tables to be read are larger than 2 GiB"), NULL;
    }
    json_t *document = json_parse(text.kept.data, text.kept.length, 0, why);
    /* The error must name its place in the file, and not in what was kept. */
    if (!document && chosen.means_only)
        return parse_tables(in, (table_choice){chosen.names, chosen.all_but, false}, why);
    unread_table = unread_table ? unread_table : json_array();
    for (size_t at = 0; at < text.unread.length; at += strlen(text.unread.data + at) + 1)
        json_object_set(document, text.unread.data + at, unread_table);
    return document;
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
