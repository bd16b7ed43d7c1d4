#include "harness/jobs/user_counts.h"

#include "support/scoped.h"
#include "support/text.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#define SEPARATORS ",; \t\""
/* Doubles hold every whole number up to this. */
#define LARGEST_COUNT 0x1p53

enum {
    FINGERPRINT = COUNT_KINDS
};

static const char *column_name(int kind)
{
    return kind == FINGERPRINT ? "fingerprint" : count_name(kind);
}

static bool add_column(user_counts *table, const char *name, fault *why)
{
    int kind = 0;
    while (kind <= FINGERPRINT && strcasecmp(column_name(kind), name) != 0)
        kind++;
    for (int c = 0; c < table->columns; c++)
        if (table->kind[c] == kind)
            return FAIL(why, "there are two columns '%s'", name);
    if (kind <= FINGERPRINT) {
        table->kind[table->columns++] = kind;
        return true;
    }
    SCOPED(buffer_clear) buffer names = {0};
    for (kind = 0; kind <= FINGERPRINT; kind++)
        buffer_format(&names, "%s%s", kind ? ", " : "", column_name(kind));
    return FAIL(why, "'%.40s' is no count; the first line must name the columns, from %s", name,
                names.data);
}

/* NumPy's savetxt starts the line of names with '#'. */
static bool read_names(user_counts *table, char *line, fault *why)
{
    for (const char *name; (name = strsep(&line, SEPARATORS "#"));)
        if (*name && !add_column(table, name, why))
            return false;
    return true;
}

static bool read_values(user_counts *table, char *line, fault *why)
{
    int found = 0;
    for (const char *text; (text = strsep(&line, SEPARATORS));) {
        double value;
        if (!*text)
            continue;
        bool is_count = found >= table->columns || table->kind[found] != FINGERPRINT;
        if (!parse_real(text, &value) ||
            (is_count && (value < 0 || value > LARGEST_COUNT || value != floor(value))))
            return FAIL(why, "'%.40s' is not a %s", text,
                        is_count ? "whole number from 0 to 2^53" : "finite number");
        buffer_add(&table->values, &value, sizeof value);
        found++;
    }
    table->rows += found > 0;
    return found == 0 || found == table->columns ||
           FAIL(why, "it has %d numbers for %d columns", found, table->columns);
}

bool user_counts_parse(user_counts *table, char *text, fault *why)
{
    uint64_t number = 1;
    const char *line_end = strchr(text, '\n') ? "\n" : "\r";
    for (char *line; (line = strsep(&text, line_end)); number++)
        if (!(table->columns == 0 ? read_names : read_values)(table, line, why))
            return FAIL_AT(why, "line %" PRIu64, number);
    return true;
}

static double value_at(const user_counts *table, uint64_t row, int column)
{
    return ((const double *)table->values.data)[row * table->columns + column];
}

double user_counts_fingerprint(const user_counts *table, uint64_t row)
{
    for (int c = 0; c < table->columns; c++)
        if (table->kind[c] == FINGERPRINT)
            return value_at(table, row, c);
    return NAN;
}

count_record user_counts_at(const user_counts *table, uint64_t row)
{
    count_record record = {0};
    for (int kind = 0; kind < COUNT_KINDS; kind++)
        record.counts[kind] = UNKNOWN_COUNT;
    for (int c = 0; c < table->columns; c++)
        if (table->kind[c] != FINGERPRINT)
            record.counts[table->kind[c]] = (uint64_t)value_at(table, row, c);
    return record;
}
