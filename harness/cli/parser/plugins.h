/* The shared objects of --plugin. Nothing but that option ever loads one. */
#ifndef HARNESS_CLI_PARSER_PLUGINS_H
#define HARNESS_CLI_PARSER_PLUGINS_H

#include "kernels/plugin.h"
#include "support/json.h"

typedef struct {
    plugin_row kernel;
    char *path;
    uint64_t hash; /* of the file */
} plugin;

/* Start from all zeros. */
typedef struct {
    plugin *item;
    int count;
} plugin_set;

/* `paths` has commas between them, or is NULL. Clear the set whether or not this succeeds. The code
 * stays loaded until the program ends. */
bool plugins_load(plugin_set *set, const char *paths, fault *why);
void plugins_clear(plugin_set *set);

/* Refuses a name for a user's algorithm that is taken, or unfit for a list. `field` is where the
 * user gave it. */
bool check_own_name(const plugin_set *earlier, const char *name, const char *field, fault *why);

/* Adds "plugins" to the context of a result and, unless they are NULL, to its parameters. */
void plugins_describe(const plugin_set *set, json_t *context, json_t *parameters);

#endif
