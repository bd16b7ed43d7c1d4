/* --transforms and the options that go with it. */
#ifndef HARNESS_CLI_PARSER_TRANSFORMS_H
#define HARNESS_CLI_PARSER_TRANSFORMS_H

#include "harness/cli/parser/request.h"

/* The name, to be freed, with the size in place of each {n}. */
char *name_for_size(const char *pattern, int n);
/* Refuses an option that names one file for points of several sizes. */
bool check_name_for_sizes(const request *asked, option id, fault *why);

/* Reads --name, after the plug-ins and before the list of algorithms. */
bool transforms_name(request *asked, fault *why);
/* Opens the files of each size, and refuses them unless they have an entry for each channel. An
 * ensemble is cut to the channels that have one. */
bool transforms_open(request *asked, fault *why);
/* Refuses an external point for whose bases the file has no transforms, or none that fit. */
bool transforms_check_basis(const point *at, const kernel_settings *typed, fault *why);
/* For such a point: says which basis its transforms are taken for, and warns if they do not look
 * made for it. */
void transforms_announce(const point *at, const kernel_settings *typed);
/* Adds the files to the context and the parameters of a result. */
void transforms_describe(const external *brought, json_t *context, json_t *parameters);

#endif
