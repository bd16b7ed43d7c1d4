#include "analysis/rows/results.h"

#include "counters/counts.h"
#include "results/context_keys.h"
#include "support/decode.h"
#include "support/output.h"
#include "support/scoped.h"
#include "support/text.h"

#include <dirent.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

json_t *last_row(const json_t *rows)
{
    return json_array_get(rows, json_array_size(rows) - 1);
}

size_t count_verdicts(const json_t *document, const char *table, const char *verdict)
{
    size_t count = 0;
    FOR_EACH_ROW (row, table_of(document, table))
        count += text_is(row, "verdict", verdict);
    return count;
}

double trials_in_row(const json_t *point)
{
    return get_flag(point, "importance") ? get_real(point, "plain_trials")
                                         : get_real(point, "trials") - get_real(point, "failures");
}

bool result_is_complete(const json_t *document)
{
    return !json_is_false(json_object_get(document, "complete"));
}

const char *result_command(const json_t *document)
{
    return get_text(json_object_get(document, "context"), "command");
}

static bool need_number(const json_t *row, const char *key, double least, double most, bool or_null,
                        fault *why)
{
    double value = get_real(row, key);
    return (value >= least && value <= most) ||
           (or_null && json_is_null(json_object_get(row, key))) ||
           FAIL(why, "\"%s\" is missing, or not a number from %g to %g", key, least, most);
}

static bool need_whole(const json_t *row, const char *key, double least, double most, fault *why)
{
    return need_number(row, key, least, most, false, why) &&
           (get_real(row, key) == floor(get_real(row, key)) ||
            FAIL(why, "\"%s\" is not a whole number", key));
}

static bool need_text(const json_t *row, const char *key, fault *why)
{
    return *get_text(row, key) || FAIL(why, "\"%s\" is missing, or not text", key);
}

static bool check_keys(const json_t *row, fault *why)
{
    double least_delta = nextafter(text_is(row, "form", "complex") ? 0.5 : 0.25, 1);
    return need_text(row, "algorithm", why) && need_text(row, "ensemble", why) &&
           need_text(row, "form", why) && need_text(row, "basis", why) &&
           need_whole(row, "n", 1, 1e6, why) && need_whole(row, "rows", 1, 1e6, why) &&
           need_number(row, "delta", least_delta, 1, true, why) &&
           need_whole(row, "failures", 0, 1e18, why);
}

static bool check_sweep_point(const json_t *row, fault *why)
{
    bool sound = check_keys(row, why) && need_whole(row, "trials", 1, 1e18, why);
    double passed = trials_in_row(row);
    bool uncounted = text_is(row, "family", "external") || text_is(row, "algorithm", "external");
    /* All the trials that passed may be of one band. */
    bool lacks_interval = passed < 2 || !isnan(get_real(row, "bands"));
    for (int i = 0; sound && i < 2 * COUNT_KINDS; i++) {
        SCOPED(free_text)
        char *key = format_text("%s_%s", count_name(i / 2), i % 2 ? "ci95" : "mean");
        /* A count that came after the first release may be absent, or null after a resumption. */
        bool later = i / 2 > COUNT_FLOPS_SWAP;
        sound = (later && !json_object_get(row, key)) ||
                need_number(row, key, 0, 1e300,
                            later || uncounted || (i % 2 ? lacks_interval : passed < 1), why);
    }
    return sound;
}

static bool check_ber_point(const json_t *row, fault *why)
{
    return check_keys(row, why) && need_text(row, "detector", why) &&
           need_text(row, "label", why) && need_whole(row, "curve", 0, 1e6, why) &&
           need_number(row, "snr_db", -1e3, 1e3, false, why) &&
           need_number(row, "ber", 0, 1, true, why) &&
           need_number(row, "ber_upper", 0, 1, true, why);
}

static bool check_probe_point(const json_t *row, fault *why)
{
    return need_text(row, "quantity", why) && need_text(row, "ensemble", why) &&
           need_whole(row, "n", 1, 1e6, why) && need_whole(row, "trials", 0, 1e18, why) &&
           need_number(row, "mean", -1e300, 1e300, true, why);
}

static bool check_document(const json_t *document, const char *kind, fault *why)
{
    const json_t *points = table_of(document, "points");
    double schema = get_real(document, "schema");
    if (json_object_get(json_array_get(document, 0), "algorithm"))
        return FAIL(why,
                    "not a result of lllbench but an exported table; give the file it is from");
    if (isnan(schema) || !*get_text(document, "kind") || !json_is_array(points))
        return FAIL(why, "not a result of lllbench: it needs \"schema\", \"kind\" and \"points\"");
    if (schema != RESULT_SCHEMA)
        return FAIL(why, "schema %g, and this release reads schema %d", schema, RESULT_SCHEMA);
    if (kind && !text_is(document, "kind", kind))
        return FAIL(why, "a result of %.40s, where one of %s is needed", get_text(document, "kind"),
                    kind);
    FOR_EACH_ROW (row, points) {
        if ((!json_is_object(row) && !FAIL(why, "it is not an object")) ||
            (text_is(document, "kind", "sweep") && !check_sweep_point(row, why)) ||
            (text_is(document, "kind", "probe") && !check_probe_point(row, why)) ||
            (text_is(document, "kind", "ber") && !check_ber_point(row, why)))
            return FAIL_AT(why, "point %zu", row_index);
    }
    return true;
}

