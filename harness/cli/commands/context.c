#include "harness/cli/commands/context.h"

#include "harness/cli/parser/transforms.h"
#include "harness/engine/cluster.h"
#include "kernels/clll.h"
#include "support/text.h"
#include "support/warning.h"

#include <string.h>
#include <sys/utsname.h>
#include <time.h>

#ifdef __clang__
#define COMPILER "clang " __clang_version__
#else
#define COMPILER "gcc " __VERSION__
#endif

/* mk/build.mk defines it. */
extern const char build_cflags[];

/* A result holds only printable text, so the shell has to make any other byte. Every shell has
 * printf, but $(...) drops a newline. */
static void add_shell_argument(buffer *line, const char *text)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=:,./";
    bool quoted = *text == '\0' || text[strspn(text, plain)] != '\0';
    buffer_text(line, quoted ? " '" : " ");
    for (const char *end = text + strlen(text); text < end;) {
        int length = printable_length(text, end - text);
        if (*text == '\'' || *text == '\n')
            buffer_text(line, *text == '\n' ? "'$'\\n''" : "'\\''");
        else if (length == 0)
            buffer_format(line, "'\"$(printf '\\%03o')\"'", (unsigned char)*text);
        else
            buffer_add(line, text, length);
        text += length ? length : 1;
    }
    buffer_text(line, quoted ? "'" : "");
}

json_t *new_document(const char *kind, const arguments *args)
{
    SCOPED(buffer_clear) buffer line = {0};
    char date[32];
    struct tm parts;
    time_t now = time(NULL);
    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
    buffer_text(&line, "lllbench");
    for (int i = 1; i < args->argc; i++)
        add_shell_argument(&line, args->argv[i]);
    json_t *document =
        json_pack("{si ss s{so ss ss}}", "schema", RESULT_SCHEMA, "kind", kind, "context",
                  "command", json_text(line.data), "version", CLLL_VERSION, "date", date);
    json_object_set(json_object_get(document, "context"), "warnings", raised_warnings());
    return document;
}

static json_t *cpu_name(void)
{
    char line[256];
    json_t *name = NULL;
    FILE *about = fopen("/proc/cpuinfo", "re");
    while (about && !name && fgets(line, sizeof line, about)) {
        line[strcspn(line, "\n")] = '\0';
        if (strncmp(line, "model name", 10) == 0 && strstr(line, ": "))
            name = json_text(strstr(line, ": ") + 2);
    }
    if (about)
        fclose(about);
    struct utsname system;
    return name ? name : json_text(uname(&system) == 0 ? system.machine : NULL);
}

static void add_distinct(json_t *object, const char *key, json_t *value)
{
    if (!json_object_get(object, key))
        json_object_set_new(object, key, json_array());
    json_t *values = json_object_get(object, key);
    for (size_t i = json_array_size(values); i > 0; i--)
        if (json_equal(json_array_get(values, i - 1), value))
            return;
    json_array_append(values, value);
}

static bool is_identifying(const parameter *kind, const json_t *keys)
{
    return !(kind->roles & DERIVED) && ((kind->roles & IN_FORMAT_1) || !is_plain_value(kind, keys));
}

/* The values that each key takes, and a hash that also fixes their order. */
static void put_points(json_t *parameters, const request *asked)
{
    uint64_t hash = HASH_START;
    SCOPED(buffer_clear) buffer text = {0};
    FOR_EACH_POINT (at, asked) {
        json_auto_t *keys = point_keys(at);
        text.length = 0;
        for (const parameter *kind = parameter_table; kind < parameter_table + PARAMETER_KINDS;
             kind++) {
            if (!is_identifying(kind, keys))
                continue;
            add_distinct(parameters, kind->key, json_object_get(keys, kind->key));
            buffer_text(&text, kind->roles & IN_FORMAT_1 ? "" : kind->key);
            json_append(&text, json_object_get(keys, kind->key));
            buffer_text(&text, ",");
        }
        hash = hash_bytes(hash, text.data, text.length);
    }
    json_object_set_new(parameters, "points_hash", json_hash(hash));
}

json_t *describe_run(json_t *document, const request *asked)
{
    json_t *context = json_object_get(document, "context"), *parameters = json_object();
    const kernel_settings *options = &request_point(asked, 0)->options;
    put_integer(context, "seed", asked->from.seed);
    put_text(context, "input", asked->from.path);
    json_object_set_new(context, "input_read", source_describe(&asked->from));
    put_text(context, "compiler", COMPILER);
    json_object_set_new(context, "cflags", json_text(build_cflags));
    json_object_set_new(context, "cpu", cpu_name());
    put_text(context, "isa", options->isa);
    put_integer(context, "threads", asked->study.threads);
    put_integer(context, "ranks", cluster_size());
    json_object_set_new(context, "parameters", parameters);
    put_text(parameters, "kind", get_text(document, "kind"));
    put_integer(parameters, "seed", asked->from.seed);
    put_points(parameters, asked);
    if (asked->repeats_dropped > 0)
        put_integer(parameters, "repeats_dropped", asked->repeats_dropped);
    put_integer(parameters, "trials", asked->trials);
    put_integer(parameters, "iteration_limit", options->iteration_limit);
    if (options->node_limit != 0 && options->node_limit != DEFAULT_NODE_LIMIT)
        put_integer(parameters, "node_limit", options->node_limit);
    put_real(parameters, "input_gain", asked->from.gain != 0 ? asked->from.gain : 1);
    if (request_point(asked, 0)->full_quality)
        put_text(parameters, "quality", "full");
    if (asked->from.hash)
        json_object_set_new(parameters, "input_hash", json_hash(asked->from.hash));
    plugins_describe(&asked->plugins, context, parameters);
    transforms_describe(&asked->brought, context, parameters);
    return parameters;
}
