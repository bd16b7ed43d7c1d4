/* The receiver of one curve: its kernel on a chunk of channels, then its detector on each. */
#ifndef HARNESS_JOBS_BER_RECEIVER_H
#define HARNESS_JOBS_BER_RECEIVER_H

#include "harness/jobs/batch.h"
#include "harness/jobs/ber/transmitter.h"
#include "harness/jobs/ber/word_sic.h"

typedef enum {
    IN_BITS,
    IN_SYMBOLS,
    ERROR_UNITS
} error_unit;

/* What a receiver made of one channel, over all its vectors. */
typedef struct {
    uint64_t errors[ERROR_UNITS];
    uint64_t setup_flops, detection_flops, nodes, cut_short;
} reception;

typedef struct {
    const link_stage *stage;
    batch own;
    const batch *trials; /* its own, or those of a receiver with the same reduction */
    detector detector;
    word_sic *on_words; /* in fixed point it takes the place of the detector, except for prices */
    const detector *lender; /* of the GSO, or NULL */
    scalar *decided;        /* n for each lane */
    double *lengths;        /* what `own` remembers, unless it shares an earlier receiver's */

    detector_lanes *lanes; /* NULL if it takes one channel at a time */
    detection_report lane_report;
    bool uses_factors; /* the lanes are set up from the verifier's */
    unsigned ready;    /* the lanes that those have served */
    int first;         /* the channel of the chunk that is in lane 0 */
    int held;          /* the one that `detector` is set up for, or -1 */
} receiver;

/* For the user's transforms: what the user says that their algorithm leaves, and the flops that the
 * receiver is charged to go on from there. Null for the other curves. */
void put_completion(json_t *row, const link_stage *stage, const curve *line);

/* Sets up that of curve c, after those before it. */
void receiver_init(receiver *receivers, const link_stage *stage, int c, int capacity, pool *memory);
/* Reduces and verifies a chunk of channels. */
bool receiver_reduce(receiver *r, const number *channels, uint64_t first, int count, fault *why);
/* Begins with `count` channels of the chunk from `first` on, which have a lane each. */
void receiver_begin_group(receiver *r, const number *channels, int first, int count);
/* Sets up for channel i of the chunk and starts `got` afresh. Returns why it cannot, or 0. */
cause receiver_set_up(receiver *r, int i, const number *h, reception *got);
/* Detects vector number v, and adds its errors and work to `got`. */
void receiver_detect(receiver *r, const transmitter *sender, int v, reception *got);
/* The same for all vectors, in lanes. A lane whose `got` is NULL is idle, but needs a sender too.
 */
void receiver_detect_group(receiver *r, const transmitter *const *senders, reception *const *got);

#endif