/* A file may come from anyone, and its strings go to the terminal. */
static void make_printable(json_t *value)
{
    if (json_is_string(value)) {
        SCOPED(free_text) char *clean = printable(json_string_value(value));
        if (strcmp(clean, json_string_value(value)) != 0)
            json_string_set(value, clean);
    }
    FOR_EACH_VALUE (member, value)
        make_printable(member);
    FOR_EACH_ROW (member, value)
        make_printable(member);
}

static json_t *read_json(const input *in, table_choice tables, fault *why)
{
    json_t *document = parse_tables(in, tables, why);
    make_printable(document);
    return document;
}

static json_t *load_json(const char *path, table_choice tables, fault *why)
{
    input in;
    json_t *document = input_open_text(&in, path, why) ? read_json(&in, tables, why) : NULL;
    input_clear(&in);
    return document;
}

static json_t *checked(json_t *document, const char *path, const char *kind, fault *why)
{
    if (document && check_document(document, kind, why)) {
        add_context_keys(document);
        return document;
    }
    json_decref(document);
    fault_place(why, "%s", path);
    return NULL;
}

json_t *load_result(const char *path, const char *kind, table_choice tables, fault *why)
{
    protect_input(path);
    return checked(load_json(path, tables, why), path, kind, why);
}

json_t *read_result(const input *in, const char *path, table_choice tables, fault *why)
{
    return checked(read_json(in, tables, why), path, NULL, why);
}

static int is_json_name(const struct dirent *entry)
{
    const char *suffix = strrchr(entry->d_name, '.');
    return entry->d_name[0] != '.' && suffix && strcmp(suffix, ".json") == 0;
}

/* In a folder, JSON that does not even look like a result, such as a matrix, is passed over. */
static bool add_file(json_t *documents, const char *path, bool in_folder, const char *remade,
                     table_choice tables, fault *why)
{
    json_t *document = load_json(path, tables, why);
    if (document && in_folder && !json_object_get(document, "schema")) {
        json_decref(document);
        return true;
    }
    if (!(document = checked(document, path, NULL, why)))
        return false;
    if (!in_folder || !remade || !text_is(document, "kind", remade))
        protect_input(path);
    SCOPED(free_text) char *name = printable(strrchr(path, '/') ? strrchr(path, '/') + 1 : path);
    if (has_suffix(name, ".json") && strlen(name) > strlen(".json"))
        *strrchr(name, '.') = '\0';
    json_object_set_new(documents, name, document);
    return true;
}

static bool add_folder(json_t *documents, const char *path, const char *remade, table_choice tables,
                       fault *why)
{
    struct dirent **entries;
    int count = scandir(path, &entries, is_json_name, alphasort);
    if (count < 0)
        return FAIL(why, "%s: cannot read: %s", path, strerror(errno));
    bool read = true;
    for (int i = 0; i < count; i++) {
        SCOPED(free_text) char *file = format_text("%s/%s", path, entries[i]->d_name);
        read = read && add_file(documents, file, true, remade, tables, why);
        free(entries[i]);
    }
    free(entries);
    return read && (json_object_size(documents) > 0 || FAIL(why, "%s holds no result file", path));
}

json_t *load_results(const char *path, const char *remade, table_choice tables, fault *why)
{
    struct stat about;
    json_t *documents = json_object();
    if (stat(path, &about) == 0 && S_ISDIR(about.st_mode)
            ? add_folder(documents, path, remade, tables, why)
            : add_file(documents, path, false, remade, tables, why))
        return documents;
    json_decref(documents);
    return NULL;
}

void copy_keys(json_t *to, const json_t *from, const char *const *names)
{
    for (; *names; names++)
        json_object_set_new(to, *names, field_of(from, *names));
}

char *key_text(const json_t *row, const char *const *names)
{
    buffer text = {0};
    for (; *names; names++) {
        json_auto_t *value = field_of(row, *names);
        if (json_is_number(value))
            json_append_real(&text, json_number_value(value));
        else
            json_append(&text, value);
        buffer_text(&text, ",");
    }
    return text.data;
}

void insert_sorted(json_t *rows, json_t *row, const char *key)
{
    double value = get_real(row, key);
    size_t low = 0, high = json_array_size(rows);
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (get_real(json_array_get(rows, middle), key) > value)
            high = middle;
        else
            low = middle + 1;
    }
    json_array_insert(rows, low, row);
}

void add_to_group(json_t *groups, char *key, json_t *row)
{
    if (!json_object_get(groups, key))
        json_object_set_new(groups, key, json_array());
    insert_sorted(json_object_get(groups, key), row, "n");
    free(key);
}

json_t *group_rows(const json_t *rows, const char *const *names)
{
    json_t *groups = json_object();
    FOR_EACH_ROW (row, rows)
        add_to_group(groups, key_text(row, names), row);
    return groups;
}
