#include "analysis/report/figures.h"

#include "analysis/bounds/bounds.h"
#include "analysis/ratios/paired.h"
#include "analysis/report/kinds.h"
#include "analysis/report/kinds/ratios.h"
#include "analysis/report/tail_rows.h"
#include "support/input.h"
#include "support/json_loops.h"
#include "support/scoped.h"
#include "support/spelling.h"
#include "support/temporary.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* The ratios and the tables of a check are found anew. */
table_choice reported_tables(void)
{
    static const char *const unread[] = {"ratios", "per_run", "fits", "savings", NULL};
    return (table_choice){.names = unread, .all_but = true, .add_row = add_row_folding_tails};
}

void attach_checks(json_t *documents)
{
    FOR_EACH_VALUE (document, documents)
        if (text_is(document, "kind", "check"))
            json_array_clear(get_field(document, "points"));
    FOR_EACH_VALUE (document, documents) {
        if (text_is(document, "kind", "sweep")) {
            json_t *check = json_object();
            pack_blocks(document);
            attach_blocks(document);
            check_sweep(check, document);
            attach_ratios(document);
            detach_blocks(document);
            json_object_set_new(document, "check", check);
        }
    }
}

char *folder_of(const char *results)
{
    struct stat about;
    SCOPED(free_text) char *copy = format_text("%s", results);
    bool is_folder = stat(results, &about) == 0 && S_ISDIR(about.st_mode);
    return format_text("%s", is_folder ? copy : dirname(copy));
}

/* Without files for its input and output, the program runs in silence. */
static bool succeeds(const char *const *words, FILE *in, FILE *out)
{
    posix_spawn_file_actions_t streams;
    posix_spawnattr_t settings;
    sigset_t none;
    pid_t child;
    int status = -1;
    sigemptyset(&none);
    posix_spawnattr_init(&settings);
    posix_spawnattr_setsigmask(&settings, &none);
    posix_spawnattr_setflags(&settings, POSIX_SPAWN_SETSIGMASK);
    posix_spawn_file_actions_init(&streams);
    for (int stream = 0; !in && stream <= STDERR_FILENO; stream++)
        posix_spawn_file_actions_addopen(&streams, stream, "/dev/null", O_RDWR, 0);
    if (in) {
        posix_spawn_file_actions_adddup2(&streams, fileno(in), STDIN_FILENO);
        posix_spawn_file_actions_adddup2(&streams, fileno(out), STDOUT_FILENO);
    }
    if (posix_spawnp(&child, words[0], &streams, &settings, (char *const *)words, environ) == 0)
        while (waitpid(child, &status, 0) < 0 && errno == EINTR)
            continue;
    posix_spawn_file_actions_destroy(&streams);
    posix_spawnattr_destroy(&settings);
    return status == 0;
}

/* The first python3 on the path is often one that does not see the system's packages. */
static const char *find_python(fault *why)
{
    const char *chosen = getenv("PYTHON");
    const char *candidates[] = {"python3", "/usr/bin/python3", "python"};
    const char *test = "import sys; sys.path = [p for p in sys.path if p]; import matplotlib";
    bool named = chosen && *chosen;
    for (int i = 0; i < (named ? 1 : LENGTH(candidates)); i++) {
        const char *python = named ? chosen : candidates[i];
        if (succeeds((const char *[]){python, "-c", test, NULL}, NULL, NULL))
            return python;
    }
    if (named)
        fault_set(why, "PYTHON=%s cannot import matplotlib", chosen);
    else
        fault_set(why, "no Python with matplotlib; install python3-matplotlib, or set PYTHON");
    return NULL;
}

/* Beside an installed program, or in the source tree above a build folder. */
static char *find_script(fault *why)
{
    static const char *const places[] = {"../share/lllbench", "../analysis", "../../analysis"};
    SCOPED(free_text) char *program = realpath("/proc/self/exe", NULL);
    const char *folder = program ? dirname(program) : ".";
    for (int i = 0; i < LENGTH(places); i++) {
        char *script = format_text("%s/%s/plot.py", folder, places[i]);
        if (access(script, R_OK) == 0)
            return script;
        free(script);
    }
    fault_set(why, "the plotting script is not at %s/%s/plot.py; use make install", folder,
              places[0]);
    return NULL;
}

