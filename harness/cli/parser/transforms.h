/* --transforms and the options that go with it. */
#ifndef HARNESS_CLI_PARSER_TRANSFORMS_H
#define HARNESS_CLI_PARSER_TRANSFORMS_H

#include "harness/cli/parser/options.h"
#include "harness/jobs/methods/external.h"

/* Opens the files, and refuses them unless they have an entry for each channel of `model`. */
bool transforms_open(external *brought, const arguments *args, const point *model, fault *why);
/* Refuses a point of "external" for whose basis the file has no transforms. */
bool transforms_check_basis(const point *at, fault *why);
/* For such a point: says which basis its transforms are taken for, and warns if they do not look
 * made for it. */
void transforms_announce(const point *at, const kernel_settings *typed);
/* Adds the files to the context and the parameters of a result. */
void transforms_describe(const external *brought, json_t *context, json_t *parameters);

#endif
