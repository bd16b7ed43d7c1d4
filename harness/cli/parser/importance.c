#include "harness/cli/parser/importance.h"

#include "harness/channels/importance.h"

#include <string.h>

enum {
    MOST_WEIGHED_COLUMNS = 16
};

static bool check_point(const point *at, fault *why)
{
    if (strcmp(source_name(at->from), "gaussian") != 0)
        return FAIL(why,
                    "--importance needs --ensemble gaussian, and cannot weigh the channels of %s",
                    at->from->path ? source_path(at->from) : source_name(at->from));
    if (at->from->subcarriers)
        return FAIL(why, "--importance weighs single channels, and cannot weigh bands");
    if (at->rows != at->n)
        return FAIL(why,
                    "--importance needs square channels, and --rows gives %d x %d, whose costliest "
                    "cases it may not draw",
                    at->rows, at->n);
    if (at->n > MOST_WEIGHED_COLUMNS)
        return FAIL(why, "--importance is known to be right up to --n %d, and this run has %d",
                    MOST_WEIGHED_COLUMNS, at->n);
    return !at->method->why_not_sampled ||
           FAIL(why, "--importance does not go with --word-length: %s",
                at->method->why_not_sampled);
}

bool settle_importance(request *asked, fault *why)
{
    if (!asked->args->given[OPT_IMPORTANCE])
        return true;
    if (asked->args->given[OPT_MMSE_SNR])
        return FAIL(why, "--importance does not go with --mmse-snr: it draws nearly singular "
                         "channels, and an MMSE basis is never nearly singular");
    FOR_EACH_POINT (at, asked)
        if (!check_point(at, why))
            return false;
    ensemble_use_importance(&asked->from.ensemble);
    ensemble_use_importance(&((source *)asked->ensembles.data)->ensemble);
    return true;
}
