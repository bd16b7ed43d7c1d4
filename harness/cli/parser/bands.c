#include "harness/cli/parser/bands.h"

#include "harness/channels/bands.h"
#include "support/warning.h"

#include <inttypes.h>

#define DEFAULT_SPACING_KHZ 30

enum {
    MOST_SUBCARRIERS = 1 << 20
};

static bool read_subcarriers(const arguments *args, uint64_t *subcarriers, fault *why)
{
    return option_whole(args, OPT_SUBCARRIERS, 1, MOST_SUBCARRIERS, subcarriers, why);
}

bool read_ensemble_bands(request *asked, fault *why)
{
    const arguments *args = asked->args;
    source *first = (source *)asked->ensembles.data;
    source *end = first + asked->ensembles.length / sizeof *first;
    bool has_delays = false;
    for (const source *from = first; from < end; from++)
        has_delays |= from->ensemble.profile != NULL;
    uint64_t subcarriers = has_delays ? DEFAULT_SUBCARRIERS : 0;
    double spacing = DEFAULT_SPACING_KHZ;
    if (args->given[OPT_SPACING] && !has_delays)
        return FAIL(why, "--spacing needs --ensemble tdl-a:NS, tdl-b:NS or tdl-c:NS");
    if (!read_subcarriers(args, &subcarriers, why) ||
        !option_real(args, OPT_SPACING, 0.001, 1e5, &spacing, why))
        return false;
    for (source *from = first; from < end; from++) {
        from->subcarriers = subcarriers;
        from->symbols = 1;
        ensemble_set_spacing(&from->ensemble, spacing);
    }
    asked->from = *first;
    return true;
}

static bool check_warm_start(const request *asked, fault *why)
{
    if (asked->args->given[OPT_WARM_START] && asked->from.subcarriers < 2)
        return FAIL(why, "--warm-start needs bands of several subcarriers; %s",
                    asked->from.path ? "give --subcarriers N, or call an axis subcarrier in --axes"
                                     : "use an ensemble such as tdl-a:30");
    FOR_EACH_POINT (at, asked) {
        if (!at->warm_start || at->method->starts_warm)
            continue;
        if (!at->method->name)
            return FAIL(why, "--warm-start: %s runs no kernel here, so it cannot be started",
                        at->options.algorithm->name);
        return FAIL(why, "--warm-start: the %s form of %s has none; it needs --arithmetic double",
                    at->options.word_length ? "fixed-point" : at->method->name,
                    at->options.algorithm->name);
    }
    return true;
}

bool settle_bands(request *asked, fault *why)
{
    const arguments *args = asked->args;
    source *from = &asked->from;
    uint64_t subcarriers = 0;
    if (from->path && !(args->ignores_bands && !args->given[OPT_SUBCARRIERS]) &&
        !(read_subcarriers(args, &subcarriers, why) && find_file_bands(from, subcarriers, why)))
        return false;
    if (from->kept % band_length(from) != 0)
        return FAIL(why,
                    "--transforms: the %" PRIu64
                    " channels that have one are not a whole number of bands of %" PRIu64
                    "; give 'lllbench basis' a multiple of that in --trials",
                    from->kept, band_length(from));
    if (!source_length(from) && !args->given[OPT_TRIALS] &&
        asked->trials < ENOUGH_BANDS * band_length(from))
        asked->trials = ENOUGH_BANDS * band_length(from);
    asked->trials = round_up_to_bands(from, asked->trials);
    return check_warm_start(asked, why);
}

void remark_on_bands(const request *asked, bool copies_are_known)
{
    const source *from = &asked->from;
    uint64_t band = band_length(from), length = source_length(from);
    uint64_t channels = length && length < asked->trials ? length : asked->trials;
    if (band > 1 && channels == band)
        say("note: the run has one band of %" PRIu64 " channels, which is one sample, so there is "
            "no interval; %s",
            band, length == band ? "that needs a file of several" : "raise --trials");
    else if (band > 1 && from->path)
        say("note: the intervals are over %" PRIu64 " bands of %" PRIu64 " channels",
            channels / band, band);
    if (!from->subcarriers && has_band_axes(from))
        raise_warning("this run began without bands, so it goes on without those of --axes, and "
                      "its intervals may be too narrow");
    else
        warn_if_alike(from, copies_are_known);
}