static json_t *run_script(const char *const *words, const json_t *request, fault *why)
{
    SCOPED(buffer_clear) buffer text = {0};
    FILE *in = open_temporary(NULL, why);
    input out = {.stream = open_temporary(NULL, why)};
    json_append(&text, request);
    bool ran = in && out.stream && fwrite(text.data, 1, text.length, in) == text.length &&
                       fseek(in, 0, SEEK_SET) == 0
                   ? succeeds(words, in, out.stream) || FAIL(why, "the figures could not be drawn")
                   : fail_temporary(why);
    text.length = 0;
    out.size = ran ? (uint64_t)lseek(fileno(out.stream), 0, SEEK_END) : 0;
    json_t *reply =
        ran && input_read_all(&out, &text, why) ? json_parse(text.data, text.length, 0, why) : NULL;
    if (in)
        fclose(in);
    input_clear(&out);
    return reply;
}

static json_t *names_in(const json_t *object)
{
    json_t *names = json_array();
    FOR_EACH_MEMBER (name, member, object)
        json_array_append_new(names, json_string(name));
    return names;
}

/* Under the name of each kind of report, the names of its results. */
static json_t *script_request(json_t *prepared, const figure_request *asked)
{
    json_t *reports = json_object();
    for (int k = 0; k < REPORT_COUNT; k++) {
        json_auto_t *results = results_for(k, prepared);
        json_object_set_new(reports, report_names[k], names_in(results));
    }
    return json_pack("{so so so sO? so so sO? sO?}", "documents", prepared, "reports", reports,
                     "fields", names_in(known_fields()), "figures", asked->names, "size",
                     json_text(asked->size), "file", json_text(asked->file), "title", asked->title,
                     "legend", asked->legend);
}

/* The script has figures, but drew none. */
static void explain_refusal(const json_t *available, const figure_request *asked, fault *why)
{
    SCOPED(buffer_clear) buffer names = {0};
    const json_t *unknown = NULL;
    FOR_EACH_ROW (name, available)
        buffer_format(&names, "%s%s", name_index ? ", " : "", json_string_value(name));
    FOR_EACH_ROW (wanted, asked->names) {
        bool known = false;
        FOR_EACH_ROW (name, available)
            known |= json_equal(name, wanted);
        unknown = known ? unknown : wanted;
    }
    if (unknown) {
        fault_set(why, "--figure: these results have no '%.100s', but %s",
                  json_string_value(unknown), names.data);
        suggest_name(why, json_string_value(unknown), names.data);
    } else {
        fault_set(why, "%s holds one figure of one result; choose it with --figure from %s",
                  asked->file, names.data);
    }
}

static json_t *run_request(const json_t *request, const char *folder, fault *why)
{
    if ((mkdir(folder, 0777) != 0 && errno != EEXIST) || access(folder, W_OK | X_OK) != 0) {
        fault_set(why, "cannot write into %s: %s", folder, strerror(errno));
        return NULL;
    }
    const char *python = find_python(why);
    SCOPED(free_text) char *script = python ? find_script(why) : NULL;
    return script ? run_script((const char *[]){python, "-B", script, folder, NULL}, request, why)
                  : NULL;
}

json_t *draw_figures(json_t *documents, figure_request *asked, const char *folder, fault *why)
{
    json_t *prepared = prepare_plot_data(documents, &asked->chosen, asked->overlays, why);
    if (!prepared)
        return NULL;
    json_auto_t *request = script_request(prepared, asked),
                *reply = run_request(request, folder, why);
    json_t *figures = json_object_get(reply, "figures");
    const json_t *available = json_object_get(reply, "available");
    const char *refusal = json_string_value(json_object_get(reply, "refusal"));
    if (refusal) {
        fault_set(why, "%s", refusal);
        return NULL;
    }
    if (json_array_size(figures) == 0 && json_array_size(available) > 0) {
        explain_refusal(available, asked, why);
        figures = NULL;
    }
    if (reply && !json_is_array(json_object_get(reply, "figures")))
        fault_set(why, "the plotting script gave no list of figures");
    return json_incref(figures);
}
