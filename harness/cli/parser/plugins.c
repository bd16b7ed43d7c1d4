#include "harness/cli/parser/plugins.h"

#include "harness/jobs/methods/external.h"
#include "harness/verify/condition_names.h"
#include "support/input.h"
#include "support/output.h"
#include "support/scoped.h"
#include "support/text.h"

#include <dlfcn.h>
#include <fenv.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    LONGEST_PLUGIN_NAME = 32
};

/* The keywords of one of a plug-in's lists, by index; the name is NULL past the end. */
typedef struct {
    const char *name;
    unsigned flag;
} keyword;

static keyword option_keyword(int index)
{
    static const keyword keywords[] = {{"delta", TAKES_DELTA},
                                       {"zeta", TAKES_ZETA},
                                       {"window", TAKES_WINDOW},
                                       {"super-iterations", TAKES_BUDGET},
                                       {NULL, 0}};
    return keywords[index];
}

/* A plug-in cannot take a block size. */
static keyword promise_keyword(int index)
{
    const condition *known = condition_at(index + (index >= first_condition(BLOCK_REDUCED)));
    return known ? (keyword){known->name, known->flag} : (keyword){NULL, 0};
}

static bool add_keyword(const char *text, keyword (*keyword_at)(int), unsigned *flags, fault *why)
{
    SCOPED(buffer_clear) buffer allowed = {0};
    for (int i = 0; keyword_at(i).name; i++) {
        if (strcmp(keyword_at(i).name, text) == 0) {
            *flags |= keyword_at(i).flag;
            return true;
        }
        buffer_format(&allowed, "%s%s", i ? ", " : "", keyword_at(i).name);
    }
    return FAIL(why, "'%.100s' is not allowed; use %s", text, allowed.data);
}

static bool read_list(const char *list, keyword (*keyword_at)(int), unsigned *flags, fault *why)
{
    FOR_EACH_PART (text, list, ", ")
        if (*text && !add_keyword(text, keyword_at, flags, why))
            return false;
    return true;
}

/* Whether --algorithm gives the name a meaning already. */
static bool is_reserved(const char *name)
{
    static const char *const taken[] = {"none", "all", "paper", EXTERNAL_NAME, PLUGIN_FAMILY, NULL};
    bool reserved = algorithm_find(name) || find_name(taken, name) >= 0;
    for (int i = 0; algorithm_at(i); i++)
        reserved |= strcmp(name, algorithm_at(i)->family) == 0;
    return reserved;
}

bool check_own_name(const plugin_set *earlier, const char *name, const char *field, fault *why)
{
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";
    if (!name || !*name || strlen(name) > LONGEST_PLUGIN_NAME || name[strspn(name, allowed)])
        return FAIL(why, "its %s must have 1 to %d letters, digits, '-' and '_'", field,
                    LONGEST_PLUGIN_NAME);
    if (is_reserved(name))
        return FAIL(why, "the name '%s' is taken by lllbench itself; give it another %s", name,
                    field);
    for (int i = 0; i < earlier->count; i++)
        if (strcmp(earlier->item[i].kernel.row.name, name) == 0)
            return FAIL(why, "the name '%s' is taken by %s; give it another %s", name,
                        earlier->item[i].path, field);
    return true;
}

/* The version comes first: the other fields may lie elsewhere in another one. */
static bool make_row(const plugin_set *earlier, const clll_algorithm *code, plugin_row *row,
                     fault *why)
{
    unsigned options = 0, promises = 0;
    if (code->version != CLLL_PLUGIN_VERSION)
        return FAIL(why,
                    "it is for version %d of clll_plugin.h, and this program has version %d; set "
                    ".version = CLLL_PLUGIN_VERSION and compile it against this program's header",
                    code->version, CLLL_PLUGIN_VERSION);
    if (!check_own_name(earlier, code->name, ".name", why))
        return false;
    if (!code->reduce)
        return FAIL(why, "its .reduce is not set");
    if (!read_list(code->takes, option_keyword, &options, why))
        return FAIL_AT(why, ".takes");
    if (!read_list(code->promises, promise_keyword, &promises, why))
        return FAIL_AT(why, ".promises");
    if ((promises & SIEGEL) && !(options & TAKES_ZETA))
        return FAIL(why, "it promises siegel, which needs 'zeta' in its .takes");
    *row = plugin_row_of(code, options, promises);
    return true;
}

