/* The one way into this folder, which has all that serves the runs of earlier releases. */
#ifndef HARNESS_RELEASES_RELEASES_H
#define HARNESS_RELEASES_RELEASES_H

#include "harness/cli/parser/options.h"

/* With --resume, makes the arguments say what they meant to the release that began the run, and
 * gives them the upgrade of its checkpoint. Every rank must call it. */
bool follow_earlier_release(arguments *args, fault *why);

#endif
