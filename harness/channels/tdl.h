/* The tapped delay lines of 3GPP TR 38.901, as an OFDM receiver sees them. docs/bands.md has the
 * definition. */
#ifndef HARNESS_CHANNELS_TDL_H
#define HARNESS_CHANNELS_TDL_H

#include "harness/channels/linear.h"
#include "harness/channels/random.h"

enum {
    MOST_TAPS = 24
};

typedef struct {
    int taps;
    double delay[MOST_TAPS]; /* in units of the delay spread */
    double power_db[MOST_TAPS];
} tdl_profile;

/* NULL unless the name is tdl-a, tdl-b or tdl-c. */
const tdl_profile *tdl_profile_named(const char *name);

typedef struct {
    int taps;
    double amplitude[MOST_TAPS]; /* their squares sum to 1 */
    double turns[MOST_TAPS];     /* of a tap's phase, from one subcarrier to the next */
    number step[MOST_TAPS];      /* the factor that turns it so far */
} delay_line;

delay_line delay_line_of(const tdl_profile *profile, double spread_ns, double spacing_khz);

/* The channels of `count` subcarriers from `first` on, in the band whose number is band.trial. Each
 * has the same bits whichever others are drawn with it. `scratch` holds one matrix. */
void delay_line_draw(const delay_line *line, trial_key band, uint64_t first, int count,
                     number *channels, number *scratch);

#endif
