/* The head of a result file: what a rerun needs. */
#ifndef HARNESS_CLI_COMMANDS_CONTEXT_H
#define HARNESS_CLI_COMMANDS_CONTEXT_H

#include "harness/cli/parser/request.h"

/* {schema, kind, context: {command, version, date}} */
json_t *new_document(const char *kind, const arguments *args);

/* Adds the seed, the build, the machine and the parameters of the request to the context, and
 * returns the parameters. */
json_t *describe_run(json_t *document, const request *asked);

#endif
