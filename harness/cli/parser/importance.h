/* --importance of sweep and basis. */
#ifndef HARNESS_CLI_PARSER_IMPORTANCE_H
#define HARNESS_CLI_PARSER_IMPORTANCE_H

#include "harness/cli/parser/request.h"

/* With that option, gives the points its channels, or refuses what it has not been shown right for.
 * Call it before any channel is drawn. */
bool settle_importance(request *asked, fault *why);

#endif