/* The loader would crash on a file that is cut short. Its section headers come last. */
static bool check_file(const buffer *file, fault *why)
{
    ElfW(Ehdr) head = {0};
    if (file->length >= sizeof head)
        memcpy(&head, file->data, sizeof head);
    if (memcmp(head.e_ident, ELFMAG, SELFMAG) != 0 || head.e_type != ET_DYN)
        return FAIL(why, "it is not a shared object; make one with cc -shared -fPIC");
    return head.e_shoff + (uint64_t)head.e_shnum * head.e_shentsize <= file->length ||
           FAIL(why, "the file is cut short; compile it again");
}

/* The loader maps its file, so writing to that would change the code under a run. The copy stays
 * open, because the loader tells objects apart by their paths. */
static void *open_copy(const buffer *file)
{
    int copy = memfd_create("plugin", MFD_CLOEXEC);
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/fd/%d", (int)getpid(), copy);
    bool copied = copy >= 0 && write(copy, file->data, file->length) == (ssize_t)file->length;
    return copied ? dlopen(path, RTLD_NOW | RTLD_LOCAL) : NULL;
}

static const clll_algorithm *open_code(const char *path, const buffer *file, fault *why)
{
    /* Without a slash, the loader would look in the system's folders. */
    SCOPED(free_text) char *full = format_text("%s%s", strchr(path, '/') ? "" : "./", path);
    /* An object built with -ffast-math would switch off subnormal numbers for every algorithm. */
    fenv_t arithmetic;
    fegetenv(&arithmetic);
    /* An object that finds its libraries through $ORIGIN loads only from its own folder. */
    void *handle = open_copy(file);
    handle = handle ? handle : dlopen(full, RTLD_NOW | RTLD_LOCAL);
    fesetenv(&arithmetic);
    const clll_algorithm *code = handle ? dlsym(handle, "clll_plugin") : NULL;
    if (!handle) {
        const char *cause = dlerror(), *symbol = strstr(cause, "undefined symbol: ");
        fault_set(why, "%s%s", symbol ? symbol : cause,
                  symbol ? "; it is no step of this program's clll_plugin.h" : "");
    } else if (!code) {
        fault_set(why, "it does not define 'const clll_algorithm clll_plugin'");
    }
    return code;
}

static bool load(plugin_set *set, const char *path, fault *why)
{
    plugin added = {0};
    if (!*path || strcmp(path, "-") == 0)
        return FAIL(why, "--plugin needs the names of files");
    SCOPED(buffer_clear) buffer file = {0};
    protect_input(path);
    const clll_algorithm *code =
        read_file(path, &file, why) && check_file(&file, why) ? open_code(path, &file, why) : NULL;
    added.hash = hash_bytes(HASH_START, file.data, file.length);
    if (!code || !make_row(set, code, &added.kernel, why))
        return FAIL_AT(why, "--plugin %s", path);
    added.kernel.row.summary = added.path = format_text("%s", path);
    set->item = reallocate(set->item, set->count + 1, sizeof added);
    set->item[set->count++] = added;
    return true;
}

bool plugins_load(plugin_set *set, const char *paths, fault *why)
{
    FOR_EACH_PART (path, paths, ",")
        if (!load(set, path, why))
            return false;
    return true;
}

void plugins_clear(plugin_set *set)
{
    for (int i = 0; i < set->count; i++)
        free(set->item[i].path);
    free(set->item);
}

void plugins_describe(const plugin_set *set, json_t *context, json_t *parameters)
{
    if (set->count == 0)
        return;
    json_auto_t *rows = json_array(), *hashes = json_object();
    for (const plugin *one = set->item; one < set->item + set->count; one++) {
        json_t *row = add_row(rows), *hash = json_hash(one->hash);
        put_text(row, "algorithm", one->kernel.row.name);
        put_text(row, "path", one->path);
        json_object_set_new(row, "hash", hash);
        put_text(row, "promises", one->kernel.code->promises);
        json_object_set(hashes, one->kernel.row.name, hash);
    }
    json_object_set(context, "plugins", rows);
    if (parameters)
        json_object_set(parameters, "plugins", hashes);
}
